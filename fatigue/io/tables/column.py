"""A column, and its cells as text, numbers, quantities, lives or times."""

import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from fatigue.arrays import Bools, Floats, Ints
from fatigue.case import units
from fatigue.errors import InputError, option
from fatigue.io.tables import header_names, timestamps
from fatigue.io.tables.numerals import OTHER_MARK, Numeral, is_missing, is_number, is_overflow, is_stamp, numeral
from fatigue.io.tables.rows import Place, Texts, quoted
from fatigue.io.tables.separators import ALIGNED, SPACE

_SAMPLE = 2_000
_MANY = 100
"""So many numbers that all have a point do not all have it to mark thousands."""
_BATCH = 50_000
"""Cells converted at once. One bad cell sends only its batch down the slow path."""
_MARK_NAME = {".": "point", ",": "comma"}


@dataclass
class Settled:
    """What the earlier pieces of a file have shown: which cells are its columns, and their decimal marks."""

    indices: range = range(0)
    marks: dict[int, str] = field(default_factory=dict)
    of_earlier_pieces: frozenset[str] = frozenset()
    """The marks that were known before the present piece."""


@dataclass
class Context:
    """What the columns of one table share. `separator` is None where the source is not a text file."""

    place: Place
    lines: Ints
    mark: str | None
    separator: str | None = None
    columns: list["Column"] = field(default_factory=list)
    settled: Settled = field(default_factory=Settled)


class Readings(NamedTuple):
    """Numbers as written, NaN where a cell is missing or `unreadable`, and the rows that have a unit of their own."""

    values: Floats
    unreadable: Bools
    own_units: dict[str, list[int]]


class _Parsed(NamedTuple):
    values: Floats
    run_outs: Bools
    own_units: dict[str, list[int]]


def _stride(count: int) -> int:
    """The step that samples a long column. It is odd, so that both of two alternating kinds of row are seen."""
    return count // _SAMPLE | 1


def _spread(cells: Texts) -> list[str]:
    """Cells from all along a column."""
    return list(cells[:: _stride(len(cells))].tolist())


def _is_no_sample(cell: str) -> bool:
    return is_missing(cell) or is_overflow(cell)


class Column:
    """One column. Its cells are read only when they are asked for, so that unused columns cannot fail.

    `exact` holds the cells that the source has as numbers, and NaN for the rest.
    """

    def __init__(
        self, context: Context, header: str, cells: Callable[[], Texts], unit: str = "", exact: Floats | None = None
    ) -> None:
        context.columns.append(self)
        self._context = context
        self._number = len(context.columns)
        self._load = cells
        self._exact = exact
        name, in_header = header_names.split_header(header)
        unit_below = header_names.stated_unit(unit, name)
        if in_header == "min" and unit_below and unit_below.lower() not in header_names.SECONDS:
            name, in_header = f"{name}_min", None  # a minimum, since the row of units has no minutes
        self.name: str = name or f"column_{self._number}"
        self.header: str = header or self.name
        self._in_header = in_header
        self._in_row = unit_below
        self.unit: str | None = in_header or self._in_row
        self.processing = ""
        """A logger's code for what it stored of each interval, such as `Avg`."""

    def __repr__(self) -> str:
        return f"Column({self.name!r}, unit={self.unit!r})"

    @property
    def dimension(self) -> str | None:
        """What the column's unit measures; None where it has no known one."""
        found = units.identify(self.unit or "")
        return found[0] if found else None

    @cached_property
    def is_numeric(self) -> bool:
        """Whether at least half the filled cells are numbers. One bad cell does not hide a column of them."""
        if self._all_exact:
            return True
        cells = [cell for cell in _spread(self._cells[self._cells != ""]) if not _is_no_sample(cell)]
        return bool(cells) and 2 * sum(map(is_number, cells)) >= len(cells)

    def texts(self) -> list[str]:
        """The cells, stripped."""
        return list(self._cells.tolist())

    def text(self, row: int) -> str:
        """One cell, stripped."""
        return str(self._cells[row])

    @property
    def stated_units(self) -> list[str]:
        """The unit in the header and that in the row of units, as far as there are any."""
        return [unit for unit in (self._in_header, self._in_row) if unit]

    def readings(self) -> Readings:
        """The numbers as written, for a caller that may leave rows out. A bad cell is marked, and is no error."""
        unreadable = np.zeros(len(self._context.lines), dtype=np.bool_)
        values, _, own_units = self._parse(blank_ok=True, unreadable=unreadable)
        values[unreadable] = np.nan
        return Readings(values, unreadable, own_units)

    def numbers(self, *, blank_ok: bool = False) -> Floats:
        """The numbers as written. `83%` is 83 in a column of percentages and 0.83 in any other."""
        return self._plain_numbers(self._parse(blank_ok))

    def samples(self) -> Floats:
        """A record's numbers as written, with NaN where a cell is missing or says that the logger overflowed."""
        return self._plain_numbers(self._parse(blank_ok=True, overflow_ok=True))

    def _plain_numbers(self, parsed: _Parsed) -> Floats:
        for unit, rows in parsed.own_units.items():
            if unit == "%" and self.unit is None:
                parsed.values[rows] = [float(f"{value / 100:.15g}") for value in parsed.values[rows]]
            elif header_names.stated_unit(unit, self.name) != self.unit:
                raise self._refuse(rows[0], "which is not a plain number. Write the number alone.")
        return parsed.values

    def quantities(self, dimension: str, *, blank_ok: bool = False, overflow_ok: bool = False) -> Floats:
        """The values in N, mm and MPa. A cell's own unit comes before that of the column."""
        values, _, own_units = self._parse(blank_ok, overflow_ok=overflow_ok)
        bare = ~np.isnan(values)
        for unit, rows in own_units.items():
            try:
                with np.errstate(over="ignore"):
                    values[rows] *= units.factor(header_names.plain_unit(unit) or unit, dimension)
            except InputError as error:
                raise self._refuse(rows[0], str(error)) from None
            bare[rows] = False
        if bare.any():
            example = f"Put the unit in the header, as in '{self.name} [{units.shown_unit(dimension)}]'."
            if self.unit is None and own_units:
                raise self._refuse(int(bare.argmax()), f"which has no unit. {example}")
            if self.unit is None:
                raise self._refuse_header(f"has no unit. {example}")
            if header_names.multipliers(self.header):
                raise self._refuse_header(f"has a multiplier. Give the values in full. {example}")
            size = self._factor(self.unit, dimension)
            if self._in_row and self._factor(self._in_row, dimension) != size:
                raise self._refuse_header(f"has the unit '{self._in_row}' below it. Keep only the right one.")
            with np.errstate(over="ignore"):
                values[bare] *= size
        return self._finite(values)

    def lives(self) -> tuple[Floats, Bools]:
        """Numbers of cycles, and which of them are marked as run-outs."""
        scale = self._cycles_per_unit()
        values, run_outs, own_units = self._parse(blank_ok=False, run_outs_ok=True)
        scales = np.full(len(values), scale)
        for unit, rows in own_units.items():
            own = header_names.multipliers(unit)
            if not header_names.counts_cycles(unit) or len(own) > 1 or (scale != 1 and own != {scale}):
                raise self._refuse(rows[0], "which is not a number of cycles. Write the number alone.")
            scales[rows] = max(own, default=1.0)
        self._refuse_ambiguous_lives(scales)
        if (values < 0).any():
            raise self._refuse(int((values < 0).argmax()), "but a number of cycles cannot be negative.")
        for row in np.flatnonzero(scales != 1).tolist():
            values[row] = float(f"{float(values[row]) * float(scales[row]):.15g}")
        if self.counts_reversals:
            values /= 2
        return self._finite(values), run_outs

    @property
    def counts_reversals(self) -> bool:
        """Whether the lives are written in reversals, which `lives` halves."""
        return any(map(header_names.counts_reversals, (self.header, *self.stated_units)))

    def _refuse_ambiguous_lives(self, scales: Floats) -> None:
        """`1.234` cycles is more likely 1234 than a fraction, unless something shows that the mark is decimal."""
        if self._context.mark:
            return
        if any(number.shows_decimals and not number.exponent for number in self._marked.values()):
            return
        for row, number in self._marked.items():
            if number.is_ambiguous and self._mark in number.digits and scales[row] == 1:
                other_mark = OTHER_MARK[self._mark]
                raise self._refuse(
                    row,
                    f"which may be {number.value(other_mark):.0f} cycles or a fraction. Write it without the "
                    f"separator, or give {option('decimal', _MARK_NAME[other_mark])} if that marks thousands, "
                    f"or {option('decimal', _MARK_NAME[self._mark])} if it is a fraction.",
                )

    def seconds(self) -> Floats:
        """Times in seconds: numbers as they stand, dates and clock times from the first."""
        if not self._all_exact and is_stamp(str(self._cells[0])):
            return timestamps.elapsed(self._cells, self._refuse)
        values, _, own_units = self._parse(blank_ok=False)
        unit = self.unit or (self.name if self.name in header_names.SECONDS else "s")
        sizes = np.full(len(values), self._seconds_in(unit))
        for own, rows in own_units.items():
            sizes[rows] = self._seconds_in(own)
        with np.errstate(over="ignore"):
            return self._finite(values * sizes)

    @cached_property
    def _cells(self) -> Texts:
        return self._load()

    @property
    def _all_exact(self) -> bool:
        return self._exact is not None and bool(np.isfinite(self._exact).all())

    def _refuse(self, row: int, problem: str) -> InputError:
        cell = str(self._cells[row])
        what = f"column {quoted(self.header)} " + (f"has {quoted(cell)}," if cell else "is empty,")
        return self._context.place.error([int(self._context.lines[row])], f"{what} {problem}")

    def _refuse_header(self, problem: str) -> InputError:
        return self._context.place.error((), f"column {quoted(self.header)} {problem}")

    def _finite(self, values: Floats) -> Floats:
        if np.isinf(values).any():
            raise self._refuse(int(np.isinf(values).argmax()), "which is too large. Correct it.")
        return values

    def _factor(self, unit: str, dimension: str) -> float:
        try:
            return units.factor(unit, dimension)
        except InputError as error:
            raise self._refuse_header(f"must hold a {dimension}, {error}") from None

    def _seconds_in(self, unit: str) -> float:
        return header_names.SECONDS.get(unit.lower()) or self._factor(unit, "time")

    def _cycles_per_unit(self) -> float:
        stated = self.stated_units
        for unit in stated:
            if not (header_names.counts_cycles(unit) or header_names.counts_reversals(unit)):
                raise self._refuse_header(f"is in '{unit}', but must count cycles. Use a header such as 'cycles'.")
        if re.search(r"(^|_)(log|lg|ln)(10)?(_|n|$)", self.name):
            raise self._refuse_header("holds logarithms. Give the numbers of cycles themselves.")
        scales = header_names.multipliers(self.header).union(*map(header_names.multipliers, stated))
        limit = re.search(r"(?i)run.?out|limit|stop|[>=\u2265]", self.header)
        if len(scales) > 1 or min(scales, default=1) < 1 or (scales and limit):
            raise self._refuse_header("has an unclear multiplier. Use a header such as 'cycles' or 'kilocycles'.")
        return max(scales, default=1.0)

    @cached_property
    def _marked(self) -> dict[int, Numeral]:
        """The numbers written with a point or a comma, by row; a sample of them in a long column."""
        found: dict[int, Numeral] = {}
        if self._all_exact:
            return found
        for mark in ".,":
            has_mark = np.strings.find(self._cells, mark) >= 0
            if self._exact is not None:
                has_mark &= np.isnan(self._exact)
            rows = np.flatnonzero(has_mark)
            for row in rows[:: _stride(len(rows))].tolist():
                if number := numeral(str(self._cells[row])):
                    found[row] = number
        return dict(sorted(found.items()))

    @cached_property
    def _mark(self) -> str:
        """The decimal mark: as given, else as this column shows it, else as the whole table does."""
        context = self._context
        if context.mark:
            return context.mark
        if self._number in context.settled.marks:
            return context.settled.marks[self._number]
        if not self._marked:
            return "."
        shown = [number.marks for number in self._marked.values() if len(number.marks) == 1]
        mark = max(".,", key=shown.count) if shown else self._mark_of_table()
        context.settled.marks[self._number] = mark
        return mark

    def _mark_of_table(self) -> str:
        """The decimal mark of a column whose own numbers, such as `1,234`, leave it open."""
        context = self._context
        row, doubtful = next(iter(self._marked.items()))
        others = [number for column in context.columns if column.is_numeric for number in column._marked.values()]
        marks = {number.marks for number in others if len(number.marks) == 1}
        if context.separator == "," and marks and not any(number.shows_decimals for number in others):
            marks.add(".")
        marks = marks or set(context.settled.of_earlier_pieces)
        if len(marks) == 1:
            return marks.pop()
        if not marks and all("." in number.digits for number in self._marked.values()):
            unbroken = len(self._marked) >= _MANY and all("." in cell for cell in _spread(self._cells))
            if context.separator in (None, ",", SPACE, ALIGNED) or (unbroken and context.separator != ";"):
                return "."
        cause = "the table has both decimal points and decimal commas" if marks else "no other number shows which"
        raise self._refuse(
            row,
            f"which is {doubtful.value('.'):g} with a decimal point and {doubtful.value(','):g} with a decimal "
            f"comma, and {cause}. Give {option('decimal', 'point')} or {option('decimal', 'comma')}.",
        )

    def _plain(self) -> Floats:
        """The vectorised path: cells that are bare numbers, and NaN for those that need a closer look."""
        values = np.full(len(self._context.lines), np.nan) if self._exact is None else self._exact.copy()
        if self._all_exact:
            return values
        cells = self._cells
        rest = np.strings.lstrip(cells, "0123456789+-eE" + self._mark)
        plain = np.isnan(values) & (rest == "") & (cells != "") & (cells != "-")
        if self._mark == ",":
            cells = np.strings.replace(cells, ",", ".")
        for start in range(0, len(cells), _BATCH):
            part = slice(start, start + _BATCH)
            with suppress(ValueError), np.errstate(over="ignore"):
                values[part][plain[part]] = cells[part][plain[part]].astype(np.float64)
        return values

    def _without_missing(self, rows: Ints, overflow_ok: bool) -> Ints:
        """Those of the rows whose cells are not empty or marked as missing."""
        rows = rows[(self._cells != "")[rows]]
        for text in filter(_is_no_sample if overflow_ok else is_missing, set(self._cells[rows].tolist())):
            rows = rows[(self._cells != text)[rows]]
        return np.asarray(rows, np.int64)

    def _parse(
        self, blank_ok: bool, run_outs_ok: bool = False, unreadable: Bools | None = None, overflow_ok: bool = False
    ) -> _Parsed:
        """The cells as numbers. Bad ones are marked in `unreadable` if that is given, and are otherwise refused."""
        values = self._plain()
        parsed = _Parsed(values, np.zeros(len(values), dtype=np.bool_), {})
        rows = np.flatnonzero(~np.isfinite(values))
        if blank_ok and rows.size:
            values[rows] = np.nan
            rows = self._without_missing(rows, overflow_ok)
        for row in rows.tolist():
            cell = str(self._cells[row])
            if is_missing(cell):
                raise self._refuse(row, "but a number is needed. Fill it in or remove the row.")
            number = numeral(cell)
            if unreadable is not None and (number is None or number.run_out or self._mark not in number.marks):
                unreadable[row] = True
                continue
            if number is None or (number.run_out and not run_outs_ok):
                raise self._refuse(row, "which is not a number. Correct it or remove the row.")
            if self._mark not in number.marks:
                why = f"{option('decimal')} gives" if self._context.mark else "other numbers in the column have"
                raise self._refuse(row, f"but {why} a decimal {_MARK_NAME[self._mark]}. Use one decimal mark.")
            values[row] = number.value(self._mark)
            parsed.run_outs[row] = number.run_out
            if number.unit:
                parsed.own_units.setdefault(number.unit, []).append(row)
        return parsed


class ChosenRows(Column):
    """Some rows of a column. The whole column still decides what its decimal mark is."""

    def __init__(self, context: Context, whole: Column, keep: Bools) -> None:
        exact = None if whole._exact is None else whole._exact[keep]
        super().__init__(context, whole.header, lambda: whole._cells[keep], whole._in_row or "", exact)
        self._whole = whole

    @cached_property
    def _mark(self) -> str:
        return self._whole._mark
