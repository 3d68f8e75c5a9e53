"""Workers that die or have another version, as real local processes and on a real Dask cluster."""

import pickle
import signal
import sys
from functools import partial
from pathlib import Path

import deadly
import pytest
from support import RUNS

import fatigue
from fatigue.analyses import cluster as cluster_module
from fatigue.analyses.culprits import KILLED_ITS_WORKER
from fatigue.analyses.workers import Workers

CARBON = RUNS / "splice-carbon.toml"
LOCAL = Workers(count=2)


@pytest.fixture(scope="module")
def cluster():
    """Two threads to a worker, so that a task can die beside another."""
    distributed = pytest.importorskip("distributed")
    with distributed.LocalCluster(
        n_workers=2, threads_per_worker=2, host="127.0.0.1", dashboard_address="127.0.0.1:0", silence_logs=50
    ) as cluster:
        yield cluster


@pytest.fixture
def client(cluster):
    from distributed import Client

    with Client(cluster, set_as_default=False) as client:
        client.wait_for_workers(2)
        yield client


def rows_of(workers, job, chunks):
    numbered = list(enumerate(chunks))
    finished = dict(workers.run_chunks(job, numbered, sum(map(len, chunks)), harmless=0, failed=str))
    return [finished[number] for number in range(len(chunks))]


def change_the_job(monkeypatch, method, change):
    """Of any command that calls this method of `Workers`."""
    run = getattr(Workers, method)
    monkeypatch.setattr(Workers, method, lambda self, job, *rest, **named: run(self, change(job), *rest, **named))


def test_a_crash_costs_only_its_own_case_and_prints_nothing(capfd):
    job = partial(deadly.squares, deadly={3}, how=signal.SIGSEGV)
    rows = rows_of(LOCAL, job, [[1, 2, 3, 4, 5], [6, 7], [8], [10, 11]])
    assert rows == [[1, 4, KILLED_ITS_WORKER, 16, 25], [36, 49], [64], [100, 121]]
    assert capfd.readouterr().err == ""


def test_deadly_cases_in_a_row_are_not_taken_for_faulty_workers():
    rows = rows_of(LOCAL, partial(deadly.squares, deadly={1, 2, 3}), [[1], [2], [3]])
    assert rows == [[KILLED_ITS_WORKER]] * 3


def test_one_accident_costs_nothing(tmp_path):
    assert rows_of(LOCAL, partial(deadly.squares_but_die_once, tmp_path / "a"), [[1], [2], [3]]) == [[1], [4], [9]]
    assert dict(LOCAL.run(partial(deadly.square_but_die_once, tmp_path / "b"), [1, 2, 3], 3)) == {1: 1, 2: 4, 3: 9}
    assert (tmp_path / "a").exists() and (tmp_path / "b").exists()


def test_a_sweep_records_the_deadly_case(cli, monkeypatch):
    ordinary = fatigue.sweep(CARBON, vary={"loading.max": "200,210 kN"}).dataset
    change_the_job(monkeypatch, "run_chunks", lambda job: partial(deadly.sweep_chunk, "200.0 kN", pickle.dumps(job)))
    run = cli("sweep", CARBON, "--vary", "loading.max=200,210 kN", "--workers", 2, "--out", "s.h5", "--json")
    data = fatigue.open_run("s.h5")
    assert (run.status, run.json["failed"]) == (0, 1)
    assert data.error.values.tolist() == [KILLED_ITS_WORKER, ""] and data.cycles[1] == ordinary.cycles[1]


def test_workers_that_always_die_stop_a_sweep_which_then_resumes(cli, monkeypatch):
    command = ["sweep", CARBON, "--vary", "loading.max=200:203:1 kN", "--out", "s.h5", "--json"]
    with monkeypatch.context() as patch:
        change_the_job(patch, "run_chunks", lambda _: deadly.always)
        run = cli(*command, "--workers", 2)
    assert run.status == 2 and "whichever case" in run.err and not Path("s.h5").exists()
    assert cli(*command).json["failed"] == 0


def test_reliability_leaves_out_no_samples(cli, monkeypatch):
    change_the_job(monkeypatch, "run", lambda _: deadly.always)
    run = cli("reliability", RUNS / "splice-uncertain.toml", "--samples", 128, "--workers", 2)
    assert run.status == 2 and "would bias the answer" in run.err and not run.out


def test_a_deadly_case_on_a_cluster(cluster):
    rows = rows_of(
        Workers(scheduler=cluster.scheduler_address), partial(deadly.squares, deadly={3}), [[1], [2, 3], [4]]
    )
    assert rows == [[1], [4, KILLED_ITS_WORKER], [16]]


@pytest.fixture
def install(client):
    """Gives one worker another version of the package, or none, and returns its address."""
    worker = min(client.nthreads())

    def replace(version):
        import types

        sys.modules.setdefault("the_real_fatigue", __import__("fatigue"))
        sys.modules["fatigue"] = version and types.SimpleNamespace(__version__=version)

    def restore():
        sys.modules["fatigue"] = sys.modules["the_real_fatigue"]

    def install(version):
        client.run(replace, version, workers=[worker])
        return worker

    yield install
    client.run(restore, workers=[worker])


@pytest.mark.parametrize(("version", "words"), [("0.1.0", "rc-fatigue 0.1.0"), (None, "no rc-fatigue")])
def test_another_version_is_refused_before_any_work(cli, cluster, install, version, words):
    worker = install(version)
    run = cli(
        "sweep", CARBON, "--vary", "loading.max=200 kN", "--out", "s.h5", "--scheduler", cluster.scheduler_address
    )
    assert run.status == 2 and f"{worker} has {words}, but this is rc-fatigue {fatigue.__version__}" in run.err
    assert not list(Path().glob("s.h5.parts/*.json"))


class Unreadable:
    """As a job is to a version that lacks its functions."""

    def __reduce__(self):
        return pickle.loads, (b"",)


@pytest.mark.parametrize("version", ["0.1.0", None])
def test_a_worker_that_is_replaced_after_the_check_gives_no_numbers(cluster, install, version):
    with cluster_module.cluster_crew(Unreadable(), cluster.scheduler_address) as crew:
        worker = install(version)
        with pytest.raises(fatigue.FatigueError, match=f"{worker} has"):
            crew.outcome(worker, crew.start(worker, 1))


def test_a_worker_of_another_version_that_joins_later_is_refused(cluster, client):
    from distributed import WorkerPlugin

    first = set(client.nthreads())

    class OldRelease(WorkerPlugin):
        def setup(self, worker):
            if worker.address not in first:
                __import__("fatigue").__version__ = "0.1.0"

    client.register_plugin(OldRelease(), name="old")
    finished = Workers(scheduler=cluster.scheduler_address).run(abs, range(10**4), 10**4)
    next(finished)
    cluster.scale(3)
    with pytest.raises(fatigue.FatigueError, match=r"has rc-fatigue 0\.1\.0") as refusal:
        list(finished)
    (late,) = set(client.nthreads()) - first
    assert late in str(refusal.value)
    client.unregister_worker_plugin("old")
    client.run(exec, "import fatigue; fatigue.__version__ = fatigue.version.__version__", workers=[late])


def test_a_cluster_whose_workers_are_gone_for_good(cluster, monkeypatch):
    monkeypatch.setattr(cluster_module, "_SECONDS_WITHOUT_WORKERS", 0.5)
    finished = Workers(scheduler=cluster.scheduler_address).run(abs, range(10**4), 10**4)
    next(finished)
    cluster.scale(0)
    with pytest.raises(fatigue.FatigueError, match="none came back"):
        list(finished)
