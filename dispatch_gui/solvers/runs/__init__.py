"""One run of a method, with its settings, its best schedule and bound, its clock and its signal to stop."""

from dispatch_gui.solvers.runs.interface import (
    DEFAULT_GAP,
    DEFAULT_METHOD,
    DEFAULT_TIME_LIMIT,
    WINDOW_GAP,
    WINDOW_TIME_LIMIT,
    OwnMethod,
    Parameter,
    Progress,
    Settings,
    Status,
    default_gap,
    require_threads,
)
from dispatch_gui.solvers.runs.memory import release_freed_memory
from dispatch_gui.solvers.runs.run import Method, OnProgress, Prepared, Run, available_cores, prepare
from dispatch_gui.solvers.runs.stop import Meter, Stop
from dispatch_gui.solvers.runs.watch import Watch
