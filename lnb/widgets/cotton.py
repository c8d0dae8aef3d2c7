"""The cotton explorer: a treated plant beside its control."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Any

import ipywidgets as w
import numpy as np

from lnb.errors import LnbError, listing
from lnb.geometry.mesh import Mesh, merge
from lnb.models.base import history
from lnb.models.cotton import Cotton
from lnb.models.cotton.canopy import spacing
from lnb.models.cotton.cuts import LAST_DAY, Cut
from lnb.models.cotton.model import SEASON
from lnb.models.cotton.seasons import SEASONS, season_of
from lnb.models.cotton.tables import organs, place_of
from lnb.models.cotton.treatments import CUT_DAY, TREATMENT_NAMES, TREATMENTS
from lnb.models.cotton.treatments import cuts_of as treatment
from lnb.models.parameters import Integer, Real
from lnb.rendering.growth_frame import GrowthFrame, Room, enclosing
from lnb.widgets import cotton_charts, seasons
from lnb.widgets.controls import Dial, Slider
from lnb.widgets.explorer import PLANT, Explorer, Makers, timeless
from lnb.widgets.heading import Words
from lnb.widgets.markup import button, counted, side_by_side, stacked
from lnb.widgets.parts import Part
from lnb.widgets.scene import Mark, Picture, Setting, ring_round

CROP = "bolls", "lai", "nodes"
CONTROL = -2  # The owner of the control's faces.
VIEWPOINT = 0, 10
MOST_MARKS, LEAD_IN = 3, 4  # Cut leaves that are ringed, and days that ▶ shows before a cut.
YOUNG = 200  # Degree-days. A leaf that is older has done most of what it will do for its branch.
DAY = Integer(
    CUT_DAY, 1, LAST_DAY, slider=(15, SEASON), label="day of the cut",
    help="For the treatments, and for the share of the leaf area.",
)  # fmt: skip
SHARE = Real(
    0, 0, 100, label="leaf area removed", unit="%",
    help="Spread over the whole plant, in place of any other cuts. In code: defoliate(share, day)",
)  # fmt: skip


class CottonExplorer(Explorer[Cotton]):
    main = ("treatment", "treated_node", "day", "share", "density", "season", "coloring")
    more = (
        *("site_income", "threshold", "branch_share", "photosynthesis", "temperature"),
        *("branch_scale", "physiology", "primordia"),
    )
    hint = "Click a leaf of the right-hand plant to cut it."

    def prepare(self) -> None:
        self.untreated = Cotton()
        self._is_control_current = True
        self._share = 0.0
        self._spread_cuts: tuple[Cut, ...] = ()
        self.day = Dial("day", DAY, self._move_day, self.guarded, self.moving)
        self.share = Dial("share", SHARE, self._spread_out, self.guarded, self.moving)
        self.day.show(min(self.model.defoliation, default=(CUT_DAY,))[0])
        self.held += [self.day.widget, self.share.widget]

    def own_controls(self) -> Makers:
        return {
            "treatment": self._treatment_buttons,
            "season": partial(seasons.chooser, self),
            "day": partial(Part, self.day.widget),
            "share": partial(Part, self.share.widget),
        }

    def own_views(self) -> Makers:
        return {
            "pool": partial(cotton_charts.pools, self._control_of),
            "fruit": cotton_charts.fruit_map,
            "table": self._table,
            **{name: partial(seasons.crop_chart, name) for name in CROP},
        }

    def stage(self) -> w.Widget:
        results = stacked(*map(self.view, ("pool", "fruit", "table")))
        crop = stacked(*map(self.view, CROP))
        tabs = self.tabbed({"Results": results, "Crop": crop, "Rules": self.rules_page()})
        return side_by_side(stacked(self.view(PLANT)), tabs)

    def time_range(self) -> tuple[float, float]:
        return (0, len(self.model.weather)) if self.model.weather else super().time_range()

    def _table(self) -> Part:
        def update() -> None:
            control = self._control_of(self.model) if self._is_control_current else None
            table.value = cotton_charts.comparison(self.model, control, self._treatment())

        table = w.HTML()
        return Part(table, update)

    # Cutting.

    def _treatment_buttons(self) -> Part:
        buttons = [
            button(title, "Treat the marked branch", self.guarded(partial(self._treat, name)))
            for name, title in zip(TREATMENTS, TREATMENT_NAMES, strict=True)
        ]
        return Part(w.HBox(buttons))

    def _treatment(self) -> str | None:
        """Which of the paper's treatments the cuts amount to, if any."""
        cuts, node = self.model.defoliation, self.model.treated_node
        day = cuts[0][0] if cuts else 0
        return next((name for name in TREATMENTS if cuts == treatment(name, node, day)), None)

    def _treat(self, name: str) -> None:
        cuts = treatment(name, self.model.treated_node, self.day.value)
        self._sync_control()
        if problem := " ".join(self.untreated.too_early(cut) for cut in cuts).strip():
            raise LnbError(problem)
        self.model.defoliation = cuts

    def _move_day(self) -> None:
        if self._is_spread:
            self._spread_out()
        elif name := self._treatment():
            self.model.defoliation = treatment(name, self.model.treated_node, self.day.value)

    @property
    def _is_spread(self) -> bool:
        """Whether the cuts are still those that the share slider made."""
        return bool(self._spread_cuts) and self.model.defoliation == self._spread_cuts

    def _spread_out(self) -> None:
        self._sync_control()
        try:
            cuts = self.untreated.spread_cuts(self.share.value / 100, self.day.value)
            self._share, self._spread_cuts = self.share.value, cuts
            self.model.defoliation = cuts
        finally:
            self.share.show(self._share if self.model.defoliation == self._spread_cuts else 0)

    def accompany(self, changes: Mapping[str, Any]) -> Mapping[str, Any]:
        """A treatment follows the node, and keeps its timing against that node's own leaf."""
        if "treated_node" not in changes or self._is_spread:
            return changes
        model, name = self.model, self._treatment()
        node = type(model).treated_node.convert(changes["treated_node"])
        old, new = (self.untreated.appears((n, 0)) for n in (model.treated_node, node))
        self.day.show(int(np.clip(self.day.value + (new - old if old and new else 0), 1, LAST_DAY)))
        cuts = {"defoliation": treatment(name, node, self.day.value)} if name else {}
        return {**changes, **cuts}

    def changed(self, before: Mapping[str, Any], values: Mapping[str, Any]) -> None:
        super().changed(before, values)
        if new := set(values["defoliation"]) - set(before["defoliation"]):
            self.replay = min(min(new)[0] - LEAD_IN, values["time"])

    def load(self, parameters: Mapping[str, Any]) -> None:
        self.day.show(min(parameters["defoliation"], default=(CUT_DAY,))[0])
        super().load(parameters)

    def clicked(self, owner: int) -> None:
        model = self.model
        if owner < 0:
            self.tell("That is the control. Click the plant on the right.")
            return
        module, about = model.word[owner], model.appearance.describe(owner)
        if module.name == "L":
            age, origin, node, _, _, side = map(int, (*module.parameters, 0)[:6])
            leaf = place_of(origin, node, side) if origin else (node, 0)
            earliest = (model.appears(leaf, model.time) or 0) + 1
            day = max(earliest, model.time) if age < YOUNG else earliest
            self.model.defoliation = (*model.defoliation, (day, *leaf))
            about += f" Cut on day {day}{'' if age < YOUNG else ', while it was young'}. Press ▶."
        self.tell(about)

    # The control.

    def _control_of(self, plant: Cotton) -> Cotton:
        if not plant.defoliation:
            return plant
        is_now = plant.time == self.untreated.time
        return self.untreated if is_now else self.untreated.at(plant.time)

    def _sync_control(self) -> None:
        wanted, present = self.model.parameters | {"defoliation": ()}, self.untreated.parameters
        changes = {name: v for name, v in wanted.items() if v != present[name]}
        self.untreated.update(**changes | {"time": wanted["time"]})

    def _follow_model(self) -> bool:
        """Bring the control up to date, and say whether it is.

        Growing a second season would halve the pace of a slider, so a control that must grow again
        waits until the slider is let go.
        """
        model, control = self.model, self.untreated
        grows_alike = all(
            getattr(model, name) == getattr(control, name)
            for name in history.depends_on(Cotton)
            if name != "defoliation"
        )
        if model.defoliation and self.sketching and not grows_alike and not model.density:
            return False
        self._sync_control()
        model.share_start(control)
        return True

    def redraw(self) -> None:
        """A stand is slow to grow, so it says so, and its sliders act when let go."""
        in_a_stand = bool(self.model.density)
        for name, control in (self.controls | {"day": self.day, "share": self.share}).items():
            if isinstance(control, Slider) and name != "time":
                control.slider.continuous_update = not (in_a_stand or name == "density")
        if in_a_stand and timeless(self.model.parameters) != timeless(self._shown or {}):
            self.message.note("Growing the stand…")
        with self.message.reporting():
            self._is_control_current = self._follow_model()
        if self._is_spread or self._treatment() not in (None, "control"):
            self.day.show(self.model.defoliation[0][0])
        self.share.show(self._share if self._is_spread else 0)
        super().redraw()

    # What is said and shown.

    def notes(self) -> list[str]:
        model, notes = self.model, self.model.notes
        if not model.physiology:
            return [*notes, "The template has no carbon, so a cut leaf changes nothing else."]
        if model.defoliation and not notes and (day := min(model.defoliation)[0]) > model.time:
            return [f"The cut comes on day {day}. Play on to see it."]
        if model.density:
            notes.append(f"It grew among copies, {spacing(model.density):.0f} cm apart.")
        if model.weather and not model.carrying_days:
            notes.append(
                "This is the greenhouse plant. For a crop, choose the preset A field crop."
            )
        # Saved plants may have another limit in their rules, or none.
        limit = model.heat_limit if "HEAT_LIMIT" in model.rules else np.inf
        limit = model.loaded.numbers.get("HOT", limit)
        if is_hot := max(model.weather or [model.temperature]) > limit:
            notes.append(
                f"A week above {limit:g} °C sterilises flowers. "
                "Losing a few costs little, and many a lot."
            )
        if model.time >= SEASON and not model.harvest and not is_hot:
            notes.append("No boll has set: the plant is too cold, or too short of carbon.")
        node = model.treated_node
        treated = self._treatment() not in (None, "control") and not notes
        if (
            treated
            and self._is_control_current
            and model.time >= SEASON
            and model.branch(node)["nodes"] == self.untreated.branch(node)["nodes"]
        ):
            notes.append(
                "This cut costs no node: the branch had all that it could make. Try an earlier day."
            )
        return notes

    def words(self) -> Words:
        model, node = self.model, self.model.treated_node
        branch, whole = model.branch(node), self._control_of(model).harvest
        results = {"harvest": f"harvest {model.harvest:.1f} g"}
        if not model.defoliation:
            details = ["no leaf is cut, so the two are alike: a slider changes both"]
        elif self._is_control_current:
            if whole:
                results["share"] = f"{model.harvest / whole:.0%} of the control's {whole:.1f} g"
            details = ["only the cuts differ between the two"]
        else:
            details = ["this slider changes the pale control too, when you let go"]
        if model.density:
            results["crop"] = f"{model.density * model.harvest:.0f} g/m²"
        if season := SEASONS.get(season_of(model.weather)):
            details = [f"the real crop ended at {season.bolls[-1][1]} g/m²"]
        if model.weather and model.density and not model.defoliation:
            return Words(f"{results.pop('crop')} of bolls", results, details)
        title = f"Branch {node}: {counted(branch['nodes'], 'node')}, {branch['length_cm']:.0f} cm"
        return Words(title, results, [*details, f"branches drawn at {model.branch_scale:.0%}"])

    def survey(self, ahead: GrowthFrame[Cotton]) -> None:
        control = self.look_ahead(self.untreated) if self.model.defoliation else ahead
        super().survey(ahead)
        self.setting = Setting(VIEWPOINT, "cm")
        if rooms := [each.room for each in (control, ahead) if each.room]:
            reach = np.abs([room.corners for room in rooms]).max(axis=(0, 1))
            corners = np.array([reach * [-1, 0, -1], reach])
            self.room = Room(corners, VIEWPOINT, max(room.full_size for room in rooms))

    def _half_mesh(self, plant: Cotton) -> Mesh:
        apart = spacing(plant.density) if plant.density else None
        return self.lighting.colored(self.plain_mesh(plant, 0.5), plant, self.sketching, apart)

    def picture(self) -> Picture:
        # The treated plant comes last, since a click asks for its light.
        model = self.model
        untreated = self._half_mesh(self._control_of(model))
        is_cut = any(cut[0] <= model.time for cut in model.defoliation)
        treated = self._half_mesh(model) if is_cut or not self._is_control_current else untreated
        colors = untreated.colors if self._is_control_current else 0.55 + 0.4 * untreated.colors
        untreated = replace(untreated, colors=colors, owners=np.full(len(untreated.faces), CONTROL))

        # The two stand further apart as they grow, so that seedlings too fill the view.
        frame = enclosing([self.frame(untreated), treated.bounds])
        right = np.array([0.45 * np.ptp(frame[:, 0]), 0, 0])
        treated = treated.moved(0, right)
        days = sorted({cut[0] for cut in model.defoliation})
        name = f"cut on day {listing(days, 2)}" if days else "treated"
        names = [Mark(-right, "control"), Mark(right, name)]
        return Picture(
            merge([untreated.moved(0, -right), treated]),
            frame + np.array([-right, right]),
            [*names, *self.marks(treated)],
            treated.bounds.mean(axis=0),
        )

    def marks(self, mesh: Mesh) -> list[Mark]:
        """A ring on each doomed leaf, and once it is cut, where it stood."""
        word, marks = self.model.word, list[Mark]()
        cuts = self.model.defoliation if len(self.model.defoliation) <= MOST_MARKS else ()
        for day, node, position, *side in cuts:
            is_cut = day <= self.model.time
            organ, place = "I" if is_cut else "L", (node, position, *(side or [0]))
            for owner in word.positions(organ)[(organs(word, organ).places == place).all(axis=1)]:
                marks += ring_round(mesh, owner, at_its_end=is_cut)
        return marks
