"""Formulas that are worked out without the machine."""

import operator
from collections.abc import Callable
from typing import Any

import numpy as np

from lnb.lsystem.language.syntax import Node

_OPERATORS: dict[str, Callable[[Any, Any], Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "%": np.fmod,
    "^": operator.pow,
    "<": operator.lt,
    "<=": operator.le,
    "==": operator.eq,
    ">": operator.gt,
    ">=": operator.ge,
    "!=": operator.ne,
    "&&": np.logical_and,
    "||": np.logical_or,
}

_DEGREE = np.pi / 180
# The machine's functions again, for whole columns of numbers, by name and number of arguments.
FUNCTIONS: dict[tuple[str, int], Callable[..., Any]] = {
    ("sin", 1): lambda x: np.sin(x * _DEGREE),
    ("cos", 1): lambda x: np.cos(x * _DEGREE),
    ("tan", 1): lambda x: np.tan(x * _DEGREE),
    ("asin", 1): lambda x: np.arcsin(x) / _DEGREE,
    ("acos", 1): lambda x: np.arccos(x) / _DEGREE,
    ("atan", 1): lambda x: np.arctan(x) / _DEGREE,
    ("atan", 2): lambda x, y: np.arctan(y / x) / _DEGREE,
    ("atan2", 2): lambda y, x: np.degrees(np.arctan2(y, x)),
    ("exp", 1): np.exp,
    ("log", 1): np.log,
    ("sqrt", 1): np.sqrt,
    ("sign", 1): np.sign,
    ("abs", 1): np.abs,
    ("fabs", 1): np.abs,
    ("floor", 1): np.floor,
    ("int", 1): np.floor,
    ("ceil", 1): np.ceil,
    ("trunc", 1): np.trunc,
    ("min", 2): np.minimum,
    ("max", 2): np.maximum,
    ("pow", 2): np.power,
}


def fold(node: Node, parameters: Any = (), memory: Any = ()) -> Any:
    """Work out a formula of numbers, or a sum's term. All else is a LookupError."""

    def value(part: Node) -> Any:
        return fold(part, parameters, memory)

    if node.kind == "number":
        return node.value
    if node.kind == "parameter":
        return parameters[node.value]
    if node.kind == "input":
        return memory[node.value]
    if node.kind == "?":
        test, then, otherwise = node.parts
        truth = value(test)
        if np.ndim(truth):
            return np.where(truth, value(then), value(otherwise))
        return value(then if truth else otherwise)
    operation = node.value if node.kind == "applied" else _OPERATORS[node.value]
    operands = map(value, node.parts)
    return 1.0 * operation(*operands)  # The product turns a truth into a number.
