import json
import random
import re

import pytest
from django.db import IntegrityError, OperationalError, connection
from hypothesis import given
from hypothesis import strategies as st

from products.catalogue import CATALOGUE
from products.identity import store
from products.models import Record
from products.standards import upi
from tests.support import generated, mutations, samples
from tests.support.api import paths, upi_of
from tests.support.samples import forward, index_swap


def test_a_product_is_created_once_and_then_found(api):
    first, second = api.post({"record": index_swap()}), api.post(index_swap())
    assert (first["outcome"], second["outcome"], first["issuer"]) == (
        "created",
        "existing",
        "local",
    )
    assert first["record"] == second["record"] == api.get(f"records/{upi_of(first)}")["record"]
    identifier = first["record"]["Identifier"]
    assert upi.problem(identifier["UPI"]) is None
    assert (identifier["Status"], identifier["StatusReason"]) == ("New", None)
    assert re.fullmatch(r"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d", identifier["LastUpdateDateTime"])
    assert first["record"]["TemplateVersion"] == 1
    assert Record.objects.get().created_by == "analyst"


def test_a_look_up_derives_the_record_and_stores_nothing(api):
    reply = api.look_up(index_swap())
    assert (reply["outcome"], upi_of(reply), reply["issuer"]) == ("not_found", "", None)
    assert reply["record"]["Derived"]["ClassificationType"] == "SEIPXC"
    assert not Record.objects.exists()


@pytest.mark.parametrize("parameters", [{"create": "no"}, {"create": ""}, {"Create": "false"}])
def test_a_mistyped_create_false_issues_nothing(api, parameters):
    assert api.post(index_swap(), **parameters)["responseCode"] == 400
    assert not Record.objects.exists()


def test_the_dsb_layout_leaves_out_what_only_the_crfs_have(api):
    code = api.issue(samples.option("Basket"))
    record = api.get(f"records/{code}", layout="dsb")["record"]
    assert "UnderlierCharacteristic" not in record["Derived"]
    assert record["Identifier"]["StatusReason"] == ""
    assert api.get("search", query=code, layout="dsb")["records"] == [record]


@pytest.mark.parametrize(
    ("code", "cause"),
    [("QZHJ36Z09DK4", "no record"), ("QZHJ36Z09DK5", "check character"), ("x%00", "not a UPI")],
)
def test_a_missing_record_says_why(api, code, cause):
    reply = api.get(f"records/{code}")
    assert (reply["responseCode"], cause in reply["message"]) == (404, True)


def test_a_refusal_lists_every_fault_and_suggests_near_misses(api):
    request = forward("US0378331004", trigger="spreadbets", delivery=None)
    request["Attributes"]["deliveryType"] = "CASH"
    request["Header"]["Level"] = "ISIN"
    reply = api.post(request)
    assert reply["message"] == "Error: ISIN/s must be valid"
    messages = dict(zip(paths(reply), (error["message"] for error in reply["errors"]), strict=True))
    assert messages.keys() == {
        "/Header/Level",
        "/Attributes/UnderlierID",
        "/Attributes/ReturnorPayoutTrigger",
        "/Attributes/DeliveryType",
        "/Attributes/deliveryType",
    }
    assert messages["/Attributes/UnderlierID"] == "The check digit of US0378331004 should be 5."
    assert 'Did you mean "Spreadbets"?' in messages["/Attributes/ReturnorPayoutTrigger"]
    assert 'Did you mean "DeliveryType"?' in messages["/Attributes/deliveryType"]


@pytest.mark.parametrize("junk", [None, True, 1.5, 7, "x", [], [{}], {}, {"a": {"b": []}}])
def test_a_wrong_type_anywhere_is_never_a_500(api, junk):
    swap, requests = api.issue(samples.rates_swap()), [junk, {"record": junk}]
    for name in [*CATALOGUE, *[samples.MULTI_ASSET] * 20]:
        request = generated.valid_request(CATALOGUE[name], random.Random(len(requests)), swap)
        for holder, key in list(mutations.places(request)):
            kept, holder[key] = holder[key], junk
            requests.append(json.loads(json.dumps(request)))
            holder[key] = kept
    assert {reply["responseCode"] for reply in api.batch(requests, create="false")} <= {200, 400}


@given(st.binary(max_size=40))
def test_any_bytes_get_a_400(api, body):
    assert api.post(body or b" ")["responseCode"] == 400


@pytest.mark.parametrize(
    ("attributes", "cause"),
    [
        (r'{"DeliveryType": "CA\u0000SH"}', "NUL"),
        ('{"DeliveryType": "CA\0SH"}', "NUL"),
        (r'{"Delivery\ud800": "CASH"}', "surrogate"),
        (r'{"DeliveryType": "\udfff"}', "surrogate"),
        ('{"DeliveryType": 1e999}', "too large"),
        ('{"DeliveryType": ' + "9" * 5000 + "}", "too large"),
        ('{"DeliveryType": NaN}', "NaN"),
        ('{"DeliveryType": "CASH", "DeliveryType": "PHYS"}', "repeated"),
        (r'{"\ud800": 1, "\ud800": 2}', "surrogate"),
        ("[" * 32 + "]" * 32, "32 levels"),
        ("[" * 100_000, "32 levels"),
        ("{", "Invalid JSON"),
    ],
    ids=lambda value: ascii(value[:30]),
)
def test_hostile_json_gets_a_clear_400(api, attributes, cause):
    header = json.dumps(CATALOGUE[samples.BASKET_CFD].header)
    reply = api.post(f'{{"Header": {header}, "Attributes": {attributes}}}')
    assert (reply["responseCode"], cause in reply["message"]) == (400, True)


def test_a_batch_answers_in_order_and_one_bad_request_spoils_no_other(api):
    body = {"records": [index_swap(), {"record": forward(), "requestContext": 7}, "?", "NAN"]}
    body["records"] += [index_swap("ISIN", samples.KOSPI_ISIN), forward("x" * 1_100_000)]
    results = api.post(json.dumps(body).replace('"NAN"', "NaN"), "records/batch")["results"]
    assert [each["responseCode"] for each in results] == [200, 200, 400, 400, 200, 413]
    assert (results[0]["outcome"], results[4]["outcome"]) == ("created", "existing")
    assert upi_of(results[0]) == upi_of(results[4])
    assert results[1]["requestContext"] == 7


@pytest.mark.parametrize("body", ["[]", "{}", '{"records": {}}', '{"records": [], "records": []}'])
def test_a_batch_of_the_wrong_shape_is_refused(api, body):
    assert api.post(body, "records/batch")["responseCode"] == 400


@pytest.mark.parametrize(
    ("path", "body", "limit"),
    [
        ("records", " " * (2**20 + 1), "1 MB"),
        ("records/batch", " " * (10 * 2**20 + 1), "10 MB"),
        ("records/batch", {"records": [{}] * 1001}, "1,000 requests"),
    ],
    ids=["request", "batch", "count"],
)
def test_past_a_limit_the_refusal_names_it(api, path, body, limit):
    reply = api.post(body, path)
    assert (reply["responseCode"], limit in reply["message"]) == (413, True)


def test_the_request_context_is_echoed_in_failures_too(api_as, settings):
    body = {"record": index_swap(), "requestContext": {"trade": [1, None, "é"]}}
    replies = [api_as(role).post(body) for role in ("analyst", "viewer", None)]
    replies.append(api_as("analyst").post(body | {"record": {}}))
    replies.append(api_as("analyst").post(body, "nowhere"))
    replies.append(api_as("analyst").post(body, "search"))
    replies.append(
        api_as("viewer").get("search", requestContext=json.dumps(body["requestContext"]))
    )
    assert [reply["responseCode"] for reply in replies] == [200, 403, 401, 400, 404, 405, 200]
    assert all(reply["requestContext"] == body["requestContext"] for reply in replies)


def test_a_body_that_is_not_declared_as_json_gets_415(api):
    response = api.client.post("/api/records", "a=1", "application/x-www-form-urlencoded")
    assert response.status_code == response.json()["responseCode"] == 415


def test_a_lost_database_gets_503_with_retry_after(api, analyst):
    def fail(*arguments):
        raise OperationalError("gone")

    with connection.execute_wrapper(fail):
        responses = [api.client.get("/api/search"), analyst.get("/"), analyst.get("/healthz")]
    assert [(each.status_code, each["Retry-After"]) for each in responses] == [(503, "5")] * 3


def test_a_random_code_that_is_taken_is_drawn_again(api, monkeypatch):
    taken, fresh = api.issue(index_swap()), upi.generate()
    monkeypatch.setattr(upi, "generate", iter([taken, fresh]).__next__)
    assert api.issue(forward()) == fresh


def test_the_constraint_decides_a_race_that_the_look_up_missed(api, monkeypatch):
    first = api.issue(index_swap())
    look_ups = iter([lambda identities: {}, store.standing])
    monkeypatch.setattr(store, "standing", lambda identities: next(look_ups)(identities))
    reply = api.post(index_swap())
    assert (reply["outcome"], upi_of(reply)) == ("existing", first)


def test_the_database_itself_refuses_a_second_record_and_none_is_removed(api):
    api.issue(index_swap())
    record = Record.objects.get()
    for removable in (record, Record.objects.all()):
        with pytest.raises(TypeError):
            removable.delete()
    record.pk, record.upi = None, upi.generate()
    with pytest.raises(IntegrityError):
        record.save()


def test_the_number_of_queries_on_the_hot_paths(api, django_assert_num_queries):
    swaps = api.batch([samples.rates_swap(**samples.leg("USD-SOFR", n)) for n in range(1, 40)])
    swaptions = [samples.swaption(upi_of(swap)) for swap in swaps]
    # Token and look-up; then revision, record, index and its entry, which PostgreSQL does in one.
    to_create = 3 if connection.vendor == "postgresql" else 6
    with django_assert_num_queries(to_create):
        code = api.issue(index_swap())
    with django_assert_num_queries(3):
        api.issue(index_swap())
    with django_assert_num_queries(2):
        api.get(f"records/{code}")
    with django_assert_num_queries(6):  # two are for everyday names
        api.found("KOSPI")
    with django_assert_num_queries(to_create + 1):
        api.batch([*swaptions, *(forward(samples.numbered_isin(n)) for n in range(500))])
