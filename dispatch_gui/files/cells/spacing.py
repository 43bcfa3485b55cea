"""Splits text whose columns are set apart by spaces, where their places may tell more than their count."""

import re

from dispatch_gui.files.cells.sheet import Cell, is_label, is_numeric

# A bracketed unit stays with its header, and the title of a GAMS table in one piece.
_WORDS = re.compile(r'^\s*(?i:table) +\w+ ?\(.*|"[^"]*"|\S+(?: ?[\[(][^\d\s][^\])]*[\])])?')


def split_on_spaces(text: str) -> list[list[Cell]]:
    lines = [line.rstrip("; \t") for line in text.split("\n")]  # GAMS and MATLAB end a table or a row with a semicolon.
    rows: list[list[Cell]] = [[word.strip('"') for word in _WORDS.findall(line)] for line in lines]
    if len({len(row) for row in rows if row}) <= 1:
        return rows
    is_indented = next(line for line in lines if line).startswith(" ")
    if not is_indented and (phrases := _split_on_wide_gaps(lines)):
        return phrases
    for index, header in enumerate(rows):
        if len(header) > 1 and lines[index].startswith(" ") and all(map(is_label, header)):
            end = index + 1
            while end < len(rows) and any(map(is_numeric, rows[end])):
                end += 1
            has_blanks = any(len(row) <= len(header) for row in rows[index + 1 : end])
            if has_blanks and (placed := _under_headers(lines[index], lines[index + 1 : end])):
                rows[index:end] = [[None, *header], *placed]
    return rows


def _split_on_wide_gaps(lines: list[str]) -> list[list[Cell]] | None:
    """Names and headers may hold single spaces, if wider gaps give an even table with its numbers apart."""
    rows: list[list[Cell]] = []
    width = 0
    for line in lines:
        cells = re.split(r"\s{2,}", line.strip()) if line else []
        width = width or len(cells)
        if cells and (len(cells) != width or width == 1 or any(map(_holds_numbers_alone, cells))):
            return None
        rows.append([cell.strip('"') for cell in cells])
    return rows


def _holds_numbers_alone(cell: str) -> bool:
    return " " in cell and all(map(is_numeric, cell.split()))


def _under_headers(header: str, lines: list[str]) -> list[list[Cell]] | None:
    """As in GAMS, a value belongs to the header that it stands under. None unless the columns line up."""
    headers = list(_WORDS.finditer(header))
    rows = []
    for line in lines:
        name, *values = _WORDS.finditer(line)
        if name.end() > headers[0].start():
            return None
        row: list[Cell] = [name[0].strip('"'), *[None] * len(headers)]
        for value in values:
            above = [
                i for i, each in enumerate(headers, 1) if each.start() < value.end() and value.start() < each.end()
            ]
            if len(above) != 1 or row[above[0]] is not None:
                return None
            row[above[0]] = value[0].strip('"')
        rows.append(row)
    return rows if "\t" not in header and all(any(column) for column in zip(*rows, strict=True)) else None
