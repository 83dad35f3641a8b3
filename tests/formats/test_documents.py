import json
from fractions import Fraction

import networkx as nx
import pytest
from hypothesis import given

from exactld import Election, Game, InputError, from_networkx, load, to_networkx
from exactld.formats.document import to_document
from exactld.formats.files import write_atomically
from tests.strategies import TOKENS, elections, games

GAME = {"agents": [{"name": name, "accuracy": 0.7} for name in ("ann", "bo", "cy")]}


def test_json_numbers_lose_nothing(saved):
    text = """{"quota": "60%", "agents": [{"name": 1, "weight": 1234567890123456789012345678.1},
        {"Name": "b", "weight": 1.5e18, "delegate": 1.0}, {"name": "c", "delegate": ""}]}"""
    election = load(saved(text.encode("utf-16")))
    assert election.weights == (Fraction("1234567890123456789012345678.1"), 15 * 10**17, 1)
    assert (election.names, election.choices) == (("1", "b", "c"), (0, 0, 2))
    assert election.quota == election.total_weight * Fraction(3, 5)


@given(elections() | elections(weight=TOKENS) | games())
def test_round_trips(election):
    assert load(json.loads(json.dumps(to_document(election)))) == election
    assert from_networkx(to_networkx(election)) == election


def test_an_election_ignores_the_fields_of_a_game():
    document = {"alpha": 7, "agents": [{"name": "a", "accuracy": 9, "neighbors": ["nobody"]}]}
    assert type(load(document)) is Election
    assert type(load(GAME)) is Game


def test_a_misspelt_key_gets_a_notice():
    assert "Did you mean 'weight'?" in load({"agents": [{"name": "a", "wieght": 2}]}).notices[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"version": 4, "agents": []}', "version '4'.*upgrade"),
        ('{"agents": [{"name": "a"},]}', "line 1, column"),
        ('{"agents": [{"name": "a", "name": "b"}]}', "occurs twice"),
        ('{"agents": [{"name": "a", "weight": NaN}]}', "agent 1: the weight is 'NaN'"),
        ('{"agents": [{"name": "a", "weight": 1e99999999}]}', "1,000 digits"),
        ('{"agents": [{"name": "a", "weight": ' + "9" * 9000 + "}]}", "1,000 digits"),
        ('{"agents": [{"name": "ann"}, {"name": "b", "delegate": "anne"}]}', "agent 2.*mean 'ann'"),
        ('{"agents": [{"name": 1}, {"name": "1"}]}', "agent 1 and agent 2"),
        ('{"agents": [{"weight": 1}]}', 'no "name"'),
        ('{"agents": [{"name": "\\ud800"}]}', "cannot be a name"),
        ('{"agents": ["a"]}', "expected an object"),
        ("{}", "it is empty"),
        ("[" * 100_000, "20 levels"),
    ],
)
def test_bad_json_names_the_place_and_the_mend(saved, text, message):
    with pytest.raises(InputError, match=message):
        load(saved(text, "input.json"))


@pytest.mark.parametrize("graph", [nx.Graph([(1, 2)]), nx.DiGraph([(1, 2), (1, 3)])])
def test_a_graph_that_is_no_delegation_is_refused(graph):
    with pytest.raises(InputError, match="delegat"):
        from_networkx(graph)


def test_a_failed_write_keeps_the_old_file(saved, tmp_path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    path = saved("old")
    monkeypatch.setattr("os.fsync", full)
    with pytest.raises(InputError, match="no space left"):
        write_atomically({path: "new"})
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]
