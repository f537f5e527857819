from django.contrib.auth.views import LoginView, LogoutView
from django.urls import path
from django.views.generic import RedirectView

from upi_site.accounts import views
from upi_site.accounts.access import signed_in

urlpatterns = [
    path("", RedirectView.as_view(pattern_name="tokens"), name="account"),
    path("login/", LoginView.as_view(template_name="accounts/login.html"), name="login"),
    path("logout/", LogoutView.as_view(), name="logout"),
    path("password/", signed_in(views.PasswordChange.as_view()), name="password_change"),
    path("tokens/", views.token_list, name="tokens"),
    path("tokens/<int:token_id>/revoke/", views.revoke_token, name="revoke_token"),
]
