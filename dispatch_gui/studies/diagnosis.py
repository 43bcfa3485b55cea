"""Simple reasons why no schedule can exist. Each one is a proof, stated with the hour, the rule and the MW."""

import itertools
import math
from collections.abc import Iterator

import numpy as np

from dispatch_gui.model import TOLERANCE_MW, Evaluator, Floats, Interval, Rule, Unit, merge_intervals
from dispatch_gui.model import format_mw as mw

_MOST_REASONS = 8
_MOST_INTERVALS = 4096
_LONGEST_RAMP_HOURS = 48


def diagnose(evaluator: Evaluator) -> list[str]:
    """The reasons of the first kind that has any; none does not mean that a schedule exists."""
    if evaluator.case.uses_fleet_data:  # These checks take every unit to be on, for periods of an hour.
        return []
    reasons = [reason for unit in evaluator.case.units if (reason := _stranded(unit))]
    if not reasons:
        fleet = _Fleet(evaluator)
        # The checks take more output to mean more supply, which holds unless a marginal loss can reach 100 %.
        for check in (_limits, _reserve, _ramps, _zones) if (fleet.least_efficiency > 0).all() else ():
            if reasons := list(check(fleet)):
                break
    rest = len(reasons) - _MOST_REASONS
    return reasons[:_MOST_REASONS] + ([f"... and {rest:,} more of the kind."] if rest > 0 else [])


def _stranded(unit: Unit) -> str | None:
    if unit.p_initial is None:
        return None
    low = unit.p_initial - (math.inf if unit.ramp_down is None else unit.ramp_down)
    high = unit.p_initial + (math.inf if unit.ramp_up is None else unit.ramp_up)
    distance, goal = min(max((start - high, start), (low - end, end)) for start, end in unit.operating_ranges())
    if distance <= TOLERANCE_MW:
        return None
    edge = {unit.p_min: "its minimum", unit.p_max: "its maximum"}.get(goal, "the nearest edge of its prohibited zone")
    return (
        f"Hour 1: {unit.name} starts at {mw(unit.p_initial)} MW, and its ramp limit leaves it {mw(distance)} MW "
        f"short of {edge}, {mw(goal)} MW."
    )


class _Fleet:
    """What the units can reach in each hour."""

    def __init__(self, evaluator: Evaluator) -> None:
        self.data = data = evaluator
        self.ranges = [unit.operating_ranges() for unit in data.case.units]
        self.lowest = np.array([ranges[0][0] for ranges in self.ranges], dtype=float)
        self.highest = np.array([ranges[-1][1] for ranges in self.ranges], dtype=float)
        hours = np.arange(1, data.case.periods + 1)[:, None]
        self.lower = np.minimum(np.fmax(self.lowest, data.p_initial - hours * data.ramp_down), self.highest)
        self.upper = np.maximum(np.fmin(self.highest, data.p_initial + hours * data.ramp_up), self.lowest)
        least, most = data.marginal_loss_range()
        self.least_efficiency, self.most_efficiency = 1 - most, 1 - least
        self.after_losses = " after losses" if data.case.losses else ""
        split = any(len(ranges) > 1 for ranges in self.ranges)
        self.figures_are_bounds = (
            bool(data.case.losses) or split or (data.case.periods > 1 and data.case.has_data_for(Rule.RAMPS))
        )

    def supply(self, outputs: Floats) -> Floats:
        outputs = np.atleast_2d(outputs)
        return outputs.sum(axis=1) - self.data.losses(outputs)


def _hours(excess: Floats) -> list[int]:
    return np.flatnonzero(excess > TOLERANCE_MW).tolist()


def _limits(fleet: _Fleet) -> Iterator[str]:
    demand, wind, net = fleet.data.demand, fleet.data.wind, fleet.after_losses
    capacity, minimum = fleet.supply(fleet.highest)[0], fleet.supply(fleet.lowest)[0]
    most, least = fleet.supply(fleet.upper), fleet.supply(fleet.lower)
    for t in _hours(np.maximum(demand - wind - most, least - demand)):
        start, and_wind = f"Hour {t + 1}: demand is", " plus wind" if wind[t] else ""
        if demand[t] - wind[t] - capacity > TOLERANCE_MW:
            total = capacity + wind[t]
            yield f"{start} {mw(demand[t] - total)} MW above the units' total capacity{net}{and_wind} ({mw(total)} MW)."
        elif minimum - demand[t] > TOLERANCE_MW:
            yield f"{start} {mw(minimum - demand[t])} MW below the units' total minimum{net} ({mw(minimum)} MW)."
        elif least[t] > demand[t]:
            reach = f"what the units can ramp down to from their initial outputs{net}"
            yield f"{start} {mw(least[t] - demand[t])} MW below {reach} ({mw(least[t])} MW)."
        else:
            total, reach = most[t] + wind[t], f"what the units can ramp up to from their initial outputs{net}{and_wind}"
            yield f"{start} {mw(demand[t] - total)} MW above {reach} ({mw(total)} MW)."


def _reserve(fleet: _Fleet) -> Iterator[str]:
    data = fleet.data
    knees = np.clip(np.where(data.reserve_max > 0, data.p_max - data.reserve_max, np.inf), fleet.lower, fleet.upper)
    beyond_knees = np.maximum(data.demand - data.wind - fleet.supply(knees), 0.0) / fleet.most_efficiency.max()
    most = np.maximum(data.reserve(knees) - beyond_knees, 0.0)
    note = " Units with prohibited zones offer none." if any(unit.zones for unit in data.case.units) else ""
    or_more = " or more" if fleet.figures_are_bounds else ""
    for t in _hours(data.required_reserve - most):
        required = data.required_reserve[t]
        yield (
            f"Hour {t + 1}: reserve is {mw(required - most[t])} MW short{or_more}: {mw(required)} MW is required, and "
            f"while serving demand the units can hold at most {mw(most[t])} MW.{note}"
        )


def _ramps(fleet: _Fleet) -> Iterator[str]:
    data, demand, wind = fleet.data, fleet.data.demand, fleet.data.wind
    for span in range(1, min(len(demand), _LONGEST_RAMP_HOURS + 1)):
        if (span * np.minimum(data.ramp_up, data.ramp_down) >= fleet.highest - fleet.lowest).all():
            return
        found = []
        for verb, early, late, ramp in (
            ("rises", slice(None, -span), slice(span, None), data.ramp_up),
            ("falls", slice(span, None), slice(None, -span), data.ramp_down),
        ):
            needed = demand[late] - wind[late] - demand[early]
            moves = np.minimum(span * ramp, fleet.upper[late] - fleet.lower[early])
            possible = np.maximum(moves * fleet.most_efficiency, moves * fleet.least_efficiency).sum(axis=1)
            for t in _hours(needed - possible - TOLERANCE_MW):
                beyond = " beyond what wind can take up" if wind[late][t] else ""
                change = f"demand {verb} {mw(needed[t])} MW{beyond}"
                ability = f"the units can ramp {mw(possible[t])} MW{fleet.after_losses} at most"
                found.append((t, f"Hour {t + 1} to {t + span + 1}: {change}, {ability}."))
        if found:
            yield from (reason for _, reason in sorted(found))
            return


def _zones(fleet: _Fleet) -> Iterator[str]:
    if all(len(ranges) == 1 for ranges in fleet.ranges):
        return
    known: dict[bytes, list[Interval]] = {}
    for t, (demand, wind) in enumerate(zip(fleet.data.demand, fleet.data.wind, strict=True)):
        key = fleet.lower[t].tobytes() + fleet.upper[t].tobytes()
        if key not in known:
            known[key] = _reachable_supply(fleet, t)
        for (_, below), (above, _) in itertools.pairwise(known[key]):
            if below + wind + TOLERANCE_MW < demand < above - TOLERANCE_MW:
                yield (
                    f"Hour {t + 1}: demand of {mw(demand)} MW falls between prohibited zones, "
                    f"{mw(min(demand - below - wind, above - demand))} MW from the nearest total that can be supplied"
                    f"{fleet.after_losses} ({mw(below + wind)} MW or {mw(above)} MW)."
                )


def _reachable_supply(fleet: _Fleet, t: int) -> list[Interval]:
    """Nothing if there are too many combinations to list."""
    choices = [
        [
            (max(start, low), min(end, high))
            for start, end in ranges
            if start - TOLERANCE_MW <= high and low <= end + TOLERANCE_MW
        ]
        for ranges, low, high in zip(fleet.ranges, fleet.lower[t].tolist(), fleet.upper[t].tolist(), strict=True)
    ]
    if fleet.data.case.losses:
        if not 0 < math.prod(map(len, choices)) <= _MOST_INTERVALS // 4:
            return []
        boxes = np.array(list(itertools.product(*choices)))
        return merge_intervals(list(zip(fleet.supply(boxes[:, :, 0]), fleet.supply(boxes[:, :, 1]), strict=True)))
    totals = [(0.0, 0.0)]
    for ranges in sorted(choices, key=len):
        totals = merge_intervals([(low + start, high + end) for low, high in totals for start, end in ranges])
        if len(totals) > _MOST_INTERVALS:
            return []
    return totals
