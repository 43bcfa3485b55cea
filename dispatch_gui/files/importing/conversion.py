"""Follows a mapping to build a case, and says what it left out."""

import math
import re
from collections import Counter
from dataclasses import replace

from dispatch_gui.files.cells import is_blank, is_empty, naming
from dispatch_gui.files.importing.fitting import fitting_notices
from dispatch_gui.files.importing.headers import letters_and_digits
from dispatch_gui.files.importing.locating import number_blocks
from dispatch_gui.files.importing.mapping import Column, Mapping, TableMapping
from dispatch_gui.files.importing.meanings import COST_SOURCES, MEANINGS, OF_DEMAND, OF_MAXIMUM, PER_UNIT, SERIES
from dispatch_gui.files.importing.records import Record, build_units, parse_zones
from dispatch_gui.files.importing.view import Files, View
from dispatch_gui.files.native import Reading
from dispatch_gui.model import Case, InputError, Losses, Unit, name_some, parse_flag, require_size

# Each column of the first meaning needs a column of the second.
_NEEDS = {
    "heat_rate": "fuel_price",
    "block_price": "block_size",
    "zone_low": "zone_high",
    "zone_high": "zone_low",
    "valve_amplitude": "valve_frequency",
}
_CONVERTED_DIGITS = 15  # Drops the rounding error of a change of unit.
# Enough for a notice to name everything that an ordinary file leaves unread.
_MOST_NAMED_COLUMNS = 20
_MOST_NAMED_SHEETS = 12


def convert(files: Files, mapping: Mapping, start: Case | None = None) -> Reading:
    """Tables of hours and losses may also be added to a case that exists already."""
    files.follow(mapping)
    if mapping.base_mva is not None and not 0 < mapping.base_mva < math.inf:
        raise InputError("The MVA base must be a positive number.")
    conversion = _Conversion(files, mapping)
    case = start or Case(conversion.units(), (), name=files.main.path.stem, currency=mapping.currency or "$")
    case = conversion.with_losses(conversion.with_series(case))
    require_size(len(case.units), case.periods, case.losses is not None)
    if start is None:
        conversion.note_unread()
    return Reading(case, conversion.notices)


def taking_power(units: tuple[Unit, ...]) -> list[str]:
    return [unit.name for unit in units if unit.in_service and unit.p_min < 0]


def _filled_numbers(view: View, row: int, columns: list[int]) -> list[float | None]:
    return [view.sheet.number(*view.at(row, column)) for column in columns if not is_empty(view.cell(row, column))]


class _Conversion:
    def __init__(self, files: Files, mapping: Mapping) -> None:
        self._files, self._mapping = files, mapping
        self.notices: list[str] = []

    def _views(self, kind: str) -> list[View]:
        views = [self._files.view(table) for table in self._mapping.tables if table.kind == kind]
        for view in views:
            table, where = view.table, self._where(view.table)
            if not view.rows:
                raise InputError(f"{where} has no rows of numbers.")
            if any(table.meanings[view.width :]):
                raise InputError(f"{where} has {view.width} columns, but {len(table.columns)} are described.")
            ignored = [
                f"'{column.header}'" if column.header else view.column_name(index)
                for index, column in enumerate(table.columns[: view.width])
                if not column.meaning and any(view.cell(row, index) is not None for row in view.rows)
            ]
            if ignored:
                self.notices.append(f"Ignored in {where}: {name_some(ignored, _MOST_NAMED_COLUMNS)}.")
            if view.skipped and kind != "losses":
                self.notices.append(f"Skipped in {where}: {name_some(view.skipped)}.")
        return views

    def _where(self, table: TableMapping) -> str:
        return f"{self._files.source(table.file).path.name} {table.place}" if table.file else table.place

    def _factor(self, column: Column) -> float:
        """From the column's unit to the model's."""
        meaning = MEANINGS[column.meaning]
        size = meaning.sizes.get(column.unit, 1.0)
        if PER_UNIT in column.unit:
            if self._mapping.base_mva is None:
                raise InputError(f"{meaning.label} is per unit, so the MVA base is needed (--base-mva).")
            size = self._mapping.base_mva
        return (size or 1.0) ** meaning.power

    def _number(self, view: View, row: int, index: int) -> float | None:
        column = view.table.columns[index]
        value, factor = view.sheet.number(*view.at(row, index), percent="%" in column.unit), self._factor(column)
        return value if value is None or factor == 1 else float(f"{value * factor:.{_CONVERTED_DIGITS}g}")

    def units(self) -> tuple[Unit, ...]:
        views = self._views("units")
        given = Counter(meaning for view in views for meaning in view.table.meanings if meaning not in ("", "name"))
        if twice := [MEANINGS[key].label for key, count in given.items() if count > 1 and not MEANINGS[key].repeats]:
            raise InputError(f"Two columns mean {twice[0]}. Ignore one of them.")
        if "p_max" not in given or not COST_SOURCES & set(given):
            raise InputError(f"No column is marked as {'a cost' if 'p_max' in given else 'the maximum output'}.")
        for one, other in _NEEDS.items():
            if given[one] > given[other]:
                raise InputError(f"Each column of {MEANINGS[one].label} needs a column of {MEANINGS[other].label}.")
        if "p_min" not in given:
            self.notices.append("There is no column of minimum outputs; they are taken as 0 MW.")
        require_size(len(views[0].rows), 0)
        records = [self._record(views[0], row) for row in views[0].rows]
        for view in views[1:]:
            self._join(records, view)
        for key in ("p_min", "linear"):
            if key in given and (blank := [record["place"] for record in records if record[key] is None]):
                self.notices.append(f"{MEANINGS[key].label} is blank in {name_some(blank)}, and is taken as 0.")
        units = build_units(records, self.notices)
        if takers := taking_power(units):
            self.notices.append(f"With a minimum below zero, these units may take power: {name_some(takers)}.")
        return units

    def _record(self, view: View, row: int) -> Record:
        record: Record = {"place": view.row_name(row), "shares": {}}
        with naming(self._files.source(view.table.file).path):
            for index, column in enumerate(view.table.columns):
                if column.meaning:
                    value = self._value(view, row, index)
                    repeats = MEANINGS[column.meaning].repeats
                    record[column.meaning] = [*record.get(column.meaning, ()), value] if repeats else value
                    if column.unit in OF_MAXIMUM:
                        record["shares"][column.meaning] = OF_MAXIMUM[column.unit]
        return record

    def _value(self, view: View, row: int, index: int) -> object:
        column, at = view.table.columns[index], view.at(row, index)
        if column.meaning not in ("name", "in_service", "zones"):
            number = self._number(view, row, index)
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
        return [(low * self._factor(column), high * self._factor(column)) for low, high in zones]

    def _join(self, records: list[Record], view: View) -> None:
        """By name where both tables have names, else by order."""
        others, where = [self._record(view, row) for row in view.rows], self._where(view.table)
        if len(others) != len(records):
            raise InputError(f"{where} has {len(others)} units, but the first table has {len(records)}.")
        names, own = ([letters_and_digits(each.get("name", "")) for each in table] for table in (records, others))
        if all(names) and all(own) and names != own:
            by_name = dict(zip(own, others, strict=True))
            if sorted(names) == sorted(by_name):
                others = [by_name[name] for name in names]
            elif [re.sub(r"\D", "", name) for name in names] != [re.sub(r"\D", "", name) for name in own]:
                raise InputError(
                    f"The names in {where} are not those of the first table. Ignore them to join by order."
                )
        for record, other in zip(records, others, strict=True):
            record["shares"] |= other["shares"]
            record |= {key: value for key, value in other.items() if key not in record}
        self.notices.append(f"More about the units is read from {where}.")

    def with_series(self, case: Case) -> Case:
        views = self._views("periods")
        for series in SERIES:
            parts = [
                (view, index)
                for view in views
                for index, meaning in enumerate(view.table.meanings)
                if meaning == series
            ]
            if not parts:
                continue
            columns = [self._series(view, index, series) for view, index in parts]
            in_percent = {view.table.columns[index].unit == OF_DEMAND for view, index in parts}
            if len(set(map(len, columns))) > 1 or len(in_percent) > 1:
                raise InputError(
                    f"The columns of {series} differ in length or in kind of unit, so they cannot be added."
                )
            total = tuple(math.fsum(values) for values in zip(*columns, strict=True))
            names = [self._column_name(view, index) for view, index in parts]
            self.notices.append(
                f"{series.capitalize()}, {len(total)} h: {'the sum of ' * (len(parts) > 1)}{name_some(names)}."
            )
            if series == "demand":
                replaced: Record = {
                    meaning: () for view in views for meaning in view.table.meanings if meaning in SERIES[1:]
                }
                case = replace(case, **replaced)
                self._note_fitting(case, len(total))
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

    def _note_fitting(self, case: Case, hours: int) -> None:
        for series in SERIES[1:]:
            values = getattr(case, series)
            if values and len(values) != hours:
                unit = OF_DEMAND if getattr(case, f"{series}_in_percent") else "MW"
                change = (
                    f"it is cut after hour {hours}"
                    if hours < len(values)
                    else f"its last value, {values[-1]:g} {unit}, is repeated from hour {len(values) + 1} on"
                )
                self.notices.append(f"The {series} had {len(values)} h and the new demand has {hours}: {change}.")
        self.notices += fitting_notices(case, hours)

    def _column_name(self, view: View, index: int) -> str:
        return f"'{view.table.columns[index].header}'" if view.table.header_rows else self._where(view.table)

    def _series(self, view: View, index: int, series: str) -> list[float]:
        require_size(0, len(view.rows))
        with naming(self._files.source(view.table.file).path):
            values = [self._number(view, row, index) for row in view.rows]
            if series == "demand" and None in values:
                raise InputError(
                    f"{view.sheet.place(*view.at(view.rows[values.index(None)], index))}: the demand is blank."
                )
        return [value or 0.0 for value in values]

    def with_losses(self, case: Case) -> Case:
        for view in self._views("losses")[:1]:
            count, columns = len(case.units), [i for i, meaning in enumerate(view.table.meanings) if meaning]
            with naming(self._files.source(view.table.file).path):
                rows = [_filled_numbers(view, row, columns) for row in view.rows]
            b, rest = [tuple(value or 0.0 for value in row) for row in rows[:count]], rows[count:]
            is_square = [len(row) for row in b] == [count] * count
            if not is_square or [len(row) for row in rest] not in ([], [1], [count], [count, 1]):
                raise InputError(
                    f"{self._where(view.table)} must hold the {count} x {count} matrix B, which may be followed by a "
                    "row for B0 and a single value for B00."
                )
            b0 = tuple(value or 0.0 for value in rest.pop(0)) if rest and len(rest[0]) == count else (0.0,) * count
            per_unit = view.table.columns[columns[0]].unit == PER_UNIT
            base = self._factor(view.table.columns[columns[0]]) if per_unit else None
            case = replace(case, losses=Losses(tuple(b), b0, (rest[0][0] or 0.0) if rest else 0.0, base))
            self.notices.append(
                f"Loss coefficients, {'per unit' if per_unit else 'in MW terms'}: {self._where(view.table)}."
            )
        return case

    def note_unread(self) -> None:
        sheets, blocks = [], []
        for sheet in self._files.source().sheets:
            regions = [t.region for t in self._mapping.tables if not t.file and self._files.sheet(t) is sheet]
            if regions:
                blocks += number_blocks(sheet, regions)
            elif sheet.rows:
                sheets.append(sheet.name)
        if blocks:
            self.notices.append(
                f"Numbers outside the tables were not read: {name_some([str(block) for block in blocks])}."
            )
        if sheets:
            self.notices.append(f"Sheets not read: {name_some(sheets, _MOST_NAMED_SHEETS)}.")
