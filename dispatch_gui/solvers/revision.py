"""A short run that starts from a schedule, after a change to one unit's rules."""

import numpy as np

from dispatch_gui.model import Schedule
from dispatch_gui.solvers import auto
from dispatch_gui.solvers.commitment import Change, revise_fleet, without_idle_moves
from dispatch_gui.solvers.execution import calm_links
from dispatch_gui.solvers.formulation import to_outputs
from dispatch_gui.solvers.interface import Settings
from dispatch_gui.solvers.run import Prepared, Run
from dispatch_gui.solvers.search import settled
from dispatch_gui.solvers.stop import Meter, Stop
from dispatch_gui.solvers.watch import Watch

_SEARCH_SHARE = 0.85  # Of the time limit. The rest is for taking back moves that gain nothing.


def revise(prepared: Prepared, settings: Settings, watch: Watch, change: Change, known: Schedule | None = None) -> Run:
    """`known` is a schedule that obeys the change already. The run that comes back is closed."""
    run = Run(prepared, settings, watch)
    if known:
        run.keep(run.judge(known))

    def search(stop: Stop) -> None:
        run.meter = Meter(stop)
        if prepared.is_plain:
            _revise_outputs(run, change)
        else:
            revise_fleet(run, change)

    watch.attend(search, _SEARCH_SHARE)
    run.close()
    if run.best and not watch.is_over():
        run.best = watch.attend(lambda stop: without_idle_moves(run.lane(Meter(stop)), change)) or run.best
    calm_links(run)
    return run


def _revise_outputs(run: Run, change: Change) -> None:
    problem = run.problem
    near = np.clip(to_outputs(problem, change.schedule), problem.lower, problem.upper)
    if (x := settled(problem, near, attempts=3)) is not None:
        run.offer(x)
    auto.search(run)
