"""A user's measurements, for the Arabidopsis explorer."""

import re
import warnings
from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from scipy.special import expit

from lnb.analysis.fitting import fit_growth, measured_points
from lnb.errors import LnbError, listing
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

TIME, CLOCK, SIZE, ACROSS = "time", "time of day", "size", "size at this time"
LEAF, PLANT, ORGAN = "leaf", "plant", "organ"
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
        self.fields = {
            "organ": Field("measured", {"leaf width": "leaf", "internode length": "internode"}),
            "unit": Field("sizes in", {"as headed, or mm": None, **{x: x for x in MILLIMETRES}}),
            "time_unit": Field("times in", {"as written, or hours": None, **{x: x for x in HOURS}}),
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
        self._table = table._replace(
            cells=table.cells.set_axis(distinct_names(table.cells), axis=1)
        )
        return self._table.cells

    def guess(self) -> tuple[Parts, Values]:
        cells = self._table.cells
        names = list(map(str, cells))
        parts = dict.fromkeys(series.times_across(self._table, ACROSS), ACROSS)
        # In a wide table, "leaf 1" and "m4" each hold sizes, and do not name the rows.
        wide = [name for name in names if re.search(r"(?i)(leaf|\bm|\bl)[ _]*\d", name)]
        parts = parts or dict.fromkeys(wide, SIZE)

        for part, words in _GUESSES.items():
            if part in parts.values() or (ACROSS in parts.values() and part in (TIME, SIZE)):
                continue
            left = [name for name in names if name not in parts]
            likely = [x for word in words.split("|") for x in left if re.search(word, x.lower())]
            if part == TIME:
                dated = [x for x in left if is_date(cells[x].iloc[0])]
                likely = [*dated, *likely, *filter(unit_named, left), *left]
            elif part == SIZE:
                likely += filter(length_named, left)
            elif part == PLANT:
                likely = [name for name in likely if not re.search("(?i)leaf|age", name)]
            elif part == LEAF and ACROSS in parts.values():
                likely += left
            if likely:
                parts[likely[0]] = part
        if not {SIZE, ACROSS} & set(parts.values()):
            parts |= {name: SIZE for name in names if name not in parts}
        if times := _columns(parts, TIME):
            parts |= self._with_clock(times[0])

        leaves = _columns(parts, LEAF)
        labels = cells[leaves[0]].dropna().astype(str) if leaves else _columns(parts, SIZE)
        return parts, {"first_true_leaf": 1} if organs.counts_from_one(labels) else {}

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
        doubts = [str(each.message) for each in heard if "could not be" not in str(each.message)]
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

        hours = fits.attrs["hours"] or 1
        units = [values["unit"] or organs.size_unit(fits, final) or "mm" for final in fits["A"]]
        scaled = [
            each * [[hours], [MILLIMETRES[unit]]] for each, unit in zip(points, units, strict=True)
        ]
        dots = [np.hstack([scaled[row] for row in use.rows]) for use in uses]
        along = np.linspace(0, max(each[0].max() for each in dots), 60)
        curves = [(along, a * expit(k * (along - t_m))) for (_, _, a, k, t_m), _ in uses]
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
        by = [column for part in (PLANT, ORGAN, LEAF) for column in _columns(parts, part)]
        used = self._table._replace(cells=self._table.cells[list(parts)])
        if across := _columns(parts, ACROSS):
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
        size = sizes[0] if LEAF in parts.values() and sizes else sizes or None
        try:
            return fit_growth(used, time, size, by, progress=False, **options)
        except LnbError as error:
            raise LnbError(str(error).replace("start must be", "start= must be")) from None

    def _with_plain_labels(self, fits: pd.DataFrame, parts: Parts, values: Values) -> pd.DataFrame:
        """Under these headings, each column is taken for what the user said it is."""
        names = [f"{PLANT} {number}" for number, _ in enumerate(_columns(parts, PLANT))]
        names += [ORGAN] * (ORGAN in parts.values()) + [LEAF]
        fits = fits.set_axis([*names, *fits.columns[len(names) :]], axis=1)
        if LEAF in parts.values() or fits[LEAF].str.contains(r"\d").any():
            return fits
        if values["leaf"] is None:
            raise LnbError("Which leaf is it? Choose the column that tells, or give leaf=.")
        return fits.assign(leaf=values["leaf"])

    def _use(self, uses: Sequence[Use], adds: bool) -> None:
        explorer = self._explorer
        earlier = explorer.model.growth if adds else ()
        records = {record[:2]: record for record in (*earlier, *(use.record for use in uses))}
        explorer.change(growth=list(records.values()))
        names = listing(list(dict.fromkeys(name for name, _ in records)), 8)
        verb = "shapes" if len(records) == 1 else "shape"
        explorer.tell(f"{counted(len(records), 'curve')} now {verb} the plant: {names}.")


def _columns(parts: Parts, part: str) -> list[str]:
    return [column for column in parts if parts[column] == part]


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
    return text + f", the mean of {len(use.rows)} plants" * (len(use.rows) > 1)


def _grouped(lines: Sequence[str]) -> list[str]:
    """Each names a series that is left out, and says why. A reason is given once."""
    by_reason: dict[str, list[str]] = {}
    for line in dict.fromkeys(lines):
        name, colon, reason = line.partition(": ")
        key = re.sub(r" as '.*?'", "", reason) if colon else line
        by_reason.setdefault(key, []).extend([name] if colon else [])
    return [
        f"Left out, {listing(names, 6)}: {reason}" if names else reason
        for reason, names in by_reason.items()
    ]
