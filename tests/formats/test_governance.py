"""Made-up files in the shapes of explorers, query tools and voting platforms."""

import json

import pytest

from exactld import load
from exactld.model.notice import in_flags

A, B, C, ZERO = (f"0x{tail:0>40}" for tail in ("a1", "b2", "c3", "0"))


def read(content, **options):
    """The agents as `name weight>guru`, with addresses cut to their ends; and the notices."""
    text = content if isinstance(content, str) else json.dumps(content)
    election = load(text.encode(), **options)
    names = [name[-2:] if len(name) == 42 else name for name in election.names]
    agents = [
        f"{names[agent]} {weight}" + ("" if to == agent else f">{names[to]}")
        for agent, (weight, to) in enumerate(zip(election.weights, election.choices, strict=True))
    ]
    return ", ".join(agents), " ".join(map(in_flags, election.notices))


def holder(address, name):
    return {"address": address, "name": name}


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (f"Rank,Address,Address_Nametag,Quantity,Value\n1,{A},Hot,5,$9\n2,{B},,3,$6", "a1 5, b2 3"),
        (f"address,choice,voting_power,timestamp\n{A},1,5,17\n{B},2,3,18", "a1 5, b2 3"),
        (f"rank,delegate,voting_power,delegators\n1,{A},5,12\n2,{B},3,7", "a1 5, b2 3"),
        (f"delegate_address,delegate_name,votes\n{A},kit,5\n{B},lou,3", "a1 5, b2 3"),
        ([{"id": "0x1f", "voter": A, "vp": 5}, {"id": "0x2e", "voter": B, "vp": 3}], "a1 5, b2 3"),
        ({"edges": [{"node": {"address": A, "balance": "0x10"}, "cursor": "x"}]}, "a1 16"),
        (
            [{"delegator": holder(A, "kit"), "delegate": holder(B, "lou"), "votes": "5"}],
            "a1 5>b2, b2 0",
        ),
        (f"holder,balance,to\n{A},5,0x{B[2:]:0>64}\n{B},3,0x{'0' * 64}", "a1 5>b2, b2 3"),
        (f"holder,balance,to\n{A},5,{B}\n{B},3,{ZERO}".replace("0x", "\\x"), "a1 5>b2, b2 3"),
        (f"holder,balance,to\n{ZERO},9,\n{A},5,{ZERO}", "00 9, a1 5"),
        ("id,delegate\n0x0,\n0x1,0x0", "0x0 1, 0x1 1>0x0"),
        ("id,delegate\n0,-1\n1,0", "0 1, 1 1>0"),
        ("id,delegate\n1,0\n2,0", "1 1>0, 2 1>0, 0 1"),
    ],
)
def test_the_agents(content, expected):
    assert read(content)[0] == expected


def test_the_zero_address_receives_no_tokens_even_with_a_row():
    table = f"address,balance,delegate\n{ZERO},9,\n{A},5,{ZERO}\n{B},3,{B}"
    agents, notices = read(table, rules="token")
    assert (agents, "burnt" in notices) == ("b2 3", False)


@pytest.mark.parametrize(
    ("content", "options", "said"),
    [
        (f"address,balance\n{ZERO},9\n{A},5", {}, "where tokens are burnt"),
        ("Shareholder,Shares,Voting rights\na,5,5\nb,3,30", {}, '"weight=Voting rights"'),
        ("Party,Votes,Seats won\na,510,5\nb,300,3", {}, '"weight=Seats won"'),
        ("id,holder,balance\n1,a,5\n2,a,6", {}, "--column name=holder"),
        ("delegator,validator_address,amount\na,v,5", {}, "delegate=validator_address"),
        ("name,balance\na,\nb,", {}, "'balance' is empty in every row"),
        ("name,capital\na,$5\nb,$3", {}, "from 'capital'"),
        ("name,proxy for\na,b\nb,", {}, "who delegates to each agent"),
        ("address,voting_power,to\na,5,b\nb,8,b", {}, "they count twice"),
        ("event,from,to\nDelegate,a,b\nUndelegate,a,b", {"repeats": "last"}, "'Undelegate'"),
        ("from,to,balance,ratio\na,b,10,0.6\na,c,10,0.4", {"repeats": "split"}, "in full"),
        ("name,votes\na,1.200\nb,300", {}, "--decimal comma"),
        ("name,votes\na,1.23E+24\nb,300", {}, "digits are lost"),
        ("name,votes\nDE,8\nFR,6\nMT,1\nEU-27,15", {}, "weight of all the others"),
        ("name,votes\na,5\nb,3\nOthers,90", {}, "'Others' is read as one agent"),
        ("name,to\nAnn,\nBo,ann\nCy,BO", {}, "'ann' is not 'Ann'"),
        ("name,to\nAnn,0\nBo,Ann", {}, "Read as no delegate: '0'"),
        ("name,to\na,b\nb,", {"delegations": b"from,to\nb,a"}, "'to' is not read"),
        ("name\na\nb", {"delegations": b"from,to,amount\nb,a,5"}, "'amount' is in the deleg"),
    ],
)
def test_what_may_be_meant_otherwise_gets_a_notice(content, options, said):
    assert said in read(content, **options)[1]


@pytest.mark.parametrize(
    "content",
    [
        "name,votes\nwhale,3\na,1\nb,1\nc,1",
        "name,votes\na,1.125\nb,2.375",
        "name,balance_raw,token_balance\na,5000,5\nb,3000,3",
        "name,voting_power,to\na,5,b\nb,3,",
        "name,weight,status,to\na,5,active,b\nb,3,active,",
    ],
)
def test_a_clear_table_gets_none(content):
    assert read(content)[1] == ""
