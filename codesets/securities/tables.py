"""Tables of securities: checked whole, and then stored a chunk at a time.

No identity depends on them, so a load need not keep requests waiting for one long transaction.
"""

import secrets
import tempfile
from collections import Counter
from collections.abc import Iterator
from itertools import islice

import orjson
from django.db import transaction

from codesets import lists, revision, snapshot
from codesets.changes import validation
from codesets.changes.edits import Problem
from codesets.models import Security
from codesets.names import company_key, has_legal_form
from upi_site import database
from upi_site.tabular.files import InputFile, NoTable
from upi_site.tabular.tables import Table, column_key, read_tables, text_of

_CHUNK = 1000
_MOST_PROBLEMS = 200
_OF_INDICES = {"indexname", "indexid", "index", "indexisin", "assetclass", "indexassetclass"}
_UPSERT = f"""
    INSERT INTO codesets_security AS held
        ({", ".join(Security.GIVEN)}, name_key, source, load,
         active, is_suggestion, retired_by_load)
    VALUES {{}} ON CONFLICT ({", ".join(Security.GIVEN)}) DO UPDATE SET
        source = excluded.source, load = excluded.load, is_suggestion = FALSE,
        active = held.active OR held.retired_by_load, retired_by_load = FALSE
"""


def _tables(file: InputFile) -> list[Table]:
    tables = read_tables(file, lambda cell: column_key(cell) in Security.GIVEN, "")
    return [table for table in tables if "isin" in map(column_key, table.columns)]


def is_one(file: InputFile) -> bool:
    try:
        table = next(iter(_tables(file)), None)
    except NoTable:
        return False
    keys = [column_key(heading) for heading in table.columns] if table else []
    if not table or {"indexname", "indexid"} & set(keys):
        return False
    if set(Security.CODES) & set(keys):
        return True
    if "name" not in keys or _OF_INDICES & set(keys):
        return False
    # Name and ISIN alone may be either.
    names = [text_of(row.cells[keys.index("name")]) for row in islice(table.rows, _CHUNK)]
    indices = snapshot.current()[lists.EQUITY_INDEX]
    is_shares = keys.index("isin") < keys.index("name") or any(map(has_legal_form, names))
    if is_shares and not any(indices.spelling(name) in indices.active for name in names):
        file.notice("it is read as securities. For equity indices, name the column Index Name.")
        return True
    file.notice("it is read as equity indices. For securities, add a column Ticker.")
    return False


class Rows:
    """Those of all a load's files, kept on disk."""

    def __init__(self) -> None:
        self._file = tempfile.SpooledTemporaryFile(2**20)  # noqa: SIM115
        self.count = 0

    def read(self, file: InputFile) -> list[Problem]:
        return list(islice(self._problems_in(file), _MOST_PROBLEMS))

    def _problems_in(self, file: InputFile) -> Iterator[Problem]:
        for table in _tables(file):
            keys = [column_key(heading) for heading in table.columns]
            for key in (key for key in Security.GIVEN if keys.count(key) > 1):
                raise file.unreadable(f"there are two columns named {key.upper()}.")
            columns = {key: keys.index(key) for key in Security.GIVEN if key in keys}
            for row in table.rows:
                self.count += 1
                file.check_row_count(self.count)
                cells = validation.tidy_security(
                    {k: text_of(row.cells[at]) for k, at in columns.items()}
                )
                faults = [("", row.problem)] if row.problem else validation.of_security(cells)
                for field, message in faults:
                    yield Problem(f"{file.name}, {table.place(row)}", field, message)
                line = [*cells.values(), company_key(cells["name"]), file.name[:300]]
                self._file.write(orjson.dumps(line, option=orjson.OPT_APPEND_NEWLINE))

    def store(self, *, retire_missing: bool, dry_run: bool) -> Counter[str]:
        """How many are added, and how many retired."""
        load, counts, kept = secrets.token_hex(8), Counter[str](), 0
        before = Security.objects.filter(active=True, is_suggestion=False).count()
        self._file.seek(0)
        while lines := list(islice(self._file, _CHUNK)):
            rows = {tuple(row[:-1]): row for row in map(orjson.loads, lines)}
            held = Security.objects.filter(isin__in={row[0] for row in rows})
            states = held.values_list(*Security.GIVEN, "name_key", "active", "is_suggestion")
            known = [state[-2:] for state in states if state[:-2] in rows]
            counts["added"] += len(rows) - sum(not is_suggestion for _, is_suggestion in known)
            kept += known.count((True, False))
            if not dry_run:
                each = f"({database.placeholders(len(Security.GIVEN) + 3)},TRUE,FALSE,FALSE)"
                parameters = [cell for row in rows.values() for cell in (*row, load)]
                with transaction.atomic():
                    database.execute(
                        _UPSERT.format(database.placeholders(len(rows), each)), parameters
                    )
        if retire_missing:
            missing = Security.objects.filter(active=True, is_suggestion=False).exclude(load=load)
            counts["retired"] = (
                max(before - kept, 0)
                if dry_run
                else missing.update(active=False, retired_by_load=True)
            )
        if not dry_run:
            with revision.changing():
                revision.advance()
        return +counts
