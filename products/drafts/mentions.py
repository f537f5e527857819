"""Splitting a trade's words into the things that they mention."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from difflib import get_close_matches
from functools import lru_cache
from typing import Any

from products.catalogue.rate_legs import FLOATING, INFLATION
from products.drafts import vocabulary
from products.drafts.vocabulary import MEANINGS
from products.engine.faults import folded
from products.engine.reference import Codesets
from products.standards import benchmarks, isin, lei, terms
from products.standards import upi as upi_code

MOST_WORDS = 40
_LONGEST_NAME = 14
_WORD = re.compile(r"[^\W_]+")
_KINDS = {
    FLOATING: "rate",
    INFLATION: "inflation",
    "EquityIndex": "equity_index",
    "CreditIndex": "credit_index",
    "CommoditiesReferenceRate": "price",
    "ProprietaryIndex": "proprietary",
    "Country": "country",
}
_FRA = re.compile(r"(\d{1,2})x(\d{1,2})")
_TWO_TENORS = re.compile(r"(\d{1,2})s(\d{1,2})s")
_EXPIRY_AND_TERM = re.compile(r"\d{1,2}[my]x?\d{1,2}y")
_NUMBERED = re.compile(r"(series|ser|s|version|ver|v)(\d{1,3})")

FindSecurities = Callable[[Collection[str]], Mapping[str, Sequence[Any]]]
"""For each text, the securities with that name or code: their isin, name, by and is_suggestion."""


@dataclass
class Mention:
    kind: str
    text: str
    at: int
    """The place of its first word."""
    found: Sequence[Any] = ()
    """What it may be, the likeliest first."""
    end: int = 0
    senses: frozenset[str] = frozenset()
    values: Mapping[str, Any] = field(default_factory=dict)


@lru_cache(maxsize=1)
def _names(codesets: Any) -> dict[str, tuple[str, list[str]]]:
    """Each underlier's kind and values, by whatever it may be called."""
    names: dict[str, tuple[str, list[str]]] = {}
    for codeset, kind in _KINDS.items():
        codes, by_key = codesets[codeset], defaultdict(list)
        for value, name in codes.active.items():
            texts = [value, *codes.other_names.get(value, ())]
            if kind == "rate" and benchmarks.currency_of(value):
                stems = [benchmarks.stem(value), *texts[1:]]
                texts += [*stems, *(value[:3] + stem for stem in stems)]
            texts += {"proprietary": [name], "country": [name, value.partition(",")[0]]}.get(
                kind, []
            )
            texts += [value.upper().removesuffix("INDEX")] if kind.endswith("_index") else []
            for key in set(map(_key, texts)) - {"", "other", "sample"}:
                by_key[key].append(value)
        names = {key: (kind, values) for key, values in by_key.items() if len(key) > 2} | names
    return names


def _key(text: str) -> str:
    return folded(text if text.isascii() else unicodedata.normalize("NFKD", text.replace("€", "e")))


class Reader:
    def __init__(self, text: str, codesets: Codesets, find_securities: FindSecurities) -> None:
        self.text = re.sub("€(?=(?i:str))", "E", unicodedata.normalize("NFKC", text))
        self.codesets: Any = codesets
        self.find_securities = find_securities
        self.words = list(_WORD.finditer(self.text))[:MOST_WORDS]
        self.keys = [_key(word[0]) for word in self.words]

    def mentions(self) -> list[Mention]:
        """In order. A word that means nothing is of the kind "unknown"."""
        securities, found, at = self._securities(), [], 0
        while at < len(self.words):
            mention = self._longest(at, securities) or self._nearly(at)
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
            if key not in MEANINGS and key not in vocabulary.FILLERS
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
        named = _names(self.codesets).get(key)
        meaning = MEANINGS.get(key) or (MEANINGS.get(key[:-1]) if key[3:].endswith("s") else None)
        if named and (not meaning or named[0] == "price"):
            yield Mention(named[0], text, at, self._in_order(named, text, end))
        if meaning:
            yield Mention("word", text, at, senses=meaning.senses, values=meaning.values)
        if end - at <= 2 and (currencies := self._currencies(key, text)):
            yield Mention("currency", text, at, currencies)
        if end - at <= 2:
            yield from _numbers(key, text, at)
        if end - at == 1:
            yield from _identifiers(text.upper(), text, at)
            if key in vocabulary.FILLERS:
                yield Mention("filler", text, at)
        # A ticker in lower case is more likely an ordinary word.
        is_sure = text.isupper() or not text.isalpha()
        if shares := [x for x in securities if is_sure or len(key) > 3 or x.by == "name_key"]:
            yield Mention("security", text, at, shares)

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
        is_word = codes[0] in vocabulary.ALSO_WORDS and not text.isupper() and len(codes) == 1
        is_split = len(_WORD.findall(text)) > len(codes)
        if all(x in listed or x == "CNH" for x in codes) and not is_word and not is_split:
            return codes
        return vocabulary.CURRENCY_NAMES.get(key, "").split()

    def _nearly(self, at: int) -> Mention:
        """A word that is misspelled, has its series joined on, or is still being typed."""
        key, text = self.keys[at], self.words[at][0]
        near = get_close_matches(key, _spellings(key[:1]), 1, 0.85) if len(key) > 5 else []
        if not near and at == len(self.words) - 1 and len(key) > 3 and self.text.endswith(text):
            near = sorted((x for x in _spellings(key[0]) if x.startswith(key)), key=len)
        if near:
            return Mention("word", text, at, (), at + 1, *MEANINGS[near[0]])
        return Mention("number" if key.isdecimal() else "unknown", text, at, end=at + 1)


@lru_cache(maxsize=64)
def _spellings(initial: str) -> list[str]:
    return [key for key in MEANINGS if key[:1] == initial]


def _numbers(key: str, text: str, at: int) -> Iterator[Mention]:
    if term := terms.parse(text):
        yield Mention("term", text, at, [term])
    elif (match := _FRA.fullmatch(key)) and int(match[1]) < int(match[2]):
        yield Mention("term", text, at, [(int(match[2]) - int(match[1]), "MNTH")])
    elif match := _TWO_TENORS.fullmatch(key):
        tenors = [(int(each), "MNTH") for each in match.groups()]
        yield Mention("term", text, at, tenors, senses=frozenset(["basis"]))
    elif _EXPIRY_AND_TERM.fullmatch(text.lower()):
        yield Mention("term", text, at)
    elif match := _NUMBERED.fullmatch(key):
        name = "Series" if match[1][0] == "s" else "Version"
        yield Mention("word", text, at, values={f"UnderlyingCreditIndex{name}": int(match[2])})


def _identifiers(code: str, text: str, at: int) -> Iterator[Mention]:
    if upi_code.is_well_formed(code):
        yield Mention("upi", text, at, [code])
    for kind, standard in (("isin", isin), ("lei", lei)):
        if re.fullmatch(standard.PATTERN, code) and not standard.check_problem(code):
            yield Mention(kind, text, at, [code])
