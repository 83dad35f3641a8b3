"""CaDiCaL, through python-sat."""

from collections.abc import Iterable, Sequence

import pysolvers
from pysat.solvers import Cadical195

from exactld.equilibria.deadline import Deadline

_CONFLICTS = 2000  # between looks at the clock; this solver cannot be interrupted otherwise


class SatSolver:
    def __init__(self, *, with_proof: bool = False) -> None:
        self._solver = Cadical195(with_proof=with_proof)

    def add(self, clauses: Iterable[list[int]]) -> None:
        for clause in clauses:
            self._solver.add_clause(clause)

    def propose(
        self, choices: Sequence[dict[int, int]], deadline: Deadline
    ) -> tuple[int, ...] | None:
        answer = None
        while answer is None:
            deadline.remaining()
            self._solver.conf_budget(_CONFLICTS)
            try:
                answer = self._solver.solve_limited()
            except pysolvers.error:  # how python-sat reports Ctrl-C
                raise KeyboardInterrupt from None
        if not answer:
            return None
        model = self._solver.get_model()
        return tuple(v for options in choices for v, x in options.items() if model[x - 1] > 0)

    def proof(self) -> list[str]:
        """The DRUP lines that led to "unsatisfiable". The solver may leave out the last."""
        lines = self._solver.get_proof()
        return [*lines[: lines.index("0") if "0" in lines else None], "0"]
