"""House conventions: from a doubt, in the admin, and what they do to drafts."""

import pytest
from django.urls import reverse

from codesets import changes, lists
from codesets.models import Change, HouseConvention
from products.models import Record, RecordChange
from tests.support.pages import Page

WORDS = "5y USD SOFR OIS swap"
OLD, NEW = "USD-SOFR-COMPOUND", "USD-SOFR-OIS Compound"
ALL = "/admin/codesets/houseconvention/"


def settle(client, value=OLD, back="/", **query):
    query = {"codeset": lists.FLOATING_RATE, "name": "SOFR", "value": value} | query
    return client.post(reverse("admin:settle_convention", query=query), {"next": back})


def reading(api, words=WORDS):
    draft = api.get("suggestions", words=words)["drafts"][0]
    return draft["confidence"], draft["request"]["Attributes"]["UnderlierID"]


@pytest.mark.parametrize("rate", [OLD, NEW])
def test_one_click_settles_the_doubt_and_comes_back_to_the_words(admin, api, rate):
    assert reading(api)[0] == "check"
    admin.handler.enforce_csrf_checks = True
    page = Page.of(admin.get("/", {"query": WORDS})).press(admin, f"Always read “SOFR” as {rate}")
    assert page.value("query") == WORDS
    assert "By the house's convention" in page.first("first").text
    assert not page.first("first").all("doubts")
    assert reading(api) == reading(api, WORDS.lower()) == ("sure", rate)


def test_a_pasted_confirmation_is_read_again_after_the_click(admin):
    pasted = "USD SOFR\nOIS swap"
    page = Page.of(admin.post("/", {"query": pasted})).press(admin, f"Always read “SOFR” as {OLD}")
    assert page.value("confirmation-text") == pasted
    assert page.first("first").all("tag-sure")


def test_only_an_admin_with_a_csrf_token_settles(admin, analyst):
    page = Page.of(analyst.get("/", {"query": WORDS}))
    assert "An admin can settle what “SOFR” means" in page.text
    assert not page.all("always")
    admin.handler.enforce_csrf_checks = True
    assert [settle(each).status_code for each in (analyst, admin)] == [403, 403]
    admin.get(f"{ALL}settle/", {"codeset": lists.FLOATING_RATE, "name": "SOFR", "value": OLD})
    assert not HouseConvention.objects.exists()


@pytest.mark.parametrize(
    ("query", "cause"),
    [
        ({"value": "USD-SOFA"}, "is not in the list of floating rates"),
        ({"codeset": "Planets"}, "no such list"),
        ({"name": " - "}, "needs a letter"),
        ({"name": "x" * 201}, "at most 200"),
    ],
)
def test_a_bad_convention_is_refused_with_its_cause(admin, query, cause):
    assert cause in admin.get(settle(admin, **query)["Location"]).text
    assert not HouseConvention.objects.exists()
    assert not Change.objects.exists()


@pytest.mark.parametrize("back", ["//elsewhere.invalid/", "https://elsewhere.invalid/", "x", ""])
def test_the_way_back_stays_on_the_site(admin, back):
    assert settle(admin, back=back)["Location"] == ALL


def test_the_admin_adds_changes_and_withdraws_with_history_and_moves_no_record(admin, api):
    api.issue(api.get("suggestions", words=WORDS)["drafts"][0]["request"])
    records = list(Record.objects.values())
    given = {"everyday_name": "SOFR", "codeset": lists.FLOATING_RATE, "value": OLD.lower()}
    assert admin.post(f"{ALL}add/", given).status_code == 302
    assert reading(api) == ("sure", OLD)
    assert "already" in admin.post(f"{ALL}add/", given | {"everyday_name": "sofr"}).text
    own = f"{ALL}{HouseConvention.objects.get().pk}/"
    assert "is not in the list" in admin.post(f"{own}change/", {"value": "USD-SOFA"}).text
    admin.post(f"{own}change/", {"value": NEW})
    assert reading(api) == ("sure", NEW)
    assert NEW in admin.get(ALL).text
    assert f"{OLD} → {NEW}" in admin.get(f"{own}history/", follow=True).text
    admin.post(f"{own}delete/", {"post": "yes"})
    assert reading(api)[0] == "check"
    assert [(x.changed_by, x.action, x.details) for x in Change.objects.order_by("id")] == [
        ("admin", "settled", f"none → {OLD}"),
        ("admin", "changed", f"{OLD} → {NEW}"),
        ("admin", "withdrawn", f"{NEW} → none"),
    ]
    assert (list(Record.objects.values()), RecordChange.objects.count()) == (records, 0)


def test_a_name_that_the_value_does_not_have_draws_a_warning(admin):
    given = {"everyday_name": "our rate", "codeset": lists.FLOATING_RATE, "value": OLD}
    assert "is not known as" in admin.post(f"{ALL}add/", given, follow=True).text


def test_a_convention_whose_value_is_retired_settles_nothing(admin, api):
    settle(admin)
    changes.apply([changes.Edit(lists.FLOATING_RATE, OLD, {"active": False})], actor="test")
    draft = api.get("suggestions", words=WORDS)["drafts"][0]
    assert draft["request"]["Attributes"]["UnderlierID"] != OLD
    assert not any("house" in each["why"] for each in draft["assumed"])
    assert "has been retired" in admin.get(settle(admin)["Location"]).text
