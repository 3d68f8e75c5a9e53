"""What traffic does at each section: the cycles of a mean vehicle, and the heaviest load to be expected."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from fatigue.arrays import Floats, Real, floats
from fatigue.compiled import in_threads
from fatigue.loading.class_sums import ClassSums
from fatigue.loading.crossing import Crossed
from fatigue.loading.rainflow import Counted, joined

HORIZONS = 100.0 * 2.0 ** np.arange(-9, 4)
"""Years of today's traffic, within each of which the heaviest load is estimated."""
CENTURY = 9
"""Its place among them."""
FEWEST_FOR_A_TAIL = 100
"""Vehicles. A shorter record says nothing of its tail."""
_MOST_IN_A_TAIL = 2000
_MOST_EXACT_CYCLES = 50_000
_LINES_PER_THREAD = 8
_SIZES = ("low", "high", "least", "greatest", "extremes")
_ALIKE = 0.05
"""Of an envelope's range."""
_NORMAL_95 = 1.645
_GUMBEL_MEDIAN = -math.log(math.log(2))
_GUMBEL_DEVIATION = math.pi / math.sqrt(6)


@dataclass(frozen=True, kw_only=True, eq=False)
class Effect:
    """A moment or a shear from the live load.

    Attributes:
        low, high, count: Its cycles for one vehicle of the mix, with fractional counts.
        least, greatest: Its envelope.
        extremes: Where a record is extrapolated: the most negative and the most positive (first axis), as a median and as
            the upper end of a 90 % interval (second axis), within each of `HORIZONS` (last axis).
        labels: The vehicle that causes each cycle, where they are few and have names.
    """

    low: Floats
    high: Floats
    count: Floats
    least: float
    greatest: float
    extremes: Floats | None = None
    labels: tuple[str, ...] | None = None

    def _mapped(self, change: Callable[[Real], Real]) -> "Effect":
        sizes = {name: change(value) for name in _SIZES if (value := getattr(self, name)) is not None}
        return replace(self, **sizes)

    def scaled(self, factor: float, share: float = 1.0) -> "Effect":
        """With its sizes times `factor`, which is positive, and its counts times `share`."""
        return replace(self._mapped(lambda value: factor * value), count=share * self.count)

    def on(self, dead: float) -> "Effect":
        """On top of the dead load's effect. A place that the live load leaves alone gets one cycle of no range."""
        live = (
            self if self.count.size else replace(self, low=np.zeros(1), high=np.zeros(1), count=np.ones(1), labels=None)
        )
        return live._mapped(lambda value: dead + value)

    def negated(self) -> "Effect":
        extremes = None if self.extremes is None else -self.extremes[::-1]
        return Effect(
            low=-self.high,
            high=-self.low,
            count=self.count,
            least=-self.greatest,
            greatest=-self.least,
            extremes=extremes,
            labels=self.labels,
        )

    def is_like(self, other: "Effect") -> bool:
        """Whether the two have the same cycles, each of nearly the same size, as neighbouring sections mostly do."""
        if self.labels != other.labels or not np.array_equal(self.count, other.count):
            return False
        differences = np.abs([self.low - other.low, self.high - other.high])
        return bool(differences.max(initial=0.0) <= _ALIKE * (self.greatest - self.least))

    def towards(self, other: "Effect", share: float) -> "Effect":
        """Part of the way to a neighbour. Unlike cycles cannot be paired, so the nearer one's fill the envelope there."""
        if not self.is_like(other):
            nearer = self if (share < 0.5 and self.count.size) or not other.count.size else other
            least = self.least + share * (other.least - self.least)
            greatest = self.greatest + share * (other.greatest - self.greatest)
            stretch = (greatest - least) / (nearer.greatest - nearer.least)
            return nearer._mapped(lambda value: least + stretch * (value - nearer.least))
        pairs = {name: (getattr(self, name), getattr(other, name)) for name in _SIZES}
        return replace(self, **{name: a + share * (b - a) for name, (a, b) in pairs.items() if a is not None})

    def in_lane(self, name: str) -> "Effect":
        return (
            replace(self, labels=tuple(f"{label}, {name}" for label in self.labels)) if name and self.labels else self
        )

    @property
    def greatest_to_come(self) -> Floats | None:
        return None if self.extremes is None else self.extremes[1]

    @staticmethod
    def of_all(effects: Sequence["Effect"]) -> "Effect":
        extremes = np.array([effect.extremes for effect in effects if effect.extremes is not None])
        has_labels = all(effect.labels is not None for effect in effects)
        return Effect(
            labels=tuple(label for effect in effects for label in effect.labels or ()) if has_labels else None,
            low=np.concatenate([effect.low for effect in effects]),
            high=np.concatenate([effect.high for effect in effects]),
            count=np.concatenate([effect.count for effect in effects]),
            least=min(effect.least for effect in effects),
            greatest=max(effect.greatest for effect in effects),
            extremes=np.array([extremes[:, 0].min(axis=0), extremes[:, 1].max(axis=0)]) if extremes.size else None,
        )


def as_certain_load(median: float, upper: float, strength_error: float) -> float:
    """The certain load that breaks the 5 % strength as often as an uncertain one does. Both are taken as log-normal."""
    if median <= 0:
        return upper
    load_error = math.log(upper / median) / _NORMAL_95
    return median * math.exp(_NORMAL_95 * (math.hypot(strength_error, load_error) - strength_error))


def heaviest_among(vehicles: float, peaks: Floats, recorded: int) -> Floats:
    """The median of the greatest effect among so many vehicles, and the upper end of its 90 % interval.

    `peaks` are a record's greatest, in falling order along the first axis. An exponential tail is fitted to the heaviest
    sqrt(n). The interval holds the error of its slope, and the scatter of a maximum, which is Gumbel's. Neither value is
    below the record's own greatest.
    """
    in_tail = min(math.isqrt(recorded), len(peaks) - 1)
    threshold = peaks[in_tail]
    mean_excess = (peaks[:in_tail] - threshold).mean(axis=0)
    log_exceedances = math.log(vehicles * in_tail / recorded)
    median = threshold + mean_excess * (log_exceedances + _GUMBEL_MEDIAN)
    error = mean_excess * math.hypot(log_exceedances / math.sqrt(in_tail), _GUMBEL_DEVIATION)
    return floats(np.maximum([median, median + _NORMAL_95 * error], peaks[0]))


class _Heaviest:
    """The greatest values in each column of any number of rows: enough of them for a tail."""

    def __init__(self, columns: int) -> None:
        self._rows = [np.empty((0, columns))]
        self._threshold = np.full(columns, -np.inf)

    def add(self, rows: Floats) -> None:
        self._rows.append(rows[(rows > self._threshold).any(axis=1)])
        if sum(map(len, self._rows)) > 2 * _MOST_IN_A_TAIL:
            self._rows = [self.falling()]
            self._threshold = self._rows[0][-1]

    def falling(self) -> Floats:
        return np.sort(np.concatenate(self._rows), axis=0)[::-1][: _MOST_IN_A_TAIL + 1]


class _Listed(NamedTuple):
    """Crossings whose cycles are kept one by one, with the shares and any names of their vehicles."""

    crossed: Crossed
    shares: Floats
    names: Sequence[str] | None

    def cycles(self, line: int) -> Counted:
        own = self.crossed.on_line(line)
        return self.crossed.low[own], self.crossed.high[own], self.shares[self.crossed.vehicle[own]]

    def labels(self, line: int) -> list[str]:
        vehicles = self.crossed.vehicle[self.crossed.on_line(line)]
        return [self.names[vehicle] for vehicle in vehicles] if self.names else []


class EffectTally:
    """Collects the crossings of any number of vehicles in bounded memory.

    Many cycles are put in narrow classes. One thread sums a line's, in the vehicles' order, so threads change nothing.
    """

    def __init__(self, lines: int) -> None:
        self.vehicles = 0
        self._shares = 0.0
        self._lines = lines
        self._listed: list[_Listed] = []
        self._classes: list[ClassSums] = []
        self._negative = _Heaviest(lines)
        self._positive = _Heaviest(lines)

    def add(self, crossed: Crossed, shares: Floats, names: Sequence[str] | None = None) -> None:
        self.vehicles += shares.size
        self._shares += float(shares.sum())
        self._negative.add(-crossed.least)
        self._positive.add(crossed.greatest)
        self._listed.append(_Listed(crossed, shares, names))
        if not self._classes and sum(some.crossed.low.size for some in self._listed) > _MOST_EXACT_CYCLES:
            self._classes = [ClassSums() for _ in range(self._lines)]
        if self._classes:
            in_threads(self._put_in_classes, self._lines, _LINES_PER_THREAD)
            self._listed = []

    def _put_in_classes(self, first_line: int, last_line: int) -> None:
        for line in range(first_line, last_line):
            for some in self._listed:
                self._classes[line].add(*some.cycles(line))

    def _cycles(self, line: int) -> Counted:
        return self._classes[line].cycles() if self._classes else joined([some.cycles(line) for some in self._listed])

    def _extremes(self, peaks: Floats, per_year: float) -> Floats:
        """By line, and then as in an `Effect`."""
        by_horizon = np.array([heaviest_among(per_year * years, peaks, self.vehicles) for years in HORIZONS])
        return floats(by_horizon.transpose(3, 2, 1, 0) * floats([-1.0, 1.0])[:, None, None])

    def effects(self, per_year: float | None = None) -> list[Effect]:
        """Of each line. Given their number in a year, the vehicles are a record whose tail is extrapolated."""
        peaks = np.stack([self._negative.falling(), self._positive.falling()], axis=1)
        extremes = self._extremes(peaks, per_year) if per_year and self.vehicles >= FEWEST_FOR_A_TAIL else None
        has_labels = any(some.names and some.crossed.low.size for some in self._listed)
        effects = []
        for line in range(self._lines):
            low, high, count = self._cycles(line)
            effect = Effect(
                labels=tuple(label for some in self._listed for label in some.labels(line)) if has_labels else None,
                low=low,
                high=high,
                count=count / self._shares,
                least=-float(peaks[0, 0, line]),
                greatest=float(peaks[0, 1, line]),
                extremes=None if extremes is None else extremes[line],
            )
            effects.append(effect)
        return effects
