"""The frame that every explorer shares: presets, controls, time, and messages."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from threading import RLock
from typing import Any, ClassVar, Generic, TypeVar

import ipywidgets as w

from lnb.errors import LnbError
from lnb.geometry.mesh import Mesh
from lnb.models.appearance import LIVE_TRIANGLES
from lnb.models.base import Model, declarations
from lnb.models.parameters import Number
from lnb.rendering.growth_frame import GrowthFrame, growth_frame
from lnb.rendering.snapshot import snapshot
from lnb.widgets.browser_scripts import Motion, Names, stylesheet
from lnb.widgets.cells import CellWidget
from lnb.widgets.controls import Control, Editor, Timebar, control_for
from lnb.widgets.folds import fold
from lnb.widgets.lighting import Lighting
from lnb.widgets.markup import block, button, put, styled
from lnb.widgets.presets import PresetMenu
from lnb.widgets.save_buttons import SaveButtons
from lnb.widgets.scene import Scene, Setting

M = TypeVar("M", bound=Model)
SKETCH_TRIANGLES = 24_000


class Explorer(CellWidget, Generic[M]):
    """A subclass names its controls, builds its views once, and redraws them.

    While a control moves, each picture is a sketch: light, and within the scale and the axes that
    are there. When it comes to rest, those are surveyed anew and the picture is finished.
    """

    main: Sequence[str] = ()
    more: Sequence[str] = ()
    elsewhere: ClassVar[Sequence[str]] = ()  # Controls that go among the views.
    hint: ClassVar[str] = ""
    scene: Scene

    def __init__(self, model: M) -> None:
        super().__init__()
        self.model = model
        self.sketching = False
        self._drawing = RLock()  # A cell and a control may change the model from two threads.
        self.set_time = model.time  # The last that came with the other settings, not on its own.
        self._home = model.parameters
        self._drawn: dict[str, Any] | None = None
        self._shown: dict[str, Any] | None = None
        self._surveyed: dict[str, Any] | None = None
        self._setting: Setting | None = None
        self._title = ""
        self.headline = w.HTML()
        self.selection, self.message = (styled(w.HTML(), "lnb-status") for _ in range(2))
        self._menu = PresetMenu(type(model), self.load)
        self.preset = self._menu.widget
        self.reset = button(
            "Reset", "Back to the preset, or to the start", lambda: self.load(self._home)
        )

        declared = declarations(type(model))
        time = declared["time"]
        assert isinstance(time, Number)
        self.timebar = Timebar(time, partial(self._request, "time"), self.moving)
        self.controls: dict[str, Control] = {"time": self.timebar} | {
            name: control_for(declared[name], partial(self._request, name), self.moving)
            for name in (*self.main, *self.more, *self.elsewhere)
        }
        self._motion = Motion(self.timebar.play, self.finish)
        self.save_buttons = SaveButtons(model, self.load, self.guarded)
        self.lighting = Lighting(self.redraw, self.guarded, self.moving)
        self._arrange(self.build())
        model.observe(self._model_changed)
        self._model_changed()

    def _arrange(self, views: Sequence[w.Widget]) -> None:
        save_buttons = self.save_buttons
        actions = w.HBox(
            [
                *self.actions(),
                save_buttons.download,
                save_buttons.upload,
                save_buttons.code,
                save_buttons.page,
            ]
        )
        panel = [
            w.HBox([self.preset, self.reset]),
            styled(w.VBox(self.panel()), "lnb-controls"),
            self.lighting.widget,
            styled(self.message, "lnb-message", "lnb-scrolls"),
            *self.remedies(),
            self.selection,
            styled(actions, "lnb-actions"),
            save_buttons.output,
        ]
        heading = styled(self.headline, "lnb-heading")
        stage = [heading, self.timebar.widget, self.lighting.legend, *views]
        columns = [styled(w.VBox(panel), "lnb-panel"), styled(w.VBox(stage), "lnb-stage")]
        self.children = [
            stylesheet(),
            styled(w.HBox(columns), "lnb-columns"),
            self._motion,
            Names(),
        ]
        self.add_class("lnb")

    def build(self) -> Sequence[w.Widget]:
        """Make the views that go under the time bar."""
        raise NotImplementedError

    def draw(self) -> None:
        """Show the model. Compute first, so that a failure leaves the last picture whole."""
        raise NotImplementedError

    def survey(self, ahead: GrowthFrame[M]) -> Setting:
        """Set the charts' axes, and give the scene's setting, to last while time runs."""
        # A young plant may still be flat, so the older of the two says where to look from.
        older = max(ahead.last, self.model, key=lambda plant: plant.time)
        look = older.appearance
        return Setting(look.viewpoint, look.unit, ahead.frame, look.staging)

    def plant(self) -> Mesh:
        mesh = self.model.appearance.mesh(SKETCH_TRIANGLES if self.sketching else LIVE_TRIANGLES)
        return self.lighting.colored(mesh, self.model, self.sketching)

    def show_plant(self, mesh: Mesh) -> None:
        assert self._setting
        sky = self.lighting.sky
        self.scene.place_sun(sky if isinstance(sky, tuple) else None)
        self.scene.show(mesh, self._setting, self.sketching)

    def panel(self) -> list[w.Widget]:
        widgets = [self.controls[name].widget for name in self.main]
        if self.more:
            folded = w.VBox([self.controls[name].widget for name in self.more])
            widgets.append(fold("more", "Further parameters", folded))
        return widgets

    def remedies(self) -> list[w.Widget]:
        """Buttons to go under the notes."""
        return []

    def actions(self) -> list[w.Widget]:
        """Buttons to go beside those that keep the settings."""
        return []

    def notes(self) -> list[str]:
        return self.model.notes

    def time_range(self) -> tuple[float, float]:
        return self.timebar.parameter.slider

    def accompany(self, changes: Mapping[str, Any]) -> Mapping[str, Any]:
        """Add whatever else must change along with a control."""
        return changes

    def say(self, title: str, detail: str = "") -> None:
        self._title = title
        self.headline.value = block(title, "lnb-headline") + block(detail, "lnb-quiet")

    def tell(self, text: str) -> None:
        """Answer a click."""
        self.selection.value = block(text)

    @contextmanager
    def reporting(self) -> Iterator[None]:
        """An exception in a browser's callback would otherwise show nowhere."""
        try:
            yield
        except LnbError as error:
            self.message.value = block(
                str(error), "lnb-error lnb-code" if "^" in str(error) else "lnb-error"
            )
        except KeyboardInterrupt:
            self.message.value = block("Interrupted. This is the last picture.", "lnb-error")
        except Exception as error:
            text = f"lnb itself failed here ({type(error).__name__}: {error})"
            self.message.value = block(text, "lnb-error")

    def guarded(self, action: Callable[..., None]) -> Callable[..., None]:
        return self.reporting()(action)

    @contextmanager
    def moving(self) -> Iterator[None]:
        # With no finished picture yet, there is no scale to sketch in.
        self.sketching = self._setting is not None
        try:
            yield
        finally:
            self.sketching = False

    def picking(self, action: Callable[[int], None]) -> Callable[..., None]:
        """After a failed run the picture is of other settings, so a click on it means nothing."""

        def pick(owner: int) -> None:
            if self._shown == self.model.parameters:
                action(owner)
                self.selection.value += block(self.lighting.describe(owner))

        return self.guarded(pick)

    def change(self, **changes: Any) -> None:
        before = self._drawn
        with self.reporting():
            self.model.update(**self.accompany(changes))
        if self._drawn is before:  # The value was refused, so its control must snap back.
            self._sync_controls()

    def _request(self, name: str, value: Any) -> None:
        self.change(**{name: value})

    def load(self, parameters: Mapping[str, Any]) -> None:
        """Start afresh from these values, to which Reset then returns."""
        self._home, self.set_time = dict(parameters), parameters["time"]
        with self.reporting():
            self._drawn = self._surveyed = None
            self.timebar.stop()
            self.scene.forget()
            for control in self.controls.values():
                if isinstance(control, Editor):
                    control.forget()
            self.model.update(**self._home)
            self._model_changed()

    def _sync_controls(self, before: Mapping[str, Any] | None = None) -> None:
        """All of them, or those whose values have changed since `before`."""
        values = self.model.parameters
        for name, control in self.controls.items():
            if not before or before[name] != values[name]:
                control.show(values[name])
        self._menu.show(values)

    def _model_changed(self, _: object = None) -> None:
        # A batch of changes notifies once for each, but needs drawing only once.
        before, values = self._drawn, self.model.parameters
        if values == before:
            return
        if before and before["time"] != values["time"] and timeless(before) != timeless(values):
            self.set_time = values["time"]
        self._drawn = values
        self._sync_controls(before if self.sketching else None)
        self.tell(self.hint)
        self.save_buttons.output.value = ""
        self.redraw()

    def finish(self) -> None:
        """Replace a sketch by the full picture."""
        refusal = self.message.value if "lnb-error" in self.message.value else ""
        if self._motion.sketch:
            self.redraw()
            self.message.value = refusal or self.message.value

    def redraw(self) -> None:
        sketch = 0
        with self._drawing, self.reporting():
            if not self.sketching:
                self._survey()
            self.draw()
            self._shown = self._drawn
            self.message.value = "".join(block(note, "lnb-note") for note in self.notes())
            sketch = self._motion.sketch + 1 if self.sketching else 0
        put(self._motion, sketch=sketch, untouched=self._drawn == self._home)

    def _survey(self) -> None:
        settings = timeless(self.model.parameters)
        if self._surveyed is None or timeless(self._surveyed) != settings:
            self.timebar.reach(*self.time_range())
            self.timebar.show(self.model.time)
        wanted = settings | {"time": self.timebar.limits}
        if wanted != self._surveyed:
            self._setting = self.survey(growth_frame(self.model, *self.timebar.limits))
            self._surveyed = wanted

    def still(self) -> tuple[bytes, str] | None:
        if not (self.scene.mesh and self._setting):
            return None
        viewpoint, unit, _, staging = self._setting
        about = f"{type(self.model).__name__} in 3D. {self._title}."
        footer = "Run this cell to bring it to life."
        return snapshot(self.scene.mesh, viewpoint, unit, self._title, footer, staging), about

    def close(self) -> None:
        """Stop following the model."""
        if self.comm is not None and hasattr(self, "_drawn"):
            with suppress(ValueError):  # It never began to, if building the views failed.
                self.model.unobserve(self._model_changed)
        super().close()

    def __repr__(self) -> str:
        return f"<{type(self.model).__name__} explorer: run this cell to bring it to life>"


def timeless(values: dict[str, Any]) -> dict[str, Any]:
    return values | {"time": None}
