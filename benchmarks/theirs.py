"""The peers' side of each comparison. It runs in their own environment."""

import numpy as np
import work
from timing import Way, serve


def by_pylife(samples):
    """Its four-point detector, which is the faster of its two."""
    from pylife.stress.rainflow import FourPointDetector, LoopValueRecorder

    detector = FourPointDetector(recorder=LoopValueRecorder()).process(samples)
    return detector.recorder.values_from, detector.recorder.values_to, detector.residuals


def with_residue(starts, ends, counts, residue):
    """The range, mean and count of the closed cycles, and of the residue's half cycles."""
    starts = np.append(starts, residue[:-1])
    ends = np.append(ends, residue[1:])
    return np.abs(ends - starts), (starts + ends) / 2, np.append(counts, np.full(residue.size - 1, 0.5))


def answer_of_pylife(found):
    starts, ends, residue = found
    return work.moments_of_cycles(*with_residue(starts, ends, np.ones(starts.size), residue))


def by_typhoon(samples, width):
    """It works in float32, and is given that."""
    import typhoon

    single = samples.astype(np.float32)

    def answer(found):
        cycles, residue = found
        starts, ends = np.array(list(cycles)).T
        return work.moments_of_cycles(*with_residue(starts, ends, list(cycles.values()), residue))

    return Way(lambda: typhoon.rainflow(single, bin_size=width), answer)


def listed(kind):
    samples = work.signal(kind)
    return {"pyLife": Way(lambda: by_pylife(samples), answer_of_pylife), "typhoon": by_typhoon(samples, 0.0)}


def binned(kind):
    samples = work.signal(kind)
    width = work.CLASS_WIDTH[kind]

    def histogram():
        """By `bincount`, which is quicker than pyLife's own histogram."""
        starts, ends, residue = by_pylife(samples)
        ranges, means, counts = with_residue(starts, ends, np.ones(starts.size), residue)
        rows = (ranges / width).astype(int)
        columns = np.floor(means / width).astype(int)
        first_column = columns.min()
        across = columns.max() - first_column + 1
        return np.bincount(rows * across + columns - first_column, counts), across, first_column

    def answer(found):
        counts, across, first_column = found
        rows, columns = np.divmod(np.arange(counts.size), across)
        return work.moments_of_cycles((rows + 0.5) * width, (columns + first_column + 0.5) * width, counts)

    return {"pyLife and numpy": Way(histogram, answer), "typhoon": by_typhoon(samples, width)}


def sn_fit():
    import pandas as pd
    from lifelines import LogNormalAFTFitter

    middle_stress = 300
    table = pd.DataFrame(work.sn_table())
    table["stress"] = np.log(table["stress"] / middle_stress)

    def answer(fit):
        slope = -fit.params_["mu_", "stress"]
        intercept = fit.params_["mu_", "Intercept"] + slope * np.log(middle_stress)
        scatter = np.exp(fit.params_["sigma_", "Intercept"])
        return [slope, intercept / np.log(10), scatter / np.log(10)]

    return {"lifelines": Way(lambda: LogNormalAFTFitter().fit(table, "cycles", "failed"), answer)}


if __name__ == "__main__":
    serve({
        "white": lambda: listed("white"),
        "narrow": lambda: listed("narrow"),
        "white-binned": lambda: binned("white"),
        "narrow-binned": lambda: binned("narrow"),
        "sn": sn_fit,
    })  # fmt: skip
