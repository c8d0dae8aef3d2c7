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

from lnb.lsystem import checks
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
_LPFG = (
    r"lpfgall\.h"
    r"|^[ \t]*module \w+\((?:float|int)\b"  # a parameter with a type
    r"|^[ \t]*produce .*;[ \t]*$"
)
_LPY = (
    r"^(?:from|import) openalea"
    r"|^[ \t]*n?produce[ (]"
    # Or two of its keywords, in their order.
    r"|\A(?>[\s\S]*?^production *: *$)[\s\S]*^(?:endlsystem|interpretation)"
    r"|\A(?>[\s\S]*?^derivation length *:)[\s\S]*^production *: *$"
)


class _Reading(NamedTuple):
    """One way of understanding a text."""

    program: Program
    numbers: Mapping[str, float]
    survey: checks.Survey
    faults: list[checks.Finding]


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
        if as_released:
            return len(reading.faults)
        return len(checks.signs_of_misreading(reading.survey, reading.faults))

    def read(preprocessor: Preprocessor) -> _Reading:
        program = load(text, preprocessor, functions, inputs=inputs)
        survey = checks.Survey(program.grammar)
        return _Reading(program, preprocessor.numbers, survey, checks.faults_in(survey))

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
                tidied = read(Tidier(defines, as_released))
                best = min(strict, tidied, key=flaws)  # A tie goes to the strict reading.
    return _with_notes(best), best.numbers


def _with_notes(reading: _Reading) -> Program:
    grammar, on_drawing = checks.with_something_drawn(reading.survey)
    notes = [
        *reading.program.warnings,
        *(fault.note for fault in reading.faults),
        *checks.remarks_on(reading.survey),
        *on_drawing,
        *checks.on_idle_modules(checks.Survey(grammar)),
        *checks.on_angle(reading.program),
        *notes_on(grammar),
    ]
    return replace(reading.program, grammar=grammar, warnings=list(dict.fromkeys(notes)))
