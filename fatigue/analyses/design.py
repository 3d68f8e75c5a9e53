"""Find the value of one key at which a case just meets a target life."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache, partial
from itertools import pairwise
from typing import Any

import numpy as np

from fatigue.analyses.ages import Age
from fatigue.analyses.assessment import Assessment
from fatigue.analyses.fixed_inputs import held_while_varying
from fatigue.analyses.predict.result import Prediction, check_probability, mode_named
from fatigue.analyses.predict.wording import LIKELY_PAST, is_design_life, lives_grid, percent, why_no_life
from fatigue.analyses.untested import untested_grid
from fatigue.case import units
from fatigue.case.case import Case
from fatigue.case.keys import Keys, get
from fatigue.errors import FatigueError, either
from fatigue.io.case_file import CaseLike, load_case
from fatigue.io.constants import Constants, ConstantsLike, load_constants
from fatigue.members.member import Mode
from fatigue.members.variation import SCALED, Variant, vary
from fatigue.progress import Progress
from fatigue.summary import Result, Summary, finite, life_with_unit

_MOST_HALVINGS = 40
_DOUBLINGS = np.sign(np.arange(-12, 13)) * (np.arange(-12, 13) / 4) ** 2
"""Of the case's own value, at which the first trials are made: close together near it, and up to 512 times off."""
_FROM_NOW_ON = ("strengthening.", "loading.", "past.")
_MOST = 40
"""The greatest count that is tried, or twice the case's own."""


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Design(Result):
    """The value that meets a target, or None where no value does.

    Attributes:
        value: As it would be written in the case.
        cycles, years: The life at the target's probability of survival; the longest found where `value` is None.
        changes: Every key to change in the case, a scaled capacity included.
        prediction: At that value.
        target_mode: The one mode whose life was aimed at; None for the member's.
    """

    key: str
    value: str | float | None
    cycles: float
    years: float | None
    survival: float
    changes: Mapping[str, Any]
    prediction: Prediction
    message: str
    warnings: tuple[str, ...]
    target_mode: Mode | None = None

    @property
    def mode(self) -> Mode:
        return self.prediction.mode

    def to_dict(self) -> dict[str, Any]:
        return {
            "key": self.key,
            "value": self.value,
            "cycles": finite(self.cycles),
            "years": finite(self.years),
            "survival": self.survival,
            "mode": str(self.mode),
            "target_mode": self.target_mode and str(self.target_mode),
            "message": self.message,
            "changes": dict(self.changes),
            "prediction": self.prediction.to_dict(),
            "warnings": list(self.warnings),
        }

    def summary(self) -> Summary:
        others = ", ".join(
            f"{key} = {'the loading so far' if isinstance(x, dict) else x}"
            for key, x in self.changes.items()
            if key != self.key
        )
        prediction = self.prediction
        notes = [f"With it, set {others}."] if others else []
        in_the_table = {x.sentence for x in prediction.untested}
        warnings = [warning for warning in self.warnings if warning not in in_the_table]
        return Summary(
            title=prediction.case.title,
            headline=self.message,
            grids=[] if why_no_life(prediction) else [lives_grid(prediction, prediction.unstrengthened)],
            notes=notes,
            warnings=warnings,
            untested=untested_grid(prediction.untested),
        )


@dataclass(frozen=True)
class _Attempt:
    number: float
    variant: Variant
    assessment: Assessment
    life: float
    meets: bool


@dataclass(frozen=True)
class _Goal:
    """To outlast `age` with the probability `survival`, in one mode or else as a member."""

    age: Age
    survival: float
    mode: Mode | None

    def __str__(self) -> str:
        in_mode = "" if self.mode is None else f" in {self.mode}"
        return f"{self.age} at {100 * self.survival:g} % survival{in_mode}"

    def life(self, assessment: Assessment) -> float | None:
        """None where the member does not have the mode."""
        lifetime = assessment.lifetime
        if self.mode is not None and self.mode not in lifetime.modes:
            return None
        return lifetime.life(self.survival, self.mode) if lifetime.explains_past else 0.0


class _Search:
    """Trials of one key. Numbers are in the unit in which the case writes that key."""

    def __init__(self, case: Case, key: str, goal: _Goal, constants: Constants | None) -> None:
        keys = Keys(case)
        self.case = case
        self.key = keys.resolve(key)
        self.goal = goal
        self.constants = constants
        self.held = held_while_varying(case, [self.key])
        self.measure = keys.measure(self.key)
        if (self.measure is None and not keys.is_count(self.key)) or keys.is_list(self.key):
            sweep = either(in_python="`sweep`", on_command_line="`fatigue sweep`")
            raise case.error(f"{self.key} is not a number, so it cannot be searched. Compare its values with {sweep}.")
        self.unit = ""
        self.size = 1.0
        if self.measure and (dimension := self.measure.dimension):
            written = get(case.written, self.key)
            self.unit = units.shown_unit(dimension, case.system)
            if isinstance(written, str):
                self.unit = units.split(written)[1]
            self.size = units.factor(self.unit, dimension)
        self.current = (get(case.inputs, self.key) or 0.0) / self.size
        self.refusal: FatigueError | None = None
        self.stopped_early = False
        self.progress = Progress("trials")

    def _as_written(self, number: float) -> str | float:
        if self.measure is None:
            return int(number)
        return f"{number:.12g} {self.unit}" if self.unit else number

    def trial(self, number: float) -> _Attempt | None:
        """None where the value gives no possible member."""
        self.progress.advance()
        try:
            variant = vary(self.case, self.held | {self.key: self._as_written(number)})
            assessment = Assessment(variant.case, self.constants)
            life = self.goal.life(assessment)
            target = self.goal.age.cycles(assessment)
        except FatigueError as error:
            self.refusal = self.refusal or error
            return None
        return None if life is None else _Attempt(number, variant, assessment, life, life >= target)

    def narrow(self, good: _Attempt, bad: float, must_meet: bool) -> _Attempt:
        """Bisect to four figures towards a value that is impossible or, if `must_meet`, falls short."""
        for _ in range(_MOST_HALVINGS):
            middle = float(f"{(good.number + bad) / 2:.4g}")
            if middle in (good.number, bad):
                break
            trial = self.trial(middle)
            if trial is not None and (trial.meets or not must_meet):
                good = trial
            else:
                bad = middle
        return good

    def _count_up(self, needs_none: Callable[[], bool]) -> list[_Attempt]:
        """Each trial of a girder takes seconds, so none is made beyond its first limit."""
        trials: list[_Attempt] = []
        for trial in filter(None, map(self.trial, range(max(_MOST, 2 * int(self.current)) + 1))):
            trials.append(trial)
            if trials[0].meets and needs_none():
                break
            if trial.meets != trials[0].meets and trial.variant.case.inputs.is_girder:
                self.stopped_early = True
                break
        return trials

    def scan(self, needs_none: Callable[[], bool]) -> list[_Attempt]:
        """Trials over the whole range, in order, with the edges of what is possible among them."""
        if self.measure is None:
            return self._count_up(needs_none)
        low = max(self.measure.low, 0.0) / self.size
        high = self.measure.high / self.size
        if self.current:
            grid = self.current * 2.0**_DOUBLINGS
        else:
            grid = np.geomspace(low or 1e-5 * high, high, _DOUBLINGS.size)
        numbers = sorted({float(f"{x:.4g}") for x in np.clip([*grid, low], min(low, self.current), high)})
        trials = [self.trial(number) for number in numbers]
        found = [trial for trial in trials if trial]
        for (lower_number, lower), (upper_number, upper) in pairwise(zip(numbers, trials, strict=True)):
            if lower is not None and upper is None:
                found.append(self.narrow(lower, upper_number, must_meet=False))
            elif lower is None and upper is not None:
                found.append(self.narrow(upper, lower_number, must_meet=False))
        return sorted(found, key=lambda trial: trial.number)


def _choose(search: _Search, trials: list[_Attempt]) -> tuple[_Attempt, str]:
    """The trial to report, and the sentence that says why."""
    key, goal = search.key, search.goal
    crossings = [(a, b) if a.meets else (b, a) for a, b in pairwise(trials) if a.meets != b.meets]
    if crossings:
        good, bad = crossings[0]
        if search.measure:
            good, bad = min(crossings, key=lambda pair: abs(pair[0].number - search.current))
        best = search.narrow(good, bad.number, must_meet=True) if search.measure else good
        if best.number == 0:
            return best, f"{key} = 0 gives {goal}, and a little more does not: the member is better without."
        side = "least" if bad.number < good.number else "greatest"
        message = f"{key} = {best.variant.changes[key]} is the {side} value that gives {goal}."
        if len(crossings) > 1:
            message += " The life does not change steadily with this key, so other limits exist."
        if search.stopped_early and side == "least":
            message += " Greater values were not tried, and need not be better."
        return best, message
    if trials[0].meets:
        best = min(trials, key=lambda trial: trial.life)
        return best, f"Every possible value of {key} gives {goal}. The least safe is {best.variant.changes[key]}."
    longest = max(trial.life for trial in trials)
    best = next(trial for trial in trials if trial.life >= 0.999 * longest)
    if not any(trial.assessment.lifetime.explains_past for trial in trials):
        nearest = min(trials, key=lambda trial: abs(trial.number - search.current))
        return nearest, f"No value of {key} is found. {why_no_life(Prediction.from_assessment(nearest.assessment))}"
    mode = goal.mode or best.assessment.lifetime.governing_mode(goal.survival)
    cause = "the bars govern" if mode == Mode.BAR else f"the mode is {mode}"
    return best, f"No value of {key} gives {goal}. The best is {best.variant.changes[key]}, where {cause}."


def _needs_none(search: _Search, nominal: Assessment) -> bool:
    """Whether the key belongs to a strengthening that the member can do without."""
    wrap = search.case.inputs.member_table.wrap_key
    removal: dict[str, Any]
    if search.key.startswith("strengthening."):
        removal = {"strengthening": None}
    elif search.key.startswith("plates."):
        removal = {f"plates.{index}.plies": 0 for index in range(len(search.case.inputs.plates))}
    elif wrap is not None and search.key.startswith(f"{wrap}."):
        removal = {f"{wrap}.plies": 0}
    else:
        return False
    try:
        plain = Assessment(vary(search.case, search.held | removal).case, search.constants)
        life = search.goal.life(plain)
    except FatigueError:  # a joint is nothing without its plate
        return False
    return life is not None and life >= search.goal.age.cycles(nominal)


def _reached(goal: _Goal, best: _Attempt) -> str:
    """The life at the value that is reported, and what it rests on."""
    lifetime, programme = best.assessment.lifetime, best.assessment.programme
    if not lifetime.explains_past or math.isinf(best.life):
        return ""
    unit = "years" if goal.age.in_years else "cycles"

    def shown(cycles: float) -> str:
        return life_with_unit(float(programme.years(cycles)) if goal.age.in_years else cycles, unit)

    mode = goal.mode or lifetime.governing_mode(goal.survival)
    sentence = f" The life is then {shown(best.life)}; governing mode: {mode}."
    if lifetime.survived_past() < LIKELY_PAST:
        uncredited = float(lifetime.lives_without_credit([goal.survival])[0])
        sentence += (
            f" That credits surviving a past of {percent(lifetime.survived_past())} chance; "
            f"with no credit the member's life is {shown(uncredited)}."
        )
    return sentence


def design(
    case: CaseLike,
    *,
    vary: str,
    life: float | str,
    survival: float = 0.5,
    constants: ConstantsLike | None = None,
    mode: str | None = None,
) -> Design:
    """Find the value of a key that just meets a target life.

    Args:
        case: A case, its file, or a dictionary of its tables.
        vary: A dotted key, such as `"loading.max"`.
        life: Cycles, or a time such as `"50 years"`.
        survival: The probability of outlasting that life.
        constants: As for `predict`.
        mode: Aim at the life of this mode alone, such as `"debonding"`, and not at the member's.
    """
    check_probability(survival)
    nominal = Assessment(load_case(case), None if constants is None else load_constants(constants))
    goal = _Goal(Age.read(life), survival, mode_named(nominal, mode))
    goal.age.cycles(nominal)
    search = _Search(nominal.case, vary, goal, nominal.given)
    needs_none = cache(partial(_needs_none, search, nominal))
    with search.progress:
        if not (trials := search.scan(needs_none)):
            raise search.refusal or nominal.case.error(f"no value of {vary} gives a possible member.")
        if trials[0].meets and needs_none():
            best = trials[0]
            message = (
                f"No strengthening is needed: the member gives {goal} without it. "
                f"The least value of {search.key} is {best.variant.changes[search.key]}."
            )
        else:
            best, message = _choose(search, trials)
    prediction, programme = Prediction.from_assessment(best.assessment), best.assessment.programme
    warnings = []
    if survival == 0.5 and not is_design_life(prediction):
        warnings.append("Half of such members fail before this life. For design, give a survival such as 0.95.")
    if prediction.survived_past < LIKELY_PAST and not search.key.startswith(_FROM_NOW_ON):
        warnings.append(
            f"{search.key} belongs to the member as it was built, so this value is credited with surviving a past that "
            "it never had. It says how low the true value may be. To size a new member, remove [past]."
        )
    if best.variant.scaled:
        warnings.append(SCALED)
    return Design(
        key=search.key,
        value=best.variant.changes[search.key] if best.meets else None,
        cycles=best.life,
        years=float(programme.years(best.life)) if programme.per_year else None,
        survival=float(survival),
        changes=best.variant.changes if best.meets else {},
        prediction=prediction,
        message=message + _reached(goal, best),
        warnings=tuple(dict.fromkeys([*warnings, *prediction.warnings])),
        target_mode=goal.mode,
    )
