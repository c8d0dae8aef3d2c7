"""All that a plant senses between two steps. Each sense fills the parameters of its name."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial

from lnb.errors import LnbError
from lnb.geometry.mesh import Ints
from lnb.lsystem.language.syntax import SENSOR
from lnb.lsystem.machine.compiler import Program
from lnb.lsystem.machine.execution import Stage
from lnb.lsystem.machine.word import Word
from lnb.lsystem.turtle.light_and_neighbours import built_in_sense
from lnb.lsystem.turtle.sensor_modules import Listeners, Sense, Sensors
from lnb.lsystem.turtle.surroundings import AtTheStart, copied, in_python
from lnb.lsystem.turtle.view import View


class Senses:
    """?E is answered by the user's function for it, or else the last sense, or else `usual`."""

    def __init__(self, program: Program, view: View, usual: Sense | None = None) -> None:
        grammar = program.grammar
        self._view = view
        self._senses: dict[str, Sense | AtTheStart] = {}
        for name in dict.fromkeys([*grammar.senses, *grammar.own_senses]):
            own = grammar.own_senses.get(name)
            if own is None:
                self._senses[name] = built_in_sense(name, program)
            elif isinstance(own, AtTheStart):
                self._senses[name] = own
            else:
                self._senses[name] = partial(in_python, own)
        if usual and not self._senses:
            self._senses[SENSOR] = usual
        for_sensors = grammar.for_sensors or SENSOR
        self._listeners = {
            name: Listeners(program.alphabet, view, name, has_sensors=name == for_sensors)
            for name in self._senses
        }

    def __bool__(self) -> bool:
        return bool(self._senses)

    def __call__(self, stage: Stage, step: int, image: Callable[[], tuple[Word, Ints]]) -> Stage:
        """All of them are asked about the word as the step left it."""
        word = stage.word
        states = {}
        image = cache(image)
        for name, sense in self._senses.items():
            listeners = self._listeners[name]
            modules = listeners.within(word)
            if isinstance(sense, AtTheStart):
                states[name] = copied(stage.surroundings[name]) if step else sense()
                ask: Sense = partial(in_python, states[name].answer)
            elif len(modules):
                ask = sense
            else:
                continue
            view = replace(self._view, poses=stage.poses)
            sensors = Sensors(stage.word, modules, step, view, image)
            try:
                answers = ask(sensors)
            except LnbError as error:
                raise LnbError(
                    f"At step {step}, {listeners.title} got no answer. {error}"
                ) from error
            if answers is not None:
                word = listeners.told(word, modules, answers, step)
        return stage._replace(word=word, surroundings=states)
