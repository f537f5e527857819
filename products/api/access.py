"""How the gate treats the API's routes."""

from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from django.conf import settings
from django.http import HttpRequest, HttpResponse, JsonResponse
from rest_framework.exceptions import APIException, AuthenticationFailed
from rest_framework.request import Request

from products.api import body
from products.api.authentication import TokenAuthentication
from products.engine.faults import Refused
from upi_site.accounts.access import Access, Refusal
from upi_site.accounts.models import Role, User
from upi_site.config import limits

_SIGN_IN = {"WWW-Authenticate": "Bearer"}
NO_TOKEN = ("Send a token as `Authorization: Bearer <token>`.", _SIGN_IN)


@dataclass(frozen=True)
class ApiAccess(Access):
    route: Any = None
    allowance: str = "calls"

    def identify(self, request: HttpRequest) -> User | None:
        try:
            if found := TokenAuthentication().authenticate(request):  # type: ignore[arg-type]
                request.META["upi.token_user"] = found[0]
                return found[0]
        except AuthenticationFailed as error:
            raise Refusal(401, str(error.detail), _SIGN_IN) from error
        return super().identify(request)

    def check_role(self, request: HttpRequest, user: User | None) -> None:
        if user and user.has_role(Role.ANALYST):  # no route needs more
            return
        try:
            role = self.route(request=Request(request)).required_role()
        except Refused:  # a parameter that decides it is wrong, as the route will say
            role = None if settings.UPI_PUBLIC_READ else Role.VIEWER
        if role and not user:
            raise Refusal(401, *NO_TOKEN)
        if role and user and not user.has_role(role):
            message = f"Issuing a UPI needs the {role} role. To look one up, add ?create=false."
            raise Refusal(403, message)

    def refuse(self, request: HttpRequest, refusal: Refusal) -> HttpResponse:
        document = None
        with suppress(Refused, APIException):
            document = body.read_document(request, "", limits.ECHOED_BYTES)
        content = {"responseCode": refusal.status, "message": refusal.message}
        return JsonResponse(content | body.context_of(request, document), status=refusal.status)
