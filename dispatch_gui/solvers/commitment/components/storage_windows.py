"""Stores across the seams between windows."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from dispatch_gui.model import (
    TOLERANCE_MW,
    Case,
    Evaluation,
    Floats,
    Limit,
    LimitTerm,
    Quantity,
    Schedule,
    Store,
    column,
    series_array,
    store_power,
)
from dispatch_gui.solvers.commitment.components.budgets import Aim, reachable, steering, with_limits, yielded
from dispatch_gui.solvers.commitment.components.component import Component, Instance, Leeway, Relaxed, System, Window

_LEAST_KEPT = 1e-12  # Of a level, over all later periods. It is divided by.
_NEAR = 0.1  # Of what a store holds, or can move in a window.


class _Levels(NamedTuple):
    now: Floats
    first: Floats  # Before the case's first period. A cyclic store must end there.


class _Course(NamedTuple):
    """Each table is stores x periods, for the moment before each, and then for the end."""

    levels: Floats
    values: Floats  # Of one more MWh in store.
    typical_price: float


def first_levels(case: Case, schedule: Schedule) -> Floats:
    given = column(case.storage, "energy_initial")
    if schedule.initial_level is None:
        return given
    return np.where([store.cyclic for store in case.storage], schedule.initial_level[0], given)


def _with_stores(case: Case, change: Callable[..., Store], *each: Floats) -> Case:
    return replace(case, storage=tuple(map(change, case.storage, *(values.tolist() for values in each))))


def _begun_at(store: Store, level: float, first: float) -> Store:
    """No longer cyclic: it must end at the level with which the case began, which then is worth nothing."""
    store = replace(store, energy_final=store.final_floor)
    if store.cyclic:
        first = min(max(first, store.energy_min), store.energy_max)
        store = replace(store, cyclic=False, energy_final=first, final_value=0.0)
    return replace(store, energy_initial=min(max(level, 0.0), store.energy_max))


def _level_to_reach(final: float, window: Window, store: Store, mw: Floats) -> float:
    """The level at the window's end from which these gains in the later periods lead to the final one."""
    case = window.whole.case
    kept = (1 - store.self_discharge) ** (case.period_hours * np.arange(case.periods - window.end, -1, -1))
    return float((final - case.period_hours * mw[window.end :] @ kept[1:]) / max(kept[0], _LEAST_KEPT))


def _return_of(store: Store) -> str:
    return f"Return of {store.name} to its first level"


def _levels_with(case: Case, store: Store, mw: Floats) -> list[float]:
    """After each period, with these gains."""
    kept, level = (1 - store.self_discharge) ** case.period_hours, store.energy_initial
    return [level := min(level * kept + case.period_hours * gain, store.energy_max) for gain in mw.tolist()]


class StorageWindows(Component):
    """Its state is each store's level. Without a course, the first window, as a cycle, chooses a cyclic one's first."""

    leeway = "floors"

    def applies(self, instance: Instance) -> bool:
        return bool(instance.case.storage)

    def state_after(self, window: Window, part: Case, evaluation: Evaluation, count: int) -> _Levels:
        """By the change in level, so that what `continued` clips does not add up over a year."""
        begun_at = first_levels(part, evaluation.schedule)
        before = window.state or _Levels(begun_at, begun_at)
        return before._replace(now=before.now + (evaluation.level[count - 1] - begun_at))

    def continued(self, part: Case, window: Window) -> Case:
        return part if window.state is None else _with_stores(part, _begun_at, *window.state)

    def budgeted(self, part: Instance, window: Window, leeway: Leeway) -> Instance:
        """It leaves the final floor, or more where self-discharge would otherwise put that out of reach."""
        whole, stores, ceilings = window.whole.case, [], []
        most_in, most_out = store_power(whole, "charge_max"), store_power(whole, "discharge_max")
        for s, (given, store) in enumerate(zip(whole.storage, part.case.storage, strict=True)):
            if store.cyclic and leeway.floors:  # The first window is no cycle of its own: it begins full instead.
                store = _begun_at(store, store.energy_max, store.energy_max)
            if not store.cyclic:
                final = store.final_floor
                gains = most_in[:, s] * store.charge_efficiency + series_array(given.inflow, whole.periods)
                needed = min(max(_level_to_reach(final, window, store, gains), 0.0), store.energy_max)
                store = replace(store, energy_final=max(final - leeway.floors * (final - needed), needed))
                most = _level_to_reach(final, window, store, -most_out[:, s] / store.discharge_efficiency)
                if given.cyclic and most < store.energy_max:
                    at_end = (*(None,) * (part.case.periods - 1), most)
                    terms = (LimitTerm(Quantity.LEVEL, store.name),)
                    ceilings.append(Limit(_return_of(store), terms, max=at_end))
            stores.append(store)
        return part._replace(case=replace(part.case, storage=tuple(stores), limits=(*part.case.limits, *ceilings)))

    def foreseen(self, system: System) -> Callable[[Relaxed], _Course]:
        case, levels, rows = system.instance.case, system.levels, system.level_rows
        assert levels is not None and rows is not None
        kept = (1 - column(case.storage, "self_discharge")) ** case.period_hours

        def read(relaxed: Relaxed) -> _Course:
            values = -np.vstack([kept * relaxed.duals[rows], relaxed.duals[rows[-1]]])
            tables = (np.array([relaxed.at_edges(own) for own in each.T]) for each in (relaxed.values[levels], values))
            return _Course(next(tables), next(tables), system.scales.typical_price / case.period_hours)

        return read

    def guided(self, part: Instance, window: Window) -> Instance:
        """Above its course a store's energy is worth a little less than the relaxation says, and below it more."""
        course, periods = window.course, part.case.periods

        def begun(store: Store, first: float) -> Store:
            return _begun_at(store, first, first) if store.cyclic else store

        part = part._replace(case=_with_stores(part.case, begun, course.levels[:, 0]))
        part, stores, limits = self.budgeted(part, window, Leeway(floors=1.0)), [], list[Limit]()
        ends = course.levels[:, window.end].tolist(), course.values[:, window.end].tolist()
        for store, level, value in zip(part.case.storage, *ends, strict=True):
            moved = periods * part.case.period_hours * max(store.charge_max, store.discharge_max)
            aim = Aim(-level, value, course.typical_price, _NEAR * min(store.energy_max - store.energy_min, moved))
            above = max(value - aim.kink, min(value, 0.0))
            like = Limit(f"Course of the level of {store.name}", (LimitTerm(Quantity.LEVEL, store.name),))
            limits += steering(part, like, -1, aim.steps(above), periods)
            stores.append(replace(store, final_value=above))
        return with_limits(part._replace(case=replace(part.case, storage=tuple(stores))), limits)

    def apart(self, part: Instance, window: Window) -> Instance:
        """A store is made cyclic only so that its first level is free: `price_seams` opens the cycle."""

        def free(store: Store) -> Store:
            is_free = store.cyclic or window.first > 0
            return replace(store, cyclic=is_free, energy_final=store.energy_min, final_value=0.0)

        return part._replace(case=_with_stores(part.case, free))

    def price_seams(self, system: System, window: Window) -> float:
        """Each stretch buys its first level and sells its last, at the price that the stretch beside it has too."""
        (whole, objective), programme, levels = window.whole, system.programme, system.levels
        assert levels is not None and system.cycle_rows is not None
        stores = whole.storage
        is_cyclic, room = column(stores, "cyclic") > 0, column(stores, "energy_max") - column(stores, "energy_min")
        programme.add(system.cycle_rows, 1.0, programme.columns(-room, room))
        values = window.course.values if window.course else np.zeros((len(stores), whole.periods + 1))
        at_ends = np.where(is_cyclic, values[:, 0], objective.cost_weight * column(stores, "final_value"))
        is_last = window.end == whole.periods
        programme.add_cost(values[:, window.first] if window.first else at_ends, levels[0])
        programme.add_cost(-(at_ends if is_last else values[:, window.end]), levels[-1])
        programme.rows(~is_cyclic & is_last, [(1, levels[-1])], lower=column(stores, "final_floor"))
        return 0.0

    def as_scheduled(self, part: Instance, window: Window, whole: Evaluation) -> Instance:
        if window.end == window.whole.case.periods:
            return part

        def scheduled(store: Store, first: float, level: float) -> Store:
            return replace(_begun_at(store, first, first) if store.cyclic else store, energy_final=level)

        firsts = first_levels(window.whole.case, whole.schedule)
        return part._replace(case=_with_stores(part.case, scheduled, firsts, whole.level[window.end - 1]))

    def as_reached(self, part: Case, state: _Levels) -> Case:
        def reached(store: Store, level: float, first: float) -> Store:
            store = _begun_at(store, first, first) if store.cyclic else store
            return replace(store, energy_final=max(level, 0.0)) if level < store.final_floor else store

        return _with_stores(part, reached, *state)

    def within_reach(self, part: Case, slack: float) -> Case:
        most_in, most_out = store_power(part, "charge_max"), store_power(part, "discharge_max")
        stores, limits, told = [], {limit.name: limit for limit in part.limits}, []
        for s, store in enumerate(part.storage):
            if store.cyclic:
                stores.append(store)
                continue
            gains = most_in[:, s] * store.charge_efficiency + series_array(store.inflow, part.periods)
            highest, idle = _levels_with(part, store, gains), _levels_with(part, store, 0 * gains)[-1]
            floor, final = store.energy_min, -reachable(-store.final_floor, -highest[-1], -idle, slack)
            if min(highest) < floor - TOLERANCE_MW or (slack and store.energy_initial < floor - TOLERANCE_MW):
                floor = idle if slack else min(store.energy_initial, *highest)
            what = f"state of charge of {store.name}"
            told += yielded(f"the minimum {what}", "at least", store.energy_min, floor, "MWh")
            told += yielded(f"the final {what}", "at least", store.final_floor, final, "MWh")
            is_same = final == store.final_floor
            stores.append(replace(store, energy_min=floor, energy_final=store.energy_final if is_same else final))
            limit = limits.get(_return_of(store))
            if limit and isinstance(limit.max, tuple) and (most := limit.max[-1]) is not None:
                lowest = _levels_with(part, store, -most_out[:, s] / store.discharge_efficiency)[-1]
                ceiling = reachable(most, lowest, idle, slack)
                told += yielded(f"the final {what}", "at most", most, ceiling, "MWh")
                limits[limit.name] = replace(limit, max=(*limit.max[:-1], ceiling))
        return replace(part, storage=tuple(stores), limits=tuple(limits.values())).omitting(*told)

    def detached(self, part: Case, window: Window) -> Case:
        def free(store: Store) -> Store:
            is_due = window.end == window.whole.case.periods and not store.cyclic
            freed = replace(store, cyclic=False, energy_final=store.final_floor if is_due else store.energy_min)
            if not window.first and not store.cyclic:
                return freed
            # It may begin full or empty, so it gets its whole range in both directions.
            return replace(freed, energy_initial=store.energy_max, energy_max=2 * store.energy_max - store.energy_min)

        return _with_stores(part, free)
