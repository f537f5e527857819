from django.http import HttpRequest, JsonResponse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from codesets import revision
from upi_site.database import writability


@require_safe
@never_cache
def healthz(request: HttpRequest) -> JsonResponse:
    revision.current()  # a real table, so that a lost database answers 503
    writability.check_writable()
    return JsonResponse({"responseCode": 200, "status": "ok"})
