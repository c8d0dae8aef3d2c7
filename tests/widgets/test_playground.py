import pytest

import lnb


@pytest.fixture
def explorer():
    explorer = lnb.explore(lnb.LSystem())
    yield explorer
    explorer.close()


def test_typing_redraws_and_a_mistake_keeps_text_and_plant(explorer):
    editor = explorer.controls["rules"].widget
    editor.value = "n = 2\nAxiom: F\nF --> F+F"
    assert "7 modules" in explorer.heading.widget.value
    mesh = explorer.scene.mesh
    for wrong in ("n = 2\nAxiom: F\nF --> F[", "n = 2\nAxiom: F\nF --> F(1/0)"):
        editor.value = wrong
        assert "Line 3" in explorer.message.value
        assert (editor.value, explorer.scene.mesh) == (wrong, mesh)
    explorer.toolbar.reset.click()
    assert editor.value == lnb.LSystem().rules


def test_each_define_has_a_slider_that_rewrites_it(explorer):
    assert list(explorer.defines) == ["SPREAD", "SIDE", "ONWARD", "DROOP"]
    slider = explorer.defines["SIDE"].slider
    slider.value = 1.0
    explorer.defines["SPREAD"].slider.value = 10
    assert "#define SPREAD 10\n#define SIDE 1.0\n" in explorer.controls["rules"].widget.value
    assert explorer.defines["SIDE"].slider is slider
    explorer.defines["SIDE"].readout.value = "wide"
    assert "defines" in explorer.message.value
    explorer.presets.widget.value = "Koch's snowflake"
    assert list(explorer.defines) == ["BUMP"]


def test_a_click_names_the_module_and_its_rule_as_text(explorer):
    explorer.controls["rules"].widget.value = "Axiom: A\nA --> F(2)<b>"
    explorer.scene._on_pick(0)
    assert "F(2) is module 1, made by line 2" in explorer.selection.value
    assert explorer.inspector.modules.texts == ["F(2)", "<", "b", ">"]
    explorer.inspector.choose_module(1)
    assert "&lt; is module 2" in explorer.selection.value


def test_a_plant_too_large_to_look_ahead_at_is_still_seen_in_3d():
    rules = "Axiom: F B\nB --> A(13)\ndecomposition\nA(n) : n > 0 --> F[&A(n - 1)]/(99)[&A(n - 1)]"
    explorer = lnb.explore(lnb.LSystem(rules, time=1))
    assert len(explorer.model.word) > 40_000
    assert explorer.scene.camera.position[1] > 0
    explorer.close()


def test_a_pasted_fractint_file_offers_its_entries_and_notes_show_by_the_editor(explorer):
    editor = explorer.controls["rules"].widget
    editor.value = "One {\nAngle 4\nAxiom F\n}\nTwo {\nAngle 4\nAxiom F+F\n}"
    assert (explorer.entries.options, explorer.entries.value) == (("One", "Two"), "One")
    explorer.entries.value = "Two"
    assert explorer.model.word == "F+F"
    editor.value = "Axiom: F\nF --> FF\nF --> F+F"
    assert "Line 3 is never used" in explorer.message.value
    assert explorer.entries.layout.display == "none"


def test_a_define_that_is_named_like_a_control_does_not_take_its_place():
    text = "#define rules 2\n#define open 3\n#define seed 4\nAxiom: F(rules) F(open) F(seed)"
    explorer = lnb.explore(lnb.LSystem(text))
    assert explorer.controls["rules"].widget.value == text
    assert list(explorer.defines) == ["rules", "open", "seed"]
    assert "lnb-error" not in explorer.message.value
    explorer.close()


def test_tidied_rules_are_shown_and_one_click_adopts_them(explorer):
    editor = explorer.controls["rules"].widget
    assert explorer.offer.layout.display == "none"
    editor.value = typed = "#define K 2\nMy plant\n- Start: A(1)\n- A(x) => F(x)+A(K*x)\nDepth 2"
    assert explorer.offer.layout.display is None
    assert "A(x) → F(x)+A(K*x)" in explorer.understood.value
    explorer.adopt.click()
    assert editor.value == "#define K 2\nn = 2\nAxiom: A(1)\nA(x) → F(x)+A(K*x)\n"
    assert str(explorer.model.word) == "F(1)+F(2)+A(4)"
    assert explorer.offer.layout.display == "none"
    explorer.toolbar.undo.click()
    assert editor.value == typed


def test_adopted_rules_still_use_their_defines(explorer):
    editor = explorer.controls["rules"].widget
    editor.value = "#define spread 30\n#define twig F+F\nStart: A\nA = twig A\nAngle: spread"
    explorer.adopt.click()
    assert editor.value.endswith("angle = spread\nAxiom: A\nA → twig A\n")


def test_adopting_does_not_replace_text_with_a_mistake(explorer):
    editor = explorer.controls["rules"].widget
    editor.value = "Start: F\nF = F+F"
    editor.value = typed = "Start: F\nF = F+F["
    explorer.adopt.click()
    assert editor.value == typed
