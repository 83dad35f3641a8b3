"""For a small game, a proof that a reader can follow: every profile, and what breaks it."""

from exactld.equilibria.engines.enumeration import profile_count, profiles
from exactld.equilibria.payoffs import Payoffs
from exactld.equilibria.verify import Deviation, deviation
from exactld.model.game import Game, named_profile

_MOST_PROFILES = 128


def human_proof(game: Game) -> list[tuple[dict[str, str], Deviation | None]]:
    """Each profile with a gainful move, or None for an equilibrium. Empty if there are too many."""
    if profile_count(game) > _MOST_PROFILES:
        return []
    payoffs = Payoffs(game)
    moves = {profile: next(payoffs.moves(profile), None) for profile in profiles(game)}
    return [
        (named_profile(game, profile), deviation(payoffs, profile, *move) if move else None)
        for profile, move in moves.items()
    ]
