"""Commodity swaps, options and forwards."""

from products.drafts.sketch import Sketch
from products.engine.faults import listed, quoted
from products.engine.reference import Codesets
from products.fpml import elements
from products.fpml.elements import Element, Reader, Unmapped, choose, first, has, text_at, text_of

_RATE_KEYS = ("ReferenceRate", "OtherReferenceRate")
_LEVELS = ("BaseProduct", "SubProduct", "AdditionalSubProduct")


def read_price(sketch: Sketch, key: str, commodity: Element | None, codesets: Codesets) -> None:
    """Only a listed name is taken. The list has many that are nearly alike."""
    name = "" if commodity is None else text_at(commodity, "instrumentId")
    prices = codesets["CommoditiesReferenceRate"]
    if prices.spelling(name) in prices.active:
        sketch.state(**{key: prices.spelling(name)})
    elif len(meant := prices.meanings(name)) == 1:
        sketch.assume(f"{quoted(name)} is a name of this price.", **{key: meant[0]})
    elif name:
        near = [quoted(each) for each in meant or prices.nearest(name)]
        why = f"The trade gives {quoted(name)}, which is not in the list."
        sketch.ask(why + (f" It may be {listed(near)}." if near else ""), key)


def read_class(sketch: Sketch, prefix: str, holder: Element, codesets: Codesets) -> None:
    """The RTS 23 class, which ESMA's scheme has in the same codes."""
    stated = holder.iterfind(".//commodityClassification/code")
    layers = {elements.scheme_of(x): text_of(x) for x in stated if "ESMA" in elements.scheme_of(x)}
    codes, tree = [layers[scheme] for scheme in sorted(layers)], codesets["RTS23"]
    is_path = all(code in tree.children("/".join(codes[:n])) for n, code in enumerate(codes))
    if codes and is_path and not tree.children("/".join(codes)):
        sketch.state(**{prefix + level: x for level, x in zip(_LEVELS, codes, strict=False)})
    elif codes:
        why = f"The trade gives {quoted('/'.join(codes))}, which is not a whole RTS 23 class."
        sketch.ask(why, prefix + _LEVELS[0])


def _is_physical(element: Element) -> bool:
    return any(each.tag.endswith("PhysicalLeg") for each in element)


def swap(element: Element, codesets: Codesets) -> Sketch:
    legs = element.findall("floatingLeg")
    sketch = Sketch("Commodities.Swap.Basis_Swap" if len(legs) == 2 else "Commodities.Swap.Swap")
    for key, leg in zip(_RATE_KEYS, legs, strict=False):
        read_price(sketch, key, leg.find("commodity"), codesets)
    classified = [x for x in element if x.tag.endswith("PhysicalLeg")] or legs
    for prefix, leg in zip(("", "Other"), classified, strict=False):
        read_class(sketch, prefix, leg, codesets)
    if legs and _is_physical(element) and _LEVELS[0] in sketch.values:
        sketch.assumed[_LEVELS[0]] = "It is the class of what is delivered, and not of its price."
    if not legs and not _is_physical(element) and elements.taxonomy(element)[-1] == "physical":
        sketch.assume("Its taxonomy says so.", DeliveryType="PHYS")
    else:
        sketch.state(DeliveryType="PHYS" if _is_physical(element) else "CASH")
    if _is_physical(element):
        why = "One leg is delivered, which makes it a forward."
        choose(sketch, "Commodities.Forward.Forward", why, "Commodities.Swap.Swap")
    elif len(legs) > 2 or has(element, "floatingLeg/commodityBasket"):
        choose(
            sketch,
            "Commodities.Swap.Multi_Exotic_Swap",
            "It is on several prices.",
            "Commodities.Swap.Non_Standard",
        )
    return sketch


def performance_swap(element: Element, codesets: Codesets) -> Sketch:
    sketch = Sketch(None, {"DeliveryType": "CASH"})
    read_price(sketch, "ReferenceRate", element.find("*/commodity"), codesets)
    elements.read_currency(
        sketch, "NotionalCurrency", text_at(element, "*/notionalAmount/currency")
    )
    if has(element, "*/commodityBasket"):
        return choose(sketch, "Commodities.Swap.Multi_Exotic_Swap", "It is on a basket.")
    if has(element, "commodityVarianceLeg"):
        return choose(
            sketch, "Commodities.Swap.Non_Standard", "The DSB has no commodity variance swap."
        )
    sketch.assume("It has a return leg.", ReturnorPayoutTrigger="Total Return")
    if "ReferenceRate" in sketch.values:
        return choose(
            sketch,
            "Commodities.Swap.Swap",
            "Its underlier is a listed price.",
            "Commodities.Swap.Single_Index",
        )
    return choose(
        sketch,
        "Commodities.Swap.Single_Index",
        "Such a swap is mostly on an index.",
        "Commodities.Swap.Swap",
    )


def _is_averaged(option: Element) -> bool:
    """Its own price or its basket's, and never a floating strike."""
    for priced in (option, *option.iterfind("calculation"), *option.iterfind("*/underlying")):
        if text_at(priced, "averagingMethod") or (
            text_at(priced, "pricingDates/dayDistribution") == "All"
            or text_at(priced, "pricingDates/dayCount") not in ("", "0", "1")
        ):
            return True
    return False


def option(element: Element, codesets: Codesets) -> Sketch:
    is_basket = element.tag == "commodityBasketOption"
    sketch = Sketch(f"Commodities.Option.{'Multi_Exotic_Option' if is_basket else 'Option'}")
    if element.tag != "commoditySwaption":
        price = first(
            element, "commodity", "commoditySwap/*/commodity", "commodityForward/*/commodity"
        )
        read_price(sketch, "ReferenceRate", price, codesets)
    if not is_basket:
        read_class(sketch, "", element, codesets)
    exercise = first(element, "exercise", "physicalExercise")
    elements.read_option(sketch, element, exercise)
    sketch.state(
        DeliveryType="" if exercise is None else "CASH" if exercise.tag == "exercise" else "PHYS"
    )
    delivery = {"cash": "CASH", "physical": "PHYS"}.get(elements.taxonomy(element)[-1])
    sketch.assume("It gives no exercise, and its taxonomy says so.", DeliveryType=delivery)
    is_digital, is_barrier = element.tag == "commodityDigitalOption", has(element, "barrier")
    if is_digital or is_barrier:
        kind = (
            "Digital Barrier"
            if is_digital and is_barrier
            else "Barrier"
            if is_barrier
            else "Digital (Binary)"
        )
        sketch.state(ValuationMethodorTrigger=kind)
    elif _is_averaged(element):
        sketch.assume("Its price is averaged over the period.", ValuationMethodorTrigger="Asian")
    else:
        sketch.state(ValuationMethodorTrigger="Vanilla")
    return sketch


def swaption(element: Element, codesets: Codesets) -> Sketch:
    if (inner := element.find("commoditySwap")) is None:
        raise Unmapped("it has no commoditySwap.")
    sketch, underlying = option(element, codesets), swap(inner, codesets)
    if _is_physical(inner):  # which is a forward, so that no swaption can be on it
        sketch.state(ReferenceRate=underlying.values.get("ReferenceRate"))
        why = "It is an option to take delivery, and not to enter a swap."
        return choose(sketch, "Commodities.Option.Option", why, "Commodities.Option.Swaption")
    sketch.product, sketch.swap = "Commodities.Option.Swaption", underlying
    return sketch


def forward(element: Element, codesets: Codesets) -> Sketch:
    sketch = Sketch("Commodities.Forward.Forward", {"DeliveryType": "PHYS"})
    read_price(sketch, "ReferenceRate", element.find("*/commodity"), codesets)
    read_class(sketch, "", element, codesets)
    return sketch


READERS: dict[str, Reader] = {
    "commoditySwap": swap,
    "commodityPerformanceSwap": performance_swap,
    **dict.fromkeys(("commodityOption", "commodityBasketOption", "commodityDigitalOption"), option),
    "commoditySwaption": swaption,
    "commodityForward": forward,
}
