import pytest

import lnb
from lnb.figures.catalogue import ENTRIES

# Our value in each claim that does not hold, in the order of the claims.
KNOWN_MISSES = {
    "phyllotaxis-fig7": ["5"],
    "phyllotaxis-fig8": ["18 19"],
    "phyllotaxis-fig11": ["1.0472"],
    "phyllotaxis-fig14": ["0.013"],
}


@pytest.mark.parametrize(("paper", "figures", "tables"), [("phyllotaxis", 14, 3)])
def test_every_figure_and_table_is_there(paper, figures, tables):
    expected = {f"{paper}-fig{n + 1}" for n in range(figures)}
    assert expected | {f"{paper}-table{n + 1}" for n in range(tables)} <= set(ENTRIES)


@pytest.mark.parametrize("id", ENTRIES)
def test_claims_come_out_as_recorded(id):
    exhibit = lnb.figure(id)
    assert len(exhibit.claims) > 0
    assert exhibit._surprises == []
    assert exhibit.claims.query("not holds")["ours"].tolist() == KNOWN_MISSES.get(id, [])
    assert (exhibit.table is not None) == ("-table" in id)


def test_an_unknown_id_gets_a_hint():
    with pytest.raises(lnb.LnbError, match="Did you mean 'phyllotaxis-fig5'"):
        lnb.figure("phylotaxis-fig5")
