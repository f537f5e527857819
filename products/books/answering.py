"""Answering a book: the same rows, in the same order, with their answers."""

from collections.abc import Iterator, Sequence
from typing import Any

from products.added_columns import MISS_COLUMN
from products.books import summary
from products.books.answered_rows import NO_ANSWER, AnsweredRow, BookSheet, OnRow
from products.books.misses import MissCells
from products.books.outcomes import ERROR
from products.books.readers import dsb_columns, fpml, own_columns
from products.engine.product import Product
from products.models import Layout
from products.progress import Progress
from upi_site.tabular import writing
from upi_site.tabular.files import InputFile
from upi_site.tabular.xml_files import is_xml

_MOST_NOTICES = 5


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
    if is_xml(file):
        sheets = fpml.sheets_of(file, progress, create=create, actor=actor)
    elif layout:
        sheets = own_columns.sheets_of(
            file, progress, layout, create=create, actor=actor, is_reviewed=on_row is not None
        )
    else:
        sheets = dsb_columns.sheets_of(file, progress, product, create=create, actor=actor)
    answerer = _Answerer(file, progress, on_row)
    return writing.write([answerer.answered(sheet) for sheet in sheets], file_format)


class _Answerer:
    """Counts each row, and writes its answer's cells under their headings."""

    def __init__(self, file: InputFile, progress: Progress, on_row: OnRow | None) -> None:
        self.file = file
        self.copied = 0
        self.progress = progress
        self.on_row = on_row
        self.misses = MissCells(file)
        self.tally = summary.Tally()
        progress.counts[summary.REPORTABLE] += 0

    def answered(self, sheet: BookSheet) -> writing.Sheet:
        own = writing.unique_headings(sheet.headings, sheet.added)
        added = list(sheet.added)
        if not self.misses.mirror:
            added.remove(MISS_COLUMN)
        return writing.Sheet(sheet.name, own + added, self._rows(sheet, added))

    def _rows(self, sheet: BookSheet, added: Sequence[str]) -> Iterator[list[Any]]:
        width = len(sheet.headings)
        for rows in sheet.chunks:
            codes = [row.answer.code for row in rows if row.answer.code]
            self.progress.counts.update(self.tally.add(codes))
            copied = 0
            for row in rows:
                if row.answer == NO_ANSWER:  # a pool's process sends back a copy
                    copied += 1
                    self._notice_copied(row)
                    yield [*row.own_cells[:width], *["" for _ in added]]
                    continue
                self._count(sheet, row)
                if self.on_row:
                    self.on_row(row)
                cells = row.cells | {MISS_COLUMN: self.misses.cell(row.answer.code)}
                yield [*row.own_cells[:width], *[cells[heading] for heading in added]]
            self.progress.rows_expected -= copied
            self.progress.advance(len(rows) - copied)

    def _notice_copied(self, row: AnsweredRow) -> None:
        self.copied += 1
        if self.copied <= _MOST_NOTICES:
            self.file.notice(f"{row.place} is a title, a total or a note, and gets no answer.")
        else:
            self.file.notice("further titles, totals and notes get no answer either.")

    def _count(self, sheet: BookSheet, row: AnsweredRow) -> None:
        counts, cells = self.progress.counts, row.cells
        if row.outcome == ERROR:
            self.progress.refuse(sheet.locate(row), cells["Error"])
            return
        counts[row.outcome] += 1
        if cells["Reportable"] == "yes":
            counts[summary.REPORTABLE] += 1
        if row.answer.has_caution:
            counts[summary.CAUTION] += 1
        if row.answer.is_decided:
            counts[summary.DECIDED] += 1
        if row.answer.layout_questions:
            self.progress.layout_questions.update(row.answer.layout_questions)
