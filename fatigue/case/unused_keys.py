"""Keys that a case gives, but that have no effect in it. They have been accepted since format 1, so they only warn."""

from collections.abc import Iterator

from fatigue.case.case import Case, entries
from fatigue.case.schema.inputs import Inputs
from fatigue.case.schema.member_table import NoEffect

_OF_THE_MEDIAN_LINE = ("fatigue_limit", "fatigue_limit_cov", "tail_slope", "scatter")
_OF_A_BOND_CRACK = ("growth.alpha", "growth.beta", "growth.scatter", "growth.threshold", "slip")
_OF_A_LORRY_TABLE = ("weight_unit", "spacing_unit", "skip_bad_rows", "extrapolate")


def unused_keys(case: Case) -> list[str]:
    """One warning for each reason."""
    given = [key for key, _ in entries(case.written)]
    found = []
    for prefixes, reason in _reasons(case.inputs):
        starts = tuple(f"{prefix}." for prefix in prefixes)
        keys = [key for key in given if key in prefixes or key.startswith(starts)]
        if keys:
            verb = "has" if len(keys) == 1 else "have"
            found.append(f"{', '.join(keys)} {verb} no effect: {reason}.")
    return found


def _reasons(inputs: Inputs) -> Iterator[NoEffect]:
    yield from _of_models(inputs)
    yield from _of_capacities(inputs)
    yield from _of_reinforcement(inputs)
    yield from inputs.member_table.keys_without_effect(inputs)
    if inputs.past is not None and inputs.past.crack_length is None:
        yield ["past.crack_error"], "no crack_length is given"
    yield from _of_loadings(inputs)
    if inputs.checks.cycles is not None:
        yield ["checks.life"], "checks.cycles overrides it"


def _of_models(inputs: Inputs) -> Iterator[NoEffect]:
    if not any(layer.is_steel for layer in inputs.bars):
        of_bars = [f"bar_fatigue.{key}" for key in (*_OF_THE_MEDIAN_LINE, "detail", "mandrel_diameter", "sn_curve")]
        has_other_steel = inputs.all_tendons or inputs.stirrups
        yield of_bars if has_other_steel else ["bar_fatigue"], "there are no reinforcing bars of steel"
    elif inputs.bar_fatigue.is_design_curve:
        yield [f"bar_fatigue.{key}" for key in _OF_THE_MEDIAN_LINE], "the bars are on a design curve"
    elif inputs.bar_fatigue.fatigue_limit is None:
        yield ["bar_fatigue.fatigue_limit_cov"], "no fatigue_limit is given"
    if not inputs.has_plates:
        yield ["models"], "there are no plates"
    if not inputs.member_table.has_bond_crack(inputs):
        yield list(_OF_A_BOND_CRACK), "there is no bond crack"


def _of_capacities(inputs: Inputs) -> Iterator[NoEffect]:
    for key, table in vars(inputs).items():
        if hasattr(table, "static_capacity") and table.static_capacity is None:
            yield [f"{key}.static_capacity_cov"], "no static_capacity is given"


def _of_reinforcement(inputs: Inputs) -> Iterator[NoEffect]:
    for index, layer in enumerate(inputs.bars):
        if not layer.hardening_modulus:
            yield [f"bars.{index}.hardening_strain"], "no hardening_modulus is given"
    added = inputs.strengthening.plates if inputs.strengthening else ()
    for key, plates in (("plates", inputs.plates), ("strengthening.plates", added)):
        for index, plate in enumerate(plates):
            if plate.decay is not None:
                yield [f"{key}.{index}.bond_stiffness"], "decay overrides it"


def _of_loadings(inputs: Inputs) -> Iterator[NoEffect]:
    for key, loading in inputs.loadings.items():
        traffic = loading.traffic
        if traffic is None:
            continue
        if traffic.model not in ("flm3", "flm4"):
            yield [f"{key}.traffic.mix"], "only FLM3 and FLM4 have mixes"
        if traffic.model != "flm3":
            yield [f"{key}.traffic.second_vehicle"], "only FLM3 has one"
        if traffic.file is None:
            yield [f"{key}.traffic.{name}" for name in _OF_A_LORRY_TABLE], "no file of lorries is given"
        for index, vehicle in enumerate(traffic.vehicles):
            if vehicle.per_year is not None:
                yield [f"{key}.traffic.vehicles.{index}.share"], "per_year overrides it"
