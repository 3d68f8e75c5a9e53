"""All modes together, and the life that remains to the members that survive their past."""

import math
from collections.abc import Sequence
from functools import cached_property, partial

import numpy as np

from fatigue.arrays import Floats, floats
from fatigue.life.bond import Bond
from fatigue.life.fate import PlateFate
from fatigue.life.median_crack import MedianCrack, median_crack
from fatigue.life.place import Part, PlaceModes, RunOfPlates, by_mode, runs_of_plates
from fatigue.life.quantiles import FIRST_LOAD, FOREVER, ROUGHLY, Curve, lives_at
from fatigue.life.steady import SteadyCurve
from fatigue.members.member import Mode

LEAST_EXPLAINED = 0.01
"""Where the past had a smaller chance than this, the model cannot explain the member, and credits it with no life."""

USUAL_SURVIVALS = (0.5, 0.95, 0.05)
"""Of the median, the 5 % and the 95 % life."""

_NOW = np.zeros(1)
_JUST_AFTER = 1 + 1e-6
_DIGITS_OF_A_TIE = 9


class Lifetime:
    """The distribution of one member's life. A `mode` of None stands for the member as a whole.

    The beam's modes end the member, and depend on what becomes of any plates. The plates' own modes, debonding and rupture,
    depend on nothing else and lose only the plates. A mode has one draw for all places, so its weakest place decides.

    Attributes:
        timeline, bond, miner_sums: Those of the first place.
    """

    def __init__(self, places: Sequence[PlaceModes], runs: Sequence[RunOfPlates] | None = None) -> None:
        """`runs` are the plates that these places feel, where they are only some of a member's places."""
        self.places = places
        self.timeline = places[0].timeline
        self.miner_sums = places[0].miner_sums
        self._curves: dict[Mode | None, Curve | SteadyCurve] = {}
        self._lives: dict[tuple[float, Mode | None], float] = {}
        self._survived: dict[Mode | None, float] = {}
        self._governing: dict[float, Mode] = {}
        self._bond_mode = self.timeline.future.member.mode
        self._beam_modes = by_mode([place.of_the_beam for place in places])
        self._plate_modes = by_mode([place.of_the_plates for place in places])
        self._runs = runs_of_plates(places) if runs is None else runs

    def at(self, places: Sequence[PlaceModes]) -> "Lifetime":
        """The life of some of its places, as if nothing else but their plates could fail."""
        felt = {place.timeline.plate_run for place in places if place.feels_plates}
        return Lifetime(places, [run for run in self._runs if run.name in felt])

    @property
    def bond(self) -> Bond | None:
        return self.places[0].bond

    @cached_property
    def modes(self) -> list[Mode]:
        """The bond first, and static failure last."""
        return [mode for mode in Mode if mode in self._beam_modes or mode in self._plate_modes]

    @property
    def ending_modes(self) -> list[Mode]:
        """Those that end the member, and not just its plates."""
        return [mode for mode in self.modes if mode in self._beam_modes]

    def alive(self, time: Floats, mode: Mode | None = None) -> Floats:
        """The share of all members, those that failed in the past included, that is alive at each time from now on."""
        return self._curve(mode).alive(time)

    def _curve(self, mode: Mode | None) -> Curve | SteadyCurve:
        if mode not in self._curves:
            steady = self.places[0].when_steady if len(self.places) == 1 else None
            if steady is None:
                self._curves[mode] = Curve(partial(self._alive, mode))
            else:
                modes = list(steady.values()) if mode is None else [steady[mode]]
                self._curves[mode] = SteadyCurve(modes, self.timeline.horizon)
        return self._curves[mode]

    def _alive(self, mode: Mode | None, time: Floats) -> Floats:
        time = np.minimum(time, self.timeline.horizon)
        if mode is not None and mode in self._plate_modes:
            return self._plate_modes[mode].alive(time)
        parts = list(self._beam_modes.values()) if mode is None else [self._beam_modes[mode]]
        return self._all_alive(parts, time, crack_matters=mode in (None, Mode.BAR, Mode.TENDON))

    def _all_alive(self, parts: Sequence[Part], time: Floats, crack_matters: bool = True) -> Floats:
        """One draw serves all plates, so the members that one run's loss ends hold those that any other's does, or nearly."""
        if not self._runs:
            return _product(parts, time, None)
        return floats(np.min([_given_run(run, parts, time, crack_matters) for run in self._runs], axis=0))

    def governing_place(self) -> PlaceModes:
        """Where the median member fails."""
        mode = self.governing_mode(0.5)
        if self.explains_past and self.life(0.5) == 0:
            mode = min(self.ending_modes, key=self._survival_of_first_load)
        return self.weakest_place(mode if mode in self.modes else self.ending_modes[0])

    def _survival_of_first_load(self, mode: Mode) -> float:
        return float(self.alive(floats([FIRST_LOAD]), mode)[0]) / self.survived_past(mode)

    def weakest_place(self, mode: Mode) -> PlaceModes:
        """Where a mode first fails. Of places that are alike, it is the first."""
        places = [place for place in self.places if mode in place.parts]
        if len(places) == 1:
            return places[0]
        life = self.life(0.5, mode) if self.explains_past else 0.0
        time = floats([np.clip(life * _JUST_AFTER, FIRST_LOAD, min(FOREVER, self.timeline.horizon))])
        if mode in self._plate_modes:
            alive = [place.parts[mode].alive(time, None)[0] for place in places]
        else:
            alive = [self._all_alive([place.parts[mode]], time)[0] for place in places]
        return places[int(np.argmin(np.round(alive, _DIGITS_OF_A_TIE)))]

    def survived_past(self, mode: Mode | None = None) -> float:
        if mode not in self._survived:
            self._survived[mode] = float(min(self.alive(_NOW, mode)[0], 1.0)) if self.timeline.past else 1.0
        return self._survived[mode]

    @cached_property
    def explains_past(self) -> bool:
        return self.survived_past() >= LEAST_EXPLAINED

    def survival(self, cycles: Floats) -> Floats:
        """The share of today's members that outlasts each number of cycles."""
        if not self.explains_past:
            return np.zeros_like(cycles)
        alive = self.alive(np.clip(cycles, FIRST_LOAD, FOREVER))
        return np.minimum(alive / self.survived_past(), 1.0)

    def lives(self, survival: Sequence[float], mode: Mode | None = None) -> list[float]:
        """The cycles that each share of today's members outlasts. Several cost little more than one."""
        unknown = [share for share in survival if (share, mode) not in self._lives]
        if unknown:
            survived = self.survived_past(mode)
            found = [0.0] * len(unknown)
            if survived >= LEAST_EXPLAINED:
                found = self.lives_of_all([share * survived for share in unknown], mode)
            self._lives |= {(share, mode): life for share, life in zip(unknown, found, strict=True)}
        return [self._lives[share, mode] for share in survival]

    def life(self, survival: float, mode: Mode | None = None) -> float:
        return self.lives([survival], mode)[0]

    def lives_of_all(self, shares: Sequence[float], mode: Mode | None = None) -> list[float]:
        """The same for shares of all members, those that failed in the past included."""
        return self._curve(mode).lives(shares)

    def rough_lives_of_all(self, shares: Sequence[float]) -> list[float]:
        """The same to within 0.1 %, which is enough for a sample."""
        curve = self._curve(None)
        return curve.lives(shares, ROUGHLY) if isinstance(curve, Curve) else curve.lives(shares)

    def lives_without_credit(self, survival: Sequence[float]) -> list[float]:
        """The same where the members that failed in the past count as having no life."""
        return self.lives_of_all(survival) if self.explains_past else [0.0] * len(survival)

    def governing_mode(self, survival: float) -> Mode:
        """What ends a member whose every mode lasts as long as a share `survival` of that mode does.

        Where the past is not explained, it is the mode that makes the past least likely. A static failure that comes only
        for want of the plates is reported as the cause of their loss.
        """
        if survival not in self._governing:
            self._governing[survival] = self._find_governing_mode(survival)
        return self._governing[survival]

    def _find_governing_mode(self, survival: float) -> Mode:
        if not self.explains_past:
            return min(self.ending_modes, key=self.survived_past)
        if self.life(survival) == 0:
            return self._mode_at_first_load()
        if math.isinf(self.life(survival)):
            return Mode.NONE
        if not self._runs or Mode.DEBONDING not in self._plate_modes:
            return min(self.ending_modes, key=lambda mode: self.life(survival, mode))
        run = self._runs[0]
        loss = {mode: self.life(survival, mode) for mode in self._plate_modes}
        if len(self._runs) > 1:
            parts, end = list(self._beam_modes.values()), floats([self.life(survival)])
            run = min(self._runs, key=lambda run: _given_run(run, parts, end, crack_matters=True)[0])
            loss = {mode: float(lives_at(x.alive, survival * x.alive(_NOW))[0]) for mode, x in run.modes.items()}
        cause = min(loss, key=lambda mode: loss[mode])
        lost_at = tied_until = loss[cause]
        if run.loss.has_anchors and cause != Mode.PLATE_RUPTURE:
            tied_until = min(float(run.loss.anchors_fail_at(floats([lost_at]))[0]), loss[Mode.PLATE_RUPTURE])
        lives = {mode: self._life_given_loss(mode, run, lost_at, tied_until, survival) for mode in self._beam_modes}
        first = min(lives, key=lambda mode: lives[mode])
        if first == Mode.STATIC and lives[first] < self._life_given_loss(first, run, math.inf, math.inf, survival):
            return cause
        return first

    def _mode_at_first_load(self) -> Mode:
        is_shear = Mode.SHEAR in self.modes and min(self.ending_modes, key=self._survival_of_first_load) == Mode.SHEAR
        return Mode.SHEAR if is_shear else Mode.STATIC

    def _life_given_loss(
        self, mode: Mode, run: RunOfPlates, lost_at: float, tied_until: float, survival: float
    ) -> float:
        def alive(time: Floats) -> Floats:
            time = time[:, None]
            plates = PlateFate(
                lost_at=np.full_like(time, lost_at),
                tied_until=np.full_like(time, tied_until),
                crack_effect=run.loss.crack_effect(np.minimum(time, lost_at) / max(lost_at, FIRST_LOAD)),
                run=run.name,
            )
            return self._beam_modes[mode].alive(time, plates)[:, 0]

        return float(lives_at(alive, survival * alive(_NOW))[0])

    @property
    def has_anchors(self) -> bool:
        """Whether debonded plates go on as a tie."""
        return any(run.loss.has_anchors for run in self._runs)

    def anchors_fail_at(self, debonded_at: Floats) -> Floats:
        return next(run.loss for run in self._runs if run.loss.has_anchors).anchors_fail_at(debonded_at)

    def plates_lost_by(self, cycles: float) -> float:
        """The share of all members that has lost any plates, in the past or within these cycles."""
        time = floats([min(cycles, FOREVER)])
        return max((float(1 - run.loss.still_on(time)[0]) for run in self._runs), default=0.0)

    @cached_property
    def median_crack(self) -> MedianCrack | None:
        if self.bond is None:
            return None
        return median_crack(self.bond, self.life(0.5, self._bond_mode))

    def bond_spreads(self) -> dict[str, float]:
        """The standard deviation of log10 bond life from each source."""
        if self.bond is None:
            return {"scatter": 0.0, "fit": 0.0, "capacity": 0.0}
        median = self.life(0.5, self._bond_mode)
        return self.bond.spreads(median if 0 < median < math.inf else self.timeline.future.programme.length)


def _given_run(run: RunOfPlates, parts: Sequence[Part], time: Floats, crack_matters: bool) -> Floats:
    plates, share = run.loss.fates(time, crack_matters)
    return floats((share * _product(parts, time[:, None], plates)).sum(axis=1))


def _product(parts: Sequence[Part], time: Floats, plates: PlateFate | None) -> Floats:
    return math.prod((part.alive(time, plates) for part in parts), start=np.ones_like(time))
