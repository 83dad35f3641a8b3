"""Z3 and cvc5 read the same SMT-LIB, and must agree."""

import re
from collections.abc import Iterable, Iterator

import cvc5
import z3

BOTH = "Z3 and cvc5"
_BATCH = 100  # goals for one solver, which slows down as their terms pile up


def satisfiable(script: str) -> list[bool]:
    """The answer to each (check-sat). Anything but two equal, definite answers is an error."""
    script = f"(set-logic ALL)\n{script}"
    context = z3.Context()
    answers = z3.Z3_eval_smtlib2_string(context.ref(), script).split()
    if not answers or answers != "".join(_by_cvc5(script)).split() or "unknown" in answers:
        raise AssertionError("Z3 and cvc5 do not confirm each other")
    return [{"sat": True, "unsat": False}[answer] for answer in answers]


def _by_cvc5(script: str) -> Iterator[str]:
    terms = cvc5.TermManager()
    solver, symbols = cvc5.Solver(terms), cvc5.SymbolManager(terms)
    solver.setOption("incremental", "true")
    parser = cvc5.InputParser(solver, symbols)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, script, "claim")
    while not (command := parser.nextCommand()).isNull():
        yield command.invoke(solver, symbols)


def valid(goals: Iterable[z3.BoolRef], given: Iterable[z3.BoolRef] = ()) -> bool:
    """Does each goal follow from what is given? Contradictory givens prove nothing."""
    distinct, given = list({goal.get_id(): goal for goal in goals}.values()), list(given)
    batches = (distinct[start : start + _BATCH] for start in range(0, len(distinct), _BATCH))
    return bool(distinct) and all(_all_follow(batch, given) for batch in batches)


def _all_follow(goals: list[z3.BoolRef], given: list[z3.BoolRef]) -> bool:
    everything = z3.Solver()
    everything.add(*given, *goals)
    lines = re.findall(r"\(declare-.*", everything.to_smt2())
    lines += [*(f"(assert {fact.sexpr()})" for fact in given), "(check-sat)"]
    lines += [f"(push 1) (assert (not {goal.sexpr()})) (check-sat) (pop 1)" for goal in goals]
    consistent, *counterexamples = satisfiable("\n".join(lines))
    return consistent and not any(counterexamples)
