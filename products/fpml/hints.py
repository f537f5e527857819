"""What a trade is reported as, beside what its terms say. The terms decide."""

from products.catalogue import CATALOGUE
from products.drafts.sketch import Sketch
from products.engine.cautions import Caution
from products.fpml import credit, elements, equity
from products.fpml.elements import Element, text_of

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
        elements.offer(sketch, "It goes by its terms, though its taxonomy differs.", other)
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
