"""An explorer in one anywidget, for notebooks that cannot run the full one.

The browser sends one `request` at a time. The answer, `shown`, holds all that is to be seen.
"""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

import anywidget
import traitlets as t

from lnb.errors import LnbError, listing
from lnb.models.comparing import labels_of
from lnb.rendering.page.scripts import page_file, three_js
from lnb.widgets.browser_scripts import script
from lnb.widgets.guide import Guide
from lnb.widgets.heading import Heading
from lnb.widgets.hosts import why_no_full_explorer
from lnb.widgets.portable.controls import Controls
from lnb.widgets.portable.frames import Frames
from lnb.widgets.state import Settings, State

# three.js gives itself to `exports`, if it finds a `module` too.
_THREE = "const THREE = {{}};\n(function (exports, module) {{\n{}\n}})(THREE, {{}});\n"


class PortableExplorer(anywidget.AnyWidget):  # type: ignore[misc]
    _esm = _THREE.format(three_js()) + page_file("shared.js", "viewer.js") + script("portable.js")
    _css = page_file("viewer.css") + script("portable.css")
    request: Any = t.Dict().tag(sync=True)
    shown: Any = t.Dict().tag(sync=True)

    def __init__(
        self,
        guide: Guide[Any],
        controls: Sequence[str] | None,
        views: Sequence[str] | None,
        sky: object,
        labels: Sequence[str] | None,
    ) -> None:
        self.model = guide.model
        self._guide = guide
        self._state = State(self.model, {}, guide.accompany, guide.time_range)
        self._controls = Controls(guide, self._state, controls, is_small=views is not None)
        self._labels = labels or labels_of([*guide.others, self.model])
        views = views or ()
        self._frames = Frames(guide, self._labels, is_from_above="from above" in views)
        self._heading = Heading()
        self._is_answering = False

        other_views = set(views) - {"plant", "from above"}
        missing = [*self._controls.missing, *other_views]
        if sky is not None:
            missing.append("sky")
        self._footer = why_no_full_explorer()
        if missing:
            self._footer = f"Not shown here: {listing(missing, 9)}. {self._footer}"

        super().__init__()
        self._state.on_change = self._follow
        self._show()

    def _follow(self, before: Settings, is_replaced: bool) -> None:
        if not self._is_answering:  # Code has changed the model.
            self._heading.remember(wanted=True)
            self._show()

    @t.observe("request")
    def _answer(self, change: Mapping[str, Any]) -> None:
        """A request that names no control says that the moving one has come to rest."""
        request = change["new"]
        name = request.get("name")
        error = ""
        if name and not self._guide.sketching:
            self._heading.remember(not request.get("is_playing"))
        self._guide.sketching = bool(request.get("is_moving"))
        self._is_answering = True
        try:
            if name:
                self._controls.apply(name, request.get("value"))
            if not self._guide.sketching:
                self._state.rest()
        except LnbError as refusal:
            error = str(refusal)
        finally:
            self._is_answering = False
            self._show(error)

    def _show(self, error: str = "") -> None:
        """After a failure, the last picture stays."""
        guide = self._guide
        state = self._state
        shown = {**self.shown, "answers": self.request.get("number"), "footer": self._footer}
        try:
            shown |= {"frame": self._frames.now(state), "notes": guide.notes()}
            self._heading.show(guide.words())
            if guide.others:
                shown["notes"] += self._results_in_brief()
        except LnbError as failure:
            error = str(failure)
        except Exception as failure:  # In a browser's callback, it would show nowhere.
            error = f"lnb itself failed here ({type(failure).__name__}: {failure})"
        with suppress(LnbError):  # Rules that fail have no constants to read.
            shown["controls"] = self._controls.described()

        refusals = [state.refusals.get(name) for name in state.settings.typed]
        errors = [text for text in (error, *refusals) if text]
        self.shown = shown | {
            "title": type(self.model).__name__,
            "heading": self._heading.html,
            "errors": errors,
            "can": {"undo": bool(state.past), "reset": state.settings != state.home},
        }

    def _results_in_brief(self) -> list[str]:
        lines = []
        for label, plant in zip(self._labels, self._frames.plants, strict=True):
            result = self._guide.in_brief(plant)
            if result:
                lines.append(f"{label}: {result}")
        return lines

    def close(self) -> None:
        """Stop following the model."""
        if self.comm is not None:
            self._state.close()
        super().close()

    def __repr__(self) -> str:
        return f"<{type(self.model).__name__} explorer: run the cells up to this one to use it>"
