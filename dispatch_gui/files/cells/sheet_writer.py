"""Writes a table as a formatted worksheet. Numbers keep every digit, and text stays text."""

import math
import re

from openpyxl import Workbook
from openpyxl.cell import Cell, MergedCell
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.worksheet import Worksheet

from dispatch_gui.files.cells.table import Table, display, is_small
from dispatch_gui.model import InputError, Value

HEADER_FILL = "1F4E79"
_LONGEST_TEXT = 32_767  # Excel's limit for a cell.
_WIDEST_COLUMN = 90  # Characters; longer text wraps.
_WIDTH_SAMPLE_ROWS = 200  # With the last row, which may hold totals, these settle the widths.
_COLUMNS_PER_PAGE = 26  # More would print too small to read.
_SMALLEST_FIXED_POINT = 1e-3  # Below this, five decimals show fewer than three digits.
_MOST_ALIGNED_CELLS = 10_000  # Styling a cell costs several times as much as writing it.
_NEEDS_ESCAPE = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")


def _put(cell: Cell, value: Value, rounded: bool) -> None:
    if isinstance(value, str | bool):
        text = _NEEDS_ESCAPE.sub(lambda found: f"_x{ord(found[0]):04X}_", display(value))
        if len(text) > _LONGEST_TEXT:
            raise InputError(f"The text '{text[:30]}...' is too long for a cell. Shorten it, or save as JSON.")
        cell.value, cell.data_type = text, "s"
        if text.startswith(("=", "+", "-", "@")):
            cell.quotePrefix = True
    elif value is not None:
        # As text of type "n", because openpyxl would round the number to 16 digits.
        cell.value, cell.data_type = repr(value if isinstance(value, int) else float(value)), "n"
        if rounded:
            small = "0.00E+00" if abs(value) < _SMALLEST_FIXED_POINT else "0.00000"
            cell.number_format = "#,##0" if isinstance(value, int) else small if is_small(value) else "#,##0.00"


def write_table(book: Workbook, table: Table, position: int) -> Worksheet:
    sheet = book.create_sheet(table.title, position)
    for row, values in enumerate((table.headers, *table.rows), 1):
        for column, value in enumerate(values, 1):
            if value is not None and value != "":
                _put(sheet.cell(row, column), value, table.rounded)
    _style_columns(sheet, table)
    if table.has_total:
        for cell in sheet[len(table.rows) + 1]:
            cell.font, cell.border = _bold(cell), Border(top=Side("thin"))
    sheet.freeze_panes = "B2"
    sheet.print_title_rows = "1:1"
    sheet.page_setup.orientation = "landscape"
    sheet.page_setup.fitToHeight, sheet.page_setup.fitToWidth = 0, math.ceil(len(table.headers) / _COLUMNS_PER_PAGE)
    sheet.sheet_properties.pageSetUpPr.fitToPage = True
    return sheet


def _bold(cell: Cell | MergedCell, colour: str = "000000") -> Font:
    return Font(name=cell.font.name, size=cell.font.size, bold=True, color=colour)


def _style_columns(sheet: Worksheet, table: Table) -> None:
    sample = [*table.rows[:_WIDTH_SAMPLE_ROWS], *table.rows[_WIDTH_SAMPLE_ROWS:][-1:]]
    header_lines = 1
    for index, header in enumerate(table.headers):
        values = [row[index] for row in sample if index < len(row)]
        has_text = any(
            isinstance(value, str | bool) and value != "" for value in values[: len(values) - table.has_total]
        )
        longest = max([8, len(header) // 2, *map(len, header.split()), *(len(display(value)) for value in values)])
        width, letter = min(longest + 3, _WIDEST_COLUMN), get_column_letter(index + 1)
        sheet.column_dimensions[letter].width = width
        header_lines = max(header_lines, min(math.ceil(len(header) / (width - 3)), len(header.split())))
        top = sheet.cell(1, index + 1)
        top.font, top.fill = _bold(top, "FFFFFF"), PatternFill("solid", fgColor=HEADER_FILL)
        side = "left" if has_text or index == 0 else "right"
        top.alignment = Alignment(horizontal=side, vertical="center", wrap_text=True, indent=has_text and index > 0)
        if len(table.rows) * len(table.headers) <= _MOST_ALIGNED_CELLS and side == "left":
            alignment = Alignment(horizontal="left", vertical="top", wrap_text=True, indent=index > 0)
            for row in range(2, len(table.rows) + 2):
                sheet.cell(row, index + 1).alignment = alignment
        if table.notes and table.notes[index]:
            hint = DataValidation(prompt=table.notes[index], showInputMessage=True)
            hint.add(top)
            sheet.add_data_validation(hint)
    sheet.row_dimensions[1].height = 15 * header_lines + 5
