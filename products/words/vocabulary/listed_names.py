"""The underliers that the codesets list, by their own names and by their everyday names."""

import re
import unicodedata
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import lru_cache

from products.catalogue.rates.legs import FLOATING, INFLATION
from products.engine.faults import folded
from products.engine.reference import CodeList, Codesets
from products.standards import benchmarks
from products.words.mention import Kind
from products.words.vocabulary import (
    currency_names,
    market_names,
    plain_words,
    product_names,
    trade_words,
)

CODESETS: dict[Kind, str] = {
    "rate": FLOATING,
    "inflation": INFLATION,
    "equity_index": "EquityIndex",
    "credit_index": "CreditIndex",
    "price": "CommoditiesReferenceRate",
    "proprietary": "ProprietaryIndex",
    "country": "Country",
}
_LISTS_READ = (*CODESETS.values(), "ISOCurrencyCode", "RTS23")
# What funds and vendors cut names down to, and the key of the whole name.
_CUT = {
    "eurib": "euribor", "stibo": "stibor", "pribo": "pribor", "telbo": "telbor", "klibo": "klibor",
    "taibo": "taibor", "brcdi": "cdi", "ksda": "cd91d", "nzdbb": "bkbmfra", "mxibt": "tiie",
    "cnrr": "fixingreporate", "cnrepofix": "fixingreporate", "coovi": "ibr", "clicp": "icp",
    "sofrrate": "sofr", "sonio": "sonia", "fedl": "federalfunds", "uscpiu": "usacpiu",
    "euextcpi": "eurextcpi", "frextcpi": "frcextcpi", "gbrpi": "ukrpi", "gbhicp": "ukhicp",
    "exjp": "itraxxasiaexjapanig", "exjpig": "itraxxasiaexjapanig", "sp5": "sp500",
    "itrxaus": "itraxxaustralia", "itraxxasiaexjapan": "itraxxasiaexjapanig",
    "euhicpxt": "eurextcpi",
}  # fmt: skip
SHORT = {
    "ff": "federalfunds", "cd": "cd91d", "ig": "cdxnaig", "hy": "cdxnahy", "xo": "xover",
    "main": "itraxxeurope", "hh": "henryhub", "sp": "sp500",
}  # fmt: skip
"""Names that are so short that they could as well be tickers."""
_ON_AN_EXCHANGE = re.compile(r"([A-Z ]+?)S?-(LME|COMEX|NYMEX|CBOT|CME|ICE)( CASH| 3 MONTH)?")
# A rate's everyday name does not mean a broker's fixing, a fallback or a dead publisher's page.
_SELDOM_MEANT = re.compile(
    r"\d:\d\d|(?i:swap)|Reference|Quoting|Telerate|ISD[ACD]|Act/|(?<!KSDA)-Bloomberg|FRASETT"
)


def key_of(text: str) -> str:
    return folded(text if text.isascii() else unicodedata.normalize("NFKD", text.replace("€", "e")))


class Names:
    """One snapshot's names. Get it from `of`."""

    def __init__(self, codesets: Mapping[str, CodeList]) -> None:
        self.currencies = {*codesets["ISOCurrencyCode"].active, "CNH"}
        self.exact: dict[str, list[tuple[Kind, str]]] = defaultdict(list)
        """Each listed value under its own key, the longest first."""
        self.everyday: dict[str, tuple[Kind, list[str]]] = {}
        for kind, codeset in CODESETS.items():
            self._add(kind, codesets[codeset])
        for short, whole in (_CUT | SHORT | market_names.USUAL_KEYS).items():
            if whole in self.everyday:
                self.everyday.setdefault(short, self.everyday[whole])
        self.commodity_codes: dict[str, list[str]] = {}
        for path in codesets["RTS23"].active:
            codes = path.split("/")
            self.commodity_codes[folded(path)] = codes
            if len(codes) == 3:  # a short name leaves the middle code out
                self.commodity_codes[folded(codes[0] + codes[2])] = codes
        self.prices_with: dict[str, set[str]] = defaultdict(set)
        """The commodity prices that have a word in their name."""
        for price in codesets[CODESETS["price"]].active:
            for word in re.findall("[a-z0-9]+", price.lower()):
                self.prices_with[word].add(price)
        tables = (trade_words.MEANINGS, plain_words.ASIDES, plain_words.COUNTRIES, self.exact)
        more = (plain_words.US_STATES, currency_names.CODES, product_names.NAMES, self.everyday)
        rest = (plain_words.CUT_OFF_CITIES, self.commodity_codes, market_names.UNLISTED)
        self._keys = sorted({key for table in (*tables, *more, *rest) for key in table})

    def _add(self, kind: Kind, codes: CodeList) -> None:
        by_key: dict[str, list[str]] = defaultdict(list)
        for value in sorted(codes.active, key=len, reverse=True):
            if value.startswith("OTHER"):
                continue
            if kind != "country":
                self.exact[key_of(value)].append((kind, value))
            texts = [*codes.other_names.get(value, ()), *_derived(kind, value, codes.active[value])]
            for key in set(map(key_of, texts)) - {"sample"}:
                by_key[key].insert(0, value)
        if kind == "rate":
            _add_other_spellings(by_key, list(codes.active))
        named = {key: (kind, values) for key, values in by_key.items() if len(key) > 2}
        self.everyday = named | self.everyday

    def may_go_on(self, key: str) -> bool:
        """Whether any phrase that the reader knows starts with this key."""
        at = bisect_left(self._keys, key)
        return at < len(self._keys) and self._keys[at].startswith(key)


def of(codesets: Codesets) -> Names:
    """Give the names in the codesets. They are worked out again only if a list has changed."""
    return _names_in(*[codesets[name] for name in _LISTS_READ])


@lru_cache(maxsize=1)
def _names_in(*lists: CodeList) -> Names:
    return Names(dict(zip(_LISTS_READ, lists, strict=True)))


def _derived(kind: Kind, value: str, name: str) -> Iterator[str]:
    """The everyday names that follow from a listed value."""
    if kind == "rate" and benchmarks.currency_of(value):
        # Never with its currency: "USD SOFR" is a currency and a name, and not USD-SOFR.
        yield from (benchmarks.stem(value), re.split("[- ]", value, maxsplit=1)[1])
        return
    yield value
    if kind == "price" and (match := _ON_AN_EXCHANGE.fullmatch(value)):
        what, where = match[1], match[2]
        yield from (where + what, f"{where}{what}s", what + where)
    elif kind.endswith("_index"):
        plain = value.upper().removesuffix("INDEX")
        yield from (plain, plain.replace(".NA", ""), plain.replace("ITRAXX", "ITRX"))
    elif kind in ("proprietary", "country"):
        yield from (name, value.partition(",")[0])


def _add_other_spellings(by_key: dict[str, list[str]], rates: list[str]) -> None:
    """BBSW may also mean AUD-BBR-BBSW, and "SOFR compound" may mean USD-SOFR-OIS Compound."""
    for rate in sorted((rate for rate in rates if not _SELDOM_MEANT.search(rate)), key=len):
        keys = [key_of(part) for part in rate.split("-")[1:]]
        if benchmarks.is_compounded(rate):
            keys.append(key_of(f"{benchmarks.stem(rate)} compound"))
        for key in keys:
            if key in by_key and rate not in by_key[key]:
                by_key[key].append(rate)
