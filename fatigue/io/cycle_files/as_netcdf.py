"""Cycles as netCDF-4, which is HDF5, with a variable for each column.

HDF5 crashes the process after a write that fails, so it must meet neither a full disk nor Ctrl-C. It writes through a
file that keeps errors back, and from a thread of its own, since Python interrupts only the main thread.
"""

import io
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from fatigue.arrays import Floats
from fatigue.io.cycle_files.columns import AddRows, CycleColumn
from fatigue.io.runs import FORMAT_VERSION
from fatigue.io.tables.binary.netcdf import CYCLES_FORMAT
from fatigue.version import __version__

_ROWS_IN_CHUNK = 4096


@contextmanager
def opened(path: Path, headings: list[CycleColumn]) -> Iterator[AddRows]:
    with _FileThatKeepsErrors(path, "w+") as file, ThreadPoolExecutor(1) as thread:
        dataset = _Dataset(file, headings)

        def add(columns: list[Floats]) -> None:
            thread.submit(dataset.add, columns).result()
            file.raise_any_error()

        try:
            thread.submit(dataset.create).result()
            yield add
        finally:
            thread.submit(dataset.close).result()
        file.raise_any_error()


class _FileThatKeepsErrors(io.FileIO):
    """A file whose writes all seem to succeed."""

    _error: OSError | None = None

    def write(self, data: Any, /) -> int:
        left = memoryview(data)
        try:
            while left:  # a disk that is nearly full takes only a part
                left = left[super().write(left) :]
        except OSError as error:
            self._error = error
        return len(data)

    def truncate(self, size: int | None = None, /) -> int:
        try:
            return super().truncate(size)
        except OSError as error:
            self._error = error
            return 0

    def raise_any_error(self) -> None:
        if self._error is not None:
            raise self._error


class _Dataset:
    """Variables along the dimension `cycle`, which grows."""

    def __init__(self, file: io.FileIO, headings: list[CycleColumn]) -> None:
        self._file = file
        self._headings = headings
        self._netcdf: Any = None
        self._rows = 0

    def create(self) -> None:
        import h5netcdf

        self._netcdf = h5netcdf.File(self._file, "w")
        self._netcdf.attrs.update(format=CYCLES_FORMAT, format_version=FORMAT_VERSION, software_version=__version__)
        self._netcdf.dimensions["cycle"] = None
        for name, unit, long_name in self._headings:
            variable = self._netcdf.create_variable(name, ("cycle",), "f8", chunks=(_ROWS_IN_CHUNK,))
            variable.attrs["long_name"] = long_name
            if unit:
                variable.attrs["units"] = unit
        self._netcdf["cycles"].attrs["units"] = "1"

    def add(self, columns: list[Floats]) -> None:
        start = self._rows
        self._rows += columns[0].size
        self._netcdf.resize_dimension("cycle", self._rows)
        for heading, column in zip(self._headings, columns, strict=True):
            self._netcdf[heading.name][start:] = column

    def close(self) -> None:
        if self._netcdf is not None:
            self._netcdf.close()
