"""Finds schedules and bounds: `prepare` a case, then `execute` one of the `METHODS` on it."""

from dispatch_gui.solvers.commitment import (
    LOOSEST,
    RELAXATIONS,
    BoundaryState,
    Change,
    Instance,
    Leeway,
    Overload,
    ShadowPrices,
    find_hull_rates,
    find_shadow_prices,
    first_levels,
    stretch_alone,
)
from dispatch_gui.solvers.completing import best_awards, best_levels, least_spill
from dispatch_gui.solvers.execution import check_settings, execute, try_starts, with_defaults
from dispatch_gui.solvers.feasibility import find_overloads, least_missed_mw, look_for_any_schedule
from dispatch_gui.solvers.foresight import Foresight, look_ahead
from dispatch_gui.solvers.marginal_prices import find_marginal_rates
from dispatch_gui.solvers.metaheuristics.own import DEFAULT_EVALUATIONS, is_method_file, method_from_file
from dispatch_gui.solvers.network import balancing_link_flows, joined_islands
from dispatch_gui.solvers.problem import Binding, MarginalRate, SetBy, UnitRanges, limit_range
from dispatch_gui.solvers.registry import METHODS, method_from_function, method_named, method_title
from dispatch_gui.solvers.revision import revise, without_change
from dispatch_gui.solvers.runs import (
    DEFAULT_GAP,
    DEFAULT_METHOD,
    DEFAULT_TIME_LIMIT,
    WINDOW_GAP,
    WINDOW_TIME_LIMIT,
    OnProgress,
    Parameter,
    Prepared,
    Progress,
    Run,
    Settings,
    Status,
    Stop,
    Watch,
    available_cores,
    default_gap,
    prepare,
    release_freed_memory,
    require_threads,
)
from dispatch_gui.solvers.starting import fitting
from dispatch_gui.solvers.warmup import COMPILER, load_compiled_kernels
