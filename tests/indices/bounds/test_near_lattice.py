import random
from dataclasses import replace

import pytest

from exactld import Election
from exactld.indices import planner
from exactld.indices.bounds.intervals import Intervals
from exactld.indices.bounds.inversion import near_lattice, tuning
from exactld.indices.bounds.inversion.vote import Vote
from exactld.indices.reduced import members_of
from tests.indices.bounds.tables import DELEGATES, encloses, exact_values, table


def squeezed_values(members):
    """The squeezed vote's exact indices, and how far they may be off."""
    if not (found := near_lattice.squeezed(tuning.centred(Vote.of(members)))):
        return None
    smaller = replace(
        members, weights=found.vote.whole_weights[1:].tolist(), quotas=[found.vote.quota]
    )
    return planner.exact_banzhaf(smaller), found.errors.at(slice(1, -1))


def tied(seed, shape):
    rng = random.Random(seed)
    weights = {agent: rng.randint(1, 2) * 10**6 + rng.randint(-99, 99) for agent in range(18)}
    delegations = {agent: DELEGATES[shape](rng, agent) for agent in weights}
    quota = rng.randint(4, 16) * 10**6 + rng.randint(-300, 300)
    return Election.from_delegations(delegations, weights=weights, quota=quota)


@pytest.mark.parametrize("shape", ["voters", "one hop", "tangle"])
def test_the_error_covers_a_window_that_is_far_too_narrow(monkeypatch, shape):
    monkeypatch.setattr(near_lattice, "_WINDOWS", (1.2,))
    monkeypatch.setattr(near_lattice, "_STEEPNESS", 3)
    monkeypatch.setattr(near_lattice, "_RARITY", -100)
    changed = 0
    for seed in range(25):
        members, values = exact_values(tied(seed, shape))
        if found := squeezed_values(members):
            others, errors = found
            assert encloses(Intervals.around(others) - errors + errors, values)
            changed += others != values
    assert changed


def test_the_usual_window_changes_next_to_nothing():
    members, values = exact_values(tied(0, "voters"))
    others, errors = squeezed_values(members)
    assert others == values
    assert errors.widest() < 1e-15


def test_weights_on_no_lattice_are_not_squeezed():
    assert not near_lattice.squeezed(tuning.centred(Vote.of(members_of(table(200, 10**22)))))
