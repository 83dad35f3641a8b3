"""What all plots share: a style in which text stays text, and a safe way to save."""

import os
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from io import BytesIO
from pathlib import Path
from typing import TYPE_CHECKING, Any

from exactld.formats.files import PathLike
from exactld.model.errors import InputError
from exactld.report.fonts import supply_fonts

if TYPE_CHECKING:
    from matplotlib.figure import Figure

BLUE, ORANGE, GREY = "#1f6fb2", "#d9730d", "#8a8f98"


def image_format(path: PathLike, *, or_html: bool = False) -> str:
    """The format that a file name asks for."""
    suffix = Path(path).suffix.lower()[1:]
    others = ("html", "png", "svg") if or_html else ("png", "svg")
    if suffix not in (*others, "pdf"):
        raise InputError(f"{path}: a plot's name must end in .{', .'.join(others)} or .pdf.")
    if not Path(path).parent.is_dir():
        raise InputError(f"{path}: its folder does not exist; create it first.")
    return suffix


@contextmanager
def figure(width: float, height: float) -> Iterator["Figure"]:
    """A figure that needs no display and leaves the user's own matplotlib settings alone."""
    _load_matplotlib()
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    style: Any = {
        "text.parse_math": False,
        "text.usetex": False,
        "font.size": 9,
        "axes.spines.top": False,
        "axes.spines.right": False,
        "legend.frameon": False,
    }
    with rc_context(style), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        yield Figure(figsize=(width, height), dpi=130, layout="constrained")


def _load_matplotlib() -> None:
    """Its import fails if MPLBACKEND names a backend that is not installed, and we need none.

    Jupyter sets that variable for every command that it starts, in whatever environment.
    """
    if "matplotlib" in sys.modules or not (backend := os.environ.pop("MPLBACKEND", "")):
        return
    try:
        import matplotlib
    finally:
        os.environ["MPLBACKEND"] = backend
    with suppress(ValueError):
        matplotlib.rcParams["backend"] = backend


def image(drawn: "Figure", suffix: str) -> bytes:
    """The figure as the content of a file."""
    from matplotlib import rc_context

    supply_fonts(drawn)
    buffer = BytesIO()
    with rc_context({"pdf.fonttype": 42}):  # TrueType, as journals refuse Type 3
        drawn.savefig(buffer, format=suffix, bbox_inches="tight")
    return buffer.getvalue()
