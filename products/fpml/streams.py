"""One stream of a swap, a cap or a floor."""

from decimal import Decimal
from itertools import pairwise

from products.drafts.sketch import Sketch
from products.fpml.elements import Element, first, has, read_term, text_at, text_of
from products.standards import benchmarks

_NOTIONAL = "calculationPeriodAmount/calculation/notionalSchedule"


class Stream:
    def __init__(self, element: Element) -> None:
        self.element = element
        # The calculation's own rate: never a stub's, nor a fallback's.
        calculation = "calculationPeriodAmount/calculation"
        self.inflation = element.find(f"{calculation}/inflationRateCalculation")
        self.index = first(
            element,
            f"{calculation}/floatingRateCalculation",
            f"{calculation}/inflationRateCalculation",
        )
        self.rate = "" if self.index is None else text_at(self.index, "floatingRateIndex")
        self.currency = text_at(
            element,
            f"{_NOTIONAL}/notionalStepSchedule/currency",
            "calculationPeriodAmount/knownAmountSchedule/currency",
            f"{calculation}/fxLinkedNotionalSchedule/varyingNotionalCurrency",
        )

    @property
    def is_floating(self) -> bool:
        return self.index is not None

    @property
    def is_inflation(self) -> bool:
        return self.inflation is not None

    @property
    def is_overnight(self) -> bool:
        return benchmarks.is_overnight(self.rate)

    @property
    def is_paid_once(self) -> bool | None:
        """None if it does not say."""
        frequency = first(
            self.element, "paymentDates/paymentFrequency", ".//calculationPeriodFrequency"
        )
        if frequency is None:
            return None
        period, multiplier = text_at(frequency, "period"), text_at(frequency, "periodMultiplier")
        return period == "T" or (period == "Y" and multiplier != "1")

    @property
    def is_one_amount(self) -> bool:
        is_known = has(self.element, "calculationPeriodAmount/knownAmountSchedule")
        return is_known and self.is_paid_once is not False

    def read_rate(self, sketch: Sketch, key: str) -> None:
        if self.index is not None:
            sketch.state(**{key: self.rate})
            read_term(sketch, key, self.index.find("indexTenor"))

    def schedule(self) -> str | None:
        """Empty if it has no notional of its own, and None if that cannot be read."""
        notional = self.element.find(_NOTIONAL)
        if notional is None:
            return ""
        steps = sorted(
            notional.iterfind("notionalStepSchedule/step"), key=lambda x: text_at(x, "stepDate")
        )
        rule = first(
            notional,
            "notionalStepParameters/notionalStepAmount",
            "notionalStepParameters/notionalStepRate",
        )
        texts = [
            text_at(notional, "notionalStepSchedule/initialValue"),
            *(text_at(x, "stepValue") for x in steps),
        ]
        try:
            amounts = [abs(Decimal(text)) for text in texts] if steps else []
            changes = [after - before for before, after in pairwise(amounts)]
            changes += [] if rule is None or steps else [Decimal(text_of(rule))]
            rises, falls = any(x > 0 for x in changes), any(x < 0 for x in changes)
        except ArithmeticError:
            return None
        return ("Constant", "Accreting", "Amortizing", "Custom")[rises + 2 * falls]
