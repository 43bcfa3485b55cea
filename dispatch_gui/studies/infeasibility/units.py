"""Reasons that lie in one unit's own rules."""

from functools import partial

import numpy as np

from dispatch_gui.model import TOLERANCE_MW, Place, period_name
from dispatch_gui.model import format_mw as mw
from dispatch_gui.studies.infeasibility.reach import DeadEnd, Reach
from dispatch_gui.studies.infeasibility.reason import Reason, ReasonKind, capped, for_each_run
from dispatch_gui.studies.infeasibility.system import System


def unit_reasons(system: System) -> list[Reason]:
    """A unit that has no allowed output, is held off by its minimum down time, or cannot start or ramp far enough."""
    reach = system.reach
    case, (floor, top) = reach.data.case, reach.allowed
    no_output: dict[int, dict[int, DeadEnd]] = {}
    waiting, too_slow = [], []
    for end in reach.dead_ends:
        t, i = end.period, end.unit
        if _distance(reach, i, floor[t, i], top[t, i]) > TOLERANCE_MW or floor[t, i] > top[t, i] + TOLERANCE_MW:
            no_output.setdefault(i, {})[t] = end
        elif end.before.can_run[i]:
            too_slow.append(_cannot_ramp(reach, end))
        elif reach.has_rested(end.before)[i]:
            too_slow.append(_cannot_start(reach, end))
        else:
            waiting.append(_still_down(reach, end))
    contradictions: list[Reason] = []
    for i, ends in no_output.items():
        excess = np.zeros(case.periods)
        excess[list(ends)] = 1.0 + np.maximum(floor[list(ends), i] - top[list(ends), i], 0.0)
        contradictions += for_each_run(case, excess, partial(_no_output, reach, i))
    return [*capped(contradictions), *capped(waiting), *capped(too_slow)]


def _distance(reach: Reach, i: int, low: float, high: float) -> float:
    return min(max(start - high, low - end) for start, end in reach.ranges[i])


def _no_output(reach: Reach, i: int, t: int) -> Reason:
    unit, required, available = reach.data.case.units[i], reach.data.required[t, i], reach.data.available[t, i]
    if required > reach.allowed.high[t, i] + TOLERANCE_MW:
        limit = "what is available" if available < reach.highest[i] else "its highest output"
        excess = f"{mw(required - reach.allowed.high[t, i])} MW above {limit} ({mw(reach.allowed.high[t, i])} MW)"
        return Reason(
            ReasonKind.UNIT,
            f"{unit.name} is required to give {mw(required)} MW, {excess}.",
            (Place("series", t, "required", i),),
        )
    least = f"required {mw(required)} MW" if required > unit.p_min else f"minimum of {mw(unit.p_min)} MW"
    return Reason(
        ReasonKind.UNIT,
        f"{unit.name} must run, but every output from its {least} to the available {mw(available)} MW is in a "
        "prohibited zone or in no segment.",
        (Place("series", t, "available", i),),
    )


def _still_down(reach: Reach, end: DeadEnd) -> Reason:
    data, t, i = reach.data, end.period, end.unit
    hours, least = end.before.hours_off[i], data.commitment_check.min_down[i]
    was_out = data.commitment_check.out[max(t - round(hours / reach.step), 0) : t, i].any()
    return Reason(
        ReasonKind.UNIT,
        f"{period_name(data.case, t)}: {data.case.units[i].name} is required to run, but "
        f"{'with its outage ' if was_out else ''}it can have been off for only {hours:g} h of its minimum down time "
        f"of {least:g} h.",
        (Place("units", i, "commitment.min_down"),),
        periods=(t, t),
    )


def _cannot_start(reach: Reach, end: DeadEnd) -> Reason:
    data, t, i = reach.data, end.period, end.unit
    most, least = data.commitment_check.most_at_start[i], reach.allowed.low[t, i]
    goal = min(max(start, least) for start, stop in reach.ranges[i] if stop >= least - TOLERANCE_MW)
    verb = "returns from an outage" if t and data.commitment_check.out[t - 1, i] else "must start"
    by_ramp = most == data.p_min[i] + reach.up[i]
    return Reason(
        ReasonKind.UNIT,
        f"{period_name(data.case, t)}: {data.case.units[i].name} {verb}, and "
        f"{'its minimum plus one ramp' if by_ramp else 'its start limit'} ({mw(most)} MW) leaves it "
        f"{mw(goal - most)} MW short of the {mw(goal)} MW that it must give.",
        (Place("units", i, "ramp_up" if by_ramp else "commitment.startup_limit"),),
        periods=(t, t),
    )


def _cannot_ramp(reach: Reach, end: DeadEnd) -> Reason:
    data, t, i, before = reach.data, end.period, end.unit, end.before
    unit, floor, top = data.case.units[i], reach.allowed.low[t, i], reach.allowed.high[t, i]
    low, high = before.low[i] - reach.down[i], before.high[i] + reach.up[i]
    ranges = [(max(start, floor), min(stop, top)) for start, stop in reach.ranges[i]]
    distance, goal = min(
        max((start - high, start), (low - stop, stop)) for start, stop in ranges if start <= stop + TOLERANCE_MW
    )
    rises = goal > high
    edge = {unit.p_min: "its minimum", unit.p_max: "its maximum"}.get(goal, "the nearest edge of its prohibited zone")
    place = Place("units", i, "p_initial" if t == 0 else "ramp_up" if rises else "ramp_down")
    if rises and goal == data.required[t, i]:
        edge, place = "its required output", Place("series", t, "required", i)
    elif not rises and goal == data.available[t, i]:
        edge, place = "its derating", Place("series", t, "available", i)
    if t == 0:
        origin = f"starts at {mw(before.low[i])} MW"
    else:
        origin = f"comes from {f'at most {mw(before.high[i])}' if rises else f'at least {mw(before.low[i])}'} MW"
    return Reason(
        ReasonKind.UNIT,
        f"{period_name(data.case, t)}: {unit.name} {origin}, and its ramp limit leaves it {'at least ' if t else ''}"
        f"{mw(distance)} MW short of {edge}, {mw(goal)} MW.{_why_it_cannot_stop(reach, end)}",
        (place,),
        periods=(t, t),
    )


def _why_it_cannot_stop(reach: Reach, end: DeadEnd) -> str:
    rules, i = reach.data.commitment_check, end.unit
    if rules.must_run[end.period, i]:
        return ""
    if end.before.low[i] > rules.most_before_stop[i] + TOLERANCE_MW:
        return f" It can stop only from {mw(rules.most_before_stop[i])} MW or less."
    return f" Its minimum up time of {rules.min_up[i]:g} h keeps it from stopping."
