"""The reasons that a clause may have. Each holds in every equilibrium, by the theorem it names.

A rule takes only agents' positions, tests its own conditions, and writes its own clauses.
So whatever rules are applied, and with whatever arguments, no equilibrium is excluded.
"""

from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import Any, NamedTuple, TypeAlias

from exactld.certificates import outcomes
from exactld.certificates.circuit import FALSE, TRUE
from exactld.certificates.encoding import Encoding, Tree
from exactld.certificates.outcomes import chain
from exactld.certificates.rejection import require
from exactld.model.game import Game, Profile, moved
from exactld.model.utility import Outcome, best_choices, ranking

Outcomes: TypeAlias = Callable[[Profile, int], Mapping[int, Outcome]]

DEEPEST_SHAPE = 30


class Reason(NamedTuple):
    """A rule, its arguments, and how many clauses the formula has once it is applied."""

    rule: str
    arguments: tuple[Any, ...]
    last_clause: int


class Formula(Encoding):
    """Clauses with their reasons. A search may bring a faster routine; the checker does not."""

    def __init__(self, game: Game, faster: Outcomes | None = None) -> None:
        super().__init__(game)
        self.outcomes, self.rank = faster or partial(outcomes.outcomes, game), ranking(game)
        self.weights, self.quota = game.integer_form
        self.reasons: list[Reason] = []

    def apply(self, rule: str, *arguments: Any) -> None:
        RULES[rule].write(self, *arguments)
        self.reasons.append(Reason(rule, arguments, len(self.clauses)))

    def differs(self, profile: Profile, among: Iterable[int]) -> list[int]:
        """Literals of which one is true unless these agents all choose as in the profile."""
        playable = len(profile) == len(self.agents) and all(map(dict.get, self.choice, profile))
        require(playable, "this is no profile of the game")
        return [-self.choice[u][profile[u]] for u in among]

    def no_worse_guru(self, agent: int) -> list[int]:
        accuracies = self.game.accuracies
        return [self.guru(agent, g) for g in self.agents if accuracies[g] >= accuracies[agent]]

    def majority(self) -> int:
        """How many agents reach the quota. Only for equal weights and alpha above 0."""
        require(
            len(set(self.weights)) == 1 and self.game.alpha, "needs equal weights and alpha > 0"
        )
        return -(-self.quota // self.weights[0])


def _enough(f: Formula, agents: tuple[int, ...]) -> None:
    """The profile is live if these agents all have a guru."""
    require(sum(f.weights[u] for u in set(agents)) >= f.quota, "they do not hold the quota")
    f.add(f.live, *(-f.counted(u) for u in agents))


def _needed(f: Formula, agents: tuple[int, ...]) -> None:
    """The profile is dead if none of these agents has a guru."""
    require(sum(f.weights[u] for u in set(f.agents) - set(agents)) < f.quota, "the others suffice")
    f.add(-f.live, *map(f.counted, agents))


def _guru(f: Formula, agent: int) -> None:
    """An agent who would gain from any guru, or have power as a voter, accepts no worse guru."""
    require(not f.game.alpha or f.weights[agent] == max(f.weights), "it may be a dummy as a voter")
    f.add(-f.live if f.game.alpha else FALSE, *f.no_worse_guru(agent))


def _swing(f: Formula, profile: Profile, agent: int, coalition: tuple[int, ...]) -> None:
    """The same, where a coalition shows that the agent would have power as a voter."""
    others = sorted(set(coalition) - {agent})
    differs = f.differs(profile, others)
    voting = moved(profile, agent, agent)

    def accrued(members: set[int]) -> int:
        return sum(f.weights[u] for u in members if set(chain(voting, u) or [-1]) <= members)

    require(accrued(set(others)) < f.quota <= accrued({agent, *others}), "this is no swing")
    f.add(*differs, *f.no_worse_guru(agent))


def _rescue(f: Formula, agent: int) -> None:
    """An agent without a guru would vote if that brought the quota within reach."""
    saved = [
        f.any_of([f.counted(u), TRUE if u == agent else f.reach[u].get(agent, FALSE)])
        for u in f.agents
    ]
    f.add(f.counted(agent), -f.at_least(f.majority(), saved))


def _shortcut(f: Formula, agent: int) -> None:
    """A delegator skips this delegate where it can, unless too many agents hang under it."""
    under = [f.reach[u].get(agent, FALSE) for u in f.agents if u != agent]
    too_many = f.at_least(len(f.agents) - f.majority() + 1, under)
    for k in f.agents:
        for j in f.game.neighbors[agent]:
            if k not in (agent, j) and agent in f.choice[k] and j in f.choice[k]:
                f.add(-f.live, -f.choice[k][agent], -f.choice[agent][j], too_many)


def _reply(f: Formula, profile: Profile, agent: int) -> None:
    """If all others choose as in the profile, the agent makes a best reply."""
    differs = f.differs(profile, [u for u in f.agents if u != agent])
    best = best_choices(f.outcomes(profile, agent), f.rank)
    f.add(*differs, *(f.choice[agent][choice] for choice in best))


def _shape(f: Formula, profile: Profile, agent: int, target: int) -> None:
    """In any forest of this shape, whoever has the agent's place has the same two indices.

    They are its index now, and after voting (`target` is the agent) or joining a guru.
    """
    f.differs(profile, ())
    chains = [chain(profile, u) for u in f.agents]
    require(
        all(0 < len(up) <= DEEPEST_SHAPE for up in chains), "someone has no guru, or is too deep"
    )
    require(target in (agent, profile[target]) and target in f.choice[agent], "no such move")
    trees = subtrees(f.weights, profile)
    brings = f.outcomes(profile, agent)
    now, then = brings[profile[agent]][0], brings[target][0]
    unlike = [-f.has_gurus([trees[u] for u in f.agents if profile[u] == u])]
    if target != agent:
        unlike.append(-f.has_place(target, (trees[target],)))
    for u in f.agents:
        if target == agent or target in f.game.neighbors[u]:
            offer = f.rank((then, u if target == agent else target))
            content = [g for g in f.agents if not f.rank((now, g)) < offer]
            if len(content) < len(f.agents):
                other_tree = 1 if chains[agent][-1] != target else -1
                f.add(
                    *unlike,
                    -f.has_place(u, tuple(trees[v] for v in chains[agent])),
                    FALSE if target == agent else other_tree * f.guru(u, target),
                    *(f.guru(u, g) for g in content),
                )


def subtrees(weights: tuple[int, ...], profile: Profile) -> dict[int, Tree]:
    """The subtree under each agent, in a profile where all have a guru."""
    trees: dict[int, Tree] = {}
    below: dict[int, list[Tree]] = {}
    for u in sorted(range(len(profile)), key=lambda u: -len(chain(profile, u))):
        trees[u] = weights[u], tuple(sorted(below.get(u, ())))
        below.setdefault(profile[u], []).append(trees[u])
    return trees


class Rule(NamedTuple):
    write: Callable[..., None]
    kinds: list[type]  # of its arguments in JSON
    theorem: str | None = None  # in proofs/coq/Statements.v


RULES = {
    "define": Rule(Encoding.define, [int], "rule_define"),
    "enough": Rule(_enough, [list], "rule_enough"),
    "needed": Rule(_needed, [list], "rule_needed"),
    "guru": Rule(_guru, [int], "rule_guru"),
    "swing": Rule(_swing, [list, int, list], "rule_swing"),
    "rescue": Rule(_rescue, [int], "rule_rescue"),
    "shortcut": Rule(_shortcut, [int], "rule_shortcut"),
    "reply": Rule(_reply, [list, int], "rule_reply"),
    "shape": Rule(_shape, [list, int, int], "rule_shape"),
    # These two state the claim, and the checker admits them only as the claim allows.
    "only-live": Rule(lambda f: f.add(f.live), []),
    "listed": Rule(lambda f, profile: f.add(*f.differs(profile, f.agents)), [list]),
}
