"""What an explorer says of a branching system, and how its controls go together."""

from lnb.models.branching import Branching
from lnb.models.branching.census import CYCLES
from lnb.widgets.guide import Guide
from lnb.widgets.heading import Words
from lnb.widgets.markup import counted


class BranchingGuide(Guide[Branching]):
    main = ("rules", "spread", "spiral")
    more = ("length_increment", "angle_increment")

    def time_range(self, span: float) -> tuple[float, float]:
        """Room for many more cycles would leave the paper's own figures small."""
        return 0, min(max(span, CYCLES) + 2, self.time_parameter.high)

    def notes(self) -> list[str]:
        model = self.model
        if not model.spread and not model.angle_increment:
            return [*model.notes, "With no spread, every branch lies along its mother."]
        if model.symbols > 2 or model.time < 8:
            return model.notes
        return ["This system is stuck, as most are: no rule that divides applies. Change a rule."]

    def in_brief(self, model: Branching) -> str:
        return counted(model.symbols, "symbol")

    def words(self) -> Words:
        size = {"size": self.in_brief(self.model)}
        return Words(self.model.rules, size, ["small blue dots are 0, large orange ones 1"])
