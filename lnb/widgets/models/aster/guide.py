"""What an explorer says of an Aster, and how its controls go together."""

from bisect import bisect_left
from functools import cache
from typing import NamedTuple

import numpy as np

from lnb.geometry.mesh import Floats
from lnb.models.aster import Aster
from lnb.models.aster.units import APEX, STATES, UNIT
from lnb.models.base import data
from lnb.widgets.guide import Guide
from lnb.widgets.heading import Words
from lnb.widgets.markup import counted


class Flower(NamedTuple):
    position: int  # In the word.
    place: str  # On the plant, in words.


def _first_flower(model: Aster) -> Flower | None:
    """The apex that opened first, if any has."""

    @cache
    def stages(time: int) -> Floats:
        units = UNIT.read(model.derivation.stage(time).word)
        return np.asarray(units["LONG"][units["TYPE"] == APEX])

    def highest_stage(time: int) -> float:
        return float(stages(time).max(initial=0))

    units = model.unit_arrays.columns
    threshold = model.flower_threshold
    apices = np.flatnonzero(units["TYPE"] == APEX)
    if not (units["LONG"][apices] >= threshold).any():
        return None

    autumn = range(min(model.switch, model.time), model.time + 1)
    opening = autumn[bisect_left(autumn, threshold, key=highest_stage)]
    then = stages(opening)
    if len(then) != len(apices):  # Our rules add no apex in autumn, but a user's might.
        return None

    unit = apices[then.argmax()]
    branch = f"branch {units['branch'][unit]}"
    places = "the main apex", branch, f"a side shoot of {branch}"
    order = min(units["order"][unit], 2)
    return Flower(model.unit_arrays.tree.positions[unit], places[order])


def _open_heads(model: Aster) -> tuple[int, int]:
    counts = np.bincount(model.unit_arrays.columns["state"], minlength=len(STATES))
    flowers = counts[STATES.index("flower")]
    fruits = counts[STATES.index("fruit")]
    return int(flowers), int(fruits)


class AsterGuide(Guide[Aster]):
    main = ("switch", "switch_now", "main_k", "shrink", "boost", "style", "coloring")
    more = (
        "flower_threshold",
        "fruit_threshold",
        "bare_internodes",
        "variation",
        "seed",
        "first_angle",
        "second_angle",
        "higher_angle",
    )

    def notes(self) -> list[str]:
        model = self.model
        notes = super().notes()
        if model.time <= model.switch:
            return [*notes, f"No flowers yet: the switch comes after iteration {model.switch}."]
        if not any(_open_heads(model)):
            notes.append(
                f"No apex has reached stage {model.flower_threshold:g} yet. The most vigorous will "
                "be first, and a young or slow plant has little vigour. Play on, or raise K."
            )
        if not model.branch_counts:
            notes.append("No bud sprouted before the switch, and none does after it. Switch later.")
        return notes

    def in_brief(self, model: Aster) -> str:
        flowers, fruits = _open_heads(model)
        return f"{counted(flowers, 'flower')}, {counted(fruits, 'fruit')}"

    @property
    def _first(self) -> Flower | None:
        return self.model.kept(_first_flower, data.depends_on(Aster))

    def words(self) -> Words:
        model = self.model
        first = self._first
        phase = "Flowering" if model.time > model.switch else "Growing"
        title = f"{phase}: {self.in_brief(model)}"
        counts = ", ".join(map(str, model.branch_counts)) or "none"
        results = {"orders": f"branches by order: {counts}"}
        if first:
            results["first"] = f"first flower ringed on {first.place}"
        units = len(model.unit_arrays.tree.positions)
        return Words(title, results, [f"{units:,} internodes, buds and apices"])
