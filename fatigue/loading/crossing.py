"""Vehicles that cross many influence lines at once, and the cycles that each causes on each line.

Each crossing is counted as a closed loop, as if the next vehicle were the same.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from fatigue.arrays import Bools, Floats, Ints, floats
from fatigue.compiled import in_threads, kernel
from fatigue.loading.turns import events_of, find_turns

_RIPPLE = 1e-9
"""Of the most that a vehicle can do to a line. A flat top is not flat in floating point, and its ripples are no cycles."""
_USUAL_CYCLES = 6
"""Of one vehicle on one line, at the most. It sizes a buffer, which grows when it is full."""
_VEHICLES_PER_THREAD = 64


@dataclass(frozen=True, eq=False)
class Lines:
    """Influence lines, by node (rows) and line, just to the left and just to the right of each node."""

    nodes: Floats
    left: Floats
    right: Floats

    @cached_property
    def _on_the_beam(self) -> tuple[Floats, Floats]:
        left, right = self.left.copy(), self.right.copy()
        left[0] = 0.0
        right[-1] = 0.0
        return left, right

    @cached_property
    def jumps(self) -> Floats:
        left, right = self._on_the_beam
        return floats(right - left)

    @cached_property
    def has_jumps(self) -> Bools:
        """By node."""
        return np.asarray(self.jumps.any(axis=1))

    @cached_property
    def kinks(self) -> Floats:
        left, right = self._on_the_beam
        slopes = (left[1:] - right[:-1]) / np.diff(self.nodes)[:, None]
        return floats(np.diff(np.pad(slopes, ((1, 1), (0, 0))), axis=0))

    @cached_property
    def sizes(self) -> Floats:
        """The greatest ordinate of each line, of either sign."""
        return floats(np.maximum(np.abs(self.left), np.abs(self.right)).max(axis=0))

    def fingerprint(self) -> bytes:
        return self.nodes.tobytes() + self.left.tobytes() + self.right.tobytes()


@dataclass(frozen=True, eq=False)
class Vehicles:
    """By vehicle (rows) and axle: the loads, padded with zeros, and the distances behind the front."""

    axles: Floats
    behind: Floats
    shares: Floats
    names: tuple[str, ...] | None = None

    def __len__(self) -> int:
        return len(self.axles)

    def turned_round(self) -> "Vehicles":
        """Crossing backward gives the history of these in reverse, which has the same cycles."""
        return replace(self, behind=self.behind.max(axis=1, keepdims=True) - self.behind)

    def rows(self, which: Ints) -> "Vehicles":
        names = self.names and tuple(self.names[row] for row in which)
        return Vehicles(self.axles[which], self.behind[which], self.shares[which], names)


@dataclass(frozen=True, eq=False)
class Crossed:
    """The cycles of some vehicles, line after line, and on each line in the vehicles' order.

    Attributes:
        starts: Where each line's cycles start, and where the last one's end.
        vehicle, low, high: Each cycle's vehicle, and its least and greatest value.
        least, greatest: The envelope, by vehicle (rows) and line.
    """

    starts: Ints
    vehicle: Ints
    low: Floats
    high: Floats
    least: Floats
    greatest: Floats

    @property
    def line(self) -> Ints:
        """Of each cycle."""
        return np.repeat(np.arange(self.starts.size - 1), np.diff(self.starts))

    def on_line(self, line: int) -> slice:
        return slice(self.starts[line], self.starts[line + 1])


@kernel
def _close_loops(turns: Floats, last_turn: Ints, cycles: Floats, counts: Ints, least: Floats, greatest: Floats) -> int:
    """Fill in one vehicle's cycles, and by line their number and envelope. Returns the number on all lines.

    Rainflow from the highest peak round to itself closes every cycle.
    """
    stack = np.empty(last_turn.max() + 2)
    found = 0
    for line in range(last_turn.size):
        size = max(last_turn[line], 1)  # the last turn is the return to zero, which is the first again
        top = 0
        bottom = 0.0
        for turn in range(size):
            top = turn if turns[turn, line] > turns[top, line] else top
            bottom = min(bottom, turns[turn, line])
        least[line] = bottom
        greatest[line] = turns[top, line]
        found_before = found
        depth = 0
        for turn in range(top, top + size + int(size > 1)):
            point = turns[turn if turn < size else turn - size, line]
            if depth > 1 and (point > stack[depth - 1]) == (stack[depth - 1] > stack[depth - 2]):
                depth -= 1  # the zero between two vehicles was no turn
            while depth > 1 and abs(point - stack[depth - 1]) >= abs(stack[depth - 1] - stack[depth - 2]):
                cycles[found, 0] = min(stack[depth - 1], stack[depth - 2])
                cycles[found, 1] = max(stack[depth - 1], stack[depth - 2])
                found += 1
                depth -= 2
            stack[depth] = point
            depth += 1
        counts[line] = found - found_before
    return found


@kernel
def _cross(
    axles: Floats,
    behind: Floats,
    front_to_back: Ints,
    nodes: Floats,
    kinks: Floats,
    jumps: Floats,
    has_jumps: Bools,
    sizes: Floats,
    counts: Ints,
    least: Floats,
    greatest: Floats,
) -> Floats:
    """Fill in the last three, by vehicle and line. Returns the two ends of each cycle (rows), in that order."""
    most_turns = 2 * nodes.size * axles.shape[1] + 2
    turns = np.empty((most_turns, sizes.size))
    cycles = np.empty((_USUAL_CYCLES * counts.size, 2))
    found = 0
    for vehicle in range(len(axles)):
        gates = _RIPPLE * axles[vehicle].sum() * sizes
        moves, loads, node_at = events_of(axles[vehicle], behind[vehicle], front_to_back[vehicle], nodes)
        last_turn = find_turns(moves, loads, node_at, kinks, jumps, has_jumps, gates, turns)
        while found + last_turn.sum() // 2 > len(cycles):
            cycles = np.concatenate((cycles, cycles))
        found += _close_loops(turns, last_turn, cycles[found:], counts[vehicle], least[vehicle], greatest[vehicle])
    return cycles[:found]


@kernel
def _sort_by_line(
    cycles: Floats, counts: Ints, first_vehicle: int, starts: Ints, vehicles: Ints, low: Floats, high: Floats
) -> None:
    """Copy the cycles of some vehicles to the last three, where those of each line have their place from `starts`."""
    places = starts.copy()
    cycle = 0
    for vehicle in range(counts.shape[0]):
        for line in range(counts.shape[1]):
            for place in range(places[line], places[line] + counts[vehicle, line]):
                vehicles[place] = first_vehicle + vehicle
                low[place] = cycles[cycle, 0]
                high[place] = cycles[cycle, 1]
                cycle += 1
            places[line] += counts[vehicle, line]


def cross(vehicles: Vehicles, lines: Lines) -> Crossed:
    axles, behind = floats(vehicles.axles), floats(vehicles.behind)
    front_to_back = np.argsort(behind, axis=1)
    geometry = (lines.nodes, lines.kinks, lines.jumps, lines.has_jumps, lines.sizes)
    counts = np.empty((len(vehicles), lines.sizes.size), np.int64)
    least, greatest = np.empty((2, *counts.shape))

    def cross_some(first: int, last: int) -> tuple[slice, Floats]:
        some = slice(first, last)
        given = (axles[some], behind[some], front_to_back[some], *geometry)
        return some, _cross(*given, counts[some], least[some], greatest[some])

    parts = in_threads(cross_some, len(vehicles), _VEHICLES_PER_THREAD)
    starts = np.append(0, np.cumsum(counts.sum(axis=0)))
    vehicle = np.empty(starts[-1], np.int64)
    low, high = np.empty((2, starts[-1]))

    def sort_some(first: int, last: int) -> None:
        for some, cycles in parts[first:last]:
            own_starts = starts[:-1] + counts[: some.start].sum(axis=0)
            _sort_by_line(cycles, counts[some], some.start, own_starts, vehicle, low, high)

    in_threads(sort_some, len(parts), 1)
    return Crossed(starts, vehicle, low, high, least, greatest)
