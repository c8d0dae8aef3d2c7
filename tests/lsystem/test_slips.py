"""A slip is marked where it is, and what means something else in Python or L-Py gets a note."""

import json

import pytest

import lnb
from lnb import LnbError, LSystem

LEAF = "module Leaf(light, area)\nAxiom: F Leaf(1, 2)\nLeaf(light, area) : {} --> *"


@pytest.mark.parametrize(
    ("rules", "marked", "mend"),
    [
        (LEAF.format("light < 0.5 and area > 1"), "and", "&&"),
        (LEAF.format("(light < 0.5 or area > 1)"), "or", "||"),
        (LEAF.format("not light"), "not", "!("),
        (LEAF.format("light < 0,5"), ",5", "Write 0.5"),
        (LEAF.format("light =< 1"), "=<", "<="),
        (LEAF.format("light => 1"), "=>", ">="),
        (LEAF.format("light <> 1"), "<>", "!="),
        ("Axiom: A(1)\nA(x) --> F(1 if x > 2 else 3)", "if", "? 2 : 3"),
        ("Axiom: A(1)\nA(x) --> F(x//2)", "//", "floor"),
        ("n = 5\nAxom: A\nA --> F[+A]A", "Axom", "Axiom?"),
        ("module Bud\naxoim: Bud\nBud --> F Bud", "axoim", "Axiom?"),
        *[(f"Axiom: A\nA {x} F[+A]A", x, "-->") for x in ("--", "- >", "<--", ">>", "—")],
        *[(f"Axiom: F({x}(3))", x, f"'{y}'?") for x, y in [("ln", "log"), ("Cos", "cos")]],
        ("module Leaf(a), B\nAxiom: B Leaf(0)\nB --> F(count((Leaf.a - 1)^0.5))", "count", "root"),
    ],
)
def test_a_slip_is_marked_with_its_mend(rules, marked, mend):
    with pytest.raises(LnbError) as refusal:
        str(LSystem(rules).word)
    _, line, caret, *_ = str(refusal.value).splitlines()
    assert line[caret.index("^") :].startswith(marked)
    assert mend in str(refusal.value)


def test_too_many_steps_mark_their_line_and_say_which_fit(monkeypatch):
    monkeypatch.setattr(lnb.limits, "modules", 10_000)
    rules = "Axiom: A\nn = 56\nA --> AA"
    with pytest.raises(LnbError, match=r"Line 2, column 5: .* Up to 13 fit"):
        str(LSystem(rules).word)
    assert len(LSystem(rules, time=13).word) == 2**13
    with pytest.raises(LnbError, match="Step 13 still fits"):
        str(LSystem("Axiom: A\nA --> AA", time=56).word)


def test_an_unknown_function_is_never_offered_an_empty_list():
    with pytest.raises(LnbError, match=r"Did you mean 'sin'\?"):
        LSystem("Axiom: F", functions={"sine": "x"})


@pytest.mark.parametrize("define", ["R = 0.7", "R=0.7;", "R 0.7;"])
def test_a_define_may_have_signs(define):
    plant = LSystem(f"#define {define}\nAxiom: F(2*R)")
    assert (str(plant.word), str(plant.with_changes(R=1).word)) == ("F(1.4)", "F(2)")


@pytest.mark.parametrize(
    ("rules", "note"),
    [
        (LEAF.format("0.2 < light <= 5"), "write 0.2 < light && light <= 5"),
        (LEAF.format("light == area == 0"), "write light == area && area == 0"),
        (LEAF.format("light == 3 || 2"), "Write light == 3 || light == 2"),
        ("Axiom: A(0)\nA(t) --> F(1 + sin(2*pi*t/8)) A(t+1)", "sin takes degrees"),
        ("Axiom: F(cos(6.28))", "cos takes degrees"),
        ("Axiom: F+(pi/4)F", "+ turns by degrees"),
        ("Axiom: _(0.1) F", "!(2*r)"),
        ("Axiom: F(1, 0.01)", "F ignores its second parameter"),
    ],
)
def test_what_means_something_else_elsewhere_gets_a_note(rules, note):
    assert any(note in each for each in LSystem(rules).notes)


@pytest.mark.parametrize(
    "rules",
    [
        LEAF.format("(light < 5) < 2"),
        LEAF.format("!(light == 3)"),
        "Axiom: F(sin(1 * 180 / pi)) F(pi)",
        "Axiom: F(1, 0)\nF(x, age) --> F(x, age + 1)",
    ],
)
def test_what_is_meant_gets_none(rules):
    assert LSystem(rules).notes == []


def test_a_papers_model_gets_such_notes_too():
    rules = lnb.Aster().rules + "\nfunction wave(x) = sin(pi * x)"
    assert "sin takes degrees" in lnb.Aster(rules=rules).notes[0]


def test_a_module_line_leaves_the_tidying_on():
    rules = """A shoot that slows down
module Tip(v), Leaf(a),
   Seed
r = 0.5
Iterations: 3
Axiom: Seed
Seed → Tip(1) // it germinates
Tip(v) : v > 0.1 → F(v)[+FLeaf(1)] Tip(v*r)   # shorter each time"""
    plant = LSystem(rules)
    assert (str(plant.word), plant.notes) == ("F(1)[+FLeaf(1)]F(0.5)[+FLeaf(1)]Tip(0.25)", [])


def test_a_model_that_was_saved_with_an_untidied_remark_keeps_its_word(tmp_path):
    rules = "module Tip\nAxiom: Tip\nTip --> F Tip  # the tip"
    lnb.save(plant := LSystem(rules, time=1), path := tmp_path / "a.json")
    assert str(plant.word) == "FTip"
    path.write_text(json.dumps(json.loads(path.read_text()) | {"release": "0.3.0"}))
    lnb.save(lnb.load(path), path)
    assert str(lnb.load(path).word) == "FTip#thetip"
