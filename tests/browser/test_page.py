"""An explorer on the page: its size, its accessibility, its files, and its cell."""

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.benchmarks.explorers import OPENINGS
from tests.browser.lab import LAPTOP

FULLEST = "Cotton"
# Whatever sticks out of the explorer, or out of a box that hides the rest of it.
CUT_OFF = """explorer => [...explorer.querySelectorAll(".lnb-scene canvas, .bqplot, .lnb-scene, table, button, select, input")]
    .filter(part => part.checkVisibility())
    .filter(part => {
        const own = part.getBoundingClientRect();
        const box = (part.parentElement.closest(".lnb-scene, .widget-html") ?? explorer).getBoundingClientRect();
        return own.right > box.right + 1 || own.left < box.left - 1 || own.width < 10 || own.height < 10;
    }).map(part => part.outerHTML.slice(0, 90))"""
SMALLEST_TYPE = """explorer => Math.min(...[...explorer.querySelectorAll("button, select, input, textarea, td, svg text, .lnb-facts")]
    .filter(part => part.checkVisibility() && (part.value || part.textContent))
    .map(part => parseFloat(getComputedStyle(part).fontSize)))"""
WCAG = {"runOnly": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa"], "resultTypes": ["violations"]}
# axe does not judge text in SVG, so the charts' text is measured against the page.
CHART_CONTRAST = """explorer => {
    const light = color => color.match(/[\\d.]+/g).map(Number);
    const ground = light(getComputedStyle(explorer.closest(".jp-Notebook")).backgroundColor);
    const luminance = ([r, g, b, a = 1]) => [r, g, b]
        .map((part, k) => (a * part + (1 - a) * ground[k]) / 255)
        .map(part => part <= 0.04045 ? part / 12.92 : ((part + 0.055) / 1.055) ** 2.4)
        .reduce((sum, part, k) => sum + part * [0.2126, 0.7152, 0.0722][k], 0.05);
    return Math.min(21, ...[...explorer.querySelectorAll("svg text")].filter(text => text.textContent).map(text => {
        const ratio = luminance(light(getComputedStyle(text).fill)) / luminance(ground);
        return Math.max(ratio, 1 / ratio);
    }));
}"""


def assert_accessible(lab):
    found = Axe().run(lab.page, context=".lnb", options=WCAG)
    assert found.violations_count == 0, found.generate_report()
    assert lab.explorer.evaluate(CHART_CONTRAST) >= 4.5


@pytest.mark.parametrize(
    "name",
    [pytest.param(x, marks=() if x == FULLEST else pytest.mark.thorough) for x in OPENINGS],
)
def test_an_explorer_fits_any_window_and_is_accessible(explore, name):
    lab = explore(OPENINGS[name])
    page, scene = lab.page, lab.explorer.locator(".lnb-scene").first
    for control in lab.explorer.locator(".lnb-controls .lnb-control:visible").all():
        expect(control).to_be_in_viewport(ratio=1)
    for label in lab.explorer.locator(".lnb-controls .lnb-label").all_inner_texts()[:1]:
        lab.drag(label.strip(), 0.2)  # New ticks too must be legible.
    lab.explorer.locator("select", has_text="sunlight").select_option(label="Colour by sunlight")
    expect(lab.explorer.locator(".lnb-heading")).to_contain_text("of open ground")
    lab.settled()
    lab.explorer.evaluate("element => element.scrollIntoView({block: 'center'})")
    for part in (lab.control("sun's elevation"), lab.explorer.locator(".lnb-legend")):
        expect(part).to_be_in_viewport(ratio=0.9)
    for fold in lab.explorer.locator(".lnb-fold").all():
        fold.press("Enter")
        expect(fold).to_have_attribute("aria-expanded", "true")
    for tab in lab.explorer.locator(".lnb-tab").all()[::-1] or [None]:
        if tab:
            tab.press("Enter")
            expect(tab).to_have_attribute("aria-pressed", "true")
        expect(lab.explorer).to_be_in_viewport(ratio=1)
        assert_accessible(lab)
    expect(lab.explorer.get_by_role("slider", name="time")).to_have_count(1)
    expect(lab.explorer.get_by_role("img", name="Arrow keys turn it").first).to_be_visible()

    usual = scene.bounding_box()["width"]
    for width in (820, 1100, 1920):
        page.set_viewport_size(LAPTOP | {"width": width})
        lab.settled()
        assert lab.explorer.evaluate(CUT_OFF) == []
    assert scene.bounding_box()["width"] > 1.4 * usual
    expect(lab.explorer).to_be_in_viewport(ratio=1)

    page.set_viewport_size({"width": 1920, "height": 1080})
    lab.button("Full screen").click()
    lab.settled()
    assert lab.explorer.bounding_box() == {"x": 0, "y": 0, "width": 1920, "height": 1080}
    assert scene.bounding_box()["height"] > 500
    assert lab.explorer.evaluate(SMALLEST_TYPE) >= 16
    assert lab.explorer.evaluate(CUT_OFF) == []
    lab.button("Leave full screen").click()

    page.get_by_role("menuitem", name="Settings").click()
    page.locator(".lm-Menu").get_by_text("Theme", exact=True).click()
    page.get_by_text("JupyterLab Dark", exact=True).click()
    expect(page.locator("body")).to_have_attribute("data-jp-theme-light", "false")
    expect(page.locator("#jupyterlab-splash")).to_have_count(0)
    assert_accessible(lab)
    expect(lab.errors).to_have_count(0)


@pytest.mark.thorough
def test_a_file_that_is_too_large_is_refused_and_the_kernel_still_answers(explore):
    lab = explore("Aster(time=5)")
    lab.upload("Upload", {"big.json": bytes(11_000_000)})
    expect(lab.errors).to_contain_text("big.json: 11.0 MB is more than the 9 MB")
    lab.upload("Upload", {"<b>.json": bytes(8_900_000)})
    expect(lab.errors).to_contain_text("<b>.json is damaged")
    lab.type("time", "45")
    expect(lab.headline).to_have_text("Flowering: 36 flowers, 4 fruits")


@pytest.mark.thorough
def test_running_again_leaks_nothing_and_reopening_shows_the_still(explore):
    lab = explore(
        "Aster()", "import ipywidgets\nprint(len(ipywidgets.widgets.widget._instances), 'widgets')"
    )
    page, still = lab.page, lab.page.get_by_role("img", name="Aster in 3D. Flowering: 36 flowers")
    counts = []
    for run in range(3):
        lab.settled()
        lab.run(1)
        expect(page.locator(".jp-CodeCell .jp-InputPrompt").nth(1)).to_have_text(
            f"[{2 * run + 2}]:"
        )
        counts.append(page.locator(".jp-OutputArea-output pre").last.inner_text())
        lab.run(0)
        expect(page.locator(".jp-CodeCell .jp-InputPrompt").first).to_have_text(f"[{2 * run + 3}]:")
    assert len(set(counts)) == 1
    lab.type("time", "35")
    expect(lab.explorer).to_contain_text("863 internodes")
    expect(still).to_be_hidden()

    with page.expect_response(
        lambda answer: answer.request.method == "PUT" and "contents" in answer.url
    ):
        page.locator(".jp-Toolbar [data-command='docmanager:save']").click()
    page.goto("about:blank")
    lab.stop_kernels()
    lab.open()
    expect(still).to_be_visible()
    page.wait_for_timeout(3000)  # The search for the widget has to fail first.
    expect(still).to_be_visible()
    assert "model not found" not in page.locator(".jp-CodeCell").first.inner_text()
    lab.run(0)
    expect(lab.headline).to_have_text("Flowering: 36 flowers, 4 fruits")
    expect(still).to_be_hidden()
