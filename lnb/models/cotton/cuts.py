"""Lists of leaves to cut: as a parameter, as the rules read them, and as a share of the plant."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from lnb.errors import ParameterError
from lnb.geometry.mesh import Floats
from lnb.models.cotton.tables import NODES, SITES, Organs, keys, place_of
from lnb.models.parameters import Integer, Records

LAST_DAY = 365
DAY = Integer(1, 1, LAST_DAY, help="")
GOLDEN = (5**0.5 - 1) / 2
BLOCK_ROWS = 256  # The rules are compiled anew for each length of array, so it grows in blocks.

Cut = tuple[int, ...]  # A day, and then a place.


class Cuts(Records):
    """A list of (day, node, position, side). The side may be left out, and is dropped if 0."""

    def __init__(self, **about: str) -> None:
        fields = {
            "day": DAY,
            "node": Integer(1, 1, NODES, help=""),
            "position": Integer(0, 0, SITES, help=""),
        }
        super().__init__((), fields, **about)
        self._side = Integer(0, 0, SITES, help="")

    @property
    def allowed(self) -> str:
        return "a list of (day, node, position) or (day, node, position, side)"

    def convert(self, value: Any) -> tuple[Cut, ...]:
        with_side = [*self.fields, "side"]
        if isinstance(value, pd.DataFrame) and set(with_side) <= set(value.columns):
            value = value[with_side].itertuples(index=False)
        return super().convert(value)

    def convert_record(self, record: tuple[Any, ...]) -> Cut:
        if len(record) != 4:
            return super().convert_record(record)
        day, node, position = super().convert_record(record[:3])
        side = self.convert_field(record, "side", self._side, record[3])
        if side and not position:
            raise ParameterError(
                f"{self.title}: in {record}, position must be 1 or more on a side branch. "
                f"The leaf that bears that branch is {(day, node, side)}."
            )
        return day, *place_of(node, position, side)


def as_rows(cuts: Sequence[Cut]) -> Floats:
    """The array that the rules read: a row for each cut in order of day, and then zeros."""
    blocks = 1 + len(cuts) // BLOCK_ROWS
    rows = np.zeros((blocks * BLOCK_ROWS, 4))
    for row, cut in zip(rows, sorted(cuts), strict=False):
        row[: len(cut)] = cut
    return rows


def spread(leaves: Organs, share: float, day: int) -> tuple[Cut, ...]:
    """Cuts, evenly spread over the plant, whose area comes nearest to this share of it all.

    They are taken in one fixed order, so a larger share takes the same leaves and more.
    """
    along = np.argsort(keys(leaves.places))
    # Steps of the golden ratio leave no stretch of the plant out, however few are taken.
    scattered = np.arange(len(along)) * GOLDEN % 1
    order = along[np.argsort(scattered)]

    if share != 1:
        area_taken = np.r_[0, np.cumsum(leaves.size[order])]
        wanted = share * area_taken[-1]
        count = np.abs(area_taken - wanted).argmin()
        order = order[:count]
    places = leaves.places[order].tolist()
    return tuple((day, *place_of(*place)) for place in places)
