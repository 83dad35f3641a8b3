"""The JSON form of an election or a game."""

from collections.abc import Mapping, Sequence
from typing import Any, cast

from gmpy2 import mpq

from exactld.formats.json_text import Numeral, require_version
from exactld.formats.roster import Entries, Entry, Repeats, Roster, add_entry, read_flag
from exactld.model.amounts import read_weight
from exactld.model.ballots import BallotOptions, meaning, read_chance
from exactld.model.election import Election, require_agents
from exactld.model.errors import InputError, quoted, suggestion
from exactld.model.game import Game
from exactld.model.names import name_text
from exactld.model.notice import Caution
from exactld.model.numbers import plain_text
from exactld.model.rules import read_support

VERSION = 3  # the newest that can be read; a rule says which is written
_TOP = ("version", "quota", "alpha", "agents", "description", "min_members")
_FIELDS = ("name", "weight", "delegate", "abstains", "accuracy", "neighbors", "support")
# Earlier versions ignored these keys, so a file may use them for something else.
_TOP_OF_3 = ("turnout", "approval", "quorum", "quorum_counts", "override", "idle")
_FIELDS_OF_3 = ("turnout", "ballot")
_SPELLINGS = {"neighbours": "neighbors", "min-members": "min_members"}


def read_document(document: object, repeats: Repeats) -> Roster:
    """Gather the agents of a parsed JSON file."""
    if isinstance(document, list):
        document = {"agents": document}
    unknown: dict[str, tuple[str, ...]] = {}
    has_ballots = str(_fields(document, _TOP, {}).get("version")).removesuffix(".0") == "3"
    top = _fields(document, _TOP + _TOP_OF_3 * has_ballots, unknown)
    require_version(top, VERSION)
    if not isinstance(agents := top.get("agents"), list | tuple):
        raise InputError('there is no list "agents"; write {"agents": [{"name": "ann"}, ...]}.')
    require_agents(len(agents))
    entries: dict[str, Entry] = {}
    known: tuple[str, ...] = _FIELDS + _FIELDS_OF_3 * has_ballots
    if str(top.get("version", 1)) == "1" and _support_is_a_remark(agents):
        known = tuple(field for field in _FIELDS if field != "support")
    for number, agent in enumerate(agents, 1):
        try:
            entry = _entry(number, _fields(agent, known, unknown))
        except InputError as error:
            raise type(error)(f"agent {number}: {error}") from None
        add_entry(entries, entry, repeats, "agent")
    roster = Roster("agent", Entries.of(entries.values()), top.get("quota"), top.get("alpha"))
    roster.min_members = top.get("min_members")
    roster.idle = read_weight(top.get("idle", 0))
    roster.ballots = cast(BallotOptions, {key: top[key] for key in _TOP_OF_3[:-1] if key in top})
    for key, expected in list(unknown.items())[:5]:
        roster.notices.append(
            Caution("unknown-key", f"The key {quoted(key)} is ignored.{suggestion(key, expected)}")
        )
    return roster


def _support_is_a_remark(agents: Sequence[object]) -> bool:
    """Version 1 ignored the key, so such a file may use it for a word such as "against"."""
    given = (agent.get("support") for agent in agents if isinstance(agent, Mapping))
    values = [value for value in given if value is not None]
    return bool(values) and not any(
        character.isdigit() for value in values for character in str(value)
    )


def _fields(
    value: object, known: tuple[str, ...], unknown: dict[str, tuple[str, ...]]
) -> dict[str, Any]:
    if not isinstance(value, Mapping):
        raise InputError(f"expected an object with keys such as {', '.join(known[:4])}.")
    fields = {}
    for key, content in value.items():
        field = key if key in known else str(key).strip().casefold()
        field = _SPELLINGS.get(field, field)
        if field in fields:
            raise InputError(f"{field} is given twice; keep one.")
        if field not in known:
            unknown[str(key)] = known
        elif content is not None:
            fields[field] = content
    return fields


def _entry(number: int, fields: dict[str, Any]) -> Entry:
    if "name" not in fields:
        raise InputError('it has no "name"; every agent needs one.')
    entry = Entry(number, _name(fields["name"]), accuracy=fields.get("accuracy"))
    if "weight" in fields:
        entry.weight = read_weight(fields["weight"])
    delegate = fields.get("delegate", "")
    if delegate != "" and not (isinstance(delegate, Numeral) and delegate == "NaN"):
        entry.delegate = _name(delegate)
    entry.abstains = read_flag(fields.get("abstains"))
    entry.neighbors = fields.get("neighbors")
    if fields.get("support", "") != "":
        entry.support = read_support(fields["support"])
    if "turnout" in fields:
        entry.turnout = read_chance(fields["turnout"], "the turnout")
    if "ballot" in fields:
        entry.ballot = meaning(str(fields["ballot"]))
        if entry.ballot is None:
            raise InputError(f"the ballot is {quoted(fields['ballot'])}; write yes, no or abstain.")
    return entry


def _name(value: object) -> str:
    if isinstance(value, Numeral):
        whole = value.removesuffix(".0")  # as a data frame writes an integer column with gaps
        if not whole.lstrip("-").isdecimal():
            raise InputError(f"{quoted(value)} cannot be a name; put it in quotes.")
        return whole
    return name_text(value)


def to_document(election: Election) -> dict[str, Any]:
    """The input format for an election or a game, without the fields that are at their default."""
    names, rule = election.names, election.rule
    document = {"version": rule.version, "quota": _number(rule.quota), **rule.document()}
    if rule.ballots:
        del document["quota"]
    recorded = (rule.ballots and election.stated.cast) or {}
    agents: list[dict[str, Any]] = [{"name": name} for name in names]
    for position, (agent, choice) in enumerate(zip(agents, election.choices, strict=True)):
        if election.weights[position] != 1:
            agent["weight"] = _number(election.weights[position])
        if choice is None:
            agent["abstains"] = True
        elif choice != position:
            agent["delegate"] = names[choice]
        agent |= {key: _number(value) for key, value in rule.agent_document(position).items()}
        if isinstance(ballot := recorded.get(names[position]), str):
            agent["ballot"] = ballot
        if isinstance(election, Game):
            agent["accuracy"] = _number(election.accuracies[position])
            agent["neighbors"] = [names[other] for other in election.neighbors[position]]
    if isinstance(election, Game):
        document["alpha"] = _number(election.alpha)
    return document | {"agents": agents}


def _number(number: mpq) -> int | str:
    """Text, unless every JSON reader would keep it whole as a number."""
    return int(number) if number.denominator == 1 and number < 2**53 else plain_text(number)
