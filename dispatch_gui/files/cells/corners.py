"""Restores the first cell of a header that R or GAMS wrote without one over the rows' names."""

import re
from itertools import takewhile

from dispatch_gui.files.cells.separators import SPACES
from dispatch_gui.files.cells.sheet import Cell, is_label, is_numeric

# Headers that cannot stand over a column of names.
_QUANTITY = re.compile(
    r"([a-f]\d?|alpha|beta|gamma)\b|p?g?[ _.]?(min|max)|cap|cost|price|const|linear|quad|marginal|ramp|demand|load",
    re.IGNORECASE,
)
_ROWS_COMPARED = 50  # Enough to tell a short header from a few rows with a cell too many.


def _length(row: list[Cell]) -> int:
    return max((index for index, cell in enumerate(row, 1) if cell is not None), default=0)


def restore_corners(rows: list[list[Cell]], lines: list[str], separator: str) -> list[list[Cell]]:
    """`lines` are the first rows as they were written."""
    for index, header in enumerate(rows[: len(lines) - 1]):
        if not header or header[0] is None or _length(rows[min(index + 1, len(rows) - 1)]) != len(header) + 1:
            continue
        body = list(takewhile(lambda row: any(map(is_numeric, row)), rows[index + 1 : index + 1 + _ROWS_COMPARED]))
        if not body or any(len(row) <= len(header) or _length(row) > len(header) + 1 for row in body):
            continue
        if _lacks_corner(header, body, lines[index], lines[index + 1], separator):
            rows[index] = [None, *header]
    return rows


def _lacks_corner(header: list[Cell], body: list[list[Cell]], line: str, next_line: str, separator: str) -> bool:
    names = [row[0] for row in body]
    if len(set(names)) < len(names):
        return False
    if set(names) >= set(header) and len(header) > 1:
        return True  # A matrix.
    if not all(map(is_label, header)):
        return False
    if separator == SPACES and (first := re.match(r"\s*\S+", next_line)) and not line[: first.end()].strip():
        return True  # The place over the names is left blank.
    if line.startswith('"') and re.match(r'"\d+"', next_line) and not next_line.rstrip().endswith('"'):
        return True  # R quotes its row numbers.
    quantities = [column for column, cell in enumerate(header) if _QUANTITY.match(str(cell))]
    if 0 in quantities and len(names) > 1 and names == [str(number) for number in range(1, len(names) + 1)]:
        return True

    def is_text(column: int) -> bool:
        return all(is_label(row[column]) for row in body)

    if 0 in quantities and is_text(0):
        return True
    return any(map(is_text, quantities)) and not any(is_text(column + 1) for column in quantities)
