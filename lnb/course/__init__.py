"""Personal variants and self-checks. The solutions are in the source notebooks."""

from collections.abc import Sequence
from importlib import import_module

from lnb.course.base import Assignment, Check
from lnb.course.hints import diagnosis, number, require, result_of, settings
from lnb.course.variants import Given
from lnb.errors import LnbError, unknown

__all__ = [
    "ASSIGNMENTS",
    "Assignment",
    "assignment",
    "diagnosis",
    "number",
    "require",
    "result_of",
    "settings",
]

# Each has its GIVEN and CHECKS in the module of its name, so that one does not import every model.
ASSIGNMENTS = "phyllotaxis", "lsystems", "aster", "branching", "cotton", "arabidopsis", "light"


def assignment(
    name: str,
    student: str | int,
    given: Given | None = None,
    checks: Sequence[Check] | None = None,
) -> Assignment:
    """Make one student's variant of an assignment.

    Parameters
    ----------
    name : str
        One of phyllotaxis, lsystems, aster, branching, cotton, arabidopsis and light. With
        `given` or `checks`, it is the name of an assignment of your own.
    student : str or int
        A name or a number. Letter case and spacing do not matter. While nbgrader grades, the
        variant is that of the submission's student ID, and checks fail if this name is another.
    given : dict, optional
        For each name, a list of choices, of which each student gets one. In place of a list, a
        function `make(pick)` can build the value, calling `pick(choices)` as often as it needs.
        A name that starts with `_` is for the checks alone.
    checks : list of functions, optional
        One for each task. `check(answer, given)` raises an AssertionError with a hint.

    Returns
    -------
    Assignment
        `given` is a dict of that student's numbers, and `check` tests an answer.

    Examples
    --------
    >>> import lnb
    >>> lnb.assignment("lsystems", "guest").given
    {'K': 7, 'M': 3, 'PACE': 5}
    >>> def doubled(answer, given):
    ...     assert answer == 2 * given["K"], "Each tip becomes two."
    >>> task = lnb.assignment("tips", "s1234", given={"K": range(2, 9)}, checks=[doubled])
    >>> task.check(1, 2 * task.given["K"])
    Task 1 is right.
    """
    if given is not None or checks is not None:
        if not isinstance(name, str) or not name.strip():
            raise LnbError(f'name must be a text, such as "pipe"; got {name!r}.')
        given = {} if given is None else given
        return Assignment(name, student, given, checks or [])

    if not isinstance(name, str) or name not in ASSIGNMENTS:
        advice = "For one of your own, add given= and checks=."
        raise LnbError(f"{unknown('assignment', name, ASSIGNMENTS)} {advice}")
    ours = import_module(f"lnb.course.{name}")
    return Assignment(name, student, ours.GIVEN, ours.CHECKS)
