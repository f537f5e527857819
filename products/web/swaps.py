"""Finding or describing a swaption's swap, within the swaption's form."""

from collections.abc import Mapping
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from codesets import snapshot
from products.engine.attributes import RegisteredProduct
from products.engine.product import Product
from products.forms import links as form_links
from products.identity.reference import reference_for
from products.services.drafts import drafts_of
from products.services.suggestions import suggest
from products.web.common import product_or_404
from upi_site.accounts.access import readers
from upi_site.config import limits

_SHOWN = 3


def underlier_of(product: Product) -> RegisteredProduct | None:
    return next((each for each in product.attributes if isinstance(each, RegisteredProduct)), None)


def finder(product: Product, typed: Mapping[str, Any]) -> dict[str, Any] | None:
    """What the form shows, if it is a swaption's."""
    if not (underlier := underlier_of(product)):
        return None
    words, given = (
        typed.get("swap", "").strip()[: limits.QUERY_CHARACTERS],
        typed.get("swap_draft", ""),
    )
    if words:
        drafts = suggest(words, underlier.family).drafts[:_SHOWN]
    else:
        sketch = form_links.sketch_in(given, underlier.family)
        drafts = drafts_of([sketch] if sketch else [], reference_for(snapshot.current()))
    return {
        "words": words,
        "given": given,
        "drafts": [(x, form_links.link_to(x), form_links.sketch_as_text(x.sketch)) for x in drafts],
    }


def created(product: Product, text: str, actor: str) -> str:
    """The UPI of the swap that a button describes, which is issued if need be."""
    underlier = underlier_of(product)
    sketch = underlier and form_links.sketch_in(text, underlier.family)
    reference = reference_for(snapshot.current())
    drafts = drafts_of([sketch] if sketch else [], reference, create=True, actor=actor)
    return next((each.record.upi for each in drafts if each.record), "")


@readers
@require_safe
def swaps(request: HttpRequest, name: str) -> HttpResponse:
    context = {"finder": finder(product_or_404(name), request.GET)}
    return render(request, "products/swaps.html", context)
