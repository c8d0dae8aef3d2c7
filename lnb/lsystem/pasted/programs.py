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
HOUDINI_ANGLE = 28
HOUDINI_STEP = 0.1
_ONLY_IN_HOUDINI = r'"[(\[A-Z!]|~\(\d|\brand\('
_USES_TIME = r"(?:^|=)[^=:(]*[:(][^=]*\bt\b"  # t, in a condition or a parameter
_RULE_WITH_CHANCE = (
    r"(?P<module>\w(?:\([\w, ]*\))?) → [^:]*"
    r"(?::\s*(?P<chance>0?\.\d+))?"  # Without a chance, it always applies.
)
_INKSCAPE_RULES = r"(?<![^\s;])[^\s;=]*=[^\s;]+;\s*\w="  # A=B+A;B=A-B


def _modules(reader: Reader) -> str:
    """The successors and the axiom, run together."""
    successors = [line.right.text for line in reader.lines if isinstance(line, Production)]
    axiom = reader.settings["axiom"].text if "axiom" in reader.settings else ""
    return " ".join([*successors, axiom])


def _uses(modules: str, symbol: str, arity: int) -> bool:
    """Arities beyond 1 are not told apart."""
    pattern = re.escape(symbol) + (r"(?=\()" if arity else r"(?!\()")
    return bool(outside_brackets(modules, pattern))


def is_houdini(reader: Reader) -> bool:
    if "premise" in reader.headings:
        return True
    return reader.uses_equals and bool(re.search(_ONLY_IN_HOUDINI, _modules(reader)))


def houdini(reader: Reader, lines: list[Traced]) -> tuple[list[Traced], list[str]]:
    """The lines, with those that make them draw as in Houdini, and a note on what differs."""
    modules = _modules(reader)
    settings = []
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
        settings.append(f"angle = {HOUDINI_ANGLE}")
        remarks.append(f"with no angle line, a turn is {HOUDINI_ANGLE}°")
    if re.search(_USES_TIME, reader.text.text):
        settings.append("StartEach: {t = step - 1;}")

    lines = [_respelt(line) for line in lines]
    homomorphism = ["homomorphism", "maximum depth: 1", *drawn] if drawn else []
    whole = [
        *map(reader.text.saying, settings),
        *lines,
        *_remainders(lines),
        *map(reader.text.saying, homomorphism),
    ]
    note = [f"These are read as Houdini's rules: {'; '.join(remarks)}."] if remarks else []
    return whole, note


def _respelt(line: Traced) -> Traced:
    # In the book, ~, @ and ? begin longer names, so a space must follow each.
    line = line.sub(r"(?<=[~@?])(?=[^\s(])", " ")
    line = line.sub(r"\brand\([^()]*\)", "ran(1)")
    return _with_half_rolls(line)


def _with_half_rolls(line: Traced) -> Traced:
    """Among the modules of a successor, * is half a roll. In the book it is nothing."""
    text = line.text
    start = max(0, text.find("→"))
    weight = text.find(" : ", start)
    end = weight if weight >= 0 else len(text)
    stars = [found.start() for found in outside_brackets(text, r"\*")]
    rolls = {at for at in stars if start < at < end}
    return line.sub(r"\*", lambda found: "/(180)" if found.start() in rolls else "*")


def _remainders(lines: list[Traced]) -> list[Traced]:
    """Where a module's chances come to less than 1, Houdini leaves it as it is."""
    totals: dict[str, float] = {}
    for line in lines:
        if found := re.fullmatch(_RULE_WITH_CHANCE, line.text):
            module = found["module"]
            totals[module] = totals.get(module, 0) + float(found["chance"] or 1)
    return [
        lines[-1].saying(f"{module} → {module} : {1 - total:g}")
        for module, total in totals.items()
        if total < 0.98
    ]


def inkscape(reader: Reader, lines: list[Traced]) -> tuple[list[Traced], list[str]]:
    """There A to F draw, and G to L move. Only its two angles tell for sure that a text is its."""
    modules = _modules(reader)
    pasted = reader.text
    orders = []
    for name, letters in (("draw", "ABCDE"), ("move", "GHIJKL")):
        used = [letter for letter in letters if letter in modules]
        if used:
            orders.append(f"{name}: {' '.join(used)}")

    if "left" in reader.settings and "right" in reader.settings:
        left = reader.settings["left"].text
        right = reader.settings["right"].text
        turn = ["homomorphism", f"- → -({right})"] if left != right and "-" in modules else []
        return [*map(pasted.saying, orders), *lines, *map(pasted.saying, turn)], []

    in_its_form = reader.uses_equals and re.search(_INKSCAPE_RULES, pasted.text)
    if in_its_form and orders and re.search("[FG]", modules):
        note = f"In Inkscape, A to F draw and G to L move. For that, add {' and '.join(orders)}"
        return lines, [note]
    return lines, []
