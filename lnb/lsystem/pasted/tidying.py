"""The step between the macros and the parser, and what it tells the user."""

import re
from collections.abc import Mapping

from lnb.errors import on_lines
from lnb.lsystem.checks import on_parts
from lnb.lsystem.language.macros import Preprocessor
from lnb.lsystem.language.source import Source
from lnb.lsystem.pasted import programs
from lnb.lsystem.pasted.chances import with_clear_bars
from lnb.lsystem.pasted.lines import Reader
from lnb.lsystem.pasted.markup import uncommented, without_breaks, without_cells
from lnb.lsystem.pasted.records import written_out
from lnb.lsystem.pasted.traced import Rewritten, Traced, traced

# "Angle 6" counts the parts of a turn, but from this number on it is taken for degrees.
FEWEST_DEGREES = 13
MOST_PARTS = 50  # A larger number is surely degrees, and needs no note.
MOST_LINES = 12  # that notes name
LONGEST_TEXT = 2000  # lines. A longer one was not pasted, and would be slow to tidy.


class Tidier(Preprocessor):
    def __init__(self, overrides: Mapping[str, float], as_released: bool = False) -> None:
        super().__init__(overrides, whole_values=True)
        self.as_released = as_released  # whether to read as lnb 0.2.0 did

    def read(self, text: str, file: str = "") -> Source:
        source = super().read(uncommented(text), file)
        if text.count("\n") > LONGEST_TEXT:
            return source
        pasted = traced(source)
        if not self.as_released:
            pasted = with_clear_bars(written_out(without_breaks(pasted)))
        reader = Reader(without_cells(pasted))
        reader.read()
        self.warnings += _weigh_angle(reader)
        lines = reader.book()
        adapt = programs.houdini if programs.is_houdini(reader) else programs.inkscape
        lines, on_program = adapt(reader, lines)

        self.warnings += _on_prose(reader, source, lines)
        self.warnings += on_program
        for line in reader.wrapped[:MOST_LINES]:
            number = source.place(line.origins[0]).line
            self.warnings.append(f"Line {number} is read as the rest of the rule above it.")
        return Rewritten(source, lines)


def _weigh_angle(reader: Reader) -> list[str]:
    """Pages that quote Fractint without its braces write "Angle 6" for a sixth of a turn."""
    found = re.search(r"(?im)^[-* \t]*angle (\d+)[* \t]*$", reader.text.text)
    if not (found and reader.uses_equals and "angle" in reader.settings):
        return []
    parts = int(found[1][:3])
    if not 3 <= parts <= MOST_PARTS:
        return []
    taken = f"{parts}"
    other = f"{360 / parts:.12g}"
    if parts < FEWEST_DEGREES:
        taken, other = other, taken
    reader.settings["angle"] = reader.settings["angle"].saying(taken)
    return [on_parts(parts, float(taken), float(other))]


def _is_title(prose: Traced, reader: Reader) -> bool:
    """Whether it comes before every setting, and has a word but no sign of a rule or a value."""
    starts = [setting.origins[0] for setting in reader.settings.values() if setting]
    comes_first = prose.origins[0] < min(starts, default=0)
    has_word = bool(re.search(r"[^\W\d]{2}", prose.text))
    return comes_first and has_word and not re.search(r"[=:→°]", prose.text)


def _on_prose(reader: Reader, source: Source, lines: list[Traced]) -> list[str]:
    parts = [part for part in reader.prose.parts if part]
    if not parts or (len(parts) == 1 and _is_title(parts[0], reader)):
        return []
    numbers = sorted({source.place(part.origins[0]).line for part in parts})
    note = f"Prose is left out on {on_lines(numbers, MOST_LINES)}."
    if "angle" in reader.settings:
        return [f"{note} The angle is {reader.settings['angle'].text}°."]
    turns = any(re.search(r"[-+](?!\()", line.text) for line in lines)
    if turns and not programs.is_houdini(reader):
        return [f"{note} No angle was found. To set one, add angle = 25"]
    return [note]
