"""Cutting a cotton plant's leaves: which are there to cut, and which cuts are in force."""

from bisect import bisect_left
from collections.abc import Collection, Iterator
from functools import partial
from typing import Any, ClassVar

from lnb.errors import LnbError
from lnb.lsystem.machine.derivation import Derivation
from lnb.models.base import declarations, history
from lnb.models.cotton import cuts, tables
from lnb.models.cotton.cuts import Cut
from lnb.models.cotton.parameters import SEASON, CottonParameters
from lnb.models.cotton.tables import Place
from lnb.models.cotton.treatments import CUT_DAY, UNCUT, named_cuts
from lnb.models.derived import Loaded
from lnb.models.parameters import Real, checked

MOST_NOTES = 3
_CUTTING = *UNCUT, "cut_day"
_SHARE = Real(0, 0, 1, help="")


class CutCotton(CottonParameters):
    _hidden_from_tab: ClassVar[tuple[str, ...]] = (
        "has_appeared",
        "share_start",
        "spread_cuts",
        "too_early",
    )

    def _cache_key(self, names: Collection[str]) -> list[Any]:
        """The key holds the cuts themselves, so a setting that alters no cut regrows nothing."""
        key = super()._cache_key([name for name in names if name not in _CUTTING])
        key.append(named_cuts(self._trait_values))
        if "leaf_area_removed" in names and self.leaf_area_removed:
            key.append((self.leaf_area_removed, self.cut_day))
        return key

    @property
    def _without_share(self) -> "CutCotton":
        """The plant from whose leaves `leaf_area_removed` takes its share."""
        names = [name for name in history.depends_on(type(self)) if name != "leaf_area_removed"]
        return self.kept(_with_named_cuts_only, names)

    @history
    def all_cuts(self) -> tuple[Cut, ...]:
        """Every cut in force: those of `defoliation`, `treatment` and `leaf_area_removed`.

        Examples
        --------
        >>> import lnb
        >>> lnb.Cotton(treatment="ms+branch", cut_day=60).all_cuts
        ((60, 10, 0), (60, 10, 1))
        """
        named = named_cuts(self.parameters)
        if not self.leaf_area_removed:
            return named
        leaves = self._without_share._leaves_left(self.cut_day)  # noqa: SLF001
        return named + cuts.spread(leaves, self.leaf_area_removed / 100, self.cut_day)

    @history
    def loaded(self) -> Loaded:
        """The compiled rules, and the settings for drawing them."""
        return self._load(self.parameters | {"defoliation": self.all_cuts})

    @history
    def derivation(self) -> Derivation:
        """The words that the rules derive, which serve every `time`."""
        made = self._derive(self.loaded.program)
        if self.leaf_area_removed and self._has_our_rules:
            made.share_start(self._without_share.derivation, self.cut_day - 1)
        return made

    @history
    def _places_by_day(self) -> dict[int, set[Place]]:
        return {}

    def has_appeared(self, place: Place, day: int) -> bool:
        """A leaf appears with its internode, which stays when the leaf has gone."""
        with self._lock:
            known = self._places_by_day
            derivation = self.derivation
        if day not in known:
            stems = tables.organs(derivation.stage(day).word, "I")
            known[day] = {tables.place_of(*each) for each in stems.places.tolist()}
        return place in known[day]

    def appears(self, place: Place, by: int = SEASON) -> int | None:
        """The day on which a leaf appears, if it has by then."""
        days = range(max(by, SEASON) + 1)
        # The answers run False, ..., False, True, ..., True, so bisection finds the first True.
        day = bisect_left(days, True, key=partial(self.has_appeared, place))
        return day if day in days else None

    @property
    def _has_our_rules(self) -> bool:
        """Under our rules, a cut changes nothing before its day. A user's might look ahead."""
        is_ours = type(self).__module__.startswith("lnb.")
        return is_ours and self.rules == CottonParameters.rules.default_value

    def share_start(self, control: "CutCotton") -> None:
        """Reuse the days before the first cut from a plant that differs only in its cuts."""
        days = [cut[0] for cut in named_cuts(self.parameters)]
        plant = self
        if self.leaf_area_removed:
            days.append(self.cut_day)
            plant = self._without_share
        if days and self._has_our_rules:
            last_shared_day = min(min(days) - 1, self.time)
            plant.derivation.share_start(control.derivation, last_shared_day)

    def too_early(self, cut: Cut) -> str:
        """Why this cut would find no leaf; empty if it would find one."""
        day = cut[0]
        place = cut[1:]
        if self.has_appeared(place, day - 1):
            return ""

        appears = self.appears(place, by=day)
        if appears is None:
            when = "never appears"
        else:
            when = f"appears on day {appears}, and can be cut from day {appears + 1}"
        return f"{_leaf_name(*place)} is not there to cut on day {day}: it {when}."

    def cut(self, node: int, position: int = 0, day: int | None = None, side: int = 0) -> None:
        """Add one leaf to `defoliation`. If it is not there yet, an error says when it will be.

        Parameters
        ----------
        node : int
            The main-stem node.
        position : int
            0 for that node's own leaf, and 1, 2, ... for those on its branch.
        day : int, optional
            The day of the cut, by default `time`.
        side : int
            For a fruiting branch on a vegetative one, the node of that which bears it.

        Examples
        --------
        >>> import lnb
        >>> cotton = lnb.Cotton(time=70)
        >>> cotton.cut(12)
        >>> cotton.defoliation
        ((70, 12, 0),)
        """
        if day is None:
            day = max(1, self.time)
        declared = declarations(CutCotton)["defoliation"]
        (record,) = declared.convert([(day, node, position, side)])
        problem = self.too_early(record)
        if problem:
            raise LnbError(problem)
        self.defoliation = [*self.defoliation, record]

    def defoliate(self, share: float, day: int | None = None) -> None:
        """Add cuts of a share of the leaf area, spread over the plant.

        Whole leaves go, so the share is met to within half a leaf. Cotyledons stay.

        Parameters
        ----------
        share : float
            From 0 to 1.
        day : int, optional
            The day of the cuts, by default `time`.

        Examples
        --------
        >>> import lnb
        >>> cotton = lnb.Cotton()
        >>> cotton.defoliate(0.5, day=60)
        >>> {cut[0] for cut in cotton.defoliation}
        {60}
        """
        self.defoliation = [*self.defoliation, *self.spread_cuts(share, day)]

    def spread_cuts(self, share: float, day: int | None) -> tuple[Cut, ...]:
        """The cuts that `defoliate` would add."""
        share = checked("share", _SHARE, share)
        if day is None:
            day = max(1, self.time)
        day = checked("day", cuts.DAY, day)
        leaves = self._leaves_left(day)
        if share and not len(leaves.size):
            raise LnbError(f"The plant has no leaves to cut on day {day}.")
        return cuts.spread(leaves, share, day)

    def _leaves_left(self, day: int) -> tables.Organs:
        """The leaves that stand at the start of this day, and that none of its cuts takes."""
        leaves = tables.organs(self.derivation.stage(day - 1).word, "L")
        doomed = {cut[1:] for cut in self.all_cuts if cut[0] == day}
        left = [tables.place_of(*place) not in doomed for place in leaves.places.tolist()]
        return tables.Organs._make(column[left] for column in leaves)

    @property
    def notes(self) -> list[str]:
        return [*super().notes, *self._cut_notes()]

    def _cut_notes(self) -> Iterator[str]:
        named = named_cuts(self.parameters)
        early = [problem for problem in map(self.too_early, named) if problem]
        for problem in early[:MOST_NOTES]:
            yield f"{problem} That cut does nothing."
        if len(early) > MOST_NOTES:
            yield f"So it is with {len(early) - MOST_NOTES} more of the cuts."

        if self.leaf_area_removed and self.all_cuts == named:
            yield (
                f"On day {self.cut_day}, {self.leaf_area_removed:g}% of the leaf area is less "
                "than half a leaf, so it cuts none."
            )

        uses_the_day = self.treatment != "control" or self.leaf_area_removed
        days = {CUT_DAY, *(cut[0] for cut in named)}
        if named and not uses_the_day and self.cut_day not in days:
            yield "The day of the cut does not move the listed cuts, which have their own days."


def _leaf_name(node: int, position: int, side: int = 0) -> str:
    if position:
        return f"Leaf {position} of {tables.branch_name(node, side)}"
    return f"The main-stem leaf of node {node}"


def _with_named_cuts_only(plant: CutCotton) -> CutCotton:
    changes = {**UNCUT, "defoliation": named_cuts(plant.parameters)}
    return plant.with_changes(**changes)
