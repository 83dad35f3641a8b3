"""Recorded ballots, and the turnout that a history of them shows."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import cache

from gmpy2 import mpq

from exactld.formats.tables.names import NOBODY
from exactld.model.ballots import Ballot, meaning
from exactld.model.errors import InputError, quoted

GOVERNOR_CODES: dict[str, Ballot] = {"0": "no", "1": "yes", "2": "abstain"}
COSMOS_CODES: dict[str, Ballot] = {**GOVERNOR_CODES, "3": "no", "4": "veto"}


def ballot_reader(
    cells: Iterable[str], system: str | None
) -> Callable[[str], Ballot | InputError | None]:
    """An error is kept, not raised: it matters only if the ballots are counted."""
    has_words = any(map(meaning, set(cells)))
    codes = COSMOS_CODES if system == "cosmos" else GOVERNOR_CODES

    @cache
    def read(cell: str) -> Ballot | InputError | None:
        code = cell.removesuffix(".0")
        if code in codes and not (system or has_words):
            return InputError(
                f"the ballot is {quoted(cell)}, and systems number their ballots differently. If "
                "0 is against, 1 for and 2 abstain, give --system; else write yes, no or abstain."
            )
        if (ballot := meaning(cell) or codes.get(code)) or NOBODY.fullmatch(cell):
            return ballot
        return InputError(f"the ballot is {quoted(cell)}; write yes, no or abstain, or nothing.")

    return read


def turnouts(
    names: Sequence[str], votes: Sequence[object], took_part: Sequence[object]
) -> list[mpq]:
    """For each row, the share of all votes in which its voter cast a ballot."""
    rows = zip(names, votes, took_part, strict=True)
    attended = Counter(name for name, _ in {(name, vote) for name, vote, did in rows if did})
    total = len(set(votes))
    shares = [mpq(count, total) for count in range(total + 1)]
    return [shares[attended[name]] for name in names]
