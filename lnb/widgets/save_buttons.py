"""Taking an explorer's state away and bringing it back, since Binder forgets everything.

Saving knows every model, so it is imported only when a button is pressed.
"""

from collections.abc import Mapping
from functools import cache, partial
from typing import TYPE_CHECKING, Any

import ipywidgets as w

from lnb.errors import LnbError
from lnb.widgets.browser_scripts import Download, Upload
from lnb.widgets.markup import block, button
from lnb.widgets.state import Settings

if TYPE_CHECKING:
    from lnb.widgets.explorer import Explorer


class SaveButtons:
    def __init__(self, explorer: "Explorer[Any]") -> None:
        self._explorer = explorer
        self._model = explorer.model
        self._stem = type(explorer.model).__name__.lower()
        guarded = explorer.guarded
        self.output = w.HTML()
        self.download = Download(
            "Download", "Keep these settings as a file", guarded(self._offer_file)
        )
        self.upload = Upload("Upload", "Open settings that were kept", self._open, guarded)
        self.page = Download(
            "Web page",
            "This plant growing, as one file that needs no Python",
            guarded(self._offer_page),
        )
        self.code = button(
            "Show as code", "The line that makes this plant", guarded(self._show_code)
        )
        self.buttons = [self.download, self.upload, self.code, self.page]

    def _offer_file(self) -> None:
        from lnb.io.saving import dumps

        _, view, typed = self._explorer.state.settings
        text = dumps(self._model, explorer={"view": view, "typed": typed})
        self.download.offer(f"{self._stem}.json", text.encode())
        self._say_whose()

    def _offer_page(self) -> None:
        from lnb.rendering.page import GrowingPage

        # A twin, since the model may change before the page is done.
        twin = self._model.at(self._model.time)
        # The work may pause and start again, and then goes on with the same page.
        page = cache(partial(GrowingPage, twin, {}))

        def finish() -> None:
            self.page.offer(f"{self._stem}.html", page().finished())
            self._say_whose()

        self._explorer.pacer.run("Making the page", finish)

    def _say_whose(self) -> None:
        if self._explorer.company.given:
            self._explorer.tell("The file holds the right-hand plant. Show as code gives them all.")

    def _open(self, files: Mapping[str, bytes]) -> None:
        from lnb.io.saving import explorer_part, loads

        if len(files) != 1:
            raise LnbError("Choose one file of settings.")
        [(name, data)] = files.items()
        saved = loads(data, name)
        if not isinstance(self._model, type(saved)):
            held = type(saved).__name__
            wanted = type(self._model).__name__
            raise LnbError(f"{name} holds a model of {held}, and this explorer is for {wanted}.")
        _, view, typed = Settings.from_json(explorer_part(data))
        self._explorer.load(saved.parameters, view, typed)

    def as_code(self) -> str:
        from lnb.io.saving import as_code

        company = self._explorer.company
        code = as_code(self._model)
        sky = self._explorer.lighting.sky
        if company.given:
            codes = [as_code(twin) for twin in company.twins]
            codes.append(code)
            if company.given_labels:
                pairs = zip(company.labels(), codes, strict=True)
                entries = [f"{label!r}: {each}" for label, each in pairs]
                code = "{" + ", ".join(entries) + "}"
            else:
                code = "[" + ", ".join(codes) + "]"
        elif not sky:
            return code
        return f"lnb.explore({code}, sky={sky!r})" if sky else f"lnb.explore({code})"

    def _show_code(self) -> None:
        """A second press puts it away."""
        if self.output.value:
            self.output.value = ""
            return
        shown = block(self.as_code(), "lnb-code lnb-copy lnb-scrolls")
        if self._explorer.state.settings.typed:
            note = "This makes the plant that is shown, without the typing that holds an error."
            shown += block(note, "lnb-quiet")
        self.output.value = shown
