"""Units on the way in and out. Inside the program everything is in N, mm, MPa and seconds."""

import math
import re
import unicodedata
from functools import cache, lru_cache
from typing import Any, Literal, Self

from fatigue.errors import InputError

System = Literal["SI", "US"]

YEAR = 365.25 * 86_400
_IN, _LBF = 25.4, 4.4482216152605
_PSI = _LBF / _IN**2

# The usual spellings are looked up here, because loading pint takes longer than a prediction.
_COMMON: dict[str, dict[str, float]] = {
    "length": {"mm": 1, "cm": 10, "m": 1e3, "in": _IN, "inch": _IN, "ft": 12 * _IN, "um": 1e-3},
    "area": {"mm^2": 1, "cm^2": 100, "m^2": 1e6, "in^2": _IN**2, "kN/MPa": 1e3},
    "force": {"N": 1, "kN": 1e3, "MN": 1e6, "kip": 1e3 * _LBF, "lbf": _LBF, "kgf": 9.80665},
    "stress": {"MPa": 1, "GPa": 1e3, "kPa": 1e-3, "Pa": 1e-6, "N/mm^2": 1, "psi": _PSI, "ksi": 1e3 * _PSI},
    "moment": {"N*mm": 1, "N*m": 1e3, "kN*m": 1e6, "kip*in": 1e3 * _LBF * _IN, "kip*ft": 12e3 * _LBF * _IN},
    "line load": {"N/mm": 1, "kN/m": 1, "kip/ft": 1e3 * _LBF / (12 * _IN), "kip/in": 1e3 * _LBF / _IN},
    "bond stiffness": {"MPa/mm": 1, "N/mm^3": 1, "ksi/in": 1e3 * _PSI / _IN},
    "curvature": {"1/mm": 1, "1/m": 1e-3, "1/in": 1 / _IN},
    "stress intensity": {"MPa*mm^0.5": 1, "MPa*m^0.5": 1e3**0.5, "ksi*in^0.5": 1e3 * _PSI * _IN**0.5},
    "time": {"s": 1, "min": 60, "h": 3600, "day": 86_400, "week": 604_800, "year": YEAR},
    "frequency": {"Hz": 1},
}
_SPELLINGS = {
    "kips": "kip", "lb": "lbf", "lbs": "lbf", "inches": "in", "feet": "ft", "kn": "kN", "mpa": "MPa",
    "gpa": "GPa", "knm": "kN*m", "nm": "N*m", "nmm": "N*mm", "kn-m": "kN*m", "kip-ft": "kip*ft",
    "kip-in": "kip*in", "ksi": "ksi", "psi": "psi", "msi": "Mpsi", "years": "year", "yr": "year",
    "days": "day", "hours": "h", "hour": "h", "sec": "s", "/mm": "1/mm", "/m": "1/m", "/in": "1/in",
}  # fmt: skip
_SHOWN: dict[str, tuple[str, str]] = {
    "length": ("mm", "in"),
    "area": ("mm^2", "in^2"),
    "force": ("kN", "kip"),
    "stress": ("MPa", "ksi"),
    "moment": ("kN*m", "kip*ft"),
    "line load": ("N/mm", "kip/in"),
    "bond stiffness": ("MPa/mm", "ksi/in"),
    "curvature": ("1/m", "1/in"),
    "stress intensity": ("MPa*m^0.5", "ksi*in^0.5"),
    "time": ("year", "year"),
    "frequency": ("Hz", "Hz"),
}
_QUANTITY = re.compile(r"([+-]?(?:\d+(?:_\d+)*\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)\s*(.*)", re.DOTALL)
_UNIT = re.compile(r"(1/)?[^\W\d]+(\^-?\d(\.5)?)?([*/][^\W\d]+(\^-?\d(\.5)?)?){0,4}")


class Computed(str):
    """A computed value in a case. It reads as the text that a file would hold, and keeps its number, so it is never parsed."""

    number: float
    dimension: str

    def __new__(cls, number: float, dimension: str) -> Self:
        own_unit = next(iter(_COMMON[dimension]))
        text = super().__new__(cls, f"{number!r} {own_unit}")
        text.number = number
        text.dimension = dimension
        return text

    def __reduce__(self) -> tuple[Any, ...]:
        return Computed, (self.number, self.dimension)


def _tidy(unit: str) -> str:
    """One spelling for `N/mm2`, `N/mm²` and `N / mm**2`."""
    unit = unicodedata.normalize("NFKC", unit).strip().replace("**", "^").replace("\u03bc", "u")
    unit = unit.removesuffix(".")
    unit = re.sub(r"\s*([*/^])\s*", r"\1", unit)
    unit = re.sub(r"(?<=[A-Za-z])[\s\u00b7\u22c5.]+(?=[A-Za-z])", "*", unit)
    unit = re.sub(r"(?<=[A-Za-z])([234])\b", r"^\1", unit)
    return unit if unit == "nm" else _SPELLINGS.get(unit.lower(), unit)


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()


@cache
def identify(unit: str) -> tuple[str, float] | None:
    """The dimension of a unit and its size in the program's units; None where it has none of ours."""
    unit = _tidy(unit)
    for dimension, table in _COMMON.items():
        if unit in table:
            return dimension, float(table[unit])
    if len(unit) > 60 or not _UNIT.fullmatch(unit):
        return None
    try:
        one = _registry().Quantity(1.0, unit)
        for dimension, table in _COMMON.items():
            base = next(iter(table))
            if one.is_compatible_with(base):
                return dimension, float(one.to(base).magnitude)
    except Exception:  # pint raises errors of many unrelated classes on text that it cannot parse
        return None
    return None


def shown_unit(dimension: str, system: System = "SI") -> str:
    """The unit in which people read a dimension."""
    metric, customary = _SHOWN[dimension]
    return customary if system == "US" else metric


def factor(unit: str, dimension: str) -> float:
    """The size of `unit` in the program's units. Messages read on from the name of a value."""
    found = identify(unit)
    examples = " or ".join(dict.fromkeys(_SHOWN[dimension]))
    if found is None:
        raise InputError(f"but '{unit}' is no known unit of {dimension}. Use one such as {examples}.")
    if found[0] != dimension:
        remedy = f"Use {examples}"
        if (found[0], dimension) == ("line load", "force"):
            remedy += ": a load is the total on the span"
        raise InputError(f"but '{unit}' is a unit of {found[0]}, not of {dimension}. {remedy}.")
    return found[1]


def split(text: str) -> tuple[float, str]:
    """The number and the unit in a text such as `42MPa`."""
    match = _QUANTITY.fullmatch(text.strip().replace("\u2212", "-"))
    if not match or not math.isfinite(float(match[1])):
        raise InputError("which does not start with a finite number. Write a number and then its unit.")
    if re.match(r",\d|\d{3}\b", match[2]):
        raise InputError("with a comma or a space in its number. Use a decimal point and no separators.")
    return float(match[1]), match[2]


def parse(value: object, dimension: str) -> float:
    """A text such as `"8 in"`, in the program's units."""
    if isinstance(value, Computed) and value.dimension == dimension:
        return value.number
    example = f'such as "{{:g}} {shown_unit(dimension)}"'
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        raise InputError(f"but must be a {dimension} in quotes, {example.format(10)}.")
    number, unit = split(str(value))
    if not unit:
        raise InputError(f"which has no unit. Write it with one, {example.format(number)}.")
    return number * factor(unit, dimension)


@lru_cache(maxsize=256)
def is_us(unit: str) -> bool:
    return bool(re.search(r"\b(in|inch|ft|kip|lbf|psi|ksi|Mpsi)\b", _tidy(unit)))


def convert(value: Any, dimension: str, system: System) -> Any:
    """A value or array in `shown_unit`."""
    return value / _COMMON[dimension][shown_unit(dimension, system)]


def show(value: float, dimension: str | None, system: System = "SI") -> str:
    """A value with its unit, to four figures."""
    if math.isinf(value):
        return "infinite"
    number = value if dimension is None else convert(value, dimension, system)
    text = f"{number:,.0f}" if 1e4 <= abs(number) < 1e7 else f"{number:.4g}"
    return text if dimension is None else f"{text} {shown_unit(dimension, system).replace('*', ' ')}"


def show_position(position: float, system: System = "SI") -> str:
    """A place along a beam, in metres or feet."""
    return f"{position / (12 * _IN):.4g} ft" if system == "US" else f"{position / 1e3:.4g} m"


def write(value: float, dimension: str) -> str:
    """A value as a case file would hold it, without loss."""
    return Computed(float(value), dimension)
