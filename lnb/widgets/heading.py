"""The result in a few words, beside what it was before the last change."""

from collections.abc import Mapping, Sequence
from html import escape
from itertools import takewhile, zip_longest
from typing import NamedTuple

import ipywidgets as w

from lnb.widgets.markup import escaped, styled


class Words(NamedTuple):
    title: str
    results: Mapping[str, str] = {}  # By name. These, like the title, say what they were.
    details: Sequence[str] = ()


def earlier(now: str, before: str) -> str:
    """What `before` had in the place of this: of "12 leaves" and "20 leaves", that is "20"."""
    (label, _, new), (old_label, _, old) = (text.rpartition(": ") for text in (now, before))
    if label != old_label:
        return before
    pairs = list(zip_longest(new.split(), old.split()))
    changed = [then for word, then in pairs if word != then]
    # One item of a list would not say which it is.
    if len(changed) == 1 and len(new.split()) == len(old.split()) and ", " not in old:
        return str(changed[0])
    # The words that lead up to the first number need no repeating.
    leading = sum(takewhile(bool, (word == then and word.isalpha() for word, then in pairs)))
    return " ".join(old.split()[leading:]) if changed else ""


class Heading:
    def __init__(self) -> None:
        self.html = ""
        self.words = Words("")
        self._before: Words | None = None

    def remember(self, wanted: bool) -> None:
        self._before = self.words if wanted else None

    def show(self, words: Words) -> None:
        self.words, before = words, self._before or words

        def was(now: str, then: str) -> str:
            text = earlier(now, then)
            return f'<span class="lnb-was">, was {escaped(text)}</span>' if text else ""

        title = f'<span class="lnb-headline">{escaped(words.title)}</span>'
        facts = [
            escaped(text) + was(text, before.results.get(name, text))
            for name, text in words.results.items()
        ]
        facts += [escaped(detail) for detail in words.details if detail]
        in_full = escape(" · ".join(filter(None, [*words.results.values(), *words.details])))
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
