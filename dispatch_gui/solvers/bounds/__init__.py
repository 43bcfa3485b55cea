"""Lower bounds for linked periods: the convex relaxation, unit paths, and the box tree over either."""

from dispatch_gui.solvers.bounds.proof import Proof
from dispatch_gui.solvers.bounds.relaxation import relax_rules

__all__ = ["Proof", "relax_rules"]
