"""Time lorries over three spans beside PyBTLS and PyCBA, after checking that the answers agree; and growth with size.

Usage: python benchmarks/traffic.py PEERS_PYTHON

The lorries cross one at a time, and the moment at each section is counted by rainflow. We find each peak exactly. The peers
move the lorries in steps, so their time depends on the accuracy asked of them. They run fewer lorries, on one thread, and
their time is scaled.

The peers count one history, and we close each lorry's cycles. So their answer is checked against ours for the same lorries
as one procession, and that against ours lorry by lorry.
"""

import json
import os
import resource
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
from side_by_side import checked_difference, print_cells
from traffic_peers import POWER, SECTIONS, SPANS, lorries

HERE = Path(__file__).parent
LORRIES = 100_000
TARGET = 10
COARSE, FINE = 0.04, 0.01
"""Tolerances of the sum of count * range^5 at any section. A coarse step misses peaks, and the miss counts five times. With a
fine one, what is left is from the lines' chords and the half cycles at the ends of a short history."""
PAIRING = 0.08
"""One history pairs a lorry's peak with another's valley. That adds about 6 % where a line has two valleys alike."""
GAP = 100.0
"""From one lorry's front to the next one's, in a procession."""
PEERS = [
    ("PyBTLS", "pybtls", 0.2, COARSE, 3000),
    ("PyBTLS", "pybtls", 0.025, FINE, 300),
    ("PyCBA's moving load, with pyLife's rainflow", "pycba", 0.25, COARSE, 10),
    ("A script: PyCBA's lines, scipy and pyLife", "script", 0.25, FINE, 3000),
]
"""The title, the way, the step in m, the tolerance and the lorries that are run. PyBTLS is 4.3 % short with a step of 0.25 m.
The script's step falls on every section."""
SIZES = [(LORRIES, 20), (10 * LORRIES, 20), (LORRIES, 200)]
"""Lorries and sections."""
ONE_THREAD = dict.fromkeys(("FATIGUE_THREADS", "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"), "1")


def lines_at(sections):
    """As for a case: with a node at every eightieth of a span and at each section."""
    from fatigue.case.stations import SECTIONS_IN_A_SPAN, grid
    from fatigue.loading.crossing import Lines
    from fatigue.mechanics.continuous import ContinuousBeam, Station

    beam = ContinuousBeam(tuple(np.cumsum([0.0, *SPANS])), sum(SPANS))
    even = grid(beam, SECTIONS_IN_A_SPAN)
    positions = SECTIONS if sections == len(SECTIONS) else even[20 : 20 + sections]
    nodes = np.array(sorted({*even, *map(float, positions)}))
    ordinates = beam.influence([Station(position) for position in positions], nodes)
    return Lines(nodes, ordinates, ordinates)


def power_sums(axles, behind, lines, times=1):
    """Of a record that holds these lorries so many times over, in the chunks that a table is read in."""
    from fatigue.io.loadings.lorry_table import CHUNK_LORRIES
    from fatigue.loading.crossing import Vehicles
    from fatigue.loading.lanes import Formation, tallies_of

    def chunks():
        for weight in np.linspace(1.0, 1.1, times):  # so that no lorry comes twice
            for first in range(0, len(axles), CHUNK_LORRIES):
                rows = slice(first, first + CHUNK_LORRIES)
                yield Vehicles(weight * axles[rows], behind[rows], np.ones(len(axles[rows])))

    forward = Formation(is_backward=False)
    (tally,) = tallies_of(chunks(), [forward], [lines])[forward]
    return np.array([tally.vehicles * x.count @ (x.high - x.low) ** POWER for x in tally.effects()])


def as_one_history(axles, behind, lines):
    procession = behind + GAP * np.arange(len(axles))[:, None]
    return power_sums(axles.reshape(1, -1), procession.reshape(1, -1), lines)


def time_ours(count, sections):
    """In a process of its own, once the compiled code is loaded."""
    lines = lines_at(int(sections))
    power_sums(*lorries(1000), lines)
    axles, behind = lorries(LORRIES)
    start = time.perf_counter()
    power_sums(axles, behind, lines, times=int(count) // LORRIES)
    seconds = time.perf_counter() - start
    print(json.dumps({"seconds": seconds, "megabytes": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024}))


def run(*command, **variables):
    done = subprocess.run(list(map(str, command)), env=os.environ | variables, stdout=subprocess.PIPE, check=True)
    return json.loads(done.stdout.splitlines()[-1])


def ours(count, sections, **variables):
    return run(sys.executable, __file__, "--ours", count, sections, **variables)


def row(*cells):
    print_cells(cells)


def main(peers):
    from fatigue.compiled import cores

    by_size = {size: ours(*size) for size in SIZES}
    threaded = by_size[SIZES[0]]["seconds"]
    alone = ours(*SIZES[0], **ONE_THREAD)["seconds"]
    print(
        f"{LORRIES:,} lorries over three spans, counted at {len(SECTIONS)} sections. The target is {TARGET} times PyBTLS or PyCBA.\n"
    )
    row("Counted by", "Step", "Lorries run", "Time", "Over ours", "Over ours on one thread", "Answers differ by")
    row(*["---"] * 7)
    row(f"Ours, {cores()} threads", "exact", f"{LORRIES:,}", f"{threaded:.2f} s", "", "", "")
    row("Ours, one thread", "exact", f"{LORRIES:,}", f"{alone:.2f} s", "", "", "")
    for title, way, step, tolerance, count in PEERS:
        theirs = run(peers, HERE / "traffic_peers.py", way, count, step, **ONE_THREAD)
        work = (*lorries(count), lines_at(len(SECTIONS)))
        expected = as_one_history(*work)
        checked_difference("Ours, lorry by lorry", power_sums(*work), expected, PAIRING)
        difference = checked_difference(title, theirs["answer"], expected, tolerance)
        seconds = theirs["seconds"] * LORRIES / count
        ratios = (f"{seconds / own:,.1f}" for own in (threaded, alone))
        row(title, f"{step} m", f"{count:,}", f"{seconds:,.1f} s", *ratios, f"{100 * difference:.1f} %")
    print()
    row("Lorries", "Sections", "Time", "Peak memory")
    row(*["---"] * 4)
    for (count, sections), outcome in by_size.items():
        row(f"{count:,}", str(sections), f"{outcome['seconds']:.1f} s", f"{outcome['megabytes']:.0f} MB")


if __name__ == "__main__":
    if sys.argv[1] == "--ours":
        time_ours(*sys.argv[2:])
    else:
        main(*sys.argv[1:])
