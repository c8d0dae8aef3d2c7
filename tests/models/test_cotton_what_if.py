"""The plant one step away from the paper's own experiment."""

from functools import cache

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lnb import Cotton
from lnb.models.cotton import calibration, crop
from lnb.models.cotton.treatments import TREATMENTS

CONTROL = Cotton()
INTACT = CONTROL.branches.set_index("node")


@cache
def leaves_on(day):
    return CONTROL.spread_cuts(1, day)


def assert_no_branch_gains(cuts):
    branches = Cotton(defoliation=cuts).branches.set_index("node")
    cut = branches.index.intersection([node for _, node, *_ in cuts]).intersection(INTACT.index)
    assert (branches["nodes"][cut] <= INTACT["nodes"][cut]).all(), cuts
    assert (branches["length_cm"][cut] <= 1.02 * INTACT["length_cm"][cut]).all(), cuts


@pytest.mark.parametrize("day", range(10, 131, 15))
def test_no_single_cut_adds_a_node_or_length(day):
    for cut in leaves_on(day):
        assert_no_branch_gains([cut])


@pytest.mark.parametrize("day", range(10, 131, 10))
def test_a_larger_share_never_yields_more(day):
    shares = np.linspace(0, 1, 11).tolist()
    yields = np.array([Cotton(defoliation=CONTROL.spread_cuts(s, day)).harvest for s in shares])
    assert (yields <= 1.03 * np.minimum.accumulate(yields)).all()


@settings(max_examples=60)
@given(st.data(), st.integers(10, 139))
def test_cutting_more_on_one_day_never_yields_more(data, day):
    order = data.draw(st.permutations(leaves_on(day)))
    fewer = data.draw(st.integers(0, len(order) - 1))
    more = data.draw(st.integers(fewer + 1, len(order)))
    assert (
        Cotton(defoliation=order[:more]).harvest <= 1.03 * Cotton(defoliation=order[:fewer]).harvest
    )
    assert_no_branch_gains(order[fewer : fewer + 1])


@pytest.mark.parametrize("primordia", [False, True])
def test_table_1_survives_changes_of_a_tenth(primordia):
    trials = calibration.sensitivity(primordia=primordia)
    failed = trials[~trials["nodes_hold"]]
    # These move the branch's stage against the day of the cut, which stays.
    assert set(failed["parameter"]) <= {"temperature", "plastochron"}
    assert len(failed) <= 4 < 30 <= len(trials)


@pytest.mark.parametrize("primordia", [False, True])
@pytest.mark.parametrize("node", range(8, 17))
def test_table_1_holds_at_each_node_when_the_cut_follows_its_stage(node, primordia):
    control = Cotton(primordia=primordia)
    counts = [calibration.staged_counts(control, name, [node]) for name in TREATMENTS]
    assert counts == [[4], [2], [1]]


def test_yields_after_defoliation_are_near_those_of_real_plants():
    ours = crop.relative_yields(CONTROL, [0.25, 0.5, 0.75, 1.0])
    assert crop.mean_error(ours[crop.FITTED_SHARES]) <= 0.1
    assert crop.mean_error(ours[crop.HELD_OUT_SHARES]) <= 0.1


def test_the_defaults_pay_no_penalty_in_the_calibration():
    defaults = np.array([getattr(CONTROL, name) for name in calibration.FITTED])
    error = crop.mean_error(crop.relative_yields(CONTROL, crop.FITTED_SHARES))
    assert calibration.misfit(defaults) == pytest.approx(error, abs=0.005)
    assert calibration.misfit(0.7 * defaults) > 2 * error
