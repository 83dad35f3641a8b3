"""What a reader should know about an election or game before trusting its numbers."""

from collections.abc import Sequence

from gmpy2 import mpq

from exactld.model.election import Election
from exactld.model.errors import listed, quoted
from exactld.model.game import Game
from exactld.model.numbers import plain_text, readable_text

_SHOWN = 5
_MANY = 10


def election_notices(election: Election) -> tuple[str, ...]:
    """Explain a low quota, cycles, lost weight and a quota out of reach."""
    return (*election.notices, *low_quota(election), *_lost_weight(election))


def game_notices(game: Game) -> tuple[str, ...]:
    """Say where a game leaves the paper's model, or leaves nobody a choice."""
    notices = [*game.notices, *low_quota(game)]
    if low := [name for name, q in zip(game.names, game.accuracies, strict=True) if 2 * q <= 1]:
        notices.append(f"An accuracy of 1/2 or less is outside the paper's model: {listed(low)}.")
    if len(game.names) > 1 and not any(game.neighbors):
        notices.append("Nobody has a neighbor, so all must vote. --network adds edges.")
    return tuple(notices)


def deciding_alone(election: Election, powerful: Sequence[int]) -> list[str]:
    """Say so if these agents, who alone may have power, are a few large holders among many."""
    agents, count = len(election.names), len(powerful)
    if not count or agents - count < max(count, _MANY) or {0, 1} & set(election.support or ()):
        return []
    held, chosen = election.holdings.held, set(powerful)
    heaviest_other = max(held[agent] for agent in range(agents) if agent not in chosen)
    if not 0 < heaviest_other <= min(held[agent] for agent in powerful):
        return []
    who = f"The {count:,} largest holders decide"
    if count == 1:
        who = f"{quoted(election.names[powerful[0]])} decides"
    return [f"{who} alone: the other {agents - count:,} agents have no power."]


def low_quota(election: Election) -> list[str]:
    if 2 * election.quota > election.total_weight:
        return []
    notice = (
        f"The quota, {readable_text(election.quota)}, is at most half of the total weight, "
        f"{readable_text(election.total_weight)}, which is outside the paper's model."
    )
    if election.quota < 1 and "%" not in str(election.stated.quota):
        share = plain_text(100 * election.quota)
        notice += f" It is read as a weight; for a share of the total, write {share}%."
    return [notice]


def _lost_weight(election: Election) -> list[str]:
    forest, names = election.forest, election.names
    if len(forest.order) == len(names):
        return []
    cycles = forest.cycles()
    notices = []
    for cycle in cycles[:_SHOWN]:
        steps = [quoted(names[agent]) for agent in cycle[: 2 * _SHOWN]]
        steps += ["..."] * (len(cycle) > len(steps))
        notices.append(f"Delegation cycle: {' -> '.join([*steps, steps[0]])}.")
    if len(cycles) > _SHOWN:
        notices.append(f"There are {len(cycles):,} cycles in all.")
    lost = [agent for agent, guru in enumerate(forest.gurus) if guru is None]
    weight = sum((election.weights[agent] for agent in lost), mpq(0))
    notices.append(
        f"Weight {readable_text(weight)} of {readable_text(election.total_weight)} is lost. These "
        f"agents abstain or end in a cycle or an abstainer, so they have no guru: "
        f"{listed([names[agent] for agent in lost])}."
    )
    if (left := election.total_weight - weight) < election.quota:
        notices.append(
            f"The quota, {readable_text(election.quota)}, cannot be reached: agents with a guru "
            f"hold only {readable_text(left)}. So every index is 0; --quota sets a lower one."
        )
    if len(forest.order) < (election.min_members or 0):
        notices.append(
            f"No coalition can accrue {election.min_members:,} members: only "
            f"{len(forest.order):,} have a guru. So every index is 0; --min-members sets fewer."
        )
    return notices
