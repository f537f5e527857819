import pytest
from playwright.sync_api import expect

from tests.support.downloads import daily


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_the_status_page_is_accessible_and_fits_a_phone(page, write, assert_accessible, scheme):
    files = [write(daily(30), ""), write(daily(20), "{broken\n")]
    for file in files:
        page.goto("/admin/products/record/import/")
        page.get_by_label("File").set_input_files(file)
        page.get_by_role("button", name="Import").click()
        expect(page.locator("[hx-trigger*=every]")).to_have_count(0)
    page.emulate_media(color_scheme=scheme)
    page.goto("/admin/")
    page.get_by_role("link", name="Status", exact=True).click()
    expect(page.locator("#failures")).to_contain_text("1 record was refused")
    assert_accessible(page)
    page.set_viewport_size({"width": 360, "height": 800})
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
