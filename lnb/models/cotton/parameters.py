"""The cotton model's parameters, layer by layer, and how they reach its rules."""

from collections.abc import Mapping
from functools import partial
from typing import Any

from lnb.errors import ParameterError
from lnb.models.cotton import canopy, cuts, old_rules, tables
from lnb.models.cotton.cuts import LAST_DAY
from lnb.models.cotton.organs import dressed
from lnb.models.cotton.treatments import CUT_DAY, TREATED_NODE, TREATMENTS
from lnb.models.cotton.weather import Weather
from lnb.models.derived import Loaded, shipped
from lnb.models.grown import Formula, Grown, reads
from lnb.models.parameters import Choice, Flag, Frozen, Integer, Named, Real, Text

SEASON = 140
# The additions that have a switch. The others are off at a value: see docs/cotton.md.
SWITCHES = (
    "needs_income",
    "self_shading",
    "unshaded_income",
    "bolls_catch_up",
    "heat_damage",
    "boll_limit",
    "leaf_limit",
    "free_internodes",
)
_RENEW = "If they were saved by an earlier lnb, set rules to lnb.Cotton().rules."


class CottonParameters(Grown):
    _layouts = tuple(tables.LAYOUTS.values())
    _not_for_the_rules = "time", "treated_node", "cut_day", "leaf_area_removed"

    # fmt: off
    # The paper's template.

    temperature: Real = Real(
        26.6, 0, 45, slider=(20, 36), unit="°C", source="assumed",
        help="The daily mean temperature. Degree-days count above 15.6 °C.",
    )
    weather: Weather = Weather(
        help="The mean temperature of each day from emergence, in °C, in place of `temperature`.",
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
    cutout_load: Real = Real(
        20, 0, 1000, slider=(1, 60), unit="g", source="assumed",
        help="The mass of bolls at which the main stem stops.",
    )
    primordia: Flag = Flag(
        False, help="Whether a metamer waits three plastochrons as a primordium.",
    )
    leaf_area: Real = Real(
        200, 1, 1000, slider=(120, 260), unit="cm²", source="assumed",
        help="The area of a large main-stem leaf.",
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
    boll_mass: Real = Real(
        5, 0.2, 50, slider=(2, 8), unit="g", source="assumed",
        help="The final mass of a well-fed boll.",
    )

    # The paper's carbon.

    physiology: Flag = Flag(
        True,
        help="Whether carbon limits growth. Without it, the plant is the empirical template.",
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
    max_failures: Integer = Integer(
        3, 1, 20, slider=(1, 6), source="assumed",
        help="The number of failures in a row to add a node, after which a branch stops for good.",
    )
    shed_below: Real = Real(
        0.113, 0, 1, slider=(0, 0.9), source="fitted",
        help="Young fruits fall when their branch meets less than this share of their needs.",
    )
    internode_cost: Real = Real(
        0.008, 1e-5, 1, slider=(0.001, 0.03), unit="g/cm", source="assumed",
        help="The carbon in each centimetre of a fruiting branch.",
    )
    stem_cost: Real = Real(
        0.02, 1e-5, 1, slider=(0.01, 0.3), unit="g/cm", source="assumed",
        help="The carbon in each centimetre of the main stem, or of a vegetative branch.",
    )

    # The paper's experiment, and other cuts.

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

    # Our additions.

    needs_income: Flag = Flag(
        True,
        help="Whether a new metamer needs `site_income`, as well as a pool above `threshold`.",
    )
    site_income: Real = Real(
        0.155, 0, 10, slider=(0.05, 0.3), unit="g/day", source="fitted",
        help="For a new metamer, a fruiting branch's leaves must be able to make this much for "
        "each site, beyond what its flowers and bolls need, in a sunny day of 11 degree-days.",
    )
    self_shading: Flag = Flag(
        True,
        help="Whether the leaves that feed one branch shade one another.",
    )
    branch_canopy: Real = Real(
        93.1, 1, 1e6, slider=(40, 400), unit="cm²", source="fitted",
        help="The area of sunlight that the leaves feeding one branch must share.",
    )
    unshaded_income: Flag = Flag(
        True,
        help="Whether a branch that decides on a new metamer counts its leaves as unshaded.",
    )
    turnover: Real = Real(
        0.0129, 0, 1, slider=(0.002, 0.2), unit="per day", source="fitted",
        help="The share of a branch's unspent pool that goes to the roots in a day of 11 degree-"
        "days.",
    )
    bolls_catch_up: Flag = Flag(
        True,
        help="Whether a closed boll makes up for its hungry days.",
    )
    heat_damage: Flag = Flag(
        True,
        help="Whether flowers are lost above `heat_limit`.",
    )
    heat_limit: Real = Real(
        31, 0, 45, slider=(26, 36), unit="°C", source="Brown 2008, shifted",
        help="Above this mean temperature of the air, flowers are lost. At 5 °C more, all are.",
    )

    # The crop.

    warmest: Real = Real(
        45, 16, 45, slider=(24, 36), unit="°C", source="assumed", label="warmest useful day",
        help="The temperature above which the plant develops no faster.",
    )
    sharing: Real = Real(
        0, 0, 1, source="stated",
        help="The share of spare carbon that goes each day to hungry bolls on other branches.",
    )
    carrying_days: Real = Real(
        0, 0, 1000, slider=(0, 80), unit="days", source="assumed",
        help="The days of income that count towards `boll_limit`. Any number above 0 also brings "
        "in `leaf_limit` and `free_internodes`.",
    )
    boll_limit: Flag = Flag(
        True,
        help="With `carrying_days`: whether fewer flowers set as the plant nears the number of "
        "bolls that so many days of its income would fill.",
    )
    leaf_limit: Flag = Flag(
        True,
        help="With `carrying_days`: whether fewer flowers set where the main-stem leaf is small.",
    )
    free_internodes: Flag = Flag(
        True,
        help="With `carrying_days`: whether a fruiting branch's internodes reach their full "
        "length however hungry it is.",
    )
    density: Real = Real(
        0, 0, 100, slider=(0, 20), unit="per m²", source="assumed",
        help="The number of plants on a square metre of an endless stand, where they shade one "
        "another. At 0 the plant stands alone.",
    )

    # The picture, and the run.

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
        help="The seed that decides which flowers set, and which fruits the template sheds.",
    )
    functions: Named = Named(Formula("0", help=""), help="New bodies for the F functions.")
    rules: Text = Text(
        shipped(__package__, "rules.l"),
        help="The text of the rules, for all the layers.",
    )
    time: Integer = Integer(
        SEASON, 0, LAST_DAY, slider=(0, 160), symbol="t", unit="days",
        help="Days since emergence.",
    )
    # fmt: on

    def _store(self, changes: Mapping[str, Any]) -> list[Any]:
        """Weather that comes without a time is grown to its end."""
        if "weather" in changes:
            weather = CottonParameters.weather.convert(changes["weather"])
            if weather:
                changes = {"time": len(weather), **changes, "weather": weather}
        return super()._store(changes)

    def check(self, values: Mapping[str, Any]) -> None:
        super().check(values)
        days = len(values["weather"])
        if 0 < days < values["time"]:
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

    def _inputs(self, values: Mapping[str, Any]) -> dict[str, Any]:
        weather = values["weather"]
        # The rules count days from 1, and read a whole year. The last day is repeated to fill it.
        filling = weather[-1:] * (LAST_DAY - len(weather))
        return super()._inputs(values) | {
            "cuts": cuts.as_rows(values["defoliation"]),
            "weather": [0, *weather, *filling],
            "HAS_WEATHER": bool(weather),
            "BY_POOL": 0,
        }

    @property
    def picture_inputs(self) -> dict[str, float]:
        return super().picture_inputs | {"BY_POOL": self.coloring == "pool"}

    def _read_rules(self, values: Mapping[str, Any]) -> Loaded:
        cut_rows = cuts.as_rows(values["defoliation"])
        defines = Frozen(values["defines"], CUTS=len(cut_rows))
        loaded = super()._read_rules({**values, "defines": defines})
        numbers = {name: value for name, value in loaded.numbers.items() if name != "CUTS"}
        return loaded._replace(view=dressed(loaded.view), numbers=numbers)

    def _load(self, values: Mapping[str, Any]) -> Loaded:
        loaded = super()._load(values)
        if tables.missing_from(loaded.program, loaded.numbers):
            # A saved file is upgraded when it is opened, but a program may hold old rules too.
            loaded = super()._load({**values, "rules": old_rules.upgraded(values["rules"])})
        tables.require_readable(loaded.program, loaded.numbers)
        _require_parameters_read(values, loaded)

        density = values["density"]
        if not density:
            return loaded
        constants = {**loaded.numbers, **values["defines"]}
        is_quick = density <= constants.get("QUICK_LIGHT_UP_TO", 0)
        return loaded._replace(sense=partial(canopy.light_left, density, is_quick))


def _require_parameters_read(values: Mapping[str, Any], loaded: Loaded) -> None:
    """Edited or older rules may lack what a parameter needs."""
    if values["density"] and ("?E", 1) not in loaded.program.alphabet.kinds:
        raise ParameterError(
            f"density: these rules have no ?E, by which a leaf feels the light. {_RENEW}"
        )
    if values["weather"] and "weather" not in loaded.program.arrays:
        raise ParameterError(f"weather: these rules have no array called weather. {_RENEW}")
    for name in SWITCHES:
        if not values[name] and not reads(values["rules"], name):
            raise ParameterError(f"{name}: these rules do not read {name.upper()}. {_RENEW}")
