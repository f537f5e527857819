"""Error replies: the API's envelope under /api/, and a page anywhere else."""

from django.core.exceptions import DisallowedHost
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.template.loader import render_to_string

RETRY_AFTER_SECONDS = 5
UNAVAILABLE = "The database is not available just now. It is safe to try again shortly."

_TITLES = {
    400: "Bad request",
    403: "Not allowed",
    404: "Not found",
    413: "Too large",
    429: "Too many requests",
    500: "Something went wrong",
    503: "Temporarily unavailable",
}


def reply(request: HttpRequest, status: int, message: str) -> HttpResponse:
    if request.path.startswith("/api/") or request.path == "/healthz":
        return JsonResponse({"responseCode": status, "message": message}, status=status)
    context = {"status": status, "title": _TITLES[status], "message": message}
    if status in (403, 404):
        return render(request, "error.html", context, status=status)
    # Without the request, since finding its user needs the database.
    return HttpResponse(render_to_string("error.html", context), status=status)


def unavailable(request: HttpRequest, message: str = UNAVAILABLE) -> HttpResponse:
    response = reply(request, 503, message)
    response["Retry-After"] = RETRY_AFTER_SECONDS
    return response


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    if isinstance(exception, DisallowedHost):
        return reply(request, 400, "This host name is not in the service's UPI_ALLOWED_HOSTS.")
    return reply(request, 400, "The request could not be read.")


def forbidden(request: HttpRequest, exception: Exception) -> HttpResponse:
    return reply(request, 403, str(exception) or "Your role does not allow this.")


def csrf_failure(request: HttpRequest, reason: str = "") -> HttpResponse:
    return reply(request, 403, "The form has expired. Go back, reload it and send it again.")


def not_found(request: HttpRequest, exception: Http404) -> HttpResponse:
    reason = exception.args[0] if exception.args else None
    return reply(request, 404, reason if isinstance(reason, str) else "There is nothing here.")


def server_error(request: HttpRequest) -> HttpResponse:
    request_id = request.META.get("upi.request_id")
    return reply(request, 500, f"The fault is in the log, under request ID {request_id}.")
