from typing import Any

from django import forms
from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest

from codesets import revision
from codesets.changes import validation
from codesets.models import Security
from codesets.securities import cells
from codesets.securities import finding as securities


class SecurityForm(forms.ModelForm[Security]):
    def clean(self) -> None:
        if not self.errors:
            self.cleaned_data |= cells.tidy(self.cleaned_data)
            for field, message in list(validation.of_security(self.cleaned_data)):
                self.add_error(field, message)
        super().clean()


@admin.register(Security)
class SecurityAdmin(admin.ModelAdmin[Security]):
    form = SecurityForm
    fields = [*Security.GIVEN, "active", "is_suggestion"]
    list_display = [*Security.GIVEN, "active", "is_suggestion", "source"]
    list_filter = ["kind", "active", "is_suggestion"]
    search_fields = ["isin"]
    sortable_by = ["isin"]
    show_full_result_count = False
    actions = ["confirm", "retire"]

    def get_search_results(
        self, request: HttpRequest, queryset: QuerySet[Security], search_term: str
    ) -> tuple[QuerySet[Security], bool]:
        return queryset & securities.search(search_term), False

    def save_model(self, request: HttpRequest, obj: Security, form: Any, change: bool) -> None:
        obj.source, obj.retired_by_load = request.user.get_username(), False
        obj.save()
        revision.advance()

    def delete_model(self, request: HttpRequest, obj: Security) -> None:
        self.delete_queryset(request, Security.objects.filter(pk=obj.pk))

    def delete_queryset(self, request: HttpRequest, queryset: QuerySet[Security]) -> None:
        queryset.delete()
        revision.advance()

    @admin.action(description="Confirm the selected securities, for files and requests to use")
    def confirm(self, request: HttpRequest, queryset: QuerySet[Security]) -> None:
        self._update(request, queryset, active=True, is_suggestion=False)

    @admin.action(description="Retire the selected securities")
    def retire(self, request: HttpRequest, queryset: QuerySet[Security]) -> None:
        self._update(request, queryset, active=False)

    def _update(self, request: HttpRequest, chosen: QuerySet[Security], **fields: bool) -> None:
        count = chosen.update(**fields, retired_by_load=False, source=request.user.get_username())
        revision.advance()
        self.message_user(request, f"Securities changed: {count:,}.")
