"""Lays a worksheet out for a table: widths, frozen headers, help and the printed page."""

import math
import re
from collections.abc import Sequence
from enum import Enum, auto
from itertools import zip_longest
from typing import Any, NamedTuple

from dispatch_gui.files.cells.decimals import FEW, Decimals
from dispatch_gui.files.cells.sheet import MOST_COLUMNS, MOST_EXCEL_ROWS
from dispatch_gui.files.cells.table import Table, display, is_small
from dispatch_gui.model import InputError, Value

FOOTER = ("&F", "&A", "Page &P of &N")  # Left, centre and right: the file's name, the sheet's, and the page.
_WIDEST_COLUMN = 90  # Characters; longer text wraps.
_WIDTH_SAMPLE_ROWS = 200  # With the last row, which may hold totals, these settle the widths.
_CHARACTERS_PER_PAGE = 180  # About three quarters of the full size; more would print too small to read.
_SMALLEST_SCALE = 65  # Per cent. A page then holds eight units or so, with their balance.
_INPUT_CHARACTERS_PER_PAGE = 300  # Inputs are only looked up, and have blank columns.
_PORTRAIT_CHARACTERS, _LANDSCAPE_ROWS = 120, 30  # A narrow, long table prints upright, on fewer pages.
_LINE_POINTS, _TALLEST_ROW_POINTS = 15, 409
_LONGEST_HELP = 255  # Excel takes a longer one for damage.
_LONGEST_HEADING = 240  # Excel allows 255 characters, with its codes.
_MARGIN, _MARGIN_UNDER_HEADING = 0.5, 0.9  # Inches.
_CHARACTER_PIXELS = 7
_NEEDS_ESCAPE = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4})")


class Align(Enum):
    NUMBERS = auto()
    FIRST = auto()
    TEXT = auto()
    PROSE = auto()  # Wrapped.


class Layout(NamedTuple):
    aligns: list[Align]  # Of each column.
    heights: dict[int, int]  # In points, by the number of each row that needs more than one line.


def escaped(text: str) -> str:
    """With the characters that XML cannot hold in Excel's own notation."""
    return _NEEDS_ESCAPE.sub(lambda found: f"_x{ord(found[0]):04X}_", text)


def page_heading(table: Table) -> str:
    """In a page's header an ampersand begins a code, unless it is doubled."""
    return _NEEDS_ESCAPE.sub(" ", table.heading).replace("&", "&&")[:_LONGEST_HEADING].rstrip("&")


def _longest(header: str, values: Sequence[Value], decimals: int | None) -> int:
    more = (decimals or FEW) - FEW
    texts = (len(display(value)) + more * (isinstance(value, float) and not is_small(value)) for value in set(values))
    return max([8, len(header) // 2, *map(len, header.split()), *texts])


def _align(index: int, texts: Sequence[str], width: int) -> Align:
    """Only what needs it wraps, since office programs measure each row with such a cell as they open the file."""
    if width == _WIDEST_COLUMN or any("\n" in text for text in texts):
        return Align.PROSE
    return Align.FIRST if index == 0 else Align.TEXT if texts else Align.NUMBERS


def lay_out(sheet: Any, table: Table) -> Layout:
    """Sets up XlsxWriter's worksheet, and returns what is left for the rows to do."""
    columns = max(len(table.headers), max(map(len, table.rows), default=0))
    if columns > MOST_COLUMNS or len(table.rows) >= MOST_EXCEL_ROWS:
        raise InputError(
            f"The sheet {table.title} would have {len(table.rows) + 1:,} rows and {columns:,} columns, but Excel "
            f"ends at {MOST_EXCEL_ROWS:,} rows and {MOST_COLUMNS:,} columns. Nothing was written."
        )
    sample = [*table.rows[:_WIDTH_SAMPLE_ROWS], *table.rows[max(len(table.rows) - 1, _WIDTH_SAMPLE_ROWS) :]]
    aligns, widths, header_lines = [], [], 1
    decimals = Decimals(table)
    for index, (header, *values) in enumerate(zip_longest(table.headers, *sample)):
        header = display(header)
        body = set(values[: len(values) - table.has_total])
        texts = [display(value) for value in body if isinstance(value, str | bool) and value != ""]
        width = min(_longest(header, values, decimals.of(index)) + 3, _WIDEST_COLUMN)
        if not table.rounded:
            width = max([width, *(len(f"{value:.9g}") + 2 for value in body if isinstance(value, float))])
        aligns.append(_align(index, texts, width))
        sheet.set_column_pixels(index, index, _CHARACTER_PIXELS * width)
        widths.append(width)
        header_lines = max(header_lines, min(math.ceil(len(header) / (width - 3)), len(header.split())))
        if index < len(table.notes) and table.notes[index]:
            hint = {"validate": "any", "input_message": escaped(table.notes[index])[:_LONGEST_HELP]}
            sheet.data_validation(0, index, 0, index, hint)
    aligns += [Align.NUMBERS] * (columns - len(aligns))
    sheet.freeze_panes(1, table.key_columns)
    sheet.repeat_rows(0)
    sheet.repeat_columns(0, table.key_columns - 1)
    if table.heading:
        sheet.set_header(f"&L{page_heading(table)}")
        sheet.set_margins(_MARGIN, _MARGIN, top=_MARGIN_UNDER_HEADING)
    else:
        sheet.set_margins(_MARGIN, _MARGIN)
    if sum(widths) > _PORTRAIT_CHARACTERS or len(table.rows) <= _LANDSCAPE_ROWS:
        sheet.set_landscape()
    pages = math.ceil(sum(widths) / (_CHARACTERS_PER_PAGE if table.rounded else _INPUT_CHARACTERS_PER_PAGE))
    if table.heading and pages > 1:  # Its first columns belong together, and fitting would share them out.
        sheet.set_print_scale(_SMALLEST_SCALE)
    else:
        sheet.fit_to_pages(pages, 0)
    return Layout(aligns, {1: _LINE_POINTS * header_lines + 5, **_wrapped_heights(table, aligns, widths)})


def _wrapped_heights(table: Table, aligns: Sequence[Align], widths: Sequence[int]) -> dict[int, int]:
    """LibreOffice does not always fit a row to its text."""
    heights: dict[int, int] = {}
    for column in (index for index, align in enumerate(aligns) if align is Align.PROSE):
        for number, row in enumerate(table.rows, 2):
            text = display(row[column]) if column < len(row) else ""
            if (lines := sum(math.ceil(len(line) / (widths[column] - 3)) or 1 for line in text.split("\n"))) > 1:
                heights[number] = min(max(heights.get(number, 0), _LINE_POINTS * lines), _TALLEST_ROW_POINTS)
    return heights
