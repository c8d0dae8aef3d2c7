"""cpfg rewrites @Gs as three modules, and draws it as one."""

import re
from functools import lru_cache

import numpy as np

from lnb.lsystem.language.parser import LONG_NAMES
from lnb.lsystem.language.syntax import Kind
from lnb.lsystem.machine.word import Alphabet
from lnb.lsystem.turtle.spelling import ORDER, PREFIX, Spelling

BLANK = " "
_PREFIXES = "", "@", "?", "~", "@G", "@T", "@D", "@P", "@b"


def long_name(kinds: tuple[Kind, ...]) -> str:
    """The command that starts these three modules, if any. Only its last letter has parameters."""
    written = "".join(f"{name}(" if arity else name for name, arity in kinds)
    found = re.match(LONG_NAMES, written)
    return found[0] if found else ""


@lru_cache(maxsize=8)
def spelling(known: frozenset[str], alphabet: Alphabet) -> Spelling:
    """Give each known long name to its last letter and blank the others, which moves nothing."""
    kinds = {kind: number for number, kind in enumerate(alphabet.kinds)}
    table = np.zeros((len(_PREFIXES), len(kinds), 2), np.uint16)
    for row, prefix in zip(table, _PREFIXES, strict=True):
        for cell, (letter, arity) in zip(row, alphabet.kinds, strict=True):
            name = prefix + letter
            if name not in _PREFIXES and not re.fullmatch(LONG_NAMES, name):
                name = letter
            if name in _PREFIXES and not arity:
                cell[PREFIX] = _PREFIXES.index(name)
                name = BLANK
            elif name != letter and name not in known:
                name = BLANK
            cell[ORDER] = kinds.setdefault((name, arity), len(kinds))
    return Spelling(Alphabet(tuple(kinds)), table)
