"""A game as an SMT-LIB script whose models are its equilibria."""

import json
from collections.abc import Iterator

from exactld.certificates.rules import Formula
from exactld.equilibria.smt_terms import assertion, joined
from exactld.model.game import Game
from exactld.model.numbers import common_denominator


def by_definition(game: Game, *, live: bool) -> Iterator[str]:
    """Spell out coalitions, swings and utility, so that the solver takes nothing on trust."""
    agents, everyone = range(len(game.names)), (1 << len(game.names)) - 1
    weights, quota = game.integer_form
    parameters = " ".join(f"(p{u} Int)" for u in agents)
    profile = " ".join(f"p{u}" for u in agents)

    def define(name: str, sort: str, body: str) -> str:
        return f"(define-fun {name} ({parameters}) {sort} {body})"

    def members(coalition: int) -> list[int]:
        return [u for u in agents if coalition >> u & 1]

    yield from _preamble(game)
    yield "; guru_u_C: the guru of u if its whole chain is in coalition C (a bit mask), else -1."
    for coalition in range(everyone + 1):
        accrued = []
        for u in members(coalition):
            rest, guru = coalition ^ 1 << u, "(- 1)"
            for v in set(game.neighbors[u]).intersection(members(rest)):
                guru = f"(ite (= p{u} {v}) (guru_{v}_{rest} {profile}) {guru})"
            yield define(f"guru_{u}_{coalition}", "Int", f"(ite (= p{u} {u}) {u} {guru})")
            accrued.append(f"(ite (>= (guru_{u}_{coalition} {profile}) 0) {weights[u]} 0)")
        yield define(f"wins_{coalition}", "Bool", f"(>= {joined('+', accrued, '0')} {quota})")

    a, b, scale = game.alpha.numerator, game.alpha.denominator, common_denominator(game.accuracies)
    yield f"; score_u is swings^{a} * accuracy^{b} up to a constant, so it ranks as utility does."
    raised = "swings" if a == 1 else str(0**a)
    for swings in range(1, (everyone + 3) // 2) if a != 1 else ():
        raised = f"(ite (= swings {swings}) {swings**a} {raised})"
    yield f"(define-fun raised ((swings Int)) Int {raised})"
    for u in agents:
        counts = [
            f"(ite (and (wins_{c | 1 << u} {profile}) (not (wins_{c} {profile}))) 1 0)"
            for c in range(everyone + 1)
            if not c >> u & 1
        ]
        yield define(f"swings_{u}", "Int", joined("+", counts, "0"))
        score = "0"
        for g, accuracy in enumerate(game.accuracies):
            product = f"(* {(accuracy * scale) ** b} (raised (swings_{u} {profile})))"
            score = f"(ite (= (guru_{u}_{everyone} {profile}) {g}) {product} {score})"
        yield define(f"score_{u}", "Int", score)

    chosen = [f"d{u}" for u in agents]
    for u in agents:
        yield f"(assert {joined('or', [f'(= d{u} {v})' for v in game.options(u)], 'false')})"
        for v in game.options(u):
            moved = " ".join([*chosen[:u], str(v), *chosen[u + 1 :]])
            yield f"(assert (>= (score_{u} {' '.join(chosen)}) (score_{u} {moved})))"
    if live:
        yield f"(assert (wins_{everyone} {' '.join(chosen)}))"
    yield "(check-sat)"


def by_clauses(formula: Formula) -> Iterator[str]:
    """For games too large to spell out: the clauses that the search learned."""
    yield from _preamble(formula.game)
    for variable in range(1, formula.variables + 1):
        yield f"(declare-const x{variable} Bool)"
    for u, options in enumerate(formula.choice):
        yield from (f"(assert (= x{variable} (= d{u} {v})))" for v, variable in options.items())
    yield from map(assertion, formula.clauses)
    yield "(check-sat)"


def _preamble(game: Game) -> Iterator[str]:
    yield "; Models are equilibria. d<u> is the number of agent u's delegate, or u if it votes."
    yield from ("(set-option :produce-models true)", "(set-logic QF_LIA)")
    for u, name in enumerate(game.names):
        yield f"(declare-const d{u} Int) ; {json.dumps(name)}"
