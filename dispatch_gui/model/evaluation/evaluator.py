"""The only source of a schedule's cost and feasibility. It shares no code with the solvers."""

import numpy as np

from dispatch_gui.model.data import TOLERANCE_MW, Case, InputError, counted, period_name
from dispatch_gui.model.evaluation import rules
from dispatch_gui.model.evaluation.arrays import CaseArrays
from dispatch_gui.model.evaluation.curves import CostCurves, EmissionCurves, LossFormula
from dispatch_gui.model.evaluation.load_flow import load_shares
from dispatch_gui.model.evaluation.rules import Check, Excess, Facts, Injection
from dispatch_gui.model.evaluation.schedule import Breach, Evaluation, Floats, Schedule, States, Violation


class Evaluator(CaseArrays):
    """Holds a case as arrays, to evaluate any number of schedules."""

    def __init__(self, case: Case) -> None:
        super().__init__(case := case.effective)
        self.costs, self.emissions = CostCurves(case), EmissionCurves(case.units)
        self.losses, shares = LossFormula(case.losses), load_shares(case)
        self.commitment_check, self.storage = rules.CommitmentCheck(case), rules.StorageCheck(case)
        self._shedding = rules.SheddingCheck(case, shares)
        self._network = rules.NetworkCheck(case.network, shares) if case.network else None
        self._running = rules.RunningCostCheck(case, self.costs)
        self._products = rules.ProductCheck(case, self.commitment_check, self.storage) if case.reserves else None
        self._limits = rules.LimitCheck(case) if case.limits else None
        has_heat = case.heat_networks or any(unit.heat for unit in case.units)
        self._heat = rules.HeatCheck(case) if has_heat else None
        self.water = rules.WaterCheck(case) if case.reservoirs else None
        self._buses = rules.buses_of(case, [unit.bus for unit in case.units])
        self._in_service = np.array([unit.in_service for unit in case.units])
        self._has_emission = not case.units_without_emission()
        is_reserve_priced = case.reserve_shortfall_price is not None
        # In the order of the reports, each with whether the case needs it.
        checks: list[tuple[Check | None, bool]] = [
            (rules.BalanceCheck(), True),
            (rules.UnitCheck(case), True),
            (self._running, True),
            (rules.ReserveCheck(), not is_reserve_priced),
            (rules.WindCheck(), True),
            (self.commitment_check, True),
            (rules.PurchaseCheck(), any(unit.price for unit in case.units)),
            (rules.EnergyLimitCheck(), bool(np.isfinite([self.energy_min, self.energy_max]).any())),
            (self.storage, bool(case.storage)),
            (self._heat, True),
            (self.water, True),
            (self._network, True),
            (self._shedding, True),
            (rules.PricedReserveCheck(), is_reserve_priced),
            (self._products, True),
            (self._limits, True),
        ]
        self._checks = [check for check, is_needed in checks if check and is_needed]

    def evaluate(self, schedule: Schedule, tolerance: float = TOLERANCE_MW) -> Evaluation:
        with np.errstate(over="ignore", invalid="ignore"):
            facts = self._facts(schedule)
            excesses = self._excesses(facts)
            breaches = _by_rule(excesses, tolerance)
            costs = [(check, check.costs(facts)) for check in self._checks]
            first, *others = (part for check, parts in costs if check.costs_are_by_unit for part in parts.values())
            fuel_used = np.zeros((len(schedule.dispatch), len(self.case.fuel_types)))
            if facts.fuel:
                for k in range(fuel_used.shape[1]):
                    fuel_used[:, k] = facts.fuel.of(k).sum(axis=1)
            return Evaluation(
                schedule,
                on=facts.on & self._in_service,
                costs={name: part for _, parts in costs for name, part in parts.items()},
                unit_costs=sum(others, first),
                segments=facts.curves.segment,
                unit_emissions=facts.emissions,
                losses=facts.losses,
                surplus=facts.surplus,
                reserve=facts.reserve,
                reserve_shortfall=np.maximum(facts.missing_reserve, 0.0),
                fuel=facts.fuel,
                fuel_used=fuel_used,
                products=facts.products,
                limit_amounts=facts.limit_amounts,
                storage=facts.storage,
                flows=facts.flows,
                heat=facts.heat,
                water=facts.water,
                shortfalls=tuple(each for check in self._checks for each in check.shortfalls(facts)),
                breaches=breaches,
                violations=self._violations([each for each in excesses if breaches[each.rule].times], tolerance),
            )

    def breaches(self, schedule: Schedule) -> dict[str, Breach]:
        """Without listing the violations, of which there may be millions."""
        with np.errstate(over="ignore", invalid="ignore"):
            return _by_rule(self._excesses(self._facts(schedule)), TOLERANCE_MW)

    def offers(self, dispatch: Floats, states: States | None) -> Floats:
        """Each unit's plain reserve in each period, if it held no product."""
        return np.where(self.bars_reserve, 0.0, rules.headroom(self, self.commitment_check, dispatch, states))

    def _facts(self, schedule: Schedule) -> Facts:
        p, periods, units = schedule.dispatch, self.case.periods, len(self.case.units)
        on = ~self.commitment_check.out if schedule.on is None else schedule.on
        if not p.shape == on.shape == (periods, units) or schedule.wind_used.shape != (periods,):
            shape = " x ".join(map(str, on.shape if p.shape == (periods, units) else p.shape))
            raise InputError(
                f"The schedule is {shape}, but the case has {counted(periods, 'period')} x {counted(units, 'unit')}."
            )
        on = np.logical_or(on, ~self._in_service)
        states = self.commitment_check.states(on) if self.commitment_check.is_used or not on.all() else None
        storage, unserved, losses = self.storage.operation(schedule), self._shedding.by_bus(schedule), self.losses(p)
        supplies = [
            Injection(p, self._buses),
            Injection(storage.output * self.storage.is_electric, self.storage.buses),
            Injection(unserved, slice(None)),
        ]
        net_load = self.demand + losses - schedule.wind_used
        left = rules.headroom(self, self.commitment_check, p, states)
        if products := self._products.holding(schedule, left) if self._products else None:
            left = left - on * products.up[:, :units]
        reserve = np.where(self.bars_reserve, 0.0, left).sum(axis=1)
        heat = self._heat.operation(schedule, storage) if self._heat else None
        curves = self.costs(p, schedule.segments, heat.output if heat else None)
        fuel, emissions, water = self._running.use(curves, on, states), None, None
        if self.water and fuel:
            water = self.water.operation(schedule, fuel)
            fuel = fuel.of_first(len(self.case.fuel_types)) if self._running.counts_fuel else None
        if self._has_emission:
            emissions = np.where(on, self.case.period_hours * self.emissions(p), 0.0)
            emissions += self._running.emissions(fuel) if fuel else 0.0
        facts = Facts(
            self,
            schedule,
            on,
            states,
            curves=curves,
            storage=storage,
            unserved=unserved,
            losses=losses,
            surplus=sum((each.mw.sum(axis=1) for each in supplies), -net_load),
            reserve=reserve,
            # Outputs above a maximum make the reserve negative; with none required, that is only the limit's fault.
            missing_reserve=np.where(self.required_reserve > 0, self.required_reserve - reserve, 0.0),
            flows=self._network.flows(supplies, net_load, schedule.link_flows) if self._network else None,
            fuel=fuel,
            emissions=emissions,
            products=products,
            limit_amounts=np.zeros((periods, 0)),
            heat=heat,
            water=water,
        )
        return facts._replace(limit_amounts=self._limits.amounts(facts)) if self._limits else facts

    def _excesses(self, facts: Facts) -> list[Excess]:
        return [excess for check in self._checks for excess in check.excesses(facts)]

    def _violations(self, excesses: list[Excess], tolerance: float) -> tuple[Violation, ...]:
        found, names = [], dict[int, str]()
        for excess in excesses:
            broken = ~(excess.amounts <= excess.tolerance(tolerance))  # Negated, so that NaN is a violation.
            for row, place in np.argwhere(broken).tolist():
                period, amount = row + self.case.periods - len(broken), float(excess.amounts[row, place])
                when = names.get(period) or names.setdefault(period, period_name(self.case, period))
                owner = excess.owners[place] if excess.owners else None
                words = excess.cause, excess.measure, when, excess.size is not None
                found.append(Violation(excess.rule, period, owner or None, amount, *words))
        return tuple(sorted(found, key=lambda violation: violation.period))


def _by_rule(excesses: list[Excess], tolerance: float) -> dict[str, Breach]:
    breaches: dict[str, Breach] = {}
    for excess in excesses:
        times, largest, measure, within = breaches.get(excess.rule) or (0, 0.0, excess.measure, excess.within)
        times += excess.amounts.size - int(np.count_nonzero(excess.amounts <= excess.tolerance(tolerance)))
        if excess.size is not None:
            within = excess.within * float(excess.size.max())
        breaches[excess.rule] = Breach(times, max(largest, float(excess.amounts.max(initial=0.0))), measure, within)
    return breaches
