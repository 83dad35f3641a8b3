"""CaDiCaL, through python-sat."""

from collections.abc import Iterable, Sequence
from itertools import count
from tempfile import TemporaryFile

import pysolvers
from pysat.solvers import Cadical195

from exactld.certificates.writing import Lemma
from exactld.model.deadline import Deadline

_CONFLICTS = 2000  # between looks at the clock; this solver cannot be interrupted otherwise
_UNFINISHED = 0


class SatSolver:
    def __init__(self) -> None:
        self.cadical = Cadical195()

    def add(self, clauses: Iterable[list[int]]) -> None:
        for clause in clauses:
            self.cadical.add_clause(clause)

    def propose(
        self, choices: Sequence[dict[int, int]], deadline: Deadline
    ) -> tuple[int, ...] | None:
        answer = _UNFINISHED
        while answer == _UNFINISHED:
            deadline.remaining()
            self.cadical.conf_budget(_CONFLICTS)
            # `solve_limited` would answer Ctrl-C by jumping out of the solver, which can crash.
            answer = pysolvers.cadical195_solve_lim(self.cadical.cadical, [], 0)
        if answer < 0:
            return None
        model = pysolvers.cadical195_model(self.cadical.cadical)
        return tuple(v for options in choices for v, x in options.items() if model[x - 1] > 0)


def refute(clauses: list[list[int]], deadline: Deadline) -> list[Lemma]:
    """The lemmas that the empty clause rests on, numbered on from the clauses."""
    solver = SatSolver()
    solver.cadical.configure({"lrat": 1, "binary": 0, "inprocessing": 0})
    with TemporaryFile() as trace:
        # `with_proof` starts the trace before any option can be set, and gives no hints.
        stream = pysolvers.cadical195_tracepr(solver.cadical.cadical, trace)
        try:
            solver.add(clauses)
            if solver.propose([], deadline) is not None:
                raise AssertionError("the finished formula has a model")
            pysolvers.flushpr(stream)
        finally:
            solver.cadical.delete()
        trace.seek(0)
        steps = (line.split(b" ", 1) for line in trace if b"d" not in line)
        return _trimmed({int(name): step for name, step in steps}, len(clauses), deadline)


def _trimmed(steps: dict[int, bytes], given: int, deadline: Deadline) -> list[Lemma]:
    # The solver numbers the given clauses in order, but its own lemmas may come in between.
    inputs = (name for name in count(1) if name not in steps)
    numbers = dict(zip(inputs, range(1, given + 1), strict=False))
    needed = {next(name for name, step in steps.items() if step.startswith(b"0 "))}
    for name in reversed(steps):
        if name in needed:
            deadline.remaining()
            needed.update(map(int, (b" " + steps[name]).split(b" 0 ")[1].split()))
    lemmas = []
    for name in filter(needed.__contains__, steps):
        deadline.remaining()
        literals, hints = (b" " + steps[name]).split(b" 0 ")
        named = [str(numbers[int(hint)]) for hint in hints.split()[:-1]]
        lemmas.append(Lemma(f"{literals.decode()} 0".lstrip(), " ".join(named)))
        numbers[name] = given + len(lemmas)
    return lemmas
