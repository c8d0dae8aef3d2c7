"""Colours that stand for numbers or names, on one scale for several plants."""

from collections.abc import Sequence
from math import radians, sin
from typing import NamedTuple

import numpy as np
import pandas as pd

from lnb.analysis.lighting import Sky
from lnb.errors import LnbError, unknown
from lnb.geometry.colors import SCALE, along
from lnb.geometry.mesh import Floats, Mesh
from lnb.geometry.shadows import Light
from lnb.models.base import Model

WITHOUT = 0.8, 0.8, 0.8  # The colour of a part that has no value.
MOST_NAMES = 24


class ColorKey(NamedTuple):
    """Numbers run from `low` to `high`. If there are `names`, each has a colour of its own."""

    title: str
    low: float = 0.0
    high: float = 1.0
    names: tuple[object, ...] = ()

    def colors(self, values: pd.Series) -> Floats:
        if not self.names:
            span = self.high - self.low or 1
            return along(SCALE, (values.astype(float) - self.low) / span)
        names = pd.Index(self.names, dtype=object)
        places = names.get_indexer(pd.Index(values, dtype=object))
        return along(SCALE, places / max(len(self.names) - 1, 1))

    def painted(self, mesh: Mesh, values: pd.Series) -> Mesh:
        """`values` is indexed by the numbers of the mesh's owners."""
        values = _usable(values)
        rows = values.index.get_indexer(pd.Index(mesh.owners))
        # An owner that has no value gets row -1, which is the last.
        colors = np.r_[self.colors(values), [WITHOUT]]
        return mesh.painted(slice(None), colors[rows])


def _is_numeric(values: pd.Series) -> bool:
    return pd.api.types.is_numeric_dtype(values) and not pd.api.types.is_bool_dtype(values)


def _usable(values: pd.Series) -> pd.Series:
    values = values[~values.index.duplicated()].dropna()
    return values[np.isfinite(values)] if _is_numeric(values) else values


def key_for(title: str, columns: Sequence[pd.Series]) -> ColorKey:
    """A key that covers all these values, and 0."""
    usable = [_usable(column) for column in columns if len(column)]
    values = pd.concat(usable or columns)
    if _is_numeric(values) or values.empty:
        numbers = values.to_numpy(float)
        return ColorKey(title, numbers.min(initial=0), numbers.max(initial=0))
    # Values of mixed types cannot be compared, except as text.
    order = _as_text if values.dtype == object else None
    names = values.drop_duplicates().sort_values(key=order)
    return ColorKey(title, names=tuple(names))


def _as_text(values: pd.Series) -> pd.Series:
    return values.astype(str)


def columns_of(models: Sequence[Model], name: str) -> list[pd.Series]:
    """For each model, this column by owner. A model that lacks it has no values."""
    tables = [model.by_owner for model in models]
    known = dict.fromkeys(str(column) for table in tables for column in table)
    if name not in known:
        raise LnbError("color: " + unknown("column", name, [*known, "light"]))
    return [table[name] if name in table else pd.Series(dtype=float) for table in tables]


def light_key(sky: Sky) -> ColorKey:
    """Level ground in the open gets 1. The scale ends at a surface that faces the sun."""
    most: float = 1
    if isinstance(sky, tuple):
        _, elevation = sky
        most = 1 / sin(radians(elevation))
    return ColorKey("light per area", low=0, high=most)


def per_area(light: Light) -> pd.Series:
    return pd.Series(light.intercepted / light.areas, light.owners)
