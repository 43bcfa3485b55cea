"""Reads the product's own workbook, also after a person has edited it."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from dispatch_gui.files.cells import (
    Address,
    NotANumber,
    Sheet,
    Source,
    cell_text,
    is_empty,
    is_label,
    is_numeric,
    is_total,
)
from dispatch_gui.files.native import case_tables as layout
from dispatch_gui.files.native.case_json import require_known_version
from dispatch_gui.model import (
    BLANK,
    COST_KEYS,
    FUEL_FIELDS,
    PERIOD_FIELDS,
    ZONE_FIELDS,
    Case,
    Claim,
    Field,
    Fuel,
    InputError,
    Losses,
    Rule,
    Unit,
    Unreadable,
    blank_unit,
    name_some,
    parse_flag,
    require_size,
    with_unit_values,
)

_BRACKETS = re.compile(r"\s*[\[(](.*)[\])]\s*$", re.DOTALL)
_HEADER_SEARCH_ROWS = 50  # Room for titles and notes that a person puts above a table.
_NOWHERE = Address(-1, -1)  # Reads as an empty cell.


class _Settings(NamedTuple):
    sheet: Sheet  # The sheet Case.
    places: dict[str, Address]  # The cell that holds each setting's value.


class _Headed(NamedTuple):
    sheet: Sheet  # Turned so that records are rows.
    top: int  # The row of headers.


class _Record(NamedTuple):
    place: str  # As a message names it.
    values: dict[str, Any]  # By the field's key.


def header_key(cell: object) -> str:
    return re.sub(r"[\W_]+", "", _BRACKETS.sub("", cell).casefold()) if isinstance(cell, str) else ""


def _find_settings(source: Source) -> _Settings | None:
    found = source.find("Case")
    for sheet in (found, found.transposed) if found else ():
        for row in sheet.rows:
            keys = [header_key(cell) for cell in row]
            if header_key(layout.VERSION_LABEL) in keys:
                at = keys.index(header_key(layout.VERSION_LABEL))
                beside = next((i for i in range(at + 1, len(row)) if row[i] is not None), at + 1)
                places = {header_key(sheet.cell(r, at)): Address(r, beside) for r in range(len(sheet.rows))}
                if header_key(layout.SHEETS_LABEL) in places and not is_label(sheet.cell(*places[keys[at]])):
                    return _Settings(sheet, places)
    return None


def is_own_workbook(source: Source) -> bool:
    return _find_settings(source) is not None


class WorkbookReader:
    def __init__(self, source: Source) -> None:
        found = _find_settings(source)
        assert found is not None
        self._source, self._settings, self._places = source, found.sheet, found.places
        self.notices: list[str] = []
        self.additions: list[str] = []  # What the user put on the product's sheets that a case cannot hold.
        self.headed: dict[str, _Headed] = {}  # Where each sheet's headers were found.
        self.own_sheets = self._text(layout.SHEETS_LABEL).split(", ")
        self._in_percent: dict[str, bool] = {}

    @property
    def settings_sheet(self) -> Sheet:
        return self._settings

    @property
    def settings_column(self) -> int:
        """The column of the settings' values."""
        return self._place(layout.VERSION_LABEL).column

    def _place(self, label: str) -> Address:
        return self._places.get(header_key(label), _NOWHERE)

    def _text(self, label: str) -> str:
        return self._settings.text(*self._place(label))

    def case(self) -> Case:
        require_known_version(self._settings.number(*self._place(layout.VERSION_LABEL)))
        for title in ("Units", "Periods", "Fuels", "Zones", "Losses"):
            if self._source.find(title) is None:
                if title == "Units":
                    raise InputError("The sheet Units is missing. If it was renamed, name it Units again.")
                self.notices.append(f"The sheet {title} is missing, so the case has none of its data.")
        texts: dict[str, Any] = {key: self._text(label) for key, label in layout.TEXT_LABELS.items()}
        off = frozenset(rule for rule in Rule if not self._flag(self._settings, *self._place(rule.label)))
        units = self._units()
        periods = self._records("Periods", (layout.HOUR, *PERIOD_FIELDS), required=("demand",))
        require_size(len(units), len(periods))
        series: dict[str, Any] = {}
        for field in PERIOD_FIELDS:
            values = [record.values.get(field.key) for record in periods]
            given = field.key == "demand" or any(value is not None for value in values)
            series[field.key] = tuple(field.default if value is None else value for value in values) if given else ()
        series |= {f"{key}_in_percent": self._in_percent.get(key, False) for key in ("wind", "reserve")}
        return Case(units, **series, **texts, losses=self._losses(units), rules_off=off, published=self._claims())

    def _number(self, sheet: Sheet, row: int, column: int, percent: bool = False) -> float | None:
        try:
            return sheet.number(row, column, percent)
        except NotANumber as error:
            self.notices.append(str(error))
            return Unreadable(sheet.text(row, column))

    @staticmethod
    def _flag(sheet: Sheet, row: int, column: int) -> bool:
        text = sheet.text(row, column)
        flag = parse_flag(text) if text.strip() else True
        if flag is None:
            raise InputError(f"{sheet.place(row, column)}: '{text}' must be yes or no.")
        return flag

    def _header(self, title: str, labels: Sequence[str]) -> _Headed | None:
        """None if the sheet is missing or empty."""
        found, wanted = self._source.find(title), {header_key(label) for label in labels}
        if found is None or not found.rows:
            return None
        for turned in (False, True):
            sheet = found.transposed if turned else found
            for index, row in enumerate(sheet.rows[:_HEADER_SEARCH_ROWS]):
                if wanted <= {header_key(cell) for cell in row}:
                    self.headed[found.name] = _Headed(sheet, index)
                    return self.headed[found.name]
        raise InputError(f"{found.title} has no row with the header{'s' * (len(labels) > 1)} {', '.join(labels)}.")

    def _columns(self, sheet: Sheet, top: int, fields: Sequence[Field]) -> dict[int, Field]:
        known, columns = {header_key(field.label): field for field in fields}, dict[int, Field]()
        for column in range(sheet.width):
            header = cell_text(sheet.cell(top, column))
            if field := known.get(header_key(header)):
                if field in columns.values():
                    raise InputError(f"{sheet.place(top, column)}: the header '{header}' appears twice.")
                columns[column] = field
                self._check_unit(sheet, top, column, field)
            elif any(not is_empty(sheet.cell(row, column)) for row in range(top, len(sheet.rows))):
                name = f"'{header}'" if header else sheet.transposed.line(column).split()[1]
                self.additions.append(f"column {name} on the sheet {sheet.name}")
                self.notices.append(f"{sheet.title}: column {name} is not part of a case and was ignored.")
        return columns

    def _check_unit(self, sheet: Sheet, top: int, column: int, field: Field) -> None:
        stated = _BRACKETS.search(sheet.text(top, column))
        below = sheet.cell(top + 1, column)
        unit = stated[1] if stated else below if isinstance(below, str) and is_label(below) else ""
        if field.key in ("wind", "reserve") and "%" in unit:
            self._in_percent[field.key] = True
        elif field.unit and re.search(r"\b(kW|GW|p\.?u\b)|/\s*min", unit, re.IGNORECASE):
            raise InputError(
                f"{sheet.place(top, column)}: {field.label} must be in {field.unit_text(Case((), ()))}, not {unit}. "
                "Convert it, or copy the table to a new workbook and import that."
            )

    def _records(self, title: str, fields: Sequence[Field], required: Sequence[str]) -> list[_Record]:
        found = self._header(title, [field.label for field in fields if field.key in required])
        if found is None:
            return []
        sheet, top = found
        columns, records = self._columns(sheet, top, fields), []
        first, flags = min(columns), [column for column, field in columns.items() if field.kind is bool]
        for row in range(top + 1, len(sheet.rows)):
            cells = [cell for column in columns if (cell := sheet.cell(row, column)) is not None]
            flagged = any(sheet.cell(row, column) is not None for column in flags)
            no_numbers = not flagged and title in ("Units", "Periods") and not any(map(is_numeric, cells))
            totals = title in ("Units", "Periods") and not flagged and is_total(sheet.cell(row, first))
            if cells and (no_numbers or totals):
                self.notices.append(f"{sheet.title}: {sheet.line(row)} holds totals or only text and was ignored.")
                self.additions.append(f"{sheet.line(row)} on the sheet {sheet.name}")
            elif cells:
                values = {field.key: self._value(sheet, row, column, field) for column, field in columns.items()}
                records.append(_Record(f"{sheet.title}, {sheet.line(row)}", values))
        if absent := [field.label for field in fields if field not in columns.values()]:
            self.notices.append(f"{sheet.title} has no column {name_some(absent)}.")
        return records

    def _value(self, sheet: Sheet, row: int, column: int, field: Field) -> object:
        if field.kind is float:
            return self._number(sheet, row, column, self._in_percent.get(field.key, False))
        if field is layout.HOUR:
            return None  # A label for people, and often a formula.
        return self._flag(sheet, row, column) if field.kind is bool else sheet.text(row, column)

    def _by_owner(self, title: str, fields: Sequence[Field], names: set[str]) -> dict[str, list[dict[str, Any]]]:
        owned: dict[str, list[dict[str, Any]]] = {}
        required = ["unit", *(field.key for field in fields if field.default is BLANK)]
        for place, record in self._records(title, (layout.OWNER, *fields), required):
            name = record["unit"].strip()
            if name not in names:
                raise InputError(f"{place}: there is no unit '{name}' on the sheet Units.")
            values = {field.key: field.default if (v := record.get(field.key)) is None else v for field in fields}
            owned.setdefault(name, []).append(values)
        return owned

    def _units(self) -> tuple[Unit, ...]:
        records = self._records("Units", layout.UNIT_COLUMNS, required=("name", "p_min", "p_max", "linear"))
        require_size(len(records), 0)
        names = {record.values["name"].strip() for record in records}
        fuels, zones = self._by_owner("Fuels", FUEL_FIELDS, names), self._by_owner("Zones", ZONE_FIELDS, names)
        units = []
        for place, record in records:
            name, priced = record["name"].strip(), any(record.get(key) is not None for key in COST_KEYS)
            if priced and name in fuels:
                raise InputError(f"{place}: {name} has a cost here and on the sheet Fuels. Keep one.")
            label = record.pop("label", "")
            unit = with_unit_values(blank_unit(name), record if priced else {**record, "linear": BLANK})
            own_fuels = tuple(Fuel(**values) for values in fuels.get(name, ())) or (
                replace(unit.fuels[0], label=label),
            )
            units.append(
                replace(unit, fuels=own_fuels, zones=tuple((z["low"], z["high"]) for z in zones.get(name, ())))
            )
        return tuple(units)

    def _losses(self, units: Sequence[Unit]) -> Losses | None:
        b00, base = (
            self._number(self._settings, *self._place(label)) for label in (layout.B00_LABEL, layout.BASE_LABEL)
        )
        found = self._header("Losses", ("Unit", "B0"))
        if found is None or len(found.sheet.rows) == found.top + 1:
            return replace(Losses.zero(len(units)), b00=b00, base_mva=base) if b00 else None
        sheet, top = found
        require_size(len(units), 0, with_losses=True)
        filled = [column for column, cell in enumerate(sheet.rows[top]) if cell is not None]
        columns = {sheet.text(top, column).strip(): column for column in filled[2:]}
        rows = {sheet.text(row, filled[0]).strip(): row for row in range(len(sheet.rows) - 1, top, -1)}
        names = [unit.name.strip() for unit in units]
        if missing := [name for name in names if name not in rows or name not in columns]:
            raise InputError(f"{sheet.title} needs a row and a column for every unit, and lacks {name_some(missing)}.")
        known = {"", *names}
        if extra := [name for name in {**columns, **rows} if name not in known]:
            self.notices.append(f"{sheet.title}: no unit is named {name_some(extra)}; those entries were ignored.")
            self.additions.append(f"entries for {name_some(extra)} on the sheet {sheet.name}")
        places = [filled[1], *(columns[name] for name in names)]
        table = [[self._number(sheet, rows[name], column) or 0.0 for column in places] for name in names]
        return Losses(tuple(tuple(row[1:]) for row in table), tuple(row[0] for row in table), b00 or 0.0, base)

    def _claims(self) -> tuple[Claim, ...]:
        found = self._header("Published", layout.CLAIM_HEADERS) if "Published" in self.own_sheets else None
        if found is None:
            return ()
        sheet, top = found
        number, by, cost, emission, note, hour, *outputs = (
            column for column, cell in enumerate(sheet.rows[top]) if cell is not None
        )
        claims: list[Claim] = []
        for row in (row for row in range(top + 1, len(sheet.rows)) if is_numeric(sheet.cell(row, number))):
            if sheet.cell(row, hour) is None or not claims:
                figures = self._number(sheet, row, cost), self._number(sheet, row, emission)
                claims.append(Claim(sheet.text(row, by), *figures, note=sheet.text(row, note)))
            else:
                values = (self._number(sheet, row, column) for column in outputs if column < len(sheet.rows[row]))
                dispatch = (*(claims[-1].dispatch or ()), tuple(BLANK if value is None else value for value in values))
                claims[-1] = replace(claims[-1], dispatch=dispatch)
        return tuple(claims)
