"""What every model shares: checked parameters, presets and cached results."""

from collections.abc import Callable, Collection, Iterable, Mapping
from contextlib import suppress
from functools import cache
from itertools import count
from threading import RLock
from typing import (
    Any,
    ClassVar,
    Generic,
    NamedTuple,
    Self,
    TypeVar,
    cast,
    dataclass_transform,
    overload,
)

import pandas as pd
from traitlets import validate

from lnb.errors import LnbError, ParameterError, unknown
from lnb.models import describing
from lnb.models.appearance import Appearance
from lnb.models.old_traitlets import HasTraits
from lnb.models.parameters import Parameter

T = TypeVar("T")
_serial_numbers = count()


class Preset(NamedTuple):
    title: str
    values: Mapping[str, Any]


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
        value = model.kept(self.compute, self.depends_on(type(model)))
        # Arrays are frozen where they are made. A table cannot be, so each reader gets a copy.
        return value.copy() if isinstance(value, pd.DataFrame) else value


class history(result[T]):
    """A result that serves every `time`, and so survives scrubbing."""

    @staticmethod
    @cache
    def depends_on(kind: type["Model"]) -> Collection[str]:
        return [name for name in declarations(kind) if name not in ("time", *kind.without_history)]


class data(result[T]):
    """A result that the parameters which only draw cannot change."""

    @staticmethod
    @cache
    def depends_on(kind: type["Model"]) -> Collection[str]:
        return [name for name, each in declarations(kind).items() if each.affects != "picture"]


@cache
def declarations(model_class: type["Model"]) -> dict[str, Parameter[Any]]:
    """A model's parameters, in the order of their last declaration."""
    found: dict[str, Parameter[Any]] = {}
    for base in reversed(model_class.__mro__):
        for name, member in vars(base).items():
            if isinstance(member, Parameter):
                found.pop(name, None)
                found[name] = member
    return found


@dataclass_transform(kw_only_default=True, eq_default=False)
class Model(HasTraits):
    """An observable model whose results are a pure function of its parameters.

    A subclass declares its parameters, `time` among them, and marks its results with `@result`.

    Examples
    --------
    >>> from lnb.building import Integer, Model, result
    >>> class Cells(Model):
    ...     time = Integer(3, 0, 30, help="The number of divisions.")
    ...
    ...     @result
    ...     def count(self):
    ...         return 2**self.time
    >>> Cells(time=5).count
    32
    """

    _presets: ClassVar[Mapping[str, Preset]] = {}
    # What lnb's other layers use, and a student need not see. Each subclass lists its own.
    _hidden_from_tab: ClassVar[tuple[str, ...]] = (
        *("at", "by_owner", "kept", "known_names", "preset_values", "require_known"),
        "without_history",
        *({*dir(HasTraits)} - {"observe", "unobserve", "hold_trait_notifications"}),
    )
    without_history: ClassVar[tuple[str, ...]] = ()  # The parameters that do not affect growth.
    _serial_number: ClassVar[int] = 0  # Classes that are defined later have higher ones.
    _unannounced: list[Any] | None = None
    time: Parameter[Any]

    def __init_subclass__(cls, kw_only: bool = True) -> None:
        """With `kw_only=False`, the first parameter may also be given by position."""
        super().__init_subclass__()
        kw_only = vars(cls).get("_keywords", {}).get("kw_only", kw_only)
        cls._serial_number = next(_serial_numbers)
        # Not cached, since a class that is sent to a worker gets its members only afterwards.
        if not (declared := declarations.__wrapped__(cls)):
            return
        later = (name for name, each in declared.items() if each.affects != "growth")
        cls.without_history = (*later, *vars(cls).get("without_history", ()))
        # traitlets runs this before a value is stored, or at the end of a batch, which it undoes.
        cls._cross_check = validate(*declared)(cls._check_proposal)  # type: ignore[attr-defined]
        cls.__doc__ = describing.docstring(cls.__doc__, declared)
        if "__init__" not in vars(cls) or not kw_only:
            inherited = cls.__init__

            # Each class needs a function of its own to carry its signature.
            def __init__(self: Model, /, *arguments: Any, **values: Any) -> None:
                inherited(self, *arguments, **values)

            first = "" if kw_only else next(iter(declared))
            vars(__init__)["__signature__"] = describing.signature(declared, first)
            cls.__init__ = __init__  # type: ignore[method-assign]

    def __init__(self, /, **values: Any) -> None:
        self._results: dict[object, tuple[list[Any], Any]] = {}
        self._history = dict(self._results)  # What serves every time, shared with twins from `at`.
        # Held to change parameters, and to compute from them: a widget's callback may run on a
        # second thread. Observers are called without it, as they may wait for another model.
        self._lock = RLock()
        super().__init__()
        if "time" not in declarations(type(self)):
            raise LnbError(f"{type(self).__name__} needs a parameter called time.")
        self.update(**values)

    @classmethod
    def presets(cls) -> dict[str, str]:
        """List the settings that come with the model.

        Returns
        -------
        dict
            For each preset's name, a few words on what it shows.

        Examples
        --------
        >>> import lnb
        >>> lnb.Cotton.presets()["control"]
        'Control'
        """
        return {name: preset.title for name, preset in cls._presets.items()}

    @classmethod
    def preset_values(cls) -> Mapping[str, Preset]:
        """Each preset's title, and the parameters that it sets."""
        return cls._presets

    @classmethod
    def preset(cls, name: str, /, **changes: Any) -> Self:
        """Make a model from one of the settings that come with it.

        Parameters
        ----------
        name : str
            One of the names in `presets()`.
        **changes
            Parameters to change on top of the preset.

        Returns
        -------
        Model
            A new model.

        Examples
        --------
        >>> import lnb
        >>> lnb.Aster.preset("fig7", time=10).time
        10
        """
        if not isinstance(name, str) or name not in cls._presets:
            raise LnbError(unknown(f"{cls.__name__} preset", name, cls._presets))
        return cls(**{**cls._presets[name].values, **changes})

    @property
    def parameters(self) -> dict[str, Any]:
        """The present value of every parameter, as a dict by name.

        Examples
        --------
        >>> import lnb
        >>> lnb.Aster(switch=20).parameters["switch"]
        20
        """
        with self._lock:
            return {name: getattr(self, name) for name in declarations(type(self))}

    def update(self, /, **changes: Any) -> None:
        """Change several parameters together: all of them or, on any error, none.

        Parameters
        ----------
        **changes
            The new values, by name.

        Examples
        --------
        >>> import lnb
        >>> apex = lnb.Phyllotaxis()
        >>> apex.update(width=12, inserted=[(0, 2, 1)])  # valid only together
        >>> apex.width
        12
        """
        made = self._store(changes)
        try:
            self._announce(made)
        except BaseException:
            with suppress(Exception):  # The observer that failed may fail again.
                self._announce(self._store({change.name: change.old for change in made}))
            raise

    def _store(self, changes: Mapping[str, Any]) -> list[Any]:
        """Check and set the values, and give the changes that observers have yet to hear of."""
        self.require_known(changes)
        with self._lock:
            before, made = self.parameters, list[Any]()
            self._unannounced = made
            try:
                with self.hold_trait_notifications():
                    for name, value in changes.items():
                        self.set_trait(name, value)
            except BaseException:  # traitlets undoes a batch only for its own errors.
                self._trait_values.update(before)
                raise
            finally:
                self._unannounced = None
        return made

    def _announce(self, changes: Iterable[Any]) -> None:
        for change in changes:
            super().notify_change(change)

    def notify_change(self, change: Any) -> None:
        if self._unannounced is None:
            super().notify_change(change)
        else:
            self._unannounced.append(change)

    def kept(self, compute: Callable[[Self], T], names: Collection[str]) -> T:
        """What `compute` gave, unless one of the named parameters has changed since."""
        with self._lock:
            values = self._cache_key(names)
            store = self._results if "time" in names else self._history
            if compute not in store or store[compute][0] != values:
                store[compute] = values, compute(self)
            return cast(T, store[compute][1])

    def _cache_key(self, names: Collection[str]) -> list[Any]:
        return list(map(self._trait_values.get, names))

    def with_changes(self, /, **changes: Any) -> Self:
        """Make a new model like this one, which itself stays as it is.

        Parameters
        ----------
        **changes
            The parameters that are to differ.

        Returns
        -------
        Model
            The new model.

        Examples
        --------
        >>> import lnb
        >>> lnb.Aster(switch=20).with_changes(time=5)
        Aster(switch=20, time=5)
        """
        return type(self)(**self.parameters | changes)

    def at(self, time: float) -> Self:
        """A twin at another time, which shares its history."""
        twin = type(self).__new__(type(self))
        with self._lock:
            # The lock, and whatever a subclass keeps; but no observers, and no change under way.
            kept = vars(self).keys() - vars(twin).keys() - {"notify_change", "_unannounced"}
            vars(twin).update({name: vars(self)[name] for name in kept})
            vars(twin).update(_trait_values=dict(self._trait_values), _results=dict(self._results))
        twin.time = time
        return twin

    @property
    def notes(self) -> list[str]:
        r"""Sentences on what a reader of this run should know, such as a setting that does nothing.

        Examples
        --------
        >>> import lnb
        >>> lnb.LSystem("Axiom: F\nF --> FF\nF --> F+F").notes[0][:20]
        'Line 3 is never used'
        """
        return []

    @result
    def appearance(self) -> Appearance:
        """The model's picture, as an `Appearance`. Later changes to the model do not affect it.

        Examples
        --------
        >>> import lnb
        >>> lnb.Arabidopsis().appearance.unit
        'mm'
        """
        raise LnbError(f"{type(self).__name__} has no picture. Give it an `appearance`.")

    @property
    def main_table(self) -> pd.DataFrame:
        """The result that a CSV or xlsx file of this model holds, as a DataFrame.

        Examples
        --------
        >>> import lnb
        >>> lnb.Phyllotaxis().main_table.shape
        (17, 5)
        """
        raise LnbError(f"{type(self).__name__} has no table. Give it a `main_table`.")

    @property
    def by_owner(self) -> pd.DataFrame:
        """The table that can colour the plant, indexed by the numbers of its mesh's owners."""
        table = self.main_table
        if "module" not in table:
            raise LnbError(
                f"To colour a {type(self).__name__} by a column, give its `main_table` the column "
                "`module`, with the numbers that `lnb.light` gives its parts."
            )
        return table.set_index("module")

    def check(self, values: Mapping[str, Any]) -> None:
        """Raise ParameterError if these values, one for each parameter, do not go together."""

    def _check_proposal(self, proposal: Mapping[str, Any]) -> Any:
        self.check({**self.parameters, proposal["trait"].name: proposal["value"]})
        return proposal["value"]

    def known_names(self) -> list[str]:
        """What `update` takes."""
        return list(declarations(type(self)))

    def require_known(self, names: Iterable[str]) -> None:
        """A misspelt parameter would otherwise be accepted and change nothing."""
        for name in names:
            if name not in declarations(type(self)) and name not in (known := self.known_names()):
                raise ParameterError(unknown(f"{type(self).__name__} parameter", name, known))

    def __setattr__(self, name: str, value: Any) -> None:
        # traitlets itself swaps notify_change while it holds notifications.
        if name.startswith("_") or name == "notify_change":
            super().__setattr__(name, value)
        else:
            self._announce(self._store({name: value}))

    def __dir__(self) -> list[str]:
        hidden = {n for kind in type(self).__mro__ for n in vars(kind).get("_hidden_from_tab", ())}
        return [name for name in super().__dir__() if name not in hidden or name.startswith("_")]

    def __getstate__(self) -> dict[str, Any]:
        return {**super().__getstate__(), "_results": {}, "_history": {}, "_lock": None}

    def __setstate__(self, state: dict[str, Any]) -> None:
        super().__setstate__(state | {"_lock": RLock(), "_history": {}})

    def _changed(self) -> dict[str, Any]:
        """The arguments that make a twin."""
        declared = declarations(type(self))
        return {n: v for n, v in self.parameters.items() if v != declared[n].default_value}

    def __repr__(self) -> str:
        arguments = (f"{name}={value!r}" for name, value in self._changed().items())
        return f"{type(self).__name__}({', '.join(arguments)})"

    def _repr_mimebundle_(self, **_: object) -> dict[str, Any]:
        """In a notebook: the plant, and the parameters that differ from the defaults."""
        from lnb.rendering.snapshot import card  # Pictures stand above the models.

        return card(self, self._changed())


def require_model(model: object, function: str) -> None:
    if not isinstance(model, Model):
        got = f"the class {model.__name__}" if isinstance(model, type) else type(model).__name__
        raise LnbError(f"lnb.{function} takes a model, such as lnb.Phyllotaxis(); got {got}.")
