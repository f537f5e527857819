"""Working through a checked report's findings."""

import pytest
from playwright.sync_api import expect

from products.standards import upi as upi_code


@pytest.fixture
def checked(page, tmp_path):
    """The address of a report's page."""
    codes = [upi_code.generate()] * 300 + ["TBD"]
    rows = "".join(f"{'T' * 48}{n},{code},IR\n" for n, code in enumerate(codes))
    (tmp_path / "report.csv").write_text(f"UTI,UPI,Asset class\n{rows}")
    page.goto("/bulk/")
    page.locator("#check_file").set_input_files(tmp_path / "report.csv")
    page.get_by_role("button", name="Check", exact=True).click()
    expect(page.locator(".group")).to_have_count(2)
    return page.url


def test_the_bar_filters_and_a_group_opens_without_javascript(browser, signed_in, checked):
    with browser.new_context(storage_state=signed_in, java_script_enabled=False) as context:
        page = context.new_page()
        page.goto(checked)
        wrong, unknown = (each.bounding_box()["width"] for each in page.locator(".bar a").all())
        assert 24 <= wrong < unknown / 20
        page.get_by_title("Unknown: 300").click()
        expect(page.locator(".bar-key [aria-current]")).to_have_text("Unknown 300")
        page.locator(".group summary").click()
        page.get_by_role("link", name="All 300 trades").click()
        expect(page.locator(".trades li")).to_have_count(300)


@pytest.mark.parametrize(("scheme", "width"), [("light", 1280), ("dark", 320)])
def test_the_findings_are_accessible_and_fit(page, checked, assert_accessible, scheme, width):
    page.emulate_media(color_scheme=scheme)
    page.set_viewport_size({"width": width, "height": 800})
    page.locator(".group summary").first.press("Enter")
    expect(page.get_by_text("What the code means").first).to_be_visible()
    assert_accessible(page)
    assert page.evaluate("document.documentElement.scrollWidth") <= width
