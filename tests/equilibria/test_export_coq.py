"""What `export --to coq` claims and refuses. `make coq` has Coq itself check such files."""

import json
import re

import pytest
from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.instances import random_game
from exactld import Game, InputError, export, load
from exactld.model.game import named_profile
from tests import reference
from tests.strategies import elections, games

PUBLISHED = "example:published-6"


def claim(text):
    return re.search(r"^Definition claim : Prop :=\n  (.*?)\.\n", text, re.DOTALL | re.MULTILINE)[1]


def listed(text):
    found = re.findall(r"\[([\d; ]+)\]", claim(text))
    return [tuple(map(int, profile.split(";"))) for profile in found]


def ring(count, **settings):
    agents = range(count)
    accuracies = {a: f"0.{51 + a * 7 % 49}" for a in agents}
    neighbors = {a: [(a + 1) % count] for a in agents[:13]}
    return Game.from_accuracies(accuracies, neighbors=neighbors, **settings)


@given(games(most=4), st.booleans())
@settings(max_examples=30)
def test_the_list_is_that_of_the_definition(game, live):
    expected = [p for p, dead in reference.equilibria(game).items() if not (live and dead)]
    assert listed(export(game, "coq", live=live)) == expected


@given(games(most=4), st.data())
@settings(max_examples=30)
def test_the_verdict_is_that_of_the_definition(game, data):
    profile = data.draw(st.sampled_from(list(reference.profiles(game))))
    text = export(game, "coq", profile=named_profile(game, profile))
    assert listed(text) == [profile]
    assert claim(text).startswith("~") == bool(reference.improvers(game, profile))


def test_accuracies_need_no_common_denominator():
    accuracies = {k: 1 - mpq(1, 10**480 + k) for k in (1, 2, 3, 5, 7)}
    text = export(Game.from_accuracies(accuracies), "coq")
    assert all(f"({q.numerator} # {q.denominator})" in text for q in accuracies.values())


def test_the_command(run):
    def claimed(*arguments):
        return claim(run("export", *arguments, "--to", "coq").stdout)

    assert claimed(PUBLISHED, "--profile", "1:3") == "equilibrium the_game [2; 1; 2; 3; 4; 5]"
    assert claimed(PUBLISHED, "--profile", "") == "~ equilibrium the_game [0; 1; 2; 3; 4; 5]"
    assert claimed("example:no-equilibrium-6") == "forall d, ~ equilibrium the_game d"
    wrapped = json.loads(run("export", PUBLISHED, "--to", "coq", "--format", "json").stdout)
    assert wrapped["text"] == export(load(PUBLISHED), "coq")


def test_the_file_needs_only_the_standard_library():
    assert set(re.findall(r"(\w+) Require", export(load(PUBLISHED), "coq"))) == {"Coq"}


def test_names_stay_inside_strings():
    text = export(Game.from_accuracies({'a" *)\nAxiom': 1, "Zo\u00eb\u202e": 1}), "coq")
    assert 'Player "a"" *)\\nAxiom" 1' in text
    assert 'Player "Zo\u00eb\\u202e" 1' in text


def test_fractions_are_scaled_in_plain_sight():
    text = export(Game.from_accuracies({1: 1, 2: 1}, weights={1: 1.5, 2: 1}, quota="5/3"), "coq")
    assert all(part in text for part in ("multiplied by 6", '"1" 9 ', '"2" 6 ', "quota := 10;"))


@pytest.mark.parametrize("game", [ring(13), ring(20, alpha="3/4")], ids=["13", "20"])
def test_8192_profiles_are_within_the_limit(game):
    assert "Theorem" in export(game, "coq")


TOKENS = {a: 10**24 + 3**a for a in range(60)}


@pytest.mark.parametrize(
    ("game", "options", "message"),
    [
        (random_game(7, 1), {}, "823,543 profiles; ask about one with --profile"),
        (random_game(200, 1), {}, "all profiles"),
        (ring(1000), {"profile": {}}, "this profile; use verify"),
        (ring(60, weights=TOKENS), {"profile": {}}, "edges or digits"),
        (ring(4, alpha=1 / 3), {}, "simple fraction"),
        (ring(4, alpha="1e-400"), {"profile": {}}, "simple fraction"),
        (ring(4), {"profile": {0: 2}}, "not among its neighbors"),
        (ring(4), {"profile": {}, "live": True}, "only one"),
    ],
)
def test_refusals(game, options, message):
    with pytest.raises(InputError, match=message):
        export(game, "coq", **options)


def test_a_profile_is_only_for_coq(run):
    assert "--to coq" in run("export", PUBLISHED, "--to", "cnf", "--profile", "1:3", code=2).stderr


@given(elections(most=5))
@settings(max_examples=30)
def test_an_election_gets_the_indices_of_the_definition(election):
    stated = re.findall(r"(\d+) # (\d+)", claim(export(election, "coq")))
    assert [mpq(int(a), int(b)) for a, b in stated] == list(
        reference.indices(election, "delegative-banzhaf")
    )


def test_an_election_on_the_command_line(run, saved):
    result = run("export", "example:electoral-college", "--to", "coq")
    assert ("Forall2 Qeq" in claim(result.stdout), "no game" in result.stderr) == (True, True)
    both = claim(run("export", "example:thirty", "--to", "coq").stdout)
    assert ("equilibrium" in both, "Forall2 Qeq" in both) == (True, True)
    run("export", "example:eu-council", "--to", "coq", code=2)
    run("export", "example:star", "--to", "nfg", code=2)
    tokens = saved("name,weight\n" + "".join(f"{a},{w}\n" for a, w in TOKENS.items()))
    assert "over 90 s" in run("export", tokens, "--to", "coq", code=2).stderr
