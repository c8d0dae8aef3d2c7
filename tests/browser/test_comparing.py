"""Several plants in one explorer, and a figure with sliders."""

from uuid import uuid4

import pytest
from playwright.sync_api import expect

from tests.browser.lab import write_notebook

pytestmark = pytest.mark.thorough


def test_two_plants_play_together_and_a_click_says_which(explore):
    lab = explore("LSystem('Axiom: F')")
    lab.page.locator(".jp-CodeCell .cm-content").first.fill(
        "import lnb\n"
        "rules = '#define H 2\\nAxiom: !(3)A\\nA --> F(H)A'\n"
        "short = lnb.LSystem(rules, time=3)\n"
        "lnb.explore({'short': short, 'tall': short.with_changes(H=3)})"
    )
    lab.run(0)
    expect(lab.explorer.locator(".lnb-caption")).to_have_text(["short", "tall"])
    lab.type("time", "4")
    expect(lab.explorer.locator(".lnb-roll")).to_contain_text("short: 6 modules")
    lab.settled()
    caption = lab.explorer.locator(".lnb-caption").first.bounding_box()
    lab.page.mouse.click(caption["x"] + caption["width"] / 2, caption["y"] - 30)
    expect(lab.explorer.locator(".lnb-footer")).to_contain_text("short: F(2)")
    lab.type("H", "4")
    expect(lab.explorer.locator(".lnb-caption")).to_have_text(["short", "tall (changed)"])
    left, right = (each.bounding_box() for each in lab.explorer.locator(".lnb-caption").all())
    assert left["x"] + left["width"] < right["x"]
    expect(lab.errors).to_have_count(0)


def test_a_figure_s_claims_turn_and_are_resumed_after_a_restart(open_notebook, home):
    name = f"{uuid4().hex}.ipynb"
    code = "import lnb\nlnb.explore(lnb.figure('phyllotaxis-fig5'))"
    write_notebook(home / "notebooks" / name, code)
    lab = open_notebook(name, run=False)
    lab.run(0)
    expect(lab.headline).to_contain_text("6 of 6")
    expect(lab.explorer.get_by_role("img", name="The figure phyllotaxis-fig5")).to_be_visible()
    assert lab.explorer.bounding_box()["height"] < 530
    lab.type("diffusion", "0.11")
    expect(lab.explorer.locator(".lnb-turned")).to_have_count(3)

    lab.choose_from_kernel_menu("Restart Kernel and Run All Cells")
    expect(lab.headline).to_contain_text("6 of 6")
    lab.button("Resume").click()
    expect(lab.headline).to_contain_text("3 of 6")
    lab.drag("decay", 0.8)
    expect(lab.headline).to_contain_text("0 of 6")
    expect(lab.errors).to_have_count(0)
