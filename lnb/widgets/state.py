"""All that an explorer shows, with Undo and Reset. It knows no widgets."""

from collections import deque
from collections.abc import Callable, Hashable, Iterator, Mapping
from contextlib import contextmanager
from threading import RLock
from typing import Any, NamedTuple, Protocol

from lnb.errors import LnbError
from lnb.models.base import Model, declarations
from lnb.models.parameters import Frozen, Text
from lnb.widgets.view_settings import checked_view

Values = Mapping[str, Any]
MOST_STEPS = 500
NOTHING = Frozen()


def _differing(now: Values, then: Values) -> dict[str, Any]:
    changes = {}
    for name, value in now.items():
        if name not in then or value != then[name]:
            changes[name] = value
    return changes


class Settings(NamedTuple):
    values: Values = NOTHING  # The model's parameters.
    view: Values = NOTHING  # As declared in view_settings.py.
    typed: Values = NOTHING  # For a parameter that is text, what was typed and refused.

    def with_changes(self, changes: "Settings") -> "Settings":
        return Settings(
            values={**self.values, **changes.values},
            view={**self.view, **changes.view},
            typed={**self.typed, **changes.typed},
        )

    def changes_from(self, start: "Settings") -> "Settings":
        return Settings(
            values=_differing(self.values, start.values),
            view=_differing(self.view, start.view),
            typed=_differing(self.typed, start.typed),
        )

    @classmethod
    def from_json(cls, data: object) -> "Settings":
        """Read back what `_asdict` gave. The values are checked when they are used."""
        if isinstance(data, dict):
            parts = [data.get(name, {}) for name in cls._fields]
            if all(isinstance(part, dict) for part in parts):
                return cls(*parts)
        raise LnbError("The explorer's settings are damaged.")


class Step(NamedTuple):
    """What Undo brings back."""

    settings: Settings
    home: Settings


class Follower(Protocol):
    def __call__(self, before: Settings, is_replaced: bool) -> None: ...


def timeless(values: Values) -> dict[str, Any]:
    return {**values, "time": None}


def bring_to(twin: Model, wanted: Values) -> None:
    twin.update(**_differing(wanted, twin.parameters))


class State:
    """The settings of one explorer. They follow the model, whoever changes it.

    `accompany` adds to a change whatever must change with it. `time_range` gives the ends of the
    time slider, for a time that needs room. `on_change` is given the settings that were left, and
    whether they were all replaced, as by Undo.
    """

    def __init__(
        self,
        model: Model,
        view: Values,
        accompany: Callable[[Values], Values],
        time_range: Callable[[float], tuple[float, float]],
    ) -> None:
        self.model = model
        self.on_change: Follower = lambda before, is_replaced: None
        self.lock = RLock()  # A cell and a control may change the model from two threads.
        self.refusals: dict[str, str] = {}  # Why each typed text was refused.
        self.settings = Settings(model.parameters, {**view, "span": model.time})
        self.start = self.settings  # What the cell's code gave.
        self.home = self.settings  # Where Reset goes.
        self.past = deque[Step](maxlen=MOST_STEPS)
        self.future = deque[Step]()
        self._accompany = accompany
        self._time_range = time_range
        self._open_step: Hashable = None
        self._is_changing = False
        model.observe(self._model_changed)

    def close(self) -> None:
        self.model.unobserve(self._model_changed)

    @property
    def time_limits(self) -> tuple[float, float]:
        span = self.settings.view["span"]
        low, high = self._time_range(span)
        return min(low, span), max(high, span)

    # Changing a part of it.

    def change(self, values: Values, step: Hashable = None) -> None:
        """Changes in a row with the same `step`, such as those of one drag, are undone together."""
        with self._changing():
            self.model.update(**self._accompany(values))
            self._move_on(self.settings.view, self._still_typed(), step)

    def look(self, view: Values, step: Hashable = None) -> None:
        with self._changing():
            view = {**self.settings.view, **checked_view(view)}
            self._move_on(view, self.settings.typed, step)

    def offer_text(self, texts: Values, step: Hashable = None) -> None:
        """Text that the model refuses is kept, and the plant stays as it was."""
        with self._changing():
            typed = self._refused({**self.settings.typed, **texts})
            self._move_on(self.settings.view, typed, step)

    def rest(self) -> None:
        """The next change is a step of its own."""
        self._open_step = None

    def _model_changed(self, _: object) -> None:
        with self.lock:
            # A batch of changes is announced once for each, but is complete by the first.
            if not self._is_changing and self.model.parameters != self.settings.values:
                with self._changing():
                    self._move_on(self.settings.view, self._still_typed(), step=None)

    # Replacing all of it.

    def replace(self, settings: Settings, home: Settings | None = None) -> None:
        """What `settings` leave out stays as it is, except typed text."""
        with self._changing():
            left = Step(self.settings, self.home)
            self._adopt(Step(settings, home or self.home))
            if left != (self.settings, self.home):
                self.past.append(left)
                self.future.clear()
            self.on_change(left.settings, is_replaced=True)

    def jump_to(self, values: Values) -> None:
        """Replace all the parameters, without changing where Reset goes."""
        self.replace(Settings(values, {"span": values["time"]}))

    def start_from(self, values: Values, view: Values = NOTHING, typed: Values = NOTHING) -> None:
        """Take a preset or a file, to which Reset then returns."""
        view = {"span": values["time"], **checked_view(view)}
        home = Settings(values, {**self.start.view, **view}, typed)
        self.replace(Settings(values, view, typed), home)

    def reset(self) -> None:
        self.replace(self.home)

    def undo(self) -> None:
        self._travel(self.past, self.future)

    def redo(self) -> None:
        self._travel(self.future, self.past)

    def _travel(self, source: deque[Step], target: deque[Step]) -> None:
        with self._changing():
            if source:
                left = Step(self.settings, self.home)
                self._adopt(source[-1])
                source.pop()
                target.append(left)
                self.on_change(left.settings, is_replaced=True)

    def _adopt(self, step: Step) -> None:
        values, view, typed = step.settings
        view = {**self.settings.view, **checked_view(view)}
        declared = declarations(type(self.model))
        declared["time"].convert(view["span"])
        for name, text in typed.items():
            is_for_text = isinstance(declared.get(name), Text)
            if not (is_for_text and isinstance(text, str)):
                raise LnbError(f"The text that was typed for {name!r} is damaged.")

        self.model.update(**values)
        before = self.model.parameters
        typed = self._refused(typed)
        self.settings = self._with_room_for_time(before, view, typed)
        self.home = step.home
        self.rest()

    # What all changes share.

    @contextmanager
    def _changing(self) -> Iterator[None]:
        with self.lock:
            was_changing = self._is_changing
            self._is_changing = True
            try:
                yield
            finally:
                self._is_changing = was_changing

    def _refused(self, typed: Values) -> Values:
        """Offer each text to the model, and give those that it does not take."""
        self.refusals = {}
        for name, text in typed.items():
            try:
                self.model.update(**self._accompany({name: text}))
            except LnbError as error:
                self.refusals[name] = str(error)
        return {name: typed[name] for name in self.refusals}

    def _still_typed(self) -> Values:
        """The text that is still refused. A change of other parameters may make it acceptable."""
        before, _, typed = self.settings
        now = self.model.parameters
        if timeless(now) == timeless(before):
            return typed
        not_replaced = {name: typed[name] for name in typed if now[name] == before[name]}
        return self._refused(not_replaced)

    def _with_room_for_time(self, before: Values, view: Values, typed: Values) -> Settings:
        """The time slider keeps its ends while time alone moves between them."""
        values = self.model.parameters
        time = values["time"]
        span = view["span"]
        low, high = self._time_range(span)
        if timeless(values) == timeless(before):
            has_room = min(low, span) <= time <= max(high, span)
        else:
            both_fit = low <= span <= high and low <= time <= high
            has_room = time == before["time"] and both_fit
        if not has_room:
            view = {**view, "span": time}
        return Settings(values, view, typed)

    def _move_on(self, view: Values, typed: Values, step: Hashable) -> None:
        before = self.settings
        self.settings = self._with_room_for_time(before.values, view, typed)
        if self.settings == before:
            return
        if step is None or step != self._open_step:
            self.past.append(Step(before, self.home))
        self.future.clear()
        self._open_step = step
        self.on_change(before, is_replaced=False)
