"""Replaying a DRUP proof: each lemma must follow from the clauses so far by unit propagation."""

from collections.abc import Iterable, Iterator
from itertools import zip_longest

from exactld.certificates.rejection import RejectedError, require
from exactld.model.progress import advance


def replay(formula: list[list[int]], drup: Iterable[str], lrat: Iterable[str]) -> None:
    """Return only if the DRUP proof derives the empty clause.

    The LRAT lines repeat its lemmas and name the clauses to propagate, which saves the search.
    """
    clauses = dict(enumerate(formula, 1))
    for number, (line, hinted) in enumerate(zip_longest(_lemmas(drup), _lemmas(lrat)), 1):
        advance("Replaying the proof", number)
        same = line and hinted and line.count(0) == 1 and hinted[1 : len(line) + 1] == line
        require(same and line[-1] == 0, f"lemma {number} differs from that in proof.lrat")
        hints = map(clauses.get, hinted[len(line) + 1 : -1])
        require(_follows(lemma := line[:-1], hints), f"lemma {number} does not follow")
        if not lemma:
            return
        clauses[hinted[0]] = lemma
    raise RejectedError("the proof does not end in the empty clause")


def _follows(lemma: list[int], hints: Iterable[list[int] | None]) -> bool:
    """With the lemma false, each clause must force its one open literal, until one has none."""
    false = set(lemma)
    for clause in hints:
        if clause is None or len(unsettled := set(clause) - false) > 1:
            return False
        if not unsettled:
            return True
        false.add(-unsettled.pop())
    return False


def _lemmas(lines: Iterable[str]) -> Iterator[list[int]]:
    """Deletions are skipped: what was once derived stays implied by the formula."""
    for line in lines:
        if (words := line.split()) and words[0] != "c" and "d" not in words[:2]:
            try:
                yield list(map(int, words))
            except ValueError:
                raise RejectedError("it, or proof.lrat, has a line that is no clause") from None
