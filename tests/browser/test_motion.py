"""Growth, whole frames, a slow link, and the mouse and keyboard on the plant."""

from io import BytesIO

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

import lnb

# Notes every different picture that the canvas holds when the browser paints.
RECORD = """canvas => {
    const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d", {willReadFrequently: true});
    window.pictures = [];
    const look = () => {
        copy.clearRect(0, 0, canvas.width, canvas.height);
        copy.drawImage(canvas, 0, 0);
        let hash = 0;
        for (const pixel of new Uint32Array(copy.getImageData(0, 0, canvas.width, canvas.height).data.buffer))
            hash = (Math.imul(hash, 31) + pixel) | 0;
        if (hash !== pictures.at(-1)) pictures.push(hash);
        requestAnimationFrame(look);
    };
    look();
}"""


def green_rows(lab):
    """The first and last row of pixels in which there is plant."""
    picture = Image.open(BytesIO(lab.settled())).convert("RGB")
    red, green, blue = np.array(picture, int).transpose(2, 0, 1)
    return np.flatnonzero(((green > blue + 25) & (green > red + 10)).any(axis=1))[[0, -1]]


def test_a_plant_is_seen_to_grow_until_it_is_fitted(explore):
    lab = explore("Aster(time=35)")
    (top, base), bar = green_rows(lab), lab.explorer.locator(".lnb-scale")
    scale = bar.inner_text()
    lab.type("time", "4")
    expect(lab.explorer).to_contain_text(f"{len(lnb.Aster(time=4).units)} internodes")
    young_top, young_base = green_rows(lab)
    assert 0.25 < (base - young_top) / (base - top) < 0.6
    assert int(bar.inner_text().split()[0]) < int(scale.split()[0]) / 5

    lab.button("Fit").click()
    assert green_rows(lab)[0] < 70
    lab.button("Home").click()
    assert green_rows(lab).tolist() == [young_top, young_base]


def test_no_line_is_thinner_than_a_pixel_and_a_half(explore):
    """First a tube, and then one that has so many others beside it that all are drawn as lines."""
    lab = explore("LSystem('Axiom: !(0.0001) F(1)', time=0)")
    crowd = "n = 1\nAxiom: F(40000) A(30000)\ndecomposition\nA(n) : n > 0 --> F(0.001) A(n - 1)"
    for rules, words in ((None, "2 modules"), (crowd, "30,002 modules")):
        if rules:
            lab.explorer.locator("textarea").fill(rules)
        expect(lab.headline).to_have_text(words)
        opacity = np.array(Image.open(BytesIO(lab.settled())).convert("RGBA"))[..., 3] / 255
        assert 1.45 <= opacity[len(opacity) // 2].sum() < 3


@pytest.mark.thorough
def test_zoom_goes_to_the_treated_cotton_or_to_the_pointer(explore):
    lab = explore("Cotton.preset('ms')")
    scene, ring = lab.explorer.locator(".lnb-scene"), lab.explorer.locator(".lnb-ring")
    lab.settled()
    box, start = scene.bounding_box(), ring.bounding_box()
    middle = box["x"] + box["width"] / 2
    for _ in range(4):
        lab.button("Zoom in").click()
    lab.settled()
    assert abs(ring.bounding_box()["x"] + start["width"] / 2 - middle) < 0.5 * (start["x"] - middle)

    lab.button("Home").click()
    first = lab.settled()
    assert ring.bounding_box() == start
    lab.page.mouse.move(start["x"] + start["width"] / 2, start["y"] + start["height"] / 2)
    lab.page.keyboard.down("Control")
    for _ in range(5):
        lab.page.mouse.wheel(0, -100)
    lab.page.keyboard.up("Control")
    assert lab.settled() != first
    assert abs(ring.bounding_box()["x"] - start["x"]) < 12


def test_play_shows_only_pictures_that_stepping_shows(explore):
    lab = explore("LSystem.preset('signal', time=20)")
    lab.type("time", "0")
    page, handle = lab.page, lab.control("time").locator(".noUi-handle")
    lab.settled()
    lab.explorer.locator(".lnb-scene canvas").evaluate(RECORD)
    handle.dispatch_event("pointerdown", {"button": 2})  # As if held, so that each stays a sketch.
    stepped = set(page.evaluate("pictures"))
    for time in range(1, 23):
        handle.press("ArrowRight")
        expect(lab.control("time").locator("input")).to_have_value(str(time))
        page.wait_for_timeout(150)
        lab.wait_until_idle()
        stepped.add(
            page.evaluate(
                "new Promise(done => requestAnimationFrame(() => requestAnimationFrame(() => done(pictures.at(-1)))))"
            )
        )
    page.evaluate("pictures.length = 0")
    lab.button("Play").dispatch_event("click")
    expect(lab.control("time").locator("input")).not_to_have_value("22")
    expect(lab.control("time").locator("input")).to_have_value("22")
    played = page.evaluate("pictures")
    assert len(set(played)) > 8
    assert set(played) <= stepped


@pytest.mark.thorough
def test_the_wheel_scrolls_the_page_unless_zooming_is_asked_for(explore):
    lab = explore("Cotton(time=80)")
    page, scene = lab.page, lab.explorer.locator(".lnb-scene")
    first, top = lab.settled(), scene.bounding_box()["y"]
    scene.hover()
    page.keyboard.down("Control")
    for _ in range(30):
        page.mouse.wheel(0, 300)
    page.keyboard.up("Control")
    assert lab.settled() != first
    assert np.ptp(green_rows(lab)) > 40  # It cannot be zoomed out of sight.
    assert scene.bounding_box()["y"] == top
    lab.button("Reset").click()
    assert lab.settled() == first

    scene.hover()
    page.mouse.wheel(0, 60)
    assert lab.settled() == first
    assert scene.bounding_box()["y"] < top - 30

    # Turning the plant cuts no leaf, wherever the button is let go.
    lab.explorer.locator(".jupyter-threejs").press("ArrowLeft")
    assert lab.settled() != first
    box = scene.bounding_box()
    page.mouse.move(box["x"] + 20, box["y"] + 100)
    page.mouse.down()
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + 150, steps=4)
    page.mouse.up()
    lab.settled()
    expect(lab.explorer.locator("select").first).to_have_value("A preset, at another time")
