"""What every metaheuristic's kernel works with: a herd of candidates, and a way to assess one."""

import math
from typing import Annotated, Any, NamedTuple

from dispatch_gui.solvers.kernels import (
    Flags,
    Generator,
    Indices,
    Matrix,
    Problem,
    Vector,
    Workbench,
    array_of,
    below,
    between,
    copy,
    day_value,
    inline,
    kernel,
    record,
    repair_day,
)

# `elapsed` runs from 0 to 1 over the iterations, or over the budget of evaluations if there is one.
# `improved_at` and `improved_to` are the iteration and value of the last improvement that counted against stagnation.
# A value plus `offset` is the objective as the user sees it.
TALLY = record(
    "best_value elapsed least_change improved_to offset",
    "evaluations budget iteration iterations batch_start batch_end stagnation improved_at ended",
)
UNLIMITED = 2**62
_IMPROVEMENT = 1e-12  # Relative: less is rounding, and does not count against stagnation.


class Search(NamedTuple):
    problem: Problem
    fallback: Matrix
    bench: Workbench
    rng: Generator
    low: Vector  # A candidate is a whole schedule, hour after hour, in one vector.
    high: Vector
    best: Vector
    tally: Annotated[Any, array_of(TALLY)]
    trace: Matrix  # Evaluations and best value at the start of each iteration of a batch, and at its end.
    stop: Flags


class Herd(NamedTuple):
    """The population. A method uses the parts it needs; all but x and values start at zero."""

    x: Matrix
    values: Vector
    velocity: Matrix
    memory: Matrix  # Other positions that the method keeps.
    memory_values: Vector
    order: Indices
    trials: Matrix  # Room for two new candidates.


@inline
def exhausted(search: Search) -> bool:
    return search.tally[0].evaluations >= search.tally[0].budget or search.stop[0]


@kernel
def assess(search: Search, candidate: Vector) -> float:
    """Repair the candidate in place and return its value; infinite once the run is over."""
    if exhausted(search):
        return math.inf
    tally, schedule = search.tally[0], candidate.reshape(search.fallback.shape)
    repair_day(search.problem, schedule, search.fallback, search.bench)
    value = day_value(search.problem, schedule)
    tally.evaluations += 1
    if value < tally.best_value:
        is_enough = tally.improved_to - value > tally.least_change * abs(value + tally.offset)
        if is_enough and value < tally.best_value - _IMPROVEMENT * abs(value):
            tally.improved_at, tally.improved_to = tally.iteration, value
        tally.best_value = value
        copy(candidate, search.best)
    return value


@kernel
def next_iteration(search: Search) -> bool:
    """Whether to go on. A method's loop is `while next_iteration(search)`; it is called again for the next batch."""
    tally = search.tally[0]
    row = tally.iteration - tally.batch_start
    search.trace[row, 0], search.trace[row, 1] = tally.evaluations, tally.best_value
    tally.elapsed = max(tally.iteration / tally.iterations, tally.evaluations / tally.budget)
    tally.ended = exhausted(search) or tally.elapsed >= 1.0 or tally.iteration - tally.improved_at >= tally.stagnation
    if tally.ended or tally.iteration == tally.batch_end:
        return False
    tally.iteration += 1
    return True


@kernel
def draw(search: Search, candidate: Vector) -> float:
    """A new random candidate, and its value."""
    for d in range(len(candidate)):
        candidate[d] = between(search.rng, search.low[d], search.high[d])
    return assess(search, candidate)


@inline
def put(herd: Herd, k: int, candidate: Vector, value: float) -> None:
    copy(candidate, herd.x[k])
    herd.values[k] = value


@kernel
def keep_if_better(search: Search, herd: Herd, k: int, candidate: Vector) -> bool:
    value = assess(search, candidate)
    if value < herd.values[k]:
        put(herd, k, candidate, value)
        return True
    return False


@kernel
def rank(herd: Herd) -> None:
    """Sort `order` from best to worst. It is nearly sorted already, which suits insertion."""
    order = herd.order
    for end in range(1, len(order)):
        k, place = order[end], end
        while place > 0 and herd.values[order[place - 1]] > herd.values[k]:
            order[place], place = order[place - 1], place - 1
        order[place] = k


@kernel
def three_others(rng: Generator, size: int, excluded: int) -> tuple[int, int, int]:
    """Three different members, none of them the excluded one."""
    while True:
        a, b, c = below(rng, size), below(rng, size), below(rng, size)
        if a != b and a != c and b != c and a != excluded and b != excluded and c != excluded:
            return a, b, c


@kernel
def differential(herd: Herd, members: tuple[int, int, int], weight: float, result: Vector) -> None:
    """X_a + weight * (X_b - X_c)."""
    a, b, c = members
    for d in range(len(result)):
        result[d] = herd.x[a, d] + weight * (herd.x[b, d] - herd.x[c, d])
