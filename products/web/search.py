"""The search page, and downloading its results."""

from typing import Any

from django import forms
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_safe

from products import search
from products.exchange import exporting
from products.models import Issuer, Record, Status, leaves
from products.official import report_counts
from products.web.common import export, product_choices
from upi_site.accounts.access import readers

PAGE_SIZE = 50


class SearchForm(forms.Form):
    query = forms.CharField(
        label="Words or a UPI",
        required=False,
        widget=forms.SearchInput({"placeholder": "KOSPI AND DeliveryType:CASH"}),
    )
    product = forms.CharField(required=False, widget=forms.Select(choices=product_choices("Any")))
    status = forms.ChoiceField(required=False, choices=[("", "Any"), *Status.choices])
    issuer = forms.ChoiceField(required=False, choices=[("", "Any"), *Issuer.choices])
    since = forms.DateField(
        label="Updated from", required=False, widget=forms.DateInput({"type": "date"})
    )
    until = forms.DateField(
        label="Updated to", required=False, widget=forms.DateInput({"type": "date"})
    )
    sort = forms.ChoiceField(
        label="Order", required=False, choices=[("", "Newest"), ("reported", "Most reported")]
    )

    def results(self) -> search.Results | None:
        """None if the form has errors."""
        if self.is_valid():
            try:
                with search.deadline():
                    results = search.find(**self.cleaned_data)
                    results.count()
            except search.QueryError as error:
                self.add_error("query", str(error))
            else:
                return results
        return None


def _summary(record: Record) -> str:
    values = (value for path, value in leaves(record.attributes) if value != "Single")
    return " · ".join(map(str, values))


def _page(results: search.Results, asked: str) -> dict[str, Any]:
    """Raises QueryError. A number past the end gives the last page."""
    number = max(int(asked), 1) if asked.isascii() and asked.isdigit() and len(asked) < 9 else 1
    glance = results.glance(slice((number - 1) * PAGE_SIZE, number * PAGE_SIZE))
    # One more than is counted, so that there is a next page.
    page = Paginator(range(glance.total + (not glance.is_exact)), PAGE_SIZE).get_page(number)
    if page.number != number:
        return _page(results, str(page.number))
    counts = report_counts.of(record.upi for record in glance.records)
    rows = [(record, _summary(record), counts[record.upi]) for record in glance.records]
    return {"page": page, "rows": rows, "total": glance.total, "has_more": not glance.is_exact}


@readers
@require_safe
def search_page(request: HttpRequest) -> HttpResponse:
    form = SearchForm(request.GET)
    context: dict[str, Any] = {"form": form}
    try:
        if form.is_valid():
            with search.deadline():
                context |= _page(search.find(**form.cleaned_data), request.GET.get("page", ""))
            context["is_narrowed"] = any(form.cleaned_data.values())
    except search.QueryError as error:
        form.add_error("query", str(error))
    return render(request, "records/search.html", context)


@readers
@require_safe
def download(request: HttpRequest, file_format: str) -> HttpResponseBase:
    results = SearchForm(request.GET).results()
    if results is None:
        return redirect(reverse("search", query=request.GET))
    return export(
        request, exporting.export(results.stream(), file_format), f"records.{file_format}"
    )
