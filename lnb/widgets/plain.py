"""The explorer for a model that has none of its own: its controls, and the plant."""

import ipywidgets as w

from lnb.models.base import Model, declarations
from lnb.models.grown import Grown
from lnb.models.parameters import Choice, Flag, Number
from lnb.widgets.explorer import PLANT, Explorer
from lnb.widgets.heading import Words
from lnb.widgets.markup import side_by_side, stacked

MOST_IN_VIEW = 6


class PlainExplorer(Explorer[Model]):
    def prepare(self) -> None:
        names = [
            name
            for name, kind in declarations(type(self.model)).items()
            if name != "time" and isinstance(kind, Number | Flag | Choice)
        ]
        self.main, self.more = names[:MOST_IN_VIEW], names[MOST_IN_VIEW:]

    def stage(self) -> w.Widget:
        if not isinstance(self.model, Grown):
            return super().stage()
        return side_by_side(stacked(self.view(PLANT)), self.tabbed({"Rules": self.rules_page()}))

    def words(self) -> Words:
        summary = (self.model.__doc__ or "").partition("Parameters\n")[0].partition("\n")[0]
        return Words(type(self.model).__name__, details=[summary])
