import pytest

from codesets.models import Change, Code
from tests.support import samples
from tests.support.samples import NIKKEI, NIKKEI_ISIN, index_swap

INDEX = {"value": "9-NEW", "asset_class": "Equity", "active": "on"}


def page(model, value=None, action="change"):
    base = f"/admin/codesets/{model}/"
    return (
        f"{base}{Code.objects.filter(value=value).earliest('pk').pk}/{action}/" if value else base
    )


def act(admin, action, model, value):
    codes = Code.objects.filter(value=value).values_list("pk", flat=True)
    return admin.post(page(model), {"action": action, "_selected_action": list(codes)})


def commodity(*codes):
    base = {codes[0]: {codes[1]: {"AdditionalSubProduct": codes[2]} if codes[2:] else {}}}
    classified = samples.single("ISDA", "OTHER") | {"BaseProduct": base}
    return samples.multi_asset({"Commodities": classified})


def test_an_added_index_counts_from_the_next_request_and_has_history(admin, api):
    assert api.post(index_swap("PROP", "9-NEW"))["responseCode"] == 400
    admin.post(page("proprietaryindex") + "add/", INDEX)
    assert api.post(index_swap("PROP", "9-NEW"))["outcome"] == "created"
    admin.post(page("proprietaryindex", "9-NEW"), INDEX | {"provider": "A bank"})
    history = admin.get(page("proprietaryindex", "9-NEW", "history"), follow=True)
    assert "provider none → A bank" in history.content.decode()
    assert [each.changed_by for each in Change.objects.all()] == ["admin", "admin"]


def test_a_retired_value_issues_nothing_new_and_still_finds_its_records(admin, api):
    used, unused = index_swap("PROP", "34810-JP1SFT"), index_swap("PROP", "34810-JP1SFT", "Other")
    upi = api.issue(used)
    act(admin, "retire", "proprietaryindex", "34810-JP1SFT")
    assert api.issue(used) == upi
    for reply in (api.post(unused), api.look_up(unused)):
        assert [error["code"] for error in reply["errors"]] == ["retired"]
    act(admin, "restore", "proprietaryindex", "34810-JP1SFT")
    assert api.post(unused)["outcome"] == "created"


def test_a_retired_name_issues_nothing_even_beside_its_isin_in_a_batch(admin, api):
    act(admin, "retire", "equityindex", "KOSPI 200")
    assert api.post(index_swap())["responseCode"] == 400
    replies = api.batch([index_swap(), index_swap("ISIN", samples.KOSPI_ISIN)])
    assert [reply["outcome"] for reply in replies] == ["existing", "created"]


def test_a_rate_retired_from_its_own_list_is_retired_for_every_product(admin, api):
    rates = {"NotionalCurrency": "USD", "Underlying": samples.leg("USD-SOFR")}
    act(admin, "retire", "floatingrate", "USD-SOFR")
    assert api.post(samples.multi_asset({"Rates": rates}))["errors"][0]["code"] == "retired"


@pytest.mark.parametrize(
    ("model", "value", "request_"),
    [
        ("proprietaryindex", "34810-JP1SFT", index_swap("PROP", "34810-JP1SFT")),
        ("equityindex", "KOSPI 200", index_swap()),
        ("currency", "EUR", samples.rates_swap()),
        ("commodityproduct", "NRGY/COAL", commodity("NRGY", "COAL")),
    ],
)
def test_a_value_in_use_cannot_be_deleted_or_renamed(admin, api, model, value, request_):
    api.issue(request_)
    renamed = {"value": "ZZZZ" if "/" in value else "ZZZ", "name": "Z", "asset_class": "Equity"}
    assert b"not deleted or renamed" in admin.post(page(model, value), renamed).content
    assert b"not deleted or renamed" in admin.get(page(model, value, "delete")).content
    admin.post(page(model, value, "delete"), {"post": "yes"})
    pk = Code.objects.get(value=value).pk
    admin.post(page(model), {"action": "delete_selected", "_selected_action": pk, "post": "yes"})
    assert Code.objects.get(value=value).active


def test_an_unused_value_can_be_renamed_and_deleted(admin):
    admin.post(page("proprietaryindex", "34810-JP1SFT"), INDEX)
    admin.post(page("proprietaryindex", "9-NEW", "delete"), {"post": "yes"})
    assert not Code.objects.filter(value__in=["9-NEW", "34810-JP1SFT"]).exists()
    assert [each.action for each in Change.objects.all()] == ["deleted", "changed"]


@pytest.mark.parametrize(
    ("model", "data", "cause"),
    [
        ("equityindex", {"value": "KOSPI 200"}, "listed already"),
        ("equityindex", {"value": "Kospi200"}, "two UPIs"),
        ("equityindex", {"value": "A", "isin": "JP9010C00003"}, "should be 2"),
        ("equityindex", {"value": "A", "isin": samples.KOSPI_ISIN}, "belongs to KOSPI 200"),
        ("floatingrate", {"value": "EUR\N{EN DASH}EURIBOR"}, "two UPIs"),
        ("floatingrate", {"value": "EUR EURIBOR"}, "two UPIs"),
        ("equityindex", {"value": samples.KOSPI_ISIN}, "is an ISIN"),
        ("proprietaryindex", {"value": "9-NEW"}, "required"),
        ("currency", {"value": "EURO"}, "three capital letters"),
        ("commodityproduct", {"value": "X", "name": "X"}, "four capital letters"),
    ],
)
def test_a_bad_value_is_refused(admin, model, data, cause):
    assert cause in admin.post(page(model) + "add/", data).content.decode()
    assert not Change.objects.exists()


def test_the_rts_23_tree_grows_and_retires_by_branch(admin, api):
    upi = api.issue(commodity("NRGY", "COAL"))
    data = {"parent": "NRGY/COAL", "value": "coke", "name": "Coke", "active": "on"}
    admin.post(page("commodityproduct") + "add/", data)
    assert api.post(commodity("NRGY", "COAL", "COKE"))["outcome"] == "created"
    assert api.issue(commodity("NRGY", "COAL")) == upi
    act(admin, "retire", "commodityproduct", "NRGY")
    assert api.post(commodity("NRGY", "DIST"))["errors"][0]["code"] == "retired"


def test_an_isins_effect_on_records_is_shown_and_must_be_confirmed(admin, api):
    upi = api.issue(index_swap(identifier=NIKKEI))
    data = {"value": NIKKEI, "isin": NIKKEI_ISIN, "active": "on"}
    assert upi in admin.post(page("equityindex", NIKKEI), data).content.decode()
    admin.post(page("equityindex", NIKKEI), data | {"confirmed_isin": samples.SHARE})
    assert api.identifier(upi)["Status"] == "New"
    admin.post(page("equityindex", NIKKEI), data | {"confirmed_isin": NIKKEI_ISIN})
    assert api.identifier(upi)["Status"] == "Updated"
