from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from codesets import browse
from codesets.securities import finding as securities
from upi_site.accounts.access import readers


@readers
@require_safe
def codeset_list(request: HttpRequest) -> HttpResponse:
    return render(request, "codesets/list.html", {"codesets": browse.all_lists()})


@readers
@require_safe
def codeset_detail(request: HttpRequest, name: str) -> HttpResponse:
    codeset = browse.one_list(name)
    if codeset is None:
        raise Http404("There is no such list.")
    query = request.GET.get("query", "")
    page = Paginator(browse.values(codeset, query), 100).get_page(request.GET.get("page"))
    context = {"codeset": codeset, "query": query, "page": page}
    return render(request, "codesets/detail.html", context)


@readers
@require_safe
def security_list(request: HttpRequest) -> HttpResponse:
    query = request.GET.get("query", "")
    page = Paginator(securities.search(query), 100).get_page(request.GET.get("page"))
    return render(request, "codesets/securities.html", {"query": query, "page": page})
