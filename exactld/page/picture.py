"""A result's picture: in a notebook, as an image file, or as a read-only page."""

from dataclasses import dataclass
from pathlib import Path

import exactld
from exactld.formats.files import PathLike, write_atomically
from exactld.indices.result import Power
from exactld.page import bundle
from exactld.page.explanation import explanation
from exactld.page.scene import scene
from exactld.questions.sweep import Sweep
from exactld.report import power_plot, sweep_plot, sweep_view
from exactld.report.figures import image_format

_SEARCH_STEPS = 1_000_000  # for all the agents' coalitions together, as a saved page holds them


@dataclass(frozen=True, repr=False)
class Picture:
    """A notebook shows it. `save` writes a .png, .svg or .pdf file or, of power, a page."""

    result: Power | Sweep

    def save(self, path: PathLike) -> None:
        suffix = image_format(path, or_html=isinstance(self.result, Power))
        write_atomically({Path(path): self.content(suffix)})

    def content(self, suffix: str) -> bytes:
        if isinstance(self.result, Sweep):
            return sweep_plot.plot(self.result, suffix, sweep_view.LEADERS)
        if suffix == "html":
            return _saved_page(self.result).encode()
        return power_plot.plot(self.result, suffix)

    def _repr_png_(self) -> bytes:
        return self.content("png")

    def __repr__(self) -> str:
        return f"<Picture: {self.result.summary()}>"


def _saved_page(result: Power) -> str:
    shown = scene(result)
    explained = range(shown["count"]) if shown["outline"] else ()
    steps = _SEARCH_STEPS // shown["count"]
    start = {
        "origin": f"Computed by exactld {exactld.__version__}. Method: {result.algorithm}.",
        "scene": shown | {"game": None},
        "explanations": [explanation(result, agent, steps) for agent in explained],
    }
    return bundle.html("saved.js", result.summary(), start, connects=False)
