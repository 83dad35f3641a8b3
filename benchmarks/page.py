"""How soon the page follows an edit, in headless Chromium, beside running the command again."""

import subprocess
import sys
from collections.abc import Iterator
from random import Random
from statistics import median
from typing import Any

from benchmarks.measure import Row, seconds, timed
from tests.page.serving import card, chromium, drag, served

_DRAGS = 40
# The clock runs from the mouse's release until the frame that shows the page's last change.
_STOPWATCH = """() => {
  addEventListener("pointerup", (event) => { window.released = event.timeStamp; }, true);
  const stop = () => { window.drawn = performance.now(); };
  new MutationObserver(() => requestAnimationFrame(() => setTimeout(stop)))
    .observe(document.getElementById("result"), { childList: true, subtree: true });
}"""


def following_a_drag() -> Iterator[Row]:
    command = [sys.executable, "-m", "exactld", "power", "example:thirty"]
    baseline, _ = timed(lambda: subprocess.run(command, capture_output=True, check=True))
    cases = {"an election": (), "a game on a complete network": ("--network", "complete")}
    with chromium() as browser:
        for case, options in cases.items():
            with served("example:thirty", *options) as server:
                page = browser.new_page(viewport={"width": 1280, "height": 1000})
                page.goto(server.address)
                times = _drags(page)
                page.close()
            note = f"slowest of {len(times)}: {seconds(max(times))}"
            yield Row(
                f"A drag in {case}, 30 agents; `exactld power`", median(times), baseline, note
            )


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
        times.append(page.evaluate("drawn - released") / 1000)
        assert times[-1] > 0, "the drag changed nothing"
    return times


CASES = [following_a_drag]
