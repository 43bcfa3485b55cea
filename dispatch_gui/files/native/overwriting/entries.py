"""Finds what a person typed on the product's sheets outside the data of the case."""

from collections.abc import Iterator, Sequence

from dispatch_gui.files.cells import Sheet, Uncalculated, cell_text, column_letters, is_numeric
from dispatch_gui.files.native.workbook import (
    DATA_SHEETS,
    FULL_INSTRUCTIONS,
    HOUR,
    INSTRUCTIONS,
    PERIOD,
    WorkbookReader,
    header_key,
    is_setting,
)

# As released workbooks word them. They are the product's, so replacing them loses no one's work.
_RELEASED_INSTRUCTIONS = {
    (
        "Only for units with several fuels or a piecewise cost: one row per segment. Leave such a unit's cost blank "
        "on the sheet Units."
    ),
    (
        "One row per store. 'Battery, 50, 50, 200' with an initial level of 100 moves 50 MW either way, holds 200 "
        "MWh, and starts and ends half full. An efficiency is a share, such as 0.95."
    ),
    "One row per bus. Weights of 1 and 3 share demand as 25 % and 75 %. Units and stores then name a Bus.",
    (
        "On Case, a Period length of 0.25 gives quarter-hours, and a Start such as 2020-07-06 00:00 dates the "
        "periods. The prices of unserved energy and missing reserve are there too."
    ),
}


def _is_released_instruction(row: Sequence[object]) -> bool:
    """Workbooks of format 2 have this row too."""
    return len(row) == 2 and row[0] == "Format version"


def typed_cells(sheet: Sheet, reader: WorkbookReader) -> Iterator[str]:
    """The addresses of titles and notes. The reader itself lists foreign columns and rows among the data."""
    found = reader.headed.get(sheet.name)
    view, top = found or (sheet, 0)
    headers = view.rows[top] if view.rows else []
    if sheet.name == "Case":
        view, top = reader.settings_sheet, 0
    instructions = {text for row in (INSTRUCTIONS.headers, *FULL_INSTRUCTIONS.rows) for text in row}
    instructions |= _RELEASED_INSTRUCTIONS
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
                typed = column not in (at - 1, at) or not is_setting(view.cell(row, at - 1))
            elif sheet.name == INSTRUCTIONS.title:
                typed = cell not in instructions and not _is_released_instruction(view.rows[row])
            elif sheet.name not in (*DATA_SHEETS, *reader.optional.sheets):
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
