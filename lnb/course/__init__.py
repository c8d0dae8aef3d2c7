"""Personal variants and self-checks. The solutions are in the source notebooks."""

from lnb.course.arabidopsis import ArabidopsisAssignment
from lnb.course.aster import AsterAssignment
from lnb.course.base import Assignment
from lnb.course.branching import BranchingAssignment
from lnb.course.cotton import CottonAssignment
from lnb.course.lsystems import LSystemAssignment
from lnb.course.phyllotaxis import PhyllotaxisAssignment
from lnb.errors import LnbError, unknown

ASSIGNMENTS: dict[str, type[Assignment]] = {
    "phyllotaxis": PhyllotaxisAssignment,
    "lsystems": LSystemAssignment,
    "aster": AsterAssignment,
    "branching": BranchingAssignment,
    "cotton": CottonAssignment,
    "arabidopsis": ArabidopsisAssignment,
}


def assignment(name: str, student: str | int) -> Assignment:
    """One student's variant of an assignment, with its self-checks."""
    if not isinstance(name, str) or name not in ASSIGNMENTS:
        raise LnbError(unknown("assignment", name, ASSIGNMENTS))
    return ASSIGNMENTS[name](name, student)
