"""A small fleet and a schedule for it, worked out by hand."""

from dataclasses import replace

import numpy as np

from dispatch_gui.model import Case, Commitment, Evaluator, Schedule, StartCost, Store
from dispatch_gui.solvers import Settings, Status
from dispatch_gui.studies import Result
from tests.support.cases import unit


def small_fleet(**changes):
    peaker = Commitment(min_up=1.0, initial_hours=-5.0, startup=(StartCost(0.0, 100.0),), startup_limit=30.0)
    units = (
        unit("Base", 20.0, 100.0, 10.0),
        unit("Peak", 10.0, 50.0, 40.0, commitment=peaker),
        unit("Sun", 0.0, 40.0, 0.0, available=(0.0, 20.0, 10.0, 0.0)),
        unit("Export", -10.0, 0.0, 0.0, price=(20.0, 20.0, 20.0, 20.0)),
    )
    case = Case(
        units,
        (60.0, 150.0, 192.0, 80.0),
        reserve=(0.0, 0.0, 6.0, 0.0),
        period_hours=0.5,
        start="2020-07-06 12:00",
        unserved_price=1000.0,
        reserve_shortfall_price=50.0,
        storage=(Store("Battery", 20.0, 20.0, 30.0, 5.0, cost=2.0),),
    )
    return replace(case, **changes)


def result_of(case, schedule):
    evaluation = Evaluator(case).evaluate(schedule)
    assert evaluation.violations == ()
    return Result(case, Settings(), Status.FEASIBLE, evaluation)


def small_result(**changes):
    """Fuel 3,550, a start 100, exports -200, storage 20, 6 MWh unserved 6,000, 3 MWh of reserve 150: 9,620."""
    dispatch = np.array([[90, 0, 0, -10], [100, 30, 20, 0], [100, 50, 10, 0], [100, 0, 0, -10]], dtype=float)
    on = np.array([[1, 0, 0, 1], [1, 1, 1, 1], [1, 1, 1, 1], [1, 0, 0, 1]], dtype=bool)
    charge, discharge, unserved = np.array([[20, 0, 0, 10], [0, 0, 20, 0], [0, 0, 12, 0]], dtype=float)[:, :, None]
    return result_of(small_fleet(**changes), Schedule(dispatch, np.zeros(4), on, charge, discharge, unserved))
