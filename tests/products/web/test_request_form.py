import html
import json
import random
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from products.web.form_names import typed_for

from codesets import snapshot
from products.catalogue import CATALOGUE
from products.identity.reference import reference_for
from products.models import Record
from tests.support import generated, samples
from tests.support.api import upi_of

SWAP_FORM = f"/products/{samples.INDEX_SWAP}/"
MULTI_FORM = f"/products/{samples.MULTI_ASSET}/"
KOSPI = {
    "Underlying": "equity-index",
    "Underlying-equity-index-UnderlierID": "KOSPI 200",
    "ReturnorPayoutTrigger": "Price",
    "DeliveryType": "CASH",
}


def text(response):
    return html.unescape(response.content.decode())


def typed(request):
    product = CATALOGUE[".".join(list(request["Header"].values())[:3])]
    return typed_for(product, request, reference_for(snapshot.current()))


def at_fields(client, form, data):
    page = client.get(f"{form}preview", data).content.decode()
    return json.loads(html.unescape(re.search('data-json="([^"]*)"', page)[1]))["feedback"]


def assert_form_and_api_agree(client, api, product, rng):
    request = generated.valid_request(product, rng, api.issue(samples.rates_swap()))
    data, url = typed(request), f"/products/{product.name}/"
    rendered = client.get(url, data).content.decode()
    assert all(f'name="{name}"' in rendered for name in data)
    expected = api.look_up(request)["record"]
    response = client.post(url, data | {"action": "create"})
    reply = api.post(request)
    assert (response["Location"], reply["outcome"]) == (f"/records/{upi_of(reply)}/", "existing")
    assert all(reply["record"][key] == expected[key] for key in ("Attributes", "Derived"))
    page = client.get(response["Location"])
    assert all(meaning for _, _, meaning in page.context["letters"])
    assert client.get(page.context["similar"]).context["answer"].record.upi == upi_of(reply)


@pytest.mark.parametrize("name", CATALOGUE)
def test_each_form_renders_submits_and_gives_the_apis_record(analyst, api, name):
    assert "selected" not in analyst.get(f"/products/{name}/").content.decode().replace(
        '<option value="" selected>', ""
    )
    assert_form_and_api_agree(analyst, api, CATALOGUE[name], random.Random(name))


@settings(max_examples=40)
@given(st.sampled_from([*samples.CRF_PRODUCTS, *[samples.MULTI_ASSET] * 4]), st.integers())
def test_a_form_and_the_api_agree_on_any_valid_request(analyst, api, name, seed):
    assert_form_and_api_agree(analyst, api, CATALOGUE[name], random.Random(seed))


def test_looking_up_creates_nothing_and_creating_says_new_or_existed(analyst):
    assert "No UPI was found" in text(analyst.post(SWAP_FORM, KOSPI | {"action": "look_up"}))
    assert not Record.objects.exists()
    pages = [analyst.post(SWAP_FORM, KOSPI | {"action": "create"}, follow=True) for _ in range(2)]
    assert "New: this UPI has just been issued. KOSPI 200 is recorded as ISIN" in text(pages[0])
    assert "already existed" in text(pages[1])


def test_values_of_a_branch_that_was_left_do_not_leak(analyst):
    left = {"Underlying-single-stock-UnderlierID": "junk", "Rates-NotionalCurrency": "junk"}
    response = analyst.get(SWAP_FORM, KOSPI | left)
    assert response.context["form"].request == samples.index_swap()
    assert "junk" not in response.context["link"]


def test_spaces_and_lower_case_are_forgiven(analyst, api):
    data = KOSPI | {"Underlying": "single-stock"}
    data["Underlying-single-stock-UnderlierID"] = " krd 0200 20016\N{NO-BREAK SPACE}"
    by_name = KOSPI | {"Underlying-equity-index-UnderlierID": "kospi  200 "}
    upi = api.issue(samples.index_swap())
    assert [analyst.post(SWAP_FORM, x)["Location"] for x in (data, by_name)] == [
        f"/records/{upi}/"
    ] * 2


def test_the_crfs_text_heads_a_refusal_and_each_fault_is_at_its_field(analyst):
    data = {"Underlying": "single-stock", "Underlying-single-stock-UnderlierID": "<b>"}
    response = analyst.post(SWAP_FORM, data)
    assert "matched 0 out of 3" in response.context["headline"]
    errors = response.context["form"].errors
    assert "is not a valid ISIN" in errors["Underlying-single-stock-UnderlierID"][0]
    assert errors["DeliveryType"] == ["Delivery Type is required."]
    assert "<B>" not in response.content.decode()


def test_an_empty_field_is_called_required_and_not_unmatched(analyst):
    response = analyst.post(MULTI_FORM, {"Equity": "on", "Equity-Underlying": "single-underlier"})
    errors = response.context["form"].errors
    assert errors["Equity-Underlying-single-underlier-UnderlierType"] == [
        "Underlier Type is required."
    ]
    assert "matched 0" not in text(response)


@pytest.mark.parametrize(
    ("series", "message"),
    [
        ("-4", "Value must be at least 1."),
        ("4-", None),
        (
            "4-2",
            "Value must be of type integer. Value must be at most 999. Value must be at least 1.",
        ),
        (
            "1.5",
            "Value must be of type integer. Value must be at most 999. Value must be at least 1.",
        ),
        ("S42", None),
    ],
)
def test_integer_fields_while_typing(analyst, series, message):
    place = "Credit-Underlying-single-underlier-UnderlierType"
    name = f"{place}-credit-index-UnderlyingCreditIndexSeries"
    data = {"Credit": "on", "Credit-Underlying": "single-underlier", place: "credit-index"}
    assert at_fields(analyst, MULTI_FORM, data | {name: series}).get(name) == message


def test_the_crfs_messages_before_hitting_create(analyst):
    name = "Underlying-single-stock-UnderlierID"
    assert at_fields(analyst, SWAP_FORM, {"Underlying": "single-stock", name: "KR"}) == {
        name: "Value must match the pattern ^(?!(EZ|QZ))[A-Z]{2}[A-Z0-9]{9}[0-9]$."
    }
    data = {"Foreign_Exchange": "on", "Foreign_Exchange-PlaceofSettlement": "France"}
    assert at_fields(analyst, MULTI_FORM, data) == {
        "Foreign_Exchange-SettlementCurrency": "Must have property SettlementCurrency"
    }


def test_proprietary_indices_are_suggested_for_their_asset_class_and_other(analyst):
    options = analyst.get("/suggestions/ProprietaryIndex:Credit", {"query": "114"}).json()[
        "options"
    ]
    assert [option["value"] for option in options] == ["11423-BCRICSTI", "11423-BXIIA10C"]
    assert analyst.get("/suggestions/ProprietaryIndex:Credit", {"query": "JP"}).json()["total"] == 0
    assert analyst.get("/suggestions/Planets").status_code == 404


@pytest.mark.parametrize(
    ("query", "first"),
    [("€STR", "EUR-EuroSTR"), ("estr", "EUR-EuroSTR"), ("euribor", "EUR-EURIBOR")],
)
def test_a_rate_is_suggested_first_by_its_usual_name(analyst, query, first):
    options = analyst.get("/suggestions/FpmlRatesReferenceRate", {"query": query}).json()["options"]
    assert options[0]["value"] == first


def test_a_re_render_makes_no_query_for_each_value(analyst, django_assert_num_queries):
    data = dict.fromkeys(["Rates", "Equity", "Credit", "Foreign_Exchange", "Commodities"], "on")
    analyst.get(MULTI_FORM)
    with django_assert_num_queries(3):  # session, user, revision
        analyst.get(MULTI_FORM, data, headers={"HX-Request": "true"})
