"""Saves a case in the format that the file's name asks for."""

from collections.abc import Sequence
from pathlib import Path

from dispatch_gui.files.cells import UNASKED, Guard, Written, replace_file, require_suffix, require_writable
from dispatch_gui.files.native import INSTRUCTIONS, case_to_json, require_replaceable, save_workbook, template_case
from dispatch_gui.model import Case

CASE_SUFFIXES = (".xlsx", ".json")


def require_target(path: Path, suffixes: Sequence[str]) -> None:
    """Fail before the work, rather than after it, if its result could not be saved here."""
    require_suffix(path, suffixes)
    require_writable(path)
    if path.suffix.lower() == ".xlsx":
        require_replaceable(path)


def save_case(case: Case, path: Path, guard: Guard = UNASKED) -> Written:
    require_suffix(path, CASE_SUFFIXES)
    if path.suffix.lower() == ".json":
        return replace_file(path, case_to_json(case).encode(), guard)
    return save_workbook(path, case, [INSTRUCTIONS], active="Units", guard=guard)


def save_template(path: Path, guard: Guard = UNASKED) -> Written:
    return save_workbook(path, template_case(), [INSTRUCTIONS], guard=guard)
