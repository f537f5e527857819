"""The full-text index: FTS5 on SQLite, a GIN index on PostgreSQL.

Text is split into tokens here, not by the database. Each word is indexed plain and again with
its field in front: `cash` and `deliverytype_cash`. These tokens are a stored format.
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

from django.db.models import Q, QuerySet
from django.db.models.expressions import RawSQL

from products.engine.product import header_of
from products.models import Record
from products.search.entries import packed, unpacked
from products.search.nodes import (
    EVERY_RECORD,
    LONGEST_WORD,
    All,
    AnyOf,
    Node,
    Not,
    Phrase,
    product_token,
    words_in,
)
from upi_site import database

_POSITIONS = [f":{number}" for number in range(1, 4000)]  # a tsvector cannot grow without end


@lru_cache(maxsize=4096)
def _field_tokens(key: str, text: str) -> str:
    words = words_in(text)
    field = "".join(words_in(key))[:LONGEST_WORD]
    return " ".join([*words, *[f"{field}_{word}" for word in words]])


@lru_cache(maxsize=256)
def _product_tokens(name: str) -> str:
    header = {key: value for key, value in header_of(name).items() if key != "Level"}
    fields = [f"{key.lower()}_{word}" for key, text in header.items() for word in words_in(text)]
    return " ".join([EVERY_RECORD, *words_in(name), product_token(name), *fields])


def _section_tokens(section: dict[str, Any]) -> list[str]:
    tokens = []
    for key, value in section.items():
        if type(value) is dict:
            tokens += _section_tokens(value)
        elif type(value) is not list and value is not None:
            tokens.append(_field_tokens(key, str(value)))
    return tokens


def _text(record: Record) -> str:
    upi = record.upi.lower()
    return " ".join(
        [
            _product_tokens(record.product),
            f"{upi} upi_{upi} issuer_{record.issuer.lower()} status_{record.status.lower()}",
            _field_tokens("StatusReason", record.status_reason),
            *_section_tokens(record.attributes),
            *_section_tokens(record.derived),
        ]
    )


def entry(record: Record) -> str:
    """What the index holds for a record: tokens for FTS5, or the text of a tsvector."""
    text = _text(record)
    if not database.is_postgresql():
        return text
    return " ".join(map(str.__add__, text.split(), _POSITIONS))


def add_entries(entries: Sequence[tuple[int, str]]) -> None:
    """By record ID."""
    if not entries:
        return
    rows = database.placeholders(len(entries), "(%s,%s)")
    parameters = [part for each in entries for part in each]
    database.execute(f"INSERT INTO products_search (rowid, words) VALUES {rows}", parameters)
    if not database.is_postgresql():
        copies = [part for pk, tokens in entries for part in (pk, packed(tokens))]
        database.execute(f"INSERT OR REPLACE INTO products_entry VALUES {rows}", copies)


def _held(records: Sequence[Record]) -> dict[int, str]:
    """On SQLite, the entries of those that the index finds by their codes."""
    rows = database.fetch(
        "SELECT rowid, (SELECT tokens FROM products_entry AS e WHERE e.rowid = s.rowid)"
        " FROM products_search AS s WHERE words MATCH %s",
        [" OR ".join(f'"upi_{record.upi.lower()}"' for record in records)],
    )
    return {pk: unpacked(tokens) for pk, tokens in rows}


def _remove(pk: int) -> None:
    # To delete what FTS5 does not hold would damage it.
    sql, parameters = _select("1", Phrase((EVERY_RECORD,)))
    if database.is_postgresql() or database.fetch(f"{sql} AND rowid = %s", [*parameters, pk]):
        database.execute("DELETE FROM products_search WHERE rowid = %s", [pk])
    if not database.is_postgresql():
        database.execute("DELETE FROM products_entry WHERE rowid = %s", [pk])


def rebuild() -> None:
    """On SQLite, from the entries: a wrong one cannot say which words to take out."""
    if not database.is_postgresql():
        database.execute("INSERT INTO products_search (products_search) VALUES ('rebuild')")


def add(records: Sequence[Record]) -> None:
    add_entries([(record.pk, entry(record)) for record in records])


def refresh(record: Record) -> None:
    _remove(record.pk)
    add([record])


def out_of_date(records: Sequence[Record]) -> list[Record]:
    """Those whose entry is missing, or is not what it would be now."""
    if not records:
        return []
    if not database.is_postgresql():
        held = _held(records)
        return [record for record in records if held.get(record.pk) != entry(record)]
    due = database.placeholders(len(records), "(%s,%s::tsvector)")
    rows = database.fetch(
        f"WITH due (id, words) AS (VALUES {due})"
        " SELECT id FROM due WHERE NOT EXISTS"
        " (SELECT 1 FROM products_search AS held WHERE held.rowid = id AND held.words = due.words)",
        [part for record in records for part in (record.pk, entry(record))],
    )
    ids = {pk for (pk,) in rows}
    return [record for record in records if record.pk in ids]


def _strays() -> list[int]:
    table = "products_search" if database.is_postgresql() else "products_entry"
    its_record = "SELECT 1 FROM products_record WHERE id = held.rowid"
    sql = f"SELECT rowid FROM {table} AS held WHERE NOT EXISTS ({its_record})"
    return [pk for (pk,) in database.fetch(sql)]


def count_strays() -> int:
    """Entries of no record."""
    return len(_strays())


def drop_strays() -> None:
    for pk in _strays():
        _remove(pk)


def _fts5(node: Node) -> str:
    match node:
        case Phrase():
            return '"{}"{}'.format(" ".join(node.tokens), "*" if node.is_prefix else "")
        case Not():
            return f'("{EVERY_RECORD}" NOT {_fts5(node.part)})'
        case All():
            wanted = " AND ".join(_fts5(x) for x in node.parts if not isinstance(x, Not))
            unwanted = " OR ".join(_fts5(x.part) for x in node.parts if isinstance(x, Not))
            wanted = wanted or f'"{EVERY_RECORD}"'
            return f"(({wanted}) NOT ({unwanted}))" if unwanted else f"({wanted})"
        case AnyOf():
            return f"({' OR '.join(map(_fts5, node.parts))})"


def _tsquery(node: Node) -> str:
    match node:
        case Phrase():
            tokens = " <-> ".join(f"'{token}'" for token in node.tokens)
            return f"({tokens}:*)" if node.is_prefix else f"({tokens})"
        case Not():
            return f"!({_tsquery(node.part)})"
        case All() | AnyOf():
            operator = " & " if isinstance(node, All) else " | "
            return f"({operator.join(map(_tsquery, node.parts))})"


def _select(what: str, query: Node) -> tuple[str, list[Any]]:
    if database.is_postgresql():
        return f"SELECT {what} FROM products_search WHERE words @@ %s::tsquery", [_tsquery(query)]
    return f"SELECT {what} FROM products_search WHERE words MATCH %s", [_fts5(query)]


def count(query: Node, most: int | None = None) -> int:
    if most is None:
        return int(database.fetch(*_select("count(*)", query))[0][0])
    sql, parameters = _select("1", query)
    return int(
        database.fetch(f"SELECT count(*) FROM ({sql} LIMIT %s) AS x", [*parameters, most])[0][0]
    )


def _matches(node: Node, tokens: str) -> bool:
    match node:
        case Phrase():
            return f" {' '.join(node.tokens)}{'' if node.is_prefix else ' '}" in tokens
        case Not():
            return not _matches(node.part, tokens)
        case All() | AnyOf():
            return (all if isinstance(node, All) else any)(_matches(x, tokens) for x in node.parts)


def among(ids: Sequence[int], query: Node) -> set[int]:
    """Those of these records that match, by their own entries."""
    if not ids:
        return set()
    chosen = f"rowid IN ({database.placeholders(len(ids))})"
    if database.is_postgresql():  # IS TRUE keeps it from the full-text index
        sql = f"SELECT rowid FROM products_search WHERE {chosen} AND (words @@ %s::tsquery) IS TRUE"
        return {pk for (pk,) in database.fetch(sql, [*ids, _tsquery(query)])}
    rows = database.fetch(f"SELECT rowid, tokens FROM products_entry WHERE {chosen}", ids)
    return {pk for pk, held in rows if _matches(query, f" {' '.join(unpacked(held).split())} ")}


def newest(query: Node, condition: Q, most: int) -> list[int]:
    """On SQLite, which gives the matches one at a time, so that it can stop early."""
    sql, parameters = _select("rowid", query)
    if condition:
        record = Record.objects.filter(condition, pk=RawSQL("products_search.rowid", []))
        inner, more = record.values("pk").query.sql_with_params()
        sql, parameters = f"{sql} AND EXISTS ({inner})", [*parameters, *more]
    return [pk for (pk,) in database.fetch(f"{sql} ORDER BY rowid DESC LIMIT {most}", parameters)]


def ids(query: Node, page: slice) -> list[int]:
    sql, parameters = _select("rowid", query)
    # "+ 0" keeps PostgreSQL from walking the whole primary key in search of a rare word.
    order = "rowid + 0" if database.is_postgresql() else "rowid"
    rows = database.fetch(
        f"{sql} ORDER BY {order} DESC LIMIT %s OFFSET %s",
        [*parameters, page.stop - page.start, page.start],
    )
    return [rowid for (rowid,) in rows]


def some(query: Node, most: int) -> list[int]:
    """Whichever are found first."""
    sql, parameters = _select("rowid", query)
    return [rowid for (rowid,) in database.fetch(f"{sql} LIMIT %s", [*parameters, most])]


def underlying_swaps(query: Node, most: int) -> list[str]:
    """The UPIs of the matches that other records are written on."""
    sql, parameters = _select("rowid", query)
    rows = database.fetch(
        # "+ 0" makes it start from those, which are far fewer than a common word's matches.
        "SELECT upi FROM products_record WHERE upi IN (SELECT underlier FROM products_record"
        " WHERE NOT (underlier = '') AND underlier BETWEEN 'QZ0' AND 'QZZZZZZZZZZZ')"
        f" AND id + 0 IN ({sql}) LIMIT %s",
        [*parameters, most],
    )
    return [upi for (upi,) in rows]


def matching(query: Node) -> QuerySet[Record]:
    return Record.objects.filter(pk__in=RawSQL(*_select("rowid", query)))
