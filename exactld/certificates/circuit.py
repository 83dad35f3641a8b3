"""Clauses, and gates that name a condition without constraining anything."""

from collections.abc import Iterable

from exactld.model.errors import LimitError

TRUE, FALSE = 1, -1
MOST_CLAUSES = 5_000_000


class Circuit:
    """A growing CNF formula. Variable 1 is true, and equal gates are one variable."""

    def __init__(self) -> None:
        self.variables = 1
        self.clauses: list[list[int]] = [[TRUE]]
        self._gates: dict[tuple[int, ...], int] = {}

    def variable(self) -> int:
        self.variables += 1
        return self.variables

    def add(self, *literals: int) -> None:
        if len(self.clauses) >= MOST_CLAUSES:
            raise LimitError(f"the formula passes {MOST_CLAUSES:,} clauses; use a smaller network.")
        if TRUE not in literals:
            self.clauses.append([literal for literal in literals if literal != FALSE] or [FALSE])

    def all_of(self, literals: Iterable[int]) -> int:
        inputs = tuple(sorted(set(literals) - {TRUE}))
        if FALSE in inputs or len(inputs) < 2:
            return FALSE if FALSE in inputs else inputs[0] if inputs else TRUE
        if inputs not in self._gates:
            gate = self._gates[inputs] = self.variable()
            self.add(gate, *(-literal for literal in inputs))
            for literal in inputs:
                self.add(-gate, literal)
        return self._gates[inputs]

    def any_of(self, literals: Iterable[int]) -> int:
        return -self.all_of(-literal for literal in literals)

    def at_least(self, count: int, literals: Iterable[int]) -> int:
        inputs = [literal for literal in literals if literal != FALSE]
        if not 0 < count <= len(inputs):
            return TRUE if count <= 0 else FALSE
        reached = [TRUE] + [FALSE] * count  # reached[k]: at least k of the inputs so far
        for seen, literal in enumerate(inputs, 1):
            for k in range(min(count, seen), max(count - len(inputs) + seen - 1, 0), -1):
                reached[k] = self._step(reached[k], reached[k - 1], literal)
        return reached[count]

    def _step(self, already: int, nearly: int, literal: int) -> int:
        """`already`, or `nearly` and the literal, where `already` implies `nearly`."""
        if already == FALSE:
            return self.all_of([nearly, literal])
        if (key := (0, already, nearly, literal)) not in self._gates:
            gate = self._gates[key] = self.variable()
            self.add(gate, -already)
            self.add(gate, -nearly, -literal)
            self.add(-gate, nearly)
            self.add(-gate, already, literal)
        return self._gates[key]
