"""Small pieces of page. Whatever goes in as text stays text."""

from html import escape
from typing import Any

import ipywidgets as w


def styled(widget: w.DOMWidget, *classes: str) -> Any:
    for name in classes:
        widget.add_class(name)
    return widget


def block(text: str, css_class: str = "") -> str:
    # MathJax would typeset whatever stands between two dollar signs of one text node.
    safe = escape(text).replace("$", "<span>$</span>").replace("\\", "<span>\\</span>")
    return f'<div class="{css_class}">{safe}</div>' if text else ""


def swatch(color: str, mark: str, text: str) -> str:
    """One item of a legend."""
    outline = "text-shadow:0 0 1px #000,0 0 1px #888"
    item = f'<b style="color:{color};{outline}">{mark}</b> {escape(text)}'
    return f'<span style="white-space:nowrap">{item}</span>'


def button(text: str, tooltip: str, action: Any, icon: str = "") -> w.Button:
    """A button as wide as its text, which calls `action()`."""
    made = w.Button(
        description=text, tooltip=tooltip, icon=icon, layout={"width": "auto", "flex": "0 0 auto"}
    )
    made.on_click(lambda _: action())
    return made
