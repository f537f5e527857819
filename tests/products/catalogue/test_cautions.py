"""Valid requests that are seldom what was traded."""

import csv
import io
import zipfile

import pytest

from codesets import snapshot
from products.catalogue import CATALOGUE
from products.engine.reference import Reference
from products.standards import benchmarks, commodity_prices, credit_indices
from tests.support import samples, shared
from tests.support.tables import table


def ois(value, unit, currency="USD"):
    return samples.rates_swap("Fixed_Float_OIS", currency, **samples.leg("USD-SOFR", value, unit))


def euribor(value, unit):
    return samples.rates_swap(**samples.leg("EUR-EURIBOR", value, unit))


def cds_on(isin):
    request = samples.corporate_cds()
    request["Attributes"]["Underlying"] = samples.by("ISIN", isin)
    return request


def debt_forward(isin):
    rates = {"NotionalCurrency": "USD", "ReturnorPayoutTrigger": samples.FORWARD_PRICE}
    return samples.request(
        "Other.Forward.Non_Standard",
        UnderlyingAssetClass={"Rates": rates | samples.single("ISIN", isin)},
        DeliveryType="Cash",
    )


def gold_as(metal):
    request = samples.commodity_swap()
    request["Attributes"]["BaseProduct"]["METL"]["PRME"]["AdditionalSubProduct"] = metal
    return request


def cdx_of(issuer):
    request = samples.index_cds()
    request["Attributes"]["UnderlyingIssuerType"] = issuer
    return request


@pytest.mark.parametrize(
    ("request_", "codes"),
    [
        (euribor(12, "MNTH"), []),
        (euribor(10, "YEAR"), ["rate_term"]),
        (euribor(1, "DAYS"), ["rate_term"]),
        (cds_on(samples.numbered_isin(1)), []),
        (cds_on(samples.SHARE), ["share_as_debt"]),
        (cds_on(samples.KOSPI_ISIN), ["share_as_debt"]),
        (debt_forward(samples.SHARE), ["share_as_debt"]),
        (gold_as("GOLD"), []),
        (gold_as("SLVR"), ["price_class"]),
        (cdx_of("Corporate"), []),
        (cdx_of("Sovereign"), ["issuer_type"]),
        (ois(1, "DAYS"), []),
        (ois(5, "YEAR"), ["overnight_term"]),
        (ois(1, "DAYS", "EUR"), ["rate_currency"]),
        (samples.rates_swap(currency="USD", **samples.leg("USD-SOFR CME Term")), []),
        (samples.rates_swap("Inflation_Swap", "GBP", **samples.leg("UK-RPI")), []),
        (samples.index_swap(trigger="Total Return"), ["other_product"]),
        (samples.index_swap(identifier=samples.NIKKEI), ["no_official_match"]),
    ],
)
def test_a_caution_refuses_nothing(api, request_, codes):
    for reply in (api.look_up(request_), api.post(request_), *api.batch([request_])):
        assert (reply["responseCode"], [x["code"] for x in reply["cautions"]]) == (200, codes)


def test_a_swaption_in_another_currency_than_its_swap(api):
    assert api.post(samples.swaption(api.issue(samples.rates_swap())))["cautions"] == []
    (caution,) = api.post(samples.swaption(api.issue(ois(1, "DAYS"))))["cautions"]
    assert caution["message"] == "The swaption is in EUR, but its swap is in USD."


def test_a_caution_is_in_files_and_never_in_a_green_banner(analyst, upi, write, tmp_path):
    typed = ois(5, "YEAR")["Attributes"]
    form = "/products/Rates.Swap.Fixed_Float_OIS/"
    assert "never the length of the trade" in analyst.get(form).text
    assert "is an overnight rate" in analyst.get(f"{form}preview", typed).text
    page = analyst.post(form, typed | {"action": "create"}, follow=True).text
    assert ("is an overnight rate" in page, "alert-success" in page) == (True, False)
    book = write("book.csv", table([{"Product": "Rates.Swap.Fixed_Float_OIS"} | typed]))
    upi("request_upis", book, "--out", tmp_path / "out.csv")
    (row,) = csv.DictReader((tmp_path / "out.csv").open())
    assert (row["Error"], "is an overnight rate" in row["Cautions"]) == ("", True)


@pytest.mark.parametrize(
    ("rate", "is_odd"),
    [
        ("USD-LIBOR-BBA", True),
        ("AUD-BBSW", True),
        ("USD-SOFR CME Term", True),
        ("EUR-EURIBOR ICE Swap Rate-11:00", False),
        ("JPY-LIBOR TSR-10:00", False),
        ("USD-CMS-Reuters", False),
        ("USD-CMT", False),
        ("EUR-CNO TEC10", False),
        ("UK-RPI", False),
        ("XXX-Our Own Rate", False),
    ],
)
def test_only_a_money_market_rate_lacks_a_term_of_ten_years(rate, is_odd):
    assert bool(benchmarks.terms_other_than(rate, 10, "YEAR")) == is_odd


@pytest.mark.parametrize(
    ("price", "path", "fits"),
    [
        ("OIL-BRENT/BFOE-ICE", "NRGY/OILP/BRNX", True),
        ("OIL-BRENT/BFOE-ICE", "NRGY/OILP/WTIO", False),
        ("OIL-BRENT/BFOE-ICE", "NRGY/INRG", True),
        ("GAS OIL-ICE", "NRGY/DIST", True),
        ("GAS OIL-ICE", "NRGY/NGAS/TTFG", False),
        ("SOYBEAN OIL-CBOT", "AGRI/GROS/OTHR", True),
        ("OTHER", "METL/PRME/GOLD", True),
    ],
)
def test_a_price_fits_every_class_that_a_firm_could_choose(price, path, fits):
    assert commodity_prices.may_be_in(price, path) == fits


def test_sovx_with_corporate_issuers_is_issued_with_a_caution(answer, dsb_codesets):
    (row,) = answer(shared.path("cases/unnoticed/18-sovereign-index.csv"), "--create")
    assert (row["Outcome"], "are Sovereign" in row["Cautions"]) == ("created", True)


AT_ODDS = {"rate_term", "price_class", "share_as_debt", "issuer_type"}


def test_real_reports_raise_no_false_alarm(dsb_codesets):
    rows = []
    for path in shared.path("reference/reports").glob("*.zip"):
        with zipfile.ZipFile(path) as archive:
            rows += csv.DictReader(io.StringIO(archive.read(archive.namelist()[0]).decode()))
    reported, reference = (
        {row["Unique Product Identifier"] for row in rows},
        Reference(snapshot.current()),
    )
    records = [each for each in shared.real_records() if each["Identifier"]["UPI"] in reported]
    assert len(records) > 20
    for record in records:
        product = CATALOGUE["{AssetClass}.{InstrumentType}.{UseCase}".format(**record["Header"])]
        cautions = product.reevaluate(record["Attributes"], reference).cautions()
        assert [each.message for each in cautions if each.code in AT_ODDS] == []
    # The records have no credit index swaps, but a short name tells the issuer type.
    issuers = {"NA/CDS Corp Idx": "Corporate", "NA/CDS Sov Idx": "Sovereign"}
    for row in rows:
        if issuer := issuers.get(row["UPI FISN"].removesuffix(" Tra")):
            assert credit_indices.issuer_type(row["UPI Underlier Name"]) in ("", issuer)


def test_labelled_trades_raise_no_false_alarm(api, dsb_codesets):
    alarms = {}
    for case in shared.json_lines("cases/trades.jsonl"):
        content = shared.path(f"reference/trades/{case['file']}").read_bytes()
        for draft in api.client.post("/api/trades", content, "application/xml").json()["drafts"]:
            if found := [x["message"] for x in draft.get("cautions", []) if x["code"] in AT_ODDS]:
                alarms[case["file"]] = found
    assert alarms == {}
