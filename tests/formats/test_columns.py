"""Columns are told by their cells, and a table's nature gets its notice."""

import csv
import json
import re
from io import StringIO

import pytest
from hypothesis import given
from hypothesis import strategies as st

from exactld import InputError, load

FIVE = "5/8 3/8 3/8 1/8 1/8"
STAKES = [50, 30, 25, 10, 6]
SHORT = ["0xa1", "0xb2", "0xc3", "0xd4", "0xe5"]
LONG = ["0x" + name[2:] * 20 for name in SHORT]
TREES = ["Alder", "Voting Stake", "Cedar", "Damson", "Elder"]
RANKS = range(1, 6)


def table(header, *columns, delimiter=","):
    rows = (delimiter.join(map(str, row)) for row in zip(*columns, strict=True))
    return "\n".join([header, *rows]).strip()


def records(**columns):
    rows = zip(*columns.values(), strict=True)
    return json.dumps([dict(zip(columns, row, strict=True)) for row in rows])


COSMOS = json.dumps(
    {
        "delegation_responses": [
            {
                "delegation": {"delegator_address": f"c{k}", "validator_address": to, "shares": w},
                "balance": {"denom": "ucoin", "amount": w},
            }
            for k, (to, w) in enumerate(zip("xxyzz", [40, 5, 30, 20, 15], strict=True))
        ]
    }
)
DREPS = "id,amount\ndrep_always_abstain,600\no,150\ne,120\na,70\ndrep_always_no_confidence,20\ny,40"
VOTES = "voter,vp,choice,proposal_id\ni,50,1,p1\nj,30,2,p1\nk,25,1,p1\ni,51,1,p2\nl,10,2,p2"
CLEARED = (
    "event,user,blockNumber\nSet,ada,1\nSet,ben,2\nSet,cal,3\nClear,ada,6\nClear,ben,7\nSet,ben,8"
)
AGED = table("Address,AgeInDays,Delegate,TokDelegated", SHORT, [9, 15, 2, 4, 7], TREES, STAKES)
TOP = table("Name,Shares,Capital", "nesxm", [44, 17, 9, 6, 4], ["44%", "17%", "9%", "6%", "4%"])


@pytest.mark.parametrize(
    ("content", "words", "expected", "said"),
    [
        (table("vault_address,tokens", SHORT, STAKES), [], FIVE, "from 'vault_address'"),
        (table("sender,value", LONG, STAKES), [], FIVE, "weight is read from 'value'"),
        (table("Socio;Quote", TREES, STAKES, delimiter=";"), [], FIVE, "from 'Quote'"),
        (table("Holders\nwho,much", TREES, STAKES), [], FIVE, "1 title row"),
        (table("land,2020", TREES, STAKES), [], FIVE, "weight='2020'"),
        (table("node_label,pct_power,own_bond", TREES, STAKES, [1] * 5), [], FIVE, "'pct_power'"),
        (table("", RANKS, LONG, STAKES, delimiter=", "), [], FIVE, "read as an agent"),
        (table("", LONG, STAKES, delimiter=" "), [], FIVE, "weight='#2'"),
        (table("", [""] * 5, LONG, STAKES), [], FIVE, "5 rows"),
        (table("tx,who,joined,held", LONG, TREES, [1.7e9] * 5, STAKES), [], FIVE, "name='who'"),
        (table("x,coins,usd", LONG, STAKES, [w * 1.5 for w in STAKES]), [], FIVE, "unused"),
        (
            records(drep_id=SHORT, name=[None, "H", None, None, "I"], amount=STAKES),
            [],
            FIVE,
            "empty",
        ),
        (json.dumps({"at": 1, "all": dict(zip(SHORT, STAKES, strict=True))}), [], FIVE, "'at'"),
        (json.dumps({"all": list(zip(LONG, STAKES, strict=True))}), [], FIVE, "5 rows"),
        (COSMOS, ["--index", "guru-banzhaf"], "0 0 0 0 0 1/2 1/2 1/2", "validator_address"),
        (
            table("country,vote_percentage", TREES, [45.5, 24.5, 15, 10, 5]),
            [],
            "7/8 1/8 1/8 1/8 1/8",
            "from 'vote_percentage'",
        ),
        (AGED, ["--column", "delegate="], FIVE, "from 'TokDelegated'"),
        (AGED, [], None, "It could be 'TokDelegated':"),
        (table("name,votes,people", TREES, [1] * 5, STAKES), [], None, "weight=people"),
        (DREPS, [], FIVE, "(?s)parked.*600.*no free voter"),
        ("name,weight,to\na,9,b\nb,9,drep_always_abstain\nc,2,\nd,1,", [], "1 0", "18 in 2 rows"),
        (VOTES, ["--repeats", "sum"], "1 0 0 0", "Notice: .*--by proposal_id"),
        (VOTES, ["--where", "proposal_id=p1"], "1/2 1/2 1/2", "^(?!.*--by)"),
        (CLEARED, ["--repeats", "last"], "1/2 1/2 1/2", "'Clear' in the last row of 'ada', who"),
        (TOP, [], "1 0 0 0 0", "'Capital' adds up to 80%"),
        (table("name,pct", "abc", [40, 20, 10]), [], "1 0 0", "'pct' adds up to 70%"),
        (table("name,pct", "abc", [33.3] * 2 + [33.2]), [], None, "(?s)^(?!.*adds up)"),
        ("name,to\nAnn Lee,\nBo,Ann\xa0Lee\nCy,", [], "3/4 1/4 1/4", "3 agents"),
        (
            records(name=[" A L ", "Bo", "Cy"], to=[None, "A L", None]),
            [],
            "3/4 1/4 1/4",
            "3 agents",
        ),
    ],
)
def test_the_answer_and_what_is_said(run, saved, content, words, expected, said):
    result = run("power", saved(content), *words, "--format", "csv")
    powers = " ".join(row["power"] for row in csv.DictReader(StringIO(result.stdout)))
    assert expected in (None, powers)
    assert re.search(said, result.stderr)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (VOTES, "row 5. The table seems to hold 2 votes.* --by proposal_id .*--repeats"),
        (table("land,area,people", TREES, [7, 9, 2, 8, 3], STAKES), "'people', 'area' could"),
        ("id,x\n1,2\n2,3\n3,2\n", "weights or delegates"),
        ("{}", "it is empty"),
    ],
)
def test_what_stays_open_is_an_error_with_the_likeliest_first(content, message):
    with pytest.raises(InputError, match=message):
        load(content.encode())


def test_an_empty_json_file_is_called_empty(saved):
    with pytest.raises(InputError, match="it is empty"):
        load(saved(" \n", "nothing.json"))


@given(st.lists(st.integers(2, 10**6), min_size=10, max_size=30, unique=True), st.data())
def test_columns_are_found_in_any_order_under_unknown_headers(weights, data):
    count = len(weights)
    weights[:2] = 10**7, 1
    names = [f"0x{k + 1:040x}" for k in range(count)]
    columns = {
        "name": names,
        "weight": weights,
        "delegate": ["", "", *(names[k % 2] for k in range(count - 2))],
        "row": range(count),
        "time": [1_700_000_000 + 977 * k for k in range(count)],
        "date": [f"2024-01-{k + 1:02}" for k in range(count)],
        "flag": ["yes", "no"] * (count // 2) + ["no"] * (count % 2),
    }
    order = data.draw(st.permutations(list(columns)))
    headers = [f"spalte {letter}" for letter in "abcdefg"]
    read = load(table(",".join(headers), *map(columns.get, order)).encode()).read
    assert read.columns == {f: headers[order.index(f)] for f in ("name", "weight", "delegate")}


@given(st.lists(st.sampled_from(["a,1", " b , 2", "c", "", "d,3,", "e,4\r", ",", "f,5\rg,6"])))
def test_splitting_a_piece_at_once_is_splitting_it_by_rows(lines):
    from exactld.formats.tables import delimited
    from exactld.formats.tables.sheet import Layout

    text = "\n".join(["name,weight", *["z,9"] * 60, *lines])
    by_rows = delimited.read_text(text.replace("z", '"z"'), Layout())
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(delimited, "_PIECE", 7)
        assert delimited.read_text(text, Layout()) == by_rows
