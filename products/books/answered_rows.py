"""What a reader gives the answerer, and a job, whatever the kind of book."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

from products.added_columns import FOR_OWN_COLUMNS
from products.books.answer_cells import RowResult, cells_of
from products.books.layouts.lines import Line
from products.books.layouts.rows import RowReading
from products.books.outcomes import NOT_NEEDED
from products.books.summary import CountedCode, counted_code
from products.books.trade_rows.trades import TradeWords
from products.drafts.sketch import UsedEntry
from products.services.drafts import Draft


class RowAnswer(NamedTuple):
    """A row's result in plain values, which are quick to send from one process to another."""

    cells: dict[str, str]
    """The cells that the answer adds, by heading."""
    code: CountedCode | None
    has_caution: bool
    entries: Sequence[UsedEntry] = ()
    is_decided: bool = False
    """Whether a decision has settled the row."""
    layout_questions: Sequence[str] = ()
    """The IDs of the open questions about the layout that hold the row up."""

    @classmethod
    def of(cls, result: RowResult, headings: Sequence[str]) -> "RowAnswer":
        draft = result.draft
        cells = cells_of(result, headings)
        return cls(cells, counted_code(result), bool(draft.cautions), draft.entries)

    @classmethod
    def of_line(cls, line: Line) -> "RowAnswer":
        answer = cls.of(result_of(line), FOR_OWN_COLUMNS)
        if line.decision and not line.needs_review:
            return answer._replace(is_decided=True)
        return answer._replace(layout_questions=line.layout_questions)


NO_ANSWER = RowAnswer({}, None, has_caution=False)
"""The answer to a title, a total or a note, which is only copied."""


def _no_draft() -> None:
    """Unlike a lambda, this can be sent to another process."""


class AnsweredRow(NamedTuple):
    place: str
    """Where the row is in its file, such as "row 7"."""
    trade_id: str
    own_cells: Sequence[Any]
    answer: RowAnswer
    line: Line | None = None
    """The row's line, if a layout has read the row."""
    draft: Callable[[], Draft | None] = _no_draft
    """For any other row, reads its request as far as that is possible. This may take a query."""
    identity: str = ""
    """The identity of the row's product, if the row is in the DSB's columns and is answered."""
    trade: TradeWords | None = None
    reading: RowReading | None = None
    """With `trade`, what it takes to read a row with a line again."""
    headings: tuple[str, ...] = ()
    """The names of the firm's own columns, if a layout has read the row."""

    @property
    def cells(self) -> dict[str, str]:
        return self.answer.cells

    @property
    def outcome(self) -> str:
        return self.answer.cells["Outcome"]


def result_of(line: Line) -> RowResult:
    decided_by = line.decision.decided_by if line.decision else ""
    if line.outcome == NOT_NEEDED and line.decision:
        return RowResult(NOT_NEEDED, decided_by=decided_by)
    return RowResult(
        line.outcome, line.answered, needs_review=line.needs_review, decided_by=decided_by
    )


class BookSheet(NamedTuple):
    name: str
    headings: Sequence[str]
    """The headings of the rows' own cells."""
    added: Sequence[str]
    """The headings of the columns that the answer adds."""
    chunks: Iterator[list[AnsweredRow]]
    """The rows in the file's order. Each chunk is answered and committed as it is taken."""
    locate: Callable[[AnsweredRow], str] = lambda row: row.place
    """Names a refused row in a message."""


OnRow = Callable[[AnsweredRow], object]
