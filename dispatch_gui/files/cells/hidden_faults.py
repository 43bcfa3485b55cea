"""A second look at .ods, .xls and .xlsb files, for the cells that python-calamine wrongly gives as blanks."""

import io
import re
import zipfile
from collections import defaultdict
from itertools import product
from xml.parsers import expat

from dispatch_gui.files.cells.sheet import MOST_CELLS, Address, Uncalculated, column_letters
from dispatch_gui.model import name_some

# By sheet and cell: an error's text, a formula without a value, or "" for a formula that may have no value.
Faults = dict[str, dict[Address, str]]

_BINARY_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}
_OTHER_ERROR = "#ERROR!"
_ERROR_TEXT = re.compile(r"#[A-Z/0]+[!?]|#N/A|Err:\d+")
_ODS_CELLS = ("table-cell", "covered-table-cell")
_CONSEQUENCE = "A blank ramp or reserve limit is no limit."
UNCHECKED = f"The file could not be searched for error cells, so any in it were read as blanks. {_CONSEQUENCE}"


def find_faults(data: bytes) -> Faults | None:
    """None if the second reader cannot read the file."""
    try:
        if not data.startswith(b"PK"):
            return _xls_faults(data)
        archive = zipfile.ZipFile(io.BytesIO(data))
        return (
            _OdsScan(archive.read("content.xml")).faults if "content.xml" in archive.namelist() else _xlsb_faults(data)
        )
    except Exception:  # The parsers raise whatever they stumble on, and the first reader may still succeed.
        return None


def doubtful_blanks(faults: Faults) -> list[str]:
    """These formats store a formula that was never calculated like one that gives empty text, so both open."""
    return [
        f"Sheet '{sheet}': the formula in {name_some(cells)} has an empty value and was read as a blank. {_CONSEQUENCE}"
        for sheet, found in faults.items()
        if (cells := [f"{column_letters(at.column)}{at.row + 1}" for at, fault in found.items() if not fault])
    ]


def _xls_faults(data: bytes) -> Faults:
    import xlrd

    faults: Faults = defaultdict(dict)
    book = xlrd.open_workbook(file_contents=data, logfile=io.StringIO(), ragged_rows=True)
    for sheet in book.sheets():
        for row in range(sheet.nrows):
            for column, cell in enumerate(sheet.row(row)):
                if cell.ctype == xlrd.XL_CELL_ERROR:
                    faults[sheet.name][Address(row, column)] = _BINARY_ERRORS.get(cell.value, _OTHER_ERROR)
                elif cell.ctype == xlrd.XL_CELL_TEXT and not cell.value:
                    faults[sheet.name][Address(row, column)] = ""
    return faults


def _xlsb_faults(data: bytes) -> Faults:
    import pyxlsb
    from pyxlsb import biff12

    faults: Faults = defaultdict(dict)
    with pyxlsb.open_workbook(io.BytesIO(data)) as book:
        for name in book.sheets:
            with book.get_sheet(name) as sheet:
                row = 0
                for kind, record in sheet._reader:  # Its `rows` cannot tell an error from text.
                    if kind == biff12.ROW:
                        row = record.r
                    elif kind in (biff12.BOOLERR, biff12.FORMULA_BOOLERR):
                        faults[name][Address(row, record.c)] = _BINARY_ERRORS.get(int(record.v, 16), _OTHER_ERROR)
                    elif kind == biff12.FORMULA_STRING and not record.v:
                        faults[name][Address(row, record.c)] = ""
    return faults


class _OdsScan:
    """Goes by the usual prefixes rather than by namespaces, as python-calamine does."""

    def __init__(self, content: bytes) -> None:
        self.faults: Faults = defaultdict(dict)
        self._sheet = ""
        self._row = self._column = 0
        self._rows_repeated = 1
        self._cell: dict[str, str] = {}
        self._shown: list[str] | None = None  # None until the cell has a paragraph.
        self._in_comment = False
        parser = expat.ParserCreate()
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler, parser.EntityDeclHandler = self._characters, self._refuse
        parser.Parse(content, True)

    @staticmethod
    def _refuse(*declaration: object) -> None:
        raise ValueError("A spreadsheet declares no entities.")

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "table:table":
            self._sheet, self._row = attributes.get("table:name", ""), 0
        elif tag == "table:table-row":
            self._column, self._rows_repeated = 0, int(attributes.get("table:number-rows-repeated", 1))
        elif tag.removeprefix("table:") in _ODS_CELLS:
            self._cell, self._shown = attributes, None
        elif tag == "office:annotation":
            self._in_comment = True
        elif tag == "text:p" and not self._in_comment:
            self._shown = self._shown or []

    def _characters(self, text: str) -> None:
        if self._shown is not None and not self._in_comment:
            self._shown.append(text)

    def _end(self, tag: str) -> None:
        if tag == "office:annotation":
            self._in_comment = False
        elif tag == "table:table-row":
            self._row += self._rows_repeated
        elif tag.removeprefix("table:") in _ODS_CELLS:
            repeated = int(self._cell.get("table:number-columns-repeated", 1))
            if (fault := self._fault()) is not None:
                found = self.faults[self._sheet]
                if len(found) + repeated * self._rows_repeated > MOST_CELLS:
                    raise ValueError("Too many cells.")
                for down, across in product(range(self._rows_repeated), range(repeated)):
                    found[Address(self._row + down, self._column + across)] = fault
            self._column, self._shown = self._column + repeated, None

    def _fault(self) -> str | None:
        kind, formula = self._cell.get("office:value-type"), self._cell.get("table:formula")
        shown = "".join(self._shown or ()).strip()
        if "error" in (kind, self._cell.get("calcext:value-type")) or (formula and _ERROR_TEXT.fullmatch(shown)):
            return shown or _OTHER_ERROR
        if not formula or any(
            self._cell.get(f"office:{key}value") for key in ("", "string-", "boolean-", "date-", "time-")
        ):
            return None
        if kind == "string":
            return None if shown else ""
        return "" if self._shown is not None and not shown else Uncalculated(formula.removeprefix("of:"))
