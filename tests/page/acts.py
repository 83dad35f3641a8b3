"""What a user does on the page, and what is then looked at."""

from pathlib import Path

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

FLAWS = Path(__file__).with_name("flaws.js").read_text()


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def enter(page, label, text):
    page.get_by_label(label, exact=True).fill(text)
    page.keyboard.press("Enter")


def pick(page, example):
    page.get_by_label("Example").select_option(f"example:{example}")
    expect(page.locator("#title")).to_have_text(f"example:{example}")


def upload(page, path):
    page.locator("#toolbar input[type=file]").set_input_files(path)
    expect(page.locator("#title")).to_have_text(path.name)


def shares(page):
    return expect(page.locator(".card b"))


def assert_accessible(page):
    for theme in ("dark", "light"):
        page.emulate_media(color_scheme=theme)
        violations = Axe().run(page).response["violations"]
        found = [(one["id"], [node["html"] for node in one["nodes"]]) for one in violations]
        assert not found, (theme, found)


def save(page, label):
    """Take an entry of the menu, and give the file's text."""
    page.get_by_text("Save", exact=True).click()
    with page.expect_download() as download:
        press(page, label)
    return download.value.path().read_text()
