import pandas as pd
import pytest

import lnb

HEAD = (
    "CODE :\tFORM-A\nCLASSES:\nSYMBOL\tSCALE\n$\t0\nP\t1\nA "
    "\t2\nE\t3\nFEATURES:\nNAME\tTYPE\nlen\tREAL\nMTG:\nENTITY-CODE\t\tlen\n"
)
BODY = "/P1\n^/A1/E1<<E3\t\t2.5\n# unité\n\t+A2/E1\t7\n^+A3\n\t/E1\n^<E4\n"


@pytest.mark.parametrize("encoding", ["utf-8", "latin-1", "utf-16"])
def test_runs_branches_and_scales(tmp_path, encoding):
    (path := tmp_path / "a.mtg").write_bytes((HEAD + BODY).replace("\n", "\r\n").encode(encoding))
    table = lnb.read_mtg(path)
    assert " ".join(table["edge"] + table["label"]) == "P1 A1 E1 <E2 <E3 +A2 +E1 +A3 +E1 <E4"
    assert table["parent"].fillna(0).tolist() == [0, 0, 0, 3, 4, 2, 5, 2, 5, 5]
    assert table["complex"].fillna(0).tolist() == [0, 1, 2, 2, 2, 1, 6, 1, 8, 2]
    assert table["len"].dropna().to_dict() == {5: 2.5, 7: 7}


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ("/X1", "line 13: the class X"),
        ("/P1\n^<E2", "follows nothing"),
        ("*\t\t5", "none above it"),
        ("/P1/A1/E1<<E99999999", "limit"),
    ],
)
def test_a_fault_names_its_line(tmp_path, body, words):
    (path := tmp_path / "a.mtg").write_text(HEAD + body)
    with pytest.raises(lnb.LnbError, match=words):
        lnb.read_mtg(path)


def read(tmp_path, body, head=HEAD):
    (path := tmp_path / "a.mtg").write_text(head + body)
    return lnb.read_mtg(path)


def test_branches_that_continue_a_column_all_stand_on_their_bearer(tmp_path):
    table = read(tmp_path, "/P1\n^/A1/E1<E2\n^+A2\n\t/E1\n^+A3\n\t/E1\n^<E3\n")
    assert table["parent"].fillna(0).tolist() == [0, 0, 0, 3, 2, 4, 2, 4, 4]


def test_classes_may_have_long_names_and_labels_no_number(tmp_path):
    head = HEAD.replace("P\t1", "Plant\t1").replace("A \t2", "Axis\t2").replace("E\t3", "bt\t3")
    table = read(tmp_path, "/Scene0\n^/Plant\n\t+Axis2a # note\n\t^/bt1<<bt3\t4\n", head)
    assert table["label"].tolist() == ["Plant", "Axis2a", "bt1", "bt2", "bt3"]
    assert table["scale"].tolist() == [1, 2, 3, 3, 3]
    assert table["len"][5] == 4


def test_every_measurement_of_an_entity_is_kept(tmp_path):
    head = HEAD.replace("\t\tlen", "\t\tlen\tday\tnote")
    table = read(tmp_path, "/P1/A1/E1\t\t5\tMon\tbent\n*\t\t\tTue\n*\t\t9\tWed\n^<E2\t\t2\n", head)
    assert table.loc[3, ["day", "note"]].tolist() == [["Mon", "Tue", "Wed"], "bent"]
    assert table["len"][3] == pytest.approx([5, float("nan"), 9], nan_ok=True)
    assert (len(table), table["len"][4]) == (4, 2)


def test_slips_are_read_and_reported(tmp_path):
    with pytest.warns(UserWarning, match=r"14, '\^E2' is read as '\^<E2'.*15.*len.*'long'"):
        table = read(tmp_path, "/P1/A1/E1\n^E2\nj^<E3\t\tlong\n")
    assert table.loc[5, ["label", "parent", "len"]].tolist() == ["E3", 4, "long"]


@pytest.mark.parametrize(
    ("axiom", "parents"),
    [
        ("F(1)[[F(2)[+F(3)]F(4)]-F(5)]F(6)", [0, 1, 2, 2, 1, 1]),
        ("[F(1)[F(2)]F(3)][[F(4)]]F(5)[[[F(6)]]]", [0, 1, 1, 0, 0, 5]),
    ],
)
def test_an_exported_module_stands_on_the_one_that_the_turtle_came_from(tmp_path, axiom, parents):
    lnb.export(lnb.LSystem(f"Axiom: {axiom}", time=0), path := tmp_path / "plant.mtg")
    table = lnb.read_mtg(path).query("scale == 3")
    assert [table["p1"].get(parent, 0) for parent in table["parent"].fillna(0)] == parents


@pytest.mark.parametrize(
    "values",
    [
        {},
        {"leaf_number": 15, "plastochron": 20.1, "divergence": 99.5, "flowers": 7, "time": 700.5},
        {
            "growth": [("m7-1", "leaf", 9, 0.04, 400)],
            "angles": [("m5", 17)],
            "laterals": [(2, 1, 50), (6, -1, 0)],
        },
    ],
)
def test_an_arabidopsis_goes_there_and_back(tmp_path, values):
    plant = lnb.Arabidopsis(**values)
    lnb.export(plant, path := tmp_path / "plant.mtg")
    assert lnb.load(path).parameters == plant.parameters


def test_an_edited_mtg_changes_the_plant(tmp_path):
    lnb.export(lnb.Arabidopsis(time=2000), path := tmp_path / "plant.mtg")
    path.write_text(path.read_text().replace("\t64.0\t", "\t30\t"))
    organs = lnb.load(path).organs.set_index(["metamer", "organ"])["length_mm"].sort_index()
    assert organs["m9", "internode"].item() == pytest.approx(30)


def test_any_plants_topology_is_exported(tmp_path):
    def axes_by_order(model):
        lnb.export(model, path := tmp_path / "plant.mtg")
        table, orders = lnb.read_mtg(path).query("scale == 2"), {}
        for vertex, parent in table["parent"].items():
            orders[vertex] = 0 if pd.isna(parent) else orders[parent] + 1
        return pd.Series(orders).value_counts().sort_index().tolist()

    assert (
        axes_by_order(lnb.Aster(time=25))
        == lnb.Aster(time=25).units.query("TYPE == 6")["order"].value_counts().sort_index().tolist()
    )
    assert axes_by_order(lnb.Branching(time=10)) == [1, 5, 3, 1]
    assert axes_by_order(lnb.LSystem("Axiom: [F]+F[[F]F]", time=0)) == [2, 2]
    assert axes_by_order(lnb.Phyllotaxis()) == [1]
    assert len(axes_by_order(lnb.Cotton(time=70))) == 4


def test_numbers_of_an_undeclared_feature_get_a_warning(tmp_path):
    text = "CLASSES:\nP\t1\tFREE\nFEATURES:\nMTG:\nENTITY-CODE\twidth\n/P1\t3.5"
    (path := tmp_path / "a.mtg").write_text(text)
    with pytest.warns(UserWarning, match="width is not under FEATURES"):
        assert lnb.read_mtg(path)["width"].tolist() == ["3.5"]
