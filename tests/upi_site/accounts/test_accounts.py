import pytest
from axes.models import AccessAttempt
from django.test import Client

from tests.support.api import Api
from upi_site.accounts.models import Token, User


def sign_in(password, name="viewer"):
    return Client().post("/accounts/login/", {"username": name, "password": password}).status_code


def test_repeated_failures_lock_a_sign_in_until_an_admin_unlocks_it(user_with, admin):
    user = user_with("viewer")
    assert [sign_in("wrong") for _ in range(5)] == [200, 200, 200, 200, 429]
    assert sign_in("viewer-password") == 429
    assert sign_in("admin-password", "admin") == 302
    admin.post("/admin/accounts/user/", {"action": "unlock", "_selected_action": user.pk})
    assert sign_in("viewer-password") == 302


def test_odd_user_names_are_just_wrong(db):
    assert [sign_in("x", name) for name in ("a\0b", "a" * 5000, "\N{SNOWMAN}")] == [200] * 3


def test_a_user_makes_and_revokes_only_their_own_tokens(client_as):
    viewer = client_as("viewer")
    api = Api(viewer.post("/accounts/tokens/", {"name": "Mine", "days": 30}).context["secret"])
    assert api.token not in viewer.get("/accounts/tokens/").content.decode()
    revoke = f"/accounts/tokens/{Token.objects.get(expires_at__isnull=False).pk}/revoke/"
    assert client_as("analyst").post(revoke).status_code == 404
    assert api.get("search")["responseCode"] == 200
    viewer.post(revoke)
    assert api.get("search")["responseCode"] == 401


def test_a_user_changes_their_password(client_as):
    new = dict.fromkeys(["new_password1", "new_password2"], "a longer passphrase")
    client_as("viewer").post("/accounts/password/", {"old_password": "viewer-password", **new})
    assert (sign_in("viewer-password"), sign_in("a longer passphrase")) == (200, 302)


def test_an_admin_adds_users_and_changes_roles_but_not_their_own(admin):
    passwords = dict.fromkeys(["password1", "password2"], "a longer passphrase")
    admin.post("/admin/accounts/user/add/", {"username": "new", "role": "viewer", **passwords})
    assert sign_in("a longer passphrase", "new") == 302
    for user in User.objects.all():
        admin.post(
            f"/admin/accounts/user/{user.pk}/change/", {"role": "analyst", "is_active": "on"}
        )
    assert dict(User.objects.values_list("username", "role")) == {
        "admin": "admin",
        "new": "analyst",
    }


def test_the_token_command_makes_a_user_and_keeps_a_role_unless_told(upi):
    def role_after(*arguments):
        status, output = upi("token", "desk", *arguments)
        assert status == 0
        assert Api(output.splitlines()[-1]).get("search")["responseCode"] == 200
        return User.objects.get().role

    assert [role_after(), role_after("--role", "viewer"), role_after()] == [
        "analyst",
        "viewer",
        "viewer",
    ]
    assert upi("token", "no spaces")[0] == 2


@pytest.mark.parametrize(
    ("forwarded", "address"),
    [
        ("192.0.2.7:{port}", "192.0.2.7"),
        ("198.51.100.1, [2001:DB8::7]:{port}", "2001:db8::7"),
        ("2001:db8::7", "2001:db8::7"),
        ("unknown", "127.0.0.1"),
    ],
)
def test_the_lock_out_goes_by_the_forwarded_address_whatever_its_port(
    user_with, settings, forwarded, address
):
    settings.UPI_HTTPS = True
    data = {"username": user_with("viewer").username, "password": "wrong"}
    statuses = [
        Client(headers={"X-Forwarded-For": forwarded.format(port=port)})
        .post("/accounts/login/", data)
        .status_code
        for port in range(4711, 4716)
    ]
    assert statuses == [200, 200, 200, 200, 429]
    assert AccessAttempt.objects.get().ip_address == address
