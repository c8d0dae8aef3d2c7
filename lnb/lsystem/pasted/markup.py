"""Taking off what Markdown, LaTeX, HTML and other scripts put on a line."""

import re

from lnb.lsystem.pasted.traced import Traced
from lnb.lsystem.pasted.vocabulary import HEADING

MOST_WRAPPINGS = 10
_ITEM_NUMBER = (
    r"\(?(?:\d{1,2}|[a-h]|[ivx]{1,4})\)"  # 1), (a) or (iv)
    r"|(?:\d{1,2}|[a-h])\."  # 1. or a.
)
_BULLET = (
    rf"^(?:(?:[-*+•·▪‣◦>]|{_ITEM_NUMBER}|#+)\s+|//+\s*)"
    r"(?![\s<>:=]|-+>|→)"  # Before these, the sign is a module with a rule.
)
_HAS_LATEX = (
    r"[^$]*\$.*(?:\\[a-z]{2}|\$ *=)"  # A command follows the $, or $...$ is given a value.
    r"|[^→>]*\w\W* \$[^$]+\$$"  # Or the line ends in $...$, with no arrow before that.
)
_SET_OF_RULES = r"(?:\w+ *[:=] *)?\{(?=.*(?:→|->))([^{}]*)\}\.?"  # P = {A → B, B → A}
_REPLACEMENTS = [
    # A heading before code in backticks lacks its colon.
    (r"(?i)(?:(?<=axiom)|(?<=rule)|(?<=starts with))(?= `)", ":"),
    # Fences round code, and ruled lines.
    (r"^(?:```|~~~).*|^(?=.*[-=_~]{3})[-=_~:| ]*$|^::$", ""),
    # Marks of code and of bold type, and tags.
    (r":math:|`+|\*\*(?=\w)|(?<=[\w:])\*\*|</?(?:code|br|b|i|li|p) ?/?>", ""),
    # Signs as LaTeX and HTML spell them.
    (r"\\(?:long)?(?:[rR]ightarrow|to|mapsto)\b|&r[aA]rr;|(?<!-)-+&gt;", "→"),
    (r"\\omega\b", "ω"),
    (r"\\(?:delta|theta|alpha)\b", "δ"),
    (r"\\pi\b", "π"),
    (r"\\colon\b|：", ":"),
    (r"\^\{?\\circ\}?|&deg;|(?<=\d) ?[◦º˚]", "°"),
    (r"&minus;", "-"),
    # A rule's label at its end, as in (p1).
    (r"(?<!\s)\s+\(p\d+\)$", ""),
    # Chinese and Japanese punctuation.
    (r"[，、]", ","),
    (r"；", ";"),
    (r"＝", "="),
]


def uncommented(text: str) -> str:
    """Text from a program's comments has a mark on every line. The columns stay."""
    lines = [line.strip() for line in text.splitlines() if line.strip("# \t")]
    if all(line.startswith("# ") for line in lines):
        return re.sub(r"(?m)^([^\S\n]*)#", r"\1 ", text)
    if all(line.startswith("/*") and line.endswith("*/") for line in lines):
        return re.sub(r"/\*|\*/", "  ", text)
    return text


def without_breaks(text: Traced) -> Traced:
    """If a setting ends in a backslash, that is how Markdown ends each line, and no roll."""
    for line in text.text.split("\n"):
        if line.rstrip().endswith("\\"):
            heading = HEADING.match(line.strip("-* \t"))
            if heading and not heading["rules"]:
                return text.sub(r"(?m)\\[ \t]*+$", "")
    return text


def without_cells(text: Traced) -> Traced:
    """A spreadsheet's rows, such as Axiom,F and F,FF,0.5, as headings and rules."""
    if not re.search(r"(?im)^axiom,\S+$", text.text):
        return text
    text = text.sub(r"(?m)(?<=^\w),", " → ")
    return text.sub(r"(?m)^[^\W\d]{2,},|^n → ", lambda found: found[0].rstrip(", →") + ": ")


def plain(line: Traced) -> list[Traced]:
    """The line without markup or bullets; for a row of a table, its cells."""
    if re.match(_HAS_LATEX, line.text):  # Elsewhere, $ may be a module.
        line = line.sub(r"\$|\\(?=[\[\]{} ])|\\[,;]|\\displaystyle", "")
        line = line.sub(r"\\d?frac\{([^{}]*)\}\{([^{}]*)\}", lambda found: f"{found[1]}/{found[2]}")
    for pattern, replacement in _REPLACEMENTS:
        line = line.sub(pattern, replacement)
    line = line.strip()
    if re.fullmatch(r"\*\w.*\S\*|(#+) .* \1", line.text):  # In italics, or a closed heading.
        line = line.sub(r"^[*#]+|(?<![*#])[*#]+$", "").strip()
    if rules := re.fullmatch(_SET_OF_RULES, line.text):
        line = line.group(rules, 1)
    line = line.sub(_BULLET, "").sub(_BULLET, "")  # There may be two, as in "- 1. A → B".
    line = line.sub(r"^#(?=[A-Z]{3})", "")

    is_row = re.fullmatch(r"\|.[^|]*\|.+\|", line.text)
    if not is_row:
        return [line]
    cells = [cell.strip() for cell in line[1:-1].split(r"\s\|\s")]
    if len(cells) == 2:
        heading, value = cells
        return [heading + ": " + value]
    return cells


def unwrapped(text: Traced) -> Traced:
    """Without the quotes or the brackets around all of it."""
    text = text.strip()
    for _ in range(MOST_WRAPPINGS):
        wrapped = re.fullmatch(r"""["“'$][^"“'$]*["”'$][,;.]?|\(.*\)[,;.]?""", text.text)
        inner = text[1 : len(text.text.rstrip(",;.")) - 1]
        if not wrapped or outside_brackets(inner.text, r"\)"):  # As in (A → B), (B → A).
            break
        text = inner.strip()
    return text


def outside_brackets(text: str, pattern: str) -> list[re.Match[str]]:
    """The matches that are not within ( and )."""
    found = []
    depth = 0
    done = 0
    for match in re.finditer(pattern, text):
        passed = text[done : match.start()]
        depth += passed.count("(") - passed.count(")")
        done = match.start()
        if depth <= 0:
            found.append(match)
    return found
