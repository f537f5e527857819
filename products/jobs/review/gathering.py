"""Gathering a book's rows into lines, and storing the lines with its job, most trades first.

The lines and their trades wait in a temporary SQLite file, so memory stays flat.
"""

import hashlib
import sqlite3
from collections import Counter
from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import islice
from typing import Any, NamedTuple

import orjson

from codesets import snapshot
from products.books.answered_rows import AnsweredRow
from products.drafts.doubts import Doubt
from products.engine.product import MISFIT
from products.forms.links import link_to
from products.identity.reference import reference_for
from products.jobs.listings import ListingWriter
from products.jobs.review import questions
from products.reports.groups import kept
from products.services.drafts import Draft

TO_REVIEW, REFUSED, NO_CODE = "to_review", "refused", "no_code"
STATES = (TO_REVIEW, REFUSED, NO_CODE, "local", "official", "not_needed")
ALL = "all"
TRADES_SHOWN = 12
MOST_LINES = 5_000  # in each state

_MOST_WORDINGS = 30  # of a line. Further wordings come up when the file is answered again.
_ROOM_FOR_WORDINGS = 5_000  # characters, beyond a line's first wording
_LONGEST_REMARK, _LONGEST_LINK = 2_000, 4_000
_WRITTEN_TOGETHER = 5_000
_REMARKS = ("Error", "Doubts", "Missing")
_SCHEMA = """
    PRAGMA journal_mode = OFF;
    CREATE TABLE lines (id INTEGER PRIMARY KEY, state, entry);
    CREATE TABLE wordings (line_id INTEGER, wording);
    CREATE TABLE trades (line_id INTEGER, place, trade_id);
"""
_RANKING = """
    CREATE INDEX wordings_by_line ON wordings (line_id);
    CREATE INDEX trades_by_line ON trades (line_id);
    CREATE TABLE ranked AS
        SELECT line_id, count(*) AS size,
            row_number() OVER (ORDER BY count(*) DESC, line_id) AS number
        FROM trades GROUP BY line_id;
"""


class Wording(NamedTuple):
    """One way in which the firm wrote a line's product. Each wording gets its own decision."""

    key: str
    strict_key: str
    cells: dict[str, str]


@dataclass
class StoredLine:
    state: str
    sentence: str = ""
    upi: str = ""
    issuer: str = ""
    remark: str = ""
    assumed: str = ""
    decided_by: str = ""
    form: str = ""
    """The address of its filled form, unless it has a record."""
    questions: list[str] = field(default_factory=list)
    """The IDs of those that other lines may share."""
    number: int = 0
    """Its rank among all the lines of the book, from 1."""
    size: int = 0
    wordings: list[Wording] = field(default_factory=list)
    """Only in a book that a layout reads."""
    trades: list[list[str]] = field(default_factory=list)
    """The place and the trade ID of its first rows."""

    def __post_init__(self) -> None:
        self.wordings = [Wording(*each) for each in self.wordings]


def trades_listing(number: int) -> str:
    return f"line-{number}"


@dataclass(slots=True)
class _Seen:
    id: int
    wordings: set[str] = field(default_factory=set)
    room: int = _ROOM_FOR_WORDINGS


class Lines:
    """Add every answered row, and then store the lines."""

    def __init__(self) -> None:
        self._scratch = sqlite3.connect("")
        self._scratch.executescript(_SCHEMA)
        self._seen: dict[str, dict[bytes, _Seen]] = {each: {} for each in STATES}
        self._unwritten: list[tuple[int, str, str]] = []
        self._rows: Counter[str] = Counter()
        self._is_cut_short = False
        self._tells_ois_apart = True

    def close(self) -> None:
        self._scratch.close()

    def add(self, row: AnsweredRow) -> None:
        state = _state_of(row)
        self._rows[state] += 1
        self._tells_ois_apart &= row.tells_ois_apart
        seen, key = self._seen[state], _key_of(row, state)
        if not (line := seen.get(key)):
            if len(seen) >= MOST_LINES:
                self._is_cut_short = True
                return
            entry = orjson.dumps(_described(row, state))
            added = self._scratch.execute("INSERT INTO lines VALUES (NULL, ?, ?)", [state, entry])
            line = seen[key] = _Seen(added.lastrowid or 0)
        if row.line and row.line.key[:16] not in line.wordings and _has_room(line):
            line.wordings.add(row.line.key[:16])
            wording = orjson.dumps([*row.line.wording[:2], row.line.cells])
            line.room -= len(wording)
            self._scratch.execute("INSERT INTO wordings VALUES (?, ?)", [line.id, wording])
        self._unwritten.append((line.id, kept(row.place), kept(row.trade_id)))
        if len(self._unwritten) > _WRITTEN_TOGETHER:
            self._write()

    def store(self, listings: ListingWriter) -> dict[str, Any]:
        """Returns what the job's result needs: the rows in each state, and each list's length."""
        self._write()
        self._scratch.executescript(_RANKING)
        lengths = {each: listings.add(each, self._entries([each])) for each in STATES[:2]}
        lengths[ALL] = listings.add(ALL, self._entries(STATES))
        lengths |= {each: listings.add(each, self._entries([each])) for each in STATES[2:]}
        large = "SELECT line_id, number FROM ranked WHERE size > ? ORDER BY number"
        for line_id, number in self._scratch.execute(large, [TRADES_SHOWN]):
            listings.add(trades_listing(number), self._trades(line_id))
        return {
            "rows": self._rows,
            "lengths": lengths,
            "is_cut_short": self._is_cut_short or listings.is_full,
            "tells_ois_apart": self._tells_ois_apart,
        }

    def _entries(self, states: Collection[str]) -> Iterator[dict[str, Any]]:
        lines = self._scratch.execute(
            "SELECT id, entry, size, number FROM ranked JOIN lines ON id = line_id "
            "WHERE state IN (SELECT value FROM json_each(?)) ORDER BY number",
            [orjson.dumps(list(states)).decode()],
        )
        for line_id, entry, size, number in lines:
            wordings = self._scratch.execute(
                "SELECT wording FROM wordings WHERE line_id = ? ORDER BY rowid", [line_id]
            )
            yield orjson.loads(entry) | {
                "number": number,
                "size": size,
                "wordings": [orjson.loads(each) for (each,) in wordings],
                "trades": list(islice(self._trades(line_id), TRADES_SHOWN)),
            }

    def _trades(self, line_id: int) -> Iterator[tuple[str, str]]:
        return self._scratch.execute(
            "SELECT place, trade_id FROM trades WHERE line_id = ? ORDER BY rowid", [line_id]
        )

    def _write(self) -> None:
        self._scratch.executemany("INSERT INTO trades VALUES (?, ?, ?)", self._unwritten)
        self._unwritten.clear()


def _has_room(line: _Seen) -> bool:
    return line.room > 0 and len(line.wordings) < _MOST_WORDINGS


def _state_of(row: AnsweredRow) -> str:
    if row.outcome == "error":
        return REFUSED
    if row.cells.get("Confidence", "sure") != "sure":
        return TO_REVIEW
    by_issuer = {"DSB": "official", "local": "local"}.get(row.cells["Issuer"], NO_CODE)
    return "not_needed" if row.outcome == "not_needed" else by_issuer


def _draft_of(row: AnsweredRow) -> Draft | None:
    return row.line.answered if row.line else row.draft()


def _key_of(row: AnsweredRow, state: str) -> bytes:
    """Rows are one line if they are one product, with the same doubts and the same decider."""
    draft = None if row.identity else _draft_of(row)
    product: Any = row.identity or (draft and draft.request)
    if draft and draft.answer and state != "not_needed":
        product = draft.answer.record.identity
    elif row.line:
        product = row.line.key
    elif draft and draft.swap:
        product = product, draft.swap.request
    told = [row.cells.get(each) for each in (*_REMARKS, "Decided By")]
    return hashlib.blake2b(ascii([product, told]).encode(), digest_size=16).digest()


def _described(row: AnsweredRow, state: str) -> StoredLine:
    cells, draft = row.cells, _draft_of(row)
    # Doubts has the cautions too.
    remarks = [cells.get(each) for each in _REMARKS]
    remarks += [] if cells.get("Doubts") else [cells.get("Cautions")]
    line = StoredLine(
        state,
        upi=cells["UPI"],
        issuer=cells["Issuer"],
        remark=kept(" ".join(filter(None, remarks)), _LONGEST_REMARK),
        assumed=kept(cells.get("Assumed", ""), _LONGEST_REMARK),
        decided_by=cells.get("Decided By", ""),
    )
    if row.line and state == TO_REVIEW:
        line.questions = [x.id for x in questions.asked_by(row.line.answered) if x.is_shared]
    if not (draft and draft.product) or state == "not_needed":
        return line
    if state == REFUSED:
        line.sentence = draft.product.full_title
        # The form has no field for a cell that does not apply, and could look right without it.
        draft.readers_doubts = [Doubt(f"The row was refused. {line.remark}")]
    else:
        line.sentence = kept(draft.sentence(reference_for(snapshot.last_seen())), _LONGEST_REMARK)
    if state in (TO_REVIEW, REFUSED, NO_CODE):
        line.form = _form_of(draft)
    return line


def _form_of(draft: Draft) -> str:
    """An empty form, if a refused request has a shape or a length that no address can hold."""
    with suppress(*MISFIT):
        if len(link := link_to(draft) or "") <= _LONGEST_LINK:
            return link
    return link_to(Draft(draft.sketch, {"Attributes": {}})) or ""
