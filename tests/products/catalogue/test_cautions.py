"""Valid requests that are seldom what was traded."""

import csv

import pytest

from tests.support import samples
from tests.support.tables import table


def ois(value, unit, currency="USD"):
    return samples.rates_swap("Fixed_Float_OIS", currency, **samples.leg("USD-SOFR", value, unit))


@pytest.mark.parametrize(
    ("request_", "codes"),
    [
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
