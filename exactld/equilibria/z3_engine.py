"""Z3, on the same clauses."""

from collections.abc import Iterable, Sequence

import z3

from exactld.equilibria.deadline import Deadline
from exactld.equilibria.smtlib import assertion


class Z3Solver:
    def __init__(self) -> None:
        self._context = z3.Context()
        self._solver = z3.SolverFor("QF_FD", ctx=self._context)
        self._declared = 0
        self._atoms: dict[int, z3.BoolRef] = {}

    def add(self, clauses: Iterable[list[int]]) -> None:
        # Parsing text is many times faster than building terms through Python.
        clauses = list(clauses)
        highest = max((abs(literal) for clause in clauses for literal in clause), default=0)
        fresh = range(self._declared + 1, highest + 1)
        self._declared += len(fresh)
        declarations = "".join(f"(declare-const x{variable} Bool)" for variable in fresh)
        self._solver.from_string(declarations + "".join(map(assertion, clauses)))

    def propose(
        self, choices: Sequence[dict[int, int]], deadline: Deadline
    ) -> tuple[int, ...] | None:
        if not satisfiable(self._solver, deadline):
            return None
        model = self._solver.model()
        return tuple(next(v for v, x in own.items() if self._holds(model, x)) for own in choices)

    def _holds(self, model: z3.ModelRef, variable: int) -> bool:
        if variable not in self._atoms:
            self._atoms[variable] = z3.Bool(f"x{variable}", self._context)
        value = z3.Z3_model_get_const_interp
        found = value(self._context.ref(), model.model, self._atoms[variable].decl().ast)
        return bool(found) and z3.Z3_get_bool_value(self._context.ref(), found) == z3.Z3_L_TRUE


def satisfiable(solver: z3.Solver, deadline: Deadline, *assumed: z3.BoolRef) -> bool:
    """Z3's answer. It stops without one only for the clock or for Ctrl-C."""
    if (seconds := deadline.remaining()) < 4e6:
        solver.set("timeout", int(1000 * seconds) + 20)
    answer = solver.check(*assumed)
    if answer == z3.unknown:
        deadline.remaining()
        raise MemoryError if "memory" in solver.reason_unknown() else KeyboardInterrupt
    return bool(answer == z3.sat)
