from dataclasses import replace

import pytest
from gmpy2 import mpq
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import exactld
from benchmarks.instances import attachment, token_holders
from exactld import InputError
from exactld.formats.loading import load
from exactld.indices.index import INDICES
from exactld.model import progress
from exactld.model.deadline import OutOfTimeError
from exactld.questions.quotas import expand
from tests import reference
from tests.strategies import TOKENS, elections, ruled_elections

VOTES = elections(most=6) | elections(most=6, weight=TOKENS) | ruled_elections(most=6)


@st.composite
def with_quotas(draw, votes):
    """Quotas that some set of agents just meets, or just misses."""
    election = draw(votes)
    subsets = st.lists(st.booleans(), min_size=len(election.names), max_size=len(election.names))
    quotas = [election.quota]
    for chosen in draw(st.lists(subsets, min_size=1, max_size=5)):
        met = sum(w for w, taken in zip(election.weights, chosen, strict=True) if taken)
        quotas.append(min(met + draw(st.sampled_from([0, 0, 1])), election.total_weight))
    return election, [mpq(quota) for quota in quotas if quota]


@settings(max_examples=60)
@given(with_quotas(VOTES), st.sampled_from([i for i in INDICES if "ballot" not in i]))
def test_each_quota_has_the_indices_of_the_definition(case, index):
    election, quotas = case
    assume(not (election.support and index == "shapley-shubik"))
    for quota, found in zip(
        quotas, exactld.sweep(election, quotas, index=index).quotas, strict=True
    ):
        vote = replace(election, quota=quota)
        alone = exactld.power(vote, index=index)
        assert [agent.power for agent in found.agents] == reference.indices(vote, index)
        assert (found.election, found.agents, found.notices) == (vote, alone.agents, alone.notices)
        assert (found.gini_lower, found.nakamoto) == (alone.gini_lower, alone.nakamoto)
        assert found.strongest(3) == alone.strongest(3)


def test_bounds_hold_at_every_quota():
    exact, bounded = (
        exactld.sweep(attachment(80), "40%:70%:10%", method=m) for m in ("exact", "bounds")
    )
    for true, found in zip(exact.quotas, bounded.quotas, strict=True):
        assert found.method == "bounds"
        assert all(
            b.lower <= a.power <= b.upper for a, b in zip(true.agents, found.agents, strict=True)
        )
    assert [notice for notice in exact.notices if "Likewise at 1 more" in notice]


def test_a_range_is_exact_and_ends_within_its_last():
    assert expand("0.1:0.3:0.1") == ["1/10", "1/5", "3/10"]
    assert expand(["50%:61%:5%", 7]) == ["50%", "55%", "60%", 7]
    assert expand("0.5:1:0.25,2", typed_for=load("example:star")) == ["50%", "75%", "100%", "2"]


@pytest.mark.parametrize(
    ("quotas", "message"),
    [
        ("", "no quotas"),
        ("50%:80%", "FIRST:LAST:STEP"),
        ("50:80%:5%", "mixes"),
        ("80%:50%:5%", "must rise"),
        ("50%:80%:0%", "must rise"),
        ("1%:99%:1e-90%", "over 1,000"),
        ("half", "write a number"),
        ("50%,101%", "at most the total"),
        ([0], "above 0"),
    ],
)
def test_bad_quotas(quotas, message):
    with pytest.raises(InputError, match=message):
        exactld.sweep(attachment(5), quotas)


def swept_until(step):
    """Time runs out before the quota with this number, so that no clock is involved."""

    def clock(task, done, total):
        if task == "Sweeping quotas" and done == step:
            raise OutOfTimeError

    with progress.listening(clock):
        return exactld.sweep(token_holders(2000), "30%:70%:10%")


def test_a_time_out_keeps_the_quotas_that_were_reached():
    result = swept_until(3)
    assert [at.strongest(1)[0].lower > 0 for at in result.quotas] == [True, False] * 2 + [True]
    assert result.undecided == tuple(at.election.quota for at in result.quotas[1::2])
    assert (result.quotas[1][0].lower, result.quotas[1][0].upper) == (0, 1)
    assert "at 3 of 5 quotas" in result.summary()
    assert "2 of 5 quotas are undecided" in result.notices[-1]
    with pytest.raises(TimeoutError):
        swept_until(0)
