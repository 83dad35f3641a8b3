"""Games at and near those without a live equilibrium, which random games almost never are."""

from dataclasses import replace
from pathlib import Path

from gmpy2 import mpq
from hypothesis import strategies as st

from exactld import Game, load

FOLDER = Path(__file__).parent / "games"
HARD = {
    "no-equilibrium-6": load("example:no-equilibrium-6"),
    "published-6": load("example:published-6"),
    "dead-only-6": load(FOLDER / "dead-only-6.json"),
    "weighted-5": load(FOLDER / "weighted-5.json"),
    "three": Game.from_accuracies(
        {1: 1, 2: 0.81, 3: 0.55}, neighbors={2: [1], 3: [2]}, alpha="1/2"
    ),
}


@st.composite
def near_hard(draw):
    """A hard game, with accuracies nudged and up to two edges added or taken away."""
    game = draw(st.sampled_from(list(HARD.values())))
    agent, nudge = st.integers(0, len(game.names) - 1), st.sampled_from([0, 0, 0, 1, -1, 10, -10])
    neighbors = list(map(set, game.neighbors))
    for u, v in draw(st.lists(st.tuples(agent, agent), max_size=2)):
        neighbors[u] ^= {v} - {u}
    return replace(
        game,
        accuracies=tuple(min(q + mpq(draw(nudge), 1000), mpq(1)) for q in game.accuracies),
        neighbors=tuple(tuple(sorted(others)) for others in neighbors),
    )
