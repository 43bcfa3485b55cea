"""Reasons why a reserve product cannot be held."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from dispatch_gui.model import (
    TOLERANCE_MW,
    Commitment,
    Direction,
    Floats,
    Place,
    ReserveProduct,
    column,
    members_of,
    series_array,
)
from dispatch_gui.model import format_mw as mw
from dispatch_gui.studies.infeasibility.reason import Reason, ReasonKind, Remedy, capped, for_each_run, in_words
from dispatch_gui.studies.infeasibility.system import System

_SLACK_MW = 10 * TOLERANCE_MW  # Each award may be a tolerance beyond its room.


def product_reasons(system: System) -> list[Reason]:
    """Each product alone, and else those of one direction together, which may need more room than demand leaves."""
    products = [_Product(system, k) for k, each in enumerate(system.case.reserves) if each.shortfall_price is None]
    found = [reason for product in products for reason in capped(product.reasons())]
    if found or system.case.losses:
        return found
    return [reason for way in Direction for reason in capped(_beside_demand(system, way, products))]


def _most_of_units(system: System, product: ReserveProduct) -> Floats:
    data, reach, units = system.data, system.reach, system.case.units
    top, reserve_max = np.minimum(data.p_max, data.available), column(units, "reserve_max", np.inf)
    if is_up := product.direction == Direction.UP:
        ceiling = np.minimum(top, reach.ceiling) if system.case.reserve_within_ramps else top
        room, ramp = np.minimum(ceiling - reach.running.low, reserve_max), data.ramp_up
    else:
        room, ramp = reach.running.high - np.maximum(data.p_min, data.required), data.ramp_down
    if product.minutes is not None:
        room = np.where(np.isinf(ramp), room, np.minimum(room, np.nan_to_num(ramp, posinf=0.0) * product.minutes / 60))
    start_limit = column([unit.commitment or Commitment() for unit in units], "startup_limit", np.inf)
    may_wait = is_up & members_of(system.case, product.offline)[: len(units)] & reach.can_rest
    offline = np.where(
        may_wait & ~data.commitment_check.out, np.minimum(top, np.minimum(start_limit, reserve_max)), 0.0
    )
    return np.maximum(np.maximum(np.where(reach.can_run, room, 0.0), offline), 0.0)


def _most_of_stores(system: System, product: ReserveProduct) -> Floats:
    stores = system.data.storage
    if product.direction == Direction.UP:
        power = stores.most_discharge + system.can_take
        energy = (system.levels.high - stores.energy_min) * stores.discharge_efficiency
    else:
        power = stores.most_charge + system.can_give
        energy = (stores.energy_max - system.levels.low) / stores.charge_efficiency
    hours = system.case.period_hours if product.hours is None else product.hours
    return np.minimum(power, np.maximum(energy, 0.0) / hours) if hours else power


class _Product:
    """The least that one product needs in each period, and the most that each provider could hold of it alone."""

    def __init__(self, system: System, place: int) -> None:
        self._case, self.place, self.record = (case := system.case), place, (product := system.case.reserves[place])
        units, (low, high) = len(case.units), system.reach.outputs
        most = np.hstack([_most_of_units(system, product), _most_of_stores(system, product)])
        self._most = np.where(members_of(case, product.providers), most, 0.0)
        self._need = series_array(product.requirement, case.periods) + product.share_of_demand * system.data.demand
        for each in product.share_of_output:
            least = np.minimum(each.share * low, each.share * high)
            self._need = self._need + least[:, members_of(case, [each.member])[:units]].sum(axis=1)
        if not case.losses:  # A unit must give what the others cannot.
            spare = np.where(system.is_short, np.inf, system.offer.high - system.need.low)
            low = np.maximum(low, high - spare[:, None])
        self._lost = np.where(members_of(case, product.covers_loss_of)[:units], low, -np.inf)

    @property
    def least_held(self) -> Floats:
        return np.maximum(np.maximum(self._need, self._lost.max(axis=1)), 0.0)

    def _reason(self, text: str, key: str) -> Reason:
        cells = (Place("reserves", self.place, key),)
        return Reason(ReasonKind.RESERVE, f"{self.record.name} {text}", cells, (Remedy.PRICE_PRODUCTS,))

    def reasons(self) -> Iterator[Reason]:
        case, need, most = self._case, self._need, self._most.sum(axis=1)
        taken = series_array(self.record.maximum, case.periods, np.inf)
        others = most[:, None] - self._most[:, : len(case.units)]
        uncovered = self._lost - others

        def above_maximum(t: int) -> Reason:
            return self._reason(
                f"needs {mw(self.least_held[t])} MW, above its maximum of {mw(taken[t])} MW.", "maximum"
            )

        def short(t: int) -> Reason:
            return self._reason(
                f"is at least {mw(need[t] - most[t])} MW short: it needs {mw(need[t])} MW, and its providers can hold "
                f"at most {mw(most[t])} MW.",
                "providers",
            )

        def not_covered(t: int) -> Reason:
            i = int(uncovered[t].argmax())
            return self._reason(
                f"cannot cover the loss of {case.units[i].name}, which must give at least {mw(self._lost[t, i])} MW: "
                f"the other providers can hold at most {mw(others[t, i])} MW.",
                "covers_loss_of",
            )

        yield from for_each_run(case, self.least_held - taken - _SLACK_MW, above_maximum)
        yield from for_each_run(case, need - most - _SLACK_MW, short)
        yield from for_each_run(case, np.where(need > most, 0.0, uncovered.max(axis=1) - _SLACK_MW), not_covered)


def _beside_demand(system: System, way: Direction, products: list[_Product]) -> Iterator[Reason]:
    """No MW is held twice, nor both held and given."""
    data, products = system.data, [each for each in products if each.record.direction == way]
    if not products:
        return
    if way == Direction.UP:
        top = np.where(data.commitment_check.out, 0.0, np.maximum(np.minimum(data.p_max, data.available), 0.0))
        room = top.sum(axis=1) + data.storage.most_discharge.sum(axis=1) - system.firm_demand
    else:
        floor = np.maximum(data.p_min, data.required)
        floor = np.where(system.reach.can_rest, np.minimum(floor, 0.0), floor)
        room = data.demand + data.storage.most_charge.sum(axis=1) - floor.sum(axis=1)
    need = np.sum([each.least_held for each in products], axis=0)
    excess = np.where(system.is_short | system.is_over, 0.0, need - room - _SLACK_MW)
    yield from for_each_run(system.case, excess, partial(_too_little_room, products, need, room))


def _too_little_room(products: list[_Product], need: Floats, room: Floats, t: int) -> Reason:
    needy = [each for each in products if each.least_held[t] > 0] or products
    return Reason(
        ReasonKind.RESERVE,
        f"{in_words([each.record.name for each in needy])} {'together need' if len(needy) > 1 else 'needs'} at least "
        f"{mw(need[t])} MW, and while demand is served at most {mw(room[t])} MW can be held.",
        tuple(Place("reserves", each.place, "requirement") for each in needy),
        (Remedy.PRICE_PRODUCTS,),
    )
