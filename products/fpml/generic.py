"""The product that FpML has for all others, of which only the taxonomy tells the kind."""

from contextlib import suppress

from products.drafts.sketch import Sketch
from products.engine.faults import folded
from products.engine.reference import Codesets
from products.fpml import commodities, elements, equity
from products.fpml.elements import Element, Reader, Unmapped, choose, text_at, text_of

_CLASSES = {
    "interestrate": "Rates",
    "foreignexchange": "Foreign_Exchange",
    "equity": "Equity",
    "credit": "Credit",
    "commodity": "Commodities",
}


def product(element: Element, codesets: Codesets) -> Sketch:
    hints = elements.taxonomy(element)
    asset_class = _CLASSES.get(hints[0]) or _CLASSES.get(
        folded(text_at(element, "primaryAssetClass"))
    )
    if not asset_class:
        raise Unmapped("it gives no taxonomy or asset class.")
    sketch, words = Sketch(None), " ".join(hints)
    _read_underlier(sketch, element, asset_class, codesets)
    currencies = [
        *(text_at(element, f"underlyer/quotedCurrencyPair/currency{n}") for n in (1, 2)),
        *map(text_of, element.iterfind("notional/currency")),
    ]
    keys = ("NotionalCurrency", "OtherNotionalCurrency")
    for key, currency in zip(keys, dict.fromkeys(filter(None, currencies)), strict=False):
        elements.read_currency(sketch, key, currency)
    elements.read_currency(sketch, "SettlementCurrency", text_at(element, "settlementCurrency"))
    elements.read_option(sketch, element)
    elements.read_delivery(sketch, text_at(element, "settlementType"))
    if hints[:3] == ["interestrate", "forward", "debt"]:
        return choose(sketch, "Rates.Forward.Debt", "Its taxonomy says so.")
    if hints[:3] == ["interestrate", "option", "debtoption"]:
        return choose(sketch, "Rates.Option.Debt_Option", "Its taxonomy says so.")
    if "totalreturnswap" in hints and asset_class == "Credit":
        return choose(sketch, "Credit.Swap.Total_Return_Swap", "Its taxonomy says so.")
    is_option = "option" in words or "swaption" in words or elements.has(element, "optionType")
    is_forward = "forward" in words or (asset_class == "Foreign_Exchange" and not is_option)
    kind = "Option" if is_option else "Forward" if is_forward and asset_class != "Rates" else "Swap"
    sketch.ask("A generic product does not say how it is valued.", "ValuationMethodorTrigger")
    why = f"A generic product is non-standard, and this one is taken for a {asset_class} "
    f"{kind.lower()}."
    return choose(sketch, f"{asset_class}.{kind}.Non_Standard", why, "Other.Other.Non_Standard")


def _read_underlier(sketch: Sketch, element: Element, asset_class: str, codesets: Codesets) -> None:
    if asset_class == "Equity":
        with suppress(Unmapped):
            equity.read_underlier(sketch, element, codesets)
    elif asset_class == "Commodities":
        commodities.read_price(
            sketch, "ReferenceRate", element.find("underlyer/commodity"), codesets
        )
    elif (bond := element.find("underlyer/bond")) is not None:
        elements.read_security(sketch, bond, codesets)
    rates = element.findall("underlyer/floatingRate")
    for key, rate in zip(("ReferenceRate", "OtherLegReferenceRate"), rates, strict=False):
        sketch.state(**{key: text_at(rate, "floatingRateIndex")})
        elements.read_term(sketch, key, rate.find("indexTenor"))


READERS: dict[str, Reader] = {"genericProduct": product, "nonSchemaProduct": product}
