"""Set a measured history beside the predicted one, and fit the slip model to it."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from fatigue.arrays import Floats, Ints, floats
from fatigue.case import units
from fatigue.case.case import Case
from fatigue.case.keys import changed
from fatigue.case.schema.models import Slip
from fatigue.errors import InputError, option, suggest
from fatigue.fitting.measured_cycles import MeasuredCycles, reduce_record
from fatigue.growth.integrate import Growth, grow
from fatigue.io import records, runs
from fatigue.io.case_file import CaseLike, load_case
from fatigue.io.constants import ConstantsLike
from fatigue.io.export import export
from fatigue.io.files import PathLike
from fatigue.io.loadings.programme import programme_of
from fatigue.io.runs import Variable
from fatigue.io.tables import DataTable, Dialect, TableLike, read_table
from fatigue.loading.programme import Programme
from fatigue.members.constants import choose_constants, law_of
from fatigue.members.member import Member
from fatigue.members.registry import member_of
from fatigue.summary import Grid, Result, Summary, figure

_SWINGING = ("slip", "deflection")
"""These rise and fall with the load. The others have one value for a cycle."""
_STIFFNESSES = ("stiffness", "unloading_stiffness")
_QUANTITIES = (*_SWINGING, "crack_length", *_STIFFNESSES)
_HEADERS = {
    "unloading_stiffness": "unload.*stiff|stiff.*unload",
    "stiffness": "stiff|steifig",
    "crack_length": "(crack|debond).*length|length.*(crack|debond)|rissl|^(crack|a)$",
    "deflection": "defl|durchbieg",
}
_N_PER_KN = 1e3
_FITTED_POINTS = 400
_MOST_POINTS = 2_000
"""The model is worked out at every cycle of a record up to this long, and interpolated for a longer one."""
_SHOWN_ROWS = 6
_LIFE_PAST_RECORD = 1.1
"""The life that is assumed of a specimen that outlasts the median, over the length of its record."""
_MOST_LOG_SCALE = 13
"""Keeps the fitted scale within what a [slip] table takes."""
_VANISHING_LOG_SCALE = -7
"""Below this the fit has in effect switched the slip model off."""


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Comparison(Result):
    """A measured history and the model's for each recorded cycle, in mm, or for a stiffness in kN/mm.

    Attributes:
        fitted: The model with `slip_constants`, where a fit was asked for.
        slip_constants: `scale` and `exponent`, for the case's [slip] table.
    """

    quantity: str
    cycle: Floats
    valley: Floats
    peak: Floats
    predicted: Floats
    fitted: Floats | None
    slip_constants: dict[str, float] | None
    case: Case
    warnings: tuple[str, ...]
    _taken: tuple[str, ...] = ()

    @property
    def unit(self) -> str:
        return "kN/mm" if self.quantity in _STIFFNESSES else "mm"

    def _shown(self, value: float) -> str:
        if self.unit == "mm":
            return self.case.show(value, "length")
        if self.case.system == "US":
            return f"{value * _N_PER_KN / units.factor('kip/in', 'line load'):.4g} kip/in"
        return f"{value:.4g} {self.unit}"

    def _rms_error(self, model: Floats) -> float:
        return float(np.sqrt(np.mean((model - self.peak) ** 2)))

    def save(self, path: PathLike) -> None:
        """Write the valleys, peaks and the model's values as .csv or .xlsx."""
        columns = {"valley": self.valley, "peak": self.peak, "predicted": self.predicted, "fitted": self.fitted}
        variables = {name: Variable(values, self.unit, name) for name, values in columns.items() if values is not None}
        export(runs.dataset("comparison", {"cycle": Variable(self.cycle, "1", "cycle"), **variables}, {}), path)

    def to_dict(self) -> dict[str, Any]:
        rms = self._rms_error(self.predicted)
        fitted_rms = None if self.fitted is None else self._rms_error(self.fitted)
        return {
            "quantity": self.quantity,
            "recorded_cycles": self.cycle.size,
            "unit": self.unit,
            "rms": rms,
            "fitted_rms": fitted_rms,
            "rms_mm": rms if self.unit == "mm" else None,
            "fitted_rms_mm": fitted_rms if self.unit == "mm" else None,
            "slip": self.slip_constants,
            "warnings": list(self.warnings),
        }

    def summary(self) -> Summary:
        notes = []
        columns = {"Valley": self.valley, "Peak": self.peak, "Predicted": self.predicted}
        if self.quantity not in _SWINGING:
            columns = {"Measured": self.peak, "Predicted": self.predicted}
        if self.fitted is not None and self.slip_constants is not None:
            columns["Fitted"] = self.fitted
            values = " and ".join(f"{key} = {value:.4g}" for key, value in self.slip_constants.items())
            error = self._shown(self._rms_error(self.fitted))
            notes.append(
                f"Put {values} in the case's [slip] table. They leave an rms of {error} on the record that they were fitted to."
            )
        rows = []
        for index in np.unique(np.linspace(0, self.cycle.size - 1, _SHOWN_ROWS).round().astype(int)):
            sizes = [self._shown(float(values[index])) for values in columns.values()]
            rows.append([f"{self.cycle[index]:,.0f}", *sizes])
        error = self._shown(self._rms_error(self.predicted))
        missed = "peaks" if self.quantity in _SWINGING else "values"
        return Summary(
            title=self.case.title,
            headline=f"The predicted {self.quantity.replace('_', ' ')} misses the {missed} of {self.cycle.size:,} recorded cycles by an rms of {error}.",
            grids=[Grid(["Cycle", *columns], rows)],
            notes=[*notes, *self._taken],
            warnings=self.warnings,
        )


def _paced_growth(median: Growth, last: float, life: float | None, warnings: list[str]) -> Growth:
    """Lives scatter tenfold, so the crack is paced to this specimen's life where that is known or is clearly longer."""
    if life is None and last > median.life:
        life = _LIFE_PAST_RECORD * last
        warnings.append(
            f"The record outlasts the life at the median capacity, {figure(median.life)} cycles, so the crack is paced "
            f"to fail 10 % after its end. Give the specimen's life with {option('life')}."
        )
    if life is not None and not last <= life < math.inf:
        raise InputError(f"life is {life:g}, but the record runs to cycle {last:g}. Give the cycles at failure.")
    return median if life is None else median.paced(float(life))


def _quantity_by_header(table: DataTable, column: str) -> str:
    envelope = records.envelope(table, column)
    channel = table.column(column) if envelope is None else envelope[0]
    return next((quantity for quantity, words in _HEADERS.items() if re.search(words, channel.name)), "slip")


def _measured(
    table: DataTable, column: str, quantity: str, cycles: str | None, unit: str | None, scale: float
) -> MeasuredCycles:
    if quantity not in _SWINGING and cycles is None and records.cycle_column(table) is None:
        raise InputError(
            f"{table.origin}: has no column of cycles for its {quantity}. Name it with {option('cycles')}."
        )
    if quantity in _STIFFNESSES:
        return reduce_record(table, column, cycles, unit, scale / _N_PER_KN, "line load")
    return reduce_record(table, column, cycles, unit, scale)


def _modelled(member: Member, quantity: str, programme: Programme, cycles: Floats, crack: Floats) -> Floats:
    if quantity == "crack_length":
        return crack
    histories = member.histories(programme, cycles, crack)
    if quantity in histories:
        return floats(histories[quantity].values)
    if quantity == "stiffness":
        return floats(programme.peak_until(cycles) / _N_PER_KN / histories["deflection"].values)
    raise member.case.error(
        f"has no model of unloading, which only a plated beam has. Compare the secant with {option('quantity', 'stiffness')}."
    )


def _with_slip(case: Case, slip: Slip) -> Case:
    """The case with other slip constants. No rule ties them to its other values, so it is not checked again."""
    written = changed(case.written, {"slip": slip.model_dump()})
    return replace(case, written=written, inputs=case.inputs.model_copy(update={"slip": slip}))


def compare(
    case: CaseLike,
    record: TableLike,
    *,
    column: str,
    quantity: str | None = None,
    fit: bool = False,
    life: float | None = None,
    relative: bool = False,
    scale: float = 1.0,
    unit: str | None = None,
    cycles: str | None = None,
    constants: ConstantsLike | None = None,
    dialect: Dialect | None = None,
) -> Comparison:
    """Reduce a test record to peaks and valleys, and set it beside the predicted history.

    Args:
        case: The specimen and its loading.
        record: A table of samples, or of peaks and valleys.
        column: The measured channel.
        quantity: What it measured: `"slip"`, `"deflection"`, `"crack_length"`, `"stiffness"` (the peak load over the
            whole deflection) or `"unloading_stiffness"`. It is slip unless the header names another.
        fit: Fit the scale and exponent of the slip model.
        life: The specimen's cycles to failure, to which the crack is then paced.
        relative: The gauge's zero is unknown, so only the growth from the first recorded cycle is compared.
            A stiffness is scaled to its first recorded value.
        scale: A factor on the channel; -1 where it reads negative.
        unit: The channel's unit, where its header has none.
        cycles: The column that counts cycles, where its name is unusual.
        constants: As for `predict`.
        dialect: Settles what the file leaves ambiguous.
    """
    case = load_case(case)
    table = read_table(record, dialect)
    column = str(column)
    quantity = quantity or _quantity_by_header(table, column)
    if quantity not in _QUANTITIES:
        raise InputError(f"'{quantity}' is no history to compare. {suggest(quantity, _QUANTITIES)}")
    if fit and quantity == "crack_length":
        raise InputError(
            f"{option('fit', True)} finds the slip constants, which the crack does not depend on. Use calibrate."
        )
    member = member_of(case)
    if not member.is_calibrated or case.inputs.past or case.inputs.strengthening:
        raise case.error("is not a new splice, joint or plated beam, so it has no history to compare with a test.")
    measured = _measured(table, column, quantity, cycles, unit, float(scale))
    warnings = list(measured.notes)
    if quantity == "stiffness":
        warnings.append(
            "The stiffness is taken as the peak load over the whole deflection, with what is permanent. "
            "The load range over the deflection range is another, unloading_stiffness, and is greater."
        )

    programme = programme_of(member, case.inputs.loading)
    law = law_of(choose_constants(member, constants)[0])
    median = grow(law, *member.drive(programme))
    if programme.peaks_so_far[0] >= member.capacity:
        raise case.error("fails at its first load, so it has no history. Give the measured static_capacity.")
    growth = _paced_growth(median, float(measured.cycle[-1]), life, warnings)
    if np.median(measured.peak) < 0:
        warnings.append(
            f"The record is negative. If the gauge reads so, give {option('scale', -1)}; "
            f"if its zero is off, {option('relative', True)}."
        )

    def history(at: Floats, slip: Slip | None = None) -> Floats:
        """The model's peaks at these cycles, with the case's slip constants or with others."""
        modelled = member if slip is None else member_of(_with_slip(case, slip))
        grid = at if at.size <= _MOST_POINTS else at[_spread_out(at)]
        on_grid = _modelled(modelled, quantity, programme, grid, growth.crack_at(grid))
        values = np.interp(at, grid, on_grid)
        if relative and quantity in _STIFFNESSES:
            values *= measured.peak[0] / values[0]
        elif relative:
            values += measured.peak[0] - values[0]
        return floats(values)

    best = _fit_slip(case, measured.cycle, measured.peak, history, warnings) if fit else None
    return Comparison(
        quantity=quantity,
        cycle=measured.cycle,
        valley=measured.valley,
        peak=measured.peak,
        predicted=history(measured.cycle),
        fitted=None if best is None else history(measured.cycle, best),
        slip_constants=None if best is None else best.model_dump(),
        case=case,
        warnings=tuple(warnings),
        _taken=measured.taken,
    )


def _spread_out(cycle: Floats) -> Ints:
    """Rows spread evenly in cycles and in their logarithm, so that the first cycles count as much as the rest."""
    ends = (cycle[0] + 1, cycle[-1] + 1)  # a record may start at cycle zero, which has no logarithm
    evenly = np.linspace(*ends, _FITTED_POINTS // 2) - 1
    by_logarithm = np.geomspace(*ends, _FITTED_POINTS // 2) - 1
    rounding = 1e-6
    rows = np.searchsorted(cycle, np.concatenate([evenly, by_logarithm]) - rounding)
    return np.unique(np.minimum(rows, cycle.size - 1))


def _fit_slip(
    case: Case, cycle: Floats, peak: Floats, history: Callable[[Floats, Slip], Floats], warnings: list[str]
) -> Slip:
    """The slip constants, by least squares in ln scale and the exponent."""
    from scipy.optimize import least_squares

    rows = _spread_out(cycle)
    if rows.size < 4:
        raise case.error(f"the record has {rows.size} cycles, too few to fit two constants. Give at least four.")

    def slip_of(unknowns: Floats) -> Slip:
        log_scale, exponent = unknowns
        return Slip(scale=float(np.exp(log_scale)), exponent=float(exponent))

    def residuals(unknowns: Floats) -> Floats:
        return history(cycle[rows], slip_of(unknowns)) - peak[rows]

    usual = Slip()
    start = [math.log(usual.scale), usual.exponent]
    found = least_squares(residuals, start, bounds=([-_MOST_LOG_SCALE, 0], [_MOST_LOG_SCALE, 1]))
    is_flat_from_the_start = not found.jac.any() and found.nfev < 3
    if is_flat_from_the_start:
        raise case.error(
            "this history does not depend on the slip constants, so they cannot be fitted. Measure the slip."
        )
    ended_at_a_limit = found.active_mask.any() or found.x[0] < _VANISHING_LOG_SCALE
    if not found.success or ended_at_a_limit:
        warnings.append("The fit did not converge, or ended at a limit. The slip model does not describe this record.")
    return slip_of(found.x)
