"""The product that FpML has for all others, of which only the taxonomy tells the kind."""

from contextlib import suppress

from products.catalogue import CATALOGUE
from products.drafts.sketch import Sketch
from products.engine.reference import Codesets
from products.fpml import commodities, credit, elements, equity, foreign_exchange, values
from products.fpml.choices import call_a_guess, choose
from products.fpml.elements import (
    Element,
    Reader,
    Unmapped,
    first,
    take,
    text_at,
    text_of,
)
from products.fpml.hints import product_in
from products.standards import benchmarks

_RATE_KEYS = ("ReferenceRate", "OtherLegReferenceRate")


def product(element: Element, codesets: Codesets) -> Sketch:
    hints = elements.taxonomy(element)
    if not (asset_class := elements.asset_class_of(element)):
        raise Unmapped("it gives no taxonomy or asset class.")
    sketch = Sketch(None)
    _read_underlier(sketch, element, asset_class, codesets)
    _read_terms(sketch, element, asset_class)
    if asset_class == "Credit" and "singlename" in hints:
        credit.single_name(sketch, element, hints, codesets)
        sketch.doubt("A generic product is known only by its taxonomy.")
        return sketch
    if named := product_in(hints):
        if named.startswith("Equity.Swap") and "pricereturnbasicperformance" in hints:
            sketch.guess("Its taxonomy says so.", ReturnorPayoutTrigger="Price")
        rates = (sketch.values.get(key, "") for key in _RATE_KEYS)
        if f"{named}_OIS" in CATALOGUE and any(map(benchmarks.is_overnight, rates)):
            why = "Its taxonomy says so, and a rate is overnight."
            return choose(sketch, f"{named}_OIS", why, named)
        choose(sketch, named, "Its taxonomy says so.")
        return foreign_exchange.unless_offshore(sketch) if named.startswith("Foreign") else sketch
    sketch.ask("A generic product does not say how it is valued.", "ValuationMethodorTrigger")
    words = " ".join(hints)
    is_option = "option" in words or "swaption" in words or bool(text_at(element, "optionType"))
    is_forward = "forward" in words or (asset_class == "Foreign_Exchange" and not is_option)
    kind = "Option" if is_option else "Forward" if is_forward and asset_class != "Rates" else "Swap"
    why = f"A generic product is non-standard, and this one is taken for a kind of {kind.lower()}."
    return choose(sketch, f"{asset_class}.{kind}.Non_Standard", why, "Other.Other.Non_Standard")


def _read_terms(sketch: Sketch, element: Element, asset_class: str) -> None:
    take(*element.findall("underlyer/quotedCurrencyPair")[:1])
    currencies = [
        *(text_at(element, f"underlyer/quotedCurrencyPair/currency{n}") for n in (1, 2)),
        *map(text_of, element.iterfind("notional/currency")),
    ]
    keys = ("NotionalCurrency", "OtherNotionalCurrency")
    for key, currency in zip(keys, dict.fromkeys(filter(None, currencies)), strict=False):
        values.read_currency(sketch, key, currency)
    values.read_currency(sketch, "SettlementCurrency", text_at(element, "settlementCurrency"))
    values.read_option(sketch, element)
    if asset_class == "Foreign_Exchange" and sketch.values.get("OptionType") in ("CALL", "PUTO"):
        call_a_guess(sketch, "OptionType", "It is taken to be on the first currency.")
    values.read_delivery(sketch, text_at(element, "settlementType"))


def _read_underlier(sketch: Sketch, element: Element, asset_class: str, codesets: Codesets) -> None:
    if asset_class == "Equity":
        with suppress(Unmapped):
            equity.read_underlier(sketch, element, codesets)
    elif asset_class == "Commodities":
        commodities.read_price(
            sketch, "ReferenceRate", first(element, "underlyer/commodity"), codesets
        )
    elif asset_class == "Credit" and (index := first(element, "underlyer/index")) is not None:
        credit.read_index(sketch, text_at(index, "description", "instrumentId"), codesets, index)
    elif (bond := first(element, "underlyer/bond")) is not None:
        credit.read_obligation(sketch, bond, codesets)
    rates = element.findall("underlyer/floatingRate")
    for key, rate in zip(_RATE_KEYS, rates, strict=False):
        sketch.state(**{key: text_at(rate, "floatingRateIndex")})
        values.read_term(sketch, key, rate.find("indexTenor"))


READERS: dict[str, Reader] = {"genericProduct": product, "nonSchemaProduct": product}
