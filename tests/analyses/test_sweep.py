"""Sweeps: their labels, and that they give the same numbers wherever they run and however they are interrupted."""

import socket
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from support import RUNS, case, write

import fatigue
from fatigue.analyses import cluster as cluster_module

CARBON = RUNS / "splice-carbon.toml"
GRID = {"loading.max": "150:299:1 kN", "concrete.strength": "30:42:4 MPa"}
FLAGS = [word for key, values in GRID.items() for word in ("--vary", f"{key}={values}")]


@pytest.fixture(scope="module")
def alone():
    return fatigue.sweep(CARBON, vary=GRID, workers=1).dataset


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def start(*flags):
    return subprocess.Popen(
        [sys.executable, "-m", "fatigue", "sweep", CARBON, *FLAGS, *map(str, flags)], stdout=subprocess.DEVNULL
    )


def test_the_grid_is_labelled_and_a_bad_case_stops_nothing(cli):
    flags = ["--vary", "loading.max=0.02 MN,0.2 MN,230 kN", "--vary", "splice.wrap.plies=0,1"]
    run = cli("sweep", CARBON, *flags, "--out", "s.h5", "--plot", "s.png", "--json")
    data = xr.load_dataset("s.h5")
    assert (run.status, run.json["failed"], data.cycles.dims) == (0, 2, ("loading.max", "splice.wrap.plies"))
    assert data["loading.max"].values.tolist() == [0.02, 0.2, 0.23] and data["loading.max"].units == "MN"
    assert data.cycles[2, 1] == fatigue.predict(CARBON).cycles and data.cycles[1, 0] < data.cycles[1, 1]
    assert np.isnan(data.cycles[0]).all() and "below its min" in data.error[0, 0].item()
    assert cli("export", "s.h5", "--to", "s.csv").status == 0 and pd.read_csv("s.csv").cycles.size == 6


def test_a_table_of_members(cli):
    Path("stock.csv").write_text(
        "name;cover (mm);wrap;capacity kN;max load [kN]\n=A1;20;carbon;307;230\nB;30;none;161;117\n"
    )
    assert cli("sweep", CARBON, "--members", "stock.csv", "--out", "s.h5", "--plot", "s.png").status == 0
    data = fatigue.open_run("s.h5")
    second = case(
        splice={"length": "300 mm", "cover": "30 mm", "static_capacity": "161 kN"},
        bars__0__depth="310 mm",
        loading__max="117 kN",
    )
    assert data.cycles.sel(member=["=A1", "B"]).values.tolist() == [fatigue.predict(x).cycles for x in (CARBON, second)]
    cli("export", "s.h5", "--to", "s.csv")
    assert "\n'=A1," in Path("s.csv").read_text()


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--vary", "splice.lenght=1,2 mm"], "Did you mean 'splice.length'"),
        (["--vary", "loading.max=100,200"], "no unit"),
        (["--vary", "loading.max=1:2000:1 kN", "--vary", "loading.min=1:2000:1 N"], "4,000,000 cases"),
        (["--vary", "loading.max=1:1e12:1 N"], "1,000,000,000,000 cases"),
        (["--vary", "splice.wrap.plies=1.5"], "whole"),
        ([], "--vary"),
    ],
)
def test_bad_requests(cli, flags, words):
    run = cli("sweep", CARBON, *flags, "--out", "s.h5")
    assert run.status == 2 and words in run.err and not list(Path().iterdir())


def test_another_case_s_file_is_not_resumed(cli):
    flags = ["--vary", "loading.max=200 kN", "--out", "s.h5"]
    cli("sweep", CARBON, *flags)
    assert "already complete" in cli("sweep", CARBON, *flags).out
    assert "another case" in cli("sweep", write("c.toml", case(splice__cover="22 mm")), *flags).err
    assert cli("sweep", "c.toml", *flags, "--overwrite").status == 0


def test_killed_and_resumed_on_two_cores(cli, alone):
    with start("--out", "s.h5", "--workers", 1) as process:
        wait_for(Path("s.h5.parts/2.json").exists)
        process.kill()
    assert "another case" in cli("sweep", write("c.toml", case(title="other")), *FLAGS, "--out", "s.h5").err
    assert "Resumed" in cli("sweep", CARBON, *FLAGS, "--out", "s.h5", "--workers", 2).out
    assert fatigue.open_run("s.h5").equals(alone) and not Path("s.h5.parts").exists()


def test_an_unreachable_scheduler(cli, monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr(cluster_module, "_SECONDS_TO_CONNECT", 1)
    with socket.socket() as ours:  # bound but not listening, so the port is ours and nothing answers
        ours.bind(("127.0.0.1", 0))
        run = cli("sweep", CARBON, *FLAGS, "--scheduler", f"tcp://127.0.0.1:{ours.getsockname()[1]}")
    assert run.status == 2 and "No Dask scheduler answers" in run.err


def test_on_a_cluster_that_loses_a_worker(tmp_path, alone):
    distributed = pytest.importorskip("distributed")
    with distributed.LocalCluster(
        n_workers=0, host="127.0.0.1", dashboard_address="127.0.0.1:0", silence_logs=50
    ) as cluster:
        command = [
            sys.executable,
            "-m",
            "distributed.cli.dask_worker",
            cluster.scheduler_address,
            "--host",
            "127.0.0.1",
        ]
        options = ["--nthreads", "1", "--no-nanny", "--no-dashboard", "--local-directory", tmp_path]
        crew = [subprocess.Popen([*command, *options], stderr=subprocess.DEVNULL) for _ in range(2)]
        try:
            wait_for(lambda: len(cluster.scheduler.workers) == 2)
            with start("--out", tmp_path / "s.h5", "--scheduler", cluster.scheduler_address) as process:
                wait_for(lambda: len(list(tmp_path.glob("s.h5.parts/*.json"))) >= 3)
                crew[0].kill()
                assert process.poll() is None and process.wait(120) == 0
            sampled = [
                fatigue.reliability(RUNS / "splice-uncertain.toml", samples=128, scheduler=x).to_dict()
                for x in (cluster.scheduler_address, None)
            ]
        finally:
            for worker in crew:
                worker.kill()
                worker.wait()
    assert fatigue.open_run(tmp_path / "s.h5").equals(alone) and sampled[0] == sampled[1]


def test_a_taller_beam_takes_its_bars_with_it():
    swept = fatigue.sweep(CARBON, vary={"beam.height": "400 mm"}).dataset.cycles_bar.item()
    assert swept == fatigue.predict(case(beam__height="400 mm", bars__0__depth="370 mm")).modes["bar"].cycles


def test_a_sweep_in_which_nothing_runs_is_bad_input(cli):
    assert cli("sweep", CARBON, "--vary", "loading.max=1,2 kN").status == 2
