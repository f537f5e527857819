"""Uploading codesets: a preview first, and then the load."""

import tempfile
from datetime import timedelta
from pathlib import Path
from typing import Any

from django import forms
from django.contrib import admin
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.template.response import TemplateResponse
from django.urls import URLPattern, path
from django.utils import timezone

from codesets import loaders
from codesets.changes import Outcome, Rejected
from codesets.models import Codeset, PendingLoad
from upi_site.accounts.access import uploads
from upi_site.accounts.models import Role
from upi_site.admin_views import ReadOnlyAdmin
from upi_site.tabular.files import InputFile, UnreadableFile
from upi_site.tabular.uploads import UploadField

MOST_SHOWN = 200


class LoadForm(forms.Form):
    file = UploadField(
        accept=".json,.zip,.csv,.tsv,.xlsx",
        help_text="A DSB codeset file, a zip of them, or a CSV or XLSX table of proprietary "
        "indices or of index ISINs.",
    )
    retire_missing = forms.BooleanField(
        required=False, label="Retire the values that the file's lists lack"
    )


@admin.register(Codeset)
class CodesetAdmin(ReadOnlyAdmin):
    list_display = ["__str__", "size", "source", "as_of"]
    list_display_links = None
    ordering = ["name"]
    page_title = "All lists"

    def size(self, codeset: Codeset) -> int:
        return codeset.codes.filter(active=True).count()

    def get_urls(self) -> list[URLPattern]:
        view = self.admin_site.admin_view
        return [
            path("load/", uploads(view(self.upload), Role.ADMIN), name="load_codesets"),
            path("load/<int:load_id>/", view(self.review), name="review_load"),
            *super().get_urls(),
        ]

    def upload(self, request: HttpRequest) -> HttpResponse:
        form = LoadForm(request.POST, request.FILES) if request.method == "POST" else LoadForm()
        if not form.is_valid():
            return self.page(
                request, "admin/upload.html", "Load codesets", form=form, verb="Preview"
            )
        PendingLoad.objects.filter(uploaded_at__lt=timezone.now() - timedelta(days=1)).delete()
        upload = form.cleaned_data["file"]
        pending = PendingLoad.objects.create(
            file_name=upload.name,
            content=upload.read(),
            retire_missing=form.cleaned_data["retire_missing"],
        )
        return redirect("admin:review_load", pending.pk)

    def review(self, request: HttpRequest, load_id: int) -> HttpResponse:
        pending = get_object_or_404(PendingLoad, pk=load_id)
        is_confirmed = request.method == "POST"
        try:
            outcome, notices = _load(pending, request.user.get_username(), dry_run=not is_confirmed)
        except Rejected as rejection:
            return self._review_page(request, pending, problems=rejection.problems)
        except UnreadableFile as error:
            return self._review_page(request, pending, problems=[error])
        if is_confirmed:
            pending.delete()
            self.message_user(request, f"Loaded. {'; '.join(outcome.summary()) or 'No change'}.")
            return redirect("admin:codesets_codeset_changelist")
        # What is changed or retired needs a look more than what is added.
        shown = sorted(outcome.changes, key=lambda change: change.action == "added")[:MOST_SHOWN]
        return self._review_page(request, pending, outcome=outcome, shown=shown, notices=notices)

    def _review_page(
        self, request: HttpRequest, pending: PendingLoad, **context: Any
    ) -> TemplateResponse:
        return self.page(request, "admin/codesets/review.html", f"Preview of {pending}", **context)


def _load(pending: PendingLoad, actor: str, *, dry_run: bool) -> tuple[Outcome, list[str]]:
    with tempfile.TemporaryDirectory() as scratch:
        file = InputFile(Path(scratch, "upload"), pending.file_name, is_upload=True)
        file.path.write_bytes(pending.content)
        load = loaders.read([file])
    outcome = load.apply(actor=actor, retire_missing=pending.retire_missing, dry_run=dry_run)
    return outcome, [*load.notices, *outcome.warnings]
