"""What a researcher's own method is given to search."""

import threading

import numpy as np
from numpy.typing import ArrayLike

from dispatch_gui.model import Floats
from dispatch_gui.solvers.kernels import Vector, entry
from dispatch_gui.solvers.metaheuristics import SearchSpace, SearchState, evaluate, new_search
from dispatch_gui.solvers.metaheuristics.own.sources import UnusableMethodError
from dispatch_gui.solvers.runs import Run

_MOST_REFUSALS = 1000
_MOST_IDLE_READINGS = 100_000
_REPORT_SECONDS = 0.1


class RunOver(BaseException):
    """Ends a method that goes on after its run. It passes through the method's `except Exception`."""


@entry
def evaluate_candidate(search: SearchState, candidate: Vector) -> float:
    return evaluate(search, candidate)


class SearchProblem:
    """`running`, `lower`, `upper` and `evaluate` are a public interface."""

    def __init__(self, run: Run) -> None:
        space = SearchSpace.of(run)
        assert space and run.fallback is not None
        self._run, self._space, self._search = run, space, new_search(run, space, run.fallback, 0)
        self._counters, self._lock = self._search.counters[0], threading.Lock()
        self._begins_iteration, self._refusals, self._report_at = True, 0, 0.0
        self._idle_readings = 0

    @property
    def lower(self) -> Floats:
        return self._search.low.copy()

    @property
    def upper(self) -> Floats:
        return self._search.high.copy()

    @property
    def running(self) -> bool:
        """Whether to go on. The evaluations between two readings count as one iteration."""
        self._idle_readings = self._idle_readings + 1 if self._begins_iteration else 0
        if self._idle_readings > _MOST_IDLE_READINGS:  # No budget of evaluations would ever end it.
            raise UnusableMethodError("It keeps reading problem.running without calling problem.evaluate.")
        counters, self._begins_iteration = self._counters, True
        if counters["iteration"] - counters["improved_at"] >= counters["stagnation"]:
            self.end()
        return not self.is_over()

    def evaluate(self, x: ArrayLike) -> tuple[Floats, float]:
        """The candidate as repaired, and its value. `x` is left as it was."""
        if self.is_over():
            self._refuse()
        candidate, counters, run = self._checked(x), self._counters, self._run
        with self._lock:
            counters["iteration"] += self._begins_iteration
            self._begins_iteration, best, count = False, counters["best_value"], counters["evaluations"]
            value = evaluate_candidate(self._search, candidate)
            if counters["evaluations"] == count:  # The run ended meanwhile.
                raise RunOver
            run.iterations, run.evaluations = int(counters["iteration"]), int(counters["evaluations"])
            # Kept at once, because the method may fail or hang at its next line.
            is_best = value < best and run.keep(run.judge(self._space.schedule(candidate.copy())))
            if is_best or run.seconds >= self._report_at:
                self._report_at = run.seconds + _REPORT_SECONDS
                run.report(float(counters["evaluations"] / counters["budget"]))
        return candidate, value + run.offset

    def is_over(self) -> bool:
        counters = self._counters
        return bool(counters["ended"] or counters["evaluations"] >= counters["budget"] or self._run.stop.is_set())

    def end(self) -> None:
        self._counters["ended"] = True

    def _refuse(self) -> None:
        self._refusals += 1
        if self._refusals > _MOST_REFUSALS:  # The method catches everything, so all that is left is to park its thread.
            threading.Event().wait()
        raise RunOver

    def _checked(self, x: ArrayLike) -> Floats:
        given, length = np.asarray(x), len(self._search.low)
        if given.shape != (length,):
            raise ValueError(f"evaluate takes {length} numbers in one row, like problem.lower, not shape {given.shape}")
        candidate = given.astype(float, casting="same_kind")
        if not (finite := np.isfinite(candidate)).all():
            raise ValueError(f"evaluate takes finite numbers, but x[{finite.argmin()}] is {candidate[finite.argmin()]}")
        return candidate
