"""What every result can do: become a data frame, a table for a paper, or a picture."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, ClassVar

from exactld.model.notice import Notice

if TYPE_CHECKING:
    import pandas as pd

    from exactld.report.picture import Picture
    from exactld.report.presentation import Presentation


class Result(ABC):
    """The answer of one job. A notebook shows what the terminal would."""

    notices: tuple[Notice, ...]
    # Columns of a data frame that may be known only by bounds, each with its bounds' prefix.
    _MIDDLES: ClassVar[Mapping[str, str]] = {}

    @abstractmethod
    def summary(self) -> str:
        """The answer in a sentence or two."""

    @abstractmethod
    def rows(self) -> list[dict[str, Any]]:
        """The answer as records with the same keys. Exact numbers stay exact."""

    def to_pandas(self) -> "pd.DataFrame":
        """`rows()` as a data frame whose numbers are floats.

        Bounds are rounded outward, and the middle of each pair stands beside it. `log10_power`
        keeps a power that is too small for a float.

        Raises:
            ImportError: pandas is not installed.
        """
        return self._presented().frame(self._MIDDLES)

    def to_latex(self, *, top: int | None = None) -> str:
        """The terminal's table for the package booktabs, with the summary as its caption.

        Args:
            top: How many rows to show.

        Raises:
            InputError: `top` is below 1.
        """
        return self._presented(top).latex()

    def to_markdown(self, *, top: int | None = None) -> str:
        """The terminal's table and sentences in Markdown.

        Args:
            top: How many rows to show.

        Raises:
            InputError: `top` is below 1.
        """
        return self._presented(top).markdown()

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {self.summary()}>"

    def _repr_html_(self) -> str:
        return self._presented().html()

    def _presented(self, top: int | None = None) -> "Presentation":
        from exactld.report.presentation import Presentation

        return Presentation(self, top)


class Drawable(Result):
    """A result that has a picture."""

    def plot(self, *, title: str | None = None, top: int | None = None) -> "Picture":
        """The picture. A notebook shows it, and `.save("figure.pdf")` writes it.

        Args:
            title: A heading in place of the summary.
            top: How many agents to show, where the picture picks some.

        Raises:
            InputError: `top` is below 1.
        """
        return self._presented(top).picture(title)
