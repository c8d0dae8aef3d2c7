"""Functions in sums, a repeat's counter, and a block that runs first."""

import pytest

import lnb
from lnb.lsystem.machine.assembler import PURE
from lnb.lsystem.machine.folding import FUNCTIONS

HEAD = """module Leaf(age), Total(value)
function curve(x) = points (0, 1) (0.5, 3)
function twice(x) = 2 * curve(x) + pi
function loop(x) = loop(x)
function late(x) = x + step
"""
AGES = 0.15, 0.4, 0.85
CALLS = [f"{name}({', '.join(['@', '0.3'][:count])})" for name, count in FUNCTIONS]
CALLS += ["clamp(@, 0.2, 0.5)", "round(3 * @)", "twice(@) * own(@, 2)", "exp(-@ / 5)"]


def total(formula):
    leaves = " ".join(f"Leaf({age})" for age in AGES)
    rules = f"{HEAD}Axiom: Total(own(0, 0)) {leaves}\nTotal(v) --> Total({formula})"
    plant = lnb.LSystem(rules, functions={"own": lambda x, y: x + y}, time=1)
    return plant.word.parameters("Total").item()


@pytest.mark.parametrize("call", CALLS)
def test_a_function_in_a_sum_gives_what_the_machine_gives_term_by_term(call):
    one_by_one = " + ".join(call.replace("@", str(age)) for age in AGES)
    assert total(f"sum({call.replace('@', 'Leaf.age')})") == pytest.approx(total(one_by_one))


def test_no_built_in_function_is_left_out():
    assert {name for name, _ in FUNCTIONS} == PURE - {"func"}


@pytest.mark.parametrize(
    ("formula", "message"),
    [
        ("sum(nran(Leaf.age, 1))", "no random numbers"),
        ("sum(loop(Leaf.age))", "loop cannot be called"),
        ("sum(late(Leaf.age))", "step is none of those"),
        ("sum(Leaf.age * v)", "v is none of those"),
        ("sum(exp(Leaf.age, 2))", "knows no exp"),
        ("sum(log(-Leaf.age))", "infinite or not a number"),
        ("sum(Leaf.age + 1/0)", "infinite or not a number"),
    ],
)
def test_what_a_sum_cannot_hold_is_explained(formula, message):
    with pytest.raises(lnb.LnbError, match=message):
        total(formula)


@pytest.mark.parametrize(
    ("rules", "word"),
    [
        ("Axiom: repeat(3, i) { F(i) }", "F(0)F(1)F(2)"),
        ("Axiom: repeat(3, i) { repeat(i, j) { F(10*i + j) } }", "F(10)F(20)F(21)"),
        ("Axiom: A(5)\nA(i) --> repeat(2, i) { F(i) } G(i)", "F(0)F(1)G(5)"),
        (
            "Axiom: A(2)\ndecomposition\n"
            "A(n) : n > 0 --> repeat(2, i) { A(n - 1) F(i) }\nA(n) --> *",
            "F(0)F(1)F(0)F(0)F(1)F(1)",
        ),
    ],
)
def test_a_repeat_s_counter(rules, word):
    assert lnb.LSystem(rules, time=1).word == word


def test_a_counter_must_be_a_name():
    with pytest.raises(lnb.LnbError, match="may then name its counter"):
        lnb.LSystem("module Bud\nAxiom: repeat(3, 4) { Bud }")


def test_a_block_marked_first_runs_before_those_above_it():
    blocks = "Start: {x = 1;}\nEndEach: {x *= 10;}\nEndEach: first {x += 2;}\nAxiom: F"
    assert lnb.LSystem(blocks, time=1).variables["x"] == 30
