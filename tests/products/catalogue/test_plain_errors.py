"""A validator's output appears only where a CRF prescribes it."""

import json
import random
import re

from products.catalogue import CATALOGUE
from tests.support import generated, mutations, samples
from tests.support.tables import table

JARGON = re.compile(r"matched 0|regex|\^\(|\^\[|\^QZ|of type integer")


def test_no_other_product_speaks_it(api, analyst):
    swap, requests = api.issue(samples.rates_swap()), []
    for name in CATALOGUE.keys() - set(samples.CRF_PRODUCTS):
        request = generated.valid_request(CATALOGUE[name], random.Random(name), swap)
        for holder, key in list(mutations.places(request["Attributes"])):
            kept, holder[key] = holder[key], "x"
            requests.append(json.loads(json.dumps(request)))
            holder[key] = kept
    assert not [each for each in api.batch(requests) if JARGON.search(json.dumps(each))]
    preview = analyst.get("/products/Equity.Option.Single_Name/preview", {"UnderlierID": "x"}).text
    assert "is not a valid ISIN" in preview
    assert not JARGON.search(preview)


def test_a_crfs_product_speaks_it_only_for_the_faults_that_the_crf_names(api):
    rates = {"NotionalCurrency": "EUR", "Underlying": samples.leg("EUR-EURIBOR", "3")}
    for request in (samples.index_swap("BBG"), samples.multi_asset({"Rates": rates})):
        assert not JARGON.search(api.post(request)["message"])


def test_in_a_file_it_comes_after_the_explanation(upi, write, tmp_path):
    row = {"Product": samples.FORWARD, **samples.forward("US03")["Attributes"]}
    output = upi("request_upis", write("a.csv", table([row])), "--out", tmp_path / "out.csv")[1]
    assert output.startswith('row 2: "US03" is not a valid ISIN.')
    assert "ECMA 262 regex" in output
