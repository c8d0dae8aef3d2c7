from math import gcd, pi

import numpy as np
import pytest

import lnb
from lnb import Phyllotaxis, lattice
from lnb.figures.phyllotaxis.packings import TABLE_II
from lnb.models.phyllotaxis.pattern import analyse


def judge(width, across, up, jugacity=1, whorls=60):
    points = [
        (round(k * across + j * width / jugacity) % width, round(k * up))
        for k in range(whorls)
        for j in range(jugacity)
    ]
    return analyse(np.array(points, float), np.zeros(len(points)), width)[0]


@pytest.mark.parametrize("hand", [1, -1])
@pytest.mark.parametrize("jugacity", [1, 2, 3])
@pytest.mark.parametrize("row", TABLE_II, ids=str)
def test_every_packing_of_table_ii_is_recognised(row, jugacity, hand):
    w, u, v, m, n, angle, diameter = row
    pattern = judge(w * jugacity, hand * u, v, jugacity)
    assert (pattern.contacts, pattern.jugacity, pattern.rise) == ((m, n), jugacity, v)
    assert pattern.divergence * jugacity == pytest.approx(angle, abs=1e-3)
    assert pattern.diameter * jugacity == pytest.approx(diameter, abs=1e-4)
    assert pattern.handedness == ("right" if hand > 0 else "left")


@pytest.mark.parametrize(
    ("shape", "name"),
    [
        ((20, 10, 12), "(1,1) distichous, 180.0°"),
        ((25, 12, 12), "(1,1) distichous, 172.8°"),
        ((24, 6, 7, 2), "2(1,1) decussate, 90.0°"),
        ((80, 80 * 137.5 / 360, 0.9), "(5,8) spiral, 137.5°"),
    ],
)
def test_familiar_patterns_get_their_names(shape, name):
    assert judge(*shape).name == name


def test_scattered_leaves_are_irregular():
    random = np.random.default_rng(1)
    for _ in range(100):
        points = np.column_stack([random.integers(0, 30, 30), np.arange(30) * 2.0])
        assert not analyse(points, np.zeros(30), 30)[0].regular


def test_the_papers_failures_are_irregular():
    for preset in ("fig9a", "fig10", "fig12"):
        pattern = Phyllotaxis.preset(preset).pattern
        assert pattern.name.startswith("irregular")
        assert pattern.divergence is None


@pytest.mark.parametrize(
    ("m", "n"), [(m, n) for n in range(2, 14) for m in range(1, n) if gcd(m, n) == 1]
)
def test_formula_1_makes_the_circles_touch(m, n):
    d = np.mean(lattice.diameter_range(m, n))
    leaf = np.arange(1, 60)
    across = (leaf * np.radians(lattice.divergence(m, n, d)) + pi) % (2 * pi) - pi
    distances = np.hypot(across, leaf * lattice.rise(m, n, d))
    assert sorted(leaf[np.argsort(distances)[:2]]) == [m, n]
    assert distances[[m - 1, n - 1]] == pytest.approx([d, d])


def test_triple_points_are_van_itersons():
    assert lattice.triple_point(1, 2).divergence == pytest.approx(360 * 5 / 14)
    assert lattice.triple_point(2, 3).divergence == pytest.approx(360 * 15 / 38)


@pytest.mark.parametrize("arguments", [(2, 4, 1), (3, 2, 2), (2, 3, 3), (2, 3, "wide")])
def test_formula_1_refuses_what_is_no_packing(arguments):
    with pytest.raises(lnb.LnbError):
        lattice.divergence(*arguments)


def test_bands_of_leaves_with_bare_stem_between_are_no_spiral():
    apex = Phyllotaxis.preset("matched", growth_interval=5)
    assert apex.leaves["row"].tail(24).unique().tolist() == [638, 647, 648, 658, 659]
    assert (apex.pattern.name, apex.parastichies) == ("irregular, in bands", {})
