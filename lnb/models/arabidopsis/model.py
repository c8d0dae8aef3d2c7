"""The Arabidopsis model's parameters and results."""

from collections.abc import Iterable, Mapping
from typing import Any

import pandas as pd

from lnb.errors import LnbError, ParameterError
from lnb.lsystem.machine.derivation import Derivation
from lnb.models.appearance import Appearance
from lnb.models.arabidopsis import look, outlines
from lnb.models.arabidopsis import organs as anatomy
from lnb.models.arabidopsis.fits import MILLIMETRES, Record, Use, growth_uses, on_averages
from lnb.models.arabidopsis.plan import (
    MERISTEM_HOURS,
    MOST_FLOWERS,
    MOST_LEAVES,
    PARTS,
    Plan,
    locate,
    make_plan,
    metamer_name,
)
from lnb.models.arabidopsis.values import VALUES, V, values_for
from lnb.models.base import Preset, history, result
from lnb.models.columns import with_columns
from lnb.models.derived import shipped
from lnb.models.grown import Grown
from lnb.models.meristem import Meristem
from lnb.models.parameters import Choice, Integer, Parameter, Real, Records, Text, checked, is_list

_PRESETS = {
    "fig10f": Preset("Fig. 10: 491 hours", {}),
    "early": Preset("Early flowering: 7 leaves", {"leaf_number": 7, "time": 430}),
    "late": Preset("Late flowering: 17 leaves", {"leaf_number": 17, "time": 640}),
    "ranked": Preset("Divergence of 120°", {"divergence": 120, "time": 400}),
}
_CURVE: dict[str, Parameter[Any]] = {
    "metamer": Text("", help=""),
    "organ": Choice("leaf", ["leaf", *PARTS], help=""),
    "A": Real(1, 0, 10_000, help=""),
    "k": Real(1, 1e-4, 10, help=""),
    "t_m": Real(0, -10_000, 10_000, help=""),
}
# The built-in numbers that the rules read directly, by their names in capitals.
_IN_THE_RULES = [
    *(name for name in V if name.endswith(("_slope", "_early_k", "_change"))),
    "internode_width",
    "pedicel_width",
    "filament_width",
    "carpel_width",
    "bud_width",
    "bud_k",
    "short_stamen",
]


def _on_a_lateral(metamer: str) -> bool:
    axis, _ = locate(metamer) or (0, 0)
    return axis > 0


class Arabidopsis(Grown):
    """Landsberg erecta at any hour from sowing. After Mündermann et al. (2005).

    Examples
    --------
    >>> import lnb
    >>> plant = lnb.Arabidopsis(time=700)
    >>> round(plant.organs.query("metamer == 'm9' and organ == 'internode'").length_mm.item())
    64
    """

    _presets = _PRESETS
    _layouts = tuple(anatomy.LAYOUTS.values())
    _hidden_from_tab = (
        "derivation_at",
        "flower_mesh",
        "growth_course",
        "leaf_shapes",
        "organs_by_module",
        "plan",
        "size_of",
        "usable_fits",
        "uses_of",
    )

    # fmt: off
    leaf_number: Integer = Integer(
        11, 6, MOST_LEAVES, label="leaves on the main stem", source="stated",
        help="The number of leaves on the main axis, with the two cotyledons and the two cauline "
        "leaves.",
    )
    plastochron: Real = Real(
        27.9, 1, 200, slider=(12, 45), unit="h", source="stated",
        help="The time between the last leaves. The earlier intervals change in proportion.",
    )
    flower_plastochron: Real = Real(
        12, 0.5, 200, slider=(4, 24), unit="h", source="stated",
        help="The time between one flower and the next.",
    )
    divergence: Real = Real(
        138.2, -360, 360, slider=(90, 180), unit="°", source="stated",
        help="The angle to which the nearly decussate start converges.",
    )
    flowers: Integer = Integer(
        24, 1, MOST_FLOWERS, source="assumed",
        help="The number of flowers on the main axis. A lateral has half as many.",
    )
    leaf_outline: Records = Records(
        outlines.LEAF, {"along": Real(0, 0, 20, help=""), "across": Real(0, 0, 20, help="")},
        source="fitted", affects="tables",
        help="The eight control points of half of the last rosette leaf. The others follow it.",
    )
    growth: Records = Records(
        (), _CURVE,
        help="Boltzmann curves, in mm and hours from sowing, in place of the built-in ones.",
    )
    angles: Records = Records(
        (), {"metamer": Text("", help=""), "degrees": divergence},
        help="Divergences from the metamer before, in place of the built-in ones.",
    )
    plastochrons: Records = Records(
        (), {"metamer": Text("", help=""), "hours": Real(0, 0, 2000, help="")},
        help="Hours from the leaf before, on the main stem, in place of the built-in ones.",
    )
    laterals: Records = Records(
        (), {"parent": Integer(1, 1, 21, help=""), "leaves": Integer(0, -1, 12, help=""),
             "delay": Real(0, -1000, 5000, help="")},
        help="The number of leaves (Rm) and the delay in hours (Rd) of a metamer's lateral. "
        "With -1 leaves it stays dormant.",
    )
    rules: Text = Text(
        shipped(__package__, "rules.l"),
        help="The text of the apices' rules, and of the drawing.",
    )
    time: Real = Real(
        491, 0, 5000, slider=(60, 700), symbol="t", unit="hours",
        help="Hours from sowing.",
    )
    # fmt: on

    def check(self, values: Mapping[str, Any]) -> None:
        points = len(values["leaf_outline"])
        if points != outlines.POINTS:
            raise ParameterError(f"leaf_outline must be eight points; got {points}.")
        super().check(values)

    def _inputs(self, values: Mapping[str, Any]) -> dict[str, Any]:
        inputs = super()._inputs(values)
        sizes = values_for(values)
        for name in _IN_THE_RULES:
            inputs[name.upper()] = sizes[name]
        inputs.update(make_plan(values)._asdict())
        inputs["T"] = 0  # `derivation_at` sets the hour.
        return inputs

    @history
    def plan(self) -> Plan:
        """Every metamer's growth curves and angle."""
        return make_plan(self.parameters)

    @result
    def derivation(self) -> Derivation:
        return self.derivation_at(self.time)

    def derivation_at(self, hour: float) -> Derivation:
        """Time is continuous, so each hour is a derivation of its own, one step long."""
        return self._derive(self.loaded.program.given({"T": hour}))

    @property
    def step(self) -> int:
        return 1

    @result
    def organs_by_module(self) -> pd.DataFrame:
        """As `organs`, but indexed by position in `word`."""
        return anatomy.read_organs(self.word, self.plan, anatomy.leaf_shapes(self))

    @property
    @with_columns(anatomy.COLUMNS)
    def organs(self) -> pd.DataFrame:
        """The size of every organ at `time`.

        Examples
        --------
        >>> import lnb
        >>> lnb.Arabidopsis().organs.query("metamer == 'm9'")["organ"].tolist()
        ['internode', 'leaf']
        """
        return self.organs_by_module.reset_index(drop=True)

    def measure(self, times: Iterable[float] | float) -> pd.DataFrame:
        """Measure the organs at other times. The model itself stays at its own.

        Parameters
        ----------
        times : float or iterable of float
            Hours from sowing.

        Returns
        -------
        DataFrame
            As `organs`, with a column `time`. Like organs of one flower share a row, and that
            of the stamens is a long one's.

        Examples
        --------
        >>> import lnb
        >>> lnb.Arabidopsis().measure([200, 300])["time"].unique().tolist()
        [200.0, 300.0]
        """
        twin = self.at(self.time)
        hours: Iterable[Any] = times if is_list(times) else [times]
        tables = []
        for time in hours:
            twin.time = time
            table = twin.organs.drop_duplicates(["metamer", "organ"])
            tables.append(table.assign(time=twin.time))
        if not tables:
            raise LnbError("measure needs at least one time.")
        return pd.concat(tables, ignore_index=True)

    def use_fits(
        self,
        fits: pd.DataFrame,
        organ: str = "leaf",
        *,
        unit: str | None = None,
        first_true_leaf: int | None = None,
    ) -> list[str]:
        """Put fitted curves into `growth`. The curves of one organ on several plants are averaged.

        Parameters
        ----------
        fits : DataFrame
            Boltzmann curves from `lnb.fit_growth`, with times from sowing, named by metamer.
        organ : str
            What was measured. A column `organ` in the table overrules it.
        unit : str, optional
            Of the sizes: "µm", "mm", "cm", "m" or "inches". By default it is that in their heading,
            or else mm.
        first_true_leaf : int, optional
            The number that your labels give to the leaf of m2, which follows the two cotyledons. By
            default leaf 2 is m2. A label such as "m4" always means that metamer.

        Returns
        -------
        list of str
            A line on each unit that was converted, each curve that was left out, and each organ
            that had several.

        Examples
        --------
        >>> import lnb
        >>> record = lnb.Arabidopsis().measure(range(100, 500, 40))
        >>> leaf = record.query("metamer == 'm5' and organ == 'leaf'")
        >>> lnb.Arabidopsis().use_fits(lnb.fit_growth(leaf, "time", "width_mm", "metamer"))
        []
        """
        uses, lines = self.uses_of(fits, organ, unit, first_true_leaf)
        new = [use.record for use in uses]
        # A record starts with its metamer and organ. A new one takes the place of the old for them.
        by_organ = {record[:2]: record for record in (*self.growth, *new)}
        self.growth = by_organ.values()
        return [*lines, *on_averages(fits, uses)]

    def use_meristem(self, head: Meristem, hours: float = MERISTEM_HOURS) -> None:
        """Set `angles` and `plastochrons` from the leaves of a meristem, whose first is m0.

        The flowers take their angles from it too, but keep their own plastochron.

        Parameters
        ----------
        head : Meristem
            It is grown as far as any plant needs, whatever its `time`.
        hours : float
            In one unit of the meristem's time. The default is calibrated, so that `Meristem()`
            gives m9 and m10 the paper's plastochron.

        Examples
        --------
        >>> import lnb
        >>> plant = lnb.Arabidopsis(time=600)
        >>> plant.use_meristem(lnb.Meristem())
        >>> [round(abs(degrees)) for _, degrees in plant.angles[:4]]
        [180, 98, 171, 109]
        """
        if not isinstance(head, Meristem):
            raise LnbError(f"use_meristem takes an lnb.Meristem; got {type(head).__name__}.")
        hours = checked("hours", Real(MERISTEM_HOURS, 1, 500, help=""), hours)

        grown = head.at(MOST_LEAVES + MOST_FLOWERS - 1)
        leaves = grown.leaves[1:]  # The first has no leaf before it to be measured from.
        names = [metamer_name(0, number) for number in leaves.index]
        turns = -leaves["divergence"]  # The turtle rolls clockwise, as seen from above.
        waits = hours * leaves["plastochron"][: MOST_LEAVES - 1]

        main_angles = list(zip(names, turns.round(3), strict=True))
        lateral_angles = [(name, degrees) for name, degrees in self.angles if _on_a_lateral(name)]
        self.update(
            angles=main_angles + lateral_angles,
            plastochrons=list(zip(names, waits.round(3), strict=False)),
        )

    @property
    def notes(self) -> list[str]:
        """Among them is one for a setting that does nothing, as every leaf has its own value."""
        leaves = {(0, index) for index in range(1, self.leaf_number)}
        overriding = {"plastochron": self.plastochrons, "divergence": self.angles}
        notes = super().notes
        for name, records in overriding.items():
            if getattr(self, name) == getattr(Arabidopsis, name).default_value:
                continue
            with_own_value = {locate(metamer) for metamer, _ in records}
            if leaves <= with_own_value:
                notes.append(f"{name} does not move the main stem's leaves, as each has its own.")
        return notes

    def usable_fits(self, fits: pd.DataFrame, organ: str) -> tuple[list[Record], list[str]]:
        """The records that `use_fits` would add, and its lines."""
        uses, lines = self.uses_of(fits, organ)
        records = [use.record for use in uses]
        return records, [*lines, *on_averages(fits, uses)]

    def uses_of(
        self,
        fits: pd.DataFrame,
        organ: str,
        unit: str | None = None,
        first_true_leaf: int | None = None,
    ) -> tuple[list[Use], list[str]]:
        """Which rows of the table `use_fits` would give to which organ."""

        def check(record: Record) -> None:
            growth = type(self).growth.convert([record])
            make_plan(self.parameters | {"growth": growth})

        if unit is not None:
            unit = checked("unit", Choice("mm", MILLIMETRES, help=""), unit)
        if first_true_leaf is not None:
            first_true_leaf = checked("first_true_leaf", Integer(2, 0, 3, help=""), first_true_leaf)
        return growth_uses(fits, organ, self.leaf_number, check, unit, first_true_leaf)

    @staticmethod
    def sources() -> pd.DataFrame:
        """List the model's built-in numbers.

        Returns
        -------
        DataFrame
            By name: the `value`, its `source` (stated, derived, fitted or assumed) and its
            `meaning`, with the unit.

        Examples
        --------
        >>> import lnb
        >>> lnb.Arabidopsis.sources().loc["leaf_k", "source"]
        'stated'
        """
        return pd.DataFrame(VALUES.values(), index=pd.Index(VALUES, name="name"))

    @property
    def by_owner(self) -> pd.DataFrame:
        return self.organs_by_module

    @property
    def stem_length(self) -> float:
        """The length of the main stem, in mm."""
        internodes = anatomy.INTERNODE.read(self.word)
        on_main_axis = internodes["o"] == 0
        return float(internodes["length"][on_main_axis].sum())

    @property
    def open_flowers(self) -> list[str]:
        """The metamers whose flowers have opened."""
        buds = anatomy.BUD.read(self.word)
        is_open = buds["t"] >= 0  # t is the hours since opening.
        places = zip(buds["n"][is_open], buds["i"][is_open], strict=True)
        return [metamer_name(int(axis), int(index)) for axis, index in places]

    @result
    def appearance(self) -> Appearance:
        return look.appearance(self)

    # Programs that were written for lnb 0.2.0 use these.

    leaf_shapes = property(anatomy.leaf_shapes)
    flower_mesh = look.flower_mesh
    growth_course = anatomy.growth_course
    size_of = anatomy.size_of
