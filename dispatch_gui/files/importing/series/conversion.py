"""Gives a case the demand, wind and reserve of its mapped tables."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from dispatch_gui.files.cells import naming
from dispatch_gui.files.importing.converter import Converter
from dispatch_gui.files.importing.series.fitting import fitting_notices
from dispatch_gui.files.importing.timing import (
    Floats,
    Periods,
    Series,
    continued,
    joined,
    on_even_periods,
    read_records,
    timed_by,
)
from dispatch_gui.files.importing.unit_reading import Record
from dispatch_gui.files.importing.view import View
from dispatch_gui.files.importing.vocabulary import HOUR, OF_DEMAND, PER_PERIOD, SERIES
from dispatch_gui.model import Case, InputError, name_some


class _Part(NamedTuple):
    """What one table gives to one series."""

    series: Series
    names: list[str]
    in_percent: set[bool]


def with_series(converter: Converter, case: Case) -> Case:
    parts = [part for view in converter.views("periods") for part in _parts(converter, view, case)]
    if any(part.series.name == "demand" for part in parts):
        replaced: Record = {part.series.name: () for part in parts if part.series.name != "demand"}
        case = replace(case, **replaced)
    for name in SERIES:
        own = [part for part in parts if part.series.name == name]
        if len({each for part in own for each in part.in_percent}) > 1:
            raise InputError(f"The columns of {name} differ in kind of unit, so they cannot be added.")
        whole = continued([part.series for part in own])
        for index, part in enumerate([own[0]._replace(series=whole)] if whole else own):
            case = _with_part(converter, case, part, is_first=index == 0)
        if names := [each for part in own for each in part.names]:
            length = "h" if case.period_hours == 1 else f"periods of {case.period_hours:.4g} h"
            since = f" from {case.start}" if case.start and name == "demand" else ""
            origin = f"{'the sum of ' * (len(names) > 1 and not whole)}{name_some(names)}"
            converter.notices.append(f"{name.capitalize()}, {case.periods} {length}{since}: {origin}.")
    return case


def _with_part(converter: Converter, case: Case, part: _Part, is_first: bool) -> Case:
    name = part.series.name
    if name == "demand" and is_first:
        case, values = timed_by(case, part.series, converter.mapping.gaps, converter.notices)
        _note_fitting(converter, case, len(values))
        return case.with_demand(values.tolist())
    case, values = joined(case, part.series, converter.mapping.gaps, converter.notices)
    changes: Record = {name: tuple((values if is_first else values + getattr(case, name)).tolist())}
    if name != "demand":
        changes[f"{name}_in_percent"] = True in part.in_percent
    return replace(case, **changes)


def _parts(converter: Converter, view: View, case: Case) -> list[_Part]:
    table = view.table
    indices = [index for index, meaning in enumerate(table.meanings) if meaning in SERIES]
    if not indices:
        return []
    with naming(converter.files.source(table.file).path):
        periods = on_even_periods(read_records(converter, view, indices), converter.mapping.gaps)
    converter.notices += periods.notices
    hours, values = periods.step / HOUR if periods.step else None, _of_all_zones(converter, view, periods)
    columns, parts = [table.columns[index] for index in indices[: values.shape[1]]], []
    for name in dict.fromkeys(column.meaning for column in columns):
        own = {i: column for i, column in enumerate(columns) if column.meaning == name}
        in_mw = [values[:, i] / ((hours or case.period_hours) if c.unit in PER_PERIOD else 1) for i, c in own.items()]
        total = in_mw[0] if len(in_mw) == 1 else np.array([math.fsum(row) for row in np.transpose(in_mw).tolist()])
        names = [_column_name(converter, view, indices[i]) for i in own]
        if table.row_per_day:
            names = [f"a row for each day, from {names[0]} to {_column_name(converter, view, indices[-1])}"]
        if (hours or case.period_hours) != 1 and any(column.unit in PER_PERIOD for column in own.values()):
            converter.notices.append(f"The {name} is given as energy in each period, and was turned into MW.")
        series = Series(name, total, hours, periods.start, tuple(periods.changes))
        parts.append(_Part(series, names, {column.unit == OF_DEMAND for column in own.values()}))
    return parts


def _of_all_zones(converter: Converter, view: View, periods: Periods) -> Floats:
    names = [f"'{zone}'" for zone in periods.zones]
    if view.table.only_zone and "area" in view.table.meanings:
        converter.notices.append(f"Only the rows of {name_some(names)} are read.")
    if len(names) > 1:
        converter.notices.append(f"The rows of {name_some(names)} are added up for each time.")
    return np.asarray(periods.values.sum(axis=1))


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
