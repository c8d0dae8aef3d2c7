"""Telling words of a human language from runs of modules."""

import re
from collections.abc import Collection
from string import ascii_lowercase

_WORD = re.compile(r"[^\W\d_]{2,}")
_LATIN = re.compile(r"[A-Z]?[a-zß-ÿā-ž]{3,}|[A-Z][a-zß-ÿā-ž]{2,}")
_OTHER_SCRIPT = re.compile(r"[\u0400-\u04ff]{3,}|[\u3040-\ud7af]{2,}")


def words_in(text: str, symbols: Collection[str]) -> list[re.Match[str]]:
    """Runs such as "edge", but not "FXf" or "abba" where a and b are `symbols` with rules."""
    return [found for found in _WORD.finditer(text) if _is_word(found[0], symbols)]


def _is_word(run: str, symbols: Collection[str]) -> bool:
    strangers = {letter for letter in run if letter not in symbols and letter not in "FfGg"}
    if len(strangers) < 2:
        return False
    if _OTHER_SCRIPT.search(run):
        return True
    return any(_can_be_spoken(part) for part in _LATIN.findall(run))


def _can_be_spoken(letters: str) -> bool:
    """Whether it has a vowel and a consonant, and is no stretch of the alphabet such as abc."""
    lower = letters.lower()
    has_vowel = re.search("[aeiouyà-ü]", lower)
    has_consonant = lower.strip("aeiou")
    return bool(has_vowel and has_consonant) and letters not in ascii_lowercase
