"""The runs that a figure declares, and those runs with a reader's changes."""

from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Any, NamedTuple, TypeVar

from lnb.errors import LnbError, ParameterError, unknown
from lnb.models.base import Model, declarations
from lnb.models.comparing import settings_of, short_text
from lnb.models.parameters import Frozen, Parameter, checked, is_list
from lnb.support.pausing import may_pause

T = TypeVar("T")
M = TypeVar("M", bound=Model)


class Runs(NamedTuple):
    """The models that a figure runs, and which of their settings a reader may change."""

    make: Callable[[], Mapping[str, Model]] = dict  # By label, at the paper's settings.
    settings: Sequence[str] = ()  # The parameters that matter most. They get sliders.
    fixed: Sequence[str] = ()  # Those that the figure sets itself, or has no use for.
    takes_others: bool = True  # If not, all but `settings` are fixed.
    own: Mapping[str, Parameter[Any]] = Frozen()  # Settings that belong to no model.
    settle: Callable[[Any], Model] | None = None  # Makes a changed run fit the figure.


NO_RUNS = Runs()


def _distinct(values: Sequence[Any]) -> list[Any]:
    """Keep the first of each value. A set would not do, since a value may be a list."""
    distinct = []
    for value in values:
        if value not in distinct:
            distinct.append(value)
    return distinct


def _one_or_all(values: Sequence[Any]) -> Any:
    return values[0] if len(_distinct(values)) == 1 else list(values)


def _in_words(value: Any) -> str:
    """The text is empty if a value is too long to show. A list has a value for each run."""
    values = value if isinstance(value, list) else [value]
    texts = [short_text(each) for each in values]
    return ", ".join(texts) if all(texts) else ""


class Trial:
    """A figure's runs, with whatever was changed. Iterating gives the declared ones, in order.

    It keeps all slow work, so that a drawing which was paused can be taken up again.
    """

    def __init__(self, id: str, runs: Runs, changes: Mapping[str, Any]) -> None:
        self._id = id
        self._runs = runs
        self._kept: dict[Hashable, Any] = {}
        self._paper = dict(runs.make())
        self.own = {name: setting.default_value for name, setting in runs.own.items()}

        self._declared = self._apply(changes)

        self.changes = {name: self.now(name) for name in changes if self._differs(name)}
        for name in self.changes:
            self.require_free(name)
        if runs.settle:
            self._declared = {label: runs.settle(run) for label, run in self._declared.items()}
        self.models = dict(self._declared)  # `also` adds the runs that are derived from these.

    def _apply(self, changes: Mapping[str, Any]) -> dict[str, Model]:
        """Change the figure's own settings, and give the paper's runs with the other changes."""
        wanted: dict[str, dict[str, Any]] = {label: {} for label in self._paper}
        for name, value in changes.items():
            if name in self._runs.own:
                self.own[name] = checked(name, self._runs.own[name], value)
                continue
            self._require_known(name)
            for label, each in zip(wanted, self._for_each_run(name, value), strict=True):
                wanted[label][name] = each
        return {
            label: model.with_changes(**wanted[label]) if wanted[label] else model
            for label, model in self._paper.items()
        }

    # For the figure's function.

    def __iter__(self) -> Iterator[Any]:
        return iter(self._declared.values())

    def items(self) -> list[tuple[str, Any]]:
        return list(self._declared.items())

    def also(self, label: str, run: M, /, **changes: Any) -> M:
        """A further run, which differs from one of the others."""
        if label not in self.models:
            self.models[label] = run.with_changes(**changes)
        return self.models[label]  # type: ignore[return-value]

    def once(self, key: Hashable, compute: Callable[[], T]) -> T:
        if key not in self._kept:
            self._kept[key] = compute()
        return self._kept[key]  # type: ignore[no-any-return]

    def each(self, compute: Callable[[Any], T], items: Sequence[Any]) -> list[T]:
        """Slow work on many runs, which shows its progress in an explorer."""
        done: list[T] = self._kept.setdefault(compute.__qualname__, [])
        for item in items[len(done) :]:
            done.append(compute(item))
            may_pause("run", len(done), len(items))
        return done

    def require(self, condition: object, what: str) -> None:
        if not condition:
            raise ParameterError(f"{self._id} needs {what}.")

    # Its settings.

    @property
    def settings(self) -> dict[str, Any]:
        """The settings that matter most, with their present values."""
        names = [*self._runs.own, *self._runs.settings]
        return {name: self.now(name) for name in names}

    def declaration(self, name: str) -> Parameter[Any] | None:
        if name in self._runs.own:
            return self._runs.own[name]
        self._require_known(name)
        first: Model = next(iter(self._paper.values()))
        return declarations(type(first)).get(name)

    def in_the_paper(self, name: str) -> list[Any]:
        """The different values that this has among the runs."""
        if name in self._runs.own:
            return [self._runs.own[name].default_value]
        return _distinct(self._values(self._paper, name))

    def in_their_place(self, name: str) -> list[Any]:
        """What each value of `in_the_paper` is now."""
        if name in self.own:
            return [self.own[name]]
        before = self._values(self._paper, name)
        after = self._values(self._declared, name)
        return [after[before.index(value)] for value in _distinct(before)]

    def now(self, name: str) -> Any:
        """As `lnb.figure` takes it: one value, or a list if the runs differ in it."""
        return _one_or_all(self.in_their_place(name))

    @property
    def changes_in_words(self) -> str:
        parts = []
        for name, value in self.changes.items():
            now = _in_words(value)
            before = _in_words(_one_or_all(self.in_the_paper(name)))
            if not now:
                parts.append(f"other {name}")
            elif before:
                parts.append(f"{name} = {now} (was {before})")
            else:
                parts.append(f"{name} = {now}")
        return "; ".join(parts)

    @staticmethod
    def _values(models: Mapping[str, Model], name: str) -> list[Any]:
        return [settings_of(model).get(name) for model in models.values()]

    def _differs(self, name: str) -> bool:
        return self.in_their_place(name) != self.in_the_paper(name)

    def _require_known(self, name: str) -> None:
        if self._paper:
            first = next(iter(self._paper.values()))
            known = first.known_names()
        elif self._runs.own:
            known = list(self._runs.own)
        else:
            raise ParameterError(f"{self._id} has no settings to change.")
        if name not in known:
            raise ParameterError(unknown(f"{self._id} setting", name, known))

    def require_free(self, name: str) -> None:
        runs = self._runs
        is_free = runs.takes_others or name in runs.own or name in runs.settings
        if name in runs.fixed or not is_free:
            others = f" Try {', '.join(runs.settings)}." if runs.settings else ""
            raise ParameterError(
                f"{self._id} cannot take another {name}, which it sets itself or does not use."
                f"{others} Its runs are in `models`, and those can be changed in any way."
            )

    def _for_each_run(self, name: str, value: Any) -> list[Any]:
        """A single value goes to every run. A list replaces the paper's values, one for one."""
        before = self._values(self._paper, name)
        usual = _distinct(before)
        kind = self.declaration(name)
        if kind is None or len(usual) == 1 or not is_list(value):
            return [value] * len(before)

        values = list(value)
        with suppress(LnbError):  # The parameter may itself be a list.
            return [kind.convert(values)] * len(before)
        if len(values) != len(usual):
            listed = _in_words(usual)
            example = f" ({listed})" if listed else ""
            raise ParameterError(
                f"The runs of {self._id} have {len(usual)} values of {name}{example}. "
                f"Give one value for them all, or a list of {len(usual)}."
            )
        return [values[usual.index(each)] for each in before]
