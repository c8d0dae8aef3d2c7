"""How a model's results are computed once, and kept until a parameter of theirs changes."""

from collections.abc import Callable, Collection
from functools import cache
from threading import RLock
from typing import TYPE_CHECKING, Any, Generic, NamedTuple, Self, TypeVar, cast, overload

import pandas as pd

from lnb.models.old_traitlets import HasTraits
from lnb.models.parameters import declarations

if TYPE_CHECKING:
    from lnb.models.base import Model

T = TypeVar("T")


class result(Generic[T]):
    """A read-only property, computed on first use and kept while the parameters stay the same.

    The cache is keyed by the values, not cleared by an observer, so a user's own observer can
    never see a stale result.
    """

    def __init__(self, compute: Callable[[Any], T]) -> None:
        self.compute = compute
        self.__doc__ = compute.__doc__

    @staticmethod
    @cache
    def depends_on(kind: type["Model"]) -> Collection[str]:
        return declarations(kind)

    @overload
    def __get__(self, model: None, owner: type) -> Self: ...
    @overload
    def __get__(self, model: "Model", owner: type) -> T: ...
    def __get__(self, model: "Model | None", owner: type) -> T | Self:
        if model is None:
            return self
        names = self.depends_on(type(model))
        value = model.kept(self.compute, names)
        # Arrays are frozen where they are made. A table cannot be, so each reader gets a copy.
        return value.copy() if isinstance(value, pd.DataFrame) else value


class history(result[T]):
    """A result that serves every `time`, and so is kept when only the time changes."""

    @staticmethod
    @cache
    def depends_on(kind: type["Model"]) -> Collection[str]:
        ignored = ("time", *kind.without_history)
        return [name for name in declarations(kind) if name not in ignored]


class data(result[T]):
    """A result that is kept when a parameter changes only the picture."""

    @staticmethod
    @cache
    def depends_on(kind: type["Model"]) -> Collection[str]:
        declared = declarations(kind)
        return [name for name in declared if declared[name].affects != "picture"]


class _Entry(NamedTuple):
    key: list[Any]  # The parameters' values when it was computed.
    value: Any


class CachesResults(HasTraits):
    """The part of a model that holds its results. They are left out of a copy or a pickle."""

    def __init__(self) -> None:
        self._results: dict[object, _Entry] = {}
        # These results serve every time, so the twins that `Model.at` makes share them.
        self._history: dict[object, _Entry] = {}
        # A widget's callback may run on a second thread, so this lock is held both to compute from
        # the parameters and to change them.
        self._lock = RLock()
        super().__init__()

    def kept(self, compute: Callable[[Self], T], names: Collection[str]) -> T:
        """What `compute` gives. It is run again only if one of the named parameters has changed."""
        with self._lock:
            key = self._cache_key(names)
            entries = self._results if "time" in names else self._history
            if compute not in entries or entries[compute].key != key:
                entries[compute] = _Entry(key, compute(self))
            return cast(T, entries[compute].value)

    def _cache_key(self, names: Collection[str]) -> list[Any]:
        return list(map(self._trait_values.get, names))

    def __getstate__(self) -> dict[str, Any]:
        return super().__getstate__() | {"_results": {}, "_history": {}, "_lock": None}

    def __setstate__(self, state: dict[str, Any]) -> None:
        super().__setstate__(state | {"_history": {}, "_lock": RLock()})
