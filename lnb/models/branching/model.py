"""One of the branching systems, and the census of them all."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from lnb import limits
from lnb.errors import LnbError
from lnb.limits import over_limit
from lnb.lsystem.machine.topology import tree
from lnb.lsystem.machine.word import Word
from lnb.models.appearance import Appearance
from lnb.models.base import Preset, data, history, result
from lnb.models.branching import look, morphology, recurrence, systems
from lnb.models.branching.census import CYCLES, MOST_CYCLES, take_census
from lnb.models.derived import Derived, Loaded, load_book
from lnb.models.parameters import Integer, Real, checked

_PRESETS = {
    "fig5": Preset("Fig. 5", {}),
    "fig6a": Preset("Fig. 6a", {"rules": "0.0.0.11.0.1[1].1.0"}),
    "fig6b": Preset("Fig. 6b", {"rules": "0.11.0.0.0.1[1].0.0"}),
    "fig7a": Preset("Fig. 7, first", {"rules": "1.0.0.11.1.1[1].1.0"}),
    "fig7b": Preset("Fig. 7, second", {"rules": "0.0.0.11.1.1[1].1.0"}),
    "fig8": Preset("Fig. 8", {"rules": "0.1[1].0.0.0.11.0.0"}),
}


def _whole_number(name: str, value: int, low: int, high: int) -> int:
    return checked(name, Integer(low, low, high, help=""), value)


class Branching(Derived):
    """Two symbols, eight rules, and two ways to divide. After Hogeweg & Hesper (1974).

    Examples
    --------
    >>> import lnb
    >>> print(lnb.Branching(rules="0.11.1.0.0.1[1].0.0", time=10).word)
    1[1][11][011][1[0]011][11[0[0]]1[0]011]
    """

    _hidden_from_tab = "drawn_word", "look"
    _presets = _PRESETS

    # fmt: off
    rules: systems.System = systems.System(
        "0.11.1.0.0.1[1].0.0",
        help="The successors of 000, 001, ... 111, each a symbol between its two neighbours.",
    )
    spread: Real = Real(
        45, -360, 360, slider=(0, 90), unit="°", affects="picture",
        help="The angle at which a side branch leaves.",
    )
    spiral: Real = Real(
        180, -360, 360, slider=(0, 180), unit="°", affects="picture",
        help="The turn about the axis at each symbol.",
    )
    length_increment: Real = Real(
        0, -1, 1, slider=(-0.05, 0.1), affects="picture",
        help="The length that a symbol gains for each symbol between it and the base.",
    )
    angle_increment: Real = Real(
        0, -90, 90, slider=(-3, 3), unit="°", affects="picture",
        help="The angle that a branch gains for each symbol between it and the base.",
    )
    time: Integer = Integer(
        CYCLES, 0, 200, slider=(0, 30), symbol="n", unit="cycles",
        help="The number of cycles.",
    )
    # fmt: on

    def _load(self, values: Mapping[str, Any]) -> Loaded:
        return load_book(systems.rule_text(values["rules"]))

    def check(self, values: Mapping[str, Any]) -> None:
        """There is nothing to check, since every value that `rules` accepts will compile."""

    @property
    def _exponential(self) -> bool:
        return systems.is_exponential(self.rules)

    @data
    def word(self) -> Word:
        """The string of 0, 1 and brackets at `time`, as a `Word`.

        Examples
        --------
        >>> import lnb
        >>> print(lnb.Branching(time=5).word)
        0[0][00]
        """
        if self._exponential and 2**self.time > limits.plant_modules:
            problem = f"This system doubles at every cycle, to 2^{self.time} symbols"
            raise LnbError(over_limit(problem, "plant_modules"))
        return self.derivation.stage(self.time).word

    @property
    def symbols(self) -> int:
        """The number of symbols, brackets apart. It is known even where the word is too long to
        hold.

        Examples
        --------
        >>> import lnb
        >>> lnb.Branching(time=5).symbols
        4
        """
        if self._exponential:
            return 1 << self.time  # 2 to the power of time.
        return len(self.word.positions("0", "1"))

    @property
    def features(self) -> pd.DataFrame:
        """The paper's five features of the shape.

        Returns
        -------
        DataFrame
            A row per branch order. `branched_along` and `branched_at_end` say where such axes bear
            branches, and `most_along` and `most_at_end` how many at one place. `length` is in
            symbols.

        Examples
        --------
        >>> import lnb
        >>> lnb.Branching().features["length"][:2].tolist()
        [1, 53]
        """
        return morphology.features(self.word)

    @history
    def recurrences(self) -> tuple[str, ...]:
        """Formulas that build the shape S(n) from earlier ones, each checked up to cycle 25.

        Returns
        -------
        tuple of str
            It is empty if the search finds none.

        Examples
        --------
        >>> import lnb
        >>> len(lnb.Branching().recurrences) > 0
        True
        """
        last = systems.EXPONENTIAL_CYCLES if self._exponential else CYCLES
        words = [str(self.derivation.stage(cycle).word) for cycle in range(last + 1)]
        formulas = recurrence.recurrences(words)
        return tuple(f"{formula}, from n = {formula.since}" for formula in formulas)

    @property
    def neighbours(self) -> list[str]:
        """The six systems that differ from this one in a single rule, as a list of values for
        `rules`.

        Examples
        --------
        >>> import lnb
        >>> lnb.Branching().neighbours[0]
        '1.11.1.0.0.1[1].0.0'
        """
        return systems.neighbours(self.rules)

    @property
    def notes(self) -> list[str]:
        drawn = look.drawn_cycle(self)
        if drawn == self.time:
            return []
        return [
            f"This system divides on 111, so it doubles at every cycle. The picture shows cycle "
            f"{drawn}; cycle {self.time} is the same pattern, with {self.symbols:,} symbols."
        ]

    @staticmethod
    def census(time: int = CYCLES) -> pd.DataFrame:
        """Grow all of the paper's systems.

        Parameters
        ----------
        time : int
            The number of cycles.

        Returns
        -------
        DataFrame
            A row per system: its `rules`, its number of `symbols`, a number for its `shape` (0 up
            to two symbols), the name of its `form`, and its `word`.

        Examples
        --------
        >>> import lnb
        >>> len(lnb.Branching.census(5))
        3584
        """
        time = _whole_number("time", time, low=0, high=MOST_CYCLES)
        return take_census(time).copy()

    @staticmethod
    def classes(count: int = morphology.CLASSES) -> pd.DataFrame:
        """Sort the census's shapes into classes, by their features.

        Parameters
        ----------
        count : int
            The number of classes.

        Returns
        -------
        DataFrame
            A row per shape, and a column per clustering criterion, with the number of its class.

        Examples
        --------
        >>> import lnb
        >>> lnb.Branching.classes(4)["ward"].nunique()
        4
        """
        count = _whole_number("count", count, low=1, high=len(morphology.shapes()))
        return morphology.classes(count)

    @staticmethod
    def agreement(count: int = morphology.CLASSES) -> pd.DataFrame:
        """Compare the classes that the clustering criteria give.

        Parameters
        ----------
        count : int
            The number of classes.

        Returns
        -------
        DataFrame
            For each pair of criteria, the adjusted Rand index: 1 for the same classes, and about 0
            for chance.

        Examples
        --------
        >>> import lnb
        >>> lnb.Branching.agreement().shape
        (7, 7)
        """
        return Branching.classes(count).corr(morphology.adjusted_rand)  # type: ignore[arg-type]

    @staticmethod
    def distances() -> pd.DataFrame:
        """Measure how unlike each two growing systems are.

        Returns
        -------
        DataFrame
            A row per pair: the number of `rules` in which they differ, and the distance in `form`.

        Examples
        --------
        >>> import lnb
        >>> list(lnb.Branching.distances())
        ['rules', 'form']
        """
        return morphology.distances()

    @property
    def main_table(self) -> pd.DataFrame:
        return self.features

    @property
    def by_owner(self) -> pd.DataFrame:
        word = look.drawn_word(self)
        plant = tree(word, "0", "1")
        columns = {"name": word.names(plant.positions), "order": plant.orders}
        return pd.DataFrame(columns, index=plant.positions)

    @result
    def appearance(self) -> Appearance:
        return look.appearance(self)

    # Programs that were written for lnb 0.2.0 use these.

    @property
    def drawn_word(self) -> Word:
        return look.drawn_word(self)

    @property
    def look(self) -> look.Look:
        return look.settings(self)
