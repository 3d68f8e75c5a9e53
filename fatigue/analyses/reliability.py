"""The probability of failure against time, by seeded quasi-Monte Carlo."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np
from scipy import special

from fatigue.analyses.ages import Age
from fatigue.analyses.assessment import Assessment
from fatigue.analyses.lives import LIVES, Life, in_own_unit
from fatigue.analyses.predict.doubts import UNSAMPLED
from fatigue.analyses.predict.result import Prediction
from fatigue.analyses.predict.wording import LIKELY_PAST, percent
from fatigue.analyses.untested import Untested, untested_grid
from fatigue.analyses.variants import Variants
from fatigue.analyses.workers import Workers
from fatigue.arrays import Floats, floats
from fatigue.case.case import Case
from fatigue.case.keys import get
from fatigue.case.python_values import as_plain
from fatigue.errors import FatigueError, InputError
from fatigue.io.case_file import CaseLike, load_case
from fatigue.io.constants import Constants, ConstantsLike, load_constants
from fatigue.life.lifetime import LEAST_EXPLAINED, USUAL_SURVIVALS
from fatigue.life.quantiles import FIRST_LOAD, FOREVER
from fatigue.members.variation import SCALED
from fatigue.progress import Progress
from fatigue.summary import LONGEST, Grid, Result, Summary, figure, finite, life_figure

REPLICATES = 16
"""Independent scramblings of the Sobol sequence, whose spread gives the sampling error."""
MAX_SAMPLES = 2**24
_DEFAULT_SAMPLES = 2**10
_LIVES_IN_ALL = 2**13
"""Each sample gives up to eight evenly spread lives, so that few samples still give steady quantiles."""
_MODEL = "model and scatter"


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Reliability(Result, Life):
    """The distribution of life with the uncertain inputs, and the model's own uncertainty too.

    Attributes:
        ages: Times, in years where the loading has a duration and otherwise in cycles.
        probability, standard_error: Of failure by each age, and that estimate's sampling error.
        index: The reliability index at each age; infinite where no sample failed.
        effects: Each input's squared rank correlation with life, greatest first.
        survived_past: The chance of the member having survived its past, over all samples.
    """

    ages: Floats
    probability: Floats
    standard_error: Floats
    effects: Mapping[str, float]
    samples: int
    seed: int
    title: str
    warnings: tuple[str, ...]
    survived_past: float = 1.0
    _untested: tuple[Untested, ...] = ()

    @property
    def index(self) -> Floats:
        return floats(-special.ndtri(self.probability))

    @property
    def unit(self) -> str:
        return "cycles" if self.years is None else "years"

    def to_dict(self) -> dict[str, Any]:
        return {
            **self.as_json(),
            "age_unit": self.unit,
            "ages": self.ages.tolist(),
            "probability_of_failure": self.probability.tolist(),
            "standard_error": self.standard_error.tolist(),
            "reliability_index": [finite(x) for x in self.index],
            "effects": dict(self.effects),
            "survived_past": self.survived_past,
            "samples": self.samples,
            "seed": self.seed,
            "warnings": list(self.warnings),
        }

    def _headline(self) -> str:
        chance = percent(self.survived_past)
        if self.survived_past < LEAST_EXPLAINED:
            return f"No remaining life is credited: the model gives the past a chance of {chance}, so it cannot explain the member."
        median, low, high = (life_figure(life, self.unit) for life in in_own_unit(self))
        interval = "" if low == high else f" (90 % interval: {low} to {high})"
        credit = f" That credits surviving a past of {chance} chance." if self.survived_past < LIKELY_PAST else ""
        return f"Median life in {self.unit}: {median}{interval}.{credit}"

    def summary(self) -> Summary:
        columns = zip(self.ages, self.probability, self.standard_error, self.index, strict=True)
        rows = [
            [figure(age), f"{p:.3g}", f"{error:.1g}", f"{index:.2f}"]
            if 0 < p < 1
            else [figure(age), "no sample failed" if p == 0 else "every sample failed", "", ""]
            for age, p, error, index in columns
        ]
        sampling = (
            f"{self.samples:,} samples with seed {self.seed}. "
            "Inputs are independent; the sampling error is one standard error."
        )
        in_the_table = {x.sentence for x in self._untested}
        return Summary(
            title=self.title,
            headline=self._headline(),
            grids=[
                Grid([self.unit.capitalize(), "Probability of failure", "Sampling error", "Reliability index"], rows),
                Grid(["Input", "Effect on life"], [[key, f"{effect:.1%}"] for key, effect in self.effects.items()]),
            ],
            notes=[sampling if len(self.effects) > 1 else "No input is a distribution, so nothing is sampled."],
            warnings=[warning for warning in self.warnings if warning not in in_the_table],
            untested=untested_grid(self._untested),
        )


@dataclass(frozen=True)
class _Plan:
    case: Case
    constants: Constants | None
    ages: Sequence[Age]
    size: int
    seed: int

    @property
    def lives_of_a_sample(self) -> int:
        return int(np.clip(_LIVES_IN_ALL // (self.size * REPLICATES), 1, 8))


@dataclass(frozen=True)
class _Sample:
    """One set of inputs, with the model's own uncertainty integrated.

    Attributes:
        survived: Its chance of having survived the past, which is its weight.
        failed: Its chance of having done so and then failing by each age.
        cycles, years: Lives that stand for its distribution. Its own traffic turns one into the other.
    """

    survived: float
    failed: Floats
    cycles: Floats
    years: Floats


@dataclass(frozen=True)
class _Replicate:
    """Its samples' values in rows, except that `failed` is their sum."""

    survived: Floats
    failed: Floats
    cycles: Floats
    years: Floats
    effects: Floats
    problem: str


def _sample(plan: _Plan, variants: Variants, values: Mapping[str, float], draw: float) -> _Sample:
    changes = {key: plan.case.uncertain[key].written(value) for key, value in values.items()}
    assessment, _ = variants.assess(changes)
    lifetime, programme = assessment.lifetime, assessment.programme
    survived, count = lifetime.survived_past(), plan.lives_of_a_sample
    ages = np.clip([age.cycles(assessment) for age in plan.ages], FIRST_LOAD, FOREVER)
    cycles = floats(lifetime.rough_lives_of_all([survived * ((draw + part / count) % 1) for part in range(count)]))
    years = programme.years(cycles) if programme.per_year else cycles
    return _Sample(survived, np.maximum(survived - lifetime.alive(ages), 0.0), cycles, years)


def _replicate(plan: _Plan, index: int) -> _Replicate:
    from scipy.stats import qmc, rankdata

    inputs = plan.case.uncertain
    sobol = qmc.Sobol(len(inputs) + 1, rng=np.random.default_rng([plan.seed, index]))
    points = np.clip(sobol.random(plan.size), 1e-10, 1 - 1e-10)
    values = {key: distribution.at(points[:, i]) for i, (key, distribution) in enumerate(inputs.items())}
    samples, possible, problem = [], [], ""
    variants = Variants(plan.case, plan.constants)
    for row in range(plan.size):
        try:
            samples.append(
                _sample(plan, variants, {key: float(x[row]) for key, x in values.items()}, float(points[row, -1]))
            )
            possible.append(row)
        except FatigueError as error:
            problem = str(error)
    if len(samples) < 0.9 * plan.size:
        raise InputError(f"{problem} Over a tenth of the samples are impossible. Narrow the distributions.")
    years = floats([sample.years for sample in samples])
    ranks = rankdata(years.ravel())
    ranks -= ranks.mean()
    centred = np.repeat(points[possible, :-1], plan.lives_of_a_sample, axis=0) - 0.5
    effects = ranks @ centred / np.maximum(np.linalg.norm(ranks) * np.linalg.norm(centred, axis=0), 1e-300)
    return _Replicate(
        survived=floats([sample.survived for sample in samples]),
        failed=np.sum([sample.failed for sample in samples], axis=0),
        cycles=floats([sample.cycles for sample in samples]),
        years=years,
        effects=effects,
        problem=problem,
    )


def _read_ages(at: object) -> list[Age]:
    plain = as_plain(at)
    return [Age.read(age) for age in np.atleast_1d(np.array(plain, dtype=object))]


def _default_ages(assessment: Assessment, nominal: Life) -> list[Age]:
    """Round ages that span the nominal distribution, within the loading."""
    programme, in_years = assessment.programme, nominal.years is not None
    median = in_own_unit(nominal)[0]
    last = float(programme.years(programme.horizon)) if in_years else programme.horizon
    if in_years and (median > 2 or median == 0):
        ages = [1.0, 2.0, 5.0, 10.0, 20.0, 30.0, 50.0, 75.0, 100.0, 150.0, 200.0]
    else:
        early, late = assessment.lifetime.lives([0.999, 0.05])
        if not 0 < late < math.inf:
            late = 100 * early if 0 < early < math.inf else 1e9
        late = min(late, LONGEST["cycles"] / 2)
        ends = np.clip([early, late], 1e-6 * late, late) * [1 / 3, 2]
        first, final = programme.years(ends) if in_years else ends
        ages = sorted({float(f"{x:.1g}") for x in np.geomspace(first, final, 13)})
    within = [age for age in ages if age < last]
    return [Age(age, in_years) for age in (within if within == ages else [*within, last])]


def _quantiles(lives: Sequence[Floats], weights: Floats) -> list[float]:
    failed = 1 - floats(USUAL_SURVIVALS)
    weights = np.repeat(weights, lives[0].shape[1])
    return [
        float(x) for x in np.quantile(np.concatenate(lives).ravel(), failed, weights=weights, method="inverted_cdf")
    ]


def _with_samples(exact: Reliability, runs: Sequence[_Replicate], inputs: Sequence[str]) -> Reliability:
    """The result for the inputs' means, with its numbers replaced by those of the samples."""
    weights = np.concatenate([run.survived for run in runs])
    effects = dict(zip(inputs, map(float, np.mean([run.effects for run in runs], axis=0) ** 2), strict=True))
    effects[_MODEL] = max(1 - sum(effects.values()), 0.0)
    warnings = list(exact.warnings)
    if problem := next((run.problem for run in runs if run.problem), ""):
        warnings.append(
            f"Some samples are impossible, and {exact.samples - weights.size} were left out. For one: {problem}"
        )
    lives, probability, error = [0.0] * 6, np.ones_like(exact.ages), np.zeros_like(exact.ages)
    if weights.mean() >= LEAST_EXPLAINED:
        lives = _quantiles([run.cycles for run in runs], weights) + _quantiles([run.years for run in runs], weights)
        failed = np.array([run.failed for run in runs])
        totals = np.array([[run.survived.sum()] for run in runs])
        probability = np.clip(failed.sum(axis=0) / weights.sum(), 0.0, 1.0)
        error = (failed - probability * totals).std(axis=0, ddof=1) / totals.mean() / math.sqrt(REPLICATES)
    numbers: dict[str, Any] = {key: life for key, life in zip(LIVES, lives, strict=True) if key in exact.numbers()}
    return replace(
        exact,
        **numbers,
        probability=probability,
        standard_error=error,
        effects=dict(sorted(effects.items(), key=lambda item: -item[1])),
        samples=weights.size,
        survived_past=float(weights.mean()),
        warnings=tuple(warnings),
    )


def _warnings(nominal: Prediction) -> tuple[str, ...]:
    case = nominal.case
    warnings = [warning for warning in nominal.warnings if warning != UNSAMPLED]
    table = case.inputs.member_table
    is_measured = get(case.inputs, table.capacity_key) and table.capacity_key not in case.uncertain
    of_the_member = {table.key, *table.needs, *table.may_have}
    if is_measured and any(key.partition(".")[0] in of_the_member for key in case.uncertain):
        warnings.append(SCALED)
    return tuple(warnings)


def reliability(
    case: CaseLike,
    *,
    at: float | str | Sequence[float | str] = (),
    samples: float | None = None,
    seed: int = 0,
    constants: ConstantsLike | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
) -> Reliability:
    """Sample a case whose values may be distributions.

    Args:
        case: A case, its file, or a dictionary of its tables.
        at: The ages to report: cycles, or times such as `"50 years"`.
        samples: Rounded up to a power of two. There are 1,024 by default.
        seed: The same seed gives the same result, wherever it runs.
        constants: As for `predict`.
        workers, scheduler: The number of local processes, or the address of a Dask scheduler.
    """
    case = load_case(case)
    given = None if constants is None else load_constants(constants)
    if seed < 0 or not 1 <= (1 if samples is None else samples) <= MAX_SAMPLES:
        raise InputError(
            f"samples must be from 1 to {MAX_SAMPLES:,} and seed at least 0, but they are {samples} and {seed}."
        )
    pool = Workers(count=workers, scheduler=scheduler)
    assessment = Assessment(case, given)
    nominal = Prediction.from_assessment(assessment)
    programme = assessment.programme
    size = max(2 ** math.ceil(math.log2(samples or _DEFAULT_SAMPLES)) // REPLICATES, 8)
    asked = _read_ages(at) or _default_ages(assessment, nominal)
    cycles = floats([age.cycles(assessment) for age in asked])
    ages = programme.years(cycles) if programme.per_year else cycles
    exact = Reliability(
        **nominal.numbers(),
        ages=ages,
        probability=1 - nominal.survival(cycles),
        standard_error=np.zeros_like(cycles),
        effects={_MODEL: 1.0},
        samples=size * REPLICATES,
        seed=int(seed),
        title=case.title,
        warnings=_warnings(nominal),
        survived_past=nominal.survived_past,
        _untested=nominal.untested,
    )
    if not case.uncertain:
        return exact
    plan = _Plan(case, given, asked, size, seed)
    done = {}
    with Progress("samples", size * REPLICATES) as progress:
        for index, replicate in pool.run(partial(_replicate, plan), range(REPLICATES), size * REPLICATES):
            done[index] = replicate
            progress.advance(size)
    return _with_samples(exact, [done[index] for index in range(REPLICATES)], list(case.uncertain))
