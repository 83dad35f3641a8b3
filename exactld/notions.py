"""The paper's notions, written to be read beside its definitions.

Coalitions are sets of names. A function that ranges over all coalitions takes 2^n steps,
and refuses more than 20 agents.

>>> from exactld import Election
>>> chain = Election.from_delegations({1: 2, 2: 3, 3: 4}, quota=3)
>>> is_winning(chain, {2, 3, 4}), is_winning(chain, {1, 2, 4}), is_distant(chain, 1)
(True, False, True)
"""

from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import combinations
from math import prod
from typing import Literal, TypeAlias

from gmpy2 import mpq

from exactld.model.ballots import Ballots
from exactld.model.election import Election
from exactld.model.errors import InputError, LimitError, quoted, require_choice
from exactld.model.names import Name, by_name, find, name_text
from exactld.model.rules import MIN_MEMBERS, SUPPORT

__all__ = [
    "Composition",
    "accrued",
    "ballot_banzhaf",
    "banzhaf",
    "chance_of_passing",
    "compose",
    "delegation_distance",
    "form_bloc",
    "is_dictator",
    "is_distant",
    "is_dummy",
    "is_symmetric",
    "is_unanimity",
    "is_winning",
    "is_winning_by_gurus",
    "minimally_winning_coalitions",
    "passes",
    "winning_coalitions",
]

_MAX_AGENTS, _MAX_VOTERS = 20, 12


@dataclass(frozen=True)
class Composition:
    """Two elections joined so that a coalition must win both ("and") or either ("or")."""

    first: "Vote"
    second: "Vote"
    operator: Literal["and", "or"]

    @property
    def names(self) -> tuple[str, ...]:
        """The agents of either part."""
        return tuple(dict.fromkeys(self.first.names + self.second.names))


Vote: TypeAlias = Election | Composition


def accrued(vote: Vote, coalition: Iterable[Name]) -> frozenset[str]:
    """The members whose whole chain, up to and including a guru, is in the coalition."""
    members = _members(vote, coalition)
    delegates = _delegates(vote)
    reached = {name for name in members if delegates[name] == name}
    while more := {name for name in members - reached if delegates[name] in reached}:
        reached |= more
    return frozenset(reached)


def is_winning(vote: Vote, coalition: Iterable[Name]) -> bool:
    """The delegative simple game: does the coalition accrue the quota, and any `min_members`?"""
    members = _members(vote, coalition)
    if isinstance(vote, Election):
        return _suffice(vote, accrued(vote, members))
    wins = [is_winning(part, members & set(part.names)) for part in (vote.first, vote.second)]
    return all(wins) if vote.operator == "and" else any(wins)


def is_winning_by_gurus(election: Election, coalition: Iterable[Name]) -> bool:
    """The gurus-only game: do its gurus, with all that they received, hold the quota?"""
    members = {election.position(name) for name in coalition}
    gurus = zip(election.names, election.forest.gurus, strict=True)
    return _suffice(election, [name for name, guru in gurus if guru in members])


def banzhaf(vote: Vote, agent: Name, *, gurus_only: bool = False) -> mpq:
    """The share of coalitions without the agent that lose, and win once it joins.

    This is DB by its definition, and the reference for every faster method. With `support`,
    each coalition counts by its chance.
    """
    if gurus_only and not isinstance(vote, Election):
        raise InputError("the gurus-only game is defined for an election, not a composition.")

    def wins(coalition: frozenset[str]) -> bool:
        if gurus_only and isinstance(vote, Election):
            return is_winning_by_gurus(vote, coalition)
        return is_winning(vote, coalition)

    joining = _members(vote, [agent])
    swings = [rest for rest in _without(vote, joining) if wins(rest | joining) and not wins(rest)]
    if not isinstance(vote, Election) or vote.support is None:
        return mpq(len(swings), 2 ** (len(vote.names) - 1))
    others = [(n, p) for n, p in zip(vote.names, vote.support, strict=True) if n not in joining]
    return sum((prod(p if n in rest else 1 - p for n, p in others) for rest in swings), mpq(0))


def winning_coalitions(vote: Vote) -> list[frozenset[str]]:
    """Every winning coalition of the delegative simple game, smallest first."""
    return [members for members in _without(vote, frozenset()) if is_winning(vote, members)]


def minimally_winning_coalitions(vote: Vote) -> list[frozenset[str]]:
    """The winning coalitions that lose when any accrued member leaves.

    As in the paper, one may also hold members that it does not accrue.
    """
    return [
        members
        for members in winning_coalitions(vote)
        if not any(is_winning(vote, members - {name}) for name in accrued(vote, members))
    ]


def is_dummy(vote: Vote, agent: Name) -> bool:
    """Does the agent change the outcome of no coalition?"""
    alone = _members(vote, [agent])
    return all(
        is_winning(vote, rest | alone) == is_winning(vote, rest) for rest in _without(vote, alone)
    )


def is_dictator(vote: Vote, agent: Name) -> bool:
    """Do exactly the coalitions with this agent win?"""
    alone = _members(vote, [agent])
    return is_winning(vote, alone) and not is_winning(vote, set(vote.names) - alone)


def is_symmetric(vote: Vote, first: Name, second: Name) -> bool:
    """Does every coalition of other agents fare the same with either of the two?"""
    one, other = _members(vote, [first]), _members(vote, [second])
    return all(
        is_winning(vote, rest | one) == is_winning(vote, rest | other)
        for rest in _without(vote, one | other)
    )


def delegation_distance(election: Election, agent: Name, target: Name) -> mpq:
    """The weight on the chain after the agent, up to and including the target."""
    here: int | None = election.position(agent)
    goal, passed = election.position(target), set[int]()
    while here != goal:
        here = None if here is None else election.choices[here]
        if here is None or here in passed:
            raise InputError(f"no chain leads from {quoted(agent)} to {quoted(target)}.")
        passed.add(here)
    return sum((election.weights[position] for position in passed), mpq(0))


def is_distant(election: Election, agent: Name) -> bool:
    """Does the chain above the agent win without it?"""
    above = election.forest.chain(election.position(agent))[1:]
    return _suffice(election, [election.names[position] for position in above])


def is_unanimity(election: Election) -> bool:
    """Is the quota all the weight that reaches a guru?"""
    election.rule.require_only([SUPPORT, MIN_MEMBERS], "is_unanimity")
    return bool(election.quota == _weight(election, accrued(election, election.names)))


def form_bloc(election: Election, first: Name, second: Name, name: Name = None) -> Election:
    """Merge two gurus, or an agent and its delegate, into one agent ("first+second")."""
    election.rule.require_only((), "form_bloc")
    i, j = (election.names[election.position(agent)] for agent in (first, second))
    bloc = f"{i}+{j}" if name is None else name_text(name)
    delegates = _delegates(election)
    if delegates[i] != j:
        i, j = j, i
    if i == j or not (delegates[i] == j or (delegates[i], delegates[j]) == (i, j)):
        raise InputError("a bloc joins two gurus, or an agent and its delegate.")
    if bloc in election.names and bloc not in (i, j):
        raise InputError(f"{quoted(bloc)} is taken; give the bloc another name.")
    if delegates[j] == i:
        delegates[j] = None  # A cycle of two has no guru, so merging it must not make one.
    renamed = {old: bloc if old in (i, j) else old for old in election.names}
    kept = {renamed[old]: to for old, to in delegates.items() if old != i}
    return Election.from_delegations(
        {new: None if to is None else renamed[to] for new, to in kept.items()},
        weights={new: _weight(election, [i, j] if new == bloc else [new]) for new in kept},
        abstainers=[new for new, to in kept.items() if to is None],
        quota=election.quota,
    )


def compose(first: Vote, second: Vote, operator: Literal["and", "or"]) -> Composition:
    """Join two elections. A shared agent must have one weight and delegate alike in both.

    Where its delegate belongs to only one of them, it must abstain in the other.
    """
    require_choice("the operator", operator, ("and", "or"))
    for part in first, second:
        if isinstance(part, Election):
            part.rule.require_only([MIN_MEMBERS], "compose")
    weights = _weights(first), _weights(second)
    delegates = _delegates(first), _delegates(second)
    for name in first.names:
        if name not in weights[1]:
            continue
        if weights[0][name] != weights[1][name]:
            raise InputError(f"{quoted(name)} must have the same weight in both elections.")
        for own, other in (delegates, delegates[::-1]):
            if own[name] is not None and other[name] != (own[name] if own[name] in other else None):
                raise InputError(
                    f"{quoted(name)} must make the same choice in both elections, or abstain "
                    "in the one that lacks its delegate."
                )
    return Composition(first, second, operator)


def passes(election: Election, cast: Mapping[Name, str]) -> bool:
    """In a vote with turnout: does a proposal pass if these agents cast "yes", "no" or "abstain"?

    A weight goes with its guru's ballot or, with override, the first ballot on its chain.
    """
    rule, delegates = _ballots(election), _delegates(election)
    ballots = {name_text(name): ballot for name, ballot in cast.items()}
    _members(election, ballots)
    tally = dict.fromkeys(("yes", "no", "abstain"), mpq(0))
    for agent, weight in zip(election.names, election.weights, strict=True):
        chain, name = [], agent
        while name not in chain and (delegate := delegates[name]) is not None:
            chain.append(name)
            name = delegate
        for name in chain:
            if name in ballots and (rule.override or delegates[name] == name):
                require_choice("the ballot", ballots[name], tally)
                tally[ballots[name]] += weight
                break
    return rule.passes(tally["yes"], tally["no"], tally["abstain"], election.total_weight)


def chance_of_passing(election: Election, given: Mapping[Name, str] | None = None) -> mpq:
    """The same if the `given` agents cast these ballots, and the rest by turnout and support."""
    rule, fixed = _ballots(election), by_name(given or {})
    if len(election.names) > _MAX_VOTERS:
        raise LimitError(f"listing ballots stops at {_MAX_VOTERS} agents; use exactld.power.")
    cases: list[tuple[Mapping[str, str], mpq]] = [(fixed, mpq(1))]
    for agent, (name, choice) in enumerate(zip(election.names, election.choices, strict=True)):
        turnout, yes = rule.turnout_of(agent, choice), election.rule.chance(agent)
        own = [
            ({name: "yes"}, turnout * yes),
            ({name: "no"}, turnout * (1 - yes)),
            ({}, 1 - turnout),
        ]
        if name not in fixed:
            cases = [({**cast, **more}, p * q) for cast, p in cases for more, q in own if q]
    return sum((chance for cast, chance in cases if passes(election, cast)), mpq(0))


def ballot_banzhaf(election: Election, agent: Name) -> mpq:
    """The chance that a proposal passes if the agent votes yes, and fails if it votes no.

    Turning a no into a yes never sinks a proposal, so that is a difference of two chances.
    """
    return chance_of_passing(election, {agent: "yes"}) - chance_of_passing(election, {agent: "no"})


def _ballots(election: Election) -> Ballots:
    if election.ballots is None:
        raise InputError("this is no vote with turnout; make it one with with_rules(turnout=1).")
    return election.ballots


def _members(vote: Vote, coalition: Iterable[Name]) -> frozenset[str]:
    members = frozenset(map(name_text, coalition))
    for stranger in members.difference(vote.names):
        find(stranger, dict.fromkeys(vote.names, 0))
    return members


def _without(vote: Vote, excluded: frozenset[str]) -> Iterator[frozenset[str]]:
    if len(vote.names) > _MAX_AGENTS:
        raise LimitError(f"listing coalitions stops at {_MAX_AGENTS} agents; use exactld.power.")
    others = [name for name in vote.names if name not in excluded]
    for size in range(len(others) + 1):
        yield from map(frozenset, combinations(others, size))


def _delegates(vote: Vote) -> dict[str, str | None]:
    if isinstance(vote, Election):
        choices = zip(vote.names, vote.choices, strict=True)
        return {name: None if to is None else vote.names[to] for name, to in choices}
    first, second = _delegates(vote.first), _delegates(vote.second)
    return {name: first.get(name) or second.get(name) for name in vote.names}


def _weights(vote: Vote) -> dict[str, mpq]:
    if isinstance(vote, Election):
        return dict(zip(vote.names, vote.weights, strict=True))
    return _weights(vote.first) | _weights(vote.second)


def _suffice(election: Election, names: Collection[str]) -> bool:
    return election.rule.wins(_weight(election, names), len(names))


def _weight(election: Election, names: Iterable[str]) -> mpq:
    return sum((election.weights[election.positions[name]] for name in names), mpq(0))
