"""Finds loss coefficients by the names beside them."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import count, takewhile

from dispatch_gui.files.cells import Cell, Sheet, cell_text, is_empty, is_label, is_numeric, to_number
from dispatch_gui.files.importing.losses.names import CONSTANT, LINEAR, term_named
from dispatch_gui.files.importing.mapping import Column, Region, TableMapping
from dispatch_gui.files.importing.view import View
from dispatch_gui.files.importing.vocabulary import letters_and_digits, without_stated_factor

_UNIT = "(unit|gen|generator|plant|name)*"
_FROM = re.compile(rf"{_UNIT}(from|i|m|row|1|a){_UNIT}|{_UNIT}")
_TO = re.compile(rf"{_UNIT}(to|j|n|col|column|2|b|other){_UNIT}")
_COEFFICIENT = re.compile(r"b|bij|bmn|.*(loss|bcoef).*")
# Where a table's corner is sought: past any table of units, but not through a year of loads.
_CORNER_ROWS, _CORNER_COLUMNS = 2000, 60
_LOSS = Column("", "loss")


def _is_name(cell: Cell) -> bool:
    return is_label(cell) or re.fullmatch(r"\d+", cell_text(cell)) is not None


def _is_coefficient(cell: Cell) -> bool:
    return is_numeric(cell) and abs(to_number(cell_text(cell), ".") or 0.0) < 1


def bare_words(cell: Cell) -> str:
    """Of a heading, without its unit or factor."""
    return letters_and_digits(re.sub(r"[\[(].*", "", without_stated_factor(cell_text(cell))))


def _with_headers(sheet: Sheet, table: TableMapping) -> TableMapping:
    view = View(sheet, table)
    return replace(table, columns=tuple(replace(c, header=view.header_text(i)) for i, c in enumerate(table.columns)))


def with_labels(sheet: Sheet, table: TableMapping) -> TableMapping:
    """A matrix, widened to the names to its left and above it."""
    region, size = table.region, len(table.columns)

    def are_names(cells: list[Cell]) -> bool:
        return all(map(_is_name, cells)) and len(set(cells)) == size > 1

    if are_names([sheet.cell(region.top - 1, region.left + i) for i in range(size)]):
        table = replace(table, region=table.region._replace(top=region.top - 1), header_rows=1)
    if are_names([sheet.cell(region.top + i, region.left - 1) for i in range(size)]):
        columns = (Column("", "loss_from"), *table.columns)
        table = replace(table, region=table.region._replace(left=region.left - 1), columns=columns)
    return _with_headers(sheet, table)


def labelled_matrices(sheet: Sheet) -> Iterator[TableMapping]:
    """Squares with the same names along the top and down the side, in any order. One triangle may be blank."""
    for top, cells in enumerate(sheet.rows[:_CORNER_ROWS]):
        for left in range(min(len(cells) - 2, _CORNER_COLUMNS)):
            if not _is_name(sheet.cell(top + 1, left)) or sheet.cell(top + 1, left) not in cells[left + 1 :]:
                continue
            across = list(takewhile(_is_name, cells[left + 1 :]))
            names = [cell for cell in across if not term_named(cell_text(cell))]
            rows = range(top + 1, top + 1 + len(names))
            if not 1 < len(names) == len(set(names)) or set(names) != {sheet.cell(row, left) for row in rows}:
                continue
            inside = [sheet.cell(row, left + 1 + i) for row in rows for i in range(len(names))]
            if all(is_empty(cell) or is_numeric(cell) for cell in inside) and any(map(is_numeric, inside)):
                bottom = rows[-1]
                while term_named(cell_text(sheet.cell(bottom + 1, left))):
                    bottom += 1
                linear = [
                    Column("", "loss_linear") for cell in across[len(names) :][:1] if bare_words(cell) != CONSTANT
                ]
                columns = (Column("", "loss_from"), *[_LOSS] * len(names), *linear)
                region = Region(top, left, bottom, left + len(columns) - 1)
                yield _with_headers(sheet, TableMapping("losses", sheet.name, region, columns, False, 1, grows=False))


def _listed(sheet: Sheet, top: int, left: int, meanings: list[str], header_rows: int) -> TableMapping | None:
    """Down to the last row that has a name or a coefficient."""
    value, first = left + meanings.index("loss"), top + header_rows

    def is_entry(row: int) -> bool:
        return not is_empty(sheet.cell(row, left)) and not is_empty(sheet.cell(row, value))

    def goes_on(row: int) -> bool:
        return is_entry(row) or (row > first and is_entry(row + 1) and is_numeric(sheet.cell(row + 1, value)))

    rows = list(takewhile(goes_on, count(first)))
    if not rows or not _is_name(sheet.cell(first, left)) or not is_numeric(sheet.cell(first, value)):
        return None
    region, columns = Region(top, left, rows[-1], left + len(meanings) - 1), tuple(Column("", m) for m in meanings)
    return _with_headers(sheet, TableMapping("losses", sheet.name, region, columns, False, header_rows, grows=False))


def headed_lists(sheet: Sheet) -> Iterator[TableMapping]:
    """Under headers such as From, To, Bij, or Unit, Loss coefficient."""
    for top, cells in enumerate(sheet.rows[:_CORNER_ROWS]):
        for column, cell in enumerate(cells[:_CORNER_COLUMNS]):
            if not column or not is_label(cell) or not _COEFFICIENT.fullmatch(bare_words(cell)) or "%" in str(cell):
                continue
            before = [bare_words(sheet.cell(top, column - step)) for step in (2, 1)]
            if before[0] and _FROM.fullmatch(before[0]) and _TO.fullmatch(before[1]):
                table = _listed(sheet, top, column - 2, ["loss_from", "loss_to", "loss"], 1)
            elif before[1] and _FROM.fullmatch(before[1]) and re.search("coef|bi[ij]", bare_words(cell)):
                linear = ["loss_linear"] * (term_named(cell_text(sheet.cell(top, column + 1))) == LINEAR)
                table = _listed(sheet, top, column - 1, ["loss_from", "loss", *linear], 1)
            else:
                continue
            if table:
                yield table


def bare_list(sheet: Sheet, units: int) -> TableMapping | None:
    """A sheet that is said to hold losses, and has one column of coefficients after any names."""
    ending = [row for row, cells in enumerate(sheet.rows) if cells and is_numeric(cells[-1])]
    if not ending:
        return None
    first = next((row for row in ending if _is_coefficient(sheet.rows[row][-1])), ending[0])
    while first - 1 in ending and len(sheet.rows[first - 1]) == len(sheet.rows[first]):
        if re.search("(?i)base|mva", cell_text(sheet.cell(first - 1, 0))):
            break
        first -= 1  # Larger numbers belong to the list too.
    cells = sheet.rows[first]
    left = next(column for column, cell in enumerate(cells) if cell is not None)
    names, headed = cells[left:-1], int(is_label(sheet.cell(first - 1, len(cells) - 1)))
    if not names and len(sheet.rows) - first == units:
        region = Region(first - headed, left, first + units - 1, left)
        return _with_headers(sheet, TableMapping("losses", sheet.name, region, (_LOSS,), False, headed, grows=False))
    if len(names) == 3 and cell_text(names[0]) in ("0", "1"):  # The row numbers of pandas or R.
        names, left = names[1:], left + 1
    if len(names) not in (1, 2) or not all(map(_is_name, names)):
        return None
    return _listed(sheet, first - headed, left, [*("loss_from", "loss_to")[: len(names)], "loss"], headed)


def loss_columns(view: View) -> Iterator[Column]:
    """For a range that the user has chosen: leading columns of names, then the coefficients."""
    names = ["loss_from", "loss_to"]
    for index in range(view.width):
        cells = [view.cell(row, index) for row in view.rows]
        is_named = names and all(map(_is_name, cells)) and not all(map(_is_coefficient, cells))
        yield Column(view.header_text(index), names.pop(0) if is_named else "loss")
