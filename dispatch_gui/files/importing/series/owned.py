"""Gives a row of a case, such as a unit or a fuel, a series of its own."""

import math
from collections.abc import Collection
from dataclasses import replace

from dispatch_gui.files.importing.converter import Converter
from dispatch_gui.files.importing.mapping import ZONE_JOINER
from dispatch_gui.files.importing.series.owners import plant_name, technology_of
from dispatch_gui.files.importing.series.wording import Names
from dispatch_gui.files.importing.timing import Series, joined
from dispatch_gui.files.importing.vocabulary import AVAILABLE, BUS_LOAD, OWNED
from dispatch_gui.model import BUSES, Case, Emission, InputError, Segment, Unit, has_forecast, name_some, with_forecast

_OWN_USE = 0.02  # Of its peak: what a plant that stands still may be metered to draw.


def row_names(case: Case, key: str, of: str, header: str = "") -> list[str]:
    """The rows that a column's `of` names, or else its header or zone. Only a forecast may name a unit that is new."""
    text = of or header
    table = OWNED[key].table
    if not table.is_named:
        return [""]
    rows = table.rows(case)
    names = [row.name for row in rows]
    if text in names:
        return [text]
    if ZONE_JOINER in text:
        return [name for part in text.split(ZONE_JOINER) for name in row_names(case, key, part)]
    if (index := Names(names).find(text)) is not None:
        return [names[index]]
    if key == AVAILABLE and text:
        return [of or plant_name(header)]
    if not of and len(names) == 1:
        return names
    there = f"There are {name_some(names)}." if names else "The case has none."
    raise InputError(f"A series is given for the {table.noun} '{text}', but there is no such {table.noun}. {there}")


def with_own_series(converter: Converter, case: Case, series: Series, is_share: bool, origin: str) -> Case:
    """`origin` names its column. A share is of the unit's maximum."""
    table, field = OWNED[series.name]
    names = [getattr(row, "name", "") if table.is_named else "" for row in table.rows(case)]
    if series.name == AVAILABLE and 0 < -series.values.min() <= _OWN_USE * series.values.max():
        series = replace(series, values=series.values.clip(0))
        converter.notices.append(f"{origin} is slightly negative in places, which is taken as 0.")
    if series.owner not in names:
        if is_share:
            raise InputError(
                f"{origin} holds capacity factors, but there is no unit {series.owner} whose maximum they could be "
                f'shares of. Give the capacity, as in --columns "unit.available:MW*50@{series.owner}=HEADER".'
            )
        return _with_new_unit(converter, case, series, origin)
    index = names.index(series.owner)
    row = table.rows(case)[index]
    if is_share:
        series = replace(series, values=(series.values * row.p_max).round(9))
        converter.notices.append(f"{origin} is read as a share of the maximum of {row.name}.")
    converter.questions[:] = [each for each in converter.questions if not each.startswith(series.label)]
    former = table.series_of(row, field.key)
    is_whole = has_forecast(row) if series.name == AVAILABLE else None not in former
    case, values = joined(converter, case, series, tuple(value or 0.0 for value in former) if is_whole else ())
    if series.name != BUS_LOAD:  # One notice tells of all buses.
        converter.notices.append(f"{origin} {'replaces' if former else 'is'} the {series.title}.")
    if series.name == AVAILABLE:
        case, questions = with_forecast(case, index, values.tolist())
        converter.questions += questions
        return case
    row = table.rows(case)[index]  # The case may have been cut.
    changed: Case = table.with_row(case, index, replace(row, **{field.key: tuple(values.tolist())}))
    return changed


def _with_new_unit(converter: Converter, case: Case, series: Series, origin: str) -> Case:
    """It is free and may be curtailed. Like the system's wind, it holds no reserve and causes no losses."""
    case, values = joined(converter, case, series)
    most = float(max(series.values.max(), 0))
    unit = Unit(
        series.owner,
        0.0,
        most,
        (Segment(0.0, most),),
        reserve_max=0.0,
        emission=Emission() if any(each.emission for each in case.units) else None,
        group=technology_of(series.owner).capitalize(),
        bus=case.network.buses[0].name if case.network and case.network.buses else "",
        available=tuple(values.tolist()),
    )
    converter.notices.append(f"{origin} is the forecast of a new unit, {unit.name}, of {most:g} MW and without cost.")
    if unit.bus:
        converter.questions.append(f"The new unit {unit.name} has no bus in the file; it is put at bus {unit.bus}.")
    if losses := case.losses:
        b = (*((*row, 0.0) for row in losses.b), (0.0,) * (len(losses.b) + 1))
        case = replace(case, losses=replace(losses, b=b, b0=losses.b0 and (*losses.b0, 0.0)))
    return replace(case, units=(*case.units, unit))


def without_other_loads(converter: Converter, case: Case, loaded: Collection[str]) -> Case:
    """Clears the buses' former weights, which are on another scale than the new series."""
    buses = BUSES.rows(case)
    converter.notices.append(f"The demand is spread by the loads of the buses {name_some(list(loaded))}.")
    if others := [bus.name for bus in buses if bus.name not in loaded and _weight(bus.load)]:
        converter.questions.append(f"The loads by bus leave out {name_some(others)}, whose load is therefore 0.")
    changed: Case = BUSES.with_rows(case, (replace(bus, load=0.0) for bus in buses))
    return changed


def _weight(load: float | tuple[float, ...]) -> float:
    return math.fsum(map(abs, load)) if isinstance(load, tuple) else load
