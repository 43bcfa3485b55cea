"""Writes a table's cells into XlsxWriter's stream of rows. Numbers keep every digit, and text stays text.

XlsxWriter's own methods for cells round numbers to 16 digits, so a saved case would change, and take twice as long.
"""

import math
from collections.abc import Callable
from datetime import datetime, timedelta
from enum import Enum, StrEnum, auto
from functools import cache, lru_cache, partial
from itertools import chain, islice
from typing import Any
from xml.sax.saxutils import escape

from dispatch_gui.files.cells.decimals import FEW, MANY, SMALLEST_FIXED_POINT, SOME, Decimals
from dispatch_gui.files.cells.sheet import column_letters
from dispatch_gui.files.cells.sheet_layout import Align, Layout, escaped
from dispatch_gui.files.cells.table import Calculated, Moment, Table, display, total_row
from dispatch_gui.model import InputError, Value

HEADER_FILL = "1F4E79"
_LONGEST_TEXT = 32_767  # Excel's limit for a cell.
_FIRST_YEAR = 1901  # Excel's calendar is wrong for 1900, and has nothing before.
_CACHED_VALUES = 4096  # Most cells of a large schedule repeat a limit, a zero or a word.


class _Format(StrEnum):
    GENERAL = "General"
    WHOLE = "#,##0"
    AMOUNT = "#,##0.00"
    FINE = "#,##0.000"
    SMALL = "0.00000"
    TINY = "0.00E+00"
    MINUTES = "yyyy-mm-dd hh:mm"
    SECONDS = "yyyy-mm-dd hh:mm:ss"
    QUOTED = "quoted"  # General, and still text after an edit although it starts like a formula.


class _Role(Enum):
    HEADER = auto()
    BODY = auto()
    TOTAL = auto()


_Style = Callable[[_Format], str]  # Gives a cell's attribute for a format.
# The formats that give way to another in a column with so many decimals.
_REPLACED: dict[int | None, dict[_Format, _Format]] = {
    None: {},
    FEW: {_Format.SMALL: _Format.AMOUNT, _Format.TINY: _Format.AMOUNT},
    SOME: dict.fromkeys((_Format.AMOUNT, _Format.SMALL, _Format.TINY), _Format.FINE),
    MANY: {_Format.AMOUNT: _Format.SMALL},
}


class RowWriter:
    def __init__(self, book: Any, epoch: datetime) -> None:
        self._book, self._epoch = book, epoch

    def write(self, sheet: Any, table: Table, layout: Layout) -> None:
        columns = range(len(layout.aligns))
        starts = [f'<c r="{column_letters(column)}' for column in columns]
        kinds = list(zip(layout.aligns, map(Decimals(table).of, columns), strict=True))
        maker = cache(partial(self._cell_maker, table.rounded))
        header, body, total = ([maker(role, *kind) for kind in kinds] for role in _Role)
        rows = chain(
            [(table.headers, header)],
            ((values, body) for values in islice(table.rows, len(table.rows) - table.has_total)),
            [(total_row(table), total)] if table.has_total else [],
        )
        for number, (values, makers) in enumerate(rows, 1):
            height = f' ht="{layout.heights[number]}" customHeight="1"' if number in layout.heights else ""
            end, with_blanks = f'{number}"', makers is not body  # A blank header or total still has its style.
            cells = [
                f"{start}{end}{make(value)}"
                for start, make, value in zip(starts, makers, values, strict=False)
                if (value is not None and value != "") or with_blanks
            ]
            sheet.fh.write(f'<row r="{number}"{height}>{"".join(cells)}</row>')
        sheet.dim_rowmin, sheet.dim_rowmax, sheet.dim_colmin, sheet.dim_colmax = 0, len(table.rows), 0, columns[-1]

    def _cell_maker(self, rounded: bool, role: _Role, align: Align, decimals: int | None) -> Callable[[Value], str]:
        """The function gives the XML that follows a cell's address."""

        @cache
        def style(format_: _Format) -> str:
            options = _style_options(role, align, _REPLACED[decimals].get(format_, format_))
            return f' s="{self._book.add_format(options)._get_xf_index()}"' if options else ""

        make = partial(_cell, style, rounded, self._epoch)
        cached = lru_cache(_CACHED_VALUES, typed=True)(make)
        # Two formulas may have one value.
        return lambda value: cached(value) if type(value) is not Calculated else make(value)


def _style_options(role: _Role, align: Align, format_: _Format) -> dict[str, Any]:
    options: dict[str, Any] = {}
    if format_ is _Format.QUOTED:
        options["quote_prefix"] = True
    elif format_ is not _Format.GENERAL:
        options["num_format"] = format_.value
    if align is not Align.NUMBERS:
        options |= {"align": "left", "valign": "top", "text_wrap": align is Align.PROSE}
        options["indent"] = int(align is not Align.FIRST)
    if role is _Role.HEADER:
        options |= {"bold": True, "font_color": "white", "bg_color": f"#{HEADER_FILL}", "text_wrap": True}
        options |= {"align": options.get("align", "right"), "valign": "vcenter"}
    elif role is _Role.TOTAL:
        options |= {"bold": True, "top": 1}
    return options


def _cell(style: _Style, rounded: bool, epoch: datetime, value: Value) -> str:
    if type(value) is float and 1 <= value < math.inf:  # Nearly all cells that are not cached.
        return f"{style(_Format.AMOUNT if rounded else _Format.GENERAL)}><v>{value!r}</v></c>"
    if isinstance(value, Moment) and (time := datetime.fromisoformat(value).replace(tzinfo=None)).year >= _FIRST_YEAR:
        days = (time - epoch) / timedelta(days=1)
        return f"{style(_Format.SECONDS if time.second else _Format.MINUTES)}><v>{days!r}</v></c>"
    if value is None or value == "":
        return f"{style(_Format.GENERAL)}/>"
    return _text(display(value), style) if isinstance(value, str | bool) else _number(value, style, rounded)


def _text(text: str, style: _Style) -> str:
    text = escaped(text)
    if len(text) > _LONGEST_TEXT:
        raise InputError(f"The text '{text[:30]}...' is too long for a cell. Shorten it, or save as JSON.")
    format_ = _Format.QUOTED if text.startswith(("=", "+", "-", "@")) else _Format.GENERAL
    space = ' xml:space="preserve"' if text != text.strip() else ""
    return f'{style(format_)} t="inlineStr"><is><t{space}>{escape(text)}</t></is></c>'


def _number(value: float, style: _Style, rounded: bool) -> str:
    if not math.isfinite(value):
        return _text(str(value), style)
    is_whole, size = isinstance(value, int), abs(value)
    if not rounded:
        format_ = _Format.GENERAL
    elif is_whole or (isinstance(value, Calculated) and value.is_count):
        format_ = _Format.WHOLE
    elif 0 < size < 1:
        format_ = _Format.TINY if size < SMALLEST_FIXED_POINT else _Format.SMALL
    else:
        format_ = _Format.AMOUNT
    formula = f"<f>{escape(value.formula)}</f>" if isinstance(value, Calculated) else ""
    return f"{style(format_)}>{formula}<v>{value if is_whole else float(value) + 0.0!r}</v></c>"
