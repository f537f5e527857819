import random

import jsonschema_rs
import pytest

from codesets import changes, lists
from codesets.changes import Edit
from products.api import openapi, urls
from products.catalogue import CATALOGUE
from products.catalogue.examples import EXAMPLES
from products.engine import schemas
from tests.support import generated, mutations, samples

BEYOND_A_SCHEMA = {"identical_currencies", "identical_legs", "place_of_settlement"}


def validator(api, name):
    schema = api.get("schemas", schemaName=name)["schemas"][name]
    jsonschema_rs.meta.validate(schema)
    return jsonschema_rs.Draft4Validator(schema)


def test_schemas_are_listed_under_the_dsbs_names_with_no_sign_in(api_as):
    names = api_as(None).get("schemas", names="")["names"]
    assert len(names) == 2 * len(CATALOGUE)
    assert "Request.Rates.Swap.Basis.UPI" in names
    assert "Foreign_Exchange.Swap.FX_Swap.UPI.V1M2" in names
    assert "Did you mean" in api_as(None).get("schemas", schemaName="Rates.Swap.Basis")["message"]


@pytest.mark.parametrize("name", CATALOGUE)
def test_our_schemas_accept_what_the_service_accepts(api, name):
    product, rng = CATALOGUE[name], random.Random(name)
    for_requests = validator(api, schemas.request_schema_name(product))
    for_records = validator(api, schemas.record_schema_name(product))
    swap, count = api.issue(samples.rates_swap()), 300 if name == samples.MULTI_ASSET else 10
    valid = [generated.valid_request(product, rng, swap) for _ in range(count)]
    requests = valid + [mutations.mutated(each, rng) for each in valid * 6]
    for layout in ("crf", "dsb"):
        for request, reply in zip(requests, api.batch(requests, layout=layout), strict=True):
            if reply["responseCode"] == 200:
                for_requests.validate(request)
                for_records.validate(reply["record"])
            elif for_requests.is_valid(request):
                for error in reply["errors"]:
                    assert error["code"] in BEYOND_A_SCHEMA or "proprietary" in error["message"]


def test_codesets_show_their_size_source_and_values(api):
    changes.apply([Edit(lists.EQUITY_INDEX, "DJIA", {"active": False})], actor="test")
    listed = {each["name"]: each for each in api.get("codesets")["codesets"]}
    assert listed.keys() == lists.LISTS.keys()
    assert (listed["Country"]["size"], listed["Country"]["starter"]) == (249, False)
    assert (listed["EquityIndex"]["retired"], listed["EquityIndex"]["source"]) == (
        1,
        "Starter list",
    )
    reply = api.get("codesets/EsmaEquityIndex", query="kospi")
    assert reply["values"] == [{"value": "KOSPI 200", "active": True, "isin": samples.KOSPI_ISIN}]
    assert len(api.get("codesets/Country", pageSize=200, pageNum=2)["values"]) == 49
    assert api.get("codesets/Planets")["responseCode"] == 404


def test_the_openapi_document_has_every_route_and_its_examples_work(api):
    routes = {
        str(each.pattern).replace("<str:", "{").replace(">", "}") for each in urls.urlpatterns
    }
    documented = {path.removeprefix("/api/") for path in openapi.DOCUMENT["paths"]}
    assert routes - documented == {"openapi.json", "docs", ""}
    assert [reply["outcome"] for reply in api.batch(list(EXAMPLES.values()))] == ["created"] * 3
