from io import BytesIO
from itertools import combinations

import matplotlib
import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure
from matplotlib.legend import Legend
from matplotlib.text import Text
from PIL import Image

import lnb
from lnb.rendering.coloring import ColorKey


def post(height):
    return lnb.LSystem(f"#define H {height}\nAxiom: !(1)F(H)", time=0)


def pixels(picture, dpi=60):
    picture.savefig(saved := BytesIO(), format="png", dpi=dpi)
    return np.asarray(Image.open(saved))


def heights(picture):
    """Of each thing that has a colour, from left to right."""
    colored = np.ptp(pixels(picture)[..., :3], axis=2) > 25
    edges = np.flatnonzero(np.diff(colored.any(axis=0))).reshape(-1, 2)
    return [colored[:, left : right + 1].any(axis=1).sum() for left, right in edges]


def texts(picture):
    return [text.get_text() for text in picture.findobj(Text) if text.get_text()]


def test_several_plants_are_at_one_scale_with_one_bar():
    picture = lnb.plot([post(10), post(25)])
    short, tall = heights(picture)
    assert tall / short == pytest.approx(2.5, rel=0.05)
    assert {"H = 10", "H = 25"} <= set(texts(picture))
    assert sum(text.endswith("units") for text in texts(picture)) == 1


def test_centimetres_and_millimetres_are_brought_to_one_unit():
    cotton = lnb.Cotton(time=50)
    cress = lnb.Arabidopsis()
    images = lnb.plot([cotton, cress], view="from the front").axes[0].images
    drawn = [np.ptp(image.shot.mesh.bounds[:, 1]) for image in images]
    true = [np.ptp(cotton.appearance.frame[:, 1]), np.ptp(cress.appearance.frame[:, 1]) / 10]
    assert drawn == pytest.approx(true, rel=0.02)


def test_a_label_stays_text():
    picture = lnb.plot({r"$5 \notacommand$": post(3), "_b": post(4)})
    pixels(picture)
    assert {r"$5 \notacommand$", "_b"} <= set(texts(picture))


def test_it_draws_on_the_user_s_axes_from_the_chosen_side():
    figure = Figure()
    front, above = figure.subplots(1, 2)
    assert lnb.plot(post(10), ax=front, view="from the front") is figure
    lnb.plot(post(10), ax=above, view="from above")
    assert np.ptp(front.get_ylim()) > 10 > 2 * np.ptp(above.get_ylim())  # With its shadow.


@pytest.mark.parametrize(("background", "color"), [("black", (0, 0, 0, 255)), ("none", None)])
def test_a_background(background, color):
    drawn = pixels(lnb.plot(post(10), background=background))
    beside = tuple(drawn[len(drawn) // 2, len(drawn) // 5])
    assert beside == color if color else beside[3] == 0


def test_plants_share_one_colour_bar():
    short, tall = (lnb.LSystem(f"Axiom: F({n})F({n})", time=0) for n in (1, 4))
    _, bar = lnb.plot([short, tall], color="y").axes
    assert (bar.get_ylabel(), bar.get_ylim()[1]) == ("y", tall.organs["y"].max())
    _, bar = lnb.plot(tall, sky=(0, 30)).axes
    assert bar.get_ylim() == pytest.approx((0, 2))


@pytest.mark.parametrize(
    ("models", "options", "message"),
    [
        ([], {}, "at least one"),
        ([lnb.Aster(), 3], {}, "model"),
        ([lnb.Aster(), lnb.Cotton(time=5)], {}, "no scale in common"),
        (post(1), {"view": "from below"}, "view must be"),
        (post(1), {"view": (0, 100)}, "elevation"),
        (post(1), {"background": "nocolour"}, "must be a colour"),
        (post(1), {"color": "ordr"}, "order"),
        (post(1), {"color": "order", "sky": "overcast"}, "sky or color"),
        (post(1), {"color": pd.Series({"a": 1})}, "module"),
        (post(1), {"ax": post(2)}, "put them in a list"),
    ],
)
def test_bad_options_are_explained(models, options, message):
    with pytest.raises(lnb.LnbError, match=message):
        lnb.plot(models, **options)


def test_an_edge_is_as_sharp_in_pixels_at_any_resolution(tmp_path):
    """An enlarged bitmap would draw a sloping edge as steps of several pixels."""
    slope = lnb.LSystem("Axiom: !(2)+(40)F(10)", time=0)
    lnb.export(slope, tmp_path / "fine.png", dpi=500)
    drawn = np.asarray(Image.open(tmp_path / "fine.png").convert("RGB"))
    assert len(drawn) == 3000
    colored = np.ptp(drawn[1200:1800], axis=2) > 25
    assert np.abs(np.diff(colored.argmax(axis=1))).max() <= 2


def test_type_follows_the_user_s_font_size():
    def sizes(points):
        with matplotlib.rc_context({"font.size": points}):
            picture = lnb.figure("aster-fig6").figure
        return np.array([text.get_fontsize() for text in picture.findobj(Text) if text.get_text()])

    assert set(np.round(sizes(12) / sizes(8), 3)) == {1.5}


@pytest.mark.parametrize(
    "id", ["phyllotaxis-fig9", "phyllotaxis-fig14", "cotton-table1", "cotton-defoliation"]
)
def test_no_writing_collides_at_six_inches(id, monkeypatch):
    picture = lnb.figure(id).figure
    width, height = picture.get_size_inches()
    picture.set_size_inches(6, 6 * height / width)
    boxes = {}
    draw = Text.draw

    def note_and_draw(text, renderer):
        whole = text.get_text()
        if whole.strip() and text.get_visible():
            text.set_text(whole.lstrip(" \n"))  # Blank lines only keep room.
            boxes[text] = Text.get_window_extent(text, renderer).padded(-1.5)
            text.set_text(whole)
        draw(text, renderer)

    monkeypatch.setattr(Text, "draw", note_and_draw)
    picture.canvas.draw()
    assert len(boxes) > 10
    assert [(a, b) for a, b in combinations(boxes, 2) if boxes[a].overlaps(boxes[b])] == []
    assert max(box.x1 for box in boxes.values()) < picture.bbox.x1
    assert min(text.get_fontsize() for text in boxes) > 5.9


def test_a_column_of_words_gives_each_word_a_colour_of_its_own():
    plant = lnb.Cotton(time=70)
    picture = lnb.plot(plant, color="organ")
    (legend,) = picture.findobj(Legend)
    names = [label.get_text() for label in legend.get_texts()]
    assert names == sorted(set(plant.organs["organ"]))
    colors = ColorKey("organ", names=tuple(names)).colors(plant.organs["organ"])
    by_organ = plant.organs.assign(color=list(map(tuple, colors))).groupby("organ")["color"]
    assert (by_organ.nunique() == 1).all()
    assert by_organ.first().is_unique
