"""A pair of currencies as the underlier."""

from collections.abc import Iterator

from products.catalogue.common import currency, identical_currencies
from products.catalogue.underliers import source
from products.engine.attributes import Attribute, Code, Values
from products.engine.faults import Fault
from products.engine.reference import Reference
from products.engine.steps import rule

PAIR: list[Attribute] = [
    source("CCY"),
    currency(
        "UnderlierID",
        recorded_as="NotionalCurrency",
        hint="One currency, or the pair, as in EUR/USD.",
    ),
    source("CCY", prefix="Other"),
    currency("OtherUnderlierID", recorded_as="OtherNotionalCurrency", hint="The other currency."),
]
SETTLEMENT_CURRENCY = currency("SettlementCurrency")
PLACE_OF_SETTLEMENT = Code("PlaceofSettlement", "Country")
OPTIONAL_SETTLEMENT = [SETTLEMENT_CURRENCY.optional(), PLACE_OF_SETTLEMENT.optional()]


@rule()
def differ_unless_offshore_renminbi(values: Values) -> Iterator[Fault]:
    is_renminbi = values.get("NotionalCurrency") == values.get("OtherNotionalCurrency") == "CNY"
    if not is_renminbi or "PlaceofSettlement" not in values:
        yield from identical_currencies(values, "OtherUnderlierID")
    elif values["PlaceofSettlement"] != "Hong Kong":
        yield Fault(
            "PlaceofSettlement",
            "place_of_settlement",
            "CNY against CNY means onshore against offshore, which settles in Hong Kong.",
            "Error: Place of Settlement must be Hong Kong for CNY/CNY request",
        )


def underlier_name(values: Values, reference: Reference) -> str:
    return f"{values['NotionalCurrency']} {values['OtherNotionalCurrency']}"
