"""Splitting a trade's words into the things that they mention."""

import re
import unicodedata
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from difflib import get_close_matches
from functools import lru_cache
from typing import Any

from products.engine.reference import Codesets
from products.standards import isin, lei
from products.standards import upi as upi_code
from products.words import currency_names, figures, names, plain_words
from products.words.mention import Mention
from products.words.vocabulary import MEANINGS

MOST_WORDS = 80
_LONGEST_NAME = 14
_NEAR = 40  # characters, on each side of a mention
_WORD = re.compile(
    r"""(?ix) \d+(?:[.,]\d+)+[^\W_]*
    | [a-z]{3,}(?=\d+(?:[dwmy]|mm|k|bn)\b)  # EURIBOR6M, USD10mm
    | (?:ig|hy|xo|xover|main)(?=\d\d\b)
    | [^\W_]+"""
)
# Names that are too short for the lists, where they would be taken for tickers.
_SHORT = {
    "ff": "fedfunds",
    "cd": "krwcd",
    "ig": "cdxig",
    "hy": "cdxhy",
    "xo": "xover",
    "main": "itraxxmain",
    "hh": "henryhub",
    "sp": "sp500",
}
_RUNS_ON = re.compile(r"[,;]\s")

FindSecurities = Callable[[Collection[str]], Mapping[str, Sequence[Any]]]
"""For each text, the securities with that name or code: their isin, name, by and is_suggestion."""


class Reader:
    def __init__(self, text: str, codesets: Codesets, find_securities: FindSecurities) -> None:
        self.text = re.sub("€(?=(?i:str))", "E", unicodedata.normalize("NFKC", text))
        self.codesets: Any = codesets
        self.find_securities = find_securities
        self.words = list(_WORD.finditer(self.text))[:MOST_WORDS]
        self.keys = [names.key_of(word[0]) for word in self.words]

    def mentions(self) -> list[Mention]:
        """In order. A word that means nothing is of the kind "unknown"."""
        securities, found, at = self._securities(), [], 0
        while at < len(self.words):
            mention = self._longest(at, securities) or self._nearly(at)
            start, stop = self.words[at].start(), self.words[mention.end - 1].end()
            mention.before = self.text[max(start - _NEAR, 0) : start].lower()
            mention.after = self.text[stop : stop + _NEAR].lower()
            found += [] if mention.kind == "filler" else [mention]
            at = mention.end
        rest = self.text[self.words[-1].end() :].strip() if len(self.words) == MOST_WORDS else ""
        return found + ([Mention("unknown", rest, at)] if rest else [])

    def _span(self, at: int, end: int) -> str:
        return self.text[self.words[at].start() : self.words[end - 1].end()]

    def _securities(self) -> Mapping[str, Sequence[Any]]:
        spans = {
            self._span(at, end)
            for at, key in enumerate(self.keys)
            for end in range(at + 1, min(at + 5, len(self.words)) + 1)
            if key not in plain_words.FILLERS and (key not in MEANINGS or end > at + 1)
        }
        return self.find_securities(spans)

    def _longest(self, at: int, securities: Mapping[str, Sequence[Any]]) -> Mention | None:
        for end in range(min(at + _LONGEST_NAME, len(self.words)), at, -1):
            key, text = "".join(self.keys[at:end]), self._span(at, end)
            for mention in self._readings(key, text, at, end, securities.get(text, ())):
                mention.end = end
                return mention
        return None

    def _readings(
        self, key: str, text: str, at: int, end: int, securities: Sequence[Any]
    ) -> Iterator[Mention]:
        """The likeliest first."""
        named = names.of(self.codesets).get(_SHORT.get(key, key))
        meaning = MEANINGS.get(key) or (MEANINGS.get(key[:-1]) if key[3:].endswith("s") else None)
        if named and (not meaning or named[0] in ("price", "equity_index")):
            kind = f"short_{named[0]}" if key in _SHORT else named[0]
            yield Mention(kind, text, at, self._in_order(named, text, end))
        if end - at > 1 and _RUNS_ON.search(text) and not securities:
            return
        if key in plain_words.DETAILS:
            yield Mention("detail", text, at)
        if meaning:
            yield Mention("word", text, at, senses=meaning.senses, values=meaning.values)
        if end - at <= 3:
            if currencies := self._currencies(key, text):
                yield Mention("currency", text, at, currencies)
            yield from figures.readings(text, at)
        if end - at == 1:
            yield from _identifiers(text.upper(), text, at)
            if key in plain_words.FILLERS:
                yield Mention("filler", text, at)
        if key in plain_words.COUNTRIES or key in plain_words.US_STATES:
            yield Mention("country" if key in plain_words.COUNTRIES else "state", text, at)
        # A ticker in lower case is more likely an ordinary word.
        is_sure = text.isupper() or not text.isalpha()
        if shares := [x for x in securities if is_sure or len(key) > 3 or x.by == "name_key"]:
            yield Mention("security", text, at, shares)
        elif securities and key not in plain_words.TALK:
            yield Mention("short_security", text, at, securities)

    def _in_order(self, named: tuple[str, list[str]], text: str, end: int) -> list[str]:
        """One that is spelled out in full is the only one meant."""
        with_dash = text + "-" * self.text[self.words[end - 1].end() :].startswith("-")
        for typed in (with_dash, text):
            exact = [x for x in named[1] if x.casefold() == typed.casefold()]
            if exact:
                return exact
        return sorted(named[1], key=lambda x: (x.endswith("-") != with_dash.endswith("-"), len(x)))

    def _currencies(self, key: str, text: str) -> list[str]:
        listed = self.codesets["ISOCurrencyCode"].active
        codes = [key[:3].upper(), key[3:].upper()] if len(key) == 6 else [key.upper()]
        is_word = codes[0] in currency_names.ALSO_WORDS and not text.isupper() and len(codes) == 1
        is_split = len(_WORD.findall(text)) > len(codes)
        if all(x in listed or x == "CNH" for x in codes) and not is_word and not is_split:
            return codes
        return currency_names.CODES.get(key, [])

    def _nearly(self, at: int) -> Mention:
        """A word that is misspelled, is still being typed, or is a rate that the list lacks."""
        key, text = self.keys[at], self.words[at][0]
        mention = Mention("number" if key.isdecimal() else "unknown", text, at, end=at + 1)
        if not key.isalpha() or len(key) < 4:
            return mention
        near = _misspelled(key, _spellings(key[0]))
        if not near and at == len(self.words) - 1 and self.text.endswith(text):
            near = min((x for x in _spellings(key[0]) if x.startswith(key)), key=len, default="")
        if near:
            mention.kind, (mention.senses, mention.values) = "word", MEANINGS[near]
        elif key.endswith("ibor"):  # these differ by a letter, so none is taken for another
            mention.becomes("unlisted", "rates floating")
        elif near := _misspelled(
            key, (x for x in names.of_markets(self.codesets) if x[0] == key[0])
        ):
            named = names.of(self.codesets)[near]
            mention.kind, mention.found = named[0], self._in_order(named, text, at + 1)
        mention.guess = near and f"“{text}” is read as “{near}”."
        return mention


def _misspelled(key: str, spellings: Iterable[str]) -> str:
    """A short word may only have two letters swapped."""
    known = list(spellings)
    swapped = (key[:at] + key[at + 1] + key[at] + key[at + 2 :] for at in range(len(key) - 1))
    near = [each for each in swapped if each in known]
    return next(iter(near or (get_close_matches(key, known, 1, 0.85) if len(key) > 5 else [])), "")


@lru_cache(maxsize=64)
def _spellings(initial: str) -> list[str]:
    return [key for key in MEANINGS if key[:1] == initial]


def _identifiers(code: str, text: str, at: int) -> Iterator[Mention]:
    if upi_code.is_well_formed(code):
        yield Mention("upi", text, at, [code])
    for kind, standard in (("isin", isin), ("lei", lei)):
        if re.fullmatch(standard.PATTERN, code) and not standard.check_problem(code):
            yield Mention(kind, text, at, [code])
