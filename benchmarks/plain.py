"""What an engineer could write in place of a library: closed forms, numpy, scipy and short numba loops.

Each does just the work in hand, in one thread, and checks no input.
"""

import numpy as np
import work
from numba import njit
from timing import Way, serve
from work import COEFFICIENT, CONSTANT_RANGE, EXPONENT, FINAL_LENGTH, INITIAL_LENGTH, THRESHOLD

POWER = 1 - EXPONENT / 2
STEP = POWER * COEFFICIENT * np.pi ** (EXPONENT / 2)
"""Paris's law separates: a cycle of range S adds STEP * S^EXPONENT to length^POWER."""


def life():
    def closed_form():
        return (FINAL_LENGTH**POWER - INITIAL_LENGTH**POWER) / (STEP * CONSTANT_RANGE**EXPONENT)

    return {"closed form": Way(closed_form)}


def history():
    def closed_form():
        return (INITIAL_LENGTH**POWER + STEP * CONSTANT_RANGE**EXPONENT * work.HISTORY_CYCLES) ** (1 / POWER)

    return {"closed form": Way(closed_form)}


def geometry():
    nodes, weights = np.polynomial.legendre.leggauss(16)

    def by_gauss():
        half_span = np.log(FINAL_LENGTH / INITIAL_LENGTH) / 2
        lengths = INITIAL_LENGTH * np.exp(half_span * (nodes + 1))
        intensities = work.finite_width(lengths) * CONSTANT_RANGE * np.sqrt(np.pi * lengths)
        return half_span * weights @ (lengths / (COEFFICIENT * intensities**EXPONENT))

    return {"numpy, Gauss's rule": Way(by_gauss)}


@njit
def cycle_by_cycle(ranges, threshold):
    length = INITIAL_LENGTH
    for cycle in range(ranges.size):
        intensity = ranges[cycle] * np.sqrt(np.pi * length)
        if intensity > threshold:
            length += COEFFICIENT * intensity**EXPONENT
        if length >= FINAL_LENGTH:
            return cycle + 1
    return -1


@njit
def separated(ranges, threshold):
    """It follows length^POWER, so that no cycle's power waits for the last one's. The threshold is put in those terms."""
    state = INITIAL_LENGTH**POWER
    at_threshold = (threshold**2 / np.pi) ** -POWER
    for cycle in range(ranges.size):
        range_power = ranges[cycle] ** (EXPONENT - 2)
        if range_power > at_threshold * state:
            state += STEP * range_power * ranges[cycle] ** 2
        if state <= FINAL_LENGTH**POWER:
            return cycle + 1
    return -1


def loops(ranges, threshold):
    return {
        "numba, separated": Way(lambda: separated(ranges, threshold)),
        "numba, cycle by cycle": Way(lambda: cycle_by_cycle(ranges, threshold)),
    }


def sequence():
    ranges = work.varying_ranges()

    def by_running_sum():
        at_failure = (FINAL_LENGTH**POWER - INITIAL_LENGTH**POWER) / STEP
        powers = ranges**EXPONENT
        return np.searchsorted(np.cumsum(powers, out=powers), at_failure) + 1

    return {"numpy, separated": Way(by_running_sum)} | loops(ranges, 0.0)


@njit
def four_point(samples, record, out):
    """Rainflow on a stack. It calls `record(out, number, start, end, count)`, and returns how often."""
    stack = np.empty(samples.size)
    stack[0] = samples[0]
    depth = 1
    found = 0
    for i in range(1, samples.size):
        point = samples[i]
        if i + 1 < samples.size and (point > samples[i - 1]) == (samples[i + 1] > point):
            continue
        while depth > 2:
            start, end = stack[depth - 2], stack[depth - 1]
            if abs(end - start) > min(abs(point - end), abs(start - stack[depth - 3])):
                break
            record(out, found, start, end, 1.0)
            found += 1
            depth -= 2
        stack[depth] = point
        depth += 1
    for i in range(depth - 1):
        record(out, found + i, stack[i], stack[i + 1], 0.5)
    return found + depth - 1


def listed(kind):
    samples = work.signal(kind)

    @njit
    def record(out, number, start, end, count):
        out[0, number] = abs(end - start)
        out[1, number] = (start + end) / 2
        out[2, number] = count

    def cycles():
        out = np.empty((3, samples.size))
        return out[:, : four_point(samples, record, out)]

    return {"numba": Way(cycles, lambda found: work.moments_of_cycles(*found))}


def binned(kind):
    samples = work.signal(kind)
    width = work.CLASS_WIDTH[kind]
    classes = 128  # known to hold these signals

    @njit
    def record(grid, number, start, end, count):
        grid[int(abs(end - start) / width), int((start + end) / 2 / width + classes / 2)] += count

    def histogram():
        grid = np.zeros((classes, classes))
        four_point(samples, record, grid)
        return grid

    def answer(grid):
        rows, columns = np.nonzero(grid)
        return work.moments_of_cycles((rows + 0.5) * width, (columns - classes / 2 + 0.5) * width, grid[rows, columns])

    return {"numba": Way(histogram, answer)}


def sn_fit():
    from scipy.optimize import minimize
    from scipy.special import log_ndtr

    table = work.sn_table()

    def fit():
        failed = table["failed"] == 1
        log_life = np.log10(table["cycles"])
        log_stress = np.log10(table["stress"])
        spread = log_stress.std()
        x = (log_stress - log_stress.mean()) / spread

        def cost_and_gradient(parameters):
            slope, level, log_scatter = parameters
            scatter = np.exp(log_scatter)
            z = (log_life - level - slope * x) / scatter
            log_survival = log_ndtr(-z)
            cost = np.where(failed, z**2 / 2 + log_scatter, -log_survival).sum()
            by_z = np.where(failed, z, np.exp(-(z**2) / 2 - log_survival) / np.sqrt(2 * np.pi))
            return cost, [-by_z @ x / scatter, -by_z.sum() / scatter, failed.sum() - by_z @ z]

        line = np.polyfit(x, log_life, 1)
        start = [*line, np.log((log_life - np.polyval(line, x)).std())]
        slope, level, log_scatter = minimize(cost_and_gradient, start, jac=True, method="L-BFGS-B").x
        return [-slope / spread, level - slope * log_stress.mean() / spread, np.exp(log_scatter)]

    return {"scipy": Way(fit)}


@njit
def force_and_moment(axis_depth, curvature):
    """Of a rectangle whose concrete follows a parabola up to its peak and then stays level. Tension is positive."""
    peak_strain = 2 * work.CONCRETE_STRENGTH / work.CONCRETE_MODULUS
    top = curvature * axis_depth / peak_strain
    if top < 1:
        fullness, first_moment = top - top**2 / 3, 2 * top / 3 - top**2 / 4
    else:
        fullness, first_moment = 1 - 1 / (3 * top), 1 / 2 - 1 / (12 * top**2)
    force = -work.CONCRETE_STRENGTH * work.WIDTH * axis_depth * fullness
    moment = work.CONCRETE_STRENGTH * work.WIDTH * axis_depth**2 * first_moment
    for area, depth, modulus, yield_strength in work.LAYERS:
        stress = min(max(modulus * curvature * (depth - axis_depth), -yield_strength), yield_strength)
        force += area * stress
        moment += area * stress * (depth - axis_depth)
    return force, moment


@njit
def moments_by_bisection(curvatures):
    moments = np.empty(curvatures.size)
    for i, curvature in enumerate(curvatures):
        above, below = 0.0, work.HEIGHT
        for _ in range(40):
            axis_depth = (above + below) / 2
            force, moments[i] = force_and_moment(axis_depth, curvature)
            if force > 0:
                above = axis_depth
            else:
                below = axis_depth
    return moments


if __name__ == "__main__":
    serve({
        "life": life,
        "history": history,
        "geometry": geometry,
        "sequence": sequence,
        "threshold": lambda: loops(work.thresholded_ranges(), THRESHOLD),
        "white": lambda: listed("white"),
        "narrow": lambda: listed("narrow"),
        "white-binned": lambda: binned("white"),
        "narrow-binned": lambda: binned("narrow"),
        "sn": sn_fit,
        "section": lambda: {"numba": Way(lambda: moments_by_bisection(work.CURVATURES))},
    })  # fmt: skip
