"""Rainflow counting by ASTM E1049, one chunk of the signal at a time."""

import math
from collections.abc import Iterable, Iterator

import numpy as np

from fatigue.arrays import Floats
from fatigue.compiled import heavy_kernel, in_threads, kernel

_BLOCK = 4096
"""Samples whose reversals stay in the fastest cache."""
_LONG_CHUNK = 4 * _BLOCK
_STRETCH = 64 * _BLOCK
"""Samples whose inner cycles are handed on together. It is fixed, so that no sum depends on the number of threads."""
_WORTH_ANOTHER_SWEEP = 0.9
"""A sweep that leaves more than this share of the reversals is the last."""

Counted = tuple[Floats, Floats, Floats]
"""The least value, greatest value and count (1 or 0.5) of each cycle."""


@kernel
def _reversals(signal: Floats, out: Floats) -> int:
    """The first sample, every peak and valley, and the last sample. A plateau counts once."""
    out[0] = previous = signal[0]
    size = 1
    direction = 0
    for i in range(1, signal.size):
        move = int(signal[i] > previous) - int(signal[i] < previous)
        out[np.uint64(size)] = previous  # an unsigned index needs no test for wrapping round
        has_turned = move * direction < 0
        size += int(has_turned)  # a branch here would be mispredicted at every other sample of noise
        direction = move if move else direction
        previous = signal[i]
    out[size] = previous
    is_flat = direction == 0
    return size if is_flat else size + 1


@kernel
def _close(points: Floats, opened: Floats, repeated: bool, stack: Floats, out: Floats) -> tuple[int, int]:
    """Push reversals on those `opened` and take off the cycles that close. Returns the depth and the cycles found."""
    found = 0
    base = 0
    depth = opened.size
    for i in range(depth):
        stack[i] = opened[i]
    for point in points:
        if depth and point == stack[depth - 1]:
            continue
        if depth - base > 1 and (point > stack[depth - 1]) == (stack[depth - 1] > stack[depth - 2]):
            depth -= 1  # the end of the last chunk was no reversal
        while depth - base > 1:
            start = stack[depth - 2]
            end = stack[depth - 1]
            span = abs(end - start)
            if abs(point - end) < span:
                break
            if repeated and (depth == 2 or abs(start - stack[depth - 3]) < span):
                break  # it may yet close, in the next pass
            out[0, found] = min(start, end)
            out[1, found] = max(start, end)
            holds_first_point = depth - base == 2
            if holds_first_point:
                out[2, found] = 0.5
                base += 1
            else:
                out[2, found] = 1.0
                depth -= 2
            found += 1
        stack[depth] = point
        depth += 1
    for i in range(base, depth):
        stack[i - base] = stack[i]
    return depth - base, found


@kernel
def close_loop(points: Floats, out: Floats) -> int:
    """The cycles of reversals that repeat without end, as rows of least value, greatest value and count.

    It goes from the highest peak round to itself, fenced by lower points so that every cycle closes.
    """
    top = np.argmax(points)
    loop = np.full(points.size + 3, -np.inf)
    for i in range(points.size + 1):
        loop[i + 1] = points[(top + i) % points.size]
    return _close(loop, loop[:0], True, np.empty(loop.size), out)[1]


@heavy_kernel
def _close_inner(signal: Floats, residue: Floats, low: Floats, high: Floats) -> tuple[int, int]:
    """The cycles that close within a stretch whatever lies around it. Returns the residue's size and their number."""
    points = np.empty(_BLOCK + 1)
    closes = np.zeros(_BLOCK + 1, np.uint8)
    kept = 0
    found = 0
    for start in range(0, signal.size, _BLOCK):
        size = _reversals(signal[start : start + _BLOCK], points)
        # Two neighbouring ranges cannot both close, so a sweep takes all that do at once, with no branch.
        while size > 3:
            for i in range(size - 3):
                span = abs(points[i + 2] - points[i + 1])
                closes[i + 1] = (abs(points[i + 1] - points[i]) > span) & (abs(points[i + 3] - points[i + 2]) >= span)
            closes[size - 2] = closes[size - 1] = 0
            before = size
            size = 0
            previous = 0.0
            ends_a_cycle = 0
            for i in range(before):
                # Each point is written both as a cycle and as a reversal. Only the counter that moves on keeps it.
                point = points[i]
                low[np.uint64(found)] = min(previous, point)
                high[np.uint64(found)] = max(previous, point)
                points[np.uint64(size)] = point
                found += ends_a_cycle
                size += 1 - ends_a_cycle - closes[i]
                previous = point
                ends_a_cycle = 1 if closes[i] else 0
            if size > _WORTH_ANOTHER_SWEEP * before:
                break
        for j in range(size):
            residue[kept + j] = points[j]
        kept += size
    return kept, found


def _inner_cycles(signal: Floats) -> tuple[Floats, list[Counted]]:
    """The reversals that are left, and the inner cycles of each stretch.

    The cycles lie side by side in one array, since the system maps a large array with far fewer page faults.
    """
    residue = np.empty(signal.size)
    lows, highs = np.empty((2, signal.size // 2 + 1))
    parts: list[Counted] = []
    kept = 0
    for start in range(0, signal.size, _STRETCH):
        left, found = _close_inner(signal[start : start + _STRETCH], residue[kept:], lows, highs)
        parts.append((lows[:found], highs[:found], np.broadcast_to(1.0, found)))
        lows, highs = lows[found:], highs[found:]
        kept += left
    return residue[:kept], parts


class Rainflow:
    """Counts a signal that arrives in chunks. How it is split changes nothing.

    Only the open reversals are kept. For a one-off record they end as half cycles; for a `repeated` one
    they close against the next pass.
    """

    def __init__(self, *, repeated: bool = False) -> None:
        self._repeated = repeated
        self._open = np.empty(0)

    def add(self, chunk: Floats) -> Counted:
        """The cycles that this chunk closes."""
        return joined(self.add_in_parts(chunk))

    def add_in_parts(self, chunk: Floats) -> list[Counted]:
        """The same, without the copy that joins them. A long chunk's inner cycles are found by several threads."""
        parts: list[Counted] = []
        if chunk.size > _LONG_CHUNK:

            def close_stretches(first: int, last: int) -> tuple[Floats, list[Counted]]:
                return _inner_cycles(chunk[first * _STRETCH : last * _STRETCH])

            shares = in_threads(close_stretches, math.ceil(chunk.size / _STRETCH), 1)
            parts = [cycles for _, stretches in shares for cycles in stretches]
            points = np.concatenate([residue for residue, _ in shares])
        else:
            points = np.empty(chunk.size + 1)
            reversals = _reversals(chunk, points) if chunk.size else 0
            points = points[:reversals]
        stack = np.empty(self._open.size + points.size)
        out = np.empty((3, stack.size))
        depth, closed = _close(points, self._open, self._repeated, stack, out)
        self._open = stack[:depth].copy()
        return [*parts, (out[0, :closed], out[1, :closed], out[2, :closed])]

    def finish(self) -> Counted:
        """The cycles of the residue."""
        residue = self._open
        self._open = np.empty(0)
        if self._repeated and residue.size:
            out = np.empty((3, residue.size + 3))
            closed = close_loop(residue, out)
            return out[0, :closed], out[1, :closed], out[2, :closed]
        starts, ends = residue[:-1], residue[1:]
        return np.minimum(starts, ends), np.maximum(starts, ends), np.full(starts.size, 0.5)


def joined(parts: list[Counted]) -> Counted:
    low, high, count = (np.concatenate([np.empty(0), *(part[i] for part in parts)]) for i in range(3))
    return low, high, count


def count_cycles(signal: Floats, *, repeated: bool = False) -> Counted:
    """The cycles of a whole signal."""
    counter = Rainflow(repeated=repeated)
    return joined([counter.add(signal), counter.finish()])


def cycles_of(chunks: Iterable[Floats], repeated: bool) -> Iterator[Counted]:
    """The cycles that each chunk closes, and last those of the residue."""
    counter = Rainflow(repeated=repeated)
    for chunk in chunks:
        yield from counter.add_in_parts(chunk)
    yield counter.finish()
