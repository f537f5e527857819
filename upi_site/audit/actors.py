"""Who is at work: the user of the present request, or else whoever ran the command."""

import getpass
from contextvars import ContextVar

from django.http import HttpRequest, HttpResponse

from upi_site.http.middleware import Middleware, client_address

_request: ContextVar[HttpRequest | None] = ContextVar("request", default=None)


class RememberRequest(Middleware):
    """Lets code that is given no request, such as `User.save`, name who called it."""

    def __call__(self, request: HttpRequest) -> HttpResponse:
        earlier = _request.set(request)
        try:
            return self.get_response(request)
        finally:
            _request.reset(earlier)


def command_line() -> str:
    """For example "command line (ana)", with the name of the system's account."""
    try:
        return f"command line ({getpass.getuser()})"
    except (KeyError, OSError):
        return "command line"


def name() -> str:
    """Empty during a request from someone who is not signed in."""
    request = _request.get()
    return command_line() if request is None else str(request.META.get("upi.user", ""))


def address() -> str:
    request = _request.get()
    return "" if request is None else client_address(request)
