"""An exported page, from a file, with every request refused."""

from html import escape

import pytest
from playwright.sync_api import expect

import lnb
from lnb.models.catalogue import MODELS

PICTURE = "canvas => canvas.toDataURL()"
# The middle of the greenest stretch of the canvas's middle column.
GREEN = """canvas => {
    const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d");
    copy.drawImage(canvas, 0, 0);
    const {data} = copy.getImageData(0, 0, canvas.width, canvas.height), rows = [];
    for (let y = 0; y < canvas.height; y++) {
        const at = 4 * (y * canvas.width + (canvas.width >> 1));
        if (data[at + 1] > data[at] + 20) rows.push(y);
    }
    return {x: canvas.clientWidth / 2, y: rows[rows.length >> 1], tall: rows.length};
}"""


@pytest.fixture
def open_page(browser, tmp_path):
    context = browser.new_context(
        viewport={"width": 700, "height": 560}, has_touch=True, offline=True
    )
    page, complaints = context.new_page(), []
    page.on("pageerror", lambda error: complaints.append(str(error)))
    page.on("request", lambda r: r.url.startswith(("file:", "blob:")) or complaints.append(r.url))

    def open_one(model, framed=False, **steps):
        lnb.export(model, path := tmp_path / "plant.html", **steps)
        assert path.stat().st_size < 3_000_000
        if framed:
            inside = escape(path.read_text(encoding="utf-8"))
            frame = f'<iframe sandbox="allow-scripts" width="600" height="500" srcdoc="{inside}">'
            path.write_text(f'<meta charset="utf-8">{frame}</iframe>', encoding="utf-8")
        page.goto(path.as_uri())
        found = page.frame_locator("iframe") if framed else page
        expect(found.locator("#value")).not_to_be_empty()
        return found

    yield open_one
    context.close()
    assert complaints == []


@pytest.mark.parametrize("name", MODELS)
def test_each_model_grows(open_page, name):
    model = MODELS[name]()
    page = open_page(model)
    expect(page.locator("#value")).to_contain_text(f"{model.time:g}")
    expect(page.locator("pre")).to_have_text(f"lnb.{model!r}")
    grown, last = page.locator("canvas").evaluate(PICTURE), page.locator("#value").inner_text()
    page.locator("input[type=range]").fill("5")
    expect(page.locator("#value")).not_to_have_text(last)
    assert page.locator("canvas").evaluate(PICTURE) != grown


@pytest.mark.parametrize("framed", [False, True])
def test_playing_turning_tapping_and_the_scale_bar(open_page, framed):
    page = open_page(lnb.LSystem("width = 1\nAxiom: F(2)\nF(x) --> F(x + 4)", time=2), framed)
    canvas, bar = page.locator("canvas"), page.locator(".scale")
    stem = canvas.evaluate(GREEN)
    steps = float(bar.inner_text().split()[0])
    assert stem["tall"] / bar.bounding_box()["width"] * steps == pytest.approx(10.5, abs=0.6)
    canvas.tap(position={"x": stem["x"], "y": stem["y"]})
    expect(page.locator(".name")).to_have_text("F(10)")

    first = canvas.evaluate(PICTURE)
    canvas.drag_to(canvas, source_position={"x": 50, "y": 100}, target_position={"x": 90, "y": 220})
    assert canvas.evaluate(PICTURE) != first
    page.get_by_role("button", name="Home").tap()
    page.get_by_role("button", name="Play").tap()
    expect(page.locator("#value")).to_have_text("0 steps")
    expect(page.get_by_role("button", name="Play")).to_be_visible()
    assert canvas.evaluate(PICTURE) == first


def test_another_parameter_in_place_of_time(open_page):
    page = open_page(lnb.Aster(time=20), switch=[5, 10, 20])
    expect(page.get_by_label("switch")).to_have_value("2")
    page.get_by_label("switch").fill("0")
    expect(page.locator("#value")).to_have_text("5 iteration")
    expect(page.locator("pre")).to_contain_text("switch=[5, 10, 20]")


def test_a_users_text_stays_text(open_page):
    text = "</script><b>$x <!--"
    page = open_page(lnb.LSystem(f'Axiom: F @L("{text}") /* </pre><b> */', time=0))
    expect(page.locator(".labels")).to_have_text(text)
    expect(page.locator("pre")).to_contain_text("</pre><b>")
    expect(page.locator("b")).to_have_count(0)
