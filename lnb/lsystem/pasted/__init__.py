"""Rule text as people paste it.

Text that reads soundly as book notation is taken as it is. Any other is brought to that notation by
a step before the parser, which keeps the line and column of each character.

So that no pattern goes over a long run again and again, a lookbehind lets it start only where the
run does, and *+, ++ and (?>...) never give back what they have matched.
"""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from lnb.lsystem.checks import Checks, on_angle
from lnb.lsystem.language.macros import Preprocessor
from lnb.lsystem.language.source import RuleError
from lnb.lsystem.machine.compiler import Program
from lnb.lsystem.machine.loading import Definition, load
from lnb.lsystem.other_languages import notes_on
from lnb.lsystem.pasted import fractint
from lnb.lsystem.pasted.tidying import Tidier

# Rule text that ends in this is tidied as 0.2.0 did it.
SECOND_READING = "\n/* Read as in lnb 0.2.0. */"
# And text that ends in this is not tidied, as 0.3.0 left alone any that declares modules.
THIRD_READING = "\n/* Read as in lnb 0.3.0. */"

_FILE_NAME = r"(?i)(?!axiom\s*:)[^\n→>=]{0,250}\w\.(?:l|lsys|ls|lpy|txt|json)"
_LPFG = r"lpfgall\.h|^[ \t]*module \w+\((?:float|int)\b|^[ \t]*produce .*;[ \t]*$"
_LPY = (
    r"^(?:from|import) openalea|^[ \t]*n?produce[ (]"
    r"|\A(?>[\s\S]*?^production *: *$)[\s\S]*^(?:endlsystem|interpretation)"
    r"|\A(?>[\s\S]*?^derivation length *:)[\s\S]*^production *: *$"
)


class _Reading(NamedTuple):
    program: Program
    numbers: Mapping[str, float]
    checks: Checks


def _refuse_other_things(text: str) -> None:
    text = text.replace("\r", "").strip()
    if re.fullmatch(_FILE_NAME, text):
        call = "lnb.load" if text.lower().endswith(".json") else "lnb.LSystem.from_file"
        raise RuleError(f"This is the name of a file, not rule text. Use {call}({text!r}).")
    advice = "Write its axiom, its rules as A --> AB, and its constants as #define NAME 2"
    if re.search(_LPFG, text, re.M):
        raise RuleError(f"This is an lpfg model, whose C++ lnb does not run. {advice}")
    if re.search(_LPY, text, re.M):
        raise RuleError(f"This is an L-Py file, whose Python lnb does not run. {advice}")


def load_pasted(
    text: str,
    defines: Mapping[str, float],
    functions: Mapping[str, Definition],
    entry: str = "",
    inputs: tuple[str, ...] = (),
) -> tuple[Program, Mapping[str, float]]:
    """The program, with notes on what is doubtful in it, and its numeric #defines."""
    as_released = text.endswith(SECOND_READING)
    is_never_tidied = text.endswith(THIRD_READING)
    text = text.removesuffix(SECOND_READING).removesuffix(THIRD_READING)

    def flaws(reading: _Reading) -> int:
        return len(reading.checks.faults if as_released else reading.checks.unsound)

    def read(preprocessor: Preprocessor) -> _Reading:
        program = load(text, preprocessor, functions, inputs=inputs)
        return _Reading(program, preprocessor.numbers, Checks(program.grammar))

    if entry or fractint.entries(text):
        best = read(fractint.FractintPreprocessor(entry))
        best.program.grammar.even_lines = True
    elif is_never_tidied:
        best = read(Preprocessor(defines, whole_values=True))
    else:
        _refuse_other_things(text)
        strict = None
        with suppress(RuleError):
            strict = read(Preprocessor(defines, whole_values=True))
        best = strict or read(Tidier(defines, as_released))
        if strict and flaws(strict):
            with suppress(RuleError):
                best = min(strict, read(Tidier(defines, as_released)), key=flaws)
    grammar, on_drawing = best.checks.with_something_drawn()
    notes = [*best.program.warnings, *best.checks.faults, *best.checks.remarks(), *on_drawing]
    notes += [*Checks(grammar).idle(), *on_angle(best.program), *notes_on(grammar)]
    return replace(best.program, grammar=grammar, warnings=[*dict.fromkeys(notes)]), best.numbers
