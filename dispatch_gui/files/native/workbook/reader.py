"""Reads the product's own workbook, also after a person has edited it."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from dispatch_gui.files.cells import Address, Sheet, Source, cell_text, is_empty, is_label, is_numeric
from dispatch_gui.files.native.json import FORMAT_2_FUEL_FIELDS, require_known_version, with_format_2_fuels
from dispatch_gui.files.native.workbook import standard_sheets as layout
from dispatch_gui.files.native.workbook.curve_units import OF_HEAT
from dispatch_gui.files.native.workbook.instructions import INSTRUCTIONS
from dispatch_gui.files.native.workbook.optional_reader import OptionalSheetReader
from dispatch_gui.files.native.workbook.past_sheet import PAST_SHEET, with_past_of
from dispatch_gui.files.native.workbook.period_times import with_times
from dispatch_gui.files.native.workbook.sheet_reader import (
    Record,
    SheetReader,
    filled_below,
    find_header,
    header_key,
    required_labels,
)
from dispatch_gui.files.native.workbook.stated_units import stated_unit
from dispatch_gui.files.native.workbook.stored_cells import read_start
from dispatch_gui.files.native.workbook.table_sheets import DATA_SHEETS, HOUR, PERIOD, TIME
from dispatch_gui.files.native.workbook.unread_sheets import may_hold_data, not_read
from dispatch_gui.files.native.workbook.unused_periods import filled_rows, without_unused_periods
from dispatch_gui.model import (
    BLANK,
    CARBON_PRICES,
    CASE_LABELS,
    COST_KEYS,
    NETWORK_BASE,
    PERIODS,
    SEGMENTS,
    SETTINGS,
    UNITS,
    ZONES,
    Case,
    Claim,
    Field,
    Group,
    InputError,
    Losses,
    Network,
    Rule,
    Unit,
    name_some,
    require_size,
    with_market_demand,
)

_STOPPING_TERMS = [field for field in UNITS.fields if field.group is Group.COMMITMENT and field.kind is float]
_OMISSION = re.compile(rf"{header_key(layout.OMISSION_LABEL)}\d*")
_SETTING_KEYS = {header_key(label) for label in layout.setting_labels()}
_NOWHERE = Address(-1, -1)  # Reads as an empty cell.


class _Settings(NamedTuple):
    sheet: Sheet  # The sheet Case.
    places: dict[str, Address]  # The cell that holds each setting's value.
    side: int  # The column of the labels.


def is_setting(label: object) -> bool:
    key = header_key(label)
    return key in _SETTING_KEYS or _OMISSION.fullmatch(key) is not None


def _find_settings(source: Source) -> _Settings | None:
    found = source.find("Case")
    for sheet in (found, found.transposed) if found else ():
        for row in sheet.rows:
            keys = [header_key(cell) for cell in row]
            if header_key(layout.VERSION_LABEL) in keys:
                at = keys.index(header_key(layout.VERSION_LABEL))
                beside = next((i for i in range(at + 1, len(row)) if row[i] is not None), at + 1)
                places = {header_key(sheet.cell(r, at)): Address(r, beside) for r in range(len(sheet.rows))}
                version, listed = sheet.cell(*places[keys[at]]), places.get(header_key(layout.SHEETS_LABEL))
                if listed and not is_label(version) and (version, sheet.cell(*listed)) != (None, None):
                    return _Settings(sheet, places, at)
    return None


def is_own_workbook(source: Source) -> bool:
    return _find_settings(source) is not None


class WorkbookReader:
    def __init__(self, source: Source) -> None:
        found = _find_settings(source)
        assert found is not None
        self._source, self._settings, self._places = source, found.sheet, found.places
        self._side = found.side
        self._texts: dict[str, Any] = {key: self._text(label) for key, label in CASE_LABELS.items()}
        self._cells = SheetReader(source, Case((), (), **self._texts))
        self.notices, self.additions, self.headed = self._cells.notices, self._cells.additions, self._cells.headed
        self.questions = self._cells.questions  # Without those that the case was saved with as omissions.
        self._listed = self._titles(layout.SHEETS_LABEL)
        self.optional = OptionalSheetReader(self._cells, self._listed, self._titles(layout.USERS_SHEETS_LABEL))
        self._case: Case | None = None
        self._format_2_fuels: list[dict[str, Any]] = []
        self._must_run: set[str] = set()  # The units that are said not to stop.

    @property
    def own_sheets(self) -> list[str]:
        """Once the case is read, also the sheets that a person added in the product's layout."""
        listed = self._listed
        if INSTRUCTIONS.title in listed:  # It is no export, so an unknown title is not a report's.
            listed = [title for title in listed if title in (INSTRUCTIONS.title, PAST_SHEET, *DATA_SHEETS)]
        return [*listed, *self.headed, *self.optional.sheets, self._settings.name]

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

    def _titles(self, label: str) -> list[str]:
        return [title.strip() for title in self._text(label).split(",")]

    def case(self) -> Case:
        self._case = self._case or with_format_2_fuels(self._with_omissions(self._read()), self._format_2_fuels)
        return self._case

    def _with_omissions(self, case: Case) -> Case:
        """What was accepted once is saved as an omission, and is not asked about again."""
        self.questions += self._source.questions
        known = {*self.own_sheets, *self.optional.unread}
        for sheet in self._source.sheets:
            if sheet.name not in known and may_hold_data(sheet, case):
                self.questions.append(f"{not_read(sheet)}: it holds a table, but a case has no sheet of that name.")
        sheet, saved = self._settings, []
        for row in range(len(sheet.rows)):
            label, at = cell_text(sheet.cell(row, self._side)), Address(row, self.settings_column)
            if _OMISSION.fullmatch(header_key(label)):
                saved.append(sheet.text(*at))
            elif label.strip() and not is_empty(sheet.cell(*at)):
                if not is_setting(label):
                    self.questions.append(f"{sheet.title}: '{label}' is not a setting of a case and was ignored.")
                elif sheet.cell(*self._place(label)) != sheet.cell(*at):
                    self.questions.append(f"{sheet.title}: '{label}' appears twice, and only the last was read.")
        mended = tuple(not_read(sheet) for sheet in self._source.sheets if sheet.name in self.optional.adopted)
        case = replace(case, omissions=tuple(text for text in saved if text and not text.startswith(mended)))
        self.questions[:] = [text for text in dict.fromkeys(self.questions) if text not in case.omissions]
        return case.omitting(*self.questions)

    def _read(self) -> Case:
        require_known_version(self._settings.number(*self._place(layout.VERSION_LABEL)))
        for title in ("Units", "Periods", "Fuels", "Zones", "Losses"):
            if self._source.find(title) is None:
                if title == "Units":
                    raise InputError("The sheet Units is missing. If it was renamed, name it Units again.")
                if title in self._listed:
                    self._cells.note_missing(title)
        off = frozenset(rule for rule in Rule if self._cells.flag(self._settings, *self._place(rule.label)) is False)
        units = self._units()
        periods = self._periods()
        require_size(len(units), len(periods))
        series: dict[str, Any] = {}
        for field in PERIODS.fields:
            values = [record.values.get(field.key) for record in periods]
            given = field.key == "demand" or any(value is not None for value in values)
            series[field.key] = tuple(field.default if value is None else value for value in values) if given else ()
        series |= {f"{key}_in_percent": True for key in self._cells.in_percent}
        case = Case(
            units,
            **series,
            **self._texts,
            losses=self._losses(units),
            rules_off=off,
            published=self._claims(),
        )
        filled = filled_rows(periods)
        given_settings = {each.key: value for each in SETTINGS.fields if (value := self._setting(each)) is not None}
        prices = tuple(record.values.get(CARBON_PRICES.key) for record in periods)
        if any(price is not None for price in prices):
            if given_settings.get(CARBON_PRICES.key):
                raise InputError("The sheets Case and Periods both have a carbon price. Keep one.")
            given_settings[CARBON_PRICES.key] = prices
        case = self._dated(replace(case, **given_settings), filled, has_length="period_hours" in given_settings)
        case = with_past_of(case, self._source.find(PAST_SHEET) if PAST_SHEET in self._listed else None)
        case = self.optional.completed(case, self._must_run)
        if (base := self._setting(NETWORK_BASE)) is not None:
            case = replace(case, network=replace(case.network or Network(), base_mva=base))
        return with_market_demand(self._shortened(case, len(filled)))

    def _shortened(self, case: Case, filled: int) -> Case:
        shorter = without_unused_periods(case, filled)
        if shorter.periods < case.periods:
            self.notices.append(
                f"The case ends with period {shorter.periods}: later rows of Periods hold only a number."
            )
        return shorter

    def _setting(self, field: Field) -> Any:
        """None for a blank."""
        sheet, at = self._settings, self._place(field.label)
        if field.kind is float:
            label = Address(at.row, at.column - 1)
            number = self._cells.number(sheet, *at)
            self._cells.units.check(sheet.place(*label), field, stated_unit(sheet.text(*label)) or "", bool(number))
            return number
        return self._cells.flag(sheet, *at) if field.kind is bool else read_start(sheet.text(*at)) or None

    def _periods(self) -> list[Record]:
        found = self._cells.header(PERIODS.sheet, required_labels(PERIODS))
        headers = [header_key(cell) for cell in found.sheet.rows[found.top]] if found else []
        counter = PERIOD if header_key(PERIOD.label) in headers and header_key(HOUR.label) not in headers else HOUR
        records = self._cells.records(
            PERIODS, (counter, TIME, *PERIODS.fields, CARBON_PRICES), optional=(TIME, CARBON_PRICES)
        )
        if found and header_key(counter.label) in headers:
            cells = filled_below(*found, headers.index(header_key(counter.label)))
            numbers = [cell for cell in cells if isinstance(cell, float)]
            if numbers != sorted(numbers) and sorted(numbers) == list(range(1, len(numbers) + 1)):
                self.questions.append(f"{found.sheet.title} was read from top to bottom, not in its numbers' order.")
        return records

    def _dated(self, case: Case, periods: Sequence[Record], has_length: bool) -> Case:
        times = [record.values[TIME.key] for record in periods if TIME.key in record.values]
        dated = with_times(case, times, has_length)
        if dated.period_hours != case.period_hours:
            self.notices.append(f"The times on the sheet Periods make each period {dated.period_hours:g} h long.")
        return dated

    def _settle_stopping(self, place: str, record: dict[str, Any]) -> None:
        """Where May stop is blank, the unit's other entries decide."""
        if (may_stop := record.get("may_stop")) is None:
            record.pop("may_stop", None)
        elif not may_stop:
            self._must_run.add(name := record["name"].strip())
            if unused := [field.label for field in _STOPPING_TERMS if record.get(field.key) is not None]:
                self.notices.append(f"{place}: {name} may not stop, so its {name_some(unused)} was ignored.")
                self.additions.append(f"{name_some(unused)} of {name} on the sheet Units")

    def _units(self) -> tuple[Unit, ...]:
        optional = (*layout.OPTIONAL_UNIT_COLUMNS, *FORMAT_2_FUEL_FIELDS)
        records = self._cells.records(UNITS, (*layout.STANDARD_UNIT_COLUMNS, *optional), optional)
        require_size(len(records), 0)
        names = {record.values["name"].strip() for record in records}
        segments, zones = (self._cells.by_owner(table, names) for table in (SEGMENTS, ZONES))
        units = []
        for place, record in records:
            name, priced = record["name"].strip(), any(record.get(key) is not None for key in COST_KEYS)
            if priced and name in segments:
                raise InputError(f"{place}: {name} has a cost here and on the sheet Fuels. Keep one.")
            label = record.pop("label", "")
            self._format_2_fuels.append({field.key: record.pop(field.key, None) for field in FORMAT_2_FUEL_FIELDS})
            self._settle_stopping(place, record)
            priced |= any(record.get(key) is not None for key in OF_HEAT)  # A boiler's curve has no other terms.
            unit = UNITS.with_values(UNITS.blank(), record if priced else {**record, "linear": BLANK})
            curve = segments.get(name) or [replace(unit.segments[0], label=label)]
            if fuel := record.get("uses"):
                curve = [replace(segment, uses=segment.uses or fuel) for segment in curve]
            units.append(replace(unit, segments=tuple(curve), zones=tuple(zones.get(name, ()))))
        return tuple(units)

    def _losses(self, units: Sequence[Unit]) -> Losses | None:
        b00, base = (
            self._cells.number(self._settings, *self._place(label)) for label in (layout.B00_LABEL, layout.BASE_LABEL)
        )
        found = self._cells.header("Losses", ("Unit", "B0"))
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
        table = [[self._cells.number(sheet, rows[name], column) or 0.0 for column in places] for name in names]
        return Losses(tuple(tuple(row[1:]) for row in table), tuple(row[0] for row in table), b00 or 0.0, base)

    def _claims(self) -> tuple[Claim, ...]:
        named = self._source.find("Published")
        is_ours = named and ("Published" in self._listed or find_header(named, layout.CLAIM_HEADERS))
        found = self._cells.header("Published", layout.CLAIM_HEADERS) if is_ours else None
        if found is None:
            return ()
        sheet, top = found
        number, by, cost, emission, note, hour, *outputs = (
            column for column, cell in enumerate(sheet.rows[top]) if cell is not None
        )
        claims: list[Claim] = []
        for row in (row for row in range(top + 1, len(sheet.rows)) if is_numeric(sheet.cell(row, number))):
            if sheet.cell(row, hour) is None or not claims:
                figures = self._cells.number(sheet, row, cost), self._cells.number(sheet, row, emission)
                claims.append(Claim(sheet.text(row, by), *figures, note=sheet.text(row, note)))
            else:
                values = (self._cells.number(sheet, row, column) for column in outputs if column < len(sheet.rows[row]))
                dispatch = (*(claims[-1].dispatch or ()), tuple(BLANK if value is None else value for value in values))
                claims[-1] = replace(claims[-1], dispatch=dispatch)
        return tuple(claims)
