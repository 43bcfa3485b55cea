"""A schedule, and the one evaluator of its cost and feasibility."""

from dispatch_gui.model.judging.arrays import by_period, column, outages
from dispatch_gui.model.judging.evaluator import Evaluator
from dispatch_gui.model.judging.flowing import LINE_TOLERANCE_MW
from dispatch_gui.model.judging.load_flow import PowerFlow, load_shares, power_flow
from dispatch_gui.model.judging.schedule import (
    Bools,
    Breach,
    Evaluation,
    Floats,
    Flows,
    Ints,
    Schedule,
    format_amount,
    format_mw,
)
from dispatch_gui.model.judging.switching import States, Switching

__all__ = [
    "LINE_TOLERANCE_MW",
    "Bools",
    "Breach",
    "Evaluation",
    "Evaluator",
    "Floats",
    "Flows",
    "Ints",
    "PowerFlow",
    "Schedule",
    "States",
    "Switching",
    "by_period",
    "column",
    "format_amount",
    "format_mw",
    "load_shares",
    "outages",
    "power_flow",
]
