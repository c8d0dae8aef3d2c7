"""Pictures that the browser draws, with the kernel at hand and with one as far as Binder's."""

import os
import shutil
import statistics
import tempfile
from pathlib import Path

from playwright.sync_api import expect, sync_playwright

import lnb
from tests.benchmarks.measure import Result
from tests.browser.lab import QUIET_CHROMIUM, Notebook, laptop_page, running_lab, write_notebook
from tests.browser.slow_link import COUNT_PICTURES, through_a_link

SECONDS = 12
# Each with a slider, and the views of a lesson's small explorer.
MODELS = {
    "Aster": ("switch", ["plant", "stages"]),
    "Cotton": ("temperature", ["plant", "pool"]),
    "Arabidopsis": ("divergence", ["plant", "curve"]),
    "Meristem": ("widening", ["plant", "packings"]),
}
STEP_THE_PAGE = """seconds => new Promise(done => {
    const [slider, end] = [document.querySelector("#step"), performance.now() + 1000 * seconds];
    let seen = -1;
    const step = () => {
        if (performance.now() > end) return done();
        if (seen !== drawnAt.length) {
            seen = drawnAt.length;
            slider.value = (+slider.value + 1) % (+slider.max + 1);
            slider.dispatchEvent(new Event("input"));
        }
        requestAnimationFrame(step);
    };
    step();
})"""


def pictures_played(lab):
    lab.button("Back to the start").click()
    lab.settled()
    lab.page.evaluate(COUNT_PICTURES)
    lab.button("Play").dispatch_event("click")
    lab.page.wait_for_timeout(1000 * SECONDS)
    count = lab.page.evaluate("drawnAt.length")
    lab.button("Pause").dispatch_event("click")
    lab.settled()
    return count


def slider_to_picture(lab):
    lab.page.evaluate(
        "addEventListener('pointerdown', () => window.pressed = performance.now(), true)"
    )
    times = []
    for pixels in (-30, 40, -35, 45, -20):
        handle = lab.explorer.locator(".noUi-handle").first.bounding_box()
        lab.page.evaluate(COUNT_PICTURES)
        lab.page.mouse.click(
            handle["x"] + handle["width"] / 2 + pixels, handle["y"] + handle["height"] / 2
        )
        lab.page.wait_for_function("drawnAt.length", timeout=10_000)
        times.append(lab.page.evaluate("drawnAt[0] - pressed"))
        lab.settled()
    return statistics.median(times)


def pictures_of_a_page(browser, model, box, folder):
    """As many as this browser can draw of that plant, at that size, with no kernel at all."""
    lnb.export(model, folder / "page.html")
    page = laptop_page(browser)
    page.set_viewport_size({"width": round(box["width"]), "height": round(box["height"]) + 70})
    page.goto((folder / "page.html").as_uri())
    page.evaluate(COUNT_PICTURES)
    page.evaluate(STEP_THE_PAGE, SECONDS)
    count = page.evaluate("drawnAt.length")
    page.close()
    return count


def results():
    home = Path(tempfile.mkdtemp())
    chromium = os.environ.get("LNB_CHROMIUM") or shutil.which("chromium")
    with (
        running_lab(home) as direct,
        through_a_link(direct) as (link, address),
        sync_playwright() as playwright,
    ):
        browser = playwright.chromium.launch(executable_path=chromium, args=QUIET_CHROMIUM)
        page = laptop_page(browser)
        for name, (slider, views) in MODELS.items():
            call = f"lnb.explore(lnb.{name}(), controls={[slider, 'time']}, view={views})"
            write_notebook(home / "notebooks" / f"{name}.ipynb", f"import lnb\n{call}")
            link.at_hand()
            lab = Notebook(page, address, f"{name}.ipynb")
            lab.settled()
            near_ms = slider_to_picture(lab)
            link.like_binder()
            far_ms = slider_to_picture(lab)
            lab.button("Reset").click()
            far = pictures_played(lab)
            link.at_hand()
            near = pictures_played(lab)
            expect(lab.errors).to_have_count(0)
            box = lab.explorer.locator(".lnb-scene").bounding_box()
            lab.close()

            most = pictures_of_a_page(browser, getattr(lnb, name)(), box, home)
            yield Result(
                f"{name}: played in {SECONDS} s, with the kernel at hand", near, "pictures"
            )
            yield Result(f"{name}: with a distant kernel", far, "pictures", at_least=0.8 * near)
            yield Result(f"{name}: its exported page, at full speed", most, "pictures")
            yield Result(f"{name}: from a slider to its picture, at hand", near_ms, "ms")
            yield Result(f"{name}: from a slider to its picture, distant", far_ms, "ms")
    shutil.rmtree(home, ignore_errors=True)
