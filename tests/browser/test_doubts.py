"""From a doubt to the convention that settles it, on a server of this file's own."""

from playwright.sync_api import expect

RATE = "USD-SOFR-COMPOUND"


def test_a_doubt_is_answered_once_and_then_settled_for_all(page, assert_accessible):
    page.goto("/")
    page.get_by_role("searchbox").fill("5y USD SOFR OIS swap")
    draft = page.locator("#drafts .first")
    expect(draft.locator(".tag-check")).to_be_visible()
    assert_accessible(page)
    draft.get_by_role("link", name=RATE, exact=True).click()
    expect(page.get_by_label("Underlier ID", exact=True)).to_have_value(RATE)
    expect(page.locator(".doubts")).to_have_count(0)

    page.goto("/")
    page.evaluate("text => navigator.clipboard.writeText(text)", "USD SOFR\nOIS swap")
    page.get_by_role("searchbox").press("Control+V")
    draft.get_by_role("button", name=f"Always read “SOFR” as {RATE}", exact=True).click()
    expect(draft.locator(".tag-sure")).to_be_visible()
    expect(draft).to_contain_text("By the house's convention")
    expect(page.get_by_label("Confirmation or term sheet")).to_have_value("USD SOFR\nOIS swap")
    expect(page).to_have_url("/")
    assert_accessible(page)

    page.goto("/admin/")
    page.get_by_role("link", name="House conventions").first.click()
    expect(page.locator("#result_list")).to_contain_text(RATE)
    page.get_by_role("link", name="History").click()
    expect(page.locator("#result_list")).to_contain_text(f"none → {RATE}")
