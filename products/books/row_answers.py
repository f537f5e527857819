"""The answers to a book's rows, a chunk at a time, here or in the processes of a pool."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from codesets import snapshot
from products import services
from products.books.answer_cells import cells_of
from products.books.request_rows import BadRow, RowReader
from products.catalogue import CATALOGUE
from products.engine.attributes import Json, Source
from products.engine.faults import Refused
from products.identity import store
from products.identity.reference import reference_for
from upi_site.commands import pool
from upi_site.tabular.files import InputFile
from upi_site.tabular.tables import Row, Table

_RESOLVED = tuple(f"the {kind} " for kind in Source.OUT_OF_SCOPE)


class RowAnswer(NamedTuple):
    """Plain values, which are quick to send from one process to another."""

    cells: list[str]
    """Under ANSWER_COLUMNS and CAUTIONS_COLUMN."""
    outcome: str
    issuer: str | None
    has_caution: bool
    product: str
    identity: str
    attributes: Json | None
    """None if it has an official code, and so needs no search for the nearest records."""


Answers = list[RowAnswer | str]
"""For each row, its answer or the reason that it is refused."""
_Notices = tuple[tuple[str, ...], bool]


def in_chunks(
    reader: RowReader, *, create: bool, actor: str
) -> Iterator[tuple[list[Row], Answers]]:
    """Creating stays in one process, since a row may find what the row before it has created."""
    chunks = store.chunks(reader.table.rows)
    if create or not pool.is_for(reader.table.size):
        for rows in chunks:
            yield rows, _answers(reader, rows, create, actor)
        return
    headings = replace(reader.table, rows=iter(()))
    work = partial(_look_up, headings, reader.default.name if reader.default else "", actor)
    with pool.spread(work, chunks) as looked_up:
        for rows, (answers, notices) in looked_up:
            for texts, is_optional in notices:
                reader.notice(*texts, is_optional=is_optional)
            yield rows, answers


class _ReaderInPool(RowReader):
    """Keeps its notices for the reader that has the file."""

    def __init__(self, table: Table, default: str) -> None:
        super().__init__(InputFile(Path()), table, CATALOGUE.get(default))
        self.notices: dict[_Notices, None] = {}

    def notice(self, *texts: str, is_optional: bool = False) -> None:
        self.notices[texts, is_optional] = None


def _look_up(
    table: Table, default: str, actor: str, rows: Sequence[Row]
) -> tuple[Answers, list[_Notices]]:
    reader = _ReaderInPool(table, default)
    return _answers(reader, rows, False, actor), list(reader.notices)


def _answers(reader: RowReader, rows: Sequence[Row], create: bool, actor: str) -> Answers:
    requests = _requests(reader, rows)
    readable = [each for each in requests if not isinstance(each, BadRow)]
    results = iter(services.answer_all(readable, create=create, actor=actor))
    answers: Answers = []
    for row, request in zip(rows, requests, strict=True):
        if isinstance(request, BadRow):
            answers.append(str(request))
        elif isinstance(result := next(results), Refused):
            is_short = any(fault.code == "required" for fault in result.faults)
            answers.append(_reason(result) + (reader.hints(request) if is_short else ""))
        else:
            answers.append(_row_answer(result, reader.notes.get(row.number, ())))
    reader.notes.clear()
    return answers


def _requests(reader: RowReader, rows: Sequence[Row]) -> list[Any]:
    reference = reference_for(snapshot.current())
    requests = []
    for row in rows:
        try:
            requests.append(reader.request(row, reference))
        except BadRow as error:
            requests.append(error.with_traceback(None))
    return requests


def _row_answer(answer: services.Answer, names_read: Sequence[str]) -> RowAnswer:
    record = answer.record
    notes = [f"Note: {note}" for note in names_read]
    notes += [f"Note: {x}." for x in answer.notes if x.startswith(_RESOLVED)]
    cautions = " ".join([*(each.message for each in answer.cautions), *notes])
    return RowAnswer(
        [*cells_of(answer), cautions],
        answer.outcome.value,
        answer.issuer,
        bool(answer.cautions),
        record.product,
        record.identity,
        None if record.upi and not record.is_local else record.attributes,
    )


def _reason(refusal: Refused) -> str:
    """Every fault in plain words, with any text of the CRF's: first, if that is plain too."""
    headline = refusal.headline
    messages = [_in_section(fault.path) + fault.message for fault in refusal.faults]
    is_repeated = any(fault.message in headline for fault in refusal.faults)
    crf = [headline.removesuffix(".") + "."] if headline and not is_repeated else []
    is_jargon = any(fault.is_jargon for fault in refusal.faults if fault.headline == headline)
    is_plain = headline.startswith("Error: ") and not is_jargon
    return " ".join([*crf, *messages] if is_plain else [*messages, *crf])


def _in_section(path: str) -> str:
    _, found, rest = path.partition("/UnderlyingAssetClass/")
    return f"{rest.partition('/')[0]}: " if found else ""
