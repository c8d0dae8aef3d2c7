from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy.spatial import KDTree

import lnb
from lnb import Arabidopsis


def size(plant, metamer, organ, column="length_mm"):
    return plant.organs.query("metamer == @metamer and organ == @organ")[column].iloc[0]


def test_an_internode_follows_the_papers_formula():
    plant = Arabidopsis(growth=[("m9", "internode", 50, 0.05, 400)])
    for time in (380.5, 400, 431.25):
        plant.time = time
        assert size(plant, "m9", "internode") == pytest.approx(
            -50 / (1 + np.exp(0.05 * (plant.time - 400))) + 50
        )


@pytest.mark.slow
def test_no_organ_jumps_or_shrinks():
    plant, before = Arabidopsis(), None
    for time in np.arange(0, 720, 1.5):
        plant.time = time
        now = plant.organs.groupby(["metamer", "organ"])["length_mm"].first()
        if before is not None:
            gain = now - before.reindex(now.index, fill_value=0)
            assert before.index.isin(now.index).all()
            assert gain.min() > -1e-9
            # The fastest organ gains A·k/4, under 1 mm an hour. A new one starts from nothing.
            assert gain.max() < 1.5
            assert (now[~now.index.isin(before.index)] < 0.01).all()
        before = now


@pytest.mark.parametrize("hour", [150, 330, 400, 420, 432, 470, 525, 560])
@pytest.mark.slow
def test_the_picture_does_not_jump(hour):
    meshes = [
        Arabidopsis(time=hour + step).appearance.mesh(600_000).vertices
        for step in np.arange(0, 0.5, 0.1)
    ]
    for one, other in zip(meshes, meshes[1:], strict=False):  # noqa: RUF007
        assert KDTree(one).query(other)[0].max() < 1


@pytest.mark.parametrize("time", [0, 264, 491, 560, 600, 640, 5000])
def test_the_plant_fits_the_triangle_budget(time):
    assert len(Arabidopsis(time=time).appearance.mesh().faces) < 100_000


@pytest.mark.parametrize("count", [6, 11, 22])
def test_leaf_number_sets_the_leaves_and_the_bolting_metamer(count):
    main = Arabidopsis(leaf_number=count, time=2000).organs.query("~metamer.str.contains('-')")
    assert (main["organ"] == "leaf").sum() == count
    assert (
        main.query("organ == 'internode' and length_mm > 0")["metamer"].iloc[0] == f"m{count - 2}"
    )


def test_the_outline_reshapes_the_leaves_and_keeps_their_width():
    plant = Arabidopsis()
    longer = Arabidopsis(leaf_outline=[(2 * along, across) for along, across in plant.leaf_outline])
    assert size(longer, "m8", "leaf") == pytest.approx(2 * size(plant, "m8", "leaf"))
    assert size(longer, "m8", "leaf", "width_mm") == size(plant, "m8", "leaf", "width_mm")
    assert np.ptp(longer.appearance.frame[:, 0]) > 1.5 * np.ptp(plant.appearance.frame[:, 0])


@pytest.mark.parametrize("count", [7, 11, 22])
def test_each_rosette_leaf_is_narrower_for_its_length_than_the_last(count):
    organs = Arabidopsis(leaf_number=count, time=2000).organs
    rosette = organs.query("organ == 'leaf' and ~metamer.str.contains('-')")[:-2]
    assert np.diff(rosette["length_mm"] / rosette["width_mm"]).min() > 0


def test_a_saved_plant_keeps_the_sizes_of_its_release(tmp_path):
    """The sums are those that lnb 0.1.0 and 0.2.0 give for this file."""
    saved = lnb.load(Path(__file__).parents[1] / "io" / "saved_v1" / "Arabidopsis.json")
    lnb.save(saved.at(560), tmp_path / "again.json")
    plant = lnb.load(tmp_path / "again.json")
    sums = plant.organs.groupby("organ")[["length_mm", "width_mm"]].sum()
    assert sums.loc[["leaf", "sepal", "petal", "carpel"]].to_numpy().ravel() == pytest.approx(
        [529.29386, 288.40436, 478.32313, 265.48904, 389.43920, 157.62984, 111.17343, 28.78257]
    )
    distances = np.abs(plant.appearance.mesh().vertices).sum(axis=0, dtype=float)
    assert distances == pytest.approx([744732.453, 4681786.17, 683399.318])


def test_an_mtg_keeps_the_sizes_of_its_release(tmp_path):
    """lnb 0.2.0 wrote this file, and gave these sums."""
    saved = lnb.load(Path(__file__).parents[1] / "io" / "saved_v1" / "Arabidopsis.mtg")
    lnb.export(saved, tmp_path / "again.mtg")
    for plant in (saved, lnb.load(tmp_path / "again.mtg")):
        sums = plant.organs.groupby("organ")[["length_mm", "width_mm"]].sum()
        assert sums.loc[["leaf", "sepal", "petal", "carpel"]].to_numpy().ravel() == pytest.approx(
            [197.70267, 105.2398, 50.11806, 22.71271, 101.14749, 35.99969, 65.55564, 6.74307]
        )


def test_the_rules_can_turn_the_fitted_sizes_off():
    fitted = Arabidopsis(time=900)
    assumed = fitted.with_changes(rules=fitted.rules.replace("FITTED_SIZES 1", "FITTED_SIZES 0"))
    widths = [size(plant, "m11", "carpel", "width_mm") for plant in (fitted, assumed)]
    assert widths == pytest.approx([0.66, 1.13], abs=0.01)


def test_fits_of_one_plant_regrow_it_in_another():
    donor = Arabidopsis(plastochron=20)
    record = donor.measure(range(100, 700, 20)).query(
        "organ == 'leaf' and width_mm > 0.5 and metamer in ('m5', 'm8')"
    )
    fits = lnb.fit_growth(record, "time", "width_mm", ["metamer", "organ"])
    fits.loc[2] = fits.loc[0].replace("m5", "m40")
    plant = Arabidopsis(time=330)
    (left_out,) = plant.use_fits(fits)
    assert "m40" in left_out
    donor.time = 330
    assert size(plant, "m8", "leaf", "width_mm") == pytest.approx(
        size(donor, "m8", "leaf", "width_mm")
    )


@pytest.mark.parametrize(
    "values",
    [
        {"growth": [("m11", "leaf", 1, 1, 1)]},
        {"growth": [("m3", "petal", 1, 1, 1)]},
        {"angles": [("stem", 90)]},
        {"laterals": [(15, 2, 70)]},
        {"leaf_outline": [(0, 0), (1, 1)]},
    ],
)
def test_what_the_plant_lacks_is_refused(values):
    with pytest.raises(lnb.LnbError, match=next(iter(values))):
        Arabidopsis(**values)


def test_a_flower_has_four_long_and_two_short_stamens():
    organs = Arabidopsis(time=480).organs.query("metamer == 'm11' and organ == 'stamen'")
    assert organs["length_mm"].value_counts().sort_index().tolist() == [2, 4]


def test_petals_stay_in_the_bud_until_it_opens():
    def white_points(time):
        return (Arabidopsis(time=time).appearance.mesh().colors.min(axis=1) > 0.85).sum()

    assert [white_points(time) > 0 for time in (425, 438, 445)] == [False, False, True]


def test_a_curve_without_a_label_is_left_out_and_the_others_used():
    fits = pd.DataFrame({"leaf": ["m4", None], "pot": [None, "a"], "A": 9.0, "k": 0.03, "t_m": 250})
    plant = lnb.Arabidopsis()
    plant.use_fits(fits)
    assert [record[:3] for record in plant.growth] == [("m4", "leaf", 9.0)]
