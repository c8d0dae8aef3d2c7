"""Rules that run but are doubtful get a note, and the line that it gives mends them."""

import json
import re
from pathlib import Path

import numpy as np
import pytest

import lnb
from lnb import LSystem
from lnb.lsystem import checks

WIDE = "n = 5\nAxiom: A(1,12)\nA(l,w) --> !(w)F(l)[+A(l*0.8,w*0.7)][-A(l*0.8,w*0.7)]"


@pytest.mark.parametrize(
    ("text", "note"),
    [
        (
            "Axiom: FA\nA(x) --> F",
            r"Line 2 can never match, as A\(x\) never appears. The word has A:",
        ),
        ("Axiom: FX\nx --> FY\nY --> F", "Line 2 can never match.*The word has X"),
        ("ignore: +\nAxiom: F+A\n+ < A --> F", r"Line 3 can never match.*take \+ out of ignore"),
        ("Axiom: A\nA --> F\nA --> FF", r"Line 3 is never used.*line 2.*A --> F : 1"),
        ("Axiom: A(1)\nA(x) --> F\nA(x) : x > 0 --> FF", "Line 3 is never used.*above line 2"),
        ("Axiom: F\nF --> F+F grows longer", r"Line 2.*/\* grows longer \*/"),
        ("Koch curve\nF --> F+F", r'Line 2 can never match|"Koch curve"'),
        ("Axiom: F\nF --> F+F # x2", "Line 2: # is a turtle order"),
        ("Axiom: F\nF --> F+F | FF", r"Line 2: \| turns the turtle round"),
        ("Axiom: F\nF --> >F<", "Here, < or > does nothing"),
        ("Axiom: F\nF --> F[F]F", "Nothing turns"),
    ],
)
def test_what_is_doubtful_gets_a_note(text, note):
    assert re.match(note, LSystem(text).notes[0])


def mended(text, **values):
    (note,) = LSystem(text, **values).notes
    plant = LSystem(re.split(r"add (?:at the top: )?", note)[-1] + "\n" + text, **values)
    assert plant.notes == []
    return plant


def test_a_named_module_is_mended():
    plant = mended("n = 1\nω : twig\np1 : twig → F twig F twig")
    assert np.ptp(plant.appearance.frame[:, 1]) == pytest.approx(2, abs=0.01)


def test_a_word_that_draws_nothing_is_mended():
    assert not len(LSystem(text := "n = 3\nAxiom: A\nA --> AB\nB --> A").appearance.mesh().faces)
    assert np.ptp(mended(text).appearance.frame[:, 1]) == pytest.approx(5, abs=0.02)


def test_letters_draw_where_the_turtle_turns_and_nothing_else_does():
    plant = LSystem(text := "n = 3\nangle = 90\nAxiom: P\nP --> P+Q\nQ --> P-Q")
    assert len(np.unique(plant.appearance.mesh().owners)) == 8
    np.testing.assert_array_equal(
        mended(text).appearance.mesh().vertices, plant.appearance.mesh().vertices
    )
    assert len(np.unique(LSystem(f"draw: P\n{text}").appearance.mesh().owners)) == 4


def test_widths_that_bury_the_plant_are_mended():
    thick, thin = (np.ptp(plant.appearance.frame[:, 2]) for plant in (LSystem(WIDE), mended(WIDE)))
    assert thin < 0.3 < 10 < thick


def test_a_lone_weight_is_mended():
    plant = mended(f"Axiom: {'A' * 2000}\nA --> F : 0.3", time=1)
    assert plant.word.count("F") / 2000 == pytest.approx(0.3, abs=0.03)


@pytest.mark.parametrize(
    ("rules", "word", "verbatim"),
    [
        ("#define rest 1 - 0.25\nAxiom: F(8*rest)", "F(7.75)", True),
        ("Axiom: F\nF --> F+F # left edge", "F+F#leftedge", True),
        ("Axiom: F\nF --> F+F", "F+F", False),
    ],
)
def test_a_file_from_the_first_release_grows_what_it_grew(tmp_path, rules, word, verbatim):
    saved = {
        "format": "lnb",
        "version": 1,
        "model": "LSystem",
        "parameters": {"rules": rules, "time": 1},
    }
    (path := tmp_path / "old.json").write_text(json.dumps(saved))
    plant = lnb.load(path)
    assert (plant.word, plant.verbatim) == (word, verbatim)
    lnb.save(plant, path)
    assert lnb.load(path).word == word


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("Axiom: A\nA --> F+30F", r"Line 2: 30 stays in the word.*\+\(30\)"),
        ("Start: A\nA = F2.5+F", r"Line 2: 2.5 stays in the word.*F\(2.5\)"),
        ("Axiom: A\nA --> F+F{x}", r"Line 2: \{x\} does nothing"),
        ("Axiom: A\nA --> F[+B(2*0,7)]\nB(x) --> F(x)", "Line 2: 0,7 is read as two.*0.7"),
        ("Axiom: F(1,5)", "Line 1: 1,5 is read as two.*1.5"),
        ("Axiom: A\nA --> F(0.6)|F(0.4)", r"Line 2: \| turns the turtle round"),
        ("Axiom: F\\\nF --> F+F\\", r"Line 1: \\ rolls the turtle"),
        ("Angle: 6\nAxiom: F\nRule: F = F+F", "Angle 6 is 360/6.*as 6°.*angle = 60"),
        ("angle = 0.5236\nAxiom: F+F", "The angle.*radians, write angle = 30,"),
        ("angle = 3.1416 / 2\nAxiom: F+F", "The angle.*radians, write angle = 90,"),
        ("Axiom: F(1)\nF(x) : x > 2 --> F(x)F(x)", "No rule ever applies.*conditions"),
    ],
)
def test_an_odd_outcome_gets_a_note(text, note):
    assert any(re.match(note, each) for each in LSystem(text).notes)


@pytest.mark.parametrize(
    "text",
    [
        "ignore: +-F\nAxiom: F1F1F1\n1 < 1 > 1 --> 0\n0 < 1 > 1 --> 1[+F1F1]\n+ --> -\n- --> +",
        "Axiom: L\nL --> F{-f+f+f-|-f+f+f}",
        "Axiom: {A}\nA --> [+G.]A",
        "Axiom: A(1,12);(0,1,0)\nA(l,w) --> F(l)",
        "angle = 6°\nAxiom: F+F",
        "Angle: 1 degree\nStart: F+F",
        "Axiom: F\nF --> F",
        "n = 8\nAxiom: F\nF : step > 6 --> FF",
    ],
)
def test_a_meant_outcome_gets_none(text):
    assert LSystem(text).notes == []


def test_a_context_that_is_never_met_is_mended():
    text = "Axiom: F1F0F0\n1 < 0 -> 1[+F0]"
    assert LSystem(text).notes[0].startswith("No rule ever applies")
    assert mended(text, time=1).word == "F1F1[+F0]F0"


SECOND_RELEASE = json.loads((Path(__file__).parent / "saved_by_0.2.0.json").read_text("utf-8"))


@pytest.mark.parametrize("case", SECOND_RELEASE, ids=lambda case: case["word"])
def test_a_file_from_the_second_release_grows_what_it_grew(tmp_path, case):
    (path := tmp_path / "old.json").write_text(json.dumps(case["file"]))
    plant = lnb.load(path)
    assert str(plant.word) == case["word"]
    assert (plant.rules == case["file"]["parameters"]["rules"]) == case["is_read_alike"]
    lnb.save(plant, path)
    assert str(lnb.load(path).word) == case["word"]


@pytest.mark.parametrize(
    ("text", "is_sound"),
    [("Axiom: A\nA --> F | FA", True), ("Axiom: F\nB --> F", False)],
)
def test_soundness_does_not_depend_on_a_faults_wording(text, is_sound):
    survey = checks.Survey(LSystem(text).loaded.program.grammar)
    reworded = [fault._replace(note="Other words.") for fault in checks.faults_in(survey)]
    assert reworded
    assert (not checks.signs_of_misreading(survey, reworded)) == is_sound
