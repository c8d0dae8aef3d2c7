"""Which organ each row of a table of fitted curves is about."""

import json
import re
from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

import pandas as pd

from lnb.errors import LnbError
from lnb.models.arabidopsis.plan import FLOWER, PARTS, locate, metamer_name

Record = tuple[str, str, float, float, float]  # The metamer, the organ, A, k and t_m.

MILLIMETRES = {"µm": 0.001, "mm": 1, "cm": 10, "m": 1000, "inches": 25.4}
FIRST_TRUE_LEAF = 2  # m0 and m1 bear the cotyledons.
SEEDLING_HOURS = 60  # No organ is half grown sooner after sowing.
_NAMES_ORGANS = re.compile(r"(?i)metamer|phytomer|lea[fv]|blatt|feuille|node|rank|position|series")
_NAMES_PLANTS = re.compile(
    r"(?i)(?<![a-z])(?:pot|plant(?!.*lea[fv])|rep|tray|block|plot|id\b|sample|individual|line|batch"
    r"|geno|treat|dose|temp|cond|group|variety|cultivar|accession|year|run|exp)"
)
_LIKE_M4 = r"(?i)(m|leaf)[ _]*\d+(-\d+)?|flower"
_LEAF_COUNT = re.compile(
    r"(?i)(?:^l?(?=[ _]*[\d.]+\s*($|[(\[]))|leaf)"  # A number alone, or after L or "leaf".
    r"[ _]*(?P<count>\d{1,3})(\.0)?"
    r"(?![\d.]|-\d)"  # It is whole, and not the first part of a lateral's name.
)
_BRACKETED_END = re.compile(r"\s*[(\[].*")


def label_columns(fits: pd.DataFrame) -> list[Any]:
    """The columns before the curves' parameters, less the index that a CSV file adds."""
    names = list(fits)
    first_parameter = names.index("A" if "A" in fits else "k")
    return [name for name in names[:first_parameter] if name != "Unnamed: 0"]


class _Signs(NamedTuple):
    """The signs that a column counts organs, from the strongest to the weakest."""

    like_m4: bool
    numbered_organs: bool
    named_for_organs: bool
    numbered: bool


def _signs(fits: pd.DataFrame, name: Any) -> _Signs:
    heading = str(name)
    labels = fits[name].map(str)  # `astype` would leave an empty cell as it is.
    numbered = labels.str.contains(r"\d").mean() > 0.5
    names_organs = bool(_NAMES_ORGANS.search(heading))
    texts = labels if names_organs else [heading, *labels]
    of_plants = any(_NAMES_PLANTS.search(text) for text in texts)
    of_organs = names_organs and not of_plants
    return _Signs(
        like_m4=bool(labels.str.fullmatch(_LIKE_M4).mean() > 0.5),
        numbered_organs=bool(of_organs and numbered),
        named_for_organs=of_organs,
        numbered=bool(numbered and not of_plants),
    )


def counting_column(fits: pd.DataFrame) -> Any:
    """The column that counts organs along the stem, or None if there are only pots and the like."""
    signs = {name: _signs(fits, name) for name in label_columns(fits)}
    likely = [name for name in signs if any(signs[name])]
    return max(likely, key=lambda name: signs[name], default=None)


def size_units(finals: Iterable[float], units: Iterable[str]) -> str:
    """Each row's unit, as text for a table's attrs.

    A unit is filed under its row's A, so it no longer applies once a user has converted that A.
    """
    pairs = zip(finals, units, strict=True)
    return json.dumps({_unit_key(final): unit for final, unit in pairs if unit})


def size_unit(fits: pd.DataFrame, final: float) -> str:
    """The unit of the row with this A, or an empty string if it is not known."""
    units = json.loads(fits.attrs.get("size_units", "{}"))
    return str(units.get(_unit_key(final), ""))


def _unit_key(final: float) -> str:
    return repr(float(final))


class Use(NamedTuple):
    """A curve for the plant, and the places of the rows whose mean it is."""

    record: Record
    rows: list[int]


def _require_usable(fits: pd.DataFrame) -> Any:
    """Refuse a table that the plant cannot use, or else return the column that names its organs."""
    if not isinstance(fits, pd.DataFrame) or not {"A", "k", "t_m"} <= set(fits.columns):
        raise LnbError("use_fits takes the table from lnb.fit_growth, with its A, k and t_m.")
    if "curve" in fits and fits["curve"].isin(["gompertz", "richards", "baseline"]).any():
        raise LnbError("The plant grows by Boltzmann curves. Fit with curve='boltzmann'.")
    column = counting_column(fits)
    if column is None:
        names = ", ".join(map(str, label_columns(fits))) or "none"
        raise LnbError(
            f"No column names a metamer: {names} "
            "may tell plants or treatments apart. Fit by a column called metamer or leaf, "
            "with labels such as m4."
        )
    return column


def _in_mm_and_hours(fits: pd.DataFrame, unit: str | None, lines: list[str]) -> pd.DataFrame:
    """Convert the curves, and add to `lines` what the user should know of that."""
    hours = fits.attrs.get("hours") or 1
    if hours != 1:
        lines.append(f"The times were in {fits.attrs['unit']}, and are turned into hours.")
    elif not fits.attrs.get("hours") and fits["t_m"].max() < SEEDLING_HOURS:
        lines.append(
            "The times are taken for hours from sowing, but look like days. Give time_unit=."
        )

    units = [unit or size_unit(fits, final) or "mm" for final in fits["A"]]
    others = sorted(set(units) - {"mm"})
    if others:
        lines.append(f"The sizes were in {' and '.join(others)}, and are turned into mm.")
    finals = fits["A"] * [MILLIMETRES[each] for each in units]
    rates = fits["k"] / hours
    half_size = fits["t_m"] * hours
    return fits.assign(A=finals, k=rates, t_m=half_size)


def growth_uses(
    fits: pd.DataFrame,
    organ: str,
    leaf_number: int,
    check: Callable[[Record], object],
    unit: str | None = None,
    first_true_leaf: int | None = None,
) -> tuple[list[Use], list[str]]:
    """One curve for each organ that `check` accepts, and lines for the user."""
    column = _require_usable(fits)
    lines: list[str] = []
    fits = _in_mm_and_hours(fits, unit, lines)
    lines += _on_numbering(fits, column, first_true_leaf)

    kinds = _organ_kinds(fits, organ)
    shift = 0 if first_true_leaf is None else FIRST_TRUE_LEAF - first_true_leaf
    rows = fits.to_dict("records")
    usable: dict[tuple[str, str], list[int]] = {}
    for place, row in enumerate(rows):
        metamer, kind = _organ(str(row[column]), kinds[place], leaf_number, shift)
        problem = row.get("problem")
        try:
            if isinstance(problem, str) and problem:
                raise LnbError(problem)
            check((metamer, kind, row["A"], row["k"], row["t_m"]))
        except LnbError as error:
            reason = str(error).removeprefix("growth: ")
            lines.append(f"{row[column]}: {reason}")
        else:
            usable.setdefault((metamer, kind), []).append(place)
    if not usable:
        raise LnbError("No curve could be used. " + " ".join(lines[:3]))

    curves = fits[["A", "k", "t_m"]].to_numpy(float)
    uses = []
    for (metamer, kind), places in usable.items():
        final, k, t_m = curves[places].mean(axis=0).tolist()
        uses.append(Use((metamer, kind, final, k, t_m), places))
    return uses, lines


def _on_numbering(fits: pd.DataFrame, column: Any, first_true_leaf: int | None) -> list[str]:
    """A line for the user, if the labels' numbers may not mean what they are taken for."""
    labels = fits[column].map(str)
    if first_true_leaf is None and counts_from_one(labels):
        return [
            "Leaf 1 is taken for m1, which is a cotyledon. If it is the first true leaf, "
            "give first_true_leaf=1."
        ]
    if not _NAMES_ORGANS.search(str(column)) and labels.str.isdigit().any():
        return [f"The numbers in {column} are taken for those of metamers."]
    return []


def _organ_kinds(fits: pd.DataFrame, organ: str) -> list[str]:
    """What each row measures. A column called organ overrules the argument."""
    for name in fits:
        if str(name).lower() == "organ":
            return [str(kind) for kind in fits[name]]
    return [str(organ)] * len(fits)


def on_averages(fits: pd.DataFrame, uses: Iterable[Use]) -> Iterator[str]:
    """A line for the user on each curve that is the mean of several."""
    for record, rows in uses:
        if len(rows) <= 1:
            continue
        metamer = record[0]
        combined = fits.iloc[rows]
        differing = [str(name) for name in label_columns(fits) if combined[name].nunique() > 1]
        over = f", over {' and '.join(differing)}" if differing else ""
        yield f"{metamer}: combined as the mean of {len(rows)} curves{over}."


def leaf_count(label: str) -> int | None:
    """The number in "3", "L3" or "leaf 3 (cm)", which may count from any leaf. "m3" has none."""
    found = _LEAF_COUNT.search(label.strip())
    return int(found["count"]) if found else None


def counts_from_one(labels: Iterable[str]) -> bool:
    counts = [count for count in map(leaf_count, labels) if count is not None]
    return min(counts, default=0) == 1


def _organ(label: str, kind: str, leaf_number: int, shift: int) -> tuple[str, str]:
    """The metamer and the organ that a row is about, as `growth` names them."""
    kind = kind.lower().replace("stamen", "filament")
    count = leaf_count(label)
    if count is None:
        without_unit = _BRACKETED_END.sub("", label)
        place = locate(without_unit)
    else:
        place = 0, count + shift

    if place is None:
        return label.lower(), kind
    is_first_flower = place == (0, leaf_number)
    if is_first_flower and kind in PARTS:
        return FLOWER, kind
    return metamer_name(*place), kind
