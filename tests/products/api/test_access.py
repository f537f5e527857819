import base64
import json
import logging
from datetime import timedelta

import pytest
from django.test import Client
from django.utils import timezone

from tests.support.samples import index_swap
from upi_site.accounts import rate_limit, tokens
from upi_site.accounts.models import RequestCount, Token, User


def status(authorization):
    return Client().get("/api/search", headers={"Authorization": authorization}).status_code


def basic(name, secret):
    return base64.b64encode(f"{name}:{secret}".encode()).decode()


def test_every_form_of_authorization(api):
    encoded = basic("analyst", api.token)
    for header in (f"Bearer {api.token}", f"bearer {api.token}", f"Basic {encoded}", encoded):
        assert status(header) == 200


def test_what_is_no_authorization(api):
    wrong = [
        basic("other", api.token),
        basic("analyst", "analyst-password"),
        api.token,
        "é",
        "YQ==",
    ]
    for header in [*wrong, "Bearer", "Bearer x", f"Token {api.token}", "Basic !!", "a b c"]:
        assert status(header) == 401


@pytest.mark.parametrize(
    "spoil",
    [
        lambda: tokens.revoke(Token.objects.all()),
        lambda: Token.objects.update(expires_at=timezone.now() - timedelta(seconds=1)),
        lambda: User.objects.update(is_active=False),
    ],
)
def test_a_token_stops_working_at_once(api, spoil):
    assert api.get("search")["responseCode"] == 200
    spoil()
    response = api.client.get("/api/search")
    assert (response.status_code, response["WWW-Authenticate"]) == (401, "Bearer")


def test_tokens_are_stored_hashed(api):
    assert api.token[4:] not in str(list(Token.objects.values()))


def test_a_session_needs_its_csrf_token(analyst):
    analyst.handler.enforce_csrf_checks = True
    analyst.get("/")

    def post(**headers):
        return analyst.post("/api/records", index_swap(), "application/json", headers=headers)

    assert post().json()["responseCode"] == 403
    assert post(x_csrftoken=analyst.cookies["csrftoken"].value).json()["outcome"] == "created"


def test_the_rate_limit_is_for_each_user_and_ends_with_its_window(api_as, settings):
    settings.UPI_RATE_LIMIT = (3, 60)
    first, second_token, other = api_as("analyst"), api_as("analyst"), api_as("viewer")
    assert [first.get("search")["responseCode"] for _ in range(4)] == [200, 200, 200, 429]
    rate_limit._shares.clear()  # as another worker would be
    refusal = second_token.client.get("/api/search")
    assert refusal.json()["responseCode"] == 429
    assert 0 < int(refusal["Retry-After"]) <= 60
    assert other.get("search")["responseCode"] == 200
    rate_limit._shares.clear()
    RequestCount.objects.update(window_end=0)
    assert first.get("search")["responseCode"] == 200


def test_drawing_in_shares_admits_exactly_the_limit(db, settings):
    settings.UPI_RATE_LIMIT = (1501, 3600)
    assert sum(not rate_limit.seconds_to_wait("a client") for _ in range(1600)) == 1501


def test_a_rate_limit_of_zero_is_none(api, settings):
    settings.UPI_RATE_LIMIT = (0, 60)
    assert api.get("search")["responseCode"] == 200
    assert not RequestCount.objects.exists()


def test_each_request_has_one_log_line_with_its_id_and_no_secret(api, caplog):
    with caplog.at_level(logging.INFO):
        response = api.client.post(f"/api/records?token={api.token}", json.dumps({}), "text/plain")
        api.client.get("/api/records/a%0Ab", headers={"X-Request-ID": "from-the-proxy"})
    first, second = caplog.messages
    assert f"id={response['X-Request-ID']} " in first
    assert "user=analyst method=POST path=/api/records status=415" in first
    assert second.startswith("id=from-the-proxy ")
    assert api.token not in first
    assert "\n" not in second
