"""Exports of schedules, studies, fronts and comparisons. Every workbook holds its inputs and reopens as a case."""

from functools import partial
from pathlib import Path

import numpy as np

from dispatch_gui.files.cells import Table, as_csv, require_suffix, write_atomically
from dispatch_gui.files.native import save_workbook
from dispatch_gui.files.reports import tables as reports
from dispatch_gui.files.reports.excel_charts import draw_lines, draw_schedule
from dispatch_gui.model import InputError, Value
from dispatch_gui.studies import Comparison, Front, Result, Study, convergence_band

SCHEDULE_SUFFIXES = (".xlsx", ".csv")
_MOST_LISTED_OUTPUTS = 1_000_000


def export_result(result: Result, path: Path) -> None:
    require_suffix(path, SCHEDULE_SUFFIXES)
    if result.evaluation is None:
        raise InputError(f"There is no feasible schedule to export. {result.explanation}")
    case, schedule = result.case, reports.schedule_table(result)
    if path.suffix.lower() == ".csv":
        write_atomically(path, as_csv(Table(schedule.title, schedule.headers, schedule.rows[:-1])))
        return
    tables = [reports.summary_table(result), schedule, reports.prices_table(result), reports.holds_table(result),
              reports.fuels_table(result), reports.check_table(result.evaluation)]  # fmt: skip
    draw = partial(draw_schedule, units=len(case.units), periods=case.periods, with_wind=any(case.effective.wind))
    save_workbook(path, case, tables, draw)


def _schedules(labels: list[str], runs: list[tuple[list[Value], Result]]) -> list[Table]:
    """Several schedules one under another; nothing if they would not fit a sheet."""
    solved = [
        (label, run.evaluation.schedule.dispatch, run.evaluation.schedule.wind_used)
        for label, run in runs
        if run.evaluation
    ]
    if not solved or sum(np.size(dispatch) for _, dispatch, _ in solved) > _MOST_LISTED_OUTPUTS:
        return []
    rows = [
        [*label, hour, *outputs]
        for label, dispatch, wind in solved
        for hour, outputs in enumerate(np.column_stack([dispatch, wind]).tolist(), 1)
    ]
    return [
        Table("Schedules", [*labels, "Hour", *(unit.name for unit in runs[0][1].case.units), reports.WIND_USED], rows)
    ]


def _medians(study: Study) -> Table | None:
    bands = {study.label(method): band for method in study.plan.methods
             if (band := convergence_band(study.runs_of(method), "evaluations"))}  # fmt: skip
    if not bands:
        return None
    x = np.unique(np.linspace(0, max(band.x[-1] for band in bands.values()), 201).round())
    medians = (np.interp(x, band.x, band.median, left=np.nan).tolist() for band in bands.values())
    columns = [[None if np.isnan(value) else value for value in median] for median in medians]
    return Table("Median convergence", ["Evaluations", *bands], list(zip(map(int, x), *columns, strict=True)))


def export_study(study: Study, path: Path) -> None:
    plan, unit = study.plan, study.plan.common.objective.unit(study.case)
    runs = study.runs_by_method
    settings: list[tuple[str, Value]] = [
        ("Minimised", plan.common.objective.label),
        *([(f"{study.yardstick[0].capitalize()} [{unit}]", study.yardstick[1])] if study.yardstick else []),
        ("Runs planned for each method", plan.runs),
        ("First seed", plan.common.seed),
        ("Budget of evaluations", plan.common.evaluations or "none"),
        ("Time limit [s]", plan.common.time_limit or "none"),
        *(
            (f"{method}, {name}", value)
            for method in plan.methods
            for name, value in plan.parameters.get(method, {}).items()
        ),
    ]
    tables = [reports.study_table(study), reports.rank_table(study), reports.runs_table(study.case, runs),
              *_schedules(["Method", "Seed"], [([run.settings.label, run.seed], run) for run in runs]),
              Table("Settings", ["Item", "Value"], settings)]  # fmt: skip
    if medians := _medians(study):
        draw = partial(draw_lines, title=medians.title, x_column=1, y_columns=range(2, len(medians.headers) + 1),
                       y_title=f"Best so far [{unit}]", markers=False)  # fmt: skip
        save_workbook(path, study.case, [*tables, medians], draw)
    else:
        save_workbook(path, study.case, tables)


def export_front(front: Front, path: Path) -> None:
    if not front.points:
        raise InputError(f"There is no front to export. {front.failure}")
    table = reports.front_table(front)
    schedules = _schedules(["Point"], [([number], point) for number, point in enumerate(front.points, 1)])
    draw = partial(
        draw_lines, title=table.title, x_column=3, y_columns=range(2, 3), y_title=table.headers[1], markers=True
    )
    save_workbook(path, front.case, [table, *schedules], draw)


def export_comparison(comparison: Comparison, path: Path) -> None:
    """The inputs in the workbook are the second scenario's."""
    save_workbook(path, comparison.after.result.case, reports.comparison_tables(comparison))
