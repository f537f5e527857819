"""The query language: words, "phrases", Field:value, prefix*, AND, OR, NOT and brackets."""

import re
import unicodedata
from dataclasses import dataclass
from functools import cache

from products.catalogue import CATALOGUE
from products.engine.faults import did_you_mean, folded, quoted
from upi_site.limits import QUERY_CHARACTERS

LONGEST_WORD = 60
DEEPEST = 10  # well within what the parser of FTS5 can hold
_WORD = re.compile(r"[^\W_]+")
_TOKEN = re.compile(r'\s*(?:([()])|(?:([A-Za-z_]+):)?(?:"([^"]*)("?)(\*?)|([^\s()"]*)))')
_OPERATORS = {"AND": "AND", "&&": "AND", "OR": "OR", "||": "OR", "NOT": "NOT"}
_CURLY_QUOTES = str.maketrans("\u201c\u201d\u201e", '"""')

# Names that people know from requests and pages, and the record's names for them.
_ALIASES = {
    "identification": ["upi"],
    "cfi": ["classificationtype"],
    "product": ["usecase"],
    "isin": ["underlyinginstrumentisin"],
    "underlierid": [
        "underlyinginstrumentisin",
        "underlyinginstrumentindex",
        "underlyinginstrumentindexprop",
        "underlyinginstrumentlei",
        "underlyinginstrumentupi",
        "referencerate",
        "underliername",
    ],
}
_OF_EVERY_RECORD = "UPI Issuer Status StatusReason AssetClass InstrumentType UseCase"
_OF_IMPORTED_RECORDS = "UnderlyingIssuerType ContractSpecification"


class QueryError(ValueError):
    pass


@dataclass(frozen=True)
class Phrase:
    tokens: tuple[str, ...]
    is_prefix: bool = False


@dataclass(frozen=True)
class Not:
    part: "Node"


@dataclass(frozen=True)
class All:
    parts: tuple["Node", ...]


@dataclass(frozen=True)
class AnyOf:
    parts: tuple["Node", ...]


Node = Phrase | Not | All | AnyOf


def words_in(text: str) -> list[str]:
    """The index and the query split text alike, so both databases find the same records."""
    if not text.isascii():
        text = "".join(
            c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c)
        )
    return [word[:LONGEST_WORD] for word in _WORD.findall(text.casefold())]


def product_token(name: str) -> str:
    return "_" + "".join(words_in(name))


def phrase(text: str, field: str = "", *, is_prefix: bool = False) -> Phrase:
    prefix = f"{field}_" if field else ""
    return Phrase(tuple(prefix + word for word in words_in(text)), is_prefix)


@cache
def _fields() -> dict[str, str]:
    keys = f"{_OF_EVERY_RECORD} {_OF_IMPORTED_RECORDS}".split()
    return {folded(key): key for key in [*keys, *CATALOGUE.record_keys]}


def parse(text: str) -> Node | None:
    """None for a query that matches everything. Raises QueryError."""
    if len(text) > QUERY_CHARACTERS:
        raise QueryError(f"A query may have at most {QUERY_CHARACTERS:,} characters.")
    if "\0" in text:
        raise QueryError("The query holds a NUL character.")
    if text.strip() in ("", "*"):
        return None
    return _Parser(text.translate(_CURLY_QUOTES).strip()).query()


def _tokens(text: str) -> list[str | Node]:
    tokens: list[str | Node] = []
    at = 0
    while at < len(text):
        match = _TOKEN.match(text, at)
        assert match
        at = match.end()
        bracket, field, in_quotes, closing, star, bare = match.groups()
        if in_quotes is not None and not closing:
            raise QueryError("A quotation mark is never closed.")
        if bracket or (not field and bare and bare.upper() in _OPERATORS):
            tokens.append(bracket or _OPERATORS[bare.upper()])
            continue
        value = bare if in_quotes is None else in_quotes + star
        if words_in(value):
            tokens.append(_term(field or "", value))
        elif field:
            raise QueryError(f"{field}: needs a value straight after it, as in DeliveryType:CASH.")
    return tokens


def _term(field: str, value: str) -> Node:
    key = folded(field)
    if field and key not in _fields() and key not in _ALIASES:
        hint = did_you_mean(field, _fields().values()) or " Put a colon in quotes to search for it."
        raise QueryError(f"{quoted(field)} is not a field.{hint}")
    is_prefix = value.endswith("*")
    phrases = [phrase(value, name, is_prefix=is_prefix) for name in _ALIASES.get(key, [key])]
    if key == "product":
        phrases.append(Phrase((product_token(value),), is_prefix))
    return phrases[0] if len(phrases) == 1 else AnyOf(tuple(phrases))


class _Parser:
    """NOT binds tightest, then AND, then OR."""

    def __init__(self, text: str) -> None:
        self.tokens = _tokens(text)
        self.at = 0

    def _next(self) -> str | Node | None:
        return self.tokens[self.at] if self.at < len(self.tokens) else None

    def _take(self, token: str) -> bool:
        found = self._next() == token
        self.at += found
        return found

    def query(self) -> Node:
        if not self.tokens:
            raise QueryError("The query has no letters or digits to search for.")
        node = self._any(0)
        if self._next() is not None:
            raise QueryError("A closing bracket has no opening one.")
        return node

    def _any(self, depth: int) -> Node:
        parts = [self._all(depth)]
        while self._take("OR"):
            parts.append(self._all(depth))
        return parts[0] if len(parts) == 1 else AnyOf(tuple(parts))

    def _all(self, depth: int) -> Node:
        parts = [self._one(depth)]
        while self._take("AND") or self._next() not in ("OR", ")", None):
            parts.append(self._one(depth))
        return parts[0] if len(parts) == 1 else All(tuple(parts))

    def _one(self, depth: int) -> Node:
        if depth > DEEPEST:
            raise QueryError(f"Brackets and NOT may be nested at most {DEEPEST} deep.")
        if self._take("NOT"):
            return Not(self._one(depth + 1))
        if self._take("("):
            node = self._any(depth + 1)
            if not self._take(")"):
                raise QueryError("A bracket is never closed.")
            return node
        token = self._next()
        if token is None or isinstance(token, str):
            raise QueryError(self._missing_word(token))
        self.at += 1
        return token

    def _missing_word(self, token: str | None) -> str:
        previous = self.tokens[self.at - 1] if self.at else None
        if previous in ("AND", "OR", "NOT"):
            return f"{previous} needs a word after it."
        if token in ("AND", "OR"):
            return f"{token} needs a word before it."
        if previous != "(":
            return "A closing bracket has no opening one."
        return "The brackets are empty." if token else "A bracket is never closed."
