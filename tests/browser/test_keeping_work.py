"""Nothing that a student typed or set is lost: to a cell, a restart, a reload or a slow kernel."""

import json
import shutil

import pytest
from playwright.sync_api import expect

from tests.browser.lab import Notebook, laptop_page

RULES = "#define K 20\nn = 2\nAxiom: F\nF --> F[+(K)F]"
PLANT = f"LSystem({RULES!r})"
RUN_UP_TO = "Restart Kernel and Run up to Selected Cell"
# Each change of the model then holds the kernel up, as a slow link or a busy server would.
SLOW = "import time\nOut[1].model.observe(lambda _: time.sleep(0.7))\nprint('Now slow')"
SLOWLY_GROWING = (
    "LSystem('n = 20\\nfunction late(x) = x\\nAxiom: A(0)\\nA(x) --> F A(late(x) + 1)', "
    "functions={'late': lambda x: x > 40 and __import__('time').sleep(0.25) or x})"
)


def editor_of(lab):
    return lab.explorer.locator("textarea")


def reading(lab, label):
    return lab.control(label).locator("input")


def type_at_the_end(lab, text, delay=0):
    editor_of(lab).press("Control+End")
    lab.page.keyboard.type(text, delay=delay)


def expect_start_then_resume(lab, text):
    expect(lab.button("Resume")).to_be_visible()
    expect(editor_of(lab)).to_have_value(RULES)
    lab.button("Resume").click()
    expect(editor_of(lab)).to_have_value(text)


def do_as_the_banner_says(lab):
    banner = lab.explorer.get_by_role("alert")
    expect(banner).to_contain_text(RUN_UP_TO)
    banner.click()
    lab.choose_from_kernel_menu(RUN_UP_TO)
    expect(lab.button("Resume")).to_be_visible()


def test_typing_outlasts_running_the_cell_again_and_a_restart(explore):
    lab = explore(PLANT)
    expect(lab.button("Resume")).to_be_hidden()
    type_at_the_end(lab, "F[")
    expect(lab.errors).to_contain_text("has no partner")
    lab.headline.click()
    lab.page.keyboard.press("Shift+Enter")
    expect_start_then_resume(lab, RULES + "F[")
    expect(lab.errors).to_contain_text("has no partner")

    type_at_the_end(lab, "-F]")
    lab.type("time", "3")
    expect(lab.headline).to_have_text("190 modules")
    picture = lab.settled()
    lab.choose_from_kernel_menu("Restart Kernel…")
    expect(lab.explorer.get_by_role("alert")).to_be_visible()
    assert lab.settled() == picture
    shown = "all => all.filter(each => getComputedStyle(each, '::before').display != 'none').length"
    assert lab.page.locator(".jupyter-widgets-disconnected").evaluate_all(shown) == 0
    type_at_the_end(lab, " /* unheard */")
    do_as_the_banner_says(lab)
    expect_start_then_resume(lab, RULES + "F[-F] /* unheard */")
    expect(lab.headline).to_have_text("190 modules")


@pytest.mark.thorough
def test_a_round_is_taken_up_after_the_server_has_ended_its_kernel(open_notebook, home):
    shutil.copy(home / "notebooks" / "05_cotton.ipynb", home / "notebooks" / "culled.ipynb")
    lab = open_notebook("culled.ipynb")
    lab.button("MS").click()
    lab.type("day of the cut", "65")
    expect(lab.headline).to_contain_text("3 nodes")
    lab.end_kernels_as_binder_does()
    do_as_the_banner_says(lab)
    expect(lab.headline).to_contain_text("4 nodes")
    lab.button("Resume").click()
    expect(lab.headline).to_contain_text("3 nodes")
    expect(lab.button("MS")).to_have_attribute("aria-pressed", "true")
    lab.button("Remove day 65: MS at node 10").click()
    expect(lab.headline).to_contain_text("4 nodes")


@pytest.mark.thorough
def test_work_outlasts_a_reload_another_browser_and_a_server_that_forgets(
    page, explore, browser, address, home
):
    lab = explore(PLANT)
    type_at_the_end(lab, "F")
    expect(lab.headline).to_have_text("21 modules")
    lab.page.keyboard.press("Control+s")
    saved = home / "notebooks" / lab.name
    lab.wait_for(lambda: json.loads(saved.read_text())["cells"][0]["outputs"])
    expect(editor_of(lab)).to_have_value(RULES + "F")

    page.goto(page.url.replace("?reset", ""))
    expect(editor_of(lab)).to_have_value(RULES + "F")
    type_at_the_end(lab, "F")
    expect(lab.headline).to_have_text("31 modules")
    lab.settled()
    lab.close()

    another = Notebook(laptop_page(browser), address, lab.name)
    expect_start_then_resume(another, RULES + "FF")
    another.close()
    another.page.close()

    shutil.rmtree(home / "notebooks" / ".lnb-resume")
    lab.open()
    lab.run(0)
    expect_start_then_resume(lab, RULES + "FF")


@pytest.mark.thorough
def test_typing_wins_over_a_late_answer(explore):
    lab = explore(PLANT, SLOW)
    lab.run(1)
    expect(lab.page.locator(".jp-OutputArea").nth(1)).to_contain_text("Now slow")
    lab.drag("K", 1)
    editor_of(lab).press("Control+End")
    lab.page.keyboard.press("ArrowLeft")
    lab.page.keyboard.type("-F+F-F+F-F+F", delay=200)
    lab.settled()
    typed = RULES.replace("K 20", "K 40").replace("F]", "F-F+F-F+F-F+F]")
    expect(editor_of(lab)).to_have_value(typed)
    expect(reading(lab, "K")).to_have_value("40")
    lab.button("Show as code").click()
    expect(lab.explorer.locator(".lnb-copy")).to_contain_text(repr(typed))

    lab.drag("seed", 1)
    reading(lab, "seed").press("Control+a")
    lab.page.keyboard.type("123456", delay=400)
    expect(reading(lab, "seed")).to_have_value("123456")
    lab.page.keyboard.press("Enter")
    lab.settled()
    expect(reading(lab, "seed")).to_have_value("123456")


@pytest.mark.thorough
def test_undo_and_redo_keep_a_time_that_stretched_the_slider(explore):
    lab = explore("LSystem('n = 3\\nAxiom: A\\nA --> FA')")
    lab.type("time", "200")
    expect(lab.headline).to_have_text("201 modules")
    for button, time in (("Undo", 3), ("Redo", 200), ("Reset", 3)):
        lab.button(button).click()
        lab.settled()
        expect(reading(lab, "time")).to_have_value(str(time))
        expect(lab.headline).to_have_text(f"{time + 1} modules")


def test_slow_work_shows_its_progress_can_be_stopped_and_gives_way(explore):
    lab = explore(SLOWLY_GROWING)
    progress = lab.explorer.locator(".lnb-progress")
    expect(progress).to_be_attached()
    expect(progress).to_be_hidden()
    editor_of(lab).press("Control+Home")
    for _ in "n = ":
        lab.page.keyboard.press("ArrowRight")
    lab.page.keyboard.type("3")
    expect(progress).to_contain_text(" of 320")
    lab.button("Stop").click()
    expect(progress).to_contain_text("Stopped")
    lab.wait_until_idle()
    stopped_at = progress.inner_text().partition("Stopped. ")[2].rstrip(".")
    lab.button("Go on").click()
    expect(progress).not_to_contain_text(stopped_at)
    editor_of(lab).press("Delete")
    expect(lab.headline).to_have_text("31 modules")
    expect(progress).to_be_hidden()
    expect(lab.errors).to_have_count(0)


@pytest.mark.thorough
def test_two_views_of_one_explorer_each_work_also_when_the_other_has_gone(explore):
    lab = explore("LSystem('n = 0\\nAxiom: !(3)F(9)')", "Out[1]")
    lab.run(1)
    views = lab.page.locator(".lnb")
    expect(views.locator(".lnb-scene canvas")).to_have_count(2)

    def use(view, width):
        lab.attend_to(view)
        view.evaluate("element => element.scrollIntoView({block: 'center'})")
        editor_of(lab).fill(f"n = 0\nAxiom: !(3)F({width})")
        lab.settled()
        lab.click(".lnb-scene", 0.5, 0.5)
        expect(view).to_contain_text(f"F({width}) is module 2")
        before = lab.settled()
        lab.page.mouse.down()
        box = view.locator(".lnb-scene").bounding_box()
        lab.page.mouse.move(box["x"] + box["width"] / 2, box["y"] + 0.55 * box["height"], steps=3)
        lab.page.mouse.up()
        assert lab.settled() != before

    use(views.nth(0), 8)
    expect(views.nth(1).locator("textarea")).to_have_value("n = 0\nAxiom: !(3)F(8)")
    use(views.nth(1), 7)
    lab.page.locator(".jp-CodeCell .jp-InputPrompt").nth(1).click()
    lab.page.evaluate("jupyterapp.commands.execute('notebook:clear-cell-output')")
    expect(views).to_have_count(1)
    use(views.nth(0), 6)
