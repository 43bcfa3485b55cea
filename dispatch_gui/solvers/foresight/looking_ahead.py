"""The order of the relaxations, their share of the time, and what is left if one fails."""

import math
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import NamedTuple, TypeVar

import numpy as np

from dispatch_gui.model import Case, Floats
from dispatch_gui.solvers.commitment.components import (
    BoundaryState,
    Instance,
    UnitConstraints,
    components_of,
    running_values,
    seam_prices,
)
from dispatch_gui.solvers.foresight.outlook import Courses, Outlook, branched_bound, find_outlook, is_worth_branching
from dispatch_gui.solvers.foresight.stretches import Stretch, bound_stretch, days_around, stretches_of
from dispatch_gui.solvers.problem import with_usable_ranges
from dispatch_gui.solvers.runs import Meter, Stop, Watch, release_freed_memory

_WORK_SHARE, _LEAST_WORK = 0.3, 1.0  # Of the windows' time limits.
_TIME_SHARE, _LEAST_SECONDS = 0.5, 5.0  # The same, for a machine on which work takes far longer than reckoned.
_MOST_THREADS = 4  # Each holds a stretch in memory.
_UNFINISHED = (
    "Looking ahead over the whole case could not be finished, so the windows had less foresight. "
    "A longer time limit gives it more time."
)
_Span = tuple[int, int]
_T = TypeVar("_T")


class Foresight(NamedTuple):
    courses: Courses
    bound: float | None = None
    notes: tuple[str, ...] = ()


def look_ahead(whole: Instance, seconds: float, threads: int, stop: Stop, hear: Callable[[float], None]) -> Foresight:
    """For a run whose windows may take so many seconds in all. `hear` is told the share that is done."""
    whole = whole._replace(case=with_usable_ranges(whole.case))
    case, spans = whole.case, stretches_of(whole.case)
    has_starts = any(unit.commitment and unit.commitment.startup for unit in case.units)
    seams = days_around(case, [first for first, _ in spans[1:]]) if has_starts else []
    work = _Work(whole, seconds, threads, stop, hear, sum(end - first for first, end in (*seams, *spans)))
    has_totals = any(component.leeway for component in components_of(whole))
    outlook = work.attended(lambda signal: find_outlook(whole, Meter(signal))) if has_totals else Outlook({})
    courses, bound = outlook or Outlook({})
    at_seams = courses
    if seams and (around := work.bounded(seams, courses)):
        at_seams = courses | {UnitConstraints: seam_prices(whole, _gains(case, seams, around))}
    if stretches := work.bounded(spans, at_seams):
        bound = max(bound, sum(each.bound for each in stretches))
        on = np.vstack([each.on for each in stretches])
        if (values := running_values(whole, _gains(case, spans, stretches), on)).any():
            courses = courses | {UnitConstraints: values}
    if is_worth_branching(case):
        bound = max(bound, work.branched())
    return Foresight(courses, bound if math.isfinite(bound) else None, () if outlook and stretches else (_UNFINISHED,))


def _gains(case: Case, spans: list[_Span], stretches: list[Stretch]) -> Floats:
    gains = np.zeros((case.periods, len(case.units)))
    for (first, end), stretch in zip(spans, stretches, strict=True):
        gains[first:end] = stretch.gains
    return gains


class _Work:
    """Keeps Stop and the time, and tells how many of so many `periods` have their bound."""

    def __init__(
        self, whole: Instance, seconds: float, threads: int, stop: Stop, hear: Callable[[float], None], periods: int
    ) -> None:
        self._whole, self._threads, self._hear = whole, min(threads, _MOST_THREADS), hear
        self._watch = Watch(max(_TIME_SHARE * seconds, _LEAST_SECONDS), stop)
        self._per_period = max(_WORK_SHARE * seconds, _LEAST_WORK) / whole.case.periods
        self._periods, self._done = periods, 0

    def attended(self, work: Callable[[Stop], _T]) -> _T | None:
        """The windows can do without it, so neither a lack of memory nor numbers that HiGHS refuses end the run."""
        try:
            return None if self._watch.is_over() else self._watch.attend(work)
        except (MemoryError, ValueError):
            return None

    def bounded(self, spans: list[_Span], courses: Courses) -> list[Stretch] | None:
        stretches = list[Stretch]()
        for first in range(0, len(spans), self._threads):
            release_freed_memory()
            batch = spans[first : first + self._threads]
            if not (found := self.attended(partial(self._side_by_side, batch, courses))):
                return None
            stretches += found
            self._done += sum(end - begin for begin, end in batch)
            self._hear(self._done / self._periods)
        return stretches

    def branched(self) -> float:
        most_work = self._per_period * self._whole.case.periods
        bound = self.attended(lambda signal: branched_bound(self._whole, Meter(signal), most_work))
        return bound if bound is not None and math.isfinite(bound) else -math.inf

    def _side_by_side(self, spans: list[_Span], courses: Courses, signal: Stop) -> list[Stretch]:
        def bound(span: _Span) -> Stretch:
            boundary = BoundaryState(self._whole, span[0], courses=courses)
            return bound_stretch(boundary, span[1], Meter(signal), self._per_period * (span[1] - span[0]))

        with ThreadPoolExecutor(len(spans)) as pool:
            return list(pool.map(bound, spans))
