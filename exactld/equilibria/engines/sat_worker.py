"""CaDiCaL in a process of its own, as it aborts when memory runs out. `sat_engine.py` runs this.

Each line of input is a request in JSON, and each has one line in reply.
"""

import json
import os
import signal
import sys
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from pysat.solvers import Cadical195

_NO_DISK = 71  # an exit code
_CONFLICTS = 2000  # between replies, so that the caller can look at its clock
# python-sat starts a proof before an option can be set, but CaDiCaL also reads the environment.
_FOR_PROOFS = {"CADICAL_LRAT": "1", "CADICAL_BINARY": "0", "CADICAL_INPROCESSING": "0"}


class Worker:
    def __init__(self) -> None:
        self.solver = Cadical195()

    def reset(self, with_proof: bool) -> None:
        self.solver.delete()
        for option in [name for name in os.environ if name.startswith("CADICAL_")]:
            del os.environ[option]
        os.environ.update(_FOR_PROOFS if with_proof else {})
        self.solver = Cadical195(with_proof=with_proof)

    def add(self, clauses: list[list[int]]) -> None:
        for clause in clauses:
            self.solver.add_clause(clause)

    def solve(self, clauses: list[list[int]], shown: int) -> list[int] | bool | None:
        """The true variables up to `shown`, False if there is no model, or None if not done."""
        self.add(clauses)
        self.solver.conf_budget(_CONFLICTS)
        if satisfiable := self.solver.solve_limited():
            return [literal for literal in self.solver.get_model()[:shown] if literal > 0]
        return None if satisfiable is None else False

    def proof(self) -> list[str]:
        """The LRAT lines that add a lemma. Deleting the solver makes it write them out."""
        with os.fdopen(os.dup(self.solver.prfile.fileno()), errors="replace") as trace:
            self.solver.delete()
            trace.seek(0)
            return [line for line in trace if "d" not in line]


def serve() -> None:
    worker = Worker()
    for line in sys.stdin:
        request, *arguments = json.loads(line)
        reply: Any = getattr(worker, request)(*arguments)
        print(json.dumps(reply), flush=True)


if __name__ == "__main__":
    # Ctrl-C is the caller's to handle. Only in the main thread would python-sat take it over.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        ThreadPoolExecutor(1).submit(serve).result()
    except OSError:
        sys.exit(_NO_DISK)
