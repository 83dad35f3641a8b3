"""The election or game that a command is given, and delegations that are typed for it."""

from typing import Any

from exactld.cli.output import account_for, ignored, say
from exactld.formats.loading import Kind, load
from exactld.formats.profiles import parse_profile
from exactld.formats.quotas import Typed, slash_as_share
from exactld.model.election import Election
from exactld.model.errors import InputError, located
from exactld.model.game import Game
from exactld.model.groups import Groups

_OF_GAMES = {"network": None, "undirected": False, "alpha": None}


def read_election(reading: dict[str, Any], *, with_traits: bool = False) -> Election:
    """`reading` holds FILE and the options that `options.reads_file` adds.

    `with_traits` keeps any accuracies and neighbors that the file has, be it a game or not.
    """
    ignored(*(name for name in _OF_GAMES if name in reading), because="it is for games")
    return _read(reading | _OF_GAMES, "auto" if with_traits else "election")


def read_groups(reading: dict[str, Any], by: str) -> Groups[Election]:
    """The same for each value under the header `by`."""
    ignored(*(name for name in _OF_GAMES if name in reading), because="it is for games")
    groups = load(kind="election", by=by, **_checked(reading | _OF_GAMES))
    if reads := [election.read for election in groups.values() if election.read]:
        say(reads[0].summary_of_groups(len(groups.order)))
    return groups


def read_game(reading: dict[str, Any]) -> Game:
    game = _read(reading, "game")
    assert isinstance(game, Game)
    return game


def read_either(reading: dict[str, Any]) -> Election:
    """A game if the source is a sound one."""
    return _read(reading, "auto")


def typed_profile(text: str | None, election: Election) -> dict[str, Any] | None:
    """The delegations of --profile, if it is given."""
    if text is None:
        return None
    with located("--profile"):
        profile = parse_profile(text, election)
        for name in (*profile, *filter(None, profile.values())):
            election.position(name)
    return profile


def _checked(reading: dict[str, Any]) -> dict[str, Any]:
    if reading["source"] == reading.get("delegations") == "-":
        raise InputError("FILE and --delegations cannot both be standard input; name a file.")
    if reading.get("quorum") is not None:
        reading = reading | {"quorum": slash_as_share(reading["quorum"])}
    if reading.get("quota") is not None:
        return reading | {"quota": Typed(reading["quota"])}
    return reading


def _read(reading: dict[str, Any], kind: Kind) -> Election:
    election: Election = load(kind=kind, **_checked(reading))
    if election.read is not None:
        account_for(election.read)
    return election
