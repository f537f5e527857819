"""One stream of a swap, a cap or a floor."""

from datetime import date
from decimal import Decimal
from itertools import pairwise

from products.catalogue.rates.legs import INFLATION
from products.drafts.sketch import Sketch
from products.engine.reference import Codesets
from products.fpml.elements import Element, first, has, read_term, text_at, text_of
from products.standards import benchmarks

_NOTIONAL = "calculationPeriodAmount/calculation/notionalSchedule"
_KNOWN = "calculationPeriodAmount/knownAmountSchedule"
_FIXED = ("calculationPeriodAmount/calculation/fixedRateSchedule", _KNOWN)
_DAYS = {"D": 1, "W": 7, "M": 30.5, "Y": 365.25}
_STYLES = {"ZeroCoupon": True, "YearOnYear": False}


class Stream:
    def __init__(self, element: Element, codesets: Codesets) -> None:
        self.element = element
        # The calculation's own rate: never a stub's, nor a fallback's.
        calculation = "calculationPeriodAmount/calculation"
        self.index = first(
            element,
            f"{calculation}/floatingRateCalculation",
            f"{calculation}/inflationRateCalculation",
        )
        self.rate = "" if self.index is None else text_at(self.index, "floatingRateIndex")
        # Some systems book an inflation index as an ordinary floating rate.
        self.is_inflation = self.index is not None and (
            self.index.tag.startswith("inflation")
            or (self.rate != "OTHER" and self.rate in codesets[INFLATION].active)
        )
        self.is_fixed = self.index is None and has(element, *_FIXED)
        self.is_floating = self.index is not None or (
            not self.is_fixed and has(element, "resetDates")
        )
        self.currency = text_at(
            element,
            f"{_NOTIONAL}/notionalStepSchedule/currency",
            f"{_KNOWN}/currency",
            f"{calculation}/fxLinkedNotionalSchedule/varyingNotionalCurrency",
        ).upper()

    @property
    def is_overnight(self) -> bool:
        return benchmarks.is_overnight(self.rate)

    @property
    def is_paid_once(self) -> bool | None:
        """None if it does not say."""
        frequency = first(
            self.element,
            "paymentDates/paymentFrequency[period]",
            ".//calculationPeriodFrequency[period]",
        )
        if frequency is None:
            return self.is_styled_zero_coupon
        period, multiplier = text_at(frequency, "period"), text_at(frequency, "periodMultiplier")
        if period == "T":
            return True
        try:
            days = int(multiplier) * _DAYS[period]
            start, end = (
                date.fromisoformat(
                    text_at(self.element, f"calculationPeriodDates/{x}/unadjustedDate")[:10]
                )
                for x in ("effectiveDate", "terminationDate")
            )
        except (ValueError, KeyError, OverflowError):
            return period == "Y" and multiplier != "1"
        return days + 7 >= (end - start).days  # a week for rolled dates

    @property
    def is_styled_zero_coupon(self) -> bool | None:
        return None if self.index is None else _STYLES.get(text_at(self.index, "calculationStyle"))

    @property
    def is_known_amount(self) -> bool:
        return has(self.element, _KNOWN)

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
