"""The result in a few words, beside what it was before the last change."""

from collections.abc import Mapping, Sequence
from html import escape
from itertools import zip_longest
from typing import NamedTuple

import ipywidgets as w

from lnb.widgets.markup import escaped, styled


class Words(NamedTuple):
    title: str
    results: Mapping[str, str] = {}  # By name. Like the title, each says what it was before.
    details: Sequence[str] = ()


def earlier(now: str, before: str) -> str:
    """What `before` had in the place of this: of "12 leaves" and "20 leaves", that is "20"."""
    label, _, new = now.rpartition(": ")
    old_label, _, old = before.rpartition(": ")
    if label != old_label:
        return before

    new_words = new.split()
    old_words = old.split()
    pairs = list(zip_longest(new_words, old_words))
    changed = [then for word, then in pairs if word != then]
    if not changed:
        return ""
    is_list = ", " in old  # One item of a list would not say which it is.
    if len(changed) == 1 and len(new_words) == len(old_words) and not is_list:
        return str(changed[0])

    # The words that lead up to the first number need no repeating.
    leading = 0
    for word, then in pairs:
        if word != then or not word.isalpha():
            break
        leading += 1
    return " ".join(old_words[leading:])


class Heading:
    def __init__(self) -> None:
        self.html = ""
        self.words = Words("")
        self._before: Words | None = None

    def remember(self, wanted: bool) -> None:
        self._before = self.words if wanted else None

    def show(self, words: Words) -> None:
        self.words = words
        before = self._before or words

        def was(now: str, then: str) -> str:
            text = earlier(now, then)
            return f'<span class="lnb-was">, was {escaped(text)}</span>' if text else ""

        title = f'<span class="lnb-headline">{escaped(words.title)}</span>'
        facts = []
        for name, text in words.results.items():
            then = before.results.get(name, text)
            facts.append(escaped(text) + was(text, then))
        facts += [escaped(detail) for detail in words.details if detail]
        texts = [*words.results.values(), *words.details]
        in_full = escape(" · ".join(text for text in texts if text))
        self.html = (
            f'<div class="lnb-title">{title}{was(words.title, before.title)}</div>'
            f'<div class="lnb-facts" title="{in_full}">{" · ".join(facts)}</div>'
        )


class HeadingView(Heading):
    def __init__(self) -> None:
        super().__init__()
        self.widget = styled(w.HTML(), "lnb-heading")

    def show(self, words: Words) -> None:
        super().show(words)
        self.widget.value = self.html
