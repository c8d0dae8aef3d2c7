"""What a model is: checked parameters, and the results that follow from them."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from itertools import count
from typing import Any, ClassVar, NamedTuple, Self, dataclass_transform

import pandas as pd
from traitlets import validate

from lnb.errors import LnbError, ParameterError, unknown
from lnb.models import describing
from lnb.models.appearance import Appearance
from lnb.models.caching import CachesResults, data, history, result
from lnb.models.notifications import CHANGE_UNDER_WAY, QueuesNotifications
from lnb.models.parameters import Parameter, declarations
from lnb.models.tab_completion import HidesFromTab

__all__ = ["Model", "Preset", "data", "declarations", "history", "require_model", "result"]

_serial_numbers = count()


class Preset(NamedTuple):
    title: str
    values: Mapping[str, Any]


@dataclass_transform(kw_only_default=True, eq_default=False)
class Model(CachesResults, QueuesNotifications, HidesFromTab):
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
    _hidden_from_tab: ClassVar[tuple[str, ...]] = (
        "at",
        "by_owner",
        "kept",
        "known_names",
        "preset_values",
        "require_known",
        "without_history",
    )
    without_history: ClassVar[tuple[str, ...]] = ()  # The parameters that do not affect growth.
    _serial_number: ClassVar[int] = 0  # Classes that are defined later have higher ones.
    time: Parameter[Any]

    def __init_subclass__(cls, kw_only: bool = True) -> None:
        """With `kw_only=False`, the first parameter may also be given by position."""
        super().__init_subclass__()
        class_keywords = vars(cls).get("_keywords", {})  # See old_traitlets.py.
        kw_only = class_keywords.get("kw_only", kw_only)
        cls._serial_number = next(_serial_numbers)

        # This skips the cache, as a class that is sent to a worker gets its members only later.
        declared = declarations.__wrapped__(cls)
        if not declared:
            return

        after_growth = [name for name in declared if declared[name].affects != "growth"]
        listed = vars(cls).get("without_history", ())
        cls.without_history = (*after_growth, *listed)

        # traitlets runs this before it stores a value, or else at the end of a batch of them.
        cls._cross_check = validate(*declared)(cls._check_proposal)  # type: ignore[attr-defined]

        cls.__doc__ = describing.docstring(cls.__doc__, declared)
        if "__init__" not in vars(cls) or not kw_only:
            by_position = "" if kw_only else next(iter(declared))
            signed = describing.with_signature(cls.__init__, declared, by_position)
            cls.__init__ = signed  # type: ignore[method-assign]

    def __init__(self, /, **values: Any) -> None:
        super().__init__()
        if "time" not in declarations(type(self)):
            raise LnbError(f"{type(self).__name__} needs a parameter called time.")
        self.update(**values)

    # Presets.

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
        values = {**cls._presets[name].values, **changes}
        return cls(**values)

    # Reading and changing the parameters.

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
        notifications = self._store(changes)
        try:
            self._announce(notifications)
        except BaseException:
            with suppress(Exception):  # The observer that failed may fail again.
                old_values = {change.name: change.old for change in notifications}
                self._announce(self._store(old_values))
            raise

    def __setattr__(self, name: str, value: Any) -> None:
        # traitlets itself replaces notify_change while it holds notifications.
        if name.startswith("_") or name == "notify_change":
            super().__setattr__(name, value)
        else:
            notifications = self._store({name: value})
            self._announce(notifications)

    def _store(self, changes: Mapping[str, Any]) -> list[Any]:
        """Check and set the values, and return the notifications that observers are to get."""
        self.require_known(changes)
        with self._lock:
            before = self.parameters
            try:
                return self._set_unannounced(changes)
            except BaseException:  # traitlets undoes a batch only for its own errors.
                self._trait_values.update(before)
                raise

    # Checking the parameters.

    def check(self, values: Mapping[str, Any]) -> None:
        """Raise ParameterError if these values, one for each parameter, do not go together."""

    def _check_proposal(self, proposal: Mapping[str, Any]) -> Any:
        name = proposal["trait"].name
        value = proposal["value"]
        self.check({**self.parameters, name: value})
        return value

    def known_names(self) -> list[str]:
        """The names that `update` takes."""
        return list(declarations(type(self)))

    def require_known(self, names: Iterable[str]) -> None:
        """Refuse a misspelt parameter, which would otherwise be accepted and change nothing."""
        declared = declarations(type(self))
        for name in names:
            if name in declared:
                continue
            known = self.known_names()  # This may have to compile rules, so it is asked last.
            if name not in known:
                raise ParameterError(unknown(f"{type(self).__name__} parameter", name, known))

    # Making other models like this one.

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
        """A twin of this model at another time. The two share their `@history` results."""
        twin = type(self).__new__(type(self))
        with self._lock:
            # The twin shares the lock, the history and whatever a subclass keeps. `__new__` has
            # given it traitlets' own attributes already, so it gets none of the observers.
            shared = vars(self).keys() - vars(twin).keys() - CHANGE_UNDER_WAY
            for name in shared:
                vars(twin)[name] = vars(self)[name]
            vars(twin)["_trait_values"] = dict(self._trait_values)
            vars(twin)["_results"] = dict(self._results)
        twin.time = time
        return twin

    # The results that any model may give.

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

    # Showing a model.

    def _changed(self) -> dict[str, Any]:
        """The arguments that would make this model again: those that are not at their defaults."""
        declared = declarations(type(self))
        return {
            name: value
            for name, value in self.parameters.items()
            if value != declared[name].default_value
        }

    def __repr__(self) -> str:
        arguments = (f"{name}={value!r}" for name, value in self._changed().items())
        return f"{type(self).__name__}({', '.join(arguments)})"

    def _repr_mimebundle_(self, **_: object) -> dict[str, Any]:
        """In a notebook: the plant, and the parameters that differ from the defaults."""
        from lnb.rendering.snapshot import card  # It is in a higher layer, which imports this one.

        return card(self, self._changed())


def require_model(model: object, function: str) -> None:
    if not isinstance(model, Model):
        got = f"the class {model.__name__}" if isinstance(model, type) else type(model).__name__
        raise LnbError(f"lnb.{function} takes a model, such as lnb.Phyllotaxis(); got {got}.")
