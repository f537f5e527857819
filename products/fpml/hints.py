"""What a trade is reported as, beside what its terms say. The terms decide."""

import re

from products.catalogue import CATALOGUE
from products.drafts.doubts import PRODUCT
from products.drafts.sketch import Sketch
from products.engine.cautions import Caution
from products.engine.faults import folded, quoted
from products.fpml import credit, elements, equity
from products.fpml.choices import offer
from products.fpml.elements import (
    Element,
    text_of,
)

_FX = "Foreign_Exchange."
_PRODUCTS = {
    "interestrate:forward:debt": "Rates.Forward.Debt",
    "interestrate:option:debtoption": "Rates.Option.Debt_Option",
    "interestrate:option:swaption": "Rates.Option.Swaption",
    "interestrate:fra": "Rates.Forward.FRA_Index",
    "interestrate:irswap:fixedfloat": "Rates.Swap.Fixed_Float",
    "interestrate:irswap:fixedfixed": "Rates.Swap.Fixed_Fixed",
    "interestrate:irswap:basis": "Rates.Swap.Basis",
    "interestrate:irswap:ois": "Rates.Swap.Fixed_Float_OIS",
    "foreignexchange:forward": f"{_FX}Forward.Forward",
    "foreignexchange:ndf": f"{_FX}Forward.NDF",
    "foreignexchange:ndo": f"{_FX}Option.NDO",
    "foreignexchange:vanillaoption": f"{_FX}Option.Vanilla_Option",
    "foreignexchange:simpleexotic:barrier": f"{_FX}Option.Barrier_Option",
    "foreignexchange:simpleexotic:digital": f"{_FX}Option.Digital_Option",
    "credit:totalreturnswap": "Credit.Swap.Total_Return_Swap",
}
_COMMODITIES = {"swap": "Swap", "option": "Option", "spotfwd": "Forward"}
_DELIVERIES = {"cash": "CASH", "physical": "PHYS"}
_NAMES, _MOST_NAMES = ("productType", "productId", "primaryAssetClass", "assetClass"), 10
_TELLING = ("DeliveryType", "NotionalSchedule", "ValuationMethodorTrigger", "ReturnorPayoutTrigger")
# What a word of a taxonomy promises, and how a draft's product or values show it.
_PROMISES = [
    (re.compile(word), re.compile(shown))
    for word, shown in {
        "^irswap$": r"^Rates\.Swap\.(?!Cross)",
        "fixedfloat": "Fixed_Float|Zero_Coupon|Inflation",
        "fixedfixed": "Fixed_Fixed",
        "^basis(swap)?$": "Basis",
        "^ois$": "OIS",
        "^fra$": "FRA",
        "capfloor": "CapFloor",
        "swaption": "Swaption",
        "inflation": "Inflation|Non_Standard",
        "crosscurrency|xccy": "Cross_Currency|Non_Standard|Swaption",
        "zerocoupon": "Zero_Coupon|Swaption",
        "amorti[sz]": "Amortizing|Swaption",
        "^nd[fso]$|nondeliverable": "CASH",
        "^cash$": "CASH",
        "^physical$": "PHYS",
        "^option$|vanillaoption": r"\.Option\.",
        "^swap$": r"\.Swap\.|Vol_Var",
        "^forward$": r"\.Forward\.|FX_Swap",
        "barrier|knock|touch": "Barrier|Path|TARF",
        "digital|binary": "Digital",
        "asian": "Asian|Path",
        "variance": "Variance|Vol_Var|Non_Standard",
        "volatility": "Vol|Non_Standard",
        "dividend": "Dividend|Non_Standard",
        "totalreturn": "Total.Return",
        "indextranche": "Tranche|Swaption",
        "^singlename$": "^Equity|Corporate|Sovereign|Municipal|Loan|ABS|Single_Name",
        "exotic|structured|cancel|callable|extend[ai]ble|accrual|accumulator|lookback|cliquet": (
            "Non_Standard|Barrier|Digital|Vol|TARF"
        ),
    }.items()
]


def product_in(hints: list[str]) -> str:
    """The standard product that ISDA's taxonomy names, if it names one."""
    if hints[0] == "equity":
        return _equity(hints)
    if hints[0] == "commodity":
        kind = next((_COMMODITIES[x] for x in hints if x in _COMMODITIES), "")
        is_one = kind and "multicommodity" not in hints
        return f"Commodities.{kind}.{'Single_Index' if 'index' in hints else kind}" * bool(is_one)
    if hints[:2] in (["credit", "index"], ["credit", "indextranche"]):
        return f"Credit.Swap.{credit.index_in(hints)}"
    return _PRODUCTS.get(":".join(hints)) or _PRODUCTS.get(":".join(hints[:2]), "")


def _equity(hints: list[str]) -> str:
    suffix, parameter = equity.suffix_in(hints), equity.parameter_in(hints)
    basic = f"Price_Return_Basic_Performance_{suffix}"
    name = {
        "swap": f"Swap.Parameter_Return_{parameter}_{suffix}" if parameter else f"Swap.{basic}",
        "portfolioswap": f"Swap.Portfolio_Swap_{suffix}".removesuffix("_Basket"),
        "contractfordifference": f"Swap.{basic}_CFD",
        "option": "" if parameter else f"Option.{suffix}",
        "forward": f"Forward.{basic}",
    }.get("".join(hints[1:2]))
    return f"Equity.{name}" if f"Equity.{name}" in CATALOGUE else ""


def compare(sketch: Sketch, trade: Element, product: Element) -> None:
    """Reports may leave out the very element that sets a product apart, so a conflict is shown."""
    if other := _other_product(str(sketch.product), elements.taxonomy(product)):
        offer(sketch, "It goes by its terms, though its taxonomy differs.", other)
    elif word := _broken_promise(sketch, product):
        sketch.doubt(f"It is reported as {quoted(word)}, which its terms do not show.", PRODUCT)
    for category in trade.iterfind("tradeHeader/partyTradeInformation/category"):
        delivery = _DELIVERIES.get(text_of(category).lower())
        if delivery and "SETTLEMENT-TYPE" in elements.scheme_of(category):
            said = f"The trade's header reports the settlement as {text_of(category)}"
            if "DeliveryType" not in sketch.values:
                sketch.ask(f"{said}, but its terms give none.", "DeliveryType")
            elif sketch.values["DeliveryType"] != delivery:
                message = f"{said}, but the draft goes by its terms."
                sketch.cautions.append(Caution("settlement", message))
            return


def _broken_promise(sketch: Sketch, product: Element) -> str:
    """The first word that the trade is reported as, and that the sketch does not bear out."""
    name = str(sketch.product)
    shown = " ".join([name, *(str(sketch.values.get(key, "")) for key in _TELLING)])
    names = [text_of(x) for x in product if x.tag in _NAMES][:_MOST_NAMES]
    for word in (part for text in names if "://" not in text for part in re.split("[:_]", text)):
        key = folded(word)
        if not name.startswith(elements.ASSET_CLASSES.get(key, "")):
            return word
        if any(said.search(key) and not kept.search(shown) for said, kept in _PROMISES):
            return word
    return ""


def _other_product(name: str, hints: list[str]) -> str:
    """Only where the taxonomy is as fine as the DSB's products. It has no total return or OIS."""
    family, _, use_case = name.rpartition(".")
    if "exotic" in hints or "complexexotic" in hints:
        other = f"{family}.Non_Standard"
    elif family.startswith("Equity"):
        suffix = equity.suffix_in(hints)
        own = next((x for x in ("Single_Name", "Single_Index", "Basket") if x in use_case), "")
        other = name.replace(own, suffix) if own and suffix else ""
    elif family == "Rates.Swap":
        is_plain = use_case.startswith(("Fixed", "Basis"))
        other = f"{family}.Cross_Currency_{use_case}" * (is_plain and "crosscurrency" in hints)
    elif family.startswith("Commodities"):
        other = f"{family}.Single_Index" * ("index" in hints)
    else:
        other = product_in(hints) if use_case != "Non_Standard" else ""
    return other if other in CATALOGUE and other.startswith(family) else ""
