"""What an explorer says of a cotton plant, and how its controls go together."""

from collections.abc import Mapping

import numpy as np

from lnb.models.cotton import Cotton
from lnb.models.cotton.canopy import spacing
from lnb.models.cotton.cuts import LAST_DAY
from lnb.models.cotton.parameters import SEASON, SWITCHES
from lnb.models.cotton.seasons import SEASONS, season_of
from lnb.models.cotton.treatments import UNCUT, as_a_treatment
from lnb.models.grown import reads
from lnb.models.parameters import Frozen
from lnb.widgets.guide import Guide
from lnb.widgets.heading import Words
from lnb.widgets.markup import counted
from lnb.widgets.state import Values, bring_to

STEADY = "One temperature"
CUTTING = {*UNCUT, "cut_day", "treated_node"}


def in_force(values: Values) -> Values:
    """The parameters, with a list of cuts that amounts to a treatment given as that."""
    return {**values, **as_a_treatment(values)}


def is_cut(values: Values) -> bool:
    return any(values[name] != uncut for name, uncut in UNCUT.items())


def is_greenhouse_plant_outdoors(plant: Cotton) -> bool:
    return bool(plant.weather and not plant.carrying_days)


def _heat_limit(plant: Cotton) -> float:
    """The warmest week that costs no flower. Edited rules may #define their own, or have none."""
    if not (plant.heat_damage and reads(plant.rules, "heat_limit")):
        return np.inf
    return plant.constants.get("HEAT_LIMIT", plant.heat_limit)


class CottonGuide(Guide[Cotton]):
    main = ("treatment", "treated_node", "day", "share", "density", "season", "coloring")
    more = (
        "site_income",
        "threshold",
        "branch_share",
        "photosynthesis",
        "temperature",
        "branch_scale",
        "physiology",
        "primordia",
        *SWITCHES,
    )
    short_names = Frozen(day="cut_day", share="leaf_area_removed")
    draws_control = False  # Whether it stands in the picture.
    _uncut: Cotton | None = None

    def uncut(self) -> Cotton:
        """The same plant with no leaf cut."""
        self._uncut = self._uncut or self.model.with_changes(**UNCUT)
        bring_to(self._uncut, {**self.model.parameters, **UNCUT})
        return self._uncut

    @property
    def untreated(self) -> Cotton | None:
        """The control, if the plant is compared with that."""
        return None if self.others else self.uncut()

    def menus(self) -> Mapping[str, Mapping[str, Values]]:
        seasons = {name: season.settings for name, season in SEASONS.items()}
        return {"season": {STEADY: {"weather": ()}, **seasons}}

    def time_range(self, span: float) -> tuple[float, float]:
        plants = self.model, *self.others
        days = [len(plant.weather) for plant in plants if plant.weather]
        return (0, min(days)) if days else super().time_range(span)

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
            uncut = self.uncut()
            old = uncut.appears((model.treated_node, 0))
            new = uncut.appears((node, 0))
            delay = new - old if old and new else 0
            day = extra.get("cut_day", model.cut_day) + delay
            extra["cut_day"] = min(max(day, 1), LAST_DAY)
        return {**extra, **changes}

    def notes(self) -> list[str]:
        model = self.model
        notes = model.notes
        if not model.physiology:
            return [*notes, "The template has no carbon, so a cut leaf changes nothing else."]
        if model.all_cuts and not notes:
            day, *_ = min(model.all_cuts)
            if day > model.time:
                return [f"The cut comes on day {day}. Play on to see it."]

        if model.density:
            notes.append(f"It grew among copies, {spacing(model.density):.0f} cm apart.")
        if is_greenhouse_plant_outdoors(model):
            notes.append("This is the greenhouse plant, which is far larger than a crop's.")
        limit = _heat_limit(model)
        is_hot = max(model.weather or [model.temperature]) > limit
        if is_hot:
            notes.append(
                f"A week above {limit:g} °C sterilises flowers. "
                "Losing a few costs little, and many a lot."
            )
        if model.time >= SEASON and not model.harvest and not is_hot:
            notes.append("No boll has set: the plant is too cold, or too short of carbon.")
        is_treated = self._treatment() not in (None, "control")
        if is_treated and not notes and self._costs_no_node():
            notes.append(
                "This cut costs no node: the branch had all that it could make. Try an earlier day."
            )
        return notes

    def _costs_no_node(self) -> bool:
        """Whether the treated branch ends the season with as many nodes as the control's."""
        model = self.model
        control = self.untreated
        if not control or model.time < SEASON:
            return False
        node = model.treated_node
        return bool(model.branch(node)["nodes"] == control.branch(node)["nodes"])

    def in_brief(self, model: Cotton) -> str:
        return f"harvest {model.harvest:.1f} g"

    def words(self) -> Words:
        model = self.model
        node = model.treated_node
        branch = model.branch(node)
        results = {"harvest": self.in_brief(model)}
        if self.others:
            details = []
        elif not model.all_cuts:
            details = ["no leaf is cut, so the two are alike: a slider changes both"]
        elif self.untreated:
            whole = self.untreated.harvest
            if whole:
                results["share"] = f"{model.harvest / whole:.0%} of the control's {whole:.1f} g"
            details = ["only the cuts differ between the two"]
        else:
            details = ["this slider changes the pale control too, when you let go"]
        if not self.draws_control:
            details = []

        if model.density:
            results["crop"] = f"{model.density * model.harvest:.0f} g/m²"
        season = SEASONS.get(season_of(model.weather))
        if season:
            _, real_harvest = season.bolls[-1]
            details = [f"the real crop ended at {real_harvest} g/m²"]

        if model.weather and model.density and not model.all_cuts:
            return Words(f"{results.pop('crop')} of bolls", results, details)
        title = f"Branch {node}: {counted(branch['nodes'], 'node')}, {branch['length_cm']:.0f} cm"
        return Words(title, results, [*details, f"branches drawn at {model.branch_scale:.0%}"])
