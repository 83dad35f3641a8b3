"""Changes to who the agents are and to their network, made on an election's JSON form."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from itertools import count
from typing import Any, TypeAlias

from exactld.formats.document import to_document
from exactld.formats.loading import load
from exactld.formats.networks import parse_network
from exactld.model.election import Election
from exactld.model.errors import InputError, quoted, require_choice, require_count
from exactld.model.game import MAX_PLAYERS
from exactld.model.names import name_text
from exactld.model.notice import Notice

_Agents: TypeAlias = list[dict[str, Any]]

USUAL_ACCURACY = "0.75"
NEW_GAME = {"agents": [{"name": "1", "accuracy": USUAL_ACCURACY}]}


def rebuilt(election: Election, change: Mapping[str, Any]) -> Election:
    """`change` has a `kind`, and that kind's arguments. The result's quota is a majority."""
    arguments = dict(change)
    require_choice("the change", kind := arguments.pop("kind", None), _CHANGES)
    if len(election.names) > MAX_PLAYERS:
        raise InputError(f"the page rebuilds up to {MAX_PLAYERS:,} agents; edit the file itself.")
    document = to_document(election)
    for setting in ("quota", "min_members"):
        document.pop(setting, None)
    notices = _CHANGES[kind](document["agents"], **arguments) or []
    is_game = all("accuracy" in agent for agent in document["agents"])
    changed = load(document, kind="game" if is_game else "election")
    return replace(changed, notices=tuple(notices))


def _agent(agents: _Agents, position: int) -> dict[str, Any]:
    require_count("the agent", position, 0, len(agents) - 1)
    return agents[position]


def _add(agents: _Agents, name: str | None = None) -> None:
    taken = {agent["name"] for agent in agents}
    name = name or next(str(k) for k in count(len(agents) + 1) if str(k) not in taken)
    agents.append({"name": name})
    if "accuracy" in agents[0]:
        agents[-1] |= {"accuracy": USUAL_ACCURACY, "neighbors": []}


def _rename(agents: _Agents, agent: int, name: str) -> None:
    old, name = _agent(agents, agent)["name"], name_text(name)
    if any(other["name"] == name != old for other in agents):
        raise InputError(f"another agent is called {quoted(name)}; choose another name.")
    for other in agents:
        other |= {key: name for key in ("name", "delegate") if other.get(key) == old}
        if "neighbors" in other:
            other["neighbors"] = [name if to == old else to for to in other["neighbors"]]


def _remove(agents: _Agents, agent: int) -> None:
    """Its delegators vote."""
    name = _agent(agents, agent)["name"]
    if len(agents) == 1:
        raise InputError("this is the last agent; add another first.")
    del agents[agent]
    for other in agents:
        _cut(other, name)


def _cut(agent: dict[str, Any], name: str) -> None:
    if agent.get("delegate") == name:
        del agent["delegate"]
    if name in agent.get("neighbors", ()):
        agent["neighbors"].remove(name)


def _play(agents: _Agents) -> None:
    """Make it a game. Each delegation gets its edge."""
    for agent in agents:
        agent.setdefault("accuracy", USUAL_ACCURACY)
        others = [*agent.get("neighbors", ()), agent.get("delegate")]
        agent["neighbors"] = [name for name in dict.fromkeys(others) if name]


def _link(agents: _Agents, agent: int, to: int, both: bool = False) -> None:
    _play(agents)
    _join(_agent(agents, agent), _agent(agents, to), both)


def _join(source: dict[str, Any], target: dict[str, Any], both: bool) -> None:
    if source is not target and target["name"] not in source["neighbors"]:
        source["neighbors"].append(target["name"])
    if both:
        _join(target, source, both=False)


def _unlink(agents: _Agents, agent: int, to: int, both: bool = False) -> None:
    """Whoever delegated along the edge votes."""
    source, target = _agent(agents, agent), _agent(agents, to)
    _cut(source, target["name"])
    if both:
        _cut(target, source["name"])


def _complete(agents: _Agents) -> None:
    _play(agents)
    for agent in agents:
        agent["neighbors"] = [other["name"] for other in agents if other is not agent]


def _paste(agents: _Agents, text: str, both: bool = False) -> list[Notice]:
    """Add edges as a file would give them, and any agents that they name."""
    network, notices = parse_network(str(text).encode(), undirected=both)
    _play(agents)
    known = {agent["name"] for agent in agents}
    if len(known | network.keys()) > MAX_PLAYERS:
        raise InputError(f"a game may have {MAX_PLAYERS:,} agents; paste fewer edges.")
    for name in network:
        if name not in known:
            _add(agents, name)
    by_name = {agent["name"]: agent for agent in agents}
    for name, others in network.items():
        for other in others:
            _join(by_name[name], by_name[other], both)
    return notices


_CHANGES: Mapping[str, Callable[..., list[Notice] | None]] = {
    change.__name__.removeprefix("_"): change
    for change in (_add, _rename, _remove, _play, _link, _unlink, _complete, _paste)
}
OF_THE_NETWORK = ("play", "link", "unlink", "complete", "paste")
