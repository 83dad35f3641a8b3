from dataclasses import replace

import pytest
from gmpy2 import mpq
from hypothesis import assume, given
from hypothesis import strategies as st

import exactld
from benchmarks.instances import attachment, token_holders, whales_and_dust
from exactld import Election, Game, InputError
from exactld.report import whatif_view
from tests import reference
from tests.strategies import elections


@given(elections(most=6), st.sampled_from([None, "60%", "100%", "1/2"]), st.data())
def test_after_is_the_election_written_out_anew(drawn, quota, data):
    names = st.sampled_from(drawn.names)
    assume(drawn.total_weight >= 1)
    without = data.draw(st.sets(names, max_size=2))
    move = data.draw(st.dictionaries(names, names, max_size=2))
    move = {name: to for name, to in move.items() if not {name, to} & without}
    cap = data.draw(st.sampled_from([1, 100, "20%"]))
    most = drawn.total_weight / 5 if cap == "20%" else cap
    weights = dict(zip(drawn.names, drawn.weights, strict=True))
    choices = {
        name: None if to is None else drawn.names[to]
        for name, to in zip(drawn.names, drawn.choices, strict=True)
    }

    def written(choices, weights):
        abstainers = [name for name, to in choices.items() if to is None]
        return Election.from_delegations(
            choices, weights=weights, abstainers=abstainers, quota=quota
        )

    election = written(choices, weights)
    kept = {n: n if to in without else to for n, to in (choices | move).items() if n not in without}
    capped = {name: min(weights[name], most) for name in kept}
    assume(sum(capped.values()) >= 0.5)
    expected = written(kept, capped)

    result = exactld.whatif(election, move=move, without=without, cap=cap)
    assert result.after.election == expected
    before, after = (
        dict(zip(vote.names, reference.indices(vote), strict=True)) for vote in (election, expected)
    )
    for change in result.changes:
        old, new = before[change.name], after.get(change.name, 0)
        assert (change.before.power, change.after.power) == (old, new)
        assert change.power == ("gain" if new > old else "loss" if new < old else "same")
        assert change.removed == (change.name in without)


def test_bounds_call_only_a_proved_change_a_gain():
    election = attachment(200)
    exact, bounded = (
        exactld.whatif(election, move={199: 0}, method=method) for method in ("exact", "bounds")
    )
    assert {c.share for c in bounded.changes} >= {"gain", "loss"}
    for true, found in zip(exact.changes, bounded.changes, strict=True):
        assert found.share in (true.share, "unproved")
        assert abs(found.share_shift()) <= abs(true.share_shift())
    # Equal voters have equal shares at any quota, which no bounds can show.
    equals = Election.from_weights(dict.fromkeys(range(99), 1))
    unproved = exactld.whatif(equals, new_quota=70, method="bounds")
    assert {(c.power, c.share) for c in unproved.changes} == {("loss", "unproved")}


def test_which_quotas_follow_the_total():
    def quota_after(election, **more):
        return exactld.whatif(election, without="d", **more).after.election.quota

    weights = dict.fromkeys("abcd", 2)
    assert quota_after(Election.from_weights(weights)) == 4
    assert quota_after(Election.from_weights(weights, quota=5)) == 5
    assert quota_after(Election.from_weights(weights, quota="75%")) == mpq(9, 2)
    assert quota_after(Election.from_weights(weights), new_quota="100%") == 6
    assert quota_after(replace(Election.from_weights(weights), quota=mpq(6))) == 6


def test_support_and_min_members_are_carried_along():
    def vote(names, min_members):
        support = {"c": "0.9"}
        weights = {name: 1 + 4 * (name == "b") for name in names}
        return Election.from_weights(weights, support=support, min_members=min_members)

    for least in (3, "75%"):
        result = exactld.whatif(vote("abcde", least), without="a")
        assert result.after.election == vote("bcde", least)
        assert [a.power for a in result.after.agents] == reference.indices(vote("bcde", least))


def test_a_games_accuracies_outlast_the_change():
    game = Game.from_accuracies({"ann": 0.9, "bo": 0.6, "cy": 0.7})
    after = exactld.whatif(game, without="ann").after.election
    assert exactld.accuracy(after).direct.right == mpq("0.42")


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({}, "nothing changes"),
        ({"without": "anne"}, "Did you mean 'ann'"),
        ({"without": ["ann", "bo"]}, "every agent"),
        ({"without": "bo", "move": {"ann": "bo"}}, "'bo' is removed"),
        ({"move": {"ann": "zed"}}, "the move: there is no agent"),
        ({"cap": "0%"}, "above 0"),
        ({"cap": 1}, "above the total weight, 2.*--new-quota"),
    ],
)
def test_bad_changes(change, message):
    with pytest.raises(InputError, match=message):
        exactld.whatif(Election.from_weights({"ann": 3, "bo": 2}, quota=3), **change)


def test_the_agents_in_a_move_are_narrowed_until_they_have_a_verdict():
    election = whales_and_dust(100, 14, 0.999)
    light = min(range(14, 100), key=lambda agent: abs(election.weights[agent] - 10**21))
    result = exactld.whatif(election, move={light: 0})
    verdicts = {change.name: change.share for change in result.changes}
    assert (result.before.method, result.moved) == ("bounds", (str(light), "0"))
    assert (verdicts["0"], verdicts[str(light)]) == ("gain", "loss")


def test_a_move_that_no_bounds_can_judge_says_so():
    weights = dict(enumerate(token_holders(3000).weights)) | {"mote": 1}
    result = exactld.whatif(Election.from_weights(weights), move={"mote": 0}, timeout=2)
    assert result.notices[-1].endswith("rises or falls for 'mote', '0'.")
    caption = list(whatif_view.view(result, top=3).blocks())[3]
    assert caption.startswith("No share is proved to change.")


def test_rows_gain_and_lose_most_only_if_that_is_proved():
    def caption(**options):
        result = exactld.whatif(election, new_quota="60%", **options)
        return list(whatif_view.view(result, top=2).blocks())[3]

    election = Election.from_weights({agent: 1 + agent // 8 for agent in range(40)})
    assert caption().startswith("These gain and lose most.")
    assert caption(method="bounds").startswith("These have the largest proved changes.")
