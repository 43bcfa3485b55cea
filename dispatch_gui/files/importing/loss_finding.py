"""Finds the loss coefficients in a file."""

import re
from collections.abc import Iterator

from dispatch_gui.files.cells import Sheet, cell_text, is_label
from dispatch_gui.files.importing.blocks import as_losses
from dispatch_gui.files.importing.finder import Finder
from dispatch_gui.files.importing.headers import letters_and_digits
from dispatch_gui.files.importing.losses.layouts import bare_list, headed_lists, labelled_matrices, with_labels
from dispatch_gui.files.importing.mapping import Column, Region, TableMapping
from dispatch_gui.files.importing.meanings import LOSS_COLUMNS, PER_UNIT

_LOSS_TITLE = re.compile(r"b|bij|.*(loss|kron|bcoef|bmatrix|bmn).*")
_LOSS_TITLE_ROWS = 3  # How far above a matrix its title may be.


def find_losses(finder: Finder, units: int = 0) -> None:
    asked_for, units = bool(units), units or len(finder.view(finder.tables[0]).rows)
    if finder.known() & LOSS_COLUMNS:
        return
    if not asked_for and (beside := _matrix_among_units(finder)):
        finder.tables.append(beside)
        finder.ask(f"The columns in {beside.place} may be the loss matrix.")
        return
    for sheet in finder.sheets if units > 1 or asked_for else ():
        for table in _candidates(finder, sheet, units, asked_for):
            finder.tables.append(_judged(finder, sheet, table, asked_for))
            return


def _matrix_among_units(finder: Finder) -> TableMapping | None:
    """Columns B1, B2 and so on, one for each unit."""
    table, view = finder.tables[0], finder.view(finder.tables[0])
    found = [i for i, c in enumerate(table.columns) if not c.meaning and re.fullmatch(r"(?i)bi?[ _]?\d+", c.header)]
    if not 1 < len(found) == len(view.rows) or found[-1] - found[0] >= len(found):
        return None
    if any(abs(value) >= 1 for column in found for value in view.values(column)):
        return None
    region = Region(*view.at(view.rows[0], found[0]), *view.at(view.rows[-1], found[-1])).turned(table.transposed)
    return TableMapping(
        "losses", table.sheet, region, (Column("", "loss"),) * len(found), table.transposed, grows=False
    )


def _candidates(finder: Finder, sheet: Sheet, units: int, asked_for: bool) -> Iterator[TableMapping]:
    yield from (table for table in headed_lists(sheet) if not finder.overlaps(table))
    labelled = [table for table in labelled_matrices(sheet) if not finder.overlaps(table)]
    yield from (table for table in labelled if "loss_linear" in table.meanings)
    blocks = finder.blocks(sheet)
    for block in blocks:
        table = as_losses(sheet, block, blocks, units)
        if table and max(map(abs, finder.view(table).values(units - 1)[:units]), default=1) < 1:
            named = with_labels(sheet, table)
            yield table if finder.overlaps(named) else named
    yield from labelled
    if asked_for and (table := bare_list(sheet, units)):
        if "loss_to" not in table.meanings and not re.search(r"(?i)coef|\bb(i[ij])?\b", table.columns[-1].header):
            finder.ask(f"The column in {table.place} is taken as each unit's Bii, so that it loses Bii·P².")
        yield table


def _judged(finder: Finder, sheet: Sheet, table: TableMapping, asked_for: bool) -> TableMapping:
    """With the unit that its headings state, and any question that they raise."""
    top, left = table.region.top + table.header_rows, table.region.left + table.meanings.index("loss")
    rows = range(top - table.header_rows - _LOSS_TITLE_ROWS, top + 1)
    columns = range(table.region.left - 1, left + 2)
    places = ((row, column) for row in rows for column in columns if not finder.taken(sheet, row, column))
    nearby = [sheet.name, *(cell_text(sheet.cell(row, column)) for row, column in places)]
    if any(re.search(r"\bp\.?u\b|per[ -]unit", text, re.IGNORECASE) for text in nearby):
        table = table.with_unit(PER_UNIT)
    if any(re.search(r"10\s*\^|10\s*[-−⁻]|\de-\d|[x×*]\s*10|%|/\s*[kG]W", text) for text in nearby if is_label(text)):
        finder.ask(f"The heading of {table.place} may state a factor, which is not applied.")
    titles = (letters_and_digits(re.sub(r"[\[(].*", "", text)) for text in nearby)
    if not asked_for and not any(_LOSS_TITLE.fullmatch(title) for title in titles):
        finder.ask(f"The square table in {table.place} may be the loss matrix.")
    return table
