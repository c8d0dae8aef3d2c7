"""What every assignment shares."""

import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from hashlib import sha256
from itertools import count
from numbers import Integral, Real
from pathlib import Path
from typing import Any, TypeVar

from lnb.errors import LnbError
from lnb.starting import is_grading

T = TypeVar("T")
MISMATCH = "This notebook was made for another student"
_CHECK = re.compile(r"_task_(?P<task>\d+)_")  # The method _task_2_bush checks task 2.


class NotYet(LnbError, AssertionError):
    """A hint. To nbgrader it is a failed test."""

    def _render_traceback_(self) -> list[str]:
        """IPython shows this in place of the checker's source."""
        return [f"Not yet: {self}"]


def require(holds: object, hint: str) -> None:
    if not holds:
        raise NotYet(hint)


def number(answer: Any, what: str) -> float:
    is_number = isinstance(answer, Real) and not isinstance(answer, bool)
    require(is_number and abs(answer) < 1e300, f"{what} should be a number; got {answer!r}.")
    return float(answer)


def settings(answer: Any, allowed: Iterable[str]) -> dict[str, Any]:
    names = list(allowed)
    require(isinstance(answer, Mapping) and answer, f"Give a dict such as {{{names[0]!r}: ...}}.")
    require(set(answer) <= set(names), f"You may set only {', '.join(names)}.")
    return dict(answer)


def result_of(function: Any, *arguments: Any) -> Any:
    require(callable(function), "Give the function itself, without calling it.")
    try:
        return function(*arguments)
    except NotImplementedError:
        raise NotYet("The function is still to be written.") from None
    except Exception as error:
        shown = ", ".join(
            "a table" if hasattr(each, "columns") else repr(each) for each in arguments
        )
        raise NotYet(f"Given {shown}, your function raised {error!r}.") from error


def folded(student: str | int) -> str:
    """A name without the differences of case, spacing and Unicode that typing brings."""
    return unicodedata.normalize("NFKC", " ".join(str(student).split())).casefold()


def _being_graded() -> str | None:
    """Whose submission this is, if nbgrader is running it: in autograded/STUDENT/ASSIGNMENT."""
    if not is_grading():
        return None
    student = Path.cwd().parent
    return student.name if student.parent.name == "autograded" else None


class Assignment:
    """`given` holds personal numbers, and `check(task, answer)` passes or raises a hint."""

    given: dict[str, Any]

    def __init__(self, name: str, student: str | int) -> None:
        if not isinstance(student, str | Integral) or not str(student).strip():
            raise LnbError(f"student must be a name or a number; got {student!r}.")
        self._signed = " ".join(str(student).split())
        self.student = _being_graded() or self._signed
        self._key = f"{name} {folded(self.student)}"
        self._draws = count()
        self.given = self._vary()

    def _pick(self, choices: Sequence[T]) -> T:
        """By a hash, since a library's random numbers may change before the work is graded."""
        digest = sha256(f"{self._key} {next(self._draws)}".encode(errors="replace")).digest()
        return choices[int.from_bytes(digest) % len(choices)]

    def _picks(self, **choices: Sequence[Any]) -> dict[str, Any]:
        """One for each name. They are drawn in this order, so a new name must come last."""
        return {name: self._pick(among) for name, among in choices.items()}

    def _vary(self) -> dict[str, Any]:
        raise NotImplementedError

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
        methods = filter(None, map(_CHECK.match, dir(self)))
        checks = {int(method["task"]): getattr(self, method.string) for method in methods}
        if not isinstance(task, int) or task not in checks:
            raise LnbError(f"task must be from 1 to {len(checks)}; got {task!r}.")
        require(
            folded(self._signed) == folded(self.student),
            f"{MISMATCH}: it says {self._signed!r}, and was handed in by {self.student!r}.",
        )
        require(answer is not None and answer is not ..., "There is no answer yet.")
        try:
            checks[task](answer)
        except NotYet:
            raise
        except LnbError as error:
            raise NotYet(str(error)) from None
        print(f"Task {task} is right.")

    def __repr__(self) -> str:
        lines = [f"  {name} = {value}" for name, value in self.given.items() if name.isupper()]
        return "\n".join([f"The variant for {self.student}:", *lines])
