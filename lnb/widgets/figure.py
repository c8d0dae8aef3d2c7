"""A paper's figure with sliders, and its claims judged as they move."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from copy import copy
from functools import partial
from io import BytesIO
from typing import Any

import ipywidgets as w

from lnb.errors import LnbError
from lnb.figures.catalogue import find
from lnb.figures.exhibit import Exhibit
from lnb.figures.runs import Trial
from lnb.models.base import Model
from lnb.models.comparing import short_text
from lnb.models.parameters import Choice, Flag, Frozen, Integer, Number, Parameter, Text
from lnb.widgets.browser_scripts import KernelWatch, Names, Readouts, Screen, stylesheet
from lnb.widgets.cells import CellWidget
from lnb.widgets.controls import Control, TextLine, control_for
from lnb.widgets.heading import HeadingView, Words
from lnb.widgets.markup import block, button, counted, escaped, styled, titled
from lnb.widgets.messages import Messages
from lnb.widgets.pacing import Pacer
from lnb.widgets.state import Settings, State
from lnb.widgets.toolbar import Toolbar

WIDEST_INCHES = 8.5  # A wider picture's type would be too small in a notebook's pane.
DPI = 130
NO_SETTINGS = "This figure has no settings to change."


class Changes(Parameter[Frozen]):
    """What is given to `lnb.figure`, which checks it."""

    @property
    def allowed(self) -> str:
        return "a dict of settings"

    def convert(self, value: Any) -> Frozen:
        if not isinstance(value, Mapping):
            self.refuse(value)
        return Frozen(value)


class ChangedFigure(Model):
    """A figure's settings as a model, so that Undo, Reset and Resume work on them as on any."""

    id: Text = Text("", help="The figure.")
    changes: Changes = Changes(Frozen(), help="How it differs from the paper's.")
    time: Integer = Integer(0, 0, 0, help="A figure has no time of its own.")

    def check(self, values: Mapping[str, Any]) -> None:
        Trial(values["id"], find(values["id"]).runs, values["changes"])


def _png(exhibit: Exhibit) -> bytes:
    picture = exhibit.figure
    size = picture.get_size_inches()
    picture.set_size_inches(size * min(1, WIDEST_INCHES / size[0]))
    drawn = BytesIO()
    try:
        picture.savefig(drawn, format="png", dpi=DPI)
    finally:
        picture.set_size_inches(size)  # The first figure shown is the user's own object.
    return drawn.getvalue()


def _claims_html(exhibit: Exhibit) -> str:
    """The claims whose verdict a change has turned come first."""
    verdicts = exhibit.verdicts()
    first = [(claim, turned) for claim, turned in verdicts if turned]
    rest = [(claim, turned) for claim, turned in verdicts if not turned]
    items = []
    for claim, turned in first + rest:
        mark = "✓" if claim.holds else "✗"
        values = f"ours: {claim.ours}"
        if claim.paper:
            values += f"; paper: {claim.paper}"
        facts = filter(None, [values, claim.kind, turned])
        details = block("; ".join(facts), "lnb-quiet")
        look = "lnb-turned" if turned else ""
        items.append(f'<li class="{look}"><b>{mark}</b> {escaped(claim.text)}{details}</li>')
    return f"<ul>{''.join(items)}</ul>" if items else ""


class FigureExplorer(CellWidget):
    def __init__(self, exhibit: Exhibit, controls: Sequence[str] | None = None) -> None:
        super().__init__()
        self.held: list[Any] = []
        self.exhibit = exhibit  # The one that is shown.
        self._entry = find(exhibit.id)
        self.trial = Trial(exhibit.id, self._entry.runs, exhibit.changes)
        self._is_moving = False
        self._model = ChangedFigure(id=exhibit.id, changes=exhibit.changes)
        self.state = State(
            self._model, view={}, accompany=lambda values: values, time_range=lambda span: (0, 0)
        )
        try:
            self._set_up(self._usual_controls() if controls is None else controls)
        except BaseException:
            self.close()
            raise
        self.state.on_change = self._follow
        self._show_controls()
        self._show(exhibit)

    def _usual_controls(self) -> list[str]:
        """The settings that matter, and whatever else was changed that a control can show."""
        changed = [
            name
            for name in self.trial.changes
            if isinstance(self.trial.declaration(name), Number | Flag | Choice)
        ]
        names = dict.fromkeys([*self.trial.settings, *changed])
        # One that needs many controls would push the rest out of sight.
        return sorted(names, key=lambda name: len(self.trial.in_the_paper(name)) > 2)

    def _set_up(self, names: Sequence[str]) -> None:
        self.message = styled(Messages(), "lnb-status", "lnb-message", "lnb-scrolls")
        self.heading = HeadingView()
        self.pacer = Pacer(self._guarded, self.state.lock)
        self.toolbar = Toolbar(self.state, self.place(self._entry.id), self._restore)
        self.code = button("Show as code", "The line that makes this figure", self._toggle_code)
        self.output = w.HTML()
        self.claims = styled(w.HTML(), "lnb-claims", "lnb-scrolls")
        self.image = styled(titled(w.Image(), f"The figure {self._entry.id}"), "lnb-picture")
        self.waiting = styled(w.HTML(block("Drawing again …")), "lnb-waiting")
        self.held += [
            self.message,
            self.heading.widget,
            self.pacer.widget,
            self.toolbar.buttons,
            self.toolbar.resume.copy,
            self.code,
            self.output,
            self.claims,
            self.image,
            self.waiting,
        ]

        # By name and place, since a setting has a control for each value that the runs give it.
        self.controls: dict[tuple[str, int], Control] = {}
        for name in names:
            self._add_controls(name)
        self._lay_out()

    def _lay_out(self) -> None:
        controls = [each.widget for each in self.controls.values()]
        sliders = styled(w.VBox(controls), "lnb-controls")
        columns = [
            styled(w.VBox([sliders, self.message, self.claims]), "lnb-panel"),
            styled(w.VBox([self.image, self.waiting]), "lnb-stage"),
        ]
        style = stylesheet()
        buttons = w.HBox([*self.toolbar.buttons, self.code, Screen()])
        self.children = [
            style,
            self.heading.widget,
            styled(buttons, "lnb-actions", "lnb-corner"),
            styled(w.HBox(columns), "lnb-columns"),
            self.output,
            self.pacer.widget,
            KernelWatch(),
            self.toolbar.resume.copy,
            Readouts(),
            Names(),
        ]
        styled(self, "lnb", "lnb-figure")

    def _add_controls(self, name: str) -> None:
        declared = self.trial.declaration(name)
        self.trial.require_free(name)
        usual = self.trial.in_the_paper(name)
        is_short_text = isinstance(declared, Text) and all("\n" not in text for text in usual)
        if not (isinstance(declared, Number | Flag) or is_short_text):
            raise LnbError(f"No control can show {name}. Change it in lnb.figure instead.")

        for place, value in enumerate(usual):
            kind = copy(declared)
            assert kind is not None
            kind.name = name
            kind.help += f" The figure's own value is {short_text(value) or value}."
            if len(usual) > 1:
                label = kind.label or name.replace("_", " ")
                kind.label = f"{label} #{place + 1}"
            if isinstance(kind, Number):
                low, high = kind.slider
                kind.slider = min(low, *usual), max(high, *usual)

            request = partial(self._request, name, place)
            if isinstance(kind, Text) and not isinstance(kind, Choice):
                self.controls[name, place] = TextLine(kind, request)
            else:
                self.controls[name, place] = control_for(kind, request, self._moving)
            self.held.append(self.controls[name, place].widget)

    # From the user to the state.

    def _guarded(self, action: Callable[..., None]) -> Callable[..., None]:
        return self.message.reporting()(action)  # type: ignore[no-any-return]

    def _restore(self, action: Callable[[], None], with_camera: bool = False) -> None:
        self._guarded(action)()

    @contextmanager
    def _moving(self) -> Iterator[None]:
        self._is_moving = True
        try:
            yield
        finally:
            self._is_moving = False

    def _request(self, name: str, place: int, value: Any) -> None:
        values = self.trial.in_their_place(name)
        values[place] = value
        setting = values if len(values) > 1 else value
        changes = {**self.trial.changes, name: setting}
        step = (name, place) if self._is_moving else None
        with self.message.reporting():
            trial = Trial(self._entry.id, self._entry.runs, changes)
            self.state.change({"changes": trial.changes}, step)
        self._show_controls()  # A value that was refused snaps back.

    # From the state to the page.

    def _follow(self, before: Settings, is_replaced: bool) -> None:
        self.trial = Trial(self._entry.id, self._entry.runs, self._model.changes)
        self.toolbar.resume.keep()
        self._show_controls()
        self.output.value = ""
        self.heading.remember(not is_replaced)
        self.add_class("lnb-stale")
        self.add_class("lnb-drawing")
        try:
            self.pacer.run("Drawing", self._draw)
        finally:
            self.remove_class("lnb-drawing")

    def _show_controls(self) -> None:
        self.toolbar.show()
        for (name, place), control in self.controls.items():
            control.show(self.trial.in_their_place(name)[place])

    def _draw(self) -> None:
        self._show(Exhibit(self._entry, self.trial))

    def _show(self, exhibit: Exhibit) -> None:
        self.image.value = _png(exhibit)
        self.exhibit = exhibit
        self.claims.value = _claims_html(exhibit)

        verdicts = exhibit.verdicts()
        held = sum(claim.holds for claim, _ in verdicts)
        title = f"{held} of {counted(len(verdicts), 'claim')} hold" if verdicts else "No claims"
        settings = self.trial.changes_in_words or "the paper's settings"
        self.heading.show(Words(f"{exhibit.id}: {title}", details=[settings]))
        if self.trial.settings or self.controls:
            self.message.note()
        else:
            self.message.note(NO_SETTINGS)
        self.remove_class("lnb-stale")

    def as_code(self) -> str:
        changes = "".join(f", {name}={value!r}" for name, value in self.trial.changes.items())
        return f'lnb.figure("{self._entry.id}"{changes})'

    def _toggle_code(self) -> None:
        shown = block(self.as_code(), "lnb-code lnb-copy lnb-scrolls")
        self.output.value = "" if self.output.value else shown

    def still(self) -> tuple[bytes, str]:
        return self.exhibit.figure._repr_png_(), self.exhibit.title

    def close(self) -> None:
        if self.comm is not None and hasattr(self, "state"):
            self.state.close()
        super().close()

    def __repr__(self) -> str:
        return f"<{self._entry.id} explorer: run the cells up to this one to use it>"
