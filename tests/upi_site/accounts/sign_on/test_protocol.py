"""What the service believes of a provider, and what it does not."""

import ssl
import time

import pytest
import trustme
from django.test import Client
from joserfc import jwt
from joserfc.jwk import ECKey, OctKey

from tests.support.oidc import Provider, encoded, new_key, query_of
from upi_site.accounts.models import User
from upi_site.accounts.sign_on import views
from upi_site.audit.models import Event

DISCOVERY = "/.well-known/openid-configuration"
CALLBACK = "/accounts/sso/callback/"


def reply_for(client, provider):
    return query_of(provider.authorize(client.get("/accounts/sso/")["Location"], "s1"))


@pytest.mark.parametrize(
    ("claims", "cause"),
    [
        ({"aud": "another"}, "another audience"),
        ({"aud": ["another", "a third"]}, "another audience"),
        ({"aud": []}, "another audience"),
        ({"aud": None}, "no aud claim"),
        ({"azp": "another"}, "another client"),
        ({"iss": "https://other.example"}, "another issuer"),
        ({"iss": None}, "no iss claim"),
        ({"nonce": "another"}, "nonce is not"),
        ({"nonce": None}, "no nonce claim"),
        ({"exp": int(time.time()) - 61}, "has expired"),
        ({"exp": None}, "no exp claim"),
        ({"iat": 2**33}, "from the future"),
        ({"nbf": 2**33}, "not valid yet"),
        ({"at_hash": "another"}, "at_hash claim is wrong"),
        ({"sub": None}, "no sub claim"),
        ({"sub": ""}, "sub claim"),
        ({"sub": 7}, "sub claim"),
        ({"sub": "a\0"}, "sub claim"),
    ],
)
def test_a_wrong_claim_is_refused(claims, cause, provider, sign_on_as, assert_refused):
    provider.forges(**claims)
    assert_refused(sign_on_as(), cause)
    assert not User.objects.exists()
    assert cause in Event.objects.get(kind="sign-in", action="failed").note


def test_naming_us_as_the_client_does_not_excuse_a_wrong_audience(
    provider, sign_on_as, assert_refused, settings
):
    provider.forges(aud="another", azp=settings.UPI_OIDC.client_id)
    assert_refused(sign_on_as(), "another audience")


def test_only_a_published_private_key_can_sign(provider, sign_on_as, assert_refused, settings):
    listed = {"id_token_signing_alg_values_supported": ["none", "HS256", "RS256"]}
    provider.changes[DISCOVERY] = lambda reply: reply | listed
    unsigned = encoded({"alg": "none", "kid": provider.key.kid})
    secret = OctKey.import_key(settings.UPI_OIDC.client_secret)
    stranger = new_key()
    for make, cause in [
        (lambda claims: f"{unsigned}.{encoded(claims)}.", "algorithm"),
        (lambda claims: provider.signed(claims, secret, alg="HS256"), "algorithm"),
        (lambda claims: provider.signed(claims, stranger), "signature is wrong"),
        (lambda claims: "no token", "cannot be read"),
        (lambda claims: f"{encoded([1])}.{encoded(claims)}.AA", "ID token"),
    ]:
        provider.forges(make)
        assert_refused(sign_on_as(), cause)
    provider.forges()
    assert sign_on_as().status_code == 302


def test_a_rotated_key_counts_at_once_and_the_old_key_no_more(provider, sign_on_as, assert_refused):
    assert sign_on_as().status_code == 302
    old, provider.key = provider.key, new_key()
    assert sign_on_as().status_code == 302
    provider.forges(lambda claims: provider.signed(claims, old, kid=old.kid))
    assert_refused(sign_on_as(), "does not publish")


def test_one_of_several_keys_may_be_elliptic(provider, sign_on_as):
    key = ECKey.generate_key(auto_kid=True)
    provider.changes["/jwks"] = lambda reply: {"keys": [*reply["keys"], key.as_dict(private=False)]}
    provider.forges(lambda claims: jwt.encode({"alg": "ES256", "kid": key.kid}, claims, key))
    assert sign_on_as().status_code == 302


def test_a_reply_works_once_and_only_in_its_own_browser(provider, client, assert_refused):
    reply = reply_for(client, provider)
    assert_refused(Client().get(CALLBACK, reply), "state")
    assert_refused(client.get(CALLBACK, reply | {"state": "another"}), "state")
    assert_refused(client.get(CALLBACK, {"code": reply["code"]}), "state")
    assert client.get(CALLBACK, reply).status_code == 302
    assert client.get(CALLBACK, reply).status_code == 403


def test_two_tabs_may_sign_in_but_not_swap_their_codes(provider, client, assert_refused):
    first, second, third = (reply_for(client, provider) for _ in range(3))
    assert_refused(client.get(CALLBACK, second | {"code": third["code"]}), "invalid_grant")
    assert client.get(CALLBACK, first).status_code == 302


@pytest.mark.parametrize(
    ("changed", "cause"),
    [
        ({"iss": "https://other.example"}, "another issuer"),
        ({"code": ""}, "no code"),
        ({"error": "access_denied"}, "(access_denied)"),
        ({"error": "Call 555 0100 for help"}, "(no known error code)"),
    ],
)
def test_a_wrong_reply_is_refused(changed, cause, provider, client, assert_refused):
    assert_refused(client.get(CALLBACK, reply_for(client, provider) | changed), cause)


def test_a_late_reply_is_refused(provider, client, assert_refused, monkeypatch):
    monkeypatch.setattr(views, "ATTEMPT_SECONDS", 0)
    assert_refused(client.get(CALLBACK, reply_for(client, provider)), "took over")


@pytest.mark.parametrize(
    ("path", "change", "cause"),
    [
        (DISCOVERY, lambda x: x | {"issuer": x["issuer"] + "/"}, "must be exactly"),
        (DISCOVERY, lambda x: x | {"authorization_endpoint": "javascript:go()"}, "no HTTPS auth"),
        (DISCOVERY, lambda x: x | {"authorization_endpoint": "http://a.example"}, "no HTTPS auth"),
        (DISCOVERY, lambda x: x | {"token_endpoint": None}, "no HTTPS token_endpoint"),
        (DISCOVERY, lambda x: x | {"jwks_uri": x["issuer"] + "/nowhere"}, "status 404"),
        (DISCOVERY, lambda x: [], "not a JSON object"),
        (DISCOVERY, lambda x: x | {"filler": "x" * 2**20}, "too long"),
        ("/jwks", lambda x: {"keys": []}, "keys cannot be read"),
        ("/jwks", lambda x: {"keys": [1]}, "keys cannot be read"),
        ("/oauth2/token", lambda x: x | {"id_token": None}, "lacks an ID token"),
    ],
)
def test_a_broken_provider_is_named(path, change, cause, provider, sign_on_as, assert_refused):
    provider.changes[path] = change
    assert_refused(sign_on_as(), cause, 503)


def test_a_provider_that_is_down_is_named(provider, configure, sign_on_as, assert_refused):
    with Provider() as stopped:
        configure(UPI_OIDC_ISSUER=stopped.url)
    assert_refused(sign_on_as(), "The provider could not be reached", 503)


def test_a_providers_certificate_must_be_trusted(
    db, client, configure, assert_refused, monkeypatch, write
):
    firm, tls = trustme.CA(), ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    firm.issue_cert("localhost").configure_cert(tls)
    pem = str(write("firm.pem", firm.cert_pem.bytes()))
    monkeypatch.setenv("REQUESTS_CA_BUNDLE", pem)  # for the test's own calls
    with Provider(tls) as provider:
        provider.knows("s1", "viewer")
        configure(**provider.register("http://testserver"))
        assert_refused(client.get("/accounts/sso/"), "is not trusted", 503)
        monkeypatch.setenv("SSL_CERT_FILE", pem)
        assert client.get(CALLBACK, reply_for(client, provider)).status_code == 302


def test_a_wrong_client_secret_is_named(provider, configure, sign_on_as, assert_refused):
    configure(UPI_OIDC_CLIENT_SECRET="not/the+sécret")
    assert_refused(sign_on_as(), "UPI_OIDC_CLIENT_SECRET")


def test_the_secret_goes_in_the_form_if_the_provider_wants(provider, configure, sign_on_as):
    configure(**provider.register("http://testserver", "client_secret_post"))
    methods = {"token_endpoint_auth_methods_supported": ["client_secret_post"]}
    provider.changes[DISCOVERY] = lambda reply: reply | methods
    assert sign_on_as().status_code == 302


def test_user_info_gives_the_groups_of_the_same_person(provider, sign_on_as, assert_refused):
    provider.forges(groups=None)
    assert sign_on_as().status_code == 302
    provider.changes["/userinfo"] = lambda reply: reply | {"sub": "s2"}
    assert_refused(sign_on_as(), "another person")


@pytest.mark.parametrize(
    "target",
    [
        "https://a.example/",
        "//a.example",
        "/\\a.example",
        "///a.example",
        "/\t/a.b",
        "javascript:1",
    ],
)
def test_next_cannot_lead_off_site(target, sign_on_as):
    assert sign_on_as(next=target)["Location"] == "/"


def test_next_leads_back_to_the_page(sign_on_as):
    assert sign_on_as(next="/records/?query=a%26b")["Location"] == "/records/?query=a%26b"
