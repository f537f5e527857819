import os
import shutil

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect, sync_playwright

from tests.support.installations import Installation

# The shell has no window around its pages, and needs a third less of the processor.
BROWSERS = ["chromium-headless-shell", "chromium", "chromium-browser", "google-chrome"]
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
# Chromium heeds only the last --disable-features, so Playwright's own are named again.
PLAYWRIGHTS_DISABLED_FEATURES = [
    "AimEnabled",
    "AvoidCorsURLLoaderRestartOnRedirect",
    "AvoidUnnecessaryBeforeUnloadCheckSync",
    "DestroyProfileOnBrowserClose",
    "HttpsFirstBalancedModeAutoEnable",
    "HttpsUpgrades",
    "LensOverlay",
    "MediaRouter",
    "NetworkTimeServiceQuerying",
    "OptimizationHints",
    "PaintHolding",
    "PreconnectToSearch",
    "SuppressFullscreenFromUnfocusedView",
    "ThirdPartyStoragePartitioning",
]
# No test sees the address bar, whose parts take a second of processor time for each new window.
TOOLBAR_FEATURES = [
    "InitialWebUI",
    "PreloadTopChromeWebUI",
    "WebUIOmniboxAimPopup",
    "WebUIOmniboxFullPopup",
    "WebUIOmniboxPopup",
    "WebUIReloadButton",
]
# Pages are laid out as usual, but only the tutorial's pictures need their pixels.
UNPAINTED = "--disable-gl-drawing-for-tests"
VIOLATIONS = "axe.run({resultTypes: ['violations']}).then(results => results.violations)"

expect.set_options(timeout=20_000)


@pytest.fixture(scope="package")
def browser():
    """Not for the whole run: while Playwright's event loop is up, Django refuses to query."""
    program = os.environ.get("UPI_BROWSER") or next(filter(None, map(shutil.which, BROWSERS)), None)
    if not program:
        pytest.skip("needs Chromium on the PATH, or its path in UPI_BROWSER")
    # With RenderDocument, each page that is opened costs a new frame.
    disabled = ",".join([*PLAYWRIGHTS_DISABLED_FEATURES, *TOOLBAR_FEATURES, "RenderDocument"])
    arguments = [*QUIET, "--disable-gpu", f"--disable-features={disabled}"]
    if not os.environ.get("WRITE_PICTURES"):
        arguments.append(UNPAINTED)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=arguments)


@pytest.fixture(scope="module")
def site(browser, started_once, tmp_path_factory):
    with Installation(tmp_path_factory.mktemp("site")) as installation:
        installation.copy(started_once)
        yield installation.serve(workers=1)


@pytest.fixture(scope="module")
def signed_in(site):
    """What a browser has stored once the admin has signed in."""
    session = site.installation.admins_session
    return {"cookies": [{"name": "sessionid", "value": session, "url": site.url}]}


def is_a_fault(line):
    """htmx logs two errors when newer typing replaces a request, which is as it should be."""
    return line.type == "error" and not line.text.startswith(
        ("htmx:sendAbort", "htmx:afterRequest")
    )


@pytest.fixture
def page(browser, site, signed_in):
    """An admin's page. The test fails on a console error or a request to another host."""
    options = {"storage_state": signed_in, "permissions": ["clipboard-read", "clipboard-write"]}
    with browser.new_context(base_url=site.url, **options) as context:
        page = context.new_page()
        page.faults = faults = []
        page.on("console", lambda line: is_a_fault(line) and faults.append(line.text))
        page.on("pageerror", lambda error: faults.append(error))
        own = (site.url, "data:", "blob:")
        page.on("request", lambda sent: sent.url.startswith(own) or faults.append(sent.url))
        yield page
        assert faults == []


@pytest.fixture
def assert_accessible():
    def check(page):
        expect(page.locator("[aria-busy]")).to_have_count(0)
        page.evaluate(Axe().axe_script)
        serious = [
            (each["id"], [node["html"] for node in each["nodes"]])
            for each in page.evaluate(VIOLATIONS)
            if each["impact"] in ("serious", "critical")
        ]
        assert serious == []

    return check
