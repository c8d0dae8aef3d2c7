"""Open L-systems: between steps, a sense writes its answers into each ?E module.

A declared module with a parameter of the sense's name, such as `light`, is its own sensor.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from lnb.errors import LnbError
from lnb.geometry.mesh import Floats, Ints, Mesh, merge
from lnb.lsystem.machine.word import Alphabet, Word
from lnb.lsystem.turtle import orders as o
from lnb.lsystem.turtle.drawing import surfaces
from lnb.lsystem.turtle.spelling import as_written, spelt
from lnb.lsystem.turtle.view import View
from lnb.lsystem.turtle.walking import walk

_MARKER = "sensor"  # a module that draws nothing, and leaves a mark of the turtle's state


@dataclass
class Sensors:
    """Chosen modules of one word, in order."""

    word: Word
    modules: Ints  # their positions in the word
    step: int
    view: View
    image: Callable[[], tuple[Word, Ints]]  # the word as drawn, and where each module came from

    @cached_property
    def parameters(self) -> Floats:
        """A row for each, padded with NaN."""
        return self.word.parameters_at(self.modules)

    @cached_property
    def _drawn(self) -> tuple[Word, Ints]:
        image, origins = self.image()
        return image, origins if len(origins) else np.arange(len(image), dtype=np.int32)

    @cached_property
    def poses(self) -> Floats:
        """The turtle's state at each, even if the homomorphism has replaced it."""
        image, origins = self._drawn
        orders = spelt(image, self.view.speller)
        kinds = orders.alphabet.kinds
        marker = len(kinds)
        places = np.searchsorted(origins, self.modules)
        symbols = np.insert(orders.symbols, places, marker)
        marked = Word(Alphabet((*kinds, (_MARKER, 0))), symbols, orders.numbers)

        shapes = {**self.view.shapes, _MARKER: lambda _: merge([])}
        view = replace(self.view, shapes=shapes, speller=as_written, hides_cuts=False)
        marks = walk(marked, view)
        is_marker = symbols[marks.modules] == marker
        return np.asarray(marks.rows[is_marker], float)

    @property
    def positions(self) -> Floats:
        return self.poses[:, o.POSITION].copy()

    @property
    def headings(self) -> Floats:
        return self.poses[:, o.HEADING].copy()

    def surfaces(self, detail: float) -> Mesh:
        """The plant, with each face owned by its module's position in the word."""
        return surfaces(*self._drawn, self.view, detail)


# It gives a row for each sensor, to replace its first parameters; or None, for no change.
Sense = Callable[[Sensors], Floats | None]


class Listeners:
    """The modules that one sense writes into."""

    def __init__(self, alphabet: Alphabet, view: View, sense: str, has_sensors: bool) -> None:
        self._cpfg = view.cpfg
        # For each kind, how many answers it takes, and from which parameter on.
        self._takes = np.zeros_like(alphabet.arities)
        self._first = np.zeros_like(alphabet.arities)
        if has_sensors:
            # cpfg reads ?E as two modules, of which the second has the parameters.
            is_sensor = alphabet.named("E" if view.cpfg else "?E")
            self._takes[is_sensor] = alphabet.arities[is_sensor]
        self.title = "?E" if self._takes.any() else sense
        for module, parameters in alphabet.declared:
            if sense in parameters:
                kind = alphabet.named(module)
                self._takes[kind] = 1
                self._first[kind] = parameters.index(sense)

    def within(self, word: Word) -> Ints:
        modules = np.flatnonzero(self._takes[word.symbols])
        if self._cpfg:
            follows_query = word.alphabet.named("?")[word.symbols[modules - 1]]
            modules = modules[follows_query & (modules > 0)]
        return modules

    def told(self, word: Word, modules: Ints, answers: Floats, step: int) -> Word:
        """The word, with the answers written into these modules."""
        columns = np.arange(answers.shape[1])
        kinds = word.symbols[modules]
        has_room = columns < self._takes[kinds, None]
        given = answers[has_room]
        if not np.isfinite(given).all():
            raise LnbError(
                f"At step {step}, an answer to {self.title} is infinite or not a number (NaN)."
            )
        places = word.offsets[modules, None] + self._first[kinds, None] + columns
        numbers = word.padded.copy()
        numbers[places[has_room]] = given.astype(np.float32) if self._cpfg else given
        return Word.within(word.alphabet, word.symbols, numbers, len(word.numbers))
