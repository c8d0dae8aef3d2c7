"""Controls generated from a parameter's declaration.

A control is not linked to its trait. It asks for a value and is then told what the model holds, so
a slider's steps never round an exact fraction, and a refused value snaps back.
"""

import re
from collections.abc import Callable, Iterable, Sequence
from contextlib import AbstractContextManager, nullcontext
from functools import partial
from html import escape
from math import ceil, floor, log10
from typing import Any

import ipywidgets as w

from lnb.models.parameters import Choice, Flag, Integer, Number, Parameter, Text, number_text
from lnb.widgets.browser_scripts import RuleText
from lnb.widgets.define_ranges import slider_step
from lnb.widgets.markup import button, styled
from lnb.widgets.player import Player

Request = Callable[[Any], None]
Guard = Callable[[Callable[..., None]], Callable[..., None]]  # Shows what an action raises.
Moving = Callable[[], AbstractContextManager[None]]  # Surrounds a change that more will follow.
_ABOUT_LINES = re.compile(
    r"(?:^Line| on lines?) (?P<lines>\d+(?:, \d+)*)(?:, column (?P<column>\d+))?"
)


def read_number(text: str) -> float | str:
    """A decimal or a fraction such as 1/9. Anything else is left for the model to refuse."""
    top, slash, bottom = text.replace("−", "-").partition("/")
    try:
        return float(top) / (float(bottom) if slash else 1)
    except (ValueError, ZeroDivisionError):
        return text


class Control:
    widget: w.DOMWidget

    def __init__(self, request: Request, moving: Moving = nullcontext) -> None:
        self._request = request
        self._moving = moving
        self._showing = False

    def show(self, value: Any) -> None:
        self._showing = True
        try:
            self._show(value)
        finally:
            self._showing = False

    def _show(self, value: Any) -> None:
        self.widget.value = value

    def _listen(
        self, widget: w.DOMWidget, convert: Callable[[Any], Any] = lambda v: v, moves: bool = False
    ) -> None:
        def changed(change: dict[str, Any]) -> None:
            if self._showing:
                return
            surrounding = self._moving() if moves else nullcontext()
            with surrounding:
                self._request(convert(change["new"]))

        widget.observe(changed, "value")


def _help(parameter: Parameter[Any]) -> str:
    if getattr(parameter, "this_class", None):  # Only a model's own parameters have this.
        return f"{parameter.help} In code: {parameter.name}"
    return parameter.help


def _label(parameter: Parameter[Any]) -> str:
    return parameter.label or parameter.name.replace("_", " ")


class Checkbox(Control):
    def __init__(self, parameter: Flag, request: Request) -> None:
        super().__init__(request)
        self.widget = w.Checkbox(
            description=_label(parameter),
            tooltip=_help(parameter),
            indent=False,
            layout={"width": "auto"},
        )
        self._listen(self.widget)


class Menu(Control):
    def __init__(self, parameter: Choice, request: Request) -> None:
        super().__init__(request)
        self.menu = w.Dropdown(
            options=parameter.options, tooltip=_help(parameter), layout={"width": "10em"}
        )
        label = styled(w.HTML(escape(_label(parameter))), "lnb-label")
        self.widget = styled(w.HBox([label, self.menu]), "lnb-line", "lnb-control")
        self._listen(self.menu)

    def _show(self, value: str) -> None:
        self.menu.value = value


class TextLine(Control):
    def __init__(self, parameter: Text, request: Request) -> None:
        super().__init__(request)
        self.box = w.Text(continuous_update=False, tooltip=_help(parameter))
        label = styled(w.HTML(escape(_label(parameter))), "lnb-label")
        self.widget = styled(w.HBox([label, self.box]), "lnb-line", "lnb-control", "lnb-text")
        self._listen(self.box)

    def _show(self, value: str) -> None:
        self.box.value = value


class Offers(w.Dropdown):  # type: ignore[misc]
    """A menu whose options change. `on_choice` hears only of what the user chooses."""

    value: Any
    options: tuple[str, ...]

    def __init__(self, on_choice: Callable[[], None], **traits: Any) -> None:
        super().__init__(layout={"width": "auto"}, **traits)
        self._is_offering = False

        def changed(_: object) -> None:
            if not self._is_offering:
                on_choice()

        self.observe(changed, "value")

    def offer(self, options: Sequence[str], chosen: str = "") -> None:
        """Without `chosen`, the choice stays if it is still there."""
        value: str | None = chosen or self.value
        if value not in options:
            value = options[0] if options else None
        self._is_offering = True
        with self.hold_sync():
            if self.options != tuple(options):
                self.options = tuple(options)
            self.value = value
        self._is_offering = False


class Editor(Control):
    def __init__(self, parameter: Text, request: Request, moving: Moving) -> None:
        super().__init__(request, moving)
        self.widget = styled(RuleText(name=parameter.name, help=parameter.help), "lnb-editor")
        self._listen(self.widget, moves=True)

    def mark(self, messages: Iterable[tuple[str, str]]) -> None:
        """Put each error or note on the lines that it is about."""
        marks = []
        for kind, text in messages:
            found = _ABOUT_LINES.search(text)
            if not found:
                continue
            column = int(found["column"] or 0)
            for line in found["lines"].split(", "):
                marks.append([int(line), column, kind, text])
        self.widget.marks = marks


class Slider(Control):
    """A slider over the usual range, and a box for typing any value."""

    def __init__(self, parameter: Number[Any], request: Request, moving: Moving) -> None:
        super().__init__(request, moving)
        self.parameter = parameter
        self._position: float = parameter.slider[0]
        self.slider = self._make_slider(*parameter.slider)
        self.slider.observe(self._dragged, "value")
        self.slider.readout = False
        self.readout = w.Text(continuous_update=False, tooltip=f"Type {parameter.allowed}")
        self._listen(self.readout, read_number)

        unit = f"({parameter.unit})" if parameter.unit else ""
        self.label = w.HTML(
            f'<span title="{escape(_help(parameter))}"><i>{escape(parameter.symbol)}</i> '
            f"{escape(_label(parameter))} "
            f'<span class="lnb-quiet">{escape(unit)}</span></span>'
        )
        styled(self.slider, "lnb-slider")
        styled(self.readout, "lnb-readout")
        self.widget = styled(self._arrange(), "lnb-control")

    def _make_slider(self, low: float, high: float) -> Any:
        if isinstance(self.parameter, Integer):
            return w.IntSlider(min=low, max=high)
        if self.parameter.log:
            return w.FloatLogSlider(min=log10(low), max=log10(high), step=0.01)
        return w.FloatSlider(min=low, max=high, step=slider_step(low, high))

    def _arrange(self) -> w.Box:
        top = w.HBox([styled(self.label, "lnb-label"), self.readout])
        return w.VBox([styled(top, "lnb-line"), self.slider])

    def _at_handle(self, value: float) -> bool:
        """Whether the handle is on the slider's stop for this value."""
        scale = log10 if self.parameter.log else float
        gap = abs(scale(value) - scale(self.slider.value))
        return bool(gap <= 0.501 * self.slider.step)  # Half a step, with room for rounding.

    def _dragged(self, change: dict[str, Any]) -> None:
        # The browser reports its own rounding of a value as if the user had moved the handle.
        if not self._showing and not self._at_handle(self._position):
            digits = 3 if self.parameter.log else 10
            with self._moving():
                self._request(float(f"{change['new']:.{digits}g}"))

    def _show(self, value: float) -> None:
        low = self.slider.min
        high = self.slider.max
        if self.parameter.log:  # The ends of such a slider are exponents.
            low = 10**low
            high = 10**high
        self._position = min(max(value, low), high)
        # Sending a value back to a slider that is being dragged would make it jump.
        if not self._at_handle(self._position):
            whole = isinstance(self.slider, w.IntSlider)
            self.slider.value = round(self._position) if whole else self._position
        self.readout.value = number_text(value)


class Timebar(Slider):
    """Play and scrub. The slider stretches to reach a time beyond its usual end."""

    FRAMES = 180
    WHOLE_RUN = 14_000  # Milliseconds, from the first frame to the last.
    LONGEST_INTERVAL = 600

    def __init__(self, parameter: Number[Any], request: Request, moving: Moving) -> None:
        def request_by_hand(time: Any) -> None:
            self.stop()
            request(time)

        self.time = 0.0
        self.last_frame = 1
        self._request_frame = request
        super().__init__(parameter, request_by_hand, moving)

    def _make_slider(self, low: float, high: float) -> Any:
        # The browser would round a fraction, and send that back as a change some frames later.
        return w.IntSlider(min=low, max=high)

    def _arrange(self) -> w.Box:
        self.play = Player(self)
        self.steps = [
            self._step_button("−1", "One step back", by=-1),
            self._step_button("+1", "One step forward", by=1),
        ]
        label = styled(self.label, "lnb-label")
        parts = [self.play, *self.steps, label, self.slider, self.readout]
        return styled(w.HBox(parts), "lnb-line", "lnb-time")

    def _step_button(self, text: str, tooltip: str, by: int) -> Any:
        return styled(button(text, tooltip, partial(self._step, by)), "lnb-step")

    def _step(self, by: int) -> None:
        time = max(self.time + by, self.parameter.low)
        time = min(time, self.parameter.high)
        with self._moving():
            self._request(time)

    def stop(self) -> None:
        self.play.stop()

    def go_to(self, time: float) -> None:
        with self._moving():
            self._request_frame(time)

    def time_of(self, frame: int) -> int:
        low, high = self.limits
        return low + round(frame * (high - low) / self.last_frame)

    def frame_of(self, time: float) -> int:
        low, high = self.limits
        share = (time - low) / (high - low)
        return max(0, round(share * self.last_frame))

    @property
    def limits(self) -> tuple[int, int]:
        return self.slider.min, self.slider.max

    def reach(self, low: float, high: float, time: float) -> None:
        """Set the range, which must hold this time. Call `show` afterwards.

        The handle moves before the ends close in. A browser that had to push it within them would
        report that as the user's doing.
        """
        low = floor(low)
        high = ceil(high)
        self._showing = True
        self.slider.min = min(low, self.slider.min)
        self.slider.max = max(high, self.slider.max)
        if not low <= self.slider.value <= high:
            self.slider.value = round(time)
        self.slider.min = low
        self.slider.max = high
        self.last_frame = max(1, min(self.FRAMES, high - low))
        self.play.interval = min(self.LONGEST_INTERVAL, self.WHOLE_RUN // self.last_frame)
        self._showing = False

    def _show(self, value: float) -> None:
        super()._show(value)
        self.time = value


def control_for(parameter: Parameter[Any], request: Request, moving: Moving) -> Control:
    if isinstance(parameter, Flag):
        return Checkbox(parameter, request)
    if isinstance(parameter, Choice):
        return Menu(parameter, request)
    if isinstance(parameter, Text):
        return Editor(parameter, request, moving)
    assert isinstance(parameter, Number)
    return Slider(parameter, request, moving)
