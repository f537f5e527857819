from typing import Any

from axes.utils import reset
from django.contrib import admin
from django.contrib.auth import admin as auth_admin
from django.contrib.auth.models import Group
from django.db.models import QuerySet
from django.http import HttpRequest

from upi_site.accounts import tokens
from upi_site.accounts.models import Token, User
from upi_site.admin_views import ReadOnlyAdmin

admin.site.unregister(Group)


@admin.register(User)
class UserAdmin(auth_admin.UserAdmin):
    list_display = ["username", "role", "is_active", "last_login"]
    list_filter = ["role", "is_active"]
    search_fields = ["username"]
    filter_horizontal = ()
    actions = ["unlock"]
    fieldsets = [(None, {"fields": ["username", "password", "role", "is_active", "last_login"]})]
    add_fieldsets = (
        (None, {"fields": ("username", "role", "usable_password", "password1", "password2")}),
    )

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> list[str]:
        if obj is None:
            return []
        # History names users, so a name stays. And an admin cannot shut themselves out.
        own = ["role", "is_active"] if obj == request.user else []
        return ["username", "last_login", *own]

    def get_form(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        form = super().get_form(request, *args, **kwargs)
        if field := form.base_fields.get("usable_password"):
            field.help_text = "Disable it for a program that uses only API tokens."
        return form

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    @admin.action(description="Unlock after failed sign-ins")
    def unlock(self, request: HttpRequest, queryset: QuerySet[User]) -> None:
        for user in queryset:
            reset(username=user.username)
        self.message_user(request, "They can sign in again.")


@admin.register(Token)
class TokenAdmin(ReadOnlyAdmin):
    list_display = ["name", "user", "state", "created_at", "expires_at"]
    list_display_links = None
    list_select_related = ["user"]
    search_fields = ["name", "user__username"]
    actions = ["revoke"]
    page_title = "API tokens"

    @admin.action(description="Revoke the selected tokens")
    def revoke(self, request: HttpRequest, queryset: QuerySet[Token]) -> None:
        self.message_user(request, f"Tokens revoked: {tokens.revoke(queryset)}.")
