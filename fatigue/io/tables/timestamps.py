"""Dates and clock times as seconds from the first."""

import re
from collections.abc import Callable
from contextlib import suppress
from datetime import date

import numpy as np

from fatigue.arrays import Floats
from fatigue.errors import InputError
from fatigue.io.tables.numerals import STAMP
from fatigue.io.tables.rows import Texts

_SECONDS_IN_DAY = 86_400
_DIGITS = "0123456789"
_LONGEST_ISO = len("2024-03-01 12:00:00.123456789")


def _iso(cells: Texts) -> Floats | None:
    """The vectorised path, for `2024-03-01 12:00:00.25` with no time zone."""
    starts_with_date = (np.strings.find(cells, "-") == 4) & (np.strings.rfind(cells, "-") == 7)
    after_date = np.strings.lstrip(cells, _DIGITS + "-")
    time = np.strings.lstrip(after_date, " T")
    is_bare_time = np.strings.lstrip(time, _DIGITS + ":.") == ""  # numpy takes anything more for a zone, and warns
    if (starts_with_date & is_bare_time & (np.strings.str_len(cells) <= _LONGEST_ISO)).all():
        with suppress(ValueError, OverflowError):
            stamps = cells.astype(f"S{_LONGEST_ISO}").astype("datetime64[us]")
            return np.asarray((stamps - stamps[0]) / np.timedelta64(1, "s"), dtype=np.float64)
    return None


def _day(parts: tuple[str, str, str], day_first: bool) -> int | None:
    """The number of a date's day; None where the calendar has no such date."""
    if len(parts[0]) == 4:
        year, month, day = map(int, parts)
    elif day_first:
        day, month, year = map(int, parts)
    else:
        month, day, year = map(int, parts)
    if year < 100:
        year += 2000
    try:
        return date(year, month, day).toordinal()
    except ValueError:
        return None


def _time_of_day(stamp: re.Match[str]) -> float:
    """Seconds from midnight, in UTC where the stamp has a zone."""
    hour = int(stamp["hour"] or 0)
    if stamp["half"]:
        hour %= 12
        if stamp["half"].lower() == "pm":
            hour += 12
    seconds = 3600 * hour + 60 * int(stamp["minute"] or 0) + float((stamp["second"] or "0").replace(",", "."))
    zone = stamp["zone"] or "Z"
    if zone[0] not in "+-":
        return seconds
    offset = 3600 * int(zone[1:3]) + 60 * int(zone[-2:])
    return seconds - offset if zone[0] == "+" else seconds + offset


def elapsed(cells: Texts, refuse: Callable[[int, str], InputError]) -> Floats:
    """Seconds from the first stamp. `refuse` makes the error for a row."""
    if (fast := _iso(cells)) is not None:
        return fast
    clock = np.zeros(len(cells))
    dates: dict[tuple[str, str, str], list[int]] = {}
    dotted = True
    for row, cell in enumerate(cells.tolist()):
        match = STAMP.fullmatch(cell) if cell else None
        if not match or (row and bool(match["a"]) != bool(dates)):
            raise refuse(row, "which is no date or time like the others. Write it as 2024-03-01 12:00:00.")
        if match["a"]:
            dates.setdefault((match["a"], match["b"], match["c"]), []).append(row)
            dotted &= match["by"] == "."
        elif not match["second"]:
            raise refuse(row, "which may be hours and minutes or minutes and seconds. Write it as hh:mm:ss.")
        clock[row] = _time_of_day(match)

    readings = []
    day_may_be_first = [True] if dotted else [True, False]  # no one writes the month first with dots
    for day_first in day_may_be_first:
        days = np.zeros(len(cells))
        for parts, rows in dates.items():
            days[rows] = _day(parts, day_first) or np.nan
        readings.append(days)
    valid = [days - days[0] for days in readings if not np.isnan(days).any()]
    if not valid:
        row = max(int(np.isnan(days).argmax()) for days in readings)
        raise refuse(row, "which is no date in the calendar. Write it as 2024-03-01 12:00:00.")
    if (differ := valid[0] != valid[-1]).any():
        raise refuse(int(differ.argmax()), "where the day or the month may come first. Write dates as 2024-03-01.")
    return np.asarray(_SECONDS_IN_DAY * valid[0] + (clock - clock[0]), dtype=np.float64)
