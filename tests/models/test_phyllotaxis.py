import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import lnb
from lnb import Phyllotaxis
from lnb.models.phyllotaxis import kernel, printout
from tests.models import plain_phyllotaxis


def births(model):
    return list(map(tuple, model.leaves[["step", "row", "column"]].to_numpy().tolist()))


@settings(max_examples=60)
@given(
    decay=st.floats(0.01, 0.6),
    diffusion=st.floats(0, 0.115),
    leaf_level=st.floats(0, 150),
    threshold=st.floats(0.05, 7),
    growth_interval=st.integers(3, 50),
    apex_level=st.floats(0, 20),
    width=st.integers(3, 20),
    erase=st.booleans(),
    inserted=st.lists(st.tuples(st.integers(0, 99), st.integers(1, 8), st.integers(1, 3))),
    time=st.integers(0, 450),
)
def test_the_kernel_equals_a_plain_loop(**values):
    model = Phyllotaxis(**values)
    field, expected = plain_phyllotaxis.run(model.parameters)
    assert births(model) == expected
    np.testing.assert_allclose(model.field, field, rtol=1e-12)


def test_steps_and_ramps_equal_a_plain_loop():
    model = Phyllotaxis(
        schedule=[("leaf_level", 300, 1300, 10), ("decay", 900, 0.15), ("erase", 500, True)]
    )
    field, expected = plain_phyllotaxis.run(
        model.parameters,
        lambda step: {
            "leaf_level": np.interp(step, [300, 1300], [50, 10]),
            "decay": 0.15 if step >= 900 else 0.1,
            "erase": step >= 500,
        },
    )
    assert births(model) == expected != births(Phyllotaxis())
    np.testing.assert_allclose(model.field, field)


def test_growth_and_the_end_rows_follow_a_schedule():
    schedule = [("growth_interval", 100, 10), ("apex_level", 150, 9), ("initial_level", 150, 2)]
    field = Phyllotaxis(schedule=schedule, time=200).field
    assert len(field) == 8 + len([35, 70, *range(100, 201, 10)])
    assert (set(field[0]), set(field[-1])) == ({2}, {9})


@pytest.mark.parametrize("preset", ["fig5", "bryophyllum", "fibonacci"])
def test_scrubbing_gives_what_a_fresh_run_gives(preset):
    model = Phyllotaxis.preset(preset)
    for time in (2500, 0, 1301, 105, 2501, 1300):
        model.time = time
        fresh = Phyllotaxis.preset(preset, time=time)
        assert np.array_equal(model.field, fresh.field)
        assert model.leaves.equals(fresh.leaves)


def test_scrubbing_reuses_the_history(monkeypatch):
    steps, advance = [], kernel.advance
    monkeypatch.setattr(kernel, "advance", lambda *a: (steps.append(len(a[3])), advance(*a)))
    model = Phyllotaxis()
    assert not steps
    assert len(model.leaves) == 17
    assert sum(steps) == 1800
    model.time = 1650
    assert len(model.leaves) == 16
    assert sum(steps) == 1850


def test_a_leaf_keeps_its_own_level():
    leaves = Phyllotaxis(leaf_levels=[(2, 1, 60), (8, 19, 70)], time=400).leaves
    assert leaves["level"].tolist() == [60, 50, 70, 50]


def test_a_new_leaf_fills_the_gap_of_a_removed_one():
    model = Phyllotaxis(removed=[(1000, 14, 12), (5, 400, 400)], time=1000)
    assert (446, 14, 12) not in births(model)
    model.time = 1200
    assert [leaf for leaf in births(model) if leaf[0] > 1000 and abs(leaf[1] - 14) <= 1]


def test_noise_has_the_stated_size_and_follows_its_seed():
    flat = {"inserted": [], "width": 500, "initial_rows": 42, "noise": 0.01, "time": 1}
    cells = Phyllotaxis(**flat).field[1:-1] / 4.5
    assert cells.mean() == pytest.approx(1, abs=3e-4)
    assert cells.std() == pytest.approx(0.01, rel=0.02)
    assert np.array_equal(Phyllotaxis(**flat).field[1:-1] / 4.5, cells)
    assert not np.array_equal(Phyllotaxis(**flat, seed=1).field[1:-1] / 4.5, cells)


def test_only_noise_breaks_a_mirror_symmetry():
    field = Phyllotaxis(inserted=[(0, 2, 13)]).field
    assert np.array_equal(field, field[:, ::-1])
    noisy = {"inserted": [(0, 2, 13)], "noise": 0.002, "erase": True, "time": 3600}
    assert {Phyllotaxis(**noisy, seed=s).pattern.handedness for s in range(8)} >= {"left", "right"}


@pytest.mark.parametrize("threshold", [0.4, 3, 6])
def test_widening_loses_no_leaf(threshold):
    model = Phyllotaxis(threshold=threshold, schedule=[("width", 600, 900, 47)], time=600)
    before = model.leaves
    model.time = 1000
    after = model.leaves
    assert model.field.shape[1] == 47
    assert after.query("step <= 600")[["step", "row"]].equals(before[["step", "row"]])
    assert (model.field[after["row"] - 1, after["column"] - 1] == 50).all()


def test_widening_keeps_each_leaf_at_its_angle():
    leaves = Phyllotaxis(schedule=[("width", 1750, 1800, 75)]).leaves[:17]
    assert (leaves["column"] - 1).tolist() == (3 * (Phyllotaxis().leaves["column"] - 1)).tolist()


def test_oscillation_gets_a_note():
    assert Phyllotaxis().notes == []
    assert "8λ + D = 1.189" in Phyllotaxis.preset("fig12").notes[0]


def test_a_flood_is_named_and_drawn_small():
    model = Phyllotaxis(threshold=100, growth_interval=5, width=80, time=3600)
    assert len(model.leaves) == 80 * (len(model.field) - 3)
    assert str(model.pattern) == "irregular, flooded with leaves"
    assert len(model.appearance.mesh().faces) < 100_000


def test_a_printout_s_ruler_stands_under_its_columns():
    apex = Phyllotaxis(time=254)
    *rows, ticks, numbers = apex.printout(column_numbers=True).splitlines()
    assert rows == apex.printout().splitlines()
    # The paper's third leaf is in row 8, column 19.
    place = rows[-8].index(printout.LEAF) + 1
    assert (ticks[place], numbers[place - 1 : place + 1]) == ("|", "20")
    widened = Phyllotaxis(schedule=[("width", 10, 30)], time=20)
    assert widened.printout(column_numbers=True).endswith("25   30")


def test_the_printout_matches_the_papers_panel_e():
    lines = Phyllotaxis(time=254).printout().splitlines()
    assert lines[-6] == " 6 22212236CDC63211111111112"
    assert lines[-4] == " 4 65432346CEC64221111112245"
    assert [printout.symbol(c) for c in (0.49, 0.5, 35, 91)] == ["0", "1", "Z", "B\u0336"]


def test_physical_units_follow_the_papers_example():
    model = Phyllotaxis.preset("fig9b", diffusion=0.05, growth_interval=70)
    values = model.physical(12e-6, 3600)["value"]
    assert values["diffusion constant"] == pytest.approx(0.4e-14, abs=1e-20)
    assert values["apex radius"] == pytest.approx(50e-6, rel=0.01)
    assert Phyllotaxis.preset("fig9b").physical()["value"]["plastochron"] == pytest.approx(140 / 24)
    with pytest.raises(lnb.LnbError, match="cell_size"):
        model.physical(0)


def test_the_shoot_winds_the_way_the_pattern_says():
    model = Phyllotaxis()
    mesh = model.appearance.mesh()
    centres = [mesh.vertices[mesh.faces[mesh.owners == leaf]].mean(axis=(0, 1)) for leaf in (4, 5)]
    # By the right-hand rule about +y.
    assert np.cross(*centres)[1] > 0
    assert model.pattern.handedness == "right"
    assert set(model.divergences) == {129.6}
