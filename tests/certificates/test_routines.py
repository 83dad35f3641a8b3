"""The checker's index routine, its comparison of utilities, and its replay of a proof."""

import pytest
from gmpy2 import mpq

from exactld import Game
from exactld.certificates import outcomes, rup
from exactld.certificates.rejection import RejectedError
from exactld.model.errors import LimitError
from exactld.model.utility import ranking
from tests import reference

WEIGHTED = Game.from_accuracies(
    dict.fromkeys(range(5), 1), neighbors="complete", weights={0: 2, 1: 3, 4: 0}, quota=4
)


@pytest.mark.parametrize(
    "profile", [(0, 0, 1, 2, 3), (0, 0, 0, 4, 4), (1, 0, 2, 2, 1), (0, 1, 3, 2, 0), (1, 1, 3, 4, 2)]
)
def test_outcomes_are_as_defined(profile):
    assert outcomes.is_dead(WEIGHTED, profile) is reference.is_dead(WEIGHTED, profile)
    for agent in range(5):
        power, guru = reference.standing(WEIGHTED, profile, agent)
        assert outcomes.outcome(WEIGHTED, profile, agent) == (16 * power, guru)


def test_a_profile_that_just_holds_the_quota_is_live():
    assert not outcomes.is_dead(WEIGHTED, (0, 4, 2, 3, 1))


def test_too_many_different_sums_are_a_limit(monkeypatch):
    monkeypatch.setattr(outcomes, "_MOST_PAIRS", 8)
    assert outcomes.outcome(WEIGHTED, (0, 1, 2, 3, 4), 0) == (4, 0)
    monkeypatch.setattr(outcomes, "_MOST_PAIRS", 7)
    with pytest.raises(LimitError, match="so many different weights"):
        outcomes.outcome(WEIGHTED, (0, 1, 2, 3, 4), 0)


@pytest.mark.parametrize("alpha", ["0", "2/3", "1/101", "100/101"])
def test_outcomes_rank_as_their_utilities(alpha):
    game = Game.from_accuracies({0: "1/2", 1: 1}, alpha=alpha)
    a, b, rank = game.alpha.numerator, game.alpha.denominator, ranking(game)
    swings = [0, 1, 2, 3, 5, 2**100, 2**101 - 1, 2**101, 2**101 + 1]
    cases = [(0, None), *((count, guru) for count in swings for guru in (0, 1))]
    value = {(s, g): 0 if g is None else s**a * game.accuracies[g] ** b for s, g in cases}
    for one in cases:
        assert [rank(one) < rank(other) for other in cases] == [
            value[one] < value[other] for other in cases
        ]


def test_logarithms_are_enclosed_until_a_tiny_gain_shows():
    tie = mpq(int(3 ** (1 / 101) * 2**50), 2**50)
    for _ in range(3):  # Newton's method, to about 400 bits
        tie = mpq(int((tie - (tie**101 - 3) / (101 * tie**100)) * 2**400), 2**400)
    for nudge in (mpq(1, 2**200), -mpq(1, 2**200)):
        rank = ranking(Game.from_accuracies({0: "1/2", 1: (tie + nudge) / 2}, alpha="1/101"))
        assert (rank((3, 0)) < rank((1, 1))) == (nudge > 0) == (not rank((1, 1)) < rank((3, 0)))


SQUARE = [[1, 2], [1, -2], [-1, 2], [-1, -2]]


def test_a_refutation_may_have_comments_and_deletions():
    drup, lrat = ["c start", "1 0", "d 1 2 0", "", "0"], ["5 1 0 1 2 0", "5 d 1 0", "6 0 5 3 4 0"]
    assert rup.replay(SQUARE, drup, lrat) is None


@pytest.mark.parametrize(
    ("drup", "lrat", "reason"),
    [
        (["1 0"], ["5 1 0 1 2 0"], "does not end in the empty clause"),
        (["0"], ["5 0 1 2 3 4 0"], "lemma 1 does not follow"),  # a hint with two open literals
        (["1 0"], ["5 1 0 1 0"], "lemma 1 does not follow"),
        (["1 0"], ["5 1 0 9 0"], "lemma 1 does not follow"),
        (["1 0"], ["5 2 0 1 3 0"], "lemma 1 differs"),
        (["1 0 0"], ["5 1 0 0 1 2 0"], "lemma 1 differs"),
        (["0 1"], ["5 0 1 1 2 0"], "lemma 1 differs"),
        (["1 2 d 0"], [], "no clause"),
    ],
)
def test_a_faulty_refutation_is_rejected(drup, lrat, reason):
    with pytest.raises(RejectedError, match=reason):
        rup.replay(SQUARE, drup, lrat)
