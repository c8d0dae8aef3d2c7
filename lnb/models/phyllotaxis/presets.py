"""The paper's runs, and three that try what its text describes.

The captions round λ; the printed birth steps need the exact fractions. Only Fig. 5 states its
initial rows: the others are values at which the printed lists come out.
"""

from typing import Any

from lnb.models.base import Preset


def _run(
    title: str,
    decay: float,
    diffusion: float,
    leaf_level: float,
    threshold: float,
    growth_interval: int,
    **more: Any,
) -> Preset:
    """The five numbers after the title are the paper's D, λ, L, T and G."""
    main = {
        "decay": decay,
        "diffusion": diffusion,
        "leaf_level": leaf_level,
        "threshold": threshold,
        "growth_interval": growth_interval,
    }
    return Preset(title, main | more)


_FIG12_START = (2, 1), (5, 10), (7, 4), (8, 20), (10, 13), (11, 24), (12, 7)

# fmt: off
PRESETS = {
    # Ours: near Fig. 9b, with a radius and a width at which most changes still give a pattern.
    "matched": _run(
        "A start that fits", 0.045, 0.05, 45, 0.23, 70,
        start="matched", apex_level=10, initial_level=10, width=27, erase=True, time=3300,
    ),
    "fig5": Preset("Fig. 5: a (2,3) spiral", {}),
    "fig8": _run(
        "Fig. 8: cells half the size", 0.0125, 1 / 18, 75, 0.4, 140,
        width=50, initial_rows=17, erase=True, time=7200,
        inserted=[(0, 3, 1), (420, 9, 19)],
    ),
    "fig9a": _run(
        "Fig. 9a: double leaves", 0.1, 1 / 9, 64, 1.2, 35,
        width=26, initial_rows=6, time=1000,
        inserted=[(0, 2, 1), (70, 4, 11), (140, 6, 21)],
    ),
    "fig9b": _run(
        "Fig. 9b: half the time step", 0.05, 1 / 18, 64, 1.2, 70,
        width=26, initial_rows=6, time=1700,
        inserted=[(0, 2, 1), (140, 4, 11), (280, 6, 21)],
    ),
    # The caption's G = 70 is a misprint: only 140 gives the printed list.
    "fig10": _run(
        "Fig. 10: a disturbed (3,5)", 0.025, 1 / 36, 10, 0.5, 140,
        width=34, initial_rows=9, erase=True, time=2900,
        inserted=[(0, 3, 1), (140, 4, 14), (280, 5, 27), (420, 6, 6), (560, 7, 19)],
        leaf_levels=[(17, 13, 30)],
    ),
    "fig11": _run(
        "Fig. 11: whorls of three", 0.135, 1 / 9, 52, 1.2, 35,
        width=36, initial_rows=13, time=680,
        inserted=[(0, 3, 1), (0, 3, 13), (0, 3, 25), (0, 6, 7), (0, 6, 19), (0, 6, 31)],
    ),
    "fig12": _run(
        "Fig. 12: unclassified", 0.3, 1 / 9, 122, 0.4, 25,
        initial_rows=10, time=1190,
        inserted=[(max(0, 25 * (row - 8)), row, column) for row, column in _FIG12_START],
    ),
    # The paper gives only the fall of L. The rest is ours, chosen to start decussate.
    "bryophyllum": Preset("Bryophyllum: L falls", {
        "leaf_level": 122, "width": 36, "erase": True, "noise": 0.002, "time": 6000,
        "inserted": [(0, 2, 1), (0, 2, 19)], "schedule": [("leaf_level", 1200, 4200, 12)],
    }),
    "fibonacci": Preset("A widening apex: a lucky seed", {
        "width": 12, "erase": True, "noise": 0.002, "seed": 6, "time": 6400,
        "inserted": [(0, 2, 1)], "schedule": [("width", 1200, 5200, 42)],
    }),
}
# fmt: on
