"""What exactld is measured against, where no other package does the job."""

import random

from flint import arb, arb_poly, fmpz, fmpz_poly

from exactld import Election
from exactld.indices.polynomials import product_tree
from exactld.indices.polynomials.algebra import Algebra
from exactld.indices.polynomials.subtrees import Subtrees
from exactld.indices.reduced import members_of


def paper_sampler(election: Election, samples: int = 15_000) -> list[float]:
    """The paper's method in plain Python: fresh coalitions for each agent, each weighed twice."""
    (weights, quota), forest, coin = election.integer_form, election.forest, random.Random(0).random
    order = [(v, forest.parents[v], weights[v]) for v in forest.order]

    def wins(present: list[bool]) -> bool:
        accrued, total = {-1}, 0
        for v, parent, weight in order:
            if present[v] and parent in accrued:
                accrued.add(v)
                total += weight
        return total >= quota

    def swings(agent: int) -> int:
        present = [coin() < 0.5 for _ in weights]
        present[agent] = True
        with_it = wins(present)
        present[agent] = False
        return with_it - wins(present)

    return [sum(swings(a) for _ in range(samples)) / samples for a in range(len(weights))]


def plain_polynomials(election: Election) -> list[fmpz]:
    """Swings by the textbook route on FLINT: a product tree up, and its derivative back down."""
    (weights, quota), forest = election.integer_form, election.forest
    below, sizes, factors, layers = {}, {}, {}, {}
    for v in [*reversed(forest.order), -1]:
        layers[v] = [[factors[u] for u in below.get(v, [])] or [fmpz_poly([1])]]
        while len(last := layers[v][-1]) > 1:
            last += [fmpz_poly([1])] * (len(last) % 2)
            layers[v].append([a * b for a, b in zip(last[::2], last[1::2], strict=True)])
        if v >= 0:
            sizes[v] = 1 + sum(sizes[u] for u in below.get(v, []))
            factors[v] = last[0].left_shift(weights[v]) + 2 ** (sizes[v] - 1)
            below.setdefault(forest.parents[v], []).append(v)

    # A form is stored backwards: coefficient k counts the wins if its node accrues degree - k.
    counts, forms = [0] * len(weights), {-1: fmpz_poly([1] * (len(layers[-1][-1][0]) - quota))}
    for v in [-1, *forest.order]:
        level = [forms.pop(v)]
        if v >= 0:
            counts[v] = (level[0] * factors[v])[factors[v].degree()]
            counts[v] -= 2 ** sizes[v] * level[0][factors[v].degree()]
        for layer in reversed(layers.pop(v)[:-1]):
            level = [
                level[k // 2].mul_low(other, len(own) + other.degree()).right_shift(other.degree())
                for k, own in enumerate(layer[: 2 * len(level)])
                for other in [layer[k ^ 1]]
            ]
        forms.update(zip(below.get(v, []), level, strict=False))
    return counts


class Balls(Algebra):
    """Arb's ball arithmetic at 53 bits, for exactld's own product tree."""

    def constant(self, present: int, free: int) -> arb_poly:
        return arb_poly([arb(2) ** free])

    def cut(self, run: arb_poly, start: int, stop: int) -> arb_poly:
        return run if start == 0 and stop >= len(run) else run.truncate(stop).right_shift(start)

    def convolve(self, a: arb_poly, b: arb_poly, start: int, stop: int) -> arb_poly:
        return self.cut(a * b, start, stop)

    def overlay(self, a: arb_poly, b: arb_poly, gap: int) -> arb_poly:
        return a + b.left_shift(gap)

    def total(self, run: arb_poly) -> arb_poly:
        return arb_poly([run(arb(1))])

    def number(self, run: arb_poly) -> arb:
        return run[0]


def ball_arithmetic(election: Election) -> list[arb]:
    """Every agent's DB as a ball."""
    members = members_of(election)
    counts = product_tree.swings(Subtrees(members), Balls(members.quota))
    coalitions = arb(2) ** (len(members) - 1)
    return members.spread([count / coalitions for count in counts], len(election.names), arb(0))
