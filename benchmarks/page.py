"""How soon the page follows an edit, in headless Chromium, beside running the command again.

The page's time is on the clock, as a user waits for it, so it needs an idle machine.
"""

from collections.abc import Iterator
from random import Random
from statistics import median
from typing import Any

from benchmarks.measure import Row, command_line, seconds
from tests.page.serving import card, chromium, drag, served

_DRAGS = 40
# The clock runs from the mouse's release until the frame that shows the page's last change.
_STOPWATCH = """() => {
  addEventListener("pointerup", (event) => { window.released = event.timeStamp; }, true);
  const stop = () => { window.drawn = performance.now(); };
  const changes = { childList: true, characterData: true, subtree: true };
  const watch = new MutationObserver(() => requestAnimationFrame(() => setTimeout(stop)));
  for (const part of document.querySelectorAll("#figures, .board, #agent, #game, #list")) {
    watch.observe(part, changes);
  }
}"""


def following_a_drag() -> Iterator[Row]:
    baseline = median(command_line("power", "example:thirty").seconds for _ in range(5))
    cases = {"an election": (), "a game on a complete network": ("--network", "complete")}
    with chromium() as browser:
        for case, options in cases.items():
            with served("example:thirty", *options) as server:
                page = browser.new_page(viewport={"width": 1280, "height": 1200})
                page.goto(server.address)
                times = _drags(page)
                page.close()
            title = f"A drag in {case}, 30 agents; `exactld power`"
            note = f"slowest of {len(times)}: {seconds(max(times))}"
            yield Row(title, median(times), baseline, note)


def _drags(page: Any) -> list[float]:
    card(page, 0).click()  # so that an explanation has to follow too
    page.evaluate(_STOPWATCH)
    page.wait_for_timeout(1500)
    random, times = Random(0), []
    while len(times) < _DRAGS:
        agent, onto = random.sample(range(30), 2)
        votes = "guru" in card(page, agent).get_attribute("class")
        drag(page, agent, onto if votes else None)
        page.wait_for_timeout(700)
        page.wait_for_function("() => drawn > released")
        times.append(page.evaluate("drawn - released") / 1000)
    return times


CASES = [following_a_drag]
