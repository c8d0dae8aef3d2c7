"""The cotton explorer: a treated plant beside its control."""

from functools import partial

import ipywidgets as w
import numpy as np

from lnb.geometry.mesh import Mesh
from lnb.models.cotton import Cotton
from lnb.models.cotton.canopy import spacing
from lnb.models.cotton.cuts import LAST_DAY
from lnb.models.cotton.parameters import SEASON, SWITCHES
from lnb.models.cotton.seasons import SEASONS, season_of
from lnb.models.cotton.tables import LAYOUTS, organs, place_of
from lnb.models.cotton.treatments import as_a_treatment, named_cuts
from lnb.models.parameters import Frozen
from lnb.widgets import cotton_charts, cotton_cuts, seasons
from lnb.widgets.controls import Slider
from lnb.widgets.cotton_control import CUTTING, Control
from lnb.widgets.cotton_cuts import in_force
from lnb.widgets.explorer import PLANT, Explorer
from lnb.widgets.heading import Words
from lnb.widgets.markup import counted, side_by_side, stacked
from lnb.widgets.parts import Makers, Part
from lnb.widgets.scene import Mark, ring_round
from lnb.widgets.state import Values

CROP = "bolls", "lai", "nodes"
LEAD_IN = 4  # The days that ▶ shows before a cut.


class CottonExplorer(Explorer[Cotton]):
    main = ("treatment", "treated_node", "day", "share", "density", "season", "coloring")
    more = (
        *("site_income", "threshold", "branch_share", "photosynthesis", "temperature"),
        *("branch_scale", "physiology", "primordia", *SWITCHES),
    )
    short_names = Frozen(day="cut_day", share="leaf_area_removed")
    hint = "Click a leaf of the right-hand plant to cut it."

    def usual_company(self) -> Control:
        return Control(self.model)

    @property
    def untreated(self) -> Cotton | None:
        """The control, if that is the plant's company and has caught up."""
        is_there = isinstance(self.company, Control) and self.company.is_current
        return self.company.now()[0] if is_there else None

    def prepare(self) -> None:
        self._control = self.company if isinstance(self.company, Control) else Control(self.model)
        self.parts.add_remedy("field", seasons.field_crop_button(self), is_control=True)
        self.parts.add_remedy("cuts", cotton_cuts.cut_list(self), is_control=True)

    def own_controls(self) -> Makers:
        return {
            "treatment": partial(cotton_cuts.treatment_buttons, self),
            "season": partial(seasons.chooser, self),
        }

    def own_views(self) -> Makers:
        return {
            "pool": partial(cotton_charts.pools, lambda: self.model.treated_node),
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
        plants = self.model, *self.company.given
        days = [len(plant.weather) for plant in plants if plant.weather]
        return (0, min(days)) if days else super().time_range(span)

    def _table(self) -> Part:
        def update() -> None:
            table.value = cotton_charts.comparison(self.model, self.untreated, self._treatment())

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
            return super().accompany(changes)
        model = self.model
        extra = as_a_treatment(model.parameters)
        if "treated_node" in changes and not model.leaf_area_removed:
            node = Cotton.treated_node.convert(changes["treated_node"])
            uncut = self._control.uncut()
            old, new = (uncut.appears((n, 0)) for n in (model.treated_node, node))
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
        about = model.appearance.describe(owner)
        if model.word[owner].name == "L":
            leaf = LAYOUTS["L"].one(model.word, owner)
            origin, node, side = (int(leaf[name]) for name in ("or", "node", "side"))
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

    def grow(self) -> None:
        """A stand is so slow that its sliders wait until they are let go."""
        for name, control in self.controls.items():
            if isinstance(control, Slider) and name != "time":
                control.slider.continuous_update = not (self.model.density or name == "density")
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
        limit = model.heat_limit if "HEAT_LIMIT" in model.rules and model.heat_damage else np.inf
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
            and self.untreated
            and model.time >= SEASON
            and model.branch(node)["nodes"] == self.untreated.branch(node)["nodes"]
        ):
            notes.append(
                "This cut costs no node: the branch had all that it could make. Try an earlier day."
            )
        return notes

    def in_brief(self, model: Cotton) -> str:
        return f"harvest {model.harvest:.1f} g"

    def words(self) -> Words:
        model = self.model
        node = model.treated_node
        branch = model.branch(node)
        results = {"harvest": self.in_brief(model)}
        if self.company.given:
            details = []
        elif not model.all_cuts:
            details = ["no leaf is cut, so the two are alike: a slider changes both"]
        elif self.untreated:
            if whole := self.untreated.harvest:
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

    def spacing(self, model: Cotton) -> float | None:
        return spacing(model.density) if model.density else None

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
