"""Forms of date and heading that a release has read correctly go on being read."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import lnb

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

SIZES = 12 / (1 + np.exp(4 - np.arange(9)))
DAYS = pd.date_range("2024-03-08 09:00", periods=9)
DATES = [
    *("%Y-%m-%d", "%Y/%m/%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%Y", "%m/%d/%y", "%d %B %Y"),
    *("%d-%b-%y", "%b %d, %Y", "%a, %d %b %Y", "%dth of %B %Y", "%d%b%Y", "%Y:%m:%d"),
]
CLOCKS = [
    *(" %H:%M", "T%H:%M:%S", " %H:%M:%S.250", " %H:%M:%S,5", " %H:%M:%S.123456789", " %I:%M %p"),
    *(" at %H:%M", " %Hh%M", " %Hh", " %I %p", " %H%M", ":%H:%M:%S", " %Hh%Mm%Ss"),
]
ZONES = ["", "Z", " UTC", "+01:00", " +0100", "-0500", " GMT+1", " EST", " +0100 (CET)"]


def fit(times, name="when", **options):
    return lnb.fit_growth(pd.DataFrame({name: times, "size": SIZES}), name, **options)


def middle(times, name="when", **options):
    return pytest.approx(fit(times, name, **options)["t_m"].item(), rel=1e-4)


@settings(max_examples=60)
@given(st.sampled_from(DATES), st.sampled_from(CLOCKS), st.sampled_from(ZONES))
def test_any_date_goes_with_any_clock_and_zone(date, clock, zone):
    fits = fit(DAYS.strftime(date + clock + zone))
    assert fits["t_m"].item() == pytest.approx(96, rel=1e-4)
    assert fits.attrs["start"].strftime("%Y-%m-%d") == "2024-03-08"


@pytest.mark.parametrize(
    "form", ["%a %b %d %H:%M:%S %Y", "%a %b %d %H:%M:%S +0000 %Y", "%H:%M %d/%m/%Y"]
)
def test_the_clock_may_come_before_the_year(form):
    assert middle(DAYS.strftime(form)) == 96


@pytest.mark.parametrize("zone", ["%z", "%Z"])
def test_a_change_of_the_clocks_takes_no_time(zone):
    days = pd.date_range("2024-03-28 09:00", periods=9, tz="UTC").tz_convert("Europe/Paris")
    assert middle(days.strftime(f"%d/%m/%Y %H:%M {zone}")) == 96


def test_forms_may_be_mixed_unless_they_disagree_on_the_order():
    forms = ["%d %B %Y", "%Y-%m-%d", "%d/%m/%Y"] * 3
    assert middle([day.strftime(form) for day, form in zip(DAYS, forms, strict=True)]) == 96
    with pytest.raises(lnb.LnbError, match="Line 9 has the time '03/16/2024'"):
        fit([*DAYS[:8].strftime("%d/%m/%Y"), "03/16/2024"])


@pytest.mark.parametrize(
    ("heading", "unit"),
    [
        *[(x, "") for x in ("Plant's age", "time w/o stratification", "age of line S", "S1 time")],
        *[(x, "") for x in ("second run", "time of day", "age in long days", "time since day 0")],
        ("hours after 3 days of cold", "hours"),
        ("Plant's age (d)", "days"),
        ("time_after_sowing_days", "days"),
        ("d after sowing", "days"),
        ("Age D", "days"),
        ("t/s", "seconds"),
        ("Time [min]", "minutes"),
    ],
)
def test_only_a_unit_in_a_heading_is_taken_for_one(heading, unit):
    assert fit(24 * np.arange(9), heading).attrs["unit"] == unit


def test_minutes_and_seconds_are_not_hours_and_minutes():
    clocks = [f"{5 * step:02}:00" for step in range(9)]
    assert middle(clocks, "time (mm:ss)", time_unit="minutes") == 20
    assert middle(clocks, "time (hh:mm)") == 20


def test_a_year_and_its_day_are_read_or_pointed_out():
    days = pd.date_range("2008-12-27", periods=9)
    long, short = (days.strftime(form).astype(int) for form in ("%Y%j", "%y%j"))
    with pytest.warns(UserWarning, match=".") as heard:
        fit(long, "YRDOY")
    assert "time_format='%Y%j'" in str(heard[0].message)
    assert middle(long, "DATE") == 96
    assert middle(short, "DATE", time_format="%y%j") == 96
