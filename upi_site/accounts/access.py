"""Who may see which page."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.conf import settings
from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponseBase
from django_htmx.http import HttpResponseClientRefresh

from upi_site.accounts.models import Role, User

View = Callable[..., HttpResponseBase]


def user_of(request: HttpRequest, role: str = Role.VIEWER) -> User:
    """The signed-in user, who must have at least this role."""
    user = request.user
    if not isinstance(user, User) or not user.has_role(role):
        raise PermissionDenied(f"This needs the {role} role. An admin can give it to you.")
    return user


def _guard(view: View, *, is_public: Callable[[], bool]) -> View:
    @wraps(view)
    def guarded(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        if request.user.is_authenticated:
            request.META["upi.user"] = request.user.get_username()
        elif not is_public():
            # A sign-in page must not be swapped into the middle of a form.
            if "HX-Request" in request.headers:
                return HttpResponseClientRefresh()
            return redirect_to_login(request.get_full_path())
        return view(request, *args, **kwargs)

    return guarded


def signed_in(view: View) -> View:
    return _guard(view, is_public=lambda: False)


def readers(view: View) -> View:
    """Anyone signed in, or anyone at all with UPI_PUBLIC_READ."""
    return _guard(view, is_public=lambda: settings.UPI_PUBLIC_READ)
