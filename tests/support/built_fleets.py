"""Fleets whose rules are drawn tightly around a random schedule, which is therefore feasible."""

import itertools
from dataclasses import replace

import numpy as np

from dispatch_gui.model import Case, Commitment, Evaluator, Losses, Schedule, Store
from tests.support.cases import unit


def _slack(rng, size=20.0):
    return float(rng.choice([0.0, 0.0, rng.uniform(0, size)]))


def _unit_around(rng, name, periods, step):
    low = float(rng.choice([0, 20, 50, -30, -90]))
    high = low + float(rng.choice([0, 40, 100]))
    may_stop = rng.random() < 0.6
    on = rng.random(periods + 1) < rng.choice([0.5, 0.8, 1.0])  # The first entry is the time before the case.
    on[0] |= not may_stop
    p = np.where(on, rng.choice([low, high, *rng.uniform(low, high, 2)], periods + 1), 0.0)
    out = ~on & ((rng.random(periods + 1) < 0.4) | (not may_stop))
    moves = list(zip(on, on[1:], p, p[1:], out[1:], strict=False))
    starts = [now for was, runs, _, now, _ in moves if runs and not was]
    stops = [before for was, runs, before, _, is_out in moves if was and not runs and not is_out]
    rises = [now - before for was, runs, before, now, _ in moves if was and runs]
    up = max([0, *rises, *(mw - low for mw in starts)]) / step + _slack(rng)
    down = max([0, *(-mw for mw in rises), *(mw - low for mw in stops)]) / step + _slack(rng)
    terms = {"ramp_up": up, "ramp_down": down} if rng.random() < 0.8 else {}
    if on[0] and rng.random() < 0.6:
        terms["p_initial"] = float(p[0])
    if may_stop:
        runs = [(state, len(list(run))) for state, run in itertools.groupby(on)]
        ends = np.cumsum([length for _, length in runs])
        ended = [(state, n * step) for (state, n), end in zip(runs[:-1], ends, strict=False) if not out[end]]
        terms["commitment"] = Commitment(
            min_up=min((hours for state, hours in ended if state), default=99.0),
            min_down=min((hours for state, hours in ended if not state), default=99.0),
            initial_hours=(step if on[0] else -step) if rng.random() < 0.7 or p[0] == 0 else None,
            startup_limit=max(starts, default=low) + _slack(rng),
            shutdown_limit=max(stops, default=low) + _slack(rng),
        )
    on, p, out = on[1:], p[1:], out[1:]
    derated = [mw + _slack(rng) if runs and mw and rng.random() < 0.3 else None for runs, mw in zip(on, p, strict=True)]
    terms["available"] = tuple(min(low - 1, 0) if is_out else mw for is_out, mw in zip(out, derated, strict=True))
    required = [mw - _slack(rng) if runs and rng.random() < 0.3 else None for runs, mw in zip(on, p, strict=True)]
    terms["required"] = tuple(high + 5 if is_out else mw for is_out, mw in zip(out, required, strict=True))
    if rng.random() < 0.4:
        terms |= {"energy_min": step * p.sum() - _slack(rng), "energy_max": step * p.sum() + _slack(rng)}
    if rng.random() < 0.25:
        terms["zones"] = (max(itertools.pairwise(sorted([low, high, *p[on]])), key=lambda zone: zone[1] - zone[0]),)
    if rng.random() < 0.4:
        terms["reserve_max"] = float(rng.choice([0, 10, 50]))
    return unit(name, low, high, 10.0, **terms), on, p


def _store_around(rng, name, periods, step):
    intake = rng.choice([-30.0, 0.0, 30.0, rng.uniform(-30, 30)], periods)
    charge, discharge = np.maximum(intake, 0), np.maximum(-intake, 0)
    into, out_of = rng.choice([1.0, 0.8], 2)
    level = np.cumsum([0, *(step * (charge * into - discharge / out_of))])
    level += _slack(rng) - level.min()
    limits = (charge.max() + _slack(rng), discharge.max() + _slack(rng), level.max() + _slack(rng))
    return Store(name, *limits, level[0], level[1:].min(), level[-1], into, out_of), charge, discharge


def fleet_around_a_schedule(seed):
    rng = np.random.default_rng(seed)
    periods, count, step = int(rng.integers(1, 7)), int(rng.integers(1, 4)), float(rng.choice([1, 0.25, 2]))
    units, on, p = zip(*(_unit_around(rng, f"U{i}", periods, step) for i in range(count)), strict=True)
    stores = [_store_around(rng, f"S{i}", periods, step) for i in range(rng.choice([0, 0, 1, 2]))]
    charge, discharge = (np.array([each[i] for each in stores]).reshape(-1, periods).T for i in (1, 2))
    wind = rng.choice([0.0, 0.0, 15.0], periods)
    losses = Losses(tuple(map(tuple, np.diag(rng.uniform(0, 1e-3, count)))), (0.01,) * count, 0.5)
    case = Case(
        units,
        (0.0,) * periods,
        tuple(wind),
        losses=losses if rng.random() < 0.3 else None,
        period_hours=step,
        unserved_price=100.0 if rng.random() < 0.2 else None,
        reserve_within_ramps=rng.random() < 0.5,
        storage=tuple(each[0] for each in stores),
    )
    schedule = Schedule(np.array(p).T, wind * rng.integers(0, 2, periods), np.array(on).T, charge, discharge)
    facts = Evaluator(case).evaluate(schedule)
    served = schedule.dispatch.sum(axis=1) + schedule.wind_used + (discharge - charge).sum(axis=1) - facts.losses
    lift = np.maximum(-served, 0.0)  # More wind, since demand is never negative.
    unserved = np.full(periods, 500.0 * (case.unserved_price is not None))
    demand, reserve = served + lift + unserved, np.maximum(facts.reserve, 0.0)
    case = replace(case, demand=tuple(demand), wind=tuple(wind + lift), reserve=tuple(reserve))
    if rng.random() < 0.1:
        case = replace(case, reserve=(1000.0,) * periods, reserve_shortfall_price=50.0)
    return case, replace(schedule, wind_used=schedule.wind_used + lift, unserved=unserved[:, None])
