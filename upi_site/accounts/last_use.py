"""When each token was last used, to the minute.

A look-up only notes the time in its worker's memory. The time is written once the reply has been
sent. While the database is locked, full or read-only, the note waits for a later request.
"""

import time
from datetime import datetime
from typing import Any

from django.db import Error
from django.db.models import Q
from django.utils import timezone

from upi_site.accounts.models import Token
from upi_site.database import outages, time_limits

_EVERY_SECONDS = 60
_LOCK_WAIT_SECONDS = 0.02  # the client's next request on this connection waits as long
_PAUSE_SECONDS = 10  # after a write has failed

_quiet_until: dict[int, float] = {}
_unwritten: dict[int, datetime] = {}
_paused_until = 0.0


def note(token_id: int) -> None:
    now = time.monotonic()
    if now >= _quiet_until.get(token_id, 0):
        _quiet_until[token_id] = now + _EVERY_SECONDS
        _unwritten[token_id] = timezone.now()


def write(**signal: Any) -> None:
    """Called when a request has finished."""
    global _paused_until
    while _unwritten and time.monotonic() >= _paused_until:
        try:
            token_id, at = _unwritten.popitem()
        except KeyError:  # another thread took the last
            return
        is_older = Q(last_used_at=None) | Q(last_used_at__lt=at)
        try:
            with time_limits.lock_wait(_LOCK_WAIT_SECONDS):
                Token.objects.filter(is_older, pk=token_id).update(last_used_at=at)
        except Error as error:
            _unwritten.setdefault(token_id, at)
            _paused_until = time.monotonic() + _PAUSE_SECONDS
            if not outages.is_outage(error):
                raise
