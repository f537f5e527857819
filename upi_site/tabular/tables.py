"""Tables in CSV, TSV and XLSX files, wherever their header is."""

import csv
import re
import zipfile
import zlib
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time
from itertools import chain, islice
from typing import Any, NamedTuple

from python_calamine import CalamineError, CalamineWorkbook, SheetVisibleEnum

from upi_site import limits
from upi_site.tabular.files import InputFile

HEADER_WITHIN = 50
_DELIMITERS = ",;\t|"
_END = "\uffff"  # a noncharacter, read as a last row unless a quotation mark was left open
_INVISIBLE = re.compile("[\u00ad\u200b-\u200f\u2060\ufeff\x1a]")
_FILLED_CELL = re.compile(rb' r="([A-Z]{1,3})([0-9]{1,7})"[^>/]*>')

IsColumn = Callable[[str], bool]
"""Whether a cell names a column that the caller knows."""


class Row(NamedTuple):
    number: int
    cells: list[Any]
    problem: str = ""


@dataclass
class Table:
    sheet: str
    columns: list[str]
    rows: Iterator[Row]
    size: int
    """About how many rows there are, for a progress bar."""
    unit: str = "row"

    def place(self, row: Row) -> str:
        where = f"{self.unit} {row.number}"
        return f"sheet {self.sheet}, {where}" if self.sheet else where


def text_of(cell: Any) -> str:
    """A cell as a person reads it."""
    if type(cell) is str:
        return cell.strip() if cell.isprintable() else _INVISIBLE.sub("", cell).strip()
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    if isinstance(cell, date | datetime | time):
        return cell.isoformat()
    return "" if cell is None else str(cell)


def column_key(heading: str) -> str:
    """A heading without its case, spacing and punctuation."""
    return "".join(filter(str.isalnum, heading.casefold()))


def read_tables(file: InputFile, is_column: IsColumn, wanted: str) -> list[Table]:
    """Every table with known columns. `wanted` describes them, for a file that has none."""
    if file.kind == "workbook":
        tables = list(_sheets(file, is_column))
    else:
        delimiter = max(_DELIMITERS, key=lambda each: _fit(file, each, is_column))
        table = _table("", _delimited(file, delimiter), file.line_count, is_column)
        tables = [table] if table else []
    if not tables:
        raise file.unreadable(f"no header found in the first {HEADER_WITHIN} rows. {wanted}")
    return tables


def _score(cells: Iterable[Any], is_column: IsColumn) -> int:
    return sum(is_column(text_of(cell)) for cell in cells if cell)


def _fit(file: InputFile, delimiter: str, is_column: IsColumn) -> int:
    with file.text() as text:
        lines = [line[:100_000] for line in islice(text, HEADER_WITHIN)]
    rows = (next(csv.reader([line], delimiter=delimiter), []) for line in lines)
    return max(_score(cells, is_column) for cells in rows)


def _delimited(file: InputFile, delimiter: str) -> Iterator[Row]:
    number = 0
    with file.text() as text:
        # Skipping initial spaces lets a quoted cell follow ", ".
        reader = csv.reader(chain(text, [_END]), delimiter=delimiter, skipinitialspace=True)
        try:
            for number, cells in enumerate(reader, 1):
                if cells == [_END]:
                    return
                if cells and cells[-1].endswith(_END):
                    raise file.unreadable(f"row {number}: a quotation mark is never closed.")
                yield Row(number, cells, file.damage_in("".join(cells)))
        except csv.Error as error:
            cause = "a cell is too long, or a quotation mark is never closed."
            raise file.unreadable(f"row {number + 1}: {cause}") from error


def _sheets(file: InputFile, is_column: IsColumn) -> Iterator[Table]:
    try:
        _check_size(file)
        with file.binary() as stream:
            workbook = CalamineWorkbook.from_filelike(stream)
        shown = [s.name for s in workbook.sheets_metadata if s.visible == SheetVisibleEnum.Visible]
        for name in shown:
            cells = workbook.get_sheet_by_name(name).to_python(skip_empty_area=False)
            rows = (Row(number, list(row)) for number, row in enumerate(cells, 1))
            if table := _table(name, rows, len(cells), is_column):
                yield table
            elif cells:
                file.notice(f"sheet {name} has no known columns, so it is left out.")
    except (CalamineError, zipfile.BadZipFile, zlib.error, NotImplementedError) as error:
        cause = "not a workbook that can be read: it is damaged, or protected by a password."
        raise file.unreadable(cause) from error


def _check_size(file: InputFile) -> None:
    """A sheet is loaded as a full rectangle, so one far-flung cell could use all memory."""
    with file.binary() as stream:
        if stream.read(2) != b"PK":
            raise file.unreadable("an XLS or password-protected workbook. Save it as plain XLSX.")
    with file.binary() as stream, zipfile.ZipFile(stream) as archive:
        file.check_unpacked_size(sum(member.file_size for member in archive.infolist()))
        if "mimetype" in archive.namelist():
            raise file.unreadable("an OpenDocument workbook. Save it as XLSX.")
        for name in (name for name in archive.namelist() if "worksheets/" in name):
            width = height = 0
            with archive.open(name) as sheet:
                tail = b""
                while block := sheet.read(1 << 20):
                    if cells := _FILLED_CELL.findall(tail + block):
                        width = max(width, *map(_column_number, {each[0] for each in cells}))
                        height = max(height, *map(int, {each[1] for each in cells}))
                    tail = block[-200:]
            if width * height > limits.SHEET_CELLS:
                raise file.unreadable(
                    f"a sheet may span at most {limits.SHEET_CELLS:,} cells, and one here spans "
                    f"{height:,} rows by {width:,} columns."
                )


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters)))


def _table(sheet: str, rows: Iterator[Row], size: int, is_column: IsColumn) -> Table | None:
    start = list(islice(rows, HEADER_WITHIN))
    scores = [_score(row.cells, is_column) for row in start]
    if not any(scores):
        return None
    at = scores.index(max(scores))
    header = start[at].cells
    columns = [text_of(cell) for cell in header]
    body = _body(chain(start[at + 1 :], rows), header)
    return Table(sheet, columns, body, max(size - at - 1, 0))


def _body(rows: Iterable[Row], header: Sequence[Any]) -> Iterator[Row]:
    width = len(header)
    for row in rows:
        cells = row.cells
        if cells == header or not any(map(text_of, cells)):
            continue
        if len(cells) == width:
            yield row
        elif any(map(text_of, cells[width:])):
            problem = (
                f"The row has {len(cells)} cells and the header has {width}. "
                "A value that holds the separator needs quotation marks."
            )
            yield Row(row.number, [*cells[: width - 1], ",".join(cells[width - 1 :])], problem)
        else:
            yield row._replace(cells=cells[:width] + [""] * (width - len(cells)))
