"""A cotton plant's usual company: the same plant with no leaf cut."""

from lnb.errors import listing
from lnb.models.base import history
from lnb.models.cotton import Cotton
from lnb.models.cotton.treatments import UNCUT
from lnb.widgets.company import Company
from lnb.widgets.models.cotton.guide import CUTTING, is_cut
from lnb.widgets.state import bring_to


class Control(Company[Cotton]):
    apart = 0.9
    elevation = 10

    def __init__(self, model: Cotton) -> None:
        super().__init__(model)
        self.twins = [model.with_changes(**UNCUT)]

    def uncut(self) -> Cotton:
        bring_to(self.twins[0], {**self.model.parameters, **UNCUT})
        return self.twins[0]

    def catch_up(self, is_sketch: bool) -> None:
        """Growing a second season would halve a slider's pace, so that waits until it is let go."""
        model = self.model
        twin = self.twins[0]
        growing = [name for name in history.depends_on(Cotton) if name not in CUTTING]
        grows_alike = all(getattr(model, name) == getattr(twin, name) for name in growing)
        waits = is_sketch and is_cut(model.parameters) and not (grows_alike or model.density)
        self.is_current = not waits
        if self.is_current:
            model.share_start(self.uncut())

    def now(self) -> list[Cotton]:
        differs = any(day <= self.model.time for day, *_ in self.model.all_cuts)
        return self.twins if differs or not self.is_current else [self.model]

    def in_the_end(self) -> list[Cotton]:
        return self.twins if self.model.all_cuts else []

    def labels(self) -> list[str]:
        days = sorted({day for day, *_ in self.model.all_cuts})
        return ["control", f"cut on day {listing(days, 2)}" if days else "treated"]

    def describe(self, owner: int) -> str:
        return "That is the control. Click the plant on the right."
