"""Cases, quadrature and the chance of winning, against exact values."""

import random
from itertools import product
from math import log, prod

import pytest
from gmpy2 import mpq
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from exactld import power
from exactld.indices.bounds.float_walk import FloatWalk
from exactld.indices.bounds.goal import Goal
from exactld.indices.bounds.inversion import cases, narrowing
from exactld.indices.bounds.inversion.effort import Effort
from exactld.indices.bounds.shapley import Quadrature
from exactld.indices.bounds.winning import winning_chance
from exactld.indices.index import SHAPLEY_SHUBIK
from exactld.indices.problem import Problem
from exactld.indices.reduced import members_of
from tests.indices.bounds.tables import encloses, exact_values, table, tables


@pytest.fixture(autouse=True, scope="module")
def _hurry():
    """With little time for each pass, even small tables need cases."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(cases, "_ALL_FREQUENCIES", 0)
        patch.setattr(Effort, "first_budget", lambda *_: 0.002)
        patch.setattr(Effort, "next_budget", lambda *_: None)
        yield


def narrowed(members):
    problem = Problem(members)
    return narrowing.enclose(problem, Goal.of(problem, 1e-3, 4, seconds=0.15)).powers


@settings(max_examples=60)
@given(tables())
def test_indices_and_shares_are_enclosed(election):
    members, values = exact_values(election)
    assume(any(values))
    found = narrowed(members)
    assert encloses(found, values)
    assert encloses(found.shares(), [value / sum(values) for value in values])


@pytest.mark.parametrize(
    ("election", "distinction"),
    [
        (table(150, 30, whale=0.6, quota="45%"), "Twins"),
        (table(150, 30, shape="caterpillar", quota="80%"), "Veto"),
        (table(150, 30, shape="chain and voters"), "Cut"),
    ],
    ids=["whale", "vetoers", "chain"],
)
def test_each_case_distinction_is_used_and_sound(monkeypatch, election, distinction):
    opened, kind = [], getattr(cases, distinction)
    monkeypatch.setattr(cases, distinction, lambda *given: opened.append(1) or kind(*given))
    monkeypatch.setattr(Effort, "first_budget", lambda *_: 0)
    members, values = exact_values(election)
    assert encloses(narrowed(members), values)
    assert opened


def shapley_shubik(election):
    members = members_of(election)
    exact = power(election, index="shapley-shubik", method="exact").agents
    problem = Problem(members, SHAPLEY_SHUBIK)
    quadrature = Quadrature(problem, Goal.of(problem, 1e-3, 4, seconds=1))
    return quadrature, [exact[agent].power for agent in members.agents]


@settings(max_examples=15)
@given(tables(sizes=((3, 10**22), (12, 10**22), (60, 10)), support=False))
def test_shapley_shubik_is_enclosed(election):
    quadrature, values = shapley_shubik(election)
    assert encloses(quadrature.enclose().powers, values)


@given(tables(sizes=((5, 3), (14, 100)), support=False), st.sampled_from([1, 30, 99]))
def test_the_walk_on_floats_encloses_the_chances_of_a_swing(election, percent):
    members, values = exact_values(election.with_rules(support=mpq(percent, 100)))
    found = FloatWalk(members).enclose(log(percent / 100), log((100 - percent) / 100))
    assert encloses(found, values)
    assert found.widest() < 1e-11


def test_too_few_nodes_are_sound_only_with_their_error(monkeypatch):
    quadrature, values = shapley_shubik(table(60, 3))
    quadrature.count, quadrature._middle = 8, 4
    assert encloses(quadrature.enclose().powers, values)
    monkeypatch.setattr(Quadrature, "_log_quadrature_error", lambda _: -1000.0)
    assert not encloses(quadrature.enclose().powers, values)


@settings(max_examples=25)
@given(st.integers(0, 10**6), st.integers(1, 9))
def test_the_chance_of_winning_is_enclosed(seed, count):
    rng = random.Random(seed)
    weights = [rng.randrange(10 ** rng.choice([1, 20])) for _ in range(count)]
    chances = [mpq(rng.randint(0, 10), 10) for _ in range(count)]
    quota = max(sum(weight for weight in weights if rng.random() < 0.5), 1)
    truth = sum(
        prod(p if joins else 1 - p for p, joins in zip(chances, coalition, strict=True))
        for coalition in product((0, 1), repeat=count)
        if sum(w for w, joins in zip(weights, coalition, strict=True) if joins) >= quota
    )
    lower, upper = winning_chance(weights, chances, quota)
    assert lower <= truth <= upper
