"""Fractint's .l files: named entries, each with an angle, an axiom and rules."""

import re
from math import sqrt

from lnb.errors import ParameterError, listing, unknown
from lnb.lsystem.language.macros import LOOKALIKES, Preprocessor
from lnb.lsystem.language.source import Place, RuleError, Source
from lnb.lsystem.pasted.traced import Rewritten, Traced, joined, traced

_ENTRY = re.compile(
    r"(?m)^[ \t]*(?P<name>[^\s{}=]+)[ \t]*+"
    r"(?:\([^()\n]*\))?\s*"  # a remark in brackets
    r"\{(?P<body>[^{}]*)\}"
)
_ANGLE = re.compile(r"(?im)^[ \t]*angle[ \t=]+(\d+)[ \t]*$")
_AXIOM = re.compile(r"(?im)^[ \t]*axiom[ \t=]+(?![:=])(\S.*)$")
_COMMAND = re.compile(
    r"@(?P<options>[IQ]*)(?P<factor>[\d.]+)"  # I takes the factor's inverse, and Q its root.
    r"|(?P<side>[\\/])(?P<degrees>[\d.]+)"
    r"|[C<>]\d+"  # a colour
    r"|[^\w\s\[\]+|!-]|_"  # a sign that means nothing in Fractint
)
_TO_FULL_WIDTH = 0xFEE0  # from an ASCII sign to its wide twin in Unicode
MOST_NAMED = 12  # entries in one note
MOST_USUAL = 16  # parts of a turn


def _without_comments(text: str) -> str:
    return re.sub(r";.*", lambda found: " " * len(found[0]), text)


def _plain_newlines(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n")


def entries(text: str) -> dict[str, tuple[int, int]]:
    """Where the body of each entry lies. Any other text has none."""
    if "{" not in text:
        return {}
    spans = {}
    for found in _ENTRY.finditer(_without_comments(_plain_newlines(text))):
        if _ANGLE.search(found["body"]) and _AXIOM.search(found["body"]):
            spans[found["name"]] = found.span("body")
    return spans


def chosen(text: str, entry: str) -> str:
    """The entry of this name, in any letter case; with no name, the first."""
    names = list(entries(text))
    if not names:
        raise ParameterError("entry: only a Fractint file has entries.")
    for name in names:
        if name.lower() == entry.lower() or not entry:
            return name
    raise ParameterError("entry: " + unknown("entry", entry, names))


def _leading_number(digits: str) -> float:
    """The number up to any second point."""
    whole, _, rest = digits.partition(".")
    fraction = rest.partition(".")[0]
    return float(f"0{whole}.{fraction}")


def _command(found: re.Match[str]) -> str:
    """One of Fractint's commands, in book notation."""
    if found["degrees"]:
        turn = "-" if found["side"] == "/" else "+"
        return f"{turn}({_leading_number(found['degrees']):g})"
    if found["factor"]:
        number = _leading_number(found["factor"])
        factor = sqrt(number) if "Q" in found["options"] else number
        order = "@Dd" if "I" in found["options"] else "@Di"
        return f"{order}({factor:.12g})"
    if len(found[0]) > 1:
        return ""  # A colour, from a palette that the file does not hold.
    # Any other sign draws nothing there. Its wide twin draws nothing here.
    sign = found[0]
    if sign.isascii() and sign.isprintable():
        return chr(ord(sign) + _TO_FULL_WIDTH)
    return sign


def _modules_in(body: str) -> str:
    """The axiom and the successors, run together."""
    modules = ""
    for line in body.split("\n"):
        sign = "=" if "=" in line else "AXIOM"
        modules += line.partition(sign)[2]
    return modules


def _homomorphism(modules: str, parts: int) -> list[str]:
    """The lines that make ! and | turn as they do in Fractint."""
    rules = []
    if "!" in modules:
        rules.append("! → /(180)")  # Upside down, the turtle's left is its right.
    if "|" in modules and parts % 2:
        rules.append(f"| → -({parts // 2 * 360 / parts:.12g})")
    return ["homomorphism", *rules] if rules else []


class FractintPreprocessor(Preprocessor):
    def __init__(self, entry: str) -> None:
        super().__init__({})
        self.entry = entry

    def read(self, text: str, file: str = "") -> Source:
        name = chosen(text, self.entry)
        text = _plain_newlines(text)
        found = entries(text)
        self.source.add(_without_comments(text.translate(LOOKALIKES)), Place(text, 0, file))
        start, end = found[name]
        body = traced(self.source)[start:end]
        body = body.sub("[a-z]", lambda letter: letter[0].upper())
        if len(found) > 1 and not self.entry:
            listed = listing(list(found)[1:], MOST_NAMED)
            self.warnings.append(
                f"This is the file's first entry, {name}. Set entry to one of {listed}"
            )
        return Rewritten(self.source, self._lines(body))

    def _lines(self, body: Traced) -> list[Traced]:
        parts = 1  # of a whole turn
        axiom = body[:0]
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

        modules = _modules_in(body.text)
        self._remark_on(modules)
        if parts > MOST_USUAL and not self.entry:  # Other programs write degrees in the same form.
            self.warnings.append(f"In Fractint, Angle {parts} is 360/{parts} = {360 / parts:.4g}°.")

        settings = [f"angle = {360 / parts:.12g}", "draw: D", "move: G M"]
        return [
            *map(body.saying, settings),
            axiom,
            *map(joined, rules.values()),
            *map(body.saying, _homomorphism(modules, parts)),
        ]

    def _remark_on(self, modules: str) -> None:
        if re.search(r"[C<>]\d", modules):
            self.warnings.append("Fractint's colours (C, < and >) are left out.")
        d_with_angle = re.search(r"[-+|]", modules) and re.search("[DM]", modules)
        f_with_degrees = re.search(r"[\\/]\d", modules) and re.search("[FG]", modules)
        if d_with_angle or f_with_degrees:
            self.warnings.append(
                "In Fractint, D and M have a heading of their own, which only \\ and / turn. Here "
                "there is one heading, so the picture may differ."
            )
