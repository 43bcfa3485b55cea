"""The generator table of the RTS-GMLC test system, whose costs are heat rates times a fuel price."""

import itertools
from collections import Counter

from dispatch_gui.files.cells import Sheet, cell_text, is_numeric
from dispatch_gui.files.formats.piecewise import CostPoint, piecewise_fuels
from dispatch_gui.files.native import Reading
from dispatch_gui.model import Case, Fuel, InputError, Unit, require_size

_SIGNATURE = {"GEN UID", "HR_avg_0", "Output_pct_0"}
_HEADER_SEARCH_ROWS = 10  # Room for a title above the table.
_THERMAL_FUELS = {"coal", "oil", "ng", "gas", "nuclear"}


def _header_row(sheet: Sheet) -> int | None:
    return next((index for index, row in enumerate(sheet.rows[:_HEADER_SEARCH_ROWS]) if set(row) >= _SIGNATURE), None)


def is_rts_gmlc(sheet: Sheet) -> bool:
    return _header_row(sheet) is not None


class _Row:
    def __init__(self, sheet: Sheet, columns: dict[str, int], row: int) -> None:
        self._sheet, self._columns, self._row = sheet, columns, row

    def text(self, header: str) -> str:
        return self._sheet.text(self._row, self._columns.get(header, -1))

    def optional(self, header: str) -> float | None:
        return self._sheet.number(self._row, self._columns.get(header, -1))

    def number(self, header: str) -> float:
        if (value := self.optional(header)) is None:
            raise InputError(f"Line {self._row + 1}: '{header}' needs a number.")
        return value

    @property
    def is_thermal(self) -> bool:
        price = self._sheet.cell(self._row, self._columns.get("Fuel Price $/MMBTU", -1))
        burns = is_numeric(price) and bool(self.optional("Fuel Price $/MMBTU"))
        return burns or self.text("Fuel").casefold() in _THERMAL_FUELS


def _unit(row: _Row) -> Unit:
    low, high, vom = row.number("PMin MW"), row.number("PMax MW"), row.optional("VOM") or 0.0
    price = row.number("Fuel Price $/MMBTU") / 1000  # Heat rates are in BTU/kWh.
    first, average = row.number("Output_pct_0") * high, row.number("HR_avg_0") * price + vom
    points = [CostPoint(first, first * average)]
    for step in itertools.count(1):
        if (share := row.optional(f"Output_pct_{step}")) is None:
            break
        (output, cost), rate = points[-1], row.number(f"HR_incr_{step}") * price + vom
        if share * high > output:
            points.append(CostPoint(share * high, cost + (share * high - output) * rate))
    fuels = piecewise_fuels(points, low, high) or (Fuel(low, high, linear=average),)
    ramp = row.optional("Ramp Rate MW/Min")
    hourly = None if ramp is None else 60 * ramp
    return Unit(row.text("GEN UID"), low, high, fuels, ramp_up=hourly, ramp_down=hourly)


def read_rts_gmlc(sheet: Sheet, name: str) -> Reading:
    top = _header_row(sheet) or 0
    columns = {cell_text(cell): column for column, cell in enumerate(sheet.rows[top])}
    rows = [_Row(sheet, columns, index) for index in range(top + 1, len(sheet.rows)) if sheet.rows[index]]
    require_size(len(rows), 0)
    units = tuple(_unit(row) for row in rows if row.is_thermal)
    left_out = Counter(row.text("Fuel") for row in rows if not row.is_thermal)
    notices = [
        f"Read {len(units)} thermal units, all in service and without initial outputs. Costs are heat rates times the "
        "fuel price, plus VOM; ramps were converted from MW/min. Start-up and emission data are not read."
    ]
    if left_out:
        kinds = ", ".join(f"{count} {fuel}" for fuel, count in left_out.most_common())
        notices.append(f"Left out {left_out.total()} rows that are not thermal units: {kinds}.")
    return Reading(Case(units, (), name=name), notices)
