"""CaDiCaL, through python-sat, in a worker process whose end we can outlive and report."""

import atexit
import json
import os
import subprocess
import sys
import weakref
from collections.abc import Iterable, Sequence
from contextlib import suppress
from itertools import count
from pathlib import Path
from typing import Any

from exactld.certificates import rup
from exactld.certificates.rejection import RejectedError
from exactld.certificates.writing import Lemma, proof_lines
from exactld.model.deadline import Deadline
from exactld.model.errors import MachineError

_BATCH = 20_000  # clauses. A worker that has held more is not kept, so as to free its memory.
_NO_DISK = 71  # the worker's exit code
_FULL_DISK = (
    "the SAT solver could not write its proof to a temporary file; make room on that disk, or "
    "set TMPDIR to a folder on another."
)


class _Worker:
    def __init__(self) -> None:
        self.owner, self.clauses, self.busy = os.getpid(), 0, False
        self._process = subprocess.Popen(
            [sys.executable, "-P", Path(__file__).with_name("sat_worker.py")],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(map(str, sys.path))},
        )
        atexit.register(self.end)

    def ask(self, *request: object) -> Any:
        requests, replies = self._process.stdin, self._process.stdout
        assert requests
        assert replies
        self.busy = True
        with suppress(OSError):  # a worker that has ended gives no reply either
            requests.write(json.dumps(request).encode() + b"\n")
            requests.flush()
        if not (reply := replies.readline()).endswith(b"\n"):
            if (code := self._process.wait()) == _NO_DISK:
                raise MachineError(_FULL_DISK)
            raise MachineError(
                f"the SAT solver stopped (code {code}), as it does when memory runs out; "
                "free some memory, or use a smaller network."
            )
        self.busy = False
        return json.loads(reply)

    def is_ready(self) -> bool:
        return self.owner == os.getpid() and not self.busy and self._process.poll() is None

    def release(self) -> None:
        """Starting a worker takes longer than most small games, so keep it for the next."""
        if self.is_ready() and self.clauses <= _BATCH:
            _idle.append(self)
        else:
            self.end()

    def end(self) -> None:
        atexit.unregister(self.end)
        if self.owner == os.getpid():
            with suppress(OSError), self._process:
                self._process.kill()


_idle: list[_Worker] = []


def _any_worker() -> _Worker:
    with suppress(IndexError):
        while not (worker := _idle.pop()).is_ready():
            worker.end()
        return worker
    return _Worker()


class SatSolver:
    def __init__(self, *, with_proof: bool = False) -> None:
        self._worker = _any_worker()
        self._unsent: list[list[int]] = []
        weakref.finalize(self, self._worker.release)
        self._worker.ask("reset", with_proof)

    def add(self, clauses: Iterable[list[int]]) -> None:
        self._unsent += clauses
        if len(self._unsent) >= _BATCH:
            self._worker.ask("add", self._sent())

    def propose(
        self, choices: Sequence[dict[int, int]], deadline: Deadline
    ) -> tuple[int, ...] | None:
        shown, answer = max(choices[-1].values()) if choices else 0, None
        while answer is None:
            deadline.remaining()
            answer = self._worker.ask("solve", self._sent(), shown)
        if answer is False:
            return None
        true = set(answer)
        return tuple(v for options in choices for v, x in options.items() if x in true)

    def proof(self) -> list[str]:
        return list(self._worker.ask("proof"))

    def _sent(self) -> list[list[int]]:
        clauses, self._unsent = self._unsent, []
        self._worker.clauses += len(clauses)
        return clauses


def refute(clauses: list[list[int]], deadline: Deadline) -> list[Lemma]:
    """The lemmas that the empty clause rests on, numbered on from the clauses."""
    solver = SatSolver(with_proof=True)
    for start in range(0, len(clauses), _BATCH):
        deadline.remaining()
        solver.add(clauses[start : start + _BATCH])
    if solver.propose([], deadline) is not None:
        raise AssertionError("the finished formula has a model")
    # CaDiCaL says nothing when a write fails, so only a replay shows that the proof is whole.
    try:
        steps = (line.split(" ", 1) for line in solver.proof())
        lemmas = _trimmed({int(name): step for name, step in steps}, len(clauses), deadline)
        rup.replay(clauses, *proof_lines(lemmas, len(clauses)))
    except (RejectedError, ValueError, LookupError):
        raise MachineError(_FULL_DISK) from None
    return lemmas


def _trimmed(steps: dict[int, str], given: int, deadline: Deadline) -> list[Lemma]:
    # The solver numbers the given clauses in order, but its own lemmas may come in between.
    inputs = (name for name in count(1) if name not in steps)
    numbers = dict(zip(inputs, range(1, given + 1), strict=False))
    needed = set([name for name, step in steps.items() if step.startswith("0 ")][:1])
    for name in reversed(steps):
        if name in needed:
            deadline.remaining()
            needed.update(map(int, f" {steps[name]}".split(" 0 ")[1].split()))
    lemmas = []
    for name in filter(needed.__contains__, steps):
        deadline.remaining()
        literals, hints = f" {steps[name]}".split(" 0 ")
        named = [str(numbers[int(hint)]) for hint in hints.split()[:-1]]
        lemmas.append(Lemma(f"{literals} 0".lstrip(), " ".join(named)))
        numbers[name] = given + len(lemmas)
    return lemmas
