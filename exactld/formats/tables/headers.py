"""What a header says about its column. The cells have the first word: see `columns`.

A header *names* a field if it is the field's name or a synonym, or if it has one of the field's
nouns and otherwise only words that leave the meaning alone. So `token_balance` names the weight.
In `published_weight` one word is unknown, so that header only *hints* at it.
"""

import re
import shlex
from collections.abc import Collection, Iterable, Sequence
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

from exactld.model.errors import printable, quoted
from exactld.model.notice import either


class Fit(IntEnum):
    """How well a header names a field. Less is better."""

    OWN_NAME = 0
    USUAL = 1
    RARE = 2
    BY_WORDS = 3
    HINT = 4
    SILENT = 5


class _Vocabulary(NamedTuple):
    usual: str
    rare: str = ""
    nouns: str = ""
    qualifiers: str = ""
    hints: str = ""  # words that count only if the cells bear them out
    against: str = ""  # words for something else


_IDENTIFIERS = "address addresses addr id name account wallet ens key public pubkey hash code"
_VOCABULARY = {
    "name": _Vocabulary(
        "agent id voter address delegator from",
        "names agents voters party member state country player holder account wallet user node "
        "source voterid agentid votername agentname",
        "name agent voter address addresses addr delegator delegators from party member members "
        "state country holder holders tokenholder shareholder stakeholder account wallet user "
        "username owner staker participant pubkey ens "
        "mitglied partei nom membre parti nombre miembro partido nome partito naam partij",
        f"{_IDENTIFIERS} token full display eth ethereum stake node of number no",
        "id key hash label moniker operator validator entity recipient",
        "tx txn txhash transaction signature proof url contract",
    ),
    "delegate": _Vocabulary(
        "trustee proxy to",
        "delid delegates delegatee delegatesto delegatedto delegateto delegateid delegation target",
        "delegate delegates delegatee delegation delegations trustee proxy representative to "
        "vertreter delegierter mandataire délégué delegado delegato gemachtigde",
        f"{_IDENTIFIERS} delegated delegating new current chosen voting vote holder target node of",
        "delegated validator drep nominee guru follows vollmacht procuration",
        "previous prev old former from by for type status count num",
    ),
    "weight": _Vocabulary(
        "votes balance amount seats",
        "weights stake tokens shares votingpower electoralvotes",
        "weight weights votes balance balances amount seats stake staked tokens shares holding "
        "holdings quantity qty vp votingpower votepower votecount seatcount votingrights "
        "gewicht stimmen sitze poids voix sièges peso votos escaños voti seggi stemmen zetels",
        "voting vote voter token share seat raw own current number num no nr n of in count wei eth "
        "locked held owned holder member account wallet decimal formatted scaled node won",
        "power share percent percentage pct delegated capital",
        "id index idx rank no nr number code zip phone year age days decimals vote choice ballot "
        "option status type proposal referendum poll round",
    ),
    "abstains": _Vocabulary("abstain abstained abstention", "", "abstains abstained", "is has"),
    "accuracy": _Vocabulary("competence", "", "accuracy competence", "agent voter own"),
    "neighbors": _Vocabulary("neighbours", "", "neighbors neighbours", "out list of"),
    "support": _Vocabulary(""),
    "turnout": _Vocabulary(""),
    "ballot": _Vocabulary(
        "vote choice", "support option decision", "ballot vote choice", "option cast"
    ),
    "estimate": _Vocabulary(
        "estimated estimates",
        "power db banzhaf index value",
        "estimate estimated banzhaf db power",
        "index value sampled delegative voting mean",
    ),
}
OF_BALLOTS = ("turnout", "ballot")  # fields that are looked for only in a vote with turnout
FIELDS = tuple(field for field in _VOCABULARY if field not in ("estimate", *OF_BALLOTS))
_SETS = {field: [set(part.split()) for part in parts] for field, parts in _VOCABULARY.items()}

_UNIT = re.compile(r"\(.*\)|\[.*\]")
_WORD_BREAK = re.compile(r"[\W_]+|(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])")
_TICKER = re.compile(r"(?!USD|EUR|PCT|MAX|MIN|AVG|SUM|OLD|TOTAL)[A-Z]{3,5}")
_OTHER_THINGS = {"tokenaddress", "tokenname", "tokenaccount", "tokenaddr"}
_BACKWARDS = re.compile(
    r"delegators|followers|represents|(?:delegated|followed|trusted|chosen)(?:by|from)|"
    r"(?:proxy|delegate|votes|voting)for"
)
_TIME_WORDS = re.compile(
    r"block|blocknumber|height|time|timestamp|ts|date|datetime|day|created|updated|when|nonce|"
    r"seq|sequence|slot|epoch"
)


def key(header: str) -> str:
    """A header without its case, punctuation or unit: "Weight (ETH)" is "weight"."""
    return re.sub(r"[\W_]", "", _UNIT.sub("", header[:200].casefold()))


def words(header: str) -> list[str]:
    """The words of a header, without its unit.

    >>> words("HolderAddress"), words("balance_raw (wei)")
    (['holder', 'address'], ['balance', 'raw'])
    """
    return [word.casefold() for word in _pieces(header)]


def _pieces(header: str) -> list[str]:
    return [piece for piece in _WORD_BREAK.split(_UNIT.sub(" ", header[:200])) if piece]


def fit(header: str, field: str) -> Fit | None:
    """How well the header names the field, if it does.

    >>> [fit(header, "weight") for header in ("Votes", "UNI balance", "votes_received")]
    [<Fit.USUAL: 1>, <Fit.BY_WORDS: 3>, None]
    """
    return _fits(header[:200]).get(field)


@lru_cache(maxsize=4096)
def _fits(header: str) -> dict[str, Fit]:
    whole, pieces = key(header), _pieces(header)
    fits = {}
    for field, (usual, rare, nouns, qualifiers, *_) in _SETS.items():
        if whole == field:
            fits[field] = Fit.OWN_NAME
        elif whole in usual or whole in rare:
            fits[field] = Fit.USUAL if whole in usual else Fit.RARE
        elif whole not in _OTHER_THINGS:
            tickers = field == "weight" and not header.isupper()
            kept = [p.casefold() for p in pieces if not (tickers and _is_ticker(p, nouns))]
            if _is_phrase("".join(kept), nouns, qualifiers):
                fits[field] = Fit.BY_WORDS
    return fits


def _is_ticker(piece: str, nouns: set[str]) -> bool:
    return bool(_TICKER.fullmatch(piece)) and piece.casefold() not in nouns


def _is_phrase(text: str, nouns: set[str], qualifiers: set[str], has_noun: bool = False) -> bool:
    """Whether the text is a run of known words with a noun. So `holderaddress` needs no breaks."""
    if not text or len(text) > 40:
        return has_noun and not text
    return any(
        _is_phrase(text[cut:], nouns, qualifiers, has_noun or text[:cut] in nouns)
        for cut in range(1, len(text) + 1)
        if text[:cut] in nouns or text[:cut] in qualifiers
    )


def hints_at(header: str, field: str) -> bool:
    """Whether a word of the header is, or nearly is, one for this field."""
    from difflib import get_close_matches

    known = fit(header, field) is not None or bool(field_words(header, field))
    return known or bool(get_close_matches(key(header), [field], cutoff=0.8))


def field_words(header: str, field: str) -> set[str]:
    """The words of the header that speak for this field."""
    _, _, nouns, _, hints, _ = _SETS[field]
    return (nouns - {"to", "from"} | hints).intersection(words(header))


def evidence(header: str, field: str) -> Fit | None:
    """How much the header speaks for the field, or None if it speaks of something else.

    >>> [evidence(header, "weight") for header in ("own_stake_x", "mandates", "block")]
    [<Fit.HINT: 4>, <Fit.SILENT: 5>, None]
    """
    fits = _fits(header[:200])
    if field in fits:
        is_best = all(fits[field] <= fits[other] for other in fits if other in FIELDS)
        return fits[field] if is_best or fits[field] < Fit.BY_WORDS else None
    hinted, said = hints_at(header, field), words(header)
    # What a number is, its last word tells: `proposal_votes` counts votes, and `vote_id` nothing.
    telling = said[-1:] if field == "weight" else said
    is_time = any(map(_TIME_WORDS.fullmatch, telling if hinted else said))
    others = (rank for other, rank in fits.items() if other in FIELDS)
    is_taken = any(rank < Fit.BY_WORDS or field != "weight" for rank in others)
    if is_taken or is_time or not _SETS[field][5].isdisjoint(telling):
        return None
    return Fit.HINT if hinted else Fit.SILENT


def is_plural(header: str) -> bool:
    """Over numbers, such a header says how many, and not who."""
    return key(header).endswith("s") and not key(header).endswith("ss")


def names_delegators(header: str) -> bool:
    """Whether the header is for those who delegate to a row's agent, as `proxy for` is."""
    return bool(_BACKWARDS.fullmatch(key(header)))


def tells_time(header: str) -> bool:
    """Whether the header suggests the order of events."""
    return any(map(_TIME_WORDS.fullmatch, words(header)))


def header_score(row: Sequence[str], given: Iterable[str] = (), worst: Fit = Fit.BY_WORDS) -> int:
    """How many fields, and headers that the user named, this row would supply."""
    cells = {cell[:200] for cell in row[:2000]}
    best = (min(fits, key=fits.__getitem__) for fits in map(_fits, cells) if fits)
    fields = {field for field in best if any(_fits(c).get(field, 9) <= worst for c in cells)}
    keys = {key(cell) for cell in cells} - {""}
    named = sum(key(header) in keys for header in given if not is_position(header))
    return len(fields - {"support", *OF_BALLOTS}) + 2 * named


def are_all_fields(headers: Collection[object]) -> bool:
    """Whether each of these headers names a field of its own."""
    return len(headers) <= len(FIELDS) and header_score(list(map(str, headers))) == len(headers)


def is_position(header: str) -> bool:
    """Whether this is a column's number, such as `#2`."""
    return bool(re.fullmatch(r"#[0-9]{1,6}", header.strip()))


def column_option(field: str, header: str | None = None) -> str:
    """The option that gives a field its column, or none if `header` is empty, for a notice."""
    pair = printable(f"{field}={'HEADER' if header is None else header[:70]}")
    value = "HEADER" if header is None else quoted(header) if header else "None"
    return either(f"--column {for_shell(pair)}", f"columns={{{field!r}: {value}}}")


def for_shell(word: str) -> str:
    """The word as it can be typed after an option."""
    if all(character.isalnum() or character in "=#_.,-" for character in word):
        return word
    return shlex.quote(word) if set(word) & set('!$`"\\') else f'"{word}"'
