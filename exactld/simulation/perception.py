"""How an agent sees its options: by their exact indices, or by sampled ones."""

from typing import Literal, get_args

from exactld.model.utility import Outcome

Perceived = Literal["exact", "sampled"]
PERCEPTIONS: tuple[str, ...] = get_args(Perceived)


class Exact:
    """Outcomes as they are. Swings are out of `coalitions`."""

    def __init__(self, agents: int) -> None:
        self.coalitions: int = 2 ** (agents - 1)

    def see(self, outcome: Outcome) -> Outcome:
        return outcome


class Sampled:
    """A new estimate at every look, as in the paper.

    The swings among N fresh coalitions are Binomial(N, DB), so one draw replaces the N.
    """

    def __init__(self, agents: int, samples: int, seed: int) -> None:
        from numpy.random import default_rng

        self.coalitions, self._all = samples, Exact(agents).coalitions
        self._binomial = default_rng(seed).binomial

    def see(self, outcome: Outcome) -> Outcome:
        swings, guru = outcome
        return int(self._binomial(self.coalitions, swings / self._all)), guru
