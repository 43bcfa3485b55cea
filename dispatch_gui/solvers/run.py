"""One run of a method: its clock, its best schedule, its bound and its progress. Threads may share it."""

import math
import os
import threading
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from dispatch_gui.model import Case, Evaluation, Evaluator, Floats, InputError
from dispatch_gui.solvers.formulation import to_schedule
from dispatch_gui.solvers.interface import Parameter, Progress, Settings
from dispatch_gui.solvers.kernels import Problem
from dispatch_gui.solvers.stop import Stop

OnProgress = Callable[[list[Progress]], None]

_SMALLEST_GAP = 1e-10  # Below this, rounding decides.


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@dataclass(frozen=True)
class Prepared:
    """What runs on one case and objective have in common."""

    case: Case
    problem: Problem
    evaluator: Evaluator


class Run:
    def __init__(self, prepared: Prepared, settings: Settings, on_progress: OnProgress | None) -> None:
        self.case, self.problem, self.evaluator = prepared.case, prepared.problem, prepared.evaluator
        self.settings = settings
        self.stop = Stop()
        self.threads = settings.threads or available_cores()
        self.started = time.perf_counter()
        self.best: Evaluation | None = None
        self.best_x: Floats | None = None
        self.best_value = math.inf
        self.bound = -math.inf  # Infinite once no schedule is proven to exist.
        self.iterations = self.evaluations = 0
        self.fallback: Floats | None = None  # For the repair step.
        self.remarks: list[str] = []  # Why the method gave up.
        self.history: list[Progress] = []
        self._on_progress = on_progress
        self._lock = threading.RLock()

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self.started

    @property
    def tolerance(self) -> float:
        """The gap that counts as closed, in the objective's units."""
        return max(self.settings.gap, _SMALLEST_GAP) * abs(self.best_value) + 1e-9 if self.best else 0.0

    @property
    def proven(self) -> bool:
        return self.bound >= self.best_value - self.tolerance

    @property
    def proven_infeasible(self) -> bool:
        return self.bound == math.inf and not self.best

    @property
    def finished(self) -> bool:
        return self.proven or self.stop.is_set()

    def offer(self, x: Floats) -> bool:
        """Keep these outputs if the evaluator finds them feasible and the best so far."""
        evaluation = self.evaluator.evaluate(to_schedule(self.case, x))
        objective = self.settings.objective
        value = objective.value(evaluation.cost, evaluation.emission)
        with self._lock:
            if not (evaluation.feasible and objective.within_cap(evaluation.emission) and value < self.best_value):
                return False
            self.best_x, self.best_value, self.best = x.copy(), value, evaluation
            return True

    def raise_bound(self, bound: float) -> None:
        with self._lock:
            self.bound = max(self.bound, bound)

    def count(self, evaluations: int) -> None:
        with self._lock:
            self.evaluations += evaluations

    def fraction(self, done: float) -> float:
        """The share of the run that is over: what the method says, or the share of the time limit if that is more."""
        limit = self.settings.time_limit
        return min(1.0, max(done, self.seconds / limit if limit else 0.0))

    def report(self, done: float = 0.0) -> None:
        """Add the present state to the curves."""
        with self._lock:
            best = self.best_value if self.best else None
            bound = min(self.bound, self.best_value) if math.isfinite(self.bound) else None
            self.record([Progress(self.seconds, self.iterations, self.evaluations, best, bound, self.fraction(done))])

    def record(self, points: list[Progress]) -> None:
        self.history += points
        if self._on_progress:
            self._on_progress(points)


@dataclass(frozen=True)
class Method:
    name: str
    title: str
    source: str
    parameters: tuple[Parameter, ...]
    search: Callable[[Run], None]
    needs_fallback: bool = False

    def values(self, given: Mapping[str, float]) -> dict[str, float]:
        """Every parameter's value: the given ones checked, the rest at their defaults."""
        known = {parameter.name: parameter for parameter in self.parameters}
        if unknown := sorted(set(given) - set(known)):
            choices = f"Its parameters are {', '.join(known)}." if known else "It has none."
            raise InputError(f"Method {self.name} has no parameter '{unknown[0]}'. {choices}")
        return {name: parameter.checked(given.get(name, parameter.default)) for name, parameter in known.items()}
