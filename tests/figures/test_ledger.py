from itertools import combinations

import pytest
from matplotlib.text import Text

import lnb
from lnb.figures.catalogue import ENTRIES
from scripts.update_docs import DOCS, ledger_rows

# Our value in each claim that does not hold, in the order of the claims.
KNOWN_MISSES = {
    "phyllotaxis-fig7": ["5"],
    "phyllotaxis-fig8": ["18 19"],
    "phyllotaxis-fig11": ["1.0472"],
    "phyllotaxis-fig14": ["0.013"],
    "phyllotaxis-table3": ["9 of 10"],
    "phyllotaxis-widening": ["0 of 30"],
    "aster-fig5": ["1376", "1666"],
    "branching-census": ["125"],
    "branching-classes": ["0.21 to 1.00", "5.2% (r = 0.23)"],
    "branching-table1": ["5 of 16", "96 of 192"],
    "branching-table2": ["2 of 4", "3 of 4", "0 of 1"],
    "branching-table3": ["0 of 2", "0 of 2"],
    "cotton-table2": ["9"],
    "cotton-field": ["1 of 4"],
    "cotton-defoliation": ["9 of 10", "9 of 10", "0.074 against 0.063"],
    "cotton-counts": ["17 of 20", "0.108 against 0.073", "46", "17 of 20", "23"],
    "arabidopsis-fig9": ["4 of 5"],
    "arabidopsis-mechanism": ["0 of 30", "1.2° against 0.7°", "8.0", "22.4"],
    "arabidopsis-outside": ["239", "1.88", "+9 h", "2.05"],
}
# Pictures of which the text states nothing that could fail.
WITHOUT_CLAIMS = {"arabidopsis-fig4", "arabidopsis-fig8", "arabidopsis-fig10"}


@pytest.mark.parametrize(
    ("paper", "figures", "tables"),
    [
        ("phyllotaxis", 14, 3),
        ("aster", 7, 0),
        ("branching", 11, 6),
        ("cotton", 1, 2),
        ("arabidopsis", 10, 0),
    ],
)
def test_every_figure_and_table_is_there(paper, figures, tables):
    expected = {f"{paper}-fig{n + 1}" for n in range(figures)}
    assert expected | {f"{paper}-table{n + 1}" for n in range(tables)} <= set(ENTRIES)


@pytest.mark.parametrize("id", ENTRIES)
def test_claims_come_out_as_recorded(id):
    exhibit = lnb.figure(id)
    assert exhibit.claims.empty == (id in WITHOUT_CLAIMS)
    assert exhibit.surprises == []
    assert exhibit.claims.query("not holds")["ours"].tolist() == KNOWN_MISSES.get(id, [])
    has_a_table = "-table" in id or id in (
        "cotton-defoliation",
        "cotton-field",
        "phyllotaxis-widening",
    )
    assert (exhibit.table is not None) == has_a_table
    assert bool(exhibit.data) == (exhibit.status != "schematic")
    assert not any(table.empty for table in exhibit.data.values())
    manual = (DOCS / "ledger.md").read_text(encoding="utf-8")
    assert all(rows in manual for rows in ledger_rows(exhibit)), "Run update_docs.py --ledger"


def test_the_150_patterns_are_shown_as_an_inference_and_not_counted():
    census = lnb.figure("branching-census")
    assert "come to 150; distinct shapes come to 147" in repr(census)
    assert census.claims[["paper", "ours", "holds"]].to_numpy().tolist() == [["150", "125", False]]


def test_table_3_runs_long_enough_to_name_each_pattern():
    table = lnb.figure("phyllotaxis-table3").table
    assert not table["our pattern"].str.contains("too few").any()
    assert table["(m,n), paper"].tolist()[-2:] == ["illegible", "illegible"]


def test_the_two_yields_that_miss_are_those_that_the_ledger_names():
    table = lnb.figure("cotton-defoliation").table
    missed = table.query("abs(ours - real) > 0.15")[["day", "share", "ours"]]
    assert missed.to_numpy().tolist() == [[60, 0.25, 0.92], [111, 1, 0.66]]


def test_the_aster_s_flower_numbers_stand_apart():
    picture = lnb.figure("aster-fig3").figure
    picture.canvas.draw()
    boxes = [Text.get_window_extent(number) for number in picture.axes[0].texts]
    assert len(boxes) == 8
    assert not any(one.overlaps(other) for one, other in combinations(boxes, 2))


def test_an_unknown_id_gets_a_hint():
    with pytest.raises(lnb.LnbError, match="Did you mean 'phyllotaxis-fig5'"):
        lnb.figure("phylotaxis-fig5")
