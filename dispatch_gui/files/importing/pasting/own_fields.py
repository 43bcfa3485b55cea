"""Pasted columns that are headed as the window's own grids are: commitment, start costs and stores."""

import re
from collections.abc import Callable, Sequence
from itertools import zip_longest

from dispatch_gui.files.cells import is_blank
from dispatch_gui.files.importing.vocabulary import letters_and_digits, recognise
from dispatch_gui.model import (
    FLEET_FIELDS,
    START_FIELDS,
    STORE_FIELDS,
    Field,
    InputError,
    Value,
    parse_flag,
    scaled,
)

Cells = list[list[str]]
NumberReader = Callable[[str, str], float | None]  # From a text and the block's decimal mark.

_FIELDS = {"units": FLEET_FIELDS, "starts": START_FIELDS, "storage": STORE_FIELDS}
# Besides a field's label and key. Matched against a header's letters and digits alone.
_SPELLINGS = {
    "units": {"group": "category|technology"},
    "starts": {"after_hours": "hours(off)?|(time)?off|after|lag", "cost": "start(up)?costs?"},
    "storage": {"name": "store|storage|battery", "energy_max": "energy(capacity)?"},
}
_SIZES = {
    "MW": {"mw": 1.0, "kw": 1e-3, "gw": 1e3},
    "MWh": {"mwh": 1.0, "kwh": 1e-3, "gwh": 1e3},
    "h": {"h": 1.0, "hr": 1.0, "hrs": 1.0, "hours": 1.0, "min": 1 / 60, "minutes": 1 / 60, "days": 24.0},
    "": {"%": 0.01, "pu": 1.0, "p.u.": 1.0, "-": 1.0},
}
_MONEY = re.compile(r"(?:[$€£¥₹]|rs\.?|(?!cts?\b)[a-z]{3})(?:/(?P<per>[kmg]wh|h))?")  # No cents, no thousands.
_WITH_UNIT = re.compile(r"(?P<name>.*?)\s*[\[(](?P<unit>[^\[\]()]*)[\])]", re.DOTALL)


def turned(block: Cells) -> Cells:
    return [list(line) for line in zip_longest(*block, fillvalue="")]


def name_and_unit(header: str) -> tuple[str, str]:
    found = _WITH_UNIT.fullmatch(header.strip())
    return (found["name"], found["unit"].strip()) if found else (header.strip(), "")


def field_headed(header: str, table: str) -> Field | None:
    word = letters_and_digits(name := name_and_unit(header)[0])
    usual = "" if recognise(name).unit or "per" in word else recognise(name).meaning  # With no unit among its words.
    for field in _FIELDS.get(table, ()):
        own = (letters_and_digits(field.label), letters_and_digits(field.key.rpartition(".")[2]))
        if word in own or usual == field.key or (word and re.fullmatch(_SPELLINGS[table].get(field.key, ""), word)):
            return field
    return None


def unit_factor(field: Field, written: str, header: str) -> float:
    """What turns numbers in the written unit into the field's."""
    unit = written.casefold().replace(" ", "")
    if not unit or field.kind is not float:
        return 1.0
    if unit in _SIZES.get(field.unit, {}):
        return _SIZES[field.unit][unit]
    money = _MONEY.fullmatch(unit) if "{c}" in field.unit and unit not in _SIZES["MWh"] else None
    per = field.unit.partition("/")[2]
    if money and (money["per"] or "") == per.casefold():
        return 1.0
    if money and money["per"] in _SIZES["MWh"] and per == "MWh":
        return 1 / _SIZES["MWh"][money["per"]]
    wanted = field.unit.format(c="money") or "shares of 1"
    raise InputError(f"'{header}' is in {written}, which cannot be converted to {wanted}. Nothing was pasted.")


def column_values(field: Field, factor: float, cells: Sequence[str], decimal: str, number: NumberReader) -> list[Value]:
    def value(text: str) -> Value:
        if field.kind is str:
            return text
        if is_blank(text):
            return None
        if field.kind is bool:
            if (flag := parse_flag(text)) is None:
                raise InputError(f"{field.label} takes yes or no, not '{text[:40]}'.")
            return flag
        is_share = not field.unit and text.endswith("%")
        read = number(text.rstrip("% ") if is_share else text, decimal)
        return read and scaled(read, 0.01 if is_share else factor)

    values = {text: value(text.strip()) for text in set(cells)}
    return [values[text] for text in cells]
