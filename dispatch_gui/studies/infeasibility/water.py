"""Reasons why a reservoir runs dry, or cannot reach its final volume."""

from collections.abc import Iterator
from graphlib import TopologicalSorter
from typing import NamedTuple

import numpy as np

from dispatch_gui.model import (
    HM3_PER_M3S_HOUR,
    RESERVOIRS,
    TOLERANCE_MW,
    Case,
    Floats,
    Place,
    Reservoir,
    name_some,
    period_name,
    series_array,
)
from dispatch_gui.studies.infeasibility.reach import Bounds, Reach
from dispatch_gui.studies.infeasibility.reason import Reason, ReasonKind, Remedy, capped, cell_of, last_full
from dispatch_gui.studies.infeasibility.system import System


class _Draw(NamedTuple):
    """The least that the units take from a reservoir, in m³/s."""

    turbined: Floats
    pumped: Floats  # Zero or less.
    units: list[int]  # Those that must use some of its water.


def water_reasons(case: Case, system: System) -> list[Reason]:
    """`system` is that of the case's power alone."""
    names, reach = {lake.name for lake in case.reservoirs}, system.reach
    if any(unit.heat and any(segment.uses in names for segment in unit.segments) for unit in case.units):
        return []  # Its heat would change its use of water.
    if (own := capped(_dry_reservoirs(case, reach, reach.outputs.low, False))) or not system.is_monotone:
        return own
    spare = np.where(system.is_short, np.inf, system.offer.high - system.need.low + TOLERANCE_MW)
    for_demand = reach.outputs.high - spare[:, None] / system.least_efficiency
    return capped(_dry_reservoirs(case, reach, np.maximum(reach.outputs.low, for_demand), True))


def _least_use(case: Case, reach: Reach, i: int, name: str, least_output: Floats) -> Floats:
    least = np.where(reach.can_rest[:, i] & (least_output <= TOLERANCE_MW), 0.0, np.inf)
    for segment in case.units[i].segments:
        low = np.maximum(np.maximum(reach.running.low[:, i], least_output), segment.p_from)
        high = np.minimum(reach.running.high[:, i], segment.p_to)
        vertex = -segment.linear / (2 * segment.quadratic) if segment.quadratic else 0.0
        p = np.array([low, high, np.clip(vertex, low, high)])
        use = (segment.constant + p * (segment.linear + p * segment.quadratic)).min(axis=0) * (segment.uses == name)
        least = np.where(reach.can_run[:, i] & (low <= high + TOLERANCE_MW), np.minimum(least, use), least)
    return np.where(np.isinf(least), 0.0, least)


def _draw(case: Case, reach: Reach, name: str, least_outputs: Floats) -> _Draw:
    users = [i for i, unit in enumerate(case.units) if any(segment.uses == name for segment in unit.segments)]
    uses = np.array([_least_use(case, reach, i, name, least_outputs[:, i]) for i in users]).reshape(-1, case.periods)
    forced = [i for i, use in zip(users, uses, strict=True) if use.max() > TOLERANCE_MW]
    return _Draw(uses.clip(min=0.0).sum(axis=0), uses.clip(max=0.0).sum(axis=0), forced)


def _dry_reservoirs(case: Case, reach: Reach, least_outputs: Floats, for_demand: bool) -> Iterator[Reason]:
    """From the top of the river down. Flows are summed from the start of the case, in hm³.

    For a proof, each gets the most water that it could: all that those above can release while they keep their final
    volumes, after its delay, and its pumps at their most.
    """
    lakes, periods, hm3 = case.reservoirs, case.periods, HM3_PER_M3S_HOUR * case.period_hours
    above = {k: [j for j, other in enumerate(lakes) if other.to == lake.name] for k, lake in enumerate(lakes)}
    slack = 10 * TOLERANCE_MW * len(lakes) * (1 + hm3 * periods)
    passed_on: dict[int, Bounds] = {}
    for k in TopologicalSorter(above).static_order():
        lake, draw = lakes[k], _draw(case, reach, lakes[k].name, least_outputs)
        arrived = Bounds(*sum((np.array(passed_on[j]) for j in above[k]), np.zeros((2, periods))))
        released = hm3 * np.cumsum(np.maximum(series_array(lake.release_min, periods), draw.turbined) + draw.pumped)
        gained = hm3 * np.cumsum(series_array(lake.inflow, periods)) - released
        # What would have risen above the maximum has been spilled, and cannot serve later.
        room = np.append(lake.volume_initial, lake.volume_max - gained - arrived.low)
        uncapped = lake.volume_initial + gained + arrived.high
        fullest = np.minimum(gained + arrived.high + np.minimum.accumulate(room)[1:], lake.volume_max)
        floor = np.append(np.full(periods - 1, lake.volume_min), max(lake.volume_min, lake.final_floor))
        if (lacking := floor - fullest).max() > slack:
            is_dry = (lake.volume_min - fullest).max() > slack
            last = int(fullest.argmin()) if is_dry else periods - 1
            first = last_full(room, last)
            goal = lake.volume_min if is_dry else floor[-1]
            yield _reason(case, k, (first, last), goal, fullest[last], is_dry, draw, for_demand)
        # One that fails by itself is not also blamed on those below it.
        spare = np.minimum.accumulate((uncapped - floor + max(lacking.max(), 0.0))[::-1])[::-1]
        passed_on[k] = Bounds(*(_delayed(case, lake, total) for total in (released, released + spare)))


def _delayed(case: Case, lake: Reservoir, released: Floats) -> Floats:
    earlier = HM3_PER_M3S_HOUR * case.period_hours * np.array(lake.under_way(case.period_hours)[: case.periods])
    return np.append(np.cumsum(earlier), earlier.sum() + released)[: case.periods]


def format_volume(hm3: float) -> str:
    return f"{hm3:,.3f}".rstrip("0").rstrip(".") + " hm³" if hm3 >= 0.01 else f"{hm3:.2g} hm³"


def _upstream(case: Case, lake: Reservoir) -> Iterator[Reservoir]:
    for other in case.reservoirs:
        if other.to == lake.name:
            yield other
            yield from _upstream(case, other)


def _reason(
    case: Case, k: int, periods: tuple[int, int], goal: float, most: float, is_dry: bool, draw: _Draw, for_demand: bool
) -> Reason:
    lake, (first, last) = case.reservoirs[k], periods
    cells = [Place(RESERVOIRS.name, k, "volume_min" if is_dry else "volume_final")]
    duties, remedies = [], [Remedy.WAIVE_FINAL_VOLUME] * (not is_dry)
    if (series_array(lake.release_min, case.periods) > draw.turbined)[first : last + 1].any():
        duties.append("its minimum release")
        cells.insert(0 if is_dry else 1, cell_of(RESERVOIRS, lake, k, "release_min", last))
        remedies.append(Remedy.WAIVE_LEAST_RELEASE)
    if draw.turbined[first : last + 1].max() > TOLERANCE_MW:
        names = name_some([case.units[i].name for i in draw.units])
        duties.append(f"what {names} must use{' for demand to be met' * for_demand}")
    remedies += [Remedy.PRICE_UNSERVED] if for_demand else [Remedy.LET_UNITS_STOP] * bool(draw.units)
    release = f"only {' and '.join(duties)}" if duties else "nothing"
    fault = "falls at least {} below its minimum" if is_dry else "ends at least {} short of its final"
    keeps = any(other.final_floor > other.volume_min for other in _upstream(case, lake))
    text = (
        f"{period_name(case, first, last)}: {lake.name} {fault.format(format_volume(goal - most))} volume "
        f"({format_volume(goal)}), even if it releases {release}."
        + " That assumes that the reservoirs upstream keep their final volumes."
        * keeps
    )
    return Reason(ReasonKind.WATER, text, tuple(cells), tuple(remedies), periods)
