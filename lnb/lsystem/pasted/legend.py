"""The prose in and around an L-system: where it starts, and what it says of the turtle."""

import re
from bisect import bisect_left

from lnb.lsystem.language.names import declared_in, split
from lnb.lsystem.language.prose import words_in
from lnb.lsystem.pasted.traced import Traced
from lnb.lsystem.pasted.vocabulary import ARROW, LONGEST_LINE

# What may stand between modules and a comment on them.
_COMMENT = (
    r"(?:\s+(?:#+|//+|%|;|<?--?\s|←|!|\{)"  # a sign, after a space
    r"|//|\s+\(|,\s*(?=\w)"
    r"|\s\s|\t)\s*"  # a wide gap
)
_SYMBOL = r"""["']?\b[A-Za-z0-9]\b["']?"""
_AND = r"(?:\s*,\s*|,? and |,? or | +(?=[A-Z]\b))"
# As in "A and B both mean draw forward".
_MEANING = re.compile(
    rf"(?P<symbols>{_SYMBOL}(?:{_AND}{_SYMBOL}){{0,61}})"
    r"(?: both| all| each)?\s*+(?:means?|stands? for|[:=→-]+>?|)\s*"
    r"""["']?(?P<meaning>(?i:draw|go|move|forward)[^.;"\n]{0,60})"""
)
_NO_LINE = re.compile(r"(?i)without|no line|n[o']t draw|pen up|no draw")
_DEGREES = re.compile(
    r"(?i)(?<!\d)(\d+(?:\.\d+)?) ?(?:°|deg)"  # 25 degrees
    r"|(?:angle(?: of| is)?|rotate|turn (?:left|right)(?: by)?)"  # turn left by 25
    r"[ (+-]+(\d+(?:\.\d+)?)"
)
_AXIOM = re.compile(
    r"(?i:axiom)(?: is| as| of)? "
    r"""["']?([-+\[\]\w]+)["']?"""  # the modules, perhaps in quotes
    r"(?=[,.)]|$)",
    re.M,
)


class Prose:
    """Tells prose from modules, by the symbols that have rules, and collects it."""

    def __init__(self, text: str) -> None:
        brackets = r"(?:\([^()\n]*\))?"
        letter_with_rule = rf"(?<![^\W\d])(\w){brackets}\s*(?:{ARROW}|=)"
        name_with_rule = rf"(?m)(?:^[^\w\n]*|\d ?: *)(\w\w+){brackets}\s*{ARROW}"
        self.symbols = set(re.findall(letter_with_rule, text))
        self.names = set(re.findall(name_with_rule, text))
        self.declared = declared_in(text)
        self.parts: list[Traced] = []

    def words(self, text: str) -> list[re.Match[str]]:
        words = [word for word in words_in(text, self.symbols) if word[0] not in self.names]
        if not self.declared:
            return words
        return [word for word in words if split(word[0], self.declared) == list(word[0])]

    def count_words(self, text: str) -> int:
        """The words in a module's brackets are variables, and do not count."""
        end = text.rfind(")") + 1
        before_brackets = re.sub(r"(?<=\S)\(.*", " ", text[:end])
        return len(self.words(before_brackets + text[end:]))

    def without_comment(self, text: Traced) -> Traced:
        """A comment that no sign announces is collected, so that the user hears of it."""
        word_starts = [word.start() for word in self.words(text.text)]
        if not word_starts or len(text.text.strip()) > LONGEST_LINE:
            return text
        for mark in re.finditer(_COMMENT, text.text):
            before = text.text[: mark.start()]
            rest = text.text[mark.end() :]
            words_follow = mark.end() <= word_starts[-1]
            if not words_follow or not before.strip() or _is_notation(before, mark[0], rest):
                continue
            has_sign = mark[0].strip().startswith(("#", "/", "%", "←"))
            if has_sign and not re.search(r"[\[\]]\S|\w\(", rest):
                return text[: mark.start()].strip()
            next_word = word_starts[bisect_left(word_starts, mark.end())]
            # Only short words, such as "it is", may come before the first that is surely prose.
            if re.fullmatch(r"(?:\w{1,2} )*", text.text[mark.end() : next_word]):
                self.parts.append(text[mark.end() :])
                return text[: mark.start()].strip()
        return text

    @property
    def _text(self) -> str:
        return "\n".join(part.text for part in self.parts)

    def angle(self) -> Traced | None:
        """The angle, if the prose names just one."""
        angles = {float(first or second) for first, second in _DEGREES.findall(self._text)}
        is_range = re.search(r"\d ?- ?\d+ ?°", self._text)
        is_clear = len(angles) == 1 and not is_range
        return self.parts[0].saying(f"{angles.pop():g}") if is_clear else None

    def axiom(self) -> Traced | None:
        named = {axiom for axiom in _AXIOM.findall(self._text) if not self.words(axiom)}
        return self.parts[0].saying(named.pop()) if len(named) == 1 else None

    def steps(self) -> list[Traced]:
        """The lines draw: and move:, for symbols that are said to do so and otherwise would not."""
        drawing = []
        moving = []
        said = list(_MEANING.finditer(self._text))
        # Beside "draw forward", "move forward" is without a line.
        contrasts = any(found["meaning"].lower().startswith("draw") for found in said)
        for found in said:
            meaning = found["meaning"].lower()
            symbols = re.findall(r"\b[A-Za-z0-9]\b", found["symbols"])
            # Unless it has a rule, "a" is the English word.
            symbols = [each for each in symbols if each != "a" or each in self.symbols]
            if _NO_LINE.search(meaning) or (contrasts and meaning == "move forward"):
                moving += [symbol for symbol in symbols if symbol not in "fg"]
            elif "draw" in meaning:
                drawing += [symbol for symbol in symbols if symbol not in "FG"]
            elif "forward" in meaning:  # That is also said of f, which draws nothing.
                drawing += [symbol for symbol in symbols if symbol not in "FGfg"]
        return [
            self.parts[0].saying(f"{name}: {' '.join(symbols)}")
            for name, symbols in (("draw", drawing), ("move", moving))
            if symbols
        ]


def _is_notation(before: str, mark: str, rest: str) -> bool:
    """Whether what looks like the start of a comment is part of a formula or a chance."""
    is_open = before.count("(") > before.count(")") or before.count("[") > before.count("]")
    is_formula = mark.strip() == "(" and re.match(r"\w+\)|[^)]*[*/+^]", rest)
    in_brackets = (is_open and "#" not in mark) or is_formula
    goes_on = re.match(r"\w+ ?[-+*/(,]\S|(?i:(?:with )?(?:prob|chance|weight))", rest)
    return bool(in_brackets or goes_on or before.endswith(":"))
