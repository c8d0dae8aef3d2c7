"""Parameters as functions of the time step, and the size of the cylinder that follows."""

from collections.abc import Mapping
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from lnb.errors import ParameterError, unknown
from lnb.geometry.mesh import Floats, Ints
from lnb.models.parameters import Flag, Integer, Parameter, Records

LAST_STEP = 100_000
STEP = Integer(0, 0, LAST_STEP, help="A time step.")

Change = tuple[Any, ...]  # A step (name, step, value), or a ramp (name, start, end, value).


def _start_of(change: Change) -> int:
    return int(change[1])


def _end_of(change: Change) -> int:
    return int(change[-2])


class Schedule(Records):
    """Changes in mid-run to any of the `targets`."""

    def __init__(self, *targets: Parameter[Any], **about: str) -> None:
        super().__init__((), {}, **about)
        self.targets = targets

    @property
    def allowed(self) -> str:
        return "a list of steps (name, step, value) and ramps (name, start, end, value)"

    def convert_record(self, record: Change) -> Change:
        if len(record) not in (3, 4) or not isinstance(record[0], str):
            self.refuse(record)
        name, *steps, value = record
        targets = {target.name: target for target in self.targets}
        if name not in targets:
            raise ParameterError("schedule: " + unknown("mid-run parameter", name, targets))
        steps = [self.convert_field(record, "each step", STEP, step) for step in steps]
        is_ramp = len(steps) == 2
        if is_ramp and steps[0] >= steps[1]:
            raise ParameterError(f"schedule: the ramp {record} must end after it starts.")
        if is_ramp and isinstance(targets[name], Flag):
            raise ParameterError(f"schedule: {name} is on or off, so it cannot follow a ramp.")
        value = self.convert_field(record, name, targets[name], value)
        return (name, *steps, value)


class Timeline:
    """The value of each parameter at any step."""

    def __init__(self, values: Mapping[str, Any]) -> None:
        self.values = values
        self.last_change = max(map(_end_of, values["schedule"]), default=0)

    def _changes(self, name: str) -> tuple[Change, ...]:
        return tuple(change for change in self.values["schedule"] if change[0] == name)

    def at(self, name: str, steps: ArrayLike) -> Floats:
        course = _course(self.values[name], self._changes(name))
        return course[np.minimum(steps, len(course) - 1)]

    def width(self, steps: ArrayLike) -> Ints:
        return np.asarray(self.at("width", steps) + 0.5, np.int64)

    @property
    def growth_steps(self) -> Ints:
        """The steps at which a row is added."""
        return _growth_steps(self.values["growth_interval"], self._changes("growth_interval"))

    def height(self, steps: ArrayLike) -> Ints:
        """The number of rows at the end of each step."""
        added = np.searchsorted(self.growth_steps, np.asarray(steps), side="right")
        return np.asarray(added + self.values["initial_rows"], np.int64)

    def step_reaching(self, height: int) -> int:
        """The first step that ends with this many rows, or the last step there is."""
        added = height - self.values["initial_rows"]
        if added > len(self.growth_steps):
            return LAST_STEP
        return int(self.growth_steps[added - 1]) if added > 0 else 0


@lru_cache(maxsize=32)
def _course(initial: float, changes: tuple[Change, ...]) -> Floats:
    """A value per step up to the last change. A later start takes over from a running ramp."""
    last_change = max(map(_end_of, changes), default=0)
    course = np.full(last_change + 1, float(initial))
    for change in sorted(changes, key=_start_of):
        start = _start_of(change)
        end = _end_of(change)
        value = change[-1]
        course[start:end] = np.linspace(course[start], value, end - start, endpoint=False)
        course[end:] = value
    return course


@lru_cache(maxsize=8)
def _growth_steps(initial: int, changes: tuple[Change, ...]) -> Ints:
    """A row is added as soon as G steps have passed since the one before."""
    intervals = _course(initial, changes).tolist()
    early = []
    previous = 0
    for step, interval in enumerate(intervals):
        if step - previous >= interval:
            early.append(step)
            previous = step

    # After the last change, rows come at even intervals.
    final = int(intervals[-1])
    late = np.arange(previous + final, LAST_STEP + 1, final)
    return np.concatenate([np.array(early, np.int64), late])


def halved(values: Mapping[str, Any]) -> dict[str, Any]:
    """The changes that run the same plant with half the time step (formulas 7, 8 and 10)."""
    factors = {"decay": 0.5, "diffusion": 0.5, "growth_interval": 2, "time": 2}
    changes = {name: values[name] * factor for name, factor in factors.items()}
    for name in ("inserted", "removed"):
        leaves = values[name]
        changes[name] = tuple((2 * step, row, column) for step, row, column in leaves)

    schedule = []
    for name, *steps, value in values["schedule"]:
        if name in factors:
            value = value * factors[name]
        doubled = [2 * step for step in steps]
        schedule.append((name, *doubled, value))
    changes["schedule"] = tuple(schedule)
    return changes
