"""Runs a method on a prepared case: the time limit, the fallback schedule and the polish."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from dispatch_gui.model import InputError
from dispatch_gui.solvers import auto
from dispatch_gui.solvers.formulation import without_objective
from dispatch_gui.solvers.interface import DEFAULT_METHOD, DEFAULT_TIME_LIMIT, Settings
from dispatch_gui.solvers.registry import method_named
from dispatch_gui.solvers.run import OnProgress, Prepared, Run
from dispatch_gui.solvers.search import settled
from dispatch_gui.solvers.stop import Stop

_POLISH_SHARE = 0.2  # Of the time limit.


def check_settings(settings: Settings) -> None:
    settings.check()
    method_named(settings.method).values(settings.parameters)
    if settings.method != DEFAULT_METHOD and settings.objective.emission_cap is not None:
        raise InputError(f"Only the method auto takes a cap on emission; {settings.method} can put a price on it.")


@contextmanager
def _limited(run: Run, stop: Stop | None, seconds: float | None) -> Iterator[None]:
    """Give the run a signal that is set by `stop`, or when its clock reaches so many seconds."""
    run.stop = Stop(stop)
    if seconds is None:
        yield
        return
    timer = threading.Timer(min(max(seconds - run.seconds, 0.0), threading.TIMEOUT_MAX), run.stop.set)
    timer.start()
    try:
        yield
    finally:
        timer.cancel()
        timer.join()


def execute(prepared: Prepared, settings: Settings, stop: Stop | None, on_progress: OnProgress | None) -> Run:
    method = method_named(settings.method)
    if method is auto.METHOD:
        settings = replace(settings, time_limit=settings.time_limit or DEFAULT_TIME_LIMIT, polish=False)
    run, limit = Run(prepared, settings, on_progress), settings.time_limit
    with _limited(run, stop, limit and limit * (1 - _POLISH_SHARE * settings.polish)):
        if method.needs_fallback:
            _find_fallback(run, prepared)
        if run.fallback is not None or not method.needs_fallback:
            method.search(run)
    if settings.polish and not (stop and stop.is_set()):
        with _limited(run, stop, limit):
            auto.polish(run)
    run.report(1.0)
    return run


def look_for_any_schedule(prepared: Prepared, seconds: float, stop: Stop | None) -> Run:
    """A run that ends with a schedule that pays no heed to cost, with the proof that there is none, or out of time."""
    run = Run(replace(prepared, problem=without_objective(prepared.problem)), Settings(threads=1), None)
    with _limited(run, stop, seconds):
        auto.find_any_schedule(run)
    return run


def _find_fallback(run: Run, prepared: Prepared) -> None:
    problem = run.problem
    run.fallback = settled(problem, (problem.lower + problem.upper) / 2, attempts=3)
    if run.fallback is None:
        finder = look_for_any_schedule(prepared, run.settings.time_limit or DEFAULT_TIME_LIMIT, run.stop)
        run.fallback = finder.best_x
        if finder.proven_infeasible:
            run.raise_bound(finder.bound)
