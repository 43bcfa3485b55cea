"""The functions that programs may rely on."""

import logging
import os
from collections.abc import Mapping, Sequence
from pathlib import Path

from dispatch_gui.files import ImportOptions, open_case
from dispatch_gui.model import Case, Objective, require_valid
from dispatch_gui.solvers import DEFAULT_GAP, DEFAULT_METHOD, Settings
from dispatch_gui.studies import Result, solve_case


def load_case(
    source: str | os.PathLike[str],
    *,
    demand: Sequence[float] | None = None,
    mapping: str | os.PathLike[str] | None = None,
) -> Case:
    """Read a case from a file, or a built-in example by its name.

    `demand` (MW per hour) replaces the file's. `mapping` is a file saved by the import dialog. What an import assumed
    is logged as warnings. Raises InputError, which names the place and the cause.
    """
    hours = () if demand is None else tuple(map(float, demand))
    opened = open_case(os.fspath(source), ImportOptions(mapping=Path(mapping) if mapping else None, demand=hours))
    for notice in opened.notices:
        logging.getLogger("dispatch_gui").warning(notice)
    require_valid(opened.case, needs_demand=False)
    return opened.case


def solve(
    case: Case,
    method: str = DEFAULT_METHOD,
    *,
    seed: int = 1,
    time_limit: float | None = None,
    gap: float = DEFAULT_GAP,
    objective: str = "cost",
    emission_price: float = 0.0,
    emission_cap: float | None = None,
    polish: bool = False,
    evaluations: int | None = None,
    parameters: Mapping[str, float] | None = None,
) -> Result:
    """Solve a case. The result has a schedule only if the evaluator found it feasible; see its `status`."""
    goal = Objective(objective, emission_price, emission_cap)
    return solve_case(case, Settings(method, seed, time_limit, gap, goal, polish, evaluations, None, parameters or {}))
