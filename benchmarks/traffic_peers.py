"""The work of `traffic.py`, and the peers' side of it. It runs in their environment, and only numbers come back.

Usage: PEERS_PYTHON benchmarks/traffic_peers.py WAY LORRIES STEP

PyBTLS and PyCBA are under the (A)GPL, and are used through their documented interfaces. Lengths are in m and forces in kN.
Each way is timed on one thread, from lorries in memory and influence lines that are ready, to the counted cycles.
"""

import contextlib
import io
import json
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

SPANS = [15.0, 20.0, 15.0]
SECTIONS = [3, 4.5, 6, 7.5, 9, 12, 15, 18, 21, 23, 25, 28, 32, 35, 38, 41, 42.5, 44, 45.5, 47]
"""Where the moment is counted. PyCBA gives it at hundredths of a span, and these are among them."""
POWER = 5
"""The answer is the sum of count * range^POWER at each section."""

_KINDS = [
    ([70, 130], [4.5]),
    ([70, 120, 120], [4.2, 1.3]),
    ([70, 150, 90, 90, 90], [3.2, 5.2, 1.3, 1.3]),
    ([70, 140, 90, 90], [3.4, 6.0, 1.8]),
    ([70, 130, 90, 80, 80], [4.8, 3.6, 4.4, 1.3]),
]
_SHARES = [0.2, 0.05, 0.5, 0.15, 0.1]
"""Fatigue load model 4 of EN 1991-2, for long distances."""
_RESTRAINTS = [-1, 0] * (len(SPANS) + 1)
_STIFFNESS = 1e6
_NODE_SPACING = 0.25
_SPEED = 20.0
_HEADWAY = 4.0
"""In seconds. A lorry has then left the bridge before the next one comes."""
_SAMPLES_AT_ONCE = 200_000
"""Of one section's history, so that it stays in the processor's cache."""


def lorries(count, seed=0):
    """Axle loads padded with zeros, and distances behind the first axle. As in a record, no two lorries are alike."""
    random = np.random.default_rng(seed)
    kind = random.choice(len(_KINDS), count, p=_SHARES)
    axles = np.array([np.pad(loads, (0, 5 - len(loads))) for loads, _ in _KINDS])[kind]
    spacings = np.array([np.pad(gaps, (1, 4 - len(gaps))) for _, gaps in _KINDS])[kind]
    axles = axles * random.lognormal(-0.3, 0.25, (count, 1)) * random.lognormal(0.0, 0.1, axles.shape)
    return axles, np.cumsum(spacings * random.uniform(0.9, 1.1, spacings.shape), axis=1)


def each_lorry(axles, behind):
    """Its loads and its spacings."""
    for loads, distances in zip(axles, behind, strict=True):
        yield loads[loads > 0], np.diff(distances[loads > 0])


def influence_lines():
    """PyCBA's: the positions and ordinates of each section's."""
    import pycba

    lines = pycba.InfluenceLines(np.array(SPANS), _STIFFNESS, np.array(_RESTRAINTS))
    lines.create_ils(step=_NODE_SPACING)
    return [lines.get_il(section, "M") for section in SECTIONS]


def by_pybtls(axles, behind, step, folder):
    """Its simulation and its own rainflow, in C++. It may simplify the lines, the more so where the step is coarse."""
    import pybtls

    bridge = pybtls.Bridge(sum(SPANS), no_lane=1)
    for positions, ordinates in influence_lines():
        line = pybtls.InfluenceLine("discrete")
        line.set_IL(position=positions, ordinate=ordinates, compress_tolerance=max(step / 100, 0.001))
        bridge.add_load_effect(line)
    vehicles = []
    for number, (loads, spacings) in enumerate(each_lorry(axles, behind), start=1):
        vehicle = pybtls.Vehicle(loads.size)
        vehicle.set_axle_weights(loads.tolist())
        vehicle.set_axle_spacings([*spacings, 0.0])
        vehicle.set_axle_widths([2.0] * loads.size)
        vehicle.set_velocity(_SPEED)
        vehicle.set_direction(1)
        vehicle.set_local_lane(1)
        vehicle.set_trans(1.8)
        vehicle.set_time(number * _HEADWAY)
        vehicles.append(vehicle)
    traffic = pybtls.TrafficLoader(no_lane=1)
    traffic.add_traffic(vehicles)
    output = pybtls.OutputConfig()
    output.set_fatigue_output(write_rainflow_output=True, rainflow_decimal=0)
    simulation = pybtls.Simulation(folder)
    simulation.add_sim(bridge=bridge, traffic=traffic, output_config=output, time_step=step / _SPEED, tag="record")

    def answer(_):
        tables = simulation.get_output()["record"].read_data("fatigue_rainflow")
        in_order = sorted(tables, key=lambda name: int(name.rsplit("_", 1)[1]))
        return [float(tables[name].iloc[:, 1] @ tables[name].iloc[:, 0].astype(float) ** POWER) for name in in_order]

    return lambda: simulation.run(no_core=1), answer


def _counters():
    """PyCBA has no rainflow of its own."""
    from pylife.stress import rainflow

    return [rainflow.FourPointDetector(recorder=rainflow.LoopValueRecorder()) for _ in SECTIONS]


def _power_sums(counters):
    """What is left open closes against itself."""
    sums = []
    for counter in counters:
        counter.process(np.array(counter.residuals), flush=True)
        ranges = np.abs(np.subtract(counter.recorder.values_from, counter.recorder.values_to))
        sums.append(float(np.sum(ranges**POWER)))
    return sums


def by_pycba(axles, behind, step, folder):
    """Its own moving load, which solves the beam at each step."""
    import pycba

    counters = _counters()

    def count():
        for loads, spacings in each_lorry(axles, behind):
            beam = pycba.BeamAnalysis(SPANS, _STIFFNESS, _RESTRAINTS)
            bridge = pycba.BridgeAnalysis(beam, pycba.Vehicle(spacings, loads))
            bridge.run_vehicle(step)
            places = bridge.vResults[0].results.x
            moments = np.array([result.results.M for result in bridge.vResults])
            for counter, section in zip(counters, SECTIONS, strict=True):
                counter.process(np.append(moments[:, np.isclose(places, section).argmax()], 0.0))
        return counters

    return count, _power_sums


def by_script(axles, behind, step, folder):
    """PyCBA's influence lines, shifted and summed by a sparse product for many lorries at once. Axles fall on the steps."""
    from scipy import linalg, sparse

    shifts = np.rint(behind / step).astype(int)
    grid = np.arange(0.0, sum(SPANS) + step / 2, step)
    padding = np.zeros(shifts.max())
    shifted_lines = [
        linalg.toeplitz(np.append(0.0, padding), np.append(np.interp(grid, *line), padding))
        for line in influence_lines()
    ]
    at_once = _SAMPLES_AT_ONCE // grid.size
    counters = _counters()

    def count():
        for first in range(0, len(axles), at_once):
            loads, columns = axles[first : first + at_once], shifts[first : first + at_once]
            rows, axle = np.nonzero(loads)
            by_shift = sparse.csr_array(
                (loads[rows, axle], (rows, columns[rows, axle])), (len(loads), padding.size + 1)
            )
            for counter, shifted in zip(counters, shifted_lines, strict=True):
                counter.process((by_shift @ shifted).ravel())
        return counters

    return count, _power_sums


def main(way, count, step):
    prepare = {"pybtls": by_pybtls, "pycba": by_pycba, "script": by_script}[way]
    with tempfile.TemporaryDirectory() as folder, contextlib.redirect_stdout(io.StringIO()):
        call, answer = prepare(*lorries(int(count)), float(step), Path(folder))
        start = time.perf_counter()
        outcome = call()
        seconds = time.perf_counter() - start
        sums = answer(outcome)
    print(json.dumps({"seconds": seconds, "answer": sums}))


if __name__ == "__main__":
    main(*sys.argv[1:])
