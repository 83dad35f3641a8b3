"""The columns that could hold a field, the likeliest first.

The cells decide whether a column can: names are full and nearly distinct, delegates look like
names and repeat, and a weight is an amount. The header ranks those that can, and one that names
the field is believed unless its cells plainly speak against it.
"""

from collections.abc import Collection, Iterator, Mapping
from functools import cache
from typing import NamedTuple

from exactld.formats.tables.content import Content, Kind
from exactld.formats.tables.headers import (
    Fit,
    evidence,
    field_words,
    is_plural,
    is_position,
    key,
    names_delegators,
)
from exactld.formats.tables.names import NOBODY
from exactld.formats.tables.sheet import Sheet
from exactld.formats.tables.totals import is_footer
from exactld.model.ballots import meaning

_MOST = 200  # columns that are judged by their cells
NEARLY_DISTINCT = 0.9
FEW = 9  # rows, in which a pattern may be chance
_REPEATING = 0.8
_AMOUNTS = (Kind.NUMBER, Kind.SHORT_HEX)
_LABELS = (Kind.TEXT, Kind.ADDRESS, Kind.SHORT_HEX)


class Candidate(NamedTuple):
    """Two with the same `rank` are equally good. `hunch` only orders them in a message."""

    rank: tuple[float, ...]
    hunch: tuple[float, ...]
    column: int
    fit: Fit

    @property
    def is_named(self) -> bool:
        return self.fit <= Fit.BY_WORDS


class Judge:
    """Rates the columns of one sheet. Those in `reserved` count only by their headers."""

    def __init__(self, sheet: Sheet, reserved: Collection[int] = ()) -> None:
        self.sheet, self._reserved = sheet, reserved
        self.has_no_header = all(map(is_position, sheet.headers))
        self.content = cache(lambda column: Content(sheet.columns[column]))

    def candidates(self, field: str, found: Mapping[str, int]) -> list[Candidate]:
        """Among the columns that hold no field yet."""
        fits = self.fits(field, found.values())
        if field == "name":
            return sorted(self._names(fits, self.named_delegates(found)))
        if field == "delegate":
            return sorted(self._delegates(fits, found["name"]))
        if field == "weight":
            return sorted(self._amounts(self._without_row_numbers(fits, found["name"])))
        if field == "ballot":
            return sorted(self._ballots(fits))
        named = {column: fit for column, fit in fits.items() if fit <= Fit.BY_WORDS}
        if field in ("accuracy", "estimate"):
            return sorted(self._amounts(named))
        return sorted(
            Candidate((not self.content(c).filled, named[c]), (), c, named[c]) for c in named
        )

    def fits(self, field: str, taken: Collection[int]) -> dict[int, Fit]:
        """The free columns whose headers do not speak against the field."""
        fits = {}
        for column, header in enumerate(self.sheet.headers):
            fit = None if column in taken else evidence(header, field)
            is_open = column < _MOST and column not in self._reserved
            if fit is not None and (fit <= Fit.BY_WORDS or is_open):
                fits[column] = fit
        return fits

    def named_delegates(self, found: Mapping[str, int]) -> list[int]:
        if "delegate" in found:
            return [found["delegate"]]
        fits = self.fits("delegate", found.values())
        named = (c for c, fit in fits.items() if fit <= Fit.BY_WORDS and self._says_who(c, fit))
        return sorted(named, key=fits.__getitem__)

    def _says_who(self, column: int, fit: Fit) -> bool:
        """`is_delegate` over flags and `holders` over numbers name nobody."""
        if fit < Fit.BY_WORDS:
            return True
        kind, header = self.content(column).kind, self.sheet.headers[column]
        return kind is not Kind.FLAG and not (kind is Kind.NUMBER and is_plural(header))

    def _names(self, fits: dict[int, Fit], pointing: list[int]) -> list[Candidate]:
        headers = self.sheet.headers
        if self.has_no_header:  # the first words are the names
            filled = [column for column in fits if self.content(column).kind]
            words = [column for column in filled if self.content(column).kind in _LABELS]
            fits |= dict.fromkeys((words or filled)[:1], Fit.USUAL)
        able = [column for column, fit in fits.items() if self._could_name(column, fit)]
        if len(able) == 1:
            return [Candidate((), (), able[0], fits[able[0]])]
        sound = [column for column in able if self._identifies(column, fits[column])]
        sound = [column for column in sound if not self._has_gaps(column, sound)]
        delegates = list(map(self.content, pointing))
        to_addresses = any(each.kind is Kind.ADDRESS for each in delegates)
        candidates = []
        for column in able:
            content = self.content(column)
            rank = (
                column not in sound,
                not any(each.shared_with(content) for each in delegates),
                fits[column],
                to_addresses and content.kind is not Kind.ADDRESS,
                key(headers[column]) == "id",  # which may number the events of a log
                -round(len(content.values) / max(len(self.sheet), 1), 1),
                content.kind is Kind.NUMBER,
                column,
            )
            candidates.append(Candidate(rank, (), column, fits[column]))
        return candidates

    def _could_name(self, column: int, fit: Fit) -> bool:
        if fit <= Fit.BY_WORDS:
            return self._says_who(column, fit)
        content = self.content(column)
        if content.kind is Kind.NUMBER:
            are_ids = all(map(str.isdecimal, content.sample)) and content.distinct == 1
            return are_ids and key(self.sheet.headers[column]).endswith("id")
        return content.kind in _LABELS

    def _identifies(self, column: int, fit: Fit) -> bool:
        """Whether there is more to go by than that the column holds text."""
        content = self.content(column)
        if fit <= Fit.BY_WORDS:
            return bool(content.filled)
        if content.kind is Kind.ADDRESS:
            return len(content.values) > 1
        return fit == Fit.HINT and content.distinct >= NEARLY_DISTINCT

    def _has_gaps(self, column: int, rivals: Collection[int]) -> bool:
        """Whether it names nobody in a row where a rival with more names has one."""
        cells, own = self.sheet.columns[column], self.content(column).values
        if not (fuller := [r for r in rivals if len(self.content(r).values) > len(own)]):
            return False
        gaps = [row for row, cell in enumerate(cells) if NOBODY.fullmatch(cell)]
        if len(gaps) == 1 and cells[gaps[0]]:  # a single NA may be Namibia
            return False
        return any(not is_footer(self.sheet.columns[r][row]) for row in gaps for r in fuller)

    def _delegates(self, fits: dict[int, Fit], name: int) -> list[Candidate]:
        able = [column for column, fit in fits.items() if self._could_delegate(column, fit, name)]
        if len(able) == 1:
            return [Candidate((), (), able[0], fits[able[0]])]
        names, candidates = self.content(name), []
        for column in able:
            content, fit = self.content(column), fits[column]
            rank = (
                fit > Fit.BY_WORDS,
                not content.filled,
                fit,
                -content.shared_with(names),
                content.kind is not Kind.ADDRESS,
            )
            candidates.append(Candidate(rank, (), column, fit))
        return candidates

    def _could_delegate(self, column: int, fit: Fit, name: int) -> bool:
        header, content, names = (
            self.sheet.headers[column],
            self.content(column),
            self.content(name),
        )
        if fit <= Fit.BY_WORDS:
            is_count = is_plural(header) and content.kind is Kind.NUMBER is not names.kind
            return self._says_who(column, fit) and not (is_count and not content.shared_with(names))
        if names_delegators(header) or content.kind not in (*_LABELS, names.kind):
            return False
        # Small numbers are among numbered agents by chance.
        if (fit == Fit.HINT or content.kind is not Kind.NUMBER) and content.points_to(names):
            return len(content.values) < len(self.sheet) or fit == Fit.HINT or self.has_no_header
        if self.has_no_header:
            return content.cells == names.cells and content.kind in _LABELS
        # Beside `validator_address`, `validator_name` is about the same agent.
        of_agent = field_words(self.sheet.headers[name], "delegate")
        is_another = bool(field_words(header, "delegate") - of_agent)
        repeats = len(content.values) > 1 and content.distinct <= _REPEATING
        return is_another and repeats and content.kind in _LABELS

    def _ballots(self, fits: dict[int, Fit]) -> Iterator[Candidate]:
        """Any column of words such as `for` and `against` will do, unless they are mere flags."""
        for column, fit in fits.items():
            content = self.content(column)
            has_words = 2 * sum(map(bool, map(meaning, content.sample))) > len(content.sample)
            if fit <= Fit.BY_WORDS or (has_words and content.kind is not Kind.FLAG):
                yield Candidate((fit != Fit.OWN_NAME, not has_words, fit, column), (), column, fit)

    def _without_row_numbers(self, fits: dict[int, Fit], name: int) -> dict[int, Fit]:
        """1, 2, 3 to the right of a few names may well be their weights."""
        for column in [column for column, fit in fits.items() if fit == Fit.SILENT]:
            if (column < name or len(self.sheet) > FEW) and self.content(column).counts_rows:
                del fits[column]
        numbers = [column for column in fits if self.content(column).kind is Kind.NUMBER]
        return {numbers[0]: Fit.USUAL} if self.has_no_header and len(numbers) == 1 else fits

    def _amounts(self, fits: dict[int, Fit]) -> list[Candidate]:
        able = [column for column, fit in fits.items() if self._could_count(column, fit)]
        named = [self.content(column).filled for column in able if fits[column] <= Fit.BY_WORDS]
        candidates = []
        for column in able:
            content, fit = self.content(column), fits[column]
            is_sparse = fit != Fit.OWN_NAME and 2 * content.filled <= max(named, default=0)
            rank = fit > Fit.BY_WORDS, is_sparse or not content.filled, fit
            hunch = (
                (not content.descends, content.is_small, -content.digits) if len(able) > 1 else ()
            )
            candidates.append(Candidate(rank, hunch, column, fit))
        return candidates

    def _could_count(self, column: int, fit: Fit) -> bool:
        content = self.content(column)
        if fit < Fit.BY_WORDS:
            return fit == Fit.OWN_NAME or bool(content.filled)
        if fit == Fit.BY_WORDS:
            return content.kind in _AMOUNTS
        if fit == Fit.HINT:
            return content.kind in _AMOUNTS and content.could_weigh
        is_full = 2 * content.filled > len(self.sheet)
        return is_full and content.kind is Kind.NUMBER and content.could_weigh
