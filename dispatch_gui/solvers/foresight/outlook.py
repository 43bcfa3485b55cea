"""One linear programme over the whole case, from which the components read their courses."""

import math
from dataclasses import replace
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from dispatch_gui.model import Case, Ints, Limit, Over, period_days
from dispatch_gui.solvers.commitment.components import RELAXATIONS, Component, Instance, Relaxed
from dispatch_gui.solvers.commitment.formulation import Fleet, HorizonModel, OuterApproximation, Scope
from dispatch_gui.solvers.problem import formulate
from dispatch_gui.solvers.programmes import Branching, Solved, solve_linear, solve_mixed
from dispatch_gui.solvers.runs import Meter

_MOST_CELLS = 20_000  # Units and stores x periods.
_CELLS_OF_A_COMMITMENT = 4
_MOST_CELLS_TO_BRANCH, _BRANCHING_GAP = 5_000, 1e-3
_DETAILS = ("ramp limits", "minimum times", "start and stop limits", "reserve products", "reserve")
_MOST_ROUNDS_FOR_LINES = 5
_PENALTY, _DEAREST = 10.0, 100.0  # Times the highest price. Where a store has no choice, its duals have no limit.

Courses = dict[type[Component], Any]


class Outlook(NamedTuple):
    courses: Courses
    bound: float = -math.inf


def fleet_of(instance: Instance) -> Fleet | None:
    problem = formulate(*instance)
    return Fleet(*instance, problem) if problem else None


def solve_relaxed(model: HorizonModel, fleet: Fleet, meter: Meter) -> Solved:
    """Among equal optima an interior point lies in the middle, so it leaves nothing to the last moment."""
    programme = model.programme.reduced()
    programme = programme._replace(integer=np.zeros_like(programme.integer))
    return solve_linear(programme, fleet.scaling, meter, solver="ipm", run_crossover="choose", presolve="off")


def find_outlook(whole: Instance, meter: Meter) -> Outlook | None:
    """A case that is too large for that is averaged over longer periods, and then gives no bound.

    It also loses its ramps, minimum times, reserves and line limits, since it only has to steer the windows.
    """
    edges = _edges(whole.case)
    is_exact = len(edges) > whole.case.periods and _cells(whole.case) * whole.case.periods <= _MOST_CELLS
    fleet = fleet_of(whole if is_exact else whole._replace(case=_averaged(whole.case, edges)))
    if fleet is None:
        return None
    outer = OuterApproximation(fleet)
    for _ in range(_MOST_ROUNDS_FOR_LINES):
        model = outer.model(Scope.whole(fleet))
        if not is_exact:
            model.add_slacks(_PENALTY * fleet.high_price)
        readers = {type(each): read for each in fleet.components if (read := each.foreseen(model.system))}
        solved = solve_relaxed(model, fleet, meter)
        if solved.values is None or solved.duals is None:
            return None
        if not (is_exact and model.candidate(solved.values).watch_lines(fleet)):
            break
    assert solved.values is not None and solved.duals is not None
    activity, dearest = model.programme.whole().matrix @ solved.values[:-1], _DEAREST * fleet.high_price
    relaxed = Relaxed(solved.values, activity, np.clip(solved.duals, -dearest, dearest), edges)
    courses = {kind: course for kind, read in readers.items() if (course := read(relaxed)) is not None}
    return Outlook(courses, solved.bound if is_exact else -math.inf)


def is_worth_branching(case: Case) -> bool:
    """A small plant has few units, so those that are partly on, or outside their regions, weigh heavily in a bound."""
    return bool(case.heat_networks or case.reservoirs) and _cells(case) * case.periods <= _MOST_CELLS_TO_BRANCH


def branched_bound(whole: Instance, meter: Meter, most_work: float) -> float:
    """That of the same programme with its integers. Without presolve, so that it needs no second opinion."""
    if (fleet := fleet_of(whole)) is None:
        return -math.inf
    programme = OuterApproximation(fleet).model(Scope.whole(fleet)).programme.reduced()
    if not programme.integer.any():
        return -math.inf
    how = Branching(0.0, _BRANCHING_GAP, most_work, None, lambda _: None, lambda _: True, {"presolve": "off"})
    return solve_mixed(programme, fleet.scaling, meter, how).bound


def _cells(case: Case) -> int:
    levels = len(case.storage) + len(case.reservoirs)
    return levels + sum(_CELLS_OF_A_COMMITMENT if unit.commitment else 1 for unit in case.units)


def _edges(case: Case) -> Ints:
    """Of periods of about equal length: as many as are quickly solved, but at least one for each day."""
    count = max(_MOST_CELLS // _cells(case), math.ceil(case.periods * case.period_hours / 24))
    return np.linspace(0, case.periods, min(count, case.periods) + 1).round().astype(np.int64)


def _averaged(case: Case, edges: Ints) -> Case:
    spans = list(pairwise(edges.tolist()))

    def mean(values: tuple[float | None, ...]) -> float | None:
        given = [value for value in values if value is not None]
        return sum(given) / len(given) if 2 * len(given) >= len(values) else None

    for name in _DETAILS:
        case = RELAXATIONS[name](case)
    coarse = case.with_series(lambda series: tuple(mean(series[first:end]) for first, end in spans))
    coarse = replace(coarse, period_hours=case.period_hours * case.periods / len(spans))
    has_same_days = period_days(coarse)[-1] == period_days(case)[-1]

    def fitted(limit: Limit) -> Limit:
        return limit if has_same_days or limit.over != Over.DAY else replace(limit, min=None, max=None)

    return replace(coarse, limits=tuple(map(fitted, coarse.limits)))
