"""Each reason that the cotton lesson and its assignment give, with its cause taken away."""

import pytest

import lnb
from lnb.models.cotton import crop
from lnb.models.cotton.seasons import SEASONS
from tests.lessons.reader import Lesson, assignment

LESSON, ANSWERS = Lesson("05_cotton.ipynb"), assignment("cotton")
RULES = lnb.Cotton().rules
# Unshaded leaves make far more, so they are made weaker to keep the plant short of carbon.
NO_SHADE = {"branch_canopy": 1e6, "photosynthesis": 0.0005, "site_income": 0.047}
NO_STORE = {"turnover": 1}
SHARE_OUT = """
    total = 0; n = 6; while (n <= height) { total += income[n, 1]; n += 1; }
    n = 6; while (n <= height) { income[n, 1] = total / (height - 5); n += 1; }
"""


def edited(old, new):
    assert RULES.count(old) == 1
    return RULES.replace(old, new)


def kept(*days, **values):
    """The share of its harvest that a plant keeps, if half its leaf area goes on these days."""
    plant = lnb.Cotton(**values)
    intact = plant.harvest
    for day in days:
        plant.defoliate(0.5, day)
    return plant.harvest / intact


def by_position(age, node, position):
    return position > 1 and age > 100


def test_the_loss_spreads_once_the_branches_share_their_carbon():
    LESSON.says("The loss stays where it happened, because no carbon moves between branches")

    def losses(rules):
        control, cut = (lnb.Cotton.preset(name, rules=rules) for name in ("control", "ms"))
        grams = control.branches["boll_mass_g"] - cut.branches["boll_mass_g"]
        return (grams > 0.01).sum(), control.branch(10)["nodes"] - cut.branch(10)["nodes"]

    assert losses(RULES) == (1, 2)
    before_shading = "    row = 1;\n    while (row <= rows) {\n        today = income[row, 1];\n"
    branches, nodes = losses(edited(before_shading, SHARE_OUT + before_shading))
    assert branches > 10
    assert nodes == 0


@pytest.mark.parametrize("temperature", [25, 26.6, 28])
def test_the_sensitive_period_ends_with_the_last_node_and_not_on_a_date(temperature):
    LESSON.says("By then the branch has made its nodes")
    ANSWERS.says("a late cut cannot take back nodes")
    plant = lnb.Cotton(temperature=temperature)
    last = plant.appears((10, 4))
    cut = (plant.with_changes(defoliation=[(day, 10, 0)]) for day in (last - 2, last + 1))
    assert [each.branch(10)["nodes"] for each in cut] == [3, 4]


def test_a_seedling_suffers_if_its_new_leaves_are_cut_too():
    LESSON.says("A seedling soon makes new leaves")
    assert kept(25) > 0.95
    assert kept(25, 35, 45, 55) < kept(55) - 0.1


@pytest.mark.parametrize("day", [60, 85])
@pytest.mark.parametrize("without", [NO_SHADE, NO_STORE], ids=["shade", "store"])
def test_compensation_is_less_without_shade_or_without_stores(day, without):
    LESSON.says("come out of the shade, and the branches draw on their stores")
    assert kept(day, **without) < kept(day) - 0.05


def test_copying_a_column_beats_the_model_at_the_open_points():
    plant, real = lnb.Cotton(), crop.REAL["boll mass"]
    model = crop.mean_error(crop.relative_yields(plant, crop.HELD_OUT_SHARES))
    nodes = round(crop.REAL_SIZES["nodes"]), round(crop.MEASURES["nodes"](plant))
    copied = crop.mean_error(real[crop.HELD_OUT_SHARES].apply(lambda _: real[0.5]))
    assert copied < model
    LESSON.says(
        f"the model is off by {model:.3f}",
        "That is worse than a guess that needs no model",
        f"half the area was cut is off by {copied:.3f}",
        f"4.5 bolls where ours has {plant.branches['bolls'].sum()}",
        "{} nodes where ours has {}".format(*nodes),
    )


def test_the_counts_beat_a_guess_for_nodes_but_not_for_bolls():
    close, errors = 0, {}
    for name, guess in (("nodes", crop.UNCHANGED), ("bolls", crop.COPIED)):
        ours = crop.relative_yields(lnb.Cotton(), crop.SHARES, name)
        close += ((ours - crop.REAL[name]).abs() <= 3 * crop.STANDARD_ERRORS[name]).sum().sum()
        errors[name] = crop.mean_error(ours, name), crop.mean_error(guess, name)
    assert [model < guess for model, guess in errors.values()] == [True, False]
    LESSON.says(
        f"{close} of our {2 * ours.size} counts lie within three standard errors",
        "{:.3f}, and guessing that a cut changes nothing is off by {:.3f}".format(*errors["nodes"]),
        "For bolls it does not: it is off by {:.3f}".format(errors["bolls"][0]),
        "that we fitted is off by {:.3f}".format(errors["bolls"][1]),
    )


def test_without_a_base_temperature_a_cool_season_is_only_a_fifth_later():
    LESSON.says("Only the warmth above 15.6 °C counts")
    values = {"rules": edited("#define BASE 15.6", "#define BASE 0"), "plastochron": 80}
    warm, cool = (lnb.Cotton(temperature=each, **values).appears((10, 0)) for each in (26.6, 22))
    assert cool / warm == pytest.approx(26.6 / 22, abs=0.03)


def test_fewer_bolls_cost_little_if_a_boll_can_grow_larger():
    LESSON.says("Each boll is heavier", "a boll can only grow so large")
    plants = lnb.Cotton(), lnb.Cotton(functions={"Fshed": by_position})
    firsts = [each.fruits.query("position == 1 and stage != 'shed'")["mass_g"] for each in plants]
    assert firsts[1].mean() > firsts[0].mean() + 0.2
    hunger, position = (each.with_changes(boll_mass=10).harvest for each in plants)
    assert position > 0.95 * hunger


def test_shedding_by_hunger_follows_the_carbon_but_does_not_raise_the_harvest():
    LESSON.says("follow the supply of carbon", "sheds nothing makes 229 g, in 86 small bolls")

    def bolls(**values):
        plants = (lnb.Cotton(photosynthesis=each, **values) for each in (0.001, 0.0025))
        return [plant.branches["bolls"].sum() for plant in plants]

    assert bolls() == [33, 81]
    assert bolls(functions={"Fshed": by_position}) == [32, 31]
    keeping = lnb.Cotton(functions={"Fshed": "0"})
    assert (round(keeping.harvest), keeping.branches["bolls"].sum()) == (229, 86)


def test_the_harvest_returns_if_the_stems_share_may_enter_the_branch():
    ANSWERS.says("in the stem's pools it cannot reach the bolls")
    passed_on = "income[row, or == 0 && node >= FIRST_FRUITING_NODE ? 1 : unit] += ps;"
    plant = lnb.Cotton(branch_share=0.45, rules=edited("income[row, unit] += ps;", passed_on))
    assert plant.harvest > 0.97 * lnb.Cotton().harvest


def test_a_longer_season_cures_the_cold_and_fertile_flowers_the_heat():
    ANSWERS.says("before most bolls fill", "because heat sterilises flowers")
    assert lnb.Cotton(temperature=22, time=240).harvest > 190
    assert lnb.Cotton(temperature=36).harvest == 0
    assert lnb.Cotton(temperature=36, heat_limit=45).harvest == pytest.approx(148, abs=1)


def test_gathered_damage_costs_more_only_with_the_fitted_shade():
    ANSWERS.says("can vanish if a branch's leaves do not shade one another")

    def gathered_over_spread(**values):
        plant = lnb.Cotton(**values)

        def loss(first, second):
            cuts = [(85, first, 0), (85, second, 1)]
            return plant.harvest - plant.with_changes(defoliation=cuts).harvest

        return (loss(10, 10) + loss(11, 11)) / (loss(10, 11) + loss(11, 10))

    assert gathered_over_spread() > 1.8
    assert gathered_over_spread(**NO_SHADE) == pytest.approx(1, abs=0.02)


def test_a_hot_summer_yields_a_third_more_only_without_the_plants_own_brakes():
    LESSON.says("a third more degree-days", "from 555 g/m² to 570 g/m²", "nearly a third more")
    seasons = [SEASONS[name].settings for name in ("Georgia 2004", "Arizona 1989")]
    warmth = [sum(mean - 15.6 for mean in each["weather"]) for each in seasons]
    assert warmth[1] / warmth[0] == pytest.approx(4 / 3, abs=0.04)

    def crops(**changes):
        plants = (lnb.Cotton.preset("field", **each | changes) for each in seasons)
        return [plant.crop["bolls"].iloc[-1] for plant in plants]

    assert crops() == pytest.approx([555, 570], abs=0.5)
    harmless = {"heat_limit": 45, "warmest": 45}
    georgia, arizona = crops(**harmless)
    assert arizona < 1.1 * georgia
    georgia, arizona = crops(**harmless, carrying_days=0, cutout_load=1000)
    assert 1.28 < arizona / georgia < 4 / 3
