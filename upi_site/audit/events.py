"""Recording what has no history of its own."""

from collections.abc import Mapping
from typing import Any

from upi_site.audit import actors
from upi_site.audit.models import Event, Kind


def record(
    kind: Kind,
    action: str,
    subject: str = "",
    *,
    actor: str | None = None,
    before: Mapping[str, Any] | None = None,
    after: Mapping[str, Any] | None = None,
    note: str = "",
) -> None:
    """Append an event, as in `record(Kind.SIGN_IN, "failed", "ana", note="In no group.")`.

    Call it in the transaction that makes the change, and give it no secret. The actor is the
    request's user or the command line, unless one is given.
    """
    Event.objects.create(
        kind=kind,
        action=action,
        actor=_storable(actors.name() if actor is None else actor, 200),
        subject=_storable(subject, 500),
        before=dict(before or {}),
        after=dict(after or {}),
        note=_storable(note, 2000),
        address=actors.address()[:64],
    )


def _storable(text: str, longest: int) -> str:
    """PostgreSQL refuses a NUL, and both databases refuse half of a surrogate pair."""
    return (
        text[:longest].replace("\0", "\N{REPLACEMENT CHARACTER}").encode(errors="replace").decode()
    )
