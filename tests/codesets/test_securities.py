"""The securities table: loading it, and what a name or code leads to."""

import importlib
from types import SimpleNamespace

import pytest
from django.apps import apps
from django.db import connection
from stdnum.iso7064 import mod_97_10

from codesets.models import Security
from codesets.securities import finding
from tests.support import samples
from tests.support.tables import table, zipped

TRS = "Equity.Swap.Total_Return_Swap_Single_Name"
ONE, TWO, THREE = map(samples.numbered_isin, (1, 2, 3))
KAPPA = "US0999001029"


def lei(number):
    start = f"TEST00{number:012}"
    return start + mod_97_10.calc_check_digits(start)


@pytest.fixture
def load(upi, write):
    return lambda rows, *options: upi("load_codesets", write("table.csv", table(rows)), *options)


def share(name, source=""):
    row = {"Product": TRS, "Underlier ID Source": source, "Underlier ID": name}
    return row | {"Delivery Type": "CASH"}


def cds(name, source=""):
    terms = {"Debt Seniority": "SNDB", "Contract Specification": "JapanCorporate"}
    return share(name, source) | {"Product": "Credit.Swap.Corporate"} | terms


def found(text):
    return {(x.isin or x.lei, x.is_suggestion) for x in finding.named([text]).get(text, [])}


def loaded(*columns):
    return set(Security.objects.filter(is_suggestion=False, active=True).values_list(*columns))


def test_an_exact_name_wins_and_another_legal_form_is_a_suggestion(load, answer):
    load([{"ISIN": ONE, "Name": "SoftBank Group Corp"}])
    assert found("SoftBank Corp") == {(ONE, True)}
    assert found("SoftBank") == found("softbank group") == {(ONE, False)}
    (row,) = answer(table([share("SoftBank Corp")]), "--create")
    assert (row["UPI"], f"only suggests {ONE} (SoftBank Group Corp)" in row["Error"]) == ("", True)
    load([{"ISIN": TWO, "Name": "SoftBank Corporation"}])
    assert found("SOFTBANK CORP.") == {(TWO, False)}
    assert found("SoftBank Group Corp") == {(ONE, False)}
    assert found("SoftBank") == {(ONE, False), (TWO, False)}


def test_a_rival_is_found_behind_any_number_of_rows(load):
    rows = [{"ISIN": samples.numbered_isin(x), "Name": "Acme Inc"} for x in range(2, 300)]
    load([*rows, {"ISIN": ONE, "Name": "Acme Ltd"}])
    assert found("Acme Ltd") == {(ONE, False)}
    assert (ONE, False) in found("Acme")


def test_an_entity_with_a_bare_name_hides_no_listed_company(load):
    entities = enumerate(["ACME", "ACME INC.", "ACME GMBH"])
    load([{"ISIN": ONE, "Name": "Acme Inc"}, *({"LEI": lei(n), "Name": x} for n, x in entities)])
    assert {code for code, _ in found("Acme")} == {ONE, lei(0), lei(1)}


@pytest.mark.parametrize("kind", ["share", "fund", ""])
def test_a_company_is_its_lei_in_a_cds_and_never_its_share(api, analyst, load, answer, kind):
    load([{"ISIN": ONE, "Name": "Acme Inc", "Ticker": "ACM", "Kind": kind}])
    book = table([cds("Acme Inc"), cds("ACM"), cds("Acme Inc", "ISIN")])
    assert {(x["UPI"], "has no LEI" in x["Error"]) for x in answer(book, "--create")} == {
        ("", True)
    }

    load([{"ISIN": ONE, "Name": "Acme Inc", "Ticker": "ACM", "LEI": samples.LEI}])
    by_name, by_ticker, as_bond = answer(book, "--create")
    assert (
        by_name["UPI"] == by_ticker["UPI"] == api.issue(samples.corporate_cds(DeliveryType="CASH"))
    )
    assert (as_bond["UPI"], samples.LEI in as_bond["Error"]) == ("", True)

    def form(branch):
        typed = {"Underlying": branch, f"Underlying-{branch}-UnderlierID": "Acme Inc"}
        return analyst.get("/products/Credit.Swap.Corporate/", typed).text

    entity, bond = form("legal-entity"), form("fixed-income-security")
    assert f"Read as {samples.LEI} (Acme Inc)" in entity
    assert "/suggestions/LegalEntities" in entity
    assert ("names a company" in bond, ONE in bond) == (True, False)


def test_each_underlier_takes_its_own_kind(analyst, load, answer):
    load(
        [
            {"ISIN": ONE, "Name": "Acme Inc", "Ticker": "ACM", "Kind": "Share", "LEI": lei(1)},
            {"ISIN": TWO, "Name": "Acme 4% 2040", "Ticker": "ACM", "Kind": "Bond", "LEI": lei(1)},
            {"ISIN": THREE, "Name": "Acme Fifty", "Ticker": "ACM", "Kind": "Index"},
        ]
    )
    index = share("ACM") | {"Product": "Equity.Swap.Total_Return_Swap_Single_Index"}
    rows = answer(table([share("ACM"), cds("Acme 4% 2040"), index, cds("ACM", "LEI")]))
    for row, code in zip(rows, [ONE, TWO, THREE, lei(1)], strict=True):
        assert f"is read as {code}" in row["Cautions"], row["Error"]
    for picker, code in {"Securities": ONE, "DebtSecurities": TWO, "LegalEntities": lei(1)}.items():
        options = analyst.get(f"/suggestions/{picker}", {"query": "acme"}).json()["options"]
        assert [each["value"] for each in options] == [code]


def test_rows_with_no_identifier_and_placeholders_are_counted(load, answer):
    status, output = load(
        [
            {"ISIN": ONE, "Name": "Delta AG", "Ticker": "N/A", "RIC": "nan", "CUSIP": "-"},
            {"ISIN": TWO, "Name": "National Bank", "Ticker": "NA", "SEDOL": "NA"},
            {"ISIN": "", "Name": "Warrants"},
            {"ISIN": "null", "Name": "Rights"},
        ]
    )
    assert (status, "no ISIN and no LEI: 2" in output, "empty cells: 4" in output) == (
        0,
        True,
        True,
    )
    assert loaded("ticker", "ric", "cusip", "sedol") == {("", "", "", ""), ("NA", "", "", "")}
    Security.objects.filter(isin=ONE).update(ticker="N/A", ric="NAN")  # as 1.1.0 stored them
    rows = answer(table([share("N/A"), share("nan"), share("NA")]), "--create")
    assert [row["Outcome"] for row in rows] == ["error", "error", "created"]


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ({"ISIN": KAPPA, "CUSIP": "037833100"}, "another security's"),
        ({"ISIN": ONE, "Kind": "warrant"}, "share, fund, bond or index"),
        ({"LEI": lei(1)[:-1] + "X", "Name": "Acme"}, "is not an LEI"),
        ({"ISIN Code": ONE, "Security Name": "Acme"}, "A table of securities needs"),
    ],
)
def test_a_faulty_table_is_refused(load, row, message):
    status, output = load([row])
    assert (status, message in output, loaded("isin")) == (1, True, set())


def test_codes_that_became_numbers_are_restored(load, answer):
    load([{"ISIN": KAPPA, "CUSIP": "99900102.0", "SEDOL": "263494.0", "Ticker": "7777.0"}])
    assert loaded("cusip", "sedol", "ticker") == {("099900102", "0263494", "7777")}
    codes = [("99900102", "CUSIP"), ("99900102.0", "CUSIP"), ("263494", "SEDOL"), ("99900102", "")]
    rows = answer(table([share(*each) for each in codes]))
    assert [KAPPA in row["Cautions"] for row in rows] == [True] * 4


def test_each_column_is_read_or_named(load):
    _, output = load(
        [{"ISIN": ONE, "Name": "Z Inc", "Symbol": "Z", "Reuters RIC": "Z.N", "MIC": "X"}]
    )
    assert (loaded("ticker", "ric"), "left out: MIC." in output) == ({("Z", "Z.N")}, True)


def test_a_later_load_gives_a_row_its_kind(load):
    row = {"ISIN": ONE, "Ticker": "ACM"}
    load([row])
    assert load([row | {"Kind": "bond"}]) == (0, "Securities: 1 changed\n")
    assert (load([row]), loaded("kind")) == ((0, "Nothing to change.\n"), {("bond",)})


def test_gleifs_file_loads_beside_a_firms_own_table(upi, write, load):
    def gleif(entities, *options):
        rows = [
            {"LEI": code, "Entity.LegalName": name, "Registration.RegistrationStatus": status}
            | {f"Entity.OtherEntityNames.{n}": "" for n in range(300)}
            for code, name, status in entities
        ]
        return upi("load_codesets", write("g.zip", zipped({"g.csv": table(rows)})), *options)

    load([{"ISIN": ONE, "Ticker": "ACM"}])
    kept = (lei(1), "THE ACME PUBLIC LIMITED COMPANY", "LAPSED")
    others = [(lei(2), "Acme plc", "DUPLICATE"), ("X", "Odd", "ISSUED"), (lei(3), "Old", "ISSUED")]
    status, output = gleif([kept, *others])
    assert (status, "2 added" in output, "for a fault: 1" in output) == (0, True, True)
    assert found("Acme plc") == {(lei(1), False)}
    for options in (["--dry-run"], []):
        assert "Securities: 1 retired" in gleif([kept], "--retire-missing", *options)[1]
    load([{"ISIN": TWO, "Ticker": "NEW"}], "--retire-missing")
    assert loaded("isin", "lei") == {(TWO, ""), ("", lei(1))}


def test_an_admin_adds_an_entity(admin):
    page = "/admin/codesets/security/add/"
    assert "Give an ISIN, an LEI or both" in admin.post(page, {"name": "Acme"}).text
    assert (
        admin.post(page, {"name": "Acme", "lei": lei(1).lower(), "active": "on"}).status_code == 302
    )
    assert lei(1) in admin.get("/codesets/securities/", {"query": "acme"}).text


def test_stored_rows_get_their_new_keys_and_the_starter_shares_their_kind(load):
    load([{"ISIN": ONE, "Name": "Acme GmbH"}])
    Security.objects.update(kind="")
    Security.objects.filter(isin=ONE).update(name_key="acmegmbh")
    migration = importlib.import_module("codesets.migrations.0006_kinds_and_leis")
    migration.fill_in(apps, SimpleNamespace(connection=connection))
    assert found("Acme GmbH") == {(ONE, False)}
    assert (finding.share_name(samples.SHARE), finding.share_name(ONE)) == ("Apple Inc", "")
