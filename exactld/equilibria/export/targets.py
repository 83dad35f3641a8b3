"""The game for other programs: Gambit, SMT solvers, SAT solvers and Coq."""

from collections.abc import Iterator, Mapping
from itertools import product
from typing import Literal, get_args
from urllib.parse import quote

from gmpy2 import mpq

from exactld.certificates.rules import Formula
from exactld.certificates.writing import dimacs
from exactld.equilibria.engines.enumeration import profile_count
from exactld.equilibria.engines.learning import Search, sat
from exactld.equilibria.export import coq, smtlib
from exactld.equilibria.payoffs import Payoffs
from exactld.model.deadline import Deadline
from exactld.model.election import Election
from exactld.model.errors import InputError, LimitError, require_choice
from exactld.model.game import Game, read_profile, require_game
from exactld.model.names import Name
from exactld.model.numbers import short_text
from exactld.model.progress import advance

Target = Literal["nfg", "smt2", "cnf", "coq"]
TARGETS: tuple[str, ...] = get_args(Target)

_MOST_PAYOFFS = 30_000_000
_SPELLED_OUT = 7  # agents; the script doubles with each
_LARGEST_EXPONENT = 100


def export(
    game: Election,
    to: Target,
    *,
    profile: Mapping[Name, Name | None] | None = None,
    live: bool = False,
    timeout: float | None = None,
) -> str:
    """The game as the text of a file.

    Args:
        game: A Game. For "coq" it may be any election, and the theorem then gives its indices.
        to: "nfg" is the payoff table. The models of "smt2" and "cnf" are the equilibria. "coq" is a
            theorem that lists them.
        profile: For "coq": say instead whether this is an equilibrium. Agents not listed vote.
        live: Whether to leave out the dead equilibria.
        timeout: Seconds allowed.

    Raises:
        InputError: This is no game, or the arguments do not go together.
        LimitError: The file would be too large.
        TimeoutError: Time ran out.
    """
    if to == "coq" and type(game) is Election and profile is None and not live:
        return "\n".join(coq.indices_file(game)) + "\n"
    require_game(game)
    assert isinstance(game, Game)
    require_choice("the target", to, TARGETS)
    if to == "nfg" and live:
        raise InputError("a payoff table has every profile; --live is for smt2, cnf and coq.")
    if profile is not None and to != "coq":
        raise InputError(f"{to} holds the whole game; --profile is for --to coq.")
    if profile is not None and live:
        raise InputError("--profile asks about one profile and --live for a list; give only one.")
    with Deadline(timeout) as deadline:
        if to == "cnf":
            return dimacs(_finished_formula(game, live, deadline))
        if to == "coq":
            chosen = None if profile is None else read_profile(game, profile)
            lines = coq.theorem_file(game, chosen, live, deadline)
        elif to == "nfg":
            lines = _nfg(game, deadline)
        elif len(game.names) <= _SPELLED_OUT and game.alpha.denominator <= _LARGEST_EXPONENT:
            lines = smtlib.by_definition(game, live=live)
        else:
            lines = smtlib.by_clauses(_finished_formula(game, live, deadline))
        return "\n".join(lines) + "\n"


def payoff_notice(game: Game) -> str | None:
    """What the payoffs in an .nfg file are, where they are not the utilities."""
    a, b = game.alpha.numerator, game.alpha.denominator
    if b == 1:
        return None
    return (
        f"At alpha = {a}/{b} utilities are irrational, so each payoff is the utility to the power "
        f"{b}. Pure equilibria are the same; mixed ones are not."
    )


def _finished_formula(game: Game, live: bool, deadline: Deadline) -> Formula:
    """Search to the end, then take back the clauses that blocked the equilibria found."""
    search = Search(Payoffs(game), sat, deadline)
    for dead in (False,) if live else (False, True):
        for _ in search.equilibria(dead=dead):
            pass
    formula = search.formula
    blocking = {reason.last_clause for reason in formula.reasons if reason.rule == "listed"}
    formula.clauses = [c for number, c in enumerate(formula.clauses, 1) if number not in blocking]
    if live:
        formula.apply("only-live")
    return formula


def _nfg(game: Game, deadline: Deadline) -> Iterator[str]:
    agents, total = range(len(game.names)), profile_count(game)
    if total * len(agents) > _MOST_PAYOFFS:
        raise LimitError(
            f"the table would have {short_text(mpq(total * len(agents)))} payoffs, past the limit "
            f"of {_MOST_PAYOFFS:,}; export --to cnf, or use solve."
        )
    a, b = game.alpha.numerator, game.alpha.denominator
    if b > _LARGEST_EXPONENT:
        raise LimitError(
            f"exact payoffs need an alpha with a denominator up to {_LARGEST_EXPONENT}."
        )
    # Gambit takes only plain ASCII labels, so anything else is percent-encoded.
    labels = [quote(name, safe="!#$&'()*+,/:;<=>?@[]^`{|}") for name in game.names]
    yield 'NFG 1 R "Delegation game" { ' + " ".join(f'"{label}"' for label in labels) + " }"
    yield "{"
    for u in agents:
        yield '  { "vote" ' + "".join(f'"to {labels[v]}" ' for v in game.neighbors[u]) + "}"
    yield "}"
    yield f'"{payoff_notice(game) or "Payoffs are exact utilities."}"'
    payoffs, written = Payoffs(game), {}
    # The first player's strategy changes fastest.
    for done, backwards in enumerate(product(*(game.options(u) for u in reversed(agents)))):
        deadline.remaining()
        advance("Writing payoffs", done, total)
        profile = backwards[::-1]
        outcomes = [payoffs.outcomes(profile, u)[profile[u]] for u in agents]
        for swings, guru in outcomes:
            if (swings, guru) not in written:
                power = mpq(swings, 2 ** (len(agents) - 1))
                written[swings, guru] = str(
                    0 if guru is None else power**a * game.accuracies[guru] ** b
                )
        yield " ".join(written[outcome] for outcome in outcomes)
