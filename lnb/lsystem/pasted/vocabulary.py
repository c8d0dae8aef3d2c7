"""The words and signs by which people write down an L-system."""

import re
from math import degrees, pi

LONGEST_LINE = 5000  # A longer one was made by a program, and is left alone.

# What may stand for an arrow. A lone = is one too, on a line that has none of these.
ARROW = (
    r"(?:(?<=\s)-{3,}>|-{1,2}>|(?<=\s)-+→"  # More dashes belong to it only after a space.
    r"|(?<!==)=+>|::=|:=|~>"
    r"|[→⟶⇒⟹↦⟼➔➜➝➞➡⇾⇨⭢\uf0e0\uf0ae]\ufe0f?)"  # The last two are from Word's symbol fonts.
)
EQUALS = r"(?<![<>=!])=(?![=>])"
NUMBER = r"[-+]?(?:\d+(?:[.,]\d+)?|\.\d+)"
_MODULE = r"""["']?[^\s,;(](?:\([\w, ]*\))?["']?"""
PREDECESSOR = (
    rf"(?:{_MODULE}\s*<\s*)?"  # the left context
    rf"{_MODULE}"
    rf"(?:\s*>\s*{_MODULE})?"  # the right context
    r"(?:\s*\([\d.]+\))?"  # a chance
)
LABEL = (
    r"^(?:[pPrR][_ ]?[0-9₀-₉]+[a-z]?\s*[:.)=]"  # p1: or R 2a)
    r"|[pPrR][0-9₀-₉]+(?=\s+\w)"  # p1, with no sign after it
    r"|[PR]\s*:(?=\s*\w\s*→))\s*"  # P: before a rule
)

_HEADINGS = {
    "axiom": r"starts with|axiom[ae]?|aksjomat|premise|initiator|cadena inicial|omega|ω"
    r"|аксиома|公理|start(?:ing)?(?: ?(?:string|symbol|word|wort))?"
    r"|seed|initial(?: (?:string|word|state|condition))?",
    "rules": r"(?:(?:production|rewrit(?:e|ing)|replacement|iteration|substitution) )?rules?(?! of)"
    r"|productions?|generator|r[èe]gles?|reglas?(?: de producción)?|regras?|regol[ae]"
    r"|(?:ersetzungs|produktions)?regeln?|reguły|pravidl[ao]|правил[оа]|规则",
    "left": r"left ?angle",
    "right": r"right ?angle",
    "parts": r"angle factor",  # of a whole turn
    "angle": r"(?:(?:turn(?:ing)?|rotation|branch(?:ing)?|default) )?angle(?: increment)?|degrees"
    r"|[áâa]ngulo|angolo|(?:dreh)?winkel|kąt|úhel|угол|角度|delta|theta|alpha|[δθαφϑ∂]",
    "steps": r"(?:(?:number|no\.) of )?(?:it[ée]rations?|generations?|steps|levels?)|iterationen"
    r"|iteraciones|iterações|(?:recursion )?depth|recursions?|order"
    r"|d(?:erivation )?length|iters?|n",
    # These do not change the shape.
    "unused": r"variables?|variáveis|variablen|constante?s?|konstanten|alphabet|symbols|字母集"
    r"|(?:no[n ]-?)?terminale?s|(?:(?:step|line|segment|initial) ?)?(?:length|size)|step|distance",
}
_ANY_HEADING = "|".join(f"(?P<{kind}>{words})" for kind, words in _HEADINGS.items())
# As in "Angle (δ): ", "Axiom ω = ", "Rule 2. " or "Premise ".
HEADING = re.compile(
    rf"(?i)(?:(?:enter|the|our) )?(?:{_ANY_HEADING})(?![^\W\d])"
    r"(?: ?\([^()→>=]*\)(?=\s*[:=]))?"  # a remark in brackets
    r"(?(rules)(?: ?[#\[]?\d+\b\]?(?=\s*[:.)=]|\s+\S+\s*[-=→])[.)]?)?)"  # a rule's number
    r"(?P<sign>"
    r"(?:\s*:)?\s+[wωδθPVSn]\s*=(?(rules)(?=\s*[({]))"  # a symbol and =, as in "Rules P = {"
    rf"|\s*(?:{ARROW}|[:=≈]|\bis\b)"  # or a sign alone
    r")?\s*"
)
ANOTHER_HEADING = rf"(?i:{'|'.join(_HEADINGS.values())})(?: ?\d+)?\s*[:=≈]"

# Lines that only lnb's own notation has.
OWN_LINE = re.compile(
    r"(?i)#? ?(?:ignore|consider)\b"
    r"|(?:table|function|blade) +\w+ *(?:[:(]|$)"
    r"|(?:start|end)(?: ?each)? *: *\{"
    r"|define *: *(?:\{|$)"
    r"|(?:decomposition|homomorphism)\b"
    r"|(?:start ?each|end ?each|environment|maximum ?depth|tropism|draw|move|sense) *[:=]"
    r"|(?:seed|width|width ?scale) *[:=] *[-\d.(]"
    r"|[^→=]*:[^→{:=]*(?:=[^→{]*)?"  # A rule with statements.
    r"\{\s*(?:\w+(?:\[[^{]*\])? *[-+*/]?=|if\b|while\b|$)"
)
OWN_WORDS = "homomorphism", "decomposition", "tropism", "starteach", "endeach"
# After an arrow, these explain a symbol and do not rewrite it.
LEGEND = re.compile(
    r"""(?i)["']?(?:draws?|go|moves?|turns?|rotates?|push|pop|save|restore|forward|do nothing"""
    r"|nothing|no action|ignored?|start|end|branch)\b"
)


_PART_OF_PI = r"(?i)(?P<times>\d*) ?\*? ?(?:π|pi) ?/ ?(?P<over>\d+)(?: rad\w*)?"
_NUMBER_AND_UNIT = (
    rf"(?i)(?P<number>{NUMBER}) ?(?P<unit>°|deg\w*|grad\w*|rad\w*)?"
    r"[.,;]?(?: ?\(\D*\))?"  # punctuation, and a remark in brackets
)


def angle_in(value: str) -> str | None:
    """In degrees, from "60 degrees", "22,5°" or "π/3"."""
    if found := re.fullmatch(_PART_OF_PI, value):
        times = int(found["times"] or 1)
        radians = times * pi / max(1, int(found["over"]))
        return f"{degrees(radians):.12g}"
    found = re.fullmatch(_NUMBER_AND_UNIT, value)
    if not found:
        return None
    number = found["number"].replace(",", ".")
    unit = (found["unit"] or "").lower()
    return f"{degrees(float(number)):.12g}" if unit.startswith("rad") else number


def count_in(value: str) -> str | None:
    """From "5" or "5 generations". Houdini's fractions of a step are dropped."""
    found = re.fullmatch(r"(\d+)(?:\.\d+)?[.,;]?(?: [^\W\d]+)?", value)
    return found[1] if found else None
