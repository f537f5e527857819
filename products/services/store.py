"""Reading records in bulk, and updating one with its history and the search index."""

from collections.abc import Callable, Collection, Iterator
from datetime import datetime
from itertools import islice
from typing import Any

import orjson
from django.db.models import DateTimeField
from django.utils import timezone

from products.engine.attributes import Json
from products.fields import OrderedJSONField
from products.models import Record, RecordChange
from products.search import index
from upi_site import database

CHUNK = 1000
_FIELDS = [field.attname for field in Record._meta.concrete_fields]
_SELECT = f"SELECT {', '.join(_FIELDS)} FROM products_record"
_READERS: dict[type, Callable[[Any], Any]] = {
    OrderedJSONField: orjson.loads,
    DateTimeField: database.aware,
}
_CONVERTERS = [
    (at, _READERS[type(field)])
    for at, field in enumerate(Record._meta.concrete_fields)
    if type(field) in _READERS
]


def now() -> datetime:
    return timezone.now().replace(microsecond=0)


def chunks(items: Any, size: int = CHUNK) -> Iterator[list[Any]]:
    iterator = iter(items)
    while chunk := list(islice(iterator, size)):
        yield chunk


def _record(row: tuple[Any, ...]) -> Record:
    values = list(row)
    for at, convert in _CONVERTERS:
        values[at] = convert(values[at])
    return Record.from_db("default", _FIELDS, values)


def _where(condition: str, column: str, keys: Collection[str]) -> Iterator[Record]:
    for chunk in chunks(keys):
        sql = f"{_SELECT} WHERE {condition} AND {column} IN ({database.placeholders(len(chunk))})"
        yield from map(_record, database.fetch(sql, chunk))


def by_upi(upis: Collection[str]) -> dict[str, Record]:
    return {record.upi: record for record in _where("TRUE", "upi", upis)}


def standing(identities: Collection[str]) -> dict[str, Record]:
    return {record.identity: record for record in _where("stands", "identity", identities)}


def claimants(identities: Collection[str]) -> list[Record]:
    """Every record with one of these identities."""
    return [*standing(identities).values(), *_where("NOT stands", "identity", identities)]


def survivor(record: Record) -> Record:
    """Where a duplicate leads, as far as the registry can follow it."""
    seen = {record.upi}
    while (upi := record.duplicate_of) and upi not in seen and (found := by_upi([upi])):
        seen.add(upi)
        record = found[upi]
    return record


def set_status(record: Record, status: str, reason: str) -> None:
    """In memory only: `update` saves it."""
    record.status, record.status_reason, record.updated_at = status, reason, now()


def update(record: Record, *, before: Json, actor: str) -> None:
    """Save a record. If it reads differently from `before`, its history says so."""
    record.save(force_update=True)
    after = record.as_json()
    if after != before:
        RecordChange.objects.create(record=record, changed_by=actor, before=before, after=after)
        index.refresh(record)
