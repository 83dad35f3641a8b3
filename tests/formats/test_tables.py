import gzip

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from exactld import Election, InputError, load, power
from exactld.formats import files
from exactld.formats.tables import sheet
from exactld.formats.tables.numerals import plain_numerals, read_numeral
from tests.workbooks import workbook

CLEAN = "name,weight,delegate\nZoë,1200.5,bo\nbo,2000,\ncy,3,\n"
EXPECTED = Election.from_delegations({"Zoë": "bo"}, weights={"Zoë": 1200.5, "bo": 2000, "cy": 3})
ADDRESS = "0xAbCdEf0123456789aBcDeF0123456789abcdef01"


ROWS = [["Name", "Weight", "Proxy"], ["Zoë", 1200.5, "bo"], ["bo", 2000.0], [], ["cy", "3"]]


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        *(
            CLEAN.encode(e)
            for e in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")
        ),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", " , "),
        CLEAN.replace("ë", "e\u0308"),
        CLEAN.replace("\n", ",,\n"),
        CLEAN.replace("2000,", "2000,NA"),
        "Vote of the members\nExported: today\n\n" + CLEAN.replace("bo,2", "\n,,\nbo,2"),
        CLEAN + "Total,3203.5,\n\nSource: the minutes\n",
        CLEAN.replace("cy,", "name,weight,delegate\ncy,"),
        "sep=;\nVOTER;Votes;Trustee\nZoë;1.200,5;bo\nbo;2.000;\ncy;3;\n",
        'id,Balance (ETH),to,note\nZoë,"1,200.5" ,bo,"a, b"\nbo,"2,000",bo,\ncy,3e0,-,\n',
        "agent;amount;proxy\nZoë;1\xa0200,5;bo\nbo;2'000;\ncy;3;\n",
        "| name | weight | to |\n|:--|--:|---|\n|Zoë|1200.5|bo|\n|bo|2000||\n|cy|3||\n",
        "".join(f'"{line}"\n' for line in CLEAN.splitlines()),
        "name   weight  to\nZoë    1200.5  bo\nbo     2000    -\ncy     3       -\n",
        "Mitglied;Stimmen;Vertreter\nZoë;1.200,5;bo\nbo;2.000;#NV\ncy;3;0\nGesamtergebnis;3.203,5;\n",
        'holder,UNI balance,to\nZoë,"1,200.5 UNI",bo\nbo,2000 UNI,FALSE\ncy,3 UNI,(blank)\n',
        "name,shares,proxy\nZoë,$1200.5,bo\nbo,$2000,\ncy,$3,\nTotal,$3203.5,\n",
        CLEAN.replace("2000", "0x7d0"),
        f"```csv\n{CLEAN}```\n",
        gzip.compress(CLEAN.encode(), mtime=0),
        workbook(notes=[["Read me"]], votes=[["The vote"], [], *ROWS]),
    ],
)
def test_a_file_as_people_save_it_is_the_clean_file(saved, content):
    assert load(saved(content)) == EXPECTED


@pytest.mark.parametrize(
    ("content", "options", "expected"),
    [
        ("ID,DelID\n0,3.0\n1,3.0\n2,3.0\n3,\n", {}, "1/4 1/4 1/4 1/2"),
        (
            f"delegator,delegate,balance\n{ADDRESS},0x{'0' * 40},2\n"
            f"0x{'1' * 40},{ADDRESS.lower()},1\n0x{'2' * 40},,2\n",
            {},
            "3/4 1/4 1/4",
        ),
        ("address,votes\n5GrwAb,3\n5GrwaB,2\n5Fx9kq,2\n", {}, "1/2 1/2 1/2"),
        ("voter,weight\na,2\nb,2\nc,2.5\n", {}, "1/2 1/2 1/2"),
        ("voter,weight\na,9007199254740993\nb,9007199254740992\n", {}, "1 0"),
        ("from,to\na,b\nb,c\nc,b\nd,\ne,d\n", {"quota": 2}, "0 0 0 1/2 1/2"),
        ("from,to\na,b\nb,c\nc,b\nd,\ne,d\n", {}, "0 0 0 0 0"),
        ("voter,weight,delegate\na,1,b\nb,1,\nc,1,\na,1,c\n", {"repeats": "last"}, "1/4 1/4 3/4"),
        ("voter,weight,delegate\na,1,b\nb,1,\nc,1,\na,1,c\n", {"repeats": "sum"}, "1/2 0 1/2"),
        ("party,seats\nleft,50\nright,50\n", {}, "1/2 1/2"),
        ("name,abstains\na,yes\nb,\nc,FALSE\n", {}, "0 1/2 1/2"),
        ("name,to\nNA,\nb,NA\nc,\n", {}, "3/4 1/4 1/4"),
        (
            "year,name,a,b\n1,x,1,9\n1,y,2,1\n2,x,1,1\n",
            {"where": {"Year": 1}, "columns": {"weight": "B"}},
            "1 0",
        ),
        ("name;weight\na;1,500\nb;2\n", {"decimal": "point"}, "1 0"),
        ("name;weight\na;1,500\nb;2\n", {"decimal": "comma"}, "0 1"),
        ("name,accuracy\na,0\nb,oops\n", {}, "1/2 1/2"),
    ],
)
def test_awkward_tables(saved, content, options, expected):
    result = power(load(saved(content), **options))
    assert " ".join(str(agent.power) for agent in result.agents) == expected


@pytest.mark.parametrize(
    ("content", "weight"), [("from,to\na,b\n", 1), ("from,to,votes\na,b,5\n", 0)]
)
def test_a_delegate_without_a_row_joins(saved, content, weight):
    election = load(saved(content))
    assert (election.names[1], election.weights[1]) == ("b", weight)
    assert "without a row" in election.notices[0]


def test_a_game_from_a_table(saved):
    game = load(saved('name;accuracy;neighbours\n1;0,6;"2; 3"\n2;75%;1|3\n3;9/10;\n'))
    assert [str(accuracy) for accuracy in game.accuracies] == ["3/5", "3/4", "9/10"]
    assert game.neighbors == ((1, 2), (0, 2), ())
    listed = 'name,accuracy,neighbors\n1,0.6,"[2, 3]"\n2,0.75,"1, 3"\n3,0.9,[]\n'
    assert load(saved(listed)) == game


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ("", {}, "empty"),
        ("name,weight\n", {}, "no agents"),
        ("red,green\nblue,pink\n", {}, "--column name=red"),
        ("voter,weight\na,1\nb,1\n\na,2\n", {}, "row 2 and row 5.*--repeats"),
        ("name,amount,votes\na,1,2\n", {}, "'votes', 'amount'.*--column weight="),
        ("name;weight\na;1.500\nb;2\n", {}, "row 2.*--decimal"),
        ("name;weight\na;1,5\nb;2.5\n", {}, "row 3.*one way"),
        ("name,weight\na,1,5\n", {}, "row 2 has 3 cells"),
        ("name,weight\na,lots\n", {}, "row 2: the weight is 'lots'"),
        ("name,token_balance\na,1.2M\nb,3K\n", {}, "row 2: the weight is '1.2M'"),
        ("name,weight\na,5 UNI\nb,3 ETH\n", {}, "row 2: the weight is '5 UNI'"),
        ("name;to\na;#¡REF!\n", {}, "row 2 holds the spreadsheet error"),
        ("   id  Delegate Address\n0   1   2\n", {}, "names the agents"),
        ("name,weight\n,1\nb,2\n", {}, "row 2: the name is empty"),
        ('name,weight\n"a,1\nb,2\n', {}, "row 2.*quote"),
        ("name,abstains\na,maybe\n", {}, "true or false"),
        ("name,year\na,1\n", {"where": {"year": 2}}, "no row matches.*'1'"),
        ("name,year\na,1\n", {"where": {"yaer": 1}}, "Did you mean 'year'"),
        ("name\na\n", {"columns": {"wieght": "name"}}, "choose one of"),
        ("name,accuracy\na,0\n", {"kind": "game"}, r"row 2 \('a'\): the accuracy is 0"),
        ("name\na\n", {"encoding": "klingon"}, "no text encoding"),
        (b"\xd0\xcf\x11\xe0", {}, "save it as plain xlsx"),
        (b"PK\x03\x04junk", {}, "not a readable xlsx"),
        (b"\x1f\x8bjunk", {}, "damaged"),
        (workbook(one=ROWS, two=ROWS), {}, "--sheet"),
        (workbook(one=ROWS), {"sheet": "two"}, "no sheet 'two'"),
        (workbook(one=[["name", "weight"], ["a", "=1+1"]]), {}, "row 2 has a formula"),
    ],
)
def test_bad_tables_name_the_place_and_the_mend(saved, content, options, message):
    with pytest.raises(InputError, match=f"input.csv: .*{message}"):
        load(saved(content), **options)


@given(st.from_regex(r"[019]{1,4}([.,][05]{2,4}){0,3}", fullmatch=True), st.sampled_from(".,"))
@example("1,234,567.089", ".")
@example("1.234,5", ",")
def test_a_column_read_at_once_is_read_as_its_cells_are(cell, mark):
    if values := plain_numerals([cell, "007"], mark):
        assert values == [read_numeral(cell, mark, "it"), 7]


def test_another_code_page_can_be_named(saved):
    assert load(saved("name\nŁódź\n".encode("cp1250")), encoding="cp1250").names == ("Łódź",)


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_the_size_limit(saved, monkeypatch, pack):
    monkeypatch.setattr(files, "MAX_BYTES", 1000)
    with pytest.raises(InputError, match="larger than the limit"):
        load(saved(pack(b"name\n" + b"a" * 2000)))


def test_the_row_limit(saved):
    with pytest.raises(InputError, match="2,000,000 rows"):
        load(saved("name\n" + "a\n" * sheet.MAX_ROWS))
