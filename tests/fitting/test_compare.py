"""Measured histories against predicted ones."""

import numpy as np
import pandas as pd
import pytest
from support import OUTSIDE, RUNS, case, needs_outside, write

import fatigue

TRUE = {"scale": 0.6, "exponent": 0.16}


@pytest.mark.parametrize(
    ("name", "quantity"), [("splice-carbon", "slip"), ("splice-carbon", "deflection"), ("joint", "slip")]
)
def test_the_fit_gives_back_the_constants_of_a_specimen_that_failed_early(cli, name, quantity):
    law = fatigue.predict(case(name)).constants.growth
    specimen = case(name, slip=TRUE, growth={"alpha": 3 * law.alpha, "beta": law.beta})
    run = fatigue.predict(specimen).history
    rows = run.sel(cycle=slice(1, 0.98 * run.cycle[-1]))
    pd.DataFrame({"Cycle": rows.cycle, "LVDT (in)": rows[quantity] / 25.4}).to_csv("r.csv", index=False)
    flags = ["--column", "LVDT", "--quantity", quantity, "--fit", "--life", float(run.cycle[-1])]
    found = cli("compare", write("c.toml", case(name)), "r.csv", *flags, "--plot", "p.png", "--json").json
    assert found["slip"] == pytest.approx(TRUE, rel=1e-4) and found["fitted_rms_mm"] < 1e-3 * found["rms_mm"]


@pytest.mark.parametrize("with_force", [True, False])
def test_a_noisy_drifting_record_is_reduced_to_its_cycles(with_force):
    time = np.arange(0, 50, 0.02)
    swing, noise = (1 - np.cos(2 * np.pi * time)) / 2, 0.002 * np.random.default_rng(0).standard_normal(time.size)
    record = {"time [s]": time, "slip [mm]": 0.2 + 0.01 * time + 0.3 * swing + noise}
    result = fatigue.compare(case(), record | ({"force [kN]": -31 - 199 * swing} if with_force else {}), column="slip")
    assert result.cycle.tolist() == list(range(1, 51))
    assert result.peak == pytest.approx(0.5 + 0.01 * (result.cycle - 0.5), abs=0.008)
    assert result.valley == pytest.approx(0.2 + 0.01 * (result.cycle - 1), abs=0.008)


def test_a_plated_beam_s_deflection_cannot_fit_the_slip():
    record = {"cycles": [1, 10, 100, 1000], "d [mm]": [14, 15, 16, 18]}
    with pytest.raises(fatigue.InputError, match="does not depend"):
        fatigue.compare(case("plated-beam"), record, column="d", quantity="deflection", fit=True)


@needs_outside
def test_machine_files(cli):
    flags = ["--column", "Position des Aktuators", "--relative", "--out", "o.csv"]
    assert cli("compare", RUNS / "joint.toml", OUTSIDE / "wavematrix-german-trends.csv", *flags).status == 0
    assert pd.read_csv("o.csv").iloc[1, :3].tolist() == pytest.approx([2, 17.17665, 17.23445], abs=1e-5)
    blocks = fatigue.compare(case("joint"), OUTSIDE / "mts-cycle-blocks.dat", column="Displacement", scale=-1)
    assert blocks.cycle[0] == 99 and (blocks.peak >= blocks.valley).all() and blocks.cycle.size >= 10


@pytest.mark.parametrize(
    ("name", "quantity", "header", "per_unit"),
    [
        ("splice-carbon", "crack_length", "Crack length (in)", 25.4),
        ("plated-beam", "crack_length", "Crack length [mm]", 1),
        ("plated-beam", "stiffness", "Stiffness [N/mm]", 1e-3),
        ("plated-beam", "unloading_stiffness", "Unloading stiffness [kN/mm]", 1),
    ],
)
def test_a_record_that_is_a_run_s_history_but_for_an_offset_misses_by_that(name, quantity, header, per_unit):
    run = fatigue.predict(case(name)).history
    rows = run.isel(cycle=slice(20, 200, 10))
    record = {"cycles": rows.cycle.values, header: (rows[quantity].values + 2) / per_unit}
    found = fatigue.compare(case(name), record, column=header, life=float(run.cycle[-1])).to_dict()
    assert found["quantity"] == quantity and found["rms"] == pytest.approx(2, rel=1e-3)


def test_a_splice_s_stiffness_is_its_peak_load_over_its_deflection():
    record = {"cycles": [1, 10, 100], "deflection [mm]": [5, 6, 7], "stiffness [kN/mm]": [40, 35, 30]}
    deflection, stiffness = (fatigue.compare(case(), record, column=x) for x in ("deflection", "stiffness"))
    assert stiffness.predicted * deflection.predicted == pytest.approx(230) and stiffness.to_dict()["rms_mm"] is None
    with pytest.raises(fatigue.InputError, match="no model of unloading"):
        fatigue.compare(case(), record, column="stiffness", quantity="unloading_stiffness")
