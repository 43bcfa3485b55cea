"""Finds the extent of a table from one of its headers. Sheets here are turned so that records are rows."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from typing import NamedTuple

from dispatch_gui.files.cells import Cell, Sheet, cell_text, is_empty, is_label, is_numeric, is_total, to_number
from dispatch_gui.files.importing.mapping import Region, TableMapping
from dispatch_gui.files.importing.vocabulary import SERIES, Header, in_group, is_unit, looks_timed, recognise

PERIOD_HEADERS = frozenset({"hour", "fixed_loss", *SERIES})
_LONGEST_GAP = 5  # Empty rows or columns inside a table.
_LONG_SHEET = 2000  # Rows. Beyond them, no header is looked for beside a time stamp, or at the left of its values.
_DIGITS_ONLY = re.compile(r"[][\d.,' -]*")  # A row's printed form, if it holds nothing but numbers.
_LONGEST_SUBHEADER = 5  # Characters of a text, such as 'min', that has a meaning only with the header above it.
_LEAST_RELATIVE_SIZE = 1e-3  # After a gap, numbers this much smaller are other data, such as loss coefficients.


class Label(NamedTuple):
    """A recognised header, and where it is."""

    sheet: Sheet
    row: int
    column: int
    header: Header


class _Run(NamedTuple):
    """Numbers side by side in one row."""

    left: int
    right: int


def labels(sheet: Sheet) -> Iterator[Label]:
    """Every recognised header that has a number under it."""
    for row, cells in enumerate(sheet.rows):
        if row > _LONG_SHEET and (any(map(looks_timed, cells[:2])) or _DIGITS_ONLY.fullmatch(str(cells))):
            continue
        for column, cell in enumerate(cells[: _LONG_SHEET if sheet.is_transposed else None]):
            if isinstance(cell, str) and is_label(cell) and (header := recognise(cell)).meaning:
                if first_record(sheet, row, column) is not None:
                    yield Label(sheet, row, column, header)
            elif (
                isinstance(cell, str)
                and len(cell) <= _LONGEST_SUBHEADER
                and is_label(above := sheet.cell(row - 1, column))
            ):
                header = in_group(cell_text(above), cell)
                if header.meaning and first_record(sheet, row, column) is not None:
                    yield Label(sheet, row, column, header)


def first_record(sheet: Sheet, row: int, column: int) -> int | None:
    """The row where the numbers start under a header, past a row of units and empty rows."""
    for below in range(row + 1, row + 2 + _LONGEST_GAP):
        cell = sheet.cell(below, column)
        is_timed = looks_timed(sheet.cell(below, column - 1)) and is_numeric(sheet.cell(below + 1, column))
        if is_numeric(cell) or is_timed:
            return below
        if is_label(cell) and not is_unit(cell_text(cell)):
            # A bad first value, if the rest of its row and the next value are numbers.
            is_data = not recognise(cell_text(cell)).meaning and is_numeric(sheet.cell(below, column - 1))
            return below if is_data and is_numeric(sheet.cell(below + 1, column)) else None
    return None


def table_around(sheet: Sheet, row: int, column: int, kind: str) -> TableMapping:
    """The table that has this header, without meanings."""
    first = first_record(sheet, row, column) or row + 1
    left, right = (_edge(sheet, row, first, column, step, kind) for step in (-1, 1))
    first = next((below for below in range(row + 1, first) if _has_numbers(sheet, below, left, right)), first)
    top = row - 1 if _has_group_headers(sheet, row, left, right) else row
    last_header = max(r for r in range(row, first) if r == row or _is_second_header_row(sheet, r, left, right))
    region = Region(top, left, last_record(sheet, first, left, right, column, kind), right)
    transposed = sheet.is_transposed
    return TableMapping(kind, sheet.name, region.turned(transposed), (), transposed, last_header + 1 - top)


def _has_numbers(sheet: Sheet, row: int, left: int, right: int) -> bool:
    return any(map(is_numeric, sheet.rows[row][left : right + 1]))


def _is_second_header_row(sheet: Sheet, row: int, left: int, right: int) -> bool:
    texts = [cell_text(cell) for cell in sheet.rows[row][left : right + 1] if is_label(cell)]
    return len(texts) > 1 or any(map(is_unit, texts))


def _has_group_headers(sheet: Sheet, row: int, left: int, right: int) -> bool:
    """Merged cells above the headers. A lone text at the left is a title, as is a sentence that commas split."""
    above = [sheet.cell(row - 1, column) for column in range(left, right + 1)]
    texts = [cell_text(cell) for cell in above if cell is not None]
    if len(texts) < len(above) and None not in above[: len(texts)] and any(" in " in text for text in texts):
        return False
    return not any(map(is_numeric, above)) and any(map(is_label, above[1:]))


def _edge(sheet: Sheet, row: int, first: int, column: int, step: int, kind: str) -> int:
    """The table's outermost column on one side. Empty columns are crossed if more of the same table lies beyond."""

    def meaning(place: int) -> str:
        header = recognise(cell_text(sheet.cell(row, place) or sheet.cell(row - 1, place)))
        return header.letter or header.meaning

    def is_foreign(place: int) -> bool:
        return bool(meaning(place)) and (meaning(place) in PERIOD_HEADERS) != (kind == "periods")

    def is_filled(place: int) -> bool:
        return any(sheet.cell(r, place) is not None for r in range(row, first + 2))

    edge = column
    while True:
        start = next((edge + step * n for n in range(1, _LONGEST_GAP + 1) if is_filled(edge + step * n)), None)
        if start is None:
            return edge
        end = start
        while is_filled(end + step):
            end += step
        band = range(start, end + step, step)
        foreign = [place for place in band if is_foreign(place)]
        if kind == "units":  # A stray 'Year' or 'H' among the units' columns does not end them; a series does.
            own = [place for place in band if meaning(place) and place not in foreign]
            foreign = [place for place in foreign if not own or (place - own[-1]) * step > 0]
        if foreign:
            band = range(start, foreign[0], step)
            if kind == "periods":  # Unknown columns between two tables belong to the units.
                known = [place for place in band if meaning(place)]
                band = range(start, known[-1] + step if known else start, step)
        if start != edge + step and not _continues(sheet, row, first, band, [meaning(place) for place in band]):
            return edge
        edge = band[-1] if band else edge
        if foreign:
            return edge


def _continues(sheet: Sheet, row: int, first: int, band: range, meanings: list[str]) -> bool:
    """Whether columns beyond an empty one have headers in the same row, and no labels of their own for the rows."""
    if not band or not any(sheet.cell(first, place) is not None for place in band):
        return False
    if band.step < 0:
        return len(band) == 1 or any(meanings)
    return any(meanings) and not {"name", "row_number", "hour"} & set(meanings) and sheet.cell(row, band[0]) is not None


def _size(cell: Cell) -> float:
    return abs((to_number(cell, ".") if isinstance(cell, str) else cell) or 0.0)


def _starts_other_data(label: str, has_one_number: bool) -> bool:
    """A line such as 'Demand, 850' under the units. A unit may well be named Wind or H, though."""
    meaning = recognise(label).meaning
    return (meaning in ("hour", "demand") and len(label) > 1) or (meaning in PERIOD_HEADERS and has_one_number)


def last_record(sheet: Sheet, first: int, left: int, right: int, key: int, kind: str) -> int:
    """The last row of a table whose first record and key column are known."""

    def pattern(row: int, test: Callable[[Cell], bool]) -> set[int]:
        return {i for i, cell in enumerate(sheet.rows[row][left : right + 1], left) if test(cell)}

    numbers, texts, last = pattern(first, is_numeric), pattern(first, is_label), first
    times = [i for i in range(left, right + 1) if kind == "periods" and looks_timed(sheet.cell(first, i))]
    is_count = cache(is_numeric)  # A year or an hour repeats down a long table.
    for row in range(first + 1, len(sheet.rows)):
        if times and row - last <= _LONGEST_GAP and looks_timed(sheet.cell(row, times[0])):
            last = row  # Whatever stands beside a time belongs to the series.
            continue
        if kind == "periods" and row == last + 1 and is_count(sheet.cell(row, left)):
            last = row
            continue
        own_numbers, own_texts = pattern(row, is_numeric), pattern(row, is_label)
        cell, name = sheet.cell(row, key), cell_text(sheet.cell(row, left))
        if any(is_total(sheet.cell(row, i)) for i in own_texts) and not recognise(name).meaning:
            last = row
        elif not own_numbers:
            is_header = any(recognise(cell_text(sheet.cell(row, i))).meaning for i in own_texts - {left} | {key})
            has_bad_key = key in own_texts and (len(numbers) == 1 or key != left)  # At the left, it may be a footnote.
            amid_numbers = is_numeric(sheet.cell(row + 1, key)) or cell_text(cell)[:1].isdigit()
            repeated = any(sheet.rows[row] == sheet.rows[r] for r in range(max(first - 2, 0), first))
            if row == last + 1 and has_bad_key and amid_numbers and not is_header:
                last = row  # A mistyped value, which must be reported.
            elif row - last > _LONGEST_GAP or (key in own_texts and not repeated and len(own_texts) > len(texts)):
                break
        elif kind == "units" and _starts_other_data(name, len(own_numbers) == 1 < len(numbers) - 1):
            break
        elif row == last + 1:
            last = row
        else:  # After a gap, only a row that looks like the others continues the table.
            alike = (
                not is_empty(cell) and texts & {left} == own_texts & {left} and 3 * len(own_numbers) > 2 * len(numbers)
            )
            spills = sheet.cell(row, right + 1) is not None and sheet.cell(first, right + 1) is None
            if (
                not alike
                or spills
                or (not texts and _size(cell) < _LEAST_RELATIVE_SIZE * _size(sheet.cell(first, key)))
            ):
                break
            if kind == "periods" and any(pattern(r, is_label) for r in range(last + 1, row)):
                break
            last = row
    return last


def number_blocks(sheet: Sheet, taken: Sequence[Region]) -> list[Region]:
    """Rectangles of numbers outside the taken regions: consecutive rows whose runs of numbers start and end alike."""
    blocks: list[Region] = []
    open_blocks: dict[_Run, int] = {}
    for row, cells in enumerate(sheet.rows):
        if any(region.holds(row, 0) and region.holds(row, len(cells) - 1) for region in taken):
            continue
        runs, start = [], None
        for column, cell in enumerate([*cells, None]):
            if is_numeric(cell) and not any(region.holds(row, column) for region in taken):
                start = column if start is None else start
            elif start is not None:
                runs.append(_Run(start, column - 1))
                start = None
        for run in runs:
            index = open_blocks.get(run)
            if index is not None and blocks[index].bottom == row - 1:
                blocks[index] = blocks[index]._replace(bottom=row)
            else:
                open_blocks[run] = len(blocks)
                blocks.append(Region(row, run.left, row, run.right))
    return blocks
