"""The bond crack of every draw along the timeline.

Scatter divides a member's growth rate by its resistance, whose median is 1. So the question whether a member has failed
by some time is the question whether its resistance is below the demand of the timeline so far: the greatest resistance at
which the crack has reached a critical length.
"""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from fatigue.arrays import Floats, Ints, floats
from fatigue.compiled import kernel
from fatigue.growth.tables import NEVER
from fatigue.life.stretch import Stretch


class GrowingCrack:
    """Arrays have the draws in their rows and the times in their columns."""

    def __init__(self, stretches: Sequence[Stretch], start: float = 0.0) -> None:
        """`start` is the crack's length before the first stretch."""
        self.legs: list[Leg] = []
        for stretch in stretches:
            self.legs.append(Leg(stretch, self.legs[-1] if self.legs else None, start))

    def demand(self, time: Floats) -> Floats:
        """The resistance that is needed to be alive at each time; infinite after an overload."""
        demand = np.zeros((len(self.legs[0].stretch.rate), time.size))
        begins = [leg.stretch.begin for leg in self.legs]
        holder = np.searchsorted(begins, time) - 1
        for index in np.unique(holder[holder >= 0]):
            leg, within = self.legs[index], holder == index
            demand[:, within] = leg.demand(np.minimum(time[within] - leg.stretch.begin, leg.stretch.cycles))
        return demand

    def critical_at(self, time: float) -> Floats:
        """The length at which the crack runs, under the load at that time."""
        leg = next((leg for leg in reversed(self.legs) if leg.stretch.begin < time), self.legs[0])
        elapsed = min(time - leg.stretch.begin, leg.stretch.cycles)
        return leg.stretch.critical[:, leg.place(floats([elapsed]))[1][0]]


class Leg:
    """One stretch, entered with the crack that the earlier ones have grown.

    While the shape stays the same, the growth of u so far is all the state there is. After a change of shape, the state is
    a table of the resistance at which the crack has reached each length.
    """

    def __init__(self, stretch: Stretch, before: "Leg | None", start: float) -> None:
        self.stretch = stretch
        draws = len(stretch.rate)
        self._start = max(start, stretch.tables.crack[0])
        self._step_ends = np.cumsum(stretch.step_cycles)
        self._growth_before_step = np.hstack([np.zeros((draws, 1)), np.cumsum(stretch.rate * stretch.step_cycles, 1)])
        self._earlier_demand = np.zeros((draws, 1))
        self._earlier_growth = np.zeros((draws, 1))
        self._reached: Floats | None = None
        if before is None:
            return
        whole = floats([before.stretch.cycles])
        self._earlier_demand = before.demand(whole)
        if before._reached is None and before.stretch.tables.matches(stretch.tables):
            self._earlier_growth = before._earlier_growth + before.growth(whole)
        else:
            self._reached = before.resistance_to_reach(stretch.tables.crack)

    def place(self, elapsed: Floats) -> tuple[Floats, Ints, Floats]:
        """The whole passes before each time, the step that it lies in, and the cycles of that step so far."""
        length = self._step_ends[-1]
        passes, rest = np.divmod(elapsed, length)
        ends_a_pass = (rest == 0) & (passes > 0)
        passes = np.where(ends_a_pass, passes - 1, passes)
        rest = np.where(ends_a_pass, length, rest)
        step = np.searchsorted(self._step_ends, rest)
        return passes, step, rest - (self._step_ends - self.stretch.step_cycles)[step]

    def _growth_at(self, passes: Floats, step: Ints, within: Floats) -> Floats:
        with np.errstate(over="ignore"):
            in_whole_passes = passes * self._growth_before_step[:, -1:]
            growth: Floats = in_whole_passes + self._growth_before_step[:, step] + within * self.stretch.rate[:, step]
        return growth

    def growth(self, elapsed: Floats) -> Floats:
        """What this stretch has added to u, at a resistance of 1."""
        return self._growth_at(*self.place(elapsed))

    def demand(self, elapsed: Floats) -> Floats:
        """The member is likeliest to have failed now, or else at the end of an earlier step with a higher peak."""
        passes, step, within = self.place(elapsed)
        demand = np.maximum(self._earlier_demand, self._breaks_in(step, self._growth_at(passes, step, within)))
        times = np.arange(elapsed.size)
        while True:
            higher = self._last_higher_step[step]
            passes = np.where(higher > step, passes - 1, passes)
            happened = (higher >= 0) & (passes >= 0)
            if not happened.any():
                return demand
            times, passes, step = times[happened], passes[happened], higher[happened]
            at_its_end = self._growth_at(passes, step, self.stretch.step_cycles[step])
            demand[:, times] = np.maximum(demand[:, times], self._breaks_in(step, at_its_end))

    @cached_property
    def _last_higher_step(self) -> Ints:
        """For each step, the nearest one before it with a higher peak, in this pass or the last; else -1."""
        peaks = self.stretch.step_peaks
        found = np.full(peaks.size, -1)
        falling: list[int] = []
        for step in 2 * list(range(peaks.size)):
            while falling and peaks[falling[-1]] <= peaks[step]:
                falling.pop()
            found[step] = falling[-1] if falling else -1
            falling.append(step)
        return found

    def _u_from_start(self, crack: Floats) -> Floats:
        tables, row = self.stretch.tables, self.stretch.row[:, None]
        u = tables.u_at(row, crack) - tables.u_at(row, floats([self._start]))
        return np.where(u > NEVER, np.inf, np.maximum(u, 0.0))

    @cached_property
    def _critical_u(self) -> Floats:
        return self._u_from_start(self.stretch.critical)

    @cached_property
    def _critical_cells(self) -> tuple[Ints, Floats]:
        return self.stretch.tables.locate(self.stretch.row[:, None], self.stretch.critical)

    def _breaks_in(self, step: Ints, growth: Floats) -> Floats:
        """The resistance at which the crack is just critical for each step, after this growth."""
        stretch = self.stretch
        if self._reached is None:
            resistance = _ratio(self._earlier_growth + growth, self._critical_u[:, step])
        else:
            cell, part = self._critical_cells
            resistance = self._through_table(stretch.critical[:, step], (cell[:, step], part[:, step]), growth)
        if stretch.rests:
            return np.where(stretch.critical[:, step] >= stretch.tables.crack[-1], 0.0, resistance)
        return resistance

    def resistance_to_reach(self, lengths: Floats) -> Floats:
        """The resistance at which the crack is of each length at the end of this stretch."""
        stretch = self.stretch
        shape = (len(stretch.rate), lengths.size)
        crack = np.broadcast_to(np.minimum(lengths, stretch.tables.crack[-1]), shape)
        growth = np.broadcast_to(self.growth(floats([stretch.cycles])), shape)
        if self._reached is None:
            resistance = _ratio(self._earlier_growth + growth, self._u_from_start(crack))
        else:
            resistance = self._through_table(crack, stretch.tables.locate_in_each(stretch.row, crack[0]), growth)
        return np.where(lengths > stretch.tables.crack[-1], 0.0, resistance)

    def _through_table(self, crack: Floats, located: tuple[Ints, Floats], growth: Floats) -> Floats:
        """`located` is where each crack lies in the tables."""
        assert self._reached is not None
        tables, row = self.stretch.tables, self.stretch.row
        cell, part = np.ascontiguousarray(located[0]), np.ascontiguousarray(located[1])
        resistance = np.empty(crack.shape)
        _fill_resistance(self._reached, tables.cells, row, cell, part, floats(growth), resistance)
        return np.where(crack <= self._start, np.inf, resistance)


def demand_of_one_cycle(stretch: Stretch) -> Floats:
    """On each draw, where a stretch of one step is all that the bond ever carries."""
    tables, critical = stretch.tables, stretch.critical[:, 0]
    u = tables.u_at(stretch.row, critical)
    demand = _ratio(stretch.rate[:, 0], np.where(u > NEVER, np.inf, u))
    return np.where(critical >= tables.crack[-1], 0.0, demand) if stretch.rests else demand


def _ratio(growth: Floats, u: Floats) -> Floats:
    """Growth over the u that it must cover: infinite where there is none to cover, and zero where it never can be."""
    with np.errstate(all="ignore"):
        return np.where(u == 0, np.inf, np.where(np.isinf(u), 0.0, growth / u))


@kernel
def _fill_resistance(
    reached: Floats, u_in_cell: Floats, row: Ints, target_cell: Ints, u_into_cell: Floats, growth: Floats, out: Floats
) -> None:
    """Solve R (u at the target - u at entry(R)) = growth for the resistance R, for each draw and target.

    A member of resistance reached[j] enters the stretch with the table's length j, so stronger members enter further back.
    The walk goes back from the target until the left side passes the growth, and then interpolates. It always ends, since
    only an infinite resistance stays at the first length.
    """
    for draw in range(out.shape[0]):
        for column in range(out.shape[1]):
            entry = target_cell[draw, column]
            u_to_target = u_into_cell[draw, column]
            # The first weaker member enters beyond the target, so the growth that it needs is negative.
            weaker = reached[draw, entry + 1]
            weaker_needs = -weaker * (u_in_cell[row[draw], entry] - u_to_target)
            while np.isfinite(reached[draw, entry]) and reached[draw, entry] * u_to_target < growth[draw, column]:
                weaker = reached[draw, entry]
                weaker_needs = weaker * u_to_target
                entry -= 1
                u_to_target += u_in_cell[row[draw], entry]
            stronger = reached[draw, entry]
            spare_growth = growth[draw, column] - weaker_needs
            if np.isinf(weaker) or spare_growth <= 0.0:  # no stronger member gets there
                out[draw, column] = weaker
            elif np.isinf(stronger):  # every stronger member enters at this same length
                out[draw, column] = weaker if u_to_target > NEVER else weaker + spare_growth / u_to_target
            else:
                stronger_needs = stronger * u_to_target
                out[draw, column] = weaker + (stronger - weaker) * (spare_growth / (stronger_needs - weaker_needs))
