"""Equity swaps, options and forwards."""

import re

from products.drafts.doubts import PRODUCT
from products.drafts.sketch import INDEX, ISIN, Sketch
from products.engine.faults import folded, quoted
from products.engine.reference import Codesets
from products.fpml import commodities, credit, elements, values
from products.fpml.choices import call_a_guess, choose, offer, settle
from products.fpml.elements import (
    Element,
    Reader,
    Unmapped,
    every,
    first,
    has,
    take,
    text_at,
    text_of,
)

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
_MOST_NAMES = 20  # of one index
_OF_DEBT = re.compile(r"iboxx|\b(bonds?|loans?|treasury|gilts?|aggregate|high yield)\b", re.I)
_OF_COMMODITIES = re.compile(r"commodit|gsci|\bbcom", re.I)
_PARAMETERS = {"varianceLeg": "Variance", "volatilityLeg": "Volatility", "dividendLeg": "Dividend"}


def assets_in(holder: Element) -> list[Element]:
    """Those of its first underlyer that has any. A generic product lists its rates there too."""
    for path in ("underlyer", "*/underlyer", "*/*/underlyer"):
        for underlyer in holder.iterfind(path):
            if assets := [x for x in underlyer.iter() if x.tag in _ASSETS]:
                take(*assets, *underlyer.findall("basket")[:1])
                return assets
    return []


def suffix_in(hints: list[str]) -> str:
    return next((name for name in _ASSET_TYPES if folded(name) in hints), "")


def read_underlier(sketch: Sketch, holder: Element, codesets: Codesets) -> str:
    """Returns the end of the use case: Single_Name, Single_Index or Basket."""
    assets, hinted = assets_in(holder), suffix_in(elements.taxonomy(holder))
    basket = first(holder, ".//underlyer/basket")
    size = 0 if basket is None else len(basket.findall("basketConstituent"))
    if len(assets) > 1 or size > 1 or (basket is not None and not assets):
        suffix = "Basket"
    elif assets:
        is_index = assets[0].tag == "index" or (
            hinted == "Single_Index" and _has_index_ric(assets[0])
        )
        suffix = "Single_Index" if is_index else "Single_Name"
        if not values.read_security(sketch, assets[0], codesets) and is_index:
            _index_by_name(sketch, assets[0], codesets)
        if basket is not None:
            sketch.assumed[PRODUCT] = "A basket of one is taken as that one underlier."
            if hinted != suffix:
                sketch.guessed.add(PRODUCT)
        if assets[0].tag not in ("index", "equity"):
            call_a_guess(sketch, PRODUCT, f"Its {assets[0].tag} is taken as a single name.")
        elif not is_index and (name := codesets.index_names.get(sketch.values.get(ISIN, ""))):
            sketch.doubt(f"Its underlier is given as a share, but has the ISIN of {name}.", ISIN)
    elif suffix := hinted:
        call_a_guess(sketch, PRODUCT, "It gives no underlyer, and its taxonomy says so.")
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
        if (house := codesets.house_meaning("EquityIndex", text)) in names:
            names = [house]
        if len(names) != 1:
            continue
        if text in codes and not text.startswith("."):
            sketch.asked.pop(ISIN, None)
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
    stated = text_at(holder, "settlementType", "*/settlementType")
    is_cash = elements.is_true(holder, ".//amount/cashSettlement")
    is_elected = folded(stated) in ("election", "cashorphysical")  # of which cash is one way
    values.read_delivery(sketch, stated, "Cash" * (is_cash and not is_elected))


def _class_of(asset: Element, codesets: Codesets) -> str:
    """The asset class that an underlier belongs to. An index is told by its name."""
    if asset.tag in ("bond", "loan", "mortgage"):
        return "Credit"
    if asset.tag != "index":
        return "Equity"
    names = [text_of(x) for x in asset if x.tag in ("instrumentId", "description")][:_MOST_NAMES]
    indices = codesets["CreditIndex"]
    if any(name in codesets.index_names for name in names):
        return "Equity"
    if any(
        credit.INDEX_FAMILY.search(x) or _OF_DEBT.search(x) or indices.spelling(x) in indices.active
        for x in names
        if x and x.upper() != "OTHER"
    ):
        return "Credit"
    return "Commodities" if any(map(_OF_COMMODITIES.search, names)) else "Equity"


def _offer_other_classes(sketch: Sketch, element: Element, codesets: Codesets) -> Sketch:
    """FpML's equity elements are also used for bonds, and for indices of any class."""
    classes = {_class_of(asset, codesets) for asset in assets_in(element)}
    kind = str(sketch.product).split(".")[1]
    if len(classes) > 1:
        offer(sketch, "Its underliers are of several asset classes.", f"Other.{kind}.Non_Standard")
    elif other := classes - {"Equity"}:
        offer(sketch, "Its underlier is not equity.", f"{other.pop()}.{kind}.Non_Standard")
    return sketch


def return_swap(element: Element, codesets: Codesets) -> Sketch:
    every(element, "returnLeg", "interestLeg")
    assets, reported = assets_in(element), elements.asset_class_of(element)
    classes = {_class_of(asset, codesets) for asset in assets}
    # An index is told by its name, which does not outrank the class that the trade reports.
    is_told = not reported or all(asset.tag != "index" for asset in assets)
    if reported == "Credit" or (is_told and classes == {"Credit"}):
        sketch = credit.total_return(assets, codesets)
        if reported != "Credit":
            call_a_guess(sketch, PRODUCT, "A return swap on debt is taken as a credit product.")
        if text_at(element, "*/return/returnType").title() not in ("Total", ""):
            sketch.doubt("The DSB's credit return swap pays the total return, and this does not.")
    elif reported == "Commodities" or (is_told and classes == {"Commodities"}):
        sketch = commodities.return_swap(element, codesets)
    else:
        sketch = _offer_other_classes(_on_equity(element, codesets), element, codesets)
        is_on_an_index = "Single_Index" in str(sketch.product) and ISIN in sketch.values
        is_classless = not reported and element.tag == "returnSwap"
        if is_on_an_index and is_classless and sketch.values[ISIN] not in codesets.index_names:
            why = "It gives no asset class, and its index is not in the list of equity indices."
            offer(sketch, why, "Credit.Swap.Total_Return_Swap")
    _settlement(sketch, element)
    return sketch


def _on_equity(element: Element, codesets: Codesets) -> Sketch:
    hints = elements.taxonomy(element)
    sketch = Sketch(None)
    suffix = read_underlier(sketch, element, codesets)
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
        sketch.guess(
            "It gives no returnType, and its taxonomy says so.", ReturnorPayoutTrigger="Price"
        )
    if "portfolioswap" in hints:
        use_case = f"Equity.Swap.Portfolio_Swap_{suffix}".removesuffix("_Basket")
        return settle(sketch, use_case, "Its taxonomy calls it a portfolio swap.")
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
    legs = every(element, f"{element.tag.partition('Swap')[0]}Leg")
    if parameter == "Other" or len(legs) > 1:
        every(element, "*/underlyer//equity", "*/underlyer//index", "*/underlyer/basket")
        sketch.values = {k: x for k, x in sketch.values.items() if k != ISIN} | {
            "UnderlyingAssetType": "Basket"
        }
        return choose(
            sketch,
            "Equity.Swap.Non_Standard",
            "The DSB has no product for correlation or dispersion.",
        )
    sketch.product = f"Equity.Swap.Parameter_Return_{parameter}_{suffix}"
    return _offer_other_classes(sketch, element, codesets)


def _unless_on_a_future(sketch: Sketch, element: Element) -> Sketch:
    if [asset.tag for asset in assets_in(element)] != ["future"]:
        return sketch
    plain = str(sketch.product)
    sketch.state(UnderlyingAssetType="Futures")
    del sketch.assumed[PRODUCT]
    return choose(sketch, f"{plain.rpartition('.')[0]}.Non_Standard", "It is on a future.", plain)


def option(element: Element, codesets: Codesets) -> Sketch:
    sketch = Sketch(None)
    sketch.product = f"Equity.Option.{read_underlier(sketch, element, codesets)}"
    values.read_option(sketch, element, element.find("equityExercise"))
    values.read_delivery(
        sketch, text_at(element, "equityExercise/settlementType", "settlementType")
    )
    if not element.tag.startswith(("equity", "broker")):
        for leg in ("varianceLeg", "dividendLeg"):
            every(element, f"*[{leg}]", f"*/{leg}", f"*/{leg}/settlementType")
        sketch.guess("It is an option on a swap.", ValuationMethodorTrigger="Other")
        return choose(
            sketch,
            "Equity.Option.Non_Standard",
            "The DSB has no product for an option on such a swap.",
        )
    values.read_features(sketch, element)
    if has(element, "strategyFeature/strikeSpread", "strategyFeature/calendarSpread"):
        call_a_guess(sketch, "ValuationMethodorTrigger", "It is a spread of two options.")
    return _offer_other_classes(_unless_on_a_future(sketch, element), element, codesets)


def forward(element: Element, codesets: Codesets) -> Sketch:
    sketch = Sketch(None)
    plain = sketch.product = f"Equity.Forward.{_BASIC}_{read_underlier(sketch, element, codesets)}"
    _settlement(sketch, element)
    # FpML writes a forward as a European option of the type Forward.
    every(element, "equityExercise/equityEuropeanExercise", "optionType[.='Forward']")
    if features := every(element, "feature/knock", "feature/barrier", "feature/asian"):
        why = f"No standard forward has the feature {quoted(features[0].tag)}."
        choose(sketch, "Equity.Forward.Non_Standard", why, plain)
    else:
        _unless_on_a_future(sketch, element)
    return _offer_other_classes(sketch, element, codesets)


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
