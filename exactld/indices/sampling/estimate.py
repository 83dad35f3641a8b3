"""Sampled estimates of DB with their guarantee, and how they compare with the true values."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from gmpy2 import mpfr, mpq

from exactld.indices.answers import Request, answer
from exactld.indices.ballots.poll import Poll, poll_of
from exactld.indices.reduced import Reduced, members_of
from exactld.indices.result import AgentPower
from exactld.indices.sampling import hoeffding
from exactld.model import progress
from exactld.model.deadline import Deadline
from exactld.model.election import Election, require_election
from exactld.model.errors import (
    InputError,
    LimitError,
    listed,
    located,
    quoted,
    require_count,
    require_seed,
)
from exactld.model.names import Name, by_name
from exactld.model.notice import Caution, Notice, either, warn
from exactld.model.notices import election_notices
from exactld.model.numbers import Number, decimal_text, exact, short_text
from exactld.model.result import Drawable

PAPER_SAMPLES = 15_000
_MOST_DRAWS = 10**11  # samples times agents: some minutes of work


class AgentEstimate(NamedTuple):
    """One agent's estimate and interval. A check fills in the rest.

    Where only bounds on the index are affordable, `exact` is None, and so is `covered` if those
    bounds straddle an end of the interval.
    """

    name: str
    estimate: mpq
    lower: mpq
    upper: mpq
    exact: mpq | None = None
    covered: bool | None = None
    exact_lower: mpq | mpfr | None = None
    exact_upper: mpq | mpfr | None = None

    @property
    def power(self) -> mpq | None:
        """`exact`, under the name that every other result gives it."""
        return self.exact


@dataclass(frozen=True, repr=False)
class Estimate(Drawable):
    """Estimates that are within `epsilon` of DB, but for a chance of `delta`.

    `seed` is None for estimates that were handed in.
    """

    samples: int
    epsilon: mpq
    delta: mpq
    per_agent: bool
    seed: int | None
    checked: bool
    agents: tuple[AgentEstimate, ...]
    notices: tuple[Notice, ...]
    election: Election = field(compare=False)

    @property
    def covered(self) -> bool | None:
        """Whether every interval holds its index. None if unchecked or undecided."""
        verdicts = {agent.covered for agent in self.agents}
        return False if False in verdicts else None if None in verdicts else True

    def summary(self) -> str:
        source = "Handed-in estimates" if self.seed is None else f"Seed {self.seed}"
        whom = "each agent on its own" if self.per_agent else "all agents at once"
        text = (
            f"{source}, {self.samples:,} samples{self.election.rule.features_text()}: within "
            f"{decimal_text(self.epsilon, 3, 'up')} of the true power for {whom}, with probability "
            f"{short_text(100 * (1 - self.delta))}%."
        )
        if not self.checked:
            return text
        if self.covered:
            return f"{text} The guarantee held: every interval has the true value."
        missed = [agent.name for agent in self.agents if agent.covered is self.covered]
        if self.covered is None:
            return f"{text} Undecided: the proven bounds are too wide to judge {listed(missed)}."
        return f"{text} The guarantee failed: the true value is outside for {listed(missed)}."

    def rows(self) -> list[dict[str, Any]]:
        kept = 4 if not self.checked else 8 if self.agents[0].exact is None else 6
        return [dict(zip(a._fields[:kept], a, strict=False)) for a in self.agents]


def estimate(
    election: Election,
    *,
    quota: Number | None = None,
    samples: int | None = None,
    epsilon: Number | None = None,
    delta: Number = "0.05",
    per_agent: bool = False,
    seed: int = 0,
    check: bool = False,
    against: Mapping[Name, Number] | None = None,
    timeout: float | None = None,
) -> Estimate:
    """Estimate every agent's power from sampled coalitions, which agents join by their support.

    Args:
        election: An Election or a Game.
        quota: A weight, or a share such as "60%". It replaces the election's own.
        samples: How many coalitions to draw. The default is 15,000.
        epsilon: The half-width wanted, in place of `samples`. Hoeffding's bound gives one from the
            other.
        delta: The chance allowed that the guarantee fails.
        per_agent: Whether the intervals hold one at a time, and not all at once.
        seed: The same seed repeats a run exactly.
        check: Whether to compare the intervals with the true values.
        against: Another program's estimates by name, to be checked in place of our own.
        timeout: Seconds allowed.

    Raises:
        InputError: An argument is not valid.
        LimitError: So many samples would take too long.
        TimeoutError: Time ran out.

    >>> from exactld import load
    >>> estimate(load("example:star"), against={"4": 0.47}, epsilon=0.01).covered
    False
    """
    require_election(election)
    require_seed(seed)
    deadline, election = Deadline(timeout), election.with_rules(quota=quota)
    members = poll_of(election) if election.ballots else members_of(election)
    given = None if against is None else _handed_in(election, against)
    chance = _proportion(delta, "delta")
    agents = 1 if per_agent else len(given or election.names)
    samples, width = _guarantee(samples, epsilon, chance, agents)
    if given:
        found = [_around(name, value, width) for name, value in given.items()]
    else:
        with progress.until(deadline):
            found = _sampled(election, members, samples, seed, width)
    values = {agent.name: agent.estimate for agent in found}
    notices = [*election_notices(election), *_too_wide(election, members, values, width)]
    if checked := check or given is not None:
        tolerance = min(width / 10, mpq(1, 1000))
        request = replace(Request.checked(election, None, "auto", tolerance, 4), may_sample=False)
        truth = answer(election, request, deadline)
        found = [_judged(agent, truth[agent.name]) for agent in found]
        if truth.method == "bounds":
            notices.append(
                Notice(
                    "bounds", "Exact values would take too long, so the check uses proven bounds."
                )
            )
    if given:
        notices += (doubts := list(_doubts(election, found)))
        warn(doubts)
    drawn = None if given else int(seed)
    return Estimate(
        samples,
        width,
        chance,
        per_agent,
        drawn,
        checked,
        tuple(found),
        tuple(notices),
        election,
    )


def _guarantee(
    samples: int | None, epsilon: Number | None, delta: mpq, agents: int
) -> tuple[int, mpq]:
    if epsilon is None:
        samples = PAPER_SAMPLES if samples is None else samples
        require_count("the number of samples", samples, 1, 10**18)
        return int(samples), hoeffding.half_width(int(samples), delta, agents)
    if samples is not None:
        raise InputError("give the samples or epsilon, not both: each sets the other.")
    width = _proportion(epsilon, "epsilon")
    return hoeffding.samples_needed(width, delta, agents), width


def _proportion(value: Number, what: str) -> mpq:
    if not 0 < (number := exact(value, what)) < 1:
        raise InputError(f"{what} is {short_text(number)}; it must be above 0 and below 1.")
    return number


def _around(name: str, value: mpq, width: mpq) -> AgentEstimate:
    return AgentEstimate(name, value, max(value - width, mpq(0)), min(value + width, mpq(1)))


def _sampled(
    election: Election, members: Reduced | Poll, samples: int, seed: int, width: mpq
) -> list[AgentEstimate]:
    from exactld.indices.sampling.coalitions import sampled_swings

    if samples > (most := _MOST_DRAWS // len(election.names)):
        raise LimitError(
            f"{short_text(mpq(samples))} samples pass the limit of {most:,} for this many agents; "
            "ask for fewer samples or a larger epsilon. `exactld power` gives exact values or "
            "proven bounds."
        )
    if isinstance(members, Poll):
        return _sampled_ballots(election, members, samples, seed, width)
    shares = [mpq(count, samples) for count in sampled_swings(members, samples, seed)]
    values = members.spread(shares, len(election.names), mpq(0))
    return [_around(name, value, width) for name, value in zip(election.names, values, strict=True)]


def _sampled_ballots(
    election: Election, poll: Poll, samples: int, seed: int, width: mpq
) -> list[AgentEstimate]:
    """Chernoff's intervals are narrower than Hoeffding's, and fail no more often."""
    from exactld.indices.ballots.sampling import Sampler
    from exactld.indices.sampling.chernoff import intervals

    found = [AgentEstimate(name, mpq(0), mpq(0), mpq(0)) for name in election.names]
    if sum(poll.weights) >= max(poll.quorum, 1):
        counts = Sampler(poll, skips_dust=False).count(samples, seed)
        if (counts.sure != counts.possible).any():  # the same draws, on whole numbers
            counts = Sampler(poll, skips_dust=False, cuts_weights=False).count(samples, seed)
        lowers, uppers = intervals(counts, samples, float(2 * samples * width**2))
        for v, agent in enumerate(poll.agents):
            middle = mpq(int(counts.sure[v]), samples)
            found[agent] = AgentEstimate(found[agent].name, middle, mpq(lowers[v]), mpq(uppers[v]))
    return found


def _handed_in(election: Election, estimates: Mapping[Name, Number]) -> dict[str, mpq]:
    values = {}
    for name, value in by_name(estimates).items():
        with located(f"the estimate for {quoted(name)}"):
            election.position(name)
            values[name] = exact(value, "it")
            if not 0 <= values[name] <= 1:
                raise InputError(f"it is {short_text(values[name])}; give an index in [0, 1].")
    if not values:
        raise InputError("there are no estimates to judge; give at least one.")
    return {name: values[name] for name in election.names if name in values}


def _judged(agent: AgentEstimate, truth: AgentPower) -> AgentEstimate:
    inside = agent.lower <= truth.lower and truth.upper <= agent.upper
    outside = truth.upper < agent.lower or agent.upper < truth.lower
    return agent._replace(
        exact=truth.power,
        covered=bool(inside) if inside or outside else None,
        exact_lower=truth.lower,
        exact_upper=truth.upper,
    )


def _too_wide(
    election: Election, members: Reduced | Poll, values: Mapping[str, mpq], epsilon: mpq
) -> Iterator[Notice]:
    # An evident dummy's 0 is no failure of the sampling.
    names = (election.names[agent] for agent in members.agents)
    if swamped := sum(name in values and values[name] < 2 * epsilon for name in names):
        yield Notice(
            "wide-estimates",
            f"The interval is wider than the estimate itself for {swamped:,} of {len(values):,} "
            f"agents, so it says little about them. {either('`exactld power`', 'power()')} gives "
            "exact values or proven bounds.",
        )


def _doubts(election: Election, found: list[AgentEstimate]) -> Iterator[Notice]:
    if missing := len(election.names) - len(found):
        yield Notice(
            "missing-estimates",
            f"{missing:,} of {len(election.names):,} agents have no estimate and are not judged.",
        )
    elif not all(a.covered for a in found) and abs(sum(a.estimate for a in found) - 1) * 100 < 1:
        yield Caution(
            "shares-as-estimates",
            "The estimates add up to 1. If they are shares, hand in the indices themselves.",
        )
