"""Taking an explorer's state away and bringing it back, since Binder forgets everything."""

from base64 import b64encode
from collections.abc import Callable, Mapping
from typing import Any

import ipywidgets as w

from lnb.errors import LnbError
from lnb.io.saving import dumps, loads, savable
from lnb.models.base import Model
from lnb.widgets.markup import block, button, upload_button


class Keeper:
    def __init__(
        self,
        model: Model,
        load: Callable[[Mapping[str, Any]], None],
        guarded: Callable[[Callable[..., None]], Callable[..., None]],
    ) -> None:
        self._model, self._load = model, load
        self.output = w.HTML()
        self.download = button(
            "Download", "Keep these settings as a file", guarded(self._offer_file)
        )
        self.upload = upload_button("Upload", "Open settings that were kept", guarded(self._open))
        self.code = button(
            "Show as code", "The line that makes this model", guarded(self._show_code)
        )

    def _offer_file(self) -> None:
        # A page may start a download only from the user's own click on a link.
        name = f"{type(self._model).__name__.lower()}.json"
        address = "data:application/json;base64," + b64encode(dumps(self._model).encode()).decode()
        self.output.value = (
            f'<a class="lnb-link" download="{name}" href="{address}">Click to save {name}</a>'
        )

    def _open(self, files: Mapping[str, bytes]) -> None:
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
        savable(self._model)
        self.output.value = block(f"lnb.{self._model!r}", "lnb-code lnb-copy")
