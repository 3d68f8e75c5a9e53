"""What a release promised still holds: its interface, and the files that it wrote."""

import inspect
import json
import tomllib

import pytest
import typer.main
from support import DATA, ROOT, RUNS, case

import fatigue
from fatigue.cli import app

STORED = ROOT / "tests" / "stored"
versions = pytest.mark.parametrize("folder", sorted(STORED.glob("v*")), ids=lambda folder: folder.name)


def interface():
    """Arguments by function, flags by command, and JSON keys and attributes by kind of result."""
    carbon, series = RUNS / "splice-carbon.toml", DATA / "lap-splices.csv"
    results = {
        "predict": fatigue.predict(RUNS / "girder-flm4.toml"),
        "calibrate": fatigue.calibrate(series, carbon),
        "fit_sn": fatigue.fit_sn(series),
        "capacity": fatigue.capacity(RUNS / "plated-beam.toml"),
        "check": fatigue.check(carbon),
        "count": fatigue.count([0, 1]),
        "design": fatigue.design(carbon, vary="splice.wrap.plies", life=10),
        "reliability": fatigue.reliability(carbon, samples=128),
        "sweep": fatigue.sweep(carbon, vary={"loading.max": "200 kN"}),
        "compare": fatigue.compare(carbon, RUNS / "slip-record.csv", column="slip"),
    }
    public = {name: getattr(fatigue, name) for name in fatigue.__all__ if not name.endswith(("Error", "__"))}
    commands = typer.main.get_command(app).commands
    return {
        "names": fatigue.__all__,
        **{f"{name}()": list(inspect.signature(item).parameters) for name, item in public.items()},
        **{
            f"fatigue {name}": [x for p in command.params for x in p.opts if x[0] == "-"]
            for name, command in commands.items()
        },
        **{f"{name} JSON": list(result.to_dict()) for name, result in results.items()},
        **{f"{name} result": [x for x in dir(result) if x[0] != "_"] for name, result in results.items()},
    }


def test_nothing_promised_is_gone():
    now, promised = interface(), json.loads((STORED / "interface.json").read_text())
    assert [(key, x) for key, names in promised.items() for x in names if x not in now.get(key, [])] == []


@versions
def test_a_stored_case_and_its_constants_give_the_stored_bond_life(folder):
    """The first release linearised the constants' error, and had no flexure or concrete in a splice."""
    result = fatigue.predict(folder / "case.toml", constants=folder / "constants.toml")
    stored = json.loads(fatigue.open_run(folder / "run.h5").attrs["result"])
    assert result.modes["bond"].numbers() == pytest.approx(stored["modes"]["bond"], rel=0.01)
    written = tomllib.loads((folder / "constants.toml").read_text())
    assert fatigue.load_constants(folder / "constants.toml").to_dict() == written


@versions
def test_stored_results_open_whole(cli, folder):
    run, sweep = fatigue.open_run(folder / "run.h5"), fatigue.open_run(folder / "sweep.h5")
    assert {"crack_length", "slip", "deflection", "bond_stress", "loading_high"} <= set(run) and run.cycle.size > 200
    assert sweep.cycles.dims == ("splice.length",) and sweep["mode"].values.tolist() == ["bond", "bar"]
    for name in ("run.h5", "sweep.h5"):
        assert cli("export", folder / name, "--to", "out.xlsx").status == 0
    assert cli("report", folder / "run.h5", "--out", "r.html", "--json").json["cycles"] == pytest.approx(
        run.attrs["cycles"]
    )


def test_a_report_gives_an_old_run_s_numbers_and_says_what_has_changed(tmp_path):
    stored = json.loads(fatigue.open_run(STORED / "v1" / "run.h5").attrs["result"])
    written = fatigue.report(STORED / "v1" / "run.h5", tmp_path / "r.html")
    assert {key: written.to_dict()[key] for key in stored if key != "warnings"} == {
        key: value for key, value in stored.items() if key != "warnings"
    }
    assert "This release gives other numbers" in (tmp_path / "r.html").read_text(encoding="utf-8")


def test_a_run_whose_case_is_now_refused_still_opens(tmp_path):
    run = fatigue.open_run(STORED / "v1" / "run.h5")
    run.attrs["loadings"] = run.attrs["loadings"].replace('"repeat": true', '"repeat": false')
    run.to_netcdf(tmp_path / "ended.h5", engine="h5netcdf")
    written = fatigue.report(tmp_path / "ended.h5", tmp_path / "r.html")
    assert written.prediction.cycles == run.attrs["cycles"] and "refuses the case" in written.summary().headline


@pytest.mark.parametrize("path", sorted(STORED.glob("cycles-v*/*")), ids=lambda path: f"{path.parent.name}/{path.name}")
def test_stored_cycles_are_still_a_loading(path):
    """They are the example of ASTM E1049, in steps of 20 kN about 120 kN."""
    result = fatigue.predict(case(loading={"histogram_file": str(path)}))
    programme = result.assessment.programme
    cycles = zip(programme.low / 1e3, programme.high / 1e3, programme.count, strict=True)
    of_the_standard = [(-2, 1, 0.5), (-3, 1, 0.5), (-1, 3, 1), (-3, 5, 0.5), (-4, 5, 0.5), (-4, 4, 0.5), (-2, 4, 0.5)]
    assert sorted(cycles) == sorted((120 + 20 * low, 120 + 20 * high, n) for low, high, n in of_the_standard)
