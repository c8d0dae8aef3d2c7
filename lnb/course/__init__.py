"""Personal variants and self-checks. The solutions are in the source notebooks."""

from importlib import import_module

from lnb.course.base import Assignment
from lnb.errors import LnbError, unknown

# Each is the Variant in the module of its name, so that one does not import every model.
ASSIGNMENTS = "phyllotaxis", "lsystems", "aster", "branching", "cotton", "arabidopsis", "light"


def assignment(name: str, student: str | int) -> Assignment:
    """Make one student's variant of an assignment.

    Parameters
    ----------
    name : str
        One of phyllotaxis, lsystems, aster, branching, cotton, arabidopsis and light.
    student : str or int
        A name or a number. Letter case and spacing do not matter. While nbgrader grades, the
        variant is that of the submission's student ID, and checks fail if this name is another.

    Returns
    -------
    Assignment
        `given` is a dict of that student's numbers, and `check` tests an answer.

    Examples
    --------
    >>> import lnb
    >>> lnb.assignment("lsystems", "guest").given
    {'K': 7, 'M': 3, 'PACE': 5}
    """
    if not isinstance(name, str) or name not in ASSIGNMENTS:
        raise LnbError(unknown("assignment", name, ASSIGNMENTS))
    kind: type[Assignment] = import_module(f"lnb.course.{name}").Variant
    return kind(name, student)
