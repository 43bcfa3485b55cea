"""A schedule, and the one evaluator of its cost and feasibility."""

from dispatch_gui.model.judging.arrays import by_period, column, outages
from dispatch_gui.model.judging.evaluator import Evaluator
from dispatch_gui.model.judging.schedule import (
    Bools,
    Breach,
    Evaluation,
    Floats,
    Ints,
    Schedule,
    format_amount,
    format_mw,
)
from dispatch_gui.model.judging.switching import States, Switching

__all__ = [
    "Bools",
    "Breach",
    "Evaluation",
    "Evaluator",
    "Floats",
    "Ints",
    "Schedule",
    "States",
    "Switching",
    "by_period",
    "column",
    "format_amount",
    "format_mw",
    "outages",
]
