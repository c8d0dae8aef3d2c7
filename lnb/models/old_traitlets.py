"""traitlets' base classes, with two things that Colab's version of it lacks."""

from inspect import signature
from typing import TYPE_CHECKING, Any, Generic, TypeVar

import traitlets

T = TypeVar("T")

if TYPE_CHECKING:
    Trait = traitlets.TraitType[T, Any]
    HasTraits = traitlets.HasTraits
else:

    class Trait(traitlets.TraitType, Generic[T]):
        """A trait that can be given the type of its values, as in `Trait[int]`."""

    class _TakingKeywords(traitlets.MetaHasTraits):
        """Accepts keywords, as in `class LSystem(Model, kw_only=False)`, into `_keywords`."""

        def __new__(cls, name, bases, members, **keywords):
            return super().__new__(cls, name, bases, {**members, "_keywords": keywords})

        def __init__(cls, name, bases, members, **keywords):
            super().__init__(name, bases, members)

    HasTraits = traitlets.HasTraits
    # The old metaclass takes only itself, a name, bases and members.
    _arguments = signature(traitlets.MetaHasTraits.__new__).parameters
    if len(_arguments) == 4:
        HasTraits = _TakingKeywords("HasTraits", (HasTraits,), {"__module__": "traitlets"})
