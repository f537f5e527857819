"""Requests for the API's document. They are valid with the starter lists."""

from products.catalogue import CATALOGUE
from products.engine.attributes import Json


def _request(name: str, **attributes: object) -> Json:
    return {"Header": CATALOGUE[name].header, "Attributes": attributes}


EXAMPLES = {
    "An equity swap on KOSPI 200": _request(
        "Equity.Swap.Price_Return_Basic_Performance_Single_Index",
        Underlying={"UnderlierIDSource": "ESMA", "UnderlierID": "KOSPI 200"},
        ReturnorPayoutTrigger="Price",
        DeliveryType="CASH",
    ),
    "A SOFR overnight index swap": _request(
        "Rates.Swap.Fixed_Float_OIS",
        NotionalCurrency="USD",
        UnderlierIDSource="FPML",
        UnderlierID="USD-SOFR-OIS Compound",
        ReferenceRateTermValue=1,
        ReferenceRateTermUnit="DAYS",
        NotionalSchedule="Constant",
        DeliveryType="PHYS",
    ),
    "A USD/EUR call, recorded as a EUR/USD put": _request(
        "Foreign_Exchange.Option.Vanilla_Option",
        UnderlierIDSource="CCY",
        UnderlierID="USD",
        OtherUnderlierIDSource="CCY",
        OtherUnderlierID="EUR",
        OptionType="CALL",
        OptionExerciseStyle="EURO",
        DeliveryType="PHYS",
    ),
}
