"""We accept and refuse what the DSB's schemas do, apart from docs/differences.md."""

import random

import jsonschema_rs
import pytest

from codesets import lists, snapshot
from codesets.starter import names
from products.catalogue import CATALOGUE
from products.engine import schemas
from products.exchange.record_json import required_keys
from tests.support import generated, mutations, samples, shared

BEYOND_A_SCHEMA = {
    "identical_currencies",
    "identical_legs",
    "place_of_settlement",
    "must_be_cash",
    "source_not_supported",
    "underlier_not_eligible",
}


def is_a_listed_difference(error, name, request, reply):
    """Whether the DSB's schema lets this fault through for a reason that we know."""
    key, text = error["path"].rpartition("/")[2], str(request)
    return (
        error["code"] in BEYOND_A_SCHEMA
        # Their schemas take any text for a proprietary index, and for most ISINs.
        or (key == "UnderlierID" and error["code"] == "isin_pattern")
        or (key == "UnderlierID" and "proprietary indices" in error["message"])
        or (name in samples.CRF_PRODUCTS and error["code"] == "lei_pattern" and "OTHER" in text)
        or (key.endswith("TermValue") and error["message"].endswith("not 0."))
        or (error["code"] == "required" and _has_no_underlier(request))
        or (name == samples.OPTION and key in ("OptionType", "OptionExerciseStyle"))
        or (name == samples.MULTI_ASSET and _is_a_multi_asset_difference(error, key, reply))
    )


def _has_no_underlier(request):
    """Their schemas let these through."""
    classes = request["Attributes"].get("UnderlyingAssetClass", {})
    underlyings = [each.get("Underlying") for each in classes.values()]
    return (
        request["Attributes"].get("Underlying") == {"UnderlyingAssetType": {}}
        or {} in underlyings
        or (request["Header"]["InstrumentType"] == "Option" and {} in classes.values())
        or (
            request["Header"]["AssetClass"] == "Other"
            and not classes
            and "Category" not in request["Attributes"]
        )
    )


def _is_a_multi_asset_difference(error, key, reply):
    return (
        "although the live DSB" in error["message"]
        or (key == "ValuationMethodorTrigger" and error["code"] == "required")
        # Their schema lets a single commodity underlier be {}.
        or error["path"].endswith("Commodities/Underlying")
    )


def is_ours_alone(name, request):
    """Whether the CRF accepts something here that the live DSB does not."""
    attributes = request["Attributes"]
    if name != samples.MULTI_ASSET:
        return False
    classes = attributes["UnderlyingAssetClass"]
    commodities = classes.get("Commodities", {"NotionalCurrency": ""})
    credit = classes.get("Credit", {}).get("Underlying", {}).get("UnderlierType", {})
    return (
        ("ValuationMethodorTrigger" in attributes and "OptionType" not in attributes)
        or "NotionalCurrency" not in commodities
        or samples.BASKET in (commodities.get("Underlying"), commodities.get("OtherUnderlying"))
        or credit.get("UnderlierIDSource") == "PROP"
    )


def test_we_accept_and_refuse_the_same_requests(api, dsb_codesets):
    free_text = {"PROP": "11423-BXIIA10C", "LEI": samples.LEI}
    free_text["UPI"] = api.issue(samples.rates_swap())
    for name, product in CATALOGUE.items():
        schema = shared.dsb_schema(schemas.request_schema_name(product))
        validator, rng = jsonschema_rs.Draft4Validator(schema), random.Random(name)
        count = (
            600 if name == samples.MULTI_ASSET else 200 if product.asset_class == "Other" else 40
        )
        if product.asset_class in ("Credit", "Commodities"):
            kind = "Single Name" if "Single_Name" in name else "Index"
            free_text["UPI"] = generated.swap_for(f"{product.asset_class}.Swap", kind)
        made = [mutations.instance(schema, rng, free_text) for _ in range(count)]
        requests = made + [mutations.mutated(each, rng) for each in made * 2]
        accepted = 0
        for request, reply in zip(requests, api.batch(requests, create="false"), strict=True):
            if reply["responseCode"] == 200:
                accepted += 1
                assert validator.is_valid(request) or is_ours_alone(name, request), request
            elif validator.is_valid(request):
                for error in reply["errors"]:
                    assert is_a_listed_difference(error, name, request, reply), (request, error)
        assert accepted >= 10, name


def test_what_we_accept_beyond_the_crfs_the_dsb_accepts(api, dsb_codesets):
    swap = api.issue(samples.rates_swap())
    for name, product in CATALOGUE.items():
        if name not in samples.CRF_PRODUCTS:
            schema = shared.dsb_schema(schemas.request_schema_name(product))
            validator, rng = jsonschema_rs.Draft4Validator(schema), random.Random(name)
            for _ in range(30):
                validator.validate(generated.valid_request(product, rng, swap))


@pytest.mark.parametrize("name", CATALOGUE)
def test_records_in_the_dsb_layout_fit_its_record_schema(api, name):
    product, rng = CATALOGUE[name], random.Random(name)
    schema = shared.dsb_schema(schemas.record_schema_name(product))
    validator, swap = jsonschema_rs.Draft4Validator(schema), api.issue(samples.rates_swap())
    count = 300 if name == samples.MULTI_ASSET else 20
    requests = [generated.valid_request(product, rng, swap) for _ in range(count)]
    for request, reply in zip(requests, api.batch(requests, layout="dsb"), strict=True):
        is_exception = "INSIDE FERC" in str(request) or "an Option Type" in str(reply["notes"])
        assert is_exception or not list(validator.iter_errors(reply["record"]))


def test_each_product_beyond_the_crfs_has_the_newest_template_version():
    for name, product in CATALOGUE.items():
        files = shared.path(f"reference/dsb/UPI/{product.asset_class}").glob(f"{name}.UPI.V*")
        newest = max(file.stem for file in files)
        assert name in samples.CRF_PRODUCTS or schemas.record_schema_name(product) == newest


def test_an_import_requires_no_attribute_that_any_template_version_can_lack():
    for name, product in CATALOGUE.items():
        for file in shared.path(f"reference/dsb/UPI/{product.asset_class}").glob(f"{name}.UPI.V*"):
            theirs = shared.dsb_schema(file.stem)["properties"]["Attributes"]["required"]
            assert set(required_keys(product)) <= set(theirs), file.stem


def test_every_product_of_the_dsb_is_supported():
    files = shared.path("reference/dsb/UPI").glob("*/Request.*")
    published = {file.name.removeprefix("Request.").removesuffix(".UPI.json") for file in files}
    assert published == set(CATALOGUE)


def test_the_starter_lists_are_spelled_as_the_dsb_spells_them(db):
    def theirs(name):
        return set(shared.codeset(f"{name}.json")["enum"])

    ours = snapshot.current()
    strangers = {
        x
        for name in (*names.PLAIN_LISTS, lists.EQUITY_INDEX)
        for x in ours[name].active.keys() - theirs(name)
    }
    assert strangers == {"NATURAL GAS-CHICAGO CITY-GATES-INSIDE FERC"}
    assert set(ours[lists.CURRENCY].active) == theirs(lists.CURRENCY)
    schema = shared.dsb_schema("Request.Foreign_Exchange.Forward.Non_Standard.UPI")
    places = schema["properties"]["Attributes"]["properties"]["PlaceofSettlement"]["enum"]
    assert set(ours[lists.COUNTRY].active) == set(places)
    table = shared.path("reference/lists/equity-index-isins.csv").read_text().splitlines()
    assert {f"{name},{isin}" for name, isin in ours.index_isins.items()} <= set(table)
