import numpy as np
from gmpy2 import mpq
from hypothesis import given

from exactld import load, power
from exactld.indices.bounds.intervals import Intervals
from exactld.indices.bounds.values import BoundedValues
from exactld.indices.result import Power
from exactld.report import forest_layout, forest_plot
from exactld.report.figures import figure
from exactld.report.power_view import most_powerful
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


def test_every_arrow_reaches_its_delegate():
    result = power(load("example:thirty"))
    with figure(11, 6) as drawn:
        axes = drawn.subplots()
        forest_plot.draw(axes, result, forest_plot._points(result))
        drawn.draw_without_rendering()
        radii = {tuple(c.get_offsets()[0]): c.get_sizes()[0] ** 0.5 / 2 for c in axes.collections}
        arrows = [text for text in axes.texts if text.arrow_patch]
        assert len(arrows) == 16
        for arrow in arrows:
            line = arrow.arrow_patch.get_path().transformed(arrow.arrow_patch.get_transform())
            pixels = np.hypot(*(line.vertices - axes.transData.transform(arrow.xy)).T).min()
            assert 0 < pixels * 72 / drawn.dpi - radii[arrow.xy] < 3


def test_a_title_claims_a_ranking_only_as_far_as_the_bounds_do():
    def title(*intervals):
        election = load({"agents": [{"name": name} for name in "abc"]})
        bounds = Intervals.between(
            *([mpq(end, 10) for end in ends] for ends in zip(*intervals, strict=True))
        )
        result = Power(
            election, "delegative-banzhaf", "bounds", "", (), BoundedValues(bounds, bounds)
        )
        return leaders_title(result, most_powerful(result, 2))

    assert title((5, 6), (3, 4), (1, 2)) == "The most powerful agents"
    assert "order open" in title((3, 6), (3, 5), (1, 2))
    assert "only the first in" in title((5, 6), (1, 4), (1, 2))
    assert "no rank" in title((0, 6), (0, 4), (0, 2))
