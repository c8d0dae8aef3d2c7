"""What any explorer must know of a model: its main controls, its heading and its notes."""

from collections.abc import Mapping, Sequence
from typing import Any, ClassVar, Generic, TypeVar

from lnb.geometry.mesh import Mesh
from lnb.models.base import Model, declarations
from lnb.models.grown import Grown
from lnb.models.parameters import Choice, Flag, Frozen, Number
from lnb.widgets.heading import Words
from lnb.widgets.state import Values

M = TypeVar("M", bound=Model)


class Guide(Generic[M]):
    """It makes no widget, so the portable explorer can use it too. The full one derives from it."""

    model: M
    others: Sequence[M] = ()  # The models that the user has put beside it.
    sketching = False  # Whether a control is moving.
    main: Sequence[str] = ()  # The full explorer's controls, and those that it folds away.
    more: Sequence[str] = ()
    short_names: ClassVar[Mapping[str, str]] = {}  # Other names for parameters' controls.

    def words(self) -> Words:
        docstring = self.model.__doc__ or ""
        introduction, _, _ = docstring.partition("Parameters\n")
        summary, _, _ = introduction.partition("\n")
        return Words(type(self.model).__name__, details=[summary])

    def in_brief(self, model: M) -> str:
        """The result by which it is compared with its company."""
        return ""

    def notes(self) -> list[str]:
        notes = list(self.model.notes)
        if not self.sketching:
            notes += self.model.appearance.notes
        return notes

    def time_range(self, span: float) -> tuple[float, float]:
        """The ends of the time slider, given a time that it should leave room for."""
        low, high = self.time_parameter.slider
        return low, high

    def accompany(self, changes: Values) -> Values:
        """Add whatever else must change along with a control, such as #defines that have gone."""
        if "rules" not in changes or not isinstance(self.model, Grown):
            return changes
        text = changes["rules"]
        defines = self.model.defines
        kept = {name: defines[name] for name in defines if name in text}
        return {**changes, "defines": Frozen(kept)}

    def shown_values(self, values: Values) -> Values:
        """What the parameters' controls read."""
        return values

    def dressed(self, model: M, mesh: Mesh) -> Mesh:
        """Add to the mesh whatever is drawn on the plant and is no part of it."""
        return mesh

    @property
    def built_in(self) -> Any:
        """The class of lnb's own that the model is, or that its class derives from."""
        ancestry = type(self.model).__mro__
        return next(kind for kind in ancestry if kind.__module__.startswith("lnb."))

    def added_controls(self) -> list[str]:
        """The controls for what a user has added: parameters of a subclass, and #defines."""
        known = {*declarations(self.built_in), *self.main, *self.more, "time"}
        names = []
        for name, kind in declarations(type(self.model)).items():
            if name not in known and isinstance(kind, Number | Flag | Choice):
                names.append(name)
        if isinstance(self.model, Grown) and "defines" not in self.main:
            names.append("defines")
        return names

    @property
    def time_parameter(self) -> Number[Any]:
        time = declarations(type(self.model))["time"]
        assert isinstance(time, Number)
        return time

    def menus(self) -> Mapping[str, Mapping[str, Values]]:
        """For the portable explorer: by each menu's name, its choices and what they set."""
        return {}
