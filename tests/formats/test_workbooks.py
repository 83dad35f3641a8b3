import re

import pytest

from exactld import InputError, load, power
from tests.workbooks import rewritten, workbook

ROWS = [["name", "weight", "delegate"], ["Ann", 2], ["Bo", 1, "Ann"], ["Cy", 1], ["Di", 3]]


def changed(row, column, value):
    rows = [[*cells, None] for cells in ROWS]
    rows[row - 1]["ABCD".index(column)] = value
    return rows


def with_result(result, asks_for_calculation):
    def change(_, content):
        content = re.sub(rb"</f><v ?/>|</f><v></v>", b"</f><v>%d</v>" % result, content)
        return content if asks_for_calculation else content.replace(b'fullCalcOnLoad="1"', b"")

    return rewritten(workbook(one=changed(2, "B", "=2+3")), change)


def test_a_formula_counts_only_if_it_was_calculated():
    for data in (with_result(0, True), workbook(one=changed(2, "B", "=2+3"))):
        with pytest.raises(InputError, match=r"cell B2; open the workbook.*save"):
            load(data)
    assert load(with_result(5, True)).weights[0] == 5
    assert load(with_result(0, False)).weights[0] == 0


def test_a_merged_cell_holds_for_each_of_its_rows():
    election = load(workbook(one=ROWS, merged=["C3:C4"]))
    assert [str(agent.power) for agent in power(election).agents] == ["5/8", "1/8", "1/8", "3/8"]
    assert election.choices == (0, 0, 0, 3)
    assert "C3:C4" in election.notices[0]


def test_merged_titles_and_groups():
    rows = [["Members"], ["year", "name"], [2020, "a"], [None, "b"], [2021, "a"], [None, "c"]]
    data = workbook(one=rows, merged=["A1:B1", "A3:A4", "A5:A6"])
    assert load(data, where={"year": 2021}).names == ("a", "c")


def test_error_cells():
    election = load(workbook(one=changed(4, "C", "#N/A")))
    assert (election.choices[2], "cell C4" in election.notices[0]) == (2, True)
    for column, error in [("A", "#N/A"), ("B", "#N/A"), ("B", "#DIV/0!"), ("C", "#REF!")]:
        with pytest.raises(InputError, match=f"cell {column}4 holds the spreadsheet error"):
            load(workbook(one=changed(4, column, error)))
    with pytest.raises(InputError, match="row 2 holds the spreadsheet error #REF!"):
        load(b"name,delegate\na,#REF!\n")


def test_hidden_rows_are_read_and_named():
    election = load(workbook(one=ROWS, hidden=[3, 5, 9]))
    assert len(election.names) == 4
    assert "Hidden rows are read like the others: 3, 5." in election.notices[0]


@pytest.mark.parametrize("cell", ["#REF!", "=1/0", "x" * 30_000])
def test_an_unused_column_may_hold_anything(cell):
    election = load(workbook(one=changed(3, "D", cell)))
    assert (election, election.read.unused) == (load(workbook(one=ROWS)), ("#4",))


def test_a_sheet_that_is_passed_over_is_named():
    data = workbook(one=ROWS, more=[["wer", "wem"], ["Cy", "Di"]], empty=[])
    assert "'one' is read, and not 'more'." in load(data).notices[0]
    assert load(data, sheet="one").notices == ()


def test_a_csv_file_that_was_opened_in_another_locale():
    lines = [["name,weight,delegate"], ["Ann,2,"], ["Bo,1,Ann"], ["Cy,1,"], ["Di,3,"]]
    assert load(workbook(one=lines)) == load(workbook(one=ROWS))


def test_numbers_that_lost_digits_get_a_notice():
    assert "lost digits" in load(workbook(one=changed(2, "B", 1e18))).notices[0]


def test_rows_stored_out_of_order_or_under_the_strict_namespace():
    def shuffled(_, content):
        return re.sub(rb'(<row r="3".*?</row>)(<row r="4".*?</row>)', rb"\2\1", content)

    def strict(_, content):
        usual = rb"schemas.openxmlformats.org/(spreadsheetml|officeDocument)/2006/"
        return re.sub(usual, rb"purl.oclc.org/ooxml/\1/", content)

    def styled_far_away(_, content):
        return re.sub(rb'(<row r="(\d+)".*?)</row>', rb'\1<c r="XFD\2" s="0"/></row>', content)

    for change in (shuffled, strict, styled_far_away):
        assert load(rewritten(workbook(one=ROWS), change)) == load(workbook(one=ROWS))


def test_the_limit_on_cells_is_the_stated_one(monkeypatch):
    monkeypatch.setattr("exactld.formats.tables.sheet.MAX_CELLS", 11)
    with pytest.raises(InputError, match="limit of 11 cells"):
        load(workbook(one=ROWS))
