"""The hybrid of particle swarm and grey wolf, as in section III.D of Kashyap and Thakur (2017)."""

from dataclasses import replace

from dispatch_gui.solvers.kernels import entry
from dispatch_gui.solvers.metaheuristics.driver import metaheuristic
from dispatch_gui.solvers.metaheuristics.gwo import hunt
from dispatch_gui.solvers.metaheuristics.pso import PARAMETERS as SWARM_PARAMETERS
from dispatch_gui.solvers.metaheuristics.pso import Options, accelerate, remember_best_positions
from dispatch_gui.solvers.metaheuristics.search import Herd, Search, keep_if_better, next_iteration, rank

_NO_OWN_PULL = "No effect: only better moves are kept, so each particle is always at its own best position."
PARAMETERS = tuple(
    replace(each, help=_NO_OWN_PULL, has_effect=False) if each.name == "c1" else each for each in SWARM_PARAMETERS
)


@entry
def iterate(search: Search, herd: Herd, options: Options) -> None:
    trial = herd.trials[0]
    while next_iteration(search):
        remember_best_positions(herd)
        for k in range(len(herd.x)):
            accelerate(search, herd, k, options, trial)
            keep_if_better(search, herd, k, trial)
        rank(herd)
        remember_best_positions(herd)  # Only better moves are kept, so this holds the leaders still for the hunt.
        leaders = herd.order[0], herd.order[1], herd.order[2]
        for k in range(len(herd.x)):
            hunt(search.rng, herd.x[k], herd.memory, leaders, 2.0 * (1.0 - search.tally[0].elapsed), trial)
            keep_if_better(search, herd, k, trial)


METHOD = metaheuristic(
    "pso-gwo", "Particle swarm with grey wolf", "Kashyap and Thakur (2017), section III.D.", PARAMETERS, iterate
)
