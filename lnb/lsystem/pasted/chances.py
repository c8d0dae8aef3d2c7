"""A rule's chance, wherever it was written, moved to its end."""

import re
from collections import Counter
from typing import NamedTuple

from lnb.lsystem.pasted.traced import Traced

_VALUE = r"(?:\d+(?:[.,]\d+)? ?%|0?\.\d+|0,\d+|1\.0+|\d+/\d+)"  # 60%, 0.6, 0,6, 1.0 or 3/5
_NAMED = r"(?i:(?:with )?(?:p|prob|probability|chance|weight)\b\s*+[:=]?\s*+)"
_BRACKETED = rf"[(\[{{]\s*{_NAMED}?(?P<value>{_VALUE})\s*[)\]}}]"
_BARE = rf"(?P<value>{_VALUE})"

# In the arrow, as in A -(0.6)-> B. It goes before the arrow.
IN_ARROW = (
    r"(?<![-=])[-=]+\s*+"  # the arrow's tail
    rf"(?:[pP]=?)?[(\[]?\s*({_VALUE})\s*+[)\]]?\s*"
    r"(?:[-=]+>|→)"  # its head
)
# A PDF gives the chance above an arrow a line of its own.
ON_ITS_OWN_LINE = rf"\n\s*({_VALUE})\s*(?=→|-+>)"
_BEFORE = [
    rf"{_BRACKETED}\s*$",  # A (0.6) → B
    rf"(?:\s|[:,]\s*){_NAMED}?{_BARE}\s*$",  # A, p=0.6 → B
    rf"^{_BRACKETED}:?",  # (0.6) A → B
    rf"^{_BARE}:?\s",  # 0.6: A → B
]
_SURELY_AFTER = [
    rf"^{_BRACKETED}:?",  # A → (0.6) B
    rf"(?:,|(?<!\s)\s)\s*[(\[]?{_NAMED}(?P<value>{_VALUE}|\d+)[)\]]?$",  # A → B, weight 3
    r"(?<!\s)\s*:\s*(?P<value>[\d.]+ ?%|0,\d+)$",  # A → B : 60%
]
# These could be modules or a parameter, so they count only if the module has several such rules.
_PERHAPS_AFTER = [
    rf"(?<!\s)\s*,?{_BRACKETED}$",  # A → B (0.6)
    rf"(?<![:\s])[,;\s]\s*{_BARE}$",  # A → B, 0.6
    rf"^{_BARE}(?:\s*:|\s)",  # A → 0.6 B
]
_ANY_AFTER = _SURELY_AFTER + _PERHAPS_AFTER


class Production(NamedTuple):
    left: Traced
    right: Traced

    @property
    def line(self) -> Traced:
        return self.left + " → " + self.right


class _Parted(NamedTuple):
    rest: Traced
    chance: str  # as a formula, or empty if there is none


def _parted(text: Traced, patterns: list[str]) -> _Parted:
    """One side of a rule, parted from the chance that the first of these patterns finds."""
    after_leading_chance = re.sub(rf"^\W?{_VALUE}\W?:", "", text.text)
    if re.search(rf":(?!\s*{_NAMED}?{_VALUE}\s*$)", after_leading_chance):
        return _Parted(text, "")  # The number belongs to a condition or a weight.
    for pattern in patterns:
        if found := re.search(pattern, text.text):
            rest = text[: found.start()] + text[found.end() :]
            chance = found["value"].replace(",", ".").replace("%", "/100")
            return _Parted(rest.strip(), chance)
    return _Parted(text, "")


def with_clear_bars(text: Traced) -> Traced:
    """In F{0.5}|G{0.5} the numbers are chances, but in A → F(0.5) | G(0.5) they are lengths."""
    chance_in_braces = rf"(?m)\{{({_VALUE}|1)\}}[ \t]*+(\||$)"
    text = text.sub(chance_in_braces, lambda found: f" (p={found[1]}) {found[2]} ")
    step_and_bar = r"([FfGg]\([\d.]+\)) \| "
    return text.sub(r"(?:->|→).*", lambda found: re.sub(step_and_bar, r"\1|", found[0]))


def _alternatives(rule: Production) -> list[Production]:
    """A → B (0.6) | C (0.4) is two rules."""
    parts = [part.strip() for part in rule.right.split(r"\s(?:\||or)\s")]
    if all(_parted(part, _ANY_AFTER).chance for part in parts):
        return [Production(rule.left, part) for part in parts]
    return [rule]


def with_weights(rules: list[Production]) -> list[list[Production]]:
    """For each rule, the one or more that it becomes."""
    groups = [_alternatives(rule) for rule in rules]
    doubtful = Counter(
        rule.left.text
        for group in groups
        for rule in group
        if _parted(rule.right, _PERHAPS_AFTER).chance
    )

    def weighted(rule: Production) -> Production:
        left, chance = _parted(rule.left, _BEFORE)
        right = rule.right
        if not chance:
            has_several = doubtful[rule.left.text] > 1
            right, chance = _parted(right, _ANY_AFTER if has_several else _SURELY_AFTER)
        return Production(left, right + f" : {chance}") if chance else rule

    return [[weighted(rule) for rule in group] for group in groups]
