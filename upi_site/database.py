"""Plain SQL for the hot paths, where building a queryset costs more than running it."""

import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import UTC, datetime
from typing import Any

from django.db import OperationalError, connection, transaction

from upi_site.environment import LOCK_WAIT_SECONDS

_sqlite_writer = threading.Lock()


def fetch(sql: str, parameters: Sequence[Any] = ()) -> list[tuple[Any, ...]]:
    with connection.cursor() as cursor:
        cursor.execute(sql, parameters)
        return list(cursor.fetchall())


def execute(sql: str, parameters: Sequence[Any] = ()) -> None:
    with connection.cursor() as cursor:
        cursor.execute(sql, parameters)


def placeholders(count: int, each: str = "%s") -> str:
    return ",".join([each] * count)


def aware(moment: datetime | None) -> datetime | None:
    """SQLite returns times without their zone."""
    return moment.replace(tzinfo=UTC) if moment and not moment.tzinfo else moment


def is_postgresql() -> bool:
    return connection.vendor == "postgresql"


def lock(number: int) -> None:
    """For the rest of the transaction. On SQLite, every transaction is alone already."""
    if is_postgresql():
        execute("SELECT pg_advisory_xact_lock(%s)", [number])


@contextmanager
def sqlite_turn() -> Iterator[None]:
    """A transaction for which this process's threads queue. SQLite would have them poll."""
    if connection.in_atomic_block:  # which has the database to itself already
        yield
        return
    if not _sqlite_writer.acquire(timeout=LOCK_WAIT_SECONDS):
        raise OperationalError("database is locked")
    try:
        with transaction.atomic():
            yield
    finally:
        _sqlite_writer.release()
