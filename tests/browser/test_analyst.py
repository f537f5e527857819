import json
import re

import pytest
from playwright.sync_api import expect

from tests.support import samples

UPI = re.compile(r"^QZ\w{10}$")


def fill(scope, *steps):
    """Each step is a label and what to choose or type there."""
    for label, value in steps:
        control = scope.get_by_label(label, exact=True)
        if control.evaluate("control => control.tagName") == "SELECT":
            control.select_option(label=value)
        else:
            control.fill(value)
            control.blur()


def create(page):
    page.get_by_role("button", name="Create UPI").click()
    expect(page.get_by_role("heading", level=1)).to_have_text(UPI)
    return page.get_by_role("heading", level=1).text_content()


def test_from_the_home_page_to_a_upi_and_back_by_search(page, assert_accessible):
    page.goto("/")
    assert_accessible(page)
    page.get_by_role("searchbox").press_sequentially("swap price single index")
    expect(page.locator("#catalogue a")).to_have_count(2)
    page.get_by_role("link", name="Price Return Basic Performance Single Index", exact=True).click()
    fill(page, ("Underlier Type", "Equity Index"))
    page.get_by_label("Underlier ID", exact=True).press_sequentially("kos")
    expect(page.get_by_role("option", name="KOSPI 200")).to_be_visible()
    assert_accessible(page)
    page.keyboard.press("ArrowDown")
    page.keyboard.press("Enter")
    fill(page, ("Return or Payout Trigger", "Price"), ("Delivery Type", "Cash (CASH)"))
    for text in ("SEIPXC", "No official records", "KOSPI 200 is recorded as ISIN KRD020020016"):
        expect(page.locator("#preview")).to_contain_text(text)
    page.get_by_role("button", name="Copy JSON").click()
    assert json.loads(page.evaluate("navigator.clipboard.readText()")) == samples.index_swap()
    link = page.get_by_role("link", name="Link to this filled form").get_attribute("href")

    code = create(page)
    for text in ("New: this UPI", "SEIPXC", "NA/Swaps Idx Pr", "KRD020020016"):
        expect(page.locator("main")).to_contain_text(text)
    assert_accessible(page)
    page.get_by_role("button", name="Copy UPI").click()
    assert page.evaluate("navigator.clipboard.readText()") == code

    page.go_back()
    expect(page.get_by_label("Underlier ID", exact=True)).to_have_value("KOSPI 200")
    page.goto(link)
    assert create(page) == code
    expect(page.get_by_role("status")).to_contain_text("already existed")

    page.get_by_role("link", name="Records", exact=True).click()
    for query, text in [("(kospi", "never closed"), ("kospi AND DeliveryType:CASH", code)]:
        page.get_by_role("searchbox").fill(query)
        page.keyboard.press("Enter")
        expect(page.locator("main")).to_contain_text(text)
        assert_accessible(page)


@pytest.mark.parametrize(
    ("name", "steps", "cfi"),
    [
        (samples.BASKET_CFD, [("Delivery Type", "Physical (PHYS)")], "SEBCXP"),
        (
            samples.FORWARD,
            [
                ("Underlier ID", " us0378331005 "),
                ("Return or Payout Trigger", "Spreadbets"),
                ("Delivery Type", "Cash (CASH)"),
            ],
            "JESXSC",
        ),
        (
            samples.OPTION,
            [
                ("Underlying Structure", "Single Underlier"),
                ("Underlying Asset Type", "Index"),
                ("Underlier Type", "Proprietary Index"),
                ("Underlier ID", "34810-xrjp642"),
                ("Option Type", "Chooser (OPTL)"),
                ("Option Exercise Style", "European (EURO)"),
                ("Valuation Method or Trigger", "Other"),
                ("Delivery Type", "Physical (PHYS)"),
            ],
            "HEIGMP",
        ),
    ],
)
def test_the_other_equity_products(page, name, steps, cfi):
    page.goto(f"/products/{name}/")
    fill(page, *steps)
    create(page)
    expect(page.locator("main")).to_contain_text(cfi)


def test_the_multi_asset_product_with_all_five_classes(page, assert_accessible):
    single = ("Underlying Structure", "Single Underlier")
    classes = {
        "Rates": [
            ("Notional Currency", "EUR"),
            single,
            ("Underlier ID", "EUR-EURIBOR"),
            ("Reference Rate Term Value", "12"),
            ("Reference Rate Term Unit", "Months (MNTH)"),
            ("Other Notional Currency", "AUD"),
            ("Other Leg Underlying Structure", "Basket"),
        ],
        "Equity": [("Underlying Structure", "Basket"), ("Return or Payout Trigger", "Price")],
        "Credit": [
            single,
            ("Underlier Type", "Legal Entity"),
            ("Underlier ID", samples.LEI),
            ("Debt Seniority", "Senior (SNDB)"),
        ],
        "Foreign Exchange": [("Underlier ID", "usd"), ("Other Underlier ID", "jpy")],
        "Commodities": [
            single,
            ("Underlier Type", "Commodity Ref Price"),
            ("Underlier ID", "OIL-WTI-NYMEX"),
            ("Base Product", "Energy[NRGY]"),
            ("Sub Product", "Oil[OILP]"),
            ("Additional Sub Product", "WTI[WTIO]"),
        ],
    }
    page.goto(f"/products/{samples.MULTI_ASSET}/")
    for name, steps in classes.items():
        switch = page.get_by_label(name, exact=True)
        switch.check()
        fill(page.locator(".asset-class", has=switch), *steps)
    fill(page, ("Delivery Type", "Cash"))
    expect(page.locator("#preview")).to_contain_text("legs swapped: AUD comes before EUR")
    assert_accessible(page)
    create(page)
    for text in ("MMSXXX", "Basket vs EUR-EURIBOR", samples.LEI, "JPY USD"):
        expect(page.locator("main")).to_contain_text(text)
    expect(page.locator("dt:has-text('Additional Sub Product') + dd")).to_have_text("WTI")


def test_switching_a_branch_keeps_the_focus_and_the_rest_and_leaks_nothing(page, assert_accessible):
    page.goto(f"/products/{samples.INDEX_SWAP}/")
    fill(page, ("Delivery Type", "Physical (PHYS)"), ("Underlier Type", "Single Stock"))
    fill(page, ("Underlier ID", "KRD02"))
    underlier = page.get_by_label("Underlier ID", exact=True)
    expect(underlier).to_have_accessible_description(re.compile("Value must match the pattern"))
    page.get_by_role("button", name="Create UPI").click()
    expect(page.locator("#refusal")).to_contain_text("(matched 0 out of 3)")
    expect(underlier).to_have_accessible_description(re.compile("not a valid ISIN"))
    assert_accessible(page)

    selector = page.get_by_label("Underlier Type", exact=True)
    selector.focus()
    selector.select_option(label="Proprietary Index")
    expect(page.get_by_label("Underlier ID Source")).to_have_value("PROP")
    expect(selector).to_be_focused()
    expect(underlier).to_have_value("")
    expect(page.get_by_label("Delivery Type")).to_have_value("PHYS")


def test_tooltips_by_keyboard_and_integer_fields(page):
    page.goto("/products/Rates.Swap.Fixed_Float/")
    term = page.get_by_label("Reference Rate Term Value")
    term.press_sequentially("1x0y00")
    expect(term).to_have_value("1000")
    expect(page.get_by_text("Value must be at most 999.")).to_be_visible()
    expect(page.get_by_text("Only the digits were kept")).to_be_visible()
    page.keyboard.press("Shift+Tab")
    expect(page.get_by_label("Underlier ID", exact=True)).to_be_focused()
    page.locator("[data-name=NotionalSchedule] .tip button").hover()
    expect(page.get_by_role("tooltip")).to_contain_text("Amortizing: The notional shrinks.")
    page.keyboard.press("Escape")
    expect(page.get_by_role("tooltip")).to_have_count(0)
    page.get_by_role("button", name="Show every explanation").press("Enter")
    expect(page.get_by_role("tooltip")).to_have_count(7)


def test_a_form_works_without_javascript(browser, site, signed_in):
    options = {"storage_state": signed_in, "java_script_enabled": False}
    with browser.new_context(base_url=site.url, **options) as context:
        page = context.new_page()
        page.goto(f"/products/{samples.INDEX_SWAP}/")
        fill(page, ("Underlier Type", "Equity Index"), ("Return or Payout Trigger", "Other"))
        page.get_by_role("button", name="Update the form").click()
        fill(page, ("Underlier ID", "cac 40"), ("Delivery Type", "Cash (CASH)"))
        create(page)
        expect(page.locator("main")).to_contain_text("FR0003500008")


@pytest.mark.parametrize(
    "path",
    [
        "/accounts/login/",
        "/accounts/tokens/",
        "/accounts/password/",
        "/bulk/",
        "/codesets/",
        "/codesets/ProprietaryIndex/",
        "/records/",
        f"/products/{samples.MULTI_ASSET}/?Rates=on&Rates-Underlying=single-underlier",
    ],
)
def test_a_page_is_accessible_and_fits_a_narrow_screen(page, assert_accessible, path):
    page.set_viewport_size({"width": 360, "height": 740})
    page.goto(path)
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    assert_accessible(page)


def test_an_upload_shows_progress_and_ends_in_the_answered_file(page, assert_accessible, write):
    rows = [f"{samples.FORWARD},{samples.numbered_isin(n)},Spreadbets,Cash" for n in range(2000)]
    header = "Product,Underlier ID,Return or Payout Trigger,Delivery Type"
    page.goto("/bulk/")
    page.locator("#id_file").set_input_files(write("book.csv", "\n".join([header, *rows, "x"])))
    page.get_by_label("Create a local UPI").check()
    page.get_by_role("button", name="Upload").click()
    expect(page.get_by_role("progressbar")).to_be_visible()
    expect(page.locator(".tally")).to_contain_text("Created2,000", timeout=60_000)
    expect(page.locator("main")).to_contain_text("Row 2002")
    assert_accessible(page)
    with page.expect_download() as download:
        page.get_by_role("link", name="Download the answered file").click()
    assert download.value.path().read_text().count(",created,local,") == 2000


def test_the_api_page_works_offline(page):
    page.goto("/api/docs")
    page.get_by_text("Find a product's UPI, or issue one").click()
    page.locator(".examples-select select").select_option(label="A SOFR overnight index swap")
    page.get_by_role("button", name="Execute").click()
    expect(page.locator(".live-responses-table")).to_contain_text("NA/Swap OIS USD")


def test_a_miss_leads_to_the_requests_and_a_report_is_checked(page, assert_accessible, tmp_path):
    page.goto("/products/Equity.Swap.Total_Return_Swap_Basket/?DeliveryType=PHYS")
    expect(page.locator("#preview")).to_contain_text("No official records are imported")
    code = create(page)
    page.get_by_role("link", name="How to get an official code").click()
    assert_accessible(page)
    with page.expect_download() as download:
        page.get_by_role("link", name="Download the requests").click()
    assert "Total_Return_Swap_Basket" in download.value.path().read_text()

    (tmp_path / "report.csv").write_text(f"UPI\n{code}\n")
    page.goto("/bulk/")
    page.locator("#check_file").set_input_files(tmp_path / "report.csv")
    page.get_by_role("button", name="Check", exact=True).click()
    expect(page.locator("#job")).to_contain_text("It is a local code")
    assert_accessible(page)
