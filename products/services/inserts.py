"""Adding records together with their rows of the search index. This decides every race."""

from collections.abc import Sequence
from functools import cache
from typing import Any

import orjson
from django.db import connection

from codesets import revision
from products.models import Record
from products.search import index
from products.services.store import chunks
from upi_site import database

_TYPES = {
    "upi": "text",
    "product": "text",
    "identity": "text",
    "stands": "boolean",
    "issuer": "text",
    "status": "text",
    "status_reason": "text",
    "created_by": "text",
    "template_version": "text",
    "attributes": "text",
    "derived": "text",
    "updated_at": "timestamptz",
    "imported_version": "timestamptz",
    "created_at": "timestamptz",
}
_COLUMNS = ", ".join(_TYPES)

# One round trip, and so one transaction. Round trips are most of what a create costs here.
_POSTGRESQL = f"""
    {revision.HOLD_ON_POSTGRESQL};
    WITH offered AS (
        SELECT * FROM json_to_recordset(%s)
        AS offer({", ".join(map(" ".join, _TYPES.items()))}, words text)
        WHERE ({revision.CURRENT}) = %s
    ), stored AS (
        INSERT INTO products_record ({_COLUMNS}) SELECT {_COLUMNS} FROM offered
        ON CONFLICT DO NOTHING RETURNING id, upi, identity
    ), indexed AS (
        INSERT INTO products_search (rowid, words)
        SELECT id, words::tsvector FROM stored JOIN offered USING (upi, identity)
    )
    SELECT * FROM stored
"""


def insert(records: Sequence[Record], token: str) -> list[Record]:
    """Insert those that break no unique constraint, and return them.

    Raises Stale unless `token`, the revision that their identities come from, is still current.
    """
    write = _on_postgresql if database.is_postgresql() else _on_sqlite
    # Always in one order, so that two batches cannot each wait for the other.
    for chunk in chunks(sorted(records, key=lambda record: record.identity)):
        write(chunk, token)
    return [record for record in records if record.pk]


def _row(record: Record, adapt_time: Any) -> list[Any]:
    return [
        record.upi,
        record.product,
        record.identity,
        record.stands,
        str(record.issuer),
        str(record.status),
        record.status_reason,
        record.created_by,
        orjson.dumps(record.template_version).decode(),
        orjson.dumps(record.attributes).decode(),
        orjson.dumps(record.derived).decode(),
        adapt_time(record.updated_at),
        adapt_time(record.imported_version),
        adapt_time(record.created_at),
    ]


def _take_ids(records: Sequence[Record], stored: Sequence[tuple[Any, ...]]) -> None:
    ids = {(upi, identity): pk for pk, upi, identity in stored}
    for record in records:
        record.pk = ids.get((record.upi, record.identity))


def _on_postgresql(records: Sequence[Record], token: str) -> None:
    offers = [
        dict(zip(_TYPES, _row(record, lambda time: time), strict=True), words=index.entry(record))
        for record in records
    ]
    with connection.cursor() as cursor:
        cursor.execute(_POSTGRESQL, [orjson.dumps(offers).decode(), token])
        cursor.nextset()
        stored = cursor.fetchall()
    if not stored:
        revision.check(token)
    _take_ids(records, stored)


def _on_sqlite(records: Sequence[Record], token: str) -> None:
    adapt_time = cache(connection.ops.adapt_datetimefield_value)
    parameters = [value for record in records for value in _row(record, adapt_time)]
    rows = database.placeholders(len(records), f"({database.placeholders(len(_TYPES))})")
    entries = [index.entry(record) for record in records]
    with database.sqlite_turn():
        revision.check(token)
        stored = database.fetch(
            f"INSERT INTO products_record ({_COLUMNS}) VALUES {rows}"
            " ON CONFLICT DO NOTHING RETURNING id, upi, identity",
            parameters,
        )
        _take_ids(records, stored)
        index.add_entries([(x.pk, text) for x, text in zip(records, entries, strict=True) if x.pk])
