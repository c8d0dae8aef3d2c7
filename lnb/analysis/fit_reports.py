"""How a table was read, and what is doubtful in its numbers, whatever their spelling was."""

import re
from collections.abc import Iterator, Mapping, Sequence
from html import escape
from typing import Any

import numpy as np
import pandas as pd

from lnb.errors import listing, on_lines
from lnb.geometry.mesh import Floats
from lnb.io.series import Series
from lnb.io.tables import Table, is_missing
from lnb.io.times import Times
from lnb.io.units import HOURS

MOST_NAMED, POOR_FIT = 8, 0.8
ONE_CURVE = 0.9  # With this r², plants that were measured at the same times are replicates.


class Fits(pd.DataFrame):
    """A table of fits, shown with how its measurements were read. Parts of it are shown bare."""

    _reading = ""

    @property
    def _constructor(self) -> type["Fits"]:
        return Fits

    def with_reading(self, lines: Sequence[str]) -> "Fits":
        self._reading = self.attrs["reading"] = "\n".join(lines)
        return self

    def __repr__(self) -> str:
        return f"{super().__repr__()}\n\n{self._reading}".rstrip()

    def _repr_html_(self) -> str | None:
        table: str | None = super()._repr_html_()  # type: ignore[misc]
        style = 'class="tex2jax_ignore mathjax_ignore" style="white-space: pre-wrap"'
        return table and table + f"<div {style}>{escape(self._reading)}</div>" * bool(self._reading)


def on_times(typed: pd.Series, times: Times) -> str:
    def told(row: Any) -> str:
        value = times.values.iloc[row]
        if times.origin is None:
            return f'"{typed.iloc[row]}" = {value:g}'
        moment = times.origin + pd.Timedelta(hours=value * HOURS[times.unit]).round("s")
        return f'"{typed.iloc[row]}" = {value:g} ({moment:%d %B %Y %H:%M})'.replace(" 1900", "")

    values = times.values.to_numpy()
    ends = f"from {told(np.nanargmin(values))} to {told(np.nanargmax(values))}"
    return f"Times, in {times.unit or 'an unnamed unit'}: {ends}."


def on_series(parts: Sequence[Series]) -> str:
    names = [" ".join(part.labels.values()) for part in parts]
    return f"Series ({len(names)}): {listing(names, MOST_NAMED)}."


def left_out(table: Table, columns: Sequence[Any], used: set[tuple[int, Any]]) -> Iterator[str]:
    """What remains of the table as it was read, besides these columns' labels and the `used` sizes.

    It is found by subtraction, so no step of the reading can drop a cell unseen.
    """
    cells, sized = table.cells, {column for _, column in used}
    if unused := [column for column in cells if column not in sized and column not in columns]:
        yield f"Columns left out: {listing(unused, 50)}."
    lines = set(cells.index) - {line for line, _ in used} | set(table.passed_over)
    if lines:
        yield f"Rows left out: {on_lines(sorted(lines), 50)}."
    for column in (column for column in cells if column in sized):
        pairs = zip(cells.index, cells[column], strict=True)
        stray = [n for n, x in pairs if not (n in lines or (n, column) in used or is_missing(x))]
        if stray:
            yield f"Left out of {column}: {on_lines(stray, 50)}."


def doubts(lines: Any, t: Floats, y: Floats, r2: float) -> Iterator[str]:
    """Of one series, in the order of the table."""
    steps = np.diff(t)
    is_back = steps < 0
    are_replicates = r2 >= ONE_CURVE and len(set(t)) <= 0.6 * len(t)
    if is_back.any() and (steps > 0).any() and not are_replicates:
        yield (
            f"the times run backwards at line {lines[1:][is_back][0]}. If a clock passes "
            "midnight or a date New Year, write them in full. If a new series starts, give by="
        )
    top = y.max(initial=0)
    grown_since = t[y > 0.2 * top].min(initial=np.inf)
    if (odd := (y < -0.2 * top) | (y <= 0) & (t > grown_since)).any():
        yield (
            f"a size of {y[odd][0]:g} is fitted, on {on_lines(lines[odd].tolist(), MOST_NAMED)}. "
            "If it stands for no measurement, leave the cell empty"
        )


def doubts_of_fit(t: Floats, y: Floats, fitted: Floats, fit: Mapping[str, float]) -> Iterator[str]:
    first = np.argsort(t, kind="stable")[:2]
    if fit["r2"] < POOR_FIT:
        yield f"the curve fits poorly, with r² = {fit['r2']:.2f}. See it with lnb.plot"
    elif ((y[first] > 1.3 * fitted[first]) & (y[first] > 0.03 * y.max())).all():
        yield 'the sizes start well above the curve. For a background, try curve="baseline"'
    if "A" in fit and not fit["A_se"] < fit["A"]:
        yield (
            f"the sizes reach no plateau, so the final size of {fit['A']:.3g} is a guess, with a "
            f"standard error of {fit['A_se']:.3g}"
        )


def grouped(doubts: Sequence[tuple[str, str]]) -> list[str]:
    """Each is a series' name and a doubt. Those that begin alike are told once."""
    kinds: dict[str, list[tuple[str, str]]] = {}
    for name, doubt in doubts:
        opening = re.sub(r"[^a-z]", "", doubt)[:12]
        kinds.setdefault(opening, []).append((name, doubt))
    texts = []
    for (name, doubt), *others in kinds.values():
        names = listing([other for other, _ in others], MOST_NAMED)
        texts.append(f"{name}: {doubt}." + f" The same goes for {names}." * bool(others))
    return texts
