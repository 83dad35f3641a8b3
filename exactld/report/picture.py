"""A result's picture: in a notebook, as an image file, or as a read-only page."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from textwrap import fill
from typing import TYPE_CHECKING, Any

import exactld
from exactld.formats.files import PathLike, write_atomically
from exactld.indices.result import Power
from exactld.model.errors import printable
from exactld.model.notice import in_flags
from exactld.model.result import Result
from exactld.report.figures import figure, image, image_format

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_SEARCH_STEPS = 1_000_000  # for all the agents' coalitions together, as a saved page holds them
_LETTERS_PER_INCH = 13
_RED = "#a4262c"


@dataclass(frozen=True, repr=False)
class Picture:
    """A notebook shows it. `save` writes a .png, .svg or .pdf file or, of power, a page."""

    result: Result
    _draw: Callable[["Figure", Any, int | None], None]  # also sets the figure's size
    title: str | None = None
    top: int | None = None
    with_flags: bool = False  # whether warnings speak of the command line

    def save(self, path: PathLike) -> None:
        """Write the picture.

        Args:
            path: The file. Its ending chooses the format.

        Raises:
            InputError: The ending is unknown, or the path cannot be written.
        """
        suffix = image_format(path, or_html=isinstance(self.result, Power))
        write_atomically({Path(path): self.content(suffix)})

    def content(self, suffix: str) -> bytes:
        if suffix == "html" and isinstance(self.result, Power):
            return _saved_page(self.result, self.title).encode()
        with figure(1, 1) as drawn:
            self.draw(drawn)
            return image(drawn, suffix)

    def draw(self, drawn: "Figure") -> None:
        """The heading and the warnings lie outside the figure, which grows as it is saved."""
        self._draw(drawn, self.result, self.top)
        width, height = drawn.get_size_inches()
        letters, gap = int(max(width, 6) * _LETTERS_PER_INCH), 0.08 / height
        heading = self.result.summary() if self.title is None else self.title
        drawn.text(
            0.5, 1 + gap, fill(printable(heading), letters), ha="center", va="bottom", size=10.5
        )
        cautions = (
            in_flags(n) if self.with_flags else n for n in self.result.notices if n.is_warning
        )
        if lines := [fill(f"Warning: {printable(text)}", int(1.2 * letters)) for text in cautions]:
            drawn.text(0.01, -gap, "\n".join(lines), va="top", color=_RED, size=8.5)

    def _repr_png_(self) -> bytes:
        return self.content("png")

    def __repr__(self) -> str:
        return f"<Picture: {self.result.summary()}>"


def _saved_page(result: Power, title: str | None) -> str:
    from exactld.report.browser import bundle
    from exactld.report.browser.explanation import explanation
    from exactld.report.browser.scene import scene

    heading = result.summary() if title is None else printable(title)
    shown: dict[str, Any] = scene(result) | {"summary": heading}
    explained = range(shown["count"]) if shown["outline"] else ()
    steps = _SEARCH_STEPS // shown["count"]
    start = {
        "origin": f"Computed by exactld {exactld.__version__}. Method: {result.algorithm}.",
        "scene": shown | {"game": None},
        "explanations": [explanation(result, agent, steps) for agent in explained],
    }
    return bundle.html("saved.js", heading, start, connects=False)
