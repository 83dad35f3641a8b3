"""Take the picture of the page: `python -m docs.screenshot`, with Chromium and the font Inter."""

from pathlib import Path

from tests.page.serving import card, chromium, drag, served

if __name__ == "__main__":
    with served("example:thirty") as server, chromium() as browser:
        window = {"width": 1280, "height": 790}
        page = browser.new_page(viewport=window, device_scale_factor=1.5, reduced_motion="reduce")
        page.goto(server.address)
        drag(page, 2, 5)
        page.get_by_text("from 4.45%").first.wait_for()
        card(page, 5).click()
        page.get_by_role("heading", name="A coalition that it swings").wait_for()
        page.screenshot(path=Path(__file__).parent / "images/explore.png")
