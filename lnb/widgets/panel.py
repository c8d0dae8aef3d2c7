"""The controls of a model's parameters, each made when it is first asked for."""

from functools import partial
from typing import TYPE_CHECKING, Any

import ipywidgets as w

from lnb.models.base import Model, declarations
from lnb.models.parameters import Choice, Flag, Number, Text
from lnb.widgets.controls import Control, Editor, Timebar, control_for
from lnb.widgets.messages import Messages
from lnb.widgets.state import Values

if TYPE_CHECKING:
    from lnb.widgets.explorer import Explorer


class Panel(dict[str, Control]):
    def __init__(self, explorer: "Explorer[Any]") -> None:
        super().__init__()
        self._explorer = explorer
        model: Model = explorer.model
        self.offered = {
            name: parameter
            for name, parameter in declarations(type(model)).items()
            if isinstance(parameter, Number | Flag | Choice | Text)
        }
        time = self.offered["time"]
        assert isinstance(time, Number)
        self.timebar = Timebar(time, partial(self._request, "time"), explorer.moving)
        self["time"] = self.timebar
        self.widgets = [self.timebar.widget]

    def add(self, name: str) -> w.Widget:
        if name not in self:
            request = partial(self._request, name)
            self[name] = control_for(self.offered[name], request, self._explorer.moving)
            self.widgets.append(self[name].widget)
        return self[name].widget

    def _request(self, name: str, value: Any) -> None:
        if isinstance(self[name], Editor):
            self._explorer.offer_text(**{name: value})
        else:
            self._explorer.change(**{name: value})

    def show(self, before: Values | None) -> None:
        """With `before`, a control is moving. The others are then left alone unless they differ."""
        state = self._explorer.state
        shown = self._explorer.shown_values(state.settings.values)
        values = {**shown, **state.settings.typed}
        earlier = self._explorer.shown_values(before) if before else {}
        low, high = self.timebar.limits
        if not before or not low <= values["time"] <= high:
            self.timebar.reach(*state.time_limits, values["time"])
        for name, control in self.items():
            if not before or values[name] != earlier[name]:
                control.show(values[name])

    def mark_lines(self, message: Messages) -> None:
        """Let the editor of the rules, if there is one, mark the lines that messages are about."""
        editor = self.get("rules")
        if isinstance(editor, Editor):
            message.shows_lines = False
            message.observe(lambda change: editor.mark(change["new"]), "said")
            editor.widget.on_msg(self._explorer.guarded(self._line_clicked))

    def _line_clicked(self, _: object, content: Values, __: object) -> None:
        explorer = self._explorer
        is_current = explorer.is_drawn and not explorer.state.settings.typed
        inspector = explorer.inspector
        if is_current and inspector and explorer.parts.is_in_sight(inspector):
            inspector.choose_line(content["line"])
