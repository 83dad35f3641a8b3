"""Support and min_members in files."""

import pytest
from hypothesis import given

from exactld import Election, InputError, load
from exactld.formats.document import to_document
from tests.strategies import ruled_elections


@given(ruled_elections())
def test_rules_are_stored_and_only_they_make_version_2(election):
    document = to_document(election)
    assert load(document) == election
    assert document["version"] == (2 if election.support or election.min_members else 1)


def test_options_replace_what_the_file_says():
    document = {"min_members": "55%", "agents": [{"name": "a", "support": "90%"}, {"name": "b"}]}
    assert load(document) == Election.from_weights(
        {"a": 1, "b": 1}, support={"a": 0.9}, min_members=2
    )
    assert load(document, support=0.5, min_members=0) == Election.from_weights({"a": 1, "b": 1})


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"support": 60}, "such as 0.6 or 60%"),
        ({"support": "-1%"}, "from 0 to 1"),
        ({"support": {"nobody": 1}}, "no agent named 'nobody'"),
        ({"min_members": 0.55}, "such as 55%"),
        ({"min_members": 7}, "up to 6"),
        ({"min_members": "101%"}, "up to 6"),
        ({"min_members": 2, "kind": "game"}, "a game cannot take min_members"),
        ({"support": 0.6, "kind": "game"}, "a game cannot take support"),
    ],
)
def test_bad_rules_are_refused(options, message):
    with pytest.raises(InputError, match=message):
        load("example:published-6", **options)


def test_a_version_1_file_may_use_support_for_a_remark(saved):
    agents = [{"name": "a", "support": "against"}, {"name": "b", "support": True}]
    election = load(saved({"version": 1, "agents": agents}, "old.json"))
    assert (election.support, election.notices) == (None, ("The key 'support' is ignored.",))
    with pytest.raises(InputError, match="agent 1"):
        load(saved({"version": 2, "agents": agents}, "new.json"))
