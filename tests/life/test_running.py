"""Sums and maxima along a timeline, against a list of every cycle."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fatigue.life.fate import BONDED, CRACKED, PLAIN, TIED, PlateFate
from fatigue.life.running import RunningMaximum, RunningSums
from fatigue.life.steps import steps_of

a_period = st.tuples(st.integers(1, 40), st.lists(st.integers(1, 6), min_size=1, max_size=7))
timelines = st.lists(a_period, min_size=1, max_size=4)
"""Of each period, its cycles and those of each step in its pass."""
seeds = st.integers(0, 10**6)
FIRST_CYCLE = -15


def laid_out(periods):
    """The steps, and the step that each cycle belongs to."""
    cycles = [count for count, _ in periods]
    begin = FIRST_CYCLE + np.cumsum([0, *cycles[:-1]])
    step_of_cycle, first = [], 0
    for count, one_pass in periods:
        step_of_cycle += list(np.resize(first + np.repeat(np.arange(len(one_pass)), one_pass), count))
        first += len(one_pass)
    return steps_of(begin, cycles, [np.array(one_pass, float) for _, one_pass in periods]), np.array(step_of_cycle)


def fates(random, cycles):
    """The cycles done at some times, and at which the plates debond and then leave their anchors."""
    done = random.integers(0, cycles + 1, 6)
    debonded = random.integers(0, cycles + 5, (6, 3))
    released = debonded + random.integers(0, 9, (6, 3))
    plates = PlateFate(
        lost_at=FIRST_CYCLE + debonded.astype(float),
        tied_until=FIRST_CYCLE + released.astype(float),
        crack_effect=random.random((6, 3)),
    )
    return done, debonded, released, plates


def states(done, debonded, released):
    cycle = np.arange(done)
    return np.where(cycle < debonded, BONDED, np.where(cycle < released, TIED, PLAIN))


@given(timelines, seeds)
def test_sums_and_maxima(periods, seed):
    steps, step_of_cycle = laid_out(periods)
    random = np.random.default_rng(seed)
    rates, values = random.random((steps.ends.size, 4, 2)), random.standard_normal((steps.ends.size, 4))
    done, debonded, released, plates = fates(random, step_of_cycle.size)
    time = FIRST_CYCLE + done.astype(float)
    sums, maximum = RunningSums(steps, rates), RunningMaximum(steps, values)
    sums_with_plates_on, sums_by_fate = sums(time, None), sums(time[:, None], plates)
    greatest_with_plates_on, greatest_by_fate = maximum(time, None), maximum(time[:, None], plates)
    for row, fate in np.ndindex(debonded.shape):
        step, state = step_of_cycle[: done[row]], states(done[row], debonded[row, fate], released[row, fate])
        from_crack = (rates[step, CRACKED] - rates[step, BONDED])[state == BONDED].sum(axis=0)
        expected = rates[step, state].sum(axis=0) + plates.crack_effect[row, fate] * from_crack
        assert sums_by_fate[:, row, fate] == pytest.approx(expected, abs=1e-9)
        assert sums_with_plates_on[:, row] == pytest.approx(rates[step, BONDED].sum(axis=0), abs=1e-9)
        assert greatest_by_fate[row, fate] == values[step, state].max(initial=-np.inf)
        assert greatest_with_plates_on[row] == values[step, BONDED].max(initial=-np.inf)
