from dataclasses import replace
from itertools import permutations, product

import numpy as np
import pytest
from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.instances import random_game
from exactld import Game, InputError, check, solve
from exactld.certificates.outcomes import outcome
from exactld.certificates.rules import subtrees
from exactld.equilibria.engines import shapes
from exactld.equilibria.engines.bulk import batches, search, seats, temptation, weighting
from exactld.equilibria.engines.bulk.swings import Swings
from exactld.equilibria.engines.reach import shape_count
from exactld.equilibria.engines.spread import in_turn
from exactld.model.deadline import Deadline
from exactld.model.game import moved
from tests.strategies import games

ALPHAS = ["1/4", "1/2", "0.333", 1]


def in_bulk(game):
    return sorted(search.equilibria(game, in_turn, Deadline()))


def profiles(game, engine):
    found = solve(game, all=True, engine=engine).equilibria
    return sorted(tuple(map(game.position, profile.values())) for profile, _ in found)


def as_profiles(depths):
    return list(map(tuple, batches.parents_and_roots(depths)[0].T.tolist()))


def canonical(shape, weights=None):
    trees = subtrees(weights or (1,) * len(shape), shape)
    return tuple(sorted(trees[place] for place, up in enumerate(shape) if place == up))


@pytest.mark.parametrize(("agents", "count"), [(1, 1), (2, 2), (5, 20), (9, 719)])
def test_both_lists_have_every_shape_once(agents, count, monkeypatch):
    monkeypatch.setattr(batches, "WIDTH", 7)
    batched = [shape for depths in batches.batches(agents) for shape in as_profiles(depths)]
    assert sorted(batched) == sorted(shapes.forests(agents))
    assert len(batched) == len(set(map(canonical, batched))) == shape_count(agents) == count


@pytest.mark.parametrize("weights", [(1, 1, 2), (1, 2, 2, 3, 3), (0, 1, 1, 1, 1)])
def test_every_weighted_shape_comes_once(weights, monkeypatch):
    monkeypatch.setattr(weighting, "_PAIRS", 70)
    listed = [
        canonical(shape, arranged)
        for batch in weighting.weighted_batches(weights)
        for shape, arranged in zip(as_profiles(batch.depths), batch.weights.T.tolist(), strict=True)
    ]
    every = product(shapes.forests(len(weights)), set(permutations(weights)))
    assert sorted(listed) == sorted({canonical(*pair) for pair in every})


@pytest.mark.parametrize(
    ("weights", "quota"), [*(((1,) * 5, quota) for quota in range(1, 6)), ((0, 1, 1, 3), 3)]
)
def test_swings_in_bulk_are_the_checkers(weights, quota):
    batch, places = next(weighting.weighted_batches(weights)), range(len(weights))
    swings, frame = Swings(batch, quota), Game.from_accuracies(dict.fromkeys(places, 1))
    (here, voting), table = swings.here_and_voting(), swings.of_every_move()
    for k, shape in enumerate(as_profiles(batch.depths)):
        arranged = tuple(map(mpq, batch.weights[:, k].tolist()))
        game = replace(frame, weights=arranged, quota=mpq(quota))
        for place in places:
            truth = [outcome(game, moved(shape, place, to), place)[0] for to in places]
            assert table[place, :, k].tolist() == truth
            assert (here[place, k], voting[place, k]) == (truth[shape[place]], truth[place])


@given(games(least=2, most=5, weight=st.integers(0, 5), alphas=ALPHAS))
@settings(max_examples=50)
def test_shapes_with_weights_lose_nothing(game):
    assert profiles(game, "shapes") == profiles(game, "enumerate")


def test_light_agents_may_be_stranded_in_a_live_equilibrium(tmp_path):
    weights = {0: 3, 1: 3, 2: 1, 3: 1}
    game = Game.from_accuracies(
        dict.fromkeys(weights, 1), neighbors="complete", weights=weights, quota=6
    )
    assert (0, 1, 3, 2) in profiles(game, "shapes") == profiles(game, "enumerate")
    solve(game, all=True, engine="shapes", certificate=tmp_path)
    assert check(tmp_path)


@given(games(most=6, weight=st.just(2), alphas=ALPHAS), st.sampled_from([1, 1 << 30]))
@settings(max_examples=60)
def test_both_searches_by_shape_agree_with_sat(game, steps):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(temptation, "_STEPS", steps)
        patch.setattr(search, "_prepared", search._prepared.__wrapped__)
        assert in_bulk(game) == profiles(game, "shapes") == profiles(game, "sat")


@pytest.mark.parametrize(("density", "alpha"), [(0.3, "1/4"), (0.75, "1/2"), (1, 1)])
def test_small_batches_lose_nothing(density, alpha, monkeypatch):
    monkeypatch.setattr(search, "_SIEVED", 50)
    monkeypatch.setattr(batches, "WIDTH", 20)
    monkeypatch.setattr(seats, "_ROWS", 30)
    game = random_game(8, density, 1, alpha)
    one_by_one = shapes.ShapeSearch(game, Deadline(), certify=True).equilibria()
    assert in_bulk(game) == sorted(one_by_one) != []


def test_a_gain_too_small_for_a_float_counts():
    def pair(accuracy):
        return Game.from_accuracies({"a": "0.6", "b": accuracy}, neighbors="complete", quota=2)

    assert in_bulk(pair("0.6")) == [(0, 0), (0, 1), (1, 1)]
    assert in_bulk(pair("0.6" + "0" * 40 + "1")) == [(1, 1)]


def test_auto_takes_shapes_for_a_dense_network_and_sat_for_a_sparse_one():
    assert solve(random_game(12, 0.75), all=True).engine == "forest shapes"
    assert solve(random_game(18, 0.08), all=True).engine == "sat"
    assert solve(random_game(7, 0.9, heaviest=3), all=True).engine == "forest shapes"
    assert solve(random_game(12, 0.08, heaviest=3), all=True).engine == "sat"


@pytest.mark.parametrize("options", [{"all": True}, {"include_dead": True}])
def test_shapes_take_over_from_a_trial_of_sat_that_does_not_finish(options, monkeypatch):
    game = random_game(5, 1, seed=2, alpha="1/2")
    expected = solve(game, engine="enumerate", **options).equilibria
    for proposals, engine in ((8, "forest shapes"), (1000, "sat")):
        monkeypatch.setattr("exactld.equilibria.solve.sat_trial", lambda *_, k=proposals, **__: k)
        result = solve(game, **options)
        assert (result.engine, result.equilibria) == (engine, expected)


@pytest.mark.parametrize("options", [{"weights": {0: 1000, 1: 999}}, {"alpha": 0}])
def test_shapes_refuse_large_weights_and_alpha_0(options):
    with pytest.raises(InputError, match="leave out --engine"):
        solve(Game.from_accuracies({0: 1, 1: 1}, **options), engine="shapes")


@pytest.mark.parametrize("agents", [15, 16, 17, 30])
@pytest.mark.parametrize("others", [0, 1], ids=["one has all the weight", "equal weights"])
def test_no_count_overflows(agents, others):
    depths = np.array([range(agents), [0] + [1] * (agents - 1), [0] * agents], np.int8).T
    weights = dict.fromkeys(range(agents), others) | {0: 1}
    shapes = weighting.Shapes(depths, np.array([[*weights.values()]] * 3, np.int8).T)
    for quota in {1, 1 + others * agents // 2, 1 + others * (agents - 1)}:
        game = Game.from_accuracies(dict.fromkeys(weights, 1), weights=weights, quota=quota)
        table = Swings(shapes, quota).of_every_move()
        here, _ = Swings(shapes, quota).here_and_voting()
        for (k, shape), place, to in product(enumerate(as_profiles(depths)), (0, 1), (0, 1, 2)):
            assert table[place, to, k] == outcome(game, moved(shape, place, to), place)[0]
            assert here[place, k] == outcome(game, shape, place)[0]
