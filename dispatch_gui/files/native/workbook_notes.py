"""Finds what a person typed on the product's sheets outside the data of the case."""

import hashlib
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from openpyxl.packaging.custom import StringProperty

from dispatch_gui.files.cells import Sheet, Table, Uncalculated, cell_text, column_letters, is_numeric
from dispatch_gui.files.native.case_tables import settings_table, template_case
from dispatch_gui.files.native.fleet_tables import FLEET_SHEETS, HOUR, PERIOD
from dispatch_gui.files.native.instructions import FLEET_INSTRUCTIONS, INSTRUCTIONS
from dispatch_gui.files.native.sheet_reader import header_key
from dispatch_gui.files.native.workbook_reader import WorkbookReader

DATA_SHEETS = ("Units", "Periods", "Fuels", "Zones", "Losses", "Published", "Case", *FLEET_SHEETS)
_SEAL = "Dispatch layout of "


def _layout(rows: Iterable[Sequence[object]]) -> str:
    """Which cells are filled, and which with text. Office programs round numbers and rewrite odd characters."""
    kinds = (
        f"{row} {column} {isinstance(cell, str | bool)}"
        for row, cells in enumerate(rows)
        for column, cell in enumerate(cells)
        if cell is not None and str(cell).strip()
    )
    return hashlib.sha256(",".join(kinds).encode()).hexdigest()[:16]


def seal_reports(book: Any, reports: Sequence[Table]) -> None:
    """A report cannot be made again from its workbook, so the workbook's properties record its layout."""
    properties = book.custom_doc_props
    properties.props = [each for each in properties.props if not each.name.startswith(_SEAL)]
    for table in reports:
        if table.title != INSTRUCTIONS.title:
            properties.append(StringProperty(name=_SEAL + table.title, value=_layout((table.headers, *table.rows))))


def users_properties(book: Any) -> list[str]:
    return [each.name for each in book.custom_doc_props.props if not each.name.startswith((_SEAL, "MSIP_"))]


def is_changed_report(book: Any, sheet: Sheet) -> bool:
    seal = next((each.value for each in book.custom_doc_props.props if each.name == _SEAL + sheet.name), None)
    return seal is not None and seal != _layout(sheet.rows)


def typed_cells(sheet: Sheet, reader: WorkbookReader) -> Iterator[str]:
    """The addresses of titles and notes. The reader itself lists foreign columns and rows among the data."""
    found = reader.headed.get(sheet.name)
    view, top = found or (sheet, 0)
    headers = view.rows[top] if view.rows else []
    if sheet.name == "Case":
        view, top = reader.settings_sheet, 0
        table = settings_table(template_case(), (), is_template=reader.holds_fleets, users=FLEET_SHEETS)
        labels = {header_key(label) for label in (table.headers[0], *(row[0] for row in table.rows))}
    instructions = {text for row in (INSTRUCTIONS.headers, *FLEET_INSTRUCTIONS.rows) for text in row}
    first = next((column for column, cell in enumerate(headers) if cell is not None), 0)
    keys = [header_key(cell) for cell in headers]
    hour = next((keys.index(key) for key in (header_key(HOUR.label), header_key(PERIOD.label)) if key in keys), None)
    after_gap, hours = False, 0
    for row, cells in enumerate(view.rows):
        after_gap |= not cells
        hours += bool(cells) and row > top
        for column, cell in enumerate(cells):
            if cell is None:
                continue
            unheaded = view.cell(top, column) is None
            if sheet.name == "Case":
                at = reader.settings_column
                typed = column not in (at - 1, at) or header_key(view.cell(row, at - 1)) not in labels
            elif sheet.name == INSTRUCTIONS.title:
                typed = cell not in instructions
            elif sheet.name not in (*DATA_SHEETS, *reader.fleet.sheets):
                typed = unheaded or after_gap
            elif row <= top:
                typed = row < top
            elif sheet.name == "Periods":
                typed = column == hour and not isinstance(cell, Uncalculated) and cell_text(cell).strip() != str(hours)
            elif sheet.name == "Losses":
                typed = unheaded or view.cell(row, first) is None
            else:
                typed = sheet.name == "Published" and (unheaded or not is_numeric(view.cell(row, first)))
            if typed:
                down, across = (column, row) if view.is_transposed else (row, column)
                yield f"{column_letters(across)}{down + 1}"
