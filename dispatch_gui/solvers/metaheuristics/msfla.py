"""The modified shuffled frog leaping algorithm: after each shuffle, mutants challenge the best frog.

The mutation formula (equation 8) is missing from our copy of the paper. Its text implies X_m1 + L * (X_m2 - X_m3)
with L from 0.7 to 0.9, and that is the reading used here.
"""

from typing import Annotated, Any

from dispatch_gui.solvers.interface import Parameter
from dispatch_gui.solvers.kernels import between, entry, kernel
from dispatch_gui.solvers.metaheuristics.driver import iterations, metaheuristic, options_type, population
from dispatch_gui.solvers.metaheuristics.frogs import LARGEST_LEAP, best_and_worst, local_iterations, memeplexes
from dispatch_gui.solvers.metaheuristics.search import (
    Herd,
    Search,
    differential,
    exhausted,
    keep_if_better,
    next_iteration,
    three_others,
)
from dispatch_gui.solvers.metaheuristics.sfla import evolve_memeplexes

PARAMETERS = (
    population(50, "frogs"),
    iterations(100),
    memeplexes(5),
    local_iterations(50),
    LARGEST_LEAP,
    Parameter("mutations", 10, 0, 10_000, "Mutants tried after each shuffle."),
)
Options = Annotated[Any, options_type(PARAMETERS)]


@kernel
def mutate(search: Search, herd: Herd) -> None:
    differential(herd, three_others(search.rng, len(herd.x), -1), between(search.rng, 0.7, 0.9), herd.trials[0])
    keep_if_better(search, herd, best_and_worst(herd, 0, 1)[0], herd.trials[0])


@entry
def iterate(search: Search, herd: Herd, options: Options) -> None:
    while next_iteration(search):
        evolve_memeplexes(search, herd, options.memeplexes, options.local_iterations, options.largest_leap)
        for _ in range(options.mutations):  # Step 11
            if not exhausted(search):
                mutate(search, herd)


METHOD = metaheuristic(
    "msfla",
    "Modified frog leaping",
    "The modified shuffled frog leaping study of dispatch with prohibited zones.",
    PARAMETERS,
    iterate,
)
