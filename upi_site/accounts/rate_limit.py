"""A limit on each client's requests that holds across workers and nodes.

The count is in the database. To spare a write for every request, a worker draws a small share
of the allowance at a time. It can therefore never admit too many, and may admit a few too few.
"""

import threading
import time
from dataclasses import dataclass

from django.conf import settings
from django.db import DatabaseError

from upi_site import connections, database, write_queue
from upi_site.accounts.models import RequestCount

SHARES = 500
_MOST_CLIENTS = 10_000

_DRAW = """
    INSERT INTO accounts_requestcount AS counted (client, window_end, used) VALUES (%s, %s, %s)
    ON CONFLICT (client) DO UPDATE SET
        used = excluded.used + CASE WHEN counted.window_end > %s THEN counted.used ELSE 0 END,
        window_end = CASE WHEN counted.window_end > %s
            THEN counted.window_end ELSE excluded.window_end END
    RETURNING window_end, used
"""


@dataclass
class _Share:
    window_end: float
    left: int
    is_last: bool


_shares: dict[str, _Share] = {}
_lock = threading.Lock()


def seconds_to_wait(client: str) -> float:
    """Count a request. Zero if it is within the limit."""
    limit, period = settings.UPI_RATE_LIMIT
    if not limit:
        return 0
    now = time.time()
    with _lock:
        share = _shares.get(client)
        if share and share.window_end > now:
            if share.left:
                share.left -= 1
                return 0
            if share.is_last:
                return share.window_end - now
    size = max(1, limit // SHARES)
    try:
        with write_queue.place():
            ((window_end, used),) = database.fetch(_DRAW, [client, now + period, size, now, now])
    except DatabaseError as error:
        if not connections.is_read_only(error):
            raise
        # Reading can go on, with each worker counting by itself.
        window_end, size, used = now + period, limit, limit
    granted = max(0, min(size, limit - (used - size)))
    with _lock:
        # Another thread may have drawn at the same moment.
        share = _shares.get(client)
        spare = share.left if share and share.window_end == window_end else 0
        _shares[client] = _Share(window_end, spare + max(0, granted - 1), is_last=used >= limit)
    if len(_shares) > _MOST_CLIENTS:
        _shares.clear()
        RequestCount.objects.filter(window_end__lt=now).delete()
    return 0 if granted else float(window_end - now)
