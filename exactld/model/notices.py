"""What a reader should know about an election or game before trusting its numbers."""

from collections.abc import Sequence

from gmpy2 import mpq

from exactld.model.election import Election
from exactld.model.errors import listed, quoted
from exactld.model.game import Game
from exactld.model.notice import Notice, option
from exactld.model.numbers import readable_text

_SHOWN = 5
_MANY = 10


def election_notices(election: Election) -> tuple[Notice, ...]:
    """Explain a low quota, cycles, lost weight and a quota out of reach."""
    if election.ballots and election.ballots.override:  # cycles lose no weight then
        return election.notices
    hint = (
        f" A quota ignores the votes against: if this is a quorum, give it as {option('quorum')}."
    )
    low = (notice.between("", hint) for notice in low_quota(election))
    return (*election.notices, *low, *_lost_weight(election))


def game_notices(game: Game) -> tuple[Notice, ...]:
    """Say where a game leaves the paper's model, or leaves nobody a choice."""
    notices = [*game.notices, *low_quota(game)]
    if low := [name for name, q in zip(game.names, game.accuracies, strict=True) if 2 * q <= 1]:
        notices.append(
            Notice(
                "low-accuracy",
                f"An accuracy of 1/2 or less is outside the paper's model: {listed(low)}.",
                agents=low,
            )
        )
    if len(game.names) > 1 and not any(game.neighbors):
        notices.append(
            Notice(
                "no-neighbors",
                f"Nobody has a neighbor, so all must vote. {option('network')} adds edges.",
            )
        )
    return tuple(notices)


def abstainers_play(game: Game) -> list[Notice]:
    names = [name for name, to in zip(game.names, game.choices, strict=True) if to is None]
    text = (
        "Like `delegate`, `abstains` only describes a starting profile. Abstaining is no move in a "
        f"game, so these play like the others: {listed(names)}."
    )
    return [Notice("abstainers", text, agents=names)] if names else []


def deciding_alone(election: Election, powerful: Sequence[int]) -> list[Notice]:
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
    text = f"{who} alone: the other {agents - count:,} agents have no power."
    return [Notice("deciding-alone", text, count=count)]


def low_quota(election: Election) -> list[Notice]:
    if 2 * election.quota > election.total_weight:
        return []
    notice = (
        f"The quota, {readable_text(election.quota)}, is at most half of the total weight, "
        f"{readable_text(election.total_weight)}, which is outside the paper's model."
    )
    return [Notice("low-quota", notice, quota=election.quota)]


def _lost_weight(election: Election) -> list[Notice]:
    forest, names = election.forest, election.names
    if len(forest.order) == len(names):
        return []
    cycles = forest.cycles()
    notices = []
    for cycle in cycles[:_SHOWN]:
        steps = [quoted(names[agent]) for agent in cycle[: 2 * _SHOWN]]
        steps += ["..."] * (len(cycle) > len(steps))
        notices.append(Notice("cycle", f"Delegation cycle: {' -> '.join([*steps, steps[0]])}."))
    if len(cycles) > _SHOWN:
        notices.append(
            Notice("cycles", f"There are {len(cycles):,} cycles in all.", count=len(cycles))
        )
    lost = [agent for agent, guru in enumerate(forest.gurus) if guru is None]
    weight = sum((election.weights[agent] for agent in lost), mpq(0))
    text = (
        f"Weight {readable_text(weight)} of {readable_text(election.total_weight)} is lost. These "
        f"agents abstain or end in a cycle or an abstainer, so they have no guru: "
        f"{listed([names[agent] for agent in lost])}."
    )
    notices.append(Notice("lost-weight", text, weight=weight))
    if election.ballots:
        return notices
    return notices + _out_of_reach(election, election.total_weight - weight)


def _out_of_reach(election: Election, held: mpq) -> list[Notice]:
    notices, members = [], len(election.forest.order)
    if held < election.quota:
        text = (
            f"The quota, {readable_text(election.quota)}, cannot be reached: agents with a guru "
            f"hold only {readable_text(held)}. So no side wins and nobody has power; "
            f"{option('quota')} sets a lower one."
        )
        notices.append(Notice("quota-out-of-reach", text, quota=election.quota, held=held))
    if members < (election.min_members or 0):
        text = (
            f"No coalition can accrue {election.min_members:,} members: only {members:,} have a "
            f"guru. So no side wins and nobody has power; {option('min_members')} sets fewer."
        )
        notices.append(Notice("members-out-of-reach", text, members=members))
    return notices


def bounds_instead() -> Notice:
    return Notice("bounds", "Exact values would take too long, so these are proven bounds.")


def ignored_option(name: str, reason: str) -> Notice:
    return Notice("ignored-option", f"{option(name)} is ignored: {reason}.", option=name)


def time_ran_out(consequence: str) -> Notice:
    """Every job that has something to give at a time-out gives it, with this notice."""
    return Notice("timeout", f"Time ran out, so {consequence}. {option('timeout')} allows more.")


def sampled_instead() -> Notice:
    return Notice(
        "sampled",
        "Counting and proven bounds are out of reach, so these are estimates from samples. Their "
        "intervals are not proved, but hold with the stated confidence.",
    )
