"""Gives a case the demand, wind and reserve of its mapped tables."""

import math
from dataclasses import replace

from dispatch_gui.files.cells import naming
from dispatch_gui.files.importing.converter import Converter
from dispatch_gui.files.importing.fitting import fitting_notices
from dispatch_gui.files.importing.meanings import OF_DEMAND, SERIES
from dispatch_gui.files.importing.unit_reading import Record
from dispatch_gui.files.importing.view import View
from dispatch_gui.model import Case, InputError, name_some, require_size


def with_series(converter: Converter, case: Case) -> Case:
    views = converter.views("periods")
    for series in SERIES:
        parts = [
            (view, index) for view in views for index, meaning in enumerate(view.table.meanings) if meaning == series
        ]
        if not parts:
            continue
        columns = [_series(converter, view, index, series) for view, index in parts]
        in_percent = {view.table.columns[index].unit == OF_DEMAND for view, index in parts}
        if len(set(map(len, columns))) > 1 or len(in_percent) > 1:
            raise InputError(f"The columns of {series} differ in length or in kind of unit, so they cannot be added.")
        total = tuple(math.fsum(values) for values in zip(*columns, strict=True))
        names = [_column_name(converter, view, index) for view, index in parts]
        converter.notices.append(
            f"{series.capitalize()}, {len(total)} h: {'the sum of ' * (len(parts) > 1)}{name_some(names)}."
        )
        if series == "demand":
            replaced: Record = {
                meaning: () for view in views for meaning in view.table.meanings if meaning in SERIES[1:]
            }
            case = replace(case, **replaced)
            _note_fitting(converter, case, len(total))
            case = case.with_demand(total)
        elif len(total) not in (1, case.periods) or not case.periods:
            raise InputError(f"The {series} has {len(total)} hours, but the demand has {case.periods}.")
        else:
            changes: Record = {
                series: total * (case.periods // len(total)),
                f"{series}_in_percent": in_percent.pop(),
            }
            case = replace(case, **changes)
    return case


def _note_fitting(converter: Converter, case: Case, hours: int) -> None:
    for series in SERIES[1:]:
        values = getattr(case, series)
        if values and len(values) != hours:
            unit = OF_DEMAND if getattr(case, f"{series}_in_percent") else "MW"
            change = (
                f"it is cut after hour {hours}"
                if hours < len(values)
                else f"its last value, {values[-1]:g} {unit}, is repeated from hour {len(values) + 1} on"
            )
            converter.notices.append(f"The {series} had {len(values)} h and the new demand has {hours}: {change}.")
    converter.notices += fitting_notices(case, hours)


def _column_name(converter: Converter, view: View, index: int) -> str:
    return f"'{view.table.columns[index].header}'" if view.table.header_rows else converter.where(view.table)


def _series(converter: Converter, view: View, index: int, series: str) -> list[float]:
    require_size(0, len(view.rows))
    with naming(converter.files.source(view.table.file).path):
        values = [converter.number(view, row, index) for row in view.rows]
        if series == "demand" and None in values:
            raise InputError(
                f"{view.sheet.place(*view.at(view.rows[values.index(None)], index))}: the demand is blank."
            )
    return [value or 0.0 for value in values]
