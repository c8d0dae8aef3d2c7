"""A user's measurements, for the Arabidopsis explorer."""

import re
import warnings
from collections.abc import Iterable, Sequence
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from scipy.special import expit

from lnb.analysis.fitting import fit_growth, measured_points
from lnb.errors import LnbError, listing
from lnb.geometry.mesh import Floats
from lnb.io import series
from lnb.io.tables import Upload, distinct_names, is_date, read_table
from lnb.io.units import HOURS, length_named, unit_named
from lnb.models.arabidopsis import Arabidopsis
from lnb.models.arabidopsis import fits as organs
from lnb.models.arabidopsis.fits import FIRST_TRUE_LEAF, MILLIMETRES, Use
from lnb.widgets.forms import HOW_WRITTEN, Field, Form, Parts, Reading, Values
from lnb.widgets.markup import counted

if TYPE_CHECKING:
    from lnb.widgets.explorer import Explorer

# The parts that a column can play.
TIME = "time"
CLOCK = "time of day"
SIZE = "size"
ACROSS = "size at this time"
LEAF = "leaf"
PLANT = "plant"
ORGAN = "organ"

CURVE_POINTS = 60
# Words by which a column is recognised, for a first guess.
_GUESSES = {
    TIME: "hour|time|date|hfs|(?<![a-z])age",
    SIZE: "width|size|length|breite|largeur",
    PLANT: "plant|pot|rep|tray|individual|sample|(?<![a-z])id(?![a-z])",
    ORGAN: "^organ$",
    LEAF: "leaf|metamer|node|rank|position|blatt|feuille|name",
}


class MeasurementForm(Form):
    confirm = "Use these curves"
    parts = TIME, CLOCK, SIZE, ACROSS, LEAF, PLANT, ORGAN
    shared_parts = SIZE, ACROSS, PLANT

    def __init__(self, explorer: "Explorer[Arabidopsis]") -> None:
        self._explorer = explorer
        earlier = counted(len(explorer.model.growth), "curve")
        size_units = {unit: unit for unit in MILLIMETRES}
        time_units = {unit: unit for unit in HOURS}
        self.fields = {
            "organ": Field("measured", {"leaf width": "leaf", "internode length": "internode"}),
            "unit": Field("sizes in", {"as headed, or mm": None, **size_units}),
            "time_unit": Field("times in", {"as written, or hours": None, **time_units}),
            "start": Field("sown on", example="if times are dates"),
            "first_true_leaf": Field(
                "leaf 1 is",
                {
                    "m1, a cotyledon": FIRST_TRUE_LEAF,
                    "the first true leaf": 1,
                    "m0, a cotyledon": 3,
                },
            ),
            "leaf": Field("the leaf is", example="m5", is_rare=True),
            "adds": Field(
                "earlier curves",
                {f"replace the {earlier}": False, f"add to the {earlier}": True},
                is_rare=not explorer.model.growth,
            ),
            **HOW_WRITTEN,
        }

    def table(self, file: Upload, sheet: str | None) -> pd.DataFrame:
        table = read_table(file, (), sheet)
        cells = table.cells.set_axis(distinct_names(table.cells), axis=1)
        self._table = table._replace(cells=cells)
        return self._table.cells

    def guess(self) -> tuple[Parts, Values]:
        cells = self._table.cells
        names = list(map(str, cells))
        parts = dict.fromkeys(series.times_across(self._table, ACROSS), ACROSS)
        # In a wide table, "leaf 1" and "m4" each hold sizes, and do not name the rows.
        wide = [name for name in names if re.search(r"(?i)(leaf|\bm|\bl)[ _]*\d", name)]
        parts = parts or dict.fromkeys(wide, SIZE)

        has_times_across = ACROSS in parts.values()
        for part in _GUESSES:
            if part in parts.values() or (has_times_across and part in (TIME, SIZE)):
                continue
            left = [name for name in names if name not in parts]
            likely = self._likely_columns(part, left, has_times_across)
            if likely:
                parts[likely[0]] = part
        if not has_times_across and SIZE not in parts.values():
            parts |= {name: SIZE for name in names if name not in parts}
        times = _columns(parts, TIME)
        if times:
            parts |= self._with_clock(times[0])

        leaves = _columns(parts, LEAF)
        labels: Iterable[str] = _columns(parts, SIZE)
        if leaves:
            labels = cells[leaves[0]].dropna().astype(str)
        values = {"first_true_leaf": 1} if organs.counts_from_one(labels) else {}
        return parts, values

    def _likely_columns(self, part: str, left: list[str], has_times_across: bool) -> list[str]:
        """Those of the columns `left` that could play this part, with the likeliest first."""
        named = []
        for word in _GUESSES[part].split("|"):
            named += [name for name in left if re.search(word, name.lower())]

        if part == TIME:
            cells = self._table.cells
            dated = [name for name in left if is_date(cells[name].iloc[0])]
            with_unit = [name for name in left if unit_named(name)]
            return dated + named + with_unit + left
        if part == SIZE:
            return named + [name for name in left if length_named(name)]
        if part == PLANT:
            return [name for name in named if not re.search("(?i)leaf|age", name)]
        if part == LEAF and has_times_across:
            return named + left
        return named

    def _with_clock(self, time: str) -> Parts:
        try:
            day, clock = series.clock_beside(self._table, time, [])
        except LnbError:
            return {}
        return {} if clock is None else {day: TIME, clock: CLOCK}

    def read(self, parts: Parts, values: Values) -> Reading:
        with warnings.catch_warnings(record=True, action="always", category=UserWarning) as heard:
            fits = self._fit(parts, values)
        # `uses_of` has its own lines on the series that could not be fitted.
        warned = [str(each.message) for each in heard]
        doubts = [text for text in warned if "could not be" not in text]
        if fits.attrs["start"] is not None and values["start"] is None:
            raise LnbError("The times are dates. Give start=, such as 2024-03-31.")
        points = measured_points(fits)
        fits = self._with_plain_labels(fits, parts, values)

        model = self._explorer.model
        uses, said = model.uses_of(fits, values["organ"], values["unit"], values["first_true_leaf"])
        converted = [line for line in said if "turned into" in line]
        doubts += _grouped([line for line in said if line not in converted])
        lines = [_on_use(fits, use) for use in uses]
        lines += [*converted, fits.attrs["reading"].splitlines()[1]]

        scaled = _in_hours_and_mm(points, fits, values["unit"])
        dots = []
        for use in uses:
            dots.append(np.hstack([scaled[row] for row in use.rows]))
        last_hour = max(times.max() for times, _ in dots)
        along = np.linspace(0, last_hour, CURVE_POINTS)
        curves = [(along, _fitted_sizes(use, along)) for use in uses]
        return Reading(
            doubts=doubts,
            lines=lines,
            labels=("hours from sowing", "size (mm)"),
            curves=curves,
            names=[use.record[0] for use in uses],
            points=[(x, y) for x, y in dots],
            use=partial(self._use, uses, values["adds"]),
        )

    def _fit(self, parts: Parts, values: Values) -> pd.DataFrame:
        sizes = _columns(parts, SIZE)
        time: str | list[str] = _columns(parts, TIME) + _columns(parts, CLOCK)
        by = _columns(parts, PLANT) + _columns(parts, ORGAN) + _columns(parts, LEAF)
        used = self._table._replace(cells=self._table.cells[list(parts)])
        across = _columns(parts, ACROSS)
        if across:
            if time or sizes or not by or series.times_across(used, ACROSS) != across:
                raise LnbError(
                    f"With “{ACROSS}”, choose three or more columns that have a time as their "
                    f"heading, one for the {LEAF}, and none for the {TIME} or the {SIZE}."
                )
            time = ACROSS
        elif not (_columns(parts, TIME) and sizes):
            raise LnbError(f"In the menus above, choose the columns of the {TIME} and the {SIZE}.")
        if LEAF in parts.values() and len(sizes) > 1:
            raise LnbError(f"As a column names the {LEAF}, choose only one for the {SIZE}.")

        options = {name: values[name] for name in ("start", "time_unit", *HOW_WRITTEN)}
        size: str | list[str] | None = sizes or None
        if sizes and LEAF in parts.values():
            size = sizes[0]
        try:
            return fit_growth(used, time, size, by, progress=False, **options)
        except LnbError as error:
            raise LnbError(str(error).replace("start must be", "start= must be")) from None

    def _with_plain_labels(self, fits: pd.DataFrame, parts: Parts, values: Values) -> pd.DataFrame:
        """Rename the columns of labels, so that each is taken for what the user said it is."""
        plant_columns = len(_columns(parts, PLANT))
        names = [f"{PLANT} {number}" for number in range(plant_columns)]
        if ORGAN in parts.values():
            names.append(ORGAN)
        names.append(LEAF)
        others = fits.columns[len(names) :]
        fits = fits.set_axis([*names, *others], axis=1)

        if LEAF in parts.values() or fits[LEAF].str.contains(r"\d").any():
            return fits
        if values["leaf"] is None:
            raise LnbError("Which leaf is it? Choose the column that tells, or give leaf=.")
        return fits.assign(leaf=values["leaf"])

    def _use(self, uses: Sequence[Use], adds: bool) -> None:
        explorer = self._explorer
        earlier = explorer.model.growth if adds else ()
        new = [use.record for use in uses]
        # A new curve replaces an earlier one of the same metamer and organ.
        records = {record[:2]: record for record in (*earlier, *new)}
        explorer.change(growth=list(records.values()))

        metamers = dict.fromkeys(metamer for metamer, _ in records)
        names = listing(list(metamers), 8)
        verb = "shapes" if len(records) == 1 else "shape"
        explorer.tell(f"{counted(len(records), 'curve')} now {verb} the plant: {names}.")


def _columns(parts: Parts, part: str) -> list[str]:
    return [column for column in parts if parts[column] == part]


def _in_hours_and_mm(
    points: Sequence[Floats], fits: pd.DataFrame, unit: str | None
) -> list[Floats]:
    """Convert each series, which is a row of times over a row of sizes."""
    hours = fits.attrs["hours"] or 1
    scaled = []
    for each, final in zip(points, fits["A"], strict=True):
        size_unit = unit or organs.size_unit(fits, final) or "mm"
        scaled.append(each * [[hours], [MILLIMETRES[size_unit]]])
    return scaled


def _fitted_sizes(use: Use, hours: Floats) -> Floats:
    _, _, final, rate, midpoint = use.record
    sizes: Floats = final * expit(rate * (hours - midpoint))
    return sizes


def _on_use(fits: pd.DataFrame, use: Use) -> str:
    metamer, organ, final, _, _ = use.record
    label = str(fits[LEAF].iloc[use.rows[0]])
    source = f"Leaf {label}" if label.isdecimal() else label
    text = metamer if label == metamer else f"{source} → {metamer}"
    if metamer in ("m0", "m1") and organ == "leaf":
        text += ", a cotyledon"
    elif organ != "leaf":
        text += f" {organ}"
    text += f": {final:.3g} mm"
    if len(use.rows) > 1:
        text += f", the mean of {len(use.rows)} plants"
    return text


def _grouped(lines: Sequence[str]) -> list[str]:
    """Each line names a series that is left out, and says why. Give each reason only once."""
    by_reason: dict[str, list[str]] = {}
    for line in dict.fromkeys(lines):
        name, colon, reason = line.partition(": ")
        if colon:
            reason = re.sub(r" as '.*?'", "", reason)
            by_reason.setdefault(reason, []).append(name)
        else:
            by_reason.setdefault(line, [])
    return [
        f"Left out, {listing(names, 6)}: {reason}" if names else reason
        for reason, names in by_reason.items()
    ]
