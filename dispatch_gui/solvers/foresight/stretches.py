"""A bound for a long case: the sum of its stretches' Lagrangian bounds, with prices on what crosses their seams.

Neighbours buy and sell stored energy, budgets and running units at the same prices, so the payments cancel in any
schedule of the whole case, and the sum is valid. Ramps and minimum times are lost at the seams, which widens the gap.
"""

import math
from concurrent.futures import ThreadPoolExecutor
from itertools import islice, pairwise
from typing import NamedTuple

import numpy as np

from dispatch_gui.model import Case, Floats, Ints, period_days
from dispatch_gui.solvers.commitment.components import BoundaryState, Component, System
from dispatch_gui.solvers.commitment.formulation import Fleet, OuterApproximation, Scope, Underestimators
from dispatch_gui.solvers.commitment.lagrangian import ON, ColumnGeneration, Pricer, couple
from dispatch_gui.solvers.foresight.outlook import fleet_of, solve_relaxed
from dispatch_gui.solvers.runs import Meter

_MOST_CELLS, _MOST_PERIODS = 26_000, 1000  # Of a stretch. The master problem's work grows faster than they do.
_LONG_RIVER, _FEW_UNITS = 240, 40  # The first is in periods.
_ACCURACY, _MOST_ROUNDS = 3e-4, 150


class Stretch(NamedTuple):
    bound: float
    gains: Floats  # periods x units: what each makes by running, at the bound's prices.
    on: Floats  # The same: the share of each that runs.


def _day_edges(case: Case) -> Ints:
    return np.append(np.flatnonzero(np.diff(period_days(case), prepend=-1)), case.periods)


def days_around(case: Case, seams: list[int]) -> list[tuple[int, int]]:
    """The day before each seam, and the day after."""
    days = _day_edges(case)
    return [(int(days[k - 1]), int(days[k + 1])) for k in np.searchsorted(days, seams)]


def stretches_of(case: Case) -> list[tuple[int, int]]:
    """Whole days, about equally many in each."""
    days = _day_edges(case)
    count = math.ceil(case.periods / min(_MOST_CELLS / len(case.units), _MOST_PERIODS))
    return list(pairwise(np.unique(days[np.linspace(0, len(days) - 1, count + 1).round().astype(int)]).tolist()))


class _Seams(Component):
    """Makes every programme of a stretch pay for what it takes from the others."""

    def __init__(self, boundary: BoundaryState, end: int) -> None:
        self._boundary, self._end, self.constant = boundary, end, 0.0

    def add_rows(self, system: System) -> None:
        self.constant = self._boundary.price_seams(system, self._end)


def _is_long_river(case: Case) -> bool:
    """Its volumes tie all periods of the master problem together, and the linear relaxation is solved far sooner."""
    return bool(case.reservoirs) and case.periods > _LONG_RIVER and len(case.units) <= _FEW_UNITS


def bound_stretch(boundary: BoundaryState, end: int, meter: Meter, most_work: float) -> Stretch:
    case, seams = boundary.whole.case, _Seams(boundary, end)
    is_whole, nothing = end - boundary.first == case.periods, np.zeros((end - boundary.first, len(case.units)))
    fleet = fleet_of(boundary.whole if is_whole else boundary.stretch_apart(end))
    if fleet is None:
        return Stretch(-math.inf, nothing, nothing)
    if not is_whole:
        fleet.components.insert(len(fleet.components) - bool(fleet.lines), seams)  # The lines' rows stay last.
    if boundary.first:
        _forget_time_off(fleet)
    if len(fleet.problem.b) or _is_long_river(fleet.case):  # The units' prices know nothing of losses.
        bound = solve_relaxed(OuterApproximation(fleet).model(Scope.whole(fleet)), fleet, meter).bound
        return Stretch(bound + seams.constant, nothing, nothing)
    with ThreadPoolExecutor(1) as pool:
        pricer = Pricer(fleet, Underestimators(fleet), pool, threads=1)
        # The master problem takes the costs of the units' quantities from the pricer alone.
        at_seams = couple(fleet, pricer).system.programme.whole().cost[: pricer.own_costs.size]
        at_seams = at_seams.reshape(pricer.own_costs.shape)
        pricer.own_costs += at_seams
        master = ColumnGeneration(fleet, pricer, meter)
        for _ in islice(master.rounds(_ACCURACY), _MOST_ROUNDS):
            if meter.stopped or meter.work > most_work:
                break
        running = pricer.paths(master.coupling.units, master.best.charges, meter, required=fleet.can_be_on)
    on = running.quantities[ON]
    costs = running.cost + (master.best.charges * running.quantities).sum(axis=0) - at_seams[ON] * on
    goes_on = (on.T > 0) & fleet.was_on_before(on.T > 0)
    gains = np.where(fleet.can_be_on, np.where(goes_on, -costs.T, 0.0), -np.inf)
    count = len(case.units)
    return Stretch(master.best.bound + seams.constant, gains[:, :count], master.solution.on[:, :count])


def _forget_time_off(fleet: Fleet) -> None:
    """A unit that begins off may have stopped just before, so its first start is the cheapest that it could be."""
    hours = fleet.step * np.arange(fleet.periods)
    for i, unit in enumerate(fleet.units):
        if steps := unit.commitment and sorted(unit.commitment.startup, key=lambda step: step.after_hours):
            passed = np.maximum(np.searchsorted([step.after_hours for step in steps], hours, side="right") - 1, 0)
            table = np.array([(fleet.cost_weight * step.cost, step.fuel) for step in steps])
            least = np.minimum.accumulate(table[::-1])[::-1]
            fleet.first_start_cost[:, i], fleet.first_start_fuel[:, i] = least[passed].T
