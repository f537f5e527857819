"""Finding a table's header among its first rows. It may take two of them."""

from collections import Counter
from collections.abc import Callable, Sequence
from itertools import zip_longest
from typing import Any, NamedTuple

from xlsxwriter.utility import xl_col_to_name

from upi_site.tabular.cells import MergedAcross, column_key, flaw_in, text_of

LONGEST_HEADING = 255

IsColumn = Callable[[str], bool]
"""Whether a cell names a column that the caller knows."""


class BadHeader(Exception):
    def __init__(self, row: int, column: int, cause: str) -> None:
        super().__init__(f"row {row + 1}, column {xl_col_to_name(column)}: {cause}.")


class Header(NamedTuple):
    rows: range
    """Its place among the rows."""
    columns: list[str]


def known_in(cells: Sequence[Any], is_column: IsColumn) -> set[str]:
    headings = {text_of(cell) for cell in cells if cell}
    return {each for each in headings if len(each) <= LONGEST_HEADING and is_column(each)}


def find(rows: Sequence[Sequence[Any]], is_column: IsColumn) -> Header | None:
    """The row that names the most known columns. Raises BadHeader."""
    scores = [len(known_in(cells, is_column)) for cells in rows]
    if not any(scores):
        return None
    at = scores.index(max(scores))
    header = Header(range(at, at + 1), [text_of(cell) for cell in rows[at]])
    for top in (at, at - 1):
        if 0 <= top < len(rows) - 1 and (columns := _stacked(rows, top, at, is_column)):
            header = Header(range(top, top + 2), columns)
            break
    for row in header.rows:
        for column, cell in enumerate(rows[row]):
            # It could have been any column's heading.
            if not isinstance(cell, MergedAcross) and (flaw := flaw_in(cell)):
                raise BadHeader(row, column, f"the heading {flaw}")
    return header


def _stacked(rows: Sequence[Sequence[Any]], top: int, at: int, is_column: IsColumn) -> list[str]:
    """The headings of two rows, if the one beside the row `at` is the rest of its header."""

    def is_known(text: str) -> bool:
        return bool(known_in([text], is_column))

    pairs = list(zip_longest(*(map(text_of, row) for row in rows[top : top + 2]), fillvalue=""))
    repeats = Counter(lower for _, lower in pairs)
    columns = []
    for upper, lower in pairs:
        both = f"{upper} {lower}".strip() if upper != lower else upper
        # "Other" over a second "Underlier ID" is part of its name. A title over the first is not.
        choices = [lower, both, upper] if repeats[lower] == 1 else [both, lower, upper]
        columns.append(next(filter(is_known, choices), both))

    own, other = ([pair[side] for pair in pairs] for side in ((0, 1) if top == at else (1, 0)))
    had = set(map(column_key, own))
    gained = [n for n, each in enumerate(columns) if is_known(each) and column_key(each) not in had]
    if top < at:  # a title may hold any word, so it counts only where it leaves no heading out
        is_kept = all(each in columns[n] or not is_known(each) for n, each in enumerate(own))
        gained = [n for n in gained if not own[n] or columns[n] != other[n]]
        return columns if gained and is_kept else []
    has_values = any(
        is_known(heading) and below not in ("", heading) and columns[n] == heading
        for n, (heading, below) in enumerate(pairs)
    )
    if gained and has_values:
        for n in (n for n in gained if not own[n] or own.count(own[n]) > 1):
            cause = f"{other[n]} is a heading, in a row of values. Put the header on one row"
            raise BadHeader(at + 1, n, cause)
    return columns if gained and not has_values else []
