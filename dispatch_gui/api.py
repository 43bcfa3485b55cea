"""The functions that programs may rely on."""

import logging
import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path

from dispatch_gui.files import ImportOptions, open_case, rules_named
from dispatch_gui.model import Case, Objective, require_valid
from dispatch_gui.solvers import DEFAULT_METHOD, Settings, default_gap
from dispatch_gui.studies import Result, solve_case


def load_case(
    source: str | os.PathLike[str],
    *,
    demand: Sequence[float] | None = None,
    mapping: str | os.PathLike[str] | None = None,
    with_rules: str | Sequence[str] = (),
    without_rules: str | Sequence[str] = (),
    start: str | int | date | None = None,
    hours: float | None = None,
) -> Case:
    """Read a case from a file, a PyPSA or RTS-GMLC folder, or a built-in example by its name.

    `demand` (MW per period) replaces the file's. `mapping` is a file saved by the import dialog. `with_rules` and
    `without_rules` switch rules by name. `start` (a date, or a period's number from 1) and `hours` take a stretch.
    What an import assumed is logged as warnings. Raises InputError, which names the place and the cause.
    """
    options = ImportOptions(
        mapping=Path(mapping) if mapping else None,
        demand=() if demand is None else tuple(map(float, demand)),
        rules_on=rules_named(with_rules),
        rules_off=rules_named(without_rules),
        start="" if start is None else str(start),
        hours=None if hours is None else float(hours),
    )
    opened = open_case(os.fspath(source), options)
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
    gap: float | None = None,
    objective: str = "cost",
    emission_price: float = 0.0,
    emission_cap: float | None = None,
    polish: bool = False,
    evaluations: int | None = None,
    parameters: Mapping[str, float] | None = None,
    window: float | None = None,
    step: float | None = None,
) -> Result:
    """Solve a case. The result has a schedule only if the evaluator found it feasible; see its `status`.

    `window` and `step`, in hours, roll through a long case. The time limit and the gap then apply to each window.
    """
    gap = default_gap(window) if gap is None else gap
    goal = Objective(objective, emission_price, emission_cap)
    settings = Settings(method, seed, time_limit, gap, goal, polish, evaluations, None, parameters or {})
    return solve_case(case, replace(settings, window=window, step=step))
