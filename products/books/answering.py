"""Answering a file of requests: the same rows, in the same order, with their answers."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from pathlib import PurePath

from codesets import snapshot
from products import services
from products.books import templates, trades
from products.books.answer_cells import ANSWER_COLUMNS as ANSWER_COLUMNS
from products.books.answer_cells import CAUTIONS_COLUMN, MISS_COLUMN, MissCells
from products.books.answered_rows import AnsweredRow, OnRow, trade_id_column
from products.books.layouts import answering as by_layout
from products.books.layouts.lines import NOT_NEEDED, REVIEW
from products.books.request_rows import BadRow, RowReader, read_request_tables
from products.books.row_answers import RowAnswer, in_chunks
from products.catalogue import CATALOGUE
from products.drafts.sketch import Sketch
from products.engine.catalogue import name_in
from products.engine.faults import Refused
from products.engine.product import MISFIT, Product
from products.identity.reference import reference_for
from products.models import Layout
from products.progress import Progress
from products.services.drafts import Draft
from upi_site.tabular import writing
from upi_site.tabular.files import InputFile
from upi_site.tabular.tables import Row, Table, text_of

OUTCOMES = ("created", "existing", "not_found", "error")


def answer_file(
    file: InputFile,
    file_format: str,
    progress: Progress,
    *,
    create: bool,
    actor: str,
    product: Product | None = None,
    layout: Layout | None = None,
    on_row: OnRow | None = None,
) -> Iterator[bytes]:
    """The answered file. The work is done as it is read, and committed a chunk at a time.

    With a `layout` the rows are read as the firm's own words. `on_row` is told of each row.
    """
    if trades.are_in(file):
        return trades.answer_file(
            file, file_format, progress, create=create, actor=actor, on_row=on_row
        )
    if layout:
        return by_layout.answer_file(
            file, file_format, progress, layout, create=create, actor=actor, on_row=on_row
        )
    tables = read_request_tables(file)
    progress.expect(
        file,
        sum(table.size for table in tables),
        lambda: (row for table in read_request_tables(file) for row in table.rows),
        read_through=create,
    )
    sheets, misses = [], MissCells(file)
    for table in tables:
        reader = RowReader(file, table, product or _product_of_template(file, table))
        sheets.append(_Answerer(table, reader, progress, create, actor, misses, on_row).sheet())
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
        file.notice(f"a row that names no product is taken as {product.name}, because of {source}.")
    return product


def outcomes_in(counts: Mapping[str, int]) -> list[str]:
    """Only FpML and a firm's own words have further outcomes."""
    return [*OUTCOMES, *(x for x in (REVIEW, trades.INCOMPLETE, NOT_NEEDED) if counts.get(x))]


def codes_summary(counts: Mapping[str, int]) -> str:
    official, local, missing = (counts.get(kind, 0) for kind in ("official", "local", "missing"))
    to_check = counts.get(trades.TO_CHECK)  # only drafts have a confidence
    decided = counts.get(by_layout.DECIDED)
    return (
        f"Rows with an official code: {official:,}. With a local code: {local:,}. With none: "
        f"{missing:,}. Distinct products missing: {counts.get('missing_products', 0):,}, and "
        f"{counts.get('local_products', 0):,} more with only a local code. Rows with a caution: "
        f"{counts.get('caution', 0):,}."
    ) + (
        ("" if to_check is None else f" Rows to check: {to_check:,}.")
        + (f" Rows that a decision answered: {decided:,}." if decided else "")
    )


@dataclass
class _Answerer:
    table: Table
    reader: RowReader
    progress: Progress
    create: bool
    actor: str
    misses: MissCells
    on_row: OnRow | None

    def sheet(self) -> writing.Sheet:
        added = [*ANSWER_COLUMNS, CAUTIONS_COLUMN, MISS_COLUMN]
        own = writing.own_columns(self.table.columns, added)
        added = added if self.misses.mirror else added[:-1]
        rows = ([*row.cells[: len(own)], *answer] for row, answer in self._answered())
        return writing.Sheet(self.table.sheet or "Answers", [*own, *added], rows)

    def _answered(self) -> Iterator[tuple[Row, list[str]]]:
        id_at = trade_id_column(self.table.columns)
        for rows, answers in in_chunks(self.reader, create=self.create, actor=self.actor):
            found = ((x.issuer, x.identity) for x in answers if isinstance(x, RowAnswer))
            self.progress.counts.update(self.misses.tally.add_identities(found))
            for row, answer in zip(rows, answers, strict=True):
                if isinstance(answer, str):
                    identity, cells = "", self._refusal(row, answer)
                else:
                    identity, cells = answer.identity, self._answer(row, answer)
                if self.on_row:
                    trade_id = "" if id_at is None else text_of(row.cells[id_at])
                    named = dict(zip([*ANSWER_COLUMNS, CAUTIONS_COLUMN], cells, strict=False))
                    place, draft = self.table.place(row), partial(self._draft, row, bool(identity))
                    self.on_row(
                        AnsweredRow(place, trade_id, cells[1], named, None, draft, identity)
                    )
                yield row, cells
            self.progress.advance(len(rows))

    def _draft(self, row: Row, is_answered: bool) -> Draft | None:
        """A row of JSON may hold anything in place of a request."""
        with suppress(BadRow, Refused, *MISFIT):
            request = self.reader.as_far_as_read(row, reference_for(snapshot.last_seen()))
            answer = services.answer(request) if is_answered else None
            name = answer.record.product if answer else name_in(request["Header"])
            return Draft(Sketch(name), request, answer=answer)
        return None

    def _refusal(self, row: Row, reason: str) -> list[str]:
        self.progress.refuse(self.table.place(row), reason)
        return self._shown(row, "", ["", "error", "", "", "", reason, "", *self.misses.cells(None)])

    def _shown(self, row: Row, product: str, cells: list[str]) -> list[str]:
        upi, outcome, issuer, _, short_name, *remarks = cells
        remark = " ".join(filter(None, remarks))
        self.progress.on_row(
            [self.table.place(row), upi, issuer, outcome, product, short_name, remark, ""]
        )
        return cells

    def _answer(self, row: Row, answer: RowAnswer) -> list[str]:
        self.progress.counts[answer.outcome] += 1
        self.progress.counts["caution"] += answer.has_caution
        if answer.attributes is None:
            miss = self.misses.cells(None)
        else:
            miss = self.misses.cells_for(answer.product, answer.identity, answer.attributes)
        return self._shown(row, answer.product, answer.cells + miss)
