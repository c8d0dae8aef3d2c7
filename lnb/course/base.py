"""An assignment as one student has it: their numbers, and a check for each task."""

from collections.abc import Callable, Mapping, Sequence
from numbers import Integral
from pathlib import Path
from typing import Any

import numpy as np

from lnb.course.hints import NotYet, require
from lnb.course.variants import Given, draw, folded
from lnb.errors import LnbError
from lnb.support.cores import is_grading

Check = Callable[[Any, Given], Any]
MISMATCH = "This notebook was made for another student"
NO_HINT = "That is not the right answer."
LONGEST_SHOWN = 40  # A longer line holds a table or a word, which the notebook shows itself.


def mismatch(signed: str, student: str) -> str:
    return f"{MISMATCH}: it says {signed!r}, and was handed in by {student!r}."


def _being_graded() -> str | None:
    """Whose submission this is, if nbgrader is running it: in autograded/STUDENT/ASSIGNMENT."""
    if not is_grading():
        return None
    student = Path.cwd().parent
    return student.name if student.parent.name == "autograded" else None


class Assignment:
    """`given` holds personal numbers, and `check(task, answer)` passes or raises a hint."""

    def __init__(self, name: str, student: str | int, given: Given, checks: Sequence[Check]):
        if not isinstance(student, str | Integral) or not str(student).strip():
            raise LnbError(f"student must be a name or a number; got {student!r}.")
        if not isinstance(given, Mapping) or not all(isinstance(key, str) for key in given):
            raise LnbError(f'given must be a dict such as {{"K": range(2, 9)}}; got {given!r:.40}.')
        if not isinstance(checks, Sequence) or not all(map(callable, checks)):
            raise LnbError(f"checks must be a list of functions, one a task; got {checks!r:.40}.")

        self._signed = " ".join(str(student).split())
        self.student = _being_graded() or self._signed
        self._checks = list(checks)

        values = draw(name, self.student, given)
        self._hidden = {key: value for key, value in values.items() if key.startswith("_")}
        self.given = {key: value for key, value in values.items() if key not in self._hidden}

    def check(self, task: int, answer: Any) -> None:
        r"""Run an answer. If it is not right, raise an AssertionError with a hint.

        Parameters
        ----------
        task : int
            The task's number, from 1.
        answer : object
            Whatever that task asks for.

        Examples
        --------
        >>> import lnb
        >>> lnb.assignment("lsystems", "guest").check(2, "Axiom: A\nA --> F[+A]/[+A]/[+A]")
        Task 2 is right.
        """
        if not self._checks:
            raise LnbError("This assignment has no checks. Give it some with checks=[...].")
        if not isinstance(task, int) or not 1 <= task <= len(self._checks):
            raise LnbError(f"task must be from 1 to {len(self._checks)}; got {task!r}.")

        is_own_notebook = folded(self._signed) == folded(self.student)
        require(is_own_notebook, mismatch(self._signed, self.student))
        require(answer is not None and answer is not ..., "There is no answer yet.")

        check = self._checks[task - 1]
        try:
            verdict = check(answer, self.given | self._hidden)
        except NotYet:
            raise
        except (AssertionError, LnbError) as error:
            raise NotYet(self._as_hint(str(error).strip())) from None

        # A check that returns its verdict, or its hint, must not pass every answer.
        require(not isinstance(verdict, str), str(verdict))
        require(verdict is None or np.all(verdict), NO_HINT)
        print(f"Task {task} is right.")

    def _as_hint(self, complaint: str) -> str:
        """The engine advises defining an unknown name as 1, which is wrong for a personal one."""
        for name, value in self.given.items():
            if f" {name} has no value here" in complaint:
                return f"The rules cannot see {name}. Write your number, {value}, in its place."
        return complaint or NO_HINT

    def __repr__(self) -> str:
        lines = [f"  {name} = {value}" for name, value in self.given.items()]
        short = [line for line in lines if len(line) <= LONGEST_SHOWN and "\n" not in line]
        return "\n".join([f"The variant for {self.student}:", *short])
