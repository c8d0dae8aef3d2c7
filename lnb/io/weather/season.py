"""One season out of the days of a file, with its gaps filled or refused."""

from typing import Any

import pandas as pd

from lnb.errors import LnbError
from lnb.io.times import start_date
from lnb.io.weather.daily import PARTIAL, SUSPECT
from lnb.io.weather.report import Report, UnsettledError, on_days, written
from lnb.models.cotton.cuts import LAST_DAY

SEASON_DAYS = 180
LONGEST_SEASON = 270  # A longer file was hardly cut to begin at emergence.
LONGEST_FILL = 31  # Over a longer gap, a straight line is no longer weather.


def likely_start(means: pd.Series) -> str:
    """The start of the warmest season in the first two years, as an example for the user."""
    backwards = means[: 2 * LAST_DAY][::-1]  # So each window holds the days that follow its date.
    ahead = backwards.rolling(SEASON_DAYS, min_periods=SEASON_DAYS - 20).mean()
    first = ahead.idxmax() if ahead.notna().any() else means.index[0]
    return f"{first:%Y-%m-%d}"


def _without_loose_ends(days: pd.DataFrame, start: Any, report: Report) -> pd.DataFrame:
    """A logger's first and last days are seldom whole, and a service's last may be empty."""
    whole = days.index[days["mean"].notna() & (days["remark"] != PARTIAL)]
    if not len(whole):
        remark = next(filter(None, days["remark"]), "Its cells are empty")
        raise LnbError(f"It has no temperature for any day. {remark}.")
    # With no start, a first day that is empty is a gap, as the plant would emerge a day late.
    starts_partly = start is None and days["remark"].iloc[0] == PARTIAL
    first = whole[0] if starts_partly else days.index[0]
    kept = days.loc[first : whole[-1]]
    if len(kept) < len(days):
        ends = on_days(days.index.difference(kept.index))
        report.lines.append(f"Left out at the ends, for lack of readings: {ends}.")
    return kept


def _chosen(days: pd.DataFrame, start: Any, length: int | None, dayfirst: bool | None) -> pd.Index:
    if start is None:
        return days.index[:length]
    if getattr(start, "tzinfo", None):
        start = start.replace(tzinfo=None)
    first = start_date(start, dayfirst).tz_localize(None).normalize()
    if first not in days.index:
        raise UnsettledError(
            f"There is no weather for {written(first)}. It runs from {written(days.index[0])} to "
            f"{written(days.index[-1])}.",
            start=likely_start(days["mean"]),
        )
    return days.loc[first:].index[: length or SEASON_DAYS]


def _run_lengths(is_marked: pd.Series) -> pd.Series:
    """For each marked day, the length of its unbroken run. For the others, 0."""
    runs = (~is_marked).cumsum()
    lengths = is_marked.groupby(runs).transform("sum")
    return lengths.where(is_marked, 0)


def _refusal(gaps: pd.DataFrame, longest: int, dates: pd.Index, means: pd.Series) -> UnsettledError:
    """It offers to fill the gaps, or else to stop before the first, or else to start after it."""
    problem = f"There is no temperature for {on_days(gaps.index)}."
    causes = [str(remark) for remark in gaps["remark"].unique() if remark]
    for cause in causes[:2]:
        problem += f" {cause}."
    if longest <= LONGEST_FILL:
        return UnsettledError(problem, fill=longest)

    days_before = dates.get_loc(gaps.index[0])
    if days_before:
        return UnsettledError(problem, days=days_before)
    known = means[dates[0] :].dropna()
    return UnsettledError(problem, start=f"{known.index[0]:%Y-%m-%d}")


def _report_remarks(
    days: pd.DataFrame, gap_lengths: pd.Series, is_filled: pd.Series, report: Report
) -> None:
    """A remark is a doubt, unless all its days have been filled in."""
    remarked = days[days["remark"] != ""]
    for remark, group in remarked.groupby("remark", sort=False):
        said = f"{remark!s}: {on_days(group.index)}."
        if is_filled[group.index].all():
            report.lines.append(said)
            continue
        if remark in SUSPECT:
            longest = int(gap_lengths[group.index].max())
            if longest <= LONGEST_FILL:
                said += f" To draw a line across, give fill={longest}."
        report.doubts.append(said)


def season(
    days: pd.DataFrame,
    start: Any,
    length: int | None,
    fill: int,
    dayfirst: bool | None,
    report: Report,
) -> pd.Series:
    """A season must be whole. Years on end are given with their gaps, as no crop takes them."""
    is_whole_file = start is None and length is None
    ends = Report()
    days = _without_loose_ends(days, start, ends)
    dates = _chosen(days, start, length, dayfirst)
    if is_whole_file or dates[-1] == days.index[-1]:
        report.lines += ends.lines

    is_wanting = days["mean"].isna() | days["remark"].isin(SUSPECT)
    gap_lengths = _run_lengths(is_wanting)
    is_filled = gap_lengths.between(1, fill)
    line = days["mean"].mask(is_wanting).interpolate(limit_direction="both")
    means = days["mean"].mask(is_filled & line.notna(), line)[dates]
    chosen = days.loc[dates]

    gaps = chosen[means.isna()]
    if len(gaps) and len(dates) <= LAST_DAY:
        longest = int(gap_lengths[gaps.index].max())
        raise _refusal(gaps, longest, dates, days["mean"])
    if len(gaps):
        report.doubts.append(f"There is no temperature for {on_days(gaps.index)}.")

    _report_remarks(chosen, gap_lengths, is_filled, report)
    filled = dates[is_filled[dates].to_numpy()]
    if len(filled):
        every = on_days(filled, most=len(filled))
        report.lines.append(f"Filled in from the days on either side: {every}.")
    report.lines.append(
        f"{len(means):,} days, from {written(dates[0])} to {written(dates[-1])}. "
        f"Their means run from {means.min():.1f} to {means.max():.1f} °C."
    )
    return means
