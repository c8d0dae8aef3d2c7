import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import lnb
from lnb import Cotton
from lnb.models.cotton import calibration

cuts = st.lists(st.tuples(st.integers(1, 140), st.integers(1, 22), st.integers(0, 4)), max_size=120)


@settings(max_examples=25)
@given(defoliation=cuts, share=st.floats(0, 1), primordia=st.booleans(), time=st.integers(1, 150))
def test_carbon_balances_and_no_pool_goes_negative(defoliation, share, primordia, time):
    plant = Cotton(defoliation=defoliation, branch_share=share, primordia=primordia, time=time)
    carbon = plant.carbon
    np.testing.assert_allclose(
        carbon[["used", "stored", "lost"]].sum(axis=1), carbon["produced"], rtol=1e-9
    )
    assert (plant.pools >= 0).all().all()
    in_organs = sum(plant.word.parameters(name)[:, 4].sum() for name in "ILR")
    assert in_organs + carbon["roots"].iloc[-1] == pytest.approx(carbon["used"].iloc[-1], rel=1e-9)


def test_the_whole_plant_is_plausible():
    plant = Cotton()
    main = plant.word.parameters("I")
    main = main[main[:, 1] == 0]
    bolls = plant.fruits.query("stage == 'open boll'")["mass_g"]
    assert 16 <= len(main) - 1 <= 26
    assert 80 < main[:, 3].sum() < 160
    assert 2 < bolls.median() < 6
    assert plant.cutout
    assert plant.branches.query("kind == 'fruiting'")["nodes"].max() <= 7


def test_a_cut_harms_its_own_branch_and_no_other():
    control, treated = (
        Cotton.preset(name, time=80).branches.set_index("node") for name in ("control", "ms+branch")
    )
    assert treated["nodes"][10] < control["nodes"][10]
    assert treated.loc[:9].equals(control.loc[:9])


def test_vegetative_branches_ignore_defoliation():
    stripped = Cotton(
        defoliation=[(45, node, position) for node in (3, 4, 5) for position in (0, 1)]
    )
    lengths = [
        plant.branches.query("kind == 'vegetative'")["length_cm"].tolist()
        for plant in (stripped, Cotton())
    ]
    assert lengths[0] == lengths[1]


def test_the_treatments_act_only_through_carbon():
    assert calibration.treated_branches(physiology=False)["nodes"].nunique() == 1


def test_bolls_are_served_before_internodes():
    plant = Cotton()
    shares = np.array([plant._variables(day)["share"][6:18, 1] for day in range(60, 110)])
    starved = shares[..., 0] < 1
    assert starved.any()
    assert np.isin(shares[starved][:, 1:], [0, 1]).all()


@pytest.mark.parametrize("body", ["60", 60, [(0, 60), (1, 60)], lambda age, node: 60])
def test_a_function_is_replaced_without_touching_the_rules(body):
    plant = Cotton(functions={"Fplasto": body}, physiology=False, time=30)
    assert plant.word.count("N") == 30 * 11 // 60


def test_primordia_wait_before_they_become_metamers():
    plain, waiting = (Cotton(primordia=option, time=30).word for option in (False, True))
    assert (plain.count("P"), waiting.count("P")) == (0, 3)
    assert waiting.count("N") == plain.count("N") - 3


def test_cutting_too_early_says_when_the_leaf_appears():
    plant = Cotton(time=20)
    with pytest.raises(lnb.LnbError, match="appears on day 32"):
        plant.cut(10)
    assert plant.defoliation == ()
    assert "appears on day 32" in Cotton(defoliation=[(20, 10, 0)]).notes[0]
    plant.cut(10, day=33)
    plant.time = 33
    assert plant.word.count("L") == Cotton(time=33).word.count("L") - 1


def test_the_calibration_runs_and_the_defaults_are_a_good_fit():
    defaults = np.array([calibration.REALS[name].default_value for name in calibration.FITTED])
    assert (
        calibration.misfit(defaults)
        < 3 * calibration.TOLERANCE
        < calibration.misfit(defaults * 0.7)
    )
    assert list(calibration.calibrate(generations=1)) == calibration.FITTED


def test_a_starved_branch_sheds_its_fruit():
    first_fruit = [
        Cotton.preset(name).fruits.query("node == 10 and position == 1")
        for name in ("control", "ms+branch")
    ]
    assert [fruit["stage"].item() for fruit in first_fruit] == ["open boll", "shed"]
