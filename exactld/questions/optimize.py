"""Whom to persuade: the few changes of delegation that most raise, or lower, one agent's DB."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from time import monotonic
from typing import Any, ClassVar, NamedTuple

from gmpy2 import mpq

from exactld.model import progress
from exactld.model.deadline import Deadline, OutOfTimeError
from exactld.model.election import MAX_AGENTS, Election, require_election
from exactld.model.errors import counted, quoted, require_count
from exactld.model.game import Game, named_network
from exactld.model.names import Name
from exactld.model.network import Network, edges_of, neighbor_positions
from exactld.model.notice import Notice, warn
from exactld.model.notices import election_notices, time_ran_out
from exactld.model.result import Result
from exactld.model.rules import MIN_MEMBERS, SUPPORT
from exactld.questions.bribery.problem import Bounds, Problem, without

TIMEOUT = 60

_LEAST_SETUP = 1  # seconds allowed for the power before any change, whatever the time-out
_SMALL = 40  # agents; past this, a proof gets only half of the time


class Move(NamedTuple):
    """`to` is the agent's own name if it should vote."""

    agent: str
    to: str


@dataclass(frozen=True, repr=False)
class Optimum(Result):
    """The best moves found, and the agent's power `before` and `after` them.

    `optimal` says that no moves are better, and is true only if that was proved. If `method` is
    "bounds", `before` and `after` are the middles of their bounds. `election` has the moves made,
    and `original` has not.
    """

    agent: str
    changes: int
    minimize: bool
    moves: tuple[Move, ...]
    optimal: bool
    before_lower: mpq
    before_upper: mpq
    after_lower: mpq
    after_upper: mpq
    election: Election
    notices: tuple[Notice, ...]
    original: Election = field(compare=False)
    _MIDDLES: ClassVar = {"before": "before_", "after": "after_"}

    @property
    def before(self) -> mpq:
        return (self.before_lower + self.before_upper) / 2

    @property
    def after(self) -> mpq:
        return (self.after_lower + self.after_upper) / 2

    @property
    def method(self) -> str:
        exact = self.before_lower == self.before_upper and self.after_lower == self.after_upper
        return "exact" if exact else "bounds"

    def summary(self) -> str:
        budget = f"at most {counted(self.changes, 'change')}"
        goal = f"the {'least' if self.minimize else 'most'} power for {quoted(self.agent)}"
        if self.optimal:
            verdict = "This is proved optimal" if self.moves else "It is proved that none helps"
        elif self.moves:
            verdict = "This is the best found, and better changes may exist"
        else:
            verdict = "None was found that helps, but one may exist"
        return f"Seeking {goal} by {budget}. {verdict}."

    def rows(self) -> list[dict[str, Any]]:
        """A row for each move, or one without any."""
        fields = ["before", "after"]
        if self.method != "exact":
            fields = [f"{field}_{side}" for field in fields for side in ("lower", "upper")]
        outcome = {field: getattr(self, field) for field in [*fields, "optimal"]}
        moves = [move._asdict() for move in self.moves] or [dict.fromkeys(Move._fields)]
        return [move | outcome for move in moves]


def optimize(
    election: Election,
    agent: Name,
    changes: int,
    *,
    minimize: bool = False,
    network: "Network | None" = None,
    undirected: bool = False,
    timeout: float | None = TIMEOUT,
) -> Optimum:
    """Find the at most `changes` changes of others' choices that give the agent the most power.

    A change is to vote or to delegate, and may make no cycle. Abstainers stay.

    Args:
        election: An Election or a Game.
        agent: Whose power is to change.
        changes: How many other agents may change their choice.
        minimize: Whether to seek the least power.
        network: Whom each agent may choose. A path, a mapping from names to neighbors, a networkx
            graph, or "complete". The default is the election's neighbors if it has any, and else
            anyone.
        undirected: Whether each edge goes both ways.
        timeout: Seconds, after which the result is the best found so far. None sets no limit.

    Raises:
        InputError: An argument is not valid.
        TimeoutError: Time ran out before the agent's present power was known.

    >>> result = optimize(Election.from_weights({"a": 1, "b": 1, "c": 1}), "a", 1)
    >>> print(result.moves, result.before, result.after, result.optimal)
    (Move(agent='b', to='a'),) 1/2 3/4 True
    """
    require_election(election)
    election.rule.require_only([SUPPORT, MIN_MEMBERS], "optimize")
    require_count("the number of changes", changes, 0, MAX_AGENTS)
    deadline = Deadline(timeout)
    position, names = election.position(agent), election.names
    assumed: list[Notice] = []
    neighbors = _neighbors(election, network, undirected, assumed)
    warn(assumed)
    with progress.until(Deadline(None if timeout is None else max(timeout, _LEAST_SETUP))):
        problem = Problem(election, position, int(changes), minimize, neighbors)
    notices = [*assumed, *election_notices(election)]
    try:
        with progress.until(deadline):
            _search(problem)
    except OutOfTimeError:
        optimal = False
        notices.append(time_ran_out("there is no proof that this is the best"))
    else:
        optimal = not problem.unsettled
        if not optimal:
            notices.append(
                Notice("unproved-optimum", "The bounds cannot tell these changes from some others.")
            )
    _drop_idle_moves(problem)
    if election.choices[position] is None:
        notices.append(
            Notice("abstainer", f"{quoted(names[position])} abstains, so its power is always 0.")
        )
    return Optimum(
        names[position],
        int(changes),
        minimize,
        tuple(Move(names[mover], names[to]) for mover, to in sorted(problem.moves.items())),
        optimal,
        *_index(problem.start, minimize),
        *_index(problem.best, minimize),
        replace(election, choices=tuple(problem.profile(problem.moves))),
        tuple(notices),
        election,
    )


def _search(problem: Problem) -> None:
    if not problem.changes or problem.election.choices[problem.agent] is None:
        return
    from threadpoolctl import threadpool_limits

    from exactld.questions.bribery.local_search import LocalSearch
    from exactld.questions.bribery.proof import Proof

    with threadpool_limits(1):  # the matrices are small, and threads only get in each other's way
        proof, search = Proof(problem), LocalSearch(problem)
        if proof.try_moving_all():
            return
        search.climb({})
        problem.unsettled = False  # the proof looks at every profile again
        restarts, started, searched = search.restarts(), monotonic(), 0.0
        for done, _ in enumerate(proof.steps()):
            progress.advance("Ruling out better moves", done)
            if len(problem.weights) > _SMALL and (now := monotonic()) - started > 1 + 2 * searched:
                next(restarts)
                searched += monotonic() - now


def _drop_idle_moves(problem: Problem) -> None:
    """Leave out any move that adds nothing. Only a small election can afford to look."""
    for mover in list(problem.moves) if len(problem.weights) <= _SMALL else ():
        fewer = without(problem.moves, mover)
        if problem.allows(fewer) and (score := problem.score(fewer)).lower >= problem.best.upper:
            problem.moves, problem.best = fewer, score


def _index(score: Bounds, minimize: bool) -> Bounds:
    return Bounds(-score.upper, -score.lower) if minimize else score


def _neighbors(
    election: Election, network: "Network | None", undirected: bool, notices: list[Notice]
) -> Sequence[Sequence[int]] | None:
    """Whom each agent may choose, or None for anyone."""
    own = named_network(election) if isinstance(election, Game) else election.stated.neighbors
    given = own if network is None else network
    edges = edges_of(given, notices, undirected=undirected, agents=election.positions)
    if edges == "complete" or (network is None and not any(edges.values())):
        return None
    neighbors = neighbor_positions(edges, election)
    complete = all(len(others) == len(neighbors) - 1 for others in neighbors)
    return None if complete or (network is None and not any(neighbors)) else neighbors
