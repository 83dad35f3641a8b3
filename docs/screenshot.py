"""Take the picture of the page: `python -m docs.screenshot`, with Chromium and the font Inter."""

from pathlib import Path

from tests.page.serving import card, chromium, drag, served

if __name__ == "__main__":
    with served("example:no-equilibrium-6") as server, chromium() as browser:
        window = {"width": 1280, "height": 800}
        page = browser.new_page(viewport=window, device_scale_factor=1.5, reduced_motion="reduce")
        page.goto(server.address)
        for agent, onto in ((4, 0), (5, 1)):
            drag(page, agent, onto)
            card(page, agent).and_(page.locator(".delegator")).wait_for()
        page.get_by_role("button", name="Solve").click()
        page.get_by_text("No equilibrium exists").wait_for()
        page.screenshot(path=Path(__file__).parent / "images/explore.png")
