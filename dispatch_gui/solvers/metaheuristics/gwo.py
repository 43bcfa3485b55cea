"""The grey wolf optimiser, as in section III.B of Kashyap and Thakur (2017).

Equations 12 to 17 of the paper have slips in their indices; this is the standard update.
"""

from typing import Annotated, Any

from dispatch_gui.solvers.kernels import Generator, Matrix, Vector, copy, entry, kernel, uniform
from dispatch_gui.solvers.metaheuristics.driver import iterations, metaheuristic, options_type, population
from dispatch_gui.solvers.metaheuristics.search import Herd, Search, assess, next_iteration

PARAMETERS = (population(20, "wolves"), iterations(500))
Options = Annotated[Any, options_type(PARAMETERS)]
LEADERS = 3  # Alpha, beta and delta.


@kernel
def hunt(
    rng: Generator, wolf: Vector, pack: Matrix, leaders: tuple[int, int, int], reach: float, landing: Vector
) -> None:
    """Equation 18. `reach` is the paper's l, which falls from 2 to 0."""
    for d in range(len(wolf)):
        total = 0.0
        for leader in leaders:
            distance = abs(2.0 * uniform(rng) * pack[leader, d] - wolf[d])
            total += pack[leader, d] - reach * (2.0 * uniform(rng) - 1.0) * distance
        landing[d] = total / LEADERS


@kernel
def promote_leaders(herd: Herd) -> None:
    """Keep the three best positions so far at the top of `memory`."""
    for k in range(len(herd.x)):
        place = LEADERS
        while place > 0 and herd.values[k] < herd.memory_values[place - 1]:
            place -= 1
            copy(herd.memory[place], herd.memory[place + 1])
            herd.memory_values[place + 1] = herd.memory_values[place]
        if place < LEADERS:
            copy(herd.x[k], herd.memory[place])
            herd.memory_values[place] = herd.values[k]


@entry
def iterate(search: Search, herd: Herd, options: Options) -> None:
    while next_iteration(search):
        promote_leaders(herd)
        for k in range(len(herd.x)):
            hunt(search.rng, herd.x[k], herd.memory, (0, 1, 2), 2.0 * (1.0 - search.tally[0].elapsed), herd.x[k])
            herd.values[k] = assess(search, herd.x[k])


METHOD = metaheuristic("gwo", "Grey wolf", "Kashyap and Thakur (2017), section III.B.", PARAMETERS, iterate)
