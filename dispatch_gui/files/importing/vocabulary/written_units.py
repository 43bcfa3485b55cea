"""The parts of a unit as a header writes it: a factor, and words for time, mass and heat. Texts are in lower case."""

import re
from typing import NamedTuple

_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
POWER_OF_TEN = re.compile(
    r"(?:[×*·]|(?<![a-z])x)?\s*(?<![\d.])(?:10\s*(?:\^|\*\*|(?=[-−]\d))|1(?:\.0)?e|(?<![a-z])e(?=[-−]))"
    r"\s*[({]?(?P<exponent>[-−+]?\d{1,2})(?!\d)(?:(?<=[({]..)[)}])?"
)
_MONEY = r"(?:[$€£¥₹]|(?:eur|usd|gbp|rs)(?![a-z]))"
_FACTORS = {
    r"(?<![a-z])(?:(?:euro?|us|[$€]) ?-?)?(?:cents?|cts?|pence|paise|öre|ore|[cp](?= ?/ ?kwh))(?![a-z])|¢": 0.01,
    r"(?<![a-z])mills?(?![a-z])": 1e-3,
    rf"(?<![a-z])(?:k ?(?={_MONEY})|thousands?|tsd)|(?<=[$€£]) ?(?:k(?![a-z])|'?000s?)": 1e3,
    r"(?<![\d.,])1[, ]?000(?![\d,])": 1e3,
    r"(?<![a-z])lakhs?": 1e5,
    rf"(?<![a-z])(?:m ?(?={_MONEY})|(?:millions?|mio)(?! ?btu))|(?<=[$€£]) ?m(?![a-z])": 1e6,
    "万": 1e4,
}
_PLAIN_FACTOR = re.compile(r"(?:[×*]|(?<![a-z])x) ?(0?\.0{0,9}1|10{1,9})(?![\d.,])")
_UNREAD_AMOUNT = re.compile(
    r"\d\d|\d[.,]\d|[4-9]|hundred|billion|crore|half|quarter|(?<![a-z])(bn|twh?|mt|oz|mg)(?![a-z])"
)
_TIMES = {
    "year": "years?|yrs?|y|annum|annual|(?<=[/-])a|[km]w-?(?:yr?|year|a)",
    "month": "months?|mo|[km]wmonth",
    "week": "weeks?|wk",
    "day": "days?|daily|d|[km]wd(?:ay)?",
    "min": "minutes?|mins?",
    "s": "seconds?|secs?|(?<=/)s",
}
_MASSES = {
    "short ton": "short ?tons?",
    "kt": "kt",
    "t": "t|tonnes?|metric ?tons?|吨",
    "ton": "tons?",
    "lb": "lbs?|pounds?",
    "kg": "kgs?|kilograms?",
    "g": "g|grams?",
}
_HEATS = {
    "MMBtu": "(?:mm|m|million ?)btu|dth",
    "therm": "therms?",
    "GJ": "gj",
    "Gcal": "gcal",
    "MWh": "mwh(?:th|t|fuel)?",
    "kWh": "kwh(?:th|t|fuel)?",
}


class Factored(NamedTuple):
    factor: float
    rest: str


def with_plain_exponents(text: str) -> str:
    """10⁻³ as 10^-3. Unicode's own normal form would make 103 of 10³."""
    return re.sub("[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+", lambda found: "^" + found[0].translate(_SUPERSCRIPTS), text)


def split_factor(written: str) -> Factored:
    """What multiplies the numbers. A factor under the stroke, as in $/1000 kWh, divides them."""
    factor = 1.0
    for pattern, size in ((POWER_OF_TEN.pattern, 0.0), *_FACTORS.items()):
        if found := re.search(pattern, written):
            size = size or float(f"1e{found['exponent'].replace('−', '-')}")
            factor *= 1 / size if written[: found.start()].rstrip(" (").endswith("/") else size
            written = f"{written[: found.start()].rstrip('×* ')} {written[found.end() :]}"
    if found := _PLAIN_FACTOR.search(written):
        factor, written = factor * float(found[1]), written.replace(found[0], " ")
    return Factored(factor, re.sub(r"^x\b", "", written).strip(" ,;()[]"))


def stated_factor(text: str) -> float | None:
    """A power of ten in a heading of any case, such as 'B × 10⁻⁵'. The numbers in 'Table 10-2' are none."""
    text = with_plain_exponents(text).casefold()
    for found in POWER_OF_TEN.finditer(text):
        if re.search(r"[×*·x^]|1e|0e", found[0]) or text[: found.start()].endswith(("(", "[")):
            return float(f"1e{found['exponent'].replace('−', '-')}")
    plain = _PLAIN_FACTOR.search(text)
    return float(plain[1]) if plain and not re.search(r"\d ?$", text[: plain.start()]) else None  # Not '10 x 10'.


def without_stated_factor(text: str) -> str:
    return _PLAIN_FACTOR.sub("", POWER_OF_TEN.sub("", with_plain_exponents(text).casefold()))


def has_unread_amount(rest: str) -> bool:
    """Whether a number or a word of size remains once the factor is split off. Exponents and CO2 are neither."""
    return _UNREAD_AMOUNT.search(re.sub(r"(19|20)\d\d", "", rest)) is not None  # Nor is the year of the prices.


def _first(words: dict[str, str], written: str) -> str:
    written = re.sub(r"(?:co2|so2|nox|sox)(?:eq?)?", " ", written)
    return next((name for name, word in words.items() if re.search(rf"(?<![a-z])(?:{word})(?![a-z])", written)), "")


def time_in(written: str) -> str:
    """Empty for hours, as for none."""
    return _first(_TIMES, written)


def mass_in(written: str) -> str:
    return _first(_MASSES, written)


def heat_in(written: str) -> str:
    return _first(_HEATS, written)
