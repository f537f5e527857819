from django.contrib import admin

from codesets.models import Change
from upi_site.http.admin_views import ReadOnlyAdmin


@admin.register(Change)
class ChangeAdmin(ReadOnlyAdmin):
    list_display = ["changed_at", "changed_by", "codeset", "value", "action", "details", "source"]
    list_display_links = None
    list_filter = ["codeset", "action"]
    list_select_related = ["codeset"]
    search_fields = ["value", "changed_by", "source"]
    page_title = "History of changes"
