"""The peaks and valleys of many influence lines under one vehicle.

The lines are straight between shared nodes. So an effect changes its slope only when an axle passes a node, and it is
followed from one such event to the next. It seldom turns, so all lines are first taken through a run of events at once,
with vector instructions. Only those that turn or jump in that run go through it again, to find where.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from fatigue.arrays import Bools, Floats, Ints
from fatigue.compiled import kernel

_RUN = 8
"""Events. `_of_run` lists as many."""

_Indices = NDArray[np.uint32]
"""An unsigned index needs no test for wrapping round."""


@kernel
def events_of(axles: Floats, behind: Floats, front_to_back: Ints, nodes: Floats) -> tuple[Floats, Floats, _Indices]:
    """For each event in order: how far the vehicle has come since the last, the axle's load, and the node under it.

    The list is its own queue. An axle that passes a node joins it again for the next, nearly always at the back.
    Events with no load fill the last run.
    """
    loaded = front_to_back[axles[front_to_back] > 0.0]
    count = loaded.size * nodes.size
    in_whole_runs = count + -count % _RUN
    fronts = np.empty(count)
    axle_at = np.empty(count, np.uint32)
    node_at = np.zeros(in_whole_runs, np.uint32)
    arrived = passed = listed = 0
    while listed < count:
        if arrived < loaded.size and (passed == listed or nodes[0] + behind[loaded[arrived]] <= fronts[passed]):
            axle = loaded[arrived]
            node = 0
            arrived += 1
        else:
            axle = axle_at[passed]
            node = node_at[passed] + 1
            passed += 1
            if node == nodes.size:  # it leaves the beam
                continue
        front = nodes[node] + behind[axle]
        place = listed
        while place > passed:
            ahead = place - 1
            if fronts[ahead] < front or (fronts[ahead] == front and axle_at[ahead] < axle):
                break
            fronts[place] = fronts[ahead]
            axle_at[place] = axle_at[ahead]
            node_at[place] = node_at[ahead]
            place = ahead
        fronts[place] = front
        axle_at[place] = axle
        node_at[place] = node
        listed += 1
    moves = np.zeros(in_whole_runs)
    loads = np.zeros(in_whole_runs)
    for event in range(count):
        moves[event] = fronts[event] - fronts[max(event - 1, 0)]
        loads[event] = axles[axle_at[event]]
    return moves, loads, node_at


@kernel
def _of_run(values: NDArray[Any], first: int) -> tuple[Any, ...]:
    """A tuple stays in registers. With an array in its place, the compiler would use no vector instructions."""
    return (
        values[first],
        values[first + 1],
        values[first + 2],
        values[first + 3],
        values[first + 4],
        values[first + 5],
        values[first + 6],
        values[first + 7],
    )


@kernel
def find_turns(
    moves: Floats,
    loads: Floats,
    node_at: _Indices,
    kinks: Floats,
    jumps: Floats,
    has_jumps: Bools,
    gates: Floats,
    turns: Floats,
) -> Ints:
    """Fill `turns` (by turn and line) from the zero at the start to that at the end. Returns the row of each line's last.

    An effect has turned once it has come back by more than its line's gate. Until then, its last turn is its extreme so far.
    """
    lines = gates.size
    effect_before, effect_after = np.zeros(lines), np.zeros(lines)
    slope_before, slope_after = np.zeros(lines), np.zeros(lines)
    needs_a_look = np.zeros(lines, np.int64)
    to_look_at = np.zeros(lines, np.uint32)
    direction = np.zeros(lines)
    last = np.zeros(lines, np.int64)
    turns[0] = 0.0

    def note(line: int, effect: float) -> None:
        change = effect - turns[last[line], line]
        if change * direction[line] > 0.0:
            turns[last[line], line] = effect
        elif abs(change) > gates[line]:
            direction[line] = 1.0 if change > 0.0 else -1.0
            last[line] += 1
            turns[last[line], line] = effect

    for first in range(0, moves.size, _RUN):
        move, load, node = _of_run(moves, first), _of_run(loads, first), _of_run(node_at, first)
        for line in range(lines):
            effect = effect_before[line] = effect_after[line]
            slope = slope_before[line] = slope_after[line]
            rising_slopes = int(slope > 0.0)
            for event in range(_RUN):
                effect += slope * move[event]
                slope += load[event] * kinks[node[event], line]
                rising_slopes += int(slope > 0.0)
            effect_after[line] = effect
            slope_after[line] = slope
            needs_a_look[line] = 0 < rising_slopes < _RUN + 1
        for at in node:
            if has_jumps[at]:
                for line in range(lines):
                    needs_a_look[line] |= jumps[at, line] != 0.0
        looks = 0
        for line in range(lines):
            to_look_at[np.uint64(looks)] = line
            looks += needs_a_look[line]  # a branch here would often be mispredicted
        for look in range(looks):
            line = to_look_at[look]
            effect = effect_before[line]
            slope = slope_before[line]
            for event in range(np.uint64(first), np.uint64(first + _RUN)):
                at = node_at[event]
                was_rising = slope > 0.0
                effect += slope * moves[event]
                slope += loads[event] * kinks[at, line]
                if has_jumps[at] and jumps[at, line] != 0.0:
                    note(line, effect)
                    effect += loads[event] * jumps[at, line]
                    note(line, effect)
                elif was_rising != (slope > 0.0):
                    note(line, effect)
            effect_after[line] = effect
    for line in range(lines):
        note(line, effect_after[line])
    return last
