"""The lists' underliers, by whatever they may be called."""

import re
import unicodedata
from collections import defaultdict
from functools import lru_cache
from typing import Any

from products.catalogue.rates.legs import FLOATING, INFLATION
from products.engine.faults import folded
from products.standards import benchmarks

_KINDS = {
    FLOATING: "rate",
    INFLATION: "inflation",
    "EquityIndex": "equity_index",
    "CreditIndex": "credit_index",
    "CommoditiesReferenceRate": "price",
    "ProprietaryIndex": "proprietary",
    "Country": "country",
}
_ON_AN_EXCHANGE = re.compile(r"([A-Z ]+?)S?-(LME|COMEX|NYMEX|CBOT|CME|ICE)( CASH| 3 MONTH)?")


def key_of(text: str) -> str:
    return folded(text if text.isascii() else unicodedata.normalize("NFKD", text.replace("€", "e")))


@lru_cache(maxsize=1)
def of(codesets: Any) -> dict[str, tuple[str, list[str]]]:
    """Each underlier's kind and values, by key."""
    names: dict[str, tuple[str, list[str]]] = {}
    for codeset, kind in _KINDS.items():
        codes, by_key = codesets[codeset], defaultdict(list)
        for value, name in codes.active.items():
            others = list(codes.other_names.get(value, ()))
            texts = [value, *others, *_derived(kind, value, name, others)]
            for key in set(map(key_of, texts)) - {"", "other", "sample"}:
                by_key[key].append(value)
        names = {key: (kind, values) for key, values in by_key.items() if len(key) > 2} | names
    return names


@lru_cache(maxsize=1)
def of_markets(codesets: Any) -> list[str]:
    """The keys that are worth guessing from a misspelling."""
    kinds = ("rate", "equity_index")
    return [key for key, (kind, _) in of(codesets).items() if kind in kinds and key.isalpha()]


def _derived(kind: str, value: str, name: str, others: list[str]) -> list[str]:
    if kind == "rate" and benchmarks.currency_of(value):
        stems = [benchmarks.stem(value), *others]
        return [*stems, *(value[:3] + stem for stem in stems)]
    if kind == "price" and (match := _ON_AN_EXCHANGE.fullmatch(value)):
        what, where = match[1], match[2]
        return [where + what, f"{where}{what}s", what + where]
    if kind.endswith("_index"):
        return [value.upper().removesuffix("INDEX")]
    return {"proprietary": [name], "country": [name, value.partition(",")[0]]}.get(kind, [])
