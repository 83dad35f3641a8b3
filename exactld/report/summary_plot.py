"""The picture of a summary: each shape by its delegators and the inequality of its power."""

from typing import TYPE_CHECKING

from exactld.equilibria.summary import Summary

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def draw(drawn: "Figure", result: Summary, top: int | None) -> None:
    drawn.set_size_inches(7, 4.5)
    axes = drawn.subplots()
    for chain in sorted({shape.longest_chain for shape in result.shapes}):
        shapes = [shape for shape in result.shapes if shape.longest_chain == chain]
        delegators, ginis = [s.delegators for s in shapes], [float(s.gini) for s in shapes]
        marker = "osD^vP"[chain % 6]
        axes.scatter(delegators, ginis, s=24, alpha=0.7, marker=marker, label=str(chain))
    axes.set(xlabel="agents who delegate", ylabel="Gini of power")
    axes.set_xlim(-0.5, len(result.game.names) - 0.5)
    axes.locator_params(axis="x", integer=True)
    if result.shapes:
        axes.legend(title="longest chain", loc="upper left", bbox_to_anchor=(1, 1))
