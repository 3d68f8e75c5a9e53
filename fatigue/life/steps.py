"""The steps of all the periods of a timeline in one row, and where in them a time lies."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fatigue.arrays import Floats, Ints, floats
from fatigue.compiled import kernel


class Steps(NamedTuple):
    """Each period repeats its own pass of steps.

    Attributes:
        begin, cycles: Of each period.
        first: The number of each period's first step, and then the number of all steps.
        starts, ends: Of each step, in cycles from the start of its pass.
    """

    begin: Floats
    cycles: Floats
    first: Ints
    starts: Floats
    ends: Floats


def steps_of(begin: Sequence[float], cycles: Sequence[float], step_cycles: Sequence[Floats]) -> Steps:
    edges = [np.concatenate([[0.0], np.cumsum(one_pass)]) for one_pass in step_cycles]
    return Steps(
        begin=floats(begin),
        cycles=floats(cycles),
        first=np.cumsum([0, *(one_pass.size for one_pass in step_cycles)], dtype=np.int64),
        starts=np.concatenate([one_pass[:-1] for one_pass in edges]),
        ends=np.concatenate([one_pass[1:] for one_pass in edges]),
    )


@kernel
def count_up_to(rising: Floats, first: int, stop: int, value: float) -> int:
    """The index of the first entry above `value`, among those from `first` until `stop`; else `stop`."""
    while first < stop:
        middle = (first + stop) // 2
        if rising[middle] <= value:
            first = middle + 1
        else:
            stop = middle
    return first


@kernel
def count_below(rising: Floats, first: int, stop: int, value: float) -> int:
    """The same for the first entry that is not below it."""
    index = count_up_to(rising, first, stop, value)
    while index > first and rising[index - 1] == value:
        index -= 1
    return index


@kernel
def period_at(steps: Steps, time: float) -> int:
    """The last one that has begun, or else the first."""
    return count_up_to(steps.begin, 1, steps.begin.size, time) - 1


@kernel
def place_in(steps: Steps, period: int, elapsed: float) -> tuple[int, float, float]:
    """The step that is reached after these cycles of a period, the whole passes before it, and its own cycles so far."""
    first, last = steps.first[period], steps.first[period + 1] - 1
    elapsed = min(max(elapsed, 0.0), steps.cycles[period])
    if first == last:
        return first, 0.0, elapsed
    rest = elapsed % steps.ends[last]
    passes = np.floor((elapsed - rest) / steps.ends[last] + 0.5)
    step = count_up_to(steps.ends, first, last, rest)
    return step, passes, rest - steps.starts[step]


@kernel
def place_at(steps: Steps, time: float) -> tuple[int, float, float]:
    period = period_at(steps, time)
    return place_in(steps, period, time - steps.begin[period])
