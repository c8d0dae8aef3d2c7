"""Senses that a user writes in Python, with or without a state of their own."""

from collections.abc import Callable
from copy import deepcopy
from typing import Any

import numpy as np

from lnb.errors import LnbError
from lnb.geometry.mesh import Floats
from lnb.lsystem.turtle.sensor_modules import Sensors


class Surroundings:
    """Surroundings that a plant changes, such as a soil that it drains.

    Subclass this, keep the state in attributes, and define `answer`. Give an object of it in a
    model's `functions`, under the name of a sense. lnb works on copies, so each plant starts from
    the object as it was given, and the model's `surroundings` has the copy that belongs to `time`.

    Examples
    --------
    >>> import lnb
    >>> from lnb.building import Surroundings
    >>> class Can(Surroundings):
    ...     litres = 10
    ...
    ...     def answer(self, positions, headings, parameters):
    ...         self.litres -= len(positions)
    ...         return [self.litres] * len(positions)
    >>> pot = lnb.LSystem("Axiom: ?E(0)", functions={"?E": Can()}, time=3)
    >>> print(pot.word, pot.surroundings["?E"].litres)
    ?E(6) 6
    """

    def answer(self, positions: Floats, headings: Floats, parameters: Floats) -> Any:
        """Give a number for each sensor, and change the state as they do.

        It is called after the axiom, and after each step, with a row for each sensor.
        """
        raise NotImplementedError("Surroundings need a method called answer.")


def copied(state: Surroundings) -> Surroundings:
    try:
        return deepcopy(state)
    except Exception as error:
        raise LnbError(
            f"{type(state).__name__} cannot be copied ({error}). "
            "Keep only data, such as numbers and arrays, in its attributes."
        ) from None


class AtTheStart:
    """Surroundings as they were when a model was given them. Nothing can change these."""

    def __init__(self, given: Surroundings) -> None:
        self._state = copied(given)

    def __call__(self) -> Surroundings:
        return copied(self._state)

    def __repr__(self) -> str:
        return f"<{type(self._state).__name__} at the start>"


def in_python(function: Callable[..., Any], sensors: Sensors) -> Floats:
    """Call a user's function, and check that it gives a row of numbers for each sensor."""
    count, most = sensors.parameters.shape
    try:
        given = function(sensors.positions, sensors.headings, sensors.parameters)
    except Exception as error:
        raise LnbError(
            f"Your function of positions, headings and parameters raised "
            f"{type(error).__name__}: {error}"
        ) from error
    if not count:
        return np.empty((0, 1))
    try:
        answers = np.asarray(given)
    except ValueError:  # Rows of unlike lengths.
        answers = np.array(None)
    numeric = answers.dtype.kind in "biuf"
    shapes = [(count,)] + [(count, columns) for columns in range(1, most + 1)]
    if not numeric or answers.shape not in shapes:
        got = f"the shape {answers.shape}" if numeric else f"{given!r:.40}"
        raise LnbError(
            f"Your function must return numbers of the shape ({count},) or ({count}, {most}): "
            f"a row for each sensor. It gave {got}."
        )
    return answers.reshape(count, -1).astype(float)
