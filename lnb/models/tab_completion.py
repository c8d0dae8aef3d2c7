"""What Tab offers after a model's name: only the members that a student needs."""

from typing import ClassVar

from lnb.models.old_traitlets import HasTraits

_WANTED_FROM_TRAITLETS = {"observe", "unobserve", "hold_trait_notifications"}


class HidesFromTab(HasTraits):
    """The part of a model that shortens `dir`. A hidden member can still be used."""

    # Each subclass lists the members of its own that only lnb's other layers use.
    _hidden_from_tab: ClassVar[tuple[str, ...]] = tuple(
        name for name in dir(HasTraits) if name not in _WANTED_FROM_TRAITLETS
    )

    def __dir__(self) -> list[str]:
        hidden: set[str] = set()
        for kind in type(self).__mro__:
            hidden.update(vars(kind).get("_hidden_from_tab", ()))
        return [name for name in super().__dir__() if name not in hidden or name.startswith("_")]
