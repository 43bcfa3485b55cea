"""The window's tabs, and the two panels beside them."""

from dispatch_gui.ui.pages.audit import AuditPage
from dispatch_gui.ui.pages.compare import ComparePage
from dispatch_gui.ui.pages.constraints import ConstraintsPage
from dispatch_gui.ui.pages.generators import GeneratorsPage
from dispatch_gui.ui.pages.reproduce import ReproduceDialog
from dispatch_gui.ui.pages.results import ResultsPage
from dispatch_gui.ui.pages.runs_panel import RunsPanel
from dispatch_gui.ui.pages.solver_panel import SolverPanel
from dispatch_gui.ui.pages.study import StudyPage
from dispatch_gui.ui.pages.tradeoff import TradeoffPage

__all__ = [
    "AuditPage",
    "ComparePage",
    "ConstraintsPage",
    "GeneratorsPage",
    "ReproduceDialog",
    "ResultsPage",
    "RunsPanel",
    "SolverPanel",
    "StudyPage",
    "TradeoffPage",
]
