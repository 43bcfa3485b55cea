"""Explains an infeasibility that the solver proved but no single rule accounts for."""

from dataclasses import replace

import numpy as np

from dispatch_gui.model import TOLERANCE_MW, Case, Evaluator, Objective, format_amount, format_mw
from dispatch_gui.solvers import Settings, Stop, Watch, execute, least_missed_mw, look_for_any_schedule, prepare

_WORK_A_QUESTION = 0.5
_SECONDS_FOR_THE_CLEANEST = 2.0
_NEAR_ENOUGH_MW = 1e-3  # A tenth of the last digit shown.


def explain_conflict(case: Case, emission_cap: float | None, stop: Stop) -> str:
    case = case.effective
    if emission_cap is not None and not _is_infeasible(case, stop):
        return _cap_too_low(case, emission_cap, stop)
    first, last = _shortest_infeasible_stretch(case, stop)
    stretch = _stretch(case, first, last)
    hours = f"Hour {first + 1}" + (f" to {last + 1}" if last > first else "")
    rules = [
        name
        for name, present in (
            ("ramp limits", last > first or any(unit.p_initial is not None for unit in stretch.units)),
            ("prohibited zones", any(len(unit.operating_ranges()) > 1 for unit in case.units)),
            ("reserve", any(stretch.reserve)),
            ("losses", case.losses is not None),
        )
        if present
    ]
    *others, final = ["limits", *rules]
    together = f"{', '.join(others)} and {final} together" if others else final
    return f"{hours}: no outputs meet demand under the units' {together}.{_how_far(stretch, last, stop)}"


def _is_infeasible(case: Case, stop: Stop) -> bool:
    prepared = prepare(Evaluator(case), Objective())
    return prepared is None or look_for_any_schedule(prepared, _WORK_A_QUESTION, stop).proven_infeasible


def _stretch(case: Case, first: int, last: int) -> Case:
    units = case.units if first == 0 else tuple(replace(unit, p_initial=None) for unit in case.units)
    hours = slice(first, last + 1)
    return replace(case, units=units, demand=case.demand[hours], wind=case.wind[hours], reserve=case.reserve[hours])


def _shortest_infeasible_stretch(case: Case, stop: Stop) -> tuple[int, int]:
    """By bisection on each end. A stretch is only ever narrowed to one that is proven infeasible."""
    low, last = 0, case.periods - 1
    while low < last and not stop.is_set():
        middle = (low + last) // 2
        low, last = (low, middle) if _is_infeasible(_stretch(case, 0, middle), stop) else (middle + 1, last)
    first, high = 0, last
    while first < high and not stop.is_set():
        middle = (first + high + 1) // 2
        first, high = (middle, high) if _is_infeasible(_stretch(case, middle, last), stop) else (first, middle - 1)
    return first, last


def _how_far(stretch: Case, last: int, stop: Stop) -> str:
    """Each figure is either a change that was tried and works, or a proven bound."""
    if (change := _nearest_demand_change(stretch, stop)) is not None:
        amount = f"{format_mw(abs(change))} MW {'more' if change > 0 else 'less'}"
        return (
            f" {'These hours' if stretch.periods > 1 else 'It'} could be met with {amount} demand in hour {last + 1}."
        )
    prepared = None if stop.is_set() else prepare(Evaluator(stretch), Objective())
    missed = least_missed_mw(prepared, stop) if prepared else 0.0
    return f" At least {format_mw(missed)} MW of balance or reserve would be missed." if missed > TOLERANCE_MW else ""


def _nearest_demand_change(stretch: Case, stop: Stop) -> float | None:
    *earlier, demand = stretch.demand

    def works(change: float) -> bool:
        if stop.is_set() or demand + change < 0:
            return False
        changed = prepare(Evaluator(replace(stretch, demand=(*earlier, demand + change))), Objective())
        return changed is not None and look_for_any_schedule(changed, _WORK_A_QUESTION / 5, stop).best is not None

    sizes = np.concatenate([np.geomspace(1e-3, 0.1, 5), np.linspace(0.2, 1, 9)]) * max(demand, 1.0)
    enough, too_little = next(filter(works, np.outer(sizes, [-1, 1]).ravel().tolist()), None), 0.0
    while enough is not None and abs(enough - too_little) > _NEAR_ENOUGH_MW * min(abs(enough), 1.0) + TOLERANCE_MW:
        middle = (enough + too_little) / 2
        enough, too_little = (middle, too_little) if works(middle) else (enough, middle)
    return enough


def _cap_too_low(case: Case, cap: float, stop: Stop) -> str:
    cleanest, unit = Objective("emission"), case.emission_unit
    reason = f"No schedule keeps total emission under the cap of {format_amount(cap)} {unit}."
    prepared = prepare(Evaluator(case), cleanest)
    settings = Settings(objective=cleanest, time_limit=_SECONDS_FOR_THE_CLEANEST)
    run = execute(prepared, settings, Watch(settings.time_limit, stop)) if prepared else None
    return (
        f"{reason} The cleanest one found emits {format_amount(run.best_value)} {unit}." if run and run.best else reason
    )
