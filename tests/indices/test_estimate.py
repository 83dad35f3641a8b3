import re
from fractions import Fraction
from math import log

import numpy as np
import pytest
from hypothesis import given

from benchmarks.instances import attachment, chain
from exactld import Election, InputError, estimate, load, notions, power
from exactld.indices.reduced import members_of
from exactld.indices.sampling import coalitions
from tests.strategies import TOKENS, elections

THIRTY = load("example:thirty")


@given(elections() | elections(weight=TOKENS))
def test_each_coalition_is_scored_as_the_definition_says(election):
    members = members_of(election)
    if not members:
        assert not any(agent.estimate for agent in estimate(election).agents)
        return
    names = [election.names[agent] for agent in members.agents]
    absent = (np.arange(2 ** len(names)) >> np.arange(len(names))[:, None] & 1).astype(bool)
    for column, swings in zip(absent.T, coalitions.Scorer(members).swings(absent).T, strict=True):
        present = {name for name, away in zip(names, column, strict=True) if not away}
        assert list(swings) == [
            notions.is_winning(election, present | {name})
            and not notions.is_winning(election, present - {name})
            for name in names
        ]


def test_the_last_digit_of_a_long_weight_decides_a_swing():
    weights = {"whale": 10**40, "minnow": 1, "other": 10**40 - 1}
    result = estimate(Election.from_weights(weights, quota=10**40 + 1), check=True)
    assert result.covered
    assert result.agents[1].exact == Fraction(1, 4)


def coverage(seeds=150):
    runs = (estimate(THIRTY, samples=2000, seed=seed, check=True) for seed in range(seeds))
    return sum(run.covered for run in runs) / seeds


def test_the_intervals_cover_as_often_as_promised():
    assert coverage() >= 0.95


def test_a_biased_sampler_fails_the_coverage_test(monkeypatch):
    def biased(count, samples, seed):
        yield np.random.default_rng(seed).random((count, samples)) < 0.45

    monkeypatch.setattr(coalitions, "coalitions", biased)
    assert coverage() < 0.5


@pytest.mark.parametrize("election", [THIRTY, attachment(700, quota="33%"), chain(300, 300, 150)])
def test_many_batches_come_close_to_the_exact_values(election):
    samples = 30_000_000 // len(election.names)
    found = estimate(election, samples=samples).agents
    assert any(agent.estimate > 0.01 for agent in found)
    for guess, agent in zip(found, power(election).agents, strict=True):
        assert abs(guess.estimate - agent.power) <= 5 * (agent.power / samples) ** 0.5 + 5 / samples


def test_a_seed_repeats_a_run():
    assert estimate(THIRTY, seed=7) == estimate(THIRTY, seed=7)
    assert estimate(THIRTY, seed=7).agents != estimate(THIRTY, seed=8).agents


def test_samples_and_epsilon_follow_hoeffding():
    assert round(float(estimate(THIRTY, per_agent=True).epsilon), 6) == 0.011089
    assert estimate(THIRTY, epsilon=0.011, per_agent=True).samples == 15_244
    assert 0 < estimate(THIRTY).epsilon - (log(2 * 30 / 0.05) / 30_000) ** 0.5 < 1e-9


def test_a_useless_interval_gets_a_warning():
    assert "wider than the estimate" in estimate(attachment(500)).notices[-1]
    assert not estimate(load("example:chain")).notices


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"samples": 10, "epsilon": 0.1}, "not both"),
        ({"samples": 0}, "whole number"),
        ({"delta": 1}, "below 1"),
        ({"epsilon": "1e-9"}, "limit"),
        ({"seed": -1}, "the seed"),
        ({"against": {"nobody": 0.1}}, "no agent named"),
        ({"against": {THIRTY.names[0]: 12}}, r"in \[0, 1\]"),
    ],
)
def test_bad_arguments(options, message):
    with pytest.raises(InputError, match=message):
        estimate(THIRTY, **options)


def test_a_notebook_shows_intervals_rounded_outward():
    page = estimate(load("example:star"), against={4: "1/3"}, epsilon="1/3")._repr_html_()
    assert re.findall(r">([\d.]+)</td>", page) == ["4", "0.3333", "0", "0.6667", "0.5"]
