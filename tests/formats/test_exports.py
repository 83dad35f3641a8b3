"""Exports as they come: each is read rightly, and what was assumed is said."""

import csv
import re
from io import StringIO

import pytest

from exactld import InputError, load

GURUS = ["--index", "guru-banzhaf"]
TOKEN = ["--rules", "token"]
A1, A2, A3, A4, ZERO = (f"0x{tail:0>40}" for tail in ("a1", "a2", "a3", "a4", "0"))
HALVES = "1/2 1/2 1/2"
LABELS = "Address,Delegate,Votes\nw1,Kit (kit.eth),4\nw2,Lou,3\nw3,Max,2\n"
LOG = "block,delegator,delegate,balance\n30,a,c,4\n20,a,b,4\n10,b,b,3\n10,c,c,2\n"
SPLIT = "delegator,delegate,amount\nh,X,45\nh,Y,5\ni,X,20\nj,Y,30\n"
IDLE = f"address,balance,delegate\n{A1},50,{ZERO}\n{A2},20,{A2}\n{A3},15,{A3}\n{A4},10,{A4}\n"
ONE_HOP = "address,balance,delegate\na,40,b\nb,5,c\nc,30,c\nd,25,d\n"
SEATS = "A,4\nB,3\nC,2\nNotYetJoined1,\nNotYetJoined2,\n"


@pytest.mark.parametrize(
    ("content", "words", "expected", "said"),
    [
        ("delegator,delegate,balance_raw\na,,60\nb,,25\nc,b,10\nd,,5\n", [], "1 0 0 0", "_raw"),
        ("name,published_weight\na,9\nb,1\nc,1\n", [], "1 0 0", "from 'published_weight'"),
        ("name,published_weight,to\na,9,\nb,1,\nc,1,\n", [], HALVES, "weight=published_weight"),
        ("name,population\na,9\nb,1\nc,1\n", [], "1 0 0", "--column weight= gives"),
        ("name,population\na,9\nb,1\nc,1\n", ["--column", "weight="], HALVES, "unused"),
        ("name,wieght\na,9\nb,1\nc,1\n", [], "1 0 0", "from 'wieght'"),
        ("name,picks whom\na,b\nb,\nc,\n", [], "1/4 3/4 1/4", "from 'picks whom'"),
        (
            "name,weight,delegate address\nAnn,2,\nBo,1,Ann\nCy,1,Bo\nDi,3,\n",
            [],
            "5/8 1/8 1/8 3/8",
            "delegate='delegate address'",
        ),
        (
            f'"HolderAddress","Balance","PendingBalanceUpdate"\n"{A1}","1,500.5","No"\n'
            f'"{A2}","900","No"\n"{A3}","800","No"\n',
            [],
            HALVES,
            "unused: 'PendingBalanceUpdate'",
        ),
        (
            "address,name,balance\nw1,,50\nw2,kit,30\nw3,,15\nw4,lou,5\nw5,,10\n",
            [],
            "13/16 3/16 3/16 1/16 3/16",
            "Notice: The name is read from 'address'.*--column name=",
        ),
        ("id,name,to\n1,NA,(x)\n2,(x),\n3,DE,\n", [], "1/4 3/4 1/4", "name='name'"),
        ("address,name\nw1,\nw2,kit\nw3,\n", [], HALVES, "'name' is empty in 2 of 3"),
        ("name,address,to\nAl,w1,w2\nBo,w2,\nCy,w3,\n", [], "1/4 3/4 1/4", "none of the delegates"),
        ("event,voter,amount,stake\nv,a,,60\nv,b,,30\nv,c,,10\n", [], "1 0 0", "from 'stake'"),
        ("voter,amount,stake\na,,60\nb,7,30\nc,,10\n", [], "1 0 0", "from 'stake'"),
        (f"member,seats\n{SEATS}", [], f"{HALVES} 0 0", "counts as 0, in rows 5, 6"),
        (f"member,weight\n{SEATS}", [], "5/8 3/8 3/8 1/8 1/8", "counts as 1"),
        ("name,weight\nTotal,7\nAnn,2\nBo,2\nCy,3\n", [], HALVES, "Row 2 .* total"),
        ("name,weight\nAnn,33.33\nBo,33.33\nCy,33.33\nTotal,100.00\n", [], HALVES, "1 total"),
        ("name,weight\nAnn,2\nBo,2\nTotal,3\n", [], HALVES, "'Total'. is read as an agent"),
        (LABELS, ["--column", "delegate="], HALVES, "unused: 'Delegate'"),
        (LABELS, [], " ".join(["3/16"] * 6), "--column delegate= "),
        (
            "1, w1, 50\n2, w2, 30\n3, w3, 30\n",
            ["--no-header", "--column", "name=#2", "--column", "weight=#3"],
            HALVES,
            "unused: '#1'",
        ),
        ("a;2,5;\nb;1;a\nc;3;\n", ["--no-header"], "3/4 1/4 1/4", "delegate='#3', weight='#2'"),
        ("a,1\nb,1\n", ["--column", "name=#1", "--column", "weight=#2"], "1/2 1/2", "--no-header"),
        (LOG, [*GURUS, "--repeats", "last", "--order-by", "block"], "0 0 1", "1 superseded"),
        (LOG, [*GURUS, "--repeats", "last"], "0 1 0", "'block' runs backwards.*--order-by block"),
        (SPLIT, [*GURUS, "--repeats", "split"], "0 0 0 0 1 0", "4 rows as 6 agents"),
        (SPLIT, [*GURUS, "--repeats", "sum"], "0 0 0 1 0", "moves weight 45.*--repeats split"),
        (IDLE, TOKEN, HALVES, "1 holder is idle.*Weight 50"),
        (IDLE, [], "1 0 0 0", "--rules token"),
        (ONE_HOP, [*GURUS, *TOKEN], "0 1/2 0 1/2 1/2", "one hop"),
        (ONE_HOP, GURUS, "0 0 1 0", "--rules token"),
        ("address,balance,to\na,40,b\nb,35,a\nc,25,c\n", GURUS + TOKEN, "1/2 0 1/2 0 1/2", "hop"),
        ("name,weight\nA,4\nB,3\nC,1\nD,1\n", ["--quota", "2/3"], "5/8 3/8 1/8 1/8", "^$"),
        ("name,weight\nA,0.5\nB,0.3\nC,0.2\n", ["--quota", "0.8"], "1/2 1/2 0", "^$"),
        ('name,weight\n"a,1\nb",2\nc,1\n', [], "1 0", "Lines 2 to 3 are one row"),
        ("name,note\na," + "x" * 200_000 + "\n", [], "1", "unused: 'note'"),
        ("name,support\na,1\nb,0\nc,1\n", [], HALVES, "--column support=support"),
    ],
)
def test_the_answer_and_what_is_said(run, saved, content, words, expected, said):
    result = run("power", saved(content), *words, "--format", "csv")
    assert " ".join(row["power"] for row in csv.DictReader(StringIO(result.stdout))) == expected
    assert re.search(said, result.stderr)


@pytest.mark.parametrize(
    ("header", "field"),
    [
        *((h, "weight") for h in ("voting weight", "token_balance", "Number of Shares", "VP")),
        *((h, "weight") for h in ("UNI Balance", "TOKENBALANCE", "votes (wei)", "amountStaked")),
        *((h, "delegate") for h in ("Delegate Address", "toDelegate", "delegatee_id", "To Addr")),
        *((h, None) for h in ("vote", "block", "rank", "proposal_id", "AgeInDays")),
        *((h, None) for h in ("fromDelegate", "previous_delegate", "created at")),
    ],
)
def test_headers_are_understood_by_their_words(header, field):
    columns = load(f"Voter Name,{header}\n1,2\n2,2\n".encode()).read.columns
    assert columns == {"name": "Voter Name"} | ({field: header} if field else {})


@pytest.mark.parametrize(
    "content",
    [
        "name,weight\na,2\nb,3\nc,4\nGrand Total:,9\n",
        "name,weight\nTOTAL (3),9\na,2\nb,3\nc,4\n",
        "name,weight\na,2\nb,3\nc,4\nEU total,9\n",
        "rank,name,weight\n1,a,2\n2,b,3\n3,c,4\nSum,,9\n",
        "name,weight,delegate\na,2,\nb,3,\nc,4,a\nTotal,9,-\n",
        "name,weight\na,2\nb,3\nSubtotal,5\nc,4\nSubtotal,4\nTotal,9\n",
        "name,weight\na,33%\nb,33%\nc,33%\nTotal,100%\n",
        "name;weight\na;1.000,26\nb;2.000,26\nc;1,1\nSumme;3.002\n",
        "name,weight\na,2\nb,3\nc,4\nTotal,\n",
        "name,weight\na,2\nb,3\nc,4\nAll members,9\n",
        "party,seats\na,2\nb,3\nc,4\nTotal,9\nAbsolute majority,5\nAverage,3\n",
        "party,seats\na,2\nb,3\nc,4\n**Razem**,9\nSource: us,\nExported 2024-01-01,\n",
        "name,accuracy\nTotal,\na,0.6\nb,0.7\nc,0.8\n",
        "name,accuracy\na,0.6\nb,0.7\nc,0.8\nTotal,2.1\n",
        "name,accuracy\na,0.6\nb,0.7\nc,0.8\nTotal,0.7\n",
        "name,weight,accuracy\nTotal,9,0.7\na,2,0.6\nb,3,0.7\nc,4,0.8\n",
        '[{"name": "Total", "votes": 6}, {"name": "a", "votes": 1}, {"name": "b", "votes": 2},'
        '{"name": "c", "votes": 3}]',
    ],
)
def test_totals_are_no_agents(content):
    for kind in ("auto", "election"):
        assert load(content.encode(), kind=kind).names == ("a", "b", "c")


@pytest.mark.parametrize(
    "content",
    [
        "name,weight\nShell,2\nTotal,2\nBP,3\n",
        "name,weight\nShell,1\nBP,1\nTotal,1\n",
        "name,weight,delegate\nShell,2,Total\nBP,3,\nTotal,5,\n",
        "name,weight,delegate\nShell,2,\nBP,3,\nTotal,5,BP\n",
        "name\nTotal\nShell\nBP\n",
        "name,rank\nShell,1\nTotal,3\nBP,2\n",
        '[{"name": "Shell"}, {"name": "BP"}, {"name": "Total"}]',
    ],
)
def test_an_agent_may_be_called_total(content):
    assert set(load(content.encode()).names) == {"Shell", "Total", "BP"}


@pytest.mark.parametrize(
    ("early", "late"),
    [
        ("9", "10"),
        ("0x9", "0x10"),
        ('"9,000"', '"10,000"'),
        ("2024-01-02 09:00:00.000 UTC", "2024-01-02T10:00Z"),
        ("2024-01-02T10:00+05:00", "2024-01-02T09:00+00:00"),
        ("31/01/2024", "01/02/2024"),
        ("12/31/23 9:00 PM", "1/1/24 8:00 AM"),
        ("02.01.2024", "01.02.2024"),
        ("Dec-05-2023 10:00:00 AM +UTC", '"Feb 1, 2024"'),
    ],
)
def test_events_in_any_order(early, late):
    for rows in ([f"{early},a,b", f"{late},a,c"], [f"{late},a,c", f"{early},a,b"]):
        content = "\n".join(["when,delegator,toDelegate", *rows]).encode()
        assert load(content, repeats="last", order_by="when").names == ("a", "c")


def test_a_tie_in_the_order_gets_a_notice_and_a_second_key():
    log = b"block,log,from,to\n5,2,a,c\n5,1,a,b\n"
    assert "tied" in load(log, repeats="last", order_by="block").notices[1]
    assert load(log, repeats="last", order_by="block,log").names == ("a", "c")


def stakes(election):
    names = election.names
    triples = zip(names, election.weights, election.choices, strict=True)
    return "; ".join(f"{name} {weight} {names[choice]}" for name, weight, choice in triples)


def test_a_split_stake():
    content = b"from,to,amount\nh,X,4\nh,,1\nh,X,2\nh,h,1\ni,h,3\ni,h,3\n"
    assert stakes(load(content, repeats="split")) == "h -> X 6 X; h 2 h; i 6 h; X 0 X"
    token = load(content, repeats="split", rules="token")
    assert stakes(token) == "h -> X 6 X; h 1 h; i 6 h; X 0 X"


BALANCES = "address,balance\na,2\nb,1\nc,1\nd,3\n"


def test_delegations_from_a_second_file(run_json, saved):
    second = saved("delegator,delegate\nb,a\nc,b\n", "delegations.csv")
    result = run_json("power", saved(BALANCES), "--delegations", second)
    assert [agent["power"] for agent in result["agents"]] == ["5/8", "1/8", "1/8", "3/8"]
    columns = {"name": "address", "weight": "balance", "delegate": "delegate"}
    assert result["read"] == {
        "rows": 4,
        "agents": 4,
        "skipped": 0,
        "columns": columns,
        "unused": [],
    }


@pytest.mark.parametrize(
    ("second", "options", "expected"),
    [
        ({"b": "a", "e": "d"}, {}, "a 2 a; b 1 a; c 1 c; d 3 d; e 0 d"),
        (
            b"t,voter,picks,poll\n2,b,c,1\n1,b,a,1\n3,b,d,2\n",
            {"columns": {"delegate": "picks"}, "where": {"poll": 1}}
            | {"order_by": "t", "repeats": "last"},
            "a 2 a; b 1 c; c 1 c; d 3 d",
        ),
        (b"from,to\na,a\nb,c\n", {"rules": "token"}, "a 2 a; b 1 c; c 0 c"),
        (
            b"from,to,amount\nd,a,1\nd,b,1\n",
            {"repeats": "split"},
            "a 2 a; b 1 b; c 1 c; d -> a 1 a; d -> b 1 b; d 1 d",
        ),
    ],
)
def test_the_options_reach_the_second_table(second, options, expected):
    assert stakes(load(BALANCES.encode(), delegations=second, **options)) == expected


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        (BALANCES, {"delegations": b"from,to\nx,y\n"}, "none of its delegators, 'x'"),
        (BALANCES, {"delegations": b"from,note\na,b\n"}, "--column delegate=HEADER"),
        (BALANCES, {"delegations": b"from,to\na,b\na,c\n"}, "delegations: 'a' is in row 2"),
        (BALANCES, {"delegations": b"from,to\na,b\na,c\n", "repeats": "split"}, "how much"),
        (BALANCES, {"delegations": b"from,to,amount\na,b,3\n", "repeats": "split"}, "only 2"),
        (BALANCES, {"rules": "token"}, "nobody delegates"),
        (BALANCES, {"columns": {"weight": "#3"}}, "#1 to #2"),
        (BALANCES, {"columns": {"name": ""}}, "names the agents"),
        ("a,5,7\nb,6,2\n", {"no_header": True}, "could each be the weight.*weight=#3"),
        ("t,name\n1/2/2024,a\n", {"order_by": "t"}, "day or the month"),
        ("t,name\n1,a\nsoon,b\n", {"order_by": "t"}, "row 3: 't' is 'soon'"),
        ("name,to\na,b\na,c\na -> b,\n", {"repeats": "split"}, "would be called 'a -> b'"),
        ("name,token_balance,voting weight\na,1,2\nb,2,1\n", {}, "could each be the weight"),
    ],
)
def test_what_stays_open_is_an_error(content, options, message):
    with pytest.raises(InputError, match=message):
        load(content.encode(), **options)


def test_support_is_a_column_only_by_name():
    content = b"name,support\na,0.9\nb,\n"
    assert load(content).support is None
    assert list(map(str, load(content, columns={"support": "support"}).support)) == ["9/10", "1/2"]


def test_a_plain_table_needs_no_word_and_every_command_has_the_account(run, run_json, saved):
    game = saved("Name,accuracy\na,0.6\nb,0.9\n")
    assert run("solve", game, "--network", "complete").stderr == ""
    for command in ("power", "estimate", "verify", "solve"):
        assert run_json(command, game)["read"]["rows"] == 2
    assert "read" not in run_json("power", "example:star")


def test_a_quota_below_one_stays_a_weight_in_python_and_in_a_file(run_json, saved):
    assert str(load(BALANCES.encode(), quota="2/3").quota) == "2/3"
    result = run_json("power", saved({"quota": 0.6, "agents": [{"name": n} for n in "abc"]}))
    assert (result["quota"], "write 60%" in result["notices"][0]) == ("3/5", True)
