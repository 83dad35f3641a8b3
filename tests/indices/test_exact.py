from fractions import Fraction
from itertools import permutations
from math import comb, factorial

import pytest
from flint import fmpz_poly
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.instances import attachment, chain
from exactld import Election, InputError, load, notions, power
from exactld.indices.exact.integer_tree import IntegerAlgebra
from tests.strategies import TOKENS, elections


def powers(election, **options):
    return [agent.power for agent in power(election, **options).agents]


@given(elections())
def test_power_meets_the_definition(election):
    expected = [notions.banzhaf(election, name) for name in election.names]
    assert powers(election) == expected
    assert [a.share * sum(expected) for a in power(election).agents] == expected


@given(elections(weight=TOKENS))
def test_huge_weights_meet_the_definition(election):
    assert powers(election) == [notions.banzhaf(election, name) for name in election.names]


@given(elections())
def test_guru_banzhaf_meets_the_definition(election):
    expected = [notions.banzhaf(election, name, gurus_only=True) for name in election.names]
    assert powers(election, index="guru-banzhaf") == expected


def test_the_electoral_college_agrees_with_a_peer():
    import powerindex

    election = load("example:electoral-college")
    peer = powerindex.Game(270, weights=[int(weight) for weight in election.weights])
    peer.calc_banzhaf()
    assert [float(a.share) for a in power(election).agents] == pytest.approx(
        peer.banzhaf, rel=1e-12
    )


def test_lone_voters_have_a_binomial_index():
    election = Election.from_weights(dict.fromkeys(range(5001), 1))
    assert power(election)[0].power == Fraction(comb(5000, 2500), 2**5000)


def test_a_chain_of_100000_needs_no_stack():
    result = power(chain(100_000), method="exact")
    assert result[0].power == result[50_000].power == Fraction(1, 2**50_000)
    assert result[50_001].power == 0


@pytest.mark.parametrize("options", [{}, {"index": "shapley-shubik"}])
def test_hopeless_counting_is_refused(options):
    election = Election.from_weights({a: 10**18 + a**7 for a in range(200)})
    with pytest.raises(InputError, match="limit of 120 s or 2 GB"):
        power(election, method="exact", **options)


@settings(max_examples=60)
@given(elections(most=5) | elections(most=5, weight=TOKENS))
def test_shapley_shubik_counts_the_pivots_of_all_orderings(election):
    count = len(election.names)
    pivots = dict.fromkeys(election.names, 0)
    for ordering in permutations(election.names):
        for size in range(count):
            if notions.is_winning(election, ordering[: size + 1]):
                pivots[ordering[size]] += 1
                break
    expected = [Fraction(times, factorial(count)) for times in pivots.values()]
    assert powers(election, index="shapley-shubik") == expected


def test_shapley_shubik_sums_to_one():
    assert sum(powers(attachment(200), index="shapley-shubik")) == 1


def test_the_security_council():
    result = power(load("example:security-council"), index="shapley-shubik")
    assert result["elected 1"].power == Fraction(4, 2145)


@given(*[st.lists(st.integers(0, 9), max_size=30)] * 2, st.integers(0, 40), st.integers(1, 30))
def test_any_part_of_a_product_of_runs(long, short, start, width):
    a, b = fmpz_poly([*long, 1]) * 3**1000, fmpz_poly([*short, 1])
    part = IntegerAlgebra(1).convolve(a, b, start, start + width)
    assert part == fmpz_poly((a * b).coeffs()[start : start + width])
