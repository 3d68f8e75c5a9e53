"""Commands on measured records."""

from pathlib import Path
from typing import Annotated

import typer

import fatigue
from fatigue.cli.app import (
    AsJson,
    Decimal,
    Encoding,
    MeanStress,
    Plot,
    Sheet,
    UltimateStrength,
    app,
    check_outputs,
    deliver,
    run_each,
)

_KEPT_FOR_A_SUMMARY = 1e6


@app.command()
def count(
    signals: Annotated[list[Path], typer.Argument(metavar="SIGNAL...", help="Tables, .npy or HDF5 files.")],
    column: Annotated[str | None, typer.Option(help="The channel's name, or its number from 1.")] = None,
    repeat: Annotated[bool, typer.Option("--repeat", help="The record repeats, so its residue closes.")] = False,
    gate: Annotated[float, typer.Option(help="Leave out cycles of a smaller range.")] = 0.0,
    bin_width: Annotated[float | None, typer.Option(help="Put ranges and means into classes this wide.")] = None,
    exponent: Annotated[float | None, typer.Option(help="Also sum count * range^exponent.")] = None,
    out: Annotated[Path | None, typer.Option(help="Stream every cycle to a .csv, .h5, .nc or .parquet file.")] = None,
    bridge_gaps: Annotated[bool, typer.Option("--bridge-gaps", help="Join across missing samples.")] = False,
    weight: Annotated[
        list[float] | None, typer.Option(help="How often a record occurs. One for each makes them one loading.")
    ] = None,
    times: Annotated[bool, typer.Option("--times", help="Also give the time of each cycle.")] = False,
    rate: Annotated[float | None, typer.Option(help="Samples a second, where the record has no clock.")] = None,
    curve: Annotated[Path | None, typer.Option(help="Also give Miner's sum on the S-N curve of this file.")] = None,
    stress_per_unit: Annotated[str | None, typer.Option(help='Of a signal that is no stress, as "0.2 MPa".')] = None,
    mean_stress: MeanStress = None,
    ultimate_strength: UltimateStrength = None,
    walker_exponent: Annotated[float | None, typer.Option(help="For walker; 0.5 is Smith-Watson-Topper.")] = None,
    equivalent_cycles: Annotated[float | None, typer.Option(help="The cycles of the damage-equivalent range.")] = None,
    plot: Plot = None,
    decimal: Decimal = None,
    sheet: Sheet = None,
    encoding: Encoding = None,
    as_json: AsJson = False,
) -> None:
    """Rainflow count of a signal, by ASTM E1049."""
    jobs = signals[:1] if weight else signals  # weighted records give one result
    check_outputs([*signals, curve], out, plot, results=len(jobs))
    dialect = fatigue.Dialect(decimal=decimal, sheet=sheet, encoding=encoding)
    keep = None if as_json else _KEPT_FOR_A_SUMMARY
    run_each(
        jobs,
        lambda path: deliver(
            fatigue.count(
                signals if weight else path,
                column=column,
                repeat=repeat,
                gate=gate,
                bin_width=bin_width,
                exponent=exponent,
                out=out,
                keep=keep,
                bridge_gaps=bridge_gaps,
                dialect=dialect,
                weights=weight or None,
                times=times,
                rate=rate,
                curve=curve,
                stress_per_unit=stress_per_unit,
                mean_stress=mean_stress,
                ultimate_strength=ultimate_strength,
                walker_exponent=walker_exponent,
                equivalent_cycles=equivalent_cycles,
            ),
            None,
            plot,
        ),
        as_json,
    )
