"""Everything that decides an experiment's rows."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import asdict, dataclass
from typing import Any, Literal, get_args

from gmpy2 import mpq

from exactld.model.election import Election
from exactld.model.errors import InputError, require_choice, require_count
from exactld.model.game import read_alpha
from exactld.model.numbers import Number, exact, plain_text, short_text
from exactld.simulation.dynamics import require_run
from exactld.simulation.perception import Perceived

Letter = Literal["A", "B", "C"]
Accuracies = Literal["shared", "fresh"]
ACCURACIES: tuple[str, ...] = get_args(Accuracies)
FAMILIES = ("random", "small-world", "regular", "scale-free")
VARIED = {"A": "density", "B": "alpha", "C": "quota"}

_MOST_AGENTS = 300
_GRIDS = {
    "A": [f"0.{tenth}" for tenth in range(10)],
    "B": ["0", "0.25", "0.5", "0.75", "1"],
    "C": ["60%", "70%", "80%", "90%"],
}


@dataclass(frozen=True)
class Settings:
    """Numbers are exact text. The parameter that the experiment varies has the grid's values."""

    experiment: Letter
    agents: int
    instances: int
    density: tuple[str, ...]
    alpha: tuple[str, ...]
    quota: tuple[str, ...]
    network: str
    edges: tuple[tuple[int, int], ...]  # of the user's own network
    accuracies: Accuracies
    power: Perceived
    samples: int
    max_rounds: int
    seed: int

    def __post_init__(self) -> None:
        require_count("the number of instances", self.instances, 1, 100_000)
        require_choice("the accuracies", self.accuracies, ACCURACIES)
        require_run(self.power, self.samples, self.max_rounds, self.seed)

    @property
    def grid(self) -> tuple[str, ...]:
        values: tuple[str, ...] = getattr(self, VARIED[self.experiment])
        return values

    def parameters(self, value: str) -> dict[str, str]:
        """Density, alpha and quota at one value of the grid."""
        fixed = {name: getattr(self, name)[0] for name in VARIED.values()}
        return fixed | {VARIED[self.experiment]: value}

    def document(self) -> dict[str, Any]:
        return asdict(self)


def layout(
    experiment: Letter,
    agents: int | None,
    grid: Sequence[Number] | None,
    fixed: Mapping[str, Number | None],
    network: str | Mapping[str, Collection[str]],
) -> dict[str, Any]:
    """The settings that say which games are played, with the paper's where none is given."""
    require_choice("the experiment", experiment, VARIED)
    edges: list[tuple[int, int]] = []
    if not isinstance(network, str):
        if agents not in (None, len(network)):
            raise InputError(f"the network has {len(network):,} agents; leave out --agents.")
        place = {name: position for position, name in enumerate(sorted(network))}
        edges = sorted({(place[u], place[v]) for u in network for v in network[u] if u != v})
        agents, network = len(network), "file"
    count = 30 if agents is None else agents
    require_count("the number of agents", count, 2, _MOST_AGENTS)
    varied = VARIED[experiment]
    if fixed[varied] is not None:
        raise InputError(
            f"experiment {experiment} varies the {varied}; set its values with --grid."
        )
    if isinstance(grid, str) or (grid is not None and not len(grid)):
        raise InputError("the grid must list at least one value.")
    usual = {"density": 1 if network == "file" else "0.75", "alpha": 1, "quota": None}
    values: dict[str, Any] = {k: [usual[k] if v is None else v] for k, v in fixed.items()}
    values[varied] = _GRIDS[experiment] if grid is None else grid
    return {
        "experiment": experiment,
        "agents": int(count),
        "network": network,
        "edges": tuple(edges),
        **{
            name: tuple(map(plain_text, sorted({_read(name, value, count) for value in given})))
            for name, given in values.items()
        },
    }


def _read(parameter: str, value: Number | None, agents: int) -> mpq:
    if parameter == "alpha":
        return read_alpha(value)
    if parameter == "quota":
        return Election.from_delegations(dict.fromkeys(range(agents)), quota=value).quota
    if not 0 <= (density := exact(value, "the density")) <= 1:
        raise InputError(f"the density is {short_text(density)}; it must be in [0, 1].")
    return density
