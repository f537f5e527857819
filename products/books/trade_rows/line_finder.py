"""Finding the line of each of a book's rows. Rows of one shape are read once."""

from collections.abc import Sequence

from codesets import snapshot
from products.books.layouts import lines
from products.books.layouts.lines import Line
from products.books.layouts.rows import MOST_SHAPES, ReadRow, RowReading, RowWords, Shapes
from products.books.trade_rows.open_points import read_both_ways
from products.books.trade_rows.trades import BookRow, OpenPoint, TradeWords
from products.models import Decision, Layout

_Key = tuple[int, tuple[OpenPoint, ...]]


class LineFinder:
    """`create_as` names who creates the missing codes. With None, codes are only looked up."""

    def __init__(
        self,
        layout: Layout,
        *,
        tells_ois_apart: bool,
        create_as: str | None = None,
        is_reviewed: bool = False,
    ) -> None:
        self.layout = layout
        self.tells_ois_apart = tells_ois_apart
        self.create_as = create_as
        decisions = Decision.objects.in_force().filter(layout=self.layout.pk)
        self.needs_own_words = is_reviewed or decisions.exists()
        self.has_decisions_of_1_2 = decisions.filter(minds_strays=False).exists()
        self._start_afresh()

    def _start_afresh(self) -> None:
        self.reading = RowReading.now(
            self.layout,
            tells_ois_apart=self.tells_ois_apart,
            needs_own_words=self.needs_own_words,
        )
        self.reference = self.reading.reference
        self.shapes = Shapes(self.reading)
        self.lines: dict[_Key, Line] = {}
        """By the `id` of a reading that `shapes` holds, and the trade's open points."""

    def lines_of(self, rows: Sequence[BookRow]) -> list[Line | None]:
        has_changed = snapshot.current().revision != self.reading.codesets.revision
        if has_changed or self.shapes.is_full or self._is_full:
            self._start_afresh()
        trades = [row.trade for row in rows]
        if self.has_decisions_of_1_2:
            trades = self._alone_if_decided(rows)
        found = iter(self._lines([trade for trade in trades if trade]))
        return [next(found) if trade else None for trade in trades]

    @property
    def _is_full(self) -> bool:
        return len(self.lines) > MOST_SHAPES

    def _alone_if_decided(self, rows: Sequence[BookRow]) -> list[TradeWords | None]:
        """Release 1.2.0 read each row alone, and its decisions keep answering those rows."""
        trades = [row.trade for row in rows]
        alone = {}
        for at, row in enumerate(rows):
            if row.trade and row.own_words and row.trade != TradeWords(row.own_words):
                alone[at] = TradeWords(row.own_words)
        readings = self.shapes.read_all([trade.words for trade in alone.values()])
        decided = lines.decisions_on(self.layout, [reading.wording for reading in readings])
        for at, decision in zip(alone, decided, strict=True):
            if decision and not decision.minds_strays:
                trades[at] = alone[at]
        return trades

    def _lines(self, trades: Sequence[TradeWords]) -> list[Line]:
        readings = list(self.shapes.read_all([trade.words for trade in trades]))
        keys: list[_Key] = []
        new: dict[_Key, tuple[RowWords, ReadRow]] = {}
        question_ids: dict[_Key, list[str]] = {}
        for trade, own in zip(trades, readings, strict=True):
            key = (id(own), trade.open_points)
            keys.append(key)
            if key not in self.lines and key not in new:
                reading = own
                if trade.open_points:
                    reading, question_ids[key] = read_both_ways(trade, self._read, self.reference)
                new[key] = trade.words, reading
        fresh = lines.answered(self.layout, list(new.values()), self.reference)
        if self.create_as is not None and fresh:
            lines.create_missing(fresh, self.create_as)
        for new_key, line in zip(new, fresh, strict=True):
            line.layout_questions = question_ids.get(new_key, ())
            self.lines[new_key] = line
        return [self.lines[key] for key in keys]

    def _read(self, words: RowWords) -> ReadRow:
        return next(self.shapes.read_all([words]))
