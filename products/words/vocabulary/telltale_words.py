"""Words that are routine in one product, and in another suggest that it is the wrong product."""

from typing import NamedTuple

from products.words.vocabulary import keys_of


class Telltale(NamedTuple):
    keys: frozenset[str]
    products: str
    """Patterns of the names of the products in which these words raise a doubt."""
    suggests: str
    settled_by: tuple[str, ...] = ()
    """Values that answer the doubt, if the words state one."""


_EXCHANGES = "notional exchange; principal exchange; exchange of principal"
_AVERAGES = "average; averaged; avg"
_FORWARD, _VANILLA = "Foreign_Exchange.Forward.Forward", "Foreign_Exchange.Option.Vanilla_Option"

TELLTALES = (
    Telltale(keys_of("exercise; premium; strike; strike price"), "Rates.Swap.*", "a swaption"),
    Telltale(keys_of("exercise; strike; strike price"), "Credit.Swap.*", "an option"),
    Telltale(keys_of("exercise; premium"), f"{_FORWARD} *.NDF *.FX_Swap", "an option"),
    Telltale(keys_of("fixed rate"), "Rates.Option.CapFloor", "a swap with a cap or a floor in it"),
    Telltale(
        keys_of(f"{_EXCHANGES}; coupon; act; day count; quarterly; semi annual"),
        "Foreign_Exchange.Swap.*",
        "a cross-currency swap",
    ),
    Telltale(keys_of(_EXCHANGES), "Rates.Swap.Fixed_* Rates.Swap.Basis*", "a cross-currency swap"),
    Telltale(
        keys_of("paid at maturity; payment at maturity"),
        "Rates.Swap.Fixed_Float",
        "a zero coupon swap",
    ),
    Telltale(
        keys_of("initial notional; final notional"),
        "Rates.Swap.[FBI]*",
        "on a notional that changes",
        ("Constant", "Amortizing", "Accreting", "Custom"),
    ),
    Telltale(keys_of("fixing; ptax; wmr"), f"{_FORWARD} {_VANILLA}", "non-deliverable", ("PHYS",)),
    Telltale(
        keys_of("payout"), f"{_VANILLA} Equity.Option.[SB]*", "digital", ("Digital (Binary)",)
    ),
    Telltale(keys_of(_AVERAGES), "Commodities.Option.*", "an Asian option", ("Asian",)),
    # What is routine on a swap's floating leg makes a currency's or a share's payout exotic.
    Telltale(
        keys_of(f"""
            {_AVERAGES}; compound; spread; reset; resets; rebate; calendar; forward start
            forward starting; fwd start; fwd starting
        """),
        "Foreign_Exchange.[OF]* Equity.[OF]*",
        "non-standard",
    ),
)
KEYS = frozenset(key for each in TELLTALES for key in each.keys)
