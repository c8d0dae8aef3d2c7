import numpy as np
import pytest

import lnb


def placed(head, **values):
    plant = lnb.Arabidopsis(**{"time": 620} | values)
    plant.use_meristem(head)
    return plant


@pytest.mark.parametrize("seed", [0, 1])
def test_the_drawn_leaves_turn_as_the_meristem_s_do_and_in_the_same_hand(seed):
    head = lnb.Meristem(seed=seed, time=3)
    plant = placed(head)
    mesh = plant.appearance.mesh()
    bearings = []
    for module in plant.by_owner.query("organ == 'leaf' and not metamer.str.contains('-')").index:
        x, _, z = mesh.vertices[mesh.faces[mesh.owners == module]].mean(axis=(0, 1))
        bearings.append(np.degrees(np.arctan2(x, z)))
    wanted = head.with_changes(time=10).leaves["divergence"][1:]
    assert np.abs((np.diff(bearings) - wanted + 180) % 360 - 180).max() < 2


@pytest.mark.parametrize("hours", [88, 40])
def test_the_leaves_reach_the_paper_s_width_at_the_meristem_s_times(hours):
    plant = lnb.Arabidopsis()
    plant.use_meristem(head := lnb.Meristem(), hours)
    record = plant.measure(range(40, 520, 8)).query("organ == 'leaf'")
    reached = [
        np.interp(10**0.1, leaf["width_mm"], leaf["time"])
        for leaf in (record[record["metamer"] == f"m{n}"] for n in range(11))
    ]
    assert np.subtract(reached, reached[0]) == pytest.approx(
        hours * head.leaves["born"][:11], abs=1
    )


@pytest.mark.parametrize(("name", "write"), [("plant.json", lnb.save), ("plant.mtg", lnb.export)])
def test_it_is_saved_like_any_other(name, write, tmp_path):
    plant = placed(lnb.Meristem(widening=0.6))
    write(plant, tmp_path / name)
    again = lnb.load(tmp_path / name)
    assert again.word.numbers == pytest.approx(plant.word.numbers)
    assert again.appearance.mesh().vertices == pytest.approx(plant.appearance.mesh().vertices)


def test_the_other_sliders_still_work_or_say_that_they_do_not():
    plant = placed(lnb.Meristem())
    for leaves, flowers in ((6, 1), (22, 40)):
        plant.update(leaf_number=leaves, flowers=flowers)
        assert plant.organs.equals(
            placed(lnb.Meristem(), leaf_number=leaves, flowers=flowers).organs
        )
    assert plant.notes == []
    plant.update(plastochron=20, divergence=100)
    assert [note.split()[0] for note in plant.notes] == ["plastochron", "divergence"]


def test_a_second_meristem_replaces_the_first_and_a_branch_keeps_its_angle():
    plant = placed(lnb.Meristem(widening=1), angles=[("m7-1", 33), ("m3", 5)])
    plant.use_meristem(lnb.Meristem())
    assert plant.angles == (*placed(lnb.Meristem()).angles, ("m7-1", 33))


def test_mistakes_are_explained():
    plant = lnb.Arabidopsis()
    with pytest.raises(lnb.LnbError, match=r"takes an lnb\.Meristem"):
        plant.use_meristem(lnb.Phyllotaxis())
    with pytest.raises(lnb.LnbError, match="hours must be"):
        plant.use_meristem(lnb.Meristem(), 0)
    with pytest.raises(lnb.LnbError, match="no main-stem leaf"):
        plant.plastochrons = [("m7-1", 5)]
    assert plant.parameters == lnb.Arabidopsis().parameters


def test_angles_beyond_the_last_flower_name_the_parameter_that_mends_it():
    angles = [(f"m{11 + k}", 140) for k in range(28)]
    with pytest.raises(lnb.LnbError, match=r"flowers go up to m34 \(see flowers\)"):
        lnb.Arabidopsis(angles=angles)
    assert len(lnb.Arabidopsis(angles=angles, flowers=28).angles) == 28
