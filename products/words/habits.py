"""What people leave out when they describe a trade, and a confirmation would state."""

from collections.abc import Collection

from products.catalogue.rates.legs import FLOATING
from products.drafts.sketch import INDEX, Sketch
from products.engine.reference import Codesets
from products.standards import benchmarks
from products.words.currencies import NON_DELIVERABLE

_OVERNIGHT = {
    "AUD": "AONIA", "CAD": "CORRA", "CHF": "SARON", "EUR": "EuroSTR", "GBP": "SONIA",
    "INR": "MIBOR", "JPY": "TONA", "NZD": "NZIONA", "SGD": "SORA", "THB": "THOR", "USD": "SOFR",
}  # fmt: skip
_WITH_A_TENOR = {
    "AUD": "BBSW", "CZK": "PRIBOR", "DKK": "CIBOR", "EUR": "EURIBOR", "HKD": "HIBOR",
    "HUF": "BUBOR", "KRW": "CD 91D", "NOK": "NIBOR", "NZD": "BKBM FRA", "PLN": "WIBOR",
    "SEK": "STIBOR", "ZAR": "JIBAR",
}  # fmt: skip


def apply(sketch: Sketch, senses: Collection[str], codesets: Codesets) -> None:
    asset_class, kind, use_case = str(sketch.product).split(".")
    currencies = [
        sketch.values[x]
        for x in ("NotionalCurrency", "OtherNotionalCurrency")
        if x in sketch.values
    ]
    is_on_a_share = asset_class == "Equity" and "Single_Name" in use_case
    if kind == "Option" and not is_on_a_share and asset_class != "Commodities":
        sketch.assume("Most such options are European.", OptionExerciseStyle="EURO")
    if asset_class == "Rates":
        _rates(sketch, use_case, currencies, codesets)
    elif asset_class == "Foreign_Exchange":
        _foreign_exchange(sketch, use_case, currencies, senses)
    elif (is_on_a_share and kind == "Option") or (asset_class == "Credit" and kind == "Option"):
        sketch.assume("Such options are mostly settled by delivery.", DeliveryType="PHYS")
    elif asset_class in ("Equity", "Commodities") and (kind != "Forward" or "CFD" in use_case):
        sketch.assume("Such trades are mostly settled in cash.", DeliveryType="CASH")
    if asset_class == "Equity" and kind == "Swap" and use_case.startswith("Price_Return"):
        sketch.assume("No dividends are mentioned.", ReturnorPayoutTrigger="Price")
    if asset_class == "Credit" and use_case == "Non_Standard":
        sketch.assume("No total return is mentioned.", ReturnorPayoutTrigger="Credit Default")


def _rates(sketch: Sketch, use_case: str, currencies: list[str], codesets: Codesets) -> None:
    if use_case == "Fixed_Float_OIS" and currencies:
        rate = f"{currencies[0]}-{_OVERNIGHT.get(currencies[0])}-OIS Compound"
        if rate in codesets[FLOATING].active:
            sketch.assume(f"It is the usual overnight rate of {currencies[0]}.", ReferenceRate=rate)
    if use_case in ("Fixed_Float", "FRA_Index", "CapFloor") and currencies:
        rate = f"{currencies[0]}-{_WITH_A_TENOR.get(currencies[0])}"
        if rate in codesets[FLOATING].active:
            key = INDEX if use_case == "CapFloor" else "ReferenceRate"
            sketch.assume(f"It is the usual floating rate of {currencies[0]}.", **{key: rate})
    is_offshore = "PlaceofSettlement" in sketch.values
    for currency in sorted(NON_DELIVERABLE.intersection(currencies)) if not is_offshore else ():
        sketch.assume(f"{currency} is mostly traded as non-deliverable.", DeliveryType="CASH")
    rate = sketch.values.get("ReferenceRate", "")
    if rate and not benchmarks.is_overnight(rate):
        why = f"Give the tenor of {rate}, such as 3M. The length of the trade is no attribute."
        sketch.ask(why, "ReferenceRateTermValue")


def _foreign_exchange(
    sketch: Sketch, use_case: str, currencies: list[str], senses: Collection[str]
) -> None:
    hard = [each for each in currencies if each not in NON_DELIVERABLE]
    is_net = "non_deliverable" in senses or use_case in ("NDF", "NDO")
    is_restricted = len(hard) < len(currencies) and "PlaceofSettlement" not in sketch.values
    is_featured = use_case in ("Barrier_Option", "Target_Option", "TARF", "Non_Standard")
    is_net |= is_restricted and use_case.startswith("Non_Deliverable")
    is_net |= (
        is_restricted
        and is_featured
        and "deliverable" not in senses
        and sketch.values.get("DeliveryType") != "PHYS"
    )
    if is_net and len(currencies) == 2 and ("USD" in hard or len(hard) == 1):
        why = "A non-deliverable trade is settled in the freely traded currency."
        sketch.assume(why, SettlementCurrency="USD" if "USD" in hard else hard[0])
    in_cash = ("Digital_Option", "Vol_Var", "Contract_For_Difference", "Spreadbet", "Rolling_Spot")
    if is_net or use_case in in_cash:
        sketch.assume("Such a trade pays in cash.", DeliveryType="CASH")
    sketch.assume(
        "Both currencies are delivered, unless it is non-deliverable.", DeliveryType="PHYS"
    )
    sketch.assume("It is written on the spot rate.", UnderlyingAssetType="Spot")
