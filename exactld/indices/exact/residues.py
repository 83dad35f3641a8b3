"""Swings under a double majority on a forest: the forward-backward pass, modulo primes.

Modulo a prime, a chance is a machine word. An index times its known denominator is a whole
number, so enough primes fix it, by the Chinese remainder theorem.

The Shapley-Shubik index is the integral, over p from 0 to 1, of the index when all join with
chance p (Owen). That is a polynomial of degree below n, so its values at p = 0, 1, ..., n - 1 give
the integral exactly. As residues, those need not be true chances.
"""

from collections.abc import Iterator
from itertools import product
from math import lcm, prod

from gmpy2 import mpq, mpz, prev_prime

from exactld.indices.cost import UNAFFORDABLE, Cost
from exactld.indices.exact.tally import Tally
from exactld.indices.polynomials.forward_backward import Table, Walk, overlap
from exactld.indices.reduced import Reduced
from exactld.model.progress import advance
from exactld.model.rules import FAIR

_PRIME_BITS = 31  # a residue plus two products of residues fits a signed word


def cost(members: Reduced, tally: Tally) -> Cost:
    """One walk for each prime, and for Shapley-Shubik n of them."""
    count = len(members)
    if count > 10_000 or sum(members.weights) - members.quota > 2**30:
        return UNAFFORDABLE
    walk = _walk(members)
    primes = _denominator(count, tally).bit_length() // _PRIME_BITS + 1
    walks = primes * (count if tally.slot else 1)
    return Cost(0.1 + walks * (count * 4e-5 + walk.cells * 3e-8), walk.memory())


def numerators(members: Reduced, tally: Tally) -> list[mpz]:
    """Each member's index times the tally's denominator."""
    count, walk = len(members), _walk(members)
    denominator = _denominator(count, tally)
    primes = list(_primes(denominator, tally.scale))
    modulus = prod(primes)
    if tally.slot:
        nodes = [([mpq(p)] * count, worth) for p, worth in enumerate(_quadrature(count))]
    else:
        nodes = [(list(members.chances or [FAIR] * count), mpq(1))]
    totals = [mpz(0)] * count
    for done, (prime, (chances, worth)) in enumerate(product(primes, nodes)):
        others = modulus // prime
        factor = others * _residue(worth * denominator / others, prime)  # 0 modulo the others
        for step, (v, index) in enumerate(_indices(walk, chances, prime)):
            advance("Counting swings", done * count + step, len(primes) * len(nodes) * count)
            totals[v] += factor * index
    return [total % modulus * (tally.denominator(count) // denominator) for total in totals]


def _walk(members: Reduced) -> Walk:
    return Walk(members, members.weights, sum(members.weights) - members.quota)


def _denominator(count: int, tally: Tally) -> mpz:
    """A common denominator of the indices. Every k! (n-1-k)! / n! has one in lcm(1, ..., n)."""
    return mpz(lcm(*range(1, count + 1))) if tally.slot else tally.denominator(count)


def _primes(largest: mpz, scale: int) -> Iterator[int]:
    """Primes that do not divide `scale`, with a product above `largest`."""
    prime, covered = 1 << _PRIME_BITS, 1
    while covered <= largest:
        prime = int(prev_prime(prime))
        if scale % prime:
            covered *= prime
            yield prime


def _residue(number: mpq, prime: int) -> int:
    return int(number.numerator * pow(number.denominator, -1, prime) % prime)


def _indices(walk: Walk, chances: list[mpq], prime: int) -> Iterator[tuple[int, int]]:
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


def _quadrature(count: int) -> list[mpq]:
    """The integral from 0 to 1 of each Lagrange polynomial on the nodes 0, 1, ..., count - 1."""
    from flint import fmpq_poly

    factors = [fmpq_poly([-node, 1]) for node in range(count)]
    vanishing = prod(factors, start=fmpq_poly([1]))
    bases = [vanishing // factor for factor in factors]
    worths = [basis.integral()(1) / basis(node) for node, basis in enumerate(bases)]
    return [mpq(int(worth.p), int(worth.q)) for worth in worths]
