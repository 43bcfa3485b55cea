"""What holds each unit at its output in each hour."""

from enum import StrEnum

import numpy as np

from dispatch_gui.model import Case, Evaluation, Evaluator, column

_TOUCH_MW = 1e-4


class Hold(StrEnum):
    """Where several apply, the first listed is shown."""

    OUT_OF_SERVICE = "out of service"
    FIXED = "fixed output"
    MAXIMUM = "maximum"
    MINIMUM = "minimum"
    ZONE_EDGE = "zone edge"
    VALVE_POINT = "valve point"
    RAMP = "ramp limit"
    FUEL_CHANGE = "fuel change"
    RESERVE = "reserve"
    FREE = "free"


def find_holds(case: Case, evaluation: Evaluation) -> list[list[Hold]]:
    data, p = Evaluator(case), evaluation.schedule.dispatch
    units = data.case.units
    rise = np.diff(p, axis=0, prepend=[data.p_initial])
    ramping = (rise >= data.ramp_up - _TOUCH_MW) | (-rise >= data.ramp_down - _TOUCH_MW)
    ramping[:-1] |= ramping[1:].copy()  # A ramp holds both of its ends.

    fuels = [fuel for unit in units for fuel in unit.fuels]
    burnt = evaluation.fuels + np.cumsum([0, *(len(unit.fuels) for unit in units[:-1])])
    start, end, origin = (column(fuels, name)[burnt] for name in ("p_from", "p_to", "origin"))
    frequency = np.abs([fuel.valve_frequency * fuel.has_ripple for fuel in fuels])[burnt]
    at_zone = np.zeros(p.shape, dtype=bool)
    for i, unit in enumerate(units):
        if unit.zones:
            at_zone[:, i] = (np.abs(p[:, i, None] - np.ravel(unit.zones)) <= _TOUCH_MW).any(axis=1)
    tight = (data.required_reserve > 0) & (evaluation.reserve <= data.required_reserve + _TOUCH_MW)

    conditions = {
        Hold.OUT_OF_SERVICE: np.array([not unit.in_service for unit in units]),
        Hold.FIXED: data.p_min == data.p_max,
        Hold.MAXIMUM: p >= data.p_max - _TOUCH_MW,
        Hold.MINIMUM: p <= data.p_min + _TOUCH_MW,
        Hold.ZONE_EDGE: at_zone,
        Hold.VALVE_POINT: np.abs(np.sin(frequency * (p - origin))) < frequency * _TOUCH_MW,
        Hold.RAMP: ramping,
        Hold.FUEL_CHANGE: np.minimum(p - start, end - p) <= _TOUCH_MW,
        Hold.RESERVE: tight[:, None] & (data.reserve_max > 0) & (data.p_max - p <= data.reserve_max + _TOUCH_MW),
        Hold.FREE: np.True_,
    }
    first = np.argmax(np.broadcast_arrays(*conditions.values()), axis=0)
    return np.array(list(conditions), dtype=object)[first].tolist()
