"""The frame that every explorer shares: presets, controls, time, and messages."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import partial
from importlib.resources import files
from typing import Any, ClassVar, Generic, TypeVar

import ipywidgets as w

from lnb.errors import LnbError
from lnb.figures.plots import plot
from lnb.models.base import Model, declarations
from lnb.models.parameters import Number
from lnb.widgets.controls import Control, Editor, Timebar, control_for
from lnb.widgets.keeping import Keeper
from lnb.widgets.markup import block, button, dispose, styled

M = TypeVar("M", bound=Model)
OWN_SETTINGS = "Your own settings"


class Explorer(w.VBox, Generic[M]):  # type: ignore[misc]
    """A subclass names its controls, builds its views once, and redraws them."""

    main: ClassVar[Sequence[str]] = ()
    more: ClassVar[Sequence[str]] = ()
    folded_rules: ClassVar[bool] = False  # Offer the rule text for editing, under the views.

    def __init__(self, model: M) -> None:
        super().__init__()
        self.model = model
        self._home = model.parameters
        self._drawn: dict[str, Any] | None = None
        self._shown: dict[str, Any] | None = None
        self._syncing = False
        self._presets = {
            preset.title: type(model).preset(name).parameters
            for name, preset in model._presets.items()
        }
        self.headline, self.selection, self.message = w.HTML(), w.HTML(), w.HTML()
        self.preset = w.Dropdown(
            options=[*self._presets, OWN_SETTINGS], layout={"flex": "1 1 auto", "width": "0"}
        )
        self.preset.observe(self._preset_chosen, "value")
        self.reset = button(
            "Reset", "Back to the preset, or to the start", lambda: self.load(self._home)
        )

        declared = declarations(type(model))
        time = declared["time"]
        assert isinstance(time, Number)
        self.timebar = Timebar(time, partial(self._request, "time"))
        self.controls: dict[str, Control] = {"time": self.timebar} | {
            name: control_for(declared[name], partial(self._request, name))
            for name in (*self.main, *self.more, *["rules"] * self.folded_rules)
        }
        views = self.build()
        self.keeper = keeper = Keeper(model, self.load, self.guarded)
        actions = w.HBox([*self.actions(), keeper.download, keeper.upload, keeper.code])
        panel = [w.HBox([self.preset, self.reset]), *self.panel(), self.selection]
        panel += [styled(actions, "lnb-actions"), keeper.output]
        stage = [self.headline, self.timebar.widget, *views]
        if self.folded_rules:
            stage.append(w.Accordion([self.controls["rules"].widget], titles=["the rules"]))
        columns = [styled(w.VBox(panel), "lnb-panel"), styled(w.VBox(stage), "lnb-stage")]
        css = files("lnb.widgets").joinpath("style.css").read_text(encoding="utf-8")
        sheet = w.HTML(f"<style>{css}</style>", layout={"display": "none"})
        self.children = [sheet, styled(w.HBox(columns), "lnb-row")]
        self.add_class("lnb")

        self.timebar.reach(*self.time_range())
        model.observe(self._model_changed)
        self._model_changed()

    def build(self) -> Sequence[w.Widget]:
        """Make the views that go under the time bar."""
        raise NotImplementedError

    def draw(self) -> None:
        """Show the model. Compute first, so that a failure leaves the last picture whole."""
        raise NotImplementedError

    def panel(self) -> list[w.Widget]:
        widgets = [self.controls[name].widget for name in self.main]
        if self.more:
            folded = w.VBox([self.controls[name].widget for name in self.more])
            widgets.append(w.Accordion([folded], titles=["more"]))
        return [*widgets, self.message]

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

    def picking(self, action: Callable[[int], None]) -> Callable[..., None]:
        """After a failed run the picture is of other settings, so a click on it means nothing."""

        def pick(owner: int) -> None:
            if self._shown == self.model.parameters:
                action(owner)

        return self.guarded(pick)

    def change(self, **changes: Any) -> None:
        with self.reporting():
            self.model.update(**self.accompany(changes))
        self._sync_controls()

    def _request(self, name: str, value: Any) -> None:
        self.change(**{name: value})

    def load(self, parameters: Mapping[str, Any]) -> None:
        """Start afresh from these values, to which Reset then returns."""
        self._home = dict(parameters)
        with self.reporting():
            self._drawn = None
            for control in self.controls.values():
                if isinstance(control, Editor):
                    control.forget()
            self.model.update(**self._home)
            self.timebar.reach(*self.time_range())
            self._model_changed()

    def _preset_chosen(self, change: dict[str, Any]) -> None:
        if not self._syncing and change["new"] in self._presets:
            self.load(self._presets[change["new"]])

    def _sync_controls(self) -> None:
        values = self.model.parameters
        for name, control in self.controls.items():
            control.show(values[name])
        same = (
            t for t, preset in self._presets.items() if preset | {"time": values["time"]} == values
        )
        self._syncing = True
        self.preset.value = next(same, OWN_SETTINGS)
        self._syncing = False

    def _model_changed(self, _: object = None) -> None:
        self._sync_controls()
        # A batch of changes notifies once for each, but needs drawing only once.
        if self.model.parameters == self._drawn:
            return
        self._drawn = self.model.parameters
        with self.reporting():
            self.selection.value = self.keeper.output.value = ""
            self.draw()
            self._shown = self._drawn
            self.message.value = "".join(block(note, "lnb-note") for note in self.notes())

    def close(self) -> None:
        """Stop following the model."""
        if self.comm is not None and hasattr(self, "_drawn"):
            self.model.unobserve(self._model_changed)
        dispose(self)

    def _repr_mimebundle_(self, **options: Any) -> dict[str, Any]:
        """The live widget, and a still for wherever there is no kernel."""
        bundle: dict[str, Any] = super()._repr_mimebundle_(**options)
        with self.reporting():
            bundle["image/png"] = plot(self.model)._repr_png_()
        return bundle

    def __repr__(self) -> str:
        return f"<{type(self.model).__name__} explorer: run this cell to bring it to life>"
