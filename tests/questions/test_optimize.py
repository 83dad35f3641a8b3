from itertools import combinations, product

import numpy as np
import pytest
from hypothesis import assume, example, given, settings
from hypothesis import strategies as st

import exactld
from benchmarks.instances import attachment
from exactld import Election, Game, InputError
from exactld.model.forest import Forest
from exactld.model.rules import FAIR
from exactld.questions.bribery import problem as problems
from exactld.questions.bribery import proof, spectra
from exactld.questions.bribery.forecast import Forecast
from exactld.questions.bribery.one_index import OneIndex
from exactld.questions.bribery.placements import Placements, nestings
from exactld.questions.bribery.problem import Problem
from exactld.questions.bribery.proof import Proof
from tests.strategies import TOKENS, elections, ruled_elections


def index(election, choices, agent):
    """DB by its definition, over coalitions as bit masks."""
    forest, count = Forest(choices), len(choices)
    chains = [sum(1 << u for u in forest.chain(v)) for v in range(count)]
    support = election.support or [FAIR] * count

    def wins(mask):
        accrued = [v for v, chain in enumerate(chains) if chain and mask & chain == chain]
        enough = len(accrued) >= (election.min_members or 0)
        return enough and sum(election.weights[v] for v in accrued) >= election.quota

    total = 0
    for mask in range(1 << count):
        if not mask >> agent & 1 and wins(mask | 1 << agent) and not wins(mask):
            chance = 1
            for v, p in enumerate(support):
                chance *= 1 if v == agent else p if mask >> v & 1 else 1 - p
            total += chance
    return total


def reachable(election, agent, changes, neighbors):
    """Every profile within so many changes."""
    agents = range(len(election.names))
    movable = [v for v in agents if v != agent and election.choices[v] is not None]
    for size in range(changes + 1):
        for movers in combinations(movable, size):
            options = [
                {v, *(agents if neighbors is None else neighbors[v])} - {election.choices[v]}
                for v in movers
            ]
            for targets in product(*options):
                choices = list(election.choices)
                for mover, to in zip(movers, targets, strict=True):
                    choices[mover] = to
                if not any(set(movers) & set(cycle) for cycle in Forest(choices).cycles()):
                    yield tuple(choices)


@st.composite
def cases(draw, votes):
    election = draw(votes)
    agents = range(len(election.names))
    some = st.tuples(*[st.lists(st.sampled_from(agents), unique=True) for _ in agents])
    neighbors = draw(st.none() | some)
    changes = draw(st.integers(1, 4 if len(agents) < 6 else 2))
    return election, draw(st.sampled_from(agents)), changes, draw(st.booleans()), neighbors


def agrees_with_trying_all(election, agent, changes, minimize, neighbors):
    values = {c: index(election, c, agent) for c in reachable(election, agent, changes, neighbors)}
    best = (min if minimize else max)(values.values())
    network = neighbors and dict(enumerate(neighbors))
    result = exactld.optimize(election, agent, changes, minimize=minimize, network=network)
    assert (result.optimal, result.before, result.after) == (True, values[election.choices], best)
    assert values[result.election.choices] == best
    assert {(move.agent, move.to) for move in result.moves} == {
        (election.names[v], election.names[to])
        for v, to in enumerate(result.election.choices)
        if to != election.choices[v]
    }
    # Local search mostly finds the optimum, and would hide a proof that skips it.
    problem = Problem(election, agent, changes, minimize, neighbors)
    list(Proof(problem).steps())
    assert abs(problem.best.lower) == values[tuple(problem.profile(problem.moves))] == best


@given(cases(elections(most=6)))
@example((Election.from_delegations({0: 1, 1: 2, 2: 0, 3: 3, 4: 3}), 0, 3, False, None))
def test_the_optimum_is_that_of_trying_everything(case):
    agrees_with_trying_all(*case)


@settings(max_examples=30)
@given(cases(ruled_elections(most=5)))
def test_support_and_min_members_count(case):
    agrees_with_trying_all(*case)


@settings(max_examples=25)
@given(cases(elections(most=4, weight=TOKENS) | ruled_elections(most=4, weight=TOKENS)))
def test_coarse_weights_and_few_waves_never_hide_the_optimum(case):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(problems, "_GRIDS", (4, 64))
        patch.setattr(proof, "_WORTH_BULK", 1)
        patch.setattr(spectra, "_FEWEST", 2)
        patch.setattr(spectra, "_MOST_CELLS", 3000)
        agrees_with_trying_all(*case)


@given(elections() | ruled_elections(most=6), st.data())
def test_one_index_is_that_of_the_definition(election, data):
    agent = data.draw(st.integers(0, len(election.names) - 1))
    weights, quota = election.integer_form
    found = OneIndex(election, agent).between(election.forest, weights, weights, quota)
    assert found == index(election, election.choices, agent)


@settings(max_examples=40)
@given(st.integers(1, 300), st.integers(1, 40), st.data())
def test_selbergs_curves_enclose_the_step(total, waves, data):
    quota, period = data.draw(st.integers(1, total)), total * 9 // 8 + 1
    at = spectra.waves_at(range(total + 1), period, waves + 1)
    above, below = (
        2 * (at @ curve).real - curve[0].real
        for curve in spectra.selberg(quota, total, period, waves)
    )
    step = np.arange(total + 1) >= quota
    assert (below - 1e-12 <= step).all()
    assert (step <= above + 1e-12).all()


WEIGHTS = st.integers(0, 9)


@settings(max_examples=40)
@given(
    elections(most=6, weight=WEIGHTS) | ruled_elections(most=6, weight=WEIGHTS),
    st.booleans(),
    st.randoms(use_true_random=False),
)
def test_bulk_scores_bound_every_placement_and_end_exact(election, minimize, rng):
    problem = Problem(election, rng.randrange(len(election.names)), 3, minimize, None)
    movers = problem.movable[-3:]
    assume(movers)
    rng.shuffle(movers)
    every = (dict(zip(movers, to, strict=True)) for to in product(*map(problem.options, movers)))
    truth = {tuple(m.values()): problem.score(m).lower for m in every if problem.allows(m)}
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(spectra, "_FEWEST", 1)
        bulk = Placements(problem)
    for spectrum in bulk.spectra:
        choices, found = problem.profile(dict.fromkeys(movers)), []
        for _, places, bounds in bulk.scores(choices, movers, spectrum, nestings(len(movers))):
            for at in np.argwhere(np.isfinite(bounds)):
                chosen = zip(movers, places, at, strict=False)
                targets = tuple(own[k] if own[k] >= 0 else v for v, own, k in chosen)
                found.append((targets, bounds[tuple(at)]))
        assert sorted(targets for targets, _ in found) == sorted(truth)
        assert all(truth[targets] < bound + 1e-13 for targets, bound in found)
    assert all(bound < truth[targets] + 1e-13 for targets, bound in found)


@pytest.mark.parametrize("agent", [0, 7, 20])
def test_forecasts_follow_the_true_scores(agent):
    problem = Problem(attachment(40, seed=3), agent, 1, False, None)
    forecast = Forecast(problem, problem.election.choices)
    pairs = [
        (guess, float(problem.score({mover: to}).lower))
        for mover in problem.movable[:12]
        for to, guess in enumerate(forecast.scores(mover, range(40)))
        if np.isfinite(guess)
    ]
    assert np.corrcoef(np.transpose(pairs))[0, 1] > 0.99999


def test_out_of_time_is_the_best_found_and_never_optimal():
    election = attachment(300)
    result = exactld.optimize(election, 0, 4, timeout=1)
    assert not result.optimal
    assert "may exist" in result.summary()
    assert result.after == exactld.power(result.election)[0].power >= result.before
    assert exactld.optimize(election, 0, 4, timeout=0).moves == ()


def test_enough_changes_for_everybody_need_no_search():
    result = exactld.optimize(attachment(300, quota="30%"), 0, 299, timeout=None)
    assert result.optimal
    assert set(result.election.choices) == {0}


def test_bounds_prove_a_gain_but_no_tie():
    problem = Problem(attachment(3), 0, 1, False, None)
    problem.best = problems.Bounds(1, 3)
    problem.offer({1: 0}, problems.Bounds(2, 4))
    assert (problem.moves, problem.unsettled) == ({}, True)
    problem.offer({1: 0}, problems.Bounds(4, 5))
    assert problem.moves == {1: 0}


def test_changes_follow_a_games_neighbors():
    game = Game.from_accuracies(dict.fromkeys("abcde", 0.7), neighbors={"a": ["c"]})
    assert exactld.optimize(game, "a", 1).moves == ()
    assert exactld.optimize(game, "a", 1, undirected=True).moves == (("c", "a"),)
    assert exactld.optimize(game, "a", 1, network="complete").moves == (("b", "a"),)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"agent": "anne", "changes": 1}, "Did you mean 'ann'"),
        ({"agent": "ann", "changes": -1}, "number of changes"),
        ({"agent": "ann", "changes": 1, "timeout": -1}, "timeout"),
        ({"agent": "ann", "changes": 1, "network": {"bo": ["zed"]}}, "neighbors of 'bo'"),
    ],
)
def test_bad_input(options, message):
    with pytest.raises(InputError, match=message):
        exactld.optimize(Election.from_weights({"ann": 1, "bo": 1}), **options)
