"""What `auto` does with a fleet."""

import math

from dispatch_gui.solvers.commitment.fleet import Fleet
from dispatch_gui.solvers.commitment.proving import WholeProof
from dispatch_gui.solvers.commitment.relaxing import Relaxation
from dispatch_gui.solvers.run import Run


def commit_and_dispatch(run: Run, enough_work: float = math.inf) -> None:
    """After so much work it ends as soon as it has a schedule."""
    relaxation = Relaxation(Fleet(run.case, run.settings.objective, run.problem))
    WholeProof(run, relaxation, lambda: run.best is not None and run.meter.work > enough_work).prove()


def find_any_schedule(run: Run, most_work: float) -> None:
    relaxation = Relaxation(Fleet(run.case, run.settings.objective, run.problem))
    WholeProof(run, relaxation, lambda: run.best is not None or run.meter.work > most_work).prove()
