"""The cotton explorer: a treated plant beside its control."""

from dataclasses import replace
from functools import partial

import ipywidgets as w
import numpy as np

from lnb.errors import listing
from lnb.geometry.mesh import Mesh, merge
from lnb.models.base import history
from lnb.models.cotton import Cotton
from lnb.models.cotton.canopy import spacing
from lnb.models.cotton.cuts import LAST_DAY
from lnb.models.cotton.model import SEASON
from lnb.models.cotton.seasons import SEASONS, season_of
from lnb.models.cotton.tables import organs, place_of
from lnb.models.cotton.treatments import UNCUT, as_a_treatment, named_cuts
from lnb.models.parameters import Frozen
from lnb.rendering.growth_frame import GrowthFrame, Room, enclosing
from lnb.widgets import cotton_charts, cotton_cuts, seasons
from lnb.widgets.controls import Slider
from lnb.widgets.cotton_cuts import in_force, is_cut
from lnb.widgets.explorer import PLANT, Explorer
from lnb.widgets.heading import Words
from lnb.widgets.markup import counted, side_by_side, stacked
from lnb.widgets.parts import Makers, Part
from lnb.widgets.scene import Mark, Picture, Setting, ring_round
from lnb.widgets.state import Values

CROP = "bolls", "lai", "nodes"
CONTROL = -2  # The owner of the control's faces.
VIEWPOINT = 0, 10
LEAD_IN = 4  # The days that ▶ shows before a cut.
CUTTING = {*UNCUT, "cut_day", "treated_node"}


class CottonExplorer(Explorer[Cotton]):
    main = ("treatment", "treated_node", "day", "share", "density", "season", "coloring")
    more = (
        *("site_income", "threshold", "branch_share", "photosynthesis", "temperature"),
        *("branch_scale", "physiology", "primordia"),
    )
    short_names = Frozen(day="cut_day", share="leaf_area_removed")
    hint = "Click a leaf of the right-hand plant to cut it."

    def prepare(self) -> None:
        self.untreated = Cotton()
        self._is_control_current = True
        self.parts.add_remedy("field", seasons.field_crop_button(self), is_control=True)
        self.parts.add_remedy("cuts", cotton_cuts.cut_list(self), is_control=True)

    def own_controls(self) -> Makers:
        return {
            "treatment": partial(cotton_cuts.treatment_buttons, self),
            "season": partial(seasons.chooser, self),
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

    def time_range(self, span: float) -> tuple[float, float]:
        return (0, len(self.model.weather)) if self.model.weather else super().time_range(span)

    def _table(self) -> Part:
        def update() -> None:
            control = self._control_of(self.model) if self._is_control_current else None
            table.value = cotton_charts.comparison(self.model, control, self._treatment())

        table = w.HTML()
        return Part(table, update)

    def load(self, values: Values, *view_and_typed: Values) -> None:
        """The preset of a crop leaves the user's own weather in place. A file does not."""
        weather = self.model.weather
        is_own = weather and not season_of(weather)
        if is_own and values["weather"] and not view_and_typed:
            super().load({**values, "weather": weather, "time": len(weather)})
            self.tell("This is the field crop, in your own weather.")
        else:
            super().load(values, *view_and_typed)

    # Cutting.

    def _treatment(self) -> str | None:
        """Which of the paper's treatments the cuts amount to, if any."""
        values = in_force(self.model.parameters)
        has_others = values["defoliation"] or values["leaf_area_removed"]
        return None if has_others else str(values["treatment"])

    def shown_values(self, values: Values) -> Values:
        return in_force(values)

    def accompany(self, changes: Values) -> Values:
        """A treatment follows its controls, and keeps its timing against the node's own leaf."""
        if not changes.keys() & CUTTING:
            return changes
        model = self.model
        extra = as_a_treatment(model.parameters)
        if "treated_node" in changes and not model.leaf_area_removed:
            node = Cotton.treated_node.convert(changes["treated_node"])
            self._sync_control()
            old, new = (self.untreated.appears((n, 0)) for n in (model.treated_node, node))
            day = extra.get("cut_day", model.cut_day) + (new - old if old and new else 0)
            extra["cut_day"] = min(max(day, 1), LAST_DAY)
        return {**extra, **changes}

    def replay_from(self, before: Values, values: Values) -> float | None:
        days = [cut[0] for cut in set(named_cuts(values)) - set(named_cuts(before))]
        is_moved = any(values[name] != before[name] for name in ("leaf_area_removed", "cut_day"))
        if values["leaf_area_removed"] and is_moved:
            days.append(values["cut_day"])
        return min(min(days) - LEAD_IN, values["time"]) if days else None

    def clicked(self, owner: int) -> None:
        model = self.model
        if owner < 0:
            self.tell("That is the control. Click the plant on the right.")
            return
        module = model.word[owner]
        about = model.appearance.describe(owner)
        if module.name == "L":
            _, origin, node, _, _, side = map(int, (*module.parameters, 0)[:6])
            about += " " + self._cut(place_of(origin, node, side) if origin else (node, 0))
        self.tell(about)

    def _cut(self, leaf: tuple[int, ...]) -> str:
        """Cut it on the day of the cut, or as soon after that as it can be, and say which."""
        model = self.model
        values = in_force(model.parameters)
        earliest = (model.appears(leaf, model.time) or 0) + 1
        day = min(max(earliest, values["cut_day"]), LAST_DAY)
        if (day, *leaf) not in model.all_cuts:
            changes = {"defoliation": (*values["defoliation"], (day, *leaf))}
            self.change(**changes | as_a_treatment({**values, **changes}))
        why = "" if day == values["cut_day"] else ", the day after it appeared"
        return f"Cut on day {day}{why}. Press ▶."

    # The control.

    def _control_of(self, plant: Cotton) -> Cotton:
        if not is_cut(plant.parameters):
            return plant
        is_now = plant.time == self.untreated.time
        return self.untreated if is_now else self.untreated.at(plant.time)

    def _sync_control(self) -> None:
        wanted = {**self.model.parameters, **UNCUT}
        present = self.untreated.parameters
        changes = {name: v for name, v in wanted.items() if v != present[name]}
        self.untreated.update(**changes | {"time": wanted["time"]})

    def grow(self) -> None:
        """Growing a second season would halve the pace of a slider, so a control that must grow
        again waits until the slider is let go. A stand is so slow that all of its sliders wait."""
        model = self.model
        for name, control in self.controls.items():
            if isinstance(control, Slider) and name != "time":
                control.slider.continuous_update = not (model.density or name == "density")
        growing = (name for name in history.depends_on(Cotton) if name not in CUTTING)
        grows_alike = all(getattr(model, name) == getattr(self.untreated, name) for name in growing)
        waits = is_cut(model.parameters) and self.sketching and not (grows_alike or model.density)
        self._is_control_current = not waits
        if self._is_control_current:
            self._sync_control()
            model.share_start(self.untreated)
        super().grow()

    # What is said and shown.

    def notes(self) -> list[str]:
        model, notes = self.model, self.model.notes
        if not model.physiology:
            return [*notes, "The template has no carbon, so a cut leaf changes nothing else."]
        if model.all_cuts and not notes and (day := min(model.all_cuts)[0]) > model.time:
            return [f"The cut comes on day {day}. Play on to see it."]
        if model.density:
            notes.append(f"It grew among copies, {spacing(model.density):.0f} cm apart.")
        if seasons.is_greenhouse_plant_outdoors(model):
            notes.append("This is the greenhouse plant, which is far larger than a crop's.")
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
        if not model.all_cuts:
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
        if model.weather and model.density and not model.all_cuts:
            return Words(f"{results.pop('crop')} of bolls", results, details)
        title = f"Branch {node}: {counted(branch['nodes'], 'node')}, {branch['length_cm']:.0f} cm"
        return Words(title, results, [*details, f"branches drawn at {model.branch_scale:.0%}"])

    def survey(self, ahead: GrowthFrame[Cotton]) -> None:
        control = self.framing.look_ahead(self.untreated) if self.model.all_cuts else ahead
        super().survey(ahead)
        self.framing.setting = Setting(VIEWPOINT, "cm")
        if rooms := [each.room for each in (control, ahead) if each.room]:
            reach = np.abs([room.corners for room in rooms]).max(axis=(0, 1))
            corners = np.array([reach * [-1, 0, -1], reach])
            self.framing.room = Room(corners, VIEWPOINT, max(room.full_size for room in rooms))

    def _half_mesh(self, plant: Cotton) -> Mesh:
        apart = spacing(plant.density) if plant.density else None
        return self.lighting.colored(self.plain_mesh(plant, 0.5), plant, self.sketching, apart)

    def picture(self) -> Picture:
        # The treated plant comes last, since a click asks for its light.
        model = self.model
        untreated = self._half_mesh(self._control_of(model))
        differs = any(cut[0] <= model.time for cut in model.all_cuts)
        treated = self._half_mesh(model) if differs or not self._is_control_current else untreated
        colors = untreated.colors if self._is_control_current else 0.55 + 0.4 * untreated.colors
        untreated = replace(untreated, colors=colors, owners=np.full(len(untreated.faces), CONTROL))

        # The two stand further apart as they grow, so that seedlings too fill the view.
        frame = enclosing([self.framing.frame(untreated), treated.bounds])
        right = np.array([0.45 * np.ptp(frame[:, 0]), 0, 0])
        treated = treated.moved(0, right)
        days = sorted({cut[0] for cut in model.all_cuts})
        name = f"cut on day {listing(days, 2)}" if days else "treated"
        names = [Mark(-right, "control"), Mark(right, name)]
        return Picture(
            merge([untreated.moved(0, -right), treated]),
            frame + np.array([-right, right]),
            [*names, *self.marks(treated)],
            treated.bounds.mean(axis=0),
        )

    def marks(self, mesh: Mesh) -> list[Mark]:
        """A ring on each leaf that is named for cutting, and once it is cut, where it stood."""
        word = self.model.word
        cuts = named_cuts(self.model.parameters)
        places = {organ: organs(word, organ).places for organ in "IL" if cuts}
        marks: list[Mark] = []
        for day, node, position, *side in cuts:
            is_gone = day <= self.model.time
            organ = "I" if is_gone else "L"
            is_there = (places[organ] == (node, position, *(side or [0]))).all(axis=1)
            for owner in word.positions(organ)[is_there]:
                marks += ring_round(mesh, owner, at_its_end=is_gone)
        return marks
