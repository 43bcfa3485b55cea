"""Linear and quadratic programmes over many periods, on convex outlines of the curves."""

from dispatch_gui.solvers.convex.day_programme import (
    Point,
    emission_terms,
    is_linear,
    loss_terms,
    ramp_range,
    solve_day,
)
from dispatch_gui.solvers.convex.outline import outline_below, outline_near
from dispatch_gui.solvers.convex.slopes import one_sided_slopes

__all__ = [
    "Point",
    "emission_terms",
    "is_linear",
    "loss_terms",
    "one_sided_slopes",
    "outline_below",
    "outline_near",
    "ramp_range",
    "solve_day",
]
