import re
from functools import wraps
from typing import Any

from django.contrib import admin
from django.contrib.admin import apps, helpers
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse

from upi_site.http import errors

# What an admin opens most. The rest follow by name.
_FIRST = (
    "ProprietaryIndex",
    "EquityIndex",
    "Security",
    "HouseConvention",
    "Change",
    "ImportedFile",
    "Record",
    "User",
)


class AdminSite(admin.AdminSite):
    site_header = site_title = "UPI service"
    enable_nav_sidebar = False  # the tables need the width
    index_title = "Administration"

    def login(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        """Everyone signs in on the one sign-in page."""
        if request.user.is_authenticated and not self.has_permission(request):
            raise PermissionDenied("Administration needs the admin role.")
        if request.user.is_authenticated:
            return redirect("admin:index")
        target = request.GET.get("next") or reverse("admin:index")
        return redirect(reverse("login", query={"next": target}))

    def admin_view(self, view: Any, cacheable: bool = False) -> Any:
        @wraps(view)
        def checked(request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
            # Django's actions put these in a query as they come.
            chosen = request.POST.getlist(helpers.ACTION_CHECKBOX_NAME)
            if not all(re.fullmatch("[0-9]{1,18}", each) for each in chosen):
                return errors.reply(
                    request, 400, "The selected rows could not be read. Select them again."
                )
            return view(request, *args, **kwargs)

        return super().admin_view(checked, cacheable)

    def get_app_list(self, request: HttpRequest, app_label: str | None = None) -> list[Any]:
        order = ["codesets", "products", "accounts", "audit"]
        listed = [
            app for app in super().get_app_list(request, app_label) if app["app_label"] in order
        ]
        for app in listed:
            app["models"].sort(key=lambda x: (*_FIRST, x["object_name"]).index(x["object_name"]))
        return sorted(listed, key=lambda app: order.index(app["app_label"]))


class AdminConfig(apps.AdminConfig):
    default_site = "upi_site.admin_site.AdminSite"
