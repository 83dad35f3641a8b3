"""Votes with turnout: every engine against the definition, and the sampler's guarantee."""

import random
from math import comb, log

import numpy as np
import pytest
from gmpy2 import mpq
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from benchmarks.instances import attachment, whales_and_dust
from exactld import Election, LimitError, estimate, notions, power
from exactld.indices import engines
from exactld.indices.answers import Request
from exactld.indices.ballots import sampling
from exactld.indices.ballots.poll import poll_of
from exactld.indices.cost import LIMIT
from exactld.indices.problem import CYCLES, DELEGATION, QUORUM
from exactld.indices.sampling.chernoff import Counts, intervals

ALL = (*engines.OF_BALLOTS, *engines.SAMPLERS_OF_BALLOTS)


def drawn_vote(rng, most=6):
    """Rich in chains, cycles, abstainers, ties and zero weights."""
    agents = range(rng.randint(1, most))
    tokens = [10**23, 10**23 + 10**15, *(rng.randrange(10**24) for _ in agents)]
    pool = rng.choice([[1], [0, 1, 1, 2, 3, 7, "5/3"], range(30), tokens])
    weights = {agent: rng.choice(pool) for agent in agents} | {0: max(pool, key=mpq)}
    abstainers = [agent for agent in agents if rng.random() < 0.1]
    choices = {a: rng.choice([a, *agents]) for a in agents if a not in abstainers}
    election = Election.from_delegations(choices, weights=weights, abstainers=abstainers)
    chances = rng.choice([[1], ["1/2"], [0, 1, "1/3", "0.9", "0.05"]])
    met = sum(weight for weight in election.weights if rng.random() < 0.4)
    return election.with_rules(
        turnout={agent: rng.choice(chances) for agent in agents},
        support=rng.choice([None, "0.7", {a: rng.choice([0, 1, "1/3"]) for a in agents}]),
        approval=rng.choice(["50%", "50%", "2/3", 0, "40%"]),
        quorum=rng.choice([0, met, met, "40%"]),
        quorum_counts=rng.choice(["yes", "yes+abstain", "all"]),
        override=rng.random() < 0.6,
    )


def drawn_case(seed, engine, feature, method):
    rng = random.Random(seed)
    for _ in range(5000):
        election = drawn_vote(rng)
        poll, request = poll_of(election), Request.checked(election, None, method, "0.03", 2)
        suits = feature in poll.features and poll.features <= engine.supports
        if suits and sum(poll.weights) >= max(poll.quorum, 1):
            assume(engine.code.forecast(poll, request).within(LIMIT))
            return election, poll, request
    raise AssertionError(f"no vote was found that has {feature}")


def by_definition(election):
    indices = [notions.ballot_banzhaf(election, name) for name in election.names]
    return [*indices, notions.chance_of_passing(election)]


def ends(result):
    return [
        *((a.lower, a.upper) for a in result.agents),
        (result.passes_lower, result.passes_upper),
    ]


@pytest.mark.parametrize(
    ("engine", "feature"),
    [pytest.param(e, f, id=f"{e.module}-{f}") for e in ALL for f in sorted(e.supports)],
)
@settings(max_examples=30)
@given(seed=st.integers(0, 10**6), method=st.sampled_from(["exact", "bounds"]))
def test_engines_meet_the_definition(engine, feature, seed, method):
    election, poll, request = drawn_case(seed, engine, feature, method)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("exactld.indices.sampling.chernoff._LEAST_SECONDS", 0)
        found = engine.code.solve(poll, request.one_of(10**4))
    bounds = [*(figures[2:4] for figures in found.values.figures()), found.passes]
    widest = 0 if method == "exact" and not found.guarantee else 0.03
    for (lower, upper), true in zip(bounds, by_definition(election), strict=True):
        assert lower <= true <= upper <= lower + mpq(widest)


@settings(max_examples=60)
@given(st.integers(0, 10**6))
def test_power_is_the_definition(seed):
    election = drawn_vote(random.Random(seed), most=7)
    result = power(election)
    assert [*(a.power for a in result.agents), result.passes] == by_definition(election)


def test_with_full_turnout_it_is_guru_banzhaf():
    election = attachment(200)
    gurus = power(election, index="guru-banzhaf")
    assert power(election.with_rules(turnout=1)).rows() == gurus.rows()


def only_sampling(monkeypatch):
    monkeypatch.setattr(engines, "OF_BALLOTS", ())
    monkeypatch.setattr("exactld.indices.sampling.chernoff._LEAST_SECONDS", 0)


@pytest.mark.parametrize("seed", range(4))
def test_samples_agree_with_counting_on_larger_forests(seed, monkeypatch):
    rng = random.Random(seed)
    choices = {a: rng.choice([a, rng.randrange(50), max(a - 1, 0)]) for a in range(50)}
    election = Election.from_delegations(choices).with_rules(
        override=True, turnout="60%,10%", quorum=20, quorum_counts=["yes", "all"][seed % 2]
    )
    assert {DELEGATION, QUORUM} <= poll_of(election).features
    exact = power(election, method="exact")
    only_sampling(monkeypatch)
    result = power(election, tolerance="0.02", confidence="99.99%")
    assert (result.method, result.passes, result.agents[0].power) == ("estimate", None, None)
    assert all(a <= x <= b for (a, b), (x, _) in zip(ends(result), ends(exact), strict=True))


def test_dust_is_drawn_where_it_decides(monkeypatch):
    weights = [10**9, 10**9, 3 * 10**8, 3 * 10**8, 5, 3, 2, 2]
    election = Election.from_weights(weights).with_rules(turnout="80%", quorum=10**9)
    assert sampling.Sampler(poll_of(election), skips_dust=True).is_rough
    true = by_definition(election)
    only_sampling(monkeypatch)
    for (lower, upper), value in zip(ends(power(election)), true, strict=True):
        assert 0 < lower <= value <= upper <= lower + 0.01


def test_the_intervals_cover_as_often_as_is_claimed(monkeypatch):
    choices = {0: 1, 1: 0, 2: 0, 3: 2, 4: 4, 5: 4}
    election = Election.from_delegations(choices, weights=dict(enumerate([3, 1, 4, 1, 5, 2])))
    election = election.with_rules(override=True, turnout="70%,20%", quorum=6)
    assert CYCLES in poll_of(election).features
    true = by_definition(election)
    only_sampling(monkeypatch)

    def holds(seed, values):
        found = ends(power(election, tolerance="0.1", confidence="80%", seed=seed))
        return all(a <= x <= b for (a, b), x in zip(found, values, strict=True))

    assert sum(holds(seed, true) for seed in range(50)) >= 40
    assert not any(holds(seed, [true[0] + 0.15, *true[1:]]) for seed in range(5))


@pytest.mark.parametrize("chance", [0.001, 0.03, 0.5, 0.98])
def test_each_end_fails_rarely_enough_and_beats_hoeffding(chance):
    hits = np.arange(301.0)
    lower, upper = intervals(Counts(hits, hits), 300, log(100))
    odds = np.array([comb(300, k) * chance**k * (1 - chance) ** (300 - k) for k in range(301)])
    assert max(odds[lower > chance].sum(), odds[upper < chance].sum()) <= 0.01
    assert upper[0] < (log(100) / 600) ** 0.5 / 5


def test_bounds_need_a_quorum_that_is_all_but_sure():
    election = whales_and_dust(3000, 12, 0.1).with_rules(turnout="50%", quorum="2%")
    proved = power(election)
    assert (proved.method, proved.algorithm) == ("bounds", "ballots as coalitions")
    for agent in estimate(election, samples=3000, delta="1e-6").agents:
        assert agent.lower <= proved[agent.name].upper and proved[agent.name].lower <= agent.upper
    for method in ("exact", "bounds"):
        with pytest.raises(LimitError, match="auto samples"):
            power(election.with_rules(quorum="25%"), method=method)


def test_a_double_majority_takes_the_same_way_out(monkeypatch):
    election = whales_and_dust(14, 4, 0.8).with_rules(min_members=7)
    exact = power(election)
    monkeypatch.setattr(engines, "EXACT", ())
    monkeypatch.setattr(engines, "BOUNDS", ())
    result = power(election, confidence="99.99%")
    assert (result.method, "99.99% confidence" in result.summary()) == ("estimate", True)
    assert all(a.lower <= exact[a.name].power <= a.upper for a in result.agents)
    with pytest.raises(LimitError):
        power(election, method="bounds")
