"""Seeded elections and games, shared by the benchmarks and the tests."""

import random
from dataclasses import replace
from itertools import accumulate
from pathlib import Path

from exactld import Election, Game
from exactld.model.numbers import Number


def attachment(
    count: int, seed: int = 0, quota: Number | None = None, weights: dict[int, int] | None = None
) -> Election:
    """Each newcomer votes or, with equal chance, follows someone in proportion to 1 + followers."""
    rng = random.Random(seed)
    delegations, tickets = {}, []
    for agent in range(count):
        delegations[agent] = rng.choice(tickets) if tickets and rng.random() < 0.5 else None
        tickets += [agent] if delegations[agent] is None else [agent, delegations[agent]]
    return Election.from_delegations(delegations, quota=quota, weights=weights)


def chain(length: int, voters: int = 0, quota: Number | None = None) -> Election:
    """One chain, beside so many lone voters."""
    delegations = {a: a - 1 if 0 < a < length else None for a in range(length + voters)}
    return Election.from_delegations(delegations, quota=quota)


def stars(count: int, size: int, voters: int = 0, quota: Number | None = None) -> Election:
    """Stars of one size, beside so many lone voters."""
    agents = range(count * size + voters)
    delegations = {a: a - a % size if a < count * size else None for a in agents}
    return Election.from_delegations(delegations, quota=quota)


def caterpillar(count: int, quota: Number | None = None) -> Election:
    """A chain in which every agent also has one direct delegator off the chain."""
    return Election.from_delegations({a: max(a - 2 + a % 2, 0) for a in range(count)}, quota=quota)


def token_holders(count: int, seed: int = 0) -> Election:
    """Heavy-tailed balances of 22 to 25 digits, on an attachment forest."""
    rng = random.Random(seed)
    balances = {a: int(rng.paretovariate(1.2) * 1e21) + rng.randrange(10**9) for a in range(count)}
    return attachment(count, seed, weights=balances)


def whales_and_dust(
    count: int,
    whales: int,
    held: float,
    quota: Number = "50%",
    seed: int = 0,
    delegating: float = 0,
) -> Election:
    """A few lognormal whales who hold this part of all tokens, among many tiny holders.

    Those of the tiny ones who delegate follow a whale.
    """
    rng = random.Random(seed)
    large = [rng.lognormvariate(0, 0.8) for _ in range(whales)]
    small = [rng.lognormvariate(0, 2) for _ in range(count - whales)]
    parts = [held / sum(large) * part for part in large]
    parts += [(1 - held) / sum(small) * part for part in small]
    balances = {a: int(part * 1e26) + rng.randrange(10**9) for a, part in enumerate(parts)}
    choices = {a: rng.randrange(whales) for a in range(whales, count) if rng.random() < delegating}
    return Election.from_delegations(
        dict.fromkeys(balances) | choices, weights=balances, quota=quota
    )


def write_stake_table(path: Path, count: int, delegating: float, seed: int = 0) -> None:
    """Lognormal balances around 24 digits. Some holders follow one of 300, by Zipf's law."""
    rng = random.Random(seed)
    addresses = [f"0x{rng.getrandbits(160):040x}" for _ in range(count)]
    delegates = addresses[:300]
    popularity = list(accumulate(1 / rank for rank in range(1, len(delegates) + 1)))
    with path.open("w") as table:
        table.write("name,weight,delegate\n")
        for position, address in enumerate(addresses):
            balance = int(rng.lognormvariate(0, 2.5) * 1e23) + rng.randrange(10**12)
            follows = position >= len(delegates) and rng.random() < delegating
            delegate = rng.choices(delegates, cum_weights=popularity)[0] if follows else ""
            table.write(f"{address},{balance},{delegate}\n")


def accuracies(count: int, rng: random.Random) -> dict[int, float]:
    """The paper's distribution, to three decimals."""
    return {a: round(min(max(rng.gauss(0.75, 0.125), 0.501), 1), 3) for a in range(count)}


def random_game(
    count: int,
    density: float,
    seed: int = 0,
    alpha: Number = 1,
    *,
    directed: bool = False,
    heaviest: int = 1,
) -> Game:
    """G(n, p) with the paper's accuracies, whole weights up to `heaviest`, and a majority quota."""
    rng, agents = random.Random(seed), range(count)
    qualities = accuracies(count, rng)
    edges = {(a, b) for a in agents for b in range(a) if rng.random() < density}
    if directed:
        edges |= {(b, a) for a in agents for b in range(a) if rng.random() < density}
    else:
        edges |= {(b, a) for a, b in edges}
    neighbors = {a: [b for b in agents if (a, b) in edges] for a in agents}
    weights = {a: rng.randint(1, heaviest) for a in agents}
    return Game.from_accuracies(qualities, neighbors=neighbors, alpha=alpha, weights=weights)


def large_game(
    count: int, heaviest: int = 1, delegating: float = 0, seed: int = 0, alpha: Number = 1
) -> Game:
    """Five neighbors each. With this chance an agent follows one who is more accurate."""
    rng, agents = random.Random(seed), range(count)
    qualities = accuracies(count, rng)
    neighbors = {a: rng.sample([b for b in agents if b != a], 5) for a in agents}
    weights = {a: rng.randint(1, heaviest) for a in agents}
    game = Game.from_accuracies(qualities, neighbors=neighbors, alpha=alpha, weights=weights)
    choices = []
    for agent in agents:
        better = [other for other in neighbors[agent] if qualities[other] > qualities[agent]]
        choices.append(rng.choice(better) if better and rng.random() < delegating else agent)
    return replace(game, choices=tuple(choices))
