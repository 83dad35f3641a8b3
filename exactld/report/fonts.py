"""Fonts for names in scripts that matplotlib's own font lacks."""

from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

from exactld.model.errors import listed
from exactld.model.progress import announce

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def supply_fonts(drawn: "Figure") -> None:
    """Give each text the installed fonts that it needs, and tell of letters that none has."""
    from matplotlib.text import Text

    for axes in drawn.axes:
        axes.get_xticklabels()  # a tick gets its text when it is first asked for
        axes.get_yticklabels()
    texts = [text for text in drawn.findobj(Text) if not text.get_text().isascii()]
    if not texts:
        return
    missing = {letter for text in texts for letter in text.get_text() if letter.isprintable()}
    families = _covering(missing)
    for text in texts:
        text.set_fontfamily([*text.get_fontfamily(), *families])
    if missing:
        announce(
            f"No installed font has the letters {listed(sorted(missing))}, so the plot shows boxes "
            "for them. Install a font for their script, such as Noto."
        )


def _covering(missing: set[str]) -> list[str]:
    """Further font families that have some of these letters. Removes the letters found."""
    from matplotlib import font_manager

    missing -= _letters_in(font_manager.findfont(font_manager.FontProperties()), missing)
    families = []
    # matplotlib's own list is cached, and would miss a font that was installed for this very plot.
    for path in sorted(font_manager.findSystemFonts() if missing else (), key=_plainness):
        with suppress(OSError, RuntimeError, ValueError):  # damaged, or made of bitmaps
            if found := _letters_in(path, missing):
                font_manager.fontManager.addfont(path)
                families.append(font_manager.get_font(path).family_name)
                missing -= found
        if not missing:
            break
    return families


def _letters_in(path: str, letters: set[str]) -> set[str]:
    from matplotlib.ft2font import FT2Font

    font = FT2Font(path)
    is_boxes = "lastresort" in font.family_name.casefold().replace(" ", "")
    return set() if is_boxes else {c for c in letters if font.get_char_index(ord(c))}


def _plainness(path: str) -> tuple[bool, bool, str]:
    name = Path(path).name.casefold()
    return "regular" not in name, "sans" not in name, name
