"""Checking a trade report: the same rows, each with a verdict on its UPI and what that means."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from products.books.request_rows import json_table
from products.engine.faults import quoted
from products.identity import store
from products.official import report_counts
from products.official.mirror import Misses
from products.progress import Progress
from products.reports import fields as report_fields
from products.reports.verdicts import CHECK_COLUMNS, VERDICTS, Judge
from products.standards import upi as upi_code
from upi_site.tabular import writing
from upi_site.tabular.cells import column_key, text_of
from upi_site.tabular.files import InputFile
from upi_site.tabular.tables import Row, Table, read_tables

__all__ = ["VERDICTS", "check_file"]

_CODE_KEYS = (
    "upi",
    "uniqueproductidentifier",
    "uniqueproductidentifierupi",
    "upicode",
    "identifierupi",
    "productupi",
    "identification",
)
"""The likeliest first."""
_WANTED = "A report needs a column named UPI or Unique Product Identifier."
_BLANK = {
    "",
    "nan",
    "NaN",
    "<NA>",
    "None",
    "NULL",
    "null",
    r"\N",
}  # as pandas and databases write it
_REMEMBERED = 5_000


def check_file(
    file: InputFile, file_format: str, progress: Progress, *, count_as: str = ""
) -> Iterator[bytes]:
    """`count_as` is who has the codes counted, if anyone does."""
    tables = _tables(file)
    size = sum(table.size for table in tables)
    progress.expect(file, size, lambda: (row for table in _tables(file) for row in table.rows))
    if not Misses():
        file.notice("no official records are imported, so no code can be confirmed.")
    checker = _Checker(file, progress, is_counting=bool(count_as))
    yield from writing.write([checker.sheet(table) for table in tables], file_format)
    if count_as:
        is_new = report_counts.add(
            checker.codes, digest=file.digest(), name=file.name, actor=count_as
        )
        file.notice(
            "its codes are counted." if is_new else "it was counted before, and counts once."
        )


def _tables(file: InputFile) -> list[Table]:
    def is_column(heading: str) -> bool:
        return column_key(heading) in _CODE_KEYS

    if file.kind != "json":
        return read_tables(file, is_column, _WANTED)
    table = json_table(file)
    if not any(map(is_column, table.columns)):
        raise file.unreadable(_WANTED)
    return [table]


@dataclass
class _Checker:
    file: InputFile
    progress: Progress
    is_counting: bool
    codes: Counter[str] = field(default_factory=Counter)

    def sheet(self, table: Table) -> writing.Sheet:
        own = writing.own_columns(table.columns, CHECK_COLUMNS)
        keys = list(map(column_key, table.columns))
        code_at, *others = (at for key in _CODE_KEYS for at, x in enumerate(keys) if x == key)
        for at in others:
            checked, other = (quoted(table.columns[each]) for each in (code_at, at))
            self.file.notice(f"{checked} is checked, and {other} is not.")
        fields = report_fields.fields_in(table.columns[: len(own)])
        verdicts: dict[tuple[str, ...], list[str]] = {}
        rows = (
            [*row.cells[: len(own)], *cells]
            for chunk in store.chunks(table.rows)
            for row, cells in self._checked(table, chunk, code_at, fields, verdicts)
        )
        return writing.Sheet(table.sheet or "Checked", [*own, *CHECK_COLUMNS], rows)

    def _checked(
        self,
        table: Table,
        rows: Sequence[Row],
        code_at: int,
        fields: dict[int, report_fields.Field],
        verdicts: dict[tuple[str, ...], list[str]],
    ) -> Iterator[tuple[Row, Sequence[str]]]:
        places = [code_at, *fields]
        said = [tuple(_text(row.cells[at]) for at in places) for row in rows]
        # A day's trades are mostly the same few products.
        if len(verdicts) > _REMEMBERED:
            verdicts.clear()
        new = set(said) - verdicts.keys()
        judge = Judge({each[0] for each in new}, list(fields.values()))
        verdicts |= {each: judge.verdict(each[0], each[1:]) for each in new}
        for row, texts in zip(rows, said, strict=True):
            cells = judge.unreadable(row.problem) if row.problem else verdicts[texts]
            self.progress.counts[cells[0]] += 1
            if cells[0] == "wrong":
                self.progress.on_refusal(table.place(row), cells[1])
            self.progress.on_row([table.place(row), texts[0], *cells[:3]])
            yield row, cells
        if self.is_counting:
            codes = Counter(each[0] for each in said)
            self.codes.update({code: n for code, n in codes.items() if not upi_code.problem(code)})
        self.progress.advance(len(rows))


def _text(cell: object) -> str:
    text = text_of(cell) if cell != "" else ""
    return "" if text in _BLANK else text
