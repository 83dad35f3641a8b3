"""Replaying a DRUP proof: each lemma must follow from the clauses so far by unit propagation."""

from collections.abc import Iterable

from exactld.certificates.rules import RejectedError, require
from exactld.model.progress import advance


def replay(variables: int, clauses: Iterable[list[int]], proof: Iterable[str]) -> None:
    """Return only if the proof derives the empty clause."""
    state = _Propagator(variables)
    for clause in clauses:
        state.add(clause)
    for number, line in enumerate(proof, 1):
        words = line.split()
        if not words or words[0] == "c":
            continue
        deleted = words[0] == "d"
        try:
            *lemma, end = map(int, words[deleted:])
        except ValueError:
            raise RejectedError(f"line {number} of the proof is no clause") from None
        in_range = all(0 < abs(literal) <= variables for literal in lemma)
        require(end == 0 and in_range, f"line {number} of the proof is no clause of this formula")
        if deleted:
            state.forget(lemma)
            continue
        require(state.implies(lemma), f"line {number} of the proof does not follow")
        if not lemma:
            return
        state.add(lemma)
        advance("Replaying the proof", number)
    raise RejectedError("the proof does not end in the empty clause")


class _Propagator:
    """Two watched literals. Lists are indexed by literal, so negative ones count from the end."""

    def __init__(self, variables: int) -> None:
        self.true = [False] * (2 * variables + 1)
        self.watches: list[list[list[int]]] = [[] for _ in self.true]
        self.stored: dict[frozenset[int], list[list[int]]] = {}
        self.contradicted = False

    def add(self, literals: list[int]) -> None:
        if self.contradicted or any(self.true[literal] for literal in literals):
            return
        clause = [literal for literal in dict.fromkeys(literals) if not self.true[-literal]]
        if len(clause) > 1:
            self.watches[clause[0]].append(clause)
            self.watches[clause[1]].append(clause)
            self.stored.setdefault(frozenset(literals), []).append(clause)
        else:
            self.contradicted = not clause or self._conflicts(clause)

    def forget(self, literals: list[int]) -> None:
        """Only for speed. All that was derived stays implied by the formula."""
        if copies := self.stored.get(frozenset(literals)):
            copies.pop().clear()

    def implies(self, lemma: list[int]) -> bool:
        if self.contradicted or any(self.true[literal] for literal in lemma):
            return True
        trail = [-literal for literal in dict.fromkeys(lemma) if not self.true[-literal]]
        conflict = self._conflicts(trail)
        for literal in trail:
            self.true[literal] = False
        return conflict

    def _conflicts(self, trail: list[int]) -> bool:
        """Make the trail true and extend it with all that is forced. Is some clause false?"""
        true, watches = self.true, self.watches
        for literal in trail:
            true[literal] = True
        for literal in trail:
            false = -literal
            watching, watches[false] = iter(watches[false]), []
            kept = watches[false]
            for clause in watching:
                if not clause:
                    continue
                other = clause[0] + clause[1] - false
                if true[other]:
                    kept.append(clause)
                    continue
                for k in range(2, len(clause)):
                    if not true[-clause[k]]:
                        clause[0], clause[1], clause[k] = other, clause[k], false
                        watches[clause[1]].append(clause)
                        break
                else:
                    kept.append(clause)
                    if true[-other]:
                        kept.extend(watching)
                        return True
                    true[other] = True
                    trail.append(other)
        return False
