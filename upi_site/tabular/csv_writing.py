"""Writing CSV and TSV. Most rows are cleared by one search, and need no work on each cell."""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import islice
from typing import Any

from upi_site.tabular.formulas import defused
from upi_site.tabular.sheets import Sheet, as_text, encodable

# Finds a formula's start in a row whose cells each follow a NUL, but passes over a negative number.
_LIKE_A_FORMULA = re.compile(r"\0[=+\-@'\s](?!(?<=-)[0-9]+(?:[.,][0-9]+)*\0)")
# A line, with a comma put at its end, that is just what `_line` would write for its cells.
_AS_WE_WRITE = re.compile(
    r"""
    ,*+
    (?:
        (?: [0-9A-Za-z] [^,"\r\n]*+                     # text that starts as no formula does
          | -[0-9]++ (?: \.[0-9]++ )?+                  # a negative number
          | " [0-9A-Za-z] [^,"\r\n]*+ , [^"\r\n]*+ "    # such text, quoted for its comma
        )
        ,++
    )*+
    """,
    re.VERBOSE,
)


class ExtendedRow(list[Any]):
    """A row that was read from a CSV file, with some cells added.

    Its line is copied if that gives the same text, which makes a report's check a quarter faster.
    """

    __slots__ = ("added", "line")

    def __init__(self, cells: Sequence[Any], line: str, added: tuple[str, ...]) -> None:
        self.extend(cells)
        self.extend(added)
        self.line, self.added = line, added


def csv_blocks(sheet: Sheet, delimiter: str) -> Iterator[bytes]:
    lines = _lines(sheet, delimiter)
    block = _line(sheet.columns, delimiter)
    while block:
        yield encodable(block).encode()
        block = "".join(islice(lines, 500))


def _lines(sheet: Sheet, delimiter: str) -> Iterator[str]:
    @lru_cache(maxsize=1_000)
    def ending(added: tuple[str, ...]) -> str:
        return _line(["", *added], delimiter)

    for row in sheet.rows:
        if delimiter == "," and isinstance(row, ExtendedRow) and _can_be_copied(row.line):
            yield row.line + ending(row.added)
        else:
            yield _line(row, delimiter)


def _can_be_copied(line: str) -> bool:
    return bool(line and _AS_WE_WRITE.fullmatch(f"{line},"))


def _line(row: Sequence[Any], delimiter: str) -> str:
    """One search clears most rows, and those take a third of the time that `csv.writer` needs."""
    try:
        text = "\0" + "\0".join(row)
    except TypeError:  # a cell is no text
        return _line([cell if isinstance(cell, str) else as_text(cell) for cell in row], delimiter)
    is_unusual = text == "\0" or text.count("\0") != len(row)
    if is_unusual or '"' in text or "\n" in text or "\r" in text or _LIKE_A_FORMULA.search(text):
        buffer = io.StringIO()
        cells = [cell if not cell or cell[0].isalnum() else defused(cell) for cell in row]
        csv.writer(buffer, delimiter=delimiter).writerow(cells)
        return buffer.getvalue()
    if delimiter in text:
        row = [f'"{cell}"' if delimiter in cell else cell for cell in row]
    return delimiter.join(row) + "\r\n"
