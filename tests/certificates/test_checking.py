"""The checker alone, on stored certificates and on changes to them."""

import json
import shutil
from pathlib import Path

import pytest

from exactld import InputError, check, load, solve
from exactld.certificates import strict
from exactld.model.errors import LimitError
from exactld.model.progress import listening

SAVED = Path(__file__).parents[1] / "saved/v1"


@pytest.fixture
def tampered(tmp_path):
    """Change one file of a valid certificate in place, and give the reason for its rejection."""

    def tampered(case, name, change):
        path = shutil.copytree(SAVED / case, tmp_path / case) / name
        whole = name.endswith(".json")
        content = json.loads(path.read_text()) if whole else path.read_text().splitlines()
        change(content)
        path.write_text(json.dumps(content) if whole else "\n".join(content))
        result = check(path.parent)
        assert result.valid is False
        return result.reason

    return tampered


def first_clause(lines):
    return next(k for k, line in enumerate(lines) if line.startswith("p")) + 1


def rewritten(lines, rule, /, **changes):
    number = next(k for k, line in enumerate(lines) if json.loads(line)["rule"] == rule)
    lines[number] = json.dumps(json.loads(lines[number]) | changes)


@pytest.mark.parametrize(
    ("case", "name", "change", "reason"),
    [
        ("none", "game.json", lambda g: g.update(alpha=0), "reasons.jsonl"),
        ("none", "game.json", lambda g: g.update(quota=6), "reasons.jsonl"),
        ("none", "game.json", lambda g: g["agents"].pop(), "reasons.jsonl"),
        ("one", "game.json", lambda g: g.update(alpha=0), "gains by moving"),
        ("none", "claim.json", lambda c: c.update(verdict="live"), "implies the verdict 'none'"),
        ("none", "claim.json", lambda c: c.update(scope="one", complete=False), "too narrow"),
        ("one", "claim.json", lambda c: c.update(complete=True), "contradicts the scope"),
        ("one", "claim.json", lambda c: c.update(complete=True, scope="all"), "formula.cnf"),
        ("one", "claim.json", lambda c: c["equilibria"][0].update(dead=True), "`dead` is wrong"),
        ("one", "claim.json", lambda c: c["equilibria"][0]["profile"].update({"1": "1"}), "gains"),
        ("one", "claim.json", lambda c: c["equilibria"][0]["profile"].pop("2"), "name everyone"),
        ("live", "claim.json", lambda c: c["equilibria"].pop(), "does not list this profile"),
        ("live", "claim.json", lambda c: c["equilibria"].append(c["equilibria"][0]), "twice"),
        ("live", "claim.json", lambda c: c.update(scope="all"), "covers dead profiles too"),
        ("none", "formula.cnf", lambda f: f.append("-1 0"), "the reasons give exactly"),
        ("none", "formula.cnf", lambda f: f.pop(), "the reasons give exactly"),
        ("none", "formula.cnf", lambda f: f.insert(first_clause(f), "-2 0"), "clause 1 is not"),
        ("none", "reasons.jsonl", lambda r: r.pop(), "the reasons give exactly"),
        ("none", "reasons.jsonl", lambda r: rewritten(r, "reply", rule="trust"), "unknown rule"),
        ("none", "reasons.jsonl", lambda r: rewritten(r, "guru", arguments=[-1]), "unknown agent"),
        ("none", "reasons.jsonl", lambda r: rewritten(r, "guru", arguments=["0"]), "do not fit"),
        ("none", "reasons.jsonl", lambda r: rewritten(r, "reply", last_clause=1), "another clause"),
        (
            "none",
            "reasons.jsonl",
            lambda r: rewritten(r, "reply", arguments=[[5] * 6, 0]),
            "no profile of the game",
        ),
        ("none", "proof.drup", lambda p: p.clear(), "differs"),
        ("none", "proof.drup", lambda p: p.insert(0, "0"), "differs"),
        ("none", "proof.drup", lambda p: p.insert(0, "so there"), "no clause"),
        ("none", "proof.lrat", lambda p: p.__setitem__(-1, "9999 0 1 0"), "does not follow"),
        (
            "none",
            "reasons.jsonl",
            lambda r: rewritten(r, "reply", arguments=[[6] * 6, 0]),
            "unknown",
        ),
        ("one", "proof.drup", lambda p: p.append("0"), "must be empty"),
        ("none", "claim.json", lambda c: c.update(equilibria={}), "no list of equilibria"),
        ("none", "claim.json", lambda c: c.update(scope="any"), "the scope must be"),
        ("one", "claim.json", lambda c: c["equilibria"][0].pop("dead"), "equilibrium 1: the key"),
        (
            "one",
            "claim.json",
            lambda c: c["equilibria"][0]["profile"].update({"3": "1"}),
            "neighbor",
        ),
        ("one", "game.json", lambda g: g.update(quota=6), "equilibrium 1: '2' gains"),
        ("none", "reasons.jsonl", lambda r: r.insert(0, "{}"), "line 1: the key 'rule'"),
        (
            "none",
            "formula.cnf",
            lambda f: f.__setitem__(first_clause(f) - 1, "p cnf 1 1"),
            "header",
        ),
        ("none", "proof.lrat", lambda p: p.pop(), "differs"),
    ],
)
def test_tampering_is_rejected(tampered, case, name, change, reason):
    said = tampered(case, name, change)
    assert reason in said
    assert (SAVED / case / said.split(":")[0]).is_file()


FORGED = {
    "misspelt-quota": "game.json: the key 'qouta' does not belong here.",
    "dead-only": "claim.json: the scope is too narrow for the verdict.",
    "none-live": "claim.json: the scope is too narrow for the verdict.",
    "empty-proof": "proof.drup: the proof does not end in the empty clause.",
    "two-open": "proof.drup: lemma 1 does not follow.",
}


@pytest.mark.parametrize("name", FORGED)
def test_forgeries_are_rejected(name):
    result = check(Path(__file__).parent / "forged" / name)
    assert (bool(result), result.reason, result.proves) == (False, FORGED[name], None)
    assert result.summary() == f"Rejected. {FORGED[name]}"


def test_windows_line_ends_and_comments_change_nothing(tmp_path):
    folder = shutil.copytree(SAVED / "live", tmp_path / "copy")
    for path in folder.iterdir():
        comment = b"c checked\n" * (path.suffix in (".cnf", ".drup"))
        path.write_bytes(b"\xef\xbb\xbf" + (comment + path.read_bytes()).replace(b"\n", b"\r\n"))
    assert check(folder)


def test_a_newer_version_is_refused_by_name(tampered):
    with pytest.raises(InputError, match="version '3'"):
        tampered("none", "claim.json", lambda claim: claim.update(version=3))


@pytest.mark.parametrize(
    ("case", "statement"),
    [
        ("none", "no equilibrium."),
        ("one", "the equilibria listed in claim.json: at least 1 live."),
        ("live", "the equilibria listed in claim.json: exactly 4 live."),
    ],
)
def test_a_valid_certificate_says_what_it_proves(case, statement):
    result = check(str(SAVED / case))
    assert result.valid is True
    assert result.summary() == f"Valid. {result.proves}"
    assert result.rows() == [{"valid": True, "reason": None, "proves": result.proves}]
    assert result.proves.endswith(
        f"{len(result.game.names)}-agent game in game.json has {statement}"
    )


def test_the_statement_names_the_parameters_and_counts_the_dead():
    assert check(SAVED / "none").proves.startswith("With quota 4 of 6, alpha 1 and every weight 1,")
    assert check(SAVED / "all").proves == (
        "With quota 4 of 5, alpha 1 and the weights 2, 1, 1, 1, the 4-agent game "
        "in game.json has the equilibria listed in claim.json: exactly 4 live and 3 dead."
    )
    dead_only = check(Path(__file__).parent / "dead-only")
    assert dead_only.proves.endswith(": exactly 0 live, and at least 1 dead.")


def test_a_file_past_the_limit_is_no_rejection(monkeypatch):
    largest = max(path.stat().st_size for path in (SAVED / "none").iterdir())
    monkeypatch.setattr(strict, "MOST_BYTES", largest)
    assert check(SAVED / "none")
    monkeypatch.setattr(strict, "MOST_BYTES", largest - 1)
    with pytest.raises(LimitError, match=r"formula\.cnf: larger than the limit"):
        check(SAVED / "none")


def test_a_missing_folder_is_bad_input(tmp_path):
    with pytest.raises(InputError, match="not a folder"):
        check(tmp_path / "nowhere")


@pytest.mark.parametrize(
    ("case", "last_steps"),
    [
        (
            "v1/live",
            {
                "Checking equilibria": (4, 4),
                "Justifying clauses": (24, None),
                "Replaying the proof": (109, None),
            },
        ),
        ("v2/shapes", {"Checking shapes": (20, None)}),
    ],
)
def test_checking_tells_its_progress(case, last_steps):
    told = {}
    with listening(lambda task, *step: told.update({task: step})):
        assert check(SAVED.parent / case)
    assert told == last_steps


@pytest.mark.parametrize("case", ["one", "none"])
@pytest.mark.parametrize("name", sorted(path.name for path in (SAVED / "one").iterdir()))
def test_a_missing_file_is_named(case, name, tmp_path):
    shutil.copytree(SAVED / case, tmp_path, dirs_exist_ok=True)
    (tmp_path / name).unlink()
    assert check(tmp_path).reason == f"{name}: there is no such file."


def test_a_reason_ends_in_one_full_stop(tampered):
    assert tampered("one", "game.json", lambda game: game.update(quota=9)).endswith("60%.")


def test_one_agent_and_blank_lines_are_enough(tmp_path):
    shutil.copytree(SAVED / "one", tmp_path, dirs_exist_ok=True)
    agents = [{"name": "a", "accuracy": 1, "neighbors": []}]
    game = {"version": 1, "quota": 1, "alpha": 1, "agents": agents}
    claim = json.loads((tmp_path / "claim.json").read_text())
    claim["equilibria"][0]["profile"] = {"a": "a"}
    for name, text in {"game.json": json.dumps(game), "claim.json": json.dumps(claim)}.items():
        (tmp_path / name).write_text(text)
    (tmp_path / "proof.drup").write_text("\n\n")
    assert "every weight 1, the 1-agent game" in check(tmp_path).proves


def test_an_abstainer_in_the_game_gets_a_notice(tmp_path):
    solve(load("example:published-6"), certificate=tmp_path)
    assert check(tmp_path).notices == ()
    game = json.loads((tmp_path / "game.json").read_text())
    game["agents"][0]["abstains"] = True
    (tmp_path / "game.json").write_text(json.dumps(game))
    assert "abstain" in check(tmp_path).notices[0]
