"""A long case solved window by window, and checked as one."""

import math
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from dispatch_gui.model import Case, Evaluator, Schedule, period_phrase, period_word
from dispatch_gui.solvers import (
    DEFAULT_METHOD,
    LOOSEST,
    WINDOW_TIME_LIMIT,
    BoundaryState,
    Foresight,
    Instance,
    Leeway,
    Progress,
    Settings,
    Status,
    Stop,
    Watch,
    first_levels,
    fitting,
    look_ahead,
    release_freed_memory,
    stretch_alone,
)
from dispatch_gui.studies.infeasibility import Reason, ReasonKind, diagnose
from dispatch_gui.studies.rolling import Coverage, Horizon, Span, joined, periods_of
from dispatch_gui.studies.solving.result import Result, fault_of

_FARTHEST_BACK_HOURS = 168.0  # Longer than units' minimum times and ramps.
_PATIENCE = 8  # Time limits for a second try: one hard window should not end a year.
_LIMITS_TO_LOOK_AHEAD = 2  # What it takes beyond so many windows' time limits, they give up between them.
_WORK_BETWEEN_PREVIEWS = 30  # Times what the last one took: checking a year's schedule takes seconds.


class Advance(NamedTuple):
    """How far a rolling run has come."""

    windows_done: int
    windows: int
    seconds_left: float | None
    so_far: Result | None = None  # The finished stretch, checked, if that was asked for and is due.
    foreseen: float | None = None  # The share that is done of the look at the whole case, while that goes on.

    @property
    def fraction(self) -> float:
        return self.windows_done / self.windows

    @property
    def time_left(self) -> str:
        if (seconds := self.seconds_left) is None:
            return ""
        return f"about {max(seconds, 1):.0f} s left" if seconds < 100 else f"about {seconds / 60:.0f} min left"

    def __str__(self) -> str:
        if self.foreseen is not None:
            return f"Looking ahead, {100 * self.foreseen:.0f} % done"
        return ", ".join(filter(None, (f"{self.windows_done:,} of {self.windows:,} windows done", self.time_left)))


class Follower(NamedTuple):
    hear: Callable[[Advance], None]
    wants_schedules: bool = False


class _Piece(NamedTuple):
    """The final part of one window."""

    span: Span
    schedule: Schedule
    boundary: BoundaryState  # At its end.
    leeway: Leeway
    is_redone: bool  # Together with earlier windows.
    notes: tuple[str, ...]


def _ran_out_of_time(result: Result) -> bool:
    """A wider window would then fare no better."""
    return result.status == Status.NOT_FOUND and result.seconds >= (result.settings.time_limit or math.inf)


def _part_of(schedule: Schedule, span: Span) -> Schedule:
    arrays = {name: array[span.first : span.end] for name, array in vars(schedule).items() if array is not None}
    return replace(schedule, **arrays)


def _in_whole_case(case: Case, reason: Reason, span: Span) -> Reason:
    """Only the network, products and limits keep their cells: the others hold a part of a series, or a state."""
    rows = {"reserves": len(case.reserves), "limits": len(case.limits)}
    own = tuple(cell for cell in reason.cells if cell.row < rows.get(cell.table, 0))
    periods = reason.periods and (span.first + reason.periods[0], span.first + reason.periods[1])
    return replace(reason, periods=periods, cells=reason.cells if reason.kind is ReasonKind.NETWORK else own)


class Roller:
    def __init__(
        self,
        case: Case,
        settings: Settings,
        solve: Callable[[Case, Settings, Stop, Sequence[Schedule]], Result],
        stop: Stop,
        starts: Sequence[Schedule] = (),
    ) -> None:
        """The case is valid, `settings` has its defaults filled in, and `solve` solves a case whole."""
        settings.objective.check(case)
        horizon = Horizon.of(case, settings)
        self._case, self._solve, self._stop = case, solve, stop
        self._settings = replace(settings, step=settings.step or horizon.step * case.period_hours)
        self._spans, self._watch = horizon.spans(case.periods), Watch()
        self._at_start = BoundaryState(Instance(case.effective, settings.objective))
        self._is_cyclic = any(store.cyclic for store in case.effective.storage)
        self._starts = fitting(case, starts)
        self._pieces: list[_Piece] = []
        self._foresight = Foresight({})
        self._time_limit = settings.time_limit  # Of each window.
        self._windows_done = self._evaluations = self._iterations = 0
        self._error = ""  # The first of an own method.

    def run(self, follower: Follower | None = None) -> Result:
        count, preview_due = len(self._spans), 0.0
        hear = follower.hear if follower else lambda _: None
        at_first = Advance(0, count, self._settings.time_limit and count * self._settings.time_limit)
        if self._settings.method == DEFAULT_METHOD:
            self._look_ahead(lambda share: hear(at_first._replace(foreseen=share)))
        hear(at_first)
        looked_for = self._watch.seconds
        for span in self._spans:
            release_freed_memory()
            failure = None if self._stop.is_set() else self._advance(span)
            if self._stop.is_set() and not (self._pieces and self._pieces[-1].span.kept == self._case.periods):
                if not self._pieces:
                    return self._result(
                        Reason(ReasonKind.UNFINISHED, "The run was stopped before its first window had a schedule.")
                    )
                return self._result(Reason(ReasonKind.UNFINISHED, "The run was stopped."))
            if failure:
                return self._failed(span, failure)
            if follower and (done := self._windows_done) < count:
                left, began = (self._watch.seconds - looked_for) / done * (count - done), time.monotonic()
                so_far = self._result() if follower.wants_schedules and began >= preview_due else None
                follower.hear(Advance(done, count, left, so_far if so_far and so_far.evaluation else None))
                if so_far:
                    preview_due = began + _WORK_BETWEEN_PREVIEWS * (time.monotonic() - began)
        return self._result()

    def _look_ahead(self, hear: Callable[[float], None]) -> None:
        hear(0.0)
        count, limit, threads = len(self._spans), self._time_limit or WINDOW_TIME_LIMIT, self._settings.threads or 1
        self._foresight = look_ahead(self._at_start.whole, count * limit, threads, self._stop, hear)
        owed = max(self._watch.seconds - _LIMITS_TO_LOOK_AHEAD * limit, 0.0)
        self._time_limit = max(limit - owed / count, limit / 2)
        self._at_start = replace(self._at_start, courses=self._foresight.courses)

    def _boundary(self, pieces: int) -> BoundaryState:
        return self._pieces[pieces - 1].boundary if pieces else self._at_start

    def _pieces_to_keep(self, span: Span) -> Iterator[int]:
        """All at first, then ever fewer: what earlier windows decided may be what leaves this one no schedule."""
        count, back = len(self._pieces), 1
        yield count
        while (
            count and (span.first - self._pieces[count - 1].span.kept) * self._case.period_hours < _FARTHEST_BACK_HOURS
        ):
            count, back = max(len(self._pieces) - back, 0), 2 * back
            yield count

    def _advance(self, span: Span) -> Result | None:
        """Add this window's final part. Failing that, the outcome of its loosest attempt from where the run stands."""
        failure = None
        for count in self._pieces_to_keep(span):
            boundary, wider = (
                self._boundary(count),
                span._replace(first=self._pieces[count - 1].span.kept if count else 0),
            )
            is_guided = boundary.courses and wider.end < self._case.periods
            for leeway in [*([None] if is_guided else []), *boundary.leeways(wider.end)]:
                result = self._attempt(boundary, wider, leeway)
                if result.evaluation:
                    self._keep(count, wider, leeway, result)
                    return None
                failure = result if wider == span else failure
                if (leeway is not None and _ran_out_of_time(result)) or self._stop.is_set():
                    return failure
            if wider == span and self._is_hopeless(span):
                break
        return failure

    def _attempt(self, boundary: BoundaryState, span: Span, leeway: Leeway | None) -> Result:
        """Without a leeway the window is guided by the relaxation. With one it gets its shares by hours."""
        window, objective = boundary.window_to_solve(span.end, leeway) if leeway else boundary.guided_window(span.end)
        settings = replace(self._settings, window=None, step=None, objective=objective, time_limit=self._time_limit)
        starts = [_part_of(start, span) for start in self._starts]
        result = self._solve(window, settings, Stop(self._stop), starts)
        if leeway and _ran_out_of_time(result) and settings.time_limit and not self._stop.is_set():
            result = self._solve(
                window, replace(settings, time_limit=_PATIENCE * settings.time_limit), Stop(self._stop), starts
            )
        self._evaluations += result.evaluations
        self._iterations += result.iterations
        self._error = self._error or result.error
        return result

    def _keep(self, count: int, span: Span, leeway: Leeway | None, result: Result) -> None:
        assert result.evaluation is not None
        if self._stop.is_set() and self._pieces and span.kept < self._case.periods:
            return  # A search that was cut short may be far dearer than the days before it.
        kept = span.kept - span.first
        boundary = self._boundary(count).after(result.case, result.evaluation, kept)
        schedule, is_redone = periods_of(result.case, result.evaluation, 0, kept), count < len(self._pieces)
        if self._is_cyclic:
            schedule = replace(schedule, initial_level=np.tile(first_levels(result.case, schedule), (kept, 1)))
        self._pieces[count:] = [_Piece(span, schedule, boundary, leeway or Leeway(), is_redone, result.notes)]
        self._windows_done += 1

    def _is_hopeless(self, span: Span) -> bool:
        """Whether the window's own data rule out a schedule, whatever went before."""
        return bool(diagnose(Evaluator(stretch_alone(self._case.effective, span.first, span.end - 1))))

    def _failed(self, span: Span, failure: Result) -> Result:
        case, word = self._case, period_word(self._case).lower()
        if failure.was_declined:
            return replace(self._result(*failure.causes), notes=failure.notes)
        periods = period_phrase(case, span.first, span.end - 1)
        heading = f"Window {self._windows_done + 1:,} of {len(self._spans):,}, {periods}, has no schedule."
        reasons, is_proven = list(failure.causes), failure.status == Status.INFEASIBLE
        if is_proven and span.first:
            # The case's own reasons have its periods' numbers and cells.
            reasons = list(diagnose(Evaluator(self._at_start.window_to_solve(span.end, LOOSEST).case)))
            if not reasons:
                heading += " It starts from the state that the earlier windows left."
                heading += "" if case.start else f" Counting its {word}s from 1:"
                reasons = [_in_whole_case(case.effective, reason, span) for reason in failure.causes]
        result = self._result(
            Reason(ReasonKind.HEADING, heading, periods=(span.first, span.end - 1), count=0), *reasons
        )
        # The first window at its loosest asks for nothing that the whole case does not, but for a cap or a first level.
        is_guessed = self._is_cyclic and span.end < case.periods and not self._is_hopeless(span)
        if is_proven and not span.first and self._settings.objective.emission_cap is None and not is_guessed:
            return replace(result, status=Status.INFEASIBLE, notes=failure.notes)
        return result

    def _result(self, *reasons: Reason) -> Result:
        """Of the periods that are final. `reasons` says why there are no more."""
        case, pieces = self._case, self._pieces
        result = Result(
            case,
            self._settings,
            Status.NOT_FOUND,
            causes=reasons,
            evaluations=self._evaluations,
            iterations=self._iterations,
            seconds=self._watch.seconds,
            coverage=Coverage(self._windows_done, case.periods),
            error=self._error,
        )
        if not pieces:
            return result
        status = Status.FEASIBLE
        if pieces[-1].span.kept < case.periods:
            case, status = pieces[-1].boundary.finished_part(case), Status.PARTIAL
        evaluation = Evaluator(case).evaluate(joined([piece.schedule for piece in pieces]))
        if fault := fault_of(evaluation, self._settings.objective):
            failed = Reason(ReasonKind.OTHER, f"The joined schedule failed its check. {fault}.")
            return replace(result, causes=(*reasons, failed))
        result = replace(result, case=case, status=status, evaluation=evaluation, notes=tuple(self._notes()))
        value = self._settings.objective.value(evaluation.cost, evaluation.emission)
        if status == Status.FEASIBLE and (bound := self._foresight.bound) is not None:
            result = replace(result, lower_bound=min(bound, value))
        # The windows' values do not compare, so the history has only the end.
        end = Progress(self._watch.seconds, self._iterations, self._evaluations, value, result.lower_bound, 1.0)
        return replace(result, seconds=end.seconds, history=(end,))

    def _notes(self) -> Iterator[str]:
        pieces = self._pieces
        yield from self._foresight.notes
        yield from dict.fromkeys(note for piece in pieces for note in piece.notes)
        departures = {
            "was solved again together with those before it": [piece for piece in pieces if piece.is_redone],
            "departed from its share of a limit or the cap": [piece for piece in pieces if piece.leeway.shares],
            "was let end with its storage below its final floor": [piece for piece in pieces if piece.leeway.floors],
        }
        for what, found in departures.items():
            if found:
                periods = period_phrase(self._case, found[0].span.first, found[0].span.end - 1)
                more = f", and {len(found) - 1:,} more" if len(found) > 1 else ""
                yield f"A window that had no schedule otherwise {what}: {periods}{more}."
