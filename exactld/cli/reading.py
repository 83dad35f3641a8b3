"""The election or game that a command is given."""

from typing import Any

from exactld.cli.output import account_for
from exactld.formats.loading import Kind, load
from exactld.formats.quotas import Typed
from exactld.model.election import Election
from exactld.model.errors import InputError
from exactld.model.game import Game


def read_election(reading: dict[str, Any], kind: Kind = "election") -> Election:
    """`reading` holds FILE and the options that `options.reads_file` adds."""
    if reading["source"] == reading.get("delegations") == "-":
        raise InputError("FILE and --delegations cannot both be standard input; name a file.")
    if reading.get("quota") is not None:
        reading = reading | {"quota": Typed(reading["quota"])}
    election: Election = load(kind=kind, **reading)
    if election.read is not None:
        account_for(election.read)
    return election


def read_game(reading: dict[str, Any]) -> Game:
    game = read_election(reading, "game")
    assert isinstance(game, Game)
    return game
