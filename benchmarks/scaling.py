"""How time and memory grow with the work, what a second thread gives, and the times of common calls."""

import json
import os
import subprocess
import sys
import tempfile
import time
import tomllib
from pathlib import Path

import numpy as np
import pandas as pd

import fatigue
from fatigue.growth.integrate import constant_amplitude_lives
from fatigue.growth.law import GrowthLaw
from fatigue.members.splice.bond_stress import unit_shape

ROOT = Path(__file__).parents[1]
SPLICE = ROOT / "runs" / "splice-carbon.toml"
SERIES = ROOT / "calibration" / "data" / "lap-splices.csv"


def signal(size, folder):
    with open(folder / "signal.npy", "wb") as file:
        np.lib.format.write_array_header_1_0(file, {"descr": "<f8", "fortran_order": False, "shape": (size,)})
        for seed in range(size // 1_000_000):
            np.random.default_rng(seed).standard_normal(1_000_000).tofile(file)
    return lambda: fatigue.count(folder / "signal.npy", exponent=5)


def series(size, folder):
    rows = pd.concat([pd.read_csv(SERIES)] * (size // 48))
    return lambda: fatigue.calibrate(rows, SPLICE)


def batch(size, folder=None):
    peak = np.random.default_rng(0).uniform(0.5, 0.95, size)
    return lambda: constant_amplitude_lives(GrowthLaw(alpha=1e9, beta=25), unit_shape(), peak, peak)


def samples(size, folder):
    case = tomllib.loads(SPLICE.read_text())
    case["concrete"]["strength"] = {"distribution": "lognormal", "mean": "42 MPa", "cov": 0.1}
    case["loading"]["max"] = {"distribution": "normal", "mean": "200 kN", "sd": "10 kN"}
    return lambda: fatigue.reliability(case, samples=size)


def grid(size, folder):
    vary = {"loading.max": [f"{x} kN" for x in np.linspace(150, 290, size // 10)], "concrete.strength": "31:40:1 MPa"}
    return lambda: fatigue.sweep(SPLICE, vary=vary, out=folder / "sweep.h5", overwrite=True)


def plated(size, folder):
    def call():
        result = fatigue.predict(ROOT / "runs" / "plated-beam.toml")
        return result.history, result.to_dict()

    return call


SIZED = {
    "Samples of a .npy signal, counted": (signal, 10**7, 10**8),
    "Rows of a series, calibrated with intervals": (series, 48, 480),
    "Lives in a batch": (batch, 10**6, 10**7),
    "Samples of a splice's inputs": (samples, 2**13, 2**16),
    "Cases in a sweep": (grid, 2000, 20_000),
    "Plated prediction with interval and history": (plated, 1),
}


def measure(name, size):
    """In a process of its own, so that the peak memory is this job's."""
    import resource

    with tempfile.TemporaryDirectory() as folder:
        prepare = SIZED[name][0]
        call = prepare(size, Path(folder))
        times = []
        while sum(times[1:]) < 2 and sum(times) < 12:
            start = time.perf_counter()
            call()
            times.append(time.perf_counter() - start)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    print(json.dumps([float(np.median(times[1:] or times)), peak]))


def threads():
    call = batch(4_000_000)
    times = {"1": [], "2": []}
    lives = {}
    for count in ["1", "2"] * 9:
        os.environ["FATIGUE_THREADS"] = count
        start = time.perf_counter()
        lives[count] = call()
        times[count].append(time.perf_counter() - start)
    if not np.array_equal(lives["1"], lives["2"]):
        raise SystemExit("One thread and two give different lives.")
    print(
        f"\nTwo threads give {np.median(times['1']) / np.median(times['2']):.2f} times one on a batch, with identical lives."
    )


def main():
    print("\n| Work | Size | Time | Peak memory |\n| --- | --- | --- | --- |")
    for name, (_, *sizes) in SIZED.items():
        for size in sizes:
            seconds, peak = json.loads(subprocess.check_output([sys.executable, __file__, name, str(size)]))
            print(f"| {name} | {size:,} | {seconds:.3g} s | {peak:.0f} MB |", flush=True)
    threads()


if __name__ == "__main__":
    measure(sys.argv[1], int(sys.argv[2])) if sys.argv[1:] else main()
