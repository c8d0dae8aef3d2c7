"""The phyllotaxis model's parameters and results."""

from collections.abc import Mapping
from typing import Any, Self

import numpy as np
import pandas as pd

from lnb.errors import ParameterError
from lnb.geometry.mesh import Floats, Ints
from lnb.models.appearance import Appearance
from lnb.models.base import Model, declarations, history, result
from lnb.models.columns import Column, with_columns
from lnb.models.parameters import Choice, Flag, Integer, Real, Records
from lnb.models.phyllotaxis import limits, look, printout, units
from lnb.models.phyllotaxis.advice import Advice, Run, advise
from lnb.models.phyllotaxis.design import design
from lnb.models.phyllotaxis.pattern import Pattern, parastichies
from lnb.models.phyllotaxis.presets import PRESETS
from lnb.models.phyllotaxis.radius import inhibitory_radius
from lnb.models.phyllotaxis.simulation import Simulation, State
from lnb.models.phyllotaxis.start import FITTED_TO, matched, most_rows, start_of
from lnb.models.phyllotaxis.timeline import LAST_STEP, STEP, Schedule, Timeline

_CELL = {
    "row": Integer(1, 1, 500_000, help="Counted from the bottom."),
    "column": Integer(1, 1, 1000, help="Counted from the left."),
}

LEAVES = {
    "step": Column("time of birth", "steps"),
    "row": Column("row", meaning="The row of its cell, counted from 1 at the bottom."),
    "column": Column("column", meaning="The column of its cell, counted from 1."),
    "level": Column("level", meaning="The concentration that it keeps."),
    "inserted": Column("inserted", meaning="False if it arose by itself."),
}


class Phyllotaxis(Model):
    """Leaves arise on a growing cylinder wherever an inhibitor falls below a threshold.

    After Veen & Lindenmayer (1977). The defaults are their Fig. 5.

    Examples
    --------
    >>> import lnb
    >>> apex = lnb.Phyllotaxis()
    >>> print(apex.pattern)
    (2,3) spiral, 129.6°
    >>> apex.leaves.step[:4].tolist()
    [0, 105, 253, 341]
    """

    _presets = PRESETS
    _hidden_from_tab = "advice", "as_given", "leaf_cells", "simulation", "state", "value_now"

    # fmt: off
    decay: Real = Real(
        0.1, 0, 1, slider=(0.01, 0.6), log=True, symbol="D", unit="per step",
        help="The share of the inhibitor that breaks down in a step.",
    )
    diffusion: Real = Real(
        1 / 9, 0, 1 / 6, slider=(0.005, 0.15), symbol="λ", unit="per step",
        help="The share of a difference that crosses to each of the eight neighbours.",
    )
    leaf_level: Real = Real(
        50, 0, 1e6, slider=(2, 500), log=True, symbol="L",
        help="The concentration that a new leaf takes and keeps.",
    )
    threshold: Real = Real(
        0.4, 1e-9, 1e6, slider=(0.02, 6), log=True, symbol="T",
        help="A cell below this concentration becomes a leaf.",
    )
    growth_interval: Integer = Integer(
        35, 1, LAST_STEP, slider=(5, 200), symbol="G", unit="steps",
        help="The time between new rows at the top.",
    )
    apex_level: Real = Real(
        5, 0, 1e6, slider=(0, 50), symbol="A",
        help="The concentration of the top row.",
    )
    initial_level: Real = Real(
        5, 0, 1e6, slider=(0, 50), symbol="B",
        help="The concentration at the start, which the bottom row keeps.",
    )
    width: Integer = Integer(
        25, 3, 1000, slider=(8, 80), symbol="w", unit="cells",
        help="The circumference of the cylinder.",
    )
    initial_rows: Integer = Integer(
        8, 3, 1000, symbol="R", unit="cells",
        help="The height of the cylinder at the start.",
    )
    erase: Flag = Flag(
        False,
        help="Whether only the lowest becomes a leaf, of touching cells that fall below T at once.",
    )
    start: Choice = Choice(
        "given", ["given", "matched"],
        help="Whether the first leaves are those of `inserted`, or are set on the packing that "
        "fits the inhibitory radius, on a cylinder of the height that they need.",
    )
    inserted: Records = Records(
        ((0, 2, 1), (105, 5, 10)), {"step": STEP, **_CELL},
        help="Leaves put in at the end of a step.",
    )
    removed: Records = Records(
        (), {"step": STEP, **_CELL},
        help="Cells that stop being a leaf, if they are one, at the end of a step.",
    )
    leaf_levels: Records = Records(
        (), {**_CELL, "level": leaf_level},
        help="Cells in which a new leaf takes a level of its own in place of L.",
    )
    noise: Real = Real(
        0, 0, 0.5, slider=(0, 0.05), unit="per step",
        help="The standard deviation of a random relative change to each free cell.",
    )
    seed: Integer = Integer(
        0, 0, 2**32 - 1, slider=(0, 99),
        help="The seed of the noise.",
    )
    schedule: Schedule = Schedule(
        decay, diffusion, leaf_level, threshold, growth_interval, apex_level, initial_level,
        width, erase, noise,
        help="Changes to parameters in mid-run.",
    )
    time: Integer = Integer(
        1800, 0, LAST_STEP, slider=(0, 3600), symbol="t", unit="steps",
        help="The number of steps run.",
    )
    # fmt: on

    @classmethod
    def design(cls, m: int, n: int, jugacity: int = 1) -> Self:
        """Make a model that keeps up a chosen pattern.

        Parameters
        ----------
        m, n : int
            The numbers of contact parastichies, with no common factor.
        jugacity : int
            The number of leaves at each level.

        Returns
        -------
        Phyllotaxis
            The model. If there is none, an LnbError says which of the paper's conditions fails.

        Examples
        --------
        >>> import lnb
        >>> lnb.Phyllotaxis.design(5, 8).pattern.contacts
        (5, 8)
        """
        return cls(**design(m, n, jugacity))

    def check(self, values: Mapping[str, Any]) -> None:
        """Refuse a run that is unstable or too large, or has a leaf off the cylinder."""
        if values["start"] == "matched":
            values = {**values, "inserted": (), "initial_rows": most_rows(values["width"])}
        limits.check(Timeline(values))

    @history
    def simulation(self) -> Simulation:
        """The run, which serves every `time`."""
        if self.start == "matched":
            return matched(self.parameters)
        return Simulation(Timeline(self.parameters))

    @property
    def as_given(self) -> dict[str, Any]:
        """The changes that repeat this run with start="given", so that its leaves can be edited."""
        if self.start == "given":
            return {}
        return {"start": "given", **start_of(self.simulation)}

    @result
    def state(self) -> State:
        """The cylinder at `time`."""
        return self.simulation.state(self.time)

    def value_now(self, name: str) -> float:
        """A parameter's value at `time`, after any scheduled changes."""
        return float(self.simulation.timeline.at(name, self.time))

    @result
    def leaf_cells(self) -> tuple[Ints, Ints]:
        """The leaves' rows and columns, counted from 0, in order of birth."""
        return self.state.leaf_cells

    @result
    def field(self) -> Floats:
        """The inhibitor's concentration in each cell, in the unit of L and T.

        Returns
        -------
        ndarray
            Read-only, of shape (rows, width). [0, 0] is the paper's row 1, column 1.

        Examples
        --------
        >>> import lnb
        >>> lnb.Phyllotaxis().field.shape
        (59, 25)
        """
        field = self.state.field.copy()
        field.flags.writeable = False
        return field

    @result
    @with_columns(LEAVES)
    def leaves(self) -> pd.DataFrame:
        """The leaves, in order of birth.

        Examples
        --------
        >>> import lnb
        >>> lnb.Phyllotaxis().leaves["step"][:4].tolist()
        [0, 105, 253, 341]
        """
        state = self.state
        cells = self.leaf_cells
        rows, columns = cells
        return pd.DataFrame(
            {
                "step": state.born[cells],
                "row": rows + 1,
                "column": columns + 1,
                "level": state.field[cells],
                "inserted": state.inserted[cells] > 0,
            }
        )

    @result
    def divergences(self) -> Floats:
        """The angle from each leaf to the next born.

        Returns
        -------
        ndarray
            Degrees, above -180 and up to 180. A positive angle runs towards higher columns, which
            makes a right-handed spiral.

        Examples
        --------
        >>> import lnb
        >>> lnb.Phyllotaxis().divergences[:2].tolist()
        [129.6, 129.6]
        """
        turns = np.diff(self.state.turn[self.leaf_cells])
        # Rounding first makes half a turn always 180, and never -180.
        short_of_half = np.round(180 - 360 * turns, 9) % 360
        angles: Floats = np.round(180 - short_of_half, 9)
        angles.flags.writeable = False
        return angles

    @property
    def pattern(self) -> Pattern:
        """The arrangement of the youngest leaves.

        Returns
        -------
        Pattern
            `str()` names it, and `regular` says whether it is a lattice. If so, it has `divergence`
            in degrees, `rise` in rows, `contacts`, `jugacity`, `handedness` and `diameter`.

        Examples
        --------
        >>> import lnb
        >>> print(lnb.Phyllotaxis().pattern)
        (2,3) spiral, 129.6°
        """
        return self.state.pattern

    @property
    def parastichies(self) -> dict[str, Floats]:
        """The contact parastichies of a regular pattern, as segments between leaves, by name."""
        _, fit = self.state.analysis
        if fit is None:
            return {}
        return parastichies(fit, self.state.points, width=self.field.shape[1])

    @property
    def predicted_radius(self) -> float:
        """The inhibitory radius, in cells, that formula 14 expects from D, λ, L and T.

        Examples
        --------
        >>> import lnb
        >>> round(lnb.Phyllotaxis().predicted_radius, 1)
        8.9
        """
        return inhibitory_radius({name: self.value_now(name) for name in FITTED_TO})

    @result
    def advice(self) -> Advice | None:
        """Why the pattern is not regular, and the cure; None if it is regular."""
        usual = PRESETS["matched"].values
        changed = self._changed()
        chosen = {name for name in changed if changed[name] != usual.get(name)}
        advice = advise(Run(self.parameters, self.state, chosen))
        if advice and not self._allows(advice.changes):
            return Advice(f"{advice.reason} Try a preset, and change one thing at a time.", "", {})
        return advice

    def _allows(self, changes: Mapping[str, Any]) -> bool:
        declared = declarations(type(self))
        try:
            converted = {name: declared[name].convert(value) for name, value in changes.items()}
            self.check(self.parameters | converted)
        except ParameterError:
            return False
        return True

    @property
    def notes(self) -> list[str]:
        notes = self._oscillation()
        if self.start == "matched":
            changed = self._changed()
            unused = [name for name in ("inserted", "initial_rows") if changed.get(name)]
            notes += [f'The start is "matched", so {name} is not used.' for name in unused]
        advice = self.advice
        if advice:
            notes.append(advice.reason)
        return notes

    def _oscillation(self) -> list[str]:
        timeline = self.simulation.timeline
        steps = np.arange(min(self.time, timeline.last_change) + 1)
        diffusion = timeline.at("diffusion", steps)
        decay = timeline.at("decay", steps)
        load = (8 * diffusion + decay).max()
        if load <= 1 + 1e-12:
            return []
        return [
            f"8λ + D = {load:.3f} is above 1: in one step a cell gives away more inhibitor than it "
            "has, so the field oscillates as it settles. The paper's Figs 11 and 12 do too."
        ]

    def printout(self, *, column_numbers: bool = False) -> str:
        """Write the field in the characters of the paper's line printer.

        Parameters
        ----------
        column_numbers : bool
            Whether to number every fifth column, under the bottom row.

        Returns
        -------
        str
            A line for each row, top row first, with its number.

        Examples
        --------
        >>> import lnb
        >>> len(lnb.Phyllotaxis(time=0).printout().splitlines())
        8
        """
        rows = printout.lines(self.state)
        margin = len(str(len(rows)))
        lines = [f"{number:>{margin}} {row}" for number, row in enumerate(rows, start=1)]
        lines.reverse()
        if column_numbers:
            lines += [f"{'':{margin}} {line}" for line in printout.ruler(len(rows[0]))]
        return "\n".join(lines)

    def physical(self, cell_size: float = 12e-6, step_duration: float = 3600) -> pd.DataFrame:
        """Give the run in physical units.

        Parameters
        ----------
        cell_size : float
            The side of a cell, in metres.
        step_duration : float
            The length of a time step, in seconds.

        Returns
        -------
        DataFrame
            The `value` and `unit` of diffusion, decay, growth, two radii and the plastochron.

        Examples
        --------
        >>> import lnb
        >>> lnb.Phyllotaxis().physical()["unit"]["plastochron"]
        'days'
        """
        return units.physical(self.value_now, self.pattern, cell_size, step_duration)

    @property
    def main_table(self) -> pd.DataFrame:
        return self.leaves

    @property
    def by_owner(self) -> pd.DataFrame:
        return self.leaves

    @result
    def appearance(self) -> Appearance:
        return look.appearance(self.state)
