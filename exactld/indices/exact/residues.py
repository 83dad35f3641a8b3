"""Swings under a double majority on a forest: the forward-backward pass, modulo primes.

Modulo a prime, a chance is a machine word. An index times its known denominator is a whole
number, so enough primes fix it, by the Chinese remainder theorem.
"""

from collections.abc import Iterator, Sequence
from itertools import product
from math import prod

from gmpy2 import mpq, mpz, prev_prime

from exactld.indices.cost import UNAFFORDABLE, Cost
from exactld.indices.polynomials.forward_backward import Table, Walk, overlap
from exactld.indices.problem import Problem
from exactld.indices.reduced import Reduced
from exactld.model.progress import advance

_PRIME_BITS = 31  # a residue plus two products of residues fits a signed word


def forecast(problem: Problem, limit: Cost) -> Cost:
    """One walk for each prime, and for each term of the tally's mixture."""
    members, tally, agents = problem.members, problem.tally, len(problem.members)
    if agents > 10_000 or sum(members.weights) - members.quota > 2**30:
        return UNAFFORDABLE
    walk = _walk(members)
    primes = tally.short_denominator(agents).bit_length() // _PRIME_BITS + 1
    walks = primes * tally.mixture_terms(agents)
    return Cost(0.1 + walks * (agents * 4e-5 + walk.cells * 3e-8), walk.memory())


def count(problem: Problem) -> list[list[mpz]]:
    members, tally, agents = problem.members, problem.tally, len(problem.members)
    walk, nodes = _walk(members), tally.mixture(members)
    denominator = tally.short_denominator(agents)
    primes = list(_primes(denominator, members.chances or ()))
    modulus = prod(primes)
    totals = [mpz(0)] * agents
    for done, (prime, (chances, worth)) in enumerate(product(primes, nodes)):
        others = modulus // prime
        factor = others * _residue(worth * denominator / others, prime)  # 0 modulo the others
        for step, (v, index) in enumerate(_indices(walk, chances, prime)):
            advance("Counting swings", done * agents + step, len(primes) * len(nodes) * agents)
            totals[v] += factor * index
    scale = tally.denominator(agents) // denominator
    return [[total % modulus * scale for total in totals]]


def _walk(members: Reduced) -> Walk:
    return Walk(members, members.weights, sum(members.weights) - members.quota)


def _primes(largest: mpz, chances: Sequence[mpq]) -> Iterator[int]:
    """Primes modulo which the chances exist, with a product above `largest`."""
    denominators = {chance.denominator for chance in chances}
    prime, covered = 1 << _PRIME_BITS, 1
    while covered <= largest:
        prime = int(prev_prime(prime))
        if all(denominator % prime for denominator in denominators):
            covered *= prime
            yield prime


def _residue(number: mpq, prime: int) -> int:
    return int(number.numerator * pow(number.denominator, -1, prime) % prime)


def _indices(walk: Walk, chances: Sequence[mpq], prime: int) -> Iterator[tuple[int, int]]:
    """Each member with a number that is congruent to its index."""
    import numpy as np

    def tidy(table: Table) -> None:
        multiples = table // prime  # NumPy divides by a constant much faster than it takes %
        multiples *= prime
        table -= multiples

    joining = [_residue(chance, prime) for chance in chances]
    coins = [(chance, (1 - chance) % prime) for chance in joining]
    for v, arriving, with_it, without in walk.visits(coins, np.int64, tidy):
        gain = with_it.copy()
        shared, lost = overlap(gain, without)
        shared -= lost
        gain *= arriving
        tidy(gain)
        yield v, int(gain.sum())
