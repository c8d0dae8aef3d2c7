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
from lnb.lsystem.language.source import RuleError, Source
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
        start = 2 * number
        points.append((start - 0.5, 0))
        points += zip((start + x).tolist(), y.tolist(), strict=True)
        points.append((start + 1.4, 0))
    lookup = f"_{name}(2 * trunc(id) + clamp(x, 0, 1))"
    body = loading.parse_expression(lookup, name, Preprocessor({}))
    table = Function(("x",), tuple(points))
    return {name: Function(("id", "x"), body), f"_{name}": table}


def _distances_along(path: Floats) -> Floats:
    steps = np.linalg.norm(np.diff(path, axis=0), axis=1)
    return np.concatenate([[0], steps.cumsum()])


def _library(view_file: ViewFile) -> dict[str, Function]:
    """The functions that cpfg gives every model, most of which read the view file's curves."""
    zero = Function(None, Node("number", 0.0, (), 0))
    library = dict.fromkeys(_IGNORED, zero)

    graphs = {}
    for number, curve in enumerate(view_file.curves, start=1):
        graphs[number] = np.linspace(0, 1, len(curve.values)), curve.values
    library |= _family("func", graphs)

    paths = view_file.paths
    distances = {number: _distances_along(path) for number, path in paths.items()}
    shares = {number: along / (along[-1] or 1) for number, along in distances.items()}
    for axis, letter in enumerate("XYZ"):
        graphs = {number: (shares[number], paths[number][:, axis]) for number in paths}
        library |= _family(f"curve{letter}", graphs)
    lengths = [(float(number), float(distances[number][-1])) for number in sorted(paths)]
    library["curveGAL"] = Function(("id",), tuple(lengths or [(0.0, 0.0)]))
    return library


def _on_functions(program: Program) -> Iterator[str]:
    text = program.grammar.source.text
    for name in _IGNORED:
        if re.search(rf"\b{name}\s*\(", text):
            yield f"{name}() does nothing here."
    weighted = "seed" in program.settings and any(rule.weight for rule in program.rules)
    if weighted or re.search(r"\b(nran|bran|biran)\s*\(", text):
        yield "This model's random choices have cpfg's odds, but not cpfg's own numbers."


def _on_undrawn_modules(program: Program, view: View) -> Iterator[str]:
    known = {*orders.COMMANDS, *orders.CPFG_COMMANDS, *view.shapes, "@!", "?E"}
    successors = [rule.successor for rule in program.rules]
    for items in [program.grammar.axiom or (), *successors]:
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


def _on_view_file(view_file: ViewFile, text: str) -> Iterator[str]:
    if view_file.wireframe and re.search(r"[{~@]", text):
        yield "The view file asks for a wireframe, and this is drawn filled."
    if not view_file.curves and re.search(r"\bfunc\s*\(", text):
        yield "The view file names no function, so func() gives 0."


def _name_curves(view_file: ViewFile, preprocessor: Preprocessor) -> None:
    """Each curve's name is a macro for its number."""
    for number, curve in enumerate(view_file.curves, start=1):
        macro = Macro(None, str(number))
        preprocessor.macros[curve.name.upper()] = macro
        if curve.in_set:  # In cpfg, only the functions of a set keep the case of their names.
            preprocessor.macros[curve.name] = macro


def _refuse_functions(source: Source) -> None:
    """A function that is refused on purpose deserves a better message than an unknown one."""
    for names, reason in _REFUSED.items():
        if found := re.search(rf"\b({names})\s*\(", source.text):
            raise RuleError.at(source.place(found.start()), f"{reason}: {found[1]}.") from None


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
    _name_curves(view_file, preprocessor)
    try:
        program = loading.load(
            text, preprocessor, functions, cpfg=True, library=_library(view_file)
        )
    except RuleError:
        _refuse_functions(preprocessor.source)
        raise
    with np.errstate(all="ignore"):
        view = view_file.view(program.grammar.texts)

    expanded = preprocessor.source.text
    warnings = [
        *program.warnings,
        *view_file.warnings,
        *_on_functions(program),
        *_on_undrawn_modules(program, view),
        *_on_view_file(view_file, expanded),
    ]
    sense = None
    if "?E" in expanded and not program.grammar.for_sensors:
        sense, note = environment(files)
        if note:
            warnings.append(note)
    program = replace(program, warnings=list(dict.fromkeys(warnings)))
    return program, view, preprocessor.numbers, sense
