"""The explorers outside JupyterLab, and the pages that are not lessons."""

import pytest
from playwright.sync_api import expect

from lnb.cli.lab import copy_notebooks
from lnb.models.catalogue import MODELS
from tests.browser.lab import ERRORS, running, write_notebook

YOUNG = {
    "Phyllotaxis": 600,
    "Meristem": 150,
    "LSystem": 4,
    "Aster": 18,
    "Branching": 12,
    "Cotton": 45,
    "Arabidopsis": 300,
}
# pythreejs replaces a canvas that has long been idle by an image.
PICTURE = "view => view.src ?? view.toDataURL()"


@pytest.mark.thorough
@pytest.mark.parametrize("application", ["voila", "notebook"])
def test_every_explorer_answers(application, page, tmp_path):
    cells = [f"import lnb\nlnb.explore(lnb.{name}(time={YOUNG[name]}))" for name in MODELS]
    write_notebook(tmp_path / "all.ipynb", *cells)
    voila = application == "voila"
    arguments = (
        ["all.ipynb", "--token", "--Voila.ip=127.0.0.1"]
        if voila
        else ["--ip=127.0.0.1", "--allow-root"]
    )
    with running(tmp_path, application, *arguments) as address:
        page.goto(address if voila else address.replace("/tree", "/notebooks/all.ipynb"))
        if not voila:
            # The indicator says idle also before there is a kernel, when Run All does nothing.
            expect(page.locator(".jp-Toolbar-kernelName")).to_contain_text("Python 3")
            expect(
                page.locator(".jp-Notebook-ExecutionIndicator[data-status=idle]")
            ).to_be_attached()
            page.get_by_role("menuitem", name="Run", exact=True).click()
            page.get_by_text("Run All Cells", exact=True).click()
        expect(page.locator(".lnb")).to_have_count(len(MODELS))
        for explorer in page.locator(".lnb").all():
            scene = explorer.locator(".lnb-scene").first
            scene.scroll_into_view_if_needed()
            view = scene.locator("canvas, img").first
            expect(view).to_be_visible()
            page.wait_for_timeout(1000)
            before = view.evaluate(PICTURE)
            time = explorer.locator(".lnb-stage .lnb-readout input").first
            time.fill(str(int(time.input_value()) * 2 // 3))
            time.press("Enter")
            assert any(
                page.wait_for_timeout(500) or view.evaluate(PICTURE) != before for _ in range(60)
            )
        expect(page.locator(ERRORS)).to_have_count(0)


@pytest.mark.thorough
def test_links_and_folded_answers_work_under_voila(page, tmp_path):
    copy_notebooks(tmp_path / "lessons")
    with running(tmp_path, "voila", "lessons", "--token", "--Voila.ip=127.0.0.1") as address:
        page.goto(address.replace("/?", "/voila/render/00_start_here.ipynb?"))
        page.get_by_role("link", name="L-systems", exact=True).click()
        answer = page.get_by_text("10,234 modules, twice as many")
        expect(answer).to_be_attached()
        expect(answer).to_be_hidden()
        page.locator("summary").first.click()
        expect(answer).to_be_visible()


def test_the_first_page_grows_a_plant_and_keeps_its_settings(open_notebook):
    lab = open_notebook("00_start_here.ipynb")
    lab.settled()
    expect(lab.headline).to_contain_text("Day 20.5")
    with lab.page.expect_download() as download:
        lab.button("Download").click()
    assert download.value.suggested_filename == "arabidopsis.json"
    lab.type("time", "240")
    expect(lab.headline).to_contain_text("Day 10.0")
    with lab.page.expect_download() as web_page:
        lab.button("Web page").click()
    assert "lnb.Arabidopsis(time=240" in web_page.value.path().read_text(encoding="utf-8")
    lab.upload("Upload", {"kept.json": download.value.path().read_bytes()})
    expect(lab.headline).to_contain_text("Day 20.5")


def test_a_click_on_the_phase_diagram_loads_that_run(open_notebook, home):
    write_notebook(
        home / "notebooks" / "phases.ipynb",
        "import lnb\napex = lnb.Phyllotaxis(erase=True)\n"
        "axes = dict(leaf_level=[5, 50, 1000], decay=[0.05, 0.1, 0.175])\n"
        "runs = lnb.sweep(apex, lambda run: run.pattern.family, progress=False, **axes)\n"
        "lnb.phase_diagram(apex, runs)",
    )
    lab = open_notebook("phases.ipynb")
    lab.settled()
    picture = lab.page.locator(".lnb-phases image")
    box = picture.bounding_box()
    picture.click(position={"x": 0.99 * box["width"], "y": 0.01 * box["height"]})
    expect(lab.control("leaf level").locator("input")).to_have_value("1000")
    expect(lab.control("decay").locator("input")).to_have_value("0.175")
    expect(lab.explorer).to_be_in_viewport(ratio=1)
    expect(lab.errors).to_have_count(0)
