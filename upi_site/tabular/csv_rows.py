"""Splitting lines of text into cells, with the spaces that they start with."""

import csv
from collections.abc import Iterable, Iterator
from contextlib import suppress

from upi_site.tabular.formulas import defused


def split(lines: Iterable[str], separator: str) -> Iterator[tuple[list[str], str]]:
    """Give each row's cells, and the text that they were split from. Raises csv.Error."""
    row_lines: list[str] = []

    def remembered() -> Iterator[str]:
        for line in lines:
            row_lines.append(line)
            yield line

    spaced = f"{separator} "
    # Skipping initial spaces lets a quoted cell follow ", ".
    for cells in csv.reader(remembered(), delimiter=separator, skipinitialspace=True):
        text = "".join(row_lines)
        row_lines.clear()
        if spaced in text or text[0] == " ":
            with suppress(csv.Error):  # a quoted cell with a line break follows a space
                cells = _padded(cells, next(csv.reader([text], delimiter=separator)))
        yield cells, text


def _padded(cells: list[str], as_written: list[str]) -> list[str]:
    """Give the cells their spaces back, unless those belong to the separator, as in "a, b, c"."""
    if len(cells) != len(as_written) or all(cell[:1] == " " for cell in as_written[1:] if cell):
        return cells
    padded = []
    for cell, written in zip(cells, as_written, strict=True):
        # With its spaces, a signed number would be written as text.
        is_padding = written.lstrip(" ") == cell and defused(written) == written
        padded.append(written if is_padding else cell)
    return padded
