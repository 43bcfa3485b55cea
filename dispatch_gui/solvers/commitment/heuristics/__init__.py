"""Finds schedules by rounding, repair, neighbourhood search and dispatch. None of it proves anything."""

from dispatch_gui.solvers.commitment.heuristics.dispatching import PENALTY, Step, dispatch, pieces_near, step_from
from dispatch_gui.solvers.commitment.heuristics.improving import (
    offer_candidate,
    polish_candidate,
    redispatch_best,
    redispatch_starts,
)
from dispatch_gui.solvers.commitment.heuristics.neighbourhood_search import NeighbourhoodSearch
from dispatch_gui.solvers.commitment.heuristics.neighbourhoods import ReducedCosts, find_reduced_costs
from dispatch_gui.solvers.commitment.heuristics.relaxation_search import merit_order_costs, round_relaxation
from dispatch_gui.solvers.commitment.heuristics.rounding import repair_unit, round_and_repair
