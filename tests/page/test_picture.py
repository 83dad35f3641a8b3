import json
import re

import pytest
from hypothesis import given, settings

import exactld
from exactld.report.browser.explanation import explanation
from exactld.report.browser.scene import scene
from tests.strategies import ruled_elections


def test_a_notebook_shows_the_picture_and_save_writes_each_format(tmp_path):
    picture = exactld.power(exactld.load("example:star")).plot()
    assert picture._repr_png_().startswith(b"\x89PNG")
    for suffix, start in (("svg", b"<?xml"), ("HTML", b"<!doctype html>")):
        picture.save(tmp_path / f"out.{suffix}")
        assert (tmp_path / f"out.{suffix}").read_bytes().startswith(start)
    with pytest.raises(exactld.InputError, match=r"\.html, \.png"):
        picture.save(tmp_path / "out.txt")
    with pytest.raises(exactld.InputError, match="folder does not exist"):
        picture.save(tmp_path / "absent" / "out.html")


def test_a_sweep_has_a_picture_too():
    assert exactld.sweep(exactld.load("example:star"), [3, 4]).plot()._repr_png_()[1:4] == b"PNG"


def test_a_saved_page_has_the_figures_and_may_load_nothing(run, tmp_path):
    run("power", "example:thirty", "--method", "bounds", "--plot", "out.html")
    page = (tmp_path / "out.html").read_text("utf-8")
    start = json.loads(re.search(r'id="start">(.*?)</script>', page)[1])
    assert (start["scene"]["exact"], start["scene"]["agents"][0]["share"]) == (False, "12.2%")
    assert start["explanations"][0]["value"].startswith("0.19")
    assert "default-src 'none'" in page
    assert "connect-src" not in page
    assert not re.search("https?:", page)


@settings(max_examples=40)
@given(ruled_elections())
def test_every_election_can_be_shown_and_each_agent_explained(election):
    result = exactld.power(election)
    shown = json.loads(json.dumps(scene(result), allow_nan=False))
    assert sorted(agent["id"] for agent in shown["agents"]) == [*range(len(election.names))]
    for position, agent in enumerate(result.agents):
        assert explanation(result, position)["swings"] == (agent.power > 0)


def test_an_agent_without_a_guru_is_told_where_its_chain_ends():
    delegations = {"a": "b", "b": "c", "c": "b", "d": "e", "f": None}
    result = exactld.power(exactld.Election.from_delegations(delegations, abstainers=["e"]))
    for name, chain, words in (
        ("a", "abcb", "cycle"),
        ("d", "de", "ends in"),
        ("e", "e", "abstains"),
    ):
        explained = explanation(result, result.election.position(name))
        assert (explained["chain"], words in explained["why"]) == ([*chain], True)
