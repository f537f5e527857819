"""From the words of a trade to its product."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_safe

from products.catalogue import CATALOGUE
from products.engine.faults import folded
from products.engine.product import Product
from products.forms.links import link_to
from products.services.suggestions import suggest
from products.standards.glossary import display_name, other_names
from upi_site.accounts.access import readers
from upi_site.config import limits

_DRAFTS_SHOWN = 5


def _matches(product: Product, words: list[str]) -> bool:
    text = f"{folded(product.name)} {other_names(product.name)}"
    return all(folded(word) in text for word in words)


@readers
@require_safe
def products(request: HttpRequest) -> HttpResponse:
    query = request.GET.get("query", "").strip()[: limits.QUERY_CHARACTERS]
    found, is_typing = suggest(query), "HX-Request" in request.headers
    if found.upi and not is_typing:
        return redirect("record", found.upi)
    drafts = [(each, link_to(each)) for each in found.drafts[:_DRAFTS_SHOWN]]
    if "open" in request.GET and not is_typing:
        if found.query and (found.records or not drafts):
            return redirect(reverse("search", query={"query": found.query}))
        if drafts:
            return redirect(str(drafts[0][1]))
    classes: dict[str, dict[str, list[Product]]] = {}
    for product in CATALOGUE.values():
        if _matches(product, query.split()):
            instruments = classes.setdefault(display_name(product.asset_class), {})
            instruments.setdefault(product.instrument_type, []).append(product)
    context = {"classes": classes, "query": query, "found": found, "drafts": drafts}
    return render(request, "products/home.html", context)
