"""Checks on rules that run, but perhaps not as they were meant. Each note says how to mend it.

A `Survey` gathers the facts about a grammar. From those, `faults`, `idle` and `remarks` give notes,
`soundness` judges a reading of a text, and `undrawn` alters a grammar that would draw nothing.
`growth` looks at the grown plant instead.
"""

from lnb.lsystem.checks.faults import faults_in
from lnb.lsystem.checks.findings import Finding
from lnb.lsystem.checks.growth import buried, line_of_ignored, stands_still
from lnb.lsystem.checks.idle import on_idle_modules
from lnb.lsystem.checks.remarks import on_angle, on_parts, remarks_on
from lnb.lsystem.checks.soundness import signs_of_misreading
from lnb.lsystem.checks.survey import Survey
from lnb.lsystem.checks.undrawn import with_something_drawn

__all__ = [
    "Finding",
    "Survey",
    "buried",
    "faults_in",
    "line_of_ignored",
    "on_angle",
    "on_idle_modules",
    "on_parts",
    "remarks_on",
    "signs_of_misreading",
    "stands_still",
    "with_something_drawn",
]
