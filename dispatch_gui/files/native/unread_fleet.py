"""Tells of what a workbook of format 1 holds that format 2 would read."""

from collections.abc import Collection

from dispatch_gui.files.native.case_tables import NETWORK_BASE, VERSION_LABEL
from dispatch_gui.files.native.fleet_tables import FLEET_SHEETS, TIME
from dispatch_gui.files.native.sheet_reader import SheetReader, header_key
from dispatch_gui.model import FLEET_FIELDS, FLEET_RULES, SETTING_FIELDS, name_some

_COLUMNS = {"Units": FLEET_FIELDS, "Periods": (TIME,)}
_SETTINGS = (*(field.label for field in (*SETTING_FIELDS, NETWORK_BASE)), *sorted(rule.label for rule in FLEET_RULES))


def unread_fleet_notices(cells: SheetReader, settings: Collection[str]) -> list[str]:
    """After the sheets of format 1 have been read. `settings` holds the keys of the labels on the sheet Case."""
    parts = [f"the sheet {title}" for title in FLEET_SHEETS if cells.find(title)]
    for title, fields in _COLUMNS.items():
        if (sheet := cells.find(title)) and (headed := cells.headed.get(sheet.name)):
            headers = {header_key(cell) for cell in headed.sheet.rows[headed.top]}
            parts += [f"{field.label} on {title}" for field in fields if header_key(field.label) in headers]
    parts += [f"{label} on Case" for label in _SETTINGS if header_key(label) in settings]
    if not parts:
        return []
    return [
        f"Taken for your own and not read, since the workbook has format 1: {name_some(parts)}. "
        f"To have such data read as part of the case, set {VERSION_LABEL} on the sheet Case to 2."
    ]
