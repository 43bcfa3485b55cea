"""The bound from giving the units and the hours each their own copy of the outputs, and pricing their disagreement."""

from dispatch_gui.solvers.bounds.copies.bound import CopyBound
from dispatch_gui.solvers.bounds.copies.marks import Deliveries

__all__ = ["CopyBound", "Deliveries"]
