import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.instances import random_game
from exactld import Game, InputError, solve
from exactld.certificates.outcomes import outcome
from exactld.certificates.rules import subtrees
from exactld.equilibria.engines import shapes
from exactld.equilibria.engines.bulk import batches, search, seats, temptation
from exactld.equilibria.engines.bulk.swings import Swings
from exactld.model.deadline import Deadline
from exactld.model.game import moved
from tests.hard_games import HARD
from tests.strategies import games

ALPHAS = ["1/4", "1/2", "0.333", 1]


def in_bulk(game):
    return sorted(search.live_equilibria(game, 0, Deadline()))


def profiles(game, engine):
    found = solve(game, all=True, engine=engine).equilibria
    return sorted(tuple(map(game.position, profile.values())) for profile, _ in found)


def as_profiles(depths):
    return list(map(tuple, batches.parents_and_roots(depths)[0].T.tolist()))


def canonical(shape):
    trees = subtrees((1,) * len(shape), shape)
    return tuple(sorted(trees[place] for place, up in enumerate(shape) if place == up))


@pytest.mark.parametrize(("agents", "count"), [(1, 1), (2, 2), (5, 20), (9, 719)])
def test_both_lists_have_every_shape_once(agents, count, monkeypatch):
    monkeypatch.setattr(batches, "_WIDTH", 7)
    batched = [shape for depths in batches.batches(agents) for shape in as_profiles(depths)]
    assert sorted(batched) == sorted(shapes.forests(agents))
    assert len(batched) == len(set(map(canonical, batched))) == shapes.shape_count(agents) == count


@pytest.mark.parametrize("quota", range(1, 7))
def test_swings_in_bulk_are_the_checkers(quota):
    game = Game.from_accuracies(dict.fromkeys(range(6), 1), quota=quota)
    swings = Swings(depths := next(batches.batches(6)), quota)
    (here, voting), table = swings.here_and_voting(), swings.of_every_move()
    for k, shape in enumerate(as_profiles(depths)):
        for place in range(6):
            truth = [outcome(game, moved(shape, place, to), place)[0] for to in range(6)]
            assert table[place, :, k].tolist() == truth
            assert (here[place, k], voting[place, k]) == (truth[shape[place]], truth[place])


@given(games(most=6, weight=st.just(2), alphas=ALPHAS), st.sampled_from([1, 1 << 30]))
@settings(max_examples=60)
def test_both_searches_by_shape_agree_with_sat(game, steps):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(temptation, "_STEPS", steps)
        assert in_bulk(game) == profiles(game, "shapes") == profiles(game, "sat")


@pytest.mark.parametrize(("density", "alpha"), [(0.3, "1/4"), (0.75, "1/2"), (1, 1)])
def test_small_batches_lose_nothing(density, alpha, monkeypatch):
    monkeypatch.setattr(search, "_TOGETHER", 50)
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


def test_shapes_refuse_unequal_weights():
    with pytest.raises(InputError, match="needs equal weights"):
        solve(HARD["weighted-5"], engine="shapes")
