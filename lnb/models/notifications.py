"""How a model changes its parameters first, and tells its observers afterwards.

Parameters are changed under the model's lock. An observer may wait for another thread that needs
that lock, so the notifications are queued, and announced once it has been released.
"""

from collections.abc import Iterable, Mapping
from typing import Any

from lnb.models.old_traitlets import HasTraits

# A model has these attributes for the sake of a change that is under way, so a twin gets neither.
CHANGE_UNDER_WAY = frozenset({"notify_change", "_unannounced"})


class QueuesNotifications(HasTraits):
    """The part of a model that holds back what its observers have yet to hear."""

    _unannounced: list[Any] | None = None  # The queue exists only while values are being set.

    def _set_unannounced(self, values: Mapping[str, Any]) -> list[Any]:
        """Set the values as one batch, and return its notifications, for `_announce`."""
        queue: list[Any] = []
        self._unannounced = queue
        try:
            with self.hold_trait_notifications():
                for name, value in values.items():
                    self.set_trait(name, value)
        finally:
            self._unannounced = None
        return queue

    def _announce(self, notifications: Iterable[Any]) -> None:
        for change in notifications:
            super().notify_change(change)

    def notify_change(self, change: Any) -> None:
        if self._unannounced is None:
            super().notify_change(change)
        else:
            self._unannounced.append(change)
