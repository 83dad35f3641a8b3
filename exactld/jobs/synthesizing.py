"""Looking for a game without an equilibrium, on a number of agents or on a network."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any, Literal, TypeAlias

from gmpy2 import mpq

from exactld.equilibria.synthesis import strengths
from exactld.equilibria.synthesis.conditions import Unknowns
from exactld.equilibria.synthesis.counterexample import Counterexample
from exactld.model.deadline import Deadline, OutOfTimeError
from exactld.model.errors import InputError, LimitError, listed, require_count
from exactld.model.game import MAX_PLAYERS, Game, read_alpha
from exactld.model.names import Name, by_name
from exactld.model.network import Edges, Network, edges_of, mirrored
from exactld.model.notice import Notice, warn
from exactld.model.notices import low_quota, time_ran_out
from exactld.model.numbers import Number

Weights: TypeAlias = str | Iterable[Number] | Mapping[Name, Number]

PATIENCE = 60.0
_MOST_QUOTAS = 1000
_REACH = 100  # agents with free edges; beyond, even stating the question takes too long


def synthesize(
    agents: int | None = None,
    *,
    quota: Number | None = None,
    alpha: Number = 1,
    weights: Weights | None = None,
    network: "Network | None" = None,
    undirected: bool = False,
    live: bool = False,
    timeout: float | None = PATIENCE,
) -> Counterexample:
    """Find a game with no equilibrium (with `live`, no live one), or prove that there is none.

    Accuracies are in (1/2, 1].

    Args:
        agents: How many there are, unless `weights` or `network` tells.
        quota: A weight, or a share such as "60%". Without it, every quota above half is covered.
        alpha: The exponent of power in utility, above 0.
        weights: In the agents' order, or by name. The default is 1 for each.
        network: Fixes the edges. A path, a mapping from names to neighbors, a networkx graph, or
            "complete".
        undirected: Whether each edge goes both ways.
        live: Whether to rule out only live equilibria.
        timeout: Seconds, after which `found` is None unless a game was found.

    Raises:
        InputError: An argument is not valid.
        LimitError: The weights allow too many quotas.

    >>> synthesize(4).found
    False
    """
    from exactld.equilibria.synthesis.search import FIRST_BITS, Synthesis, ever_simpler

    deadline, exponent = Deadline(timeout), read_alpha(alpha)
    if not exponent:
        raise InputError(
            "alpha is 0, where every game has an equilibrium; give one above 0 and at most 1."
        )
    notices: list[Notice] = []
    edges = None if network is None else edges_of(network, notices, undirected=undirected)
    warn(notices)
    frame = replace(_frame(agents, edges, weights, quota), alpha=exponent)
    count = len(frame.names)
    quotas = _majority_quotas(frame) if quota is None else (frame.quota,)
    least = strengths.weakest(exponent, FIRST_BITS)[0]
    unknowns = Unknowns(count, network is not None, undirected, least, frame.weights)

    def searches() -> Iterator[Synthesis]:
        for each in quotas:
            deadline.remaining()
            yield Synthesis(replace(frame, quota=each), unknowns, live, deadline)

    game, settled = None, False
    if unknowns.fixed or count <= _REACH:
        with suppress(OutOfTimeError), deadline:
            for simpler in ever_simpler(list(searches())):
                game = simpler
            settled = True
    notices += [*frame.notices, *low_quota(frame)]
    if game and not settled:
        notices.append(time_ran_out("a simpler game may exist"))
    kind = "this" if unknowns.fixed else "any undirected" if undirected else "any"
    found = True if game else False if settled else None
    question = count, quotas, live, exponent, frame.weights, f"{kind} network"
    return Counterexample(found, game, *question, tuple(notices))


def _majority_quotas(frame: Game) -> tuple[mpq, ...]:
    """The weights above half that a coalition can have. Any other quota acts like the next one."""
    sums = {mpq(0)}
    for weight in frame.weights:
        sums |= {total + weight for total in sums}
        if len(sums) > 2 * _MOST_QUOTAS:
            raise LimitError(f"these weights allow over {_MOST_QUOTAS:,} quotas; give a --quota.")
    return tuple(sorted(total for total in sums if 2 * total > frame.total_weight))


def _frame(
    agents: int | None,
    network: Edges | Literal["complete"] | None,
    weights: Weights | None,
    quota: Number | None,
) -> Game:
    """A game with the names and weights, and every edge that may be used."""
    given = _read_weights(weights)
    if network is None or network == "complete":
        if agents is None and given is None:
            raise InputError("say how many agents with --agents, or give a --network file.")
        count = len(given or ()) if agents is None else agents
        require_count("the number of agents", count, 1, MAX_PLAYERS)
        named = isinstance(given, dict) and len(given) == count
        names = list(given or ()) if named else [str(number + 1) for number in range(count)]
        neighbors: Any = "complete"
    else:
        names, neighbors = _nodes(agents, network), network
    if isinstance(given, list):
        if len(given) != len(names):
            raise InputError(
                f"there are {len(given):,} weights for {len(names):,} agents; give one for each."
            )
        given = dict(zip(names, given, strict=True))
    if strangers := [name for name in given or () if name not in names]:
        raise InputError(f"the weights name {listed(strangers)}, and the agents {listed(names)}.")
    everyone = dict.fromkeys(names, 1)
    return Game.from_accuracies(everyone, neighbors=neighbors, weights=given, quota=quota)


def _read_weights(weights: Weights | None) -> list[Any] | dict[str, Any] | None:
    if weights is None or isinstance(weights, Mapping):
        return None if weights is None else by_name(weights)
    if not isinstance(weights, Iterable):
        raise InputError("give the weights as a list, with one for each agent.")
    return weights.split(",") if isinstance(weights, str) else list(weights)


def _nodes(agents: int | None, edges: Edges) -> list[str]:
    both = mirrored(edges)
    if agents not in (None, len(both)):
        raise InputError(
            f"the network has {len(both):,} agents, not {agents}; leave out --agents, or give "
            "each agent without an edge a line of its own."
        )
    return list(both)
