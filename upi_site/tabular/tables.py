"""Tables in CSV, TSV and XLSX files, wherever their header is."""

import csv
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import chain, islice
from typing import Any, NamedTuple

from upi_site.config import limits
from upi_site.tabular import csv_rows, headers, workbooks
from upi_site.tabular.cells import column_key, column_letters, flaw_in, text_of
from upi_site.tabular.files import InputFile
from upi_site.tabular.headers import IsColumn

__all__ = ["IsColumn", "Row", "Table", "check_headings", "column_key", "read_tables", "text_of"]

HEADER_WITHIN = 50
LEFT_OUT = "has no known columns, so it is left out."
_DELIMITERS = ",;\t|"
_END = "\uffff"  # a noncharacter, read as a last row unless a quotation mark was left open

FindHeadings = Callable[[Sequence[Sequence[Any]]], Sequence[str]]


class Row(NamedTuple):
    number: int
    cells: list[Any]
    problem: str = ""
    line: str = ""
    """If the file has these very cells with commas between them, this is their text in it."""


@dataclass
class Table:
    sheet: str
    columns: list[str]
    rows: Iterator[Row]
    size: int
    """This is about how many rows there are, for a progress bar."""
    unit: str = "row"
    names: Mapping[str, str] = field(default_factory=dict)
    """These are the names that a workbook defines for the sheet, and their text."""
    readings: Sequence[Sequence[str]] = ()
    """For each column, this lists what else its heading may be, given the rows around it."""
    top_rows: Sequence[Sequence[str]] = ()
    """These are any titles, and then the one or two rows of headings, as they are written."""
    is_known: bool = True
    """Whether it has a column that the caller knows."""

    def headings_at(self, column: int) -> list[str]:
        return [self.columns[column], *(self.readings[column] if self.readings else ())]

    def place(self, row: Row) -> str:
        where = f"{self.unit} {row.number}"
        return f"sheet {self.sheet}, {where}" if self.sheet else where


def read_tables(
    file: InputFile,
    is_column: IsColumn,
    wanted: str,
    *,
    is_likely: IsColumn | None = None,
    other_headings: FindHeadings | None = None,
) -> list[Table]:
    """Read every table with known columns. `wanted` describes them, for a file that has none.

    A further sheet is read too if `other_headings` finds headings in its first rows.
    """
    if file.kind == "workbook":
        tables = list(_sheets(file, is_column, is_likely, other_headings))
    else:
        delimiter = max(_separators(file), key=lambda separator: _fit(file, separator, is_column))
        table = _table(file, "", _delimited(file, delimiter), file.line_count, is_column, is_likely)
        tables = [table] if table else []
    if not any(table.is_known for table in tables):
        raise file.without_table(f"no header found in the first {HEADER_WITHIN} rows. {wanted}")
    return tables


def first_rows(file: InputFile) -> list[list[list[Any]]]:
    """Give the first rows of each sheet, or of a text by each separator, for an unknown header."""
    if file.kind == "workbook":
        return [list(islice(cells, HEADER_WITHIN)) for _, cells, _ in workbooks.read_sheets(file)]
    return [_first_lines(file, separator) for separator in _DELIMITERS]


def separator_between(file: InputFile, headings: Sequence[str]) -> str:
    """Find the separator by which a text was read, given the headings that came of it."""
    is_heading = set(headings).__contains__

    def fit(separator: str) -> tuple[int, int]:
        # The width decides if no heading is as it was written, as when two rows were joined.
        lines = _first_lines(file, separator)
        return max((len(headers.known_in(cells, is_heading)), len(cells)) for cells in lines)

    return max(_separators(file), key=fit)


def check_headings(file: InputFile, headings: Sequence[str]) -> None:
    """Limit an upload's headings, since an answer may repeat them in every row."""
    if not file.is_upload:
        return
    if len(headings) > limits.UPLOAD_COLUMNS:
        raise file.unreadable(f"an upload may have at most {limits.UPLOAD_COLUMNS:,} columns.")
    if len(longest := max(headings, key=len, default="")) > headers.LONGEST_HEADING:
        raise file.unreadable(
            f"a heading may have at most {headers.LONGEST_HEADING} characters, and the one that "
            f"starts {longest[:20]!r} has {len(longest):,}."
        )


def _separators(file: InputFile) -> list[str]:
    """List the separators. One that a first line such as `sep=;` names is first, to win a tie."""
    with file.text() as text:
        first_line = text.readline(20).strip('"\r\n').lower()
    return sorted(_DELIMITERS, key=lambda separator: first_line != f"sep={separator}")


def _first_lines(file: InputFile, delimiter: str) -> list[list[Any]]:
    with file.text() as text:
        lines = [line[:100_000] for line in islice(text, HEADER_WITHIN)]
    return [next(csv.reader([line], delimiter=delimiter), []) for line in lines]


def _fit(file: InputFile, delimiter: str, is_column: IsColumn) -> int:
    return max(len(headers.known_in(cells, is_column)) for cells in _first_lines(file, delimiter))


def _delimited(file: InputFile, delimiter: str) -> Iterator[Row]:
    number, is_damaged = 0, file.is_damaged
    with file.text() as text:
        reader = csv_rows.split(chain(text, [_END]), delimiter)
        try:
            for number, (cells, line) in enumerate(reader, 1):
                if cells and cells[-1].endswith(_END):
                    if cells == [_END]:
                        return
                    raise file.unreadable(f"row {number}: a quotation mark is never closed.")
                problem = file.damage_in(line) if is_damaged else ""
                yield Row(number, cells, problem, line.rstrip("\r\n") if delimiter == "," else "")
        except csv.Error as error:
            cause = "a cell is too long, or a quotation mark is never closed."
            raise file.unreadable(f"row {number + 1}: {cause}") from error


def _sheets(
    file: InputFile,
    is_column: IsColumn,
    is_likely: IsColumn | None,
    other_headings: FindHeadings | None,
) -> Iterator[Table]:
    for name, cells, names in workbooks.read_sheets(file):
        table = _table(file, name, _numbered(cells), len(cells), is_column, is_likely)
        if not table and other_headings and (found := other_headings(cells[:HEADER_WITHIN])):
            table = _table(file, name, _numbered(cells), len(cells), found.__contains__, None)
            if table:
                table.is_known = False
        if table:
            table.names = names
            yield table
        elif cells:
            file.notice(f"sheet {name} {LEFT_OUT}")


def _numbered(cells: Sequence[list[Any]]) -> Iterator[Row]:
    return (Row(number, row) for number, row in enumerate(cells, 1))


def _table(
    file: InputFile,
    sheet: str,
    rows: Iterator[Row],
    size: int,
    is_column: IsColumn,
    is_likely: IsColumn | None,
) -> Table | None:
    start = list(islice(rows, HEADER_WITHIN + 1))
    with _naming(file, sheet):
        header = headers.find([row.cells for row in start], is_column, is_likely)
    if not header or header.rows.start == HEADER_WITHIN:
        return None
    check_headings(file, header.columns)
    known = headers.known_in(header.columns, is_column)
    used = {at: heading for at, heading in enumerate(header.columns) if heading in known}
    repeats = [_texts(start[at].cells) for at in header.rows]
    for at in header.rows:
        # A repeated header is spotted by its cells as they are written, with any spaces.
        known |= {cell for cell in start[at].cells if text_of(cell) in known}

    def body() -> Iterator[Row]:
        with _naming(file, sheet):
            for row in chain(start[header.rows.stop :], rows):
                if any(map(text_of, row.cells)) and not _is_header(row, known, repeats):
                    row = _fitted(row, len(header.columns))
                    yield row if row.problem else _checked(row, used)

    size = max(size - header.rows.stop, 0)
    top_rows = [[text_of(cell) for cell in row.cells] for row in start[: header.rows.stop]]
    return Table(sheet, header.columns, body(), size, readings=header.readings, top_rows=top_rows)


@contextmanager
def _naming(file: InputFile, sheet: str) -> Iterator[None]:
    try:
        yield
    except headers.BadHeader as error:
        raise file.unreadable(f"sheet {sheet}, {error}" if sheet else str(error)) from error


def _texts(cells: Sequence[Any]) -> str:
    return "\n".join(map(text_of, cells)).rstrip()


def _is_header(row: Row, known: set[str], header: Sequence[str]) -> bool:
    """Whether it repeats the header. Under another one, every later row would be misread."""
    if known.isdisjoint(row.cells):
        return False
    if _texts(row.cells) in header:
        return True
    if len(known.intersection(row.cells)) > 1:
        raise headers.BadHeader(row.number - 1, None, headers.TWO_TABLES)
    return False


def _fitted(row: Row, width: int) -> Row:
    cells = row.cells
    if len(cells) == width:
        return row
    if not any(map(text_of, cells[width:])):
        return Row(row.number, cells[:width] + [""] * (width - len(cells)), row.problem)
    problem = (
        f"The row has {len(cells)} cells and the header has {width}. "
        "A value that holds the separator needs quotation marks."
    )
    return Row(row.number, [*cells[: width - 1], ",".join(cells[width - 1 :])], problem)


def _checked(row: Row, used: Mapping[int, str]) -> Row:
    """In a column of the user's own, a cell that cannot be read just passes through."""
    for at in used:
        cell = row.cells[at]
        if type(cell) is not str or "#" in cell:
            break
    else:  # plain text, as in nearly every row
        return row
    problems = [
        f"{heading}, in {column_letters(at)}{row.number}, {flaw}."
        for at, heading in used.items()
        if (flaw := flaw_in(row.cells[at]))
    ]
    return row._replace(problem=" ".join(problems[:5])) if problems else row
