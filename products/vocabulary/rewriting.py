"""Putting what an entry means in the place of its words."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from codesets.securities import finding as securities
from codesets.snapshot import Snapshot
from products.vocabulary.lookup import NO_UPI, NOTHING, EntryInForce, Match, Vocabulary
from products.words.mention import NAMED, Mention
from products.words.spotting.spotter import Spotter
from products.words.vocabulary import listed_names

_NAMES = (*NAMED, "unlisted", "product", "currency", "word", "isin", "lei")
_SECTOR = re.compile(" (?:equity|index)", re.IGNORECASE)  # Bloomberg's, which adds nothing
_ENDS_A_PHRASE = re.compile(r"[;|\n]|, ")
_LONGEST_REMEMBERED = 200  # characters, so that long texts cannot fill a worker's memory


class Rewritten(NamedTuple):
    text: str
    used: tuple[EntryInForce, ...] = ()
    no_upi: tuple[tuple[EntryInForce, bool], ...] = ()
    """Each entry that says that no UPI is needed, and whether its words mean nothing else."""


class _Spotted(NamedTuple):
    start: int
    stop: int
    mention: Mention


def rewritten(text: str, heading: str, vocabulary: Vocabulary, codesets: Snapshot) -> Rewritten:
    """The longest match wins, and what one entry gives is never matched by another."""
    matches = vocabulary.matches_in(text, heading)
    if not matches:
        return Rewritten(text)
    spot = _spotted_lately if len(text) <= _LONGEST_REMEMBERED else _spotted
    spotted = spot(text, listed_names.of(codesets))
    matches.sort(key=lambda match: (-len(text[match.start : match.stop]), match.entry.rank))
    taken: list[Match] = []
    is_taken = bytearray(len(text))
    for found in matches:
        match = _of_whole_names(found, spotted, text)
        if match and not any(is_taken[match.start : match.stop]):
            taken.append(match)
            is_taken[match.start : match.stop] = b"\1" * (match.stop - match.start)
    pieces, used, no_upi, done = [], [], [], 0
    for match in sorted(taken, key=lambda match: match.start):
        inside = _within(match, spotted)
        if match.means == NO_UPI:
            no_upi.append((match.entry, all(mention.kind == "unknown" for mention in inside)))
        elif not _only_chooses(match, inside):
            pieces += [text[done : match.start], "" if match.means == NOTHING else match.means]
            used.append(match.entry)
            done = match.stop
    return Rewritten("".join([*pieces, text[done:]]).strip(), tuple(used), tuple(no_upi))


def _spotted(text: str, names: listed_names.Names) -> list[_Spotted]:
    spotter = Spotter(text, names)
    mentions = spotter.mentions({})
    companies = list(dict.fromkeys(spotter.possible_companies(mentions)))[:400]
    if companies and (found := securities.named(companies)):
        mentions = spotter.mentions(found)
    return [_Spotted(*spotter.bounds(mention), mention) for mention in mentions]


# A review tries many meanings on the same cells. New securities come with new `names`.
_spotted_lately = lru_cache(maxsize=1_000)(_spotted)


def _of_whole_names(match: Match, spotted: Sequence[_Spotted], text: str) -> Match | None:
    """Give no match for a part of a longer name, as SHEL is of SHEL US."""
    is_across_phrases = _ENDS_A_PHRASE.search(text, match.start, match.stop)
    if is_across_phrases and not _ENDS_A_PHRASE.search(match.entry.words):
        return None
    for start, stop, mention in spotted:
        overlaps = start < match.stop and match.start < stop
        if not overlaps or mention.kind not in _NAMES:
            continue
        if mention.kind in ("security", "equity_index") and _SECTOR.fullmatch(
            text, match.stop, stop
        ):
            match = match._replace(stop=stop)
        if start < match.start or any(map(str.isalnum, text[match.stop : stop])):
            return None
    return match


def _within(match: Match, spotted: Sequence[_Spotted]) -> list[Mention]:
    return [
        mention for start, stop, mention in spotted if start < match.stop and match.start < stop
    ]


def _only_chooses(match: Match, inside: Sequence[Mention]) -> bool:
    """Whether the entry picks one of an everyday name's meanings, which `taught.py` does.

    The name then stays a name, so that "SOFR" beside USD-SOFR-COMPOUND is still one rate. Nor does
    a house convention for one of LIBOR's meanings make that the meaning in every currency.
    """
    if len(inside) != 1 or inside[0].kind == "price":  # the reader adds to a price's meanings
        return False
    return inside[0].kind in NAMED and match.means in inside[0].found
