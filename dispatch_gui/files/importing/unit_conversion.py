"""Builds the units from their mapped tables."""

import re
from collections import Counter

from dispatch_gui.files.cells import is_blank, naming
from dispatch_gui.files.importing.converter import Converter
from dispatch_gui.files.importing.curves.stacking import gather_rows, stack_curves
from dispatch_gui.files.importing.headers import letters_and_digits
from dispatch_gui.files.importing.meanings import COST_SOURCES, CURVE_OUTPUTS, MEANINGS, OF_MAXIMUM
from dispatch_gui.files.importing.records import Record, build_units, parse_zones
from dispatch_gui.files.importing.view import View
from dispatch_gui.model import InputError, Unit, name_some, parse_flag, require_size

# Each column of the first meaning needs a column of the second.
_NEEDS = {
    "heat_rate": "fuel_price",
    "block_price": "block_size",
    "zone_low": "zone_high",
    "zone_high": "zone_low",
    "valve_amplitude": "valve_frequency",
}


def taking_power(units: tuple[Unit, ...]) -> list[str]:
    return [unit.name for unit in units if unit.in_service and unit.p_min < 0]


def read_units(converter: Converter) -> tuple[Unit, ...]:
    views = converter.views("units")
    given = Counter(meaning for view in views for meaning in view.table.meanings if meaning not in ("", "name"))
    if twice := [MEANINGS[key].label for key, count in given.items() if count > 1 and not MEANINGS[key].repeats]:
        raise InputError(f"Two columns mean {twice[0]}. Ignore one of them.")
    if given.keys() & CURVE_OUTPUTS:
        given["p_max"] = 1
    if "p_max" not in given or not COST_SOURCES & set(given):
        raise InputError(f"No column is marked as {'a cost' if 'p_max' in given else 'the maximum output'}.")
    for one, other in _NEEDS.items():
        if given[one] > given[other]:
            raise InputError(f"Each column of {MEANINGS[one].label} needs a column of {MEANINGS[other].label}.")
    if not given.keys() & {"p_min", "point_output"}:
        converter.notices.append("There is no column of minimum outputs; they are taken as 0 MW.")
    require_size(len(views[0].rows), 0)
    records = gather_rows([_record(converter, views[0], row) for row in views[0].rows])
    for view in views[1:]:
        _join(converter, records, view)
    stack_curves(records, converter.notices)
    for key in ("p_min", "linear"):
        if key in given and (blank := [record["place"] for record in records if record[key] is None]):
            converter.notices.append(f"{MEANINGS[key].label} is blank in {name_some(blank)}, and is taken as 0.")
    units = build_units(records, converter.notices)
    if takers := taking_power(units):
        converter.notices.append(f"With a minimum below zero, these units may take power: {name_some(takers)}.")
    return units


def _record(converter: Converter, view: View, row: int) -> Record:
    record: Record = {"place": view.row_name(row), "shares": {}}
    with naming(converter.files.source(view.table.file).path):
        for index, column in enumerate(view.table.columns):
            if column.meaning:
                value = _value(converter, view, row, index)
                repeats = MEANINGS[column.meaning].repeats
                record[column.meaning] = [*record.get(column.meaning, ()), value] if repeats else value
                if column.unit in OF_MAXIMUM:
                    record["shares"][column.meaning] = OF_MAXIMUM[column.unit]
    return record


def _value(converter: Converter, view: View, row: int, index: int) -> object:
    column, at = view.table.columns[index], view.at(row, index)
    if column.meaning not in ("name", "in_service", "zones"):
        number = converter.number(view, row, index)
        if number is None and column.meaning == "p_max":
            raise InputError(f"{view.sheet.place(*at)}: the maximum output is blank.")
        return number
    text = view.sheet.text(*at).strip()
    if column.meaning == "name":
        return text
    if column.meaning == "in_service":
        flag = is_blank(text) or parse_flag(text)
        if flag is None:
            raise InputError(f"{view.sheet.place(*at)}: '{text}' must be yes or no.")
        return flag
    zones = [] if is_blank(text) or text == "0" else parse_zones(text, view.sheet.decimal)
    if zones is None:
        raise InputError(f"{view.sheet.place(*at)}: '{text}' is not a list of zones such as [210-240] [350-380].")
    return [(low * converter.factor(column), high * converter.factor(column)) for low, high in zones]


def _join(converter: Converter, records: list[Record], view: View) -> None:
    """By name where both tables have names, else by order."""
    others, where = gather_rows([_record(converter, view, row) for row in view.rows]), converter.where(view.table)
    if len(others) != len(records):
        raise InputError(f"{where} has {len(others)} units, but the first table has {len(records)}.")
    names, own = ([letters_and_digits(each.get("name", "")) for each in table] for table in (records, others))
    if all(names) and all(own) and names != own:
        by_name = dict(zip(own, others, strict=True))
        if sorted(names) == sorted(by_name):
            others = [by_name[name] for name in names]
        elif [re.sub(r"\D", "", name) for name in names] != [re.sub(r"\D", "", name) for name in own]:
            raise InputError(f"The names in {where} are not those of the first table. Ignore them to join by order.")
    for record, other in zip(records, others, strict=True):
        record["shares"] |= other["shares"]
        record |= {key: value for key, value in other.items() if key not in record}
    converter.notices.append(f"More about the units is read from {where}.")
