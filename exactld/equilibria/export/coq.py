"""A claim about a game as a theorem that plain `coqc` checks.

The file opens with all that a referee must read: the definitions (Plain.v), the game and the
claim. A test of equilibrium follows, with the proof that it is right (Decision.v), and Coq runs
it. exactld only proposes the claim, so a fault of ours gives a file that Coq rejects.
"""

from collections.abc import Iterable, Iterator
from importlib.resources import files
from typing import NamedTuple

from exactld.equilibria.engines.enumeration import Enumeration
from exactld.equilibria.export.coq_cost import forecast
from exactld.equilibria.payoffs import Payoffs
from exactld.model.deadline import Deadline
from exactld.model.errors import printable
from exactld.model.game import Game, Profile, votes_first
from exactld.model.numbers import common_denominator

_LONGEST_NAME = 200  # characters; Coq's stack overflows on a very long string
_LONGEST_LIST = 1000  # the same for a list, so a longer one is written in pieces


class Claim(NamedTuple):
    """A statement in words and in Coq, and the lemma of Decision.v that reduces it to a test."""

    words: str
    statement: str
    lemma: str


def theorem_file(
    game: Game, profile: Profile | None, live: bool, deadline: Deadline
) -> Iterator[str]:
    """Say whether the profile is an equilibrium. Without one, list all, or all the live ones."""
    payoffs = Payoffs(game)
    forecast(payoffs, profile)  # refuses what would take Coq too long
    claim = _listing(payoffs, live, deadline) if profile is None else _verdict(payoffs, profile)
    decision = _shipped("Decision.v").removeprefix("From ExactLD Require Import Plain.\n")
    yield from [
        "(* Written by exactld. Save it as Claim.v, and run: coqc Claim.v",
        f"   The claim: {claim.words}.",
        "   Read down to `Definition claim`. The rest is proof, which Coq checks. *)",
        "",
        _shipped("Plain.v"),
        *game_definition(game, "the_game"),
        "",
        f"Definition claim : Prop :=\n  {claim.statement}.",
        "",
        decision,
        "Theorem claim_holds : claim.",
        f"Proof. unfold claim. apply Decision.{claim.lemma}. vm_compute. reflexivity. Qed.",
        "",
        "Print Assumptions claim_holds.",
    ]


def game_definition(game: Game, called: str) -> Iterator[str]:
    """The game as a record of Plain.v, whose weights are whole."""
    scale = common_denominator([*game.weights, game.quota])
    if scale > 1:
        yield f"(* The weights and the quota are multiplied by {scale}, to make them whole. *)"
    yield f"Definition {called} : game := {{|"
    yield "  players := ["
    for agent, name in enumerate(game.names):
        accuracy, is_last = game.accuracies[agent], agent == len(game.names) - 1
        yield (
            f"    (* {agent} *) Player {_string(name)} {game.weights[agent] * scale} "
            f"({accuracy.numerator} # {accuracy.denominator}) {numbers(game.neighbors[agent])}"
            + ("];" if is_last else ";")
        )
    yield f"  quota := {game.quota * scale};"
    yield f"  alpha_num := {game.alpha.numerator}; alpha_den := {game.alpha.denominator} |}}."


def numbers(values: Iterable[int]) -> str:
    return "[" + "; ".join(map(str, values)) + "]"


def _verdict(payoffs: Payoffs, profile: Profile) -> Claim:
    statement = f"equilibrium the_game {numbers(profile)}"
    if any(payoffs.moves(profile)):
        return Claim("the profile is not an equilibrium", f"~ {statement}", "refute")
    return Claim("the profile is an equilibrium", statement, "confirm")


def _listing(payoffs: Payoffs, live: bool, deadline: Deadline) -> Claim:
    search = Enumeration(payoffs, deadline)
    found = [*search.equilibria(dead=False), *(() if live else search.equilibria(dead=True))]
    found.sort(key=votes_first)  # the order in which Coq finds them
    kind = "live " if live else ""
    wanted = "(equilibrium the_game d /\\ live the_game d)" if live else "equilibrium the_game d"
    if not found:
        lemma = "none_live" if live else "none"
        return Claim(f"the game has no {kind}equilibrium", f"forall d, ~ {wanted}", lemma)
    noun = "equilibrium" if len(found) == 1 else "equilibria"
    return Claim(
        f"the game has exactly {len(found):,} {kind}{noun}",
        f"forall d, {wanted} <-> In d {_list_of(found)}",
        "list_live" if live else "list_all",
    )


def _list_of(found: list[Profile]) -> str:
    pieces = [
        "[\n    " + ";\n    ".join(map(numbers, found[start : start + _LONGEST_LIST])) + "]"
        for start in range(0, len(found), _LONGEST_LIST)
    ]
    return pieces[0] if len(pieces) == 1 else "(" + " ++ ".join(pieces) + ")"


def _string(name: str) -> str:
    """A string literal on one line. Coq knows no escape but a doubled quote."""
    shown = name if len(name) <= _LONGEST_NAME else name[:_LONGEST_NAME] + "..."
    return '"' + printable(shown).replace('"', '""') + '"'


def _shipped(name: str) -> str:
    return files(__package__).joinpath(name).read_text("utf-8")
