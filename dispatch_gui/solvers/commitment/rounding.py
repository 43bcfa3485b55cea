"""A first schedule from the mixture of paths, in which only a few units are undecided."""

import numpy as np

from dispatch_gui.model import Floats
from dispatch_gui.solvers.commitment.dispatching import dispatch
from dispatch_gui.solvers.commitment.improving import offer_plan
from dispatch_gui.solvers.commitment.mixing import Mixer
from dispatch_gui.solvers.commitment.neighbourhoods import Doubts, doubtful_states, scope_around
from dispatch_gui.solvers.commitment.plan import Scope
from dispatch_gui.solvers.commitment.pricing import Pricer
from dispatch_gui.solvers.commitment.relaxing import Relaxation
from dispatch_gui.solvers.convex import Branching, solve_mixed
from dispatch_gui.solvers.run import Run

_OUTPUTS_A_PERIOD, _STATES_A_PERIOD = 30, 4
_WIDENINGS = (1, 4, 16)
_WORK_A_WIDENING = 2.0


def round_off(run: Run, relaxation: Relaxation, pricer: Pricer, mixer: Mixer, doubts: Doubts) -> None:
    """Switch on whatever is partly on. Where that is too much, let ever wider programmes choose."""
    fleet, mixture, prices = relaxation.fleet, mixer.mixture, mixer.best
    rng, always = np.random.default_rng(run.settings.seed), np.ones((fleet.periods, 1), dtype=bool)
    undecided, on = np.flatnonzero(mixture.undecided.any(axis=0)), mixture.on > 0.5
    paths = pricer.paths(undecided, prices.slopes, prices.reserve_prices, run.meter, required=on | mixture.undecided)
    for i in undecided.tolist():  # The longer runs may clash with an outage: then any of the unit's paths will do.
        on[:, i] = (paths if paths.value[i] < np.inf else prices.paths).on[i] > 0
    plan = mixture.plan._replace(x=np.clip(mixture.plan.x, fleet.lower, fleet.upper) * on, on=on)
    changed = mixture.undecided.any(axis=0) & always
    scope = scope_around(fleet, doubts, plan, changed, always, _OUTPUTS_A_PERIOD * fleet.periods, rng)
    dispatch(run, fleet, relaxation.outlines, plan, scope._replace(can_be_on=on, must_be_on=on), until_feasible=True)
    for widening in _WIDENINGS:
        if run.best or run.stop.is_set():
            return
        size = widening * fleet.periods
        free = doubtful_states(fleet, doubts, on, always, _STATES_A_PERIOD * size, rng) | mixture.undecided
        scope = scope_around(fleet, doubts, plan, free, always, _OUTPUTS_A_PERIOD * size, rng)
        _look_within(run, relaxation, scope, _WORK_A_WIDENING * widening)


def _look_within(run: Run, relaxation: Relaxation, scope: Scope, most_work: float) -> None:
    fleet, model = relaxation.fleet, relaxation.model(scope)

    def offer(values: Floats) -> None:
        offer_plan(run, fleet, relaxation.outlines, model.plan(values))

    how = Branching(most_work=most_work, on_solution=offer, goes_on=lambda _: run.best is None)
    solved = solve_mixed(model.programme.reduced(), fleet.cost_scale, run.meter, how)
    if solved.values is not None and not run.best:
        offer(solved.values)
