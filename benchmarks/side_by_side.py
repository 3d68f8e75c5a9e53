"""Time us beside the alternatives on the same work, and stop if any answer differs.

Usage: python benchmarks/side_by_side.py PEERS_PYTHON [JOB...]
"""

import json
import os
import subprocess
import sys
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from fatigue.compiled import cores

HERE = Path(__file__).parent
TIE = 1.25
"""Times within this factor of each other are a tie."""
RAINFLOW_TARGET = 3


@dataclass(frozen=True)
class Job:
    """`tolerance` is how closely the answers must agree, except for the alternatives in `looser`.

    `target` is the least ratio to the fastest of the peers, which are other people's packages.
    """

    title: str
    tolerance: float
    has_peers: bool = False
    is_threaded: bool = False
    looser: dict = field(default_factory=dict)
    target: float | None = None


def listed(title):
    return Job(title, 1e-9, has_peers=True, is_threaded=True, looser={"typhoon": 1e-6}, target=RAINFLOW_TARGET)


def binned(title):
    """typhoon has other classes, so only its number of cycles can agree closely."""
    looser = {"typhoon": [1e-6, 1e-2, 1e-2, 1e-2]}
    return Job(title, 1e-9, has_peers=True, is_threaded=True, looser=looser, target=RAINFLOW_TARGET)


JOBS = {
    "life": Job("Paris crack, constant amplitude: its life", 1e-4),
    "history": Job("The same: its length at 300 ages", 2e-4),  # late lengths magnify an error in the life
    "geometry": Job("The same in a plate of finite width: its life", 1e-4),
    "sequence": Job("Paris crack, 1e7 cycles of varying amplitude", 1e-4, is_threaded=True),
    "threshold": Job("The same with a threshold", 1e-4),
    "white": listed("Rainflow of 1e7 samples, white, listed"),
    "narrow": listed("The same, narrow-band, listed"),
    "white-binned": binned("The same, white, binned"),
    "narrow-binned": binned("The same, narrow-band, binned"),
    "sn": Job("Censored S-N fit, 125 rows", 1e-4, has_peers=True),
    "section": Job("Moment-curvature of a rectangle, 20 points", 1e-6),
}

NOTES = """
A time is the median of calls on loaded arrays, once compiled, with half the distance between the quartiles. A ratio is
the alternative's time over ours. Alternatives other than pyLife, typhoon and lifelines are in `benchmarks/plain.py`.

- One crack, and the section: we check the input and build a table or a section that serves any case. Plain code is
  written for the one case.
- Varying amplitude: we use {threads} threads, and the alternatives one. Our lead over stepping cycle by cycle is mostly a
  better method, which sums the ranges' powers. The separated alternatives use it too.
- With a threshold we step through the cycles in one thread. The separated loop holds only for a constant geometry factor.
- Rainflow: we also look for missing samples, and use {threads} threads. typhoon uses threads too, and float32; the others
  use one thread and float64. pyLife lists each cycle's two ends, and typhoon gives them as a dictionary.
- Binned: typhoon puts each cycle's two ends in classes, and the others its range and mean, with the same width.
- S-N fit: our time includes reading the table. lifelines is a general regression, which differentiates
  automatically and also gives standard errors.
"""


def measure(python, script, name, **variables):
    """The answer and the times of each way in which a side does the job."""
    environment = {key: value for key, value in os.environ.items() if key != "FATIGUE_THREADS"} | variables
    output = subprocess.check_output([python, HERE / script, name], env=environment, text=True)
    return json.loads(output.splitlines()[-1])


def checked_difference(title, answer, expected, tolerance):
    """The greatest relative difference between two answers. `tolerance` is for all their numbers, or for each."""
    if np.shape(answer) != np.shape(expected):
        raise SystemExit(f"{title}: the answers have {np.size(answer)} and {np.size(expected)} numbers.")
    differences = np.abs(np.subtract(answer, expected)) / np.maximum(np.abs(expected), 1e-300)
    if not (differences <= tolerance).all():
        raise SystemExit(f"{title}: the answers differ by {differences.max():.1e}.")
    return differences.max()


def difference_from(job, ours, way, other):
    tolerance = job.looser.get(way, job.tolerance)
    return checked_difference(f"{job.title}, beside {way}", ours["answer"], other["answer"], tolerance)


def median(measured):
    return np.median(measured["times"])


def shown_seconds(seconds):
    rounded = float(f"{seconds:.3g}")
    if rounded >= 1:
        return f"{rounded:g} s"
    if rounded >= 1e-3:
        return f"{rounded * 1e3:g} ms"
    return f"{rounded * 1e6:g} µs"


def shown_time(measured):
    low, middle, high = np.quantile(measured["times"], [0.25, 0.5, 0.75])
    if len(measured["times"]) == 1:
        return shown_seconds(middle)
    return f"{shown_seconds(middle)} ± {(high - low) / 2 / middle:.0%}"


def shown_ratio(ratio):
    if ratio < 1:
        return f"{ratio:.2g}"
    return f"{ratio:.1f}" if ratio < 10 else f"{ratio:,.0f}"


def verdict(ratio):
    if ratio > TIE:
        return shown_ratio(ratio)
    return shown_ratio(ratio) + (", a tie" if ratio >= 1 / TIE else ", we lose")


def shown_target(target, ratio):
    return f"{target:.2g}, {'met' if ratio >= target else 'missed'}"


def row(name, peers_python):
    job = JOBS[name]
    ours = measure(sys.executable, "ours.py", name)["ours"]
    alternatives = measure(sys.executable, "plain.py", name, OPENBLAS_NUM_THREADS="1")  # more only slow small arrays
    peers = measure(peers_python, "theirs.py", name) if job.has_peers else {}
    alternatives |= peers
    differences = {way: difference_from(job, ours, way, other) for way, other in alternatives.items()}

    in_one_thread = ""
    if job.is_threaded:
        alone = measure(sys.executable, "ours.py", name, FATIGUE_THREADS="1")["ours"]
        difference_from(job, ours, "one thread", alone)
        in_one_thread = shown_time(alone)

    ratios = {way: median(other) / median(ours) for way, other in alternatives.items()}
    fastest, *slower = sorted(ratios, key=ratios.get)
    return {
        "Work": job.title,
        "Ours": shown_time(ours),
        "In one thread": in_one_thread,
        "Fastest alternative": fastest,
        "Its time": shown_time(alternatives[fastest]),
        "Ratio": verdict(ratios[fastest]),
        "Answers differ by": f"{differences[fastest]:.0e}" if differences[fastest] else "0",
        "Ratios of slower ones": "; ".join(f"{way}: {shown_ratio(ratios[way])}" for way in slower),
        "Target beside the peers": shown_target(job.target, min(map(ratios.get, peers))) if job.target else "",
    }


def print_cells(cells):
    print("|", " | ".join(cells), "|", flush=True)


def main(peers_python, *chosen):
    if unknown := [name for name in chosen if name not in JOBS]:
        raise SystemExit(f"There is no job '{unknown[0]}'. Choose from {', '.join(JOBS)}.")
    for number, name in enumerate(chosen or JOBS):
        cells = row(name, peers_python)
        if number == 0:
            print_cells(cells.keys())
            print_cells("---" for _ in cells)
        print_cells(cells.values())
    print(NOTES.format(threads=cores()), end="")


if __name__ == "__main__":
    if len(sys.argv) < 2:
        raise SystemExit(__doc__)
    main(*sys.argv[1:])
