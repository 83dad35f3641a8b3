"""The table of all equilibria in experiment A: `python -m docs.all_equilibria FOLDER`.

Its 500 games share their accuracies. So one sieve serves them all, that of the complete network,
and so do the tables of each shape. Only the seating is done for each game.
"""

import sys
from collections import defaultdict
from functools import partial
from pathlib import Path
from statistics import mean

import exactld
from exactld.certificates.seating import Agents
from exactld.equilibria.engines.bulk import growth
from exactld.equilibria.engines.bulk.places import Places
from exactld.equilibria.engines.bulk.seats import Seats
from exactld.equilibria.engines.bulk.sieve import Sieve
from exactld.equilibria.engines.bulk.temptation import Temptation
from exactld.equilibria.engines.spread import pieces
from exactld.equilibria.summary import summed_up
from exactld.formats.journal import Journal
from exactld.jobs.spreading import Spreading
from exactld.jobs.workers import Workers
from exactld.model.deadline import Deadline
from exactld.simulation.instances import draw_game


def seated(games, shapes, deadline):
    """Each game's number, with an equilibrium of each of these shapes that has one."""
    places = Places(growth.as_shapes(shapes), int(games[0].quota), Temptation(games[0]))
    for number, game in enumerate(games):
        seats = Seats(places, Agents(game), [1] * len(game.names))
        for rows in seats.one_for_each_shape(deadline):
            yield number, seats.profiles(rows).tolist()


def row(density, cases):
    """`cases` has each game's shapes, and the row of its run of IBRD."""
    counts = [len(shapes) for shapes, _ in cases]
    cells = [density, counts.count(1), f"{min(counts)} to {max(counts)}"]
    for column, measure in {
        "delegator_ratio": lambda shape: shape.delegators / len(shape.profile),
        "gini": lambda shape: float(shape.gini),
    }.items():
        least, most = ([end(map(measure, shapes)) for shapes, _ in cases] for end in (min, max))
        reached = [run[column] for _, run in cases]
        for shapes, run in cases:
            if run["equilibrium"] and run[column] not in map(measure, shapes):
                sys.exit(f"IBRD found an equilibrium that the search lacks: {run}")
        cells += [
            f"{mean(least):.3f} to {mean(most):.3f}",
            f"{max(most):.3f}",
            f"{mean(reached):.3f}",
        ]
    fewest = (
        run["delegator_ratio"] == min(shape.delegators for shape in shapes) / run["agents"]
        for shapes, run in cases
    )
    return [*cells, sum(fewest), sum(run["equilibrium"] for _, run in cases)]


def main(folder):
    experiment = exactld.experiment("A", folder / "A-exact")
    settings, runs = experiment.settings, [r for r in experiment.rows() if r["rule"] == "ibrd"]
    numbers = range(1, settings.instances + 1)
    games = [draw_game(settings, density, k) for density in settings.grid for k in numbers]
    journal = Journal(folder / "A-all", settings.document(), [])
    spread = Spreading(Workers(None, None, "Run it again."), journal)
    shapes = growth.survivors(Sieve.of(draw_game(settings, "1", 1)), spread, Deadline())
    print(f"{len(shapes):,} shapes pass the sieve.")
    found = defaultdict(list)
    for number, profiles in spread(
        "Seating", partial(seated, games), pieces(shapes, 1024), Deadline()
    ):
        found[number] += map(tuple, profiles)
    cases = [
        (summed_up(game, found[number], "live", {-1: False, 1: False}, "", ()).shapes, run)
        for number, (game, run) in enumerate(zip(games, runs, strict=True))
    ]
    for density, some in zip(settings.grid, pieces(cases, settings.instances), strict=True):
        print("|", " | ".join(map(str, row(density, some))), "|")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
