"""Chooses the columns of numbers that make up a series. They are added only if they are parts of a whole."""

import math
import re
from typing import NamedTuple

import numpy as np

from dispatch_gui.files.importing.headers import header_words
from dispatch_gui.model import name_some


def _any_of(words: str) -> re.Pattern[str]:
    return re.compile(rf"\b({words})\b")


NAMES = {
    "demand": _any_of(r"\w*demand[ae]?|loads?|\w*last|consumption|consommation|consumo|\w*verbrauch|carga|\w*负荷"),
    "wind": _any_of(r"wind\w*|eolic[ao]|eolien|风电"),
    "reserve": _any_of(r"reserves?|spin\w*"),
}
PLACES = _any_of(
    r"(north|south|east|west|nor|sou)\w*|central|cent(er|re)|coast\w*|nord|sud|ost|est|ouest|norte|sur|n|s|e|w|ne|nw|se|sw"
    r"|zones?|zonal|areas?|regions?|bus|nodes?|feeders?|substations?|districts?|county|state|province|country|island"
    r"|city|town|village|urban|rural|metro|suburbs?|valley|sites?|farms?|parks?|onshore|offshore|location|subregion"
    r"|industry|industrial|residential|commercial|commerce|domestic|households?|homes|agricultur\w+|transport\w*"
    r"|services|public|factory|mining|lighting|heating|cooling|offices?|campus|hospital|sector"
)
_OTHER_QUANTITIES = _any_of(
    r"temp\w*|humid\w*|dew\w*|bulb|speed|direction|pressure|rain\w*|precip\w*|cloud\w*|irradia\w+|ghi|deg\w*|hdd|cdd"
    r"|\w*price|preis|rrp|lmp|lbmp|cost|eur|usd|gbp|id|ptid|code|no|nr|number|index|station|flag|status|version|quality"
    r"|weekday|week|weekend|holiday|dow|season|dst|lat\w*|lon|longitude|freq\w*|hz|kv|voltage|m?var|factor|capacity|type"
)
_SUPPLY = _any_of(r"solar|pv|hydro|nucle\w+|coal|gas|generation|imports?|exports?|flow|interchange|pump\w*")
_VERSIONS = _any_of(
    r"forecast\w*|fcst|actual|measured|observed|metered|predicted|planned|scheduled|estimated?|ahead|real|net|gross"
    r"|residual\w*|scenario|case|sample|run|member|high|low|base|min\w*|max\w*|peak|mean|average|avg|median|p \d\d"
    r"|(19|20)\d\d|day|weekday|weekend|summer|winter|spring|autumn|\w+day|old|new|adjusted|prognose|up|down"
    r"|model|method|option|variant|version|year|week|trial"
)
_MEASURED = _any_of("actual|current|measured|observed|metered|real")
_TOTALS = _any_of(r"total\w*|sum|system|overall|gesamt\w*|总\w*|合计")
_POWER = _any_of("[kmg]wh?")
_TOTAL_TOLERANCE = 0.002  # Relative: published parts are rounded one by one.
_NEAR_TOTAL_TOLERANCE = 0.08  # A total may include losses, or a part that is not listed.
_PART_RATIO = 10  # A column without a place's name passes for a part only within this factor of one that has.
_RIVAL_RATIO = 2  # A column within this factor of another may be another measure of the same thing.


class Candidate(NamedTuple):
    column: int
    header: str
    values: list[float]  # Of the first rows; NaN where there is none.
    is_recognised: bool  # Its header is one of the series' usual names, and no more.

    @property
    def words(self) -> str:
        return header_words(self.header)

    @property
    def size(self) -> float:
        return float(np.mean([abs(value) for value in self.values if not math.isnan(value)] or [0.0]))


class Choice(NamedTuple):
    columns: list[int]
    question: str = ""


def _total_among(pool: list[Candidate], tolerance: float) -> Candidate | None:
    """The one that is the sum of all the others."""
    if len(pool) < 3:
        return None
    values = np.array([each.values for each in pool]).T
    whole = values[~np.isnan(values).any(axis=1)]
    if not whole.any():
        return None
    rest = whole.sum(axis=1, keepdims=True) - whole
    matches = np.flatnonzero((abs(whole - rest) <= tolerance * abs(whole)).all(axis=0))
    return pool[matches[-1]] if len(matches) else None


def _are_parts(headers: list[str], series: str) -> bool:
    """Whether they are named for places or sectors, or numbered like zones and plants."""
    words = [header_words(header) for header in headers]
    shared = set.intersection(*(set(each.split()) for each in words))
    own = [" ".join(word for word in each.split() if word not in shared) for each in words]
    if not all(own) or any(_VERSIONS.search(each) or _TOTALS.search(each) for each in own):
        return False
    if all(re.fullmatch(r"[\d ]+|[a-z]", each) for each in own):
        return not _VERSIONS.search(" ".join(shared))
    is_each_a_plant = series == "wind" and all(NAMES[series].search(each) for each in words)
    return is_each_a_plant or 2 * sum(PLACES.search(each) is not None for each in words) >= len(words)


def _may_be(candidate: Candidate, series: str) -> bool:
    words = candidate.words
    if _OTHER_QUANTITIES.search(words) or re.search(r"[°$€£]|m/s", candidate.header):
        return False
    others = [names for name, names in NAMES.items() if name != series] + [_SUPPLY] * (series == "demand")
    return NAMES[series].search(words) is not None or not any(names.search(words) for names in others)


def _narrowed(candidates: list[Candidate], series: str) -> list[Candidate]:
    if recognised := [each for each in candidates if each.is_recognised]:
        named = [each for each in candidates if NAMES[series].search(each.words) and _may_be(each, series)]
        is_a_part = _are_parts([each.header for each in named], series) if len(named) > 1 else False
        return named if is_a_part and all(each in named for each in recognised) else recognised
    pool = [each for each in candidates if _may_be(each, series)]
    named = [each for each in pool if NAMES[series].search(each.words) or _POWER.search(each.words)]
    if not named or _are_parts([each.header for each in pool], series):
        return pool

    def is_rival(other: Candidate) -> bool:
        is_alike = any(each.size / _RIVAL_RATIO <= other.size <= each.size * _RIVAL_RATIO for each in named)
        return is_alike or PLACES.search(other.words) is not None or _TOTALS.search(other.words) is not None

    return [each for each in pool if each in named or is_rival(each)]


def choose(candidates: list[Candidate], series: str) -> Choice:
    pool = _narrowed(candidates, series)
    if not pool and candidates:
        only = candidates[0]
        return Choice([only.column], f"No column is named like {series}. '{only.header}' is taken for it.")
    return choose_among(pool, series, f"Several columns may be the {series}")


def _strangers(pool: list[Candidate], series: str) -> list[Candidate]:
    """Beside columns named for places, those that neither their names nor their numbers show to be more of them."""
    places = [each for each in pool if PLACES.search(each.words)]

    def is_alike(other: Candidate) -> bool:
        varies = len(set(other.values)) > 1 and not any(value < 0 for value in other.values)
        return varies and any(each.size / _PART_RATIO <= other.size <= each.size * _PART_RATIO for each in places)

    unnamed = [each for each in pool if places and each not in places and not NAMES[series].search(each.words)]
    return [each for each in unnamed if not is_alike(each)]


def choose_among(pool: list[Candidate], series: str, doubt: str, are_places: bool = False) -> Choice:
    """Their total, or all of them as parts, or else a question that begins with `doubt`."""
    if len(pool) < 2:
        return Choice([each.column for each in pool])
    if total := _total_among(pool, _TOTAL_TOLERANCE):
        return Choice([total.column])
    called_total = sorted((each for each in pool if _TOTALS.search(each.words)), key=lambda each: -each.size)
    is_largest = len(called_total) == 1 and called_total[0].size >= max(each.size for each in pool)
    if is_largest and not any(_VERSIONS.search(each.words) for each in pool):
        return Choice([called_total[0].column])
    if total := _total_among(called_total, _TOTAL_TOLERANCE):  # Beside subtotals.
        return Choice([total.column])
    names = name_some([f"'{each.header}'" if each.header else f"number {each.column + 1}" for each in pool], 8)
    doubt = f"{doubt}: {names}."
    near = _total_among(pool, _NEAR_TOTAL_TOLERANCE)
    if near and not PLACES.search(near.words) and not re.search(r"\d", near.words):
        return Choice([near.column], f"{doubt} Only '{near.header}' is taken, as it is nearly the sum of the others.")
    if are_places and not called_total:
        return Choice([each.column for each in pool])
    if _are_parts([each.header for each in pool], series):
        strangers = _strangers(pool, series)
        left_out = name_some([f"'{each.header}'" for each in strangers])
        question = f"{doubt} They are added up, except {left_out}." if strangers else ""
        return Choice([each.column for each in pool if each not in strangers], question)
    if any(pattern.search(each.words) for each in pool for pattern in (_VERSIONS, _TOTALS, NAMES[series])):
        likeliest = next((each for each in pool if _MEASURED.search(each.words)), (called_total or pool)[0])
        return Choice([likeliest.column], f"{doubt} Only '{likeliest.header}' is taken.")
    return Choice(
        [each.column for each in pool], f"{doubt} Nothing shows that they are parts of one whole; they are added up."
    )
