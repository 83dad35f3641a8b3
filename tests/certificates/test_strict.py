"""The checker reads one form of a game, and nothing else."""

import pytest

from exactld.certificates import strict
from exactld.certificates.rejection import RejectedError
from exactld.model.errors import InputError

BO = {"name": "bo", "accuracy": 1, "neighbors": []}


def document(ann=(), without=None, **top):
    ann = {"name": "ann", "accuracy": "0.51", "neighbors": ["bo"], **dict(ann)}
    top = {"version": 1, "quota": 1, "alpha": "2/3", "agents": [ann, BO], **top}
    for keys in (ann, top):
        keys.pop(without, None)
    return top


def test_every_field_is_read():
    game = strict.read_game(document({"weight": "010.50", "delegate": "bo"}))
    assert (game.names, game.weights, game.quota) == (("ann", "bo"), (10.5, 1), 1)
    assert (game.choices, game.neighbors, 3 * game.alpha) == ((1, 1), ((1,), ()), 2)
    assert [100 * accuracy for accuracy in game.accuracies] == [51, 100]
    assert strict.read_game(document({"abstains": True})).choices == (None, 1)


@pytest.mark.parametrize(
    ("game", "reason"),
    [
        ([], "no JSON object"),
        *((document(without=key), f"'{key}' is missing") for key in (*document(), *BO)),
        *((document(**{key: 1}), f"'{key}' does not") for key in ("Quota", "min_members")),
        *((document({key: 1}), f"'{key}' does not") for key in ("neighbours", "support")),
        *((document(version=version), "version is not 1") for version in (2, True, "1")),
        *((document(agents=agents), "1 to 1,000") for agents in ([], {"a": 1}, [BO] * 1001)),
        (document(agents=[BO] * 1000), "agent 2: its name is taken"),
        *((document({"name": name}), "agent 1: its name must be") for name in (1, "")),
        *(
            (document(quota=number), "the quota must be written")
            for number in (1.0, True, None, -1, "50%", "1e0", " 1", "1\n", "1/0", "\u0661", [1])
        ),
        (document(alpha=0.5), "the alpha must be written"),
        (document({"accuracy": 0.5}), "the accuracy must be written"),
        (document(alpha="1.01"), "alpha is above 1"),
        (document(quota=3), "at most the total weight"),
        (document({"weight": 0.5}), "agent 'ann': the weight must be written"),
        *((document({"accuracy": q}), r"not in \(0, 1\]") for q in (0, "1.01")),
        *((document({"delegate": to}), "no agent is named") for to in ("Bo", None, ["bo"])),
        *((document({"abstains": value}), "abstains") for value in (False, 1, "true")),
        (document({"abstains": True, "delegate": "bo"}), "abstains"),
        (document({"neighbors": {"bo": 0}}), "must be a list"),
        (document({"neighbors": ["cy"]}), "no agent is named 'cy'"),
        *((document({"neighbors": to}), "named once") for to in (["ann"], ["bo", "bo"])),
    ],
)
def test_any_other_form_is_rejected(game, reason):
    with pytest.raises((RejectedError, InputError), match=reason):
        strict.read_game(game)


@pytest.mark.parametrize("text", ['{"quota": 4, "quota": 6}', "{", "[" * 100_000, "9" * 5000])
def test_doubtful_json_is_rejected(text):
    with pytest.raises(RejectedError):
        strict.parse(text)


def test_only_utf_8_is_read(tmp_path):
    (path := tmp_path / "game.json").write_bytes("\u00e9\n".encode())
    assert list(strict.lines(path)) == ["\u00e9\n"]
    path.write_bytes("\u00e9".encode("cp1252"))
    with pytest.raises(RejectedError, match="not UTF-8"):
        list(strict.lines(path))


@pytest.mark.parametrize("values", [[-1], [3], [True], ["0"], [0.0], {0: 0}, 0])
def test_a_position_is_a_whole_number_in_range(values):
    strict.require_positions([0, 2], 3)
    with pytest.raises(RejectedError, match="unknown agent"):
        strict.require_positions(values, 3)
