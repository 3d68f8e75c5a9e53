"""Sums and maxima that run through the steps of a timeline, and change with the state of any plates."""

import math

import numpy as np

from fatigue.arrays import Floats, floats
from fatigue.compiled import heavy_kernel, kernel
from fatigue.life.fate import BONDED, CRACKED, PLAIN, TIED, PlateFate
from fatigue.life.steps import Steps, count_below, count_up_to, period_at, place_at, place_in

_BEFORE, _IN_A_PASS, _RATE = range(3)
"""What a table of sums holds for each step: the total when it is first reached, what a pass adds, and what a cycle adds."""


class RunningSums:
    """The totals so far of quantities that each step adds at its own rate per cycle."""

    def __init__(self, steps: Steps, rates: Floats) -> None:
        """`rates` are by step, state of the plates and quantity."""
        self._steps = steps
        self._table = np.empty((*rates.shape, 3))
        _fill_table(steps, floats(rates), self._table)

    def __call__(self, time: Floats, plates: PlateFate | None) -> Floats:
        """By quantity, and then as `time` or the plates' fate is. With no fate, the plates are on and have no crack."""
        quantities = self._table.shape[2]
        if plates is None:
            totals = np.empty((quantities, time.size))
            _fill_totals(self._steps, self._table, time.ravel(), totals)
            return totals.reshape(quantities, *time.shape)
        totals = np.empty((quantities, *plates.lost_at.shape))
        _fill_totals_by_fate(
            self._steps, self._table, time.ravel(), plates.lost_at, plates.tied_until, plates.crack_effect, totals
        )
        return totals


@kernel
def _total(table: Floats, place: tuple[int, float, float], state: int, quantity: int) -> float:
    step, passes, within = place
    in_passes = passes * table[step, state, quantity, _IN_A_PASS]
    in_step = within * table[step, state, quantity, _RATE]
    return float(table[step, state, quantity, _BEFORE] + in_passes + in_step)


@kernel
def _fill_table(steps: Steps, rates: Floats, table: Floats) -> None:
    for state in range(rates.shape[1]):
        for quantity in range(rates.shape[2]):
            before_period = 0.0
            for period in range(steps.begin.size):
                if period > 0:
                    before_period = _total(table, place_in(steps, period - 1, math.inf), state, quantity)
                in_pass = 0.0
                for step in range(steps.first[period], steps.first[period + 1]):
                    table[step, state, quantity, _BEFORE] = before_period + in_pass
                    table[step, state, quantity, _RATE] = rates[step, state, quantity]
                    in_pass += rates[step, state, quantity] * (steps.ends[step] - steps.starts[step])
                for step in range(steps.first[period], steps.first[period + 1]):
                    table[step, state, quantity, _IN_A_PASS] = in_pass


@kernel
def _fill_totals(steps: Steps, table: Floats, time: Floats, totals: Floats) -> None:
    for row in range(time.size):
        end = place_at(steps, time[row])
        for quantity in range(totals.shape[0]):
            totals[quantity, row] = _total(table, end, BONDED, quantity)


@heavy_kernel
def _fill_totals_by_fate(
    steps: Steps, table: Floats, time: Floats, lost_at: Floats, tied_until: Floats, crack_effect: Floats, totals: Floats
) -> None:
    for row in range(time.size):
        end = place_at(steps, time[row])
        for fate in range(lost_at.shape[1]):
            debonded = place_at(steps, min(lost_at[row, fate], time[row]))
            released = place_at(steps, min(tied_until[row, fate], time[row]))
            for quantity in range(totals.shape[0]):
                bonded = _total(table, debonded, BONDED, quantity)
                from_crack = _total(table, debonded, CRACKED, quantity) - bonded
                tied = _total(table, released, TIED, quantity) - _total(table, debonded, TIED, quantity)
                plain = _total(table, end, PLAIN, quantity) - _total(table, released, PLAIN, quantity)
                totals[quantity, row, fate] = bonded + crack_effect[row, fate] * from_crack + tied + plain


class RunningMaximum:
    """The greatest value that any step has had so far; minus infinity before the first cycle."""

    def __init__(self, steps: Steps, values: Floats) -> None:
        """`values` are by step and state of the plates. Only a crack's mean effect is known, so `CRACKED` is not used."""
        self._steps = steps
        is_reached = steps.starts < np.repeat(steps.cycles, np.diff(steps.first))
        self._maxima = _maxima_by_width(np.where(is_reached[:, None], values, -np.inf))

    def __call__(self, time: Floats, plates: PlateFate | None) -> Floats:
        if plates is None:
            with_plates_on = np.empty(time.size)
            _fill_greatest(self._steps, self._maxima, time.ravel(), with_plates_on)
            return with_plates_on.reshape(time.shape)
        greatest = np.empty(plates.lost_at.shape)
        _fill_greatest_by_fate(self._steps, self._maxima, time.ravel(), plates.lost_at, plates.tied_until, greatest)
        return greatest


def _maxima_by_width(values: Floats) -> Floats:
    """Table k holds the greatest of the 2^k steps from each step on. Two entries of one table cover any run of steps."""
    tables = [values]
    while 2 ** len(tables) <= len(values):
        half = 2 ** (len(tables) - 1)
        tables.append(np.maximum(tables[-1], np.roll(tables[-1], -half, axis=0)))
    return floats(tables)


@kernel
def _of_steps(maxima: Floats, state: int, first: int, last: int) -> float:
    table, width = 0, 1
    while 2 * width <= last - first + 1:
        table += 1
        width *= 2
    greatest: float = max(maxima[table, first, state], maxima[table, last - width + 1, state])
    return greatest


@kernel
def _of_period(steps: Steps, maxima: Floats, state: int, period: int, start: float, stop: float) -> float:
    """Of its steps that lie between two times."""
    start = max(start - steps.begin[period], 0.0)
    stop = min(stop - steps.begin[period], steps.cycles[period])
    if stop <= start:
        return -math.inf
    first, last = steps.first[period], steps.first[period + 1] - 1
    length = steps.ends[last]
    if first == last or stop - start >= length:
        return _of_steps(maxima, state, first, last)
    offset = start % length
    end = offset + (stop - start)
    entered = count_up_to(steps.ends, first, last, offset)
    if end <= length:
        return _of_steps(maxima, state, entered, count_below(steps.ends, entered, last, end))
    in_next_pass = _of_steps(maxima, state, first, count_below(steps.ends, first, last, end - length))
    return max(_of_steps(maxima, state, entered, last), in_next_pass)


@kernel
def _between(steps: Steps, maxima: Floats, state: int, start: float, stop: float) -> float:
    if stop <= start:
        return -math.inf
    earliest, latest = period_at(steps, start), period_at(steps, stop)
    greatest = _of_period(steps, maxima, state, earliest, start, stop)
    if latest > earliest:
        greatest = max(greatest, _of_period(steps, maxima, state, latest, start, stop))
    if latest > earliest + 1:
        greatest = max(greatest, _of_steps(maxima, state, steps.first[earliest + 1], steps.first[latest] - 1))
    return greatest


@kernel
def _fill_greatest(steps: Steps, maxima: Floats, time: Floats, greatest: Floats) -> None:
    for row in range(time.size):
        greatest[row] = _between(steps, maxima, BONDED, -math.inf, time[row])


@heavy_kernel
def _fill_greatest_by_fate(
    steps: Steps, maxima: Floats, time: Floats, lost_at: Floats, tied_until: Floats, greatest: Floats
) -> None:
    for row in range(time.size):
        for fate in range(lost_at.shape[1]):
            debonded = min(lost_at[row, fate], time[row])
            released = min(tied_until[row, fate], time[row])
            greatest[row, fate] = max(
                _between(steps, maxima, BONDED, -math.inf, debonded),
                _between(steps, maxima, TIED, debonded, released),
                _between(steps, maxima, PLAIN, released, time[row]),
            )
