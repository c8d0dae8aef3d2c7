"""What Shift-Tab shows of a model: a signature and a docstring, made from its declarations."""

import inspect
import re
import textwrap
from collections.abc import Callable, Mapping
from typing import Any

from lnb.models.parameters import Parameter

LONGEST_DEFAULT = 50  # Characters.
WIDTH = 84
_SECTION_HEADING = re.compile(r"(?m)^\w[\w ]*\n-{3,}$")


class _Described:
    """Stands in a signature for a default that cannot be shown there."""

    def __init__(self, text: str) -> None:
        self.text = text

    def __repr__(self) -> str:
        return f"<{self.text}>"


def _default(parameter: Parameter[Any]) -> object:
    value = parameter.default_value
    return value if len(repr(value)) <= LONGEST_DEFAULT else _Described("built in")


def _signature(declared: Mapping[str, Parameter[Any]], by_position: str) -> inspect.Signature:
    leading = [inspect.Parameter("self", inspect.Parameter.POSITIONAL_ONLY)]
    keywords = []
    for name, parameter in declared.items():
        argument = inspect.Parameter(
            name,
            inspect.Parameter.KEYWORD_ONLY,
            default=_default(parameter),
            annotation=parameter.python_type,
        )
        if name == by_position:
            leading.append(argument.replace(kind=inspect.Parameter.POSITIONAL_OR_KEYWORD))
        else:
            keywords.append(argument)
    return inspect.Signature(leading + keywords)


def with_signature(
    init: Callable[..., None], declared: Mapping[str, Parameter[Any]], by_position: str
) -> Callable[..., None]:
    """Wrap an `__init__`, since each class needs a function of its own to carry its signature.

    All the parameters go by keyword, except any that `by_position` names.
    """

    def __init__(self: object, /, *arguments: Any, **values: Any) -> None:
        init(self, *arguments, **values)

    vars(__init__)["__signature__"] = _signature(declared, by_position)
    return __init__


def _entry(name: str, parameter: Parameter[Any]) -> str:
    heading = f"{name} : {parameter.python_type.__name__}, default {_default(parameter)!r}"
    unit = f", in {parameter.unit}" if parameter.unit else ""
    symbol = f" Its symbol is {parameter.symbol}." if parameter.symbol else ""
    text = f"{parameter.help}{symbol} It must be {parameter.allowed}{unit}."
    wrapped = textwrap.fill(text.strip(), WIDTH)
    return heading + "\n" + textwrap.indent(wrapped, "    ")


def docstring(written: str | None, declared: Mapping[str, Parameter[Any]]) -> str:
    """The class's own docstring, with a Parameters section before its other sections."""
    text = inspect.cleandoc(written or "")
    first_section = _SECTION_HEADING.search(text)
    place = first_section.start() if first_section else len(text)
    summary = text[:place].rstrip()
    sections = text[place:]

    entries = "\n".join(_entry(name, parameter) for name, parameter in declared.items())
    return f"{summary}\n\nParameters\n----------\n{entries}\n\n{sections}".strip()
