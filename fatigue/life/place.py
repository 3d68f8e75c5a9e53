"""The modes at one place in a member: a section, a lap, a run of plates or a web."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from typing import Protocol

import numpy as np

from fatigue.arrays import Floats
from fatigue.life.bond import Bond
from fatigue.life.fate import PlateFate
from fatigue.life.inspection import InspectedBond
from fatigue.life.plate_loss import PlateLoss
from fatigue.life.quantiles import Survival
from fatigue.life.steady import LogNormal, SteadyBond
from fatigue.life.timeline import Timeline
from fatigue.life.wear import StaticStrength, miner_sums
from fatigue.members.member import Mode

_OF_THE_PLATES = (Mode.DEBONDING, Mode.PLATE_RUPTURE)


class Part(Protocol):
    """One mode, at one place or at several."""

    def alive(self, time: Floats, plates: PlateFate | None) -> Floats: ...


class Weakest:
    """Parts that share one draw. A member that is alive at the weakest is alive at all."""

    def __init__(self, parts: Sequence[Part]) -> None:
        self._parts = parts

    def alive(self, time: Floats, plates: PlateFate | None = None) -> Floats:
        return reduce(np.minimum, (part.alive(time, plates) for part in self._parts))


def _seen(bond: Bond) -> Survival:
    """With any observed crack allowed for."""
    observed = bond.timeline.observed
    return bond.alive if observed is None else InspectedBond(bond, observed).alive


class _BondPart:
    """A bond crack. Where plates that relieved it have been lost, it is taken never to have had them."""

    def __init__(self, bond: Bond) -> None:
        self._alive = _seen(bond)
        without_plates = bond.timeline.without_plates
        self._unrelieved = None if without_plates is None else _seen(Bond(without_plates))

    def alive(self, time: Floats, plates: PlateFate | None) -> Floats:
        alive = self._alive(time.ravel()).reshape(time.shape)
        if plates is None or self._unrelieved is None:
            return alive
        unrelieved = self._unrelieved(time.ravel()).reshape(time.shape)
        return np.where(plates.lost_at > time, alive, np.minimum(unrelieved, alive))


class _OfOneRun:
    """A part that feels the fate of its own plates alone. Those of any other are taken to stay on."""

    def __init__(self, part: Part, run: Hashable) -> None:
        self._part = part
        self._run = run

    def alive(self, time: Floats, plates: PlateFate | None) -> Floats:
        return self._part.alive(time, plates if plates is not None and plates.run == self._run else None)


class PlaceModes:
    """The survival of each mode that one timeline has."""

    def __init__(self, timeline: Timeline) -> None:
        self.timeline = timeline
        member = timeline.future.member
        self.bond = None if timeline.future.law is None else Bond(timeline)
        self.miner_sums = {} if timeline.has_only_bond else miner_sums(timeline)
        static_modes = () if timeline.has_only_bond else member.static_limits
        self._strengths = {mode: StaticStrength(timeline, mode) for mode in static_modes}
        parts: dict[Mode, Part] = dict(self.miner_sums)
        if self.bond is not None:
            parts[member.mode] = _BondPart(self.bond)
        self.parts = {mode: _OfOneRun(part, timeline.plate_run) for mode, part in (parts | self._strengths).items()}
        self._has_plates = member.without_plates is not None
        self.feels_plates = self._has_plates or timeline.without_plates is not None

    @cached_property
    def when_steady(self) -> dict[Mode, LogNormal | SteadyBond] | None:
        """Its modes in closed form, where every cycle is like the last."""
        if self.feels_plates or not self.timeline.is_steady:
            return None
        bond = {} if self.bond is None else {self.timeline.future.member.mode: self.bond}
        return {mode: part.when_steady() for mode, part in (self.miner_sums | bond | self._strengths).items()}

    @cached_property
    def of_the_plates(self) -> dict[Mode, Part]:
        """The modes that lose only the plates. A joint has no beam to go on without them."""
        return {mode: part for mode, part in self.parts.items() if self._has_plates and mode in _OF_THE_PLATES}

    @cached_property
    def of_the_beam(self) -> dict[Mode, Part]:
        """The modes that end the member."""
        return {mode: part for mode, part in self.parts.items() if mode not in self.of_the_plates}


def by_mode(of_places: Sequence[Mapping[Mode, Part]]) -> dict[Mode, Weakest]:
    found = {mode: [parts[mode] for parts in of_places if mode in parts] for mode in Mode}
    return {mode: Weakest(parts) for mode, parts in found.items() if parts}


@dataclass(frozen=True, eq=False)
class RunOfPlates:
    """The plates that debond from one place, and are lost together. `modes` are theirs."""

    name: Hashable
    modes: Mapping[Mode, Weakest]
    loss: PlateLoss


def runs_of_plates(places: Sequence[PlaceModes]) -> list[RunOfPlates]:
    runs = []
    for start in (place for place in places if Mode.DEBONDING in place.of_the_plates):
        name = start.timeline.plate_run
        modes = by_mode([place.of_the_plates for place in places if place.timeline.plate_run == name])
        assert start.bond is not None
        loss = PlateLoss(start.bond, modes[Mode.DEBONDING].alive, modes[Mode.PLATE_RUPTURE].alive)
        runs.append(RunOfPlates(name, modes, loss))
    return runs
