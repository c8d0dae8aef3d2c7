"""Ways to put widgets out of sight. They are made of buttons, which a keyboard can reach."""

from collections.abc import Callable, Mapping
from functools import partial

import ipywidgets as w

from lnb.widgets.markup import button, descendants, set_class, styled


def _reveal(opener: w.Button, page: w.Widget, shown: bool) -> None:
    page.layout.display = None if shown else "none"
    set_class(opener, "lnb-on", wanted=shown)


def fold(title: str, tooltip: str, content: w.Widget) -> w.VBox:
    def toggle() -> None:
        is_hidden = content.layout.display == "none"
        _reveal(opener, content, shown=is_hidden)

    opener = button(title, tooltip, toggle)
    _reveal(opener, content, shown=False)
    return w.VBox([styled(opener, "lnb-fold"), content])


class Tabs:
    """`on_show` is called when another page comes up, so that hidden ones need not be drawn."""

    def __init__(self, pages: Mapping[str, w.Widget], on_show: Callable[[], None]) -> None:
        self._pages = pages
        self.buttons: dict[str, w.Button] = {}
        for title in pages:
            tab = button(title, "", partial(self.show, title))
            self.buttons[title] = styled(tab, "lnb-tab")
        for page in pages.values():
            styled(page, "lnb-page")
        bar = styled(w.HBox(list(self.buttons.values())), "lnb-tabs")
        self.widget = styled(w.VBox([bar, *pages.values()]), "lnb-side")
        self._on_show: Callable[[], None] | None = None
        self.show(next(iter(pages)))
        self._on_show = on_show

    def hides(self, widget: w.Widget) -> bool:
        for title, page in self._pages.items():
            if title != self.shown and any(widget is each for each in descendants(page)):
                return True
        return False

    def show(self, title: str) -> None:
        self.shown = title
        for name, page in self._pages.items():
            _reveal(self.buttons[name], page, shown=name == title)
        if self._on_show:
            self._on_show()
