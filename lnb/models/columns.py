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
        lines = (
            textwrap.fill(f"`{name}`{f' ({c.unit})' * bool(c.unit)}: {c.in_words}", 80)
            for name, c in columns.items()
        )
        listed = textwrap.indent("\n\n".join(lines), "    ")
        summary, heading, examples = inspect.cleandoc(method.__doc__ or "").partition("Examples\n")
        method.__doc__ = (
            f"{summary.rstrip()}\n\nReturns\n-------\nDataFrame\n{listed}\n\n{heading}{examples}"
        )
        vars(method)["columns"] = columns
        return method

    return declare


def declared_tables(kind: type) -> dict[str, Columns]:
    """By the name of the member that gives each."""
    members = {name: member for base in kind.__mro__[::-1] for name, member in vars(base).items()}
    methods = {
        name: getattr(member, "compute", None) or getattr(member, "fget", None)
        for name, member in members.items()
    }
    tables = {name: getattr(method, "columns", None) for name, method in methods.items()}
    return {name: columns for name, columns in tables.items() if columns}
