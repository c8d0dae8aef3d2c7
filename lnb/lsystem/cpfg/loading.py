"""A cpfg model's files, made into a program and a view."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from lnb.geometry.mesh import Floats
from lnb.lsystem.cpfg.directives import CpfgPreprocessor
from lnb.lsystem.cpfg.environments import environment
from lnb.lsystem.cpfg.spelling import long_name
from lnb.lsystem.cpfg.viewfile import ViewFile
from lnb.lsystem.language.macros import Macro, Preprocessor
from lnb.lsystem.language.source import RuleError
from lnb.lsystem.language.syntax import Function, Node, kinds_of
from lnb.lsystem.machine import loading
from lnb.lsystem.machine.compiler import Program
from lnb.lsystem.turtle import orders
from lnb.lsystem.turtle.sensor_modules import Sense
from lnb.lsystem.turtle.view import View

_REFUSED = {
    r"fopen|fclose|fscanf?|fprintf|fflush|system": "A model cannot use files or run commands",
    r"vv[XYZxyz]m(?:in|ax)": "This function of cpfg's is not supported",
}
_IGNORED = ("printf", "stop", "display")
_UNDRAWN = {
    "@Tx": "Textures (@Tx) are not supported.",
    "@S": "System calls (@S) are never run.",
}


def _family(name: str, curves: Mapping[int, tuple[Floats, Floats]]) -> dict[str, Function]:
    """A function of (id, x). Its curves lie end to end in one table, curve n from 2n to 2n + 1."""
    points = [(-1e9, 0.0)]  # As in cpfg, a missing curve gives 0.
    for number, (x, y) in sorted(curves.items()):
        points += [
            (2 * number - 0.5, 0),
            *zip((2 * number + x).tolist(), y.tolist(), strict=True),
            (2 * number + 1.4, 0),
        ]
    lookup = f"_{name}(2 * trunc(id) + clamp(x, 0, 1))"
    body = loading.parse_expression(lookup, name, Preprocessor({}))
    return {name: Function(("id", "x"), body), f"_{name}": Function(("x",), tuple(points))}


def _library(view_file: ViewFile) -> dict[str, Function]:
    library = dict.fromkeys(_IGNORED, Function(None, Node("number", 0.0, (), 0)))
    values = [curve.values for curve in view_file.curves]
    library |= _family("func", {n: (np.linspace(0, 1, len(y)), y) for n, y in enumerate(values, 1)})
    paths = view_file.paths
    arcs = {
        n: np.r_[0, np.linalg.norm(np.diff(p, axis=0), axis=1).cumsum()] for n, p in paths.items()
    }
    for axis, letter in enumerate("XYZ"):
        along = {n: (arc / (arc[-1] or 1), paths[n][:, axis]) for n, arc in arcs.items()}
        library |= _family(f"curve{letter}", along)
    lengths = tuple(sorted((float(n), float(arc[-1])) for n, arc in arcs.items())) or ((0.0, 0.0),)
    return library | {"curveGAL": Function(("id",), lengths)}


def _unsupported(program: Program, view: View) -> Iterator[str]:
    text = program.grammar.source.text
    yield from (
        f"{name}() does nothing here." for name in _IGNORED if re.search(rf"\b{name}\s*\(", text)
    )
    weighted = "seed" in program.settings and any(rule.weight for rule in program.rules)
    if weighted or re.search(r"\b(nran|bran|biran)\s*\(", text):
        yield "This model's random choices have cpfg's odds, but not cpfg's own numbers."
    known = {*orders.COMMANDS, *orders.CPFG_COMMANDS, *view.shapes, "@!", "?E"}
    for items in [program.grammar.axiom or (), *(rule.successor for rule in program.rules)]:
        kinds = kinds_of(items)
        for index, (name, arity) in enumerate(kinds):
            command = long_name(kinds[index : index + 3]) if name in "@?~" else ""
            if command in _UNDRAWN:
                yield _UNDRAWN[command]
            elif command and command not in known:
                reason = "has no surface in the view file" if name == "~" else "is not supported"
                yield f"{command} {reason}, and is left out of the drawing."
            elif name == "{" and arity:
                yield "Cylinders written as {(type) are drawn as polygons. Use @Gs, @Gc and @Ge."


def load(
    text: str,
    view_text: str,
    files: Mapping[str, str],
    defines: Mapping[str, float],
    functions: Mapping[str, loading.Definition],
) -> tuple[Program, View, Mapping[str, float], Sense | None]:
    with loading.bounded_nesting(), np.errstate(all="ignore"):
        view_file = ViewFile(view_text, files)
    preprocessor = CpfgPreprocessor(defines, files)
    for number, curve in enumerate(view_file.curves, start=1):
        # In cpfg, only the functions of a set keep the case of their names.
        for name in (curve.name.upper(), curve.name) if curve.in_set else (curve.name.upper(),):
            preprocessor.macros[name] = Macro(None, str(number))
    try:
        program = loading.load(text, preprocessor, functions, True, _library(view_file))
    except RuleError:
        for names, reason in _REFUSED.items():
            if found := re.search(rf"\b({names})\s*\(", preprocessor.source.text):
                raise RuleError.at(
                    preprocessor.source.place(found.start()), f"{reason}: {found[1]}."
                ) from None
        raise
    with np.errstate(all="ignore"):
        view = view_file.view(program.grammar.texts)
    warnings = [*program.warnings, *view_file.warnings, *_unsupported(program, view)]
    if view_file.wireframe and re.search(r"[{~@]", preprocessor.source.text):
        warnings.append("The view file asks for a wireframe, and this is drawn filled.")
    if not view_file.curves and re.search(r"\bfunc\s*\(", preprocessor.source.text):
        warnings.append("The view file names no function, so func() gives 0.")
    sense = None
    if "?E" in preprocessor.source.text and not program.grammar.for_sensors:
        sense, note = environment(files)
        warnings += [note] if note else []
    program = replace(program, warnings=list(dict.fromkeys(warnings)))
    return program, view, preprocessor.numbers, sense
