"""A widget's life in a notebook: closed when its cell runs again, and a still once reopened."""

from base64 import b64encode
from collections.abc import Iterator
from html import escape
from itertools import islice
from typing import Any

import ipywidgets as w
from IPython import get_ipython
from IPython.display import display

from lnb.widgets.markup import descendants, dispose

# A saved notebook keeps the reference to a widget, and JupyterLab prefers its failure to find one
# to the PNG beside it. This shows a still instead, for as long as the next output has no widget.
_STAND_IN = """<style>
.jp-OutputArea-child:has(.lnb-still):not(:has(+ * {view})),
.jp-OutputArea-child:has(.lnb-still):has(+ * {view} > *),
.jp-OutputArea-child:has(.lnb-still) + :has({view}):not(:has({view} > *)) {{ display: none; }}
.jp-OutputArea-child:has(+ * {view}) img.lnb-still {{ display: block !important; }}
</style>
<img class="lnb-still" style="display: none" alt="{alt}" src="data:image/png;base64,{png}">"""
_VIEW = ".jp-OutputArea-output.lm-Panel"
TO_REVIVE = "To use it: click here, then Kernel > Restart Kernel and Run up to Selected Cell."

# How far into the user's lists and dicts a widget is looked for.
_DEEPEST = 2
_MOST_ITEMS = 100

_open: list["CellWidget"] = []


def _request() -> dict[str, Any]:
    """The header and metadata of the request that is running, if there is a kernel."""
    return getattr(get_ipython(), "parent_header", None) or {}


def _cell() -> str | None:
    """Only an editor says which cell it is running. Voila and nbconvert do not."""
    return _request().get("metadata", {}).get("cellId")  # type: ignore[no-any-return]


def _within(widget: Any) -> Iterator["CellWidget"]:
    return (each for each in descendants(widget) if isinstance(each, CellWidget))


def _named_widgets() -> set[int]:
    """The widgets that the user keeps in a variable, or in a list, dict or box that is in one."""
    shell = get_ipython()
    waiting = []
    for name, value in shell.user_ns.items():
        if name not in shell.user_ns_hidden and name != "Out":
            waiting.append((value, 0))

    found = set[int]()
    while waiting:
        item, depth = waiting.pop()
        found.update(map(id, _within(item)))
        if isinstance(item, list | tuple | dict) and depth < _DEEPEST:
            inside = item.values() if isinstance(item, dict) else item
            waiting += [(each, depth + 1) for each in islice(inside, _MOST_ITEMS)]
    return found


def _forget_result(widget: w.Widget) -> None:
    """`Out` would keep it, and so its model and all of that model's history."""
    names = get_ipython().user_ns
    for number, result in list(names["_oh"].items()):
        if result is widget:
            del names["_oh"][number]
            names.pop(f"_{number}", None)
            get_ipython().user_ns_hidden.pop(f"_{number}", None)


def _close_the_replaced(_: object) -> None:
    """After a cell has run, close what is no longer on the page and can no longer be named."""
    request = _request()
    deleted = request.get("metadata", {}).get("deletedCells", ())
    gone = {_cell(), *deleted}
    for widget in _open:
        widget.cells = {
            cell: run
            for cell, run in widget.cells.items()
            if cell not in gone or run == request["header"]["msg_id"]
        }

    unseen = [widget for widget in _open if not widget.cells]
    if not unseen:
        return
    named = _named_widgets()
    for widget in unseen:
        if id(widget) not in named:
            widget.close()
            _forget_result(widget)


class CellWidget(w.VBox):  # type: ignore[misc]
    """Jupyter keeps every widget for ever, and every result in `Out`. This one lets go."""

    def __init__(self) -> None:
        super().__init__()
        self.cells: dict[str, str] = {}  # The cells that made or show it, each with its run.
        self.made_in = _request().get("header", {}).get("msg_id")  # The run of its cell.
        if self._note_cell():
            _open.append(self)
            # Registering again changes nothing.
            get_ipython().events.register("post_run_cell", _close_the_replaced)

    def place(self, kind: str) -> str:
        """A name that this widget will have again when its cell next runs; empty with no cell."""
        cell = _cell()
        if not cell:
            return ""
        made_here = [each for each in _open if each.made_in == self.made_in]
        return f"{cell} {len(made_here)} {kind}"

    def _note_cell(self) -> bool:
        cell = _cell()
        if cell:
            for widget in _within(self):
                widget.cells[cell] = _request()["header"]["msg_id"]
        return bool(cell)

    def still(self) -> tuple[bytes, str] | None:
        """A PNG for wherever there is no kernel, and what it shows."""
        raise NotImplementedError

    def _repr_mimebundle_(self, **options: Any) -> dict[str, Any]:
        if self.comm is None:
            return {"text/plain": repr(self)}
        bundle: dict[str, Any] = super()._repr_mimebundle_(**options)
        in_editor = self._note_cell()
        still = self.still()
        if still:
            png, about = still
            bundle["image/png"] = png
            if in_editor:
                encoded = b64encode(png).decode()
                page = _STAND_IN.format(view=_VIEW, alt=escape(about), png=encoded)
                display({"text/html": page}, raw=True)
        return bundle

    def close(self) -> None:
        if self in _open:
            _open.remove(self)
        dispose(self)
