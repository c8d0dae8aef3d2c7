"""A figure is a function of its runs: they can be taken out, and they can be changed."""

import numpy as np
import pandas as pd
import pytest
from matplotlib.collections import PathCollection
from matplotlib.text import Text

import lnb
from lnb.cli import main
from lnb.figures.catalogue import ENTRIES
from lnb.figures.runs import Trial
from lnb.models.parameters import Number

SLOW = {"phyllotaxis-widening", "cotton-field", "arabidopsis-fig10", "arabidopsis-mechanism"}
WITH_SETTINGS = [id for id, entry in ENTRIES.items() if entry.runs.settings or entry.runs.own]


def writing(exhibit):
    return [text.get_text() for text in exhibit.figure.findobj(Text)]


def test_fig13_gives_its_sixty_runs_and_draws_just_those():
    fig = lnb.figure("phyllotaxis-fig13")
    runs = fig.data["runs"]
    assert list(runs["run"]) == list(fig.models)
    assert len(runs) == 60
    (axes,) = fig.figure.axes
    drawn = [line.get_xydata() for line in axes.lines]
    drawn += [dots.get_offsets() for dots in axes.findobj(PathCollection)]
    wanted = runs[["reach_cells", "radius_cells"]].to_numpy()
    assert any(each.shape == wanted.shape and np.allclose(each, wanted) for each in drawn)
    for row in runs.iloc[::17].itertuples():
        assert fig.models[row.run].pattern.radius == pytest.approx(row.radius_cells, abs=0.05)


def test_the_bars_of_a_changed_figure_are_those_of_the_same_model_run_alone():
    fig = lnb.figure("aster-fig6", switch=37)
    alone = lnb.Aster(switch=37, time=40)
    assert fig.models["plant"].parameters == alone.parameters
    assert fig.data["branches"]["length_au"].tolist() == alone.branches["length"].tolist()
    heights = [[bar.get_height() for bar in axes.patches] for axes in fig.figure.axes]
    assert alone.branches["length"].tolist() in heights


def test_models_and_data_are_copies():
    fig = lnb.figure("aster-fig6")
    fig.models["plant"].switch = 10
    taken = fig.data["branches"]
    taken["stage"] = 0
    assert fig.models["plant"].switch == 35
    assert fig.data["branches"]["stage"].any()


def test_a_rounded_diffusion_loses_the_birth_steps_and_keeps_the_pattern():
    fig = lnb.figure("phyllotaxis-fig5", diffusion=0.11)
    holds = fig.claims.set_index("claim")["holds"]
    assert (holds["Birth steps"], holds.sum()) == (False, 3)
    assert set(fig.claims["status"]) == {"changed"}
    assert "phyllotaxis-fig5 with diffusion = 0.11 (was 1/9)" in writing(fig)
    assert "it held at the paper's settings" in repr(fig)
    assert lnb.figure("phyllotaxis-fig5").claims["holds"].all()


def test_the_paper_s_own_values_are_no_change():
    fig = lnb.figure("aster-fig4", time=[5, 15, 25], main_k=0.5)
    assert (fig.status, fig.changes) == ("agrees", {})


def test_a_list_gives_each_run_its_own_value():
    fig = lnb.figure("aster-fig4", time=[10, 20, 30], boost=1.5)
    assert [(run.time, run.boost) for run in fig.models.values()] == [
        (10, 1.5),
        (20, 1.5),
        (30, 1.5),
    ]


@pytest.mark.parametrize("id", [id for id in WITH_SETTINGS if id not in SLOW])
def test_every_figure_takes_a_change_and_then_drops_the_paper_s_title(id):
    entry = ENTRIES[id]
    usual = Trial(id, entry.runs, {})
    name = next(name for name in usual.settings if isinstance(usual.declaration(name), Number))
    values = [type(value)(0.85 * value) for value in usual.in_the_paper(name)]
    fig = lnb.figure(id, **{name: values if len(values) > 1 else values[0]})
    texts = writing(fig)
    assert entry.title not in texts
    assert any(text.startswith(f"{id} with {name} = ") for text in texts)
    assert not any("Known miss" in claim for claim in fig.claims["claim"])


@pytest.mark.parametrize(
    ("id", "changes", "message"),
    [
        ("aster-fig6", {"swich": 3}, "switch"),
        ("aster-fig6", {"switch": "late"}, "switch must be a whole number"),
        ("aster-fig4", {"time": [1, 2]}, r"3 values of time \(5, 15, 25\)"),
        ("aster-states", {"switch": 3}, "no settings to change"),
        ("arabidopsis-fig3", {"time": 100}, "cannot take another time"),
        ("cotton-counts", {"temperature": 20}, "needs a control plant with some bolls"),
        ("phyllotaxis-fig13", {"diffusion": 0.15}, "diverges"),
    ],
)
def test_a_change_that_a_figure_cannot_take_is_explained(id, changes, message):
    with pytest.raises(lnb.LnbError, match=message):
        lnb.figure(id, **changes)


def test_a_table_says_none_for_what_could_not_be_measured():
    assert "none" in [
        cell.get_text().get_text()
        for cell in lnb.figure("phyllotaxis-table3", time=0).figure.axes[0].tables[0].get_children()
    ]


def test_the_report_has_the_tables_and_a_line_of_code_for_each_run(tmp_path):
    assert main(["figures", "aster-fig6", "--out", str(tmp_path)]) == 0
    written = pd.read_csv(tmp_path / "aster-fig6.branches.csv")
    pd.testing.assert_frame_equal(written, lnb.figure("aster-fig6").data["branches"])
    page = (tmp_path / "index.html").read_text(encoding="utf-8")
    assert 'href="aster-fig6.branches.csv"' in page
    assert "lnb.Aster(time=40)" in page
