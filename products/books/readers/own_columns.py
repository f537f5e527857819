"""Reading a book in a firm's own columns, by a layout, here or in the processes of a pool."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain, islice
from weakref import WeakKeyDictionary

from products import services
from products.added_columns import FOR_OWN_COLUMNS
from products.books.answer_cells import RowResult
from products.books.answered_rows import NO_ANSWER, AnsweredRow, BookSheet, RowAnswer
from products.books.layouts.lines import Line
from products.books.outcomes import ERROR
from products.books.trade_rows.book import Book
from products.books.trade_rows.line_finder import LineFinder
from products.books.trade_rows.sheets import LayoutSheet
from products.books.trade_rows.trades import BookRow
from products.books.unread_sheets import unread
from products.engine.faults import listed, quoted
from products.identity import store
from products.models import Layout
from products.progress import Progress
from upi_site.commands import pool
from upi_site.tabular.files import InputFile

_ROWS_A_READING = 15  # reading a trade's words takes as long as so many rows in the DSB's columns
_FIRST_ROWS = 1_000
_UNLIKE_SHARE = 0.2
"""A pool pays only if so many of the first rows are like no other, since alike rows are quick."""
_ROWS_AT_ONCE = 125


def sheets_of(
    file: InputFile,
    progress: Progress,
    layout: Layout,
    *,
    create: bool,
    actor: str,
    is_reviewed: bool = False,
) -> list[BookSheet]:
    """Raises UnreadableFile."""
    book = Book(file, layout)
    progress.rows_expected += sum(sheet.table.size for sheet in book.sheets)
    _notice_columns(file, book.sheets, layout)
    reader = _LayoutReader(
        LineFinder(
            layout,
            tells_ois_apart=book.tells_ois_apart,
            create_as=actor if create else None,
            is_reviewed=is_reviewed,
        )
    )
    # A row may find what the row before it has created, and a review needs each row's line.
    may_spread = not (create or is_reviewed)
    answered = []
    for sheet in book.sheets:
        if sheet.places:
            chunks = _answered_rows(book, sheet, reader, may_spread=may_spread)
            name = sheet.table.sheet or "Answers"
            answered.append(BookSheet(name, sheet.headings, FOR_OWN_COLUMNS, chunks))
        else:
            answered.append(unread(sheet.table, FOR_OWN_COLUMNS, "chosen columns"))
    return answered


def _notice_columns(file: InputFile, sheets: Sequence[LayoutSheet], layout: Layout) -> None:
    unused = []
    for sheet in sheets:
        for at, name in enumerate(sheet.names):
            if name and sheet.places and at not in sheet.places.values():
                unused.append(quoted(name))
        lacking = [quoted(name) for name in layout.columns if name not in sheet.places]
        if lacking and sheet.places and len(sheets) > 1:
            file.notice(f"sheet {sheet.table.sheet} is read without {listed(lacking, 'and')}.")
    if unused:
        named = listed(dict.fromkeys(unused), "and")
        file.notice(f"these columns play no part in the product: {named}.")


class _LayoutReader:
    """Answers the rows of one line once."""

    def __init__(self, finder: LineFinder) -> None:
        self.finder = finder
        self._answers: WeakKeyDictionary[Line, RowAnswer] = WeakKeyDictionary()

    def answer_to(self, row: BookRow, line: Line | None) -> RowAnswer:
        if not line:
            return _without_a_line(row)
        if answer := self._answers.get(line):
            return answer
        answer = RowAnswer.of_line(line)
        draft = line.answered
        if draft.answer and line.outcome == services.Outcome.CREATED:  # for its first row only
            draft.answer = replace(draft.answer, outcome=services.Outcome.EXISTING)
        else:
            self._answers[line] = answer
        return answer


def _answered_rows(
    book: Book, sheet: LayoutSheet, reader: _LayoutReader, *, may_spread: bool
) -> Iterator[list[AnsweredRow]]:
    rows = book.rows_of(sheet)
    if may_spread and pool.is_for(sheet.table.size * _ROWS_A_READING):
        first = list(islice(rows, _FIRST_ROWS))
        rows = chain(first, rows)
        trades = [row.trade.words for row in first if row.trade]
        if reader.finder.shapes.count_unlike(trades) > len(first) * _UNLIKE_SHARE:
            yield from _in_a_pool(sheet, rows, _LookUp(book.layout, book.tells_ois_apart))
            return
    yield from _in_this_process(sheet, rows, reader)


def _in_this_process(
    sheet: LayoutSheet, rows: Iterator[BookRow], reader: _LayoutReader
) -> Iterator[list[AnsweredRow]]:
    headings = tuple(sheet.names)
    for chunk in store.chunks(rows):
        yield [
            AnsweredRow(
                sheet.table.place(row.row),
                row.trade_id,
                row.row.cells,
                reader.answer_to(row, line),
                line,
                trade=row.trade,
                reading=reader.finder.reading,
                headings=headings,
            )
            for row, line in zip(chunk, reader.finder.lines_of(chunk), strict=True)
        ]


@dataclass
class _LookUp:
    """The work of a pool's process, which makes its own reader for its first chunk."""

    layout: Layout
    tells_ois_apart: bool

    @cached_property
    def _reader(self) -> _LayoutReader:
        return _LayoutReader(LineFinder(self.layout, tells_ois_apart=self.tells_ois_apart))

    def __call__(self, rows: Sequence[BookRow]) -> list[RowAnswer]:
        lines = self._reader.finder.lines_of(rows)
        return [self._reader.answer_to(row, line) for row, line in zip(rows, lines, strict=True)]


def _in_a_pool(
    sheet: LayoutSheet, rows: Iterator[BookRow], look_up: _LookUp
) -> Iterator[list[AnsweredRow]]:
    with pool.spread(look_up, store.chunks(rows, _ROWS_AT_ONCE)) as looked_up:
        for chunk, answers in looked_up:
            yield [
                AnsweredRow(sheet.table.place(row.row), row.trade_id, row.row.cells, answer)
                for row, answer in zip(chunk, answers, strict=True)
            ]


def _without_a_line(row: BookRow) -> RowAnswer:
    if row.problem:
        return RowAnswer.of(RowResult(ERROR, error=row.problem), FOR_OWN_COLUMNS)
    return NO_ANSWER
