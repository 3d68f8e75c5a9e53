"""A life with its interval."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Protocol

from fatigue.analyses.assessment import Assessment
from fatigue.arrays import Floats
from fatigue.case.case import Case
from fatigue.life.lifetime import USUAL_SURVIVALS, Lifetime
from fatigue.life.quantiles import lives_at
from fatigue.loading.programme import Programme
from fatigue.members.member import Mode
from fatigue.summary import finite

LIVES = ("cycles", "cycles_p05", "cycles_p95", "years", "years_p05", "years_p95")


class HasSurvival(Protocol):
    def survival(self, cycles: Floats) -> Floats: ...


@dataclass(frozen=True, kw_only=True)
class Life:
    """The median life, and the lives by which 5 % and 95 % have failed. No failure is infinity.

    The same in years is None where the loading has no duration.
    """

    cycles: float
    cycles_p05: float
    cycles_p95: float
    years: float | None = None
    years_p05: float | None = None
    years_p95: float | None = None

    @staticmethod
    def of(distribution: HasSurvival, programme: Programme) -> "Life":
        return Life.from_cycles(lives_at(distribution.survival, USUAL_SURVIVALS).tolist(), programme)

    @staticmethod
    def from_cycles(cycles: list[float], programme: Programme) -> "Life":
        years = [float(programme.years(n)) for n in cycles] if programme.per_year else []
        return Life(**dict(zip(LIVES, cycles + years, strict=False)))

    def numbers(self) -> dict[str, float]:
        """The lives that there are, by name."""
        return {key: getattr(self, key) for key in LIVES if getattr(self, key) is not None}

    def as_json(self) -> dict[str, float | None]:
        return {key: finite(value) for key, value in self.numbers().items()}


def is_on_design_curve(case: Case, mode: Mode | None) -> bool:
    """Only steel has one."""
    inputs = case.inputs
    is_steel = {
        Mode.BAR: all(layer.is_steel for layer in inputs.bars),
        Mode.TENDON: all(tendon.is_steel for tendon in inputs.all_tendons),
        Mode.STIRRUP: True,
    }
    return mode is not None and is_steel.get(mode, False) and inputs.bar_fatigue.is_design_curve


def life_of(assessment: Assessment, lifetime: Lifetime, mode: Mode | None) -> Life:
    """Of the assessment's own lifetime, or of that of some of its places. A design curve gives one life."""
    cycles = lifetime.lives(USUAL_SURVIVALS, mode)
    if is_on_design_curve(assessment.case, mode):
        cycles = [cycles[0]] * len(cycles)
    return Life.from_cycles(cycles, assessment.programme)


class ModeLives(Mapping[Mode, Life]):
    """The life of each mode that wears, found when it is first asked for."""

    def __init__(self, assessment: Assessment, lifetime: Lifetime) -> None:
        self._assessment = assessment
        self._lifetime = lifetime
        self._modes = [mode for mode in lifetime.modes if mode != Mode.STATIC]

    def __getitem__(self, mode: Mode) -> Life:
        if mode not in self._modes:
            raise KeyError(mode)
        return life_of(self._assessment, self._lifetime, Mode(mode))

    def __contains__(self, mode: object) -> bool:
        return mode in self._modes

    def __iter__(self) -> Iterator[Mode]:
        return iter(self._modes)

    def __len__(self) -> int:
        return len(self._modes)

    def __repr__(self) -> str:
        return repr(dict(self))

    def __reduce__(self) -> tuple[Any, ...]:
        return dict, (dict(self),)


def unit_of(life: Life) -> str:
    """The unit in which people read it."""
    return "cycles" if life.years is None else "years"


def in_own_unit(life: Life) -> list[float]:
    """The median, the 5 % and the 95 % life."""
    return list(life.numbers().values())[-3:]
