"""Reading a firm's book by a layout, as reports that can be checked."""

from collections.abc import Iterator
from weakref import WeakKeyDictionary

from products.books.layouts.lines import Line
from products.books.trade_rows.book import Book
from products.books.trade_rows.line_finder import LineFinder
from products.books.trade_rows.sheets import LayoutSheet
from products.books.trade_rows.trades import BookRow
from products.checked_books import code_column
from products.checked_books.facts import facts_of
from products.engine.faults import quoted
from products.identity import store
from products.models import Layout
from products.progress import Progress
from products.reports import headings
from products.reports.facts import Fact, FactKind, Facts, Report, ReportSource
from products.reports.headings import FactColumn
from products.reports.results import CHECK_COLUMNS
from upi_site.tabular import writing
from upi_site.tabular.files import InputFile
from upi_site.tabular.tables import text_of

# These say whether the row needs a code, and why a code may be unknown.
_BESIDE_THE_LAYOUT = (FactKind.ACTION, FactKind.TRADE_DATE, FactKind.PRODUCT_ISIN)
_NO_LONGER_SURE = Fact(
    FactKind.READERS_DOUBT,
    "The row was sure or decided when this file was answered, but it would get no code today.",
    "",
)


def sources_in(file: InputFile, layout: Layout, progress: Progress) -> list[ReportSource]:
    """Raises UnreadableFile."""
    book = Book(file, layout)
    finder = LineFinder(layout, tells_ois_apart=book.tells_ois_apart)
    readers = [_SheetOfReports(book, sheet, finder, progress) for sheet in book.sheets]
    if all(reader.code_at is None for reader in readers):
        raise file.unreadable("it has no column named UPI, so there are no codes to check.")
    for reader in readers:
        if reader.code_at is None:
            file.notice(f"sheet {reader.sheet.table.sheet} has no column named UPI.")
        elif len(headings.code_columns(reader.names)) != 1:
            file.notice(f"the codes under {quoted(reader.names[reader.code_at])} are checked.")
    return [reader.source() for reader in readers]


class _SheetOfReports:
    def __init__(
        self, book: Book, sheet: LayoutSheet, finder: LineFinder, progress: Progress
    ) -> None:
        self.book = book
        self.sheet = sheet
        self.finder = finder
        self.progress = progress
        with_the_answer = [*sheet.headings, *sheet.table.columns[len(sheet.headings) :]]
        self.names = writing.own_columns(with_the_answer, CHECK_COLUMNS)
        self.code_at = code_column.place_among(tuple(self.names))
        self.columns = list(self._columns_beside_the_layout())
        added = self.names[len(sheet.headings) :]
        self.confidence_at = self.names.index("Confidence") if "Confidence" in added else None
        self.facts: WeakKeyDictionary[Line, Facts] = WeakKeyDictionary()

    def _columns_beside_the_layout(self) -> Iterator[FactColumn]:
        if self.code_at is not None:
            yield FactColumn(self.code_at, self.names[self.code_at], FactKind.CODE)
        for column in headings.columns_in(tuple(self.names)):
            if column.kind in _BESIDE_THE_LAYOUT and column.at not in self.sheet.places.values():
                yield column

    def source(self) -> ReportSource:
        read = {*self.sheet.places.values(), self.code_at, self.sheet.id_at}
        own = self.names[: len(self.sheet.headings)]
        unread = [name for at, name in enumerate(own) if at not in read]
        table = self.sheet.table
        return ReportSource(table.sheet, self.names, self._reports(), table.size, unread)

    def _reports(self) -> Iterator[Report]:
        for rows in store.chunks(self.book.rows_of(self.sheet)):
            for row, line in zip(rows, self.finder.lines_of(rows), strict=True):
                cells = row.row.cells
                texts = [text_of(cells[column.at]) for column in self.columns]
                yield Report(
                    self.sheet.table.place(row.row),
                    row.trade_id,
                    cells[: len(self.names)],
                    headings.facts_under(self.columns, texts) + self._facts_of(row, line),
                    row.row.problem,
                    is_a_trade=bool(line or row.problem),
                )

    def _facts_of(self, row: BookRow, line: Line | None) -> Facts:
        if not line:
            return (Fact(FactKind.READERS_DOUBT, f"{row.problem} Nothing was compared.", ""),)
        if line not in self.facts:
            self.facts[line] = facts_of(line)
        if not line.decision:
            self.progress.layout_questions.update(line.layout_questions)
        was_sure = self.confidence_at is not None and row.row.cells[self.confidence_at] == "sure"
        if was_sure and line.needs_review:
            return (*self.facts[line], _NO_LONGER_SURE)
        return self.facts[line]
