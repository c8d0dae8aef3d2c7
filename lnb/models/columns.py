"""The columns of a model's tables. Docstrings, the manual and charts' labels derive from these."""

import inspect
import textwrap
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple, TypeVar

F = TypeVar("F", bound=Callable[..., Any])


class Column(NamedTuple):
    name: str  # In a few words, as on an axis.
    unit: str = ""
    meaning: str = ""

    @property
    def label(self) -> str:
        return f"{self.name} ({self.unit})" if self.unit else self.name

    @property
    def in_words(self) -> str:
        return self.meaning or f"The {self.name}."


Columns = Mapping[str, Column]

MODULE = Column("module", meaning="The position in `word`, by which the table joins `lnb.light`.")
NAME = Column("name", meaning="The module's name.")


def with_columns(columns: Columns) -> Callable[[F], F]:
    """Declare the columns of the table that a method gives, and list them in its docstring."""

    def declare(method: F) -> F:
        written = inspect.cleandoc(method.__doc__ or "")
        summary, heading, examples = written.partition("Examples\n")
        method.__doc__ = f"{summary.rstrip()}\n\n{_returns_section(columns)}\n\n{heading}{examples}"
        vars(method)["columns"] = columns
        return method

    return declare


def _returns_section(columns: Columns) -> str:
    paragraphs = []
    for name, column in columns.items():
        unit = f" ({column.unit})" if column.unit else ""
        paragraphs.append(textwrap.fill(f"`{name}`{unit}: {column.in_words}", width=80))
    listed = textwrap.indent("\n\n".join(paragraphs), "    ")
    return f"Returns\n-------\nDataFrame\n{listed}"


def declared_tables(kind: type) -> dict[str, Columns]:
    """The columns of each of a model's tables, by the name of the member that gives it."""
    members: dict[str, Any] = {}
    for base in reversed(kind.__mro__):
        members.update(vars(base))

    tables = {}
    for name, member in members.items():
        # A result keeps its method in `compute`, and a property keeps it in `fget`.
        method = getattr(member, "compute", None) or getattr(member, "fget", None)
        columns = getattr(method, "columns", None)
        if columns:
            tables[name] = columns
    return tables
