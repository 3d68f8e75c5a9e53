"""A member's time in stages, in each of which its loading and its corrosion stay the same."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, pairwise

import numpy as np

from fatigue.case import units
from fatigue.case.case import Case
from fatigue.case.schema.corrosion import MOST_LOSS, Corrosion
from fatigue.case.schema.past import Past, PastPeriod
from fatigue.io.loadings.programme import dead_load_of
from fatigue.loading.effects import HORIZONS
from fatigue.loading.programme import Programme
from fatigue.members.girder.actions import Actions
from fatigue.members.member import Member
from fatigue.summary import figure

ROUNDING = 1e-9
"""Of a number of cycles that has been a time."""
_LOSS_STEPS = MOST_LOSS * (np.arange(1, 33) / 32) ** 2
"""From today's loss, forward and back. They are finest near today, so that a short life is found as well as a long one."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Stage:
    """`begin` is in cycles from now.

    Attributes:
        loss: To corrosion; None where that is today's, or there is none.
        horizon: Which of a record's extrapolated loads is expected by then, if any.
    """

    actions: Actions
    begin: float
    cycles: float
    loss: float | None = None
    horizon: int | None = None

    @property
    def is_past(self) -> bool:
        return self.begin < 0


@dataclass(frozen=True, kw_only=True, eq=False)
class Era:
    """A time under one loading.

    Attributes:
        years: Its start and end from now; None where its loading has no pace.
        paced_at: The year from now at which the loading has its stated pace.
        weight: Its live loads over those of its loading as written.
    """

    actions: Actions
    cycles: float
    years: tuple[float, float] | None
    paced_at: float = 0.0
    weight: float = 1.0

    def cycles_until(self, year: float) -> float:
        """From its start."""
        assert self.years is not None
        programme = self.actions.programme
        return programme.cycles_in(year - self.paced_at) - programme.cycles_in(self.years[0] - self.paced_at)


def eras_of_past(case: Case, member: Member, programmes: Mapping[str, Programme]) -> list[Era]:
    """The oldest first. `member` is the one that the loads belong to."""
    past = case.inputs.past
    if past is None or not past.loaded:
        return []
    key = "past.loading" if past.loading is not None else "loading"
    if not past.periods:
        eras = [_whole_past(case, past, key, programmes[key])]
    else:
        starts = -np.cumsum([period.duration / units.YEAR for period in reversed(past.periods)])[::-1]
        eras = []
        for index, (period, years) in enumerate(zip(past.periods, pairwise([*starts.tolist(), 0.0]), strict=True)):
            own_key = key if period.loading is None else f"past.periods.{index}.loading"
            eras.append(_era_of_period(case, member, period, own_key, programmes[own_key], years))
    return [era for era in eras if era.cycles > 0]


def _actions(case: Case, key: str, programme: Programme) -> Actions:
    return Actions(case.inputs, case.inputs.loadings[key], programme)


def _refuse_no_pace(case: Case, programme: Programme, key: str) -> None:
    if programme.per_year is None:
        raise case.error(f"{key} is a time, but the loading has no pace. Give past.cycles, or the loading's duration.")


def _within_loading(case: Case, cycles: float, key: str, programme: Programme) -> float:
    if cycles > programme.horizon * (1 + ROUNDING):
        raise case.error(
            f"the past of {figure(cycles)} cycles is longer than {key}, which has {figure(programme.length)} and is "
            f"not repeated. Set {key}.repeat = true, or shorten the past."
        )
    return min(cycles, programme.horizon)


def _whole_past(case: Case, past: Past, key: str, programme: Programme) -> Era:
    years = None
    if past.duration is None:
        cycles = programme.length if past.cycles is None else past.cycles
        if programme.per_year is not None and not programme.growth:
            years = (-cycles / programme.per_year, 0.0)
    else:
        _refuse_no_pace(case, programme, "past.duration")
        years = (-past.duration / units.YEAR, 0.0)
        cycles = -programme.cycles_in(years[0])
    return Era(
        actions=_actions(case, key, programme), cycles=_within_loading(case, cycles, key, programme), years=years
    )


def _era_of_period(
    case: Case, member: Member, period: PastPeriod, key: str, programme: Programme, years: tuple[float, float]
) -> Era:
    _refuse_no_pace(case, programme, "a period's duration")
    if period.weight_factor != 1:
        programme = programme.with_live_load_times(
            period.weight_factor, dead_load_of(member, case.inputs.loadings[key])
        )
    if period.lorries_per_year is not None:
        programme = replace(programme, per_year=period.lorries_per_year * programme.length, growth=0.0)
    paced_at = 0.0 if period.loading is None else years[1]
    era = Era(
        actions=_actions(case, key, programme), cycles=0.0, years=years, paced_at=paced_at, weight=period.weight_factor
    )
    return replace(era, cycles=_within_loading(case, era.cycles_until(years[1]), key, programme))


def stages_of(case: Case, past: Sequence[Era], future: Actions) -> list[Stage]:
    programme = future.programme
    to_come = None if programme.per_year is None else (0.0, float(programme.years(programme.horizon)))
    eras = [*past, Era(actions=future, cycles=programme.horizon, years=to_come)]
    cycles_after = list(accumulate(era.cycles for era in reversed(past)))[::-1]
    corrosion = case.inputs.corrosion
    stages = []
    for era, begin in zip(eras, [*(-float(cycles) for cycles in cycles_after), 0.0], strict=True):
        if corrosion is None or not corrosion.yearly_loss:
            stages.append(Stage(actions=era.actions, begin=begin, cycles=era.cycles))
        elif era.years is None:
            raise case.error(
                "corrosion.yearly_loss needs the time in years. Give each loading a duration or cycles_per_year, and the "
                "past a duration."
            )
        else:
            stages += _as_corrosion_grows(era, begin, corrosion)
    if programme.extreme is None:
        return stages
    return [part for stage in stages for part in ([stage] if stage.is_past else _as_lorries_get_heavier(stage))]


def _as_lorries_get_heavier(stage: Stage) -> list[Stage]:
    """Each horizon's load acts from midway, in logarithm, after the one before. The past is credited with none of them."""
    per_year = stage.actions.programme.per_year
    assert per_year is not None
    changes = per_year * np.sqrt(HORIZONS[1:] * HORIZONS[:-1])
    end = stage.begin + stage.cycles
    edges = [stage.begin, *(change for change in changes.tolist() if stage.begin < change < end), end]
    return [
        replace(stage, begin=first, cycles=last - first, horizon=int(np.searchsorted(changes, first, side="right")))
        for first, last in pairwise(edges)
    ]


def _as_corrosion_grows(era: Era, begin: float, corrosion: Corrosion) -> list[Stage]:
    """Each stage has the loss of its middle, but for the two that touch today."""
    assert era.years is not None
    start, end = era.years
    ahead = np.minimum(_LOSS_STEPS, MOST_LOSS - corrosion.loss)
    back = np.minimum(_LOSS_STEPS, corrosion.loss)
    changes = np.unique([*-back, *ahead]) / corrosion.yearly_loss
    years = [start, *(year for year in changes.tolist() if start < year < end), end]
    edges = [0.0, *(era.cycles_until(year) for year in years[1:-1]), era.cycles]
    stages = []
    for (first_year, last_year), (first, last) in zip(pairwise(years), pairwise(edges), strict=True):
        if last <= first:
            continue
        middle = first_year if math.isinf(last_year) else (first_year + last_year) / 2
        is_today = 0.0 in (first_year, last_year) and abs(middle) * corrosion.yearly_loss <= _LOSS_STEPS[0]
        stage = Stage(
            actions=era.actions.after(first),
            begin=begin + first,
            cycles=last - first,
            loss=None if is_today else corrosion.loss_after(middle),
        )
        stages.append(stage)
    return stages
