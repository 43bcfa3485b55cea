"""The method `auto`: which of the exact searches run, on which threads, and when they stop."""

import bisect
import math
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor

from dispatch_gui.solvers.bounds import Proof
from dispatch_gui.solvers.hour import hours_are_linked, solve_hours
from dispatch_gui.solvers.kernels import Scales
from dispatch_gui.solvers.run import Method, Run
from dispatch_gui.solvers.search import LocalSearch, descend

_REPORT_SECONDS = 0.1
_NOTICEABLE_BOUND_GAIN = 2e-4  # Relative to the cost.
_POLISH_KICKS = 40  # For each output of the schedule.


def search(run: Run) -> None:
    scales = Scales.of(run.problem)
    if len(run.problem.demand) > 1:
        proof = Proof(run, scales)
        run.report()
        if run.finished:
            return
        if hours_are_linked(run.problem):
            _search_and_prove(run, scales, proof)
            return
    for _ in solve_hours(run, scales, run.threads):
        run.report()
        if run.finished or (run.seconds > 5 and run.best and _nothing_left_to_gain(run)):
            break
    if run.best_x is not None and not run.stop.is_set():
        # A gap of 1e-7 leaves outputs on smooth curves uncertain in the second decimal.
        run.offer(descend(run.problem, run.best_x, scales, run.stop))


def _search_and_prove(run: Run, scales: Scales, proof: Proof) -> None:
    """This thread shares its time between the proof and the search; the others only search."""
    proving = proof.steps()
    while proof.start is None and run.best_x is None:
        if run.finished or not _advance(run, proving):
            return
    start = proof.start if run.best_x is None else run.best_x
    assert start is not None
    local = LocalSearch(run, scales, proof.root.hint.emission_price)
    with ThreadPoolExecutor(run.threads) as pool:
        helpers = [pool.submit(_drive, run, local.rounds(start, stream)) for stream in range(1, run.threads)]
        try:
            searching, proof_seconds, can_prove = local.rounds(start, 0), 0.0, True
            while not run.finished:
                if local.stalled and (not can_prove or (run.best and _nothing_left_to_gain(run))):
                    break
                if can_prove and (local.stalled or proof_seconds < 0.5 + 0.3 * run.seconds):
                    started = run.seconds
                    can_prove = _advance(run, proving)
                    proof_seconds += run.seconds - started
                else:
                    _advance(run, searching)
        finally:
            run.stop.set()
        for helper in helpers:
            helper.result()


def _advance(run: Run, steps: Iterator[None]) -> bool:
    """Take a step; False if there was none left."""
    went_on = next(steps, False) is None
    if run.seconds > run.history[-1].seconds + _REPORT_SECONDS:
        run.report()
    return went_on


def _drive(run: Run, steps: Iterator[None]) -> None:
    while not run.finished and _advance(run, steps):
        pass


def _nothing_left_to_gain(run: Run) -> bool:
    """Whether the gap would hardly shrink if each doubling of the time did as much for it as the last one."""
    now = run.seconds
    earlier = run.history[max(bisect.bisect(run.history, now / 2, key=lambda point: point.seconds) - 1, 0)]
    if now < 2 or earlier.bound is None or earlier.best is None:
        return False
    gap = run.best_value - run.bound
    doublings = max(math.log2((run.settings.time_limit or now) / now), 1.0)
    expected = (earlier.best - earlier.bound - gap) * doublings
    return expected < min(0.3 * gap, _NOTICEABLE_BOUND_GAIN * abs(run.best_value))


def polish(run: Run) -> None:
    """Apply one round of the local search to the run's best schedule."""
    if run.best_x is not None:
        scales = Scales.of(run.problem)
        run.offer(descend(run.problem, run.best_x, scales, run.stop))
        kicks = min(_POLISH_KICKS * max(run.best_x.size, 25), 4000)
        for _ in LocalSearch(run, scales).one_round(run.best_x, kicks):
            if run.stop.is_set():
                break


def find_any_schedule(run: Run) -> None:
    """Stop at the first feasible schedule, or at the proof that there is none."""
    scales = Scales.of(run.problem)
    linked = hours_are_linked(run.problem)
    for _ in Proof(run, scales).steps() if linked else solve_hours(run, scales, threads=1):
        if run.best or run.finished:
            break


METHOD = Method(
    "auto",
    "Automatic: best schedule, with a proven bound",
    "Branch and bound, convex relaxations and exchanges between pairs of units.",
    (),
    search,
)
