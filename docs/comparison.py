"""Run the experiments behind experiments.md, print its figures and draw its plots.

Usage: python docs/comparison.py FOLDER. The runs are kept there, so a second call is quick.
"""

import sys
from pathlib import Path
from typing import Any

from exactld import experiment
from exactld.formats.files import write_atomically
from exactld.report.experiment_plots import draw
from exactld.report.figures import BLUE, ORANGE, figure, image
from exactld.simulation.measures import COMPARED, MEASURES
from exactld.simulation.results import Experiment

PLOTTED = {
    "A": ["delegator_ratio", "mean_db", "gini"],
    "B": ["delegator_ratio", "converged", "mean_chain"],
    "C": ["delegator_ratio", "converged", "longest_chain"],
}


def run(name: str, **settings: Any) -> Experiment:
    folder = "-".join([name, *map(str, settings.values())])
    return experiment(name, Path(sys.argv[1]) / folder, **settings)


def means(result: Experiment, measure: str, rule: str = "ibrd") -> str:
    rows = (row for row in result.means() if (row["measure"], row["rule"]) == (measure, rule))
    return " ".join(f"{row['mean']:.3g}" for row in rows)


def compare(name: str) -> None:
    results = {power: run(name, method=power) for power in ("exact", "sampled")}
    for measure in MEASURES:
        for rule in COMPARED:
            for power, result in results.items():
                print(name, measure, rule, power, means(result, measure, rule))
    with figure(9.6, 3) as drawn:
        for axes, measure in zip(drawn.subplots(1, 3), PLOTTED[name], strict=True):
            for (power, result), colour in zip(results.items(), (BLUE, ORANGE), strict=True):
                draw(axes, result, measure, "ibrd", colour, "o-", f"IBRD, {power}")
                if measure != "converged":
                    draw(axes, result, measure, "osi", colour, "x:", f"OSI, {power}")
        legend = drawn.axes[0].get_legend_handles_labels()
        drawn.legend(*legend, loc="outside lower center", ncols=4)
        path = Path(__file__).parent / "images" / f"experiment-{name.lower()}.png"
        write_atomically({path: image(drawn, "png")})


def noise_and_convergence() -> None:
    for samples in (15_000, 150_000, 1_500_000, 15_000_000):
        result = run("B", grid=[0.25], method="sampled", samples=samples)
        print("alpha 1/4,", samples, "samples:", *(means(result, m) for m in list(MEASURES)[-2:]))


def noise_and_delegation() -> None:
    """The same 500 games, each with its own accuracies, played on both kinds of index."""
    ratios = [
        [row["delegator_ratio"] for row in result.rows() if row["rule"] == "ibrd"]
        for power in ("exact", "sampled")
        for result in [run("B", grid=[1], instances=500, accuracies="fresh", method=power)]
    ]
    for title, pairs in {
        "all games": list(zip(*ratios, strict=True)),
        "no exact delegation": [pair for pair in zip(*ratios, strict=True) if not pair[0]],
    }.items():
        for power, values in zip(("exact", "sampled"), zip(*pairs, strict=True), strict=True):
            counts = [sum(value > least for value in values) for least in (0, 0.5)]
            print(title, len(values), power, "any, most:", *counts, sum(values) / len(values))
    for power in ("exact", "sampled"):
        print("A, seed 4,", power, means(run("A", method=power, seed=4), "delegator_ratio"))
    for seed in range(5):
        both = [run("B", grid=[1], method=power, seed=seed) for power in ("exact", "sampled")]
        print("alpha 1, seed", seed, *(means(result, "delegator_ratio") for result in both))


if __name__ == "__main__":
    for letter in PLOTTED:
        compare(letter)
    noise_and_convergence()
    noise_and_delegation()
