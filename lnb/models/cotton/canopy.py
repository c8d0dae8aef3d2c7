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

DIRECTIONS = 12  # The sky's light comes from this many.
DAYS_BETWEEN = 3  # The light is read this often.
# Each pair is the detail of the shapes, and the fineness of the rays.
FULL = 0.12, 0.06
QUICK = 0.02, 0.02
UNFOLDED_AT = 200  # A leaf has its full size at this age, in degree-days.
GLIMMER = 0.01  # Added to both readings, so that a leaf in the dark does not divide 0 by 0.


def spacing(density: float) -> float:
    """In cm, on a square grid of this many plants per m²."""
    return 100 / sqrt(density)


def true_to_size(word: Word, image: Word, origins: Ints) -> tuple[Word, Ints]:
    """The turtle's word, with each organ at the size that the model gives it.

    The drawing shortens branches and shrinks leaves. It also adds petioles, which here only hold
    the leaves in place.
    """
    if image is word:
        return image, origins
    arities = image.alphabet.arities

    def drawn_for(name: str, organ: str) -> tuple[Ints, Floats]:
        """The modules of this name that draw this organ at some size, and the true sizes."""
        found = image.positions(name)
        is_organ = word.alphabet.named(organ)
        found = found[is_organ[word.symbols[origins[found]]]]
        found = found[arities[image.symbols[found]] > 0]
        return found, LAYOUTS[organ].read(word, origins[found])["size"]

    numbers = image.numbers.copy()
    stems, lengths = drawn_for("F", "I")
    numbers[image.offsets[stems]] = lengths

    blades, areas = drawn_for("~k", "L")
    lobes = np.nan_to_num(image.parameters_at(blades, 2)[:, 1], nan=5)
    unit_areas = [blade_area(int(count)) for count in lobes]
    numbers[image.offsets[blades]] = np.sqrt(np.abs(areas) / unit_areas)

    # A petiole's F becomes f, which moves the turtle without drawing.
    symbols = image.symbols.copy()
    petioles, _ = drawn_for("F", "L")
    petioles = petioles[arities[symbols[petioles]] == 1]
    symbols[petioles] = len(image.alphabet.kinds)
    alphabet = Alphabet((*image.alphabet.kinds, ("f", 1)))
    return Word(alphabet, symbols, numbers), origins


def _changes_fast(word: Word) -> bool:
    """Whether the plant is past the seedling, and some of its leaf area is still unfolding."""
    leaves = organs(word, "L")
    unfolding = leaves.size[leaves.age < UNFOLDED_AT].sum()
    is_past_seedling = len(leaves.size) >= 8
    return is_past_seedling and bool(unfolding >= 0.03 * leaves.size.sum())


def light_left(density: float, quick: bool, sensors: Sensors) -> Floats | None:
    """Each leaf's light in the stand, as a share of what it would get if the plant stood alone.

    The rules are calibrated for a lone plant, so they already allow for its own shade.
    """
    reading, days_since = divmod(sensors.step, DAYS_BETWEEN)
    if days_since:
        return None
    if quick and reading % 2 and not _changes_fast(sensors.word):
        return None  # Every other reading is enough for a plant that changes slowly.

    detail, fineness = QUICK if quick else FULL
    view = sensors.view
    if quick:
        view = replace(view, shapes={**view.shapes, **outlines()})

    def true_image() -> tuple[Word, Ints]:
        return true_to_size(sensors.word, *sensors.image())

    meter = LightMeter(replace(sensors, view=view, image=true_image), detail)
    sky = overcast(DIRECTIONS)
    among = meter.read(sky, spacing(density), fineness)[:, :1]
    alone = meter.read(sky, None, fineness)[:, :1]
    return np.minimum((among + GLIMMER) / (alone + GLIMMER), 1)
