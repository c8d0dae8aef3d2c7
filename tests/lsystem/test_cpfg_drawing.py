"""The expected numbers are cpfg's own, from its strings, its geometry files and its window."""

import json
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lnb import LSystem
from lnb.rendering.raster import render
from tests.lsystem.test_cpfg import SURFACE, source

PROBES = json.loads(Path(__file__).with_name("turtle_probes.json").read_text())
CYLINDERS = "line style: cylinder\nrender mode: shaded\ninitial color: 1\n"
BLACK, RED, BLUE, CREAM = (0, 0, 0), (220, 0, 0), (0, 0, 220), (250, 240, 200)
MAP = {"m.map": bytes([*CREAM, *RED, *BLUE]).decode("latin-1")}
# A number, a transparency, and the ambient, diffuse, emitted and specular light.
MATERIALS = {
    "m.mat": bytes(
        [
            *(0, 0, *BLACK, *BLACK, *CREAM, *BLACK, 0),
            *(1, 0, 55, 0, 0, *RED, *BLACK, *BLACK, 0),
            *(2, 0, 0, 0, 55, *BLUE, *BLACK, *BLACK, 0),
        ]
    ).decode("latin-1")
}


def plant(axiom, view=CYLINDERS, files=MAP):
    return LSystem(source(axiom), view=view, files=files)


def mesh(*arguments):
    return plant(*arguments).appearance.mesh()


def rings(drawn):
    """The centre and the radius of each ring of a generalized cylinder."""
    points = drawn.vertices.reshape(-1, 25, 3)[:, :24]
    centres = points.mean(axis=1)
    return centres, np.linalg.norm(points - centres[:, None], axis=2).mean(axis=1)


def area(drawn):
    a, b, c = drawn.vertices[drawn.faces].transpose(1, 0, 2)
    return np.linalg.norm(np.cross(b - a, c - a), axis=1).sum() / 2


def picture(model, pixels=200):
    look = model.appearance
    return render(look.mesh(), *look.viewpoint, pixels, staging=look.staging).rgba


def red_box(model):
    """The rows and the columns that hold the plant."""
    red = picture(model)[..., 2] < 0.4
    return np.flatnonzero(red.any(axis=1)), np.flatnonzero(red.any(axis=0))


@pytest.mark.parametrize("probe", PROBES, ids=lambda probe: probe["orders"])
def test_the_turtle_ends_where_cpfgs_does(probe):
    word = plant(probe["orders"] + "?P(0,0,0)?H(0,0,0)?U(0,0,0)", probe["view"]).word
    assert word.numbers[-9:] == pytest.approx(probe["cpfg"], abs=1e-3)


@pytest.mark.parametrize("step", "Ff")
def test_the_older_tropism_bends_after_the_step(step):
    view = "tropism direction: 0,1,0\ninitial elasticity: 0.5"
    word = plant(f"+(90){step}?P(0,0){step}?P(0,0)", view).word
    assert word.parameters("P") == pytest.approx(np.array([[-1, 0], [-1.866, 0.5]]), abs=1e-3)


def test_torque_rolls_the_turtle():
    word = plant("+(90)F?U(0,0,0)", "torque: T: 0 1 0 E: 0.5").word
    assert word[-1].parameters == pytest.approx((0, -0.479426, -0.877583), abs=1e-6)


def test_a_contours_x_is_up_and_its_y_is_right():
    strip = "cver 1 3\npoints: 4 8\ntype: or\n0 0 0 3\n1 0 0 1\n3 1 0 1\n4 1 0 3\n"
    drawn = mesh("#(2)@#(1)@Gs f(3)@Ge(1)", CYLINDERS + "contour: 1 s.con", MAP | {"s.con": strip})
    np.testing.assert_allclose(drawn.bounds, [[0, 0, -4], [1, 3, 0]], atol=1e-5)


@pytest.mark.parametrize(
    ("axiom", "heights", "radii"),
    [
        ("#(2)@Gs f(4)#(4)@Ge", [1.075, 2, 2.925], [1.25, 1.5, 1.75]),
        ("#(0)@Gr(0,0,-90,1)@Gs f(4)@Gr(90,1,0,0)@Ge(4)", [0.6975, 2, 3.3025], [0.1875, 0.25, 0.1875]),
        ("#(2)@Gr(0,0,30,1)@Gs f(4)@Ge(4)", [1.0011, 1.9397, 2.9006], [1.0703, 1.0625, 1.0234]),
        ("#(2)@Gs f(4)#(4)@Gr(30,1)@Ge(4)", [1.0994, 2.0603, 2.9989], [1.2734, 1.5625, 1.8203]),
        ("#(2)@Gr(1)@Gs f(4)#(4)@Gr(30,1)@Ge(4)", [1.0994, 2.0603, 2.9989], [1.2031, 1.375, 1.6094]),
    ],
)  # fmt: skip
def test_a_cylinders_profile(axiom, heights, radii):
    centres, found = rings(mesh(axiom))
    assert centres[1:4, 1] == pytest.approx(heights, abs=1e-4)
    assert found[1:4] == pytest.approx(radii, abs=1e-4)


@pytest.mark.parametrize(
    ("before", "between", "reaches"),
    [
        ("", "", [0.45, 0.6, 0.45]),
        ("@Gt(3)", "", [1.125, 1.5, 1.125]),
        ("@Gt(3,1)", "", [0.5625, 1, 0.9375]),
        ("", "@Gt(3,1)", [0.6188, 1.05, 0.9563]),
    ],
)
def test_a_cylinder_follows_its_tangents_and_keeps_its_radius(before, between, reaches):
    centres, radii = rings(mesh(f"#(0.6){before}-(90)@Gs+(90)f(2)+(90){between}@Ge(4)"))
    assert centres[1:4, 0] == pytest.approx(reaches, abs=1e-4)
    assert radii == pytest.approx(0.3)


@pytest.mark.parametrize(("twist", "angles"), [("off", [30] * 5), ("on", [30, 70, 110, 150, 190])])
def test_a_contour_follows_a_roll_only_if_asked_to(twist, angles):
    drawn = mesh("#(2)/(30)@Gs f(4)/(160)@Ge(4)", f"{CYLINDERS}twist of cylinders: {twist}")
    x, _, z = drawn.vertices[::25].T
    assert np.degrees(np.arctan2(x, -z)) % 360 == pytest.approx(angles, abs=1e-3)


def test_a_cylinder_ends_at_its_end():
    centres, _ = rings(mesh("@Gs f(2)@Ge(1) f(2)@Gc f(1)@Gc(1)"))
    assert centres[:, 1] == pytest.approx([0, 2, 4, 5], abs=1e-5)


@pytest.mark.parametrize(
    ("axiom", "view", "radii"),
    [
        ("#(0.2)F#(2)", "", (0.1, 1)),
        ("#(0.2)F+X;#(2)#(3)", "", (0.1, 1.5)),
        ("#(0.2)F[]#(2)", "", (0.1, 0.1)),
        ("#(0.2)Ff#(2)", "", (0.1, 0.1)),
        ("#(0.2)F#(2)", "tapered lines: off", (0.1, 0.1)),
        ("#(2)F", "", (1, 1)),
        ("#(2)@D(2)F(0.5)", "", (1, 1)),
        ("@D(2)#(2)F(0.5)", "", (2, 2)),
    ],
)
def test_a_segment_tapers_to_the_next_width_and_ends_flat(axiom, view, radii):
    x, y, z = mesh(axiom, CYLINDERS + view).vertices.T
    assert sorted(set(y.round(5))) == [0, 1]
    assert [np.hypot(x, z)[y.round() == end].max() for end in (0, 1)] == pytest.approx(radii)


@pytest.mark.parametrize(
    ("view", "in_steps"),
    [
        ("initial line width: 3", True),
        ("line style: pixel\ninitial line width: 3", True),
        ("initial line width: 3 pixels\nline style: polygon", True),
        ("initial line width: 3\nline style: wireframe", True),
        ("initial line width: 3\nline style: pixel", False),
        ("line style: cylinder\ninitial line width: 3 pixels", False),
        ("initial line width: 3 pixels\nline style: wireframe", False),
    ],
)
def test_the_last_word_on_a_widths_unit_holds(view, in_steps):
    width = np.ptp(mesh("F(10)", view).bounds[:, 0])
    assert width == pytest.approx(3 if in_steps else 3 * 10 / 450, rel=0.01)


@pytest.mark.parametrize(
    ("colors", "mode", "strongest"),
    [(MAP, "filled", 0), (MATERIALS, "filled", 0), (MATERIALS, "shaded", 0), (MAP, "shaded", 2)],
)
def test_a_surface_has_the_turtles_colour_unless_a_map_is_shaded(colors, mode, strongest):
    files = colors | {"s.s": SURFACE.replace("TOP COLOR: 0", "TOP COLOR: 2")}
    view = f"surface: s s.s 1\nrender mode: {mode}\nlight direction: 0,0,1\nsurface diffuse: 0.85"
    assert set(mesh(";(1)~s", view, files).colors.argmax(axis=1)) == {strongest}


def test_a_shaded_map_takes_a_surfaces_colour_from_down_its_ramp():
    ramp = {"m.map": bytes(np.repeat(np.arange(256), 3).tolist()).decode("latin-1"), "s.s": SURFACE}
    drawn = mesh(";(100)~s", "surface: s s.s 1\nshade mode: 3\nlight direction: 0,0,1", ramp)
    assert drawn.colors * 255 == pytest.approx(96)


GREY = {
    "m.mat": bytes([0] * 15 + [1, 0, *BLACK, 153, 153, 153, *BLACK, *BLACK, 0]).decode("latin-1"),
    "s.s": SURFACE,
}


def brightness(axiom, lights):
    """Of the picture, where 1 is the grey material square to one white light."""
    look = plant(axiom, f"{CYLINDERS}surface: s s.s 1\n{lights}", GREY).appearance
    rgba = render(look.mesh(), 0, 0, 120, staging=look.staging._replace(background=None)).rgba
    return rgba[rgba[..., 3] > 0.9, :3].mean() / 0.6


@pytest.mark.parametrize(
    ("axiom", "lights", "lambert"),
    [
        ("~s", "light direction: 0,0,5", 1),
        ("/(180)~s", "light direction: 0,0,5", 1),
        ("~s", "light direction: 1,1,1", 3**-0.5),
        ("~s", "light direction: 0,0,-1", 0),
        ("~s", "", 0),
        ("~s", "light: V: 0 0 1\nlight direction: 1,0,0", 1),
        ("~s", "light: V: 0 0 1 D 0.5 0.5 0.5", 0.5),
        ("~s", "light: V: 0 0 1 D: 0.3 0.3 0.3\nlight: V: 0 0 1 D: 0.4 0.4 0.4", 0.7),
        ("&(60)~s", "light: V: 0 1 0", 0.75**0.5),
        ("^(60)~s", "light: V: 0 1 0", 0),
        ("+(45)F(5)", "light: V: 0 1 0\nlight: V: 0 -1 0", 2**0.5 / 4),
        ("F(5)", "light direction: 0,0,1", np.pi / 4),
        ("@O(1)", "light direction: 1,1,3", 0.61),
    ],
)
def test_a_material_is_as_bright_as_its_lights_make_it(axiom, lights, lambert):
    """These numbers are the mean cosine between the light and what is seen of the shape."""
    assert brightness(axiom, lights) == pytest.approx(lambert, abs=0.13)


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize(
    ("view", "note"),
    [
        ("render mode: shadows", "shadows"),
        ("render mode: shaded\nlight: O: 1 2 3", "point light"),
        ("render mode: shaded\nlight: O: 1 2 3 P: 0 -1 0 0 4", "spotlight"),
        ("render mode: shaded\nlight: V: 1 2 3", ""),
        ("render mode: filled\nlight: O: 1 2 3", ""),
    ],
)
def test_lighting_that_is_not_followed_gets_a_note(view, note):
    notes = plant("F", view, MATERIALS).notes
    assert [note in each for each in notes] == ([True] if note else [])


@pytest.mark.parametrize(("mode", "count"), [("filled", 1), ("interpolated", 3)])
def test_a_polygon_has_its_first_corners_colour(mode, count):
    drawn = mesh(";(1){.;(2)f-f-f}", f"angle increment: 90\nrender mode: {mode}")
    assert len(np.unique(drawn.colors, axis=0)) == count
    assert drawn.colors[0] * 255 == pytest.approx(RED)


def test_a_concave_polygon_keeps_its_notch():
    outline = "{.f(3)-f(1)-f(2)+f(1)+f(2)-f(1)-f(3)}"
    assert area(mesh(outline, "angle increment: 90")) == pytest.approx(7)
    assert area(LSystem(f"angle = 90\nAxiom: {outline}").appearance.mesh()) == pytest.approx(7)


@given(st.lists(st.integers(1, 9), min_size=2, max_size=12), st.integers(0, 359), st.booleans())
def test_any_skyline_is_filled_exactly(heights, tilt, backwards):
    turn, back = "-+" if backwards else "+-"
    rises = np.diff([0, *heights, 0]).tolist()
    outline = f"{turn}f{back}".join(f"f({rise})" for rise in rises)
    drawn = LSystem(f"angle = 90\nAxiom: &({tilt})/(20){{.{outline}}}").appearance.mesh()
    assert area(drawn) == pytest.approx(sum(heights), rel=1e-4)


def test_a_polygon_that_crosses_itself_is_still_drawn():
    assert area(LSystem("angle = 144\nAxiom: {.f+f+f+f(2)+(30)f}").appearance.mesh()) > 0


def test_discs_and_rings():
    np.testing.assert_allclose(mesh("&(90)@o(2)").bounds, [[-1, -1, 0], [1, 1, 0]], atol=1e-6)
    np.testing.assert_allclose(mesh("&(90)@c(2)").bounds, [[-1, 0, -1], [1, 0, 1]], atol=1e-6)
    assert area(mesh("#(0.2)@bo(2)")) == pytest.approx(2 * np.pi * 0.2, rel=0.02)
    assert np.ptp(mesh("F(9)@O", "initial line width: 2 pixels").bounds[:, 2]) > 1.9


def test_a_function_of_a_set_keeps_the_case_of_its_name():
    curves = "funcgalleryver 1 1\nitems: 1\nfver 1 1\nname: Size\npoints: 4\n0 3\n.3 3\n.7 3\n1 3\n"
    model = plant("A\nA --> F(func(Size,0.5))", "function set: f.fset", {"f.fset": curves})
    assert model.word == "F(3)"


def test_what_a_cut_removes_can_be_hidden_at_once():
    rules = "F[XF(5)]F\nX --> %"
    assert mesh(rules).bounds[1, 1] == pytest.approx(6)
    assert mesh(rules, CYLINDERS + "interpretation past %: off").bounds[1, 1] == pytest.approx(2)


@pytest.mark.parametrize(("colors"), [MAP, MATERIALS])
@pytest.mark.parametrize("axiom", ["F", "X"])
def test_the_background_is_the_models_own(colors, axiom):
    corner = picture(plant(axiom, "initial line width: 0.1", colors))[0, 0]
    assert corner * 255 == pytest.approx([*CREAM, 255], abs=0.5)


PERSPECTIVE = "projection: perspective\nviewpoint: 0,1,10\nview reference point: 0,1,0\n"


@pytest.mark.parametrize(
    ("axiom", "view", "pixels"),
    [
        ("F(10)", "", 200),
        ("F(10)", "box: x: -5,5 y: 0,20 z: -9,9\nscale factor: 0.5", 50),
        ("F(2)", PERSPECTIVE, 48),
        ("F(2)", PERSPECTIVE + "scale factor: 0.5", 24),
        ("F(2)", PERSPECTIVE + "viewing angle: 90", 20),
        ("@M(0,0,5)F(2)", PERSPECTIVE, 97),
        ("&(90)F(10)", "viewpoint: 0,10,0.01", 200),
    ],
)
def test_the_camera_and_the_box_give_the_size_in_the_window(axiom, view, pixels):
    rows, _ = red_box(plant(axiom, f"initial color: 1\ninitial line width: 0.2\n{view}"))
    assert len(rows) == pytest.approx(pixels, abs=2)


def test_a_twist_turns_the_picture_clockwise():
    model = plant("F(9);(2)F", "initial color: 1\ninitial line width: 0.2\ntwist: 900")
    rows, columns = red_box(model)
    assert len(rows) < 8
    assert (columns[0], columns[-1]) == pytest.approx((0, 180), abs=2)


@pytest.mark.parametrize(
    "view",
    ["viewpoint: 0,0,0\nprojection: perspective", "scale factor: 0", "box: x: 1,1 y: 1,1 z: 1,1",
     "box: x: 5,-5 y: 9,0 z: 0,0", "viewing angle: 720\nprojection: perspective", "box: x: 1"],
)  # fmt: skip
def test_a_camera_that_makes_no_sense_still_gives_a_picture(view):
    assert np.isfinite(picture(plant("F[+F]F", view))).all()


@pytest.mark.parametrize(
    ("between", "width"),
    [
        *((order, 0.5) for order in ["A", "+", "&", "/", "|", "!(3)", ";", "?P(0,0,0)", "?(1)"]),
        *((order, 2) for order in ["f", "[]", "@v", "@R(0,1,0)", "@D(1)", "@#(1)", "@Tf", "$"]),
    ],
)
def test_a_segment_tapers_to_a_width_that_is_set_across_some_orders(between, width):
    tapered = plant(f"!(2)F{between}!(0.5)")
    vertices = tapered.appearance.mesh().vertices
    top = vertices[np.isclose(vertices[:, 1], 1)]
    assert 2 * np.hypot(top[:, 0], top[:, 2]).max() == pytest.approx(width)
