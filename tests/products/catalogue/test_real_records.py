"""Requests for records that the DSB really issued give those records."""

import random
from collections import Counter

from products.catalogue import CATALOGUE
from products.engine.catalogue import name_in
from products.engine.reverse import request_for
from tests.support import generated, samples, shared


def test_each_real_record_is_derived_exactly_in_any_spelling(api, dsb_codesets, upi, write):
    records = shared.real_records()
    underliers = {each["Attributes"].get("UnderlyingInstrumentUPI") for each in records}
    swaps = [each for each in records if each["Identifier"]["UPI"] in underliers]
    swap_upis = {swap["Identifier"]["UPI"] for swap in swaps}
    assert upi("import_records", write("swaps.records", swaps))[0] == 0

    left_out, checked = Counter(), []
    for record in records:
        swap = record["Attributes"].get("UnderlyingInstrumentUPI")
        if swap and swap not in swap_upis:
            left_out["swap not in the data"] += 1
        else:
            checked.append(record)
    assert left_out == {"swap not in the data": 63}

    rng = random.Random(1)
    plain = [request_for(CATALOGUE[name_in(x["Header"])], x["Attributes"]) for x in checked]
    turned = [generated.respelled(generated.mirrored(request), rng) for request in plain]
    for requests in (plain, turned):
        for record, reply in zip(checked, api.batch(requests, create="false"), strict=True):
            assert reply["responseCode"] == 200, (record, reply)
            expected = dict(record["Derived"])
            if isin := record["Attributes"].get("UnderlyingInstrumentISIN"):
                expected["UnderlierName"] = isin  # a bond's name is licensed data
            equity = expected.get("UnderlyingAssetClass", {}).get("Equity", {})
            if equity.get("UnderlierName") == "NIKKEI 225":  # an ISIN that the DSB's lists lack
                equity["UnderlierName"] = samples.NIKKEI_ISIN
            assert reply["record"]["Attributes"] == record["Attributes"]
            if record["Identifier"]["UPI"] in swap_upis:
                continue  # found, not derived: the next test derives these
            assert reply["record"]["Derived"] == expected


def test_the_swaps_under_real_swaptions_are_derived_exactly(api, dsb_codesets):
    swaps = [x for x in shared.real_records() if name_in(x["Header"]).startswith("Rates.Swap")]
    requests = [request_for(CATALOGUE[name_in(x["Header"])], x["Attributes"]) for x in swaps]
    replies = api.batch(requests, create="false")
    assert [reply["record"]["Derived"] for reply in replies] == [swap["Derived"] for swap in swaps]


def test_a_product_is_called_verified_only_if_there_are_real_records_of_it():
    evidenced = {name_in(record["Header"]) for record in shared.real_records()} & set(CATALOGUE)
    assert {name for name, each in CATALOGUE.items() if each.evidence == "verified"} == evidenced
