"""One CSV file of the folder: named columns, and cells that may be blank or infinite."""

import csv
import io
import math
from collections.abc import Iterator
from pathlib import Path

from dispatch_gui.files.cells import Cell, Sheet, cell_text, decode, naming, read_bytes, text_sheet
from dispatch_gui.model import InputError

_TRUTHS = {"true": True, "1": True, "1.0": True, "false": False, "0": False, "0.0": False}


def _split_on_commas(text: str) -> Iterator[list[Cell]]:
    reader = csv.reader(io.StringIO(text, newline=None), skipinitialspace=True)
    try:
        for cells in reader:
            yield [cell.strip() or None for cell in cells]
    except csv.Error as error:
        raise InputError(f"Line {reader.line_num} cannot be read: {error}.") from None


class CsvTable:
    """Its first column labels the rows. A file that is absent has no rows."""

    def __init__(self, path: Path) -> None:
        self.path = path
        with naming(path):
            text = decode(read_bytes(path)).text if path.exists() else ""
            header = text.lstrip().partition("\n")[0]
            self._as_written = not any(mark in header for mark in ";\t") and not header.startswith("sep=")
            self._sheet = Sheet("", lambda: _split_on_commas(text), ".") if self._as_written else text_sheet(text)
            filled = [index for index, cells in enumerate(self._sheet.rows) if cells]
        self.rows = filled[1:]
        self.columns: dict[str, int] = {}
        for column, cell in enumerate(self._sheet.rows[filled[0]] if filled else ()):
            if self.columns.setdefault(cell_text(cell), column) != column and cell:
                raise InputError(f"{self.place(filled[0])}: the column '{cell}' appears twice.")
        width = len(self._sheet.rows[filled[0]]) if filled else 0
        if (longer := next((row for row in self.rows if len(self._sheet.rows[row]) > width), None)) is not None:
            raise InputError(f"{self.place(longer)}: it has more cells than the header, which must be the first line.")

    def place(self, row: int) -> str:
        return f"{self.path.name}, line {row + 1}"

    def label(self, row: int) -> str:
        return self._sheet.text(row, 0)

    def text(self, row: int, header: str) -> str:
        return self._sheet.text(row, self.columns.get(header, -1))

    def number(self, row: int, header: str, default: float) -> float:
        if not (text := self.text(row, header)):
            return default
        if self._as_written or text.lstrip("+-").casefold() in ("inf", "nan"):
            try:
                return default if math.isnan(value := float(text)) else value
            except ValueError:
                pass
        with naming(self.path):
            typed = self._sheet.number(row, self.columns[header])
        if typed is None:
            raise InputError(f"{self.place(row)}: '{header}' is '{text}', which is not a number.")
        return typed

    def flag(self, row: int, header: str, default: bool) -> bool:
        if (text := self.text(row, header)) and text.casefold() not in _TRUTHS:
            raise InputError(f"{self.place(row)}: '{header}' must be True or False, not '{text[:40]}'.")
        return _TRUTHS.get(text.casefold(), default)
