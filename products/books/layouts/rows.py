"""From the describing cells of a row to its sketch and its wording."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property
from typing import NamedTuple

from codesets import snapshot
from codesets.securities import finding as securities
from codesets.snapshot import Snapshot
from products.books.layouts import figures, kinds, tied_legs, wording
from products.books.layouts.headings import without_group
from products.books.layouts.ties import TIES, TiedCell
from products.books.layouts.wording import Said, Wording
from products.drafts.sketch import Sketch
from products.engine.faults import folded
from products.engine.reference import Reference
from products.identity.reference import reference_for
from products.models import Layout
from products.vocabulary import lookup
from products.vocabulary.lookup import Vocabulary
from products.vocabulary.taught import TaughtTrade
from products.words import reading
from products.words.mention import Mention
from products.words.spotting.tokens import tidied
from products.words.understanding import clauses
from products.words.vocabulary import labels, listed_names
from upi_site.tabular.blanks import is_blank

MOST_SHAPES = 20_000
# The blanks of a tied column that no stored key has. A key may have any other word for a blank.
_NEVER_IN_A_KEY = ("", "na", "notapplicable")


class RowWords(NamedTuple):
    """The cells that describe a trade, with their headings."""

    headings: tuple[str, ...]
    cells: tuple[str, ...]

    @classmethod
    def of(cls, by_heading: Mapping[str, str]) -> "RowWords":
        return cls(tuple(by_heading), tuple(by_heading.values()))

    @property
    def by_heading(self) -> dict[str, str]:
        return dict(zip(self.headings, self.cells, strict=True))


class ReadRow(NamedTuple):
    sketch: Sketch
    wording: Wording
    mentions: Sequence[Mention] = ()


@dataclass(frozen=True)
class RowReading:
    """What the rows of one book are read with."""

    layout: Layout
    codesets: Snapshot
    vocabulary: Vocabulary = lookup.EMPTY
    tells_ois_apart: bool = True
    """This is false only for a book that is known to call no swap an OIS."""
    needs_own_words: bool = True
    """Whether a wording must be of the row's own words, as a decision's is. Where an entry has
    changed the words, that takes a second reading."""

    @classmethod
    def now(cls, layout: Layout, **options: bool) -> "RowReading":
        """Read with the lists and the vocabulary as they are now."""
        codesets = snapshot.current()
        return cls(layout, codesets, lookup.in_force(codesets, layout.pk), **options)

    @cached_property
    def reference(self) -> Reference:
        return reference_for(self.codesets)

    def read(self, words: RowWords) -> ReadRow:
        taught = TaughtTrade(self.vocabulary, self.codesets)
        filled = list(_filled(self.layout, words, taught))
        found, tied = _reading(filled, self.reference, taught)
        sketch = _with_ties(found.best(), tied)
        said = []
        for at, cell in enumerate(filled):
            mentions = [mention for mention in found.mentions if mention.column == at]
            said.append(cell._replace(mentions=mentions))
        if self.tells_ois_apart:
            kinds.doubt_an_unsaid_ois(sketch, said)
        row_wording = wording.of(_joined_by(lambda cell: cell.tie, said), sketch)
        if taught.has_rewritten and self.needs_own_words:
            own = replace(self, vocabulary=lookup.EMPTY).read(words).wording
            fits_any_figures = own.fits_any_figures and row_wording.fits_any_figures
            row_wording = replace(own, fits_any_figures=fits_any_figures)
        if any("#" in entry.means for entry in taught.used):
            row_wording = replace(row_wording, fits_any_figures=False)
        return ReadRow(taught.finish(sketch), row_wording, found.mentions)

    def sketches(self, words: RowWords) -> list[Sketch]:
        """Every sketch that the row may mean, the likeliest first."""
        taught = TaughtTrade(self.vocabulary, self.codesets)
        found, tied = _reading(list(_filled(self.layout, words, taught)), self.reference, taught)
        sketches = [found.best()]
        if found.candidates:
            sketches += [*found.other_meanings(), *found.other_products()]
        return [taught.finish(_with_ties(sketch, tied)) for sketch in sketches]


def tie_of(layout: Layout, heading: str) -> str:
    """A cell of a leg's row, such as "Leg 1: Index", is tied as its column is."""
    return str(layout.ties.get(heading) or layout.ties.get(without_group(heading), ""))


def _with_ties(sketch: Sketch, tied: Sequence[TiedCell]) -> Sketch:
    for cell in tied:
        cell.impose_on(sketch)
    return sketch


def _reading(
    cells: Sequence[Said], reference: Reference, taught: TaughtTrade
) -> tuple[reading.WordsReading, list[TiedCell]]:
    legs = clauses.legs_of_labels(cell.heading for cell in cells)
    words, tied = [], []
    for cell in cells:
        if cell.is_blank:
            words.append(("", ""))  # so that each mention's column is still its cell's place
        elif cell.tie:
            leg = legs.get(cell.heading, "")
            tied.append(TiedCell(cell.heading, cell.tie, cell.text, reference, leg))
            words.append(tied[-1].for_the_reader)
        else:
            words.append((cell.heading, cell.text))
    found = reading.read(words, reference.codesets, securities.named, narrow=taught.narrow)
    for mention in found.mentions:  # the reader has seen no leg in a cell that is tied to a term
        mention.leg = mention.leg or legs.get(cells[mention.column].heading, "")
    return found, tied_legs.in_their_legs(tied, found.mentions)


def _filled(layout: Layout, words: RowWords, taught: TaughtTrade) -> Iterator[Said]:
    """Tied cells come last, with the first leg's first."""
    tied = []
    for heading, cell in zip(words.headings, words.cells, strict=True):
        text, key = taught.rewrite(tidied(cell).strip(), heading), tie_of(layout, heading)
        if not key:
            if text and not labels.is_only_an_amount(heading, text):
                yield Said(heading, "", text, is_blank=is_blank(text))
            continue
        said = Said(heading, key, text, is_blank=is_blank(text, na_is_blank=key != "UnderlierID"))
        if not (said.is_blank and folded(text) in _NEVER_IN_A_KEY):
            tied.append(said)
    tied.sort(key=lambda cell: list(TIES).index(cell.tie))
    yield from _joined_by(lambda cell: (cell.tie, labels.split_leg(cell.heading)[0]), tied)


def _joined_by(attribute_of: Callable[[Said], object], cells: Sequence[Said]) -> list[Said]:
    """Join the cells that are tied to one attribute, such as a term's value and its unit."""
    joined: dict[object, Said] = {}
    for at, cell in enumerate(cells):
        key = attribute_of(cell) if cell.tie else at
        earlier = joined.get(key)
        if not earlier or earlier.is_blank:
            joined[key] = cell
        elif not cell.is_blank:
            mentions = [*earlier.mentions, *cell.mentions]
            joined[key] = earlier._replace(text=f"{earlier.text} {cell.text}", mentions=mentions)
    return list(joined.values())


class Shapes:
    """Tells which rows are read alike, since they differ only in their amounts and dates.

    A reading takes a millisecond or two, and a shape a hundredth of that.
    """

    def __init__(self, reading: RowReading) -> None:
        self._layout = reading.layout
        self._read_afresh = reading.read
        self._in_names = figures.in_names(listed_names.of(reading.codesets))
        self._in_names |= _figures_in_entries(reading.vocabulary)
        self._are_amounts = cache(self._amounts_among)
        self._by_shape: dict[object, ReadRow] = {}
        self._by_words: dict[RowWords, ReadRow] = {}
        """The rows whose figures matter."""

    @property
    def is_full(self) -> bool:
        return len(self._by_shape) + len(self._by_words) > MOST_SHAPES

    def read_all(self, rows: Sequence[RowWords]) -> Iterator[ReadRow]:
        for words, shape in zip(rows, self._shapes_of(rows), strict=True):
            row = self._by_shape.get(shape) or self._by_words.get(words)
            if not row:
                row = self._read_afresh(words)._replace(mentions=())
                if row.wording.fits_any_figures:
                    self._by_shape[shape] = row
                else:
                    self._by_words[words] = row
            yield row

    def count_unlike(self, rows: Sequence[RowWords]) -> int:
        """Count the rows whose shape no other of these rows has. None of them is read."""
        return list(Counter(self._shapes_of(rows)).values()).count(1)

    def _shapes_of(self, rows: Sequence[RowWords]) -> Iterator[object]:
        kept = self._in_names | _securities_in(cell for words in rows for cell in words.cells)
        for words in rows:
            are_amounts = self._are_amounts(words.headings)
            masked = tuple(
                "" if is_amount and labels.is_a_number(cell) else figures.masked(cell, kept)
                for cell, is_amount in zip(words.cells, are_amounts, strict=True)
            )
            yield words.headings, masked

    def _amounts_among(self, headings: Sequence[str]) -> list[bool]:
        return [
            labels.is_of_an_amount(heading) and not tie_of(self._layout, heading)
            for heading in headings
        ]


def _figures_in_entries(vocabulary: Vocabulary) -> frozenset[str]:
    """A figure in an entry's words, as in "7203 JT", is no amount."""
    words = "; ".join(entry.words for entry in vocabulary.entries if not entry.key.isalpha())
    return frozenset(figure[0].lower() for figure in figures.found_in(words))


def _securities_in(cells: Iterable[str]) -> set[str]:
    """The numbers that are no amounts, but codes in the securities table."""
    numbers = sorted(set(figures.like_codes(" ".join(cells))))
    codes: set[str] = set()
    for at in range(0, len(numbers), 400):
        codes.update(securities.named(numbers[at : at + 400]))
    return codes
