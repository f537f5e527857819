import pytest

from products.models import Record
from tests.support import samples
from tests.support.api import upi_of


def change(admin, upi, **data):
    return admin.post(f"/admin/products/record/{Record.objects.get(upi=upi).pk}/change/", data)


def test_a_status_changes_with_a_reason_and_nothing_else_does(admin, api):
    before = api.post(samples.index_swap())
    change(admin, upi_of(before), status="Deleted", reason="Booked in error", product="X.Y.Z")
    after = api.post(samples.index_swap())
    assert (after["outcome"], upi_of(after)) == ("existing", upi_of(before))
    assert after["record"]["Identifier"]["StatusReason"] == "Booked in error"
    assert after["record"] | {"Identifier": None} == before["record"] | {"Identifier": None}
    entry = Record.objects.get().changes.get()
    assert (entry.changed_by, entry.before, entry.after) == (
        "admin",
        before["record"],
        after["record"],
    )


@pytest.mark.parametrize("reason", ["", "  ", "Duplicate - Use QZHJ36Z09DK4"])
def test_a_reason_is_mandatory_and_cannot_redirect_the_product(admin, api, reason):
    upi = api.issue(samples.index_swap())
    assert change(admin, upi, status="Deleted", reason=reason).context["form"].errors
    assert api.identifier(upi)["Status"] == "New"


def test_a_duplicate_cannot_be_revived(admin, api, upi, write):
    local = api.issue(samples.index_swap())
    upi("import_records", write("a.records", [samples.official(api, samples.index_swap())]))
    assert (
        b"status cannot be changed" in change(admin, local, status="New", reason="Please").content
    )
    assert api.identifier(local)["Status"] == "Deleted"


def test_no_record_can_be_added_or_removed(admin, api):
    api.issue(samples.index_swap())
    pk = Record.objects.get().pk
    assert admin.post(f"/admin/products/record/{pk}/delete/", {"post": "yes"}).status_code == 403
    assert admin.get("/admin/products/record/add/").status_code == 403
    assert admin.get("/admin/products/record/", {"q": "kospi"}).context["cl"].result_count == 1
