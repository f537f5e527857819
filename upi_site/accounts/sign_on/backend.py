"""What Django's authentication needs to know of single sign-on."""

from typing import Any

from django.conf import settings
from django.contrib.auth.backends import BaseBackend
from django.core.exceptions import ValidationError

from upi_site.accounts.models import User


class SignOnBackend(BaseBackend):
    """Finds the user of a session. It takes no password."""

    def get_user(self, user_id: Any) -> User | None:
        users = User.objects.filter(is_active=True, oidc_issuer=settings.UPI_OIDC.issuer)
        return users.filter(pk=user_id).first()


class NoPasswordValidator:
    """Tells the admin's form and `upi changepassword` that a password would not work."""

    def validate(self, password: str, user: User | None = None) -> None:
        if user and user.uses_sign_on:
            raise ValidationError(f"{user} uses single sign-on, and cannot have a password.")

    def get_help_text(self) -> str:
        return "Only a local account can have a password."
