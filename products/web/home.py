"""Finding a product."""

import re

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_safe

from products.catalogue import CATALOGUE
from products.engine.faults import folded
from products.engine.product import Product
from products.standards.glossary import display_name, other_names
from upi_site.accounts.access import readers


def _matches(product: Product, words: list[str]) -> bool:
    text = f"{folded(product.name)} {other_names(product.name)}"
    return all(folded(word) in text for word in words)


@readers
@require_safe
def products(request: HttpRequest) -> HttpResponse:
    query = request.GET.get("query", "").strip()
    upi = query.upper() if re.fullmatch("(?i)QZ[0-9A-Z]{10}", query) else None
    if upi and "HX-Request" not in request.headers:
        return redirect("record", upi)
    words = query.split()
    classes: dict[str, dict[str, list[Product]]] = {}
    for product in CATALOGUE.values():
        if _matches(product, words):
            instruments = classes.setdefault(display_name(product.asset_class), {})
            instruments.setdefault(product.instrument_type, []).append(product)
    context = {"classes": classes, "query": query, "upi": upi}
    return render(request, "products/home.html", context)
