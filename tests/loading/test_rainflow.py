"""Rainflow counting, and the files that signals come in."""

import subprocess
import sys
from collections import Counter
from pathlib import Path

import h5py
import numpy as np
import pandas as pd
import pytest
import rainflow
from hypothesis import given, settings
from hypothesis import strategies as st
from support import OUTSIDE, needs_outside

import fatigue
from fatigue.arrays import floats
from fatigue.loading.rainflow import Rainflow, joined
from fatigue.loading.tally import Tally

E1049 = [-2, 1, -3, 5, -1, 3, -4, 4, -2]
signals = st.lists(st.integers(-4, 4), min_size=3, max_size=60)


def tallied(*columns):
    """The counts in the last column, summed for each value of the others."""
    totals = Counter()
    for *key, count in zip(*columns, strict=True):
        totals[key[0] if len(key) == 1 else tuple(key)] += count
    return dict(totals)


def by_the_package(signal):
    rows = [row[:3] for row in rainflow.extract_cycles(signal) if row[0] > 0]
    return tallied(*zip(*rows, strict=True)) if rows else {}


@pytest.mark.parametrize(
    ("signal", "flags", "expected"),
    [
        (E1049, [], {3: 0.5, 4: 1.5, 6: 0.5, 8: 1, 9: 0.5}),
        (E1049, ["--gate", 5], {6: 0.5, 8: 1, 9: 0.5}),
        (E1049, ["--bin-width", 4], {4: 2, 8: 1.5, 12: 0.5}),
        ([1, 2, 3, 4, 5], [], {4: 0.5}),
        ([1, 3], [], {2: 0.5}),
        ([7], [], {}),
        ([2, 2, 2], ["--repeat"], {}),
        ([0, 3, 3, 3, 0, 0, 3, 0], [], {3: 2}),
        ([0, 10, 4, 6, 0], ["--repeat"], {10: 1, 2: 1}),
    ],
)
def test_known_counts(cli, signal, flags, expected):
    Path("s.txt").write_text("\n".join(map(str, signal)))
    counted = cli("count", "s.txt", "--json", *flags).json
    assert tallied(counted["ranges"], counted["counts"]) == expected
    assert cli("count", "s.txt", *flags).status == 0


@settings(max_examples=300)
@given(signals)
def test_ties_and_plateaus_count_as_in_the_rainflow_package(signal):
    counted = fatigue.count(signal)
    assert tallied(counted.ranges, counted.means, counted.counts) == by_the_package(signal)


@pytest.mark.parametrize("digits", [0, 1, 12])
def test_long_signals_count_as_in_the_rainflow_package(digits):
    signal = np.random.default_rng(digits).standard_normal(300_000).round(digits)
    counted = fatigue.count(signal)
    assert tallied(counted.ranges, counted.means, counted.counts) == by_the_package(signal)


@pytest.mark.parametrize("bin_width", [None, 0.1])
def test_the_number_of_threads_changes_no_digit(monkeypatch, bin_width):
    signal = np.random.default_rng(5).standard_normal(1_100_000)

    def counted(threads):
        monkeypatch.setenv("FATIGUE_THREADS", threads)
        found = fatigue.count([signal], weights=[0.1], exponent=3.3, bin_width=bin_width)
        return found.damage, found.ranges.tobytes(), found.means.tobytes(), found.counts.tobytes()

    assert counted("1") == counted("2") == counted("3")


@pytest.mark.parametrize("gap", [np.nan, -np.inf, 9999.0, 1e35])
@pytest.mark.parametrize("sample", [0, 65_535, 549_999, 550_000, 1_099_999])
def test_one_missing_sample_is_found_anywhere_in_a_long_signal(monkeypatch, sample, gap):
    monkeypatch.setenv("FATIGUE_THREADS", "2")
    signal = np.arange(1_100_000.0) / 1e6
    signal[sample] = gap
    with pytest.raises(fatigue.InputError, match=f"sample {sample} "):
        fatigue.count(signal)


@settings(max_examples=200)
@given(signals, st.lists(st.integers(0, 60), max_size=8), st.booleans())
def test_any_split_gives_the_same_count(signal, cuts, repeated):
    def count(chunks):
        counter = Rainflow(repeated=repeated)
        return tallied(*joined([*map(counter.add, chunks), counter.finish()]))

    assert count(np.split(floats(signal), sorted(cuts))) == count([floats(signal)])


@settings(max_examples=200)
@given(signals)
def test_a_repeated_record_counts_what_one_more_pass_adds(signal):
    counted, added = fatigue.count(signal, repeat=True), Counter(by_the_package(signal * 4))
    added.subtract(by_the_package(signal * 3))
    assert tallied(counted.ranges, counted.means, counted.counts) == {key: n for key, n in added.items() if n}


def test_classes_that_coarsen_on_the_way_equal_those_made_at_the_end():
    low = np.random.default_rng(0).uniform(-5, 5, 400)
    cycles = low, low + np.geomspace(0.01, 30, 400), np.ones(400)
    growing, fixed = Tally(keep=10, classes=16), Tally(width=2.0)
    for part in zip(*(np.split(x, 20) for x in cycles), strict=True):
        growing.add(part)
    fixed.add(cycles)
    assert tallied(*growing.cycles()) == tallied(*fixed.cycles())


@given(seed=st.integers(0, 10**6), width=st.sampled_from([1e-4, 0.03, 1.0, 50.0]), drift=st.sampled_from([0, 3, -1e3]))
def test_classes_equal_a_plain_count_as_the_signal_drifts_and_grows(seed, width, drift):
    random = np.random.default_rng(seed)
    tally, expected = Tally(width=width), Counter()
    for part in range(6):
        low, high = np.sort(drift * part + random.lognormal() * random.standard_normal((2, 30)), axis=0)
        count = random.choice([0.5, 1.0], 30)
        tally.add((low, high, count))
        for least, greatest, cycles in zip(low, high, count, strict=True):
            expected[(greatest - least) // width + 1, (greatest + least) / 2 // width + 0.5] += cycles
    rows = [[size * width, mean * width, cycles] for (size, mean), cycles in sorted(expected.items())]
    assert np.column_stack(tally.cycles()).tolist() == rows


def test_arrays_and_streamed_cycles(cli):
    signal = np.random.default_rng(2).standard_normal((5000, 2))
    np.save("s.npy", signal)
    with h5py.File("s.h5", "w") as file:
        file["time"], file["run/force"] = np.arange(5000.0), signal[:, 1]
        file["run/force"].attrs["units"] = "kN"
    assert "channels 1 to 2" in cli("count", "s.npy").err
    first = cli("count", "s.npy", "--column", 2, "--exponent", 5, "--json").json
    assert cli("count", "s.h5", "--out", "c.csv", "--plot", "c.png", "--json").json["ranges"] == first["ranges"]
    written = pd.read_csv("c.csv")
    expected = sum(n * size**5 for size, n in rainflow.count_cycles(signal[:, 1]))
    assert [first["damage"], written["range [kN]"] ** 5 @ written.cycles] == pytest.approx([expected, expected])


@pytest.mark.skipif(sys.platform != "linux", reason="reads the peak memory from /proc")
def test_memory_does_not_grow_with_the_signal(tmp_path):
    def peak(samples):
        np.save(tmp_path / "s.npy", np.random.default_rng(0).standard_normal(samples))
        script = "import fatigue, sys; fatigue.count(sys.argv[1], exponent=5); print(open('/proc/self/status').read())"
        status = subprocess.check_output([sys.executable, "-c", script, tmp_path / "s.npy"], text=True)
        return int(status.split("VmHWM:")[1].split()[0]) / 1e3

    assert peak(30_000_000) < peak(6_000_000) + 40  # the signal itself grows by 192 MB


@pytest.mark.parametrize(
    ("row", "words"), [("0.3,NaN", "line 5"), ("0.3,", "line 5"), (None, "line 5: there is a gap")]
)
def test_a_gap_is_refused_or_bridged(cli, row, words):
    rows = [f"{i / 10},{x}" for i, x in enumerate(E1049)]
    rows[3:4] = [row] if row else []
    Path("s.csv").write_text("\n".join(["time [s],load [kN]", *rows]))
    refused, bridged = cli("count", "s.csv"), cli("count", "s.csv", "--bridge-gaps", "--json").json
    assert refused.status == 2 and words in refused.err and "--bridge-gaps" in refused.err
    assert tallied(bridged["ranges"], bridged["means"], bridged["counts"]) == by_the_package(E1049[:3] + E1049[4:])
    assert "bridged" in bridged["warnings"][0]


def test_several_channels_are_listed(cli):
    Path("s.csv").write_text("t,left,right\n0,1,2\n1,2,1\n2,0,5\n")
    assert "2 'left', 3 'right'" in cli("count", "s.csv").err


@needs_outside
def test_the_rail_bridge_is_counted_as_it_stands(cli):
    path = OUTSIDE / "rail-bridge-strain.txt"
    counted = cli("count", path, "--column", 2, "--json").json
    assert tallied(counted["ranges"], counted["means"], counted["counts"]) == by_the_package(np.loadtxt(path)[:, 1])
    assert "3 channels" in cli("count", path).err


@needs_outside
@pytest.mark.parametrize(
    ("name", "column", "unit"),
    [
        ("mts-german.dat", "Ch 1 Kraft", "kN"),
        ("mts-cycle-blocks.dat", "Force", "kgf"),
        ("wavematrix-german-trends.csv", "Kraft", "N"),
    ],
)
def test_machine_files_are_counted_as_they_stand(cli, name, column, unit):
    counted = cli("count", OUTSIDE / name, "--column", column, "--json").json
    assert counted["unit"] == unit and sum(counted["counts"]) > 1


def test_a_logger_s_marker_is_a_missing_value():
    with pytest.raises(fatigue.InputError, match="missing value"):
        fatigue.count({"strain": E1049 * 5 + [-7999, 0]})
