"""Each of our additions to the paper's cotton can be switched off alone."""

import re

import pytest

import lnb
from lnb.models.cotton.parameters import SWITCHES

# A hot, hungry crop that loses leaves, so that every addition has something to do.
STRESSED = {"carrying_days": 40, "temperature": 32, "leaf_area_removed": 90, "cut_day": 45}


@pytest.mark.parametrize("name", SWITCHES)
def test_each_switch_changes_the_plant_and_keeps_the_carbon_balanced(name):
    plant = lnb.Cotton(**STRESSED, **{name: False})
    assert not plant.branches.equals(lnb.Cotton(**STRESSED).branches)
    last = plant.carbon.iloc[-1]
    assert last["produced"] == pytest.approx(last["used"] + last["stored"] + last["lost"])


@pytest.mark.parametrize(
    ("off", "then_idle"),
    [
        ({"needs_income": False}, {"site_income": 0.3, "unshaded_income": False}),
        ({"self_shading": False}, {"branch_canopy": 40}),
        ({"heat_damage": False}, {"heat_limit": 26}),
        ({"bolls_catch_up": False}, {"CATCHING_UP": 20}),
        (
            dict.fromkeys(["boll_limit", "leaf_limit", "free_internodes"], False),
            {"carrying_days": 0},
        ),
    ],
)
def test_what_is_switched_off_has_no_effect_left(off, then_idle):
    plant = lnb.Cotton(**STRESSED | off)
    assert plant.with_changes(**then_idle).branches.equals(plant.branches)


def test_a_crop_s_internodes_are_free_of_carbon_unless_that_is_switched_off():
    def length(**changes):
        return lnb.Cotton(photosynthesis=0.0004, **changes).branch(10)["length_cm"]

    assert length(carrying_days=40) == pytest.approx(34.1)
    assert (
        length(carrying_days=40, free_internodes=False) == length() == pytest.approx(4.2, abs=0.1)
    )


def test_the_paper_s_parts_of_the_rules_name_none_of_our_additions():
    rules = lnb.Cotton().rules
    papers = re.sub(r"(?s)/\*.*?\*/", "", rules[: rules.index("/* ==== 3.")])
    ours = [*SWITCHES, "site_income", "branch_canopy", "turnover", "heat_limit", "warmest"]
    ours += ["sharing", "carrying_days", "density"]
    assert [name for name in ours if name.upper() in papers] == []


def test_a_switch_that_the_rules_cannot_hear_is_refused():
    rules = lnb.Cotton().rules.replace("HEAT_DAMAGE", "1")
    with pytest.raises(lnb.LnbError, match="heat_damage: these rules do not read"):
        lnb.Cotton(rules=rules, heat_damage=False)
