"""Our side of each comparison."""

from functools import partial

import work
from timing import Way, serve

import fatigue
from fatigue.mechanics.flexure import Flexure
from fatigue.mechanics.section import Layer, Section

grow = partial(
    fatigue.paris_growth,
    coefficient=work.COEFFICIENT,
    exponent=work.EXPONENT,
    initial_length=work.INITIAL_LENGTH,
    final_length=work.FINAL_LENGTH,
)


def life(ranges, **options):
    return {"ours": Way(lambda: grow(ranges, **options).life)}


def history():
    return {"ours": Way(lambda: grow(work.CONSTANT_RANGE).crack_at(work.HISTORY_CYCLES))}


def listed(kind):
    samples = work.signal(kind)

    def answer(found):
        return work.moments_of_cycles(found.ranges, found.means, found.counts)

    return {"ours": Way(lambda: fatigue.count(samples), answer)}


def binned(kind):
    samples = work.signal(kind)
    width = work.CLASS_WIDTH[kind]

    def answer(found):
        return work.moments_of_cycles(found.ranges - width / 2, found.means, found.counts)

    return {"ours": Way(lambda: fatigue.count(samples, bin_width=width), answer)}


def sn_fit():
    table = work.sn_table()

    def answer(fit):
        return [fit.parameters[name] for name in ("slope", "intercept", "scatter")]

    return {"ours": Way(lambda: fatigue.fit_sn(table), answer)}


def section():
    (bar_area, bar_depth, bar_modulus, bar_yield), (plate_area, plate_depth, plate_modulus, _) = work.LAYERS
    beam = Section(
        width=work.WIDTH,
        height=work.HEIGHT,
        concrete_strength=work.CONCRETE_STRENGTH,
        concrete_modulus=work.CONCRETE_MODULUS,
        layers=(
            Layer(area=bar_area, depth=bar_depth, modulus=bar_modulus, yield_strength=bar_yield),
            Layer(area=plate_area, depth=plate_depth, modulus=plate_modulus),
        ),
    )
    return {"ours": Way(lambda: Flexure(beam).at_curvatures(work.CURVATURES).moment)}


if __name__ == "__main__":
    serve({
        "life": lambda: life(work.CONSTANT_RANGE),
        "history": history,
        "geometry": lambda: life(work.CONSTANT_RANGE, geometry_factor=work.finite_width),
        "sequence": lambda: life(work.varying_ranges()),
        "threshold": lambda: life(work.thresholded_ranges(), threshold=work.THRESHOLD),
        "white": lambda: listed("white"),
        "narrow": lambda: listed("narrow"),
        "white-binned": lambda: binned("white"),
        "narrow-binned": lambda: binned("narrow"),
        "sn": sn_fit,
        "section": section,
    })  # fmt: skip
