"""The fatigue of all that carries a beam's tension from inside it or along it: bars of steel or of fibres, and tendons."""

from dataclasses import replace

from fatigue.arrays import Floats, Real
from fatigue.loading.programme import Programme
from fatigue.members.beam.section import has_tension_bars, tendons_of
from fatigue.members.beam.statics import BeamStatics
from fatigue.members.beam.tendons import bar_stress_ranges, fibre_wear, likeliest_to_fail, tendon_wear
from fatigue.members.beam.wear import bar_warnings, bar_wear, concrete_wear, wear_of_concrete
from fatigue.members.member import Mode, Wear

FIBRE_BARS = (
    "No test here checks FRP bars in fatigue. They follow an assumed line, which leaves out creep rupture, moisture and the "
    "alkali of the concrete. Check ACI 440.1R's stress limit too."
)


def _stresses(statics: BeamStatics, layer: int, programme: Programme, rise: Real) -> tuple[Floats, Floats]:
    """The least and the greatest in each block, with the range times `rise`."""
    lever = statics.span.moment_per_load
    least, greatest = (statics.layer_stress(layer, lever * load) for load in (programme.low, programme.high))
    return least, least + rise * (greatest - least)


def reinforcement_wear(statics: BeamStatics, programme: Programme, rise: Real = 1.0) -> dict[Mode, Wear]:
    """`rise` is the factor by which a debonding crack has raised the stress ranges."""
    inputs = statics.case.inputs
    modes = {}
    if has_tension_bars(inputs):
        bars = inputs.bars[statics.bars]
        if bars.is_steel:
            least_moments = statics.span.moment_per_load * programme.low
            at_least = statics.layer_stress(statics.bars, least_moments) if inputs.bar_fatigue.corrects_mean else None
            modes[Mode.BAR] = bar_wear(inputs, rise * bar_stress_ranges(statics, programme), at_least)
        else:
            assert bars.strength is not None
            least, greatest = _stresses(statics, statics.bars, programme, rise)
            modes[Mode.BAR] = fibre_wear(
                bars.material, bars.strength, least, greatest, "an assumed S-N line of FRP bars"
            )
    tendons = {index: x for index, x in tendons_of(inputs).items() if x.is_bonded or not x.constant_force}
    if tendons:
        wears = [tendon_wear(inputs, x, *_stresses(statics, index, programme, rise)) for index, x in tendons.items()]
        modes[Mode.TENDON] = likeliest_to_fail(wears, programme.count)
    return modes


def compression_wear(statics: BeamStatics, programme: Programme) -> Wear:
    """Of the concrete. Prestress compresses the face in tension too, and most under the least load."""
    lever = statics.span.moment_per_load
    if not statics.is_prestressed:
        return concrete_wear(statics.section, lever, programme)
    section = statics.section
    low, high = lever * programme.low, lever * programme.high
    at_top = wear_of_concrete(section, statics.concrete_stress(low), statics.concrete_stress(high))
    at_soffit = wear_of_concrete(section, statics.soffit_stress(high), statics.soffit_stress(low))
    worse = max((at_top, at_soffit), key=lambda wear: float(wear.damage @ programme.count))
    return replace(worse, formula=f"{worse.formula}, on the worse face")


def reinforcement_warnings(statics: BeamStatics, peak_stress: float) -> list[str]:
    """`peak_stress` is that of the deepest bars, or else of the deepest bonded tendons."""
    inputs = statics.case.inputs
    yield_strength = statics.section.layers[statics.bars].yield_strength
    if not has_tension_bars(inputs):
        yields = peak_stress >= yield_strength
        return ["The tendons yield at the peak load and lose prestress, so these lives do not hold."] if yields else []
    if not inputs.bars[statics.bars].is_steel:
        return [FIBRE_BARS]
    return bar_warnings(statics.case, peak_stress, yield_strength)
