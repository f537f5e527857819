"""An index gains, changes or loses its ISIN, in every product that can hold an index."""

import json
import random
import re

import pytest

from codesets import changes, lists, revision, snapshot
from codesets.changes import Edit, Rejected
from products import services
from products.catalogue import CATALOGUE
from products.models import Record
from tests.support import generated, samples
from tests.support.api import upi_of
from tests.support.samples import NIKKEI, NIKKEI_ISIN, by

LATER_ISIN = samples.numbered_isin(225)
BY_NAME = {
    samples.INDEX_SWAP: samples.index_swap,
    samples.OPTION: lambda *given: samples.option({"Index": by(*given)}),
    samples.MULTI_ASSET: lambda *given: samples.multi_asset({"Equity": samples.single(*given)}),
}
BY_ISIN_ONLY = [
    name
    for name, product in CATALOGUE.items()
    if "UnderlyingInstrumentIndexProp" in product.record_layout
    and name not in BY_NAME
    and product.asset_class == "Equity"
]
each_product = pytest.mark.parametrize("on", BY_NAME.values(), ids=BY_NAME)


def set_isin(isin):
    return changes.apply([Edit(lists.EQUITY_INDEX, NIKKEI, {"isin": isin})], actor="admin")


def state(api, upi):
    identifier = api.identifier(upi)
    return identifier["Status"], identifier["StatusReason"]


def imported(api, upi, write, request):
    record = samples.official(api, request)
    assert upi("import_records", write("a.records", [record]))[0] == 0
    return record


@each_product
def test_a_record_keeps_its_upi_and_is_rewritten(api, on):
    code = api.issue(on("ESMA", NIKKEI))
    set_isin(NIKKEI_ISIN)
    assert api.issue(on("ESMA", NIKKEI)) == api.issue(on("ISIN", NIKKEI_ISIN)) == code
    assert state(api, code) == ("Updated", f"{NIKKEI} is recorded as ISIN {NIKKEI_ISIN}")
    assert NIKKEI not in str(api.get(f"records/{code}")["record"]["Attributes"])
    assert api.found(NIKKEI_ISIN) == {code}
    assert Record.objects.get().changes.get().changed_by == "admin"


@each_product
def test_the_isins_record_stands_over_the_names(api, on):
    by_name, by_isin = api.issue(on("ESMA", NIKKEI)), api.issue(on("ISIN", NIKKEI_ISIN))
    set_isin(NIKKEI_ISIN)
    assert api.issue(on("ESMA", NIKKEI)) == by_isin
    assert state(api, by_name) == ("Deleted", f"Duplicate - Use {by_isin}")
    assert state(api, by_isin) == ("New", None)


@each_product
def test_the_dsbs_record_stands_over_a_local_one_and_is_not_rewritten(api, upi, write, on):
    record = imported(api, upi, write, on("ESMA", NIKKEI))
    local = api.issue(on("ISIN", NIKKEI_ISIN))
    set_isin(NIKKEI_ISIN)
    assert (
        api.post(on("ISIN", NIKKEI_ISIN))["record"]
        == api.post(on("ESMA", NIKKEI))["record"]
        == record
    )
    assert state(api, local) == ("Deleted", f"Duplicate - Use {record['Identifier']['UPI']}")


@each_product
def test_of_two_dsb_records_the_isins_is_found_and_neither_changes(api, upi, write, on):
    by_name = imported(api, upi, write, on("ESMA", NIKKEI))
    by_isin = imported(api, upi, write, on("ISIN", NIKKEI_ISIN))
    set_isin(NIKKEI_ISIN)
    assert api.post(on("ESMA", NIKKEI))["record"] == by_isin
    assert api.get(f"records/{by_name['Identifier']['UPI']}")["record"] == by_name


@each_product
def test_after_a_change_of_isin_the_name_and_both_isins_lead_to_one_upi(api, on):
    set_isin(NIKKEI_ISIN)
    code = api.issue(on("ESMA", NIKKEI))
    for isin in (LATER_ISIN, NIKKEI_ISIN):
        set_isin(isin)
        spellings = [("ESMA", NIKKEI), ("ISIN", NIKKEI_ISIN), ("ISIN", LATER_ISIN)]
        assert {api.issue(on(*spelling)) for spelling in spellings} == {code}


@each_product
def test_an_isin_that_records_rely_on_cannot_be_removed_or_given_away(api, on):
    set_isin(NIKKEI_ISIN)
    api.issue(on("ESMA", NIKKEI))
    with pytest.raises(Rejected, match="second UPI"):
        set_isin("")
    set_isin(LATER_ISIN)
    with pytest.raises(Rejected, match="belongs to"):
        changes.apply([Edit(lists.EQUITY_INDEX, "DJIA", {"isin": NIKKEI_ISIN})], actor="admin")


def test_an_isin_that_nothing_relies_on_is_changed_or_removed_without_trace(db):
    for isin in (LATER_ISIN, NIKKEI_ISIN, ""):
        set_isin(isin)
    assert NIKKEI not in snapshot.current().index_names.values()


@pytest.mark.parametrize("name", BY_ISIN_ONLY)
def test_products_that_take_only_an_isin_follow_the_index_too(api, upi, write, name):
    rng, text = random.Random(name), ""
    while '"PROP"' not in text:
        text = json.dumps(generated.valid_request(CATALOGUE[name], rng))

    def on(isin):
        return json.loads(
            re.sub(r'"PROP", "UnderlierID": "[^"]*"', f'"ISIN", "UnderlierID": "{isin}"', text)
        )

    # The DSB's older records of these products name the index.
    record = json.dumps(samples.official(api, on(NIKKEI_ISIN)))
    record = json.loads(record.replace(f'ISIN": "{NIKKEI_ISIN}"', f'Index": "{NIKKEI}"'))
    upi("import_records", write("a.records", [record]))
    for isin in (NIKKEI_ISIN, LATER_ISIN):
        set_isin(isin)
        assert api.issue(on(isin)) == api.issue(on(NIKKEI_ISIN)) == record["Identifier"]["UPI"]


def test_a_share_with_the_same_isin_is_left_alone(api):
    set_isin(NIKKEI_ISIN)
    shares = [
        samples.forward(NIKKEI_ISIN),
        samples.option({"SingleStock": by("ISIN", NIKKEI_ISIN)}),
    ]
    records = [reply["record"] for reply in api.batch(shares)]
    set_isin(LATER_ISIN)
    assert [reply["record"] for reply in api.batch(shares)] == records


def test_a_deleted_record_is_rewritten_but_not_revived(api):
    code = api.issue(samples.index_swap(identifier=NIKKEI))
    services.change_status(code, status="Deleted", reason="In error", actor="admin")
    set_isin(NIKKEI_ISIN)
    assert api.issue(samples.index_swap("ISIN", NIKKEI_ISIN)) == code
    assert state(api, code) == ("Deleted", "In error")


@pytest.mark.parametrize("create", ["true", "false"])
def test_a_request_that_read_the_old_list_starts_again(api, monkeypatch, create):
    code = api.issue(samples.index_swap(identifier=NIKKEI))
    stale = snapshot.current()
    set_isin(NIKKEI_ISIN)
    assert stale.revision != revision.current()
    monkeypatch.setattr(snapshot, "last_seen", lambda: stale)
    assert upi_of(api.post(samples.index_swap(identifier=NIKKEI), create=create)) == code


def test_the_multi_asset_option_follows_the_index_too(api, upi, write):
    classes = {"Equity": samples.single("ISIN", NIKKEI_ISIN)}
    terms = {"ValuationMethodorTrigger": "Other", "DeliveryType": "Cash"}
    request = samples.request("Other.Option.Non_Standard", UnderlyingAssetClass=classes, **terms)
    record = json.dumps(samples.official(api, request))
    record = json.loads(record.replace(f'ISIN": "{NIKKEI_ISIN}"', f'Index": "{NIKKEI}"'))
    assert upi("import_records", write("a.records", [record]))[0] == 0
    set_isin(NIKKEI_ISIN)
    assert api.issue(request) == record["Identifier"]["UPI"]
