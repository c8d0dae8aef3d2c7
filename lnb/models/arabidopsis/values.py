"""Every number that the model is built from, and where it comes from.

A stated value is in the paper's text. A derived one follows from stated ones. The paper's own
measurements are not available, so the rest are fitted to other people's, or assumed.
"""

from collections.abc import Mapping
from typing import Any, NamedTuple


class Value(NamedTuple):
    value: Any
    source: str
    meaning: str


# fmt: off
VALUES = {
    "leaf_k": Value(0.03, "stated", "Growth rate of main-stem leaf width, per hour"),
    "rosette_widths": Value((8, 23), "stated", "Final width of m2 and m3, and of the last rosette leaf, mm"),
    "cauline_widths": Value((14, 9), "stated", "Final widths of the two cauline leaves, mm"),
    "cotyledon_width": Value(3.5, "assumed", "mm; the leaves from m3 to m8 are assumed to widen evenly"),
    "leaf_stalks": Value((0.85, 0.85, 1), "fitted", "Stalk length over leaf width in a cotyledon, an early leaf and the last rosette leaf, as shares of the last. Fitted to the trend in Hoyer's leaf scans"),
    "leaf_blades": Value((0.55, 0.65, 1), "fitted", "The same, of the blade's length"),
    "staging_width": Value(10**0.1, "stated", "The leaf width by which plastochrons are timed, mm"),
    "cotyledon_time": Value(80, "assumed", "The hour at which the cotyledons reach that width"),
    "early_plastochrons": Value((0, 70, 3, 37, 13, 25, 19, 23), "assumed", "Hours from m0 to m8; the text says that they oscillate"),
    "decussate_weights": Value((1, 1, 0.9, 0.85, 0.5, 0.27, 0.12, 0.06), "assumed", "How far the first angles lean to 180° and 90° by turns"),
    "to_first_flower": Value(29.1, "stated", "Hours from the last leaf to the first flower"),
    "internode_k": Value(0.06, "stated", "Growth rate of main-stem internodes, per hour"),
    "internode_lengths": Value((64, 39, 10.6), "stated", "Of m9, m10 and each flower-bearing metamer, mm"),
    "internode_times": Value((-25, -5, 38), "assumed", "Their half-size times, in hours from the first opening"),
    "internode_slope": Value(0.2, "stated", "Of log width on log length"),
    "internode_width": Value(0.6, "assumed", "Width at a length of 1 mm"),
    "first_lateral": Value(4, "stated", "The lowest metamer whose bud grows out"),
    "lateral_leaves": Value((1, 2, 3, 3, 4, 5, 6), "derived", "From m10 down to m4; which count repeats is assumed"),
    "lateral_bolting": Value((0, 0, 0, 0, 1, 2, 2), "stated", "The first elongating metamer, from m10 down"),
    "lateral_delays": Value((70, 70, 82, 94, 106, 118, 130), "derived", "Rd in hours, from m10 down; 70 and 130 are stated"),
    "lateral_leaf_k": Value(0.02, "stated", "Per hour"),
    "lateral_internode_k": Value(0.065, "stated", "Per hour"),
    "lateral_leaf_width": Value((11, 0.82), "assumed", "Of the first leaf on m4's branch in mm, and each next as a share"),
    "lateral_internode_length": Value((46, 0.66), "assumed", "Of the bolting internode in mm, and each next as a share"),
    "lateral_plastochron": Value(13, "assumed", "Hours between a lateral's metamers"),
    "bud_k": Value(0.004, "stated", "Growth rate of bud width, per hour"),
    "staging_bud": Value(10**-0.05, "stated", "The bud width by which flowers are timed, mm"),
    "bud_width": Value(1.25, "assumed", "At opening, mm"),
    "pedicel_early_k": Value(0.005, "stated", "Per hour"),
    "pedicel_change": Value(-20, "stated", "Hours from opening at which growth speeds up"),
    "pedicel_k": Value(0.06, "stated", "Per hour, after that"),
    "pedicel": Value((7, 6), "assumed", "Final length in mm, and half-size time from opening"),
    "pedicel_slope": Value(1 / 2, "derived", "It lengthens twice as fast as it widens"),
    "pedicel_width": Value(0.15, "assumed", "Width at a length of 1 mm"),
    "filament_early_k": Value(0.006, "stated", "Per hour"),
    "filament_change": Value(-60, "stated", "Hours from opening at which growth speeds up"),
    "filament_k": Value(0.09, "stated", "Per hour, after that"),
    "filament": Value((2.4, -23), "assumed", "Final length in mm, and half-size time from opening"),
    "filament_slope": Value(1 / 3, "derived", "It lengthens three times as fast as it widens"),
    "filament_width": Value(0.09, "assumed", "Width at a length of 1 mm"),
    "short_stamen": Value(0.75, "assumed", "The filament of the two short stamens, as a share of the four long ones'"),
    "sepal": Value((0.76, 0.02, -90), "fitted", "A, k and half-size time from opening, of its width. A is fitted to the length in Cronquist's flora; the others are assumed"),
    "petal": Value((1.2, 0.06, -18), "fitted", "The same, with A fitted to the length in Cronquist's flora"),
    "anther": Value((0.35, 0.03, -90), "assumed", "A, k and half-size time from opening, of its width"),
    "carpel": Value((11, 0.035, 40), "assumed", "The same, of its length"),
    "carpel_slope": Value(1 / 2, "derived", "It lengthens twice as fast as it widens"),
    "carpel_width": Value(0.2, "fitted", "Width at a length of 1 mm, fitted to the silique's width in Cronquist's flora"),
}
# fmt: on

V = {name: value.value for name, value in VALUES.items()}
FITTED = "#define FITTED_SIZES 1"

# Rules without that line get these sizes, so that a saved plant keeps its own.
ASSUMED_SIZES = {
    "leaf_stalks": (1.7, 1.9, 1),
    "leaf_blades": (0.78, 0.8, 1),
    "sepal": (0.95, 0.02, -90),
    "petal": (1.5, 0.06, -18),
    "carpel_width": 0.34,
}


def has_fitted_sizes(parameters: Mapping[str, Any]) -> bool:
    as_written = FITTED in parameters["rules"]
    return bool(parameters["defines"].get("FITTED_SIZES", as_written))


def values_for(parameters: Mapping[str, Any]) -> dict[str, Any]:
    return V if has_fitted_sizes(parameters) else V | ASSUMED_SIZES
