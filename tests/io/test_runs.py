"""Storing, opening and exporting runs, through the command line."""

import errno
import json
import os
import subprocess
import sys
from pathlib import Path

import h5py
import openpyxl
import pandas as pd
import pytest
from support import ROOT, RUNS, case, write

import fatigue

CARBON = RUNS / "splice-carbon.toml"


@pytest.mark.parametrize("kind", ["splice", "plated-beam", "joint", "crack"])
def test_a_new_case_runs(cli, kind):
    Path("c.toml").write_text(cli("new", kind).out)
    run = cli("predict", "c.toml", "--out", "r.h5", "--plot", "r.png")
    assert run.status == 0 and "90 % interval" in run.out
    assert Path("r.png").read_bytes().startswith(b"\x89PNG")
    assert fatigue.open_run("r.h5").crack_length[-1] > 0


def test_one_bad_case_does_not_stop_the_rest(cli):
    run = cli("predict", CARBON, "absent.toml", RUNS / "splice-blocks.toml", "--json")
    first, bad, last = run.lines
    assert run.status == 2 and list(bad) == ["error"] and "absent.toml" in bad["error"]
    assert (first["mode"], last["mode"]) == ("bond", "bar")
    assert set(first["modes"]["bond"]) >= {"cycles", "cycles_p05", "cycles_p95"}


def test_the_run_opens_without_the_package_and_can_be_repeated(cli):
    printed = cli("predict", CARBON, "--out", "r.h5", "--json").json
    script = (
        "import sys; sys.modules['fatigue'] = None; import xarray, h5py;"
        "d = xarray.open_dataset('r.h5'); assert all(v.attrs['units'] and v.attrs['long_name'] for v in"
        " d.variables.values()); print(float(d.slip[-1]) == h5py.File('r.h5')['slip'][-1], d.deflection.dims)"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "True ('cycle',)"
    stored = fatigue.open_run("r.h5").attrs
    again = fatigue.predict(json.loads(stored["case"]), constants=json.loads(stored["constants"]))
    assert (again.cycles, again.cycles_p05) == (printed["cycles"], printed["cycles_p05"])


def test_export_keeps_numbers_as_numbers_and_text_as_text(cli):
    cli("predict", write("c.toml", case(title="=SUM(A1)")), "--out", "r.h5")
    assert cli("export", "r.h5", "--to", "r.csv").status == cli("export", "r.h5", "--to", "r.xlsx").status == 0
    slip = fatigue.open_run("r.h5").slip.values
    assert pd.read_csv("r.csv")["slip [mm]"].values == pytest.approx(slip, rel=1e-12)
    assert pd.read_excel("r.xlsx", engine="openpyxl")["slip [mm]"].values == pytest.approx(slip, rel=1e-12)
    title = openpyxl.load_workbook("r.xlsx")["case"]["B1"]
    assert (title.value, title.data_type) == ("=SUM(A1)", "s")


@pytest.mark.parametrize(("failure", "status"), [(OSError(errno.ENOSPC, "full"), 2), (KeyboardInterrupt(), 130)])
def test_a_failed_write_leaves_the_earlier_file_whole(cli, monkeypatch, failure, status):
    Path("r.h5").write_bytes(b"earlier")

    def fail(descriptor):
        raise failure

    monkeypatch.setattr(os, "fsync", fail)
    assert cli("predict", CARBON, "--out", "r.h5").status == status
    assert os.listdir() == ["r.h5"] and Path("r.h5").read_bytes() == b"earlier"


def test_an_output_never_replaces_an_input(cli):
    write("c.toml", case())
    assert "already an input" in cli("predict", "c.toml", "--out", "./c.toml").err
    assert fatigue.load_case("c.toml").written == case()


def test_files_that_are_not_our_runs_say_so(cli):
    cli("predict", CARBON, "--out", "r.h5")
    Path("cut.h5").write_bytes(Path("r.h5").read_bytes()[:20_000])
    with h5py.File("foreign.h5", "w") as file:
        file["x"] = [1]
    with h5py.File("r.h5", "a") as file:
        file.attrs["format_version"] = 99
    for name, words in [("cut.h5", "truncated"), ("foreign.h5", "foreign"), ("r.h5", "newer"), (CARBON, "not an HDF5")]:
        run = cli("export", name, "--to", "x.csv")
        assert run.status == 2 and words in run.err


def test_help_loads_nothing_heavy():
    trace = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "fatigue", "--help"], capture_output=True, text=True
    )
    loaded = {line.rpartition("|")[2].strip() for line in trace.stderr.splitlines()}
    assert "predict" in trace.stdout and "typer" in loaded
    assert not loaded & {"numba", "xarray", "numpy", "pandas", "pint"}


@pytest.mark.skipif(sys.platform != "linux", reason="limits the size of files")
def test_a_disk_that_fills_gives_one_message_and_loses_nothing(cli):
    cli("predict", CARBON, "--out", "r.h5")
    Path("r.xlsx").write_bytes(b"earlier")
    command = [
        "sh",
        "-c",
        'ulimit -f 20; exec "$@"',
        "sh",
        sys.executable,
        "-B",
        "-m",
        "fatigue",
        "export",
        "r.h5",
        "--to",
        "r.xlsx",
    ]
    run = subprocess.run(command, capture_output=True, text=True)
    assert (run.returncode, len(run.stderr.splitlines())) == (2, 1) and "r.xlsx: cannot be written" in run.stderr
    assert sorted(os.listdir()) == ["r.h5", "r.xlsx"] and Path("r.xlsx").read_bytes() == b"earlier"


@pytest.mark.parametrize(
    "slip",
    [
        lambda result: result.life_at(survival=95),
        lambda result: result.survival("50 years"),
        lambda result: result.state(-1),
        lambda result: fatigue.predict(pd.DataFrame()),
        lambda result: fatigue.export(fatigue.capacity(CARBON), "x.csv"),
        lambda result: fatigue.design(RUNS / "retrofit.toml", vary="splice.length", life=50),
        lambda result: fatigue.load_case(case(bars__0__area="314 mm2")),
    ],
)
def test_slips_in_python_raise_input_errors(slip):
    with pytest.raises(fatigue.InputError):
        slip(fatigue.predict(CARBON))


def test_a_prediction_is_exported_directly(tmp_path):
    result = fatigue.predict(CARBON)
    fatigue.export(result, tmp_path / "r.csv")
    assert pd.read_csv(tmp_path / "r.csv").cycle.size == result.history.cycle.size


def test_an_export_in_us_units(cli):
    """An inch is 25.4 mm, a kip 4.4482 kN, and a ksi 6.8948 MPa."""
    cli("predict", RUNS / "splice-carbon.toml", "--out", "run.h5")
    for units in ("si", "us"):
        assert cli("export", "run.h5", "--to", f"{units}.xlsx", "--units", units).status == 0
    si, us = (pd.read_excel(f"{units}.xlsx", engine="openpyxl", sheet_name=None) for units in ("si", "us"))
    pairs = [("slip [mm]", "slip [in]", 25.4), ("peak_load [kN]", "peak_load [kip]", 4.4482), ("cycle", "cycle", 1)]
    for metric, customary, size in [*pairs, ("bar_stress [MPa]", "bar_stress [ksi]", 6.8948)]:
        assert us["history"][customary].to_numpy() * size == pytest.approx(si["history"][metric].to_numpy(), rel=1e-4)
    assert us["bond_stress"].columns[0].endswith("position in in")
    assert us["bond_stress"].columns[-1] == pytest.approx(300 / 25.4)
    assert "Give si or us" in cli("export", "run.h5", "--to", "x.csv", "--units", "imperial").err


def test_a_size_outside_the_tests_comes_back_as_typed():
    warnings = fatigue.predict(ROOT / "tests" / "faults" / "codes" / "aci-440-incomplete.toml").warnings
    assert any("beam height of 42 in " in warning for warning in warnings)
