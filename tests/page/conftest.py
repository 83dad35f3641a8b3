import os

import pytest
from playwright.sync_api import expect

from tests.page.serving import browser_path, card, chromium, served

expect.set_options(timeout=15_000)


@pytest.fixture(scope="module")
def site():
    """The page must raise no error, and ask nobody but its own server."""
    if not browser_path() and not os.environ.get("EXACTLD_NEED_BROWSER"):
        pytest.skip(
            "no Chromium: the page is not tested in a browser. Install it, or set "
            "EXACTLD_CHROMIUM to its path."
        )
    with served("example:star") as server, chromium() as browser:
        page, faults = browser.new_page(reduced_motion="reduce"), []
        own = (server.address.partition("?")[0], "data:", "blob:", "file:")
        page.on("pageerror", faults.append)
        page.on("dialog", faults.append)
        page.on("console", lambda message: faults.append(message.text))
        page.on("request", lambda sent: sent.url.startswith(own) or faults.append(sent.url))
        yield page, server.address, faults


@pytest.fixture
def page(site):
    """The star of four, without the last test's edits. All share a tab, as a new one is slow."""
    page, address, faults = site
    faults.clear()
    page.set_viewport_size({"width": 1280, "height": 900})
    page.emulate_media(color_scheme="light")
    if page.url == address:
        page.evaluate("addEventListener('pagehide', () => sessionStorage.clear())")
    page.goto(address)
    expect(card(page, 3)).to_contain_text("40%")
    yield page
    assert faults == []
