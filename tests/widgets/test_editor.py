"""The editor's marks, the tie between organ, module and rule, and the columns of organs."""

import numpy as np
import pytest
from IPython.core.error import UsageError
from IPython.core.interactiveshell import InteractiveShell

import lnb
from lnb.widgets import inspector, magic

RULES = """module Bud(age), Stem(length)
Axiom: Bud(0)
Bud(age) : age >= 3 -->
    Stem(2) [+Stem(1)] Bud(0)
Bud(age) --> Bud(age + 1)
homomorphism
Stem(l) --> F(l)"""


@pytest.fixture
def explorer():
    made = lnb.explore(lnb.LSystem(RULES, time=10))
    yield made
    assert "itself failed" not in made.message.value
    made.close()


def lit_owners(explorer):
    mesh = explorer.scene.mesh
    return set(mesh.owners[np.isclose(mesh.colors[mesh.faces[:, 0]], inspector.LIT).all(axis=1)])


def click_line(explorer, line):
    explorer.controls["rules"].widget._handle_custom_msg({"line": line}, [])


def test_errors_and_notes_are_marked_at_their_lines(explorer):
    editor = explorer.controls["rules"].widget
    editor.value = RULES.replace("[+Stem(1)]", "[+Stem]")
    assert [mark[:3] for mark in editor.marks] == [[4, 15, "error"]]
    editor.value = RULES.replace("Bud(age) --> ", "Bud(age) --> Twig ")
    assert [mark[:3] for mark in editor.marks] == [[5, 0, "note"]]
    editor.value = RULES
    assert editor.marks == []


def test_an_organ_lights_up_its_module_and_its_rule(explorer):
    explorer.scene._on_pick(3)
    assert lit_owners(explorer) == {3}
    assert explorer.inspector.modules.lit == [3]
    assert explorer.controls["rules"].widget.lit == [3, 4]
    assert "It was made in step 4, from Bud(age=3)" in explorer.inspector.story.value


def test_a_chosen_organ_is_followed_back_to_its_bud_and_forward_again(explorer):
    explorer.scene._on_pick(8)  # The side stem that step 8 made.
    found = []
    for time in (9, 8, 7, 3, 10, 12):
        explorer.model.time = time
        (position,) = explorer.inspector.modules.lit
        found.append((position, str(explorer.model.word[position])))
    stem = 8, "Stem(1)"
    assert found == [stem, stem, (5, "Bud(3)"), (0, "Bud(3)"), stem, stem]
    explorer.change(rules=RULES.replace("3", "2"))
    assert explorer.inspector.modules.lit == []


@pytest.mark.parametrize(
    ("rule", "reason"),
    [
        ("A(x) : x > 9 --> F", "x is 2, and `x &gt; 9` is false"),
        ("B(x) --> F", "It is for B, and the word has none."),
        ("A(x, y) --> F", "It is for A with 2 parameters, and the word has none."),
        ("A(x) : x < 9 --> A(x + 1)\nA(x) --> F", "does not get its turn"),
    ],
)
def test_a_rule_that_never_fired_says_why(explorer, rule, reason):
    rules = f"n = 2\nAxiom: F A(0)\n{rule}\nA(x) --> A(x + 1)"
    explorer.change(rules=rules, time=2)
    click_line(explorer, 2 + len(rule.splitlines()))
    assert reason in explorer.inspector.story.value


def test_a_module_says_why_the_earlier_rule_does_not_apply(explorer):
    explorer.inspector.modules._handle_custom_msg({"module": 10}, [])
    story = explorer.inspector.story.value
    assert "Line 3 does not apply: age is 2, and `age &gt;= 3` is false." in story
    assert "Line 5 applies." in story


def test_a_rule_lights_up_what_it_wrote_while_time_moves(explorer):
    click_line(explorer, 4)
    assert lit_owners(explorer) == {0, 3, 5, 8}
    explorer.model.time = 7
    assert lit_owners(explorer) == {0, 3}
    click_line(explorer, 7)
    assert explorer.inspector.modules.lit == [0, 3]
    click_line(explorer, 1)
    assert (lit_owners(explorer), explorer.controls["rules"].widget.lit) == (set(), [])


@pytest.mark.parametrize("model", [lnb.Aster(time=9), lnb.Cotton(time=40), lnb.Arabidopsis()])
def test_each_models_rules_tab_has_the_same(model):
    explorer, before = lnb.explore(model), model.parameters
    explorer.parts.tabs.show("Rules")
    owner = int(np.bincount(explorer.scene.mesh.owners.clip(0))[1:].argmax()) + 1
    explorer.scene._on_pick(owner)
    assert owner in lit_owners(explorer)
    line = model.rules.splitlines()[explorer.controls["rules"].widget.lit[0] - 1]
    assert line.strip() in model.derivation.maker(model.step, owner)
    assert "applies" in explorer.inspector.story.value
    assert model.parameters == before
    explorer.close()


def test_any_column_colours_the_plant(explorer):
    def shades():
        mesh = explorer.scene.mesh
        return [tuple(mesh.colors[mesh.faces[mesh.owners == x][0, 0]]) for x in (0, 3, 5, 8)]

    for column, kinds in {"length": 2, "order": 2, "y": 3, "name": 1, "age": 1}.items():
        explorer.lighting.menu.value = f"Colour by {column}"
        assert len(set(shades())) == kinds
        assert explorer.lighting.legend.value
    explorer.controls["rules"].widget.value = RULES.replace("module Bud(age)", "module Bud(days)")
    assert explorer.lighting.menu.value == "The model's own colours"
    assert not explorer.lighting.legend.value


def test_a_columns_total_is_plotted_over_time(explorer):
    explorer.parts.tabs.show("Totals")
    totals = explorer.parts["totals"]
    totals.menu.value = "length"
    assert totals.marks[0].y.tolist() == [0] * 4 + [3] * 4 + [6] * 3
    totals.menu.value = "number of Stem"
    assert totals.marks[0].y[-1] == 4


def test_a_cell_of_rules_becomes_a_model_and_says_what_is_not_saved(monkeypatch):
    shell = InteractiveShell()
    monkeypatch.setattr(magic, "get_ipython", lambda: shell)
    explorer = magic.lsystem("shoot", RULES)
    assert shell.user_ns["shoot"] is explorer.model
    assert not explorer.message.said
    explorer.controls["rules"].widget.value += " F"
    assert "Only the cell above is in the notebook" in explorer.message.value
    explorer.close()
    with pytest.raises(UsageError, match="Line 3, column 8"):  # The cell's first is the magic.
        magic.lsystem("", "module A(x)\nAxiom: A")
    with pytest.raises(UsageError, match="Start the cell with"):
        magic.lsystem("my plant", RULES)


def test_the_rule_that_applies_is_told_however_many_fail_before_it():
    rules = "".join(f"\nA(x) : x == {number} --> F" for number in range(12))
    explorer = lnb.explore(lnb.LSystem(f"Axiom: A(11){rules}", time=0))
    explorer.inspector.choose_module(0)
    assert "Line 13 applies" in explorer.inspector.story.value
