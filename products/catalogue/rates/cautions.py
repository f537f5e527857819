"""Requests on rates that are valid, and seldom what was traded."""

from collections.abc import Iterator

from products.catalogue.underliers import INDEX_KEY, UPI_KEY
from products.engine.attributes import Values
from products.engine.cautions import Caution
from products.engine.reference import Reference
from products.standards import benchmarks

_RATE_KEYS = ("ReferenceRate", "OtherLegReferenceRate", INDEX_KEY)
_CURRENCY_KEYS = ("NotionalCurrency", "OtherNotionalCurrency")


def overnight_term(values: Values, reference: Reference) -> Iterator[Caution]:
    for key in _RATE_KEYS:
        term = values.get(f"{key}TermValue"), values.get(f"{key}TermUnit")
        if key in values and term != (1, "DAYS") and benchmarks.is_overnight(values[key]):
            yield Caution(
                "overnight_term",
                f"{values[key]} is an overnight rate, so its term is nearly always 1 DAYS, not "
                f"{term[0]} {term[1]}. The term is the rate's tenor, never the trade's.",
            )


def rate_currency(values: Values, reference: Reference) -> Iterator[Caution]:
    """Against one fixed leg, the order of the currencies does not say whose the rate is."""
    currencies = [values[key] for key in _CURRENCY_KEYS if key in values]
    rates = [values[key] for key in _RATE_KEYS if key in values]
    for at, rate in enumerate(rates if currencies else ()):
        own = [currencies[at]] if len(rates) == len(currencies) else currencies
        if not any(benchmarks.is_in(rate, currency) for currency in own):
            yield Caution(
                "rate_currency",
                f"{rate} is a rate in {benchmarks.currency_of(rate)}, but its notional is in "
                f"{' and '.join(own)}.",
            )


def swap_currency(values: Values, reference: Reference) -> Iterator[Caution]:
    swap = reference.underlier(values.get(UPI_KEY, ""))
    currencies = [x for key in _CURRENCY_KEYS if swap and (x := swap.value_of(key))]
    if currencies and (own := values.get("NotionalCurrency")) not in currencies:
        message = f"The swaption is in {own}, but its swap is in {' and '.join(currencies)}."
        yield Caution("swap_currency", message)


OF_RATES = (overnight_term, rate_currency)
