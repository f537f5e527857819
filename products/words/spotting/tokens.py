"""Splitting text into words, also where they are run together, as in FXFWD or EQAsianOption."""

import re
import unicodedata
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from products.standards import isin, lei
from products.standards import upi as upi_code
from products.words.mention import Kind
from products.words.vocabulary import currency_names, figures, plain_words, trade_words
from products.words.vocabulary.listed_names import Names, key_of

# A decimal is one word, but not the 45.5 in CDX.NA.IG.45.5Y.
_WORD = re.compile(r"(?<!\.)\d++(?:[.,]\d++)++[^\W_]*+|[^\W_]++|[^\x00-\x7f\s\w€£¥“”‘’®™©•·…«»]")  # noqa: RUF001
_CAMEL = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])")
_SERIES_AND_VERSION = re.compile(r"([A-Z]{2,12})(S\d\d?)(V\d\d?)")  # as in CDX-NAIGS42V1
_DASHES = dict.fromkeys([*range(0x2010, 0x2016), 0x2212], "-") | {0xD7: "x"}
_SPACES = re.compile(r"[^\S\n]+")
_LONGEST_RUN, _LONGEST_PIECE, _CHUNK = 40, 20, 500
_TWO_LETTERS = {"fx", "eq", "ir", "ig", "hy", "xo", "vs", "zc"}
"""Any other pair of letters turns up inside too many words by chance."""


class Word(NamedTuple):
    text: str
    key: str
    start: int
    stop: int


def tidied(text: str) -> str:
    """With one spelling for dashes, spaces and line ends, as pasted text has many."""
    if not text.isascii():
        # In chunks, since a run of accents takes the square of its length to put in order.
        chunks = (text[at : at + _CHUNK] for at in range(0, len(text), _CHUNK))
        text = "".join(unicodedata.normalize("NFKC", chunk) for chunk in chunks).translate(_DASHES)
        text = "".join(letter for letter in text if unicodedata.category(letter) != "Cf")
        text = re.sub("€(?=(?i:str))", "E", text)
    return _SPACES.sub(" ", "\n".join(text.splitlines()))


def words_of(text: str, names: Names) -> Iterator[Word]:
    """A sign that we do not know, such as an emoji, is a word with no key."""
    for match in _WORD.finditer(text):
        start = match.start()
        for piece in _pieces(match[0], names):
            yield Word(piece, key_of(piece), start, start + len(piece))
            start += len(piece)


def identifier_kind(text: str) -> Kind | None:
    code = text.upper()
    if upi_code.is_well_formed(code):
        return "upi"
    if re.fullmatch(isin.PATTERN, code) and not isin.check_problem(code):
        return "isin"
    return "lei" if re.fullmatch(lei.PATTERN, code) and not lei.check_problem(code) else None


def _pieces(word: str, names: Names) -> list[str]:
    return _split(word, names) if len(word) <= _LONGEST_RUN else _CAMEL.split(word)


@lru_cache(maxsize=20_000)
def _split(word: str, names: Names) -> list[str]:
    if _is_known(word, names) or identifier_kind(word):
        return [word]
    if match := _SERIES_AND_VERSION.fullmatch(word):
        return list(match.groups())
    humps = _CAMEL.split(word)
    if len(humps) == 1:
        return _unglued(word, names) or [word]
    if all(_is_known(hump, names) for hump in humps):
        return humps
    if pieces := _unglued(word, names):
        return pieces
    for hump in humps:
        pieces += _unglued(hump, names) or [hump]
    return pieces


def _unglued(word: str, names: Names) -> list[str]:
    """The fewest known pieces that make up the whole word. Empty if any part would be left over."""
    best: dict[int, list[str]] = {0: []}
    for start in range(len(word)):
        if start not in best or (word[max(start - 1, 0) : start + 1].isdecimal() and start):
            continue
        for stop in range(start + 1, min(start + _LONGEST_PIECE, len(word)) + 1):
            piece = word[start:stop]
            is_long_enough = len(piece) > 2 or not piece.isalpha() or piece.lower() in _TWO_LETTERS
            is_shorter = stop not in best or len(best[start]) + 1 < len(best[stop])
            if is_shorter and is_long_enough and _is_known(piece, names):
                best[stop] = [*best[start], piece]
    pieces = best.get(len(word), [])
    # "Perform" is no "per form": letters are split only to find a trade word, a name or a figure.
    keys = {key_of(piece) for piece in pieces}
    says_more = keys - plain_words.FILLERS - plain_words.ASIDES.keys()
    return pieces if says_more else []


def _is_known(word: str, names: Names) -> bool:
    key, code = key_of(word), word.upper()
    if code in names.currencies:
        return code not in currency_names.ALSO_WORDS or word.isupper()
    return bool(
        key in plain_words.ASIDES
        or key in plain_words.FILLERS
        or key in names.everyday
        or any(code == value.upper() for _, value in names.exact.get(key, ()))
        or key in currency_names.CODES
        or trade_words.meaning_of(key)
        or (code[:3] in names.currencies and code[3:] in names.currencies)
        or figures.read(word)
    )
