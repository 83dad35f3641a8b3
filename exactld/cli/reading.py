"""The election or game that a command is given."""

from typing import Any

from exactld.formats.loading import load
from exactld.model.election import Election
from exactld.model.game import Game


def read_election(reading: dict[str, Any]) -> Election:
    """`reading` holds FILE and the options that `options.reads_file` adds."""
    election: Election = load(kind="election", **reading)
    return election


def read_game(reading: dict[str, Any]) -> Game:
    game: Game = load(kind="game", **reading)
    return game
