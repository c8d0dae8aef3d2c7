import pytest
from playwright.sync_api import expect


@pytest.mark.thorough
def test_editing_sliding_clicking_and_opening(explore):
    lab = explore('LSystem.preset("tree")')
    tree = lab.settled()
    lab.drag("SPREAD", 0.9)
    editor = lab.explorer.locator("textarea")
    assert lab.settled() != tree
    assert "#define SPREAD 42" not in editor.input_value()

    editor.fill("n = 1\nAxiom: A\n")
    editor.press_sequentially("A --> !(3)F(9)")
    expect(lab.headline).to_have_text("2 modules")
    plain = lab.settled()
    lab.click(".lnb-scene canvas", 0.5, 0.5)
    expect(lab.explorer).to_contain_text("F(9) is module 2, made by line 3")
    expect(lab.errors).to_have_count(0)
    assert (column := lab.settled()) != plain

    editor.press_sequentially("[")
    expect(lab.errors).to_contain_text("has no partner")
    assert lab.settled() == column

    rules = b"Lsystem: 1\nderivation length: 16\nAxiom: FX\nX --> X+YF+\nY --> -FX-Y\nendlsystem\n"
    lab.upload("Open rules", {"dragon.l": rules, "dragon.v": b"angle increment: 90\n"})
    expect(lab.headline).to_have_text("262,142 modules")
    lines = lab.settled()
    lab.type("time", "15")
    assert lab.settled() != lines
    expect(lab.errors).to_have_count(0)

    rules = b'Lsystem: 1\nAxiom: F(2)@L("<i>tip</i> %g", 2)\nendlsystem\n'
    lab.upload("Open rules", {"tip.l": rules, "tip.map": bytes([0, 0, 60] + [250] * 765)})
    label, scene = lab.explorer.locator(".lnb-labels span"), lab.explorer.locator(".lnb-scene")
    expect(label).to_have_text("<i>tip</i> 2")
    expect(scene).to_have_css("background-color", "rgb(0, 0, 60)")
    assert label.bounding_box()["y"] < scene.bounding_box()["y"] + 40


def test_the_editor_works_from_the_keyboard_and_points_at_things(explore):
    rules = "module Bud(age)\n#define K 2\nAxiom: Bud(0)\nBud(age) --> F(K) Bud(age + 1)"
    lab = explore(f"LSystem({rules!r})")
    editor, keys = lab.explorer.locator("textarea"), lab.page.keyboard
    editor.click(position={"x": 200, "y": 150})
    expect(lab.explorer.locator(".lnb-word mark")).to_have_count(5)
    for key in ("Enter", "Tab"):
        keys.press(key)
    keys.type("[Bud]")
    expect(lab.explorer.locator(".lnb-has-error u")).to_have_text("Bud")
    keys.press("Shift+Enter")
    expect(editor).to_have_value(rules + "\n    [Bud]\n    ")
    while editor.input_value() != rules:
        before = editor.input_value()
        keys.press("Control+z")
        assert editor.input_value() != before
    expect(lab.errors).to_have_count(0)

    lab.type("K", "3")
    expect(editor).to_have_value(rules.replace("K 2", "K 3"))
    editor.press("Control+z")
    expect(lab.control("K").locator("input")).to_have_value("2")
    editor.press("Control+Shift+z")
    expect(lab.control("K").locator("input")).to_have_value("3")
    for key in ("Escape", "Tab"):
        keys.press(key)
    expect(editor).not_to_be_focused()

    lab.button("+1").click()
    lab.explorer.locator(".lnb-word").get_by_text("Bud(5)").click()
    expect(lab.explorer.locator(".lnb-word mark")).to_have_text(["Bud(5)"])
    expect(lab.explorer.locator(".lnb-lit")).to_have_text("Bud(age) --> F(K) Bud(age + 1)")
    keys.press("ArrowLeft")
    expect(lab.explorer.locator(".lnb-word mark")).to_have_text("F(3)")
