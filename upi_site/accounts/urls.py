from django.contrib.auth.views import LogoutView
from django.urls import path
from django.views.generic import RedirectView

from upi_site.accounts import views
from upi_site.accounts.access import signed_in
from upi_site.accounts.sign_on import views as sign_on

urlpatterns = [
    path("", RedirectView.as_view(pattern_name="tokens"), name="account"),
    path("login/", sign_on.SignIn.as_view(), name="login"),
    path("sso/", sign_on.start, name="sign_on"),
    path("sso/callback/", sign_on.finish, name="sign_on_callback"),
    path("logout/", LogoutView.as_view(), name="logout"),
    path("password/", signed_in(views.PasswordChange.as_view()), name="password_change"),
    path("tokens/", views.token_list, name="tokens"),
    path("tokens/<int:token_id>/revoke/", views.revoke_token, name="revoke_token"),
]
