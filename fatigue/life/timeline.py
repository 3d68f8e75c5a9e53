"""The periods of a member's life."""

import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fatigue.arrays import Floats, floats
from fatigue.growth.law import GrowthLaw
from fatigue.io.constants import Fit
from fatigue.life.steps import Steps, steps_of
from fatigue.loading.programme import Programme
from fatigue.members.member import Member

_ONE_WHOLE_CYCLE = 1 - 1e-9
"""One cycle, less the rounding of a count that went through years and back."""


@dataclass(frozen=True, kw_only=True)
class WrapGain:
    """What a wrap adds to the uncertainty of the bond capacity that was drawn before it.

    Attributes:
        error: The standard deviation of the natural logarithm of its gain.
        least: The least gain over the median one, as a natural logarithm.
    """

    error: float = 0.0
    least: float = -math.inf


@dataclass(frozen=True, kw_only=True, eq=False)
class Period:
    """One member under one loading.

    A pass of the loading is a row of steps. Blocks are one step each, in their order. Counted cycles are mixed evenly in
    time, so all of them together are one step.

    Attributes:
        begin: In cycles from now.
        cycles: How long it lasts; infinite for a future that repeats.
        law: Of the bond crack, or None where the member has none.
        capacity_cov: The error of the bond capacity that all periods share.
        extreme_load: One that is heavier than any in a record, and is expected by this time.
    """

    member: Member
    programme: Programme
    begin: float
    cycles: float
    law: GrowthLaw | None
    capacity_cov: float
    wrap: WrapGain = WrapGain()
    extreme_load: float = 0.0

    @property
    def is_past(self) -> bool:
        return self.begin < 0

    @cached_property
    def step_cycles(self) -> Floats:
        return floats([self.programme.length]) if self.programme.mixed else self.programme.count

    @cached_property
    def step_peaks(self) -> Floats:
        """The load that each step asks the member to carry."""
        if not self.programme.mixed:
            return self.programme.high
        if self.is_past:
            return floats([self._proven_load()])
        return floats([max(self.programme.peak, self.extreme_load)])

    def _proven_load(self) -> float:
        """The rule for a past: a counted load proves strength only if the past holds one whole cycle that is as heavy."""
        programme = self.programme
        heaviest_first = np.argsort(-programme.high)
        as_heavy = np.cumsum(programme.count[heaviest_first]) * self.cycles / programme.length
        occurred = programme.high[heaviest_first][as_heavy >= _ONE_WHOLE_CYCLE]
        return float(occurred[0] if occurred.size else programme.low.min())

    @cached_property
    def greatest_load(self) -> float:
        """Of the steps that the period reaches."""
        step_starts = self.step_cycles.cumsum() - self.step_cycles
        return float(self.step_peaks[step_starts < self.cycles].max())

    def step_means(self, per_block: Floats) -> Floats:
        """The mean per cycle in each step, of a quantity whose last axis is the blocks."""
        if not self.programme.mixed:
            return per_block
        return floats(per_block @ self.programme.count / self.programme.length).reshape(*per_block.shape[:-1], 1)

    def step_maxima(self, per_block: Floats) -> Floats:
        return floats([per_block.max()]) if self.programme.mixed else per_block


@dataclass(frozen=True, kw_only=True)
class Observation:
    """A crack that was measured now, and the standard deviation of its difference from the model's crack."""

    length: float
    error: float


@dataclass(frozen=True, kw_only=True, eq=False)
class Timeline:
    """The periods in order, at one place in a member. One of them begins now, at zero.

    Attributes:
        scatter: The standard deviation of log10 bond life between like members.
        fit: The uncertainty of the constants; None where they are exact.
        has_only_bond: Whether another timeline has this place's other modes.
        plate_run: Names any plates that it depends on.
        without_plates: The same place once the member has lost plates that relieve its bond.
    """

    periods: Sequence[Period]
    scatter: float
    fit: Fit | None
    observed: Observation | None = None
    has_only_bond: bool = False
    plate_run: Hashable = None
    without_plates: "Timeline | None" = None

    @cached_property
    def past(self) -> Sequence[Period]:
        return [period for period in self.periods if period.is_past]

    @cached_property
    def steps(self) -> Steps:
        periods = self.periods
        return steps_of([x.begin for x in periods], [x.cycles for x in periods], [x.step_cycles for x in periods])

    @property
    def is_steady(self) -> bool:
        """Whether every cycle is like the last, from now on, and nothing came before."""
        return len(self.periods) == 1 and self.future.step_cycles.size == 1 and self.observed is None

    @property
    def to_come(self) -> Sequence[Period]:
        return self.periods[len(self.past) :]

    @property
    def future(self) -> Period:
        """The period that begins now."""
        return self.periods[len(self.past)]

    @property
    def horizon(self) -> float:
        """The time at which loading stops."""
        return self.periods[-1].begin + self.periods[-1].cycles

    @cached_property
    def bonded(self) -> list[Period]:
        """The periods in which the member has a bond crack."""
        return [period for period in self.periods if period.law is not None]

    def load_before(self, period: Period) -> float:
        """The greatest load that the bond has carried before a period."""
        return max((x.greatest_load for x in self.bonded if x.begin < period.begin), default=0.0)
