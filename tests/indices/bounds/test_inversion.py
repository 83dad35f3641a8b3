"""One pass is sound at any tilt and blur, and each of its error terms is needed."""

from dataclasses import replace

import numpy as np
import pytest
from gmpy2 import mpq
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from exactld.indices.bounds.inversion import integral, one_pass, tuning
from exactld.indices.bounds.inversion.decay import LOST_TO_A_CHAIN, Cells, Witnesses
from exactld.indices.bounds.inversion.frequencies import Planner
from exactld.indices.bounds.inversion.kernels import Kernel
from exactld.indices.bounds.inversion.transform import Transform
from exactld.indices.bounds.inversion.vote import Vote
from exactld.indices.reduced import members_of
from tests.indices.bounds.tables import DELEGATES, WEIGHTS, encloses, exact_values, table, tables

AGENTS = slice(1, -1)


def one_inversion(members, blur, off_centre=0, budget=0.02):
    """The blur, and the distance from the best tilt, are in tilted deviations."""
    centre = tuning.centred(vote := Vote.of(members))
    tilted = Transform(vote, centre.tilt + off_centre / max(centre.deviation, 0.01))
    return one_pass.invert(tilted, blur * centre.deviation, budget).bounds


@settings(max_examples=150)
@given(tables(), st.sampled_from([0.5, 0.02, 1e-4]), st.sampled_from([0, 0, -2, 1]))
def test_a_pass_encloses_the_exact_values(election, blur, off_centre):
    members, values = exact_values(election)
    assume(members and (found := one_inversion(members, blur, off_centre)))
    assert encloses(found.at(AGENTS), values)


@given(tables(), st.sampled_from([0.02, 1e-4]))
def test_so_does_a_pass_that_is_tuned_for_one_chain(election, blur):
    members, values = exact_values(election)
    assume(len(members) > 1)
    vote = Vote.of(members)
    guide = tuning.centred(vote.with_sure(vote.ancestors(len(members))))
    found = one_pass.invert_for(vote, guide, blur * guide.deviation, budget=0.02).bounds
    assert not found or encloses(found.at(AGENTS), values)


@given(tables(), st.floats(-300, 300))
def test_chernoff_bounds_hold_at_any_tilt(election, tilt):
    members, values = exact_values(election)
    assume(members)
    assert encloses(integral.chernoff(Transform(Vote.of(members), tilt)).at(AGENTS), values)


@pytest.mark.parametrize("shape", ["voters", "one hop", "tangle"])
@pytest.mark.parametrize("quota", ["20%", "50%"])
def test_a_lattice_with_a_few_weights_off_it(shape, quota):
    lattice = table(520, 8, "on a lattice", shape, quota=quota)
    weights = tuple(w + (3 if agent % 200 == 7 else 8) for agent, w in enumerate(lattice.weights))
    members, values = exact_values(replace(lattice, weights=weights))
    assert Vote.of(members).folding.unit
    found = one_inversion(members, 1e-9, budget=10).at(AGENTS)
    assert encloses(found, values)
    assert found.relative_widths()[found.highest(20)].max() < 1e-6


def without_doubt(kernel, frequencies, at=Kernel.at):
    steps, doubts = at(kernel, frequencies)
    return steps, 0 * doubts


def short_period(centre, side, rarity, tail=tuning.tail):
    return tail(centre, side, 2)


def hasty_plan(vote, witnesses, spacing, decay):
    return Planner(vote, witnesses, spacing, 3)


def hasty_skipping(sums, kernel, decay, log_losses, skipping=integral.skipping):
    return skipping(sums, kernel, 3, log_losses)


def short_kernel(tilt, period, count, rarity, blurred=Kernel.blurred):
    return replace(blurred(tilt, period, count, rarity), count=2)


def nothing(*_):
    return 0


FAULTS = {
    # The settings under which an error is large, the fault, the unit of weight and the blur.
    "blur": ([], (Kernel, "at", without_doubt), 300, 0.1),
    "aliasing": ([(tuning, "tail", short_period)], (integral, "aliasing", nothing), 300, 1e-9),
    "skipping": (
        [(one_pass, "Planner", hasty_plan), (integral, "skipping", hasty_skipping)],
        (integral, "skipping", nothing),
        300,
        1e-9,
    ),
    "truncation": ([(Kernel, "blurred", short_kernel)], (Kernel, "rest", nothing), 300, 0.01),
}


@pytest.mark.parametrize(("strain", "fault", "unit", "blur"), FAULTS.values(), ids=FAULTS)
def test_leaving_out_an_error_term_is_caught(monkeypatch, strain, fault, unit, blur):
    members, values = exact_values(table(40, unit, "nearly equal", "one hop"))
    for setting in strain:
        monkeypatch.setattr(*setting)
    assert encloses(one_inversion(members, blur).at(AGENTS), values)
    monkeypatch.setattr(*fault)
    assert not encloses(one_inversion(members, blur).at(AGENTS), values)


def moduli(centre, frequencies):
    """Each agent's two transforms over their values at frequency 0, one agent at a time."""
    vote, count = centre.vote, len(centre.vote)
    joins = 1 / (1 + np.exp(-centre.log_odds))
    below = np.ones((count, len(frequencies)), complex)
    subtree = below.copy()
    for v in reversed(range(1, count)):
        subtree[v] = 1 - joins[v] + joins[v] * np.exp(1j * vote.weights[v] * frequencies) * below[v]
        below[vote.parents[v]] *= subtree[v]
    outside = np.ones(below.shape)
    for v in range(1, count):
        outside[v] = outside[vote.parents[v]] * np.abs(below[vote.parents[v]] / subtree[v])
    return outside * np.abs(below), outside


@pytest.mark.parametrize("shape", ["voters", "one hop", "chains", "tangle"])
@pytest.mark.parametrize("weights", WEIGHTS)
@pytest.mark.parametrize("quota", ["20%", "70%"])
def test_skipped_frequencies_have_the_decay_claimed(shape, weights, quota):
    vote = Vote.of(members_of(table(300, 1000, weights, shape, quota=quota)))
    centre, decay = tuning.centred(vote), 2
    witnesses, spacing = Witnesses(centre), 0.1 / centre.deviation
    plan = Planner(vote, witnesses, spacing, decay).plan(2000, budget=10)
    skipped = np.setdiff1d(np.arange(plan.covered), plan.numbers)
    present, absent = moduli(centre, (skipped + 0.5) * spacing)
    assert len(skipped) > 100
    assert present[0].max() <= np.exp(-decay)
    assert present.max() <= np.exp(LOST_TO_A_CHAIN - decay)
    assert all(
        absent.max(axis=1)[1:] <= np.exp(LOST_TO_A_CHAIN + witnesses.log_losses() - decay)[1:]
    )


@given(st.sampled_from(list(DELEGATES)), st.integers(0, 99), st.floats(-40, 40))
def test_witnesses_never_claim_more_than_the_true_decay(shape, seed, tilt):
    vote = Vote.of(members_of(table(12, 1000, "spread", shape, seed)))
    centre, frequencies = Transform(vote, tilt), np.linspace(0.1, 300, 500)
    witnesses = Witnesses(centre)
    claimed = witnesses.strengths @ (1 - np.cos(np.outer(witnesses.weights, frequencies)))
    assert all(moduli(centre, frequencies)[0][0] <= np.exp(-claimed) + 1e-12)


def test_a_decay_that_is_no_number_proves_nothing():
    vote = Vote.of(members_of(table(30, 1000)))
    planner = Planner(vote, Witnesses(tuning.centred(vote)), spacing=1.0, decay=2)
    cells = Cells(np.array([0.5, 10.5, 20.5, 30.5]), np.array([9, np.nan, 1]))
    assert [part.tolist() for part in planner._stretches(cells, 2, 0, 30)] == [[10, 20], [10, 10]]


@pytest.mark.parametrize("blur", [0.1, 1e-4])
def test_weights_too_light_for_a_float(blur):
    heavy = table(12, 10**400, "nearly equal")
    weights = (*heavy.weights[:8], *(mpq(10) ** digits for digits in (95, 85, 77, 10)))
    members, values = exact_values(replace(heavy, weights=weights, quota=sum(weights[2:7]) + 1))
    assert Vote.of(members).weights[1:].min() == 0
    assert encloses(one_inversion(members, blur).at(AGENTS), values)
