"""The admin's pages for records: statuses, imports and their ledger, and calls to the DSB."""

from typing import Any

from django import forms
from django.contrib import admin
from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.template.response import TemplateResponse
from django.urls import URLPattern, path

from codesets import dependants
from products import search, services
from products.jobs import queue
from products.models import DsbCall, ImportedFile, Job, Record, Status
from products.official import dsb_client
from upi_site.accounts.access import uploads, user_of
from upi_site.accounts.models import Role
from upi_site.http.admin_views import ReadOnlyAdmin
from upi_site.tabular.uploads import WORKBOOKS, UploadField

# The admin's pages for codesets hand their uploads to the queue of this app.
dependants.register_queue(queue.CodesetLoads())


class StatusForm(forms.Form):
    status = forms.ChoiceField(choices=Status)
    reason = forms.CharField(
        max_length=500,
        widget=forms.TextInput({"class": "vLargeTextField"}),
        help_text="Everyone who reads the record will see it.",
    )


class ImportForm(forms.Form):
    file = UploadField(
        allow_empty_file=True,
        accept=f".records,.jsonl,.json,.gz,.zip,.csv,.tsv,{WORKBOOKS}",
        help_text="Choose a .records file from the DSB, a zip of such files, a table of records "
        "(CSV, XLSX, XLS, XLSB or ODS), or a file that this service exported. "
        "The file may be gzipped.",
    )


@admin.register(Record)
class RecordAdmin(ReadOnlyAdmin):
    list_display = ["upi", "issuer", "product", "short_name", "status", "updated_at"]
    list_filter = ["status", "issuer"]
    search_fields = ["upi"]
    search_help_text = "A UPI, or any query that the search page takes."
    sortable_by = ["upi", "updated_at"]
    show_full_result_count = False
    page_title = "Choose a record to change its status"

    def short_name(self, record: Record) -> str:
        return str(record.derived.get("ShortName", ""))

    def get_search_results(
        self, request: HttpRequest, queryset: QuerySet[Record], search_term: str
    ) -> tuple[QuerySet[Record], bool]:
        try:
            return queryset & search.find(search_term).queryset(), False
        except search.QueryError as error:
            self.message_user(request, str(error), "error")
            return queryset.none(), False

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        if not request.GET.get("q"):
            return super().changelist_view(request, extra_context)
        try:
            with search.deadline():
                response = super().changelist_view(request, extra_context)
                # The template is what reads the page of records.
                return response.render() if isinstance(response, TemplateResponse) else response
        except search.QueryError as error:
            self.message_user(request, str(error), "error")
            return redirect(request.path)

    def get_urls(self) -> list[URLPattern]:
        view = uploads(self.admin_site.admin_view(self.upload), Role.ADMIN)
        return [path("import/", view, name="import_records"), *super().get_urls()]

    def change_view(
        self, request: HttpRequest, object_id: str, form_url: str = "", extra_context: Any = None
    ) -> HttpResponse:
        record = self.get_object(request, object_id)
        if record is None:
            raise Http404("There is no such record.")
        data = request.POST if request.method == "POST" else None
        form = StatusForm(data, initial={"status": record.status})
        if form.is_valid():
            try:
                actor = request.user.get_username()
                record = services.change_status(record.upi, **form.cleaned_data, actor=actor)
            except ValidationError as error:
                form.add_error(None, error)
            else:
                self.message_user(request, f"{record} is now {record.status}.")
                return redirect(record)
        title = f"Status of {record} ({record.issuer})"
        return self.page(request, "admin/products/status.html", title, form=form, record=record)

    def upload(self, request: HttpRequest) -> HttpResponse:
        form = ImportForm(request.POST, request.FILES) if request.method == "POST" else ImportForm()
        if form.is_valid():
            try:
                file, owner = form.cleaned_data["file"], user_of(request)
                return redirect(queue.submit(file, owner=owner, kind=Job.Kind.IMPORT))
            except queue.TooManyJobs as error:
                form.add_error(None, str(error))
        return self.page(request, "admin/upload.html", "Import records", form=form, verb="Import")


@admin.register(ImportedFile)
class ImportedFileAdmin(ReadOnlyAdmin):
    list_display = [
        "name",
        "asset_class",
        "day",
        "is_snapshot",
        "rows",
        "refused",
        "imported_at",
        "imported_by",
    ]
    list_display_links = None
    search_fields = ["name"]
    page_title = "Imported files"


@admin.register(DsbCall)
class DsbCallAdmin(ReadOnlyAdmin):
    list_display = ["sent_at", "asked_by", "is_create", "product", "status", "result"]
    list_filter = ["is_create"]
    page_title = "Calls to the DSB"

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        left = f"Creates left in this week's allowance: {dsb_client.creates_left():,}"
        state = left if dsb_client.is_configured() else "Asking the DSB is off."
        return super().changelist_view(request, {"subtitle": state})
