"""The unit of a series, where the text above its table gives it."""

import re
from typing import NamedTuple

from dispatch_gui.files.cells import cell_text
from dispatch_gui.files.importing.view import View
from dispatch_gui.files.importing.vocabulary import PER_PERIOD

_PREFIXES = {"kilo": "k", "mega": "m", "giga": "g", "tera": "t"}
_SPELLED = re.compile(rf"({'|'.join(_PREFIXES)})?watts?([ -]?hours?)?")
_UNIT = re.compile(r"(?<![a-z])([kmgt]wh?|wh|(?:(?<=in )|(?<=: )|(?<=[(\[]))w)(?![a-z\d])")
_OF_A_FIGURE = re.compile(r"(\d(?<!20[1-4]\d)|/|\bper) ?$")  # As in 'the 500 kW site' and 'EUR/MWh'.
_SCALED = re.compile(r"thousand|million|\b(in|x) 10|[×(']\s?1?,?000|万")
_OTHER_SUBJECT = re.compile(r"capacity|rating|rated|installed|peak|(/|per )(day|week|month|year|a\b)")
_HOURLY = re.compile(r" ?(/|per )(h|hr|hour)\b")


class TitleUnit(NamedTuple):
    unit: str  # Empty if none is given, or none that is certain.
    doubt: str = ""  # The line that may give one.


def _in_symbols(line: str) -> str:
    return _SPELLED.sub(lambda found: f"{_PREFIXES.get(found[1], '')}w{'h' * bool(found[2])}", line.casefold())


def _units_in(line: str) -> set[str]:
    """An empty text stands for one that cannot be used as it is."""
    text, units = _in_symbols(line), set()
    for found in _UNIT.finditer(text):
        if _SCALED.search(text):
            units.add("")
        elif not _OF_A_FIGURE.search(text[: found.start()]):
            symbol = found[0].removesuffix("h") if _HOURLY.match(text, found.end()) else found[0]
            known = (unit for unit in ("MW", "kW", "GW", *PER_PERIOD) if unit.casefold().split()[0] == symbol)
            units.add("" if symbol != "mw" and _OTHER_SUBJECT.search(text) else next(known, ""))
    return units


def unit_above(view: View) -> TitleUnit:
    lines = view.text_above()
    top = [cell_text(cell) for cell in view.sheet.rows[view.table.frame.top]]
    if view.table.header_rows > 1 and top and re.fullmatch(r"units?\W*", top[0].casefold()):
        lines.append(" ".join(top))  # It was taken for a row of headers.
    stated = {unit: line for line in lines for unit in _units_in(line)}
    if len(stated) > 1 or "" in stated:
        return TitleUnit("", next(line for unit, line in stated.items() if unit != "MW"))
    return TitleUnit(next(iter(stated), ""))
