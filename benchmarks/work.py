"""The work that every side does, and the form of its answers. It needs numpy and scipy alone."""

import numpy as np

COEFFICIENT = 1.8e-13
EXPONENT = 3.1
"""It is not whole, so no side can multiply in place of a power."""
INITIAL_LENGTH = 1.0
FINAL_LENGTH = 50.0
PLATE_WIDTH = 150.0
CONSTANT_RANGE = 100.0
THRESHOLD = 70.0
"""A Paris crack, in mm and MPa."""
HISTORY_CYCLES = np.linspace(0, 9e5, 300)

CLASS_WIDTH = {"white": 1 / 8, "narrow": 1 / 48}
"""About a hundred classes of range for each signal."""

WIDTH = 305.0
HEIGHT = 609.6
CONCRETE_STRENGTH = 34.5
CONCRETE_MODULUS = 4700 * CONCRETE_STRENGTH**0.5
LAYERS = ((1935.0, 546.0, 200e3, 414.0), (622.2, 609.6, 37e3, np.inf))
"""The area, depth, modulus and yield strength of the bars and the plate, in the example of ACI 440.2R."""
CURVATURES = np.linspace(5e-7, 2.0e-5, 20)


def finite_width(length):
    """The geometry factor of a centre crack in a plate."""
    return np.cos(np.pi * length / PLATE_WIDTH) ** -0.5


def varying_ranges():
    """Stress ranges that break the crack just before the sequence ends."""
    return np.random.default_rng(1).rayleigh(1.0, 10_000_000) * 30.6


def thresholded_ranges():
    return varying_ranges() * 1.012


def signal(kind):
    """White noise, or a narrow band of it."""
    white = np.random.default_rng(2).standard_normal(10_000_000)
    if kind == "white":
        return white
    from scipy.signal import butter, sosfilt

    return sosfilt(butter(2, [0.08, 0.12], "bandpass", output="sos"), white)


def moments_of_cycles(ranges, means, counts):
    """The answer of a count. A class stands at its centre."""
    return [counts.sum(), counts @ ranges**2, counts @ ranges**5, counts @ means**2]


def sn_table():
    random = np.random.default_rng(3)
    stress = np.resize([380.0, 340, 300, 280, 270], 125)
    cycles = 10 ** (46.15 - 16.05 * np.log10(stress) + 0.23 * random.standard_normal(stress.size))
    return {"stress": stress, "cycles": np.minimum(cycles, 1.6e7).round(), "failed": (cycles < 1.6e7).astype(int)}
