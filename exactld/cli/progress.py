"""Progress on standard error: a bar on a terminal, and elsewhere a line now and then.

A thread does the showing, so a long step that reports nothing is not silent either.
"""

import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from threading import Event, Thread
from time import monotonic

import click

from exactld.model.progress import Tracker, listening

_FIRST_BAR, _NEXT_BAR = 0.5, 0.1  # seconds
_FIRST_LINE, _NEXT_LINE = 8.0, 30.0


class _Display(Thread):
    def __init__(self) -> None:
        super().__init__(daemon=True)
        self.tracker, self._ended, self._since = Tracker(), Event(), monotonic()

    def run(self) -> None:
        with suppress(OSError):  # the work may go on, though nobody can hear of it
            if sys.stderr.isatty():
                self._draw_bar()
            else:
                self._print_lines()

    def end(self) -> None:
        self._ended.set()
        self.join()

    def _draw_bar(self) -> None:
        if self._ended.wait(_FIRST_BAR):
            return
        from rich.console import Console
        from rich.progress import BarColumn, Progress, TimeElapsedColumn

        columns = "{task.description}", BarColumn(), "{task.fields[count]}", TimeElapsedColumn()
        with Progress(*columns, console=Console(stderr=True), transient=True) as bar:
            row = bar.add_task("Working", total=None, count="")
            while not self._ended.wait(_NEXT_BAR):
                if step := self.tracker.step:
                    left = step.seconds_left()
                    forecast = f", about {left:,.0f} s more" if left and left >= 1 else ""
                    bar.update(row, description=step.task, count=step.count_text() + forecast)
                    bar.update(row, completed=step.done, total=step.total)

    def _print_lines(self) -> None:
        pause = _FIRST_LINE
        while not self._ended.wait(pause):
            line, pause = f"Still working after {monotonic() - self._since:.0f} s.", _NEXT_LINE
            if step := self.tracker.step:
                line += f" {step.task}: {step.count_text()}."
                if (left := step.seconds_left()) is not None:
                    line += f" At this pace, about {left:,.0f} s more for that."
            print(line, file=sys.stderr, flush=True)


@contextmanager
def reporting_progress() -> Iterator[None]:
    """Show the progress of the work inside, until it ends or calls `end_progress`."""
    display = click.get_current_context().meta[__name__] = _Display()
    display.start()
    try:
        with listening(display.tracker.advance):
            yield
    finally:
        display.end()


def end_progress() -> None:
    click.get_current_context().meta[__name__].end()
