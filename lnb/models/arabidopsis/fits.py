"""Which organ each row of a table of fitted curves is about."""

import json
import re
from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

import pandas as pd

from lnb.errors import LnbError
from lnb.models.arabidopsis.plan import FLOWER, PARTS, locate, metamer_name

Record = tuple[str, str, float, float, float]  # metamer, organ, A, k and t_m

MILLIMETRES = {"µm": 0.001, "mm": 1, "cm": 10, "m": 1000, "inches": 25.4}
FIRST_TRUE_LEAF = 2  # m0 and m1 bear the cotyledons.
SEEDLING_HOURS = 60  # No organ is half grown sooner after sowing.
_NAMES_ORGANS = re.compile(r"(?i)metamer|phytomer|lea[fv]|blatt|feuille|node|rank|position|series")
_NAMES_PLANTS = re.compile(
    r"(?i)(?<![a-z])(?:pot|plant(?!.*lea[fv])|rep|tray|block|plot|id\b|sample|individual|line|batch"
    r"|geno|treat|dose|temp|cond|group|variety|cultivar|accession|year|run|exp)"
)


def label_columns(fits: pd.DataFrame) -> list[Any]:
    """Those before the parameters, less the index that a CSV file adds."""
    names = list(fits)
    return [
        name for name in names[: names.index("A" if "A" in fits else "k")] if name != "Unnamed: 0"
    ]


def counting_column(fits: pd.DataFrame) -> Any:
    """The column that counts organs along the stem, or None if there are only pots and the like."""

    def likelihood(name: Any) -> tuple[bool, bool, bool, bool]:
        labels = fits[name].astype(str)
        numbered = labels.str.contains(r"\d").mean() > 0.5
        texts = labels if _NAMES_ORGANS.search(str(name)) else [str(name), *labels]
        of_plants = any(map(_NAMES_PLANTS.search, texts))
        of_organs = bool(_NAMES_ORGANS.search(str(name))) and not of_plants
        like_m4 = labels.str.fullmatch(r"(?i)(m|leaf)[ _]*\d+(-\d+)?|flower").mean() > 0.5
        return (
            bool(like_m4),
            bool(of_organs and numbered),
            of_organs,
            bool(numbered and not of_plants),
        )

    best = max(label_columns(fits), key=likelihood, default=None)
    return best if best is not None and any(likelihood(best)) else None


def size_units(finals: Iterable[float], units: Iterable[str]) -> str:
    """For a table's attrs. Each is kept by its row's A, so a user's own conversion cancels it."""
    return json.dumps({repr(float(a)): unit for a, unit in zip(finals, units, strict=True) if unit})


def size_unit(fits: pd.DataFrame, final: float) -> str:
    return str(json.loads(fits.attrs.get("size_units", "{}")).get(repr(float(final)), ""))


class Use(NamedTuple):
    """A curve for the plant, and the places of the rows whose mean it is."""

    record: Record
    rows: list[int]


def _require_usable(fits: pd.DataFrame) -> Any:
    """Give the column that names the organs."""
    if not isinstance(fits, pd.DataFrame) or not {"A", "k", "t_m"} <= set(fits.columns):
        raise LnbError("use_fits takes the table from lnb.fit_growth, with its A, k and t_m.")
    if "curve" in fits and fits["curve"].isin(["gompertz", "richards", "baseline"]).any():
        raise LnbError("The plant grows by Boltzmann curves. Fit with curve='boltzmann'.")
    column = counting_column(fits)
    if column is None:
        raise LnbError(
            f"No column names a metamer: {', '.join(map(str, label_columns(fits))) or 'none'} "
            "may tell plants or treatments apart. Fit by a column called metamer or leaf, "
            "with labels such as m4."
        )
    return column


def _in_mm_and_hours(fits: pd.DataFrame, unit: str | None, lines: list[str]) -> pd.DataFrame:
    hours = fits.attrs.get("hours") or 1
    if hours != 1:
        lines.append(f"The times were in {fits.attrs['unit']}, and are turned into hours.")
    elif not fits.attrs.get("hours") and fits["t_m"].max() < SEEDLING_HOURS:
        lines.append(
            "The times are taken for hours from sowing, but look like days. Give time_unit=."
        )
    units = [unit or size_unit(fits, final) or "mm" for final in fits["A"]]
    if others := sorted(set(units) - {"mm"}):
        lines.append(f"The sizes were in {' and '.join(others)}, and are turned into mm.")
    finals = fits["A"] * [MILLIMETRES[each] for each in units]
    return fits.assign(A=finals, k=fits["k"] / hours, t_m=fits["t_m"] * hours)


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
    labels = fits[column].astype(str)
    if first_true_leaf is None and counts_from_one(labels):
        lines.append(
            "Leaf 1 is taken for m1, which is a cotyledon. If it is the first true leaf, "
            "give first_true_leaf=1."
        )
    elif not _NAMES_ORGANS.search(str(column)) and labels.str.isdigit().any():
        lines.append(f"The numbers in {column} are taken for those of metamers.")

    kinds = next((fits[c] for c in fits if str(c).lower() == "organ"), [organ] * len(fits))
    shift = 0 if first_true_leaf is None else FIRST_TRUE_LEAF - first_true_leaf
    usable: dict[tuple[str, str], list[int]] = {}
    for place, (kind, row) in enumerate(zip(kinds, fits.to_dict("records"), strict=True)):
        key = _organ(str(row[column]), str(kind), leaf_number, shift)
        try:
            if isinstance(row.get("problem"), str) and row["problem"]:
                raise LnbError(row["problem"])
            check((*key, row["A"], row["k"], row["t_m"]))
            usable.setdefault(key, []).append(place)
        except LnbError as error:
            lines.append(f"{row[column]}: {str(error).removeprefix('growth: ')}")
    if not usable:
        raise LnbError("No curve could be used. " + " ".join(lines[:3]))

    curves = fits[["A", "k", "t_m"]].to_numpy(float)
    uses = []
    for (metamer, kind), rows in usable.items():
        a, k, t_m = curves[rows].mean(axis=0).tolist()
        uses.append(Use((metamer, kind, a, k, t_m), rows))
    return uses, lines


def on_averages(fits: pd.DataFrame, uses: Iterable[Use]) -> Iterator[str]:
    for record, rows in uses:
        if len(rows) > 1:
            differing = [
                name for name in label_columns(fits) if fits[name].iloc[rows].nunique() > 1
            ]
            over = f", over {' and '.join(map(str, differing))}" if differing else ""
            yield f"{record[0]}: combined as the mean of {len(rows)} curves{over}."


def leaf_count(label: str) -> int | None:
    """The number in "3", "L3" or "leaf 3 (cm)", which may count from any leaf. "m3" has none."""
    found = re.search(
        r"(?i)(?:^l?(?=[ _]*[\d.]+\s*($|[(\[]))|leaf)[ _]*(?P<count>\d{1,3})(\.0)?(?![\d.]|-\d)",
        label.strip(),
    )
    return int(found["count"]) if found else None


def counts_from_one(labels: Iterable[str]) -> bool:
    counts = [count for count in map(leaf_count, labels) if count is not None]
    return min(counts, default=0) == 1


def _organ(label: str, kind: str, leaf_number: int, shift: int) -> tuple[str, str]:
    kind = kind.lower().replace("stamen", "filament")
    at = locate(re.sub(r"\s*[(\[].*", "", label))
    if (count := leaf_count(label)) is not None:
        at = 0, count + shift
    if at == (0, leaf_number) and kind in PARTS:
        return FLOWER, kind
    return metamer_name(*at) if at else label.lower(), kind
