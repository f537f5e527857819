"""Plain SQL for the hot paths, where building a queryset costs more than running it."""

from collections.abc import Sequence
from datetime import UTC, datetime
from typing import Any

from django.db import connection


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
