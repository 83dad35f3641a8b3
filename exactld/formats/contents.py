"""From what a source holds to rosters: as a table, or as a document in our own JSON form."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from typing import Any, TypeGuard

from exactld.formats.document import read_document
from exactld.formats.files import label
from exactld.formats.roster import Roster
from exactld.formats.sources import Source, is_file, read_content
from exactld.formats.tables.agents import Delegations, read_table
from exactld.formats.tables.headers import FIELDS, OF_BALLOTS, fit
from exactld.formats.tables.records import is_nested, read_records
from exactld.formats.tables.sheet import EMPTY, Layout, Sheet
from exactld.formats.tables.table import TableOptions
from exactld.model.election import MAX_AGENTS
from exactld.model.errors import InputError
from exactld.model.notices import ignored_option

_SETTINGS = {"version", "quota", "alpha", "description", "min_members"}


def delegations_in(source: Source, layout: Layout) -> Delegations:
    """A second table, of who delegates to whom."""
    layout = layout._replace(sheet=None)
    content, notices = read_content(source, layout)
    if not isinstance(content, Sheet):
        content = read_records(content, layout, "delegate")
    content.notices[:0] = notices
    return label(source) if is_file(source) else "the delegations", content


def rosters(
    source: Source,
    layout: Layout,
    options: TableOptions,
    fields: Sequence[str],
    delegations: Delegations | None,
) -> Iterator[tuple[str, Callable[[], Roster]]]:
    """Each group's value, and a function that gathers its agents. Without `by` there is one."""
    content, notices = read_content(source, layout)
    if isinstance(content, Mapping) and not content:
        raise InputError(EMPTY)
    settings: Mapping[Any, Any] = {}
    if is_document(content):
        key = _agents_key(content)
        if key is None or not (delegations or options.reshape() or _has_foreign_keys(content)):
            roster = read_document(content, options.repeats)
            unused = {"no_header": layout.no_header, "decimal": options.decimal}
            notices += [ignored_option(name, "this is no table") for name in unused if unused[name]]
            roster.notices[:0] = notices
            yield "", lambda: roster
            return
        settings = {name: value for name, value in content.items() if name != key}
        content = read_records(content[key], layout)
        options = _with_support(options, content)
        if "turnout" in content.headers and str(settings.get("version")) == "3":
            options = options._replace(columns={"turnout": "turnout", **options.columns})
            fields = list(dict.fromkeys([*fields, *OF_BALLOTS]))
    elif not isinstance(content, Sheet):
        settings, content = _settings_apart(content)
        content = read_records(content, layout)
        if "name" in content.headers and set(content.headers) <= set(FIELDS):
            options = _with_support(options, content)  # a list of agents in our own form
    content.notices[:0] = notices
    for group, gather in read_table(content, options, fields, delegations):
        yield group, partial(_with_settings, gather, settings)


def is_document(content: object) -> TypeGuard[Mapping[Any, Any]]:
    if not isinstance(content, Mapping):
        return False
    keys = {str(key).strip().casefold() for key in content}
    return "agents" in keys or keys <= _SETTINGS


def _agents_key(document: Mapping[Any, Any]) -> Any:
    """The key of the list of agents, if that is a list of objects."""
    for key, agents in document.items():
        if str(key).strip().casefold() == "agents" and isinstance(agents, list | tuple):
            sound = 0 < len(agents) <= MAX_AGENTS and all(isinstance(a, Mapping) for a in agents)
            return key if sound else None
    return None


def _has_foreign_keys(document: Mapping[Any, Any]) -> bool:
    """Whether the agents give a field only under another name, such as "votes"."""
    key = _agents_key(document)
    keys = set() if key is None else {str(k) for agent in document[key] for k in agent}
    own = {k.strip().casefold().replace("bours", "bors") for k in keys}
    return any(fit(k, field) for field in set(FIELDS) - own for k in keys)


def _settings_apart(content: Any) -> tuple[dict[str, Any], Any]:
    """The settings beside a table, as in {"quota": 6, "weights": {...}}, and the rest."""
    if not isinstance(content, Mapping) or not any(map(is_nested, content.values())):
        return {}, content
    keys = [key for key in ("quota", "alpha", "min_members") if key in content]
    settings = {key: content[key] for key in keys if not is_nested(content[key])}
    return settings, {key: value for key, value in content.items() if key not in settings}


def _with_settings(gather: Callable[[], Roster], settings: Mapping[Any, Any]) -> Roster:
    roster = gather()
    stated = read_document({**settings, "agents": [{"name": "anyone"}]}, "error")
    roster.quota, roster.alpha, roster.min_members = stated.quota, stated.alpha, stated.min_members
    roster.ballots, roster.idle = stated.ballots, roster.idle + stated.idle
    roster.notices += stated.notices
    return roster


def _with_support(options: TableOptions, table: Sheet) -> TableOptions:
    """In our own form `support` is a field. In an export it is usually a vote's direction."""
    if "support" not in table.headers:
        return options
    return options._replace(columns={"support": "support", **options.columns})
