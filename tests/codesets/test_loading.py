import json
import shutil

import openpyxl
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from codesets import changes, lists, snapshot
from codesets.changes import Edit
from codesets.models import Change, Code, Codeset
from tests.support import samples, shared

INDICES = "Index Asset Class,Index Name\nEquity,1-ONE\nCredit,1-TWO\n"


def codeset_file(*values, title=""):
    return json.dumps({"title": title, "LastModifyDateTime": "2026-06-25T06:30:48", "enum": values})


def active(name):
    return set(snapshot.current()[name].active)


def test_everything_published_loads_and_loading_again_changes_nothing(upi):
    paths = shared.path("reference/dsb"), shared.path("reference/lists")
    assert upi("load_codesets", *paths)[0] == 0
    assert len(active(lists.ANY_RATE)) == 735
    assert len(active(lists.PROPRIETARY_INDEX)) == 5847 - 12 + 4  # four samples are not in it
    assert len(snapshot.current().index_isins) == 61
    assert not Codeset.objects.filter(is_starter=True).exists()
    count = Change.objects.count()
    assert "Nothing to change" in upi("load_codesets", *paths)[1]
    assert Change.objects.count() == count


@pytest.mark.parametrize(
    ("file_name", "codeset"),
    [
        ("EsmaEquityIndex", lists.EQUITY_INDEX),
        ("MrktCreditIndex", lists.CREDIT_INDEX),
        ("ISDACommoditiesReferenceRate", lists.COMMODITY_PRICE),
        ("FpmlCommoditiesReferenceRate", lists.COMMODITY_PRICE),
        ("FpmlRatesInflationRate", lists.ANY_RATE),
    ],
)
def test_a_codeset_file_loads_under_any_of_its_names(upi, write, file_name, codeset):
    assert upi("load_codesets", write(f"{file_name}.json", codeset_file("NEW")))[0] == 0
    assert "NEW" in active(codeset)


def test_an_unknown_value_mentions_the_starter_list_only_while_it_is_one(api, upi, write):
    def explanation():
        return api.post(samples.index_swap(identifier="UNHEARD OF"))["errors"][0]["message"]

    assert explanation().endswith("an admin can add the value, or load the full list.")
    upi("load_codesets", write("EquityIndex.json", codeset_file("BEL 20")))
    assert "starter" not in explanation()
    assert str(Codeset.objects.get(pk=lists.EQUITY_INDEX).as_of) == "2026-06-25"


@pytest.mark.parametrize("is_zipped", [False, True])
def test_a_repository_gives_prod_and_not_uat(upi, write, tmp_path, is_zipped):
    write("repo/PROD/OTC-Products/codesets/CreditIndex.json", codeset_file("LIVE"))
    write("repo/PROD/OTC-Products/codesets/FpmlCreditIndex.json", codeset_file("OLDER"))
    write("repo/PROD/OTC-Products/UPI/Request.Rates.Swap.Basis.UPI.json", "{}")
    write("repo/UAT/OTC-Products/codesets/CreditIndex.json", codeset_file("TRIAL"))
    write("repo/notes.csv", "a,b\n1,2\n")
    path = tmp_path / "repo"
    assert (
        upi("load_codesets", shutil.make_archive(path, "zip", path) if is_zipped else path)[0] == 0
    )
    assert active(lists.CREDIT_INDEX) & {"LIVE", "OLDER", "TRIAL"} == {"LIVE"}


def test_tables_load_as_people_save_them(upi, write, tmp_path):
    text = "Annex 8\n\n index name ;INDEX ASSET CLASS;Provider\n1-ONE ; equity;Société\n;;\n"
    upi("load_codesets", write("a.csv", text.encode("cp1252")))
    book = openpyxl.Workbook()
    book.active.append(["Notes"])
    sheet = book.create_sheet("ISINs")
    for row in (["Annex 7"], ["Index Name", "ISIN"], ["nikkei 225  index", "jp9010c00002"]):
        sheet.append(row)
    book.save(tmp_path / "b.xlsx")
    upi("load_codesets", tmp_path / "b.xlsx")
    assert Code.objects.get(value="1-ONE", asset_class="Equity").provider == "Société"
    assert snapshot.current().index_isins[samples.NIKKEI] == samples.NIKKEI_ISIN


def test_a_load_is_all_or_nothing_and_names_each_faulty_row(upi, write):
    rows = "Equity,1-ONE\nCredit,1-ONE\nBonds,1-THREE\nEquity,\n"
    isins = f"Index Name,ISIN\nA,JP9010C00003\nB,{samples.KOSPI_ISIN}\n"
    status, output = upi("load_codesets", write("a.csv", INDICES + rows), write("b.csv", isins))
    assert status == 1
    assert sorted(line.split(":")[0] for line in output.splitlines()) == [
        "a.csv, row 5",
        "a.csv, row 6",
        "a.csv, row 7",
        "b.csv, row 2",
        "b.csv, row 3",
    ]
    assert "1-TWO" not in active(lists.PROPRIETARY_INDEX)
    assert not Change.objects.exists()


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("CreditIndex.json", '{"enum": ', "not valid JSON"),
        ("CreditIndex.json", '{"enum": []}', "not a codeset file"),
        ("CreditIndex.json", '{"enum": ["a\\u0000"]}', "cannot be printed"),
        ("Planets.json", codeset_file("Mars"), "No codeset"),
        ("a.csv", "Index Name,Index Aset Class\nA,Equity\n", "meant to be Index Asset Class"),
        ("a.csv", "", "empty"),
        ("a.csv", "Index Name,ISIN,Asset Class\nCAC 40,FR0003500008,Equity\n", "has no ISIN"),
        ("a.csv", INDICES + "Equity,JP 9010C00002\n", "is an ISIN"),
        ("a.csv", "Index Name,ISIN\n-----,\n", "no letter or digit"),
        ("a.csv", (INDICES + "Equity,擦黎丽供擦黎丽供").encode("gbk"), "--encoding"),
        ("a.zip", b"PK\x03\x04 cut short", "damaged"),
    ],
)
def test_a_file_that_cannot_be_loaded_says_why(upi, write, name, content, cause):
    status, output = upi("load_codesets", write(name, content))
    assert (status, cause in output) == (1, True)


def test_a_dry_run_shows_the_changes_and_makes_none(upi, write):
    output = upi("load_codesets", write("a.csv", INDICES), "--dry-run", "--retire-missing")[1]
    assert "Proprietary indices: 2 added, 6 retired" in output
    assert len(active(lists.PROPRIETARY_INDEX)) == 6


def test_a_load_restores_what_a_load_retired_and_not_what_an_admin_did(upi, write):
    both, one = write("a.csv", INDICES), write("b.csv", INDICES.rpartition("Credit")[0])
    upi("load_codesets", both)
    changes.apply([Edit(lists.PROPRIETARY_INDEX, "1-ONE", {"active": False})], actor="admin")
    upi("load_codesets", one, "--retire-missing")
    assert active(lists.PROPRIETARY_INDEX) == set()
    upi("load_codesets", both)
    assert active(lists.PROPRIETARY_INDEX) == {"1-TWO"}


def test_a_table_of_isins_retires_no_index(upi, write):
    before = active(lists.EQUITY_INDEX)
    upi("load_codesets", write("a.csv", "Index Name,ISIN\nDJIA,US2605661048\n"), "--retire-missing")
    assert active(lists.EQUITY_INDEX) == before


def test_an_upload_is_previewed_with_its_effect_on_records_before_it_counts(admin, api):
    code = api.issue(samples.index_swap(identifier=samples.NIKKEI))
    table = f"Index Name,ISIN\n{samples.NIKKEI},{samples.NIKKEI_ISIN}\n".encode()
    data = {"file": SimpleUploadedFile("isins.csv", table)}
    review = admin.post("/admin/codesets/codeset/load/", data)["Location"]
    preview = admin.get(review).content.decode()
    assert "1 changed" in preview
    assert f"{code} (local) keeps its UPI" in preview
    assert api.identifier(code)["Status"] == "New"
    admin.post(review)
    assert api.identifier(code)["Status"] == "Updated"
    assert Change.objects.get().changed_by == "admin"


@pytest.mark.parametrize(
    ("table", "twin"),
    [
        (f"Index Name,ISIN\nNIKKEI-225 INDEX,{samples.NIKKEI_ISIN}\n", samples.NIKKEI),
        ("Index Name,ISIN\n\uff2eIKKEI 225 INDEX\N{REGISTERED SIGN},\n", samples.NIKKEI),
        ("Index Name,ISIN\nBEL 20,\nBEL_20,\n", "BEL 20"),
        ("Index Name,Index Asset Class\n34810_JP1SFT,Equity\n", "34810-JP1SFT"),
    ],
)
def test_a_table_cannot_add_a_second_spelling(upi, write, table, twin):
    status, output = upi("load_codesets", write("a.csv", table))
    assert (status, f"{twin} is listed already" in output) == (1, True)
    assert not Change.objects.exists()


def test_an_index_loses_its_isin_only_with_a_plain_statement(upi, write):
    status, output = upi("load_codesets", write("a.csv", "Index Name,ISIN\nKOSPI 200,\n"))
    assert status == 0
    assert f"a.csv, row 2: KOSPI 200 loses its ISIN {samples.KOSPI_ISIN}" in output


def test_an_isin_is_no_proprietary_index(upi, write):
    status, output = upi("load_codesets", write("a.csv", INDICES + "Equity,DE0008469008\n"))
    assert (status, "row 4: DE0008469008 is an ISIN" in output) == (1, True)


def test_an_older_edition_warns_and_does_not_relabel_the_list(upi, write):
    newer = codeset_file("EUR", "USD")
    assert "older" not in upi("load_codesets", write("ISOCurrencyCode.json", newer))[1]
    older = write("old/ISOCurrencyCode.json", newer.replace("2026", "2021"))
    assert "dated 2021-06-25, so it is older than" in upi("load_codesets", older)[1]
    assert Codeset.objects.get(pk=lists.CURRENCY).as_of.year == 2026


def test_a_table_is_the_source_of_a_list_only_if_it_gives_most_of_it(upi, write):
    def source_after(name, count):
        rows = "".join(f"Equity,{name}-{number}\n" for number in range(count))
        upi("load_codesets", write(f"{name}.csv", INDICES + rows))
        return Codeset.objects.get(pk=lists.PROPRIETARY_INDEX).source

    assert [source_after("few", 1), source_after("all", 30), source_after("more", 3)] == [
        "Starter list",
        "all.csv",
        "all.csv",
    ]


def test_a_broken_table_in_a_folder_stops_the_load(upi, write):
    write("folder/good.csv", INDICES)
    status, output = upi("load_codesets", write("folder/bad.csv", INDICES + '"Equity,1-X').parent)
    assert (status, "never closed" in output) == (1, True)
