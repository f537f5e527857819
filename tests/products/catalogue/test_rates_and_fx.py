"""The rules of the products beyond the CRFs, with no need of the DSB's files."""

import pytest

from codesets import changes, lists
from codesets.changes import Edit
from products import services
from products.standards import upi
from tests.support import samples
from tests.support.api import upi_of
from tests.support.samples import by, leg, pair, rates_swap, request, swaption

CALL = {"OptionType": "CALL", "OptionExerciseStyle": "EURO"}


def inflation_basis(first, second):
    other = leg(second, prefix="OtherLeg")
    rate = {key: other.pop(key) for key in ("OtherLegUnderlierIDSource", "OtherLegUnderlierID")}
    return rates_swap("Inflation_Basis", **leg(first), OtherLegUnderlierType=rate, **other)


@pytest.mark.parametrize(
    ("request_", "cfi", "short_name"),
    [
        (rates_swap(), "SRCCSP", "NA/Swap Fxd Flt EUR"),
        (
            rates_swap("Cross_Currency_Fixed_Fixed", "USD", OtherNotionalCurrency="EUR"),
            "SRDCCP",
            "NA/Swap Fxd Fxd EUR USD",
        ),
        (inflation_basis("UK-RPI", "GBP-SONIA"), "SRGCSP", "NA/Swap Infl Idx Flt EUR"),
        (inflation_basis("UK-RPI", "UK-HICP"), "SRGCSP", "NA/Swap Infl Idx EUR"),
        (
            request("Foreign_Exchange.Forward.NDF", **pair("USD", "INR"), SettlementCurrency="USD"),
            "JFTXFC",
            "NA/Fwd NDF INR USD",
        ),
        (
            request("Foreign_Exchange.Swap.FX_Swap", **pair("EUR", "USD"), DeliveryType="CASH"),
            "SFCXXN",
            "NA/Swaps EUR USD",
        ),
        (
            request(
                "Foreign_Exchange.Option.Vanilla_Option",
                **pair("USD", "EUR", **CALL),
                DeliveryType="PHYS",
            ),
            "HFTDVP",
            "NA/O Van Put EUR USD",
        ),
        (
            request(
                "Foreign_Exchange.Option.Non_Standard",
                **pair("CNY", "CNY", **CALL, PlaceofSettlement="Hong Kong"),
                UnderlyingAssetType="Spot",
                ValuationMethodorTrigger="Asian",
                DeliveryType="PHYS",
            ),
            "HFTAAP",
            "NA/FX O Nstd CNY CNY",
        ),
        (
            request(
                "Rates.Option.Non_Standard",
                NotionalCurrency="EUR",
                Underlying=samples.BASKET,
                UnderlyingAssetType="Options",
                ValuationMethodorTrigger="Cap",
                DeliveryType="CASH",
            ),
            "HROXMC",
            "NA/O Nstd Options EUR",
        ),
        (
            request("Equity.Swap.Total_Return_Swap_Basket", DeliveryType="CASH"),
            "SEBTXC",
            "NA/Swaps Bskt Tot Rtn",
        ),
        (
            request(
                "Equity.Swap.Portfolio_Swap_Single_Name",
                **by("ISIN", "OTHER"),
                ReturnorPayoutTrigger="Volatility",
                DeliveryType="OPTL",
            ),
            "SESLXE",
            "NA/Swaps SStk Vol",
        ),
    ],
)
def test_derivations(api, request_, cfi, short_name):
    derived = api.post(request_)["record"]["Derived"]
    assert (derived["ClassificationType"], derived["ShortName"]) == (cfi, short_name)


def test_a_basis_swap_may_have_identical_legs_but_a_cross_needs_two_currencies(api):
    legs = leg("USD-SOFR") | leg("USD-SOFR", prefix="OtherLeg")
    assert api.post(rates_swap("Basis", **legs))["outcome"] == "created"
    cross = rates_swap("Cross_Currency_Basis", **legs, OtherNotionalCurrency="EUR")
    assert "cannot be identical" in api.post(cross)["message"]


def test_an_inflation_leg_stays_first_and_two_are_ordered(api):
    record = api.post(inflation_basis("UK-RPI", "GBP-SONIA"))["record"]
    assert record["Derived"]["UnderlierName"] == "UK-RPI vs GBP-SONIA"
    reply = api.post(inflation_basis("UK-RPI", "UK-HICP"))
    assert reply["record"]["Derived"]["UnderlierName"] == "UK-HICP vs UK-RPI"
    assert api.issue(inflation_basis("UK-HICP", "UK-RPI")) == upi_of(reply)


def test_listing_a_floating_rate_as_inflation_too_gives_no_second_upi(api):
    first = api.issue(inflation_basis("UK-RPI", "GBP-SONIA"))
    changes.apply([Edit(lists.INFLATION_RATE, "GBP-SONIA")], actor="test")
    assert api.issue(inflation_basis("UK-RPI", "GBP-SONIA")) == first


@pytest.mark.parametrize(
    ("use_case", "asset_type", "short_name"),
    [
        ("Fixed_Float_OIS", "Overnight Index Swap (OIS)", "NA/O P Epn OIS EUR"),
        ("Fixed_Float_Zero_Coupon", "Other", "NA/O P Epn Oth EUR"),
    ],
)
def test_a_swaption_derives_from_its_swap(api, use_case, asset_type, short_name):
    swap = api.post(rates_swap(use_case, "USD"))
    derived = api.post(swaption(upi_of(swap)))["record"]["Derived"]
    assert (derived["UnderlyingAssetType"], derived["ShortName"]) == (asset_type, short_name)
    assert derived["UnderlierName"] == swap["record"]["Derived"]["ShortName"]


def test_a_swaption_needs_a_live_rates_swap_in_the_registry(api):
    deleted = api.issue(rates_swap())
    services.change_status(deleted, status="Deleted", reason="A mistake", actor="test")
    for underlier, code in [
        (upi.generate(), "underlier_not_found"),
        ("QZHJ36Z09DK5", "upi_check_digit"),
        (api.issue(samples.index_swap()), "underlier_not_eligible"),
        (deleted, "underlier_deleted"),
    ]:
        assert [error["code"] for error in api.post(swaption(underlier))["errors"]] == [code]


def test_an_unknown_product_names_the_nearest(api):
    (error,) = api.post(request("Rates.Swap.Non_Standard_Basis"))["errors"]
    assert error["code"] == "unknown_product"
    assert "Rates.Swap.Non_Standard" in error["message"]
