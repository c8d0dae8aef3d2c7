from collections import Counter
from math import comb

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.interpolate import CubicSpline

import lnb
from lnb import LSystem


def derive(rules, time=1, **more):
    return str(LSystem(rules, time=time, **more).word)


@pytest.mark.parametrize(
    "rules",
    [
        "Axiom: F\nF --> F-F",
        "axiom = F\nF -> F-F",
        "ω: F\np1: F → F−F",
        "ω : F\np₁ : * < F > * : * → F − F",
        "n=2, δ=90°\nF\nF→F-F",
        "\ufeffAxiom: F\r\nF --> F\r\n\t-F\r\n",
        "\n    Axiom: F\n    F --> F\n        -F\n    ",
        "Axiom: F\n    F --> F-F",
        "variables : F\nconstants : + −\nstart : F\nrules : (F → F−F), (G → GG)\nangle : 90°",
        "# a comment\nAxiom: F /* another\nover two lines */\nF --> F-F",
    ],
)
def test_notation_as_people_write_it(rules):
    assert derive(rules, 2) == "F-F-F-F"


@pytest.mark.parametrize(
    ("rules", "time", "expected"),
    [
        ("Axiom: AB\nB --> Y\nA < B --> X", 1, "AX"),
        ("Axiom: ABC[DE][SG[HI[JK]L]MNO]\nBC < S > G[H]M --> X", 1, "ABC[DE][XG[HI[JK]L]MNO]"),
        ("Axiom: A\nA --> B//C", 1, "B//C"),
        ("Axiom: A(0.1)\nA(x) : x = 0.1 & x ≥ 0 --> Y", 1, "Y"),
        (
            "Axiom: A(-2^2, 2^3^2, 2^-1, 7.5%2, 1 > 0 ? 5 : 6, !0, int(-0.5))",
            0,
            "A(-4,512,0.5,1.5,5,1,-1)",
        ),
        ("#define N -2\n#define sq(x) (x)*(x)\nAxiom: A(N^2, sq(N+5))", 0, "A(4,9)"),
        ("consider: AB\nAxiom: AC[B]B[A]B\nA > B --> X", 1, "XC[B]B[A]B"),
        ("environment: E\nAxiom: A[A]A\nE < A --> B\nA > E --> T", 1, "B[T]T"),
        ("Axiom: S(1)I(0)[I(0)I(0)]I(0)\nS(a) << I(b) --> S(a+1)", 1, "S(1)S(2)[S(3)S(4)]S(3)"),
        ("Axiom: A\ntable young: step <= 2\nA --> xA\ntable old\nA --> yA", 4, "xxyyA"),
        ("Axiom: AB\nA --> Z\nB --> Y\ntable only\nA --> X", 1, "XY"),
        (
            "Axiom: A(3)\ndecomposition\nA(n) : n > 0 --> A(n-1) I(n) A(n-1)\nA(n) --> *",
            1,
            "I(1)I(2)I(1)I(3)I(1)I(2)I(1)",
        ),
        (
            "Axiom: S\nS --> A(1)B(2)A(3)B(4)\ndecomposition\nA(x)B(y) "
            ": x > 2 --> X(x+y)\nB(y) --> Y",
            1,
            "A(1)YX(7)",
        ),
        (
            "Axiom: A(5)\nA(n) : {f = 1;} n > 0 {while (n > 1) {f *= n; n -= 1}} --> B(f, n)",
            1,
            "B(120,1)",
        ),
        (
            "Axiom: A(1)A(0)\nA(t) : * {if (t > 1) {k = 9;} else if (t) {k = 7;}} --> B(k)",
            1,
            "B(7)B(0)",
        ),
        ("Axiom: A(1)\nA(t) : {t = t + 1;} t > 5 --> B(t)", 1, "A(1)"),
        ("Axiom: A(0)\nA(x) : x != 0 && 1/x > 1 --> B", 1, "A(0)"),
        ("Axiom: n(1)w\nn(x) : x > 0 --> B\nw : 1 --> C", 1, "BC"),
        ("Axiom: F(2)?P(0,0,0)\n?P(x,y,z) --> Y(y)", 1, "F(2)Y(2)"),
        ("function f(x) = points (0, 0) (2, 10)\nAxiom: A(f(-1), f(0.5), f(9))", 0, "A(0,2.5,10)"),
    ],
)
def test_meaning(rules, time, expected):
    assert derive(rules, time) == expected


def test_blocks_and_arrays_compute_pascals_triangle():
    model = LSystem(
        """
        Define: { array row[2, 9]; }
        Start: { row[0, 0] = 1; ended = 0; }
        StartEach: { k = 1; row[1, 0] = 1;
            while (k < 9) { row[1, k] = row[0, k-1] + row[0, k]; k += 1; } }
        EndEach: { do { k -= 1; row[0, k] = row[1, k]; } while (k > 0); }
        End: { ended += 1; }
        Axiom: A
        """
    )
    for time in (3, 8, 5):
        model.time = time
        assert model.variables["row"][0].tolist() == [comb(model.time, k) for k in range(9)]
        assert model.variables["ended"] == 1


@pytest.mark.parametrize(
    "body",
    ["2 * age", [(0, 0), (10, 20)], {0: 0, 10: 20}, lambda age: 2 * age,
     lambda age: np.where(age > 0, 2 * age, 0), CubicSpline([0, 1, 5], [0, 2, 10])],
)  # fmt: skip
def test_a_function_may_be_replaced_in_any_form(body):
    rules = "function size(age) = age\nAxiom: A(3)\nA(t) --> A(size(t))"
    assert derive(rules, functions={"size": body}) == "A(6)"


def test_a_students_function_is_blamed_by_its_own_name_and_line():
    def by_position(age, node, position):
        return positon > 1  # noqa: F821

    with pytest.raises(lnb.LnbError) as raised:
        _ = lnb.Cotton(functions={"Fshed": by_position}).harvest
    first, line = str(raised.value).splitlines()
    assert "your function by_position(" in first
    assert "which stands for Fshed, raised NameError" in first
    assert line.strip().startswith("return positon > 1")
    assert "Line" not in first


def test_a_python_function_that_fails_is_named():
    rules = "Axiom: A(0)\nA(t) --> A(size(t))"
    with pytest.raises(lnb.LnbError, match=r"your function size\(0\) raised ZeroDivisionError"):
        derive(rules, functions={"size": lambda t: 1 / t})
    with pytest.raises(lnb.LnbError, match="gave None"):
        derive(rules, functions={"size": lambda t: None})
    with pytest.raises(lnb.LnbError, match="no function 'sise'"):
        derive(rules, functions={"sise": "1", "size": "1"})


def test_defines_can_be_set_from_outside():
    rules = "#define STEPS 2\n#define X 1.5\nn = STEPS\nAxiom: A\nA --> B(X)A"
    assert str(LSystem(rules, defines={"X": -1e-7, "STEPS": 1}).word) == "B(-1e-07)A"
    with pytest.raises(lnb.LnbError, match="Did you mean 'STEPS'"):
        LSystem(rules, defines={"STEP": 1})


def test_weights_are_relative_and_seeded():
    rules = "Axiom: " + "A" * 6000 + "\nA --> X : 1\nA --> Y : 3\nA : 0 --> Z : 9"
    counts = Counter(derive(rules))
    assert set(counts) == {"X", "Y"}
    assert counts["Y"] / 6000 == pytest.approx(0.75, abs=0.02)
    assert derive(rules, seed=1) == derive("seed: 1\n" + rules) != derive(rules)
    firsts = Counter(derive("Axiom: A\nA --> X : 1\nA --> Y : 1", seed=s) for s in range(200))
    assert 75 < firsts["X"] < 125


@pytest.mark.parametrize(
    ("draw", "mean", "deviation"),
    [
        ("ran(2)", 1, 3**-0.5),
        ("nran(5, 2)", 5, 2),
        ("bran(2, 2)", 0.5, 0.05**0.5),
        ("biran(10, 0.5)", 5, 2.5**0.5),
    ],
)
def test_random_functions_have_their_moments(draw, mean, deviation):
    values = LSystem(f"Axiom: {'A' * 3000}\nA --> B({draw})", time=1).word.parameters("B")
    assert values.mean() == pytest.approx(mean, abs=deviation / 15)
    assert values.std() == pytest.approx(deviation, rel=0.05)


def test_scrubbing_gives_what_a_fresh_run_gives(monkeypatch):
    monkeypatch.setattr("lnb.lsystem.machine.derivation.HISTORY_BYTES", 40_000)
    rules = "Start: {c = 0;}\nAxiom: A\nA : * {c += ran(1);} --> B(c)A : 1\nA --> A : 1"
    model = LSystem(rules)
    for time in (300, 7, 299, 0, 301, 150):
        model.time = time
        assert model.word == LSystem(rules, time=model.time).word


def test_a_word_is_a_sequence():
    word = LSystem("Axiom: A(1,2)[B]A(3)%", time=0).word
    assert (len(word), word.count("A"), word[-2]) == (6, 2, ("A", (3,)))
    assert str(word[::-2]) == "%]["
    np.testing.assert_array_equal(word.parameters("A"), [[1, 2], [3, np.nan]])
    assert repr(word) == "<Word of 6 modules: A(1,2)[B]A(3)%>"


@given(st.text("AB+", min_size=1, max_size=12), st.text("ABC+", min_size=1, max_size=3))
def test_a_word_answers_to_text_as_a_string_does(text, part):
    word = LSystem(f"Axiom: {text}", time=0).word
    assert (word.count(part), part in word) == (text.count(part), part in text)
    assert (word == text, word == part, word != part) == (True, text == part, text != part)


def test_text_may_name_long_modules_and_their_parameters():
    word = LSystem("Axiom: F(1/3)@O(2)F(2)O", time=0).word
    assert [word.count(text) for text in ("F", "F(2)", "F(0.333333)@O", "O", "F(2,1)")] == [
        2,
        1,
        1,
        1,
        0,
    ]
    assert word[1] in word
    assert word[1:3] in word
    assert word == "F(0.333333) @O(2) F(2) O"


def test_a_variable_may_stand_anywhere_in_the_formula_that_it_is_given():
    plant = lnb.LSystem(
        "function first(a, b) = a\nAxiom: F\nStart: { x = 3; y = 1; z = 5;\n"
        "x = first(x + 1, x * 10); y = y ? (y > 2 ? 7 : y + x) : 0; z = (z < 9 ? z + 1 : 0) * z; }",
        time=0,
    )
    assert [plant.variables[name] for name in "xyz"] == [4, 5, 30]
