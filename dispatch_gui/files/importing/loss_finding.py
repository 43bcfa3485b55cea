"""Finds the loss coefficients in a file."""

import re

from dispatch_gui.files.cells import cell_text, is_label
from dispatch_gui.files.importing.blocks import as_losses
from dispatch_gui.files.importing.finder import Finder
from dispatch_gui.files.importing.headers import letters_and_digits
from dispatch_gui.files.importing.meanings import PER_UNIT

_LOSS_TITLE = re.compile(r"b|bij|.*(loss|kron|bcoef|bmatrix|bmn).*")
_LOSS_TITLE_ROWS = 3  # How far above a matrix its title may be.


def find_losses(finder: Finder, units: int = 0) -> None:
    asked_for, units = bool(units), units or len(finder.view(finder.tables[0]).rows)
    for sheet in finder.sheets if units > 1 or asked_for else ():
        blocks = finder.blocks(sheet)
        for block in blocks:
            table = as_losses(sheet, block, blocks, units)
            if table is None or max(map(abs, finder.view(table).values(units - 1)[:units]), default=1) >= 1:
                continue
            nearby = [
                sheet.name,
                *(
                    cell_text(sheet.cell(row, column))
                    for row in range(block.top - _LOSS_TITLE_ROWS, block.top + 1)
                    for column in range(block.left - 1, block.left + 2)
                ),
            ]
            if any(re.search(r"\bp\.?u\b|per[ -]unit", text, re.IGNORECASE) for text in nearby):
                table = table.with_unit(PER_UNIT)
            if any(re.search(r"10\s*\^|10\s*[-−⁻]|\de-\d|[x×*]\s*10", text) for text in nearby if is_label(text)):
                finder.ask(f"The heading of {table.place} may state a factor, which is not applied.")
            titles = (letters_and_digits(re.sub(r"[\[(].*", "", text)) for text in nearby)
            if not asked_for and not any(_LOSS_TITLE.fullmatch(title) for title in titles):
                finder.ask(f"The square table in {table.place} may be the loss matrix.")
            finder.tables.append(table)
            return
