"""What an explorer says of an Arabidopsis, and how its controls go together."""

import numpy as np

from lnb.models.arabidopsis import Arabidopsis
from lnb.models.arabidopsis.organs import BUD, LEAF
from lnb.widgets.guide import Guide
from lnb.widgets.heading import Words
from lnb.widgets.markup import counted

FLOWERING_HOURS = 120  # How long time runs on after the first flower opens.
LOOKS_OPEN = 7  # Hours after it begins to open, when a flower's petals have parted.


def _millimetres(length: float) -> str:
    return f"{length:.1f} mm" if length < 10 else f"{length:.0f} mm"


def _leaves_in_words(model: Arabidopsis) -> str:
    blades = LEAF.read(model.word)
    orders = blades["o"][blades["width"] >= 1]
    main = int(np.sum(orders == 0))
    side = len(orders) - main
    text = f"{counted(main, 'leaf', 'leaves')} over 1 mm on the main stem"
    if side:
        text += f", {side} on branches"
    return text


def _flowers_in_words(model: Arabidopsis) -> str:
    ages = BUD.read(model.word)["t"]
    begun = int(np.sum(ages >= 0))
    opened = int(np.sum(ages >= LOOKS_OPEN))
    parts = []
    if opened:
        parts.append(f"{counted(opened, 'flower')} opened")
    if begun > opened:
        parts.append(f"{begun - opened} starting to open")
    return ", ".join(parts)


class ArabidopsisGuide(Guide[Arabidopsis]):
    main = ("leaf_number", "plastochron", "divergence", "measurements")
    more = ("flower_plastochron", "flowers")

    def time_range(self, span: float) -> tuple[float, float]:
        """The stem goes on growing after this, but with nothing new to see."""
        start, _ = self.time_parameter.slider
        plants = self.model, *self.others
        opening = max(plant.plan.OPENING for plant in plants)
        end = max(opening + FLOWERING_HOURS, span)
        return start, min(self.time_parameter.high, end)

    def in_brief(self, model: Arabidopsis) -> str:
        if round(model.stem_length):
            return f"{model.stem_length:.0f} mm tall"
        # Until it bolts, a rosette grows only outwards.
        width, _, depth = np.ptp(model.appearance.frame, axis=0)
        return f"no stem yet, {_millimetres(max(width, depth))} across"

    def words(self) -> Words:
        model = self.model
        details = [_leaves_in_words(model), _flowers_in_words(model)]
        title = f"Day {model.time / 24:.1f}: {self.in_brief(model)}"
        results = {"first": f"first flower at {model.plan.OPENING:.0f} hours"}
        return Words(title, results, details)
