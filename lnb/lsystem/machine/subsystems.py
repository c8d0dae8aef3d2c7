"""cpfg's sub-L-systems: the modules from ?(n) up to $ follow the rules of L-system n."""

from collections.abc import Sequence

import numpy as np

from lnb.geometry.mesh import Ints
from lnb.lsystem.language.source import RuleError
from lnb.lsystem.machine.word import Word


def keys(word: Word, labels: Sequence[float]) -> Ints:
    """Each module's row in the machine's tables, which list all the kinds for each system in turn.

    As in cpfg, a ?(n) belongs to the system that calls, and its $ to the one that is called.
    """
    alphabet = word.alphabet
    calls = alphabet.named("?") & (alphabet.arities > 0)
    is_mark = calls | alphabet.named("$")
    marks = np.flatnonzero(is_mark[word.symbols])

    called = [0]  # The systems that are under way, with the innermost last.
    systems = [0]  # The system of each stretch between two marks.
    for mark in marks.tolist():
        if calls[word.symbols[mark]]:
            label = word.numbers[word.offsets[mark]]
            if label not in labels:
                known = ", ".join(f"{each:g}" for each in labels)
                raise RuleError(
                    f"?({label:g}) calls an L-system that is not there. There are {known}."
                )
            called.append(labels.index(label))
        elif len(called) > 1:
            called.pop()
        systems.append(called[-1])

    stretches = np.diff(np.r_[0, marks + 1, len(word)])
    firsts = len(alphabet.kinds) * np.array(systems, np.uint16)
    found: Ints = word.symbols + np.repeat(firsts, stretches)
    found.flags.writeable = False  # As a word's symbols are, or the loop would be compiled twice.
    return found
