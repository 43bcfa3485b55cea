"""Linear and quadratic programmes over many periods, on convex outlines of the curves."""

from dispatch_gui.solvers.convex.day_programme import (
    Point,
    emission_terms,
    is_linear,
    loss_terms,
    ramp_range,
    solve_day,
)
from dispatch_gui.solvers.convex.highs import Outcome, new_model, run_model
from dispatch_gui.solvers.convex.margins import Margin, SetBy, find_margins
from dispatch_gui.solvers.convex.outline import outline_below, outline_near

__all__ = [
    "Margin",
    "Outcome",
    "Point",
    "SetBy",
    "emission_terms",
    "find_margins",
    "is_linear",
    "loss_terms",
    "new_model",
    "outline_below",
    "outline_near",
    "ramp_range",
    "run_model",
    "solve_day",
]
