"""An explorer's messages to the browser, gathered so that a whole frame travels as one.

A widget sends only what has changed, so its messages must take effect in order. While the reel is
loaded, all of them therefore go through it, whether they belong to a frame or not.
"""

import zlib
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from threading import RLock
from typing import Any

import ipywidgets as w

Send = Callable[[dict[str, Any], list[bytes]], None]


class Reel:
    def __init__(self, send: Send) -> None:
        self.sent = 0  # The number of bundles so far.
        self._send = send
        self._comms: list[Any] = []
        self._gathered: list[tuple[dict[str, Any], list[bytes]]] | None = None
        self._lock = RLock()

    def load(self, widgets: Iterable[w.Widget]) -> None:
        self.unload()
        self._comms = [widget.comm for widget in widgets if widget.comm is not None]
        for comm in self._comms:
            comm.send = partial(self._divert, comm.comm_id, comm.send)

    def unload(self) -> None:
        """Call this once the browser has applied every bundle, or a message could overtake one."""
        for comm in self._comms:
            del comm.send
        self._comms = []

    @contextmanager
    def bundle(self, **label: Any) -> Iterator[dict[str, Any]]:
        """What is sent within this goes as one message. With no `step`, it is shown at once."""
        with self._lock:
            is_outermost = self._gathered is None
            if is_outermost:
                self._gathered = []
            try:
                yield label
            finally:
                if is_outermost:
                    self._dispatch(label)

    def _dispatch(self, label: Mapping[str, Any]) -> None:
        gathered = self._gathered or []
        self._gathered = None
        self.sent += 1
        updates = []
        buffers = []
        for update, copies in gathered:
            updates.append(update)
            buffers += copies
        content = {**label, "number": self.sent, "updates": updates}
        self._send(content, [zlib.compress(b"".join(buffers), level=1)])

    def _divert(
        self, widget_id: str, send: Any, data: Any = None, metadata: Any = None, buffers: Any = None
    ) -> None:
        if data.get("method") != "update":
            send(data=data, metadata=metadata, buffers=buffers)
            return
        copies = [bytes(buffer) for buffer in buffers or ()]
        lengths = [len(each) for each in copies]
        update = {"widget": widget_id, "data": data, "lengths": lengths}
        with self.bundle():
            assert self._gathered is not None
            self._gathered.append((update, copies))
