"""`lnb.assignment` with a lecturer's own numbers and checks."""

import numpy as np
import pytest

import lnb
from lnb.course import aster


def own(student="s1", given=None, check=None):
    return lnb.assignment("pipe", student, given or {"K": range(2, 9)}, [check] if check else [])


def test_each_student_has_numbers_of_their_own_which_a_later_name_leaves_alone():
    assert {own(student).given["K"] for student in range(60)} == set(range(2, 9))
    longer = own(given={"K": range(2, 9), "R": np.linspace(0.5, 0.9, 5)})
    assert longer.given["K"] == own(" S1").given["K"]
    assert type(longer.given["R"]) is float
    assert f"K = {longer.given['K']}" in repr(longer)


def test_a_value_can_be_built_from_picks_and_hidden_from_the_student():
    seen = {}
    given = {"rolls": lambda pick: [pick(range(1000)) for _ in range(3)], "_secret": [7]}
    task = own(given=given, check=lambda answer, given: seen.update(given))
    task.check(1, 0)
    assert len(set(task.given["rolls"])) == 3
    assert list(task.given) == ["rolls"]
    assert seen == task.given | {"_secret": 7}


def test_one_of_ours_is_made_of_the_same_parts():
    rebuilt = lnb.assignment("aster", "s1234", aster.GIVEN, aster.CHECKS)
    assert rebuilt.given["BRANCHES"] == 150  # as in every release
    rebuilt.check(1, lambda branches, main_k: (len(branches) + 0.75) / main_k)


def asserts(answer, given):
    assert answer == 3, "Count again."


@pytest.mark.parametrize(
    ("check", "hint"),
    [
        (asserts, "Count again"),
        (lambda answer, given: answer == 3, "not the right answer"),
        (lambda answer, given: np.isclose([3, answer], 3), "not the right answer"),
        (lambda answer, given: None if answer == 3 else "Too many.", "Too many"),
    ],
)
def test_a_check_passes_only_the_right_answer_however_it_says_no(check, hint):
    own(check=check).check(1, 3)
    with pytest.raises(AssertionError, match=hint) as raised:
        own(check=check).check(1, 4)
    assert raised.value._render_traceback_()[0].startswith("Not yet: ")


def test_in_grading_a_friends_signature_fails(tmp_path, monkeypatch):
    (folder := tmp_path / "autograded" / "ann" / "pipe").mkdir(parents=True)
    monkeypatch.chdir(folder)
    monkeypatch.setenv("NBGRADER_EXECUTION", "autograde")
    own("Ann", check=asserts).check(1, 3)
    with pytest.raises(AssertionError, match="it says 'bo', and was handed in by 'ann'"):
        own("bo", check=asserts).check(1, 3)


@pytest.mark.parametrize(
    ("arguments", "problem"),
    [
        ({}, "add given= and checks="),
        ({"given": {"K": 5}}, r"given\['K'\] must be a list of choices"),
        ({"given": {"K": "abc"}}, "must be a list of choices"),
        ({"given": {"K": []}}, "must be a list of choices"),
        ({"given": {"K": {"a", "b"}}}, "is a set"),
        ({"given": [1, 2]}, "given must be a dict"),
        ({"checks": asserts}, "list of functions"),
        ({"checks": [True]}, "list of functions"),
    ],
)
def test_a_slip_of_the_lecturers_is_named(arguments, problem):
    with pytest.raises(lnb.LnbError, match=problem):
        lnb.assignment("pipe", "s1", **arguments)
