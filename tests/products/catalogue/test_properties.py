"""What holds for any valid request of any product."""

import hashlib
import json
import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from stdnum import cfi as stdnum_cfi

from codesets import snapshot
from products.catalogue import CATALOGUE, table
from products.engine.reference import Reference
from products.engine.reverse import request_for
from products.standards import cfi
from tests.support import generated, samples
from tests.support.api import upi_of
from tests.support.shared import ROOT

# The multi-asset product has as many rules as all the others together.
products = st.sampled_from(list(CATALOGUE.values())) | st.just(CATALOGUE[samples.MULTI_ASSET])
rngs = st.integers().map(random.Random)


@pytest.fixture
def swap(api):
    return api.issue(samples.rates_swap())


@settings(max_examples=400)
@given(products, rngs)
def test_equivalent_requests_get_one_upi(api, swap, product, rng):
    request = generated.valid_request(product, rng, swap)
    other = generated.respelled(generated.mirrored(request), rng)
    assert api.issue(other) == api.issue(request)


@settings(max_examples=200)
@given(products, rngs)
def test_normalizing_twice_changes_nothing(api, swap, product, rng):
    first = api.post(generated.valid_request(product, rng, swap))
    again = api.post(request_for(product, first["record"]["Attributes"]))
    assert again["record"] == first["record"]
    assert [note for note in again["notes"] if not note.startswith("no official")] == []


def test_different_products_never_share_a_upi(api, swap):
    rng = random.Random(2)
    requests = [
        generated.valid_request(x, rng, swap) for x in CATALOGUE.values() for _ in range(25)
    ]
    drafts = [reply["record"] for reply in api.batch(requests, create="false")]
    meanings = [json.dumps([x["Header"], x["Attributes"]], sort_keys=True) for x in drafts]
    upis = [upi_of(reply) for reply in api.batch(requests)]
    assert len(set(zip(upis, meanings, strict=True))) == len(set(upis)) == len(set(meanings))


@pytest.mark.parametrize("name", CATALOGUE)
def test_cfis_decode_and_short_names_fit(api, swap, name):
    rng = random.Random(name)
    requests = [generated.valid_request(CATALOGUE[name], rng, swap) for _ in range(60)]
    for reply in api.batch(requests, create="false"):
        derived = reply["record"]["Derived"]
        assert [bool(x.meaning) for x in cfi.decode(derived["ClassificationType"])] == [True] * 6
        assert len(derived["ShortName"]) <= 35
        if name in samples.CRF_PRODUCTS:
            assert stdnum_cfi.is_valid(derived["ClassificationType"])


def test_the_catalogue_has_110_products():
    classes = [product.asset_class for product in CATALOGUE.values()]
    counts = {name: classes.count(name) for name in classes}
    assert counts == {
        "Rates": 27,
        "Foreign_Exchange": 17,
        "Equity": 34,
        "Credit": 13,
        "Commodities": 14,
        "Other": 5,
    }


@pytest.mark.parametrize(
    ("request_", "canonical"),
    [
        (
            samples.index_swap(),
            '["Equity.Swap.Price_Return_Basic_Performance_Single_Index",{"DeliveryType":"CASH",'
            '"ReturnorPayoutTrigger":"Price","UnderlyingInstrumentISIN":"KRD020020016"}]',
        ),
        (
            samples.multi_asset(
                {"Rates": {"NotionalCurrency": "EUR", "Underlying": samples.leg("UK-RPI", 12)}}
            ),
            '["Other.Other.Non_Standard",{"DeliveryType":"Cash","OptionExerciseStyle":"EURO",'
            '"OptionType":"CALL","UnderlyingAssetClass":{"Rates":{"NotionalCurrency":"EUR",'
            '"ReferenceRate":"UK-RPI","ReferenceRateTermUnit":"YEAR","ReferenceRateTermValue":1,'
            '"UnderlierCharacteristic":"Single"}},"ValuationMethodorTrigger":"Vanilla"}]',
        ),
    ],
)
def test_the_digest_is_a_stored_format(db, request_, canonical):
    identity = CATALOGUE.evaluate(request_, Reference(snapshot.current())).identity()
    assert identity == hashlib.sha256(canonical.encode()).hexdigest()


def test_the_manuals_table_of_products_is_up_to_date():
    assert (ROOT / "docs/products.md").read_text() == "\n".join(table.lines()) + "\n"
