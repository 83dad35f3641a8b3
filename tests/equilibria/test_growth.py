"""Growing the shapes gives the survivors of the full sieve, and no others."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.instances import random_game
from exactld import solve
from exactld.equilibria.engines import reach
from exactld.equilibria.engines.bulk import growth, pairing
from exactld.equilibria.engines.bulk.batches import parents_and_roots
from exactld.equilibria.engines.bulk.sieve import WHOLE, Sieve
from exactld.equilibria.engines.bulk.swings import Swings
from exactld.equilibria.engines.bulk.weighting import weighted_batches
from exactld.equilibria.engines.spread import in_turn
from exactld.equilibria.summary import shape_of
from exactld.model.deadline import Deadline


def canonical(depths):
    profiles = parents_and_roots(depths)[0].T.tolist()
    return [shape_of(profile, [1] * len(profile)) for profile in profiles]


def assert_same_survivors(sieve):
    sieved = [
        shape
        for batch in weighted_batches(sieve.weights)
        for shape in canonical(batch.depths[:, sieve.passes(batch)])
    ]
    grown = growth.as_shapes(growth.survivors(sieve, in_turn, Deadline()))
    assert sorted(canonical(grown.depths)) == sorted(sieved)


@st.composite
def sieves(draw):
    """The needs are the parts that some shape's places keep, or one step more: all are ties."""
    count = draw(st.integers(1, 10))
    quota = draw(st.integers(1, count))
    here, voting = Swings(next(weighted_batches([1] * count)), quota).here_and_voting()
    parts = -(-here * WHOLE // voting)[:, draw(st.integers(0, here.shape[1] - 1))]
    needs = (min(max(part + draw(st.integers(0, 1)), 1), WHOLE) for part in parts.tolist())
    return Sieve((1,) * count, tuple(sorted(needs)), quota)


@given(sieves())
@settings(max_examples=60)
def test_at_ties_and_at_every_quota(sieve):
    assert_same_survivors(sieve)


@pytest.mark.parametrize(("seed", "alpha"), [(0, 1), (1, "1/2"), (2, "3/4")])
def test_in_small_tiles_with_every_test(seed, alpha, monkeypatch):
    monkeypatch.setattr(growth, "_HALVES", 12)
    monkeypatch.setattr(growth, "_SHAPES", 20)
    for name, value in {"_ROWS": 3, "_COLUMNS": 4, "_PAIRS_FOR_A_SHAPE": 10**9}.items():
        monkeypatch.setattr(pairing, name, value)
    assert_same_survivors(Sieve.of(random_game(11, 1, seed, alpha)))


def test_the_list_is_the_same_either_way(monkeypatch):
    game = random_game(12, 0.75, seed=1)
    sieved = solve(game, all=True, engine="shapes")
    monkeypatch.setattr(reach, "_GROWN_FROM", 1)
    assert reach.is_grown(game)
    assert solve(game, all=True, engine="shapes").equilibria == sieved.equilibria != ()
