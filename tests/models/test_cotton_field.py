"""Real weather, and the preset that is calibrated to crops."""

import numpy as np
import pandas as pd
import pytest

import lnb
from lnb import Cotton, LnbError
from lnb.models.cotton import field
from lnb.models.cotton.seasons import ALL, FITS, SEASONS

pytestmark = pytest.mark.slow

DATES = pd.date_range("2024-05-20", periods=60)
MEANS = (25 + 3 * np.sin(np.arange(60) / 5)).round(1)
TABLE = pd.DataFrame({"date": DATES, "mean": MEANS})


def test_steady_weather_grows_the_plant_of_that_temperature():
    assert Cotton(weather=[33] * 140).word == Cotton(temperature=33).word


def test_each_day_has_its_own_temperature():
    plant = Cotton(weather=MEANS)
    assert plant.time == 60
    assert plant.word.parameters("I")[0, 0] == pytest.approx(60 + (MEANS - 15.6).sum())


@pytest.mark.parametrize(
    "table",
    [
        TABLE,
        TABLE[::-1],
        pd.DataFrame({"STATION": "a", "DATE": DATES, "TMAX": MEANS + 6, "TMIN": MEANS - 6}),
        pd.DataFrame({"Day": DATES.strftime("%d.%m.%Y"), "Mean Temp (°C)": MEANS, "Max wind": 9}),
        TABLE.assign(mean=TABLE["mean"].mask(MEANS > 27), min=MEANS - 4, max=MEANS + 4),
    ],
)
def test_weather_from_a_table(table, tmp_path):
    table.to_csv(csv := tmp_path / "a.csv", index=False, sep=";", decimal=",")
    table.to_excel(xlsx := tmp_path / "a.xlsx", index=False)
    for source in (table, csv, str(xlsx)):
        assert Cotton(weather=source).weather == pytest.approx(MEANS)


@pytest.mark.parametrize(
    ("weather", "error"),
    [
        (TABLE.drop(12), "(?s)no temperature for 1 June 2024.*read_weather.table, fill=1"),
        (TABLE.set_index("date")["mean"].drop(DATES[3:5]), "2024-05-23 has no .* 1 more"),
        (TABLE["mean"].drop(12), "day 13 has no temperature"),
        ([25, None, 25], "day 2 has no temperature"),
        ([25, -99, 25], "day 2 has -99"),
        (pd.DataFrame({"date": DATES, "min": -99, "max": 99}), "has no temperature"),
        (MEANS * 1.8 + 32, "Fahrenheit"),
        (MEANS + 273.15, "kelvin"),
        (TABLE["mean"][::-1], "labels of this Series are out of order"),
        (pd.concat([TABLE, TABLE[:1].assign(mean=9)]), "20 May 2024. The date comes twice"),
        ([25] * 400, "Give one season"),
        (TABLE[["date"]].assign(rain=1), "No temperature was found"),
        (TABLE.assign(tavg=1), "Both mean and tavg"),
        (26.6, "weather must be"),
        (["warm"], "weather must be"),
    ],
)
def test_doubtful_weather_is_refused(weather, error):
    plant = Cotton(time=30)
    with pytest.raises(LnbError, match=error):
        plant.weather = weather
    assert (plant.weather, plant.time) == ((), 30)


def test_a_season_that_ends_too_soon_or_starts_in_winter_says_so():
    with pytest.raises(LnbError, match="ends on day 60, and time is 140"):
        Cotton(weather=MEANS, time=140)
    assert Cotton(weather=MEANS).notes == [
        "The weather ends on day 60, before any boll has opened."
    ]
    assert "emergence" in Cotton(weather=[5] * 60 + [27] * 140).notes[0]


def test_weather_is_saved_and_needs_todays_rules(tmp_path):
    lnb.save(plant := Cotton(weather=TABLE, time=50), tmp_path / "a.json")
    again = lnb.load(tmp_path / "a.json")
    assert (again.time, again.word) == (50, plant.word)
    with pytest.raises(LnbError, match="no array called weather"):
        Cotton(rules=plant.rules.replace("weather", "climate"), weather=MEANS)


def test_one_hot_day_sterilises_nothing_and_a_hot_month_much():
    def bolls(days):
        weather = [26.6] * 70 + [37] * days + [26.6] * (40 - days)
        return Cotton(weather=weather, warmest=26.6).branches["bolls"].sum()

    assert bolls(0) == bolls(1) > 2 * bolls(30)


def test_the_preset_takes_any_season_to_its_end():
    season = SEASONS["Arizona 1989"]
    plant = Cotton.preset("field", density=9.8, weather=np.repeat(season.ten_day_means, 10))
    assert plant.time == 150
    assert plant.crop["bolls"][148] == pytest.approx(645, rel=0.2)
    assert plant.crop["bolls"][150] == pytest.approx(9.8 * plant.harvest)
    carbon = plant.carbon
    spent = carbon[["used", "stored", "lost"]].sum(axis=1)
    assert spent.to_numpy() == pytest.approx(carbon["produced"].to_numpy())
    assert plant.variable("pool").min() > -1e-12
    in_organs = sum(plant.word.parameters(name)[:, 4].sum() for name in "ILR")
    assert in_organs == pytest.approx(carbon["used"][150] - carbon["roots"][150])


def test_yield_levels_off_with_density():
    yields = [each * Cotton.preset("field", density=each).harvest for each in (2, 6, 10, 14)]
    first, _, last = np.diff(yields)
    assert abs(last) < first / 3
    assert yields[2] > 1.2 * yields[0]


@pytest.mark.parametrize(("node", "position"), [(6, 0), (8, 1), (10, 1), (11, 0), (14, 1)])
def test_no_cut_lengthens_its_branch(node, position):
    plant = Cotton.preset("field")
    cut = plant.with_changes(defoliation=[(plant.appears((node, 1)) + 3, node, position)])
    assert cut.branch(node)["length_cm"] <= plant.branch(node)["length_cm"] + 1e-9


def test_a_fit_sees_nothing_of_the_season_that_it_leaves_out(monkeypatch):
    name, grown = "Arizona 1999", []
    monkeypatch.setattr(field, "grown", lambda season, *_: grown.append(season))
    monkeypatch.setattr(field, "_errors", lambda *_: [1])
    assert field.misfit(name, {}) == 3
    assert set(grown) == SEASONS.keys() - {name}
    assert all(fit.keys() == field.BOUNDS.keys() for fit in FITS.values())


def test_the_fit_beats_the_middle_of_its_bounds():
    middle = {name: np.mean(bounds) for name, bounds in field.BOUNDS.items()}
    assert field.misfit(ALL, FITS[ALL]) < field.misfit(ALL, middle)


def test_a_cut_branch_stores_more_because_it_keeps_one_boll():
    def pool(name, kept=None):
        functions = {"Fshed": f"node > {kept} && age > 100"} if kept else {}
        return Cotton.preset(name, functions=functions).branch_pool(10)[-1]

    assert pool("ms") == pytest.approx(3 * pool("control"), rel=0.1)
    assert pool("ms", kept=2) < pool("control") / 10
    assert pool("control", kept=1) > pool("ms")


def test_a_shaded_plant_is_taller_only_by_its_extra_nodes():
    def height(**values):
        stems = Cotton(**values).word.parameters("I")
        return round(stems[stems[:, 1] == 0, 3].sum())

    stopped = {"Fplasto": "node > 23 ? 1e6 : 33 * (1 + 0.012*node)"}
    assert [height(), height(density=12), height(density=12, functions=stopped)] == [135, 149, 135]
