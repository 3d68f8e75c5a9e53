"""Predict a grid of cases, or a table of members, in chunks that survive an interruption."""

import json
import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from fatigue.analyses.fixed_inputs import held_while_varying
from fatigue.analyses.sweep.axes import Axis, read_axis, refuse_size
from fatigue.analyses.sweep.chunks import Chunks, size_of
from fatigue.analyses.sweep.parts import Parts, fingerprint_of
from fatigue.analyses.sweep.rows import failed_row, rows_of
from fatigue.analyses.workers import Workers
from fatigue.case.case import Case
from fatigue.case.keys import edited
from fatigue.errors import InputError, either, option
from fatigue.io import runs
from fatigue.io.case_file import CaseLike, load_case
from fatigue.io.column_matching import read_members
from fatigue.io.constants import Constants, ConstantsLike, load_constants
from fatigue.io.files import PathLike
from fatigue.io.runs import Variable
from fatigue.io.stored_loads import names_a_file
from fatigue.io.tables import Dialect, TableLike, read_table
from fatigue.progress import Progress
from fatigue.summary import Grid, Result, Summary, life_figure

if TYPE_CHECKING:
    import xarray as xr

_TEXTS = {"mode": "governing mode", "error": "why the case could not be run", "warnings": "warnings, one a line"}
_LISTED = 30
"""The most cases that a summary lists one by one."""
_QUOTED = 4
"""The most errors, and the most warnings, that it quotes."""


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Sweep(Result):
    """`dataset` has one dimension for each key. A case that failed has NaN lives and its reason in `error`."""

    dataset: "xr.Dataset"
    out: str | None
    notes: tuple[str, ...]
    warnings: tuple[str, ...]

    @property
    def failed(self) -> int:
        return int((self.dataset["error"] != "").sum())

    def to_dict(self) -> dict[str, Any]:
        return {
            "out": self.out,
            "cases": int(self.dataset["cycles"].size),
            "failed": self.failed,
            "dimensions": {str(name): size for name, size in self.dataset["cycles"].sizes.items()},
            "notes": list(self.notes),
            "warnings": list(self.warnings),
        }

    def _grid(self) -> Grid:
        data = self.dataset
        unit = "years" if "years" in data else "cycles"
        dims = data["cycles"].dims
        rows = []
        for index in np.ndindex(data["cycles"].shape):
            place = [f"{data[dim].values[i]} {data[dim].attrs['units']}" for dim, i in zip(dims, index, strict=True)]
            lives = [float(data[unit + ending].values[index]) for ending in ("", "_p05", "_p95")]
            shown = ["" if math.isnan(life) else life_figure(life, unit) for life in lives]
            mode = str(data["mode"].values[index] or "error")
            rows.append([*(text.removesuffix(" 1") for text in place), *shown, mode])
        return Grid([*map(str, dims), f"Median {unit}", "5 %", "95 %", "Mode"], rows)

    def summary(self) -> Summary:
        size = self.dataset["cycles"].size
        headline = f"{size:,} cases, of which {self.failed:,} could not be run."
        if self.out:
            headline += f" Stored in {self.out}."
        return Summary(
            title=self.dataset.attrs["title"],
            headline=headline,
            grids=[self._grid()] if size <= _LISTED else [],
            notes=self.notes,
            warnings=self.warnings,
        )


def _unit_of(variable: str) -> str:
    if variable.startswith("years"):
        return "year"
    return {"static_capacity": "kN", "position": "m"}.get(variable, "1")


def _gather(parts: Parts, grid: Chunks) -> dict[str, Variable]:
    axes, size = grid.axes, grid.size
    texts: dict[str, str] = {}  # equal texts are held once
    columns = {name: np.full(size, np.nan) for name in ("cycles", "cycles_p05", "cycles_p95")}
    columns |= {name: np.full(size, "", dtype=object) for name in _TEXTS}
    for number in grid.numbers:
        for place, row in zip(grid.places(number).tolist(), parts.get(number), strict=True):
            for name, value in row.items():
                if name not in columns:
                    columns[name] = np.full(size, np.nan)
                columns[name][place] = texts.setdefault(value, value) if name in _TEXTS else value
    variables = {axis.coordinate.dims[0]: axis.coordinate for axis in axes}
    dims = tuple(variables)
    shape = [len(axis.values) for axis in axes]
    for name, values in columns.items():
        variables[name] = Variable(
            values.reshape(shape), _unit_of(name), _TEXTS.get(name, name.replace("_", " ")), dims
        )
    return variables


def _commonest(texts: Any, variable: str) -> list[str]:
    counts = Counter(line for text in texts.ravel() if text for line in str(text).split("\n"))
    found = [f"In {count:,} of {texts.size:,} cases: {line}" for line, count in counts.most_common(_QUOTED)]
    if len(counts) > _QUOTED:
        found.append(f"{len(counts) - _QUOTED} more are in the variable '{variable}'.")
    return found


def _refuse_axes(axes: Sequence[Axis]) -> None:
    if not axes or len({axis.key for axis in axes}) < len(axes):
        example = either(
            in_python='vary={"loading.max": "200,220 kN"}', on_command_line='--vary "loading.max=200,220 kN"'
        )
        raise InputError(f"Give each key to vary once, as {example}, or a table with {option('members')}.")
    refuse_size(size_of(axes))


def _hold(case: Case, axes: Sequence[Axis]) -> tuple[Case, list[str]]:
    """The case with its past and its gauge's loads held as they are, and notes that say so."""
    of_members = {key for axis in axes if not axis.key for row in axis.values for key in row}
    keys = {axis.key for axis in axes if axis.key} | of_members
    held = held_while_varying(case, keys, own_records=any(map(names_a_file, of_members)))
    notes = []
    if "past.loading" in held:
        notes.append("The past keeps the case's own loading; only the future's is varied.")
    if any(key.endswith("load_per_stress") for key in held):
        notes.append("The gauge's loads are those on the member as written, so its stress changes with the member.")
    return edited(case, held), notes


def _compute(case: Case, constants: Constants | None, grid: Chunks, parts: Parts, pool: Workers) -> list[str]:
    """Run the chunks that are missing. Returns any notes."""
    missing = replace(grid, numbers=[number for number in grid.numbers if not parts.has(number)])
    job = partial(rows_of, case, constants)
    with Progress("cases", grid.size, done=grid.size - missing.cases) as progress:
        for number, rows in pool.run_chunks(job, missing, missing.cases, harmless={}, failed=failed_row):
            parts.put(number, rows)
            progress.advance(len(rows))
    done_before = len(grid) - len(missing)
    return [f"Resumed, with {done_before:,} chunks already done."] if done_before else []


def sweep(
    case: CaseLike,
    *,
    vary: Mapping[str, str | Sequence[Any]] | None = None,
    members: TableLike | None = None,
    columns: Mapping[str, str] | None = None,
    out: PathLike | None = None,
    overwrite: bool = False,
    constants: ConstantsLike | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    dialect: Dialect | None = None,
) -> Sweep:
    """Predict every combination of values, for the case or for each member of a table.

    Args:
        case: A case, its file, or a dictionary of its tables.
        vary: Values by dotted key: a list, an array or a quantity, or text such as `"200,220 kN"` or `"200:260:10 kN"`.
        members: One member to a row, whose columns override the case as in `calibrate`.
        columns: The case's key for each header of that table that is not understood by its name.
        out: The netCDF-4 file to store. An interrupted sweep into it resumes.
        overwrite: Start anew, and replace that file whatever it holds.
        constants: As for `predict`.
        workers, scheduler: The number of local processes, or the address of a Dask scheduler.
        dialect: Settles what the table leaves ambiguous.
    """
    case = load_case(case)
    given = None if constants is None else load_constants(constants)
    pool = Workers(count=workers, scheduler=scheduler)
    axes = [read_axis(case, key, values) for key, values in (vary or {}).items()]
    notes: list[str] = []
    warnings: list[str] = []
    if members is not None:
        table = read_table(members, dialect)
        rows = read_members(table, case, columns=columns)
        labels = Variable(np.array(rows.labels, dtype=object), "1", "member", ("member",))
        axes.insert(0, Axis("", rows.changes, labels))
        notes += rows.notes
        warnings += [*table.notes, *rows.warnings]
    if any(axis.key.endswith(".fibre") for axis in axes):
        warnings.append(f"The fibre alone changes no property. Vary plies, or list wraps with {option('members')}.")
    _refuse_axes(axes)
    case, what_is_held = _hold(case, axes)
    notes += what_is_held
    fingerprint = fingerprint_of(case, given, axes)
    parts = Parts(out, fingerprint, overwrite)
    if out is not None and parts.finished:
        data = runs.open_run(out)
        notes.append("This sweep was already complete.")
    else:
        grid = Chunks.of(axes)
        notes += _compute(case, given, grid, parts, pool)
        attributes = {"title": case.title, "case": json.dumps(case.written), "fingerprint": fingerprint}
        if given is not None:
            attributes["constants"] = json.dumps(given.to_dict())
        data = runs.dataset("sweep", _gather(parts, grid), attributes)
        if out is not None:
            runs.save(data, out)
    parts.remove()
    warnings += _commonest(data["error"].values, "error") + _commonest(data["warnings"].values, "warnings")
    return Sweep(dataset=data, out=None if out is None else str(out), notes=tuple(notes), warnings=tuple(warnings))
