"""A claim about a game or an election as a theorem that plain `coqc` checks.

The file opens with all that a referee must read: the definitions (Plain.v), the game and the
claim. A test follows, with the proof that it is right (Decision.v), and Coq runs it. exactld only
proposes the claim, so a fault of ours gives a file that Coq rejects.
"""

from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from gmpy2 import mpq

from exactld.certificates.coq_text import (
    CLAIM,
    game_definition,
    list_of,
    numbers,
    proof_of_any_claim,
    shipped,
)
from exactld.equilibria.engines.enumeration import Enumeration
from exactld.equilibria.export.coq_cost import forecast, require_quick_indices
from exactld.equilibria.payoffs import Payoffs
from exactld.indices.power import power
from exactld.model.deadline import Deadline
from exactld.model.election import Election
from exactld.model.errors import LimitError
from exactld.model.game import Game, Profile, votes_first

_PROCEDURE = """\
   If the file is someone else's, do not trust coqc Claim.v: one line hidden below the claim can
   make a false claim check. Instead:
   1. Read down to the full stop that ends the definition of `claim`.
   2. Run: exactld check Claim.v --coq
   That throws away all the rest unread, and has Coq check the claim with its own copy of the proof.
   The rest is the same in every such file, so you may also replace it by hand with a copy that you
   trust, and run coqc. It must print: Closed under the global context. *)"""


class Claim(NamedTuple):
    """A statement in words and in Coq."""

    words: str
    statement: str


def theorem_file(
    game: Game, profile: Profile | None, live: bool, deadline: Deadline
) -> Iterator[str]:
    """Say whether the profile is an equilibrium. Without one, list all, or all the live ones."""
    payoffs = Payoffs(game)
    forecast(payoffs, profile)  # refuses what would take Coq too long
    claim = _listing(payoffs, live, deadline) if profile is None else _verdict(payoffs, profile)
    delegates = any(to != agent for agent, to in enumerate(game.choices))
    if profile is None and not live and delegates and not any(game.neighbors):
        # This is an election whose agents have accuracies, and hardly a game.
        with suppress(LimitError):
            indices = _indices(game)
            claim = Claim(
                f"{claim.words}, and {indices.words}",
                f"({claim.statement}) /\\\n  {indices.statement}",
            )
    return _file(game, claim)


def indices_file(election: Election) -> Iterator[str]:
    """Give each agent's index."""
    election.rule.require_only((), "a theorem in Coq")
    count, (words, statement) = len(election.names), _indices(election)
    parts = election.names, election.weights, election.choices, election.quota
    unused = "Accuracies, neighbors and alpha play no part in it"
    game = Game(*parts, (mpq(1),) * count, ((),) * count, mpq(1))
    return _file(game, Claim(f"{words}.\n   {unused}", statement))


def _indices(election: Election) -> Claim:
    require_quick_indices(election)
    indices = (mpq(agent.lower) for agent in power(election, method="exact").agents)
    rows = (f"(* {v} *) {index.numerator} # {index.denominator}" for v, index in enumerate(indices))
    profile = numbers(len(election.names) if to is None else to for to in election.choices)
    return Claim(
        "with these delegations the agents have these indices",
        f"let delegations := {profile} in\n"
        "  Forall2 Qeq (map (DB the_game delegations) (agents the_game)) [\n    "
        + ";\n    ".join(rows)
        + "]%Q",
    )


def _file(game: Game, claim: Claim) -> Iterator[str]:
    yield from [
        "(* Written by exactld. Save it as Claim.v, and run: coqc Claim.v",
        f"   The claim: {claim.words}.",
        "",
        _PROCEDURE,
        "",
        shipped("Plain"),
        *game_definition(game, "the_game"),
        "",
        f"{CLAIM}\n  {claim.statement}.",
        "",
        proof_of_any_claim(),
    ]


def _verdict(payoffs: Payoffs, profile: Profile) -> Claim:
    statement = f"equilibrium the_game {numbers(profile)}"
    if any(payoffs.moves(profile)):
        return Claim("the profile is not an equilibrium", f"~ {statement}")
    return Claim("the profile is an equilibrium", statement)


def _listing(payoffs: Payoffs, live: bool, deadline: Deadline) -> Claim:
    search = Enumeration(payoffs, deadline)
    found = [*search.equilibria(dead=False), *(() if live else search.equilibria(dead=True))]
    found.sort(key=votes_first)  # the order in which Coq finds them
    kind = "live " if live else ""
    wanted = "(equilibrium the_game d /\\ live the_game d)" if live else "equilibrium the_game d"
    if not found:
        return Claim(f"the game has no {kind}equilibrium", f"forall d, ~ {wanted}")
    noun = "equilibrium" if len(found) == 1 else "equilibria"
    return Claim(
        f"the game has exactly {len(found):,} {kind}{noun}",
        f"forall d, {wanted} <-> In d {list_of(found)}",
    )
