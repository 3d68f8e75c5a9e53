"""A stretch of the timeline in which the shape function g(a) does not change, worked out for every draw.

Within it the growth law separates: each cycle adds alpha S^beta to u, the integral of g^-beta, and a load breaks the
member once u reaches the value at that load's critical crack.
"""

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from fatigue.arrays import Floats, Ints, floats
from fatigue.compiled import kernel
from fatigue.growth.law import Cycles, Shape
from fatigue.growth.separable import critical_crack
from fatigue.growth.tables import STOPPED, GrowthTables
from fatigue.life.draws import Draws
from fatigue.life.timeline import Period, Timeline
from fatigue.loading.classes import in_classes
from fatigue.loading.programme import Programme

_MOST_STRETCHES = 24
"""In a first pass. Beyond this number, neighbouring blocks share their mean shape."""
_MOST_LENGTHS = 200
"""In a table that must carry the crack from one shape to another, which costs their square."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Stretch:
    """Steps that repeat for `cycles`, from the time `begin`. Arrays by draw have the draws in their rows.

    Attributes:
        step_cycles, step_peaks: As in a period.
        rate: What one cycle of each step adds to u, by draw.
        critical: The crack that runs under each step's peak, by draw.
        tables, row: u(a), and the table that each draw uses.
        rests: Whether a crack that reaches the end of the table stops there, instead of running.
    """

    begin: float
    cycles: float
    step_cycles: Floats
    step_peaks: Floats
    rate: Floats
    critical: Floats
    tables: GrowthTables
    row: Ints
    rests: bool


def stretches_of(timeline: Timeline, draws: Draws) -> list[Stretch]:
    """In order, from the first cycle of the bond to the end of the loading."""
    parts = [part for period in timeline.bonded for part in _parts_of_one_shape(period, timeline.load_before(period))]
    shapes_may_differ = len(parts) > 1 and not all(_has_one_shape(part) for part, _ in parts)
    return [_stretch(part, load_before, draws, coarse=shapes_may_differ) for part, load_before in parts]


def _has_one_shape(period: Period) -> bool:
    assert period.law is not None
    return period.member.has_one_shape and not period.law.threshold


def _parts_of_one_shape(period: Period, load_before: float) -> list[tuple[Period, float]]:
    """Each with the greatest load before it.

    Where the shape depends on the load, the first pass is followed block by block, so that no block feels a later one.
    Later passes share the mean shape of a pass. A threshold makes the blocks differ most, so more passes are then followed.
    """
    programme = period.programme
    if _has_one_shape(period) or period.step_cycles.size == 1:
        return [(period, load_before)]
    groups = np.array_split(np.arange(programme.count.size), min(programme.count.size, _MOST_STRETCHES))
    if programme.repeat and period.law is not None and period.law.threshold:
        groups *= _MOST_STRETCHES // len(groups)
    parts, done = [], 0.0
    for blocks in groups:
        if done >= period.cycles:
            break
        own = programme.blocks(blocks)
        cycles = min(own.length, period.cycles - done)
        parts.append((replace(period, programme=own, begin=period.begin + done, cycles=cycles), load_before))
        load_before = max(load_before, own.peak)
        done += own.length
    if programme.repeat and done < period.cycles:
        parts.append((replace(period, begin=period.begin + done, cycles=period.cycles - done), load_before))
    return parts


def _stretch(period: Period, load_before: float, draws: Draws, coarse: bool) -> Stretch:
    assert period.law is not None
    law = period.law
    member = period.member
    strength = draws.strength(period)[:, None]
    beta = law.beta + draws.constants.beta_shift
    alpha = law.alpha * 10.0**draws.constants.log_alpha_shift
    programme = in_classes(period.programme, law.beta)
    greatest_load = max(load_before, period.greatest_load)
    shape, loads = member.drive(programme, strength, greatest_load)
    critical = _critical_cracks(period, shape, strength, greatest_load)
    if coarse:
        shape = _coarse(shape)
    with np.errstate(over="ignore"):
        growth = alpha[:, None] * loads.intensity[:, None, :] ** beta[:, None]  # by strength, beta and block
    rate = replace(period, programme=programme).step_means(growth)
    if shape.log_g.size == shape.crack.size and not law.threshold:
        tables = _tables_of_one_shape(shape, tuple(beta))
    else:
        log_speed = _log_speed(shape, loads, programme, beta, law.threshold)
        tables = GrowthTables(shape.crack, log_speed.reshape(-1, shape.crack.size))
    # A draw is a strength with a beta, and beta runs fastest. Where strengths share a shape, there is one table for each beta.
    table_of_draw = np.arange(strength.size * beta.size) % len(tables.log_speed)
    return Stretch(
        begin=period.begin,
        cycles=period.cycles,
        step_cycles=period.step_cycles,
        step_peaks=period.step_peaks,
        rate=rate.reshape(strength.size * beta.size, -1),
        critical=np.repeat(critical, beta.size, axis=0),
        tables=tables,
        row=table_of_draw,
        rests=shape.rests,
    )


@kernel
def _fill_critical(crack: Floats, strength: Floats, peak: Floats, critical: Floats) -> None:
    for index in range(peak.size):
        critical[index] = critical_crack(crack, strength, peak[index])


def _critical_cracks(period: Period, shape: Shape, strength: Floats, greatest_load: float) -> Floats:
    """The shortest crack that runs under each step's peak. A load above the capacity needs no crack at all."""
    peak = period.member.peak_ratio(period.step_peaks, strength, greatest_load)
    critical = np.empty(peak.shape)
    _fill_critical(floats(shape.crack), floats(shape.strength), floats(peak).ravel(), critical.ravel())
    overloaded = strength <= period.member.least_strength(period.step_peaks)
    return np.where(overloaded, shape.crack[0], critical)


def _coarse(shape: Shape) -> Shape:
    kept = np.unique(np.linspace(0, shape.crack.size - 1, _MOST_LENGTHS).round().astype(int))
    return replace(shape, crack=shape.crack[kept], log_g=shape.log_g[..., kept], strength=shape.strength[kept])


def _log_power(log_g: Floats, beta: Floats) -> Floats:
    """ln g^beta, with beta along the last axis but one."""
    return np.clip(log_g * beta[:, None], STOPPED, -STOPPED)


@lru_cache(maxsize=4)
def _tables_of_one_shape(shape: Shape, beta: tuple[float, ...]) -> GrowthTables:
    """They do not depend on the loads, so the cases of a sweep that share a member share these too."""
    return GrowthTables(shape.crack, _log_power(shape.log_g.ravel(), floats(beta)))


def _log_speed(shape: Shape, loads: Cycles, programme: Programme, beta: Floats, threshold: float) -> Floats:
    """ln g^beta by strength, beta and crack length. Where loads differ in shape, it is their mean, weighted by growth.

    The axis of the strength has one entry where the strength makes no difference.
    """
    log_g = shape.log_g.reshape(-1, *shape.log_g.shape[-2:])
    if log_g.shape[1] == 1 and not threshold:
        return _log_power(log_g, beta)
    intensity = np.maximum(loads.intensity, 1e-300)
    relative = intensity / intensity.max(axis=1, keepdims=True)
    share = programme.count * relative[:, None, :] ** beta[:, None]
    share /= share.sum(axis=2, keepdims=True)
    levels = np.zeros(programme.count.size, int) if loads.row is None else loads.row
    speed = np.zeros((len(share), beta.size, shape.crack.size))
    for level in np.unique(levels):
        own, own_log_g = levels == level, log_g[:, level]
        if threshold:
            moving = _share_above(threshold / np.exp(own_log_g), intensity[:, own], share[:, :, own])
        else:
            moving = share[:, :, own].sum(axis=2, keepdims=True)
        speed += moving * np.exp(np.minimum(own_log_g[:, None, :] * beta[:, None], -STOPPED))
    return floats(np.log(np.maximum(speed, np.exp(STOPPED))))


def _share_above(least_intensity: Floats, intensity: Floats, share: Floats) -> Floats:
    """At each crack length, the share of the growth that comes from cycles which pass the threshold there."""
    least_intensity = np.broadcast_to(least_intensity, (len(share), least_intensity.shape[-1]))
    moving = np.empty((*share.shape[:2], least_intensity.shape[-1]))
    for strength in range(len(share)):
        greatest_first = np.argsort(-intensity[strength])
        totals = np.pad(np.cumsum(share[strength][:, greatest_first], axis=1), ((0, 0), (1, 0)))
        passing = np.searchsorted(-intensity[strength, greatest_first], -least_intensity[strength], side="right")
        moving[strength] = totals[:, passing]
    return moving
