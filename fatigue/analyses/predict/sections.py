"""The life of each section that was assessed."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from fatigue.analyses.assessment import Assessment
from fatigue.analyses.lives import Life, ModeLives, in_own_unit, life_of, unit_of
from fatigue.case import units
from fatigue.case.case import Case
from fatigue.case.stations import SIDES, marked_positions
from fatigue.life.place import PlaceModes
from fatigue.mechanics.continuous import Station
from fatigue.members.member import Mode
from fatigue.summary import Grid, life_figure

Envelope = tuple[float, float]


@dataclass(frozen=True, kw_only=True)
class SectionLife(Life):
    """The life of one section, as if no other could fail.

    Attributes:
        position: From the beam's left end, in mm.
        reasons: Why it was assessed.
        moment, shear: The least and the greatest, dead load included; None where they were not needed.
        dead_moment: With no live load; None where the moment was not needed.
    """

    position: float
    reasons: tuple[str, ...]
    moment: Envelope | None
    dead_moment: float | None
    shear: Envelope | None
    mode: Mode
    modes: Mapping[Mode, Life]

    def to_dict(self) -> dict[str, Any]:
        least_moment, greatest_moment = (x / 1e6 for x in self.moment) if self.moment else (None, None)
        least_shear, greatest_shear = (x / 1e3 for x in self.shear) if self.shear else (None, None)
        return {
            "position_m": self.position / 1e3,
            "reasons": list(self.reasons),
            "moment_dead_kNm": None if self.dead_moment is None else self.dead_moment / 1e6,
            "moment_min_kNm": least_moment,
            "moment_max_kNm": greatest_moment,
            "shear_min_kN": least_shear,
            "shear_max_kN": greatest_shear,
            **self.as_json(),
            "mode": str(self.mode),
            "modes": {str(mode): life.as_json() for mode, life in self.modes.items()},
        }


def section_lives(assessment: Assessment) -> tuple[SectionLife, ...]:
    """From left to right. A member with no beam has none."""
    inputs = assessment.case.inputs
    if inputs.beam is None:
        return ()
    reasons = defaultdict(list, marked_positions(inputs))
    places = defaultdict(list)
    for site, place in zip(assessment.sites, assessment.lifetime.places, strict=True):
        places[site.position].append(place)
        reasons[site.position] += site.reasons
    return tuple(_section(assessment, x, tuple(dict.fromkeys(reasons[x])), places[x]) for x in sorted(reasons))


def _section(
    assessment: Assessment, position: float, reasons: tuple[str, ...], places: Sequence[PlaceModes]
) -> SectionLife:
    life = Life.from_cycles([math.inf] * 3, assessment.programme)
    mode = Mode.NONE
    modes: Mapping[Mode, Life] = {}
    if places:
        whole = assessment.lifetime
        lifetime = whole if len(places) == len(whole.places) else whole.at(places)
        life = life_of(assessment, lifetime, None)
        mode = lifetime.governing_mode(0.5)
        modes = ModeLives(assessment, lifetime)
    moment = _moments(assessment, position)
    return SectionLife(
        **vars(life),
        position=position,
        reasons=reasons,
        moment=moment,
        dead_moment=None if moment is None else float(assessment.actions.standing.dead([Station(position)])[0]),
        shear=_envelope(assessment, [Station(position, side) for side in SIDES]),
        mode=mode,
        modes=modes,
    )


def _moments(assessment: Assessment, position: float) -> Envelope | None:
    if assessment.case.inputs.is_girder or position != assessment.sites[0].position:
        return _envelope(assessment, [Station(position)])
    programme, lever = assessment.programme, assessment.member.moment_per_load()
    return lever * float(programme.low.min()), lever * programme.peak


def _envelope(assessment: Assessment, stations: list[Station]) -> Envelope | None:
    """Of those of the stations whose effects are known."""
    stations = list(filter(assessment.actions.knows, stations))
    if not stations:
        return None
    effects = assessment.actions.at_each(stations)
    return min(effect.least for effect in effects), max(effect.greatest for effect in effects)


def sections_grid(sections: Sequence[SectionLife], case: Case) -> Grid:
    def moment(value: float) -> str:
        return (
            f"{units.convert(value, 'moment', case.system):,.0f}"
            if abs(value) > 1e8
            else case.show(value, "moment").split()[0]
        )

    unit = unit_of(sections[0])
    rows = []
    for section in sections:
        median, low, _ = (life_figure(life, unit) for life in in_own_unit(section))
        moments = "" if section.moment is None else " to ".join(map(moment, section.moment))
        dead = "" if section.dead_moment is None else moment(section.dead_moment)
        where = units.show_position(section.position, case.system)
        rows.append([where, ", ".join(section.reasons), dead, moments, median, low, str(section.mode)])
    moment_unit = units.shown_unit("moment", case.system).replace("*", " ")
    return Grid(
        ["Section", "Why", f"Dead, {moment_unit}", f"Moment, {moment_unit}", f"Median {unit}", "5 %", "Mode"], rows
    )
