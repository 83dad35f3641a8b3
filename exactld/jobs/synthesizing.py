"""Looking for a game without an equilibrium, on a number of agents or on a network."""

from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

from gmpy2 import mpq

from exactld.equilibria.synthesis.conditions import Unknowns
from exactld.equilibria.synthesis.counterexample import Counterexample
from exactld.formats.files import PathLike
from exactld.formats.networks import mirrored, read_network
from exactld.model.deadline import Deadline, OutOfTimeError
from exactld.model.election import Name, by_name, name_text
from exactld.model.errors import InputError, require_count
from exactld.model.game import MAX_PLAYERS, Game
from exactld.model.notices import low_quota
from exactld.model.numbers import Number

PATIENCE = 60.0
_REACH = 100  # agents with free edges; beyond, even stating the question takes too long


def synthesize(
    agents: int | None = None,
    *,
    quota: Number | None = None,
    network: PathLike | Mapping[Name, Collection[Name]] | None = None,
    undirected: bool = False,
    live: bool = False,
    timeout: float | None = PATIENCE,
) -> Counterexample:
    """Find a game with no equilibrium (with `live`, no live one), or prove that there is none.

    Games have unit weights, alpha 1 and accuracies in (1/2, 1]. Without `quota` every quota above
    half is covered. A `network` fixes the edges: it is a file, a mapping or "complete".

    >>> synthesize(4).found
    False
    """
    from exactld.equilibria.synthesis.search import Synthesis, ever_simpler

    deadline, frame = Deadline(timeout), _frame(agents, network, undirected, quota)
    count = len(frame.names)
    quotas = (*map(mpq, range(count // 2 + 1, count + 1)),) if quota is None else (frame.quota,)
    unknowns = Unknowns(count, network is not None, undirected)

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
    notices = low_quota(frame)
    if game and not settled:
        notices.append("Time ran out in the search for a simpler game. This one stands.")
    kind = "this" if unknowns.fixed else "any undirected" if undirected else "any"
    found = True if game else False if settled else None
    return Counterexample(found, game, count, quotas, live, f"{kind} network", tuple(notices))


def _frame(agents: int | None, network: Any, undirected: bool, quota: Number | None) -> Game:
    """A game with the names, and every edge that may be used."""
    if network is None or network == "complete":
        if agents is None:
            raise InputError("say how many agents with --agents, or give a --network file.")
        require_count("the number of agents", agents, 1, MAX_PLAYERS)
        everyone = dict.fromkeys(range(1, agents + 1), 1)
        return Game.from_accuracies(everyone, neighbors="complete", quota=quota)
    if isinstance(network, Mapping):
        edges = {name: list(map(name_text, others)) for name, others in by_name(network).items()}
    else:
        edges = read_network(network)
    both = mirrored(edges)
    if agents not in (None, len(both)):
        raise InputError(
            f"the network has {len(both):,} agents, not {agents}; leave out --agents, or give "
            "each agent without an edge a line of its own."
        )
    neighbors = both if undirected else edges
    return Game.from_accuracies(dict.fromkeys(both, 1), neighbors=neighbors, quota=quota)
