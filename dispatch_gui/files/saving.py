"""Saves a case in the format that the file's name asks for."""

from collections.abc import Sequence
from pathlib import Path

from dispatch_gui.files.cells import require_suffix, require_writable, write_atomically
from dispatch_gui.files.native import INSTRUCTIONS, case_to_json, replaceable_sheets, save_workbook, template_case
from dispatch_gui.model import Case

CASE_SUFFIXES = (".xlsx", ".json")


def require_target(path: Path, suffixes: Sequence[str]) -> None:
    """Fail before the work, rather than after it, if its result could not be saved here."""
    require_suffix(path, suffixes)
    require_writable(path)
    if path.suffix.lower() == ".xlsx":
        replaceable_sheets(path)


def save_case(case: Case, path: Path) -> None:
    require_suffix(path, CASE_SUFFIXES)
    if path.suffix.lower() == ".json":
        write_atomically(path, case_to_json(case).encode())
    else:
        save_workbook(path, case, [INSTRUCTIONS], active="Units")


def save_template(path: Path) -> None:
    save_workbook(path, template_case(), [INSTRUCTIONS])
