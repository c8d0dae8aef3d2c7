"""The words and signs by which people write down an L-system."""

import re
from math import degrees, pi

LONGEST_LINE = 5000  # A longer one was made by a program, and is left alone.

# What may stand for an arrow. A lone = is one too, on a line that has none of these.
ARROW = (
    r"(?:(?<=\s)-{3,}>|-{1,2}>|(?<=\s)-+→|(?<!==)=+>|::=|:=|~>"
    r"|[→⟶⇒⟹↦⟼➔➜➝➞➡⇾⇨⭢\uf0e0\uf0ae]\ufe0f?)"  # The last two are from Word's symbol fonts.
)
EQUALS = r"(?<![<>=!])=(?![=>])"
NUMBER = r"[-+]?(?:\d+(?:[.,]\d+)?|\.\d+)"
_MODULE = r"""["']?[^\s,;(](?:\([\w, ]*\))?["']?"""
PREDECESSOR = rf"(?:{_MODULE}\s*<\s*)?{_MODULE}(?:\s*>\s*{_MODULE})?(?:\s*\([\d.]+\))?"
LABEL = (
    r"^(?:[pPrR][_ ]?[0-9₀-₉]+[a-z]?\s*[:.)=]|[pPrR][0-9₀-₉]+(?=\s+\w)|[PR]\s*:(?=\s*\w\s*→))\s*"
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
    r"(?: ?\([^()→>=]*\)(?=\s*[:=]))?"
    r"(?(rules)(?: ?[#\[]?\d+\b\]?(?=\s*[:.)=]|\s+\S+\s*[-=→])[.)]?)?)"
    rf"(?P<sign>(?:\s*:)?\s+[wωδθPVSn]\s*=(?(rules)(?=\s*[({{]))|\s*(?:{ARROW}|[:=≈]|\bis\b))?\s*"
)
ANOTHER_HEADING = rf"(?i:{'|'.join(_HEADINGS.values())})(?: ?\d+)?\s*[:=≈]"

# Lines that only lnb's own notation has.
OWN_LINE = re.compile(
    r"(?i)#? ?(?:ignore|consider)\b|(?:table|function|blade) +\w+ *(?:[:(]|$)"
    r"|(?:start|end)(?: ?each)? *: *\{|define *: *(?:\{|$)|(?:decomposition|homomorphism)\b"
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


def angle_in(value: str) -> str | None:
    """In degrees, from "60 degrees", "22,5°" or "π/3"."""
    if found := re.fullmatch(r"(?i)(\d*) ?\*? ?(?:π|pi) ?/ ?(\d+)(?: rad\w*)?", value):
        return f"{degrees(int(found[1] or 1) * pi / max(1, int(found[2]))):.12g}"
    found = re.fullmatch(rf"(?i)({NUMBER}) ?(°|deg\w*|grad\w*|rad\w*)?[.,;]?(?: ?\(\D*\))?", value)
    if not found:
        return None
    number, unit = found[1].replace(",", "."), (found[2] or "").lower()
    return f"{degrees(float(number)):.12g}" if unit.startswith("rad") else number


def count_in(value: str) -> str | None:
    """From "5" or "5 generations". Houdini's fractions of a step are dropped."""
    found = re.fullmatch(r"(\d+)(?:\.\d+)?[.,;]?(?: [^\W\d]+)?", value)
    return found[1] if found else None
