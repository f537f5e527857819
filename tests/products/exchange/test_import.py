import gzip
import json
import random
from functools import reduce

import pytest

from products import fields, services
from products.catalogue import CATALOGUE
from products.engine.catalogue import name_in
from products.engine.reverse import request_for
from products.models import Record, RecordChange, leaves
from products.standards import upi as upi_code
from tests.products.exchange.records import LATER, code
from tests.support import generated, released, samples, shared
from tests.support.api import upi_of
from tests.support.samples import index_swap, official, rates_swap, swaption, version_of
from tests.support.tables import table
from upi_site.commands import installation


def test_real_records_are_kept_whole_and_found_in_any_spelling_with_the_starter_lists(api, upi):
    files = sorted(shared.path("reference/records").glob("*.records"))
    assert upi("import_records", *files) == (
        0,
        "4,507 rows: 4,507 added, 0 updated, 0 unchanged, 0 error.\n",
    )
    records = shared.real_records()
    stored = {each.upi: each.as_json() for each in Record.objects.filter(issuer="DSB")}
    assert stored == {code(record): record for record in records}
    rng, supported = random.Random(4), [x for x in records if name_in(x["Header"]) in CATALOGUE]
    requests = [request_for(CATALOGUE[name_in(x["Header"])], x["Attributes"]) for x in supported]
    replies = api.batch([generated.respelled(generated.mirrored(each), rng) for each in requests])
    assert [upi_of(reply) for reply in replies] == [code(record) for record in supported]
    assert "4,507 unchanged" in upi("import_records", *files)[1]
    assert not RecordChange.objects.exists()


def test_a_deleted_record_is_returned_and_no_new_code_is_issued(api, take):
    record = official(api, index_swap(), Status="Deleted", StatusReason="Invalid")
    take(record)
    assert api.post(index_swap())["record"] == record


def test_an_admins_change_survives_a_repeat_and_yields_to_a_later_version(api, take):
    record = official(api, index_swap())
    take(record)
    services.change_status(code(record), status="Deprecated", reason="Ours", actor="admin")
    take(record)
    assert api.identifier(code(record))["Status"] == "Deprecated"
    take(version_of(record, Status="Updated", LastUpdateDateTime=LATER))
    assert api.found("", status="Updated") == {code(record)}
    assert RecordChange.objects.count() == 2


def test_a_record_with_an_unlisted_value_is_found_and_the_value_issues_nothing(api, take):
    record = official(api, rates_swap())
    record["Attributes"]["ReferenceRate"] = "EUR-UNLISTED"
    take(record)
    assert api.found("unlisted") == {code(record)}
    assert api.issue(rates_swap(**samples.leg("EUR-UNLISTED", 12))) == code(record)
    assert api.post(rates_swap(**samples.leg("EUR-UNLISTED", 6)))["responseCode"] == 400


def test_a_record_that_the_crf_would_refuse_keeps_its_attributes(api, take, analyst):
    request = samples.multi_asset({"Credit": samples.single("PROP", "11423-BCRICSTI")})
    record = official(api, request)
    record["Attributes"]["UnderlyingAssetClass"]["Credit"] |= {
        "UnderlyingInstrumentIndexTermValue": 0,
        "UnderlyingInstrumentIndexTermUnit": "DAYS",
    }
    take(record)
    assert api.get(f"records/{code(record)}")["record"] == record
    assert api.look_up(request)["outcome"] == "not_found"
    assert analyst.get(f"/records/{code(record)}/").status_code == 200


def test_a_record_becomes_findable_by_attributes_when_its_product_is_added(
    api, take, analyst, monkeypatch
):
    record = official(api, rates_swap())
    with monkeypatch.context() as earlier_release:
        fewer = {k: v for k, v in CATALOGUE.items() if k != "Rates.Swap.Fixed_Float"}
        earlier_release.setattr(CATALOGUE, "_products", fewer)
        take(record)
        assert api.found("EURIBOR") == {code(record)}
        assert analyst.get(f"/records/{code(record)}/").status_code == 200
    assert Record.objects.get().identity == ""
    installation.prepare()
    assert api.issue(rates_swap()) == code(record)


def test_bad_records_are_named_and_spoil_no_other(api, upi, write):
    good, local = official(api, index_swap()), api.issue(samples.forward())
    swap = official(api, rates_swap())
    bad = {
        "check character": version_of(good, UPI="QZHJ36Z09DK5"),
        "Status must be": version_of(good, Status="Expired"),
        "must be written as": version_of(good, LastUpdateDateTime="01/02/2024"),
        "no Derived": good | {"Derived": []},
        "never changes its meaning": version_of(swap, UPI=code(good), LastUpdateDateTime=LATER),
        "with the issuer local": official(api, samples.forward(), UPI=local),
        "do not fit": swap | {"Attributes": swap["Attributes"] | {"OtherNotionalCurrency": 5}},
        "lack ReferenceRate.": swap | {"Attributes": swap["Attributes"] | {"ReferenceRate": None}},
        "whole number": swap
        | {"Attributes": swap["Attributes"] | {"ReferenceRateTermValue": "n/a"}},
        "lack DeliveryType": good | {"Attributes": good["Attributes"] | {"DeliveryType": ""}},
        "NUL": version_of(good, StatusReason="\0"),
        "not a JSON object": 5,
    }
    lines = "\n".join(map(json.dumps, [good, *bad.values()]))
    status, output = upi("import_records", write("a.records.gz", gzip.compress(lines.encode())))
    assert status == 1
    for number, (line, cause) in enumerate(zip(output.splitlines(), bad, strict=False), 2):
        assert line.startswith(f"a.records.gz, line {number}: ")
        assert cause in line
    assert "1 added, 0 updated, 0 unchanged, 12 error" in output


def test_a_flattened_table_as_pandas_writes_it(api, upi, write):
    official_code = upi_code.generate()
    columns = {
        "": "0",
        "TemplateVersion": "1",
        "Header_AssetClass": "Rates",
        "Header_InstrumentType": "Swap",
        "header.usecase": "Fixed_Float",
        "Identifier_UPI": official_code,
        "Identifier_Status": "New",
        "Identifier_StatusReason": "nan",
        "Identifier_LastUpdateDateTime": "2024-01-27 21:51:10",
        "Derived_ClassificationType": "SRCCSP",
        "Attributes_NotionalCurrency": "eur",
        "Attributes_OtherNotionalCurrency": "",
        "Attributes_ReferenceRate": "EUR-EURIBOR",
        "Attributes_ReferenceRateTermValue": "1.0",
        "Attributes_ReferenceRateTermUnit": "YEAR",
        "Attributes_NotionalSchedule": "Constant",
        "Attributes_DeliveryType": "phys",
    }
    assert (
        upi("import_records", write("a.csv", f"{','.join(columns)}\n{','.join(columns.values())}"))[
            0
        ]
        == 0
    )
    assert api.issue(rates_swap()) == official_code


@pytest.mark.parametrize(
    ("request_", "path"),
    [
        (rates_swap(), []),
        (index_swap(), ["Underlying"]),
        (
            samples.multi_asset({"Equity": samples.single("ISIN", samples.SHARE)}),
            ["UnderlyingAssetClass", "Equity"],
        ),
        (samples.multi_asset({"Equity": {"Underlying": samples.BASKET}}), ["UnderlyingAssetClass"]),
    ],
)
def test_an_unknown_attribute_is_refused_at_any_depth(api, take, request_, path):
    record = official(api, request_)
    reduce(dict.get, path, record["Attributes"])["Novelty"] = "Yes"
    assert 'has no attribute "Novelty"' in take(record, status=1)
    assert not Record.objects.exists()


def test_nested_attributes_are_tidied_and_checked_as_the_others_are(api, take):
    request = samples.multi_asset(
        {"Credit": samples.single("LEI", samples.LEI, DebtSeniority="SNDB")}
    )
    record, bare = official(api, request), official(api, index_swap())
    credit = record["Attributes"]["UnderlyingAssetClass"]["Credit"]
    credit |= {"DebtSeniority": "sndb", "UnderlierCharacteristic": "single"}
    bare["Attributes"]["Underlying"] = {}
    assert "line 2: The Attributes lack UnderlyingInstrumentISIN" in take(record, bare, status=1)
    assert api.issue(request) == code(record)


def test_an_export_keeps_a_duplicate_whose_index_has_no_isin_here(api, take):
    by_name = index_swap(identifier=samples.NIKKEI)
    target = official(api, index_swap("ISIN", samples.NIKKEI_ISIN))
    reason = f"Duplicate - Use {code(target)}"
    duplicate = official(api, by_name, Status="Deleted", StatusReason=reason) | {"Issuer": "local"}
    corrected = official(
        api, index_swap(delivery="PHYS"), UPI=code(target), LastUpdateDateTime=LATER
    )
    take(duplicate)
    take(target)
    assert api.issue(by_name) == code(target)
    take(corrected)
    assert api.issue(by_name) == code(duplicate)


@pytest.mark.parametrize(
    "columns",
    [
        {f"Derived_CFI_{n}_Version": f"{year}.0" for n, year in enumerate([2021, 2015])},
        {"Derived.CFI[0].Version": "2021", "Derived.CFI[1].Version": "2015"},
        {"Derived_CFI": str([{"Version": "2021"}, {"Version": "2015"}])},
    ],
)
def test_lists_and_versions_come_out_of_a_table_as_the_dsb_wrote_them(api, upi, write, columns):
    record = official(api, index_swap())
    row = {"_".join(path): value for path, value in leaves(record)} | {"TemplateVersion": "1.0"}
    assert upi("import_records", write("a.csv", table([row | columns])))[0] == 0
    record["Derived"]["CFI"] = [{"Version": "2021"}, {"Version": "2015"}]
    assert api.get(f"records/{code(record)}")["record"] == record


def test_what_the_first_release_flattened_is_restored_with_history(first_release, installation):
    script = """
from products import services
from products.models import Record
from products.search import index
from tests.support.faults import *
record = Record.objects.get(upi=take(swap("EUR")))
record.template_version, record.derived["CFI"] = "1.0", {"0": {"Value": "A"}, "1": {"Value": "B"}}
record.save()
index.refresh(record)
"""
    released.run(first_release, installation, script)
    installation.run("migrate")
    ((version, derived),) = installation.sql(
        "SELECT template_version, derived FROM products_record"
    )
    assert (version, fields.loaded(derived)["CFI"]) == ('"1"', [{"Value": "A"}, {"Value": "B"}])
    assert "No faults" in installation.run("verify").stdout
    assert installation.sql("SELECT changed_by FROM products_recordchange") == [("upgrade",)]


@pytest.mark.parametrize("heading", ["SettlementCurrency", "Atributes_SettlementCurrency", "Desk"])
def test_a_column_that_looks_like_an_attribute_is_not_left_out(api, upi, write, heading):
    pair = samples.pair("PEN", "USD", DeliveryType="CASH")
    record = official(api, samples.request("Foreign_Exchange.Swap.Non_Deliverable_FX_Swap", **pair))
    del record["TemplateVersion"]
    row = {"_".join(path): value for path, value in leaves(record)} | {heading: "USD"}
    status, output = upi("import_records", write("a.csv", table([row])))
    assert (
        status == ("looks like the attribute SettlementCurrency" in output) == (heading != "Desk")
    )


def test_stray_spaces_are_dropped_and_a_second_spelling_of_an_index_is_refused(api, take):
    swap, index = official(api, rates_swap()), official(api, index_swap())
    swap["Attributes"] |= {"ReferenceRate": "EUR-EURIBOR ", "NotionalCurrency": " EUR"}
    index["Attributes"]["Underlying"] = {"UnderlyingInstrumentIndex": "NIKKEI-225 INDEX"}
    assert f"is listed as {samples.NIKKEI}" in take(swap, index, status=1)
    assert api.issue(rates_swap()) == code(swap)


def test_the_report_names_the_codes_whose_meaning_a_correction_changes(api, take):
    swap = official(api, rates_swap())
    take(swap)
    local = api.issue(swaption(code(swap)))
    output = take(
        official(api, rates_swap(currency="USD"), UPI=code(swap), LastUpdateDateTime=LATER)
    )
    assert f"{code(swap)} has other attributes now" in output
    assert f"{local} (local) is on {code(swap)}" in output
