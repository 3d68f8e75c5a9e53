"""Time whole commands beside those of an earlier commit, and stop if the answers differ.

Usage: python benchmarks/commands.py [COMMIT]

The commit is release 0.1 by default, and is taken from this repository's history. Both sides run in this environment, in
turn, after a small run that leaves their compiled code on disk.
"""

import io
import json
import os
import subprocess
import sys
import tarfile
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import xarray as xr
from side_by_side import checked_difference, print_cells, shown_ratio, shown_seconds, shown_target

ROOT = Path(__file__).parents[1]
RELEASE = "c405341"
SPLICE = ROOT / "runs" / "splice-carbon.toml"
GIRDER = ROOT / "benchmarks" / "continuous-girder.toml"
GRID = ["--vary", "loading.max=150:249:1 kN", "--vary", "splice.length=250:448:2 mm"]
SMALL_GRID = ["--vary", "loading.max=150:249:1 kN", "--vary", "splice.length=250:258:2 mm"]
MOST_GIRDER_OVER_SPLICE = 4
ROUNDS_OF_A_PREDICTION = 21

NOTES = """
A time is the median of the rounds, from the start of the process to its end. The answers are median lives, or every cycle.
Release 0.1 took a lap's strength from Orangun and linearised its uncertainty, so our sweep is given that model and agrees
closely but not exactly. Its plated beam ended with its plates and had other bar stresses (docs/upgrading.md), so there the
answers can agree only roughly. Beside a commit with today's models, all of them agree within 0.1 %.
"""


@dataclass(frozen=True)
class Side:
    """A copy of the package, and a folder for its files."""

    code: Path
    folder: Path

    def run(self, *arguments):
        """The seconds that a command takes, and what it prints."""
        environment = {key: value for key, value in os.environ.items() if key != "PYTHONDONTWRITEBYTECODE"}
        command = [sys.executable, "-m", "fatigue", *map(str, arguments)]
        start = time.perf_counter()
        done = subprocess.run(command, cwd=self.code, env=environment, stdout=subprocess.PIPE, text=True, check=True)
        return time.perf_counter() - start, done.stdout

    @property
    def chooses_lap_model(self):
        return any("strength_model" in path.read_text() for path in (self.code / "fatigue").rglob("*.py"))


def edited_case(side, name, *replacements):
    text = (ROOT / "runs" / name).read_text()
    for old, new in replacements:
        if text.count(old) != 1:
            raise SystemExit(f"runs/{name} no longer has the line {old}.")
        text = text.replace(old, new)
    (side.folder / name).write_text(text)
    return side.folder / name


def stored_sweep(side, grid, *options):
    model = [('length = "300 mm"', 'length = "300 mm"\nstrength_model = "orangun"')] if side.chooses_lap_model else []
    case, out = edited_case(side, SPLICE.name, *model), side.folder / "sweep.h5"
    seconds, _ = side.run("sweep", case, *grid, "--out", out, "--overwrite", *options)
    return seconds, xr.load_dataset(out, engine="h5netcdf")


def sweep(side, is_small):
    seconds, data = stored_sweep(side, SMALL_GRID if is_small else GRID)
    return seconds, data["cycles"].values.ravel()


def reliability(side, is_small):
    case = edited_case(
        side,
        "plated-beam.toml",
        ('strength = "5667 psi"', 'strength = { distribution = "lognormal", mean = "5667 psi", cov = 0.12 }'),
        ('max = "33 kip"', 'max = { distribution = "normal", mean = "26 kip", sd = "1.5 kip" }'),
    )
    seconds, printed = side.run("reliability", case, "--samples", 128 if is_small else 4096, "--json")
    return seconds, np.array([json.loads(printed)["cycles"]])


def count(side, is_small):
    signal, out = side.folder / "signal.npy", side.folder / "cycles.csv"
    np.save(signal, np.random.default_rng(0).normal(0, 30, 100_000 if is_small else 10_000_000))
    seconds, _ = side.run("count", signal, "--out", out)
    cycles = np.loadtxt(out, delimiter=",", skiprows=1)
    out.unlink()
    return seconds, cycles[np.lexsort(cycles.T)].ravel()


def predict(side, is_small):
    seconds, printed = side.run("predict", SPLICE, "--json")
    return seconds, np.array([json.loads(printed)["cycles"]])


@dataclass(frozen=True)
class Work:
    """`target` is the least ratio of the earlier time to ours. `tolerance` is how closely the answers must agree."""

    title: str
    run: Callable
    rounds: int
    target: float
    tolerance: float


WORK = [
    Work("A sweep of 10,000 splices over load and lap length", sweep, rounds=3, target=5, tolerance=0.02),
    Work("`reliability` of a plated beam, 4,096 samples", reliability, rounds=3, target=5, tolerance=0.1),
    Work("`count --out` of 1e7 samples to CSV", count, rounds=3, target=3, tolerance=0),
    Work("`predict` of one splice", predict, rounds=ROUNDS_OF_A_PREDICTION, target=1 / 1.2, tolerance=0.005),
]


def print_row(work, earlier, today):
    times, answers = {earlier: [], today: []}, {}
    for side in times:
        work.run(side, is_small=True)
    for side in [earlier, today] * work.rounds:
        seconds, answers[side] = work.run(side, is_small=False)
        times[side].append(seconds)
    difference = checked_difference(work.title, answers[today], answers[earlier], work.tolerance)
    theirs, ours = np.median(times[earlier]), np.median(times[today])
    target = shown_target(work.target, theirs / ours)
    shown = [shown_seconds(ours), shown_seconds(theirs), shown_ratio(theirs / ours), target]
    print_cells([work.title, *shown, f"{difference:.0e}" if difference else "0"])


def print_girder(today):
    today.run("predict", GIRDER)
    rounds = [[today.run("predict", case)[0] for case in (GIRDER, SPLICE)] for _ in range(ROUNDS_OF_A_PREDICTION)]
    girder, splice = np.median(rounds, axis=0)
    verdict = "met" if girder / splice <= MOST_GIRDER_OVER_SPLICE else "missed"
    print(
        f"\n`predict` of {GIRDER.name} takes {shown_seconds(girder)}, which is {girder / splice:.1f} times one splice's "
        f"{shown_seconds(splice)}. The target of at most {MOST_GIRDER_OVER_SPLICE} is {verdict}."
    )


def print_workers(today):
    (alone, of_one), (together, of_two) = (stored_sweep(today, GRID, "--workers", count) for count in (1, 2))
    if not of_one.identical(of_two):
        raise SystemExit("A sweep differs between one worker and two.")
    print(f"The sweep is identical on one worker ({shown_seconds(alone)}) and on two ({shown_seconds(together)}).")


def unpack(commit, folder):
    archive = subprocess.run(["git", "archive", commit, "fatigue"], cwd=ROOT, stdout=subprocess.PIPE, check=False)
    if archive.returncode:
        raise SystemExit(f"This needs a clone whose history holds the commit {commit}.")
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        for member in files:
            if member.isfile():
                (folder / member.name).parent.mkdir(parents=True, exist_ok=True)
                (folder / member.name).write_bytes(files.extractfile(member).read())


def main(commit=RELEASE):
    with tempfile.TemporaryDirectory() as theirs, tempfile.TemporaryDirectory() as ours:
        unpack(commit, Path(theirs))
        earlier, today = Side(Path(theirs), Path(theirs)), Side(ROOT, Path(ours))
        titles = ["Work", "Ours", f"Commit {commit}", "Ratio", "Target", "Answers differ by"]
        print_cells(titles)
        print_cells("---" for _ in titles)
        for work in WORK:
            print_row(work, earlier, today)
        print_girder(today)
        print_workers(today)
    print(NOTES)


if __name__ == "__main__":
    main(*sys.argv[1:])
