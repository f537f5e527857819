"""Checking trade reports, and counting their codes."""

import csv
import io
import random
import zipfile
from collections import Counter

import pytest

from products.standards import upi as upi_code
from tests.support import samples, shared
from tests.support.tables import table

CODE = "Unique Product Identifier"


@pytest.fixture
def check(upi, write, tmp_path):
    def run(report, *options):
        path = write("report.csv", table(report)) if isinstance(report, list) else report
        run.status, run.output = upi("check_reports", path, "--out", tmp_path / "out.csv", *options)
        return list(csv.DictReader((tmp_path / "out.csv").open()))

    return run


@pytest.fixture
def imported(api, upi, write):
    def run(request, **identifier):
        record = samples.official(api, request, **identifier)
        assert upi("import_records", write("a.records", [record]))[0] == 0
        return record["Identifier"]["UPI"]

    return run


def swap(months, currency="EUR"):
    return samples.rates_swap(currency=currency, **samples.leg("EUR-EURIBOR", months))


def test_each_verdict(api, check, imported):
    local, twin = api.issue(swap(1)), api.issue(swap(3))
    live, old = imported(swap(3)), imported(swap(6), Status="Deprecated")
    gone = imported(swap(9), Status="Deleted", StatusReason="Made in error")
    mistyped = live[:-1] + ("0" if live[-1] != "0" else "1")
    cases = {
        live: ("ok", ""),
        old: ("warning", ""),
        gone: ("wrong", ""),
        local: ("wrong", ""),
        twin: ("wrong", live),
        mistyped: ("wrong", live),
        "EZ123": ("wrong", ""),
        upi_code.generate(): ("unknown", ""),
        "nan": ("empty", ""),
    }
    rows = check([{"Trade": "T", "UPI": code} for code in cases])
    assert [(x["UPI Verdict"], x["Use Instead"]) for x in rows] == list(cases.values())
    assert check.status == 1
    assert rows[0]["UPI Product"] == "Rates.Swap.Fixed_Float"
    assert "Reference Rate: EUR-EURIBOR" in rows[0]["UPI Attributes"]


@pytest.mark.parametrize(
    ("heading", "right", "wrong", "not_understood"),
    [
        ("Asset Class", "IR", "FX", "Desk 4"),
        ("Notional currency-Leg 2", "EUR", "JPY", "n/a"),
        ("Underlier ID-Leg 1", "EUR-EURIBOR", "USD-SOFR", "our curve"),
        ("Delivery Type", "Physical", "CASH", "later"),
        ("CFI Code", "SRCCSP", "SRCCSC", "-"),
        ("UPI FISN", "NA/Swap Fxd Flt EUR", "NA/Swap OIS EUR", "a swap"),
        ("Reference Rate Term", "3M", "6M", "short"),
    ],
)
def test_a_row_is_compared_where_it_is_understood(
    check, imported, heading, right, wrong, not_understood
):
    code = imported(swap(3))
    rows = check([{CODE: code, heading: text} for text in (right, wrong, not_understood, "")])
    assert [row["UPI Verdict"] for row in rows] == ["ok", "wrong", "ok", "ok"]
    assert heading in rows[1]["UPI Findings"]


def test_the_code_that_fits_the_row_is_offered(check, imported):
    euro, dollar = imported(swap(3)), imported(swap(3, "USD"))
    (row,) = check([{"UPI": euro, "Notional Currency": "USD"}])
    assert (row["UPI Verdict"], row["Use Instead"]) == ("wrong", dollar)


def test_a_file_counts_once_and_search_puts_the_most_reported_first(api, analyst, check, imported):
    codes = [imported(swap(months)) for months in (1, 3, 6)]
    for _ in range(2):
        check([{"UPI": code} for code in [codes[0], *[codes[1]] * 3]], "--count")
    assert "counted before" in check.output
    assert "Reported 3 times" in analyst.get(f"/records/{codes[1]}/").text
    found = api.get("search", query="EURIBOR", sort="reported")["records"]
    assert [x["Identifier"]["UPI"] for x in found] == [codes[1], codes[0], codes[2]]
    rows = analyst.get("/records/", {"sort": "reported"}).context["rows"]
    assert [count for *_, count in rows] == [3, 1, 0]


def test_a_table_with_no_upi_column_is_refused(upi, write, tmp_path):
    status, output = upi("check_reports", write("a.csv", "A,B\n1,2\n"), "--out", tmp_path / "o.csv")
    assert (status, "column named UPI" in output) == (1, True)


def test_real_reports_have_no_wrong_row_until_mistakes_are_planted(upi, check, dsb_codesets):
    upi("import_records", shared.path("reference/records"))
    for path in sorted(shared.path("reference/reports").glob("*.zip")):
        rows = check(path)
        assert [x["UPI Findings"] for x in rows if x["UPI Verdict"] == "wrong"] == []
    verdicts = Counter(x["UPI Verdict"] for x in rows)
    assert verdicts["ok"] > 1000
    assert verdicts["warning"] < 0.01 * verdicts["ok"]

    with zipfile.ZipFile(path) as archive:
        given = list(csv.DictReader(io.StringIO(archive.read(archive.namelist()[0]).decode())))
    rng, known = (
        random.Random(14),
        [x for x, y in zip(given, rows, strict=True) if y["UPI Product"]],
    )
    planted = []
    for row in rng.sample(known, 400):
        other = rng.choice([x for x in known if x["UPI FISN"] != row["UPI FISN"]])
        mistakes = [
            {CODE: other[CODE]},
            {CODE: row[CODE][:5] + ("B" if row[CODE][5] != "B" else "C") + row[CODE][6:]},
            {"Asset Class": "EQ"},
            {"Notional currency-Leg 1": "ISK"},
            {"UPI FISN": other["UPI FISN"]},
            {"UPI Underlier Name": "ISK-REIBOR"},
        ]
        planted.append(row | rng.choice(mistakes))
    assert {x["UPI Verdict"] for x in check(planted)} == {"wrong"}
