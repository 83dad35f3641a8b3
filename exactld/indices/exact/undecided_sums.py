"""Swings among some dozens of agents whose weights fall off quickly: a head that takes in all."""

from gmpy2 import mpz

from exactld.indices.cost import UNAFFORDABLE, Cost
from exactld.indices.head import LONGEST, Head, guesses
from exactld.indices.problem import Problem

_MOST_SECONDS = 1.5  # past this the guess is too unsure to bet on
_SURE = 300_000  # so many sums are listed, whatever the guess


def forecast(problem: Problem, limit: Cost) -> Cost:
    if len(problem.members) > LONGEST:
        return UNAFFORDABLE
    sums, length = _guessed_sums(problem), problem.tally.bits * len(problem.members) / 8
    each, size = (8e-8, 40) if _fits_words(problem) else (5e-7 + 2e-9 * length, 150 + 2 * length)
    return Cost(0.06 + sums * each, sums * size) if sums * each < _MOST_SECONDS else UNAFFORDABLE


def count(problem: Problem) -> list[list[mpz]] | None:
    """None if there are far more sums than forecast."""
    import numpy as np

    members, tally = problem.members, problem.tally
    kind = np.int64 if _fits_words(problem) else object
    # Only a sum within a few bits of the quota outlasts all agents. Then take the weights in full.
    for in_full in False, True:
        head = Head(members, tally.coins(members), kind, in_full)
        room = _SURE + 2 * _guessed_sums(problem)
        while head.can_grow() and room > 0:
            head.grow()
            room -= len(head.sums.gaps)
        if not len(head.sums.gaps):
            found = head.swings(np.zeros(0, kind), tally.either ** (len(members) - len(head.steps)))
            return [tally.numerators([mpz(int(found.get(v, 0))) for v in range(len(members))])]
        if len(head.steps) < len(members):
            break
    return None


def _guessed_sums(problem: Problem) -> float:
    return sum(guess.sums for guess in guesses(problem.members))


def _fits_words(problem: Problem) -> bool:
    return problem.tally.bits * len(problem.members) < 62
