"""Cases with more to decide than outputs: on and off, storage, energy limits and shortfalls."""

from dispatch_gui.solvers.commitment.fleet import Fleet
from dispatch_gui.solvers.commitment.hull_prices import find_hull_rates
from dispatch_gui.solvers.commitment.improving import redispatch_best
from dispatch_gui.solvers.commitment.margins import find_fleet_margins
from dispatch_gui.solvers.commitment.overloads import Overload, least_overloads
from dispatch_gui.solvers.commitment.plan import Plan
from dispatch_gui.solvers.commitment.revising import Change, revise_fleet, take_back, without_idle_moves
from dispatch_gui.solvers.commitment.strategy import commit_and_dispatch, find_any_schedule
from dispatch_gui.solvers.commitment.timetable import timetable_problem

__all__ = [
    "Change",
    "Fleet",
    "Overload",
    "Plan",
    "commit_and_dispatch",
    "find_any_schedule",
    "find_fleet_margins",
    "find_hull_rates",
    "least_overloads",
    "redispatch_best",
    "revise_fleet",
    "take_back",
    "timetable_problem",
    "without_idle_moves",
]
