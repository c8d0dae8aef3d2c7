"""Rule text, parsed. Every `at` is an offset in the grammar's source."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from lnb.lsystem.language.source import Source

SENSOR = "?E"  # Also the name, among a user's functions, of the one that answers these modules.
BUILT_IN_SENSES = "light", "neighbour"

Kind = tuple[str, int]  # A name, and a number of parameters.
Points = tuple[tuple[float, float], ...]


class Node(NamedTuple):
    """An expression or a statement: what kind, with its name or number, and its parts."""

    kind: str
    value: Any
    parts: tuple["Node", ...]
    at: int

    @staticmethod
    def number(value: float, at: int = 0) -> "Node":
        return Node("number", value, (), at)


class Item(NamedTuple):
    """A module in a rule. In a predecessor or a context, each argument is a name."""

    name: str
    arguments: tuple[Node, ...]
    at: int
    # The repeats around it, outermost first. Each has its counter's name, and its count.
    repeats: tuple[Node, ...] = ()

    @property
    def kind(self) -> Kind:
        return self.name, len(self.arguments)


Items = tuple[Item, ...]


def kinds_of(items: Iterable[Item]) -> tuple[Kind, ...]:
    return tuple([item.kind for item in items])  # A list is quicker than a generator.


class Rule(NamedTuple):
    """new_left << left < predecessor > right : {before} condition {after} --> successor : weight"""

    new_left: Items
    left: Items
    predecessor: Items
    right: Items
    before: Node | None
    condition: Node | None
    after: Node | None
    successor: Items
    weight: Node | None
    at: int

    @property
    def contexts(self) -> tuple[Items, Items, Items]:
        return self.new_left, self.left, self.right

    @property
    def always_applies(self) -> bool:
        """Whether it takes any module of its kind, with nothing to test or to do first."""
        needs_others = any(self.contexts) or len(self.predecessor) > 1
        return not (needs_others or self.before or self.condition)


class Function(NamedTuple):
    """Without `formals`, a callable takes whatever it is given."""

    formals: tuple[str, ...] | None
    body: Node | Points | Callable[..., float]


class Array(NamedTuple):
    shape: tuple[Node, ...]
    values: tuple[Node, ...]
    at: int


@dataclass(eq=False)
class Section:
    rules: list[Rule] = field(default_factory=list)
    condition: Node | None = None  # under which a table is in force
    depth: Node | None = None


@dataclass(eq=False)
class Grammar:
    source: Source
    cpfg: bool
    axiom: Items | None = None
    modules: dict[str, tuple[str, ...]] = field(default_factory=dict)  # declared, with parameters
    always: Section = field(default_factory=Section)
    tables: dict[str, Section] = field(default_factory=dict)
    decomposition: Section = field(default_factory=Section)
    homomorphism: Section = field(default_factory=Section)
    blocks: dict[str, list[Node]] = field(default_factory=dict)  # start, starteach, endeach, end
    arrays: dict[str, Array] = field(default_factory=dict)
    functions: dict[str, Function] = field(default_factory=dict)
    settings: dict[str, tuple[Node, ...]] = field(default_factory=dict)
    blades: dict[str, Points] = field(default_factory=dict)
    inputs: tuple[str, ...] = ()  # global variables that are given their values from outside
    ignore: set[str] = field(default_factory=set)
    drawn: set[str] = field(default_factory=set)  # names that draw a step, as F does
    moving: set[str] = field(default_factory=set)  # names that take one without a line, as f does
    even_lines: bool = False  # whether lines keep one width, whatever the scale
    consider: set[str] | None = None
    environment: str | None = None
    senses: dict[str, int] = field(default_factory=dict)  # the names after sense:, and where
    own_senses: dict[str, Callable[..., Any]] = field(default_factory=dict)  # in Python, by name
    ring: bool = False  # whether the word's two ends are neighbours
    label: float = 0  # the number after Lsystem:
    subsystems: list["Grammar"] = field(default_factory=list)
    texts: list[str] = field(default_factory=list)  # those in quotes; a parameter holds the index
    warnings: list[str] = field(default_factory=list)

    @property
    def for_sensors(self) -> str:
        """The sense that answers ?E, if any does."""
        if SENSOR in self.own_senses:
            return SENSOR
        return next(reversed(self.senses), "")

    @property
    def sections(self) -> list[Section]:
        return [self.always, *self.tables.values(), self.decomposition, self.homomorphism]
