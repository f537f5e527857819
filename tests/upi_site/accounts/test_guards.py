"""Every route and page, against every role and against nobody."""

import json
import re

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.http.multipartparser import MultiPartParser
from django.test.client import BOUNDARY, MULTIPART_CONTENT, encode_multipart
from django.urls import URLResolver, get_resolver, resolve

from products.jobs import queue
from products.models import Job
from tests.support import samples
from upi_site.config.limits import MB
from upi_site.tabular import strict_json

ROLES = [None, "viewer", "analyst", "admin"]
PUBLIC, READ = "public", "read"
FORM = f"/products/{samples.BASKET_CFD}/"
CREATE = {"DeliveryType": "CASH", "action": "create"}

# Method, path, who is let in, and what is sent.
ROUTES = [
    ("get", "/healthz", PUBLIC, None),
    ("get", "/manual/", PUBLIC, None),
    ("get", "/manual/search", PUBLIC, None),
    ("get", "/manual/books/", PUBLIC, None),
    ("get", "/accounts/login/", PUBLIC, None),
    ("get", "/accounts/sso/", PUBLIC, None),
    ("get", "/accounts/sso/callback/", PUBLIC, None),
    ("get", "/accounts/", PUBLIC, None),
    ("post", "/accounts/logout/", PUBLIC, {}),
    ("get", "/api/schemas", PUBLIC, None),
    ("get", "/api/openapi.json", PUBLIC, None),
    ("get", "/api/docs", PUBLIC, None),
    ("get", "/api/nowhere", PUBLIC, None),
    ("get", "/api/records/{upi}", READ, None),
    ("get", "/api/search", READ, None),
    ("get", "/api/codesets", READ, None),
    ("get", "/api/codesets/Country", READ, None),
    ("post", "/api/records?create=false", READ, samples.forward()),
    ("post", "/api/records/batch?create=false", READ, {"records": []}),
    ("post", "/api/records", "analyst", samples.forward()),
    ("post", "/api/records/batch", "analyst", {"records": []}),
    ("get", "/", READ, None),
    ("get", FORM, READ, None),
    ("get", f"{FORM}preview", READ, None),
    ("get", f"{FORM}template.csv", READ, None),
    ("post", FORM, READ, CREATE | {"action": "look_up"}),
    ("post", FORM, "analyst", CREATE),
    ("get", "/suggestions/Country", READ, None),
    ("get", "/records/", READ, None),
    ("get", "/records/export.jsonl", READ, None),
    ("get", "/records/{upi}/", READ, None),
    ("get", "/records/{upi}/download", READ, None),
    ("get", "/codesets/", READ, None),
    ("get", "/codesets/Country/", READ, None),
    ("get", "/bulk/template", READ, None),
    ("get", "/api/suggestions?words=ndf", READ, None),
    ("post", "/api/suggestions", READ, {"words": "ndf"}),
    ("post", "/", READ, {"query": "ndf"}),
    ("post", "/products/Rates.Option.Swaption/", READ, {"choose_swap": "[]"}),
    ("get", "/products/Rates.Option.Swaption/swaps?swap=sofr", READ, None),
    ("post", "/products/Rates.Option.Swaption/", "analyst", {"create_swap": "[]"}),
    ("get", "/codesets/securities/", READ, None),
    ("post", "/api/trades", READ, {}),
    ("post", "/api/checks", READ, {}),
    ("post", "/api/trades?create=true", "analyst", {}),
    ("post", "/trades/", READ, {}),
    ("get", "/api/mirror", READ, None),
    ("get", "/official/", READ, None),
    ("get", "/official/requests.jsonl", READ, None),
    ("get", "/official/left-out.csv", READ, None),
    ("post", "/official/ask", "analyst", {"request": json.dumps(samples.forward())}),
    ("post", "/official/ask", "admin", {"request": json.dumps(samples.forward()), "create": ""}),
    ("get", "/metrics", "viewer", None),
    ("get", "/bulk/check", "viewer", None),
    ("get", "/bulk/", "viewer", None),
    ("get", "/bulk/{job}/", "viewer", None),
    ("get", "/bulk/{job}/download", "viewer", None),
    ("get", "/bulk/{job}/download/excel", "viewer", None),
    ("get", "/bulk/{job}/requests.jsonl", "viewer", None),
    ("get", "/bulk/{job}/left-out.csv", "viewer", None),
    ("get", "/bulk/{job}/wrong/1/", "viewer", None),
    ("post", "/bulk/{job}/", "analyst", {}),
    ("post", "/bulk/{job}/again", "analyst", {}),
    ("get", "/bulk/{job}/columns/", "viewer", None),
    ("get", "/bulk/{job}/lines/1/", "viewer", None),
    ("get", "/bulk/{job}/lines/1-1/form", "viewer", None),
    ("post", "/bulk/{job}/lines/1/answer", "analyst", {}),
    ("post", "/bulk/{job}/words/1/answer", "analyst", {}),
    ("post", "/bulk/{job}/words/1/try", "viewer", {}),
    ("get", "/meanings/words", "viewer", None),
    ("post", "/bulk/{job}/steps/1/undo", "analyst", {}),
    ("post", "/bulk/{job}/check", "viewer", {}),
    ("post", "/bulk/{job}/own-codes", "analyst", {}),
    ("post", "/bulk/{job}/layout", "viewer", {}),  # a saved layout needs an analyst
    ("get", "/layouts/", "viewer", None),
    ("get", "/layouts/1/", "viewer", None),
    ("get", "/layouts/1/decisions.csv", "viewer", None),
    ("post", "/decisions/1/withdraw", "analyst", {}),
    ("get", "/vocabulary/", "viewer", None),
    ("get", "/vocabulary/1/", "viewer", None),
    ("get", "/vocabulary/export.csv", "viewer", None),
    ("post", "/vocabulary/add", "analyst", {}),
    ("post", "/vocabulary/1/withdraw", "analyst", {}),
    ("get", "/accounts/tokens/", "viewer", None),
    ("post", "/accounts/tokens/1/revoke/", "viewer", {}),
    ("get", "/accounts/password/", "viewer", None),
]


def patterns(resolver=None, prefix=""):
    for each in (resolver or get_resolver()).url_patterns:
        route = prefix + str(each.pattern).removeprefix("^")
        yield from patterns(each, route) if isinstance(each, URLResolver) else [route]


def is_let_in(response):
    assert response.status_code < 500
    is_sent_to_sign_in = "/login/?next=" in response.get("Location", "")
    return response.status_code not in (401, 403) and not is_sent_to_sign_in


def test_the_table_covers_every_route():
    examples = {"upi": "QZ", "job": "0" * 8 + "-0000" * 3 + "-" + "0" * 12}
    covered = {resolve(path.format(**examples).partition("?")[0]).route for _, path, *_ in ROUTES}
    own = {route for route in patterns() if not route.startswith("admin/")}
    assert {route.removeprefix("^") for route in covered} == own


@pytest.mark.parametrize("is_public_read", [False, True])
@pytest.mark.parametrize("role", ROLES)
def test_each_route_lets_in_just_who_it_should(
    role, is_public_read, api, api_as, client_as, user_with, settings, monkeypatch
):
    settings.UPI_PUBLIC_READ = is_public_read
    monkeypatch.setattr(queue, "_spawn", lambda job: None)
    file, owner = SimpleUploadedFile("a.csv", b"a"), user_with(role or "admin")
    names = {"upi": api.issue(samples.index_swap())}
    names["job"] = queue.submit(file, owner=owner, kind=Job.Kind.CREATE).pk
    browser, program = client_as(role), api_as(role).client
    for method, path, who, body in ROUTES:
        least = {PUBLIC: None, READ: None if is_public_read else "viewer"}.get(who, who)
        is_api = path.startswith("/api/")
        kind = {"content_type": "application/json"} if is_api and body else {}
        for client in [browser, program] if is_api else [browser]:
            response = getattr(client, method)(path.format(**names), body, **kind)
            assert is_let_in(response) == (ROLES.index(role) >= ROLES.index(least)), (method, path)
        if path == "/accounts/logout/":
            browser = client_as(role)


@pytest.mark.parametrize("role", ROLES)
def test_the_admin_is_for_admins_alone(role, client_as, settings):
    settings.UPI_PUBLIC_READ = True
    client = client_as(role)
    routes = [route for route in patterns() if route.startswith("admin/") and "(?P" not in route]
    for route in [route for route in routes if route != "admin/logout/"]:
        path = "/" + re.sub("<[^>]+>", "1", route)
        for response in (client.get(path, follow=True), client.post(path, follow=True)):
            assert response.status_code < 500, path
            at_sign_in = response.request["PATH_INFO"] == "/accounts/login/"
            assert at_sign_in == (role is None), path
            assert response.status_code == 403 or role in (None, "admin"), path
    assert (client.get("/admin/").status_code == 200) == (role == "admin")


def every_path():
    examples = {"upi": "QZ", "job": "0" * 8 + "-0000" * 3 + "-" + "0" * 12}
    own = {path.format(**examples) for _, path, *_ in ROUTES}
    admin = {"/" + re.sub("<[^>]+>", "1", x) for x in patterns() if re.match(r"admin/[^(]*$", x)}
    return sorted(own | admin)


@pytest.mark.parametrize("role", [None, "admin"])
def test_no_route_or_page_takes_a_huge_body(client_as, role):
    client = client_as(role)
    for path in every_path():
        assert client.post(path, {}, CONTENT_LENGTH=str(300 * MB)).status_code == 413, path


def test_only_those_who_may_upload_can_send_a_large_form(client_as, monkeypatch):
    monkeypatch.setattr(MultiPartParser, "parse", lambda self: pytest.fail("a body was parsed"))
    file = {"file": SimpleUploadedFile("a.csv", b"a")}
    for role, paths in (
        (None, every_path()),
        ("analyst", [x for x in every_path() if x not in ("/bulk/", "/bulk/check")]),
    ):
        client = client_as(role)
        client.handler.enforce_csrf_checks = True
        client.cookies["csrftoken"] = "a" * 32
        for path in paths:
            if not path.startswith(("/api/records/batch", "/api/trades", "/api/checks")):  # no form
                body = encode_multipart(BOUNDARY, file | {"more": "a" * 2 * MB})
                response = client.generic("POST", path, body, MULTIPART_CONTENT)
                assert response.status_code in (302, 403, 413), path


def test_a_large_batch_that_is_refused_is_neither_parsed_nor_echoed(api_as, monkeypatch, settings):
    body = {"records": [], "requestContext": "x" * 9 * MB}
    monkeypatch.setattr(strict_json, "parse", lambda text: pytest.fail("a body was parsed"))
    settings.UPI_RATE_LIMIT = (1, 60)
    replies = [api_as(role).post(body, "records/batch") for role in (None, "viewer", "viewer")]
    assert [(x["responseCode"], "requestContext" in x) for x in replies] == [
        (401, False),
        (403, False),
        (429, False),
    ]


def test_a_batch_of_millions_of_values_is_refused_unparsed(api):
    reply = api.post('{"records": [' + "{}," * 3_000_000 + "{}]}", "records/batch")
    assert (reply["responseCode"], "500,000 values" in reply["message"]) == (413, True)


def test_the_rate_limit_covers_pages_and_wrong_tokens_but_not_the_health_check(client_as, settings):
    settings.UPI_RATE_LIMIT = (2, 60)
    nobody, viewer = client_as(None), client_as("viewer")
    for get, usual in [
        (lambda: viewer.get("/records/"), 200),
        (lambda: nobody.get("/accounts/login/"), 200),
        (lambda: nobody.get("/api/search", headers={"Authorization": "Bearer x"}), 401),
    ]:
        assert [get().status_code for _ in range(3)] == [usual, usual, 429]
        assert int(get()["Retry-After"]) > 0
    assert {nobody.get("/healthz").status_code for _ in range(3)} == {200}


@pytest.mark.parametrize("chosen", ["x", "", "9" * 30, "\N{SUPERSCRIPT TWO}"])
def test_a_selection_that_is_no_row_is_a_bad_request(admin, chosen):
    for path, action in (("accounts/user", "unlock"), ("codesets/currency", "retire")):
        data = {"action": action, "_selected_action": chosen}
        assert admin.post(f"/admin/{path}/", data).status_code == 400
