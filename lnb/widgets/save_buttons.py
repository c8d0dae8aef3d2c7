"""Taking an explorer's state away and bringing it back, since Binder forgets everything.

Saving knows every model, so it is imported only when a button is pressed.
"""

from collections.abc import Callable, Mapping
from typing import Any

import ipywidgets as w

from lnb.errors import LnbError
from lnb.models.base import Model
from lnb.widgets.browser_scripts import Download, Upload
from lnb.widgets.controls import Guard
from lnb.widgets.markup import block, button


class SaveButtons:
    def __init__(
        self, model: Model, load: Callable[[Mapping[str, Any]], None], guarded: Guard
    ) -> None:
        self._model, self._load = model, load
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
            "Show as code", "The line that makes this model", guarded(self._show_code)
        )
        self.buttons = [self.download, self.upload, self.code, self.page]

    def _offer_file(self) -> None:
        from lnb.io.saving import dumps

        name = f"{type(self._model).__name__.lower()}.json"
        self.download.offer(name, dumps(self._model).encode())

    def _offer_page(self) -> None:
        from lnb.rendering.page import page_bytes

        self.page.offer(f"{type(self._model).__name__.lower()}.html", page_bytes(self._model, {}))

    def _open(self, files: Mapping[str, bytes]) -> None:
        from lnb.io.saving import loads

        if len(files) != 1:
            raise LnbError("Choose one file of settings.")
        ((name, data),) = files.items()
        saved = loads(data, name)
        if not isinstance(self._model, type(saved)):
            kinds = type(saved).__name__, type(self._model).__name__
            raise LnbError(
                "{} holds a model of {}, and this explorer is for {}.".format(name, *kinds)
            )
        self._load(saved.parameters)

    def _show_code(self) -> None:
        from lnb.io.saving import savable

        savable(self._model)
        prefix = "lnb." if type(self._model).__module__.startswith("lnb.") else ""
        self.output.value = block(f"{prefix}{self._model!r}", "lnb-code lnb-copy lnb-scrolls")
