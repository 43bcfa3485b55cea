"""The usual spellings of headers and units."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from dispatch_gui.files.importing.meanings import MEANINGS, OF_DEMAND, PER_UNIT

_POWER = "(p|pg|pgi|pi|gen|generation|power|output|poweroutput|mw|cap|capacity|limit|load|stable|stableload|level)"
_RAMP = "(ramp|ramping|ramprate|ramplimit)"
_TERM = "(cost|coef|coeff|coefficient|term|fuel)*"
_EMISSION = "(emissions?|emis|em|nox|co2|so2|sox)"
_ZONE = r"(prohibited)?(operating)?(zones?|poz|pozs|pz|z)\d*"
_LOW, _HIGH = "(min|minimum|lower|low|lo|l|from|start|lb)", "(max|maximum|upper|high|up|hi|u|h|to|end|ub)"

# Matched, in order, against a header's letters and digits alone.
_SPELLINGS = {
    "zone_low": rf"{_ZONE}{_LOW}(limit|bound)?\d*|{_LOW}{_ZONE}",
    "zone_high": rf"{_ZONE}{_HIGH}(limit|bound)?\d*|{_HIGH}{_ZONE}",
    "zones": rf"(?!z\d*$){_ZONE}|prohibited|forbiddenzones?",
    "p_min": rf"{_POWER}*(min|minimum|lower|lb|minimo|minima){_POWER}*(bound|i)?|最小出力|出力下限|рmin|pмин|рмин",
    "p_max": rf"{_POWER}*(max|maximum|upper|ub|maximo|maxima){_POWER}*(bound|i)?|最大出力|出力上限|рmax|pмакс|рмакс"
    "|(installed|rated|net|nameplate)?capacity|pnom|rating|ratedpower",
    "ramp_up": rf"(max)?({_RAMP}up|up{_RAMP})(rate|limit)*|uri?|rui?|rup|uprate",
    "ramp_down": rf"(max)?({_RAMP}(down|dn)|down{_RAMP})(rate|limit)*|dri?|rdi?|rdown|rdn|downrate",
    "ramp": rf"(max)?{_RAMP}(updown)?|rurd.*|urdr|.*爬坡.*",
    "p_initial": "(p|pg|pi)(0|o|ini|init|initial|prev)|(initial|previous)(output|power|generation|mw|p)",
    "reserve_max": "(reserve|sr)(max|limit|cap)|max(spinning)?reserve|smax",
    "name": "((generating|gen|thermal)?(unit|generator|gen|plant|machine|station)s?(name|id|no|nr|number|uid)?|name|g"
    "|unidad|einheit|unite|机组(编号|名称)?|название)",
    "row_number": "no|nr|id|i|number|index|sno|srno|slno",
    "in_service": "inservice|status|online|available|active|enabled",
    "heat_rate": "(average|avg|incremental|net)?heatrate|hr",
    "fuel_price": "fuelprice|priceoffuel",
    "variable_cost": "vom|variableom(cost)?",
    "emission.constant": rf"{_EMISSION}{_TERM}(constant|const){_TERM}",
    "emission.linear": rf"{_EMISSION}{_TERM}(linear|factor|intensity){_TERM}",
    "emission.quadratic": rf"{_EMISSION}{_TERM}(quadratic|quad){_TERM}",
    "emission.exp_amplitude": rf"{_EMISSION}?(exp(amplitude|amp)|eta|zeta|xi|η|ζ|ξ)i?|{_EMISSION}amplitude",
    "emission.exp_rate": rf"{_EMISSION}?(exprate|delta|lambda|δ|λ)i?|{_EMISSION}rate",
    "constant": rf"{_TERM}(constant|const|fixed|noload){_TERM}|nlc",
    "linear": rf"{_TERM}(linear|lin|marginal|variable|incremental|energy|generation|production){_TERM}|srmc|mc",
    "quadratic": rf"{_TERM}(quadratic|quad|square|squared){_TERM}",
    "plain_cost": "cost|costs|price|cg|bid|offer|fuelcost",
    "valve_amplitude": "(valve(point)?)?(amplitude|amp)",
    "valve_frequency": "(valve(point)?)?(frequency|freq)",
    "valve_origin": "valve(point)?origin",
    "hour": "hours?|periods?|time|timestamp|t|h|interval|year|month|day|date|datetime|hora|stunde|heure|时段|时间",
    "demand": r"(total|system|power|hourly|net)*(demand|load)(forecast|profile|total)?\d*|pd(max)?|pload"
    "|demanda|last|总?负荷|нагрузка",
    "wind": r"\d*(available|total)?wind(power|generation|gen|farm|output|forecast|available)*[a-z]?\d*|pw|pwind|风电",
    "reserve": "(required)?(spinning)?reserves?(requirement|required)?",
    "fixed_loss": "(total|fixed)(line|transmission)?loss(es)?",
}
_LONGEST_HEADER = 120  # Characters. The rest is prose, and would only slow the patterns.
_PATTERNS = {meaning: re.compile(pattern) for meaning, pattern in _SPELLINGS.items()}

# Sets of three whose outer members mean opposite things in different papers.
FAMILIES = (
    ("a", "b", "c"),
    ("alpha", "beta", "gamma"),
    ("c0", "c1", "c2"),
    ("a0", "a1", "a2"),
    ("c1", "c2", "c3"),
    ("a1", "a2", "a3"),
    ("basevalue", "first", "second"),
)
_GREEK = {"α": "alpha", "β": "beta", "γ": "gamma", "alfa": "alpha", "gama": "gamma"}
_LETTERS = "|".join({*(letter for family in FAMILIES for letter in family), *_GREEK, "d", "e", "f"})
_LETTER = re.compile(rf"(?P<group>{_EMISSION}|valve)?{_TERM}(?P<letter>{_LETTERS})i?{_TERM}(?P<after>{_EMISSION})?")

_BRACKETED = re.compile(r"[\[({](.*)[\])}]", re.DOTALL)
_TRAILING_UNIT = re.compile(
    r"(?:[ _,/]+| in )((?:[kmg]w|p\.?u\.?|%)(?:[/_ ]*(?:per)?[/_ ]*(?:min|hr?|hour))?|\S*[$€£]\S*)$"
)
_CURRENCIES = {"$": "$", "€": "€", "£": "£", "¥": "¥", "₹": "₹", "eur": "€", "usd": "$", "rs": "Rs", "吨": "吨"}


class Header(NamedTuple):
    meaning: str  # One of the spellings' keys, or "letter", or empty.
    unit: str  # As it was written.
    letter: str = ""
    is_emission: bool = False


def _plain(text: str) -> str:
    decomposed = unicodedata.normalize("NFKD", text).casefold().strip()
    return "".join(character for character in decomposed if not unicodedata.combining(character))


def letters_and_digits(text: str) -> str:
    return re.sub(r"[\W_]+", "", _plain(text))


@lru_cache(maxsize=4096)
def recognise(text: str) -> Header:
    text = _plain(text[:_LONGEST_HEADER])
    found = _BRACKETED.search(text) or _TRAILING_UNIT.search(text)
    unit, rest = (found[1], text[: found.start()] + text[found.end() :]) if found else ("", text)
    key = "no" if rest.strip() == "#" else letters_and_digits(rest)
    if key in ("p", "pg", "power", "output", "ramp") and re.fullmatch("min|max|up|down|0", unit):
        key, unit = key + unit, ""
    if key == "fuelcost" and is_heat_unit(unit):
        return Header("fuel_price", unit)
    if letter := _LETTER.fullmatch(key):
        is_emission = bool(letter["after"]) or letter["group"] not in (None, "valve")
        return Header("letter", unit, _GREEK.get(letter["letter"], letter["letter"]), is_emission)
    return Header(next((meaning for meaning, pattern in _PATTERNS.items() if pattern.fullmatch(key)), ""), unit)


def in_group(group: str, own: str) -> Header:
    """A header under a merged cell, such as 'up' under 'Ramp' or 'a' under 'Emission coefficients'."""
    header, above, key = recognise(own), recognise(group), letters_and_digits(_BRACKETED.sub("", group))
    unit = header.unit or above.unit
    if re.search("emis|nox|co2|so2", key) and "cost" not in key:
        if header.letter:
            return header._replace(is_emission=True)
        group = "emission"
    elif "ramp" in key or above.meaning == "zones":
        group = "ramp" if "ramp" in key else "zone"
    elif header.meaning:
        return header._replace(unit=unit)
    joined = recognise(f"{_BRACKETED.sub('', group)} {own}")
    return (joined if joined.meaning else header)._replace(unit=unit)


def is_heat_unit(written: str) -> bool:
    return re.search("btu|gj|kj|kcal", written) is not None


def is_unit(text: str) -> bool:
    """Whether a cell holds only a unit, as in a row of units under the headers."""
    plain = _plain(text)
    known = re.search(r"[$€£¥₹%/]|^[\[(].*[\])]$|^([kmg]wh?|p\.?u\.?|rad|lb|kg|t|h|rs|eur|usd|units?)$", plain)
    reads_as_header = re.fullmatch("h|t|[kmg]w ?/ ?min", plain) is not None  # As the hour, or the minimum.
    return known is not None and (not recognise(text).meaning or reads_as_header or plain[0] in "$€£¥₹%[(")


def currency_in(written: str) -> str:
    words = re.findall(r"[a-z]+|\S", written)
    return next((_CURRENCIES[word] for word in words if word in _CURRENCIES), "")


def unit_for(meaning: str, written: str) -> str | None:
    """The meaning's unit that was written: empty if none was, None if it is not one that the meaning can have."""
    units, written = MEANINGS[meaning].units, _plain(written).replace(" ", "")
    if re.search(r"ct/|cents?/|¢|[km][$€£]|1000|10\^|e-\d", written):  # A factor, which is not applied.
        return None
    if not units or not written.strip("-–"):
        return ""
    if meaning == "heat_rate":
        return next(
            (unit for unit in units if _plain(unit) == written.replace("mbtu/m", "mmbtu/m").replace("mmm", "mm")), None
        )
    found = re.search(r"(?<![a-z])([kmg]w(?!\w*ar)|p\.?u|mva(?!r))|%", written)
    power = {"k": "kW", "m": "MW", "g": "GW", "p": PER_UNIT, "%": "%"}[found[0][0]] if found else ""
    if MEANINGS[meaning].power < 0:
        return f"per {power}" if power not in ("", "%") else ""
    if meaning.startswith("ramp"):
        pace = "min" if "min" in written else "h"
        unit = f"{'% of maximum' if power == '%' else power or 'MW'}/{pace}"
        return unit if unit in units and (power or pace == "min") and not re.search(r"\d+min|/s", written) else None
    unit = (OF_DEMAND if OF_DEMAND in units else "% of maximum") if power == "%" else power
    return unit if unit in units else None
