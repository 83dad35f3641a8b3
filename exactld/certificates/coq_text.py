"""Games and lists as Coq reads them, and the Coq files that ship with the package."""

from collections.abc import Iterable, Iterator, Sequence
from importlib.resources import files

from exactld.model.errors import printable
from exactld.model.game import Game
from exactld.model.numbers import common_denominator

CLAIM = "Definition claim : Prop :="
_LONGEST_NAME = 200  # characters; Coq's stack overflows on a very long string
_LONGEST_LIST = 1000  # the same for a list, so a longer one is written in pieces


def shipped(module: str) -> str:
    return (files("exactld") / "coq" / f"{module}.v").read_text("utf-8")


def proof_of_any_claim() -> str:
    """All that follows the claim in an exported file."""
    decision = shipped("Decision").removeprefix("From ExactLD Require Import Plain.\n")
    return (
        f"{decision}\nTheorem claim_holds : claim.\nProof. unfold claim. Decision.prove. Qed.\n\n"
        "Print Assumptions claim_holds."
    )


def game_definition(game: Game, called: str, *, one_denominator: bool = False) -> Iterator[str]:
    """The game as a record of Plain.v, whose weights are whole."""
    scale = common_denominator([*game.weights, game.quota])
    common = common_denominator(game.accuracies) if one_denominator else None
    if scale > 1:
        yield f"(* The weights and the quota are multiplied by {scale}, to make them whole. *)"
    yield f"Definition {called} : game := {{|"
    yield "  players := ["
    for agent, name in enumerate(game.names):
        accuracy, is_last = game.accuracies[agent], agent == len(game.names) - 1
        denominator = common or accuracy.denominator
        yield (
            f"    (* {agent} *) Player {_string(name)} {game.weights[agent] * scale} "
            f"({accuracy * denominator} # {denominator}) {numbers(game.neighbors[agent])}"
            + ("];" if is_last else ";")
        )
    yield f"  quota := {game.quota * scale};"
    yield f"  alpha_num := {game.alpha.numerator}; alpha_den := {game.alpha.denominator} |}}."


def numbers(values: Iterable[int]) -> str:
    return "[" + "; ".join(map(str, values)) + "]"


def list_of(lists: Sequence[Sequence[int]]) -> str:
    pieces = [
        "[\n    " + ";\n    ".join(map(numbers, lists[start : start + _LONGEST_LIST])) + "]"
        for start in range(0, len(lists) or 1, _LONGEST_LIST)
    ]
    return pieces[0] if len(pieces) == 1 else "(" + " ++ ".join(pieces) + ")"


def _string(name: str) -> str:
    """A string literal on one line. Coq knows no escape but a doubled quote."""
    shown = name if len(name) <= _LONGEST_NAME else name[:_LONGEST_NAME] + "..."
    return '"' + printable(shown).replace('"', '""') + '"'
