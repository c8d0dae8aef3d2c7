"""Traits that carry all there is to say about a parameter.

Sliders, error messages and the reference tables all derive from these declarations.
"""

import re
import reprlib
from collections.abc import Iterable, Mapping
from fractions import Fraction
from functools import cache
from numbers import Real as RealNumber
from typing import (
    TYPE_CHECKING,
    Any,
    ClassVar,
    NoReturn,
    SupportsFloat,
    TypeGuard,
    TypeVar,
)

import numpy as np
import pandas as pd

from lnb.errors import ParameterError, unknown
from lnb.models.old_traitlets import Trait

T = TypeVar("T")
N = TypeVar("N", bound=float)
# A parameter's `affects` is the first of these that must be computed again when it changes.
STAGES = "growth", "tables", "picture"
_DECIMAL_COMMA = re.compile(r"\s*[-−]?\d*,\d+\s*")


class Parameter(Trait[T]):
    """One setting of a model. Its value is immutable and hashable, so that it can key a cache."""

    name: str
    python_type: ClassVar[type] = object  # The type that a model's signature shows.

    def __init__(
        self,
        default: T,
        *,
        help: str,
        label: str = "",
        symbol: str = "",
        unit: str = "",
        source: str = "",
        affects: str = "growth",
    ) -> None:
        super().__init__(default, help=help)
        self.label = label
        self.symbol = symbol
        self.unit = unit
        self.source = source  # Where the default comes from, if not simply from the paper.
        if affects not in STAGES:
            raise ParameterError(unknown("stage to affect", affects, STAGES))
        self.affects = affects

    @property
    def title(self) -> str:
        return f"{self.name} ({self.symbol})" if self.symbol else self.name

    @property
    def allowed(self) -> str:
        """The valid values, worded to follow 'must be'."""
        raise NotImplementedError

    def convert(self, value: Any) -> T:
        """Give the value in its stored form, or refuse it."""
        raise NotImplementedError

    def refuse(self, value: object) -> NoReturn:
        raise ParameterError(f"{self.title} must be {self.allowed}; got {reprlib.repr(value)}.")

    def convert_field(self, record: object, name: str, kind: "Parameter[Any]", item: object) -> Any:
        """Convert one item of a record, naming the record if it is refused."""
        try:
            return kind.convert(item)
        except ParameterError:
            raise ParameterError(
                f"{self.title}: in {reprlib.repr(record)}, {name} must be {kind.allowed}."
            ) from None

    def validate(self, obj: object, value: Any) -> T:
        return self.convert(value)


@cache
def declarations(model_class: type) -> dict[str, Parameter[Any]]:
    """A model's parameters, in the order of their last declaration."""
    found: dict[str, Parameter[Any]] = {}
    for base in reversed(model_class.__mro__):
        for name, member in vars(base).items():
            if isinstance(member, Parameter):
                found.pop(name, None)
                found[name] = member
    return found


def checked(name: str, kind: Parameter[T], value: object) -> T:
    """Check and convert a function's argument, as if it were a parameter of this kind."""
    kind.name = name
    return kind.convert(value)


def number_text(value: float) -> str:
    """A short decimal, or the fraction that it would only approximate."""
    if value == int(value) and abs(value) < 1e10:
        return str(int(value))
    decimal = f"{value:.5g}"
    fraction = Fraction(value).limit_denominator(200)
    if float(decimal) != value and float(fraction) == value:
        return str(fraction)
    return decimal


class Number(Parameter[N]):
    """A number within bounds. `slider` is the part of that range worth dragging through."""

    if TYPE_CHECKING:

        def __set__(self, model: Any, value: SupportsFloat) -> None: ...

    def __init__(
        self,
        default: N,
        low: N,
        high: N,
        *,
        slider: tuple[N, N] | None = None,
        log: bool = False,
        **about: str,
    ) -> None:
        super().__init__(default, **about)
        self.low: N = low
        self.high: N = high
        self.slider: tuple[N, N] = slider or (low, high)
        self.log = log

    def refuse(self, value: object) -> NoReturn:
        if isinstance(value, str) and _DECIMAL_COMMA.fullmatch(value):
            raise ParameterError(
                f"{self.title} must be a number with no comma in it; got {value!r}. "
                f"Write a decimal with a point, as in {value.strip().replace(',', '.')}"
            )
        super().refuse(value)

    def _check(self, value: Any) -> None:
        if isinstance(value, np.ndarray) and value.ndim == 0:  # np.where gives such arrays.
            value = value.item()
        is_number = isinstance(value, RealNumber) and not isinstance(value, bool)
        if not (is_number and self.low <= value <= self.high):
            self.refuse(value)


class Real(Number[float]):
    """A parameter that is any number within bounds.

    Parameters
    ----------
    default, low, high : number
        Its first value, and the least and the most that it may be.
    slider : tuple of two numbers, optional
        The part of that range which is worth dragging through.
    help, unit, symbol, label : str
        A sentence on what it is, which is required, and the words for its control.

    Examples
    --------
    >>> from lnb.building import Real
    >>> Real(2, 0, 9.5, unit="cm", help="The height.").allowed
    'a number from 0 to 9.5'
    """

    python_type = float

    @property
    def allowed(self) -> str:
        return f"a number from {self.low:,.10g} to {self.high:,.10g}"

    def convert(self, value: Any) -> float:
        self._check(value)
        return float(value)


class Integer(Number[int]):
    """A parameter that is a whole number within bounds.

    Parameters
    ----------
    default, low, high : number
        Its first value, and the least and the most that it may be.
    slider : tuple of two numbers, optional
        The part of that range which is worth dragging through.
    help, unit, symbol, label : str
        A sentence on what it is, which is required, and the words for its control.

    Examples
    --------
    >>> from lnb.building import Integer
    >>> Integer(5, 1, 9, help="The number of petals.").allowed
    'a whole number from 1 to 9'
    """

    python_type = int

    @property
    def allowed(self) -> str:
        return f"a whole number from {self.low:,} to {self.high:,}"

    def convert(self, value: Any) -> int:
        self._check(value)
        if value != int(value):
            self.refuse(value)
        return int(value)


class Flag(Parameter[bool]):
    """A parameter that is True or False.

    Examples
    --------
    >>> from lnb.building import Flag
    >>> Flag(False, help="Whether the plant is in flower.").allowed
    'True or False'
    """

    python_type = bool

    if TYPE_CHECKING:

        def __set__(self, model: Any, value: bool | np.bool_) -> None: ...

    @property
    def allowed(self) -> str:
        return "True or False"

    def convert(self, value: Any) -> bool:
        if not isinstance(value, bool | np.bool_):
            self.refuse(value)
        return bool(value)


def is_list(value: object) -> TypeGuard[Iterable[Any]]:
    return np.iterable(value) and not isinstance(value, str | bytes | Mapping)


class Records(Parameter[tuple[tuple[Any, ...], ...]]):
    """A list of tuples, each with the given fields; a DataFrame with those columns will do."""

    python_type = tuple

    def __init__(
        self,
        default: tuple[tuple[Any, ...], ...],
        fields: Mapping[str, Parameter[Any]],
        **about: str,
    ) -> None:
        super().__init__(default, **about)
        self.fields = fields

    @property
    def allowed(self) -> str:
        return f"a list of ({', '.join(self.fields)})"

    def convert(self, value: Any) -> tuple[tuple[Any, ...], ...]:
        names = list(self.fields)
        if isinstance(value, pd.DataFrame) and set(names) <= set(value.columns):
            value = value[names].itertuples(index=False)
        if not is_list(value):
            self.refuse(value)
        records = list(value)
        if not all(map(is_list, records)):
            self.refuse(value)
        return tuple(self.convert_record(tuple(record)) for record in records)

    def convert_record(self, record: tuple[Any, ...]) -> tuple[Any, ...]:
        if len(record) != len(self.fields):
            self.refuse(record)
        return tuple(
            self.convert_field(record, name, kind, item)
            for (name, kind), item in zip(self.fields.items(), record, strict=True)
        )


class Text(Parameter[str]):
    """A parameter that is any text, such as a model's rules.

    Examples
    --------
    >>> from lnb.building import Text
    >>> Text("Axiom: F", help="The rules.").allowed
    'text'
    """

    python_type = str

    if TYPE_CHECKING:

        def __set__(self, model: Any, value: str) -> None: ...

    @property
    def allowed(self) -> str:
        return "text"

    def convert(self, value: Any) -> str:
        if not isinstance(value, str):
            self.refuse(value)
        return value


class Choice(Text):
    """A parameter that is one of some words.

    Examples
    --------
    >>> from lnb.building import Choice
    >>> Choice("sun", ["sun", "shade"], help="Where the plant grows.").allowed
    "one of 'sun', 'shade'"
    """

    def __init__(self, default: str, options: Iterable[str], **about: str) -> None:
        super().__init__(default, **about)
        self.options = tuple(options)

    @property
    def allowed(self) -> str:
        return f"one of {', '.join(map(repr, self.options))}"

    def convert(self, value: Any) -> str:
        if not isinstance(value, str) or value not in self.options:
            self.refuse(value)
        return value


class Frozen(dict[str, Any]):
    """A dict that cannot change behind the back of the model that holds it."""

    def _refuse(self, *_: Any, **__: Any) -> NoReturn:
        raise ParameterError("To change this parameter, assign a whole new dict to it.")

    __setitem__ = __delitem__ = __ior__ = clear = pop = popitem = setdefault = update = _refuse

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(frozenset(self))

    def __reduce__(self) -> tuple[Any, ...]:
        return Frozen, (dict(self),)


class Named(Parameter[Frozen]):
    """A dict from names to values of one kind."""

    python_type = dict

    def __init__(self, kind: Parameter[Any], **about: str) -> None:
        super().__init__(Frozen(), **about)
        self.kind = kind

    @property
    def allowed(self) -> str:
        return f"a dict that gives each name {self.kind.allowed}"

    def convert(self, value: Any) -> Frozen:
        if not isinstance(value, Mapping):
            self.refuse(value)
        if not all(isinstance(name, str) for name in value):
            self.refuse(value)
        converted = {
            name: self.convert_field({name: item}, name, self.kind, item)
            for name, item in value.items()
        }
        return Frozen(converted)
