"""Building a game on the page, in a real browser."""

import json
import re
from dataclasses import replace

import pytest
from playwright.sync_api import expect

import exactld
from tests.page.acts import FLAWS, assert_accessible, enter, pick, press, save, shares
from tests.page.serving import card, drag

pytestmark = pytest.mark.xdist_group("page")
ACCURACIES = ["0.51", "0.7", "0.9", "0.6", "0.7", "0.9"]
EDGES = [(0, 2), (1, 2), (3, 5), (4, 5)]
EQUILIBRIUM = "1 -> 3; the rest vote"


def cards(page):
    return expect(page.locator(".card"))


def edges(page):
    return expect(page.locator("path.option"))


def tab_to(page, target, key="Tab"):
    for _ in range(80):
        if target.evaluate("element => element === document.activeElement"):
            return
        page.keyboard.press(key)
    raise AssertionError(f"the keyboard does not reach {target}")


def key_press(page, name, key="Tab"):
    tab_to(page, page.get_by_role("button", name=name, exact=True), key)
    page.keyboard.press("Enter")


def assert_is_the_papers_game(text, saved, run):
    file = saved(text, "built.json")
    built, papers = exactld.load(file), exactld.load("example:published-6")
    assert replace(built, choices=papers.choices) == papers
    assert "This is an equilibrium" in run("verify", file).stdout


def test_the_papers_game_by_mouse(page, saved, run):
    press(page, "New")
    for count in range(1, 6):
        cards(page).to_have_count(count)
        press(page, "Add agent")
    for name, accuracy in enumerate(ACCURACIES, 1):
        enter(page, f"Accuracy of {name}", accuracy)
    page.get_by_label("Dragging").select_option("edge")
    for count, edge in enumerate(EDGES, 1):
        drag(page, *edge)
        edges(page).to_have_count(count)
    expect(page.locator("#game")).to_contain_text("Now: power 5/16 \u00d7 accuracy 0.51")
    press(page, "List all")
    expect(page.locator(".profiles li")).to_have_count(1)
    press(page, EQUILIBRIUM)
    expect(page.locator("#game")).to_contain_text("This is an equilibrium")
    assert_accessible(page)
    assert_is_the_papers_game(save(page, "The game, as JSON"), saved, run)


def test_the_papers_game_by_keyboard(page, saved, run):
    keys = page.keyboard
    key_press(page, "New")
    for count in range(1, 6):
        cards(page).to_have_count(count)
        key_press(page, "Add agent")
    cards(page).to_have_count(6)
    tab_to(page, card(page, 0))
    focused = 0
    for count, (agent, to) in enumerate(EDGES, 1):
        for goal, key in ((agent, "e"), (to, "Enter")):
            for _ in range((goal - focused) % 6):
                keys.press("ArrowRight")
            keys.press(key)
            focused = goal
        edges(page).to_have_count(count)
    for position, accuracy in enumerate(ACCURACIES):
        tab_to(page, page.get_by_label(f"Accuracy of {position + 1}"))
        keys.type(accuracy + "\n")
        expect(card(page, position)).to_contain_text(f"accuracy {accuracy}")
    key_press(page, "List all", "Shift+Tab")
    expect(page.locator(".profiles li")).to_have_count(1)
    key_press(page, EQUILIBRIUM)
    expect(page.locator("#game")).to_contain_text("This is an equilibrium")
    tab_to(page, page.get_by_text("Save", exact=True), "Shift+Tab")
    keys.press("Enter")
    with page.expect_download() as download:
        key_press(page, "The game, as JSON")
    assert_is_the_papers_game(download.value.path().read_text(), saved, run)


def test_renaming_removing_and_deleting_an_edge_have_undo_and_survive_a_reload(page):
    pick(page, "published-6")
    expect(page.locator("#description")).to_contain_text("one equilibrium")
    drag(page, 3, 5)
    card(page, 5).click()
    enter(page, "Name", "3")
    expect(page.get_by_role("alert")).to_contain_text("Another agent is called '3'")
    enter(page, "Name", "<b>six")
    expect(card(page, 3)).to_have_attribute("title", "4 delegates to <b>six")
    expect(page.locator("#description")).to_have_text("edited")
    card(page, 0).click()
    page.get_by_label("Delete the edge to").select_option("2")
    edges(page).to_have_count(3)
    press(page, "Remove")
    cards(page).to_have_count(5)
    press(page, "Undo")
    cards(page).to_have_count(6)
    press(page, "Redo")
    page.reload()
    expect(card(page, 2)).to_have_attribute("title", "4 delegates to <b>six")
    edges(page).to_have_count(3)


def test_a_pasted_table_and_pasted_edges_make_a_game(page):
    for text, action in (
        ("name\taccuracy\nann\t0.6\nbo\t0.9\n", "Open as a table"),
        ("ann bo\ncy bo\n", "Add as edges"),
    ):
        press(page, "Paste…")
        page.get_by_label("Pasted text").fill(text)
        page.get_by_label("Edges go both ways").check()
        assert_accessible(page)
        press(page, action)
        cards(page).to_have_count(2 if "table" in action else 3)
    agents = json.loads(save(page, "The game, as JSON"))["agents"]
    assert [(a["name"], a["accuracy"], a["neighbors"]) for a in agents] == [
        ("ann", "0.6", ["bo"]),
        ("bo", "0.9", ["ann", "cy"]),
        ("cy", "0.75", ["bo"]),
    ]


@pytest.mark.parametrize("width", [340, 1280])
@pytest.mark.parametrize("example", ["thirty", "no-equilibrium-6"])
def test_no_card_moves_when_one_delegates(page, example, width):
    page.set_viewport_size({"width": width, "height": 1600})
    pick(page, example)
    expect(card(page, 4)).to_be_visible()
    places = "() => [...document.querySelectorAll('.card')].map(card => card.style.translate)"
    before = page.evaluate(places)
    drag(page, 4, 0)
    expect(card(page, 4)).to_have_attribute("title", "5 delegates to 1")
    assert page.evaluate(places) == before
    assert page.evaluate(FLAWS) == []


def test_an_index_is_counted_out(page):
    card(page, 0).click()
    panel, seen = page.locator("#agent"), set()
    expect(panel).to_contain_text("2 of the 8 coalitions of the others, so its power is 1/4")
    expect(panel).to_contain_text("1/4 \u00f7 5/4 = 20%")
    for rank, label in enumerate(["Go through all", "Next"], 1):
        press(page, label)
        expect(panel.get_by_role("status")).to_have_text(f"{rank} of 2")
        seen.add(tuple(page.locator(".card.member .name").all_text_contents()))
    assert seen == {("2", "4"), ("3", "4")}


def test_the_rules_of_a_vote_with_turnout(page):
    page.get_by_label("Rule").select_option("turnout")
    shares(page).to_have_text(["0%", "0%", "0%", "100%"])
    enter(page, "Turnout", "50%")
    page.get_by_label("Override").check()
    expect(card(page, 0).locator("b")).not_to_have_text("0%")
    assert_accessible(page)
    assert exactld.load(json.loads(save(page, "The election, as JSON"))).ballots.override


def test_a_swipe_scrolls_and_a_held_card_is_dragged(site):
    phone = site[0].context.browser.new_page(
        viewport={"width": 390, "height": 600}, has_touch=True, is_mobile=True
    )
    phone.goto(site[1])
    pick(phone, "thirty")
    screen = phone.context.new_cdp_session(phone)

    def middle(position):
        box = card(phone, position).bounding_box()
        return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2

    def touch(kind, *points):
        points = [{"x": x, "y": y} for x, y in points]
        screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})

    def slide(start, end):
        for part in (0.2, 0.5, 0.8, 1):
            touch("touchMove", [a + (b - a) * part for a, b in zip(start, end, strict=True)])
        touch("touchEnd")

    titles = "() => [...document.querySelectorAll('.card')].map(card => card.title)"
    delegator = phone.locator(".card.delegator").first
    position = int(delegator.get_attribute("data-agent"))
    delegator.evaluate("card => card.scrollIntoView({block: 'center'})")
    before, scrolled, (x, y) = phone.evaluate(titles), phone.evaluate("scrollY"), middle(position)
    touch("touchStart", (x, y))
    slide((x, y), (x, y - 120))
    phone.wait_for_function(f"() => scrollY > {scrolled}")
    phone.wait_for_timeout(1000)  # the page glides on
    assert phone.evaluate(titles) == before

    delegator.evaluate("card => card.scrollIntoView({block: 'center'})")
    x, y = middle(position)
    touch("touchStart", (x, y))
    expect(card(phone, position)).to_have_attribute("data-lifted", "")
    slide((x, y), (phone.locator(".board").bounding_box()["x"] + 2, y + 45))
    expect(card(phone, position)).to_have_class(re.compile("guru"))
    phone.close()
