"""The controls of a model that has no explorer of its own."""

from collections.abc import Sequence

from lnb.models.base import Model, declarations
from lnb.models.parameters import Choice, Flag, Number
from lnb.widgets.guide import Guide

MOST_IN_VIEW = 6


class PlainGuide(Guide[Model]):
    def _names(self) -> list[str]:
        return [
            name
            for name, kind in declarations(type(self.model)).items()
            if name != "time" and isinstance(kind, Number | Flag | Choice)
        ]

    @property
    def main(self) -> Sequence[str]:  # type: ignore[override]
        return self._names()[:MOST_IN_VIEW]

    @property
    def more(self) -> Sequence[str]:  # type: ignore[override]
        return self._names()[MOST_IN_VIEW:]
