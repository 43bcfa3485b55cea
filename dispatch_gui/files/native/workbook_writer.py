"""Writes a case and its reports as a workbook, without harming anything that the user put in the target."""

import io
import re
import zipfile
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

import openpyxl
from openpyxl import Workbook

from dispatch_gui import about
from dispatch_gui.files.cells import (
    Table,
    read_bytes,
    read_source,
    require_suffix,
    require_writable,
    write_atomically,
    write_table,
)
from dispatch_gui.files.native.case_tables import case_tables, settings_table
from dispatch_gui.files.native.workbook_reader import WorkbookReader, is_own_workbook
from dispatch_gui.model import Case, InputError, name_some

CHART_SHEET = "Chart"
_DRAWING = re.compile(r"xl/drawings/drawing\d+\.xml")
_CANNOT_BE_KEPT = re.compile(r"xl/(pivot|media/|vbaProject|slicer|threadedComments|embeddings/|connections)")


class TargetSheets(NamedTuple):
    """The names of the sheets in a workbook that is about to be saved over."""

    own: list[str]  # The product wrote these, and replaces them.
    added: list[str]  # The user's, which are kept.


def save_workbook(
    path: Path, case: Case, reports: Sequence[Table], draw: Callable[[Workbook], None] | None = None, active: str = ""
) -> None:
    """The reports, then a chart if `draw` adds one, then the case, then the sheets that the user had added."""
    require_suffix(path, (".xlsx",))
    require_writable(path)
    inputs = case_tables(case)
    titles = [*(table.title for table in reports), *([CHART_SHEET] if draw else []), *(table.title for table in inputs)]
    book = _users_sheets(path, titles)
    for position, table in enumerate((*reports, *inputs, settings_table(case, titles))):
        write_table(book, table, position)
    if draw:
        book.create_sheet(CHART_SHEET, min(2, len(reports)))
        draw(book)
    book.active = book.sheetnames.index(active) if active else 0
    for sheet in book.worksheets:
        sheet.sheet_view.tabSelected = sheet is book.active
    book.properties.creator = about.NAME
    data = io.BytesIO()
    book.save(data)
    write_atomically(path, data.getvalue())


def _refusal(path: Path, cause: str) -> InputError:
    return InputError(f"{path.name} was left as it is: {cause}. Save under another name.")


def replaceable_sheets(path: Path) -> TargetSheets:
    """Refuses a target where saving would lose something."""
    if not path.exists() or not path.stat().st_size:
        return TargetSheets(own=[], added=[])
    try:
        source = read_source(path)
        reader = WorkbookReader(source) if is_own_workbook(source) else None
        if reader:
            reader.case()
    except InputError as error:
        raise _refusal(path, f"its contents cannot be checked ({str(error).rstrip('.')})") from None
    data = io.BytesIO(read_bytes(path))
    if reader is None or not zipfile.is_zipfile(data):
        raise _refusal(path, "this application did not write it")
    if reader.additions:
        raise _refusal(path, f"saving would lose {name_some(reader.additions, 3)}")
    names, parts = [sheet.name for sheet in source.sheets], zipfile.ZipFile(data).namelist()
    own = [name for name in names if name in reader.own_sheets]
    drawings, own_drawings = sum(bool(_DRAWING.match(part)) for part in parts), int(CHART_SHEET in own)
    if drawings > own_drawings or any(map(_CANNOT_BE_KEPT.match, parts)):
        raise _refusal(path, "saving would lose its charts, pictures, pivot tables or macros")
    return TargetSheets(own, added=[name for name in names if name not in own])


def _users_sheets(path: Path, titles: Sequence[str]) -> Workbook:
    own, added = replaceable_sheets(path)
    if taken := [name for name in added if name.casefold() in {title.casefold() for title in titles}]:
        raise _refusal(path, f"your sheet '{taken[0]}' has a name that the application needs")
    book = openpyxl.load_workbook(io.BytesIO(read_bytes(path)), rich_text=True) if added else openpyxl.Workbook()
    for name in own if added else book.sheetnames:
        del book[name]
    return book
