"""sum() and count(): totals over all that each module bears, in one pass from the word's end."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any, NamedTuple, NoReturn

import numpy as np

from lnb.errors import LnbError, unknown
from lnb.geometry.mesh import Floats, Ints
from lnb.lsystem.language.syntax import Function, Node
from lnb.lsystem.machine.folding import FUNCTIONS, fold
from lnb.lsystem.machine.word import Word
from lnb.support.jit import compiled

MOST_NODES = 20_000  # In one term, with its functions written out.
_USAGE = "For example: sum(Leaf.area), sum(exp(-Leaf.age / 5)), count(Leaf.age > 3)"


class Sum(NamedTuple):
    name: str  # of the modules that count
    term: Node  # what each adds. A "parameter" node stands for one of its parameters.


def _one_by_one(name: str, function: Callable[..., float], *columns: Any) -> Floats:
    try:
        for_columns = np.vectorize(function, otypes=[float])
        return np.asarray(for_columns(*columns))
    except Exception as error:
        raise LnbError(
            f"In a sum, your function {name} raised {type(error).__name__}: {error}"
        ) from error


def _one_if_true(values: Floats) -> Floats:
    """NaN stays NaN, so that the machine reports it."""
    return np.abs(np.sign(values))


class SumReader:
    """Reads one call. Equal calls give equal sums, wherever they stand.

    `fixed` has a node for each name whose value no step can change.
    """

    def __init__(
        self,
        modules: Mapping[str, tuple[str, ...]],
        functions: Mapping[str, Function],
        fixed: Mapping[str, Node],
        fail: Callable[[int, str, str], NoReturn],
    ) -> None:
        self._modules = modules
        self._functions = functions
        self._fixed = fixed
        self._fail = fail
        self._named: set[str] = set()
        self._calling: list[str] = []
        self._nodes = 0

    def read(self, call: Node) -> Sum:
        self._call = call
        is_count = call.value == "count"
        if is_count and [part.kind for part in call.parts] == ["name"]:
            return self._count_of_all(call.parts[0])

        terms = [self._resolved(part, {}) for part in call.parts]
        if len(terms) != 1 or len(self._named) != 1:
            self._refuse()
        (term,) = terms
        if is_count:
            term = Node("applied", _one_if_true, (term,), 0)
        return Sum(self._named.pop(), term)

    def _count_of_all(self, module: Node) -> Sum:
        """As in count(Leaf)."""
        name = module.value
        if name not in self._modules:
            known = filter(str.isidentifier, self._modules)
            self._fail(module.at, unknown("module", name, known), "")
        return Sum(name, Node.number(1.0))

    def _refuse(self, why: str = "") -> NoReturn:
        takes = "numbers, operators, functions and one module's parameters"
        self._fail(self._call.at, f"A {self._call.value} takes {takes}{why}.", _USAGE)

    def _resolved(self, node: Node, arguments: Mapping[str, Node]) -> Node:
        """`arguments` are those of the function that is being written out."""
        self._nodes += 1
        if self._nodes > MOST_NODES:
            self._refuse(", but these functions call one another too often")

        if node.kind == "member":
            return self._parameter(node)
        if node.kind == "name" and node.value in arguments:
            return self._resolved(arguments[node.value], {})  # Each use counts towards MOST_NODES.
        if node.kind == "name" and node.value in self._fixed:
            return self._fixed[node.value]
        if node.kind in ("name", "element"):
            self._refuse(f", and {node.value} is none of those")

        parts = tuple(self._resolved(part, arguments) for part in node.parts)
        if node.kind == "call":
            return self._applied(node.value, parts)
        if node.kind == "number":  # Python's own floats would raise an error for 1/0.
            return Node.number(np.float64(node.value))
        return node._replace(parts=parts, at=0)

    def _parameter(self, node: Node) -> Node:
        name, parameter = node.value
        declared = self._modules.get(name, ())
        if parameter not in declared:
            listed = ", ".join([*declared, parameter])
            hint = f"Declare it, as in module {name}({listed})"
            self._fail(node.at, f"No module {name} has a parameter called {parameter}.", hint)
        self._named.add(name)
        return Node("parameter", declared.index(parameter), (), 0)

    def _applied(self, name: str, parts: tuple[Node, ...]) -> Node:
        if name in ("ran", "srand"):
            self._refuse(", but no random numbers")
        if name not in self._functions:
            built_in = FUNCTIONS.get((name, len(parts)))
            if built_in is None:
                self._refuse(f", and knows no {name} with so many arguments")
            return Node("applied", built_in, parts, 0)

        formals, body = self._functions[name]
        arguments_fit = formals is None or len(formals) == len(parts)
        if name in self._calling or not arguments_fit:
            self._refuse(f", and {name} cannot be called like this")
        if callable(body):
            return Node("applied", partial(_one_by_one, name, body), parts, 0)
        if not isinstance(body, Node):
            x, y = zip(*body, strict=True)
            curve = partial(np.interp, xp=x, fp=y)
            return Node("applied", curve, parts[:1], 0)

        arguments = dict(zip(formals or (), parts, strict=True))
        self._calling.append(name)
        written_out = self._resolved(body, arguments)
        self._calling.pop()
        return written_out


def totals(word: Word, sums: Sequence[Sum], memory: Floats) -> Floats:
    """For each sum, a number for each module, and lastly one for the whole word."""
    table = np.zeros((len(sums), len(word) + 1))
    opens = word.alphabet.named("[")
    closes = word.alphabet.named("]")
    nesting = closes.astype(int) - opens  # Read from the end, a ] leads into a branch.
    for row, (name, term) in zip(table, sums, strict=True):
        columns = word.parameters(name).T
        with np.errstate(all="ignore"):  # The machine reports a total that is no number.
            row[word.positions(name)] = fold(term, columns, memory)
        _add_up(word.symbols, nesting, row)
    return table


@compiled
def _add_up(symbols: Ints, nesting: Ints, row: Floats) -> None:
    """Replace each module's own term by the total of those from it to the end of its branch."""
    total = 0.0
    beyond = [0.0]  # For each branch that is open, the total of its bearer's axis.
    for module in range(len(symbols) - 1, -1, -1):
        if nesting[symbols[module]] > 0:
            beyond.append(total)
            total = 0.0
        elif nesting[symbols[module]] < 0 and len(beyond) > 1:
            total += beyond.pop()
        own = row[module]
        row[module] = total
        total += own
    row[-1] = total
