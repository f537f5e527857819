from playwright.sync_api import expect

from tests.support import samples


def test_an_added_index_is_offered_to_analysts_at_once(page):
    page.goto("/admin/codesets/proprietaryindex/add/")
    page.get_by_label("ID:", exact=True).fill("99999-DESK1")
    page.get_by_label("Asset class").select_option("Equity")
    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.locator(".messagelist")).to_contain_text("added successfully")
    page.goto(f"/products/{samples.INDEX_SWAP}/?Underlying=proprietary-index")
    page.get_by_label("Underlier ID", exact=True).press_sequentially("desk")
    page.get_by_role("option", name="99999-DESK1").click()
    expect(page.get_by_label("Underlier ID", exact=True)).to_have_value("99999-DESK1")


def test_an_index_gains_its_isin_after_the_admin_sees_the_effect(page):
    page.goto(
        f"/products/{samples.INDEX_SWAP}/?Underlying=equity-index&DeliveryType=CASH"
        f"&ReturnorPayoutTrigger=Price&Underlying-equity-index-UnderlierID={samples.NIKKEI}"
    )
    page.get_by_role("button", name="Create UPI").click()
    code = page.locator("#upi").text_content()
    page.get_by_role("link", name="Admin", exact=True).click()
    page.get_by_role("link", name="Equity indices").click()
    page.get_by_role("link", name=samples.NIKKEI).click()
    page.get_by_label("ISIN").fill(samples.NIKKEI_ISIN)
    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.locator(".effects")).to_contain_text(f"{code} (local) keeps its UPI")
    page.get_by_role("button", name="Confirm and save").click()
    expect(page.locator(".messagelist")).to_contain_text("changed successfully")
    page.goto(f"/records/{code}/")
    expect(page.locator("main")).to_contain_text("Status: New → Updated")
