"""The explorer for a model that has none of its own: its controls, and the plant."""

import ipywidgets as w

from lnb.models.base import Model
from lnb.models.grown import Grown
from lnb.widgets.explorer import PLANT, Explorer
from lnb.widgets.markup import side_by_side, stacked
from lnb.widgets.models.plain.guide import PlainGuide


class PlainExplorer(PlainGuide, Explorer[Model]):
    def stage(self) -> w.Widget:
        if not isinstance(self.model, Grown):
            return super().stage()
        plant = stacked(self.view(PLANT))
        tabs = self.tabbed({"Rules": self.rules_page()})
        return side_by_side(plant, tabs)
