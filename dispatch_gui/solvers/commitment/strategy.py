"""What `auto` does with a fleet: prices and their bound, a first schedule, the search, and then the whole proof."""

import math
from collections.abc import Callable
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import closing
from itertools import islice

from dispatch_gui.solvers.commitment.fleet import Fleet
from dispatch_gui.solvers.commitment.improving import perfect
from dispatch_gui.solvers.commitment.mixing import Mixer
from dispatch_gui.solvers.commitment.neighbourhoods import Doubts, find_doubts
from dispatch_gui.solvers.commitment.plan import Plan, Scope
from dispatch_gui.solvers.commitment.pricing import Pricer
from dispatch_gui.solvers.commitment.proving import WholeProof
from dispatch_gui.solvers.commitment.relaxing import Relaxation
from dispatch_gui.solvers.commitment.rounding import round_off
from dispatch_gui.solvers.commitment.searching import Search
from dispatch_gui.solvers.commitment.twins import prove_with_twins
from dispatch_gui.solvers.run import Run

_FEW_CHOICES = 200  # Of on or off. HiGHS settles so few sooner than the prices would help.
_CHOICES_SOON_PROVEN = 400  # With no more, the proof begins at once, and the search goes on beside it.
_MOST_CHOICES_FOR_A_PROOF = 8000  # Beyond, the whole programme's first node takes minutes.
_PRICE_ACCURACY, _MOST_PRICE_ROUNDS = 2e-5, 150
_CHOICES_FOR_AN_IDLE_STEP, _FEWEST_IDLE_STEPS = 40, 6  # Before the search counts as stalled.


def commit_and_dispatch(run: Run, enough_work: float = math.inf) -> None:
    """After so much work it ends as soon as it has a schedule."""
    _solve(run, lambda: run.best is not None and run.meter.work > enough_work)


def find_any_schedule(run: Run, most_work: float) -> None:
    _solve(run, lambda: run.best is not None or run.meter.work > most_work)


def _solve(run: Run, is_enough: Callable[[], bool]) -> None:
    relaxation = Relaxation(Fleet(run.case, run.settings.objective, run.problem))
    choices = int(Scope.whole(relaxation.fleet).switchable.sum())
    if choices <= _FEW_CHOICES:
        WholeProof(run, relaxation, is_enough).prove()
        return

    def is_over() -> bool:
        return run.finished or is_enough()

    with ThreadPoolExecutor(run.threads) as pool:
        doubts = _price_and_round(run, relaxation, pool, is_over)
        if (not run.best or run.bound == -math.inf) and not is_over():
            WholeProof(run, relaxation, lambda: math.isfinite(run.best_value - run.bound) or is_enough()).prove()
        if doubts is None or not run.best or is_over():
            return
        with closing(Search(run, relaxation, doubts, pool)) as search:
            if choices > _CHOICES_SOON_PROVEN:
                _search(run, relaxation, search, is_over, _FEWEST_IDLE_STEPS // 2)
                prove_with_twins(run, relaxation, _leader(run, search), is_over)
                _search(run, relaxation, search, is_over, _patience(choices))
            if not is_over():
                WholeProof(run, relaxation, is_enough, _leader(run, search)).prove()


def _patience(choices: int) -> float:
    """The idle steps after which the search gives way to the proof."""
    if choices > _MOST_CHOICES_FOR_A_PROOF:
        return math.inf
    return max(choices // _CHOICES_FOR_AN_IDLE_STEP, _FEWEST_IDLE_STEPS)


def _price_and_round(run: Run, relaxation: Relaxation, pool: Executor, is_over: Callable[[], bool]) -> Doubts | None:
    fleet = relaxation.fleet
    pricer = Pricer(fleet, relaxation.outlines, pool, run.threads)
    mixer = Mixer(fleet, pricer, run.meter)
    for _ in islice(mixer.rounds(_PRICE_ACCURACY), _MOST_PRICE_ROUNDS):
        if not len(fleet.problem.b):  # The prices know nothing of losses: then they only guide the search.
            run.raise_bound(mixer.best.bound)
        run.report_now_and_then()
        if is_over() or mixer.best.bound == math.inf:
            return None
    doubts = find_doubts(fleet, pricer, mixer, run.meter)
    round_off(run, relaxation, pricer, mixer, doubts, is_over)
    run.report()
    return doubts


def _search(run: Run, relaxation: Relaxation, search: Search, is_over: Callable[[], bool], patience: float) -> None:
    """Each programme moves only some outputs, so whenever the search pauses for breath, all are dispatched afresh."""
    fleet, dispatched = relaxation.fleet, math.inf
    while not is_over() and search.idle < patience:
        search.step(run.threads)
        if run.best and search.idle == _FEWEST_IDLE_STEPS and run.best_value < dispatched:
            perfect(run, fleet, relaxation.outlines, Plan.of(fleet, run.best.schedule), search.count)
            dispatched = run.best_value


def _leader(run: Run, search: Search) -> Callable[[], None]:
    """Lets the search go on beside the proof, on the other threads, at about the same pace."""
    due = run.meter.work

    def lead() -> None:
        nonlocal due
        if run.threads > 1 and run.meter.work >= due:
            search.step(run.threads - 1)
            due = run.meter.work + search.last_work / (run.threads - 1)

    return lead
