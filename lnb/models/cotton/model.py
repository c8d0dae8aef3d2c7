"""The cotton model, and its results."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import pandas as pd

from lnb.geometry.mesh import Floats
from lnb.models.appearance import Appearance
from lnb.models.base import Preset, data, history, result
from lnb.models.columns import with_columns
from lnb.models.cotton import columns, look, tables
from lnb.models.cotton.cutting import CutCotton
from lnb.models.cotton.seasons import ALL, ASSUMED, FITS, SEASONS
from lnb.models.cotton.treatments import cuts_of
from lnb.models.organs import with_added, with_heights

COLD_START = 15  # In °C. A season whose first 20 days are colder than this gets a note.

_GEORGIA = SEASONS["Georgia 2004"]
FIELD_CROP = ASSUMED | FITS[ALL] | {"density": _GEORGIA.density}
_PRESETS = {
    "control": Preset("Control", {"defoliation": cuts_of("control")}),
    "ms": Preset("MS: main-stem leaf cut", {"defoliation": cuts_of("ms")}),
    "ms+branch": Preset("MS + first branch leaf cut", {"defoliation": cuts_of("ms+branch")}),
    "field": Preset("A field crop", FIELD_CROP | {"weather": _GEORGIA.settings["weather"]}),
}


class Cotton(CutCotton):
    """A cotton plant whose fruiting branches live on their own carbon.

    After Hanan, Thornby & Adkins, who give no parameter values: ours are calibrated. The default is
    their greenhouse plant, and the preset "field" is a crop.

    Examples
    --------
    >>> import lnb
    >>> cotton = lnb.Cotton.preset("ms")
    >>> int(cotton.branches.set_index("node").nodes[cotton.treated_node])
    2
    """

    _presets = _PRESETS
    _hidden_from_tab = "branch_pool", "stage_ages", "variable"

    def variable(self, name: str) -> Floats:
        """One of the rules' global variables or arrays, at `time`."""
        return self.derivation.variable(self.time, name)

    @property
    def stage_ages(self) -> Floats:
        """The ages at which the rules make a square a flower, a boll and an open boll."""
        constants = self.constants
        since_flowering = [0, constants["FLOWER_LIFE"], constants["BOLL_PERIOD"]]
        return np.add(self.flowering, since_flowering)

    @history
    def _records(self) -> dict[object, list[Any]]:
        return {}

    def _each_day(self, name: object, read: Callable[[int], Any]) -> Floats:
        """What `read` gives for each day up to `time`. It is kept by name, and so read once."""
        with self._lock:
            days = self._records.setdefault(name, [])
            for day in range(len(days), self.time + 1):
                days.append(read(day))
            return np.array(days[: self.time + 1])

    def _variables(self, day: int) -> dict[str, Any]:
        return self.derivation.variables(self.derivation.stage(day))

    @data
    @with_columns(columns.CARBON)
    def carbon(self) -> pd.DataFrame:
        """The plant's carbon budget, with a row of running totals for each day.

        Examples
        --------
        >>> import lnb
        >>> last = lnb.Cotton().carbon.iloc[-1]
        >>> bool(abs(last.produced - last.used - last.stored - last.lost) < 1e-9)
        True
        """
        totals = self._each_day("carbon", lambda day: tables.totals_of(self._variables(day)))
        return pd.DataFrame(totals, columns=list(columns.CARBON)).rename_axis("time")

    @data
    def pools(self) -> pd.DataFrame:
        """The carbon in each pool, in grams.

        Returns
        -------
        DataFrame
            A row per day. A column is ("stem", node) or ("branch", node).

        Examples
        --------
        >>> import lnb
        >>> len(lnb.Cotton(time=60).pools["branch", 10])
        61
        """
        sides = int(self.constants.get("SIDES", 0))
        pools = self._each_day("pools", lambda day: tables.pools_of(self._variables(day), sides))
        highest = max(int(self.variable("height")), self.treated_node)
        nodes = range(1, highest + 1)
        names = pd.MultiIndex.from_product([["stem", "branch"], nodes], names=["unit", "node"])
        by_day_unit_and_node = pools[:, nodes].transpose(0, 2, 1)
        table = by_day_unit_and_node.reshape(len(pools), -1)
        return pd.DataFrame(table, columns=names).rename_axis("time")

    @data
    @with_columns(columns.CROP)
    def crop(self) -> pd.DataFrame:
        """The stand on each day, as a field experiment measures it. A lone plant has a m².

        Examples
        --------
        >>> import lnb
        >>> int(lnb.Cotton().crop["nodes"].iloc[-1])
        23
        """
        stage = self.derivation.stage
        _, boll_age, _ = self.stage_ages
        rows = self._each_day("crop", lambda day: tables.crop_of(stage(day).word, boll_age))
        rows[:, :-1] *= self.density or 1  # All but the count of nodes are per m².
        return pd.DataFrame(rows, columns=list(columns.CROP)).rename_axis("time")

    @data
    @with_columns(columns.FRUITS)
    def fruits(self) -> pd.DataFrame:
        """The fruiting sites, and what has become of each.

        Examples
        --------
        >>> import lnb
        >>> lnb.Cotton().fruits.query("node == 10")["stage"].tolist()
        ['open boll', 'open boll', 'shed', 'shed']
        """
        sites = tables.fruit_columns(self.word, self.variable("monopodial"), self.stage_ages)
        stage = pd.Categorical.from_codes(sites["stage"], pd.Index(tables.STAGES))
        return pd.DataFrame(sites | {"stage": stage})

    @data
    @with_columns(columns.BRANCHES)
    def branches(self) -> pd.DataFrame:
        """The branches of the main stem.

        Examples
        --------
        >>> import lnb
        >>> lnb.Cotton.preset("ms").branches.query("node == 10")["nodes"].item()
        2
        """
        return pd.DataFrame(self._branch_columns)

    @data
    @with_columns(columns.ORGANS)
    def organs(self) -> pd.DataFrame:
        """Each internode, leaf and fruit, with any parameters that the rules have added.

        Examples
        --------
        >>> import lnb
        >>> cotton = lnb.Cotton(time=70)
        >>> lit = cotton.organs.merge(lnb.light(cotton), on=["module", "name"])
        >>> by_node = lit.query("organ == 'leaf'").groupby("node")["intercepted"].sum()
        >>> bool(by_node[10] > by_node[1])
        True
        """
        details = tables.organ_table(self.word, self.stage_ages)
        table = with_heights(self.word, details, self.appearance.surfaces(), "height_cm")
        others = table["name"].replace(tables.OTHER_ORGANS)
        table = table.fillna({"organ": others})
        table = table.astype(dict.fromkeys(tables.PLACE, "Int64"))
        return with_added(table, self.word, self._layouts)

    @data
    def _branch_columns(self) -> dict[str, Any]:
        return tables.branches(self.word, self.variable("monopodial"), self.stage_ages)

    def branch(self, node: int) -> dict[Any, Any]:
        """One row of `branches`, with zeros if that node has no branch."""
        table = self._branch_columns
        rows = np.flatnonzero(table["node"] == node)
        if not len(rows):
            return {"length_cm": 0.0, "nodes": 0, "bolls": 0, "boll_mass_g": 0.0}
        return {name: column[rows[0]].item() for name, column in table.items()}

    @property
    def harvest(self) -> float:
        """The mass of all the bolls, in grams."""
        return float(self._branch_columns["boll_mass_g"].sum())

    def branch_pool(self, node: int) -> Floats:
        """One branch's column of `pools`."""
        return self._each_day(node, lambda day: self.derivation.variable(day, "pool")[node, 1])

    @property
    def cutout(self) -> bool:
        """Whether the load of bolls has stopped the main stem.

        Examples
        --------
        >>> import lnb
        >>> lnb.Cotton(time=60).cutout, lnb.Cotton(time=140).cutout
        (False, True)
        """
        return bool(self.variable("cutout"))

    @property
    def notes(self) -> list[str]:
        return [*super().notes, *self._weather_notes()]

    def _weather_notes(self) -> Iterator[str]:
        days = len(self.weather)
        if not days:
            return
        yield from getattr(self.weather, "notes", ())
        if self.temperature != Cotton.temperature.default_value:
            yield "temperature has no effect, as the weather is given."
        early_mean = np.mean(self.weather[:20])
        if early_mean < COLD_START:
            yield (
                f"The weather starts at about {early_mean:.0f} °C, too cold for cotton. "
                "Its first day must be that of emergence."
            )
        if self.time == days and not (self.fruits["stage"] == "open boll").any():
            yield f"The weather ends on day {days}, before any boll has opened."

    @property
    def main_table(self) -> pd.DataFrame:
        return self.branches

    @result
    def appearance(self) -> Appearance:
        return look.appearance(self)
