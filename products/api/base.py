"""What every route shares: who may call it, how often, and the envelope of its replies."""

import math
from contextlib import suppress
from typing import Any

import orjson
from django.conf import settings
from django.http import HttpResponse
from django.utils.functional import cached_property
from rest_framework import exceptions
from rest_framework.negotiation import BaseContentNegotiation
from rest_framework.renderers import BaseRenderer
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from products.api import body
from products.api.authentication import SessionAuthentication, TokenAuthentication
from products.engine.attributes import Json
from products.engine.faults import Refused, listed, quoted
from upi_site import connections, errors, limits, strict_json
from upi_site.accounts import rate_limit
from upi_site.accounts.models import Role, User
from upi_site.middleware import client_address, note_outage
from upi_site.strict_json import Document


class JsonRenderer(BaseRenderer):
    media_type = "application/json"
    format = "json"
    charset = None

    def render(
        self, data: Any, accepted_media_type: Any = None, renderer_context: Any = None
    ) -> bytes:
        return orjson.dumps(data)


class AlwaysJson(BaseContentNegotiation):
    def select_renderer(self, request: Request, renderers: Any, format_suffix: Any = None) -> Any:
        return renderers[0], JsonRenderer.media_type


def refusal_json(refusal: Refused) -> Json:
    faults = [{"path": x.path, "code": x.code, "message": x.message} for x in refusal.faults]
    return {"responseCode": 400, "message": refusal.message, "errors": faults}


def context_in(document: Document, holder: Any) -> Json:
    """The requestContext to echo, unless it is itself what is wrong."""
    has_context = isinstance(holder, dict) and "requestContext" in holder
    if has_context and not document.flaw(holder["requestContext"]):
        return {"requestContext": holder["requestContext"]}
    return {}


class Route(APIView):
    authentication_classes: Any = [TokenAuthentication, SessionAuthentication]
    content_negotiation_class = AlwaysJson
    renderer_classes: Any = [JsonRenderer]
    parser_classes: Any = []
    permission_classes: Any = []

    body_name = "A request"
    body_limit = limits.REQUEST_BYTES

    def required_role(self) -> Role | None:
        return None if settings.UPI_PUBLIC_READ else Role.VIEWER

    def perform_authentication(self, request: Request) -> None:
        if str(request.method).lower() not in map(str.lower, self.allowed_methods):
            raise exceptions.MethodNotAllowed(str(request.method))
        if isinstance(request.user, User):
            request.META["upi.user"] = request.user.username

    def check_permissions(self, request: Request) -> None:
        role = self.required_role()
        if role and not isinstance(request.user, User):
            raise exceptions.NotAuthenticated("Send a token as `Authorization: Bearer <token>`.")
        if role and isinstance(request.user, User) and not request.user.has_role(role):
            raise exceptions.PermissionDenied(
                f"Issuing a UPI needs the {role} role. To look one up, add ?create=false."
            )

    def check_throttles(self, request: Request) -> None:
        user = request.user
        client = f"user {user.pk}" if user.pk else f"address {client_address(request)[:60]}"
        if wait := rate_limit.seconds_to_wait(client):
            limit, period = settings.UPI_RATE_LIMIT
            raise exceptions.Throttled(
                math.ceil(wait), f"The rate limit is {limit:,} requests in {period:,} seconds."
            )

    def options(self, request: Any, *args: Any, **kwargs: Any) -> Response:
        return self.reply({"message": "See /api/docs."})

    # Django's: on Python 3.11 the standard one has a lock that a slow client would hold for all.
    @cached_property
    def _body(self) -> Document | Exception:
        try:
            return body.read_document(self.request._request, self.body_name, self.body_limit)
        except (Refused, exceptions.APIException) as error:
            return error

    @property
    def document(self) -> Document:
        if isinstance(self._body, Exception):
            raise self._body
        return self._body

    def _context(self) -> Json:
        sent = None if self.request.method in ("GET", "HEAD") else self._body
        if isinstance(sent, Document) and (context := context_in(sent, sent.value)):
            return context
        text = self.request.query_params.get("requestContext")
        if text is None:
            return {}
        with suppress(strict_json.InvalidJson):
            document = strict_json.parse(text)
            return context_in(document, {"requestContext": document.value})
        return {"requestContext": text}

    def reply(self, content: Json, status: int = 200, headers: Any = None) -> Response:
        return Response(
            {"responseCode": status, **content, **self._context()}, status, headers=headers
        )

    def handle_exception(self, exc: Exception) -> Any:
        if isinstance(exc, Refused):
            return self.reply(refusal_json(exc), 400)
        if connections.is_outage(exc):
            headers = {"Retry-After": str(errors.RETRY_AFTER_SECONDS)}
            response: HttpResponse = self.reply({"message": errors.UNAVAILABLE}, 503, headers)
            return note_outage(self.request._request, exc, response)
        if not isinstance(exc, exceptions.APIException):
            raise exc
        headers = {"WWW-Authenticate": "Bearer"} if exc.status_code == 401 else {}
        if wait := getattr(exc, "wait", None):
            headers["Retry-After"] = str(wait)
        return self.reply({"message": str(exc.detail)}, exc.status_code, headers)

    # Query parameters

    def text(self, name: str) -> str:
        value = self.request.query_params.get(name, "")
        if "\0" in value:
            raise body.invalid(f"{name} holds a NUL character.", code="invalid_parameter")
        if len(value) > limits.QUERY_CHARACTERS:
            most = f"{limits.QUERY_CHARACTERS:,} characters"
            raise body.invalid(f"{name} may have at most {most}.", code="invalid_parameter")
        return value

    def choice(self, name: str, options: tuple[str, ...]) -> str | None:
        given = set(map(str.lower, self.request.query_params.getlist(name)))
        if len(given) > 1 or not given <= set(map(str.lower, options)):
            message = f"{name} must be {listed(options)}, not {listed(map(quoted, given), 'and')}."
            raise body.invalid(message, code="invalid_parameter")
        return given.pop() if given else None

    def number(self, name: str, default: int, most: int) -> int:
        text = self.text(name) or str(default)
        if not (text.isascii() and text.isdigit() and 1 <= int(text) <= most):
            message = f"{name} must be a whole number from 1 to {most:,}, not {quoted(text)}."
            raise body.invalid(message, code="invalid_parameter")
        return int(text)

    def dsb_layout(self) -> bool:
        return self.choice("layout", ("dsb", "crf")) == "dsb"

    def paging(self) -> tuple[Json, slice]:
        size = self.number("pageSize", 100, limits.PAGE_SIZE)
        number = self.number("pageNum", 1, 10**9)
        return {"pageNum": number, "pageSize": size}, slice((number - 1) * size, number * size)


class PublicRoute(Route):
    def required_role(self) -> Role | None:
        return None


class UnknownRoute(PublicRoute):
    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        hint = " Routes have no trailing slash." if request.path.endswith("/") else ""
        raise exceptions.NotFound(f"There is no such route.{hint} See /api/docs.")
