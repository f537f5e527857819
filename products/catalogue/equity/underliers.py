"""Shares and equity indices as underliers."""

from collections.abc import Sequence
from dataclasses import replace

from products.catalogue.common import asset_types
from products.catalogue.underliers import (
    CHARACTERISTIC,
    INDEX_KEY,
    ISIN,
    ISIN_KEY,
    ISIN_OR_OTHER,
    PROPRIETARY_KEY,
    by_isin,
    characterize,
    first_of,
    no_match,
    proprietary_index,
    single_or_basket,
    source,
    underlier_type,
)
from products.engine.attributes import Code, Identifier, Reading, Values
from products.engine.cautions import unmatched_if
from products.engine.reference import Reference
from products.engine.structures import Branch, Group, OneOf

ID_KEYS = (ISIN_KEY, INDEX_KEY, PROPRIETARY_KEY)
NESTING = {"Underlying": (CHARACTERISTIC, *ID_KEYS)}
CHARACTERIZE = characterize(*ID_KEYS)
NEEDS_ITS_ISIN = unmatched_if(
    lambda values: INDEX_KEY in values,
    "today's DSB takes an equity index only by its ISIN, and the list has none for this one",
)


def _index_isin(identifier: Identifier, title: str, hint: str) -> Branch:
    identifier = replace(identifier, suggestions="EquityIndexISIN", hint=hint)
    return Branch(by_isin(identifier), title=title)


_BY_NAME = Branch(
    [source("ESMA", "EQIDX"), Code("UnderlierID", "EquityIndex", recorded_as=INDEX_KEY)],
    title="Equity Index",
)
_PROPRIETARY = proprietary_index("Equity")
_SEARCH_HINT = "The ISIN of the index. Type its name to search for it."

# The CRFs also take an index by its name, which today's DSB does not.
CRF_SWAP_INDEX = (
    _index_isin(ISIN, "Single Stock", "The ISIN of the index, despite the name Single Stock."),
    _BY_NAME,
    _PROPRIETARY,
)
CRF_INDEX = (_index_isin(ISIN, "Equity Index Identifier", _SEARCH_HINT), _BY_NAME, _PROPRIETARY)
CRF_STOCK_OR_INDEX = (Branch(by_isin(), title="Single Stock"), _BY_NAME, _PROPRIETARY)
INDEX = (_index_isin(ISIN_OR_OTHER, "Equity Index Identifier", _SEARCH_HINT), _PROPRIETARY)


def single_index(branches: Sequence[Branch] = INDEX) -> OneOf:
    return underlier_type("Underlying", *branches, mismatch_text=no_match(len(branches)))


def any_equity(
    singles: Sequence[str],
    baskets: Sequence[str],
    *,
    identifier: Identifier = ISIN_OR_OTHER,
    index: Sequence[Branch] = INDEX,
) -> OneOf:
    """A non-standard product's underlier: one asset of some type, or a basket."""

    def branch(asset_type: str) -> Branch:
        key = asset_type.replace(" ", "")
        inner = underlier_type(key, *index) if key == "Index" else Group(key, by_isin(identifier))
        return Branch([inner], title=asset_type, sets={"UnderlyingAssetType": asset_type})

    return single_or_basket(
        [OneOf("UnderlyingAssetType", [branch(asset_type) for asset_type in singles])],
        basket=[asset_types(*baskets)],
        mismatch_text=no_match(2),
    )


def index_by_isin(values: Values, reading: Reading) -> None:
    """An index that has an ISIN is recorded by it: by its present one, if it has changed."""
    codesets = reading.reference.codesets
    if INDEX_KEY in values:
        given = values[INDEX_KEY]
        name = codesets.index_names.get(given, given)
    elif ISIN_KEY in values and values.get("UnderlyingAssetType", "Index") == "Index":
        given = values[ISIN_KEY]
        name = codesets.index_names.get(given, "")
    else:
        return
    isin = codesets.index_isins.get(name)
    if isin and isin != given:
        values.pop(INDEX_KEY, None)
        values[ISIN_KEY] = isin
        reading.changes.append(f"{given} is recorded as ISIN {isin}")
    elif INDEX_KEY in values and name != given:
        values[INDEX_KEY] = name
        reading.changes.append(f"{given} is recorded as {name}")


def underlier_name(values: Values, reference: Reference) -> str:
    identifier = first_of(values, ID_KEYS)
    if ISIN_KEY in values:
        return reference.codesets.index_names.get(identifier, identifier)
    return identifier
