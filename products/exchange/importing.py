"""Importing a file of records."""

from collections.abc import Iterator

from products.exchange import record_tables
from products.exchange.record_json import BadRecord, from_json
from products.identity import store
from products.models import Record
from products.official import imports
from products.progress import Progress
from upi_site import database
from upi_site.tabular import json_rows
from upi_site.tabular.files import InputFile
from upi_site.tabular.tables import Table, read_tables

OUTCOMES = ("added", "updated", "unchanged", "error")
_WANTED = "A table of records needs columns such as Header_UseCase and Identifier_UPI."

Entry = tuple[str, Record | str]
"""Where it is in the file, and the record or the reason that there is none."""


def import_file(file: InputFile, progress: Progress, *, actor: str) -> None:
    """Committed a chunk at a time, so that other users are not held up."""
    size, entries = _read(file)
    progress.expect(file, size, lambda: _read(file)[1])
    database.prepare_for_bulk()
    for chunk in store.chunks(entries):
        records = {place: entry for place, entry in chunk if isinstance(entry, Record)}
        intake = imports.take_in(records, actor=actor)
        for place, entry in chunk:
            if reason := entry if isinstance(entry, str) else intake.refusals.get(place):
                progress.refuse(f"{file.name}, {place}", reason)
        progress.counts.update(intake.counts)
        for notice in intake.notices:
            file.notice(notice)
        for duplicate in intake.duplicates:
            progress.counts["duplicate"] += 1
            progress.on_duplicate(duplicate)
        progress.advance(len(chunk))


def _read(file: InputFile) -> tuple[int, Iterator[Entry]]:
    if file.kind == "json":
        return file.line_count, _json_entries(file)
    tables = read_tables(file, lambda heading: bool(record_tables.path_of(heading)), _WANTED)
    for table in tables:
        paths = [path for path in map(record_tables.path_of, table.columns) if path]
        if ("Identifier", "UPI") not in paths:
            raise file.unreadable(_WANTED)
        if repeated := next((path for path in paths if paths.count(path) > 1), None):
            raise file.unreadable(f"there are two columns for {'_'.join(repeated)}.")
    entries = (entry for table in tables for entry in _table_entries(table))
    return sum(table.size for table in tables), entries


def _json_entries(file: InputFile) -> Iterator[Entry]:
    unit = json_rows.unit_of(file)
    for item in json_rows.read_items(file):
        try:
            yield f"{unit} {item.number}", item.problem or from_json(item.value)
        except BadRecord as error:
            yield f"{unit} {item.number}", str(error)


def _table_entries(table: Table) -> Iterator[Entry]:
    paths = [record_tables.path_of(heading) for heading in table.columns]
    strays = record_tables.stray_attributes(table, paths)
    for row in table.rows:
        try:
            entry = row.problem or from_json(record_tables.unflatten(paths, row.cells))
            if isinstance(entry, Record):
                record_tables.check_strays(entry, strays, row.cells)
            yield table.place(row), entry
        except BadRecord as error:
            yield table.place(row), str(error)
