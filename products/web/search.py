"""The search page, and downloading its results."""

from typing import Any

from django import forms
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_safe

from products import search
from products.files import exporting
from products.models import Issuer, Record, Status, leaves
from products.services import report_counts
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


@readers
@require_safe
def search_page(request: HttpRequest) -> HttpResponse:
    form = SearchForm(request.GET)
    context: dict[str, Any] = {"form": form}
    results: Any = form.results()
    try:
        if results is not None:
            page = Paginator(results, PAGE_SIZE).get_page(request.GET.get("page"))
            records = list(page.object_list)
            counts = report_counts.of(record.upi for record in records)
            context |= {
                "page": page,
                "rows": [(record, _summary(record), counts[record.upi]) for record in records],
                "is_narrowed": any(form.cleaned_data.values()),
            }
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
