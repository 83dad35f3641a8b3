from fractions import Fraction
from itertools import product
from math import prod

import pytest
from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st

import exactld
from benchmarks.instances import token_holders
from exactld import Election, Game, InputError
from exactld.indices.cost import Cost
from exactld.questions import accuracy as jury
from exactld.questions.tally import Tally
from tests.strategies import SMALL, TOKENS, elections

ACCURACIES = st.sampled_from([mpq(q) for q in (0, 1, "1/2", "2/3", "2/3", "0.9", "0.123456789")])


def outcomes(election, choices, accuracies):
    """Right, wrong and neither, by listing every way in which the gurus can vote."""

    def guru(agent):
        for _ in choices:
            agent = None if agent is None else choices[agent]
        return agent if agent is not None and choices[agent] == agent else None

    gurus = [v for v, choice in enumerate(choices) if choice == v]
    chances = [0, 0, 0]
    for votes in product((True, False), repeat=len(gurus)):
        vote = dict(zip(gurus, votes, strict=True))
        right, wrong = (
            sum(w for v, w in enumerate(election.weights) if vote.get(guru(v)) is side)
            for side in (True, False)
        )
        outcome = 0 if right >= election.quota else 1 if wrong >= election.quota else 2
        chances[outcome] += prod(accuracies[g] if vote[g] else 1 - accuracies[g] for g in gurus)
    return tuple(chances)


@given(elections(weight=SMALL) | elections(weight=TOKENS), st.data())
def test_chances_are_those_of_the_definition(election, data):
    accuracies = [data.draw(ACCURACIES) for _ in election.names]
    named = dict(zip(election.names, accuracies, strict=True))
    result = exactld.accuracy(election, accuracies=named)
    alone = [None if choice is None else v for v, choice in enumerate(election.choices)]
    assert result.method == "exact"
    assert result.delegated[:3] == outcomes(election, election.choices, accuracies)
    assert result.direct[:3] == outcomes(election, alone, accuracies)
    gain = result.delegated.right - result.direct.right
    assert result.effect == ("helps" if gain > 0 else "harms" if gain else "none")


@settings(max_examples=25)
@given(elections(weight=SMALL) | elections(weight=TOKENS), st.data())
def test_bounds_enclose_the_definition(election, data):
    named = {name: data.draw(ACCURACIES) for name in election.names}
    exact = exactld.accuracy(election, accuracies=named)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(jury, "_INSTANT", Cost(-1, 0))
        bounded = exactld.accuracy(election, accuracies=named, method="bounds")
    assert bounded.effect in (exact.effect, "unproved")
    for true, found in ((exact.direct, bounded.direct), (exact.delegated, bounded.delegated)):
        assert all(found[3 + k] <= true[k] <= found[6 + k] for k in range(3))


@given(
    st.lists(st.tuples(st.integers(0, 5), ACCURACIES, st.integers(1, 4)), max_size=7),
    st.lists(st.integers(-2, 40), min_size=2, max_size=2).map(sorted),
)
def test_every_way_to_tally_agrees_with_adding_voters_one_by_one(blocs, cuts):
    voters = [(weight, accuracy) for weight, accuracy, size in blocs for _ in range(size)]
    chances = {0: mpq(1)}
    for weight, p in voters:
        chances = {
            total: chances.get(total, 0) * (1 - p) + chances.get(total - weight, 0) * p
            for total in range(max(chances) + weight + 1)
        }
    edges = [(-9, cuts[0]), cuts, (cuts[1], 999)]
    truth = [sum(chances.get(total, 0) for total in range(*edge)) for edge in edges]
    tally = Tally(voters)
    assert tally.by_products(cuts) == tally.by_listing(cuts) == truth


def test_one_expert_is_worse_than_the_crowd():
    game = Game.from_accuracies({0: "4/5"} | dict.fromkeys(range(1, 9), "2/3"))
    result = exactld.accuracy(game, dict.fromkeys(range(1, 9), 0))
    assert (round(float(result.direct.right), 6), result.delegated.right) == (0.877915, mpq(4, 5))


def test_bounds_tell_tiny_chances_apart(monkeypatch):
    monkeypatch.setattr(jury, "_INSTANT", Cost(-1, 0))
    election = Election.from_delegations({a: a - (a % 50 == 1) for a in range(600)})
    accuracies = {a: Fraction(90_000 + a * 7, 100_003) for a in range(600)}
    exact, bounded = (
        exactld.accuracy(election, accuracies=accuracies, method=m) for m in ("exact", "bounds")
    )
    assert (bounded.method, bounded.effect, exact.effect) == ("bounds", "harms", "harms")
    for true, found in ((exact.direct, bounded.direct), (exact.delegated, bounded.delegated)):
        assert found.right_lower < true.right < found.right_upper
        assert found.neither_lower < true.neither < found.neither_upper
        assert true.wrong * mpq("0.99999") < found.wrong_lower < true.wrong < 1e-99


def test_token_weights_get_bounds_or_a_refusal_that_names_them():
    election, accuracies = token_holders(500), dict.fromkeys(range(500), "0.6")
    result = exactld.accuracy(election, accuracies=accuracies)
    assert (result.method, result.effect) == ("bounds", "harms")
    assert result.direct.right_upper - result.direct.right_lower < 1e-4
    with pytest.raises(InputError, match="--method bounds will work"):
        exactld.accuracy(election, accuracies=accuracies, method="exact")


@pytest.mark.parametrize(
    ("accuracies", "message"),
    [
        (None, "there are no accuracies"),
        ({"ann": 0.6}, "agent 'bo': the accuracy is missing"),
        ({"ann": 0.6, "bo": 70}, "agent 'bo'.*from 0 to 1"),
        ({"ann": 0.6, "bo": 0.7, "bob": 1}, "no agent named 'bob'"),
    ],
)
def test_bad_accuracies(accuracies, message):
    with pytest.raises(InputError, match=message):
        exactld.accuracy(Election.from_weights({"ann": 1, "bo": 1}), accuracies=accuracies)


def test_min_members_is_refused():
    with pytest.raises(InputError, match="min_members"):
        exactld.accuracy(Election.from_weights({"a": 1}, min_members=1), accuracies={"a": 1})
