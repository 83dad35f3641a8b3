"""The planner beside every engine that applies. Its baseline is the quickest of them."""

import random
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from benchmarks.instances import attachment, caterpillar, chain, token_holders, whales_and_dust
from benchmarks.measure import Row, agree, seconds, timed
from exactld import Election, load
from exactld.indices import engines, planner
from exactld.indices.bounds.goal import Goal
from exactld.indices.bounds.shapley import Quadrature
from exactld.indices.cost import AFFORDABLE, Cost
from exactld.indices.index import DELEGATIVE_BANZHAF, SHAPLEY_SHUBIK, Index
from exactld.indices.problem import Problem
from exactld.indices.reduced import members_of
from exactld.model import progress
from exactld.model.deadline import Deadline, OutOfTimeError

_HOPELESS = Cost(60, 2e9)  # an engine that is forecast to take more is not run


def voters(count: int, heaviest: int, quota: str | None = None) -> Election:
    rng = random.Random(count)
    return Election.from_weights({a: rng.randint(1, heaviest) for a in range(count)}, quota=quota)


def forest(count: int, heaviest: int) -> Election:
    rng = random.Random(count)
    return attachment(count, weights={a: rng.randint(1, heaviest) for a in range(count)})


def _fresh(election: Election, index: Index, quotas: range = range(0)) -> Callable[[], list[Any]]:
    shares = [election.total_weight * percent / 100 for percent in quotas]
    members = members_of(election, quotas=shares)
    return lambda: [Problem(members, index)]


def _within(limit: float, job: Callable[..., Any], fresh: Callable[[], Any]) -> tuple[float, Any]:
    """An engine that is far slower than the planner need not finish."""
    try:
        with progress.until(Deadline(3 * limit + 3)):
            return timed(job, fresh)
    except OutOfTimeError:
        return limit, None


def _row(case: str, ours: float, chosen: str, times: dict[str, float]) -> Row:
    ranked = sorted(times, key=times.__getitem__)
    others = [f"{name} {seconds(times[name])}" for name in ranked if name != chosen][:1]
    return Row(case, ours, times[ranked[0]] if ranked else None, "; next: ".join([chosen, *others]))


def exact_engines() -> Iterator[Row]:
    banzhaf, shapley, fifty = DELEGATIVE_BANZHAF, SHAPLEY_SHUBIK, range(26, 76)
    for case, *instance in (
        ("Forest of 40, weights to 10,000", forest(40, 10_000), banzhaf),
        ("Forest of 300, weights to 100", forest(300, 100), banzhaf),
        ("Forest of 5,000", attachment(5000), banzhaf),
        ("Chain of 2,000 beside 500 voters", chain(2000, 500), banzhaf),
        ("200 voters, weights to 10,000", voters(200, 10_000), banzhaf),
        ("1,000 voters, weights to 100", voters(1000, 100), banzhaf),
        ("3,000 voters, weights to 100", voters(3000, 100), banzhaf),
        ("5,000 voters, weights to 10", voters(5000, 10), banzhaf),
        ("36 voters, weights to 10^12", voters(36, 10**12), banzhaf),
        ("34 token holders", token_holders(34), banzhaf),
        ("42 holders, 18 of them whales", whales_and_dust(42, 18, 0.999), banzhaf),
        ("Support 0.6: forest of 1,500", attachment(1500).with_rules(support=0.6), banzhaf),
        ("Support 0.6: 150 voters", voters(150, 300).with_rules(support=0.6), banzhaf),
        ("Double majority: 150 voters", voters(150, 300).with_rules(min_members=80), banzhaf),
        ("Double majority: forest of 100", forest(100, 20).with_rules(min_members=45), banzhaf),
        ("Double majority: EU Council", load("example:eu-council"), banzhaf),
        ("Shapley-Shubik: forest of 300", attachment(300), shapley),
        ("Shapley-Shubik: 150 voters", voters(150, 500), shapley),
        ("Shapley-Shubik: 30 token holders", token_holders(30), shapley),
        ("50 quotas: forest of 2,000", attachment(2000), banzhaf, fifty),
        ("50 quotas: 300 voters", voters(300, 1000), banzhaf, fifty),
        ("50 quotas: 32 token holders", token_holders(32), banzhaf, fifty),
    ):
        fresh = _fresh(*instance)
        ours, counted = timed(partial(planner.count, limit=AFFORDABLE), fresh)
        times, [problem] = {}, fresh()
        for engine in filter(lambda engine: engine.applies_to(problem), engines.EXACT):
            if engine.code.forecast(problem, _HOPELESS).within(_HOPELESS):
                time, numerators = _within(ours, engine.code.count, fresh)
                if numerators is not None:
                    agree(numerators == counted.numerators)
                    times[engine.name] = min(time, times.get(engine.name, time))
        yield _row(case, ours, counted.algorithm, times)


def engines_for_bounds() -> Iterator[Row]:
    """Only an engine that meets the goal counts."""
    for case, election, digits in (
        ("Forest of 100,000", attachment(100_000), 4),
        ("Forest of 30,000, 8 digits", attachment(30_000), 8),
        ("Chain of 10,000 beside 10,000 voters", chain(10_000, 10_000), 4),
        ("Caterpillar, 30,000", caterpillar(30_000), 4),
        ("20,000 token holders", token_holders(20_000), 4),
        ("15 whales among 100, 99%", whales_and_dust(100, 15, 0.99), 4),
        ("30 whales among 100, 99.9%", whales_and_dust(100, 30, 0.999), 4),
        ("20 whales among 300, 90%", whales_and_dust(300, 20, 0.9), 4),
        ("20 whales among 1,000, 99%", whales_and_dust(1000, 20, 0.99), 4),
        ("15 whales among 1,000, 99.9%", whales_and_dust(1000, 15, 0.999), 4),
        ("40 whales among 1,000, 99.9%", whales_and_dust(1000, 40, 0.999), 4),
        ("15 whales among 5,000, 99.9%", whales_and_dust(5000, 15, 0.999), 4),
        ("30 whales among 5,000, 99%", whales_and_dust(5000, 30, 0.99), 4),
        ("15 whales with 900 delegators", whales_and_dust(1000, 15, 0.999, delegating=0.9), 4),
        ("20 whales with 300 delegators", whales_and_dust(1000, 20, 0.9, delegating=0.3), 4),
    ):

        def run(enclose: Callable[..., Any], problem: Problem, digits: int = digits) -> Any:
            return enclose(problem, Goal.of(problem, 1e-3, digits))

        fresh = _fresh(election, DELEGATIVE_BANZHAF)
        ours, bounded = timed(partial(run, partial(planner.enclose, may_count=False)), fresh)
        times, [problem] = {}, fresh()
        goal = Goal.of(problem, 1e-3, digits)
        for engine in filter(lambda engine: engine.applies_to(problem), engines.BOUNDS):
            if engine.code.forecast(problem, goal).within(_HOPELESS):
                time, found = _within(ours, partial(run, engine.code.enclose), fresh)
                if found is not None and goal.is_met(goal.reached(found)):
                    both = found.powers & bounded.found.powers
                    agree((both.lower <= both.upper).all())
                    times[engine.name] = time
        yield _row(case, ours, bounded.algorithm, times)


def walk_on_floats() -> Iterator[Row]:
    """What the walk adds to Shapley-Shubik's quadrature, for few voters."""

    class WithoutWalk(Quadrature):
        def _affordable_walk(self, nodes: int) -> None:
            return None

    [problem] = _fresh(voters(60, 20_000), SHAPLEY_SHUBIK)()
    goal = Goal.of(problem, 1e-3, 4)
    runs = [timed(kind(problem, goal).enclose) for kind in (Quadrature, WithoutWalk)]
    note = "leaders {:.0e}, against {:.0e}".format(*(goal.reached(f).leaders for _, f in runs))
    yield Row("Shapley-Shubik, 60 voters; without the walk", runs[0][0], runs[1][0], note)


CASES = [exact_engines, engines_for_bounds, walk_on_floats]
