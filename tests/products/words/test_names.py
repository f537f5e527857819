"""Underliers by their everyday names, and the securities table."""

import csv

import pytest

from codesets.models import Code, Security
from codesets.starter import shares
from products.standards import isin
from tests.support import samples, shared
from tests.support.api import upi_of
from tests.support.tables import table

APPLE = {
    "ISIN": samples.SHARE,
    "Name": "Apple Inc.",
    "Ticker": "aapl",
    "RIC": "AAPL.OQ",
    "CUSIP": "37833100",
    "SEDOL": "2046251",
    "FIGI": "BBG000B9XRY4",
}
TRS = "Equity.Swap.Total_Return_Swap_Single_Name"


@pytest.fixture
def load(upi, write):
    return lambda rows, *options: upi("load_codesets", write("table.csv", table(rows)), *options)


@pytest.fixture
def answer(upi, write, tmp_path):
    def run(rows):
        path = write("book.csv", table(rows)) if isinstance(rows, list) else rows
        upi("request_upis", path, "--out", tmp_path / "out.csv", "--create")
        return list(csv.DictReader((tmp_path / "out.csv").open()))

    return run


def trs(identifier, source="ISIN"):
    return samples.request(TRS, **samples.by(source, identifier), DeliveryType="CASH")


def rows_on(*names, product=TRS):
    return [{"Product": product, "Underlier ID": x, "Delivery Type": "Cash"} for x in names]


def test_the_suggested_shares_have_valid_isins():
    assert [x for x in shares.shares() if isin.check_problem(x["isin"])] == []


def test_a_file_resolves_only_what_an_admin_loaded(api, load, answer):
    assert answer(rows_on("AAPL"))[0]["Outcome"] == "error"
    assert load([APPLE]) == (0, "Securities: 1 added\n")
    rows = answer(rows_on("AAPL", "Apple", "aapl.oq", "037833100", "2046251", "BBG000B9XRY4"))
    assert {row["UPI"] for row in rows} == {api.issue(trs(samples.SHARE))}
    assert f"is read as {samples.SHARE} (Apple Inc.)" in rows[0]["Cautions"]
    other = samples.numbered_isin(1)
    load([{"ISIN": other, "Ticker": "AAPL"}])
    error = answer(rows_on("AAPL"))[0]["Error"]
    assert (other in error, samples.SHARE in error) == (True, True)


def test_a_cusip_is_taken_where_the_dsbs_schema_takes_one(api, load, answer):
    assert "not in the securities table" in str(api.post(trs("037833100", "CUSIP")))
    load([APPLE])
    reply = api.post(trs("037833100", "CUSIP"))
    assert upi_of(reply) == api.issue(trs(samples.SHARE))
    assert reply["notes"] == [f"the CUSIP 037833100 is recorded as ISIN {samples.SHARE}"]
    (row,) = answer([rows_on("037833100")[0] | {"Underlier ID Source": "CUSIP"}])
    assert (row["UPI"], "the CUSIP" in row["Cautions"]) == (upi_of(reply), True)
    cds = samples.corporate_cds()
    cds["Attributes"]["Underlying"] = samples.by("SEDOL", "2046251")
    assert api.post(cds)["outcome"] == "created"
    assert api.post(trs("037833100", "SEDOL"))["responseCode"] == 400
    assert samples.SHARE in api.post(samples.forward("037833100", source="CUSIP"))["message"]
    on_index = samples.request(
        "Equity.Swap.Total_Return_Swap_Single_Index",
        Underlying=samples.by("CUSIP", "037833100"),
        DeliveryType="CASH",
    )
    assert api.post(on_index)["responseCode"] == 400


def test_a_load_of_securities_is_checked_previewed_and_repeatable(load):
    loaded = Security.objects.filter(is_suggestion=False, active=True)
    status, output = load([APPLE, APPLE | {"SEDOL": "2046252"}])
    assert (status, "row 3" in output, loaded.count()) == (1, True, 0)
    assert "1 added" in load([APPLE], "--dry-run")[1]
    assert loaded.count() == 0
    load([APPLE])
    assert "Nothing to change" in load([APPLE, APPLE])[1]
    other = [{"ISIN": samples.numbered_isin(1), "Name": "Acme"}]
    for options in (["--dry-run"], []):
        assert "1 added, 1 retired" in load(other, "--retire-missing", *options)[1]
    assert [each.name for each in loaded] == ["Acme"]


def test_a_table_of_name_and_isin_that_has_an_index_is_still_one_of_indices(load):
    assert (
        "read as equity indices" in load([{"Name": samples.NIKKEI, "ISIN": samples.NIKKEI_ISIN}])[1]
    )
    assert Code.objects.get(value=samples.NIKKEI).isin == samples.NIKKEI_ISIN


def test_an_admin_edits_names_and_no_identity_moves(api, admin, answer):
    code, index = api.issue(samples.index_swap()), Code.objects.get(value="KOSPI 200")
    data = {
        "value": index.value,
        "isin": index.isin,
        "active": "on",
        "other_names": "Seoul Big Board",
    }
    assert admin.post(f"/admin/codesets/equityindex/{index.pk}/change/", data).status_code == 302
    assert api.found("seoul big board") == {code} == {api.issue(samples.index_swap())}
    assert "Seoul Big Board" in admin.get(f"/records/{code}/").text
    assert admin.get("/suggestions/EquityIndexISIN", {"query": "seoul"}).json()["total"] == 1
    data = {"isin": samples.numbered_isin(1).lower(), "ticker": "acme", "active": "on"}
    assert admin.post("/admin/codesets/security/add/", data).status_code == 302
    assert answer(rows_on("ACME"))[0]["Outcome"] == "created"
    assert "ACME" in admin.get("/admin/codesets/security/", {"q": "acme"}).text


def test_search_and_pickers_know_the_names(api, analyst, load):
    load([{"Index ID": "1-ABC", "Index Name": "Zebra Momentum Select", "Asset Class": "Equity"}])
    share, own = api.issue(trs(samples.SHARE)), api.issue(samples.index_swap("PROP", "1-ABC"))
    stoxx = api.issue(samples.index_swap(identifier="ESTX 50 PR INDEX"))
    swaption = api.issue(samples.swaption(api.issue(samples.rates_swap())))
    for query, code in {
        "Apple": share,
        "AAPL cash": share,
        "zebra momentum": own,
        "Euro Stoxx 50": stoxx,
        "SX5E": stoxx,
        "EURIBOR swaption": swaption,
        "swaption EURIBOR 1Y": swaption,
    }.items():
        assert api.found(query) == {code}, query
    assert api.found("SOFR swaption") == set()
    assert api.found("Equity -SX5E") == {share, own}
    for code, text in ((share, "Apple Inc"), (own, "Zebra Momentum"), (swaption, "EUR-EURIBOR")):
        assert text in analyst.get(f"/records/{code}/").text
    options = analyst.get("/suggestions/Securities", {"query": "app"}).json()["options"]
    assert [each["value"] for each in options] == [samples.SHARE]
    assert "Apple Inc" in analyst.get(f"/products/{TRS}/", {"UnderlierID": samples.SHARE}).text


def test_a_traders_cells(answer, dsb_codesets):
    rows = {x["Trade ID"]: x for x in answer(shared.path("cases/files/09-trader-cells.csv"))}
    assert "may mean EUR-EURIBOR or EUR-EURIBOR-Reuters" in rows.pop("rate with its term")["Error"]
    assert [x["Error"] for x in rows.values()] == [""] * 6
    assert rows["ticker"]["UPI"] == rows["usual name"]["UPI"]
    assert "read as USD-SOFR." in rows["space for dash"]["Cautions"]


def test_an_index_name_needs_no_source(api, answer):
    (row,) = answer(
        [rows_on("KOSPI", product=samples.INDEX_SWAP)[0] | {"Return or Payout Trigger": "Price"}]
    )
    assert row["UPI"] == api.issue(samples.index_swap())
    (row,) = answer(rows_on("KOSPI 200", product="Equity.Swap.Total_Return_Swap_Single_Index"))
    assert samples.KOSPI_ISIN in row["Cautions"]
