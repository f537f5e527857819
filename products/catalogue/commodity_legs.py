"""The legs of a commodity underlier: a price or an index with its RTS 23 class, or a basket."""

from collections.abc import Iterator
from typing import Any

from products.catalogue.common import CURRENCY_PAIR, alphabetically, swap, unpopulated
from products.catalogue.underliers import (
    CHARACTERISTIC,
    INDEX_KEY,
    PROPRIETARY_KEY,
    first_of,
    proprietary_index,
    single_or_basket,
    source,
    underlier_type,
)
from products.engine.attributes import Attribute, Code, Json, Reading, Values
from products.engine.faults import Fault
from products.engine.reference import Reference
from products.engine.steps import rule
from products.engine.structures import Branch, Taxonomy
from products.standards.glossary import display_name

ID_KEYS = ("ReferenceRate", INDEX_KEY, PROPRIETARY_KEY)
OTHER_CHARACTERISTIC = f"Other{CHARACTERISTIC}"
_LEVELS = ("BaseProduct", "SubProduct", "AdditionalSubProduct")
_ORDER = (*_LEVELS, "ReferenceRate")
_PAIRS = [(key, f"Other{key}") for key in (CHARACTERISTIC, *_ORDER)]


def _price(prefix: str = "") -> list[Attribute]:
    key, recorded_as = f"{prefix}UnderlierID", f"{prefix}ReferenceRate"
    return [
        source("ISDA", "COMM", prefix),
        Code(key, "CommoditiesReferenceRate", recorded_as=recorded_as),
    ]


def _base_product(prefix: str = "") -> Taxonomy:
    base, sub, additional = (prefix + level for level in _LEVELS)
    return Taxonomy(
        base, "RTS23", (base, sub, additional), required=False, goes_with=f"{prefix}Underlying"
    )


_INDEX = [source("INDX", "COIDX"), Code("UnderlierID", "CommoditiesIndex", recorded_as=INDEX_KEY)]
_UNDERLIER_TYPE = underlier_type(
    "UnderlierType",
    Branch(_price(), title="Commodity Ref Price"),
    Branch(_INDEX, title="Commodity Index"),
    proprietary_index("Commodities"),
)
FIRST_LEG = [single_or_basket([_UNDERLIER_TYPE]), _base_product()]
OTHER_LEG = [single_or_basket(_price("Other"), prefix="Other"), _base_product("Other")]


def _classified_if_single(prefix: str) -> Json:
    underlying, base = f"{prefix}Underlying", f"{prefix}BaseProduct"
    is_basket = {"required": ["Basket"]}
    return {
        "oneOf": [
            {"required": [underlying, base], "properties": {underlying: {"not": is_basket}}},
            {"not": {"required": [base]}, "properties": {underlying: is_basket}},
        ]
    }


@rule({"allOf": [_classified_if_single(""), _classified_if_single("Other")]})
def single_underliers_are_classified(values: Values) -> Iterator[Fault]:
    for prefix in ("", "Other"):
        key, characteristic = f"{prefix}BaseProduct", values.get(prefix + CHARACTERISTIC)
        if characteristic == "Single" and key not in values:
            yield Fault(key, "required", f"{display_name(key)} is required for a single underlier.")
        elif characteristic == "Basket" and key in values:
            message = (
                f"A basket takes no {display_name(key)}: the CRF forbids one, although the live "
                "DSB asks for it."
            )
            yield Fault(key, "not_allowed", message, f"Error: {message}")
    if "OtherBaseProduct" in values and OTHER_CHARACTERISTIC not in values:
        yield Fault("OtherBaseProduct", "not_allowed", "Other Base Product needs a second leg.")


@rule({"dependencies": {"OtherNotionalCurrency": ["NotionalCurrency", "OtherUnderlying"]}})
def other_currency_has_a_leg(values: Values) -> Iterator[Fault]:
    if "OtherNotionalCurrency" in values:
        yield from unpopulated(values, ["NotionalCurrency"], "with Other Notional Currency")
        if OTHER_CHARACTERISTIC not in values:
            message = "Other Notional Currency needs a second leg."
            yield Fault("OtherNotionalCurrency", "not_allowed", message)


def _rank(values: Values, prefix: str, keys: tuple[str, ...]) -> list[Any]:
    is_basket = f"{prefix}ReferenceRate" not in values
    return [is_basket, *(alphabetically(values.get(prefix + key, "")) for key in keys)]


def order_legs(values: Values, reading: Reading) -> None:
    """By RTS 23 class, then price, then currency, with a basket last."""
    # An index cannot be a second leg, so it stays first.
    if OTHER_CHARACTERISTIC not in values or INDEX_KEY in values or PROPRIETARY_KEY in values:
        return
    has_currencies = "OtherNotionalCurrency" in values
    keys = (*_ORDER, "NotionalCurrency") if has_currencies else _ORDER
    if _rank(values, "Other", keys) < _rank(values, "", keys):
        swap(values, [*_PAIRS, *CURRENCY_PAIR] if has_currencies else _PAIRS)
        first, second = (_describe(values, prefix, keys) for prefix in ("", "Other"))
        reading.changes.append(f"legs swapped: {first} comes before {second}")


def _describe(values: Values, prefix: str, keys: tuple[str, ...]) -> str:
    words = [values[prefix + key] for key in keys if prefix + key in values]
    return " ".join(words if f"{prefix}ReferenceRate" in values else ["Basket", *words])


def underlier_name(values: Values, reference: Reference) -> str:
    name = first_of(values, ID_KEYS)
    if OTHER_CHARACTERISTIC in values:
        return f"{name} vs {values.get('OtherReferenceRate', 'Basket')}"
    return name
