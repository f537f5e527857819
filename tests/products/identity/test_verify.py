import json

import pytest
from django.db import connection

from codesets import changes, lists
from codesets.models import Code
from products.models import Record, RecordChange
from products.search import index
from tests.support import faults, released, samples
from tests.support.api import upi_of
from tests.support.faults import MISSPELLED, issue, swap, take
from tests.support.samples import NIKKEI, NIKKEI_ISIN, index_swap, swaption


def sql(statement):
    with connection.cursor() as cursor:
        cursor.execute(statement)


def empty_the_index():
    if connection.vendor == "sqlite":
        sql("INSERT INTO products_search (products_search) VALUES ('delete-all')")
    else:
        sql("DELETE FROM products_search")


def test_what_the_first_release_left_is_found_and_mended(first_release, installation):
    script = "import json; from tests.support.faults import FAULTS\n"
    script += "print(json.dumps([pair for fault in FAULTS for pair in fault()]))"
    requests, upis = zip(
        *json.loads(released.run(first_release, installation, script)), strict=True
    )
    everything = "SELECT id, upi, identity, stands, status, attributes FROM products_record"
    before = sorted(installation.sql(everything))

    found = installation.run("verify", check=False)
    assert (found.returncode, sorted(installation.sql(everything))) == (1, before)
    for fault in ("second spelling", "second UPI", "wrongly a duplicate", "Novelty", "should lead"):
        assert fault in found.stdout

    assert "No faults" in installation.run("verify", "--repair").stdout
    assert installation.run("verify").stdout == f"No faults. Records checked: {len(before)}.\n"
    after = sorted(installation.sql(everything))
    assert [row[:2] for row in after] == [row[:2] for row in before]
    with_history = installation.sql(
        "SELECT record_id FROM products_recordchange WHERE changed_by LIKE 'command line%'"
    )
    assert {(row[0],) for row in after if row not in before} <= set(with_history)
    token, server = installation.token(), installation.serve(workers=1)
    replies = server.post(token, {"records": requests}, "records/batch", create="false").json()
    assert tuple(upi_of(each) or None for each in replies["results"]) == upis


def test_a_sound_database_of_the_first_release_has_no_faults(first_release, installation):
    """With a duplicate of a duplicate, which today's rule would not write."""
    script = """
from tests.support.faults import *
issue(swaption(issue(swap("EUR"))))
first, second = take(swap("EUR")), take(swap("EUR"))
for code in (first, second):
    take(swaption(code), UnderlyingInstrumentUPI=code)
issue(index_swap(identifier=NIKKEI)), issue(index_swap("ISIN", NIKKEI_ISIN))
changes.apply([changes.Edit(lists.EQUITY_INDEX, NIKKEI, {"isin": NIKKEI_ISIN})], actor="admin")
take(index_swap(identifier=NIKKEI))
"""
    released.run(first_release, installation, script)
    assert installation.run("verify").stdout == "No faults. Records checked: 9.\n"


@pytest.mark.parametrize(
    ("damage", "fault"),
    [
        ("UPDATE products_record SET identity = upi", "its identity is not"),
        ("UPDATE products_record SET stands = FALSE", "should lead to"),
        ("UPDATE products_record SET underlier = 'x'", "underlier is stored"),
        ("UPDATE products_record SET duplicate_target = ''", "target is stored"),
        ("DELETE FROM products_search", "search index"),
        ("UPDATE products_search SET words = 'other'", "search index"),
        ("", "no record: 1"),
    ],
)
def test_each_kind_of_damage_is_named_and_mended(api, upi, damage, fault):
    requests = [swap("EUR"), swaption(issue(swap("EUR"))), index_swap()]
    api.batch(requests)
    take(swap("EUR"))
    columns = ("upi", "identity", "stands", "underlier", "duplicate_target", "status")
    sound = set(Record.objects.values_list(*columns)), api.batch(requests), api.found("cash")
    assert upi("verify")[0] == 0
    sql(damage) if damage else index.add_entries([(-1, "_ stray")])
    status, output = upi("verify")
    assert (status, fault in output) == (1, True)
    assert upi("verify", "--repair")[0] == upi("verify")[0] == 0
    assert sound == (
        set(Record.objects.values_list(*columns)),
        api.batch(requests),
        api.found("cash"),
    )


def test_a_repair_shows_in_the_records_history(api, analyst, upi):
    code = take(swap("EUR"))
    sql("UPDATE products_record SET stands = FALSE")
    upi("verify", "--repair")
    assert RecordChange.objects.get().changed_by.startswith("command line")
    assert "Repaired: requests for its product" in analyst.get(f"/records/{code}/").text


@pytest.mark.skipif(connection.vendor != "sqlite", reason="only SQLite's index has packed entries")
@pytest.mark.parametrize(
    "damage",
    [
        "UPDATE products_search SET words = '_ other'",
        "UPDATE products_entry SET tokens = x'00'",
        "DELETE FROM products_entry",
    ],
)
def test_an_index_that_differs_from_its_entries_is_rebuilt(api, upi, damage):
    code = issue(swap("EUR"))
    sql(damage)
    assert (upi("verify")[0], upi("verify", "--repair")[0], upi("verify")[0]) == (1, 0, 0)
    sql("INSERT INTO products_search (products_search, rank) VALUES ('integrity-check', 1)")
    assert [api.get("search", query=x)["totalResults"] for x in (code, "other")] == [1, 0]


def test_identity_does_not_depend_on_the_search_index(api):
    local, by_name = issue(swaption(issue(swap("EUR")))), issue(index_swap(identifier=NIKKEI))
    empty_the_index()
    assert issue(swaption(take(swap("EUR")))) == local
    for isin in (NIKKEI_ISIN, samples.numbered_isin(225)):
        changes.apply([changes.Edit(lists.EQUITY_INDEX, NIKKEI, {"isin": isin})], actor="admin")
        empty_the_index()
    assert issue(index_swap("ISIN", NIKKEI_ISIN)) == by_name
    with pytest.raises(changes.Rejected, match="can be retired but not deleted"):
        changes.apply([changes.Edit(lists.CURRENCY, "EUR", delete=True)], actor="admin")


def test_the_dsbs_spelling_takes_over_from_an_admins(api, upi, write):
    changes.apply([changes.Edit(lists.EQUITY_INDEX, "Bel-20")], actor="admin")
    code = issue(index_swap(identifier="Bel-20"))
    output = upi("load_codesets", write("EquityIndex.json", '{"enum": ["BEL 20"]}'))[1]
    assert "BEL 20 looks like Bel-20" in output
    assert upi("verify", "--repair")[0] == 0
    assert issue(index_swap(identifier="BEL 20")) == issue(index_swap(identifier="Bel-20")) == code
    assert "BEL 20" in str(api.get(f"records/{code}")["record"]["Attributes"])
    status, output = upi("load_codesets", write("a.csv", f"Index,ISIN\nBel-20,{NIKKEI_ISIN}\n"))
    assert (status, "Bel-20 means BEL 20" in output) == (1, True)


def test_spellings_with_two_isins_are_two_indices(upi):
    Code.objects.filter(value=NIKKEI).update(isin=NIKKEI_ISIN)
    edit = changes.Edit(
        lists.EQUITY_INDEX, MISSPELLED, {"isin": samples.numbered_isin(1)}, is_verbatim=True
    )
    changes.apply([edit], actor="admin")
    assert upi("verify")[0] == 0


def test_a_stale_identity_is_mended_in_favour_of_the_isins_record(api, upi):
    ((request, by_isin),) = faults.issued_behind_a_change_of_isin()
    assert upi("verify", "--repair")[0] == 0
    assert [each.upi for each in Record.objects.exclude(status="Deleted")] == [by_isin]
    assert api.issue(request) == by_isin
