"""Studies: many runs of several methods on one case, beside the default method's bound."""

from collections.abc import Callable, Mapping
from concurrent.futures import Executor
from dataclasses import dataclass, field, replace
from functools import partial
from typing import NamedTuple

from dispatch_gui.model import Case, InputError, counted, name_some
from dispatch_gui.solvers import DEFAULT_METHOD, Settings, Status, Stop, check_settings, method_title
from dispatch_gui.studies.experiments.batch import as_they_finish
from dispatch_gui.studies.infeasibility import RemedyOffer, offers_for
from dispatch_gui.studies.solving import Result, Solver

MOST_RUNS = 10_000
_REFERENCE_SECONDS = 10.0


@dataclass(frozen=True)
class StudyDesign:
    """Run k of each method has the seed `common.seed + k`, whichever thread takes it."""

    methods: tuple[str, ...]
    runs: int = 30
    common: Settings = field(default_factory=Settings)
    parameters: Mapping[str, Mapping[str, float]] = field(default_factory=dict)  # By method.

    def settings(self, method: str, run: int) -> Settings:
        parameters = self.parameters.get(method, {})
        return replace(self.common, method=method, seed=self.common.seed + run, parameters=parameters, threads=1)

    def check(self) -> None:
        if not self.methods or len(set(self.methods)) < len(self.methods):
            raise InputError("Choose at least one method, and each method once.")
        if not 1 <= self.runs <= MOST_RUNS:
            raise InputError(f"The number of runs must be from 1 to {MOST_RUNS:,}, not {self.runs}.")
        for method in self.methods:
            check_settings(self.settings(method, 0))


class ReferenceValue(NamedTuple):
    """What the runs of a study are measured against."""

    name: str
    value: float


@dataclass(frozen=True)
class Study:
    case: Case
    plan: StudyDesign
    results: tuple[Result, ...] = ()
    reference: Result | None = None  # The default method's.

    def runs_of(self, method: str) -> list[Result]:
        return sorted((result for result in self.results if result.method == method), key=lambda result: result.seed)

    @property
    def runs_by_method(self) -> list[Result]:
        return [run for method in self.plan.methods for run in self.runs_of(method)]

    def label(self, method: str) -> str:
        return self.plan.settings(method, 0).label

    def title(self, method: str) -> str:
        return method_title(self.label(method))

    @property
    def fraction(self) -> float:
        return len(self.results) / (len(self.plan.methods) * self.plan.runs)

    @property
    def refusal(self) -> str:
        """Which methods failed or declined the case; empty if none did."""
        return " ".join(filter(None, (*map(self._failure_of, self.plan.methods), self._declining)))

    def _failure_of(self, method: str) -> str:
        runs = self.runs_of(method)
        if not (failed := [run for run in runs if run.error]):
            return ""
        share = f"{len(failed):,} of {counted(len(runs), 'run')}"
        kept = " Each counts with the best schedule that it had found." * any(run.evaluation for run in failed)
        return f"{method} failed in {share}, first with seed {failed[0].seed}. {failed[0].error}{kept}"

    @property
    def _declining(self) -> str:
        declined = {run.method for run in self.results if run.was_declined}
        names = name_some([method_title(method) for method in self.plan.methods if method in declined])
        if names and (self.case.heat_networks or self.case.reservoirs):
            causes = dict.fromkeys(run.causes[0].text for run in self.runs_by_method if run.was_declined)
            return f"{names} declined this case. {' '.join(causes)}"
        unknown = "lines" if self.case.effective.network else "reserve products or limits"
        return names and f"The papers' methods know nothing of {unknown}, so {names} declined this case."

    @property
    def remedy(self) -> RemedyOffer | None:
        """For the refusal."""
        causes = [cause for run in self.results if run.was_declined for cause in run.causes]
        return next(iter(offers_for(self.case, causes)), None)

    @property
    def reference_value(self) -> ReferenceValue | None:
        reference = self.reference
        if reference is None or reference.lower_bound is None:
            return None
        if reference.status == Status.OPTIMAL and reference.objective_value is not None:
            return ReferenceValue("optimum", reference.objective_value)
        return ReferenceValue("lower bound", reference.lower_bound)


def run_study(
    case: Case,
    plan: StudyDesign,
    pool: Executor,
    stop: Stop | None = None,
    on_progress: Callable[[Study], None] | None = None,
) -> Study:
    plan.check()
    solver, study = Solver(case, plan.common.objective), Study(case, plan)
    reference = Settings(
        DEFAULT_METHOD, time_limit=_REFERENCE_SECONDS, objective=plan.common.objective, threads=1, may_end_early=True
    )
    runs = [plan.settings(method, run) for run in range(plan.runs) for method in plan.methods]
    for position, result in as_they_finish([partial(solver.solve, each) for each in (reference, *runs)], pool, stop):
        study = replace(study, results=(*study.results, result)) if position else replace(study, reference=result)
        if on_progress:
            on_progress(study)
    return study
