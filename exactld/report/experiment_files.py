"""What an experiment leaves in its folder: tables, plots, and one page that holds them all."""

from base64 import b64encode
from html import escape

from exactld.formats.journal import VERSION
from exactld.report import notebook
from exactld.report.experiment_plots import plot
from exactld.report.experiment_view import means_table
from exactld.report.view import Table, csv_lines
from exactld.simulation.measures import MEASURES
from exactld.simulation.results import Experiment

NAMES = ["results.csv", "means.csv", "report.html", *(f"{measure}.png" for measure in MEASURES)]

_STYLE = """
body { font: 15px/1.5 system-ui, sans-serif; color: #1c1e21; background: white;
       max-width: 68rem; margin: 2rem auto; padding: 0 1rem }
section { display: flex; flex-wrap: wrap; align-items: center; gap: 0 2rem; margin: 1rem 0 }
img { width: 27rem; max-width: 100% }
div { overflow-x: auto }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; font-size: 14px }
th, td { padding: .15rem .7rem; text-align: left; border-bottom: 1px solid #dde0e4 }
"""
_READING = (
    "IBRD is iterated better response, and OSI one-shot interaction. Each figure is a mean over "
    "instances with its 95% confidence interval: Wilson's for shares of runs, and a bootstrap for "
    "the rest. Final profiles are measured, and tested for equilibrium, on exact indices."
)
_SHARED = (
    "All instances have one accuracy vector, so the intervals do not show how results vary with it."
)


def contents(result: Experiment) -> dict[str, str | bytes]:
    """Each file's name and content."""
    plots = {measure: plot(result, measure) for measure in MEASURES}
    tables = {"results.csv": result.rows(), "means.csv": result.means()}
    return {
        **{
            name: "".join(csv_lines(row | {"version": VERSION} for row in rows))
            for name, rows in tables.items()
        },
        **{f"{measure}.png": content for measure, content in plots.items()},
        "report.html": _page(result, plots),
    }


def _page(result: Experiment, plots: dict[str, bytes]) -> str:
    settings = result.settings.document()
    if edges := settings.pop("edges"):
        settings["network"] = f"from a file, with {len(edges):,} directed edges"
    if result.settings.power == "exact":
        del settings["samples"]
    listed = [(k, ", ".join(v) if isinstance(v, tuple) else str(v)) for k, v in settings.items()]
    title = escape(f"Experiment {result.settings.experiment}: the effect of {result.varied}")
    sections = [
        f'<section><img alt="{escape(MEASURES[measure])}" '
        f'src="data:image/png;base64,{b64encode(content).decode()}">'
        f"{_table(means_table(result, measure))}</section>"
        for measure, content in plots.items()
    ]
    texts = [result.summary(), _READING, *[_SHARED] * (result.settings.accuracies == "shared")]
    return "\n".join(
        [
            '<!doctype html><html lang="en"><meta charset="utf-8">',
            '<meta name="viewport" content="width=device-width, initial-scale=1">',
            f"<title>{title}</title><style>{_STYLE}</style><h1>{title}</h1>",
            *(f"<p>{escape(text)}</p>" for text in texts),
            *sections,
            f"<h2>Settings</h2>{_table(Table(['setting', 'value'], listed, words=2))}</html>\n",
        ]
    )


def _table(table: Table) -> str:
    return f"<div>{notebook.table(table)}</div>"
