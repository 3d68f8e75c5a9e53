"""Rainflow count of a measured signal."""

import math
import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from numbers import Real
from typing import Any

import numpy as np

from fatigue.analyses.damage_sums import DamageSums
from fatigue.arrays import Floats
from fatigue.case import units
from fatigue.errors import InputError, option
from fatigue.io.cycle_files.writer import check_format, cycle_writer
from fatigue.io.files import PathLike
from fatigue.io.record_clock import RecordClock, clock_of
from fatigue.io.signals import Channel, SignalLike, open_signal
from fatigue.io.sn_curves import CurveLike, load_curve, mean_stress_of
from fatigue.io.tables import Dialect
from fatigue.loading.rainflow import Counted, cycles_of
from fatigue.loading.tally import Tally, merge_equal
from fatigue.loading.timed_rainflow import timed_cycles_of
from fatigue.summary import Grid, Result, Summary

KEPT_WHILE_STREAMING = 1_000_000
"""Where cycles go to a file or into a damage sum, no more than this many are held one by one."""
_LISTED_RANGES = 12
_SUMMARY_CLASSES = 10
"""A summary with more different ranges than it lists puts them in this many classes."""


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Count(Result):
    """Rainflow cycles, in the signal's own unit.

    Attributes:
        ranges, means, counts: One entry for each cycle, or for each class where `bin_width` is set.
        damage: The sum of count * range^exponent over the unbinned cycles, where an exponent was given.
        equivalent_range: The constant range that gives that sum in `equivalent_cycles`.
        miner_sum: Of the unbinned cycles, where a curve was given.
        equivalent_stress_range: The constant range, in MPa, that gives that sum in `equivalent_cycles`.
        starts, ends: The times of each cycle's two reversals, where asked for. `time_unit` is "s" or "sample".
    """

    ranges: Floats
    means: Floats
    counts: Floats
    unit: str | None
    samples: int
    bin_width: float | None
    damage: float | None
    equivalent_range: float | None
    miner_sum: float | None
    equivalent_stress_range: float | None
    equivalent_cycles: float | None
    starts: Floats | None
    ends: Floats | None
    time_unit: str | None
    title: str
    warnings: tuple[str, ...]
    _notes: tuple[str, ...]

    def _timed(self) -> dict[str, Floats] | None:
        """Each cycle, in the order of their starts."""
        if self.starts is None or self.ends is None:
            return None
        order = np.argsort(self.starts, kind="stable")
        columns = {"starts": self.starts, "ends": self.ends, "ranges": self.ranges, "means": self.means}
        return {name: values[order] for name, values in (columns | {"counts": self.counts}).items()}

    def to_dict(self) -> dict[str, Any]:
        ranges, means, counts = merge_equal(self.ranges, self.means, self.counts)
        timed = self._timed()
        return {
            "ranges": ranges.tolist(),
            "means": means.tolist(),
            "counts": counts.tolist(),
            "unit": self.unit,
            "samples": self.samples,
            "bin_width": self.bin_width,
            "damage": self.damage,
            "equivalent_range": self.equivalent_range,
            "miner_sum": self.miner_sum,
            "equivalent_stress_range_MPa": self.equivalent_stress_range,
            "equivalent_cycles": self.equivalent_cycles,
            "times": None if timed is None else {name: values.tolist() for name, values in timed.items()},
            "time_unit": self.time_unit,
            "warnings": list(self.warnings),
        }

    def summary(self) -> Summary:
        return Summary(
            title=self.title,
            headline=f"{self.counts.sum():,.1f} cycles in {self.samples:,} samples.",
            grids=[self._grid(), *self._largest_cycles()] if self.counts.size else [],
            notes=self._notes,
            warnings=self.warnings,
        )

    def _largest_cycles(self) -> list[Grid]:
        timed = self._timed()
        if timed is None:
            return []
        largest = np.argsort(-timed["ranges"], kind="stable")[:_LISTED_RANGES]
        formats = {"ranges": ".5g", "means": ".5g", "counts": "g", "starts": ".10g", "ends": ".10g"}
        rows = [[format(timed[name][row], form) for name, form in formats.items()] for row in largest]
        return [Grid(["Largest ranges", "Mean", "Cycles", f"From [{self.time_unit}]", f"To [{self.time_unit}]"], rows)]

    def _grid(self) -> Grid:
        ranges, _, counts = merge_equal(self.ranges, np.zeros_like(self.ranges), self.counts)
        is_in_classes = self.bin_width is not None
        if ranges.size > _LISTED_RANGES:
            tops = np.linspace(0, ranges[-1], _SUMMARY_CLASSES + 1)[1:]
            counts = np.bincount(np.searchsorted(tops, ranges), counts).astype(float)
            ranges = tops
            is_in_classes = True
        header = "Range up to" if is_in_classes else "Range"
        if self.unit:
            header += f" [{self.unit}]"
        rows = [[f"{size:.5g}", f"{cycles:,.1f}"] for size, cycles in zip(ranges, counts, strict=True)]
        return Grid([header, "Cycles"], rows)


def count(
    signal: SignalLike | Sequence[SignalLike],
    *,
    column: str | int | np.integer[Any] | None = None,
    repeat: bool = False,
    gate: float = 0.0,
    bin_width: float | None = None,
    exponent: float | None = None,
    out: PathLike | None = None,
    keep: float | None = None,
    bridge_gaps: bool = False,
    dialect: Dialect | None = None,
    weights: Sequence[float] | None = None,
    times: bool = False,
    rate: float | None = None,
    curve: CurveLike | None = None,
    stress_per_unit: str | None = None,
    mean_stress: str | None = None,
    ultimate_strength: str | None = None,
    walker_exponent: float | None = None,
    equivalent_cycles: float | None = None,
) -> Count:
    """Count a signal by ASTM E1049. Files in .npy or HDF5 are read in chunks.

    Args:
        signal: A file, an array, a data frame or a dictionary of columns. With `weights`, a list of them.
        column: The channel's name, or its number from 1, where there are several.
        repeat: The record repeats, so its residue closes. Otherwise the residue counts as half cycles.
        gate: Cycles of a smaller range are left out as noise.
        bin_width: Puts ranges and means into classes this wide.
        exponent: Also sums count * range^exponent.
        out: A file that takes every cycle as it closes: .csv, .parquet, or netCDF-4 as .h5, .hdf5 or .nc.
        keep: Past this many cycles the result holds classes. There is no limit unless `out` or a sum is asked for.
        bridge_gaps: Join across missing samples, instead of refusing them.
        dialect: Settles what a table leaves ambiguous.
        weights: How many times each record occurs. Each is counted by itself, and the result is their sum.
        times: Also gives the times of each cycle's two reversals.
        rate: Samples a second, for the times of a record with no clock. Without either, times are sample numbers.
        curve: An S-N curve for a Miner sum: a TOML file, a dictionary of its keys, or the result of `fit_sn`.
        stress_per_unit: What one unit of the signal stands for, as `"0.2 MPa"`, where it is not a stress.
        mean_stress: `"goodman"` or `"walker"`. The sums then take ranges at the curve's ratio, or else fully reversed.
        ultimate_strength, walker_exponent: The constant of that correction, as `"600 MPa"` or 0.5.
        equivalent_cycles: The cycles of the damage-equivalent range. As many as were counted, where left out.
    """
    sizes = {"gate": gate or None, "bin width": bin_width, "exponent": exponent, "rate": rate}
    for name, value in (*sizes.items(), ("number of equivalent cycles", equivalent_cycles)):
        _check_above_zero(name, value)
    sources = _weighted(signal, weights)
    if out is not None:
        check_format(out)
        _check_is_no_signal(out, [source for source, _ in sources])
    has_sums = exponent is not None or curve is not None
    if equivalent_cycles is not None and not has_sums:
        raise InputError(f"{option('equivalent_cycles')} needs {option('exponent')} or {option('curve')}. Add one.")
    _check_times(times, rate, has_weights=weights is not None, only_classes=bin_width is not None and out is None)

    records = [
        (open_signal(source, _column_as_text(column), bridge=bridge_gaps, dialect=dialect), weight)
        for source, weight in sources
    ]
    first = records[0][0]
    _check_one_unit([record for record, _ in records])
    rule = mean_stress_of(mean_stress, ultimate_strength, walker_exponent)
    sums = DamageSums(first, exponent, None if curve is None else load_curve(curve), rule, stress_per_unit)
    clock = clock_of(first, rate) if times else None
    time_unit = None if clock is None else clock.unit
    is_streaming = out is not None or has_sums
    tally = Tally(keep=keep or (KEPT_WHILE_STREAMING if is_streaming else math.inf), width=bin_width)
    kept_times = [np.empty((2, 0))]
    with cycle_writer(out, first.unit, time_unit) as write:
        for record, weight in records:
            for cycles, at in _cycles(record, weight, repeat, gate, clock):
                tally.add(cycles)
                sums.add(cycles)
                write(cycles, at)
                if at is not None and tally.width is None:
                    kept_times.append(at)
    damage = sums.result(equivalent_cycles)

    warnings = [text if weights is None else f"{x.origin}: {text}" for x, _ in records for text in x.warnings]
    if tally.width != bin_width:
        warnings.append(f"There are too many cycles to list, so they are given in classes {tally.width:g} wide.")
    has_times = clock is not None and tally.width is None
    if clock is not None and not has_times and out is None:
        warnings.append(f"Classes have no times. Give {option('out')} for the time of every cycle.")
    starts, ends = np.concatenate(kept_times, axis=1) if has_times else (None, None)
    ranges, means, counts = tally.cycles()
    origins = first.origin if weights is None else ", ".join(f"{x.origin} ({weight:g} times)" for x, weight in records)
    return Count(
        ranges=ranges,
        means=means,
        counts=counts,
        starts=starts,
        ends=ends,
        time_unit=time_unit,
        unit=first.unit,
        samples=sum(record.size for record, _ in records),
        bin_width=tally.width,
        damage=damage.damage,
        equivalent_range=damage.equivalent_range,
        miner_sum=damage.miner_sum,
        equivalent_stress_range=damage.equivalent_stress_range,
        equivalent_cycles=damage.equivalent_cycles,
        title=f"Rainflow count of '{first.name}' in {origins}",
        warnings=(*warnings, *damage.warnings),
        _notes=(*damage.notes, *dict.fromkeys(words for record, _ in records for words in record.taken)),
    )


def _check_above_zero(name: str, value: float | None) -> None:
    if value is not None and not 0 < value < math.inf:
        raise InputError(f"The {name} is {value:g}, but must be above zero.")


def _check_is_no_signal(out: PathLike, sources: list[SignalLike]) -> None:
    files = [os.path.realpath(source) for source in sources if isinstance(source, str | os.PathLike)]
    if os.path.realpath(out) in files:
        raise InputError(f"{out}: is the signal itself, which the cycles would replace. Choose another name.")


def _check_times(times: bool, rate: float | None, *, has_weights: bool, only_classes: bool) -> None:
    asked = option("times", True)
    if rate is not None and not times:
        raise InputError(f"{option('rate')} serves only to give cycles their times. Add {asked}, or remove it.")
    if times and has_weights:
        raise InputError(f"Weighted records have no common clock. For {asked}, count each by itself.")
    if times and only_classes:
        raise InputError(f"Classes have no times. Remove {option('bin_width')}, or write them with {option('out')}.")


def _weighted(signal: Any, weights: Sequence[float] | None) -> list[tuple[SignalLike, float]]:
    if weights is None:
        return [(signal, 1.0)]
    is_list_of_records = isinstance(signal, list | tuple) and not any(isinstance(x, Real) for x in signal)
    sources = list(signal) if is_list_of_records else [signal]
    if not sources or len(sources) != len(weights):
        raise InputError(f"There are {len(sources)} records and {len(weights)} weights. Give one weight for each.")
    for weight in weights:
        _check_above_zero("weight", weight)
    return list(zip(sources, map(float, weights), strict=True))


def _check_one_unit(records: list[Channel]) -> None:
    if len({units.identify(record.unit or "") or record.unit for record in records}) > 1:
        listed = ", ".join(f"{record.origin} in {record.unit or 'none'}" for record in records)
        raise InputError(f"The records have different units ({listed}). Give them in one.")


def _cycles(
    record: Channel, weight: float, repeat: bool, gate: float, clock: RecordClock | None
) -> Iterator[tuple[Counted, Floats | None]]:
    """Cycles as they close. With a clock, two rows give the times of their first and second reversals."""
    found: Iterator[tuple[Counted, Floats | None]]
    if clock is None:
        found = ((cycles, None) for cycles in cycles_of(record.chunks(), repeat))
    else:
        timed = timed_cycles_of(record.numbered_chunks(), repeat)
        found = ((cycles, clock.at(np.array([first, second]))) for cycles, first, second in timed)
    for (low, high, counts), at in found:
        if gate:
            above_noise = high - low >= gate
            low, high, counts = low[above_noise], high[above_noise], counts[above_noise]
            at = None if at is None else at[:, above_noise]
        yield (low, high, counts if weight == 1 else weight * counts), at


def _column_as_text(column: object) -> str | None:
    """The readers take a column's number as the command line gives it."""
    return None if column is None else str(column)
