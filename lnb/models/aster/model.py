"""The Aster model's parameters and results."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from lnb.models.appearance import Appearance
from lnb.models.aster import columns, look
from lnb.models.aster.units import APEX, UNIT, Units, branch_counts, first_order_branches
from lnb.models.base import Preset, data, result
from lnb.models.columns import with_columns
from lnb.models.derived import shipped
from lnb.models.grown import Grown
from lnb.models.organs import with_added, with_heights
from lnb.models.parameters import Choice, Integer, Real, Text

# The plant that the authors measured: its branches by order, and its bare internodes.
GARDEN_COUNTS = 25, 125, 200, 10
GARDEN_BARE = 15

_PRESETS = {
    "fig7": Preset("Fig. 7: in flower", {}),
    "fig6": Preset("Fig. 6: the first flowers", {"time": 40}),
    "fig5": Preset("Fig. 5: at the switch", {"time": 35}),
    "late": Preset("A switch ten steps later", {"switch": 45, "time": 53}),
    "garden": Preset("Bare base, and variation", {"bare_internodes": 15, "variation": 0.08}),
    "k1": Preset("Rule 15 as printed: K = 1", {"main_k": 1}),
}


class Aster(Grown):
    """Branches inhibited by their mothers, and a switch from growing to flowering.

    After Frijters & Lindenmayer (1974). The defaults are their Fig. 7.

    Examples
    --------
    >>> import lnb
    >>> lnb.Aster().branch_counts
    (17, 106, 128, 4)
    """

    _presets = _PRESETS
    _layouts = (UNIT,)
    _hidden_from_tab = "look", "unit_arrays"

    # fmt: off
    switch: Integer = Integer(
        35, 0, 1000, slider=(0, 55), unit="iteration",
        help="The last iteration under the vegetative table.",
    )
    main_k: Real = Real(
        0.5, 0, 2, slider=(0.2, 1), symbol="K", label="pace of the main axis",
        help="Plastochrons per iteration. Rule 15 says 1, but the paper's results need 0.5.",
    )
    shrink: Real = Real(
        0.9, 0.1, 1.5, slider=(0.7, 1),
        help="The length of a new internode over that of the one before (rule 8).",
    )
    boost: Real = Real(
        2, 0, 10, slider=(1, 2.5),
        help="How much faster than its mother an uninhibited branch grows (rule 15).",
    )
    flower_threshold: Real = Real(
        4, 0, 1000, slider=(1, 10), unit="LONG",
        help="The stage at which an apex stops growing and is a flower (rule 10).",
    )
    fruit_threshold: Real = Real(
        10, 0, 1000, slider=(4, 20), unit="LONG", affects="tables",
        help="The stage beyond which a flower has formed fruits.",
    )
    bare_internodes: Integer = Integer(
        0, 0, 100, slider=(0, 20), affects="picture",
        help="A branchless stretch below the axiom. It is drawn, and takes no part in A or K.",
    )
    variation: Real = Real(
        0, 0, 1, slider=(0, 0.3),
        help="The standard deviation, on a log scale, of each internode's ratio and bud's BULK.",
    )
    seed: Integer = Integer(
        0, 0, 2**32 - 1, slider=(0, 99),
        help="The seed of the random variation.",
    )
    first_angle: Real = Real(
        70, 0, 180, slider=(0, 90), unit="°", affects="picture",
        help="The angle at which a first-order branch leaves the main axis.",
    )
    second_angle: Real = Real(
        30, 0, 180, slider=(0, 90), unit="°", affects="picture",
        help="The angle at which a second-order branch leaves its mother.",
    )
    higher_angle: Real = Real(
        20, 0, 180, slider=(0, 90), unit="°", affects="picture",
        help="The angle at which a branch of any higher order leaves its mother.",
    )
    style: Choice = Choice(
        "plant", ["plant", "diagram"], affects="picture",
        help="Whether the plant is drawn in 3D, or flat as in the paper.",
    )
    coloring: Choice = Choice(
        "natural", ["natural", "K", "vigour", "order"], affects="picture",
        help="What the colour of a stem shows.",
    )
    rules: Text = Text(
        shipped(__package__, "rules.l"),
        help="The text of the paper's 16 rules.",
    )
    time: Integer = Integer(
        45, 0, 1000, slider=(0, 60), symbol="t", unit="iterations",
        help="The number of iterations.",
    )
    # fmt: on

    def _inputs(self, values: Mapping[str, Any]) -> dict[str, Any]:
        return {**super()._inputs(values), "FLOWER": values["flower_threshold"]}

    @data
    @with_columns(columns.UNITS)
    def units(self) -> pd.DataFrame:
        """The plant's units: its internodes, buds and apices, indexed by position in `word`.

        Examples
        --------
        >>> import lnb
        >>> len(lnb.Aster().units)
        1669
        """
        return self.unit_arrays.table()

    @result
    @with_columns(columns.ORGANS)
    def organs(self) -> pd.DataFrame:
        """As `units`, with their heights, and any parameters that the rules have added.

        Examples
        --------
        >>> import lnb
        >>> aster = lnb.Aster()
        >>> lit = aster.organs.merge(lnb.light(aster), on=["module", "name"])
        >>> len(lit.groupby("order")["intercepted"].sum())
        5
        """
        table = with_heights(self.word, self.units, self.appearance.surfaces(), "height")
        return with_added(table, self.word, self._layouts)

    @data
    def unit_arrays(self) -> Units:
        return Units(self.word, self.flower_threshold, self.fruit_threshold)

    @data
    def branch_counts(self) -> tuple[int, ...]:
        """The number of buds that have sprouted, as a tuple from the first order up.

        Examples
        --------
        >>> import lnb
        >>> lnb.Aster().branch_counts
        (17, 106, 128, 4)
        """
        return branch_counts(self.unit_arrays.columns)

    @data
    @with_columns(columns.APICES)
    def apices(self) -> pd.DataFrame:
        """The tips of the stem and of all its branches.

        Examples
        --------
        >>> import lnb
        >>> int((lnb.Aster().apices["state"] == "flower").sum())
        36
        """
        units = self.units
        apices = units[units["TYPE"] == APEX].rename(columns={"LONG": "stage"})
        return apices[list(columns.APICES)].reset_index(drop=True)

    @data
    @with_columns(columns.BRANCHES)
    def branches(self) -> pd.DataFrame:
        """The first-order branches, from the base up.

        Examples
        --------
        >>> import lnb
        >>> len(lnb.Aster().branches)
        17
        """
        return pd.DataFrame(first_order_branches(self.unit_arrays.columns))

    @property
    def main_table(self) -> pd.DataFrame:
        return self.units

    @result
    def appearance(self) -> Appearance:
        return look.appearance(self)

    # Programs that were written for lnb 0.2.0 use these.

    @property
    def look(self) -> look.Look:
        return look.settings(self)
