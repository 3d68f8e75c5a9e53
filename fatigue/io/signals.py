"""One channel of a measured record, in chunks: from a table of any length, a .npy or HDF5 file, or an array."""

import os
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any, TypeAlias, cast

import numpy as np
from numpy.typing import ArrayLike

from fatigue.arrays import Floats, Ints, floats
from fatigue.compiled import in_threads
from fatigue.errors import InputError, either, option
from fatigue.io import missing, records
from fatigue.io.long_records import joined_channel
from fatigue.io.runs import is_hdf5
from fatigue.io.tables import DataTable, Dialect, TableLike, read_pieces, read_table
from fatigue.io.tables.archives import holds_more_than
from fatigue.io.tables.binary import netcdf, registry
from fatigue.io.tables.pieces import SeveralTablesError
from fatigue.io.tables.rows import Place

SignalLike: TypeAlias = TableLike | ArrayLike

CHUNK = 1 << 21
_CACHED_SAMPLES = 1 << 16
"""So many stay in the processor's cache between two passes over them."""
_SAMPLES_PER_THREAD = 1 << 19
_USUAL_SAMPLES = 1_000
LONG_TEXT_BYTES = 8_000_000
"""A longer text is read in pieces, since reading it whole takes some tens of times its size in memory."""
_FEWEST_TO_TELL_A_CLOCK = 50
"""A shorter channel may rise throughout by chance."""


def _may_have_gaps(chunk: Floats) -> bool:
    """The least and the greatest sample tell: a mark lies outside the readings, and a NaN makes both NaN."""

    def extremes_of(first: int, last: int) -> list[float]:
        share = chunk[first:last]
        pieces = [share[start : start + _CACHED_SAMPLES] for start in range(0, share.size, _CACHED_SAMPLES)]
        return [extreme for piece in pieces for extreme in (piece.min(), piece.max())]

    extremes = np.concatenate(in_threads(extremes_of, chunk.size, _SAMPLES_PER_THREAD))
    cannot_be_marks = missing.without_markers(extremes) is extremes  # it copies where a value may be one
    return not (cannot_be_marks and np.isfinite(extremes).all())


@dataclass(frozen=True, kw_only=True)
class Channel:
    """A channel. `read(start, stop)` gives its samples, and `place(i)` says where sample i stands in the file."""

    origin: str
    name: str
    size: int
    read: Callable[[int, int], Floats]
    place: Callable[[int], str] = "sample {} (counting from 0)".format
    unit: str | None = None
    duration: float | None = None
    seconds_at: Callable[[Ints], Floats] | None = None
    """The time of samples on the record's own clock, where it has one."""
    bridge: bool = False
    notes: tuple[str, ...] = ()
    """What was doubtful when the file was opened."""
    taken: tuple[str, ...] = ()
    """Which columns were taken for what."""

    def _chunks_as_stored(self) -> Iterator[tuple[int, Floats, bool]]:
        """Each chunk's start, its samples with NaN for a logger's marks, and whether any sample is missing.

        Earlier readings show what is usual where a chunk has few.
        """
        earlier = None
        for start in range(0, self.size, CHUNK):
            chunk = self.read(start, min(start + CHUNK, self.size))
            has_gaps = False
            if _may_have_gaps(chunk):
                chunk = missing.without_markers(chunk, earlier)
                has_gaps = not np.isfinite(chunk).all()
            thinned = chunk[:: 1 + chunk.size // _USUAL_SAMPLES]
            if np.isfinite(thinned).sum() >= missing.FEWEST_TO_TELL:
                earlier = thinned.copy()
            yield start, chunk, has_gaps

    def chunks(self) -> Iterator[Floats]:
        """The samples. A missing one is refused, or else dropped, which joins its neighbours by a line."""
        samples = 0
        for start, chunk, has_gaps in self._chunks_as_stored():
            if has_gaps:
                known = np.isfinite(chunk)
                if not self.bridge:
                    place = self.place(start + int(known.argmin()))
                    raise InputError(
                        f"{self.origin}: {place}: '{self.name}' is blank, NaN or a logger's mark for a missing value. "
                        + records.advice_on_gaps()
                    )
                chunk = chunk[known]
            samples += chunk.size
            yield chunk
        if not samples:
            raise InputError(f"{self.origin}: '{self.name}' holds no samples. Check the file and the column.")

    def numbered_chunks(self) -> Iterator[tuple[Floats, Ints]]:
        """The same, with the number of each sample from 0. Missing samples keep their numbers."""
        for known, (start, stored, _) in zip(self.chunks(), self._chunks_as_stored(), strict=True):
            yield known, start + np.flatnonzero(np.isfinite(stored))

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        """The notes, and how many samples are bridged, which takes a pass over the channel."""
        if not self.bridge:
            return self.notes
        bridged = sum(int((~np.isfinite(chunk)).sum()) for _, chunk, _ in self._chunks_as_stored())
        if not bridged:
            return self.notes
        return (*self.notes, f"Missing samples were bridged ({bridged:,}). Any peak among them is lost.")


def _from_array(origin: str, name: str, column: str | None, open_array: Callable[[], Any]) -> Channel:
    """The longer axis is time. The array is opened anew for each chunk, so that no page of it stays in memory."""
    shape = open_array().shape
    if open_array().dtype.kind not in "fiu" or len(shape) not in (1, 2):
        raise InputError(f"{origin}: '{name}' is not a plain array of numbers in one or two dimensions.")
    channels = min(shape) if len(shape) == 2 else 1
    is_chosen = channels <= 1 if column is None else column in map(str, range(1, channels + 1))
    if not is_chosen:
        raise InputError(f"{origin}: '{name}' has the channels 1 to {channels}. Choose one with {option('column')}.")
    channel = int(column or 1) - 1

    def read(start: int, stop: int) -> Floats:
        array = open_array()
        if len(shape) == 1:
            return floats(array[start:stop])
        if shape[0] < shape[1]:
            return floats(array[channel, start:stop])
        return floats(array[start:stop, channel])

    return Channel(origin=origin, name=name, size=max(shape) if channels else 0, read=read)


def _has_clock(array: Any) -> bool:
    """Whether an HDF5 array runs along a coordinate of time."""
    coordinates = filter(netcdf.is_variable, array.dims[0].values())
    return any(coordinate.name.lower() in ("/t", "/time") for coordinate in coordinates)


def _from_hdf5(path: str, column: str | None) -> Channel | None:
    """`column` is an array's name, a channel's number where there is one array, or both as `NAME:2`.

    None for a netCDF variable with a coordinate, which is read as a table so that its clock is checked.
    """
    import h5py

    file = h5py.File(path, "r")
    arrays: list[str] = []

    def note_array(name: str, item: Any) -> None:
        if netcdf.is_variable(item) and item.ndim in (1, 2):
            arrays.append(name)

    file.visititems(note_array)
    name, _, number = (column or "").lstrip("/").partition(":")
    if name not in arrays:
        signals = [array for array in arrays if not re.fullmatch(r"(.*/)?(t|time)", array.lower())]
        is_misnamed = name != "" and not name.isdigit()
        if is_misnamed or len(signals) != 1:
            how = either(in_python="column='NAME' or 'NAME:2'", on_command_line="--column NAME or NAME:2")
            raise InputError(f"{path}: holds {', '.join(arrays) or 'no arrays'}. Choose one with {how}.")
        number = name
        name = signals[0]
    array = file[name]
    if array.ndim == 1 and not number and "/" not in name and _has_clock(array):
        return None
    channel = _from_array(path, name, number or None, lambda: netcdf.Unpacked(array))
    unit = file[name].attrs.get("units")
    if isinstance(unit, bytes):
        unit = unit.decode(errors="replace")
    return replace(channel, unit=unit) if isinstance(unit, str) else channel


def _from_binary_file(path: str, column: str | None) -> Channel | None:
    """None where the file is to be read as a table."""
    try:
        if is_hdf5(path):
            return _from_hdf5(path, column)
        if Path(path).suffix.lower() == ".npy":
            return _from_array(path, Path(path).stem, column, lambda: np.load(path, mmap_mode="r"))
    except InputError:
        raise
    except (OSError, ValueError, EOFError, KeyError, AttributeError, RuntimeError, TypeError):
        raise InputError(f"{path}: is truncated or damaged, or is not an array of numbers. Save it again.") from None
    return None


def _from_table(table: DataTable, column: str | None, bridge: bool) -> Channel:
    notes = list(table.notes)
    time = records.time_column(table, column)
    if column is not None and (envelope := records.envelope(table, column)):
        name = column
        unit = envelope[0].unit
        samples_per_row = 2
        used = list(envelope)
        taken = records.roles(valleys=envelope[0], peaks=envelope[1], clock=time)
        notes.append("The file holds peaks and valleys. Only the cycles that it stores are counted.")
    else:
        chosen = records.only_channel(table, time) if column is None else table.column(column)
        name = chosen.header
        unit = chosen.unit
        samples_per_row = 1
        used = [chosen]
        taken = records.roles(signal=chosen, clock=time)
        notes += records.channel_warnings(table, chosen)
    if len({each.unit for each in used}) > 1:
        raise table.error((), f"the peaks and the valleys of '{name}' have different units. Give both in one.")
    samples, cut_off = missing.samples_of(table, used)
    notes += cut_off
    values = np.column_stack(samples).ravel()
    if len(table.columns) > 1 and values.size > _FEWEST_TO_TELL_A_CLOCK and (np.diff(values) > 0).all():
        notes.append(f"'{name}' only rises, as a clock does. Columns are numbered from 1, the clock included.")
    duration = None if time is None else records.checked_duration(table, time, bridge, notes)
    return Channel(
        origin=table.origin,
        name=name,
        size=values.size,
        read=lambda start, stop: values[start:stop],
        place=lambda sample: f"line {table.lines[sample // samples_per_row]}",
        unit=unit,
        duration=duration,
        seconds_at=None if time is None else lambda samples: time.seconds()[samples // samples_per_row],
        notes=tuple(notes),
        taken=(taken,),
    )


def _from_table_file(path: str, column: str | None, bridge: bool, dialect: Dialect) -> Channel | None:
    """A table that is read in pieces. None for a short text, and for one that must be read whole."""

    def channel_of(table: DataTable, column: str | None) -> Channel:
        return _from_table(table, column, bridge)

    if kind := registry.format_of(path):
        return joined_channel(registry.read_overlapping(path, kind, dialect, column), column, channel_of)
    if dialect.sheet is not None or not os.path.isfile(path) or not holds_more_than(LONG_TEXT_BYTES, Place(path)):
        return None
    try:
        pieces = read_pieces(path, dialect, overlapping=True)
        return joined_channel((piece.table for piece in pieces), column, channel_of)
    except SeveralTablesError:
        return None


def open_signal(
    source: SignalLike, column: str | None, *, bridge: bool = False, dialect: Dialect | None = None
) -> Channel:
    """The channel named by `column`, which may be left out where there is only one."""
    is_table_in_memory = isinstance(source, Mapping) or hasattr(source, "columns")
    channel = None
    if isinstance(source, str | os.PathLike):
        channel = _from_binary_file(str(source), column)
        channel = channel or _from_table_file(str(source), column, bridge, dialect or Dialect())
    elif not is_table_in_memory:
        array = missing.unmasked(source)
        channel = _from_array("signal", "signal", column, lambda: array)
    if channel is None:
        channel = _from_table(read_table(cast(TableLike, source), dialect), column, bridge)
    return replace(channel, bridge=bridge)
