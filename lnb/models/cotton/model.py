"""The cotton model's parameters and results."""

from bisect import bisect_left
from collections.abc import Callable, Collection, Iterator, Mapping
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from lnb import released
from lnb.errors import LnbError, ParameterError
from lnb.geometry.mesh import Floats
from lnb.lsystem.machine.derivation import Derivation
from lnb.models.appearance import Appearance
from lnb.models.base import Preset, data, declarations, history, result
from lnb.models.cotton import canopy, cuts, look, tables
from lnb.models.cotton.cuts import LAST_DAY, Cut
from lnb.models.cotton.organs import dressed
from lnb.models.cotton.seasons import ALL, ASSUMED, FITS, SEASONS
from lnb.models.cotton.tables import Place
from lnb.models.cotton.treatments import (
    CUT_DAY,
    TREATED_NODE,
    TREATMENTS,
    UNCUT,
    cuts_of,
    named_cuts,
)
from lnb.models.cotton.weather import Weather
from lnb.models.grown import Formula, Grown, Loaded, load_book, shipped
from lnb.models.parameters import Choice, Flag, Frozen, Integer, Named, Number, Real, Text, checked

SEASON, MOST_NOTES, COLD_START = 140, 3, 15

_TITLES = "Control", "MS: main-stem leaf cut", "MS + first branch leaf cut"
_PRESETS = {
    name: Preset(title, {"defoliation": cuts_of(name)})
    for name, title in zip(TREATMENTS, _TITLES, strict=True)
}
FIELD_CROP = ASSUMED | FITS[ALL] | {"density": SEASONS["Georgia 2004"].density}
_GEORGIA = SEASONS["Georgia 2004"].settings["weather"]
_PRESETS["field"] = Preset("A field crop", FIELD_CROP | {"weather": _GEORGIA})
_CUTTING = *UNCUT, "cut_day"
_NOT_FOR_THE_RULES = "time", "treated_node", *_CUTTING
_RENEW = "If they were saved by an earlier lnb, set rules to lnb.Cotton().rules."
_SHARE = Real(0, 0, 1, help="")


class Cotton(Grown):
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
    _hidden_from_tab = (
        "branch_pool",
        "has_appeared",
        "share_start",
        "spread_cuts",
        "stage_ages",
        "too_early",
        "variable",
    )

    # fmt: off
    defoliation: cuts.Cuts = cuts.Cuts(
        help="Leaves to cut. Position 0 is the node's main-stem leaf; 1, 2, ... are on its branch. "
        "With a side, they are on the fruiting branch at that node of a vegetative one.",
    )
    treated_node: Integer = Integer(
        TREATED_NODE, 1, 80, slider=(6, 16), source="assumed", affects="tables",
        help="The branch that Table 1 measures, and that `treatment` cuts.",
    )
    treatment: Choice = Choice(
        "control", TREATMENTS,
        help="One of the paper's treatments: no cut, the main-stem leaf of `treated_node`, or that "
        "and the first leaf of its branch.",
    )
    leaf_area_removed: Real = Real(
        0, 0, 100, unit="%",
        help="The share of the leaf area to cut, from all over the plant.",
    )
    cut_day: Integer = Integer(
        CUT_DAY, 1, LAST_DAY, slider=(15, SEASON), source="assumed", label="day of the cut",
        help="The day of `treatment` and of `leaf_area_removed`. Each cut in `defoliation` has its "
        "own.",
    )
    physiology: Flag = Flag(
        True,
        help="Whether carbon limits growth. Without it, the plant is the empirical template.",
    )
    primordia: Flag = Flag(
        False, help="Whether a metamer waits three plastochrons as a primordium.",
    )
    functions: Named = Named(Formula("0", help=""), help="New bodies for the F functions.")
    temperature: Real = Real(
        26.6, 0, 45, slider=(20, 36), unit="°C", source="assumed",
        help="The daily mean temperature. Degree-days count above 15.6 °C.",
    )
    weather: Weather = Weather(
        help="The mean temperature of each day from emergence, in °C, in place of `temperature`.",
    )
    warmest: Real = Real(
        45, 16, 45, slider=(24, 36), unit="°C", source="assumed", label="warmest useful day",
        help="The temperature above which the plant develops no faster.",
    )
    heat_limit: Real = Real(
        31, 0, 45, slider=(26, 36), unit="°C", source="Brown 2008, shifted",
        help="Above this mean temperature of the air, flowers are lost. At 5 °C more, all are.",
    )
    density: Real = Real(
        0, 0, 100, slider=(0, 20), unit="per m²", source="assumed",
        help="The number of plants on a square metre of an endless stand, where they shade one "
        "another. At 0 the plant stands alone.",
    )
    plastochron: Real = Real(
        33, 15, 500, slider=(25, 50), unit="°C·d", source="assumed",
        help="The time between the main stem's first nodes. It lengthens up the stem, and a "
        "fruiting branch takes twice as long.",
    )
    first_fruiting_node: Integer = Integer(
        6, 1, 40, slider=(4, 10), source="stated",
        help="The lowest node with a fruiting branch. The three below it bear vegetative branches.",
    )
    flowering: Real = Real(
        220, 50, 2000, slider=(150, 350), unit="°C·d",
        source="Cathey 1985",
        help="The age at which a square flowers. Its boll opens a fixed time later.",
    )
    leaf_area: Real = Real(
        200, 1, 1000, slider=(120, 260), unit="cm²", source="assumed",
        help="The area of a large main-stem leaf.",
    )
    boll_mass: Real = Real(
        5, 0.2, 50, slider=(2, 8), unit="g", source="assumed",
        help="The final mass of a well-fed boll.",
    )
    shed_below: Real = Real(
        0.113, 0, 1, slider=(0, 0.9), source="fitted",
        help="Young fruits fall when their branch meets less than this share of their needs.",
    )
    carrying_days: Real = Real(
        0, 0, 1000, slider=(0, 80), unit="days", source="assumed",
        help="Fewer flowers set as the plant nears the number of bolls that so many days of its "
        "income would fill. At 0 there is no such limit.",
    )
    sharing: Real = Real(
        0, 0, 1, source="stated",
        help="The share of spare carbon that goes each day to hungry bolls on other branches.",
    )
    cutout_load: Real = Real(
        20, 0, 1000, slider=(1, 60), unit="g", source="assumed",
        help="The mass of bolls at which the main stem stops.",
    )
    max_failures: Integer = Integer(
        3, 1, 20, slider=(1, 6), source="assumed",
        help="The number of failures in a row to add a node, after which a branch stops for good.",
    )
    photosynthesis: Real = Real(
        0.00165, 0, 0.01, slider=(0.0006, 0.003), unit="g/cm²", source="fitted",
        help="A leaf's net output at its peak, in a day of 11 degree-days.",
    )
    branch_share: Real = Real(
        0.899, 0, 1, slider=(0.1, 1), source="fitted",
        help="The share of a main-stem leaf's output that goes to its branch.",
    )
    threshold: Real = Real(
        0.02, 0, 100, slider=(0, 1.6), unit="g", source="assumed",
        help="The pool that a fruiting branch needs for a new metamer.",
    )
    site_income: Real = Real(
        0.155, 0, 10, slider=(0.05, 0.3), unit="g/day", source="fitted",
        help="For a new metamer, a fruiting branch's leaves must be able to make this much for "
        "each site, beyond what its flowers and bolls need, in a sunny day of 11 degree-days.",
    )
    turnover: Real = Real(
        0.0129, 0, 1, slider=(0.002, 0.2), unit="per day", source="fitted",
        help="The share of a branch's unspent pool that goes to the roots in a day of 11 degree-"
        "days.",
    )
    branch_canopy: Real = Real(
        93.1, 1, 1e6, slider=(40, 400), unit="cm²", source="fitted",
        help="The area of sunlight that the leaves feeding one branch must share.",
    )
    branch_leaf_area: Real = Real(
        121, 1, 1000, slider=(40, 160), unit="cm²", source="fitted",
        help="The area of the first leaf on a branch.",
    )
    leaf_taper: Real = Real(
        0.44, 0, 1, slider=(0.2, 1), source="fitted",
        help="The area of each further leaf of a fruiting branch, over that of the one before.",
    )
    internode_length: Real = Real(
        34.1, 0.1, 200, slider=(25, 45), unit="cm", source="fitted",
        help="The length of the first internode of a well-fed fruiting branch.",
    )
    internode_taper: Real = Real(
        0.868, 0, 1, slider=(0.7, 1), source="fitted",
        help="The length of each further internode of a fruiting branch, over that of the one "
        "before.",
    )
    internode_cost: Real = Real(
        0.008, 1e-5, 1, slider=(0.001, 0.03), unit="g/cm", source="assumed",
        help="The carbon in each centimetre of a fruiting branch.",
    )
    stem_cost: Real = Real(
        0.02, 1e-5, 1, slider=(0.01, 0.3), unit="g/cm", source="assumed",
        help="The carbon in each centimetre of the main stem, or of a vegetative branch.",
    )
    branch_scale: Real = Real(
        0.45, 0.01, 1, source="assumed", affects="picture",
        help="The share of their length at which fruiting branches are drawn, as Table 1's are "
        "implausibly long.",
    )
    coloring: Choice = Choice(
        "natural", ["natural", "pool"], affects="picture",
        help="Whether colours are natural, or show the carbon in each pool.",
    )
    seed: Integer = Integer(
        0, 0, 2**32 - 1, slider=(0, 99),
        help="The seed of the lots by which flowers set, and of the template's random shedding.",
    )
    rules: Text = Text(
        shipped(__package__, "rules.l"),
        help="The text of the rules, for both the template and the physiology.",
    )
    time: Integer = Integer(
        SEASON, 0, LAST_DAY, slider=(0, 160), symbol="t", unit="days",
        help="Days since emergence.",
    )
    # fmt: on

    def _store(self, changes: Mapping[str, Any]) -> list[Any]:
        """Weather that comes without a time is grown to its end."""
        if "weather" in changes and (weather := Cotton.weather.convert(changes["weather"])):
            changes = {"time": len(weather), **changes, "weather": weather}
        return super()._store(changes)

    def check(self, values: Mapping[str, Any]) -> None:
        super().check(values)
        if 0 < (days := len(values["weather"])) < values["time"]:
            raise ParameterError(
                f"The weather ends on day {days}, and time is {values['time']}. "
                f"Give more days of weather, or time={days}."
            )

    def _changed(self) -> dict[str, Any]:
        """With weather, the usual time is the weather's end."""
        changed = super()._changed()
        if self.weather and self.time != len(self.weather):
            changed["time"] = self.time
        return changed

    def _cache_key(self, names: Collection[str]) -> list[Any]:
        """Only the cuts count, so the plant need not grow again for a day on which none is made."""
        key = super()._cache_key([name for name in names if name not in _CUTTING])
        key.append(named_cuts(self._trait_values))
        if "leaf_area_removed" in names and self.leaf_area_removed:
            key.append((self.leaf_area_removed, self.cut_day))
        return key

    @property
    def _without_share(self) -> "Cotton":
        """The plant from whose leaves `leaf_area_removed` takes its share."""
        names = [name for name in history.depends_on(type(self)) if name != "leaf_area_removed"]
        return self.kept(_with_named_cuts_only, names)

    @history
    def all_cuts(self) -> tuple[Cut, ...]:
        """Every cut in force: those of `defoliation`, `treatment` and `leaf_area_removed`.

        Examples
        --------
        >>> import lnb
        >>> lnb.Cotton(treatment="ms+branch", cut_day=60).all_cuts
        ((60, 10, 0), (60, 10, 1))
        """
        named = named_cuts(self.parameters)
        if not self.leaf_area_removed:
            return named
        leaves = self._without_share._leaves_left(self.cut_day)  # noqa: SLF001
        return named + cuts.spread(leaves, self.leaf_area_removed / 100, self.cut_day)

    @history
    def loaded(self) -> Loaded:
        """The compiled rules, and the settings for drawing them."""
        return self._load(self.parameters | {"defoliation": self.all_cuts})

    @history
    def derivation(self) -> Derivation:
        """The words that the rules derive, which serve every `time`."""
        made = Grown.derivation.compute(self)
        if self.leaf_area_removed and self._has_our_rules:
            made.share_start(self._without_share.derivation, self.cut_day - 1)
        return made

    def _load(self, values: Mapping[str, Any]) -> Loaded:
        inputs: dict[str, Any] = {
            name.upper(): float(values[name] if kind.affects == "growth" else kind.default_value)
            for name, kind in declarations(Cotton).items()
            if isinstance(kind, Number | Flag) and name not in _NOT_FOR_THE_RULES
        }
        rows, weather = cuts.as_rows(values["defoliation"]), values["weather"]
        loaded = load_book(
            values["rules"],
            Frozen(CUTS=len(rows)),
            values["functions"],
            cuts=rows,
            weather=[0, *weather, *weather[-1:] * (LAST_DAY - len(weather))],
            HAS_WEATHER=bool(weather),
            BY_POOL=0,
            **inputs,
        )
        loaded = released.with_what_cotton_rules_lacked(loaded, values)
        tables.require_readable(loaded.program, loaded.numbers)
        if values["density"] and ("?E", 1) not in loaded.program.alphabet.kinds:
            raise ParameterError(
                f"density: these rules have no ?E, by which a leaf feels the light. {_RENEW}"
            )
        if weather and "weather" not in loaded.program.arrays:
            raise ParameterError(f"weather: these rules have no array called weather. {_RENEW}")
        is_quick = values["density"] <= loaded.numbers.get("QUICK_LIGHT_UP_TO", 0)
        sense = partial(canopy.light_left, values["density"], is_quick)
        return loaded._replace(
            view=dressed(loaded.view), sense=sense if values["density"] else None
        )

    def variable(self, name: str) -> Floats:
        """One of the rules' global variables or arrays, at `time`."""
        return self.derivation.variable(self.time, name)

    @property
    def stage_ages(self) -> Floats:
        """The ages at which the rules make a square a flower, a boll and an open boll."""
        marks = self.loaded.numbers
        return np.add(self.flowering, [0, marks["FLOWER_LIFE"], marks["BOLL_PERIOD"]])

    @history
    def _records(self) -> dict[object, list[Any]]:
        return {}

    def _each_day(self, name: object, read: Callable[[int], Any]) -> Floats:
        """What `read` gives for each day up to `time`. It is kept by name, for scrubbing."""
        with self._lock:
            days = self._records.setdefault(name, [])
            days.extend(map(read, range(len(days), self.time + 1)))
            return np.array(days[: self.time + 1])

    def _variables(self, day: int) -> dict[str, Any]:
        return self.derivation.variables(self.derivation.stage(day))

    @data
    def carbon(self) -> pd.DataFrame:
        """The plant's carbon budget, as running totals in grams of dry matter.

        Returns
        -------
        DataFrame
            A row per day. `produced` = `used` + `stored` + `lost`, and `roots` is a part of `used`.

        Examples
        --------
        >>> import lnb
        >>> last = lnb.Cotton().carbon.iloc[-1]
        >>> bool(abs(last.produced - last.used - last.stored - last.lost) < 1e-9)
        True
        """
        totals = self._each_day("carbon", lambda day: tables.totals_of(self._variables(day)))
        return pd.DataFrame(totals, columns=tables.TOTALS).rename_axis("time")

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
        sides = int(self.loaded.numbers.get("SIDES", 0))
        pools = self._each_day("pools", lambda day: tables.pools_of(self._variables(day), sides))
        nodes = range(1, max(int(self.variable("height")), self.treated_node) + 1)
        columns = pd.MultiIndex.from_product([["stem", "branch"], nodes], names=["unit", "node"])
        table = pools[:, nodes].transpose(0, 2, 1).reshape(len(pools), -1)
        return pd.DataFrame(table, columns=columns).rename_axis("time")

    @data
    def crop(self) -> pd.DataFrame:
        """The stand, as a field experiment measures it. A lone plant counts as one on a m².

        Returns
        -------
        DataFrame
            A row per day: `bolls` and `stem` in g/m², the leaf area index `lai`, and the main
            stem's `nodes`.

        Examples
        --------
        >>> import lnb
        >>> int(lnb.Cotton().crop["nodes"].iloc[-1])
        23
        """
        stage, boll_age = self.derivation.stage, self.stage_ages[1]
        rows = self._each_day("crop", lambda day: tables.crop_of(stage(day).word, boll_age))
        rows *= [self.density or 1] * 3 + [1]
        return pd.DataFrame(rows, columns=["bolls", "lai", "stem", "nodes"]).rename_axis("time")

    @data
    def fruits(self) -> pd.DataFrame:
        """The fruiting sites, and what has become of each.

        Returns
        -------
        DataFrame
            `node` is on the main stem, and `position` counts along the fruiting branch. `stage` is
            square, flower, boll, open boll or shed, and `mass_g` is in grams. `side` is 0 unless a
            vegetative branch bears the site.

        Examples
        --------
        >>> import lnb
        >>> lnb.Cotton().fruits.query("node == 10")["stage"].tolist()
        ['open boll', 'open boll', 'shed', 'shed']
        """
        columns = tables.fruit_columns(self.word, self.variable("monopodial"), self.stage_ages)
        stage = pd.Categorical.from_codes(columns["stage"], pd.Index(tables.STAGES))
        return pd.DataFrame(columns | {"stage": stage})

    @data
    def branches(self) -> pd.DataFrame:
        """The branches of the main stem.

        Returns
        -------
        DataFrame
            Each has its main-stem `node`, its `kind` (vegetative or fruiting), `length_cm`, its
            number of `nodes` and of `bolls`, and their `boll_mass_g`.

        Examples
        --------
        >>> import lnb
        >>> lnb.Cotton.preset("ms").branches.query("node == 10")["nodes"].item()
        2
        """
        return pd.DataFrame(self._branch_columns)

    @data
    def _branch_columns(self) -> dict[str, Any]:
        return tables.branches(self.word, self.variable("monopodial"), self.stage_ages)

    def branch(self, node: int) -> dict[Any, Any]:
        """One row of `branches`, with zeros if that node has no branch."""
        columns = self._branch_columns
        rows = np.flatnonzero(columns["node"] == node)
        if not len(rows):
            return {"length_cm": 0.0, "nodes": 0, "bolls": 0, "boll_mass_g": 0.0}
        return {name: column[rows[0]].item() for name, column in columns.items()}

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

    @history
    def _places_by_day(self) -> dict[int, set[Place]]:
        return {}

    def has_appeared(self, place: Place, day: int) -> bool:
        """A leaf appears with its internode, which stays when the leaf has gone."""
        with self._lock:
            known, derivation = self._places_by_day, self.derivation
        if day not in known:
            stems = tables.organs(derivation.stage(day).word, "I")
            known[day] = {tables.place_of(*each) for each in stems.places.tolist()}
        return place in known[day]

    def appears(self, place: Place, by: int = SEASON) -> int | None:
        """The day on which a leaf appears, if it has by then."""
        days = range(max(by, SEASON) + 1)
        day = bisect_left(days, True, key=lambda day: self.has_appeared(place, day))
        return day if day in days else None

    @property
    def _has_our_rules(self) -> bool:
        """Those do not look ahead to a cut, but a user's might."""
        return (type(self), self.rules) == (Cotton, Cotton.rules.default_value)

    def share_start(self, control: "Cotton") -> None:
        """Spare the days before the first cut, given a plant that is alike but for the cuts."""
        days = [cut[0] for cut in named_cuts(self.parameters)]
        plant = self
        if self.leaf_area_removed:
            days.append(self.cut_day)
            plant = self._without_share
        if days and self._has_our_rules:
            plant.derivation.share_start(control.derivation, min(min(days) - 1, self.time))

    def too_early(self, cut: Cut) -> str:
        """Why this cut would find no leaf; empty if it would find one."""
        day, node, position, side = (*cut, 0)[:4]
        if self.has_appeared(cut[1:], day - 1):
            return ""
        appears = self.appears(cut[1:], day)
        leaf = (
            f"Leaf {position} of {tables.branch_name(node, side)}"
            if position
            else f"The main-stem leaf of node {node}"
        )
        when = (
            "never appears"
            if appears is None
            else f"appears on day {appears}, and can be cut from day {appears + 1}"
        )
        return f"{leaf} is not there to cut on day {day}: it {when}."

    def cut(self, node: int, position: int = 0, day: int | None = None, side: int = 0) -> None:
        """Add one leaf to `defoliation`. If it is not there yet, an error says when it will be.

        Parameters
        ----------
        node : int
            The main-stem node.
        position : int
            0 for that node's own leaf, and 1, 2, ... for those on its branch.
        day : int, optional
            The day of the cut, by default `time`.
        side : int
            For a fruiting branch on a vegetative one, the node of that which bears it.

        Examples
        --------
        >>> import lnb
        >>> cotton = lnb.Cotton(time=70)
        >>> cotton.cut(12)
        >>> cotton.defoliation
        ((70, 12, 0),)
        """
        (record,) = declarations(Cotton)["defoliation"].convert(
            [(max(1, self.time) if day is None else day, node, position, side)]
        )
        if problem := self.too_early(record):
            raise LnbError(problem)
        self.defoliation = [*self.defoliation, record]

    def defoliate(self, share: float, day: int | None = None) -> None:
        """Add cuts of a share of the leaf area, spread over the plant.

        Whole leaves go, so the share is met to within half a leaf. Cotyledons stay.

        Parameters
        ----------
        share : float
            From 0 to 1.
        day : int, optional
            The day of the cuts, by default `time`.

        Examples
        --------
        >>> import lnb
        >>> cotton = lnb.Cotton()
        >>> cotton.defoliate(0.5, day=60)
        >>> {cut[0] for cut in cotton.defoliation}
        {60}
        """
        self.defoliation = [*self.defoliation, *self.spread_cuts(share, day)]

    def spread_cuts(self, share: float, day: int | None) -> tuple[Cut, ...]:
        """The cuts that `defoliate` would add."""
        share = checked("share", _SHARE, share)
        day = checked("day", cuts.DAY, max(1, self.time) if day is None else day)
        leaves = self._leaves_left(day)
        if share and not len(leaves.size):
            raise LnbError(f"The plant has no leaves to cut on day {day}.")
        return cuts.spread(leaves, share, day)

    def _leaves_left(self, day: int) -> tables.Organs:
        """Those that stand at the start of this day, and that none of its cuts takes."""
        leaves = tables.organs(self.derivation.stage(day - 1).word, "L")
        doomed = {cut[1:] for cut in self.all_cuts if cut[0] == day}
        left = [tables.place_of(*place) not in doomed for place in leaves.places.tolist()]
        return tables.Organs._make(column[left] for column in leaves)

    @property
    def notes(self) -> list[str]:
        return [*super().notes, *self._cut_notes(), *self._weather_notes()]

    def _cut_notes(self) -> Iterator[str]:
        named = named_cuts(self.parameters)
        early = [problem for cut in named if (problem := self.too_early(cut))]
        for problem in early[:MOST_NOTES]:
            yield f"{problem} That cut does nothing."
        if len(early) > MOST_NOTES:
            yield f"So it is with {len(early) - MOST_NOTES} more of the cuts."
        if self.leaf_area_removed and self.all_cuts == named:
            yield (
                f"On day {self.cut_day}, {self.leaf_area_removed:g}% of the leaf area is less "
                "than half a leaf, so it cuts none."
            )
        uses_the_day = self.treatment != "control" or self.leaf_area_removed
        days = {CUT_DAY, *(cut[0] for cut in named)}
        if named and not uses_the_day and self.cut_day not in days:
            yield "The day of the cut does not move the listed cuts, which have their own days."

    def _weather_notes(self) -> Iterator[str]:
        if not (days := len(self.weather)):
            return
        if self.temperature != Cotton.temperature.default_value:
            yield "temperature has no effect, as the weather is given."
        if (first := np.mean(self.weather[:20])) < COLD_START:
            yield (
                f"The weather starts at about {first:.0f} °C, too cold for cotton. "
                "Its first day must be that of emergence."
            )
        if self.time == days and not (self.fruits["stage"] == "open boll").any():
            yield f"The weather ends on day {days}, before any boll has opened."

    @property
    def main_table(self) -> pd.DataFrame:
        return self.branches

    @property
    def by_owner(self) -> pd.DataFrame:
        return tables.organ_table(self.word, self.stage_ages)

    @result
    def appearance(self) -> Appearance:
        return look.appearance(self)


def _with_named_cuts_only(plant: Cotton) -> Cotton:
    return plant.with_changes(**{**UNCUT, "defoliation": named_cuts(plant.parameters)})
