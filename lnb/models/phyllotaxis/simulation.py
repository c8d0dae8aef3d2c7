"""A run of the model: the kernel between events, and checkpoints to resume from."""

from bisect import bisect_right
from collections import defaultdict
from dataclasses import dataclass, replace
from functools import cached_property
from threading import Lock
from typing import NamedTuple

import numpy as np

from lnb.geometry.mesh import Floats, Ints
from lnb.models.phyllotaxis import kernel
from lnb.models.phyllotaxis.kernel import NO_LEAF
from lnb.models.phyllotaxis.pattern import BANDED, Fit, Pattern, analyse, is_banded
from lnb.models.phyllotaxis.timeline import Timeline
from lnb.support.pausing import may_pause

# A state is kept this often. It also limits a stay in compiled code, where Interrupt is not heard.
CHECKPOINT_STEPS = 400
# When the kept states have more cells than this in all, every other one is dropped.
CHECKPOINT_CELLS = 1_000_000
_ARRAYS = "field", "born", "inserted", "turn"


@dataclass(frozen=True, eq=False)
class State:
    """The cylinder at the end of a step. Every array is rows × width."""

    step: int
    field: Floats
    born: Ints  # a leaf's birth step, or NO_LEAF
    inserted: Ints  # 1 for a leaf that was put there
    turn: Floats  # a leaf's angle at birth, as a fraction of a turn

    @cached_property
    def leaf_cells(self) -> tuple[Ints, Ints]:
        """The leaves' rows and columns, counted from 0, in order of birth."""
        rows, columns = np.nonzero(self.born != NO_LEAF)
        order = np.argsort(self.born[rows, columns], kind="stable")
        return rows[order], columns[order]

    @property
    def points(self) -> Floats:
        """The leaves as (column, row), counted from 1."""
        rows, columns = self.leaf_cells
        return np.column_stack([columns, rows]) + 1.0

    @cached_property
    def at_the_top(self) -> tuple[Pattern, Fit | None]:
        """The pattern of the youngest leaves, without the test for bands.

        A matched start is chosen by this, so any change to it would change saved plants.
        """
        return analyse(self.points, self.inserted[self.leaf_cells], self.field.shape[1])

    @cached_property
    def analysis(self) -> tuple[Pattern, Fit | None]:
        pattern, fit = self.at_the_top
        if fit:
            arose = self.inserted[self.leaf_cells] == 0
            rows = self.points[arose, 1]
            if is_banded(rows, fit):
                return Pattern(BANDED, radius=pattern.radius), None
        return pattern, fit

    @property
    def pattern(self) -> Pattern:
        pattern, _ = self.analysis
        return pattern


class _Operation(NamedTuple):
    """A leaf to insert or to remove. Its cell is counted from 1."""

    inserting: bool
    row: int
    column: int


class Simulation:
    def __init__(self, timeline: Timeline) -> None:
        self.timeline = timeline
        values = timeline.values
        self._own_levels = np.array(values["leaf_levels"], float).reshape(-1, 3)
        self._surgery: dict[int, list[_Operation]] = defaultdict(list)
        for step, row, column in values["removed"]:
            self._surgery[step].append(_Operation(inserting=False, row=row, column=column))
        for step, row, column in values["inserted"]:
            self._surgery[step].append(_Operation(inserting=True, row=row, column=column))

        # After the last scheduled change, the table's last row serves every step.
        steps = np.arange(timeline.last_change + 1)
        self._table = np.column_stack([timeline.at(name, steps) for name in kernel.COLUMNS])

        # The kernel stops wherever a leaf is inserted or removed, or the cylinder widens.
        widenings = np.flatnonzero(np.diff(timeline.width(steps))) + 1
        self._stops = sorted({*self._surgery, *widenings.tolist()})

        start = _blank(0, values["initial_rows"], int(timeline.width(0)))
        start.field[:] = timeline.at("initial_level", 0)
        start.field[-1] = timeline.at("apex_level", 0)
        self._operate(start)
        self._checkpoints = [start]
        self._latest = start
        self._lock = Lock()  # Models with the same matched start share one simulation.

    def state(self, step: int) -> State:
        with self._lock:
            state = self._latest_up_to(step)
            while state.step < step:
                checkpoint = (state.step // CHECKPOINT_STEPS + 1) * CHECKPOINT_STEPS
                stop = self._next_stop(after=state.step, latest=min(step, checkpoint))
                state = self._advance(state, stop)
                if stop == checkpoint and stop > self._checkpoints[-1].step:
                    self._remember(state)
                self._latest = state
                may_pause("step", stop, step)
            self._latest = state
            return state

    def _latest_up_to(self, step: int) -> State:
        """The kept state from which this step is soonest reached."""
        kept = [*self._checkpoints, self._latest]
        earlier = [state for state in kept if state.step <= step]
        return max(earlier, key=lambda state: state.step)

    def _next_stop(self, after: int, latest: int) -> int:
        upcoming = bisect_right(self._stops, after)
        if upcoming == len(self._stops):
            return latest
        return min(latest, self._stops[upcoming])

    def _remember(self, state: State) -> None:
        if sum(kept.field.size for kept in self._checkpoints) > CHECKPOINT_CELLS:
            del self._checkpoints[1::2]
        self._checkpoints.append(state)

    def _advance(self, before: State, stop: int) -> State:
        steps = np.arange(before.step, stop + 1)
        heights = self.timeline.height(steps)
        rows, width = before.field.shape
        state = _blank(stop, heights[-1], width)
        for name in _ARRAYS:
            getattr(state, name)[:rows] = getattr(before, name)

        table = self._table.take(steps[1:], axis=0, mode="clip")
        seed = self.timeline.values["seed"]
        kernel.advance(
            state.field, state.born, before.step + 1, table, heights, self._own_levels, seed
        )

        if stop in self._stops and self.timeline.width(stop) > width:
            state = _widen(state, int(self.timeline.width(stop)))
        self._operate(state)
        return state

    def _operate(self, state: State) -> None:
        """Remove, then insert, the leaves listed for this step."""
        rows, width = state.field.shape
        for inserting, row, column in self._surgery.get(state.step, ()):
            cell = row - 1, column - 1
            if inserting and state.born[cell] == NO_LEAF:
                state.field[cell] = self._leaf_level(row, column, state.step)
                state.born[cell] = state.step
                state.inserted[cell] = 1
            elif not inserting and row <= rows and column <= width:
                state.born[cell] = NO_LEAF
                state.inserted[cell] = 0
                state.turn[cell] = (column - 1) / width

    def _leaf_level(self, row: int, column: int, step: int) -> float:
        """The last level that `leaf_levels` gives this cell, or else the common level."""
        for own_row, own_column, level in reversed(self._own_levels.tolist()):
            if own_row == row and own_column == column:
                return float(level)
        return float(self.timeline.at("leaf_level", step))


def _blank(step: int, rows: int, width: int) -> State:
    shape = rows, width
    turn = np.empty(shape)
    turn[:] = np.arange(width) / width
    return State(
        step,
        field=np.zeros(shape),
        born=np.full(shape, NO_LEAF),
        inserted=np.zeros(shape, np.int8),
        turn=turn,
    )


def _widen(state: State, width: int) -> State:
    """Stretch the field over more columns. Each leaf goes to the cell nearest its birth angle."""
    is_leaf = state.born != NO_LEAF
    rows, old_width = is_leaf.shape

    # A leaf stays one cell wide, so its level must not be smeared over its neighbours.
    beside = (np.roll(state.field, 1, axis=1) + np.roll(state.field, -1, axis=1)) / 2
    tissue = np.where(is_leaf, beside, state.field)

    # Each new column blends the two old ones that it lies between.
    left, share = np.divmod(np.arange(width) * old_width / width, 1)
    left = left.astype(int)
    right = (left + 1) % old_width
    field = tissue[:, left] * (1 - share) + tissue[:, right] * share
    wider = replace(_blank(state.step, rows, width), field=np.ascontiguousarray(field))

    row, old_column = np.nonzero(is_leaf)
    column = np.rint(state.turn[is_leaf] * width).astype(int) % width
    # Touching leaves of different ages can round to one cell. Their row is stretched instead.
    cells, sharing = np.unique(row * width + column, return_counts=True)
    crowded = np.isin(row, cells[sharing > 1] // width)
    column[crowded] = np.rint(old_column[crowded] * width / old_width)
    for name in _ARRAYS:
        getattr(wider, name)[row, column] = getattr(state, name)[is_leaf]
    return wider
