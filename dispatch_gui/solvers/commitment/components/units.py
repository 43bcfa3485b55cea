"""What ties each unit's periods together: its ramps, minimum times and start costs.

Their rows are in `formulation/unit_rows.py`, and `lagrangian/dynamic_programme.py` keeps them exactly.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any, ClassVar, NamedTuple

import numpy as np

from dispatch_gui.model import (
    TOLERANCE_MW,
    Bools,
    Case,
    Evaluation,
    Evaluator,
    Floats,
    Limit,
    LimitTerm,
    Quantity,
    States,
    Unit,
)
from dispatch_gui.solvers.commitment.components.budgets import with_limits
from dispatch_gui.solvers.commitment.components.component import Component, Instance, System, Window
from dispatch_gui.solvers.problem import fuel_weights
from dispatch_gui.solvers.programmes import earlier

_LEANING = 0.1  # Of a start's cost.


class _UnitStates(NamedTuple):
    outputs: Floats
    hours: Floats  # On (positive) or off (negative).
    stays_on: Bools  # For one more period.
    known: Floats  # The hours that have been scheduled. Only so many are sure of a state without a beginning.


def with_unit_fields(**changes: Any) -> Callable[[Case], Case]:
    return lambda case: replace(case, units=tuple(replace(unit, **changes) for unit in case.units))


def _with_commitment_fields(**changes: Any) -> Callable[[Case], Case]:
    def changed(unit: Unit) -> Unit:
        return replace(unit, commitment=unit.commitment and replace(unit.commitment, **changes))

    return lambda case: replace(case, units=tuple(map(changed, case.units)))


def _cheapest_starts(whole: Instance) -> Floats:
    """Periods x units: no start adds less to the objective."""
    case, objective = whole
    costs = np.zeros((case.periods, len(case.units)))
    by_fuel = {}
    if case.fuel_types:
        by_fuel = dict(zip((fuel.name for fuel in case.fuel_types), fuel_weights(case, objective).T, strict=True))
    for i, unit in enumerate(case.units):
        if steps := unit.commitment and unit.commitment.startup:
            price = by_fuel.get(unit.segments[0].uses, np.zeros(case.periods))
            costs[:, i] = np.min([objective.cost_weight * step.cost + price * step.fuel for step in steps], axis=0)
    return costs


def _gains_ahead(starts: Floats, gains: Floats) -> Floats:
    """Of being on before each period: what the unit goes on to gain by running, but no more than a start costs."""
    values, later = np.zeros(starts.shape), np.zeros(gains.shape[1])
    for t in reversed(range(len(values))):
        later = values[t] = np.clip(later + gains[t], 0.0, starts[t])
    return values


def running_values(whole: Instance, gains: Floats, on: Floats) -> Floats:
    """Periods x units: what it is worth to be on before each, from a relaxation's gains and its states.

    Its prices leave marginal units indifferent, so the values lean towards what it does with them.
    """
    starts = np.maximum(_cheapest_starts(whole), 0.0)
    stays_on = np.minimum(earlier(on, 0.0), on)
    return np.clip(_gains_ahead(starts, gains) + _LEANING * starts * (2 * stays_on - 1), 0.0, starts)


def seam_prices(whole: Instance, gains: Floats) -> Floats:
    """For being on before each period: midway between what that costs the earlier periods and is worth to the later.

    Neither side of a seam then has a reason to depart from the unit's best path.
    """
    starts = np.maximum(_cheapest_starts(whole), 0.0)
    costs, cost = np.zeros(starts.shape), starts[0] / 2
    for t in range(len(starts)):
        costs[t] = np.clip(cost, 0.0, starts[t])
        cost = costs[t] - gains[t]
    return (costs + _gains_ahead(starts, gains)) / 2


def _may_gain_by_starts(system: System) -> bool:
    """A stretch that overlooks a start or a stop at its seam would then be too dear."""
    case, objective = system.instance
    terms = [unit.commitment for unit in case.units if unit.commitment]
    steps = [step for each in terms for step in each.startup]
    if any(each.shutdown_cost < 0 for each in terms) or any(min(step.cost, step.fuel) < 0 for step in steps):
        return True
    burns = bool(case.fuel_types) and any(step.fuel for step in steps)
    return burns and (fuel_weights(case, objective).min() < 0 or any(fuel.emission < 0 for fuel in case.fuel_types))


class UnitConstraints(Component):
    """Its course is the worth of being on before each period: `running_values`, or for a bound `seam_prices`."""

    relaxations: ClassVar = {
        "ramp limits": with_unit_fields(ramp_up=None, ramp_down=None),
        "prohibited zones": with_unit_fields(zones=()),
        "minimum times": _with_commitment_fields(min_up=0.0, min_down=0.0),
        "start and stop limits": _with_commitment_fields(startup_limit=None, shutdown_limit=None),
        "required outputs": with_unit_fields(required=()),
    }

    def applies(self, instance: Instance) -> bool:
        return True

    def borrowed_for(self, case: Case) -> Iterator[str]:
        if any(unit.commitment for unit in case.units):
            yield "which units are on"

    def state_after(self, window: Window, part: Case, evaluation: Evaluation, count: int) -> _UnitStates:
        data, p, last = Evaluator(part), evaluation.schedule.dispatch, count - 1
        states = data.commitment_check.states(evaluation.on)
        on = states.on[last]
        hours = part.period_hours + np.where(on == states.was_on[last], states.hours[last], 0.0)
        stays_on = _needed_for_reserve(data, evaluation, states, last)
        known = np.full(len(on), (window.first + count) * part.period_hours)
        return _UnitStates(p[last], np.where(on, hours, -hours), stays_on, known)

    def continued(self, part: Case, window: Window) -> Case:
        if window.state is None:
            return part
        states = zip(part.units, *(values.tolist() for values in window.state), strict=True)
        return replace(part, units=tuple(_continued(part, *state) for state in states))

    def guided(self, part: Instance, window: Window) -> Instance:
        """A unit that is off at the end is charged what its running would have been worth."""
        values = zip(part.case.units, window.course[window.end].tolist(), strict=True)
        terms = tuple(LimitTerm(Quantity.ON, unit.name, weight=value) for unit, value in values if value)
        if not terms or not part.objective.cost_weight:
            return part
        at_end = (*(None,) * (part.case.periods - 1), sum(term.weight for term in terms))
        return with_limits(part, [Limit("Worth of running units", terms, min=at_end, price=1 / part.case.period_hours)])

    def apart(self, part: Instance, window: Window) -> Instance:
        return part._replace(case=self.detached(part.case, window))

    def price_seams(self, system: System, window: Window) -> float:
        """A start at a seam goes uncounted. Instead, a unit pays for being on after it, and earns for that before."""
        if window.first and _may_gain_by_starts(system):
            return -math.inf
        starts, on = _cheapest_starts(window.whole), system.units.on[:, : len(window.whole.case.units)]
        prices = starts / 2 if window.course is None else np.clip(window.course, 0.0, starts)
        if window.first:
            system.programme.add_cost(prices[window.first], on[0])
        if window.end < len(prices):
            system.programme.add_cost(-prices[window.end], on[-1])
        return 0.0

    def within_reach(self, part: Case, slack: float) -> Case:
        units = tuple(_able_to_run(part.period_hours, _in_range(unit)) for unit in part.units)
        told = (
            f"{old.name} is required to run before its minimum down time is over, so that time is waived."
            for old, new in zip(part.units, units, strict=True)
            if old.commitment != new.commitment
        )
        return replace(part, units=units).omitting(*told)

    def detached(self, part: Case, window: Window) -> Case:
        if not window.first:
            return part
        return _with_commitment_fields(initial_hours=None)(with_unit_fields(p_initial=None)(part))


def _needed_for_reserve(data: Evaluator, evaluation: Evaluation, states: States, last: int) -> Bools:
    """The units whose stop would take away reserve that the period `last` has counted on."""
    p, commitment_check = evaluation.schedule.dispatch, data.commitment_check
    if not data.case.reserve_within_ramps:
        return np.zeros(p.shape[1], dtype=bool)
    awarded = states.on[last] * (evaluation.products.up[last, : p.shape[1]] if evaluation.products else 0.0)
    needed: Bools = awarded > np.maximum(commitment_check.shutdown_limit - p[last], 0.0) + TOLERANCE_MW
    if data.required_reserve[last] <= 0:
        return needed
    offers = data.offers(p, states._replace(stops=np.zeros_like(states.stops)))[last]
    can_stop = (
        states.on[last] & commitment_check.may_stop & (p[last] <= commitment_check.most_before_stop + TOLERANCE_MW)
    )
    losses = np.where(can_stop, np.maximum(offers - (commitment_check.shutdown_limit - p[last]), 0.0), 0.0)
    planned = states.stops[last + 1] if last + 1 < len(p) else np.zeros_like(needed)
    spare = offers.sum() - awarded[~data.bars_reserve].sum() - data.required_reserve[last] - losses[planned].sum()
    for i in np.argsort(losses, kind="stable").tolist():
        if losses[i] > 0 and not planned[i] and not needed[i]:
            spare -= losses[i]
            needed[i] = spare < 0
    return needed


def _continued(case: Case, unit: Unit, output: float, hours: float, stays_on: bool, known: float) -> Unit:
    terms, step = unit.commitment, case.period_hours
    if terms is None:
        # The return from an outage is limited exactly as a ramp from the minimum is.
        has_ramps = (unit.ramp_up, unit.ramp_down) != (None, None)
        return replace(unit, p_initial=(output if hours > 0 else case.ramp_origin(unit)) if has_ramps else None)
    if math.isinf(hours):
        long_ago = step + max(terms.min_up, terms.min_down, *(start.after_hours for start in terms.startup))
        hours = math.copysign(max(long_ago, known), hours)
    if stays_on:  # Half a period short of its minimum time. No run is shorter than a period anyway.
        terms = replace(terms, min_up=max(terms.min_up, step))
        hours = min(hours, terms.min_up - step / 2)
    return replace(unit, p_initial=output if hours > 0 else None, commitment=replace(terms, initial_hours=hours))


def _in_range(unit: Unit) -> Unit:
    """A unit that is at an output where it may not run ramps from the nearest where it may."""
    output = unit.p_initial
    if output is None or (unit.initial_hours or 0.0) < 0:
        return unit
    allowed = (min(max(output, low), high) for low, high in unit.operating_ranges())
    return replace(unit, p_initial=min(allowed, key=lambda mw: abs(mw - output), default=output))


def _able_to_run(step: float, unit: Unit) -> Unit:
    terms = unit.commitment
    if terms is None or (hours_off := -(terms.initial_hours or 0.0)) <= 0:
        return unit
    available = unit.available or (None,) * len(unit.required)
    for period, (least, most) in enumerate(zip(unit.required, available, strict=False)):
        is_due = (least or 0.0) > 0 and (most is None or (most > 0 and most >= unit.p_min))
        if is_due and hours_off + period * step < terms.min_down - TOLERANCE_MW:
            return replace(unit, commitment=replace(terms, initial_hours=period * step - terms.min_down))
    return unit
