"""The turtles of Inkscape and Houdini, whose rules look like the book's but draw otherwise."""

import re

from lnb.lsystem.pasted.chances import Production
from lnb.lsystem.pasted.lines import Reader
from lnb.lsystem.pasted.markup import outside_brackets
from lnb.lsystem.pasted.traced import Traced

# For each of Houdini's symbols: how it is drawn without a parameter, and with one.
_HOUDINI = {
    "H": ("F(0.5)", "F(x/2)"),
    "h": ("f(0.5)", "f(x/2)"),
    "G": ("f", "f(x)"),
    '"': ("@Di(0.5)", "@Di(x)"),
    "_": ("@Dd(0.5)", "@Dd(x)"),
    "~": ("+(ran(360))&(ran(360))/(ran(360))", "+(ran(2*x) - x)&(ran(2*x) - x)/(ran(2*x) - x)"),
    **dict.fromkeys("JKM", ("~l(1)", "~l(1)")),
    **dict.fromkeys("!?;@#'Tg", ("*", "*")),
}
_HOUDINI_REMARKS = {
    "+-": "+ turns left here, so the plant is mirrored",
    '"_': '" and _ halve and double the step',
    "JKM": "J, K and M are drawn as leaves",
    "!?": "! and ? (thickness) do nothing",
    ";@": "; and @ (angle) do nothing",
    "T": "T (gravity) does nothing, but see tropism:",
    "#'g": "#, ' and g do nothing",
}
HOUDINI_ANGLE, HOUDINI_STEP = 28, 0.1


def _modules(reader: Reader) -> str:
    rules = [line.right.text for line in reader.lines if isinstance(line, Production)]
    return " ".join([*rules, reader.settings.get("axiom", reader.text[:0]).text])


def _uses(modules: str, symbol: str, arity: int) -> bool:
    """Arities beyond 1 are not told apart."""
    pattern = re.escape(symbol) + (r"(?=\()" if arity else r"(?!\()")
    return bool(outside_brackets(modules, pattern))


def is_houdini(reader: Reader) -> bool:
    return "premise" in reader.headings or (
        reader.uses_equals and bool(re.search(r'"[(\[A-Z!]|~\(\d|\brand\(', _modules(reader)))
    )


def houdini(reader: Reader, lines: list[Traced]) -> tuple[list[Traced], list[str]]:
    modules, here = _modules(reader), reader.text
    # In the book, ~ and @ begin longer names, and * is nothing.
    spaced = r"(?<=[~@?])(?=[^\s(])"
    lines = [line.sub(spaced, " ").sub(r"\brand\([^()]*\)", "ran(1)") for line in lines]
    lines = [_with_half_rolls(line) for line in lines]
    first = [] if "angle" in reader.settings else [f"angle = {HOUDINI_ANGLE}"]
    if re.search(r"(?:^|=)[^=:(]*[:(][^=]*\bt\b", reader.text.text):
        first.append("StartEach: {t = step - 1;}")
    drawn = [
        f"{symbol}{'(x)' if arity else ''} → {forms[arity]}"
        for symbol, forms in _HOUDINI.items()
        for arity in (0, 1)
        if _uses(modules, symbol, arity)
    ]
    remarks = [
        remark
        for symbols, remark in _HOUDINI_REMARKS.items()
        if any(_uses(modules, symbol, arity) for symbol in symbols for arity in (0, 1))
    ]
    if _uses(modules, "F", 0) and _uses(modules, "F", 1):
        drawn.append(f"F → F({HOUDINI_STEP})")
        remarks.append(f"a plain F is {HOUDINI_STEP} long")
    if "angle" not in reader.settings:
        remarks.append(f"with no angle line, a turn is {HOUDINI_ANGLE}°")
    last = ["homomorphism", "maximum depth: 1", *drawn] if drawn else []
    note = [f"These are read as Houdini's rules: {'; '.join(remarks)}."] if remarks else []
    return [*map(here.saying, first), *lines, *_remainders(lines), *map(here.saying, last)], note


def _with_half_rolls(line: Traced) -> Traced:
    start = line.text.find("→") if "→" in line.text else 0
    end = line.text.find(" : ", start) if " : " in line.text[start:] else len(line.text)
    stars = {
        found.start() for found in outside_brackets(line.text, r"\*") if start < found.start() < end
    }
    return line.sub(r"\*", lambda found: "/(180)" if found.start() in stars else "*")


def _remainders(lines: list[Traced]) -> list[Traced]:
    """Where a module's chances come to less than 1, Houdini leaves it as it is."""
    totals: dict[str, float] = {}
    for line in lines:
        if found := re.fullmatch(r"(\w(?:\([\w, ]*\))?) → [^:]*(?::\s*(0?\.\d+))?", line.text):
            totals[found[1]] = totals.get(found[1], 0) + float(found[2] or 1)
    return [
        lines[-1].saying(f"{module} → {module} : {1 - total:g}")
        for module, total in totals.items()
        if total < 0.98
    ]


def inkscape(reader: Reader, lines: list[Traced]) -> tuple[list[Traced], list[str]]:
    """There A to F draw, and G to L move. Only its two angles tell for sure that a text is its."""
    modules, here = _modules(reader), reader.text
    drawing, moving = ([s for s in letters if s in modules] for letters in ("ABCDE", "GHIJKL"))
    orders = [f"{name}: {' '.join(s)}" for name, s in (("draw", drawing), ("move", moving)) if s]
    if {"left", "right"} <= set(reader.settings):
        left, right = (reader.settings[side].text for side in ("left", "right"))
        turn = ["homomorphism", f"- → -({right})"] if left != right and "-" in modules else []
        return [*map(here.saying, orders), *lines, *map(here.saying, turn)], []
    in_its_form = reader.uses_equals and re.search(r"(?<![^\s;])[^\s;=]*=[^\s;]+;\s*\w=", here.text)
    if in_its_form and orders and re.search("[FG]", modules):
        return lines, [
            f"In Inkscape, A to F draw and G to L move. For that, add {' and '.join(orders)}"
        ]
    return lines, []
