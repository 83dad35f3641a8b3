import numpy as np
from gmpy2 import mpq
from hypothesis import given
from matplotlib.patches import Circle

from exactld import Election, load, power
from exactld.indices.bounds.intervals import Intervals
from exactld.indices.bounds.values import BoundedValues
from exactld.indices.result import Power
from exactld.report import forest_layout, forest_plot
from exactld.report.figures import figure
from exactld.report.shares import leaders_title
from tests.strategies import elections


@given(elections(most=12))
def test_every_agent_has_a_place_of_its_own_below_its_delegate(election):
    trees = forest_layout.trees(election.choices)
    assert sorted(p.agent for tree in trees for p in tree.places) == [*range(len(election.names))]
    for tree in trees:
        rows = {place.agent: place.row for place in tree.places}
        for place in tree.places[1:]:
            assert rows[election.choices[place.agent]] == place.row - 1
            beside = [p.column for p in tree.places if p.row == place.row and p != place]
            assert all(abs(column - place.column) >= 1 for column in beside)


def test_every_arrow_reaches_its_delegate_and_no_labels_overlap():
    names = [f"0x{k * 7**40:040x}" for k in range(1, 9)]
    delegates = [names[to] for to in (0, 0, 0, 1, 5, 6, 4, 4)]
    result = power(Election.from_delegations(dict(zip(names, delegates, strict=True)), quota=3))
    with figure(1, 1) as drawn:
        assert forest_plot.draw(drawn, result)
        drawn.draw_without_rendering()
        [axes] = drawn.axes
        dots = [patch for patch in axes.patches if isinstance(patch, Circle)]
        arrows = [patch.get_path() for patch in axes.patches if patch not in dots]
        for arrow, to in zip(arrows, result.election.choices[1:], strict=True):
            nearest = np.hypot(*(arrow.vertices - dots[to].center).T).min()
            assert 0 <= nearest - dots[to].radius < 2  # points
        boxes = [text.get_window_extent() for text in axes.texts]
        assert [box.count_overlaps(boxes) for box in boxes] == [1] * 9
        assert all(drawn.bbox.count_contains(box.corners()) == 4 for box in boxes)


def test_a_title_claims_a_ranking_only_as_far_as_the_bounds_do():
    def title(*intervals):
        election = load({"agents": [{"name": name} for name in "abc"]})
        bounds = Intervals.between(
            *([mpq(end, 10) for end in ends] for ends in zip(*intervals, strict=True))
        )
        result = Power(
            election, "delegative-banzhaf", "bounds", "", (), BoundedValues(bounds, bounds)
        )
        return leaders_title(result, result.strongest(2))

    assert title((5, 6), (3, 4), (1, 2)) == "The most powerful agents"
    assert "order open" in title((3, 6), (3, 5), (1, 2))
    assert "only the first in" in title((5, 6), (1, 4), (1, 2))
    assert "no rank" in title((0, 6), (0, 4), (0, 2))
