"""Any head and any grid give true bounds, and each error term is needed."""

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from benchmarks.instances import whales_and_dust
from exactld import power
from exactld.indices.bounds.head_and_tail import matching, tail, walk
from exactld.indices.head import Head
from tests.indices.bounds.tables import encloses, exact_values, table, tables


def on_a_grid(members, size, cells):
    chances = [float(chance) for chance in members.chances or [0.5] * len(members)]
    head = Head(members, [(chance, 1 - chance) for chance in chances], float)
    while head.can_grow() and len(head.steps) < size:
        head.grow()
    return matching.enclose(matching.Split(head, chances), cells)


def holds(found, values):
    return encloses(found.powers, values) and encloses(found.total, [sum(values)])


@settings(max_examples=250)
@given(
    tables(support=False),
    st.sampled_from([None, None, "0.3", "0.9"]),
    st.integers(0, 12),
    st.sampled_from([1, 7.3, 100, 1000.5, 30_000]),
)
def test_indices_and_their_sum_are_enclosed(election, support, size, cells):
    members, values = exact_values(election.with_rules(support=support))
    assume(members)
    assert holds(on_a_grid(members, size, cells), values)


@pytest.mark.parametrize("shape", ["voters", "one hop", "tangle"])
def test_a_fine_grid_gives_narrow_bounds(shape):
    members, values = exact_values(table(150, 30, shape=shape))
    found = on_a_grid(members, 6, 3 * 10**5)
    assert holds(found, values)
    assert found.powers.widest() < 1e-4


def test_tables_that_are_trimmed_and_made_again(monkeypatch):
    monkeypatch.setattr(tail, "WINDOW", 2.5)
    monkeypatch.setattr(walk, "_LEAST_ROOM", 1)
    members, values = exact_values(table(200, 30, "nearly equal", "chains", quota="17%"))
    found = on_a_grid(members, 3, 10**5)
    assert holds(found, values)
    assert 1e-9 < found.powers.widest() < 0.1


def no_reach(tails, cells):
    return 0, 0


def no_rare_errors(tails, cells, reach=matching._reach_of_errors):
    return reach(tails, cells)[0] / 30, 0


def no_trimmed_sums(self, layout, cells, start=tail.Tail.__init__):
    start(self, layout, cells)
    self.trimmed = 0


@pytest.mark.parametrize(
    ("fault", "window", "cells"),
    [
        ((matching, "_reach_of_errors", no_reach), 7, 300),
        ((matching, "_reach_of_errors", no_rare_errors), 7, 300),
        ((tail.Tail, "__init__", no_trimmed_sums), 1.5, 10**5),
    ],
    ids=["rounding", "rare errors", "trimming"],
)
def test_leaving_out_an_error_term_is_caught(monkeypatch, fault, window, cells):
    monkeypatch.setattr(tail, "WINDOW", window)
    members, values = exact_values(table(100, 300))
    assert holds(on_a_grid(members, 4, cells), values)
    monkeypatch.setattr(*fault)
    assert not holds(on_a_grid(members, 4, cells), values)


def test_the_tilted_chances_are_those_of_the_definition():
    moves = [walk.Join(0, 0.25, 2, 2, 3), walk.Join(1, 0.5, 1, 2, 4)]  # 1 delegates to 0
    expected = [0.75 * np.exp(-0.1 / 0.75), 0, np.exp(0.4 - 0.2) / 8, np.exp(0.4 + 0.2) / 8]
    assert walk.Walk(moves).tilted(0.1) == pytest.approx(expected)


@pytest.mark.parametrize(
    "election",
    [
        whales_and_dust(1000, 12, 0.9995),
        whales_and_dust(100, 15, 0.99, "67%"),
        whales_and_dust(300, 12, 0.999, seed=1, delegating=0.9),
    ],
)
def test_whales_and_dust_get_four_digits_and_no_notice(election):
    result = power(election)
    [leader] = result.strongest(1)
    assert result.algorithm == "head and tail"
    assert leader.share_upper < 1.0001 * leader.share_lower
    assert not any("All bounds hold" in notice for notice in result.notices)
