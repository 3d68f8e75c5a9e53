"""Warnings of the rows of a weigh-in-motion table that are possible, but on which too much hangs."""

from collections.abc import Sequence

import numpy as np

from fatigue.arrays import Floats, Ints
from fatigue.case import units
from fatigue.case.case import Case
from fatigue.io.loadings.influence import Influence
from fatigue.loading.crossing import Crossed, Lines
from fatigue.loading.effects import FEWEST_FOR_A_TAIL
from fatigue.loading.outliers import SLOPE, Outliers, Ranking, damage_by_vehicle
from fatigue.mechanics.continuous import Action

FEW_DO_MOST = "The life may hang on very few lorries."
_FEWEST_TO_COMPARE = 10
_WEIGHTS = ("a gross weight", "an axle load")


class OddLorries:
    """Watches a table's lorries as they cross, a chunk at a time. They are known by their lines in the file."""

    def __init__(self, lines: Sequence[Lines]) -> None:
        self._lorries = 0
        self._in_file: Ints = np.empty(0, np.int64)
        self._weights = Ranking(len(_WEIGHTS))
        self._damage = [Ranking(some.sizes.size) for some in lines]

    def weigh(self, axles: Floats, in_file: Ints) -> None:
        self._lorries += len(axles)
        self._in_file = in_file
        self._weights.add(np.column_stack([axles.sum(axis=1), axles.max(axis=1)]), in_file)

    def count(self, set_of_lines: int, rows: Ints, crossed: Crossed) -> None:
        """The crossings of some rows of the chunk that was last weighed."""
        self._damage[set_of_lines].add(damage_by_vehicle(crossed), self._in_file[rows])

    def warnings(self, case: Case, file: str, influences: Sequence[Influence]) -> list[str]:
        found = self._of_damage(case, file, influences) if self._lorries >= FEWEST_FOR_A_TAIL else []
        for column, weight in enumerate(_WEIGHTS if self._lorries >= _FEWEST_TO_COMPARE else ()):
            if heavy := self._weights.far_above_the_rest(column):
                found.append(
                    f"{file}: {_named(heavy, 'has', 'have')} {weight} of {heavy.measure:.1f} times the greatest of all "
                    "the others. Check that this is no error of weighing."
                )
        return found

    def _of_damage(self, case: Case, file: str, influences: Sequence[Influence]) -> list[str]:
        by_position = {
            station.position: few
            for influence, ranking in zip(influences, self._damage, strict=True)
            for column, station in enumerate(influence.stations)
            if station.action == Action.MOMENT
            and _bends(influence.lines, column)
            and (few := ranking.most_of_the_total(column))
        }
        if not by_position:
            return []
        position = max(by_position, key=lambda position: by_position[position].measure)
        few = by_position[position]
        return [
            f"{FEW_DO_MOST} Of the {self._lorries:,} in {file}, {_named(few, 'does', 'do')} up to {100 * few.measure:.0f} % "
            f"of the damage (at {units.show_position(position, case.system)}, on an S-N slope of {SLOPE:g}). Remove any "
            "row that is an error of weighing. If there is none, the record is too short to say how often such lorries come."
        ]


def _bends(lines: Lines, column: int) -> bool:
    """The line of a free or pinned end holds only rounding."""
    return bool(lines.sizes[column] > 1e-9 * lines.sizes.max())


def _named(lorries: Outliers, singular: str, plural: str) -> str:
    *others, last = lorries.numbers
    if not others:
        return f"the lorry on line {last} {singular}"
    return f"the lorries on lines {', '.join(map(str, others))} and {last} {plural}"
