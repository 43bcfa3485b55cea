"""Finds schedules and bounds: `prepare` a case, then `execute` one of the `METHODS` on it."""

from dispatch_gui.solvers.bounds import relax_rules
from dispatch_gui.solvers.convex import emission_terms, loss_terms, one_sided_slopes
from dispatch_gui.solvers.execution import check_settings, execute, look_for_any_schedule
from dispatch_gui.solvers.formulation import formulate
from dispatch_gui.solvers.interface import DEFAULT_GAP, DEFAULT_METHOD, DEFAULT_TIME_LIMIT, Progress, Settings, Status
from dispatch_gui.solvers.kernels import Problem, Scales
from dispatch_gui.solvers.registry import METHODS, method_named
from dispatch_gui.solvers.run import OnProgress, Prepared, Run, available_cores
from dispatch_gui.solvers.stop import Stop
from dispatch_gui.solvers.warmup import BackgroundCompiler, load_kernels

__all__ = [
    "DEFAULT_GAP",
    "DEFAULT_METHOD",
    "DEFAULT_TIME_LIMIT",
    "METHODS",
    "BackgroundCompiler",
    "OnProgress",
    "Prepared",
    "Problem",
    "Progress",
    "Run",
    "Scales",
    "Settings",
    "Status",
    "Stop",
    "available_cores",
    "check_settings",
    "emission_terms",
    "execute",
    "formulate",
    "load_kernels",
    "look_for_any_schedule",
    "loss_terms",
    "method_named",
    "one_sided_slopes",
    "relax_rules",
]
