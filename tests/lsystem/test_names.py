"""Declared modules, sums and repeats."""

import json
import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import lnb
from lnb import LnbError, LSystem

SHOOT = """
module Bud(vigour), Internode(length), Leaf(area)
#define K 2
Axiom: Bud(1)
Bud(v) --> Internode(K*v) [+(90) Leaf(3*v)] Bud(v/2)
homomorphism
Internode(l) --> F(l)
Leaf(a) --> &(90) { . f(a) +(90) f(1) +(90) f(a) }
"""
# Some are part of another, or are words of the language or hold steps of the turtle.
NAMES = ["Bud", "SideBud", "Leaf", "LeafFall", "Seed", "Blade", "End", "Twig_2", "P1", "épi"]
ARITIES = {"A": 0, "B": 1, "C": 1, "D": 2}


@st.composite
def systems(draw):
    """Rules on the modules <A> to <D>, with contexts, conditions, weights and inner sections."""
    letters = st.sampled_from(list(ARITIES))

    def pattern(letter, prefix):
        formals = [f"{prefix}{k}" for k in range(ARITIES[letter])]
        return f"<{letter}>" + (f"({', '.join(formals)})" if formals else ""), formals

    def successor(formals, among=letters, depth=0):
        parts = []
        for letter in draw(st.lists(among, min_size=1, max_size=3)):
            values = st.sampled_from(["1", "2", *(f"{name} + 1" for name in formals)])
            numbers = ", ".join(draw(values) for _ in range(ARITIES[letter]))
            parts.append(f"<{letter}>" + (f"({numbers})" if numbers else ""))
            parts.append(draw(st.sampled_from(["", " ", "F", "+"])))
        if not depth and draw(st.booleans()):
            parts.insert(2, f"[{successor(formals, among, 1)}]")
        return "".join(parts)

    lines = [f"Axiom: {successor([])}", draw(st.sampled_from(["", "ignore: +F <C>"]))]
    for letter in draw(st.lists(letters, min_size=1, max_size=5)):
        head, formals = pattern(letter, "x")
        if draw(st.booleans()):
            other, more = pattern(draw(letters), "y")
            head = f"{other} < {head}" if draw(st.booleans()) else f"{head} > {other}"
            formals += more
        condition = draw(st.sampled_from(["", " : step > 1", *(f" : {x} < 3" for x in formals)]))
        weight = draw(st.sampled_from(["", " : 1"]))
        lines.append(f"{head}{condition} --> {successor(formals)}{weight}")
    lines += ["decomposition", f"<D>(a, b) : a > 2 --> {successor(['b'], st.sampled_from('AB'))}"]
    return "\n".join([*lines, "homomorphism", "<B>(a) --> F(a)"])


@settings(max_examples=80)
@given(systems(), st.permutations(NAMES))
def test_named_rules_grow_what_their_one_letter_twins_do(text, names):
    long = dict(zip(ARITIES, names, strict=False))
    declared = ", ".join(long[x] + ["", "(p)", "(p, q)"][n] for x, n in ARITIES.items())
    twin = LSystem(re.sub("<(.)>", r"\1", text), time=3, verbatim=True)
    named = LSystem(f"module {declared}\n" + re.sub("<(.)>", lambda x: long[x[1]], text), time=3)
    assert list(named.word) == [(long.get(name, name), values) for name, values in twin.word]
    assert np.array_equal(named.appearance.mesh().vertices, twin.appearance.mesh().vertices)


def test_a_name_does_not_match_within_a_longer_one():
    rules = "Axiom: F SideBud(1) Bud(1)\nBud(v) --> Bud(v + 1)"
    assert LSystem("module Bud(v), SideBud(v)\n" + rules, time=1).word == "FSideBud(1)Bud(2)"
    half = LSystem("module Bud(v)\n" + rules, time=1)
    assert half.word == "FSideBud(1)Bud(2)"
    assert "module SideBud(a)" in half.notes[0]


def test_undeclared_words_keep_their_meaning_and_the_offered_line_mends_them():
    rules = "Axiom: F SideBud(1) Bud(1)\nBud(v) --> Bud(v + 1)"
    plant = LSystem(rules, time=1)
    assert plant.word == "FSideBud(2)Bud(2)"
    offers = [note.rpartition("at the top: ")[2] for note in plant.notes]
    assert offers == ["module SideBud(a)", "module Bud(v)"]
    mended = LSystem("\n".join([*offers, rules]), time=1)
    assert (str(mended.word), mended.notes) == ("FSideBud(1)Bud(2)", [])


@pytest.mark.parametrize(
    ("rules", "error"),
    [
        ("Axiom: Bud", "Line 2, column 8: Bud takes 1 parameter, not 0"),
        ("Axiom: F\nBud(a, b) --> F", "Line 3, column 1: Bud takes 1 parameter, not 2"),
        ("Axiom: F\nF > Leaf(a) --> F", "Line 3, column 5: Leaf takes 2 parameters, not 1"),
        ("Axiom: F\nF --> F\n  [Leaf(1)]", "Line 4, column 4: Leaf takes 2"),
        ("module Bud\nAxiom: F", "Line 2, column 8: Bud is declared twice"),
        ("module Root(a, a)\nAxiom: F", "two parameters of one name"),
        ("module Root(2)\nAxiom: F", "Expected a parameter's name"),
        ("Axiom: F\nF --> F(Leaf.area)", "Leaf.area belongs in a sum"),
        ("Axiom: F\nF --> F(sum(Leaf.size))", "No module Leaf has a parameter called size"),
        ("Axiom: F\nF --> F(sum(Leaf))", "and Leaf is none of those"),
        ("Axiom: F\nF --> F(sum(Leaf.area * Bud.vigour))", "one module's parameters"),
        ("Axiom: F\nF --> F(count(Leef))", "Did you mean 'Leaf'"),
        ("Axiom: F(count(Leaf))", "no whole word"),
        ("EndEach: {k = count(Leaf);}\nAxiom: F", "Use StartEach"),
        ("Axiom: F Leaf(0, 0)\nF --> F(sum(1/Leaf.age))", "step 1, this sum is infinite"),
        ("module Stalk\nAxiom: repeat(2) F", "Expected { here"),
        ("Axiom: repeat(2) { F\nF --> FF", "Line 2, column 18: This { is never closed"),
        ("Axiom: [repeat(2) { F] }", "in the same repeat"),
        ("Axiom: repeat(1e15) { repeat(0) { F } }", "does not end"),
    ],
)
def test_mistakes_are_shown_at_their_place(rules, error):
    with pytest.raises(LnbError, match=re.escape(error)):
        LSystem("module Bud(vigour), Leaf(area, age)\n" + rules).word.count("F")


def test_a_sentence_about_modules_is_no_declaration():
    assert LSystem("module A is the apex\nAxiom: A(1)\nA(x) --> F(x)", time=1).word == "F(1)"


def test_the_table_of_organs_and_its_light(tmp_path):
    plant = LSystem(SHOOT, time=2)
    organs = plant.organs
    assert organs["name"].tolist() == ["Internode", "Leaf", "Internode", "Leaf", "Bud"]
    assert organs["parent"].tolist() == [-1, 0, 0, 2, 2]
    assert organs["order"].tolist() == [0, 1, 0, 1, 0]
    assert organs["y"].tolist() == [0, 2, 2, 3, 3]
    assert organs[["vigour", "length", "area"]].sum().tolist() == [0.25, 3, 4.5]
    lit = organs.merge(lnb.light(plant), on=["module", "name"], suffixes=("", "_drawn"))
    leaves = lit.query("name == 'Leaf'")
    assert leaves["area_drawn"].tolist() == pytest.approx(leaves["area"].tolist())
    assert plant.appearance.describe(int(leaves["module"].iloc[0])) == "Leaf(area=3)"

    lnb.export(plant, tmp_path / "a.mtg")
    written = lnb.read_mtg(tmp_path / "a.mtg").query("scale == 3")
    assert written["module"].tolist() == organs["name"].tolist()
    assert written["area"].dropna().tolist() == [3, 1.5]
    lnb.export(plant, tmp_path / "a.csv")
    assert "module,name,parent,order,x,y,z,vigour" in (tmp_path / "a.csv").read_text("utf-8")
    lnb.save(plant, tmp_path / "a.json")
    assert lnb.load(tmp_path / "a.json").organs.equals(organs)


def test_a_parameter_may_have_the_name_of_a_column():
    organs = LSystem("module Apex(order, x)\nAxiom: F [[Apex(7, 8)]]").organs
    assert organs[["order", "x", "parameter_order", "parameter_x"]].to_numpy().tolist() == [
        [1, 0, 7, 8]
    ]
    assert LSystem("module Apex\nAxiom: F").organs.empty


def test_a_polygon_is_one_organ():
    plant = LSystem("Axiom: &(90) { . f(2) . +(90) f(3) . +(90) f(2) . }")
    (row,) = plant.organs.merge(lnb.light(plant, sky=(0, 90))).to_dict("records")
    assert row["name"] == "polygon"
    assert (row["area"], row["intercepted"]) == pytest.approx((6, 6), rel=0.02)


def test_a_file_from_before_declarations_grows_its_letters(tmp_path):
    """lnb 0.2.0 took the first line for a title, and the f of Leaf for a step."""
    rules = "module Leaf(a)\nAxiom: Leaf(2) F"
    saved = {"format": "lnb", "version": 1, "model": "LSystem"}
    saved["parameters"] = {"rules": rules, "verbatim": False}
    (tmp_path / "old.json").write_text(json.dumps(saved))
    assert [module.name for module in lnb.load(tmp_path / "old.json").word] == list("LeafF")


def test_a_define_goes_by_its_name(tmp_path):
    plant = LSystem(SHOOT, time=1)
    runs = lnb.sweep(plant, lambda run: run.organs["length"].sum(), K=[1, 3], time=[2])
    assert runs[["K", "value"]].to_numpy().tolist() == [[1, 1.5], [3, 4.5]]
    lnb.export(plant, tmp_path / "a.html", K=[1, 2.5])
    assert "K=[1.0, 2.5]" in (tmp_path / "a.html").read_text("utf-8")
    assert LSystem(SHOOT, K=5).defines == {"K": 5}
    for wrong, hint in (("KK", "K"), ("tme", "time")):
        with pytest.raises(LnbError, match=hint):
            lnb.sweep(plant, len, **{wrong: [1]})
        with pytest.raises(LnbError, match=hint):
            plant.update(**{wrong: 1}, seed=3)
    assert plant.seed == 0


words = st.recursive(
    st.lists(st.sampled_from(["I(0, 0)", "L(1)", "L(2.5)", "+"])).map("".join),
    lambda inner: st.tuples(inner, inner, inner).map(lambda x: "{}[{}]{}".format(*x)),
    max_leaves=12,
)


@given(words)
def test_a_sum_is_over_the_rest_of_the_branch(word):
    rules = f"module L(a)\nAxiom: F{word}\nI(s, n) --> I(sum(2 * L.a), count(L.a > 2))"
    modules = list(LSystem(rules, time=1).word)
    for start, module in enumerate(modules):
        depth, areas = 0, []
        for name, values in modules[start:]:
            depth += (name == "[") - (name == "]")
            if depth < 0:
                break
            areas += values if name == "L" else []
        assert module.name != "I" or module.parameters == (2 * sum(areas), areas.count(2.5))


def test_the_pipe_model_is_one_rule_and_keeps_the_cross_section():
    plant = LSystem(
        "module Stem(width), Bud\nAxiom: Bud\nBud --> Stem(0) [+Bud] [-Bud]\n"
        "Stem(w) --> Stem(sqrt(count(Bud)))\nhomomorphism\nStem(w) --> F(count(Bud))",
        time=4,
    )
    stems = plant.organs.query("name == 'Stem' and width > 0")
    assert (stems["width"] ** 2).groupby(stems["order"]).sum().tolist() == pytest.approx([8] * 3)
    # The drawing counts the present word, and not the one before it.
    assert plant.derivation.image(4)[0][0].parameters == (16,)


def test_outside_a_rule_a_sum_is_over_the_whole_word():
    rules = "StartEach: {k = count(A);}\nEnd: {last = count(A);}\nAxiom: A [A]\nA --> A A"
    assert LSystem(rules, time=3).variables == {"step": 3, "k": 8, "last": 16}
    own = "function sum(a, b) = a + b\nAxiom: F(sum(1, 2))"
    assert LSystem(own).word == "F(3)"


def test_a_module_with_a_parameter_called_light_is_told_its_own():
    rules = "module Leaf(size, light)\nsense: light(0, 90)\nAxiom: Leaf(2, 0) f Leaf(1, 0)\n"
    square = "homomorphism\nLeaf(x, l) --> [&(90) {f(x) +(90) f(x) +(90) f(x)}]"
    plant = LSystem(rules + square)
    assert plant.organs[["size", "light"]].to_numpy().ravel() == pytest.approx(
        [2, 0.75, 1, 1], abs=0.02
    )
    assert plant.notes == []


@pytest.mark.parametrize(
    ("rules", "word"),
    [
        ("Axiom: A(3)\nA(n) --> F repeat(n) { /(360/n) [B] } C", "F" + "/(120)[B]" * 3 + "C"),
        ("Axiom: A\nA --> repeat(2) { B repeat(2.9) { C } }", "BCCBCC"),
        ("Axiom: A\nA --> repeat(0) { B } repeat(-1) { B } C", "C"),
        ("Axiom: repeat(2) {\n  { . f }\n}", "{.f}{.f}"),
        # Each turn needs n and the count, after the same rule has run within it.
        (
            "Axiom: A(2)\ndecomposition\nA(n) : n > 0 --> repeat(2) { A(n - 1) B(n) }",
            ("A(0)B(1)" * 2 + "B(2)") * 2,
        ),
    ],
)
def test_repeats(rules, word):
    assert LSystem(rules, time=1).word == word


def test_each_turn_of_a_repeat_draws_its_own_numbers():
    plant = LSystem("Axiom: repeat(2000) {A}\nA --> S repeat(ran(4)) { B(ran(1)) }", time=1)
    children = [part.count("B") for part in str(plant.word).split("S")[1:]]
    assert np.bincount(children) / 2000 == pytest.approx([0.25] * 4, abs=0.03)
    assert len(np.unique(plant.word.parameters("B"))) == sum(children)


def test_the_books_bush_has_green_leaves_on_tapering_stems():
    bush = LSystem(
        "n=7, δ=22.5°\nω : A\nA → [&FL!A]/////’[&FL!A]///////’[&FL!A]\nF → S ///// F\nS → F L\n"
        "L → [’’’∧∧{-f+f+f-|-f+f+f}]"
    )
    mesh = bush.appearance.mesh()
    is_leaf = np.isin(mesh.owners, bush.word.positions("{"))
    red, green, blue = mesh.colors[mesh.faces[is_leaf, 0]].T
    assert (green > 1.2 * np.maximum(red, blue)).all()
    assert len(np.unique(green)) > 8
    trunk = mesh.vertices[mesh.faces[mesh.owners == bush.word.positions("F")[0]]].reshape(-1, 3)
    assert np.ptp(trunk[:, 0]) > np.ptp(mesh.vertices[:, 1]) / 60


def test_a_declaration_inside_a_comment_leaves_pasted_text_as_it_was():
    assert LSystem("/*\nmodule Bud(v)\n*/\naxiom = X\nX = F[+X]  # grow", time=1).word == "F[+X]"


@pytest.mark.parametrize("line", ["module Tip", "module Tip, Leaf(area)"])
@pytest.mark.parametrize("end", [";", "\r", " # grows", "; // Tip --> F", " /* Tip --> F */"])
def test_a_declaration_may_end_in_a_remark(line, end):
    plant = LSystem(f"{line}{end}\nAxiom: Tip\nTip --> F Tip", time=1)
    assert [module.name for module in plant.word] == ["F", "Tip"]
    assert not plant.notes


@pytest.mark.parametrize("rest", [" Leaf(a)", ",\nLeaf(a)", ": scale=1", "."])
def test_a_slip_in_a_declaration_is_shown_a_sound_one(rest):
    with pytest.raises(LnbError, match=r"(?s)Line 1.*For example: module Bud"):
        LSystem(f"module Bud(v){rest}\nAxiom: Bud(1)")


@pytest.mark.parametrize("keyword", ["ignore", "consider", "draw", "move"])
def test_a_misspelt_name_in_a_list_is_an_error(keyword):
    LSystem(f"module Leaf, Bud\n{keyword}: Leaf FBud AB\nAxiom: Leaf F")
    with pytest.raises(LnbError, match=r"Line 2.*no module 'Laef'"):
        LSystem(f"module Leaf, Bud\n{keyword}: Bud Laef\nAxiom: Leaf F")


@pytest.mark.parametrize("name", ["Leaf2", "Side_leaf"])
def test_the_offered_name_keeps_its_digits_and_underscores(name):
    (note,) = LSystem(f"module Leaf(area)\nAxiom: F Leaf(1) {name}(1)").notes
    assert note.endswith(f"module {name}(a)")


@pytest.mark.parametrize(
    ("term", "total"), [("Leaf.a > 1 ? Leaf.a : 9", 11), ("1 ? Leaf.a : 0", 3)]
)
def test_a_sum_may_hold_a_choice(term, total):
    plant = LSystem(f"module Leaf(a)\nAxiom: A Leaf(1) Leaf(2)\nA --> F(sum({term}))", time=1)
    assert plant.word[0].parameters[0] == total


def test_repeat_without_braces_is_still_letters_where_nothing_is_declared():
    plant = lnb.LSystem("Axiom: repeat(2)F", time=0)
    assert len(plant.word) == 7
