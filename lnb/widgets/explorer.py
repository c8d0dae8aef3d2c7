"""What every explorer does: it connects one state to whichever parts it was given."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import partial
from typing import Any, ClassVar, TypeVar

import ipywidgets as w

from lnb.analysis.lighting import Sky
from lnb.errors import LnbError, unknown
from lnb.geometry.mesh import Mesh
from lnb.models.appearance import LIVE_TRIANGLES, SKETCH_TRIANGLES
from lnb.models.base import Model
from lnb.rendering.snapshot import snapshot
from lnb.widgets import page_layout
from lnb.widgets.browser_scripts import Motion
from lnb.widgets.cells import TO_REVIVE, CellWidget
from lnb.widgets.company import FIRST_OWNER, Company
from lnb.widgets.defines import Defines
from lnb.widgets.folds import Tabs
from lnb.widgets.framing import Framing
from lnb.widgets.guide import Guide
from lnb.widgets.heading import HeadingView
from lnb.widgets.inspector import INSPECTING, Inspector
from lnb.widgets.lighting import Lighting
from lnb.widgets.markup import block, owned_by, stacked, styled
from lnb.widgets.messages import Messages
from lnb.widgets.overlays import overlay_key
from lnb.widgets.pacing import Pacer
from lnb.widgets.panel import Panel
from lnb.widgets.parts import Makers, Parts
from lnb.widgets.presets import PresetMenu
from lnb.widgets.save_buttons import SaveButtons
from lnb.widgets.scene import Mark, Picture, Scene
from lnb.widgets.state import Settings, State, Values
from lnb.widgets.toolbar import Toolbar
from lnb.widgets.upload_panel import UploadPanel
from lnb.widgets.view_settings import first_view

M = TypeVar("M", bound=Model)
ASPECT_IN_COMPANY = 1.1
STILL_HEIGHT = 430  # Pixels.
SMALL_STILL_HEIGHT = 290
PLANT = "plant"
FROM_ABOVE = "from above"


class Explorer(CellWidget, Guide[M]):
    """A subclass offers controls and views by name. Only those that are shown are ever made.

    A control asks the state for a change. The state then calls `_follow`, which brings the controls
    up to date at once, and the picture as soon as it can be drawn.

    While a control moves, each picture is a sketch, which has less detail and keeps the present
    framing and axes. When the control comes to rest, those are fitted again for a full picture.
    """

    hint: ClassVar[str] = "Click a part to see what it is."
    aspect: ClassVar[float] = 1.1  # The narrowest 3D view that holds the plant.
    sketch_bytes: ClassVar[int] = 540_000
    lighting_kind: ClassVar[type[Lighting]] = Lighting
    boxes: tuple[w.Box, w.Box]  # The box of the views, and the box round it and their legends.

    def __init__(
        self,
        model: M,
        controls: Sequence[str] | None = None,
        views: Sequence[str] | None = None,
        sky: Sky | None = None,
        others: Sequence[M] = (),
        labels: Sequence[str] | None = None,
    ) -> None:
        """Giving controls or views makes a small explorer. `others` stand beside the model."""
        super().__init__()
        self.held: list[Any] = []
        self.model = model
        self.others = others
        self.is_small = controls is not None or views is not None
        self.has_time = not self.is_small or "time" in (controls or ())
        try:
            self.company = Company(model, others, labels) if others else self.usual_company()
            view = first_view(sky, above=FROM_ABOVE in (views or ()))
            self.state = State(model, view, self.accompany, self.time_range)
            self._set_up()
            if self.is_small:
                self.children = page_layout.small(self, controls or (), views or [PLANT])
            else:
                self.children = page_layout.full(self)
        except BaseException:
            self.close()
            raise

        kind = type(self).__name__.removesuffix("Explorer").lower()
        styled(self, "lnb", f"lnb-{kind}")
        self.controls.mark_lines(self.message)
        self.state.on_change = self._follow
        self.company.on_change = self._follow_company
        self._follow(self.state.settings, is_replaced=True)

    def _set_up(self) -> None:
        self.sketching = False
        self.is_drawn = False  # Whether the picture is of the present state.
        self.replay: float | None = None  # The time from which ▶ plays, if not the present.
        self.scene: Scene | None = None
        self.inspector: Inspector | None = None
        self._surveyed: object = None

        self.message: Messages = styled(Messages(), "lnb-status")
        self.selection = styled(w.HTML(), "lnb-status")
        self.roll = styled(w.HTML(), "lnb-company")  # The key to models shown side by side.
        self.heading = HeadingView()
        self.parts = Parts(len(self.company.twins))
        self.defines = Defines(self)
        self.framing = Framing(self.state, self.has_time)
        self.pacer = Pacer(self.guarded, self.state.lock)
        self.controls = Panel(self)
        self.timebar = self.controls.timebar
        self.motion = Motion(self._come_to_rest)
        self.timebar.play.widgets = partial(owned_by, self)
        self.timebar.play.on_pause = self.finish
        self.presets = PresetMenu(type(self.model), self.load)
        self.lighting = self.lighting_kind(self.look, self.moving)
        place = self.place(type(self.model).__name__)
        self.toolbar = Toolbar(self.state, place, self.restore)
        self.save_buttons = SaveButtons(self)
        self.held += [self.message, self.selection, self.heading.widget, self.pacer.widget]
        self.upload_panel = UploadPanel(self)
        self.held += [
            self.roll,
            self.upload_panel,
            self.motion,
            self.presets.widget,
            self.lighting.widget,
            self.lighting.legend,
            self.toolbar.buttons,
            self.toolbar.resume.copy,
            self.parts.widgets,
            self.save_buttons.buttons,
            self.save_buttons.output,
            self.controls.widgets,
        ]
        self.prepare()

    # What a subclass may override.

    def prepare(self) -> None:
        """Set up whatever its parts have in common."""

    def usual_company(self) -> Company[M]:
        return Company(self.model)

    def own_controls(self) -> Makers:
        return {}

    def own_views(self) -> Makers:
        return {}

    def stage(self) -> w.Widget:
        """The views of the full explorer."""
        return self.view(PLANT)

    def replay_from(self, before: Values, values: Values) -> float | None:
        """The time from which ▶ best shows a change of the parameters, if there is one."""
        return None

    def grow(self) -> None:
        """Reach the present time before looking ahead, so that progress is shown towards it."""
        self.company.catch_up(self.sketching)
        if not self.sketching:
            self.words()

    def clicked(self, owner: int) -> None:
        self.tell(self.model.appearance.describe(owner))

    def marks(self, mesh: Mesh) -> list[Mark]:
        return []

    def spacing(self, model: M) -> float | None:
        """The distance to its neighbours, if it is lit as one of a stand."""
        return None

    # The plants.

    def plain_mesh(self, model: M) -> Mesh:
        budget = SKETCH_TRIANGLES if self.sketching else LIVE_TRIANGLES
        plant_count = 1 + len(self.company.twins)
        return model.appearance.mesh(budget // plant_count)

    def picture(self) -> Picture:
        everyone = [*self.company.now(), self.model]
        # The explored model may also stand in for one of its company, but is meshed only once.
        plants = [each for each in everyone if each is not self.model]
        plants.append(self.model)

        plain = [self.plain_mesh(plant) for plant in plants]
        colored = self.lighting.colored(plain, plants, self.sketching, self.spacing)
        dressed = {}
        for plant, mesh in zip(plants, colored, strict=True):
            dressed[plant] = self.dressed(plant, mesh)

        meshes = [dressed[each] for each in everyone]
        frame = self.framing.frame(plain)
        if len(meshes) > 1:
            return self.company.in_a_row(meshes, frame, self.marks)
        return Picture(meshes[0], frame, self.marks(meshes[0]))

    def _survey(self) -> None:
        """Settle the room, the viewpoint and the charts' axes, to last while time runs."""
        plants = self.model, *self.company.in_the_end()
        aheads = [self.framing.look_ahead(plant) for plant in plants]
        self.framing.settle(aheads, self.company)
        last, *others = [ahead.last for ahead in aheads]
        self.parts.survey(last, others)

    def _roll_html(self) -> str:
        company = self.company
        if not company.twins:
            return ""
        plants = [*company.now(), self.model]
        texts = []
        for label, plant in zip(company.labels(), plants, strict=True):
            result = self.in_brief(plant)
            texts.append(": ".join(filter(None, [label, result])))
        if not company.is_current:
            texts[:-1] = company.labels()[:-1]
        if company.given:
            texts[-1] += " (yours to change)"
        return overlay_key(texts, has_marks=self.parts.has_overlays)

    # The parts, by name.

    def control(self, name: str) -> w.Widget:
        makers = {**self.defines.controls(), **self.own_controls()}
        shared = {"light": self.lighting.widget, "preset": self.presets.widget}
        if name in makers:
            return self.parts.add(name, makers[name](), is_control=True)
        if name in self.controls.offered or name in self.short_names:
            return self.controls.add(self.short_names.get(name, name))
        if name not in shared:
            known = [*self.controls.offered, *self.short_names, *makers, *shared]
            raise LnbError(unknown("control", name, dict.fromkeys(known)))
        return shared[name]

    def view(self, name: str) -> w.Widget:
        makers = self.own_views()
        if name in makers:
            return self.parts.add(name, makers[name]())
        if name not in (PLANT, FROM_ABOVE):
            raise LnbError(unknown("view", name, [PLANT, FROM_ABOVE, *makers]))
        if self.scene:
            raise LnbError(f'Choose one of the views "{PLANT}" and "{FROM_ABOVE}".')

        def clicked(owner: int) -> None:
            if owner <= FIRST_OWNER and self.company.twins:
                self.tell(self.company.describe(owner))
            elif self.inspector and self.parts.is_in_sight(self.inspector):
                self.inspector.choose_module(owner)
            else:
                self.clicked(owner)

        aspect = self.aspect
        if self.company.twins:
            aspect = max(aspect, ASPECT_IN_COMPANY)
        self.scene = Scene("The plant in 3D", aspect, self.picking(clicked), self.sketch_bytes)
        self.scene.above.observe(lambda change: self.look(above=change["new"]), "value")
        self.held.append(self.scene.widget)
        return self.scene.widget

    def tabbed(self, pages: Mapping[str, w.Widget]) -> w.Widget:
        def turned() -> None:
            if self.inspector:
                self.inspector.choose_rule(None)
            self.redraw()

        self.parts.tabs = Tabs(pages, self.guarded(turned))
        return self.parts.tabs.widget

    def rules_page(self) -> w.Widget:
        return stacked(self.control("rules"), self.parts.add("word", Inspector(self)))

    # From the user to the state.

    def change(self, **values: Any) -> None:
        self._ask(self.state.change, values)

    def look(self, **view: Any) -> None:
        self._ask(self.state.look, view)

    def offer_text(self, **texts: str) -> None:
        self._ask(self.state.offer_text, texts)

    def _ask(self, action: Callable[..., None], changes: Values) -> None:
        before = self.state.settings
        with self.message.reporting():
            action(changes, step=tuple(changes) if self.sketching else None)
        if self.state.settings == before:  # The value was refused, so its control must snap back.
            self._show_controls()

    def load(self, values: Values, *view_and_typed: Values) -> None:
        """Start afresh from a preset or a file."""
        start = partial(self.state.start_from, values, *view_and_typed)
        self.restore(start, with_camera=True)

    def restore(self, action: Callable[[], None], with_camera: bool = False) -> None:
        """Do something that replaces the whole state."""
        self.timebar.stop()
        if with_camera and self.scene:
            self.scene.forget()
        self.guarded(action)()

    def guarded(self, action: Callable[..., None]) -> Callable[..., None]:
        return self.message.reporting()(action)

    @contextmanager
    def moving(self) -> Iterator[None]:
        # With no finished picture yet, there is no room to sketch in.
        self.sketching = self.framing.setting is not None
        try:
            yield
        finally:
            self.sketching = False

    def picking(self, action: Callable[[int], None]) -> Callable[..., None]:
        """After a failed run the picture is of other settings, so a click on it means nothing."""

        def pick(owner: int) -> None:
            if self.is_drawn:
                action(owner)
                self.selection.value += block(self.lighting.describe(owner))

        return self.guarded(pick)

    def tell(self, text: str) -> None:
        """Answer a click."""
        self.selection.value = block(text)

    # From the state to the page.

    def _follow(self, before: Settings, is_replaced: bool) -> None:
        values, view, _ = self.state.settings
        self.toolbar.resume.keep(is_moving=self.sketching)
        self._show_controls(before.values if self.sketching else None)
        self.save_buttons.output.value = ""
        if not is_replaced and values == before.values and view == before.view:
            return

        has_time_moved = values["time"] != before.values["time"]
        if has_time_moved:
            self.guarded(self.company.share_time)()

        is_playing = self.timebar.play.playing
        if is_replaced or is_playing or not self.motion.sketch:
            compares = not (is_replaced or is_playing)
            is_same_chart = view["charted"] == before.view["charted"]
            self.heading.remember(compares)
            self.parts.remember(compares and is_same_chart)

        if is_replaced or has_time_moved:
            self.replay = None
        if not is_replaced:
            start = self.replay_from(before.values, values)
            if start is not None:
                self.replay = start

        self.is_drawn = False
        self.pacer.drop(INSPECTING)
        self.tell("" if self.is_small else self.hint)
        self.redraw()

    def _follow_company(self) -> None:
        with self.state.lock:
            self.is_drawn = False
            self.save_buttons.output.value = ""
            self._show_controls()
            self.redraw()

    def _show_controls(self, before: Values | None = None) -> None:
        """`before` is given while a control moves, so that only those that changed are updated."""
        values, view, typed = self.state.settings
        self.toolbar.show()
        refusals = [self.state.refusals[name] for name in typed]
        self.message.refuse(*refusals)
        with self.message.reporting():
            self.controls.show(before)
            self.presets.show(values)
            self.lighting.show(view, self.model)
            self.parts.show_controls(self.model)
            if self.scene:
                self.scene.above.value = view["above"]

    def _come_to_rest(self) -> None:
        if not self.timebar.play.playing:
            self.finish()

    def finish(self) -> None:
        """Replace a sketch by the full picture."""
        self.state.rest()
        if self.motion.sketch:
            failure = self.message.failure
            self.toolbar.resume.keep()
            self._show_controls()
            if not self.pacer.widget.is_stopped:  # Stopped work is finished by "Go on".
                self.redraw()
            if failure:
                self.message.fail(failure)

    def redraw(self) -> None:
        self.pacer.run("Growing", self._draw_afresh)
        if not self.is_drawn:
            self._count_sketch()

    def _count_sketch(self) -> None:
        """Tell the browser the number of this sketch, or 0 for a full picture."""
        self.motion.sketch = self.motion.sketch + 1 if self.sketching else 0

    def _draw_afresh(self) -> None:
        self.grow()
        grounds = self.framing.grounds, self.company.grounds
        if not self.sketching and self._surveyed != grounds:
            self._survey()
            self._surveyed = grounds
        self.draw()
        self.is_drawn = True
        self.message.note(*self.company.notes(), *self.notes())
        self.timebar.play.start = self._first_frame()
        self._count_sketch()

    def _first_frame(self) -> int | None:
        """The frame at which ▶ starts, or None if it plays on from the present."""
        if self.replay is not None:
            return self.timebar.frame_of(self.replay)
        is_at_home = self.model.time == self.state.home.values["time"]
        return 0 if is_at_home else None

    def draw(self) -> None:
        # All is computed first, so that a failure leaves the last picture whole.
        picture = self.picture() if self.scene else None
        if picture and self.inspector:
            picture = picture._replace(mesh=self.inspector.lit(picture.mesh))
        roll = self._roll_html()
        words = self.lighting.headed(self.words())

        self.heading.show(words)
        self.roll.value = roll
        if self.scene and picture and self.framing.setting:
            sky = self.lighting.sky
            self.scene.place_sun(sky if isinstance(sky, tuple) else None)
            self.scene.is_playing = self.timebar.play.playing
            self.scene.show(picture, self.framing.setting, self.sketching)
        self.parts.show_views(self.model, self.company.now())

    def still(self) -> tuple[bytes, str] | None:
        if not self.is_drawn:
            return None
        look = self.model.appearance
        title = self.heading.words.title
        shown = self.scene.mesh if self.scene else None
        mesh = shown or look.mesh()
        about = f"{type(self.model).__name__} in 3D. {title}."
        height = SMALL_STILL_HEIGHT if self.is_small else STILL_HEIGHT
        return snapshot(look, mesh, title, TO_REVIVE, height), about

    def close(self) -> None:
        """Stop following the model."""
        if self.comm is not None and hasattr(self, "state"):
            self.state.close()
        if hasattr(self, "company"):
            self.company.close()
        super().close()

    def __repr__(self) -> str:
        return f"<{type(self.model).__name__} explorer: run the cells up to this one to use it>"
