"""Reading a report that is a table: CSV, XLSX or rows of JSON."""

from collections.abc import Iterator
from functools import lru_cache

from products.engine.faults import quoted
from products.reports import headings
from products.reports.facts import FactKind, Facts, Report, ReportSource
from products.reports.results import CHECK_COLUMNS
from upi_site.tabular import writing
from upi_site.tabular.files import InputFile
from upi_site.tabular.json_rows import json_table
from upi_site.tabular.tables import Table, read_tables, text_of

_WANTED = "A report needs a column named UPI or Unique Product Identifier."


def sources_in(file: InputFile) -> list[ReportSource]:
    return [_source(file, table) for table in _tables(file)]


def _tables(file: InputFile) -> list[Table]:
    if file.kind != "json":
        return read_tables(file, headings.is_code, _WANTED, is_likely=headings.is_known)
    table = json_table(file)
    if not any(map(headings.is_code, table.columns)):
        raise file.unreadable(_WANTED)
    return [table]


def _source(file: InputFile, table: Table) -> ReportSource:
    own = writing.own_columns(table.columns, CHECK_COLUMNS)
    names = tuple(table.columns[: len(own)])
    code_at, *others = headings.code_columns(names)
    for at in others:
        file.notice(f"{quoted(names[code_at])} is checked, and {quoted(names[at])} is not.")
    id_at = headings.trade_id_column(names)
    fields = [name for at, name in enumerate(names) if name and at not in (code_at, id_at)]
    reports = _reports(table, names, id_at, is_text=file.kind == "text")
    return ReportSource(table.sheet, own, reports, table.size, fields)


def _reports(
    table: Table, names: tuple[str, ...], id_at: int | None, *, is_text: bool
) -> Iterator[Report]:
    columns = headings.columns_in(names)
    dates = [column for column in columns if column.kind is FactKind.TRADE_DATE]
    others = [column for column in columns if column not in dates]
    date_places, other_places = [column.at for column in dates], [column.at for column in others]

    @lru_cache(maxsize=5_000)
    def facts_of(*texts: str) -> Facts:
        return headings.facts_under([*others, *dates], map(text_of, texts))

    for row in table.rows:
        cells, line = row.cells, row.line
        texts = [cells[at] for at in other_places]
        if not is_text:
            texts = list(map(text_of, texts))
        for at in date_places:  # without the time of day, a day's trades state the same few things
            texts.append(text_of(cells[at])[:10])
        trade_id = "" if id_at is None else headings.cell_text(cells[id_at])
        if len(cells) > len(names):  # the rest are from an earlier check
            cells, line = cells[: len(names)], ""
        yield Report(table.place(row), trade_id, cells, facts_of(*texts), row.problem, line)
