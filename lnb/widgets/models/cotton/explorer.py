"""The cotton explorer: a treated plant beside its control."""

from functools import partial
from typing import Any

import ipywidgets as w

from lnb.geometry.mesh import Mesh
from lnb.models.cotton import Cotton
from lnb.models.cotton.canopy import spacing
from lnb.models.cotton.cuts import LAST_DAY
from lnb.models.cotton.seasons import season_of
from lnb.models.cotton.tables import LAYOUTS, organs, place_of
from lnb.models.cotton.treatments import as_a_treatment, named_cuts
from lnb.widgets.controls import Slider
from lnb.widgets.explorer import PLANT, Explorer
from lnb.widgets.markup import side_by_side, stacked
from lnb.widgets.models.cotton import charts, cuts, seasons
from lnb.widgets.models.cotton.control import Control
from lnb.widgets.models.cotton.guide import CottonGuide, in_force
from lnb.widgets.parts import Makers, Part
from lnb.widgets.scene import Mark, ring_round
from lnb.widgets.state import Values

CROP = "bolls", "lai", "nodes"
LEAD_IN = 4  # The days that ▶ shows before a cut.


class CottonExplorer(CottonGuide, Explorer[Cotton]):
    draws_control = True
    hint = "Click a leaf of the right-hand plant to cut it."

    def usual_company(self) -> Control:
        return Control(self.model)

    @property
    def untreated(self) -> Cotton | None:
        """The control, if that is the plant's company and has caught up."""
        is_there = isinstance(self.company, Control) and self.company.is_current
        return self.company.now()[0] if is_there else None

    def prepare(self) -> None:
        if isinstance(self.company, Control):
            self._uncut = self.company.twins[0]
        self.parts.add_remedy("field", seasons.field_crop_button(self), is_control=True)
        self.parts.add_remedy("cuts", cuts.cut_list(self), is_control=True)

    def own_controls(self) -> Makers:
        return {
            "treatment": partial(cuts.treatment_buttons, self),
            "season": partial(seasons.chooser, self),
        }

    def own_views(self) -> Makers:
        return {
            "pool": partial(charts.pools, lambda: self.model.treated_node),
            "fruit": charts.fruit_map,
            "table": self._table,
            **{name: partial(seasons.crop_chart, name) for name in CROP},
        }

    def stage(self) -> w.Widget:
        results = stacked(self.view("pool"), self.view("fruit"), self.view("table"))
        crop = stacked(*map(self.view, CROP))
        tabs = self.tabbed({"Results": results, "Crop": crop, "Rules": self.rules_page()})
        return side_by_side(stacked(self.view(PLANT)), tabs)

    def _table(self) -> Part:
        def update() -> None:
            table.value = charts.comparison(self.model, self.untreated, self._treatment())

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

    def replay_from(self, before: Values, values: Values) -> float | None:
        new_cuts = set(named_cuts(values)) - set(named_cuts(before))
        days = [day for day, *_ in new_cuts]
        is_moved = any(values[name] != before[name] for name in ("leaf_area_removed", "cut_day"))
        if values["leaf_area_removed"] and is_moved:
            days.append(values["cut_day"])
        if not days:
            return None
        now: float = values["time"]
        return min(min(days) - LEAD_IN, now)

    def clicked(self, owner: int) -> None:
        model = self.model
        about = model.appearance.describe(owner)
        if model.word[owner].name == "L":
            leaf = LAYOUTS["L"].one(model.word, owner)
            origin = int(leaf["or"])
            node = int(leaf["node"])
            side = int(leaf["side"])
            place = place_of(origin, node, side) if origin else (node, 0)
            about += " " + self._cut(place)
        self.tell(about)

    def _cut(self, leaf: tuple[int, ...]) -> str:
        """Cut it on the day of the cut, or as soon after that as it can be, and say which."""
        model = self.model
        values = in_force(model.parameters)
        earliest = (model.appears(leaf, model.time) or 0) + 1
        day = min(max(earliest, values["cut_day"]), LAST_DAY)
        cut = (day, *leaf)
        if cut not in model.all_cuts:
            changes: dict[str, Any] = {"defoliation": (*values["defoliation"], cut)}
            changes |= as_a_treatment({**values, **changes})
            self.change(**changes)
        why = "" if day == values["cut_day"] else ", the day after it appeared"
        return f"Cut on day {day}{why}. Press ▶."

    def grow(self) -> None:
        """A stand is so slow that its sliders wait until they are let go."""
        for name, control in self.controls.items():
            if isinstance(control, Slider) and name != "time":
                is_slow = self.model.density or name == "density"
                control.slider.continuous_update = not is_slow
        super().grow()

    # What is said and shown.

    def spacing(self, model: Cotton) -> float | None:
        return spacing(model.density) if model.density else None

    def marks(self, mesh: Mesh) -> list[Mark]:
        """A ring on each leaf that is named for cutting, and once it is cut, where it stood."""
        word = self.model.word
        cuts = named_cuts(self.model.parameters)
        if not cuts:
            return []
        places = {organ: organs(word, organ).places for organ in "IL"}
        marks: list[Mark] = []
        for day, node, position, *rest in cuts:
            side = rest[0] if rest else 0
            is_gone = day <= self.model.time
            organ = "I" if is_gone else "L"
            is_there = (places[organ] == (node, position, side)).all(axis=1)
            for owner in word.positions(organ)[is_there]:
                marks += ring_round(mesh, owner, at_its_end=is_gone)
        return marks
