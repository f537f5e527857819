"""Answering a book by a layout: the same rows, in the same order, with their answers."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from codesets import snapshot
from products import services
from products.books import request_rows
from products.books.answer_cells import (
    ANSWER_COLUMNS,
    CAUTIONS_COLUMN,
    MISS_COLUMN,
    MissCells,
    assumed_in,
    cells_of,
    missing_in,
)
from products.books.answered_rows import TRADE_IDS, AnsweredRow, OnRow, trade_id_column
from products.books.layouts import kinds, lines
from products.books.layouts.lines import Line
from products.books.layouts.rows import Cells, Shapes
from products.engine.faults import listed, quoted
from products.identity import store
from products.identity.reference import reference_for
from products.models import Layout
from products.progress import Progress
from upi_site.config import limits
from upi_site.tabular import writing
from upi_site.tabular.cells import flaw_in
from upi_site.tabular.files import InputFile
from upi_site.tabular.tables import Row, Table, column_key, read_tables, text_of

DECIDED = "decided"
"""Counts the rows that a decision answered, whatever their outcome."""
ADDED = [
    *ANSWER_COLUMNS,
    CAUTIONS_COLUMN,
    "Confidence",
    "Doubts",
    "Suggested UPI",
    "Decided By",
    "UPI Product",
    "Assumed",
    "Missing",
    MISS_COLUMN,
]
_LIKE_AN_ID = re.compile(r"[A-Za-z]{1,8}[-_/]?\d{3}[\w-]*")


def answer_file(
    file: InputFile,
    file_format: str,
    progress: Progress,
    layout: Layout,
    *,
    create: bool,
    actor: str,
    on_row: OnRow | None = None,
) -> Iterator[bytes]:
    tables = _tables(file, layout)
    progress.expect(
        file,
        sum(table.size for table in tables),
        lambda: (row for table in _tables(file, layout) for row in table.rows),
        read_through=create,
    )
    chosen = set(map(column_key, layout.columns))
    headings = dict.fromkeys(
        x for table in tables for x in table.columns[: len(own_headings(table.columns))]
    )
    if unused := [each for each in headings if each and column_key(each) not in chosen]:
        file.notice(
            f"these columns play no part in the product: {listed(map(quoted, unused), 'and')}."
        )
    tells_ois_apart = kinds.tell_ois_apart(_types_in(file, layout))
    answerer = _Answerer(layout, progress, MissCells(file), create, actor, on_row, tells_ois_apart)
    return writing.write([answerer.sheet(table) for table in tables], file_format)


def own_headings(headings: Sequence[str]) -> list[str]:
    """A book's headings, less those that an earlier run added."""
    return writing.own_columns(headings, ADDED)


def _tables(file: InputFile, layout: Layout) -> list[Table]:
    """Those that have each of the layout's columns, once."""
    chosen, known = (set(map(column_key, each)) for each in (layout.columns, layout.headings))
    wanted = f"The layout needs {listed(map(quoted, layout.columns), 'and')}."
    if file.kind == "json":
        tables = [request_rows.json_table(file)]
    else:
        tables = read_tables(
            file,
            lambda x: column_key(x) in chosen,
            wanted,
            is_likely=lambda x: column_key(x) in known,
        )
    whole, faults = [], []
    for table in tables:
        keys = [column_key(each) for each in table.columns[: len(own_headings(table.columns))]]
        where = f"sheet {table.sheet}" if table.sheet else "it"
        if twice := [each for each in layout.columns if keys.count(column_key(each)) > 1]:
            raise file.unreadable(f"{where} has two columns called {quoted(twice[0])}. Rename one.")
        if lacking := [quoted(each) for each in layout.columns if column_key(each) not in keys]:
            faults.append(f"{where} has no column {listed(lacking)}")
        else:
            whole.append(table)
    if not whole:
        raise file.unreadable(f"{faults[0]}. {wanted}")
    for each in faults:
        file.notice(f"{each}, so it is left out.")
    return whole


def _types_in(file: InputFile, layout: Layout) -> Iterator[str]:
    """The cells of the columns such as Instr Type. Finding them takes a first pass."""
    headings = list(filter(kinds.is_of_types, layout.columns))
    for table in _tables(file, layout) if headings else ():
        places = _Columns(table, layout).places
        yield from (text_of(row.cells[places[each]]) for row in table.rows for each in headings)


class _Columns:
    """Where one table has the layout's columns, and the trade's ID."""

    def __init__(self, table: Table, layout: Layout) -> None:
        keys = [column_key(each) for each in table.columns]
        self.places = {each: keys.index(column_key(each)) for each in layout.columns}
        self.id_at = trade_id_column(table.columns)
        self.is_surely_an_id = self.id_at is not None and keys[self.id_at] in TRADE_IDS

    def trade_id(self, row: Row) -> str:
        return "" if self.id_at is None else text_of(row.cells[self.id_at])

    def cells(self, row: Row) -> Cells:
        """A description may repeat its trade's ID, which would be an unknown word."""
        cells = tuple(text_of(row.cells[at]) for at in self.places.values())
        own = self.trade_id(row) if self.is_surely_an_id else ""
        if own and any(own in each for each in cells) and _LIKE_AN_ID.fullmatch(own):
            return tuple(
                " ".join(x for x in each.split(" ") if x.strip("()[]:,#") != own) for each in cells
            )
        return cells

    def problem(self, row: Row, cells: Cells) -> str:
        """A cell that cannot be read is not an empty cell."""
        if row.problem:
            return row.problem
        for heading, at in self.places.items():
            if flaw := flaw_in(row.cells[at]):
                return f"{heading} {flaw}."
        if sum(map(len, cells)) > limits.WORDS_CHARACTERS:
            return f"At most {limits.WORDS_CHARACTERS:,} characters of a row are read."
        return "" if any(cells) else "The columns that describe the product are empty."


@dataclass
class _Answerer:
    layout: Layout
    progress: Progress
    misses: MissCells
    create: bool
    actor: str
    on_row: OnRow | None
    tells_ois_apart: bool

    def __post_init__(self) -> None:
        self.added = ADDED if self.misses.mirror else ADDED[:-1]
        self._start_afresh(snapshot.current())

    def _start_afresh(self, codesets: snapshot.Snapshot) -> None:
        self.revision = codesets.revision
        self.shapes = Shapes(
            self.layout, reference_for(codesets), tells_ois_apart=self.tells_ois_apart
        )
        self.lines: dict[int, Line] = {}
        """By the `id` of a reading that `shapes` holds."""
        self.cells: dict[int, list[str]] = {}
        """By the `id` of a line."""

    def sheet(self, table: Table) -> writing.Sheet:
        own = writing.own_columns(table.columns, ADDED)
        rows = ([*row.cells[: len(own)], *answer] for row, answer in self._answered(table))
        return writing.Sheet(table.sheet or "Answers", [*own, *self.added], rows)

    def _answered(self, table: Table) -> Iterator[tuple[Row, list[str]]]:
        columns = _Columns(table, self.layout)
        for rows in store.chunks(table.rows):
            texts = [columns.cells(row) for row in rows]
            problems = list(map(columns.problem, rows, texts))
            found = self._lines(
                [x for x, problem in zip(texts, problems, strict=True) if not problem]
            )
            self.progress.counts.update(self.misses.tally.add(filter(None, map(_counted, found))))
            rest = iter(found)
            for row, problem in zip(rows, problems, strict=True):
                place, line = table.place(row), None if problem else next(rest)
                cells = self._answer(line) if line else self._refusal(place, problem)
                self._tell(place, columns.trade_id(row), cells, line)
                yield row, cells
            self.progress.advance(len(rows))

    def _lines(self, rows: Sequence[Cells]) -> list[Line]:
        codesets = snapshot.current()
        if codesets.revision != self.revision or self.shapes.is_full:
            self._start_afresh(codesets)
        read = list(self.shapes.read_all(rows))
        new = {}
        for cells, each in zip(rows, read, strict=True):
            if id(each) not in self.lines and id(each) not in new:
                new[id(each)] = cells, each
        fresh = lines.answered(self.layout, list(new.values()), reference_for(codesets))
        if self.create and fresh:
            lines.create_missing(fresh, self.actor)
        self.lines.update(zip(new, fresh, strict=True))
        return [self.lines[id(each)] for each in read]

    def _answer(self, line: Line) -> list[str]:
        cells = self.cells.get(id(line)) or self._cells_of(line)
        draft, counts = line.answered, self.progress.counts
        if cells[1] == services.Outcome.CREATED and draft.answer:  # for its first row only
            draft.answer = replace(draft.answer, outcome=services.Outcome.EXISTING)
        else:
            self.cells[id(line)] = cells
        counts[cells[1]] += 1
        counts["caution"] += bool(cells[len(ANSWER_COLUMNS)])
        counts[DECIDED] += bool(line.decision)
        return cells

    def _cells_of(self, line: Line) -> list[str]:
        draft, outcome = line.answered, line.outcome
        cells = dict.fromkeys(self.added, "") | {"Outcome": outcome}
        cells["Decided By"] = line.decision.decided_by if line.decision else ""
        if outcome == lines.NOT_NEEDED:
            return list((cells | {"Confidence": "sure"}).values())
        if draft.answer:
            cells |= zip(ANSWER_COLUMNS, cells_of(draft.answer), strict=True)
        if line.needs_review:
            doubts = [draft.sketch.message, *(each.message for each in draft.doubts)]
            cells |= {"Suggested UPI": cells["UPI"], "UPI": "", "Issuer": "", "Outcome": outcome}
            cells["Doubts"] = " ".join(filter(None, doubts))
        elif answer := _counted(line):
            cells |= zip([MISS_COLUMN], self.misses.cells(answer.record), strict=False)
        cells[CAUTIONS_COLUMN] = " ".join(each.message for each in draft.cautions)
        cells["Confidence"] = draft.confidence.value if line.needs_review else "sure"
        cells["UPI Product"] = draft.sketch.product or ""
        cells |= {"Assumed": assumed_in(draft), "Missing": missing_in(draft)}
        return list(cells.values())

    def _refusal(self, place: str, reason: str) -> list[str]:
        self.progress.refuse(place, reason)
        return [{"Outcome": "error", "Error": reason}.get(each, "") for each in self.added]

    def _tell(self, place: str, trade_id: str, cells: list[str], line: Line | None) -> None:
        named = dict(zip(self.added, cells, strict=True))
        shown = ("UPI", "Issuer", "Outcome", "UPI Product", "Short Name")
        remarks = named["Error"], named["Doubts"] or named[CAUTIONS_COLUMN], named["Missing"]
        self.progress.on_row(
            [place, *(named[x] for x in shown), " ".join(filter(None, remarks)), ""]
        )
        if self.on_row:
            self.on_row(
                AnsweredRow(
                    place,
                    trade_id,
                    named["Outcome"],
                    named,
                    line,
                    tells_ois_apart=self.tells_ois_apart,
                )
            )


def _counted(line: Line) -> services.Answer | None:
    """The answer that the summary counts. A swaption that waits for its swap counts as that."""
    draft = line.answered
    if line.needs_review or (line.decision and not line.decided):
        return None
    return draft.answer or (draft.swap.answer if draft.swap else None)
