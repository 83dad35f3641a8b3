"""JSON in the shapes that programs write, and data frames."""

import json
import sys
from decimal import Decimal

import pandas
import polars
import pytest

from exactld import Election, InputError, load

EXPECTED = Election.from_weights({"w1": 5, "w2": 3, "w3": 3})
RECORDS = [{"address": name, "balance": str(w)} for name, w in [("w1", 5), ("w2", 3), ("w3", 3)]]
FRAME = pandas.DataFrame({"address": ["w1", "w2", "w3"], "balance": [5, 3, 3]})


@pytest.mark.parametrize(
    "text",
    [
        json.dumps(RECORDS),
        "\r\n\r\n".join(map(json.dumps, RECORDS)) + "\n",
        json.dumps({"data": {"holders": RECORDS, "page": 1}}, indent=2),
        json.dumps({"agents": RECORDS}),
        '{"w1": 5, "w2": "3", "w3": 3.0}',
        '{"balances": {"w1": 5, "w2": 3, "w3": 3}}',
        '[["w1", 5], ["w2", 3], ["w3", 3]]'.replace("[[", '[["name", "votes"], ['),
        '[{"name": "w1", "votes": 5}, {"Name": "w2", "votes": 3}, {"name": "w3", "votes": 3}]',
        json.dumps([{"holder": {"id": r["address"]}, "votes": r["balance"]} for r in RECORDS]),
        json.dumps(FRAME.to_dict("list")),
        *(FRAME.to_json(orient=orient) for orient in ("columns", "split", "index", "table")),
        *(FRAME.set_index("address").to_json(orient=o) for o in ("columns", "split", "index")),
    ],
)
def test_shapes_of_json(text):
    election = load(text.encode())
    assert (election, election.read.rows) == (EXPECTED, 3)


def test_votes_are_weights(run_json, saved):
    text = '[{"name":"w1","votes":7},{"name":"w2","votes":3},{"name":"w3","votes":3}]'
    assert [a["power"] for a in run_json("power", saved(text))["agents"]] == ["1", "0", "0"]
    records = run_json("power", saved(json.dumps(RECORDS)))
    assert [agent["power"] for agent in records["agents"]] == ["1/2"] * 3


def test_records_take_the_options_of_tables():
    records = [{"who": "a", "n": 1, "poll": 1}, {"who": "b", "n": 2, "poll": 2}]
    options = {"columns": {"name": "who", "weight": "#2"}, "where": {"poll": 2}}
    assert load(records, **options) == Election.from_weights({"b": 2})
    assert load({"quota": 1, "agents": records}, **options).quota == 1


def test_an_object_of_delegates_and_settings_beside_a_table():
    assert load({"a": "b", "b": None}).choices == (1, 1)
    both = {"quota": 6, "weights": {"a": 5, "b": 3}, "delegations": {"b": "a"}}
    assert load(both) == load(b"name,weight,to\na,5,\nb,3,a", quota=6)
    assert load({"quota": 6, "holders": RECORDS}).quota == 6


@pytest.mark.parametrize("more", [True, False])
def test_one_page_of_many_gets_a_notice(more):
    election = load({"data": {"nodes": RECORDS, "pageInfo": {"hasNextPage": more}}})
    assert any("one page" in notice for notice in election.notices) == more


def test_one_record_of_numbers_is_no_object_of_weights():
    assert load({"voter": 1, "votes": 2}).names == ("1",)
    assert load({"voter": 1, "bo": 2}).names == ("voter", "bo")


def test_an_inner_object_may_be_null():
    records = [{"id": "a", "delegate": None}, {"id": "b", "delegate": {"id": "a"}}]
    assert load(records).choices == (0, 0)


def test_a_list_of_agents_is_still_a_game():
    agents = [{"name": "a;b", "accuracy": 0.6}, {"name": 1, "accuracy": 1, "neighbors": ["a;b"]}]
    assert load(agents) == load({"agents": agents})


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"id": "a"}\n{"id": "b"}\n{"id": }\n', "line 3"),
        ('{"a": [{"id": 1}], "b": [{"id": 2}]}', "under 'a', 'b'; choose with --sheet"),
        ('[{"id": "a"}, 3]', "record 2: expected an object"),
        ('[{"id": "a", "votes": true}]', "record 1: the weight is 'True'"),
        ('[{"id": "a", "delegates": ["b", "c"]}]', "several delegates"),
        ('[{"id": ["a", "b"]}]', "record 1: .* cannot be a name"),
        ('{"a": 1, "b": "lots"}', "record 2: the weight is 'lots'"),
        ('{"quota": 3}', 'no list "agents"'),
    ],
)
def test_bad_records(text, message):
    with pytest.raises(InputError, match=message):
        load(text.encode())


@pytest.mark.parametrize(
    "frame",
    [
        FRAME,
        FRAME.iloc[[0, 1, 2]].convert_dtypes(),
        FRAME.set_index("address"),
        FRAME.assign(address=[" w1", "w2 ", "w3"]),
        pandas.Series({"w1": 5, "w2": 3, "w3": 3}),
        polars.DataFrame(FRAME.to_dict("list")),
        polars.LazyFrame(FRAME.to_dict("list")),
    ],
    ids=lambda frame: type(frame).__name__,
)
def test_data_frames(frame):
    assert load(frame) == EXPECTED


@pytest.mark.parametrize("library", [pandas, polars], ids=["pandas", "polars"])
def test_a_frame_loses_no_digit_and_takes_the_options(library):
    big = Decimal("1234567890123456789012345.5")
    columns = {"id": [1, 2, 3], "to": [2.0, None, float("nan")], "n": [big] * 3, "t": [1, 1, 2]}
    election = load(library.DataFrame(columns), columns={"weight": "n"}, where={"t": 1})
    assert election == Election.from_delegations({1: 2}, weights={1: big, 2: big})
    assert (election.read.skipped, election.read.unused) == (1, ("t",))


def test_narrow_floats_and_lists_in_a_frame():
    columns = {"name": ["a", "b"], "accuracy": [0.6, 0.7], "neighbors": [["b"], []]}
    frames = (
        pandas.DataFrame(columns).astype({"accuracy": "float32"}),
        polars.DataFrame(columns).cast({"accuracy": polars.Float32}),
    )
    assert [load(frame) for frame in frames] == [load(columns)] * 2
    assert load(columns).neighbors == ((1,), ())


def test_frames_without_names_or_headers():
    numbered = pandas.DataFrame({"weight": [1, 2], "delegate": [20, None]}, index=[10, 20])
    assert load(numbered) == Election.from_delegations({10: 20}, weights={10: 1, 20: 2})
    assert load(pandas.DataFrame(FRAME.to_numpy()), no_header=True) == EXPECTED
    assert load(FRAME.rename(columns={"address": "wer"})) == EXPECTED


def test_floats_that_have_lost_digits_get_a_notice():
    assert "too large" in load(FRAME.assign(balance=[1e22, 3, 3])).notices[0]
    assert load(FRAME.assign(price=1e22)).notices == ()


@pytest.mark.parametrize("kind", ["float16", "float32", "Float32", "float32[pyarrow]", "float64"])
@pytest.mark.parametrize("as_categories", [False, True])
def test_every_float_type_gives_the_decimals_that_were_written(kind, as_categories):
    frame = FRAME.assign(balance=pandas.Series([0.1, 0.2, 0.3], dtype=kind))
    if as_categories and kind != "float16":
        frame = frame.astype({"balance": "category"})
    assert list(map(str, load(frame).weights)) == ["1/10", "1/5", "3/10"]


def test_a_large_float32_has_lost_digits():
    frame = FRAME.assign(balance=[2.0**25, 3, 3])
    assert (
        load(frame).notices,
        "lost" in load(frame.astype({"balance": "float32"})).notices[0],
    ) == (
        (),
        True,
    )


@pytest.mark.parametrize("library", [pandas, polars], ids=["pandas", "polars"])
def test_a_struct_in_a_frame_is_flattened(library):
    frame = library.DataFrame({"name": ["a", "b"], "delegate": [{"id": "b"}, None]})
    assert load(frame) == Election.from_delegations({"a": "b"})


def test_parquet(monkeypatch):
    data = FRAME.set_index("address").to_parquet()
    assert load(data) == EXPECTED
    with pytest.raises(InputError, match="not a readable Parquet"):
        load(data[:-20])
    monkeypatch.setattr("exactld.formats.tables.parquet.MAX_ROWS", 2)
    with pytest.raises(InputError, match="limit"):
        load(data)
    monkeypatch.setitem(sys.modules, "pyarrow", None)
    with pytest.raises(InputError, match="pip install"):
        load(data)
