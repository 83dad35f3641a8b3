"""The page in a real browser: drag, upload, read the figures, and let axe look at each state."""

import json
import re

import pytest
from playwright.sync_api import expect

import exactld
from tests.page.acts import FLAWS, assert_accessible, enter, pick, press, save, shares, upload
from tests.page.serving import card, drag

pytestmark = pytest.mark.xdist_group("page")
NAMES = ["<img src=x onerror=alert(1)>", "</script><b>$title", "\u202eevil", "__proto__"]
EDITED = ["12.5%", "37.5%", "12.5%", "37.5%"]  # the shares once 1 delegates to 2


def test_drag_edit_and_undo(page):
    drag(page, 0, 1)
    expect(page.locator("#list tbody tr").first).to_contain_text("→ 2")
    shares(page).to_have_text(EDITED)
    expect(card(page, 0)).to_contain_text("▼ from 20%")
    expect(card(page, 1)).to_contain_text("▲ from 20%")
    drag(page, 2)
    expect(card(page, 2)).to_have_class(re.compile("guru"))
    enter(page, "Weight of 3", "3")
    shares(page).to_have_text(["10%", "10%", "70%", "10%"])
    enter(page, "Quota", "100%")
    shares(page).to_have_text(["25%"] * 4)
    expect(page.locator("#figures")).to_contain_text("6was 3")
    enter(page, "Quota", "7")
    expect(page.get_by_role("alert")).to_contain_text("The quota is 7; it must be")
    expect(page.get_by_label("Quota", exact=True)).to_have_value("100%")
    assert_accessible(page)
    for _ in range(4):
        press(page, "Undo")
    shares(page).to_have_text(["20%", "20%", "20%", "40%"])
    press(page, "Redo")
    shares(page).to_have_text(EDITED)


def test_the_slider_is_followed_while_held_and_a_reload_keeps_the_edits(page):
    slider = page.get_by_label("Quota in per cent")
    box = slider.bounding_box()
    slider.hover()
    page.mouse.down()
    expect(page.get_by_label("Quota", exact=True)).to_have_value(re.compile(r"5\d%"))
    expect(page.locator("#figures")).to_contain_text("was 3")
    page.mouse.move(box["x"] + box["width"], box["y"] + 15)
    shares(page).to_have_text(["25%"] * 4)
    expect(page.locator("#figures")).to_contain_text("Quota4was 3")
    page.mouse.up()
    page.keyboard.press("Control+z")
    expect(page.get_by_label("Quota", exact=True)).to_have_value("3")
    drag(page, 0, 1)
    shares(page).to_have_text(EDITED)
    page.reload()
    shares(page).to_have_text(EDITED)


def test_support_and_a_count_of_members(page):
    press(page, "More rules")
    enter(page, "Least members", "100%")
    shares(page).to_have_text(["25%"] * 4)
    enter(page, "Support of all", "0.9")
    card(page, 3).click()
    expect(page.locator("#agent")).to_contain_text("Power729/1000")
    expect(page.locator("#agent")).to_contain_text("Winning takes 3 from 4 members")
    enter(page, "Support", "0")
    shares(page).to_have_text(["0%", "0%", "0%", "100%"])
    card(page, 0).click()
    expect(page.locator("#agent")).to_contain_text("one of those has support 0")
    assert_accessible(page)


@pytest.mark.parametrize("width", [340, 1280])
def test_any_forest_fits_the_window_and_no_arrow_crosses_a_card(page, saved, width):
    rows = [f"chain {k},chain {max(k - 1, 0)}" for k in range(20)]
    rows += [f"fan {k},chain {k % 2 * 19}" for k in range(30)]
    rows += [f"ring {k},ring {(k + 1) % 9}" for k in range(9)]
    rows += [f"tail {k},ring {k % 2}" for k in range(14)]
    rows += [f"lone {k}," for k in range(80)]
    page.set_viewport_size({"width": width, "height": 700})
    upload(page, saved("\n".join(["name,delegate", *rows])))
    expect(page.locator(".card")).to_have_count(153)
    expect(page.locator("path.delegation")).to_have_count(72)
    assert page.evaluate(FLAWS) == []
    card(page, 1).evaluate("card => { card.style.marginTop = '60px'; }")
    assert page.evaluate(FLAWS)

    # The last card is out of sight of the first, so the picture must scroll under the drag.
    card(page, 152).hover()
    page.mouse.down()
    page.mouse.move(width / 3, max(0, page.locator(".frame").bounding_box()["y"]) + 5, steps=2)
    if width > 900:
        page.locator(".frame").evaluate("frame => { frame.scrollTop = 200; }")
        expect(page.locator(".frame")).to_have_js_property("scrollTop", 0)
    else:  # the window scrolls, and not the frame
        page.locator(".frame").evaluate(
            "frame => scrollBy(0, frame.getBoundingClientRect().y + 200)"
        )
        page.wait_for_function(
            "() => document.querySelector('.frame').getBoundingClientRect().y >= 0"
        )
    goal = card(page, 0).bounding_box()
    page.mouse.move(goal["x"] + 30, goal["y"] + 40)
    page.mouse.up()
    expect(card(page, 152)).to_have_attribute("title", "lone 79 delegates to chain 0")


def test_an_agent_is_explained(page):
    card(page, 0).click()
    for text in ("Power1/4", "Chain1 → 4", "accrue 2 without it and 3 with it"):
        expect(page.locator("#agent")).to_contain_text(text)
    expect(page.locator(".card.member")).to_have_count(2)
    pick(page, "eec-1958")
    press(page, "Luxembourg")
    expect(page.locator("#agent")).to_contain_text("It swings no coalition")


def test_the_keyboard_alone_in_a_narrow_window(page):
    page.set_viewport_size({"width": 340, "height": 700})
    for _ in range(20):
        if not page.locator(".card:focus").count():
            page.keyboard.press("Tab")
    expect(card(page, 3)).to_be_focused()
    for key in ("ArrowRight", "d", "ArrowRight", "Enter"):
        page.keyboard.press(key)
    shares(page).to_have_text(EDITED)
    expect(card(page, 1)).to_be_focused()
    page.keyboard.press("v")
    expect(card(page, 1)).to_have_class(re.compile("guru"))
    page.keyboard.press("Enter")
    expect(page.locator("#agent h2")).to_have_text("2 votes directly")
    page.keyboard.press("Control+z")
    shares(page).to_have_text(EDITED)
    assert page.evaluate("document.documentElement.scrollWidth") <= 340
    assert_accessible(page)


def test_a_game_that_never_settles(page, tmp_path):
    pick(page, "no-equilibrium-6")
    game, trail = page.locator("#game"), page.locator("#trail")
    expect(game).to_contain_text("This is not an equilibrium")
    expect(page.locator(".wish").first).to_be_visible()
    drag(page, 0, 1)
    expect(page.get_by_role("alert")).to_contain_text("1 cannot delegate to 2")
    for count in range(1, 8):
        expect(trail).not_to_contain_text("A loop")
        expect(game).not_to_have_attribute("aria-busy", "true")
        press(page, "Step")
        expect(trail.locator("li")).to_have_count(count)
    expect(trail).to_contain_text("A loop: moves 2 to 7")
    expect(trail).to_contain_text("No mover could gain until the move before")
    enter(page, "alpha", "much")
    expect(page.get_by_role("alert")).to_contain_text("Alpha is 'much'")
    expect(page.get_by_label("alpha")).to_have_value("1")
    press(page, "Solve")
    expect(game).to_contain_text("No equilibrium exists")
    expect(game.locator(".profiles li")).to_have_count(16)
    assert_accessible(page)
    with page.expect_download() as download:
        press(page, "Save a certificate")
    assert download.value.suggested_filename == "no-equilibrium-6-certificate.zip"


def test_a_game_that_settles(page):
    pick(page, "published-6")
    expect(page.locator("#game")).to_contain_text("1 would gain by delegating to 3")
    press(page, "Play")
    expect(page.locator("#game")).to_contain_text("This is an equilibrium")
    press(page, "Undo")
    press(page, "List all")
    press(page, "1 -> 3; the rest vote")
    expect(page.locator("#game")).to_contain_text("This is an equilibrium")


def test_long_work_shows_progress_leaves_the_page_alive_and_is_cancelled(page):
    pick(page, "thirty")
    press(page, "Let anyone delegate to anyone")
    press(page, "List all")
    bar = page.locator("#progress > div", has=page.get_by_label("Solving"))
    expect(bar).to_be_visible()
    card(page, 0).click()
    expect(page.locator("#agent")).to_contain_text("A coalition that it swings")
    bar.get_by_role("button", name="Cancel").click()
    expect(bar).to_have_count(0)
    drag(page, 2, 0)
    expect(card(page, 2)).to_have_class(re.compile("delegator"))


def test_a_dropped_file_and_its_columns(page):
    files = page.evaluate_handle(
        """text => {
          const transfer = new DataTransfer();
          transfer.items.add(new File([text], "odd.csv"));
          return transfer;
        }""",
        "name,x,y\nann,3,1\nbo,1,1\ncy,1,1\ncy,1,1\n",
    )
    page.dispatch_event("body", "drop", {"dataTransfer": files})
    expect(page.locator("#reading .error")).to_contain_text("odd.csv: ")
    expect(page.locator("#reading tbody tr").first).to_have_text("ann31")
    assert_accessible(page)
    page.get_by_label("An agent on several rows (--repeats)").select_option("last")
    expect(page.locator("#reading")).to_contain_text("Read 4 rows as 3 agents")
    page.get_by_label("Column of weight").select_option("x")
    shares(page).to_have_text(["100%", "0%", "0%"])
    expect(page.locator("#reading th")).to_have_text(["namename", "xweight", "y"])


def test_a_large_table_is_searched_and_swept(page, saved):
    upload(page, saved("name,weight\n" + "".join(f"h{k},{1 + k % 7}\n" for k in range(600))))
    expect(page.locator("#list")).to_contain_text("1 to 15 of 600")
    expect(page.locator("#forest")).to_be_hidden()
    expect(page.locator("#curve polygon")).to_have_count(3)
    page.get_by_label("Search").fill("H399")
    expect(page.locator("#list tbody tr")).to_have_count(1)
    press(page, "h399")
    expect(page.locator("#agent")).to_contain_text("accrue 1,197 without it and 1,198 with it")
    enter(page, "Quotas", "60%,100%")
    expect(page.locator("#sweep tbody tr").last).to_contain_text("100%" + "0.167%" * 5)
    assert_accessible(page)


def test_names_stay_text_here_and_in_a_saved_page(page, saved, run, tmp_path):
    agents = [{"name": name, "delegate": NAMES[0]} for name in NAMES]
    upload(page, file := saved({"agents": agents}, "names.json"))
    shares(page).to_have_text(["40%", "20%", "20%", "20%"])
    assert exactld.load(json.loads(save(page, "The election, as JSON"))) == exactld.load(file)
    run("power", file, "--plot", "out.html")
    for address in (None, (tmp_path / "out.html").as_uri()):
        if address:
            page.evaluate("sessionStorage.clear()")
            page.goto(address)
        card(page, 1).click()
        expect(page.locator("#agent h2")).to_have_text(f"{NAMES[1]} delegates to {NAMES[0]}")
        expect(page.locator("#agent")).to_contain_text("A coalition that it swings")
        expect(card(page, 2)).to_contain_text("\\u202eevil")
        expect(page.locator("img")).to_have_count(0)
    drag(page, 1, 2)
    shares(page).to_have_text(["40%", "20%", "20%", "20%"])
    expect(page.locator("input:not([type=search]), select:not([aria-label=Order])")).to_have_count(
        0
    )
    assert_accessible(page)
