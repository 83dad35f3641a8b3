"""Z3, on the same clauses."""

from collections.abc import Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait

import z3

from exactld.equilibria.smt_terms import assertion
from exactld.model.deadline import Deadline

_GLANCE = 0.05  # seconds


class Z3Solver:
    def __init__(self) -> None:
        self._context = z3.Context()
        self._solver = z3.SolverFor("QF_FD", ctx=self._context)
        self._watched, self._declared = Watched(self._solver), 0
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
        if not self._watched.satisfiable(deadline):
            return None
        model = self._solver.model()
        return tuple(next(v for v, x in own.items() if self._holds(model, x)) for own in choices)

    def _holds(self, model: z3.ModelRef, variable: int) -> bool:
        if variable not in self._atoms:
            self._atoms[variable] = z3.Bool(f"x{variable}", self._context)
        value = z3.Z3_model_get_const_interp
        found = value(self._context.ref(), model.model, self._atoms[variable].decl().ast)
        return bool(found) and z3.Z3_get_bool_value(self._context.ref(), found) == z3.Z3_L_TRUE


class Watched:
    """Z3 works in a thread, while the caller watches the deadline."""

    def __init__(self, solver: z3.Solver) -> None:
        self._solver, self._thread = solver, ThreadPoolExecutor(1)
        solver.set("ctrl_c", False)  # its own handler loses a signal that comes as it finishes
        z3.Z3_enable_concurrent_dec_ref(solver.ctx.ref())

    def satisfiable(self, deadline: Deadline, *assumed: z3.BoolRef) -> bool:
        deadline.remaining()
        answer = self._thread.submit(self._solver.check, *assumed)
        try:
            while wait([answer], _GLANCE).not_done:
                deadline.remaining()
        finally:
            while not answer.done():
                self._solver.ctx.interrupt()
                wait([answer], _GLANCE)
        if answer.result() == z3.unknown:  # the theories are decidable, so only memory stops it
            raise MemoryError
        return bool(answer.result() == z3.sat)
