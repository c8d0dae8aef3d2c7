"""Small pieces of page. Whatever goes in as text stays text."""

from collections.abc import Iterable, Iterator
from html import escape
from typing import Any
from urllib.parse import quote

import ipywidgets as w

from lnb.geometry.mesh import Floats


def styled(widget: w.DOMWidget, *classes: str) -> Any:
    for name in classes:
        widget.add_class(name)
    return widget


def set_class(widget: w.DOMWidget, name: str, wanted: bool) -> None:
    if wanted:
        widget.add_class(name)
    else:
        widget.remove_class(name)


def titled(widget: w.DOMWidget, title: str) -> Any:
    """Describe a picture to those who cannot see it. A tooltip would break a box or a chart."""
    return styled(widget, f"lnb-title:{quote(title)}")


def escaped(text: str) -> str:
    # MathJax would typeset whatever stands between two dollar signs of one text node.
    return escape(text).replace("$", "<span>$</span>").replace("\\", "<span>\\</span>")


def counted(count: int, noun: str, plural: str = "") -> str:
    if count != 1:
        noun = plural or noun + "s"
    return f"{count:,} {noun}"


def block(text: str, css_class: str = "") -> str:
    return f'<div class="{css_class}">{escaped(text)}</div>' if text else ""


def table(rows: Iterable[Iterable[str]]) -> str:
    """The first row is its head."""
    lines = []
    for row in rows:
        cells = [f"<td>{escaped(cell)}</td>" for cell in row]
        lines.append("".join(cells))
    return f'<table class="lnb-table"><tr>{"</tr><tr>".join(lines)}</tr></table>'


def descendants(widget: object) -> Iterator[Any]:
    yield widget
    if isinstance(widget, w.Box):
        for child in widget.children:
            yield from descendants(child)


def owned_by(widget: w.Widget) -> list[w.Widget]:
    """A widget and all within it, including those that it lists in `held` and does not show."""
    found = {}
    waiting = [widget]
    while waiting:
        item = waiting.pop()
        if isinstance(item, dict):
            waiting.extend(item.values())
        elif isinstance(item, list | tuple):
            waiting.extend(item)
        elif isinstance(item, w.Widget) and id(item) not in found:
            found[id(item)] = item
            waiting.extend(getattr(item, name) for name in item.keys)
            waiting.append(getattr(item, "held", ()))
    return list(found.values())


def dispose(widget: w.Widget) -> None:
    """Close a widget and all that it owns, which `close` alone would leave behind."""
    for item in owned_by(widget):
        w.Widget.close(item)


def swatch(color: str, mark: str, text: str) -> str:
    """One item of a legend."""
    item = f'<b class="lnb-mark" style="color:{color}" data-mark="{mark}"></b> {escaped(text)}'
    return f'<span style="white-space:nowrap">{item}</span>'


def stacked(*widgets: w.Widget) -> w.VBox:
    return styled(w.VBox(widgets), "lnb-stack")


def side_by_side(*widgets: w.Widget) -> w.HBox:
    """Or one under the other where the page is narrow."""
    return styled(w.HBox(widgets), "lnb-row")


def color_key(scale: Floats, name: str, top: float, low: float = 0) -> str:
    colors = [f"rgb({r:.0f},{g:.0f},{b:.0f})" for r, g, b in 255 * scale]
    stops = ", ".join(colors)
    bar = f'<span class="lnb-bar" style="background:linear-gradient(90deg, {stops})"></span>'
    return f'<div class="lnb-quiet">{escape(name)}: {low:.3g} {bar} {top:.3g}</div>'


def button(text: str, tooltip: str, action: Any, icon: str = "") -> w.Button:
    """A button as wide as its text, which calls `action()`."""
    layout = {"width": "auto", "flex": "0 0 auto"}
    made = w.Button(description=text, tooltip=tooltip, icon=icon, layout=layout)
    made.on_click(lambda _: action())
    return made


def put(widget: Any, **values: Any) -> None:
    """Set several traits in one message, so that the browser draws once."""
    with widget.hold_sync():
        for name, value in values.items():
            setattr(widget, name, value)
