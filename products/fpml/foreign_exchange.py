"""Currency forwards, swaps and options."""

from products.drafts.sketch import Sketch
from products.engine.cautions import Caution
from products.engine.reference import Codesets
from products.fpml import elements
from products.fpml.elements import Element, Reader, Unmapped, choose, first, has, text_at

_FX = "Foreign_Exchange."
_NET = ("nonDeliverableSettlement", "cashSettlement")
_SPOT = Caution(
    "spot",
    "FpML has one element for spot and forward trades, and this one shows no forward points. A "
    "spot trade needs no UPI.",
)


def _on_pair(use_case: str, first_currency: str, second: str, settled: Element) -> Sketch:
    sketch = Sketch(_FX + use_case)
    elements.read_currency(sketch, "NotionalCurrency", first_currency)
    elements.read_currency(sketch, "OtherNotionalCurrency", second)
    net = first(settled, *_NET)
    if net is not None:
        elements.read_currency(sketch, "SettlementCurrency", text_at(net, "settlementCurrency"))
    sketch.state(DeliveryType="PHYS" if net is None else "CASH")
    return sketch


def _exchanged(use_case: str, leg: Element) -> Sketch:
    currencies = (
        text_at(
            leg,
            f"exchangedCurrency{n}/paymentAmount/currency",
            f".//quotedCurrencyPair/currency{n}",
        )
        for n in (1, 2)
    )
    return _on_pair(use_case, next(currencies), next(currencies), leg)


def _quoted(use_case: str, element: Element) -> Sketch:
    one, other = (text_at(element, f".//quotedCurrencyPair/currency{n}") for n in (1, 2))
    return _on_pair(use_case, one, other, element)


def _non_standard(sketch: Sketch, why: str) -> Sketch:
    plain = str(sketch.product)
    sketch.assume("It is written on the spot rate.", UnderlyingAssetType="Spot")
    return choose(sketch, f"{plain.rpartition('.')[0]}.Non_Standard", why, plain)


def unless_offshore(sketch: Sketch) -> Sketch:
    if "PlaceofSettlement" not in sketch.values:
        return sketch
    return _non_standard(sketch, "The DSB has offshore yuan under its non-standard products.")


def single_leg(element: Element, codesets: Codesets) -> Sketch:
    sketch = _exchanged("Forward.NDF" if has(element, *_NET) else "Forward.Forward", element)
    is_forward = has(element, "exchangeRate/forwardPoints", *_NET)
    if not is_forward and not any("forward" in part for part in elements.taxonomy(element)):
        sketch.cautions.append(_SPOT)
    return unless_offshore(sketch)


def swap(element: Element, codesets: Codesets) -> Sketch:
    legs = [*element.iterfind("farLeg"), *element.iterfind("nearLeg")]
    if not legs:
        raise Unmapped("it has no nearLeg or farLeg.")
    net = next((leg for leg in legs if has(leg, *_NET)), None)
    if net is not None:
        return _exchanged("Swap.Non_Deliverable_FX_Swap", net)
    sketch = _exchanged("Swap.FX_Swap", legs[0])
    if "PlaceofSettlement" in sketch.values:
        why = "No other FX swap has a Place of Settlement, which offshore yuan needs."
        choose(sketch, f"{_FX}Swap.Non_Deliverable_FX_Swap", why, f"{_FX}Swap.FX_Swap")
    return sketch


def option(element: Element, codesets: Codesets) -> Sketch:
    call, put = (text_at(element, f"{kind}CurrencyAmount/currency") for kind in ("call", "put"))
    sketch = _on_pair("Option.Vanilla_Option", call, put, element)
    elements.read_option(sketch, element)
    sketch.state(OptionType="CALL", ValuationMethodorTrigger="Vanilla")  # on the call currency
    if has(element, "features/asian"):
        elements.read_features(sketch, element.find("features"))
        return _non_standard(sketch, "No standard deliverable currency option has an average rate.")
    if has(element, "features/barrier"):
        sketch.product = f"{_FX}Option.Barrier_Option"
        sketch.state(ValuationMethodorTrigger="Barrier")
    elif has(element, *_NET) and {"ndo", "nondeliverableoption"} & set(elements.taxonomy(element)):
        sketch.product = f"{_FX}Option.NDO"
    elif has(element, *_NET):
        why = "It is settled in cash, and its taxonomy does not call it an NDO."
        choose(sketch, f"{_FX}Option.Vanilla_Option", why, f"{_FX}Option.NDO")
    return unless_offshore(sketch)


def digital_option(element: Element, codesets: Codesets) -> Sketch:
    sketch = _quoted("Option.Digital_Option", element)
    elements.read_option(sketch, element)
    elements.read_currency(sketch, "SettlementCurrency", text_at(element, "payout/currency"))
    sketch.state(DeliveryType="CASH")
    if has(element, "touch"):
        sketch.assume("It pays on a touch, or on none.", ValuationMethodorTrigger="Digital Barrier")
    else:
        sketch.state(ValuationMethodorTrigger="Digital (Binary)")
    levels = [*element.iterfind("trigger"), *element.iterfind("touch")]
    direction = text_at(levels[0], "triggerCondition", "direction") if len(levels) == 1 else ""
    if direction and text_at(levels[0], "touchCondition").lower() != "notouch":
        is_up = "Above" in direction or direction == "Up"
        is_on_first = text_at(levels[0], "*/quoteBasis") != "Currency1PerCurrency2"
        why = "A payout above the level is taken as a call on the base currency."
        sketch.assume(why, OptionType="CALL" if is_up == is_on_first else "PUTO")
    sketch.ask("A range or a no-touch is neither a call nor a put by itself.", "OptionType")
    return unless_offshore(sketch)


def volatility_swap(element: Element, codesets: Codesets) -> Sketch:
    sketch = _quoted("Forward.Vol_Var", element)
    sketch.state(DeliveryType="CASH")
    sketch.assume(
        "It is that of the vega notional.",
        SettlementCurrency=text_at(element, "vegaNotional/currency"),
    )
    return unless_offshore(sketch)


def volatility_agreement(element: Element, codesets: Codesets) -> Sketch:
    sketch = _quoted("Option.Forward_Vol_Agreement", element)
    if (straddle := element.find("straddle")) is not None:
        elements.read_option(sketch, straddle)
        sketch.state(DeliveryType="CASH" if has(straddle, *_NET) else "")
        sketch.assume(
            "A straddle is both call and put, which the DSB has as OPTL.", OptionType="OPTL"
        )
    return unless_offshore(sketch)


def target_forward(element: Element, codesets: Codesets) -> Sketch:
    sketch = unless_offshore(_quoted("Forward.TARF", element))
    if sketch.also:
        return sketch
    return choose(
        sketch, f"{_FX}Forward.TARF", "FpML calls it a forward.", f"{_FX}Option.Target_Option"
    )


def flexible_forward(element: Element, codesets: Codesets) -> Sketch:
    sketch = _on_pair(
        "Forward.Forward",
        text_at(element, "callCurrency"),
        text_at(element, "putCurrency"),
        element,
    )
    return _non_standard(sketch, "Its buyer chooses when it settles.")


def accrual(element: Element, codesets: Codesets) -> Sketch:
    is_forward = element.tag.endswith("Forward")
    sketch = _quoted("Forward.Forward" if is_forward else "Option.Vanilla_Option", element)
    why = "Its notional accrues with the path of the rate."
    sketch.assume(why, ValuationMethodorTrigger="Other Path Dependent")
    return _non_standard(sketch, why)


READERS: dict[str, Reader] = {
    "fxSingleLeg": single_leg,
    "fxSwap": swap,
    "fxOption": option,
    "fxDigitalOption": digital_option,
    "fxVarianceSwap": volatility_swap,
    "fxVolatilitySwap": volatility_swap,
    "fxForwardVolatilityAgreement": volatility_agreement,
    "fxTargetKnockoutForward": target_forward,
    "fxFlexibleForward": flexible_forward,
    **dict.fromkeys(
        ("fxAccrualForward", "fxAccrualOption", "fxAccrualDigitalOption", "fxRangeAccrual"), accrual
    ),
}
