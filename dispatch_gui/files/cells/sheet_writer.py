"""Lays a worksheet out for a table: widths, frozen headers, help and the printed page."""

import math
from collections.abc import Sequence
from itertools import zip_longest
from typing import Any, NamedTuple

from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.worksheet import Worksheet

from dispatch_gui.files.cells.sheet import column_letters
from dispatch_gui.files.cells.sheet_rows import Align
from dispatch_gui.files.cells.table import Table, display
from dispatch_gui.model import Value

FOOTER = ("&F", "&A", "Page &P of &N")  # Left, centre and right: the file's name, the sheet's, and the page.
_WIDEST_COLUMN = 90  # Characters; longer text wraps.
_WIDTH_SAMPLE_ROWS = 200  # With the last row, which may hold totals, these settle the widths.
_CHARACTERS_PER_PAGE = 220  # More would print too small to read.
_LONGEST_HELP = 255  # Excel takes a longer one for damage.


class Layout(NamedTuple):
    aligns: list[Align]  # Of each column.
    header_height: float


def _longest(header: str, values: Sequence[Value]) -> int:
    return max([8, len(header) // 2, *map(len, header.split()), *(len(display(value)) for value in set(values))])


def _align(index: int, texts: Sequence[str], width: int) -> Align:
    """Only what needs it wraps, since office programs measure each row with such a cell as they open the file."""
    if width == _WIDEST_COLUMN or any("\n" in text for text in texts):
        return Align.PROSE
    return Align.FIRST if index == 0 else Align.TEXT if texts else Align.NUMBERS


def lay_out(sheet: Worksheet, table: Table) -> Layout:
    sample = [*table.rows[:_WIDTH_SAMPLE_ROWS], *table.rows[max(len(table.rows) - 1, _WIDTH_SAMPLE_ROWS) :]]
    aligns, header_lines, whole_width = [], 1, 0
    for index, (header, *values) in enumerate(zip_longest(table.headers, *sample)):
        header, letter = display(header), column_letters(index)
        body = set(values[: len(values) - table.has_total])
        texts = [display(value) for value in body if isinstance(value, str | bool) and value != ""]
        width = min(_longest(header, values) + 3, _WIDEST_COLUMN)
        aligns.append(_align(index, texts, width))
        sheet.column_dimensions[letter].width = width
        whole_width += width
        header_lines = max(header_lines, min(math.ceil(len(header) / (width - 3)), len(header.split())))
        if index < len(table.notes) and table.notes[index]:
            hint = DataValidation(prompt=table.notes[index][:_LONGEST_HELP], showInputMessage=True)
            hint.add(f"{letter}1")
            sheet.add_data_validation(hint)
    view: Any = sheet
    view.freeze_panes = "B2"
    view.print_title_rows, view.print_title_cols = "1:1", "A:A"
    view.page_setup.orientation = "landscape"
    view.page_setup.fitToHeight, view.page_setup.fitToWidth = 0, math.ceil(whole_width / _CHARACTERS_PER_PAGE)
    view.sheet_properties.pageSetUpPr.fitToPage = True
    return Layout(aligns, 15 * header_lines + 5)


def add_footer(sheet: Any) -> None:
    sheet.oddFooter.left.text, sheet.oddFooter.center.text, sheet.oddFooter.right.text = FOOTER
