import json

import pytest

PUBLISHED, REPAIRED = "example:published-6", "example:no-equilibrium-6"


def test_verify_refutes_with_exit_1_and_names_the_move(run, run_json):
    assert run_json("verify", PUBLISHED, "--profile", "1:3")["equilibrium"] is True
    refuted = run_json("verify", PUBLISHED, "--profile", "1:3,4:6", code=1)
    move = {"agent": "4", "to": "4", "utility": "9/64", "new_utility": "3/20"}
    assert move in refuted["deviations"]
    assert (
        "4 would gain by voting" in run("verify", PUBLISHED, "--profile", "1:3,4:6", code=1).stdout
    )


def test_a_bad_profile_is_bad_input(run):
    assert "not among its neighbors" in run("verify", PUBLISHED, "--profile", "3:1", code=2).stderr
    assert "AGENT->DELEGATE" in run("verify", PUBLISHED, "--profile", "3", code=2).stderr
    assert "twice" in run("verify", PUBLISHED, "--profile", "1:3,1:1", code=2).stderr


def test_no_equilibrium_is_said_proved_and_checked(run, run_json, tmp_path):
    shown = run("solve", REPAIRED, "--certificate", "proof").stdout
    assert shown.startswith("No equilibrium exists")
    assert "All 16 profiles" in shown
    assert len(shown.splitlines()) == 21
    assert run_json("check", "proof")["valid"] is True
    (tmp_path / "proof" / "proof.drup").unlink()
    assert "proof.drup" in run_json("check", "proof", code=1)["reason"]
    assert "not a folder" in run("check", "nowhere", code=2).stderr


def test_a_time_out_exits_with_3(run_json):
    answer = run_json("solve", REPAIRED, "--timeout", 0, code=3)
    assert (answer["verdict"], answer["complete"]) == ("undecided", False)


def test_a_game_from_a_table_and_a_network(run_json, saved):
    table, edges = saved("name,accuracy\na,0.6\nb,0.9\nc,0.7\n"), saved("b a\n", "edges.txt")
    answer = run_json("solve", table, "--network", edges, "--undirected", "--alpha", 0, "--all")
    assert answer["equilibria"] == [{"profile": {"a": "b", "b": "b", "c": "c"}, "dead": False}]


def test_export_says_when_payoffs_are_not_utilities(run):
    assert "irrational" in run("export", PUBLISHED, "--to", "nfg", "--alpha", "1/2").stderr
    plain = run("export", PUBLISHED, "--to", "nfg")
    assert (plain.stdout[:5], plain.stderr) == ("NFG 1", "")
    wrapped = run("export", PUBLISHED, "--to", "nfg", "--format", "json").stdout
    assert json.loads(wrapped)["text"] == plain.stdout


@pytest.mark.parametrize("command", [["verify"], ["dynamics", "--rule", "ibrd"]])
def test_verify_and_dynamics_give_no_verdict_past_their_time(run, command):
    late = run(*command, REPAIRED, "--timeout", 0, code=3)
    assert (late.stdout, late.stderr[:9]) == ("", "Undecided")
    assert run(*command, REPAIRED, "--timeout", -1, code=2).stderr.startswith("Error: the timeout")
    assert run(*command, REPAIRED, "--timeout", 60, code=int(command == ["verify"])).stdout


@pytest.mark.parametrize("command", [["verify"], ["solve"], ["dynamics", "--rule", "osi"]])
def test_game_commands_refuse_min_members(run, saved, command):
    agents = [{"name": name, "accuracy": 1, "neighbors": []} for name in "abc"]
    game = saved({"version": 2, "min_members": 2, "agents": agents}, "game.json")
    assert "min_members" in run(*command, game, code=2).stderr
