"""From rule text and a user's own functions to a program."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import cache
from typing import Any

from lnb.errors import ParameterError
from lnb.lsystem.language.expressions import ExpressionParser
from lnb.lsystem.language.macros import Preprocessor
from lnb.lsystem.language.parser import Parser
from lnb.lsystem.language.slips import at_its_cause
from lnb.lsystem.language.source import RuleError
from lnb.lsystem.language.syntax import BUILT_IN_SENSES, SENSOR, Function, Grammar, Node, Points
from lnb.lsystem.machine.assembler import nearest_function
from lnb.lsystem.machine.compiler import Compiler, Program
from lnb.lsystem.machine.folding import FUNCTIONS

Definition = str | Points | Callable[..., float]

_STANDARD = """Axiom: A
function clamp(x, low, high) = min(max(x, low), high)
function round(x) = floor(x + 0.5)
function nran(mean, sd) = mean + sd * sqrt(-2 * log(1 - ran(1))) * cos(ran(360))
function bran(alpha, beta) = _beta(alpha, beta, ran(1))
function biran(n, p) = _binomial(n, p, ran(1))
"""


def _beta(alpha: float, beta: float, draw: float) -> float:
    import scipy.special  # Slow to import, and needed by few rule sets.

    return float(scipy.special.betaincinv(alpha, beta, draw))


def _binomial(trials: float, chance: float, draw: float) -> float:
    """The fewest successes whose cumulative chance exceeds the draw."""
    import scipy.special

    count = int(trials)
    low = -1
    high = count
    while high - low > 1:
        middle = (low + high) // 2
        if scipy.special.bdtr(middle, count, chance) > draw:
            high = middle
        else:
            low = middle
    return high


@cache
def _standard_functions() -> dict[str, Function]:
    source = Preprocessor({}).read(_STANDARD)
    written = Parser(source, cpfg=False).parse().functions
    in_python = {"_beta": Function(None, _beta), "_binomial": Function(None, _binomial)}
    return written | in_python


def parse_expression(text: str, name: str, preprocessor: Preprocessor) -> Node:
    """An expression on its own, which may use the macros that the preprocessor knows."""
    reader = Preprocessor({}, whole_values=preprocessor.whole_values)
    reader.macros = preprocessor.macros
    parser = ExpressionParser(reader.read(text, name))
    expression = parser.expression()
    if not parser.peek(r"\s*\Z"):
        parser.fail("Expected an operator here.", "For example: 2 * x")
    return expression


def _no_such_function(name: str, grammar: Grammar) -> ParameterError:
    built_in = [each for each, _ in FUNCTIONS]
    built_in += _standard_functions()
    hint = nearest_function(name, dict.fromkeys(grammar.functions or built_in))
    if any(name in parameters for parameters in grammar.modules.values()):
        hint += f" To have it fill the parameter {name}, add the line sense: {name}"
    return ParameterError(f"functions: There is no function {name!r} in the rules. {hint}")


def _replacement(
    name: str, definition: Definition, grammar: Grammar, preprocessor: Preprocessor
) -> Function:
    """A user's definition, in place of a function that the rules declare or call."""
    declared = grammar.functions.get(name)
    if not declared and f"{name}(" not in grammar.source.text.replace(" ", ""):
        raise _no_such_function(name, grammar)
    if callable(definition):
        return Function(None, definition)

    formals = declared.formals if declared else ("x",)
    if isinstance(definition, str):
        return Function(formals, parse_expression(definition, name, preprocessor))
    if not formals:
        raise ParameterError(f"functions: {name} has no argument to look up in a table of points.")
    return Function(formals, definition)


def _own_senses(definitions: Mapping[str, Definition], grammar: Grammar) -> dict[str, Any]:
    """The user's functions for ?E, and for each sense that is not built in."""
    own = {}
    for name, at in grammar.senses.items():
        if name in BUILT_IN_SENSES:
            continue
        if name not in definitions:
            hint = f'For a sense of your own, give the model functions={{"{name}": ...}}.'
            raise RuleError.at(grammar.source.place(at), "Expected light or neighbour here.", hint)
        own[name] = definitions[name]

    if SENSOR in definitions:
        if SENSOR not in grammar.source.text:
            raise ParameterError(f"functions: the rules have no {SENSOR} to answer.")
        own[SENSOR] = definitions[SENSOR]

    for name, definition in own.items():
        if not callable(definition):
            raise ParameterError(
                f"functions: {name} takes a Python function of positions, headings and parameters. "
                "For a built-in sense, add a line such as sense: light to the rules."
            )
    return own


@contextmanager
def bounded_nesting() -> Iterator[None]:
    try:
        yield
    except RecursionError:
        problem = "A formula or a macro is too long, or nested too deeply (about 150 levels)."
        raise RuleError(f"{problem} Split it with variables.") from None


def load(
    text: str,
    preprocessor: Preprocessor,
    definitions: Mapping[str, Definition],
    cpfg: bool = False,
    library: Mapping[str, Function] | None = None,
    inputs: tuple[str, ...] = (),
) -> Program:
    """`definitions` replace the text's own functions, and those replace the library's."""
    with bounded_nesting():
        try:
            grammar = Parser(preprocessor.read(text), cpfg).parse()
        except RuleError as error:
            explained = error if cpfg else at_its_cause(error)
            raise explained from None
        grammar.warnings += preprocessor.warnings
        grammar.inputs = inputs
        grammar.own_senses = _own_senses(definitions, grammar)

        functions = {**_standard_functions(), **(library or {}), **grammar.functions}
        for name, definition in definitions.items():
            if name not in grammar.own_senses:
                functions[name] = _replacement(name, definition, grammar, preprocessor)
        return Compiler(grammar, functions).compile()
