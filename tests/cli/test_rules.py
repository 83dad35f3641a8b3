"""--support and --min-members, as a user meets them."""

import random
from fractions import Fraction

import pytest
from power_bdd.bdd import BDD, WeightedGame

from exactld import Election, load, power

FIVE = "member,weight\nA,50\nB,20\nC,15\nD,10\nE,5\n"
CHANCES = "name,weight,support\nA,2,90%\nB,1,0.5\nC,1,1/3\n"


def powers(printed):
    return [agent["power"] for agent in printed["agents"]]


@pytest.mark.parametrize("members", [3, "55%", "60%"])
def test_a_double_majority(run_json, saved, members):
    printed = run_json("power", saved(FIVE), "--quota", "65%", "--min-members", members)
    assert powers(printed) == ["11/16", *["3/16"] * 4]


def test_a_column_of_support_counts_only_if_it_is_named(run_json, saved):
    table = saved(CHANCES)
    assert powers(run_json("power", table)) == ["3/4", "1/4", "1/4"]
    named = run_json("power", table, "--column", "support=support")
    assert powers(named) == ["2/3", "3/5", "9/20"]
    assert powers(run_json("power", table, "--support", "1/3")) == ["5/9", "2/9", "2/9"]


def test_estimate_follows_both_rules(run_json, saved):
    rules = saved(FIVE), "--quota", "65%", "--min-members", 3, "--support", 0.8
    estimates = run_json("estimate", *rules, "--check")["agents"]
    assert [agent["exact"] for agent in estimates] == powers(run_json("power", *rules))
    assert all(agent["covered"] for agent in estimates)


@pytest.mark.parametrize("command", ["solve", "verify", "dynamics --rule ibrd"])
def test_the_game_commands_refuse_min_members(run, saved, command):
    game = saved({"min_members": 1, "agents": [{"name": "a", "accuracy": 0.6}]}, "game.json")
    assert "cannot take min_members" in run(*command.split(), game, code=2).stderr
    assert (
        "min-members"
        in run(*command.split(), "example:published-6", "--min-members", 2, code=2).stderr
    )


def test_the_count_of_states_gives_malta_most_of_its_share():
    council = load("example:eu-council")
    assert (len(council.names), council.min_members) == (27, 15)
    assert power(council)["Malta"].power == Fraction(63361, 2**21)
    by_people = power(council.with_rules(min_members=0))
    assert 10 * by_people["Malta"].share < power(council)["Malta"].share


def double_majorities():
    council = load("example:eu-council")
    millions = {n: round(w / 10**6) for n, w in zip(council.names, council.weights, strict=True)}
    yield Election.from_weights(millions, quota="65%", min_members=15)
    rng = random.Random(0)
    for count, heaviest, quota, least in (14, 10**12, "60%", 8), (45, 3, "50%", 25), (20, 9, 9, 4):
        weights = {voter: rng.randint(0, heaviest) for voter in range(count)}
        yield Election.from_weights(weights, quota=quota, min_members=least)


@pytest.mark.parametrize("election", list(double_majorities()), ids=repr)
def test_double_majorities_agree_with_power_bdd(election):
    weights, quota = election.integer_form
    by_heads = WeightedGame(election.min_members, [1] * len(weights))
    peer = BDD(WeightedGame(quota, list(weights))) & BDD(by_heads)
    for index, theirs in (
        ("delegative-banzhaf", peer.calc_banzhaf()),
        ("shapley-shubik", peer.calc_shapley()),
    ):
        ours = [float(agent.power) for agent in power(election, index=index).agents]
        assert ours == pytest.approx(theirs, rel=1e-12)
