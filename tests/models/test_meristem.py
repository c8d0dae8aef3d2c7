"""The meristem, against formula 9, a brute-force search, and lattices that are made by hand."""

import re
from collections import Counter
from pathlib import Path

import numpy as np
import pytest
from scipy.special import k0

import lnb
from lnb.analysis.sunflowers import spiral_counts
from lnb.building import Integer, Model
from lnb.models.meristem import apex, growth, spirals

FIBONACCI_PAIRS = {"(8,13)", "(13,21)", "(21,34)", "(34,55)"}


def endings(seeds, **values):
    return [lnb.Meristem(seed=seed, **values).pattern for seed in seeds]


@pytest.mark.slow
def test_a_slow_widening_finds_a_high_fibonacci_pair_in_either_hand():
    patterns = endings(range(1000, 1030))
    assert sum(each.family == "(21,34)" for each in patterns) >= 24
    assert (
        min(Counter(each.handedness for each in patterns)[hand] for hand in ("left", "right")) > 7
    )
    assert np.median([each.divergence or 0 for each in patterns]) == pytest.approx(137.5, abs=0.2)


@pytest.mark.slow
def test_ten_times_as_fast_gives_doubled_or_irregular_patterns():
    patterns = endings(range(1000, 1030), widening=10 * lnb.Meristem().widening)
    assert sum(each.family in FIBONACCI_PAIRS for each in patterns) < 12
    assert sum(each.jugacity != 1 for each in patterns) > 18


@pytest.mark.slow
def test_it_is_the_widening_that_does_it():
    """An apex that is as wide from the start, or that never widens, has no such pair."""
    for values in ({"first_ring": 50}, {"widening": 0, "time": 100}):
        assert not FIBONACCI_PAIRS & {each.family for each in endings(range(5), **values)}


def test_a_run_passes_through_each_pair_in_turn():
    head = lnb.Meristem(seed=7)
    families = [head.pattern_at(time).family for time in range(head.time)]
    order = [family for family in dict.fromkeys(families) if family]
    assert order[-5:] == ["(3,5)", "(5,8)", "(8,13)", "(13,21)", "(21,34)"]


def test_no_angle_or_fibonacci_number_is_in_the_code():
    for file in Path(growth.__file__).parent.glob("*.py"):
        code = re.sub(r'(?s)""".*?"""', "", file.read_text(encoding="utf-8"))
        assert not re.findall(
            r"(?<![\w.])(137\.?\d*|13|21|34|55|1\.618\d*|2\.39\d*)(?![\w.])", code
        )


@pytest.mark.parametrize(("diffusion", "decay"), [(0.1, 0.012), (0.05, 0.02)])
def test_the_field_is_formula_9s_at_steady_state(diffusion, decay):
    grid = np.zeros((121, 121))
    for _ in range(int(14 / decay)):
        nine = sum(np.roll(grid, (up, right), (0, 1)) for up in (-1, 0, 1) for right in (-1, 0, 1))
        grid = diffusion * nine + (1 - 9 * diffusion - decay) * grid
        grid[60, 60] = 10
    head = lnb.Meristem(diffusion=diffusion, decay=decay, time=0)
    for x, y in ((3, 0), (4, 3), (8, 0), (6, 8)):
        (ours,) = apex.field(
            head.run.apex, np.zeros((1, 3)), np.full(1, x, float), np.full(1, y, float)
        )
        assert head.threshold * ours == pytest.approx(grid[60 + y, 60 + x], rel=0.04)


def test_each_leaf_arises_at_the_rings_lowest_point_as_that_reaches_the_threshold():
    head = lnb.Meristem(noise=0)
    length, around = head.run.apex.decay_length, np.exp(2j * np.pi * np.arange(7200) / 7200)
    for time in (3, 20, 111, 500, 1200):
        stage = head.at(time)
        *older, new = stage.leaves["radius"] * np.exp(1j * np.radians(stage.leaves["angle"]))
        distances = np.abs(np.r_[new, stage.ring * around][:, None] - older[-300:])
        at_the_leaf, *ring = 10 * k0(distances / length).sum(axis=1) / k0(0.12 / length)
        assert abs(new) == pytest.approx(stage.ring)
        assert at_the_leaf == pytest.approx(head.threshold, rel=0.025)
        assert min(ring) > 0.985 * at_the_leaf


@pytest.mark.parametrize(
    ("divergence", "rise", "whorl", "family"),
    [
        (137.508, 0.004, 1, "(21,34)"),
        (-137.508, 0.03, 1, "(8,13)"),
        (99.502, 0.04, 1, "(7,11)"),
        (68.754, 0.04, 2, "2(5,8)"),
    ],
)
def test_a_lattice_is_counted_rightly(divergence, rise, whorl, family):
    level, member = np.divmod(np.arange(600), whorl)
    angles = np.radians(divergence * level + 360 * member / whorl)
    pattern = spirals.pattern(spirals.link(angles, rise * level, 100), angles, rise * level, 1)
    assert (pattern.family, pattern.handedness) == (family, "right" if divergence > 0 else "left")
    assert pattern.divergence == pytest.approx(abs(divergence))


def test_leaves_at_random_are_irregular():
    angles = np.random.default_rng(0).uniform(0, 2 * np.pi, 600)
    times = 0.01 * np.arange(600)
    assert not spirals.pattern(spirals.link(angles, times, 100), angles, times, 1).regular


def test_a_longer_run_begins_like_a_shorter_one():
    short, long = (lnb.Meristem(time=time, last_ring=12).leaves["angle"] for time in (50, 1500))
    assert short.equals(long[:51])


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"threshold": 9}, "too near"),
        ({"threshold": 20}, "too near"),
        ({"threshold": 0.002}, "too far below"),
        ({"last_ring": 900}, "at most 60 inhibitory radii"),
    ],
)
def test_settings_that_cannot_be_computed_are_refused(values, words):
    with pytest.raises(lnb.LnbError, match=words):
        lnb.Meristem(**values)


@pytest.mark.slow
def test_the_counts_beside_the_sunflowers_follow_the_settings():
    slow, fast = (
        spiral_counts(lnb.Meristem(widening=w, last_ring=25, time=400)) for w in (0.15, 1.5)
    )
    assert slow.loc["Fibonacci", "ours"] > 0.8 > 0.4 > fast.loc["Fibonacci", "ours"]
    assert slow.loc["Fibonacci", "sunflowers"] == 565 / 768


def test_a_users_own_meristem_still_loads_as_theirs(tmp_path):
    class Meristem(Model):
        time = Integer(3, 0, 9, help="")

    for model in (Meristem(time=4), lnb.Meristem(time=4)):
        lnb.save(model, tmp_path / "saved.json")
        assert type(lnb.load(tmp_path / "saved.json")) is type(model)


def last_angles(head):
    return head.leaves["divergence"].tail(11).abs()


@pytest.mark.parametrize("settings", [{"last_ring": 15}, {"last_ring": 44}, {"time": 120}])
def test_steady_angles_are_a_spiral_even_where_one_count_gives_way_to_the_next(settings):
    head = lnb.Meristem(**settings)
    assert last_angles(head).std() < 0.5
    assert head.pattern.family in ("(5,8)", "(8,13)", "(13,21)", "(21,34)")
    assert head.pattern.divergence == pytest.approx(last_angles(head).mean(), abs=0.3)


def test_angles_that_scatter_are_no_ranks():
    head = lnb.Meristem(first_ring=1, last_ring=1, noise=0.3, leaf_level=25, decay=0.005)
    assert last_angles(head).std() > 40
    assert not head.pattern.regular


def step_to_the_nearest_leaf(head):
    """On the side where the young leaves' neighbours are nearer: leaves passed, and degrees."""
    leaves = head.leaves
    places = np.exp(-leaves["born"] + 1j * np.radians(leaves["angle"])).to_numpy()
    steps = {-1: [], 1: []}
    for leaf in range(len(places) - 40, len(places)):
        apart = np.log(places[:leaf] / places[leaf])
        for side, found in steps.items():
            older = np.where(side * apart.imag > 0, abs(apart), np.inf).argmin()
            found.append([abs(apart[older]), leaf - older, np.degrees(abs(apart[older].imag))])
    _, passed, turn = min(np.median(found, axis=0).tolist() for found in steps.values())
    return passed, turn


@pytest.mark.parametrize("name", ["widening", "first_ring", "last_ring", "threshold", "noise"])
def test_names_agree_with_the_angles_from_one_end_of_a_slider_to_the_other(name):
    for value in np.linspace(*getattr(lnb.Meristem, name).slider, 6):
        head = lnb.Meristem(**{name: value})
        pattern = head.pattern
        assert pattern.regular or np.ptp(last_angles(head)) > 3
        if pattern.regular:
            # A step along one of m spirals passes m leaves, so it turns by m divergences.
            passed, turn = step_to_the_nearest_leaf(head)
            spirals_of_a_kind = min(
                pattern.contacts, key=lambda m: abs(pattern.jugacity * m - passed)
            )
            assert pattern.jugacity * spirals_of_a_kind == pytest.approx(passed, abs=1)
            period = 360 / pattern.jugacity
            named = (spirals_of_a_kind * pattern.divergence + period / 2) % period - period / 2
            assert abs(named) == pytest.approx(turn, abs=2)


def test_a_short_run_is_the_start_of_a_long_one():
    columns = ["angle", "born", "divergence", "plastochron"]
    assert lnb.Meristem(time=40).leaves[columns].equals(lnb.Meristem().leaves[columns][:41])


def test_the_plastochron_settles_once_the_ring_stops_widening():
    def shrinking(**settings):
        waits = lnb.Meristem(time=60, **settings).leaves["plastochron"]
        return waits[51:].mean() / waits[31:41].mean()

    assert shrinking() < 0.85
    assert shrinking(last_ring=3) == pytest.approx(1, abs=0.02)
