import http.client
from io import BytesIO
from math import log
from urllib.parse import urlsplit

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect
from scipy.ndimage import distance_transform_edt

FIG5 = "(2,3) spiral, 129.6°"


def middle_of_an_orange_leaf(png):
    red, green, blue = np.array(Image.open(BytesIO(png)).convert("RGB"), int).transpose(2, 0, 1)
    depth = distance_transform_edt((red > green + 30) & (green > blue + 30))
    return (np.unravel_index(depth.argmax(), depth.shape) / np.array(depth.shape))[::-1]


def test_the_lab_asks_for_its_token(address):
    url = urlsplit(address)
    statuses = []
    for query in ("", url.query):
        connection = http.client.HTTPConnection(url.netloc)
        connection.request("GET", f"/api/contents?{query}")
        statuses.append(connection.getresponse().status)
        connection.close()
    assert statuses == [403, 200]


@pytest.mark.thorough
def test_the_lesson_walks_the_tree_designs_and_cures(open_notebook):
    lab = open_notebook("01_phyllotaxis.ipynb")
    expect(lab.headline).to_contain_text("(2,3) spiral")
    for share, name in ((0.02, "(3,5) spiral"), (0.98, "(1,2) spiral")):
        lab.drag("leaf level", share)
        expect(lab.headline).to_contain_text(name)
    lab.settled()
    # The diagram runs from 20° to 190°, and on a log scale from d = 0.33 to 6.6.
    lab.click(".lnb-packings image", (100 - 20) / 170, 1 - log(1.3 / 0.33) / log(20))
    expect(lab.headline).to_contain_text("(3,4) spiral")

    lab.explorer.get_by_label("Preset").select_option(label="Fig. 5: a (2,3) spiral")
    expect(lab.headline).to_have_text(FIG5)
    lab.type("leaf level", "20")
    expect(lab.explorer).to_contain_text("The start does not fit")
    lab.button("Match the start").click()
    expect(lab.headline).to_contain_text("spiral")
    expect(lab.errors).to_have_count(0)


@pytest.mark.thorough
def test_sliders_and_clicks_change_the_plant(explore):
    lab = explore("Phyllotaxis()")
    first = lab.settled()
    expect(lab.headline).to_have_text(FIG5)
    expect(lab.control("diffusion").locator("input")).to_have_value("1/9")

    lab.drag("leaf level", 0.76)
    expect(lab.headline).not_to_have_text(FIG5)
    assert lab.settled() != first
    lab.type("leaf level", "150")
    expect(lab.headline).to_contain_text("(1,2) spiral")

    lab.explorer.get_by_role("button", name="Reset").click()
    expect(lab.headline).to_have_text(FIG5)
    assert lab.settled() == first

    lab.click(".lnb-field image", 0.5, 0.27)
    expect(lab.explorer).to_contain_text("Inserted a leaf in row 44, column 13")
    expect(lab.headline).not_to_have_text(FIG5)
    assert lab.settled() != first
    lab.click(".lnb-field image", 0.5, 0.27)
    expect(lab.headline).to_have_text(FIG5)

    lab.explorer.get_by_label("Preset").select_option(label="Fig. 9b: half the time step")
    expect(lab.headline).to_have_text("(2,3) spiral, 138.5°")
    shoot = lab.settled()
    expect(lab.control("diffusion").locator("input")).to_have_value("1/18")
    lab.click(".lnb-scene canvas", *middle_of_an_orange_leaf(shoot))
    expect(lab.explorer).to_contain_text(" at step ")

    lab.explorer.locator(".widget-play button").first.click()
    expect(lab.control("time").locator("input")).not_to_have_value("1700")
    lab.explorer.locator(".widget-play button").first.click()
    lab.settled()
    expect(lab.errors).to_have_count(0)

    lab.type("decay", "7")
    expect(lab.errors).to_contain_text("decay (D) must be a number from 0 to 1")
    expect(lab.control("decay").locator("input")).to_have_value("0.05")
