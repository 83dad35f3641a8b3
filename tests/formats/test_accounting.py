"""Over generated tables: every row and every column is accounted for, and no vote goes astray."""

import csv
import json
from collections import Counter
from io import StringIO

from hypothesis import assume, given, settings
from hypothesis import strategies as st

from exactld import load

PEOPLE = st.sampled_from(["ann", "bo", "cy", "di", "ed"])
HEADERS = {
    "name": ["name", "HolderAddress", "voter id", "delegator"],
    "weight": ["weight", "voting weight", "balance_raw", "published_weight", "population"],
    "delegate": ["delegate", "Delegate Address", "toDelegate", "previous_delegate"],
}
UNKNOWN = {"published_weight", "population", "previous_delegate"}
EVENTS = st.lists(st.tuples(PEOPLE, st.integers(1, 99), PEOPLE | st.just("")), min_size=1)


def written(shape, headers, rows):
    if shape in ("records", "lines"):
        records = [dict(zip(headers, row, strict=True)) for row in rows]
        text = json.dumps(records) if shape == "records" else "\n".join(map(json.dumps, records))
        return text.encode()
    csv.writer(buffer := StringIO(), delimiter=shape).writerows([["Members"], [], headers, *rows])
    return buffer.getvalue().encode()


@given(EVENTS, st.data())
@settings(max_examples=200)
def test_every_row_and_column_is_accounted_for(events, data):
    def pick(*choices):
        return data.draw(st.sampled_from(choices))

    headers = {field: pick(*choices) for field, choices in HEADERS.items()}
    order = data.draw(st.permutations([*headers, "poll", "note"]))
    rows = [dict(zip(headers, event, strict=True)) | {"poll": 1} for event in events]
    others = [{"name": "zed", "weight": 7, "poll": 2}] * pick(0, 2)
    total = [{"name": "Total", "weight": sum(e[1] for e in events), "poll": 1}] * pick(0, 1)
    nameless = [{"note": "checked", "poll": 1}] * pick(0, 1)
    table = pick(total + rows, rows + total) + nameless + others
    labels = [headers.get(field, field) for field in order]
    cells = [[row.get(field, "") for field in order] for row in table]
    repeats = pick("last", "sum", "split")
    content = written(pick(",", ";", "\t", "records", "lines"), labels, cells)

    election = load(content, where={"poll": 1}, repeats=repeats)
    read = election.read
    assert read.rows == len(table)
    assert read.rows - read.skipped + sum(read.added.values()) == len(election.names) == read.agents
    for reason, dropped in (("total", total), ("without a name", nameless)):
        assert read.reasons.get(reason, 0) == len(dropped)
    assert read.reasons.get("left out by --where", 0) == len(others)
    assert {name.split(" -> ")[0] for name in election.names} >= {e[0] for e in events}

    assert sorted([*read.columns.values(), *read.unused]) == sorted(labels)
    named = {f: header for f, header in headers.items() if header not in UNKNOWN}
    assert named.items() <= read.columns.items() <= headers.items()
    if "delegate" in named:
        assert read.columns == named
    for field in headers.keys() - read.columns.keys():
        if len({row[field] for row in rows}) > 1:
            offers = [notice for notice in election.notices if f"{{{field!r}: " in notice]
            assert any(headers[field] in offer for offer in offers)
    if "weight" in read.columns:
        latest = {name: weight for name, weight, _ in events}.values()
        assert election.total_weight == sum(latest if repeats == "last" else (e[1] for e in events))


@given(EVENTS, st.sampled_from(["last", "split"]), st.randoms())
def test_token_rules_give_each_voter_what_erc20votes_would(events, repeats, random):
    current = {event[0]: event for event in events}.values() if repeats == "last" else events
    votes = Counter()
    for _, balance, delegate in current:
        if delegate:
            votes[delegate] += balance
    assume(votes)
    rows = [[block, *event] for block, event in enumerate(events)]
    random.shuffle(rows)
    content = written(",", ["block", "address", "balance", "delegate"], rows)

    election = load(content, rules="token", repeats=repeats, order_by="block")
    forest, read = election.forest, election.read
    held = forest.held(election.weights)
    assert {election.names[guru]: held[guru] for guru in set(forest.gurus)} == votes
    assert (election.total_weight, max(forest.depths) <= 1) == (votes.total(), True)
    assert read.rows - read.skipped + sum(read.added.values()) == len(election.names)
