"""Writing a file of cycles, whole or not at all, in the format that its name asks for."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from fatigue.arrays import Floats
from fatigue.errors import InputError
from fatigue.io.cycle_files import as_csv, as_netcdf, as_parquet
from fatigue.io.cycle_files.columns import columns_of, headings_of
from fatigue.io.files import PathLike, replacing
from fatigue.loading.rainflow import Counted

_FORMATS = {
    ".csv": as_csv.opened,
    ".h5": as_netcdf.opened,
    ".hdf5": as_netcdf.opened,
    ".nc": as_netcdf.opened,
    ".parquet": as_parquet.opened,
}


def check_format(out: PathLike) -> None:
    """Refuse a format that cannot be written here."""
    suffix = Path(out).suffix.lower()
    if suffix not in _FORMATS:
        raise InputError(
            f"{out}: cycles are written as CSV, HDF5 or Parquet. End the name in .csv, .h5, .hdf5, .nc or .parquet."
        )
    if suffix == ".parquet":
        as_parquet.libraries(out)


@contextmanager
def cycle_writer(
    out: PathLike | None, unit: str | None, time_unit: str | None
) -> Iterator[Callable[[Counted, Floats | None], None]]:
    """A function that adds cycles, with their times where there is a `time_unit`, to the file `out` if there is one."""
    if out is None:
        yield lambda cycles, times: None
        return
    opened = _FORMATS[Path(out).suffix.lower()]
    with replacing(out) as path, opened(path, headings_of(unit, time_unit)) as add_rows:

        def write(cycles: Counted, times: Floats | None) -> None:
            columns = columns_of(cycles, times)
            if columns[0].size:
                add_rows(columns)

        yield write
