"""The meristem's parameters and results."""

from collections.abc import Mapping
from functools import cache, lru_cache
from math import ceil
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from lnb.building import Appearance, Choice, Integer, Model, Real, result
from lnb.errors import ParameterError
from lnb.geometry.mesh import Floats
from lnb.models.base import Preset, data
from lnb.models.columns import Column, with_columns
from lnb.models.meristem import growth, look, spirals
from lnb.models.meristem.apex import ENTRIES, FADED, Apex, bessel, ring_at
from lnb.models.phyllotaxis.pattern import Pattern

USUAL_TIME = 1200
SEEDLING = 64  # A run of so few leaves takes almost no time.
CELL = 0.12  # On the paper's grid, a leaf's cell gives off as much as a disc of this radius.
# A run can be computed if its inhibitory radius is between these, in decay lengths.
SHORTEST = 0.3
LONGEST = 4.5
WIDEST = 60  # The ring's radius can be at most this many inhibitory radii.
OUT_OF_ORDER = (
    "Some leaves arise almost together, and not in the order of the spiral. So the angle from one "
    "birth to the next jumps about, though the pattern is regular."
)
_PRESETS = {
    "slow": Preset("A slowly widening apex", {}),
    "fast": Preset("Ten times as fast", {"widening": 1.5}),
    "narrow": Preset("An apex that stays narrow", {"last_ring": 10, "time": 200}),
}


@cache
def _round_a_point() -> Floats:
    return bessel(np.linspace(0, FADED, ENTRIES))


def _falling(length: float) -> Floats:
    """One leaf's inhibitor, which is level within its own cell."""
    return np.minimum(_round_a_point(), bessel(CELL / length))


def _apex(values: Mapping[str, Any]) -> Apex:
    # Passing a share λ to each of eight neighbours spreads the inhibitor by 3λ cells² a step.
    length = float(np.sqrt(3 * values["diffusion"] / values["decay"]))

    distances = np.linspace(0, FADED, ENTRIES)
    falling = _falling(length)
    fading = np.minimum(FADED - distances, 1)  # So that it does not end in a step.
    profile = fading * falling / falling[0] * values["leaf_level"] / values["threshold"]

    # At the inhibitory radius, one leaf's inhibitor has fallen to the threshold.
    decay_lengths = float(np.interp(1, profile[::-1], distances[::-1]))
    return Apex(
        profile=np.r_[profile, 0],
        decay_length=length,
        inhibitory_radius=length * decay_lengths,
        first_ring=values["first_ring"],
        last_ring=values["last_ring"],
        widening=values["widening"],
    )


class Run(NamedTuple):
    apex: Apex
    angles: Floats
    times: Floats
    links: tuple[spirals.Links, spirals.Links]


@lru_cache(maxsize=16)
def _run(count: int, seed: int, noise: float, **values: float) -> Run:
    apex = _apex(values)
    jitter = noise * np.random.default_rng(seed).normal(size=count)
    angles, times = growth.grow(apex, jitter)

    # A leaf's neighbours were born within about one ringful of leaves before it.
    round_the_ring = 2 * np.pi * apex.last_ring / apex.inhibitory_radius
    links = spirals.link(angles, times, most_apart=int(1.5 * round_the_ring) + 6)
    return Run(apex, angles, times, links)


LEAVES = {
    "angle": Column("angle", "°", "Its direction, anticlockwise from above."),
    "radius": Column(
        "radius", "cells", "Its distance from the centre now. That grows exponentially."
    ),
    "inserted": Column("inserted", meaning="True for the first leaf alone."),
    "born": Column(
        "time of birth",
        meaning="In one unit of this time, the tissue carries a leaf e = 2.72 times as far out.",
    ),
    "divergence": Column(
        "divergence", "°", "The turn from the leaf before. It is positive if anticlockwise."
    ),
    "plastochron": Column("plastochron", meaning="The time since the leaf before, as in `born`."),
}


class Meristem(Model):
    """Leaves that inhibit one another on a flat apex, which widens from one leaf on.

    Veen & Lindenmayer (1977) argued that a widening apex chooses its own pattern, and asked for
    such a model. No angle and no number of spirals is given to it.

    Examples
    --------
    >>> import lnb
    >>> lnb.Meristem().pattern.family
    '(21,34)'
    """

    _presets = _PRESETS
    _hidden_from_tab = "pattern_at", "run"

    # fmt: off
    widening: Real = Real(
        0.15, 0, 20, slider=(0.05, 3), log=True,
        help="How fast the ring widens, over how fast the tissue carries the leaves away from it.",
    )
    first_ring: Real = Real(
        2.3, 0.5, 1000, slider=(1, 20), unit="cells",
        help="The radius of the ring on which leaves arise, at the first leaf.",
    )
    last_ring: Real = Real(
        50, 0.5, 1000, slider=(3, 60), unit="cells",
        help="The radius at which that ring stops widening.",
    )
    decay: Real = Real(
        0.012, 1e-4, 1, slider=(0.005, 0.03), symbol="D", unit="per step",
        help="The share of its inhibitor that a cell loses in a step.",
    )
    diffusion: Real = Real(
        0.1, 1e-3, 1 / 8, slider=(0.04, 0.12), symbol="λ", unit="per step",
        help="The share of its inhibitor that a cell passes to each of its eight neighbours.",
    )
    leaf_level: Real = Real(
        10, 0.01, 1e4, slider=(6, 50), log=True, symbol="L",
        help="The level of inhibitor that a leaf keeps in its own cell.",
    )
    threshold: Real = Real(
        1.09, 1e-3, 1e3, slider=(0.25, 2), symbol="T",
        help="The level below which a cell of the ring becomes a leaf.",
    )
    noise: Real = Real(
        0.005, 0, 1, slider=(0, 0.05),
        help="The standard deviation of a leaf's place along the ring, in inhibitory radii.",
    )
    seed: Integer = Integer(
        0, 0, 2**32 - 1, slider=(0, 99),
        help="The seed of that noise.",
    )
    coloring: Choice = Choice(
        "one each way", ["one each way", "clockwise", "anticlockwise", "natural"],
        affects="picture", label="spirals in colour",
        help="Which spirals are coloured. They are named by how they wind inwards.",
    )
    time: Integer = Integer(
        USUAL_TIME, 0, 12_000, slider=(0, USUAL_TIME), symbol="t", unit="plastochrons",
        help="The number of leaves that have arisen since the first.",
    )
    # fmt: on

    def check(self, values: Mapping[str, Any]) -> None:
        apex = _apex(values)
        if apex.inhibitory_radius < SHORTEST * apex.decay_length or apex.profile[0] <= 1:
            raise ParameterError("The threshold is too near the leaf level: lower it.")
        if apex.inhibitory_radius > LONGEST * apex.decay_length:
            raise ParameterError("The threshold is too far below the leaf level: raise it.")
        if apex.last_ring > WIDEST * apex.inhibitory_radius:
            raise ParameterError(
                f"last_ring can be at most {WIDEST} inhibitory radii, which is now "
                f"{WIDEST * apex.inhibitory_radius:.0f} cells."
            )

    @data
    def run(self) -> Run:
        """The run goes on to a round number of leaves, so that it serves many values of `time`."""
        values = dict(self.parameters)
        del values["time"], values["coloring"]
        if self.time <= SEEDLING:
            return _run(SEEDLING + 1, **values)
        last = ceil(self.time / USUAL_TIME) * USUAL_TIME
        return _run(last + 1, **values)

    @property
    def ring(self) -> float:
        """The present radius of the ring on which leaves arise, in cells.

        Examples
        --------
        >>> import lnb
        >>> lnb.Meristem(time=0).ring, lnb.Meristem().ring
        (2.3, 50.0)
        """
        return ring_at(self.run.apex, self.run.times[self.time])

    @data
    @with_columns(LEAVES)
    def leaves(self) -> pd.DataFrame:
        """The leaves, in order of birth.

        Examples
        --------
        >>> import lnb
        >>> int(lnb.Meristem().leaves["inserted"].sum())
        1
        """
        angles, radii = look.places(self.run, self.time + 1)
        born = self.run.times[: self.time + 1]
        turns = np.degrees(np.diff(angles, prepend=np.nan))
        return pd.DataFrame(
            {
                "angle": np.degrees(angles) % 360,
                "radius": radii,
                "inserted": np.arange(len(angles)) == 0,
                "born": born,
                "divergence": (turns + 180) % 360 - 180,
                "plastochron": np.diff(born, prepend=np.nan),
            }
        )

    @data
    def pattern(self) -> Pattern:
        """The arrangement of the youngest leaves, as for `Phyllotaxis`.

        Examples
        --------
        >>> import lnb
        >>> lnb.Meristem(widening=1.5).pattern.family
        '2(8,13)'
        """
        return self.pattern_at(self.time)

    def pattern_at(self, time: int) -> Pattern:
        run = self.run if time < len(self.run.times) else self.at(time).run
        ring = ring_at(run.apex, run.times[time])
        angles = run.angles[: time + 1]
        times = run.times[: time + 1]
        return spirals.pattern(run.links, angles, times, ring)

    @property
    def notes(self) -> list[str]:
        if self.time < 20:
            return []
        if self.pattern.regular:
            turns = self.leaves["divergence"].tail(20).abs()
            is_in_order = self.pattern.jugacity > 1 or np.ptp(turns) < 30  # type: ignore[operator]
            return [] if is_in_order else [OUT_OF_ORDER]
        if self.ring < self.last_ring and self.widening:
            return ["The ring is still widening, and the spirals are changing in number."]
        return ["No pattern has settled. Try a slower widening, or less noise."]

    @property
    def main_table(self) -> pd.DataFrame:
        return self.leaves

    @property
    def by_owner(self) -> pd.DataFrame:
        return self.leaves

    @result
    def appearance(self) -> Appearance:
        return look.appearance(self.run, self.time + 1, self.coloring)
