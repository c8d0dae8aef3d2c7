from io import BytesIO
from pathlib import Path

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect
from scipy.ndimage import distance_transform_edt

SAMPLE = Path(__file__).parents[2] / "notebooks" / "synthetic_leaves.csv"


def greenest_on_the_right(png):
    red, green, blue = np.array(Image.open(BytesIO(png)).convert("RGB"), int).transpose(2, 0, 1)
    leafy = distance_transform_edt(green > np.maximum(red, blue) + 20)
    leafy[:, : leafy.shape[1] // 2] = 0
    return (np.unravel_index(leafy.argmax(), leafy.shape) / np.array(leafy.shape))[::-1]


@pytest.mark.thorough
def test_defoliating_cotton(open_notebook):
    lab = open_notebook("05_cotton.ipynb")
    first = lab.settled()
    lab.button("MS").click()
    expect(lab.headline).to_contain_text("Branch 10: 2 nodes")
    lab.explorer.get_by_role("button", name="MS + branch").click()
    expect(lab.headline).to_contain_text("Branch 10: 1 node,")
    assert lab.settled() != first
    lab.explorer.get_by_role("button", name="Undo").click()
    expect(lab.headline).to_contain_text("Branch 10: 2 nodes")
    lab.type("time", "70")
    lab.click(".lnb-scene", *greenest_on_the_right(lab.settled()))
    expect(lab.explorer).to_contain_text("your cuts")
    expect(lab.errors).to_have_count(0)


@pytest.mark.thorough
def test_regrowing_arabidopsis_from_a_file(open_notebook):
    lab = open_notebook("06_arabidopsis.ipynb")
    first = lab.settled()
    lab.type("time", "360")
    expect(lab.headline).to_contain_text("Day 15.0")
    lab.button("Fit").click()
    rosette = lab.settled()
    assert rosette != first
    lab.click(".lnb-scene", 0.5, 0.5)
    expect(lab.explorer).to_contain_text("mm wide.")

    lab.explorer.get_by_text("Leaf outline").click()
    lab.explorer.locator(".lnb-outline .dot").nth(5).hover()
    box = lab.explorer.locator(".lnb-outline").bounding_box()
    lab.page.mouse.down()
    lab.page.mouse.move(box["x"] + 0.7 * box["width"], box["y"] + 0.38 * box["height"], steps=6)
    lab.page.mouse.up()
    reshaped = lab.settled()
    assert reshaped != rosette

    lab.upload("Your measurements", {SAMPLE.name: SAMPLE.read_bytes()})
    lab.button("Use these curves").click()
    expect(lab.explorer).to_contain_text("curves now shape the plant")
    assert lab.settled() != reshaped
    expect(lab.errors).to_have_count(0)


def test_weather_is_confirmed_in_a_panel_that_fits_a_small_explorer(explore):
    lab = explore('Cotton(time=20), controls=["season"], view=["plant", "bolls"]')
    file = Path(__file__).parents[1] / "io" / "weather" / "outage.csv"
    lab.upload("Weather", {file.name: file.read_bytes()})
    panel = lab.explorer.locator(".lnb-upload")
    expect(panel.locator(".lnb-note")).to_contain_text("8 July 2023 to 13 July 2023")
    for part in (lab.button("Use this weather"), panel.locator(".lnb-chart")):
        expect(part).to_be_in_viewport(ratio=0.99)
    expect(panel.get_by_label("What tmin is")).to_have_value("minimum")
    panel.get_by_label("days to fill").fill("6")
    lab.page.keyboard.press("Enter")
    expect(panel).to_contain_text("Filled in from the days on either side")
    lab.button("Use this weather").click()
    expect(lab.explorer.locator(".lnb-message")).to_contain_text("emerges on 20 June 2023")
    expect(lab.explorer.locator(".lnb-scene")).to_be_visible()
    expect(lab.errors).to_have_count(0)
