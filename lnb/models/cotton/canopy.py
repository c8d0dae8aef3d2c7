"""Cotton in the light: its true shape, and what its neighbours in a stand take from each leaf."""

from dataclasses import replace
from math import sqrt

import numpy as np

from lnb.geometry.mesh import Floats, Ints
from lnb.geometry.sky import overcast
from lnb.lsystem.machine.word import Alphabet, Word
from lnb.lsystem.turtle.light_and_neighbours import LightMeter
from lnb.lsystem.turtle.sensor_modules import Sensors
from lnb.models.cotton.organs import blade_area, outlines
from lnb.models.cotton.tables import LAYOUTS, organs

DIRECTIONS, DAYS_BETWEEN = 12, 3
FULL, QUICK = (0.12, 0.06), (0.02, 0.02)  # The detail of the shapes, and the fineness of the rays.
GLIMMER = 0.01  # Added to both readings, so that a leaf in the dark does not divide 0 by 0.


def spacing(density: float) -> float:
    """In cm, on a square grid of this many plants per m²."""
    return 100 / sqrt(density)


def true_to_size(word: Word, image: Word, origins: Ints) -> tuple[Word, Ints]:
    """The drawing shortens branches and shrinks leaves. It also adds petioles, which here only
    hold the leaves in place."""
    if image is word:
        return image, origins

    def drawn_for(name: str, organ: str) -> tuple[Ints, Floats]:
        found = image.positions(name)
        found = found[word.alphabet.named(organ)[word.symbols[origins[found]]]]
        found = found[image.alphabet.arities[image.symbols[found]] > 0]
        return found, LAYOUTS[organ].read(word, origins[found])["size"]

    symbols, numbers = image.symbols.copy(), image.numbers.copy()
    stems, lengths = drawn_for("F", "I")
    numbers[image.offsets[stems]] = lengths
    blades, areas = drawn_for("~k", "L")
    lobes = np.nan_to_num(image.parameters_at(blades, 2)[:, 1], nan=5)
    numbers[image.offsets[blades]] = np.sqrt(np.abs(areas) / [blade_area(int(n)) for n in lobes])
    petioles, _ = drawn_for("F", "L")
    symbols[petioles[image.alphabet.arities[symbols[petioles]] == 1]] = len(image.alphabet.kinds)
    return Word(Alphabet((*image.alphabet.kinds, ("f", 1))), symbols, numbers), origins


def _changes_fast(word: Word) -> bool:
    """Whether the plant is past the seedling, and some of its leaf area is still unfolding."""
    leaves = organs(word, "L")
    unfolding = leaves.size[leaves.age < 200].sum()
    return len(leaves.size) >= 8 and bool(unfolding >= 0.03 * leaves.size.sum())


def light_left(density: float, quick: bool, sensors: Sensors) -> Floats | None:
    """Each leaf's light in the stand, as a share of what it would get if the plant stood alone.

    The rules are calibrated for a lone plant, so they already allow for its own shade.
    """
    reading, days_since = divmod(sensors.step, DAYS_BETWEEN)
    if days_since or (quick and reading % 2 and not _changes_fast(sensors.word)):
        return None
    (detail, fineness), view = QUICK if quick else FULL, sensors.view
    if quick:
        view = replace(view, shapes={**view.shapes, **outlines()})
    true = replace(sensors, view=view, image=lambda: true_to_size(sensors.word, *sensors.image()))
    meter, sky = LightMeter(true, detail), overcast(DIRECTIONS)
    among, alone = (meter.read(sky, apart, fineness)[:, :1] for apart in (spacing(density), None))
    return np.minimum((among + GLIMMER) / (alone + GLIMMER), 1)
