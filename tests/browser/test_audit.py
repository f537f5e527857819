from playwright.sync_api import expect


def test_an_admin_filters_and_exports_the_trail(page, assert_accessible):
    page.goto("/admin/")
    page.get_by_role("link", name="Audit trail").first.click()
    expect(page.get_by_role("cell", name="Signed in")).to_be_visible()
    assert_accessible(page)
    page.get_by_label("Kind").select_option("User")
    page.get_by_role("button", name="Filter").click()
    expect(page.get_by_role("cell", name="Signed in")).to_have_count(0)
    with page.expect_download() as download:
        page.get_by_role("link", name="CSV").click()
    assert ",user,made,admin," in download.value.path().read_text()
