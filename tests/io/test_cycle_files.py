"""The files of cycles that `count` writes, and reading them back."""

import os
import signal
import subprocess
import sys
import threading
from pathlib import Path

import h5py
import numpy as np
import pandas as pd
import pyarrow.parquet
import pytest
import rainflow
import xarray as xr
from hypothesis import example, given
from hypothesis import strategies as st
from support import ROOT, case

import fatigue
from fatigue.io.cycle_files import as_csv, as_netcdf
from fatigue.io.cycle_files.columns import headings_of

E1049 = [-2, 1, -3, 5, -1, 3, -4, 4, -2]
SUFFIXES = [".csv", ".h5", ".parquet"]
finite = st.floats(-1e300, 1e300)


def noise(size):
    return np.random.default_rng(0).standard_normal(size)


def frame_of(path):
    """The file as other programs read it."""
    if path.suffix == ".csv":
        return pd.read_csv(path, dtype=str).map(float).rename(columns=lambda name: name.split()[0])
    if path.suffix == ".parquet":
        return pd.read_parquet(path)
    return xr.load_dataset(path, engine="h5netcdf").to_dataframe()


def test_the_text_of_the_standard_s_example(tmp_path):
    fatigue.count({"load [kN]": E1049}, times=True, rate=10, out=tmp_path / "c.csv")
    assert (tmp_path / "c.csv").read_text().splitlines() == [
        "range [kN],mean [kN],cycles,start [s],end [s]",
        "3.0,-0.5,0.5,0,0.1",
        "4.0,-1.0,0.5,0.1,0.2",
        "4.0,1.0,1,0.4,0.5",
        "8.0,1.0,0.5,0.2,0.3",
        "9.0,0.5,0.5,0.3,0.6",
        "8.0,0.0,0.5,0.6,0.7",
        "6.0,1.0,0.5,0.7,0.8",
    ]


@given(st.lists(st.tuples(*[finite] * 5), min_size=1, max_size=8))
@example([(5e-324, -0.0, 1 / 3, 0.1 + 0.2, 1e16), (1e-7, 1e22, 100.0, 1234567890.1234567, 10.05)])
def test_csv_holds_ranges_and_means_exactly_and_the_rest_to_15_digits(tmp_path_factory, rows):
    path = tmp_path_factory.getbasetemp() / "digits.csv"
    with as_csv.opened(path, headings_of(None, "s")) as add:
        add(list(np.array(rows).T))
    written = [[float(cell) for cell in line.split(",")] for line in path.read_text().splitlines()[1:]]
    assert written == [[*row[:2], *(float(f"{x:.15g}") for x in row[2:])] for row in rows]


@pytest.mark.parametrize("times", [False, True])
@pytest.mark.parametrize("suffix", [*SUFFIXES, ".NC", ".hdf5"])
def test_every_cycle_is_written_as_the_rainflow_package_finds_it(tmp_path, monkeypatch, suffix, times):
    monkeypatch.setattr("fatigue.io.signals.CHUNK", 30_000)
    samples = noise(40_000)
    fatigue.count(samples, times=times, out=tmp_path / f"c{suffix}")
    names = ["range", "mean", "cycles", "start", "end"][: 5 if times else 3]
    written = frame_of(tmp_path / f"c{suffix}")
    assert list(written.columns) == names
    expected = sorted(list(cycle[: len(names)]) for cycle in rainflow.extract_cycles(samples.tolist()))
    assert sorted(written.to_numpy().tolist()) == expected


def test_units_are_stored(cli):
    Path("s.csv").write_text("time [s],strain [µm/m]\n" + "".join(f"{i},{x}\n" for i, x in enumerate(E1049)), "utf-8")
    for name in ("c.nc", "c.parquet"):
        assert cli("count", "s.csv", "--times", "--out", name).status == 0
    unit = cli("count", "s.csv", "--json").json["unit"]
    units = {name: values.attrs["units"] for name, values in xr.load_dataset("c.nc", engine="h5netcdf").items()}
    assert units == {"range": unit, "mean": unit, "cycles": "1", "start": "s", "end": "s"}
    assert pyarrow.parquet.read_schema("c.parquet").field("range").metadata == {b"units": unit.encode()}


@pytest.mark.parametrize(
    ("name", "unit", "samples"),
    [
        ("splice-carbon", "kN", 120 + 25 * noise(300)),
        ("splice-carbon", "kip", [5, 45]),
        ("plated-beam", "MPa", 150 + 30 * noise(300)),
        ("plated-beam", "µm/m", 750 + 150 * noise(300)),
    ],
    ids=["force", "one half cycle", "stress", "strain"],
)
def test_each_format_is_the_same_loading(tmp_path, name, unit, samples):
    def life(path):
        return fatigue.predict(case(name, loading={"histogram_file": str(path)})).cycles

    rows = [
        f"{size!r},{mean!r},{n}"
        for size, mean, n, *_ in rainflow.extract_cycles([float(x) for x in (samples[0], *samples)])
    ]
    (tmp_path / "by_hand.csv").write_text("\n".join([f"range [{unit}],mean [{unit}],cycles", *rows]), "utf-8")
    expected = life(tmp_path / "by_hand.csv")
    assert 1 < expected < np.inf
    for suffix in SUFFIXES:
        fatigue.count({f"gauge [{unit}]": samples}, times=True, out=tmp_path / f"c{suffix}")
        assert life(tmp_path / f"c{suffix}") == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_a_flat_signal_gives_a_file_with_no_rows(tmp_path, suffix):
    path = tmp_path / f"c{suffix}"
    fatigue.count({"load [kN]": [3, 3, 3]}, out=path)
    assert frame_of(path).shape == (0, 3)
    with pytest.raises(fatigue.FatigueError, match="no rows of data"):
        fatigue.predict(case(loading={"histogram_file": str(path)}))


def test_cycles_are_exported_but_are_no_run(cli):
    fatigue.count({"load [kN]": E1049}, out="c.h5")
    assert cli("export", "c.h5", "--to", "c.csv").status == 0
    assert pd.read_csv("c.csv")["range [kN]"].tolist() == [3, 4, 4, 8, 9, 8, 6]
    assert cli("report", "c.h5", "--out", "r.html").status == 2


def test_cycles_of_a_newer_format_are_refused(tmp_path):
    fatigue.count({"load [kN]": E1049}, out=tmp_path / "c.h5")
    with h5py.File(tmp_path / "c.h5", "r+") as file:
        file.attrs["format_version"] = 99
    with pytest.raises(fatigue.FatigueError, match="version 99"):
        fatigue.predict(case(loading={"histogram_file": str(tmp_path / "c.h5")}))


def test_a_format_is_refused_before_the_signal_is_opened(cli, monkeypatch):
    assert ".csv, .h5, .hdf5, .nc or .parquet" in cli("count", "absent.npy", "--out", "c.xlsx").err
    monkeypatch.setitem(sys.modules, "pyarrow", None)
    refused = cli("count", "absent.npy", "--out", "c.parquet")
    assert refused.status == 2 and "c.parquet" in refused.err and "extra 'formats'" in refused.err
    np.save("s.npy", E1049)
    assert cli("count", "s.npy", "--out", "c.csv").status == 0


def test_cycles_never_replace_their_signal(tmp_path):
    with h5py.File(tmp_path / "s.h5", "w") as file:
        file["force"] = E1049
    with pytest.raises(fatigue.InputError, match="is the signal itself"):
        fatigue.count(tmp_path / "s.h5", out=tmp_path / "s.h5")


def is_alone_and_unchanged(path):
    return list(path.parent.iterdir()) == [path] and path.read_text() == "earlier"


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_a_late_gap_leaves_the_earlier_file(tmp_path, monkeypatch, suffix):
    monkeypatch.setattr("fatigue.io.signals.CHUNK", 100)
    path = tmp_path / f"c{suffix}"
    path.write_text("earlier")
    with pytest.raises(fatigue.InputError, match="sample 250"):
        fatigue.count(np.append(noise(250), np.nan), out=path)
    assert is_alone_and_unchanged(path)


@pytest.mark.skipif(sys.platform == "win32", reason="sends a signal to a thread")
def test_ctrl_c_while_hdf5_writes_leaves_the_earlier_file(tmp_path, monkeypatch):
    write = as_netcdf._FileThatKeepsErrors.write
    presses = [signal.SIGINT]

    def interrupted_write(file, data):
        is_a_chunk_of_cycles = len(data) > 30_000
        if is_a_chunk_of_cycles and presses:
            signal.pthread_kill(threading.main_thread().ident, presses.pop())
        return write(file, data)

    monkeypatch.setattr(as_netcdf._FileThatKeepsErrors, "write", interrupted_write)
    path = tmp_path / "c.h5"
    path.write_text("earlier")
    earlier_handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            fatigue.count(noise(1000), out=path)
    finally:
        signal.signal(signal.SIGINT, earlier_handler)
    assert is_alone_and_unchanged(path)


WITH_LITTLE_ROOM = """
import resource, sys, numpy, fatigue, fatigue.compiled
fatigue.compiled.interpret_small_calls(60)
for room in (0, 2_000, 12_000):
    resource.setrlimit(resource.RLIMIT_FSIZE, (room, resource.RLIM_INFINITY))
    for path in sys.argv[1:]:
        try:
            fatigue.count(numpy.random.default_rng(0).standard_normal(3000), out=path)
        except fatigue.InputError as error:
            print(error)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="limits the size of files")
def test_a_full_disk_gives_one_message_and_leaves_the_earlier_file(tmp_path):
    paths = [tmp_path / suffix[1:] / f"c{suffix}" for suffix in SUFFIXES]
    for path in paths:
        path.parent.mkdir()
        path.write_text("earlier")
    environment = os.environ | {"PYTHONDONTWRITEBYTECODE": "1"}
    command = [sys.executable, "-c", WITH_LITTLE_ROOM, *paths]
    finished = subprocess.run(command, capture_output=True, text=True, cwd=ROOT, env=environment)
    assert (finished.returncode, finished.stderr) == (0, "")
    assert finished.stdout.count("cannot be written (file too large)") == 9
    assert all(map(is_alone_and_unchanged, paths))
