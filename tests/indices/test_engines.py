"""Every engine in the table, against the definition, on every feature that it lists."""

import random
from dataclasses import replace
from math import inf

import pytest
from gmpy2 import mpq
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from benchmarks.instances import (
    attachment,
    caterpillar,
    chain,
    stars,
    token_holders,
    whales_and_dust,
)
from exactld import Election, InputError, load, power, sweep
from exactld.indices import engines, planner
from exactld.indices.bounds import one_condition
from exactld.indices.bounds.goal import Goal
from exactld.indices.cost import Cost
from exactld.indices.exact import tree_at_quotas
from exactld.indices.index import DELEGATIVE_BANZHAF, INDICES, SHAPLEY_SHUBIK
from exactld.indices.polynomials import forward_backward
from exactld.indices.problem import (
    DELEGATION,
    SEVERAL_HEADS,
    SEVERAL_QUOTAS,
    SURE_SUPPORT,
    UNEQUAL_SUPPORT,
    Problem,
)
from exactld.indices.reduced import members_of
from exactld.model.rules import BALLOTS, MIN_MEMBERS, SUPPORT, Rule
from tests import reference
from tests.indices.bounds.tables import encloses
from tests.strategies import elections

QUICK = Cost(3, 1e9)
OF_COALITIONS = [index for index in INDICES.values() if index.weighing != BALLOTS]


def listed(table):
    return [
        pytest.param(engine, feature, id=f"{engine.module}-{feature}")
        for engine in table
        for feature in sorted(engine.supports)
    ]


def problem_of(election, index=DELEGATIVE_BANZHAF, quotas=()):
    return Problem(members_of(election, gurus_only=index.gurus_only, quotas=quotas), index)


def drawn_election(rng, features):
    """Rich in ties, zeros and cycles. It may have these features, and no others."""
    agents = range(rng.randint(2, 7))
    tokens = [10**23, 10**23 + 1, 1, *(rng.randrange(10**24) for _ in agents)]
    pool = rng.choice([[1], [0, 1, 1, 2, 3, 7, "5/3"], range(30), tokens])
    weights = {agent: rng.choice(pool) for agent in agents} | {0: max(pool, key=mpq)}
    choices = {}
    if DELEGATION in features:
        anyone = rng.random() < 0.2
        choices = {a: rng.randrange(len(agents) if anyone else a + 1) for a in agents}
    election = Election.from_delegations(choices, weights=weights, quota=met_quota(rng, weights))
    if features & {SUPPORT, UNEQUAL_SUPPORT, SURE_SUPPORT}:
        chances = ["1/2", "1/3", "0.9", "0.05", "123457/1000003"]
        chances += [0, 1] * (SURE_SUPPORT in features)
        each = {agent: rng.choice(chances) for agent in agents}
        election = election.with_rules(support=each if UNEQUAL_SUPPORT in features else each[0])
    if features & {MIN_MEMBERS, SEVERAL_HEADS}:
        election = election.with_rules(min_members=rng.randint(1, len(agents)))
    return election


def met_quota(rng, weights):
    """One that some set of agents just meets, or just misses."""
    amounts = list(map(mpq, weights.values()))
    met = sum(amount for amount in amounts if rng.random() < 0.5) + rng.choice([0, 0, 1])
    return mpq(min(met, sum(amounts)) or max(amounts))


def drawn_case(seed, engine, feature):
    """An election with this feature and some more of the engine's, its quotas, and its problem."""
    rng = random.Random(seed)
    for _ in range(2000):
        others = (other for other in sorted(engine.supports) if rng.random() < 0.4)
        features, index = {feature, *engine.needs, *others}, rng.choice(OF_COALITIONS)
        election = drawn_election(rng, features | {DELEGATION} if index.gurus_only else features)
        if index is SHAPLEY_SHUBIK and election.support:
            continue
        weights, quotas = dict(enumerate(election.weights)), []
        if SEVERAL_QUOTAS in features:
            quotas = sorted({met_quota(rng, weights) for _ in range(4)})
        problem = problem_of(election, index, quotas)
        in_reach = sum(problem.members.weights) >= problem.members.quota
        if in_reach and feature in problem.features and engine.applies_to(problem):
            return election, quotas or [election.quota], problem
    raise AssertionError(f"no election was found that has {feature} and suits {engine.module}")


def by_definition(election, quota, problem):
    values = reference.indices(replace(election, quota=quota), problem.index.name)
    assert sum(values) == sum(values[agent] for agent in problem.members.agents)
    return [values[agent] for agent in problem.members.agents]


@pytest.mark.parametrize(("engine", "feature"), listed(engines.EXACT))
@settings(max_examples=40)
@given(seed=st.integers(0, 10**6))
def test_exact_engines_meet_the_definition(engine, feature, seed):
    election, quotas, problem = drawn_case(seed, engine, feature)
    assume(engine.code.forecast(problem, QUICK).within(QUICK))
    found = [planner.exact_indices(problem, each) for each in engine.code.count(problem)]
    assert found == [by_definition(election, quota, problem) for quota in quotas]


@pytest.mark.parametrize(("engine", "feature"), listed(engines.BOUNDS))
@settings(max_examples=12)
@given(seed=st.integers(0, 10**6))
def test_bounds_hold_the_definition(engine, feature, seed):
    election, (quota,), problem = drawn_case(seed, engine, feature)
    goal = Goal.of(problem, 0.01, 2, seconds=0.1)
    assume(engine.code.forecast(problem, goal).memory < inf)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(one_condition, "_RARE", inf)  # or it would turn down so few agents
        found = engine.code.enclose(problem, goal)
    assume(found is not None)
    values = by_definition(election, quota, problem)
    assert encloses(found.powers, values)
    assert not any(values) or encloses(goal.shares(found), [v / sum(values) for v in values])


def voters(count, heaviest, quota=None):
    rng = random.Random(count)
    return Election.from_weights({a: rng.randint(1, heaviest) for a in range(count)}, quota=quota)


def with_mixed_support(election):
    rng = random.Random(0)
    chances = [0, 1, 1, *["0.9", "2/3"] * 9]
    return election.with_rules(support={name: rng.choice(chances) for name in election.names})


def assert_agreement(problem):
    usable = [
        engine
        for engine in engines.EXACT
        if engine.applies_to(problem) and engine.code.forecast(problem, QUICK).within(QUICK)
    ]
    first, *others = filter(None, (engine.code.count(problem) for engine in usable))
    assert others
    assert all(other == first for other in others)
    return first


@pytest.mark.parametrize(
    "election",
    [
        attachment(300),
        caterpillar(200, "30%"),
        chain(90, 120),
        *(voters(n, 90, quota) for n in (49, 50, 51, 100, 260) for quota in ("3%", "51%", "70%")),
        *(voters(n, 4, q).with_rules(min_members=q, support="2/3") for n, q in [(70, "80%")]),
        voters(180, 4, "52%").with_rules(min_members="52%", support="2/3"),
        *map(with_mixed_support, [attachment(120), caterpillar(90, "30%"), chain(40, 60)]),
    ],
)
def test_exact_engines_agree_on_larger_elections(election, monkeypatch):
    monkeypatch.setattr(forward_backward, "_ROOMY", 0)  # so that tables are made again
    assert_agreement(problem_of(election))


@pytest.mark.parametrize(("count", "quota"), [(66, "50%"), (70, "80%"), (130, "45%"), (180, "52%")])
def test_they_agree_on_shapley_shubik(count, quota):
    assert_agreement(problem_of(voters(count, 4, quota), SHAPLEY_SHUBIK))


@settings(max_examples=40)
@given(elections(most=60))
def test_they_agree_on_deep_forests(election):
    assume((problem := problem_of(election)).members)
    assert_agreement(problem)


@pytest.mark.parametrize("group", [0, 1, 4, 16])
@pytest.mark.parametrize(
    "election",
    [
        attachment(150, weights={a: 1 + a % 3 for a in range(150)}),
        caterpillar(90),
        chain(60, 30),
        stars(4, 25, 9),
        voters(130, 37),
    ],
)
def test_several_quotas_agree_with_single_runs(election, group, monkeypatch):
    monkeypatch.setattr(tree_at_quotas, "_GROUP", group)
    quotas = [election.total_weight * share / 100 for share in range(10, 100, 11)]
    problem = problem_of(election, quotas=quotas)
    for quota, numerators in zip(quotas, assert_agreement(problem), strict=True):
        found = planner.exact_indices(problem, numerators)
        alone = [agent.power for agent in power(replace(election, quota=quota)).agents]
        assert problem.members.spread(found, len(alone), 0) == alone


@pytest.mark.parametrize(
    ("election", "options", "algorithm"),
    [
        (load("example:thirty"), {}, "shift-add"),
        (voters(3000, 4), {}, "recurrence"),
        (attachment(2000), {}, "product tree"),
        (load("example:eu-council"), {}, "meet in the middle"),
        (voters(150, 500), {"index": "shapley-shubik"}, "size table"),
        (attachment(60, weights={0: 9}).with_rules(min_members=28), {}, "forward-backward"),
        (whales_and_dust(41, 18, 0.9999), {}, "undecided sums"),
        (whales_and_dust(900, 12, 0.9997), {}, "head and tail"),
        (attachment(30_000), {}, "Fourier inversion"),
        (token_holders(3000), {}, "Fourier inversion"),
        (attachment(3000), {"method": "bounds", "digits": 9}, "product tree on floats"),
        (attachment(1500), {"index": "shapley-shubik", "method": "bounds"}, "quadrature"),
        (token_holders(3000).with_rules(min_members=600), {}, "one condition alone"),
    ],
)
def test_which_engine_is_chosen(election, options, algorithm):
    assert power(election, **options).algorithm == algorithm


def test_a_sweep_is_one_run(monkeypatch):
    runs, count = [], planner.count
    monkeypatch.setattr(planner, "count", lambda *given: runs.append(1) or count(*given))
    assert len(sweep(attachment(500), "30%:70%:2%").quotas) == 21
    assert len(runs) == 1


def test_a_feature_that_nobody_lists_reaches_no_engine(monkeypatch):
    problem = problem_of(load("example:star"))
    problem.features |= {"veto"}
    assert planner.count(problem, QUICK) is None
    assert planner.enclose(problem, Goal.of(problem, 0.01, 2)) is None
    monkeypatch.setattr(Rule, "features", frozenset({"veto"}))
    with pytest.raises(InputError, match="cannot take veto"):
        power(load("example:star"))
