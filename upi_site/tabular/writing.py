"""Writing rows as CSV, TSV, XLSX or JSON, a block at a time. No cell can run as a formula."""

import math
import secrets
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from itertools import chain, islice
from pathlib import Path
from typing import Any

import orjson

from upi_site.tabular.cells import text_of
from upi_site.tabular.csv_writing import csv_blocks
from upi_site.tabular.formulas import defused as defused
from upi_site.tabular.formulas import restored as restored
from upi_site.tabular.number_formats import without_format
from upi_site.tabular.sheets import Look as Look
from upi_site.tabular.sheets import Sheet, encodable
from upi_site.tabular.xlsx_writing import xlsx_blocks

CONTENT_TYPES = {
    "csv": "text/csv; charset=utf-8",
    "tsv": "text/tab-separated-values; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "jsonl": "application/jsonl",
    "json": "application/json",
}
_EXTENSIONS = {
    "ndjson": "jsonl",
    "records": "jsonl",
    **{extension: extension for extension in CONTENT_TYPES},
}

_SURELY_OURS = 6  # of the added headings, in their order


def format_of(path: Path) -> str | None:
    return _EXTENSIONS.get(path.suffix.lower().removeprefix("."))


def own_columns(columns: Sequence[str], added: Sequence[str]) -> list[str]:
    """Give an input's headings, made unique, less those that an earlier run added."""
    for at in range(len(columns)):
        if (
            tuple(columns[at:]) == tuple(added[: len(columns) - at])
            and len(columns) - at >= _SURELY_OURS
        ):
            return unique_headings(columns[:at], added)
    return unique_headings(columns, added)


def unique_headings(columns: Sequence[str], added: Sequence[str]) -> list[str]:
    """An input's headings, with "(input)" after any that is taken, as "Issuer" may be."""
    headings: dict[str, None] = {}
    for number, heading in enumerate(columns, 1):
        unique = heading or f"Column {number}"
        while unique in headings or unique in added:
            unique += " (input)"
        headings[unique] = None
    return list(headings)


def write(sheets: Sequence[Sheet], file_format: str) -> Iterator[bytes]:
    return _WRITERS[file_format](sheets)


@contextmanager
def whole(path: Path) -> Iterator[Path]:
    """Give another path to write to, so that the file appears only once it is whole."""
    partial_path = path.with_name(f".{path.name}.{secrets.token_hex(4)}.partial")
    try:
        yield partial_path
        partial_path.replace(path)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from error
    finally:
        partial_path.unlink(missing_ok=True)


def save(blocks: Iterable[bytes], path: Path) -> None:
    with whole(path) as partial_path, partial_path.open("xb") as out:
        out.writelines(blocks)


def json_blocks(objects: Iterable[Any], file_format: str) -> Iterator[bytes]:
    lines = (orjson.dumps(value, default=str) for value in objects)
    is_list = file_format == "json"
    separator = b",\n" if is_list else b"\n"
    before = b"[\n" if is_list else b""
    is_empty = True
    while block := list(islice(lines, 500)):
        yield before + separator.join(block)
        before, is_empty = separator, False
    if is_list:
        yield b"[]\n" if is_empty else b"\n]\n"
    elif not is_empty:
        yield b"\n"


def _for_json(cell: Any) -> Any:
    if isinstance(cell, str):
        return encodable(cell)
    cell = without_format(cell)
    if type(cell) is float:
        return cell if math.isfinite(cell) else text_of(cell)
    return text_of(cell) if type(cell) is int and abs(cell) >= 2**63 else cell


def _json(sheets: Sequence[Sheet], file_format: str) -> Iterator[bytes]:
    return json_blocks(_objects(sheets), file_format)


def _objects(sheets: Sequence[Sheet]) -> Iterator[dict[str, Any]]:
    for sheet in sheets:
        for row in sheet.rows:
            cells = zip(sheet.columns, row, strict=True)
            yield {column: _for_json(cell) for column, cell in cells if cell is not None}


def _merged(sheets: Sequence[Sheet]) -> Sheet:
    """Make one table of all the sheets' columns. The columns that end every sheet stay last."""
    if len(sheets) == 1:
        return sheets[0]
    ends = zip(*(reversed(sheet.columns) for sheet in sheets), strict=False)
    shared = next((number for number, names in enumerate(ends) if len(set(names)) > 1), 0)
    last = list(sheets[0].columns[-shared:]) if shared else []
    names = dict.fromkeys(chain.from_iterable(sheet.columns for sheet in sheets))
    columns = [name for name in names if name not in last] + last
    return Sheet("", columns, _rows_under(columns, sheets))


def _rows_under(columns: Sequence[str], sheets: Sequence[Sheet]) -> Iterator[list[Any]]:
    for sheet in sheets:
        for row in sheet.rows:
            by_name = dict(zip(sheet.columns, row, strict=True))
            yield [by_name.get(column) for column in columns]


def _delimited(sheets: Sequence[Sheet], delimiter: str) -> Iterator[bytes]:
    return csv_blocks(_merged(sheets), delimiter)


_WRITERS: dict[str, Callable[[Sequence[Sheet]], Iterator[bytes]]] = {
    "csv": partial(_delimited, delimiter=","),
    "tsv": partial(_delimited, delimiter="\t"),
    "xlsx": xlsx_blocks,
    "jsonl": partial(_json, file_format="jsonl"),
    "json": partial(_json, file_format="json"),
}
