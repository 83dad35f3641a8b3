from itertools import compress, product

from hypothesis import given
from hypothesis import strategies as st

from exactld import Election
from exactld.indices import planner
from exactld.indices.coarse_unit import coarsened, in_units
from exactld.indices.reduced import members_of
from tests.indices.bounds.tables import table

UNIT = 1000
NEAR_MULTIPLES = st.builds(lambda k, off: k * UNIT + off, st.integers(1, 4), st.integers(-200, 200))


def winners(weights, quota):
    return [sum(compress(weights, c)) >= quota for c in product((0, 1), repeat=len(weights))]


@given(st.lists(NEAR_MULTIPLES, min_size=1, max_size=7), NEAR_MULTIPLES, st.integers(0, 5))
def test_a_coarse_unit_keeps_every_coalitions_fate(weights, quota, more):
    quota += more * UNIT
    found = in_units(weights, quota, UNIT)
    assert (found is None) == (sum(abs(w - round(w, -3)) for w in weights) >= UNIT)
    assert found is None or winners(*found) == winners(weights, quota)


@given(
    st.sampled_from(["voters", "chains", "tangle"]),
    st.integers(0, 99),
    st.sampled_from([None, "60%"]),
)
def test_weights_near_a_lattice_shrink_and_keep_their_indices(shape, seed, quota):
    members = members_of(table(12, 10**20, "near a lattice", shape, seed, quota))
    smaller = coarsened(members)
    before, after = (each.spread(planner.exact_banzhaf(each), 12, 0) for each in (members, smaller))
    assert before == after
    assert sum(smaller.weights) < 10**6 or members.quota in members.weights


def test_weights_on_no_lattice_are_left_alone():
    members = members_of(Election.from_weights({k: 3**k for k in range(30, 60)} | {0: 7**33}))
    assert coarsened(members) is members
