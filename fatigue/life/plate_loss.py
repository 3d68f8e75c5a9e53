"""When a beam loses its plates. The other modes are independent once that is given, so they are integrated over it."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from fatigue.arrays import Floats, floats
from fatigue.compiled import interpret_small_calls, kernel
from fatigue.growth.separable import find_cell
from fatigue.life.bond import Bond
from fatigue.life.draws import one_draw
from fatigue.life.fate import PlateFate
from fatigue.life.quantiles import FIRST_LOAD, FOREVER, Survival
from fatigue.life.stretch import Stretch, stretches_of
from fatigue.life.timeline import Period, Timeline
from fatigue.members.member import Mode, Wear

_FIRST_GRID = np.concatenate([[0.0, FIRST_LOAD], np.geomspace(1e-3, 1e15, 91), np.geomspace(1e17, FOREVER, 12)])
"""Cycles from the start of a period, at which the share that has lost its plates is first tabulated."""
_MOST_IN_A_CELL = 0.005
"""The table is refined until no interval holds a greater share, or until that interval is as good as an instant."""
_INSTANT = 1e-7
_MOST_MARKED_STEPS = 64
_PAST_CLASSES = np.concatenate([[0.0], np.geomspace(1e-4, 0.05, 6), np.linspace(0.1, 1.0, 19)])
"""Of the time of loss, as shares of the plates' past."""
_FUTURE_CLASSES = np.concatenate([np.linspace(0.0, 0.8, 25)[:-1], 1 - np.geomspace(0.2, 1e-4, 24), [1.0]])
"""The same as shares of the time in question. The plain beam may last only briefly, so recent losses need fine classes."""
_USAGE_CLASSES = np.array([0.0, 0.003, 0.015, 0.04, 0.09, 0.16, 0.25, 0.36, 0.5, 0.65, 0.82, 1.0])
"""Of the share of their bond's life that plates which are still on have used."""
_FATES_KEPT = 64
_MOST_TIMES_KEPT = 64
_EFFECT_LENGTHS = 17
_BLOCKS_IN_A_BATCH = 10_000
"""With more, the lengths are taken a few at a time, to save memory."""
_LITTLE_DAMAGE = 0.2
"""A Miner sum in one pass, at which few bars fail in the first."""


class PlateLoss:
    """Plates are lost when their bond fails or when they break. Anchors hold for a time those that have not broken."""

    def __init__(self, bond: Bond, bond_alive: Survival, unbroken: Survival) -> None:
        """`bond_alive` is the survival of the bond, with any observed crack allowed for; `unbroken` that of the plates."""
        interpret_small_calls(0)  # the classes of loss are too many for plain Python
        self._timeline = bond.timeline
        self._bond = bond
        self._bond_alive = bond_alive
        self._unbroken = unbroken
        self.has_anchors = self._timeline.future.member.tied is not None
        self._known_fates: dict[tuple[bytes, bool], tuple[PlateFate, Floats]] = {}

    def anchors_fail_at(self, debonded_at: Floats) -> Floats:
        tied = self._timeline.future.member.tied
        assert tied is not None
        return debonded_at + tied.anchor_life(debonded_at - self._timeline.bonded[0].begin)

    def still_on(self, time: Floats) -> Floats:
        return self._bond_alive(time) * self._unbroken(time)

    def fates(self, time: Floats, crack_matters: bool) -> tuple[PlateFate, Floats]:
        """Classes of what has become of the plates by each time (rows), and the share of all members in each.

        Every mode of every section begins its search at the same times, so the latest answers are kept.
        """
        key = (time.tobytes(), crack_matters)
        found = self._known_fates.pop(key, None) or self._find_fates(time, crack_matters)
        if time.size <= _MOST_TIMES_KEPT:
            self._known_fates[key] = found
        if len(self._known_fates) > _FATES_KEPT:
            del self._known_fates[next(iter(self._known_fates))]
        return found

    def _find_fates(self, time: Floats, crack_matters: bool) -> tuple[PlateFate, Floats]:
        usage, still_on = self._bond.usage(time, _USAGE_CLASSES if crack_matters else _USAGE_CLASSES[[0, -1]])
        all_on = still_on.sum(axis=1)
        total_on = self.still_on(time)
        edges = self._class_edges(time)
        lost_at, lost = self._losses(edges)
        lost = lost * ((1 - total_on) / np.maximum(lost.sum(axis=1), 1e-300))[:, None]
        still_on = still_on * (total_on / np.maximum(all_on, 1e-300))[:, None]
        never = np.full_like(usage, np.inf)
        tied_until = lost_at
        if self.has_anchors:
            anchors_fail_at = self.anchors_fail_at(lost_at)
            tied = lost * self._tied_share(edges, lost_at, np.minimum(anchors_fail_at, time[:, None]))
            tied_until = np.hstack([anchors_fail_at, lost_at])
            lost_at, lost = np.hstack([lost_at, lost_at]), np.hstack([tied, lost - tied])
        plates = PlateFate(
            lost_at=np.hstack([lost_at, never]),
            crack_effect=self.crack_effect(np.hstack([np.ones_like(lost_at), usage])),
            tied_until=np.hstack([tied_until, never]),
            run=self._timeline.plate_run,
        )
        return plates, np.hstack([lost, still_on])

    def _tied_share(self, edges: Floats, lost_at: Floats, until: Floats) -> Floats:
        """Of the plates lost in each class, those that debonded and have not broken since. They tire as if bonded."""
        times, lost, _ = self._table
        all_lost = np.diff(np.interp(edges, times, lost))
        debonded = np.diff(np.interp(edges, times, self._debonded))
        unbroken = self._unbroken(until) / np.maximum(self._unbroken(lost_at), 1e-300)
        return floats(np.clip(debonded / np.maximum(all_lost, 1e-100), 0.0, 1.0) * np.minimum(unbroken, 1.0))

    @cached_property
    def _debonded(self) -> Floats:
        """The share that has debonded before it broke, by each time of the table."""
        times = self._table[0]
        debonding = np.maximum(-np.diff(self._bond_alive(times)), 0.0)
        return np.concatenate([[0.0], np.cumsum(debonding * self._unbroken(times[1:]))])

    def _class_edges(self, time: Floats) -> Floats:
        """Of the time of loss, which may lie in the past. Each `time` is now or later."""
        bonded_at = self._timeline.bonded[0].begin
        future = np.outer(time, _FUTURE_CLASSES)
        if bonded_at >= 0:
            return future
        past = bonded_at * (1 - _PAST_CLASSES[:-1])
        return np.hstack([np.tile(past, (time.size, 1)), future])

    def _losses(self, edges: Floats) -> tuple[Floats, Floats]:
        """The mean time of loss in each class, and the share of members in it."""
        mean, share = np.empty((2, len(edges), edges.shape[1] - 1))
        _fill_losses(*self._table, edges, mean, share)
        return mean, share

    @cached_property
    def _table(self) -> tuple[Floats, Floats, Floats]:
        """Times, the share that has lost its plates by then, and the sum of their times of loss."""
        times = np.unique(np.concatenate([_first_times(period) for period in self._timeline.bonded]))
        lost = 1 - self.still_on(times)
        while True:
            width, share = np.diff(times), np.diff(lost)
            coarse = (share > _MOST_IN_A_CELL) & (width > _INSTANT * np.abs(times[1:])) & (width > 2 * FIRST_LOAD)
            if not coarse.any():
                break
            added = (times[:-1][coarse, None] + width[coarse, None] * np.arange(1, 5) / 5).ravel()
            times, order = np.unique(np.append(times, added), return_index=True)
            lost = np.append(lost, 1 - self.still_on(added))[order]
        lost = np.maximum.accumulate(lost)
        sum_of_times = np.concatenate([[0.0], np.cumsum(np.diff(lost) * (times[1:] + times[:-1]) / 2)])
        return times, lost, sum_of_times

    def crack_effect(self, usage: Floats) -> Floats:
        """Its mean over the time in which the bond has used each share of its life."""
        return floats(np.interp(usage, *self._effect_table))

    @cached_property
    def _effect_table(self) -> tuple[Floats, Floats]:
        return _mean_crack_effect(self._timeline)


@kernel
def _fill_losses(times: Floats, lost: Floats, sum_of_times: Floats, edges: Floats, mean: Floats, share: Floats) -> None:
    """Plates are lost at an even rate within each interval of the table."""
    for row in range(len(edges)):
        start = lost_before = sum_before = 0.0
        for edge in range(edges.shape[1]):
            end = min(edges[row, edge], times[-1])
            cell = find_cell(times, end)
            lost_in_cell = (lost[cell + 1] - lost[cell]) * max(end - times[cell], 0.0) / (times[cell + 1] - times[cell])
            lost_by_end = lost[cell] + lost_in_cell
            sum_by_end = sum_of_times[cell] + (lost_by_end - lost[cell]) * (end + times[cell]) / 2
            if edge > 0:
                share[row, edge - 1] = max(lost_by_end - lost_before, 0.0)
                mean_time = (sum_by_end - sum_before) / max(share[row, edge - 1], 1e-100)
                inside = 1e-6 * (end - start)
                mean[row, edge - 1] = min(max(mean_time, start + inside), end - inside)
            start, lost_before, sum_before = end, lost_by_end, sum_by_end


def _first_times(period: Period) -> Floats:
    """They include both sides of the start of each step, where a new load may take many plates at once."""
    step_starts = np.cumsum(period.step_cycles)[:-1][:_MOST_MARKED_STEPS]
    end = min(period.cycles, FOREVER)
    elapsed = np.concatenate([_FIRST_GRID, step_starts, step_starts * (1 + _INSTANT), [_INSTANT * end, end]])
    return floats(period.begin + elapsed[elapsed <= end])


def _of_the_steel(modes: dict[Mode, Wear]) -> Wear:
    """The bars, or in a beam with none the tendons."""
    return modes[Mode.BAR if Mode.BAR in modes else Mode.TENDON]


def _typical_stretch(timeline: Timeline) -> tuple[Stretch, Floats]:
    """The median member's stretch that shapes its crack, and the share of each block in it.

    It is the whole pass where the bars last for many. Otherwise it is the first step, so that no later load has a say.
    """
    period = timeline.bonded[0]
    programme, plain = period.programme, period.member.without_plates
    assert plain is not None
    stretches = stretches_of(replace(timeline, periods=[replace(period, cycles=programme.horizon)]), one_draw(0.0))
    lasts = programme.repeat and _of_the_steel(plain.wear(programme)).damage @ programme.count < _LITTLE_DAMAGE
    if lasts or programme.mixed:
        return stretches[-1], programme.count
    return stretches[0], np.eye(1, programme.count.size)[0]


def _mean_crack_effect(timeline: Timeline) -> tuple[Floats, Floats]:
    """Shares of the bond's life, and the mean effect of the median member's crack until then."""
    period = timeline.bonded[0]
    stretch, blocks = _typical_stretch(timeline)
    table = stretch.tables.crack
    critical = stretch.critical.min() if stretch.critical.min() > table[0] else table[-1]
    crack = np.append(table[table < critical], critical)
    u = stretch.tables.u_at(stretch.row, crack)
    with_crack = _of_the_steel(period.member.wear(period.programme)).with_crack
    assert with_crack is not None
    lengths = np.linspace(table[0], table[-1], _EFFECT_LENGTHS)
    batches = np.array_split(lengths, min(1 + blocks.size // _BLOCKS_IN_A_BATCH, lengths.size))
    damage = np.concatenate([with_crack(batch[:, None]).damage @ blocks for batch in batches])
    effect = (damage - damage[0]) / (damage[-1] - damage[0]) if damage[-1] > damage[0] else lengths / lengths[-1]
    along = np.interp(crack, lengths, effect)
    total = np.cumsum(np.diff(u) * (along[1:] + along[:-1]) / 2)
    return u / u[-1], np.concatenate([[0.0], total / u[1:]])
