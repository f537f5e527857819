"""Answering a file of requests: the same rows, in the same order, with six more columns."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import PurePath
from typing import Any

from codesets import snapshot
from products import services
from products.catalogue import CATALOGUE
from products.engine.faults import Refused
from products.engine.product import Product
from products.files import templates
from products.files.report import Report
from products.files.request_rows import BadRow, RowReader, read_request_tables
from products.models import Status
from products.services import store
from products.services.reference import reference_for
from upi_site.tabular import writing
from upi_site.tabular.files import InputFile
from upi_site.tabular.tables import Row, Table

ANSWER_COLUMNS = ["UPI", "Outcome", "Issuer", "Classification Type", "Short Name", "Error"]
OUTCOMES = ("created", "existing", "not_found", "error")


def answer_file(
    file: InputFile,
    file_format: str,
    report: Report,
    *,
    create: bool,
    actor: str,
    product: Product | None = None,
) -> Iterator[bytes]:
    """The answered file. The work is done as it is read, and committed a chunk at a time."""
    tables = read_request_tables(file)
    report.expect(
        file,
        sum(table.size for table in tables),
        lambda: (row for table in read_request_tables(file) for row in table.rows),
    )
    sheets = []
    for table in tables:
        reader = RowReader(file, table, product or _product_of_template(file, table))
        sheets.append(_Answerer(table, reader, report, create, actor).sheet())
    return writing.write(sheets, file_format)


def _product_of_template(file: InputFile, table: Table) -> Product | None:
    """A template holds its product's name, and is named after it, with a browser's " (1)"."""
    held = templates.product_of(table)
    named = CATALOGUE.get(PurePath(file.name).stem.partition(" ")[0])
    if held and named and held is not named:
        file.notice(f"it is named for {named.name}, but is the template of {held.name}.")
        return None
    if product := held or named:
        source = "its template" if held else "the file's name"
        file.notice(f"by {source}, a row that names no product is a {product.name}.")
    return product


def _own_columns(columns: Sequence[str]) -> list[str]:
    """The input's headings, made unique, less the answers of an earlier run."""
    if list(columns[-len(ANSWER_COLUMNS) :]) == ANSWER_COLUMNS:
        columns = columns[: -len(ANSWER_COLUMNS)]
    headings: list[str] = []
    for number, heading in enumerate(columns, 1):
        unique = heading or f"Column {number}"
        while unique in headings or unique in ANSWER_COLUMNS:
            unique += " (input)"
        headings.append(unique)
    return headings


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


@dataclass
class _Answerer:
    table: Table
    reader: RowReader
    report: Report
    create: bool
    actor: str

    def sheet(self) -> writing.Sheet:
        own = _own_columns(self.table.columns)
        rows = ([*row.cells[: len(own)], *answer] for row, answer in self._answered())
        return writing.Sheet(self.table.sheet or "Answers", [*own, *ANSWER_COLUMNS], rows)

    def _answered(self) -> Iterator[tuple[Row, list[str]]]:
        for rows in store.chunks(self.table.rows):
            requests = self._requests(rows)
            readable = [each for each in requests if not isinstance(each, BadRow)]
            results = iter(services.answer_all(readable, create=self.create, actor=self.actor))
            for row, request in zip(rows, requests, strict=True):
                if isinstance(request, BadRow):
                    yield row, self._refusal(row, str(request))
                elif isinstance(result := next(results), Refused):
                    is_short = any(fault.code == "required" for fault in result.faults)
                    hints = self.reader.hints(request) if is_short else ""
                    yield row, self._refusal(row, _reason(result) + hints)
                else:
                    yield row, self._answer(result)
            self.report.advance(len(rows))

    def _requests(self, rows: Sequence[Row]) -> list[Any]:
        reference = reference_for(snapshot.current())
        requests = []
        for row in rows:
            try:
                requests.append(self.reader.request(row, reference))
            except BadRow as error:
                requests.append(error.with_traceback(None))
        return requests

    def _refusal(self, row: Row, reason: str) -> list[str]:
        self.report.refuse(self.table.place(row), reason)
        return ["", "error", "", "", "", reason]

    def _answer(self, answer: services.Answer) -> list[str]:
        record = answer.record
        self.report.counts[answer.outcome.value] += 1
        is_withdrawn = record.status in (Status.DELETED, Status.DEPRECATED)
        return [
            record.upi,
            answer.outcome.value,
            str(answer.issuer or ""),
            record.derived.get("ClassificationType", ""),
            record.derived.get("ShortName", ""),
            f"Note: this UPI is {record.status}. {record.status_reason}" if is_withdrawn else "",
        ]
