"""From the words of a term sheet to a UPI, and what a new user meets on the way."""

import pytest
from playwright.sync_api import expect

from tests.browser.test_analyst import create, fill
from tests.support import fpml
from tests.support.installations import ADMIN_PASSWORD


def describe(page, words):
    page.goto("/")
    page.get_by_role("searchbox").press_sequentially(words)
    expect(page.locator("#drafts .first")).to_be_visible()
    page.keyboard.press("Enter")
    expect(page.locator("#request")).to_be_visible()


@pytest.mark.parametrize(
    ("words", "short_name"),
    [
        ("5y USD SOFR OIS swap", "NA/Swap OIS USD"),
        ("USD/KRW NDF", "NA/Fwd NDF KRW USD"),
        ("S&P 500 total return swap", "NA/Swaps Idx Tot Rtn"),
        ("Apple call option, American", "NA/O Sgle Stk Call Amr"),
    ],
)
def test_words_lead_to_a_upi(page, assert_accessible, words, short_name):
    describe(page, words)
    expect(page.locator(".assumed").first).to_contain_text("Assumed:")
    assert_accessible(page)
    code = create(page)
    expect(page.locator("main")).to_contain_text(short_name)
    page.goto("/")
    page.get_by_role("searchbox").fill(words)
    expect(page.locator("#drafts .first")).to_contain_text(code)
    assert_accessible(page)


def test_a_swaption_gets_its_swap_in_place(page, assert_accessible):
    describe(page, "3-month EURIBOR swaption")
    expect(page.locator("#request")).to_contain_text("A payer swaption")
    fill(page, ("Option Type", "Call (CALL)"))
    assert_accessible(page)
    page.get_by_role("button", name="Give it a local code").click()
    expect(page.locator("#id_UnderlierID_help")).to_contain_text("against 3-month EUR-EURIBOR")
    page.get_by_label("Find or describe its swap").fill("euribor 3m")
    page.get_by_role("button", name="Use this swap").click()
    code = create(page)
    expect(page.locator(".facts-its-swap")).to_contain_text("EUR-EURIBOR")
    page.goto("/records/?query=EURIBOR+swaption")
    expect(page.locator("main")).to_contain_text(code)


def test_back_keeps_the_words_and_a_changed_value_is_no_longer_assumed(page):
    describe(page, "SONIA swap")
    fill(page, ("Delivery Type", "Cash (CASH)"))
    expect(page.locator(".assumed[data-name=DeliveryType]")).to_have_count(0)
    page.reload()
    expect(page.locator(".assumed[data-name=NotionalSchedule]")).to_have_count(1)
    page.go_back()
    expect(page.get_by_role("searchbox")).to_have_value("SONIA swap")
    expect(page.locator("#drafts .first")).to_contain_text("GBP-SONIA")


@pytest.mark.parametrize("is_sent", [True, False])
def test_an_expired_sign_in_keeps_the_form(page, is_sent):
    describe(page, "EUR/USD forward")
    page.context.clear_cookies(name="sessionid")
    if is_sent:
        page.get_by_role("button", name="Look up").click()
    else:
        fill(page, ("Delivery Type", "Cash (CASH)"))
    page.get_by_label("User name").fill("admin")
    page.get_by_label("Password").fill(ADMIN_PASSWORD)
    page.get_by_role("button", name="Sign in").click()
    expect(page.get_by_label("Other Underlier ID", exact=True)).to_have_value("USD")
    expect(page.get_by_label("Delivery Type")).to_have_value("PHYS" if is_sent else "CASH")


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_both_colour_schemes_are_accessible(page, assert_accessible, scheme):
    page.emulate_media(color_scheme=scheme)
    for path in ("/?query=SOFR+cap", "/bulk/", "/admin/", "/admin/codesets/security/"):
        page.goto(path)
        assert_accessible(page)
        red = page.evaluate("+getComputedStyle(document.body).backgroundColor.match(/\\d+/)[0]")
        assert (red < 100) == (scheme == "dark")


@pytest.mark.parametrize("path", ["/accounts/tokens/", "/admin/accounts/token/add/"])
def test_reloading_makes_no_second_token(page, path):
    page.goto(path)
    if "admin" in path:
        page.get_by_label("User:").select_option("admin")
    page.get_by_label("Name").fill(f"For {path}")
    page.get_by_role("button", name="Make token").click()
    expect(page.locator("#secret")).to_be_visible()
    page.reload()
    expect(page.get_by_text("made already")).to_be_visible()
    expect(page.get_by_text(f"For {path}", exact=True)).to_have_count(1)


@pytest.mark.parametrize("way", ["paste", "drop"])
def test_fpml_is_pasted_or_dropped_on_the_home_page(page, assert_accessible, way):
    page.goto("/")
    content = fpml.document(fpml.swap("CHF-SARON", "", "CHF"))
    if way == "paste":
        page.evaluate("text => navigator.clipboard.writeText(text)", content)
        page.get_by_role("searchbox").press("Control+V")
    else:
        script = "x => { const d = new DataTransfer(); d.items.add(new File([x], 'a')); return d }"
        page.dispatch_event("main", "drop", {"dataTransfer": page.evaluate_handle(script, content)})
    expect(page.locator("main")).to_contain_text("Trade T1")
    assert_accessible(page)
    page.get_by_role("link", name="Open the filled form").click()
    create(page)
    expect(page.locator("main")).to_contain_text("NA/Swap OIS CHF")
