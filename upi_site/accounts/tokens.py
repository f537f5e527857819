"""API tokens. Only a digest is stored; 256 random bits need no salt and no slow hash."""

import hashlib
import secrets
from datetime import timedelta

from django.db.models import QuerySet
from django.utils import timezone

from upi_site import database
from upi_site.accounts.models import Token, User


def _digest(secret: str) -> str:
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


def issue(*, user: User, name: str, days: int | None = None) -> str:
    secret = f"upi_{secrets.token_hex(32)}"
    expires_at = timezone.now() + timedelta(days=days) if days else None
    Token.objects.create(user=user, name=name, digest=_digest(secret), expires_at=expires_at)
    return secret


def revoke(tokens: QuerySet[Token]) -> int:
    return tokens.filter(revoked_at=None).update(revoked_at=timezone.now())


def owner_of(secret: str) -> User | None:
    """The active user whose valid token this is."""
    rows = database.fetch(
        "SELECT u.id, u.username, u.role, u.is_active, t.expires_at"
        " FROM accounts_token t JOIN accounts_user u ON u.id = t.user_id"
        " WHERE t.digest = %s AND t.revoked_at IS NULL AND u.is_active",
        [_digest(secret)],
    )
    for *fields, expires_at in rows:
        expiry = database.aware(expires_at)
        if expiry is None or expiry > timezone.now():
            return database.instance(
                User, zip(("id", "username", "role", "is_active"), fields, strict=True)
            )
    return None
