"""How far a case lies from the tests behind its constants."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from fatigue.case import units
from fatigue.case.case import Case
from fatigue.io.constants import Constants
from fatigue.summary import Grid, figure, life_with_unit

_SIZE_MARGIN = 0.05
_RATIO_MARGIN = 0.02
_LIFE = "bond life"
_CONDITIONS = {
    "splice_length": ("splice length", "length"),
    "bar_diameter": ("bar diameter", "length"),
    "cover": ("cover", "length"),
    "concrete_strength": ("concrete strength", "stress"),
    "bond_length": ("bonded length", "length"),
    "plate_stiffness": ("plate stiffness n E t", "line load"),
    "beam_height": ("beam height", "length"),
    "initial_crack": ("initial crack length", "length"),
    "peak_ratio": ("load ratio F_max / F_u", None),
    "least_ratio": ("dead-load ratio F_min / F_u", None),
}


@dataclass(frozen=True)
class Untested:
    """A condition that lies outside those of the tests, in words."""

    name: str
    value: str
    tested: str
    of: str = ""
    """Whose condition it is, in a member with more than one kind of bond."""

    @property
    def label(self) -> str:
        return f"{self.name} of the {self.of}" if self.of else self.name

    @property
    def sentence(self) -> str:
        if self.name == _LIFE:
            return (
                f"The {self.label} is extrapolated beyond the tests, which reach {self.tested.removeprefix('up to ')}."
            )
        whose = f" of {self.of}" if self.of else ""
        return f"The {self.name} of {self.value} is outside the tested range{whose} ({self.tested})."


def untested_grid(conditions: Sequence[Untested]) -> Grid | None:
    rows = [[x.label, x.value, x.tested] for x in conditions]
    return Grid(["Outside the tested range", "Here", "Tested"], rows) if rows else None


@lru_cache(maxsize=64)
def _rounded(value: float, dimension: str | None, system: units.System) -> str:
    """To three figures in the case's own units, so that what was typed comes back."""
    size = 1.0 if dimension is None else units.factor(units.shown_unit(dimension, system), dimension)
    return units.show(size * float(f"{value / size:.3g}"), dimension, system)


def outside_tests(case: Case, constants: Constants, conditions: dict[str, float], life: float) -> list[Untested]:
    """Each condition that is more than a small margin outside the tests."""
    found = []
    for name, value in conditions.items():
        if name not in constants.tested:
            continue
        low, high = constants.tested[name]
        words, dimension = _CONDITIONS.get(name, (name.replace("_", " "), None))
        if dimension is None:
            inside = low - _RATIO_MARGIN <= value <= high + _RATIO_MARGIN
        else:
            inside = (1 - _SIZE_MARGIN) * low <= value <= (1 + _SIZE_MARGIN) * high
        if not inside:
            here, least, greatest = (_rounded(x, dimension, case.system) for x in (value, low, high))
            found.append(Untested(words, here, least if least == greatest else f"{least} to {greatest}"))
    longest = constants.tested.get("cycles", (0.0, math.inf))[1]
    if 2 * longest < life < math.inf:
        found.append(Untested(_LIFE, life_with_unit(life, "cycles"), f"up to {figure(longest)} cycles"))
    return found
