"""Sentences on how a table of measurements was read, and on what is doubtful in its numbers."""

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

MOST_NAMED = 8
MOST_LEFT_OUT = 50  # So many of the rows or columns that were left out are named.
POOR_FIT = 0.8  # An r² below this is reported.
ONE_CURVE = 0.9  # With this r², plants that were measured at the same times are replicates.


class Fits(pd.DataFrame):
    """A table of fits, shown with how its measurements were read. A slice of it omits that."""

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
        if not table or not self._reading:
            return table
        style = 'class="tex2jax_ignore mathjax_ignore" style="white-space: pre-wrap"'
        return f"{table}<div {style}>{escape(self._reading)}</div>"


def on_times(typed: pd.Series, times: Times) -> str:
    """Say how the earliest time and the latest were understood."""

    def as_understood(row: Any) -> str:
        value = times.values.iloc[row]
        text = f'"{typed.iloc[row]}" = {value:g}'
        if times.origin is None:
            return text
        elapsed = pd.Timedelta(hours=value * HOURS[times.unit]).round("s")
        moment = times.origin + elapsed
        # A date that was typed without a year is read as one in 1900.
        return f"{text} ({moment:%d %B %Y %H:%M})".replace(" 1900", "")

    values = times.values.to_numpy()
    earliest = as_understood(np.nanargmin(values))
    latest = as_understood(np.nanargmax(values))
    return f"Times, in {times.unit or 'an unnamed unit'}: from {earliest} to {latest}."


def on_series(parts: Sequence[Series]) -> str:
    names = [" ".join(part.labels.values()) for part in parts]
    return f"Series ({len(names)}): {listing(names, MOST_NAMED)}."


def left_out(table: Table, columns: Sequence[Any], used: set[tuple[int, Any]]) -> Iterator[str]:
    """Name each part of the table that is neither in `columns` nor among the `used` sizes.

    `used` has the line and the column of each size. The rest is found by subtraction from the
    table as it was read, so that no step of the reading can drop a cell unseen.
    """
    cells = table.cells
    used_lines = {line for line, _ in used}
    used_columns = {column for _, column in used}

    unused = [column for column in cells if column not in used_columns and column not in columns]
    if unused:
        yield f"Columns left out: {listing(unused, MOST_LEFT_OUT)}."

    unused_lines = (set(cells.index) - used_lines) | set(table.passed_over)
    if unused_lines:
        yield f"Rows left out: {on_lines(sorted(unused_lines), MOST_LEFT_OUT)}."

    for column in cells:
        if column not in used_columns:
            continue
        stray = []
        for line, cell in zip(cells.index, cells[column], strict=True):
            is_accounted_for = line in unused_lines or (line, column) in used
            if not is_accounted_for and not is_missing(cell):
                stray.append(line)
        if stray:
            yield f"Left out of {column}: {on_lines(stray, MOST_LEFT_OUT)}."


def doubts(lines: Any, t: Floats, y: Floats, r2: float) -> Iterator[str]:
    """Question the times and sizes of one series, which are given in the order of the table."""
    steps = np.diff(t)
    is_back = steps < 0
    are_replicates = r2 >= ONE_CURVE and len(set(t)) <= 0.6 * len(t)
    if is_back.any() and (steps > 0).any() and not are_replicates:
        yield (
            f"the times run backwards at line {lines[1:][is_back][0]}. If a clock passes "
            "midnight or a date New Year, write them in full. If a new series starts, give by="
        )

    # A code for a missing value, such as -999 or a late 0, would pass for a size.
    top = y.max(initial=0)
    grown_since = t[y > 0.2 * top].min(initial=np.inf)
    is_far_below_zero = y < -0.2 * top
    has_vanished = (y <= 0) & (t > grown_since)
    odd = is_far_below_zero | has_vanished
    if odd.any():
        yield (
            f"a size of {y[odd][0]:g} is fitted, on {on_lines(lines[odd].tolist(), MOST_NAMED)}. "
            "If it stands for no measurement, leave the cell empty"
        )


def _starts_above(t: Floats, y: Floats, fitted: Floats) -> bool:
    """Whether the first two sizes are well above the curve, and too large to be noise."""
    first = np.argsort(t, kind="stable")[:2]
    is_above = y[first] > 1.3 * fitted[first]
    is_sizeable = y[first] > 0.03 * y.max()
    return bool((is_above & is_sizeable).all())


def doubts_of_fit(t: Floats, y: Floats, fitted: Floats, fit: Mapping[str, float]) -> Iterator[str]:
    if fit["r2"] < POOR_FIT:
        yield f"the curve fits poorly, with r² = {fit['r2']:.2f}. See it with lnb.plot"
    elif _starts_above(t, y, fitted):
        yield 'the sizes start well above the curve. For a background, try curve="baseline"'
    if "A" in fit and not fit["A_se"] < fit["A"]:
        yield (
            f"the sizes reach no plateau, so the final size of {fit['A']:.3g} is a guess, with a "
            f"standard error of {fit['A_se']:.3g}"
        )


def grouped(doubts: Sequence[tuple[str, str]]) -> list[str]:
    """Take pairs of a series' name and a doubt, and tell once the doubts that begin alike."""
    kinds: dict[str, list[tuple[str, str]]] = {}
    for name, doubt in doubts:
        opening = re.sub(r"[^a-z]", "", doubt)[:12]
        kinds.setdefault(opening, []).append((name, doubt))

    texts = []
    for first, *others in kinds.values():
        name, doubt = first
        text = f"{name}: {doubt}."
        if others:
            names = [other for other, _ in others]
            text += f" The same goes for {listing(names, MOST_NAMED)}."
        texts.append(text)
    return texts
