"""The rows that `where` keeps."""

import operator
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple, TypeAlias

from exactld.formats.tables.faults import require_values
from exactld.formats.tables.names import NOBODY, Names
from exactld.formats.tables.ordering import comparable
from exactld.formats.tables.sheet import Sheet
from exactld.model.errors import InputError, counted, listed, located, quoted, suggestion
from exactld.model.notice import Caution

# Conditions as typed, or a mapping whose keys may end in a sign, as in {"votes>=": 5}.
Where: TypeAlias = Mapping[str, object] | Sequence[str] | str

_ORDERS: dict[str, Callable[[Any, Any], bool]] = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
_WITH_EQUALS = re.compile(r"([^=]*?)([!<>]?=)(.*)", re.DOTALL)
_STRICT = re.compile(r"(.*?)([<>])(.*)", re.DOTALL)
_SIGN_AT_END = re.compile(r"(.*?)([!<>]=|[<>]|)\s*", re.DOTALL)
_STRAY_SIGN = re.compile(r"[!<>~^*|&]|[-+:/]\s*$")
_FORMS = "write HEADER=VALUE, or use one of the signs !=, <, <=, > and >="


class Condition(NamedTuple):
    header: str
    sign: str
    value: str

    def __str__(self) -> str:
        return "".join(self)

    def on(self, sheet: Sheet) -> "Condition":
        """As this table means it: a header may itself end in a sign."""
        for cut in (self.sign, self.sign[:-1]):
            if cut and self.sign != "=" and self.header + cut in sheet.headers:
                return Condition(self.header + cut, "=", self.value)
        # Headers are matched without their punctuation, which must not swallow a sign.
        is_exact = self.header.casefold() in map(str.casefold, sheet.headers)
        if _STRAY_SIGN.search(self.header) and not is_exact:
            raise InputError(f"--where {quoted(self)} is not understood; {_FORMS}.")
        return self


def conditions(where: Where | None) -> tuple[Condition, ...]:
    """Read `where`.

    >>> conditions("votes >= 5") == conditions({"votes>=": 5}) == (("votes", ">=", "5"),)
    True
    """
    if isinstance(where, Mapping):
        return tuple(_of_pair(str(header), value) for header, value in where.items())
    if where is None or isinstance(where, str):
        where = [] if where is None else [where]
    if not isinstance(where, Iterable):
        raise InputError(f"where is {quoted(where)}; give a mapping, or conditions as text.")
    return tuple(_of_text(str(text)) for text in where)


def _of_pair(left: str, value: object) -> Condition:
    split = _SIGN_AT_END.fullmatch(left)
    assert split is not None
    return Condition(split[1].strip(), split[2] or "=", str(value).strip())


def _of_text(text: str) -> Condition:
    split = _WITH_EQUALS.fullmatch(text) or _STRICT.fullmatch(text)
    if not split or not split[1].strip():
        raise InputError(f"--where {quoted(text)} is not understood; {_FORMS}.")
    return Condition(split[1].strip(), split[2], split[3].strip())


def keep_matching(sheet: Sheet, where: Sequence[Condition], decimal: str | None) -> None:
    """Skip the rows that fail one of the conditions."""
    columns = [sheet.find(condition.header) for condition in where]
    failing: set[int] = set()
    for column, condition in zip(columns, where, strict=True):
        require_values(sheet, column, may_be_missing=True)
        if condition.sign in _ORDERS:
            wanted = _in_range(sheet, column, condition, decimal)
        else:
            wanted = _passing(sheet, column, condition)
        failing.update(row for row, cell in enumerate(sheet.columns[column]) if cell not in wanted)
    if failing and len(failing) == len(sheet):
        values = zip(*(sheet.columns[column] for column in dict.fromkeys(columns)), strict=True)
        seen = dict.fromkeys(map(" and ".join, values))
        raise InputError(f"no row matches --where; the table has {listed(seen)}.")
    sheet.skip(failing, "left out by --where")


def _passing(sheet: Sheet, column: int, condition: Condition) -> set[str]:
    """The values of the column that meet the condition."""
    cells = sheet.columns[column]
    spelled = Names()
    value = spelled(condition.value)
    equal = {cell for cell in set(cells) if spelled(cell) == value}
    if condition.sign == "=":
        return equal
    if not equal:
        text = (
            f"{quoted(condition)} leaves nothing out, as no row has that value."
            f"{suggestion(value, dict.fromkeys(cells))}"
        )
        sheet.notices.append(Caution("idle-condition", text))
    return set(cells) - equal


def _in_range(sheet: Sheet, column: int, condition: Condition, decimal: str | None) -> set[str]:
    cells = sheet.columns[column]
    blanks = {cell for cell in set(cells) if NOBODY.fullmatch(cell)}
    with located(f"--where {quoted(condition)}"):
        keys, bound = comparable(sheet, column, condition.value, blanks, decimal)
    if blanks:
        rows = counted(sum(cell in blanks for cell in cells), "row")
        text = f"{quoted(condition)} leaves out {rows} with no {quoted(sheet.label(column))}."
        sheet.notices.append(Caution("blank-condition", text))
    return {cell for cell, key in keys.items() if _ORDERS[condition.sign](key, bound)}
