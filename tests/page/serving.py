"""A real `exactld explore`, and a real headless Chromium that keeps off the network."""

import os
import shutil
import subprocess
import sys
from contextlib import contextmanager

_BROWSERS = ("chromium", "chromium-browser", "google-chrome", "chrome")
_QUIET = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]


@contextmanager
def served(*arguments, **options):
    """The server's process, with the page's address as `address`."""
    command = [sys.executable, "-m", "exactld", "explore", "--no-browser", *map(str, arguments)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, **options) as process:
        try:
            process.address = process.stdout.readline().strip()
            yield process
        finally:
            process.terminate()


def browser_path():
    """EXACTLD_CHROMIUM, or else a browser on the path."""
    found = filter(None, map(shutil.which, _BROWSERS))
    return os.environ.get("EXACTLD_CHROMIUM") or next(found, None)


@contextmanager
def chromium():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=browser_path(), args=_QUIET)
        yield browser
        browser.close()


def card(page, position):
    return page.locator(f'.card[data-agent="{position}"]')


def drag(page, position, onto=None):
    """Drag an agent onto another or, with none, into the picture's left margin."""
    card(page, position).hover()
    target = card(page, position if onto is None else onto).bounding_box()
    x = page.locator(".board").bounding_box()["x"] + 2 if onto is None else target["x"] + 20
    page.mouse.down()
    page.mouse.move(x, target["y"] + 20, steps=3)
    page.mouse.up()
