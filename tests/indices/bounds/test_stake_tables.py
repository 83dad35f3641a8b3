"""What `power` promises of tables that are too large to count."""

import random
from fractions import Fraction

import pytest
from hypothesis import given

from benchmarks.instances import token_holders, write_stake_table
from exactld import Election, load, power
from exactld.indices.concentration import gini
from exactld.model import progress
from exactld.model.deadline import OutOfTimeError
from tests.indices.bounds.tables import table
from tests.strategies import elections


def relative_width(lower, upper):
    return upper and (upper - lower) / lower


def assert_narrow(result, width=1e-4):
    assert result.method == "bounds"
    negligible = 0.1 / len(result.agents)
    for agent in (agent for agent in result.strongest(100) if agent.share_upper > negligible):
        assert relative_width(agent.lower, agent.upper) <= width
        assert relative_width(agent.share_lower, agent.share_upper) <= width
    assert result.gini_upper - result.gini_lower <= 0.001
    left = result.election.total_weight * Fraction(99, 100)
    for agent in sorted(result.agents, key=lambda agent: -agent.weight):
        if left > 0 and agent.share_upper > negligible:
            assert relative_width(agent.lower, agent.upper) < 0.01
        left -= agent.weight


@pytest.mark.parametrize("delegating", [0, 0.3, 0.95])
@pytest.mark.parametrize("quota", ["4%", "50%", "67%"])
def test_stake_tables_get_narrow_bounds(tmp_path, delegating, quota):
    write_stake_table(tmp_path / "holders.csv", 3000, delegating)
    assert_narrow(power(load(tmp_path / "holders.csv", quota=quota)))


@pytest.mark.parametrize(
    ("shape", "quota", "whale"),
    [("chains", "50%", 0), ("caterpillar", "90%", 0), ("tangle", "99%", 0), ("voters", "50%", 0.4)],
)
def test_so_do_chains_and_whales(shape, quota, whale):
    assert_narrow(power(table(3000, 10**22, shape=shape, quota=quota, whale=whale)))


def test_more_digits():
    assert_narrow(power(table(3000, 10**22), digits=6), 1e-6)


def test_a_low_quota_among_few_holders():
    weights = {f"h{k}": k * 10**18 + k**7 for k in range(1, 101)}
    heaviest = power(Election.from_weights(weights, quota="4%"))["h100"]
    assert 0.01255 <= heaviest.share_lower <= heaviest.share_upper < 0.01265


def test_nearly_equal_weights_are_ranked_rightly():
    rng = random.Random(0)
    delegations = {f"v{k}": None for k in range(4000)} | {"whale": None, "chain0": None}
    delegations |= {f"chain{k}": f"chain{k - 1}" for k in range(1, 60)}
    weights = {name: 10**18 + rng.randrange(10**9) for name in delegations} | {"whale": 3 * 10**19}
    result = power(Election.from_delegations(delegations, weights=weights, quota=23995 * 10**17))
    assert [agent.name for agent in result.strongest(2)] == ["whale", "chain0"]
    figures = [f"{float(result[name].lower):.5e}" for name in ("whale", "chain0", "v7")]
    assert figures == ["9.41027e-32", "4.25775e-32", "1.73886e-32"]


@pytest.mark.parametrize("index", ["delegative-banzhaf", "shapley-shubik"])
def test_a_dictator_has_exactly_one(index):
    result = power(table(3000, 10**22, whale=1.5), index=index, method="bounds")
    dictator, other = result.strongest(2)
    assert (dictator.lower, dictator.share_lower, other.upper) == (1, 1, 0)


def test_token_weights_get_bounds_and_say_so():
    result = power(token_holders(70), tolerance="0.05")
    assert result.method == "bounds"
    assert "proven bounds" in result.notices[0]
    assert max(agent.upper - agent.lower for agent in result.agents) <= Fraction(1, 20)


def test_a_tolerance_out_of_reach_is_reported(monkeypatch):
    monkeypatch.setattr("exactld.indices.bounds.goal._LONG", 0.1)
    result = power(token_holders(70), tolerance="1e-15")
    assert "could not be met: the widest interval is" in result.notices[-1]


def test_a_tie_among_few_agents_is_still_tight():
    election = Election.from_weights({"a": 2**80 + 1, "b": 2**80})
    first, second = power(election, method="bounds").agents
    assert (first.lower, first.upper, second.upper) == (1, 1, 0)


@given(elections(most=20))
def test_gini_bounds_hold(election):
    bounded = power(election, method="bounds")
    least, most = bounded.gini_lower, bounded.gini_upper
    assert least <= gini([agent.power for agent in power(election).agents]) <= most < least + 1e-9


def stopped_at(step, election):
    """Time runs out at a chosen report of progress, so that no clock is involved."""
    steps = iter(range(step))

    def clock(task, *_):
        if task == "Narrowing bounds" and next(steps, None) is None:
            raise OutOfTimeError

    with progress.listening(clock):
        return power(election, digits=7)


def test_a_time_out_gives_the_bounds_so_far_or_nothing():
    election = table(3000, 10**22, shape="one hop", quota="4%")
    early, finished = stopped_at(3, election), power(election)
    assert "All bounds hold" in early.notices[-1]
    for rough, fine in zip(early.agents, finished.agents, strict=True):
        assert max(rough.lower, fine.lower) <= min(rough.upper, fine.upper)
    with pytest.raises(TimeoutError):
        stopped_at(0, election)


def test_nearly_equal_weights_that_tie_at_the_quota():
    rng = random.Random(0)
    assert_narrow(
        power(Election.from_weights({k: 10**18 + rng.randrange(10**9) for k in range(3000)}))
    )


def test_whole_tokens_under_a_fractional_cap():
    whole = table(3000, 1000)
    cap = sorted(whole.weights)[-5] - Fraction(3, 1000)
    assert_narrow(
        power(Election.from_weights({k: min(w, cap) for k, w in enumerate(whole.weights)}))
    )


def test_the_strongest_is_the_one_that_the_intervals_prove():
    support = {"A": "0.60000000001", "B": "0.6", "C": "0.60000000002"}
    election = Election.from_weights({"A": 102, "B": 101, "C": 100}, support=support)
    result = power(election, method="bounds")
    assert [agent.name for agent in result.strongest(3)] == ["C", "A", "B"]
    assert result.ranking(result.strongest(2)) == (True, 2)
    assert result.ranking([result["A"]]) == (False, 0)
