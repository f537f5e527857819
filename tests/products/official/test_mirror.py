"""The ledger of the DSB's files, and what a miss says because of it."""

import csv
import json

import pytest

from products.models import ImportedFile
from tests.support import samples
from tests.support.tables import table, zipped

FORM = "/products/Rates.Swap.Fixed_Float/"


def euribor(months):
    return samples.rates_swap(**samples.leg("EUR-EURIBOR", months))


def delta(day):
    return f"dsb/Delta/UPI/2025/202501{day:02}/Rates/Rates-202501{day:02}.records"


@pytest.fixture
def rates(api):
    keys = ("records", "asOf", "missingDays")
    return lambda: {key: api.get("mirror")["assetClasses"]["Rates"][key] for key in keys}


def test_a_folder_is_imported_night_after_night(api, upi, write, tmp_path, rates):
    assert rates() == {"records": 0, "asOf": None, "missingDays": []}
    write(delta(2), [samples.official(api, euribor(3))])
    write(delta(3), "")
    write(delta(5), [samples.official(api, euribor(6))])
    assert upi("import_records", tmp_path / "dsb")[0] == 0
    assert rates() == {"records": 2, "asOf": "2025-01-03", "missingDays": ["2025-01-04"]}

    write(delta(4), "")
    status, output = upi("import_records", tmp_path / "dsb")
    assert (status, "imported before: 3" in output) == (0, True)
    assert rates() == {"records": 2, "asOf": "2025-01-05", "missingDays": []}
    assert ImportedFile.objects.count() == 4


def test_a_snapshot_covers_the_days_before_it(api, upi, write, rates):
    record = samples.official(api, euribor(3))
    files = {
        delta(2): "",
        delta(9): "",
        "Snapshots/UPI/2025/20250108/Rates/Rates-20250108.records": json.dumps(record),
    }
    assert upi("import_records", write("all.zip", zipped(files)))[0] == 0
    assert rates() == {"records": 1, "asOf": "2025-01-09", "missingDays": []}


def test_a_file_that_was_cut_short_leaves_its_day_missing(api, upi, write, tmp_path, rates):
    record = samples.official(api, euribor(3))
    write(delta(2), "")
    path = write(delta(3), [record, record])
    path.write_bytes(path.read_bytes()[:-40])
    assert upi("import_records", tmp_path / "dsb")[0] == 1
    assert rates()["missingDays"] == ["2025-01-03"]
    write(delta(3), [record])
    assert upi("import_records", tmp_path / "dsb")[0] == 0
    assert rates() == {"records": 1, "asOf": "2025-01-03", "missingDays": []}


def test_the_test_environments_files_are_left_out(api, upi, write, tmp_path, rates):
    write("dsb/UAT/Rates-20250102.records", [samples.official(api, euribor(3))])
    write(delta(2), "")
    assert "under UAT are left out" in upi("import_records", tmp_path / "dsb")[1]
    assert rates()["records"] == 0


@pytest.mark.parametrize(
    "given", ["UAT", "UAT/Delta", "UAT/Delta/UPI/2025/20250102/Rates/Rates-20250102.records"]
)
def test_they_are_refused_when_named(api, upi, write, tmp_path, rates, given):
    write(delta(2).replace("dsb", "UAT"), [samples.official(api, euribor(3))])
    assert (upi("import_records", tmp_path / given)[0], rates()["records"]) == (1, 0)


def test_a_firms_own_test_server_can_import(api, upi, write, tmp_path, rates):
    write(f"uat/{delta(2)}", [samples.official(api, euribor(3))])
    assert (upi("import_records", tmp_path / "uat/dsb")[0], rates()["records"]) == (0, 1)


def test_a_failed_download_or_a_future_day_vouches_for_nothing(api, upi, write, tmp_path, rates):
    write(delta(2), ""), write(delta(3), "")
    write("dsb/Snapshots/UPI/Rates-20250108.records", "")
    write("dsb/Rates-20990101.records", "")
    upi("import_records", tmp_path / "dsb")
    assert rates() == {"records": 0, "asOf": "2025-01-03", "missingDays": []}

    path = write(delta(3), [samples.official(api, euribor(n)) for n in (3, 6)])
    path.write_bytes(path.read_bytes()[:-40])
    upi("import_records", tmp_path / "dsb")
    assert rates() == {"records": 1, "asOf": "2025-01-02", "missingDays": ["2025-01-03"]}


def test_a_miss_says_what_is_known(api, upi, write, analyst, admin):
    assert "No official records are imported" in api.look_up(euribor(1))["message"]
    near = samples.official(api, euribor(3))
    far = samples.official(api, samples.rates_swap(currency="USD", **samples.leg("USD-SOFR", 1)))
    upi("import_records", write(delta(2), [far, near]))

    reply = api.look_up(euribor(1), nearest="true")
    assert "not among the official records, as of 2025-01-02" in reply["message"]
    first = reply["nearest"][0]
    assert (first["upi"], first["issuer"]) == (near["Identifier"]["UPI"], "DSB")
    assert [(x["requested"], x["official"]) for x in first["differences"]] == [(1, 3)]
    assert "nearest" not in api.look_up(euribor(1))
    assert "imported for Equity" in api.look_up(samples.forward())["message"]

    page = analyst.get(f"/records/{api.issue(euribor(1))}/").text
    for text in ("as of 2025-01-02", first["upi"], "Reference Rate Term Value is 3, not 1"):
        assert text in page
    assert "2025-01-02" in admin.get("/admin/products/importedfile/").text


def test_a_files_summary_counts_official_local_and_missing_apart(api, upi, write, tmp_path):
    official = samples.official(api, euribor(3))
    upi("import_records", write(delta(2), [official]))
    api.issue(euribor(6))
    rows = [
        {"Product": "Rates.Swap.Fixed_Float"} | euribor(n)["Attributes"] for n in (3, 6, 1, 1, 2)
    ]
    out = tmp_path / "out.csv"
    output = upi("request_upis", write("book.csv", table(rows)), "--out", out)[1]
    assert "official code: 1. With a local code: 1. With none: 3." in output
    assert "Distinct products missing: 2" in output
    said = [row["Official Records"] for row in csv.DictReader(out.open())]
    assert said[0] == ""
    assert all("as of 2025-01-02" in x and official["Identifier"]["UPI"] in x for x in said[1:])
