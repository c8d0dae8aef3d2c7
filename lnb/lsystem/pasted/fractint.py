"""Fractint's .l files: named entries, each with an angle, an axiom and rules."""

import re
from math import sqrt

from lnb.errors import ParameterError, listing, unknown
from lnb.lsystem.language.macros import LOOKALIKES, Preprocessor
from lnb.lsystem.language.source import Place, RuleError, Source
from lnb.lsystem.pasted.traced import Rewritten, Traced, joined, traced

_ENTRY = re.compile(r"(?m)^[ \t]*([^\s{}=]+)[ \t]*+(?:\([^()\n]*\))?\s*\{([^{}]*)\}")
_ANGLE = re.compile(r"(?im)^[ \t]*angle[ \t=]+(\d+)[ \t]*$")
_AXIOM = re.compile(r"(?im)^[ \t]*axiom[ \t=]+(?![:=])(\S.*)$")
_COMMAND = re.compile(r"@([IQ]*)([\d.]+)|([\\/])([\d.]+)|[C<>]\d+|[^\w\s\[\]+|!-]|_")
MOST_NAMED, MOST_USUAL = 12, 16


def _without_comments(text: str) -> str:
    return re.sub(r";.*", lambda found: " " * len(found[0]), text)


def _plain_newlines(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n")


def entries(text: str) -> dict[str, tuple[int, int]]:
    """Where the body of each entry lies. Any other text has none."""
    if "{" not in text:
        return {}
    return {
        found[1]: found.span(2)
        for found in _ENTRY.finditer(_without_comments(_plain_newlines(text)))
        if _ANGLE.search(found[2]) and _AXIOM.search(found[2])
    }


def chosen(text: str, entry: str) -> str:
    """The entry of this name, in any letter case; with no name, the first."""
    names = list(entries(text))
    if not names:
        raise ParameterError("entry: only a Fractint file has entries.")
    for name in names:
        if name.lower() == entry.lower() or not entry:
            return name
    raise ParameterError("entry: " + unknown("entry", entry, names))


def _command(found: re.Match[str]) -> str:
    if found[2] or found[4]:
        number = float(re.match(r"\d*\.?\d*", f"0{found[2] or found[4]}")[0])  # type: ignore[index]
        if found[3]:
            return f"{'-' if found[3] == '/' else '+'}({number:g})"
        factor = sqrt(number) if "Q" in found[1] else number
        return f"@D{'d' if 'I' in found[1] else 'i'}({factor:.12g})"
    if len(found[0]) > 1:
        return ""  # A colour, from a palette that the file does not hold.
    # Any other sign draws nothing there. Its wide twin draws nothing here.
    sign = found[0]
    return chr(ord(sign) + 0xFEE0) if sign.isascii() and sign.isprintable() else sign


class FractintPreprocessor(Preprocessor):
    def __init__(self, entry: str) -> None:
        super().__init__({})
        self.entry = entry

    def read(self, text: str, file: str = "") -> Source:
        text, name = _plain_newlines(text), chosen(text, self.entry)
        found = entries(text)
        self.source.add(_without_comments(text.translate(LOOKALIKES)), Place(text, 0, file))
        body = traced(self.source)[slice(*found[name])].sub("[a-z]", lambda each: each[0].upper())
        if len(found) > 1 and not self.entry:
            listed = listing(list(found)[1:], MOST_NAMED)
            self.warnings.append(
                f"This is the file's first entry, {name}. Set entry to one of {listed}"
            )
        return Rewritten(self.source, self._lines(body))

    def _lines(self, body: Traced) -> list[Traced]:
        parts, axiom = 1, body[:0]
        rules: dict[str, list[Traced]] = {}
        for line in filter(None, map(Traced.strip, body.split("\n"))):
            if angle := _ANGLE.match(line.text):
                parts = max(1, int(angle[1]))
            elif start := _AXIOM.match(line.text):
                axiom = "Axiom: " + line.group(start, 1).sub(_COMMAND, _command)
            elif rule := re.fullmatch(r"(\S)\s*=(.*)", line.text):
                # Several rules for one symbol are the parts of one long rule.
                head = line[:1].sub(_COMMAND, _command) + " → "
                more = line.group(rule, 2).sub(_COMMAND, _command)
                rules.setdefault(rule[1], [head]).append(more)
            else:
                hint = "A line of an entry is Angle 6, Axiom F, or a rule such as F=F+F."
                raise RuleError.at(self.source.place(line.origins[0]), "Expected = here.", hint)
        modules = "".join(
            line.partition("=" if "=" in line else "AXIOM")[2] for line in body.text.split("\n")
        )
        self._remark_on(modules)
        if parts > MOST_USUAL and not self.entry:  # Other programs write degrees in the same form.
            self.warnings.append(f"In Fractint, Angle {parts} is 360/{parts} = {360 / parts:.4g}°.")
        # Upside down, the turtle's left is its right.
        drawn = ["! → /(180)"] if "!" in modules else []
        if "|" in modules and parts % 2:
            drawn.append(f"| → -({parts // 2 * 360 / parts:.12g})")
        first = [f"angle = {360 / parts:.12g}", "draw: D", "move: G M"]
        last = ["homomorphism", *drawn] if drawn else []
        whole = map(joined, rules.values())
        return [*map(body.saying, first), axiom, *whole, *map(body.saying, last)]

    def _remark_on(self, modules: str) -> None:
        if re.search(r"[C<>]\d", modules):
            self.warnings.append("Fractint's colours (C, < and >) are left out.")
        by_angle, by_degrees = (re.search(signs, modules) for signs in (r"[-+|]", r"[\\/]\d"))
        if (by_angle and re.search("[DM]", modules)) or (by_degrees and re.search("[FG]", modules)):
            self.warnings.append(
                "In Fractint, D and M have a heading of their own, which only \\ and / turn. Here "
                "there is one heading, so the picture may differ."
            )
