"""Vehicles in lanes: alone in each, or two abreast in the first two."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from fatigue.arrays import Ints
from fatigue.loading.crossing import Crossed, Lines, Vehicles, cross
from fatigue.loading.effects import EffectTally

_MOST_FOR_EVERY_PAIR = 30
"""Of vehicles. In a longer list each meets one other, from half the list away."""
_CROSSINGS_AT_ONCE = 200_000
"""Vehicles times lines. Their cycles take some 40 MB until they are summed."""


@dataclass(frozen=True)
class Formation:
    """How vehicles cross: one alone, or with a second abreast of it.

    Attributes:
        weight_abreast: The second's distribution factor over the first's; zero where there is no second.
    """

    is_backward: bool
    weight_abreast: float = 0.0
    second_is_backward: bool = False


@dataclass(frozen=True)
class Stream:
    """The crossings in one formation: their number over that of all vehicles, and the girder's share of their load."""

    formation: Formation
    share: float
    factor: float
    name: str = ""


def streams_of(lanes: Sequence[Stream], side_by_side: float) -> list[Stream]:
    """`side_by_side` is the chance that a vehicle in the first lane has one abreast of it in the second."""
    if not side_by_side:
        return list(lanes)
    first, second, *others = lanes
    pairs = side_by_side * first.share
    abreast = Formation(first.formation.is_backward, second.factor / first.factor, second.formation.is_backward)
    alone = [replace(lane, share=lane.share - pairs) for lane in (first, second)]
    return [stream for stream in (*alone, *others, Stream(abreast, pairs, first.factor)) if stream.share > 0]


def _facing(vehicles: Vehicles, is_backward: bool) -> Vehicles:
    return vehicles.turned_round() if is_backward else vehicles


def in_formation(vehicles: Vehicles, formation: Formation) -> Vehicles:
    """Two abreast act as one vehicle, with their centres of weight level. That is about their worst."""
    first = _facing(vehicles, formation.is_backward)
    if not formation.weight_abreast:
        return first
    second = _facing(vehicles, formation.second_is_backward)
    rows = np.arange(len(vehicles))
    if rows.size <= _MOST_FOR_EVERY_PAIR:
        first, second = first.rows(np.repeat(rows, rows.size)), second.rows(np.tile(rows, rows.size))
    else:
        second = second.rows(np.roll(rows, rows.size // 2))
    from_centre = [x.behind - np.average(x.behind, axis=1, weights=x.axles, keepdims=True) for x in (first, second)]
    axles = np.hstack([first.axles, formation.weight_abreast * second.axles])
    names = None
    if first.names is not None and second.names is not None:
        names = tuple(f"{one} beside {other}" for one, other in zip(first.names, second.names, strict=True))
    return Vehicles(axles, np.hstack(from_centre), first.shares * second.shares, names)


def _batches(vehicles: Vehicles, lines: Lines) -> list[Ints]:
    batches = math.ceil(len(vehicles) * lines.sizes.size / _CROSSINGS_AT_ONCE)
    return np.array_split(np.arange(len(vehicles)), min(batches, len(vehicles)))


def tallies_of(
    chunks: Iterable[Vehicles],
    formations: Sequence[Formation],
    lines: Sequence[Lines],
    watch: Callable[[int, Ints, Crossed], None] | None = None,
) -> dict[Formation, list[EffectTally]]:
    """For each formation and each set of lines, in one pass over the vehicles.

    `watch` is shown a set of lines, some rows of the latest chunk, and their crossings in the first formation of single
    vehicles.
    """
    watched = next((formation for formation in formations if not formation.weight_abreast), None)
    tallies = {formation: [EffectTally(some.sizes.size) for some in lines] for formation in formations}
    for chunk in chunks:
        for formation, of_lines in tallies.items():
            vehicles = in_formation(chunk, formation)
            for index, (tally, some) in enumerate(zip(of_lines, lines, strict=True)):
                for rows in _batches(vehicles, some):
                    batch = vehicles.rows(rows)
                    crossed = cross(batch, some)
                    tally.add(crossed, batch.shares, batch.names)
                    if watch is not None and formation == watched:
                        watch(index, rows, crossed)
    return tallies
