"""The one judge of a schedule's cost and feasibility. It shares no code with the solvers."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from dispatch_gui.model.case import TOLERANCE_MW, Case, Emission
from dispatch_gui.model.errors import InputError
from dispatch_gui.model.schedule import Breach, Evaluation, Floats, Ints, Schedule, Violation


class _Excess(NamedTuple):
    rule: str
    cause: str
    mw: Floats  # periods x columns; positive where the rule is broken.
    owners: Ints | None = None  # Each column's unit; None for the system.


class Costs(NamedTuple):
    """Each is periods x units."""

    cost: Floats
    fuel: Ints  # The fuel that gives the cost.
    off_fuel: Floats  # MW from the nearest fuel's range.


def column(items: Sequence[object], name: str, blank: float = np.nan) -> Floats:
    """One attribute of every item, as an array."""
    return np.array([blank if (value := getattr(item, name)) is None else value for item in items], dtype=float)


def _by_rule(excesses: Iterable[_Excess], tolerance: float) -> dict[str, Breach]:
    breaches: dict[str, Breach] = {}
    for excess in excesses:
        times, largest = breaches.get(excess.rule, Breach(0, 0.0))
        times += excess.mw.size - int(np.count_nonzero(excess.mw <= tolerance))
        breaches[excess.rule] = Breach(times, max(largest, float(excess.mw.max(initial=0.0))))
    return breaches


class Evaluator:
    """Holds a case as arrays, to judge any number of schedules."""

    def __init__(self, case: Case) -> None:
        self.case = case = case.effective
        units = case.units
        self.demand, self.wind, self.required_reserve = map(np.array, (case.demand, case.wind, case.reserve))
        self.p_min, self.p_max, self.p_initial = (column(units, name) for name in ("p_min", "p_max", "p_initial"))
        self.ramp_up, self.ramp_down = column(units, "ramp_up", np.inf), column(units, "ramp_down", np.inf)
        self.reserve_max = np.where([bool(unit.zones) for unit in units], 0.0, column(units, "reserve_max", np.inf))
        self._zone_unit = np.array([i for i, unit in enumerate(units) for _ in unit.zones], dtype=np.int64)
        self._zones = np.array([zone for unit in units for zone in unit.zones], dtype=float).reshape(-1, 2)

        fuels = [fuel for unit in units for fuel in unit.fuels]
        counts = [len(unit.fuels) for unit in units]
        self._fuel_unit = np.repeat(np.arange(len(units)), counts)
        self._first_fuel = np.cumsum([0, *counts[:-1]])
        names = ("p_from", "p_to", "constant", "linear", "quadratic", "valve_amplitude", "valve_frequency", "origin")
        self._fuel = {name: column(fuels, name) for name in names}
        curves = [unit.emission or Emission() for unit in units]
        self._emission = {name: column(curves, name) for name in Emission.__slots__}
        self._has_emission = not case.units_without_emission()
        self.b = np.array(case.losses.b, dtype=float) if case.losses else None
        self.b0 = np.array(case.losses.b0, dtype=float) if case.losses else np.zeros(len(units))

    def evaluate(self, schedule: Schedule, tolerance: float = TOLERANCE_MW) -> Evaluation:
        dispatch = schedule.dispatch
        periods, units = self.case.periods, len(self.case.units)
        if dispatch.shape != (periods, units) or schedule.wind_used.shape != (periods,):
            shape = " x ".join(map(str, dispatch.shape))
            raise InputError(f"The schedule is {shape}, but the case has {periods} periods x {units} units.")
        with np.errstate(over="ignore", invalid="ignore"):
            costs, fuels, off_fuel = self.costs(dispatch)
            losses, reserve = self.losses(dispatch), self.reserve(dispatch)
            emissions = self.emissions(dispatch) if self._has_emission else None
            excesses = list(self._excesses(schedule, losses, reserve, off_fuel))
        violations = []
        for excess in excesses:
            broken = ~(excess.mw <= tolerance)  # Negated, so that NaN is a violation.
            for period, place in np.argwhere(broken).tolist():
                name = None if excess.owners is None else self.case.units[excess.owners[place]].name
                violations.append(Violation(excess.rule, period, name, float(excess.mw[period, place]), excess.cause))
        violations.sort(key=lambda violation: violation.period)
        return Evaluation(
            schedule, costs, fuels, emissions, losses, reserve, _by_rule(excesses, tolerance), tuple(violations)
        )

    def breaches(self, schedule: Schedule) -> dict[str, Breach]:
        """Without listing the violations, of which there may be millions."""
        p = schedule.dispatch
        return _by_rule(self._excesses(schedule, self.losses(p), self.reserve(p), self.costs(p).off_fuel), TOLERANCE_MW)

    def costs(self, dispatch: Floats) -> Costs:
        """Each output's cost, the fuel that gives it, and its distance from any fuel's range.

        An output outside every range is priced on the nearest fuel, so that an audit can still state a cost.
        """
        fuel, first, owner = self._fuel, self._first_fuel, self._fuel_unit
        p = dispatch[:, owner]
        ripple = np.abs(fuel["valve_amplitude"] * np.sin(fuel["valve_frequency"] * (fuel["origin"] - p)))
        cost = fuel["constant"] + fuel["linear"] * p + fuel["quadratic"] * p * p + ripple
        distance = np.maximum(np.maximum(fuel["p_from"] - p, p - fuel["p_to"]), 0.0)
        nearest = np.minimum.reduceat(distance, first, axis=1)
        cost = np.where(distance > np.maximum(nearest, TOLERANCE_MW)[:, owner], np.inf, cost)
        cheapest = np.minimum.reduceat(cost, first, axis=1)
        candidates = np.where(cost > cheapest[:, owner], len(owner), np.arange(len(owner)))
        return Costs(cheapest, np.minimum.reduceat(candidates, first, axis=1) - first, nearest)

    def emissions(self, dispatch: Floats) -> Floats:
        term = self._emission
        tail = term["exp_amplitude"] * np.exp(np.where(term["exp_amplitude"] == 0, 0.0, term["exp_rate"]) * dispatch)
        return term["constant"] + term["linear"] * dispatch + term["quadratic"] * dispatch**2 + tail

    def losses(self, dispatch: Floats) -> Floats:
        if self.b is None or self.case.losses is None:
            return np.zeros(len(dispatch))
        return ((dispatch @ self.b + self.b0) * dispatch).sum(axis=1) + self.case.losses.b00

    def marginal_loss_range(self) -> tuple[Floats, Floats]:
        """The least and the most that one more MW from each unit can add to the losses, within the limits."""
        if self.b is None:
            return self.b0, self.b0
        at_min, at_max = (self.b + self.b.T) * self.p_min, (self.b + self.b.T) * self.p_max
        return np.minimum(at_min, at_max).sum(axis=1) + self.b0, np.maximum(at_min, at_max).sum(axis=1) + self.b0

    def reserve(self, dispatch: Floats) -> Floats:
        offers = np.minimum(self.p_max - dispatch, self.reserve_max)
        return np.delete(offers, self._zone_unit, axis=1).sum(axis=1)

    def _excesses(self, schedule: Schedule, losses: Floats, reserve: Floats, off_fuel: Floats) -> Iterator[_Excess]:
        p, wind_used = schedule.dispatch, schedule.wind_used
        every_unit = np.arange(p.shape[1])
        surplus = (p.sum(axis=1) + wind_used - self.demand - losses)[:, None]
        yield _Excess("Supply", "short of demand and losses", -surplus)
        yield _Excess("Supply", "above demand and losses", surplus)
        yield _Excess("Limits", "below its minimum", self.p_min - p, every_unit)
        yield _Excess("Limits", "above its maximum", p - self.p_max, every_unit)
        beyond_limits = np.maximum(self.p_min - p, p - self.p_max) > TOLERANCE_MW
        yield _Excess(
            "Fuel ranges", "outside the range of every fuel", np.where(beyond_limits, 0.0, off_fuel), every_unit
        )
        zoned = p[:, self._zone_unit]
        depth = np.minimum(zoned - self._zones[:, 0], self._zones[:, 1] - zoned)
        yield _Excess("Prohibited zones", "inside a prohibited zone", depth, self._zone_unit)
        rise = np.diff(p, axis=0, prepend=[np.where(np.isnan(self.p_initial), p[0], self.p_initial)])
        yield _Excess("Ramp limits", "over its ramp-up limit", rise - self.ramp_up, every_unit)
        yield _Excess("Ramp limits", "over its ramp-down limit", -rise - self.ramp_down, every_unit)
        # Outputs above a maximum make the reserve negative; with none required, that is only the limit's fault.
        shortfall = np.where(self.required_reserve > 0, self.required_reserve - reserve, 0.0)
        yield _Excess("Reserve", "short of the requirement", shortfall[:, None])
        yield _Excess("Wind used", "above what is available", (wind_used - self.wind)[:, None])
        yield _Excess("Wind used", "below zero", -wind_used[:, None])
