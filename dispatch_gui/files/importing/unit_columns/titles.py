"""Units that a title or a footnote states for a table's columns, as in 'All capacities in kW; costs in cents/kWh'."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from dispatch_gui.files.importing.view import View
from dispatch_gui.files.importing.vocabulary import CURVE_OUTPUTS, MEANINGS, stated_factor, unit_for

_LONGEST_LINE = 400  # Characters. The rest is prose, and would only slow the patterns.
_PER = r"(?: ?/ ?| per )"
_COIN = r"(?:[$€£¥₹¢]|euros?|eur|usd|gbp|inr|rs\.?|dollars?|rupees?|(?:euro ?|us ?)?cents?|cts?|pence|paise|mills?)"
_MANY = r"(?:k|m|thousands?(?: of)?|millions?(?: of)?|lakhs?|1,?000)"
_MONEY = rf"(?:{_MANY} ?)?{_COIN}(?: ?'?000s?)?"
_POWER = "(?:[kmg]w|(?:kilo|mega|giga)watts?)"
_HOURLY = ("constant", "point_cost", "valve_amplitude")
_BY_ENERGY = ("linear", "variable_cost", "step_price", "block_price", "point_average")
_ANYTHING = r"\ball\b|values|figures|numbers|data|units?\W*$|^\W*(in)?\W*$"


class _Kind(NamedTuple):
    unit: str  # Patterns for how it is written, and for the words that come before it.
    subject: str
    meanings: tuple[str, ...]


_KINDS = (
    _Kind(rf"(?:mmbtu|btu|[kmg]j|kcal){_PER}[km]wh", "heat", ("heat_rate",)),
    _Kind(rf"{_MONEY}{_PER}(?:mm?btu|gj|gcal|therm|[km]wh[ _]?th)", "fuel|price", ("fuel_price",)),
    _Kind(rf"(?:{_MONEY}|[cp]){_PER}[kmg]wh", "cost|price|bid|offer|charge|tariff", _BY_ENERGY),
    _Kind(rf"(?:kg|g|t|tonnes?|tons?|lbs?){_PER}[km]wh", "emission|co2|nox|so2", ("emission.linear",)),
    _Kind(rf"{_MONEY}{_PER}(?:h|hr|hour|day|month|year)", "cost", _HOURLY),
    _Kind(rf"(?:{_POWER}|%){_PER}(?:\d+ ?)?(?:h|hr|hour|min|minute)s?", "ramp", ("ramp", "ramp_up", "ramp_down")),
    _Kind(_MONEY, "cost|price|money", (*_HOURLY, *_BY_ENERGY, "quadratic", "start_cost", "commitment.shutdown_cost")),
    _Kind(_POWER, "capacit|power|output|limit|p ?m(ax|in)|rating|generation", ("p_max", "p_min", *CURVE_OUTPUTS)),
)
_UNIT = re.compile(rf"(?<![a-z])(?:{'|'.join(f'({kind.unit})' for kind in _KINDS)})(?![a-z/])")
_OF_A_SERIES = re.compile(r"demand|(?<!no.)\bloads?\b|reserve|\bloss")
# A subject that names some of the columns of its kind.
_NARROWER = {
    "start": ("start_cost",),
    "fixed|no.?load": ("constant",),
    r"\bvom\b|o ?& ?m": ("variable_cost",),
    "fuel price": ("fuel_price",),
    "ramp": ("ramp", "ramp_up", "ramp_down"),
}


class _Statement(NamedTuple):
    unit: str
    meanings: tuple[str, ...]
    is_clear: bool


class TitleUnits(NamedTuple):
    units: dict[int, str]  # As written, for the columns whose headers state none.
    assumed: list[str]
    doubts: list[str]


def _statements(line: str) -> Iterator[_Statement]:
    text, start = line.casefold(), 0
    for found in _UNIT.finditer(text):
        before, start = re.split(r";|\. ", text[start : found.start()])[-1], found.end()
        is_amount = re.search(r"\d[ -]?$", before) or re.match(r" ?\d", text[start:])  # Such as 'a 500 kW plant'.
        if is_amount or _OF_A_SERIES.search(before):
            continue
        kind = _KINDS[(found.lastindex or 1) - 1]
        named = tuple(key for words, keys in _NARROWER.items() if re.search(words, before) for key in keys)
        is_clear = len(named) != 1 or " and " not in before
        is_clear &= bool(named or re.search(f"{kind.subject}|{_ANYTHING}", before))
        unit = re.sub(r"(?:(k)ilo|(m)ega|(g)iga)watts?", lambda word: f"{word[0][0]}w", found[0])
        yield _Statement(unit.replace(" per ", "/"), named or kind.meanings, is_clear)


def _changes_numbers(meaning: str, written: str) -> bool:
    unit, usual = unit_for(meaning, written), MEANINGS[meaning].units[:1]
    return unit not in ("", *usual)


def title_units(view: View, meanings: list[str]) -> TitleUnits:
    found = TitleUnits({}, [], [])
    bare = [index for index, meaning in enumerate(meanings) if meaning and not view.header(index).unit]
    for line in (line[:_LONGEST_LINE] for line in (*view.text_above(), *view.text_below())):
        for unit, keys, is_clear in _statements(line):
            columns = [index for index in bare if meanings[index] in keys]
            for index in (index for index in columns if found.units.setdefault(index, unit) != unit):
                if unit_for(meanings[index], unit) != unit_for(meanings[index], found.units[index]):
                    found.doubts.append(
                        f"The unit of '{view.header_text(index)}' is taken as {found.units[index]}, "
                        f"but '{line}' gives another."
                    )
            if changed := [i for i in columns if found.units[i] == unit and _changes_numbers(meanings[i], unit)]:
                names = " and ".join(f"'{view.header_text(index)}'" for index in changed)
                tell = found.assumed if is_clear else found.doubts
                tell.append(f"The unit of {names} is taken from the words '{line}'.")
                terms = {meanings[index] for index in changed} & {"constant", "linear", "quadratic"}
                if terms and "quadratic" in {meanings[index] for index in bare} - terms:
                    found.doubts.append(f"'{line}' may also hold for the other cost coefficients, which stay as typed.")
        if stated_factor(line) and not re.search(r"(?i)loss|\bb(ij)?\b", line):
            found.doubts.append(f"'{line}' may state a factor, which is not applied. Put it in the columns' headers.")
    return found
