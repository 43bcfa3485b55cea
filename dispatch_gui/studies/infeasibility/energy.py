"""Reasons that add up over the periods: energy limits, and the levels of stores."""

from collections.abc import Iterator

import numpy as np

from dispatch_gui.model import TOLERANCE_MW, Floats, Place, period_name
from dispatch_gui.model import format_mw as mw
from dispatch_gui.studies.infeasibility.reason import Reason, ReasonKind, Remedy, capped
from dispatch_gui.studies.infeasibility.system import System


def energy_reasons(system: System) -> list[Reason]:
    """The whole case's energy is blamed only where no single limit, store or period explains the failure."""
    found = [*capped(_energy_limits(system)), *capped(_empty_stores(system)), *capped(_full_stores(system))]
    is_explained = found or system.is_short.any() or system.is_over.any()
    return found if is_explained or not system.is_monotone else list(_whole_case(system))


def _slack(system: System) -> float:
    """In MWh: what the tolerance on each period's balance can add up to."""
    return TOLERANCE_MW * (1 + system.case.periods * system.case.period_hours)


def _spare(system: System) -> Floats:
    """MW that the system can do without in each period. One that fails by itself has its own reason."""
    return np.where(system.is_short | (not system.is_monotone), np.inf, system.offer.high - system.need.low)


def _room(system: System) -> Floats:
    """MW that the system can take beyond its least supply."""
    return np.where(system.is_over | (not system.is_monotone), np.inf, system.need.high - system.offer.low)


def _energy_limits(system: System) -> Iterator[Reason]:
    data, step, slack = system.data, system.case.period_hours, _slack(system)
    spare, room = _spare(system), _room(system)
    for i in np.flatnonzero(np.isfinite(data.energy_min) | np.isfinite(data.energy_max)).tolist():
        name, low, high = system.case.units[i].name, system.reach.outputs.low[:, i], system.reach.outputs.high[:, i]
        efficiency = system.least_efficiency[i] if system.is_monotone else 1.0
        by_itself, for_demand = step * low.sum(), step * np.maximum(low, high - spare / efficiency).sum()
        if for_demand > (limit := data.energy_max[i]) + slack:
            is_own = by_itself > limit + slack
            least, cause = (by_itself, "by its own constraints") if is_own else (for_demand, "for demand to be met")
            must_run = is_own and not data.commitment_check.may_stop[i] and data.p_min[i] > 0
            yield Reason(
                ReasonKind.ENERGY,
                f"{name} must give at least {mw(least)} MWh {cause}, {mw(least - limit)} MWh above its most energy "
                f"({mw(limit)} MWh).",
                (Place("units", i, "energy_max"),),
                (Remedy.LET_UNITS_STOP,) * bool(must_run) if is_own else (Remedy.PRICE_UNSERVED,),
            )
        by_itself, for_demand = step * high.sum(), step * np.minimum(high, low + room / efficiency).sum()
        if for_demand < (limit := data.energy_min[i]) - slack:
            is_own = by_itself < limit - slack
            most, cause = (by_itself, "by its own constraints") if is_own else (for_demand, "without exceeding demand")
            yield Reason(
                ReasonKind.ENERGY,
                f"{name} can give at most {mw(most)} MWh {cause}, {mw(limit - most)} MWh below its least energy "
                f"({mw(limit)} MWh).",
                (Place("units", i, "energy_min"),),
            )


def _level_changes(system: System, index: int, intake: Floats) -> Floats:
    """The running sum of what these MW from the grid do to a store's level, as far as its power allows."""
    store, stores = system.case.storage[index], system.data.storage
    intake = np.clip(intake, -stores.most_discharge[:, index], stores.most_charge[:, index])
    gain = np.where(intake > 0, intake * store.charge_efficiency, intake / store.discharge_efficiency)
    return system.case.period_hours * np.cumsum(gain)


def _empty_stores(system: System) -> Iterator[Reason]:
    case, spare = system.case, _spare(system)
    for i, store in enumerate(case.storage):
        slack = _slack(system) / store.discharge_efficiency
        unhindered = (np.full(case.periods, np.inf), "even when it charges at its limit", ())
        hindered = (spare - system.can_give[:, i], "while demand is met", (Remedy.PRICE_UNSERVED,))
        for intake, cause, remedies in (unhindered, hindered):
            gained = _level_changes(system, i, intake) + case.period_hours * np.cumsum(system.data.storage.inflow[:, i])
            fullest = gained + np.minimum(system.levels.high[0, i], store.energy_max - np.maximum.accumulate(gained))
            if (too_low := fullest < store.energy_min - slack).any():
                t, goal, key, level = int(too_low.argmax()), store.energy_min, "energy_min", "minimum"
            elif not store.cyclic and fullest[-1] < store.final_floor - slack:
                t, goal, key, level = case.periods - 1, store.final_floor, "energy_final", "final"
            else:
                continue
            yield Reason(
                ReasonKind.ENERGY,
                f"{period_name(case, t)}: {store.name} is at least {mw(goal - fullest[t])} MWh short of its {level} "
                f"state of charge ({mw(goal)} MWh) {cause}.",
                (Place("storage", i, key),),
                remedies,
                periods=(t, t),
            )
            break


def _full_stores(system: System) -> Iterator[Reason]:
    room = _room(system)
    for i, store in enumerate(system.case.storage):
        if store.self_discharge:
            continue
        gained = _level_changes(system, i, system.can_take[:, i] - room)
        emptiest = gained + np.maximum(system.levels.low[0, i], store.energy_min - np.minimum.accumulate(gained))
        if (too_high := emptiest > store.energy_max + _slack(system) / store.discharge_efficiency).any():
            t = int(too_high.argmax())
            yield Reason(
                ReasonKind.ENERGY,
                f"{period_name(system.case, t)}: the units' least output is above demand for so long that {store.name} "
                f"would be at least {mw(emptiest[t] - store.energy_max)} MWh above its capacity "
                f"({mw(store.energy_max)} MWh).",
                (Place("storage", i, "energy_max"),),
                (Remedy.LET_UNITS_STOP,),
                periods=(t, t),
            )


def _whole_case(system: System) -> Iterator[Reason]:
    """Several limits that can each be kept, but not together."""
    data, stores, step = system.data, system.data.storage, system.case.period_hours
    withheld = np.maximum(step * system.reach.outputs.high.sum(axis=0) - data.energy_max, 0.0)
    stored = np.where(stores.cyclic, 0.0, stores.energy_initial - np.maximum(stores.final_floor, stores.energy_min))
    stored += step * stores.inflow.sum(axis=0)
    released = np.where(stored > 0, stored * stores.discharge_efficiency, stored / stores.charge_efficiency).sum()
    most = step * system.offer.high.sum() - withheld @ system.least_efficiency + released
    if (short := step * system.firm_demand.sum() - most) > _slack(system) and (withheld.any() or len(stored)):
        limits = ["the units' energy limits"] * bool(withheld.any()) + ["the final states of charge"] * bool(
            len(stored)
        )
        emptiest = int(stored.argmin()) if len(stored) else 0
        level = Place("storage", emptiest, "cyclic" if len(stored) and stores.cyclic[emptiest] else "energy_final")
        limited = Place("units", int(withheld.argmax()), "energy_max")
        yield Reason(
            ReasonKind.ENERGY,
            f"Over the whole case, energy is at least {mw(short)} MWh short of demand under {' and '.join(limits)}.",
            (limited if withheld.any() else level,),
            (Remedy.PRICE_UNSERVED,),
        )
    forced = np.maximum(data.energy_min - step * system.reach.outputs.low.sum(axis=0), 0.0)
    over = step * (system.offer.low - system.need.high).sum() + forced @ system.least_efficiency
    if over > _slack(system) and forced.any():
        yield Reason(
            ReasonKind.ENERGY,
            f"Over the whole case, the units' least energies are at least {mw(over)} MWh more than demand can take.",
            (Place("units", int(forced.argmax()), "energy_min"),),
        )
