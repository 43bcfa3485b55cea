"""One solve, from a case to a checked result."""

import math
import time

from dispatch_gui.model import Case, Evaluator, Objective, require_valid
from dispatch_gui.solvers import (
    OnProgress,
    Prepared,
    Run,
    Settings,
    Status,
    Stop,
    check_settings,
    execute,
    formulate,
    load_kernels,
)
from dispatch_gui.studies.conflicts import explain_conflict
from dispatch_gui.studies.diagnosis import diagnose
from dispatch_gui.studies.result import Result


class Solver:
    """A checked case and objective, which any number of runs may share, on any threads."""

    def __init__(self, case: Case, objective: Objective) -> None:
        require_valid(case)
        objective.check(case)
        load_kernels()
        self.case = case
        evaluator = Evaluator(case)
        self._reasons = tuple(diagnose(evaluator))
        problem = None if self._reasons else formulate(case, objective)
        self._prepared = Prepared(case, problem, evaluator) if problem else None

    def solve(self, settings: Settings, stop: Stop | None = None, on_progress: OnProgress | None = None) -> Result:
        check_settings(settings)
        if self._prepared is None:
            reasons = self._reasons or ("A unit cannot ramp from its initial output to any output it may run at.",)
            return Result(self.case, settings, Status.INFEASIBLE, reasons=reasons)
        load_kernels(settings.method)
        started = time.perf_counter()
        run = execute(self._prepared, settings, stop, on_progress)
        status, reasons = self._judge(self._prepared, run, stop)
        bound = min(run.bound, run.best_value) if math.isfinite(run.bound) else None
        seconds = time.perf_counter() - started
        return Result(
            self.case, run.settings, status, run.best, bound, reasons, run.evaluations, run.iterations, seconds,
            tuple(run.history),
        )  # fmt: skip

    @staticmethod
    def _judge(prepared: Prepared, run: Run, stop: Stop | None) -> tuple[Status, tuple[str, ...]]:
        if run.best:
            return Status.OPTIMAL if run.proven and math.isfinite(run.bound) else Status.FEASIBLE, ()
        if run.proven_infeasible:
            return Status.INFEASIBLE, (explain_conflict(prepared, stop),)
        if run.remarks:
            return Status.NOT_FOUND, tuple(run.remarks)
        cause = "before the run was stopped" if stop and stop.is_set() else "in the time allowed"
        return Status.NOT_FOUND, (f"No feasible schedule was found {cause}. That does not prove there is none.",)


def solve_case(
    case: Case, settings: Settings, stop: Stop | None = None, on_progress: OnProgress | None = None
) -> Result:
    check_settings(settings)
    return Solver(case, settings.objective).solve(settings, stop, on_progress)
