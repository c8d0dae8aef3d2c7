"""Each explanation of the first lesson, against the control that would show it wrong."""

from collections import Counter

import numpy as np
import pytest

import lnb
from lnb.models.meristem import growth, spirals
from tests.lessons.reader import Lesson, assignment

LESSON = Lesson("01_phyllotaxis.ipynb")
MATCHED = lnb.Phyllotaxis.preset("matched")


def cells(apex):
    """The row and column of each leaf, in order of birth."""
    return list(zip(apex.leaves["row"], apex.leaves["column"], strict=True))


def moved_by(apex, leaf, strength, among):
    """Which of the next leaves, counted from 1, lose their place if this one is made stronger."""
    calm = cells(apex)
    after = cells(apex.with_changes(leaf_levels=[(*calm[leaf], strength * apex.leaf_level)]))
    return [later for later in range(1, among + 1) if calm[leaf + later] not in after]


def endings(leaves, first_angles=(), **values):
    """The patterns of twenty short runs of a meristem, whose first leaves may be given places."""
    head = lnb.Meristem(**values)
    apex, families = head.run.apex, Counter()
    for seed in range(20):
        jitter = head.noise * np.random.default_rng(seed).normal(size=leaves)
        for leaf in range(1, len(first_angles)):
            angles, times = growth.grow(apex, jitter[: leaf + 1])
            ring = growth.ring_at(apex, times[leaf]) / apex.inhibitory_radius
            jitter[leaf] += ring * (first_angles[leaf] - angles[leaf])
        angles, times = growth.grow(apex, jitter)
        links = spirals.link(angles, times, 80)
        families[spirals.pattern(links, angles, times, apex.last_ring).family] += 1
    return families


def test_stronger_leaves_are_fewer_even_from_one_and_the_same_start():
    LESSON.says("A stronger leaf has a larger circle, and fewer of those fit round the apex")
    start = MATCHED.as_given
    weak, usual, strong = (MATCHED.with_changes(**start, leaf_level=each) for each in (3, 45, 200))
    assert weak.pattern.radius < usual.pattern.radius < strong.pattern.radius
    assert len(weak.leaves) > len(usual.leaves) > len(strong.leaves)


def test_the_cylinders_fibonacci_numbers_are_planted():
    LESSON.says("The five orange squares", "The inhibitor only keeps that up")
    planted = [MATCHED.with_changes(leaf_level=level).leaves["inserted"].sum() for level in (3, 45)]
    assert planted == [3 + 5, 2 + 3]
    alone = MATCHED.with_changes(leaf_level=3, start="given", inserted=[(0, 2, 1)], noise=0.002)
    families = [alone.with_changes(seed=seed).pattern for seed in range(20)]
    assert sum(each.regular and each.family == "(3,5)" for each in families) < 3


def test_it_is_the_ratio_of_level_to_threshold_that_sets_the_reach():
    LESSON.says("it is their ratio that sets a leaf's reach")
    changes = [{}, {"leaf_level": 90, "threshold": 0.46}, {"leaf_level": 90}, {"threshold": 0.46}]
    usual, both, level, threshold = (MATCHED.with_changes(**c).pattern.radius for c in changes)
    assert threshold < usual == both < level


def test_growth_leaves_the_pattern_alone_only_while_it_is_slow():
    LESSON.says("at an interval of 10, the pattern does change")
    families = [MATCHED.with_changes(growth_interval=g).pattern.family for g in (140, 70, 10)]
    assert families[0] == families[1] != families[2]


def test_a_slower_apex_puts_its_leaves_in_the_same_cells_at_twice_the_interval():
    LESSON.says("Only when", "The plastochron follows from growth")
    slow = MATCHED.with_changes(growth_interval=140)
    assert cells(slow) == cells(MATCHED)[:12]
    assert [run.leaves["step"].diff().iloc[-1] for run in (MATCHED, slow)] == [3 * 70, 3 * 140]


def test_a_fast_apex_keeps_its_pattern_if_the_inhibitor_is_faster_too():
    LESSON.says("If the apex outruns the inhibitor")
    fast = MATCHED.with_changes(**MATCHED.as_given, growth_interval=10)
    both = fast.with_changes(decay=2.5 * fast.decay, diffusion=2.5 * fast.diffusion)
    assert fast.pattern.family != both.pattern.family == MATCHED.pattern.family


def test_the_third_leaf_follows_the_gap_and_does_not_copy_the_last_move():
    LESSON.says("in the widest gap", "only 3 columns on", "on the far side of the apex")

    def third(second):
        apex = lnb.Phyllotaxis(inserted=[(0, 2, 1), (105, 5, second)], erase=True, time=300)
        return cells(apex)[2][1]

    assert third(1 + 3) == 1 + 3 + 12
    for second in range(3, 25):
        middle = (second + 26) / 2 if second <= 13 else (1 + second) / 2
        assert abs(third(second) - middle) <= 2.5


def test_the_third_leaf_arises_lower_if_the_older_ones_inhibit_less():
    LESSON.says("as low as their inhibitor allows")
    rows = [cells(lnb.Phyllotaxis(leaf_level=level, time=400))[2][0] for level in (15, 50, 200)]
    assert rows[0] < rows[1] < rows[2]


def test_packing_alone_does_not_give_the_golden_angle():
    LESSON.says("the angle settles at 99.5°")
    assert lnb.lattice.triple_point(47, 76)[0] == pytest.approx(99.5, abs=0.05)


def test_noise_does_not_turn_a_planted_pattern_into_fibonaccis():
    LESSON.says("It stays a (3,4) spiral")
    apex = lnb.Phyllotaxis.design(3, 4).with_changes(noise=0.002)
    assert {apex.with_changes(seed=seed).pattern.family for seed in range(20)} == {"(3,4)"}


@pytest.mark.parametrize("contacts", [(4, 7), (5, 8)])
def test_in_another_spiral_a_strong_leaf_moves_the_leaves_that_touch_it_there(contacts):
    LESSON.says("in a (4,7) spiral it moves the fourth and the seventh")
    apex = lnb.Phyllotaxis.design(*contacts)
    assert moved_by(apex, sum(contacts) + 4, 3, among=max(contacts)) == list(contacts)


def test_a_strong_leaf_is_felt_beyond_the_leaves_that_touch_it():
    LESSON.says("The second leaf arises a little late", "six times as strong moves all five")
    odd = lnb.Phyllotaxis.preset("fig10")
    calm = odd.with_changes(leaf_levels=[])
    leaf = cells(calm).index(odd.leaf_levels[0][:2])
    moved = [moved_by(calm, leaf, strength, among=5) for strength in (1, 3, 6)]
    assert moved == [[], [3, 5], [1, 2, 3, 4, 5]]
    delay = (odd.leaves["step"] - calm.leaves["step"])[leaf + 2]
    assert 0.25 < delay / odd.growth_interval < 0.5


def test_chance_chooses_the_pattern_only_if_the_apex_does_not_start_small():
    LESSON.says("Chance decides only whether the spiral is left-handed or right-handed")
    assignment("phyllotaxis").says("A real apex starts small and widens slowly")
    assert endings(100, last_ring=12) == {"(5,8)": 20}
    wide = endings(100, first_ring=12, last_ring=12)
    assert len(wide) > 3 > wide["(5,8)"]


def test_a_fast_apex_goes_wrong_in_its_first_leaves_and_not_at_the_later_forks():
    LESSON.says("the first leaves arise in opposite pairs", "put the first seven leaves where")
    slow, fast = lnb.Meristem().run, lnb.Meristem(widening=1.5).run
    for run, paired in ((slow, False), (fast, True)):
        assert np.allclose(np.diff(run.angles[:10])[::2] % (2 * np.pi), np.pi, atol=0.1) == paired
    assert endings(300, widening=1.5)["2(8,13)"] >= 16
    assert endings(300, slow.angles[:7], widening=1.5) == {"(21,34)": 20}


def test_a_new_family_of_spirals_is_the_diagonal_of_the_two_old_ones():
    LESSON.says("runs along the diagonal of the two old ones, so its number is their sum")
    head = lnb.Meristem()

    def passed_over(time):
        """How many leaves older a young leaf's two neighbours are."""
        young = np.arange(time - 30, time)
        return sorted(round(np.mean(young - side.older[young])) for side in head.run.links)

    (fewer, more), later = passed_over(500), passed_over(1200)
    assert later == [more, fewer + more]
