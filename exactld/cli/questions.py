"""What `sweep`, `whatif`, `optimize` and `accuracy` share."""

from typing import Any

import click

from exactld.cli.output import notify
from exactld.cli.power import power
from exactld.cli.reading import read_election
from exactld.model.election import Election
from exactld.model.errors import located
from exactld.model.numbers import Number
from exactld.questions.quotas import expand

_OF_POWER = [
    option
    for option in power.params
    if option.name in ("index", "method", "tolerance", "digits", "timeout")
]


def computes_power(command: click.Command) -> click.Command:
    """Add the options that choose an index and a method."""
    command.params += _OF_POWER
    return command


def power_options(given: dict[str, Any]) -> dict[str, Any]:
    """Take those options out of `given`."""
    return {str(option.name): given.pop(str(option.name)) for option in _OF_POWER}


def read_with_traits(reading: dict[str, Any]) -> Election:
    """Read an election with any accuracies and neighbors that it has, be it a game or not."""
    of_games = {"network": None, "undirected": False, "alpha": None}
    return read_election(reading | of_games, kind="auto")


def typed_quotas(option: str, text: str, election: Election) -> list[Number]:
    """Where all weights are whole, a quota below 1 is a share, as for --quota."""
    with located(option):
        quotas = expand(text, shares=all(w.denominator == 1 for w in election.weights))
        if quotas != expand(text):
            notify([f"{option}: all weights are whole, so a quota below 1 is read as a share."])
    return quotas
