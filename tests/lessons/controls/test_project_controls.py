"""Each explanation in "A project", beside the experiment that could refute it."""

from dataclasses import replace

import numpy as np
import pytest

import lnb
from lnb.geometry import shadows
from lnb.geometry.sky import overcast
from tests.lessons.reader import Lesson

LESSON = Lesson("10_a_project.ipynb")
WILD = LESSON.functions().from_meristem(640)
RULES = WILD.rules.replace("length = OWN(internode)", "length = ELONGATION * OWN(internode)")
MUTANT = WILD.with_changes(rules="#define ELONGATION 1.0\n" + RULES)


def test_pairs_come_from_a_wide_ring_and_not_from_speed_alone():
    def late_angles(**settings):
        return lnb.Meristem(widening=0.6, time=40, **settings).leaves["divergence"][31:].abs()

    assert late_angles().max() > 170
    assert late_angles().std() > 25
    assert late_angles(last_ring=3).tolist() == pytest.approx([137.5] * 10, abs=2)
    LESSON.says("stops at a radius of 3 cells")


def test_the_second_leaf_waits_only_if_the_first_inhibits_the_whole_ring():
    LESSON.prints("the correlation is -0.87", "−0.87")
    LESSON.prints("the correlation is +0.53", "+0.53")
    LESSON.prints("hours: 61 85", "wait 61 hours")
    reach = lnb.Meristem().run.apex.inhibitory_radius
    assert pytest.approx(reach, rel=0.1) == 2 * 2.3
    assert 0.7 * reach > 2 * 1.5


def test_the_flowers_internodes_keep_the_dwarf_above_half():
    half = MUTANT.with_changes(ELONGATION=0.5)
    assert (round(WILD.stem_length), round(half.stem_length)) == (142, 91)
    assert MUTANT.with_changes(ELONGATION=1e-9).stem_length == pytest.approx(40, abs=0.5)
    half.rules = half.rules.replace("length = eased", "length = ELONGATION * eased")
    assert half.stem_length == pytest.approx(WILD.stem_length / 2)
    LESSON.says("still add 40 mm")


def test_a_dwarf_s_leaves_lose_light_only_by_being_shaded():
    def each_alone(plant):
        mesh = plant.appearance.surfaces()
        own = (mesh.owners == leaf for leaf in plant.word.positions("L"))
        leaves = (replace(mesh, faces=mesh.faces[some], owners=mesh.owners[some]) for some in own)
        return sum(
            shadows.light(leaf, overcast(12), None, 0.05).intercepted.sum() for leaf in leaves
        )

    short, tall = (MUTANT.with_changes(ELONGATION=value) for value in (0.14, 1.43))
    measure = LESSON.functions().measure
    assert np.round(1 - measure(short)["light"] / measure(tall)["light"], 2) == 0.14
    assert each_alone(short) == pytest.approx(each_alone(tall), rel=0.02)
    LESSON.prints("0.14 54.0 3487.0", "about 14% less", "less than 2%")
    LESSON.prints("1.43 187.0 3487.0")
