"""The columns of a file of cycles, which are the same in every format."""

from collections.abc import Callable
from typing import NamedTuple, TypeAlias

from fatigue.arrays import Floats
from fatigue.loading.rainflow import Counted

AddRows: TypeAlias = Callable[[list[Floats]], None]
"""Adds rows to an open file. It takes an array for each column."""


class CycleColumn(NamedTuple):
    """`unit` is None for a plain number, and where the signal has no known unit."""

    name: str
    unit: str | None
    long_name: str


def headings_of(unit: str | None, time_unit: str | None) -> list[CycleColumn]:
    """With a `time_unit`, the cycles have times."""
    headings = [
        CycleColumn("range", unit, "range of the cycle"),
        CycleColumn("mean", unit, "mean of the cycle"),
        CycleColumn("cycles", None, "number of cycles"),
    ]
    if time_unit is not None:
        headings.append(CycleColumn("start", time_unit, "time of the first reversal"))
        headings.append(CycleColumn("end", time_unit, "time of the second reversal"))
    return headings


def columns_of(cycles: Counted, times: Floats | None) -> list[Floats]:
    """The values under those headings. The two rows of `times` are the starts and the ends."""
    low, high, counts = cycles
    columns = [high - low, (high + low) / 2, counts]
    return columns if times is None else [*columns, *times]
