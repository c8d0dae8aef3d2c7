import numpy as np
import pytest
from PIL import Image, ImageSequence

import lnb
from lnb.rendering.animation import FOOTER
from lnb.rendering.growth_frame import MOST_MODULES, growth_frame


@pytest.mark.parametrize(
    ("model", "start", "end"),
    [(lnb.Aster, 0, 60), (lnb.Cotton, 0, 160), (lnb.Arabidopsis, 60, 560), (lnb.LSystem, 0, 11)],
)
def test_the_frame_is_just_large_enough_for_every_stage(model, start, end):
    plant = model()
    before, frame = plant.time, growth_frame(plant, start, end).room.corners
    assert plant.time == before
    stages = np.array(
        [model(time=t).appearance.frame for t in range(start, end + 1, 1 + end // 12)]
    )
    stages = np.r_[stages, [model(time=end).appearance.frame]]
    needed = [stages[:, 0].min(axis=0), stages[:, 1].max(axis=0)]
    np.testing.assert_allclose(frame, needed, atol=0.04 * np.ptp(frame, axis=0).max())


@pytest.mark.parametrize("model", [lnb.Arabidopsis(), lnb.Cotton(), lnb.LSystem.preset("weed")])
def test_a_gif_shows_the_seedling_and_its_growth(model, tmp_path):
    lnb.export(model, tmp_path / "plant.gif")
    shares = []
    for frame in ImageSequence.Iterator(Image.open(tmp_path / "plant.gif")):
        red, green, blue = np.array(frame.convert("RGB"), int)[:-FOOTER].transpose(2, 0, 1)
        rows, columns = np.nonzero(np.ptp([red, green, blue], axis=0) > 20)
        if len(rows):
            shares.append(max(np.ptp(rows), np.ptp(columns)) / max(red.shape))
    assert len(shares) >= 6
    assert min(shares) > 0.2
    assert shares[-1] > 1.5 * shares[0]


def test_it_stops_short_of_a_huge_plant_or_a_failure():
    last = growth_frame(lnb.Aster(switch=55, main_k=1), 0, 60).last
    assert 30 < last.time < 55
    assert len(last.word) <= MOST_MODULES
    failing = lnb.LSystem("Axiom: A(3)\nA(x) --> F(1/x) A(x - 1)", time=1)
    assert growth_frame(failing, 0, 9).last.time == 3
