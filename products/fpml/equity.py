"""Equity swaps, options and forwards."""

from products.drafts.sketch import INDEX, ISIN, Sketch
from products.engine.faults import folded, quoted
from products.engine.reference import Codesets
from products.fpml import credit, elements
from products.fpml.elements import Element, Reader, Unmapped, choose, text_at, text_of

_BASIC = "Price_Return_Basic_Performance"
_ASSETS = (
    "equity",
    "index",
    "exchangeTradedFund",
    "mutualFund",
    "bond",
    "convertibleBond",
    "future",
    "loan",
    "mortgage",
)
_ASSET_TYPES = {"Single_Name": "Single Stock", "Single_Index": "Index", "Basket": "Basket"}
_PARAMETERS = {"varianceLeg": "Variance", "volatilityLeg": "Volatility", "dividendLeg": "Dividend"}


def assets_in(holder: Element) -> list[Element]:
    """Those of its first underlyer that has any. A generic product lists its rates there too."""
    for path in ("underlyer", "*/underlyer", "*/*/underlyer"):
        for underlyer in holder.iterfind(path):
            if assets := [x for x in underlyer.iter() if x.tag in _ASSETS]:
                return assets
    return []


def suffix_in(hints: list[str]) -> str:
    return next((name for name in _ASSET_TYPES if folded(name) in hints), "")


def read_underlier(sketch: Sketch, holder: Element, codesets: Codesets) -> str:
    """Returns the end of the use case: Single_Name, Single_Index or Basket."""
    assets, hinted = assets_in(holder), suffix_in(elements.taxonomy(holder))
    basket = holder.find(".//underlyer/basket")
    size = 0 if basket is None else len(basket.findall("basketConstituent"))
    if len(assets) > 1 or size > 1 or (basket is not None and not assets):
        suffix = "Basket"
    elif assets:
        is_index = assets[0].tag == "index" or (
            hinted == "Single_Index" and _has_index_ric(assets[0])
        )
        suffix = "Single_Index" if is_index else "Single_Name"
        if not elements.read_security(sketch, assets[0], codesets) and is_index:
            _index_by_name(sketch, assets[0], codesets)
        if basket is not None:
            sketch.assumed["product"] = "A basket of one is taken as that one underlier."
        if assets[0].tag not in ("index", "equity"):
            sketch.assumed["product"] = f"Its {assets[0].tag} is taken as a single name."
    elif suffix := hinted:
        sketch.assumed["product"] = "It gives no underlyer, and its taxonomy says so."
    else:
        raise Unmapped("it has no underlyer.")
    sketch.state(UnderlyingAssetType=_ASSET_TYPES[suffix])
    return suffix


def _has_index_ric(asset: Element) -> bool:
    """Some systems report every underlier as an equity."""
    return any(text_of(each).startswith(".") for each in asset.iterfind("instrumentId"))


def _index_by_name(sketch: Sketch, index: Element, codesets: Codesets) -> None:
    """A RIC or a description only suggests: price and total-return indices are named alike."""
    codes, indices = (
        [text_of(each) for each in index.iterfind("instrumentId")],
        codesets["EquityIndex"],
    )
    for text in [*codes, text_at(index, "description")]:
        names = [x] if (x := indices.spelling(text)) in indices.active else indices.meanings(text)
        if len(names) != 1:
            continue
        if text in codes and not text.startswith("."):
            del sketch.asked[ISIN]
            isin = codesets.index_isins.get(names[0])
            sketch.assume(
                f"{quoted(text)} is a name of {names[0]}.",
                **{ISIN: isin} if isin else {INDEX: names[0]},
            )
            sketch.ask(f"The list has no ISIN for {names[0]}.", ISIN)
        else:
            sketch.ask(f"The trade gives {quoted(text)}, which may be {names[0]}.", ISIN)
        return


def _settlement(sketch: Sketch, holder: Element) -> None:
    elements.read_delivery(sketch, text_at(holder, "settlementType", "*/settlementType"))
    if "DeliveryType" not in sketch.values and elements.is_true(holder, ".//amount/cashSettlement"):
        sketch.state(DeliveryType="CASH")


def return_swap(element: Element, codesets: Codesets) -> Sketch:
    hints, assets = elements.taxonomy(element), assets_in(element)
    is_debt = assets and all(each.tag in ("bond", "loan", "mortgage") for each in assets)
    if is_debt or "credit" in (hints[0], text_at(element, "primaryAssetClass").lower()):
        sketch = credit.total_return(assets, codesets)
        if is_debt:
            sketch.assumed["product"] = "A return swap on debt is taken as a credit product."
        _settlement(sketch, element)
        return sketch
    sketch = Sketch(None)
    suffix = read_underlier(sketch, element, codesets)
    _settlement(sketch, element)
    kind = text_at(element, "*/return/returnType").title()
    price, total = f"Equity.Swap.{_BASIC}_{suffix}", f"Equity.Swap.Total_Return_Swap_{suffix}"
    sketch.state(ReturnorPayoutTrigger={"Total": "Total Return"}.get(kind, kind))
    if len(element.findall("returnLeg")) > 1:
        return choose(sketch, "Equity.Swap.Non_Standard", "It has two return legs.")
    if any("contractfordifference" in hint or hint.endswith("cfd") for hint in hints):
        return choose(
            sketch,
            f"{price}_CFD",
            "Its taxonomy calls it a CFD.",
            total if kind == "Total" else price,
        )
    if not kind and folded(_BASIC) in hints:
        sketch.assume(
            "It gives no returnType, and its taxonomy says so.", ReturnorPayoutTrigger="Price"
        )
    if "portfolioswap" in hints:
        use_case = f"Equity.Swap.Portfolio_Swap_{suffix}".removesuffix("_Basket")
        return choose(sketch, use_case, "Its taxonomy calls it a portfolio swap.")
    if not kind and (parameter := parameter_in(hints)):
        use_case = f"Equity.Swap.Parameter_Return_{parameter}_{suffix}"
        return choose(sketch, use_case, "It gives no returnType, and its taxonomy says so.")
    if not kind:
        return choose(sketch, price, "It gives no returnType.", total)
    sketch.product = {
        "Total": total,
        "Dividend": f"Equity.Swap.Parameter_Return_Dividend_{suffix}",
    }.get(kind, price)
    return sketch


def parameter_in(hints: list[str]) -> str:
    return next((x for x in _PARAMETERS.values() if f"parameterreturn{x.lower()}" in hints), "")


def parameter_swap(element: Element, codesets: Codesets) -> Sketch:
    sketch = Sketch(None)
    suffix = read_underlier(sketch, element, codesets)
    _settlement(sketch, element)
    parameter = _PARAMETERS.get(f"{element.tag.partition('Swap')[0]}Leg", "Other")
    sketch.state(ReturnorPayoutTrigger=parameter)
    if parameter == "Other" or sum(each.tag in _PARAMETERS for each in element) > 1:
        sketch.values = {k: x for k, x in sketch.values.items() if k != ISIN} | {
            "UnderlyingAssetType": "Basket"
        }
        return choose(
            sketch,
            "Equity.Swap.Non_Standard",
            "The DSB has no product for correlation or dispersion.",
        )
    sketch.product = f"Equity.Swap.Parameter_Return_{parameter}_{suffix}"
    return sketch


def option(element: Element, codesets: Codesets) -> Sketch:
    sketch = Sketch(None)
    sketch.product = f"Equity.Option.{read_underlier(sketch, element, codesets)}"
    elements.read_option(sketch, element, element.find("equityExercise"))
    elements.read_delivery(
        sketch, text_at(element, "equityExercise/settlementType", "settlementType")
    )
    if not element.tag.startswith(("equity", "broker")):
        sketch.assume("It is an option on a swap.", ValuationMethodorTrigger="Other")
        return choose(
            sketch,
            "Equity.Option.Non_Standard",
            "The DSB has no product for an option on such a swap.",
        )
    if elements.has(element, "strategyFeature/*") and not elements.has(element, "feature/*"):
        sketch.assume("It is a spread of vanilla options.", ValuationMethodorTrigger="Vanilla")
    else:
        elements.read_features(sketch, element.find("feature"))
    return sketch


def forward(element: Element, codesets: Codesets) -> Sketch:
    sketch = Sketch(None)
    sketch.product = f"Equity.Forward.{_BASIC}_{read_underlier(sketch, element, codesets)}"
    _settlement(sketch, element)
    return sketch


_SUPPLEMENT = "TransactionSupplement"
READERS: dict[str, Reader] = {
    "returnSwap": return_swap,
    f"equitySwap{_SUPPLEMENT}": return_swap,
    "equityForward": forward,
    **{
        f"{kind}Swap{form}": parameter_swap
        for kind in ("variance", "volatility", "dividend", "correlation")
        for form in ("", _SUPPLEMENT)
    },
    **dict.fromkeys(("equityOption", "brokerEquityOption"), option),
    **{f"{kind}Option{_SUPPLEMENT}": option for kind in ("equity", "variance", "dividendSwap")},
}
