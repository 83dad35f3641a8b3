"""How `auto` chooses between shapes and the SAT search.

The time that shapes take is known beforehand. That of the SAT search is not: on a sparse network
it may be done at once. So it gets a trial, of about half the time that the shapes would need.
The trial is counted in proposals, not seconds, so that a run repeats.
"""

from exactld.equilibria.engines import reach
from exactld.equilibria.engines.enumeration import profile_count
from exactld.model.game import Game
from exactld.model.votes import Votes

# What the shapes get done in the time of two proposals.
_SHAPES, _CERTIFIED_SHAPES, _WEIGHTED_PRODUCTS = 800, 16, 130_000
_WORTH_STARTING = 100  # proposals
_PROFILES_REFUTED = 5000  # by one proposal, at best
_FEW = 8  # agents. Their certificate is soon found by SAT, and other checkers can read it too.


def sat_trial(game: Game, certify: bool, *, listing: bool = True) -> int | None:
    """The proposals to allow before shapes take over, or None if they never should.

    At alpha 0 every shape passes the sieve, so they are no help in `listing` all equilibria.
    """
    if not reach.applies(game) or (listing and not game.alpha):
        return None
    count, votes, is_equal = len(game.names), Votes.of(game), reach.has_equal_weights(game)
    forests = reach.shape_count(count)
    if certify and not (is_equal and _FEW < count <= reach.MOST_AGENTS):
        return None
    if is_equal:
        proposals = forests // _CERTIFIED_SHAPES if certify else reach.work(game) // _SHAPES
    else:
        proposals = forests * votes.arrangements() * votes.quota**2 // _WEIGHTED_PRODUCTS
    hopeless = proposals < _WORTH_STARTING or profile_count(game) > _PROFILES_REFUTED * proposals
    return 0 if hopeless else proposals
