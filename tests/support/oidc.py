"""A real provider of OpenID Connect on loopback, with hooks that make it misbehave."""

import base64
import hashlib
import html
import json
import threading
from typing import NamedTuple
from urllib.parse import parse_qs, urlsplit

import flask
import oidc_provider_mock
import requests
from joserfc import jwt
from joserfc.jwk import RSAKey
from werkzeug.serving import make_server

GROUPS = {"viewer": "upi-viewers", "analyst": "Rates desk", "admin": "CN=UPI,OU=Admins"}


def new_key():
    return RSAKey.generate_key(2048, auto_kid=True)


def encoded(data):
    data = data if isinstance(data, bytes) else json.dumps(data).encode()
    return base64.urlsafe_b64encode(data).rstrip(b"=").decode()


def query_of(url):
    return {name: value for name, (value,) in parse_qs(urlsplit(url).query).items()}


def posting_page(url):
    """The package only redirects. This page posts the same reply, as Form Post mode says."""
    fields = "".join(
        f'<input type="hidden" name="{name}" value="{html.escape(value)}">'
        for name, value in query_of(url).items()
    )
    form = f'<form method="post" action="{url.partition("?")[0]}">{fields}</form>'
    return f'<body onload="document.forms[0].submit()">{form}</body>'


class _SigningKey(NamedTuple):
    """The package imports its key anew for each token, which is slow unless it gets a ready one."""

    key: RSAKey

    def as_dict(self, is_private=False):
        return self.key if is_private else self.key.as_dict(private=False)


class Provider:
    """On `localhost`, which to a browser is another site than the service's 127.0.0.1."""

    def __init__(self, tls=None):
        self.key = new_key()
        self.changes = {}
        """By path, a function from the provider's JSON reply to the one that is sent."""
        self.user_info = None
        """If it is set, a function from UserInfo's claims to a body, a status and headers."""
        self._challenges = {}
        app = oidc_provider_mock.app(require_client_registration=True, require_nonce=True)
        app.before_request(self._before)
        app.after_request(self._after)
        self._server = make_server("localhost", 0, app, threaded=True, ssl_context=tls)
        self.url = f"{'https' if tls else 'http'}://localhost:{self._server.server_port}"

    def __enter__(self):
        threading.Thread(target=self._server.serve_forever, args=[0.01], daemon=True).start()
        return self

    def __exit__(self, *exception):
        self._server.shutdown()
        self._server.server_close()

    def register(self, site, method="client_secret_basic"):
        """The variables of a service at this address."""
        client = {
            "redirect_uris": [f"{site}/accounts/sso/callback/"],
            "token_endpoint_auth_method": method,
        }
        client = requests.post(f"{self.url}/oauth2/clients", json=client).json()
        return {
            "UPI_OIDC_ISSUER": self.url,
            "UPI_OIDC_CLIENT_ID": client["client_id"],
            "UPI_OIDC_CLIENT_SECRET": client["client_secret"],
            **{f"UPI_OIDC_{role.upper()}_GROUPS": f'other, "{x}"' for role, x in GROUPS.items()},
        }

    def knows(self, subject, *roles, **claims):
        claims = {"preferred_username": "ana", "groups": [GROUPS[x] for x in roles], **claims}
        requests.put(f"{self.url}/users/{subject}", json=claims).raise_for_status()

    def authorize(self, url, subject):
        """Where the browser is sent back to."""
        return requests.post(url, {"sub": subject}, allow_redirects=False).headers["Location"]

    def signed(self, claims, key=None, **header):
        return jwt.encode({"alg": "RS256", "kid": self.key.kid, **header}, claims, key or self.key)

    def forges(self, make=None, **changed):
        """Send the ID token that `make` returns, with these claims changed. None removes one."""

        def change(reply):
            payload = reply["id_token"].split(".")[1]
            claims = json.loads(base64.urlsafe_b64decode(payload + "==")) | changed
            claims = {name: value for name, value in claims.items() if value is not None}
            return reply | {"id_token": (make or self.signed)(claims)}

        self.changes["/oauth2/token"] = change

    def _before(self):
        storage, request = flask.g.oidc_provider_mock_storage, flask.request
        storage.jwk = _SigningKey(self.key)
        if request.path == "/oauth2/token":  # the package itself does not check PKCE
            digest = hashlib.sha256(request.form.get("code_verifier", "").encode()).digest()
            if self._challenges.get(request.form["code"]) != ("S256", encoded(digest)):
                return {"error": "invalid_grant"}, 400
        return None

    def _after(self, response):
        request = flask.request
        if code := query_of(response.headers.get("Location", "")).get("code"):
            challenge = ("code_challenge_method", "code_challenge")
            self._challenges[code] = tuple(map(request.args.get, challenge))
        if response.is_json and request.path in self.changes:
            response.data = json.dumps(self.changes[request.path](response.json))
        if request.path == "/userinfo" and self.user_info:
            return flask.make_response(self.user_info(response.json))
        if request.args.get("response_mode") == "form_post" and "Location" in response.headers:
            return flask.make_response(posting_page(response.headers["Location"]))
        return response
