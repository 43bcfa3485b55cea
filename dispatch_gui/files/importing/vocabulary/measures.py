"""Reads headers about fuel and the measures in them, such as $/litre or g/kWh, and converts between measures."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from dispatch_gui.files.importing.vocabulary.fuel_meanings import MEASURES, OWN_MEASURE
from dispatch_gui.files.importing.vocabulary.headers import currency_in, header_words
from dispatch_gui.files.importing.vocabulary.phrases import letters_and_digits, synonyms
from dispatch_gui.files.importing.vocabulary.written_units import split_factor

_PER = re.compile(r"/|(?<![^\W\d_])(?:per|pro|je|por|par)(?![^\W\d_])")
_QUALIFIER = re.compile(
    r"(?<=wh) ?(th|t|el|e|fuel)\b|co2[ -]?(eq?|äq)?|\b(of )?fuel\b|\b([lh]hv|[ng]cv|net|pc[is]|h[uois])\b"
)
_SYMBOLS = {letters_and_digits(measure): measure for measure in (*MEASURES, "h")}
# With its unit, as a share such as 3/4, or a bare round per cent.
_LOAD = re.compile(
    r"(?<![\d.,/])(\d+(?:[.,]\d+)?) ?(%|[km]w\b)|\b([1-4])/([24])\b|(?<![\d.,])(1[01]0|[1-9][05])(?![\d.,])"
)
_UNIT = re.compile(
    r"[\[(]([^\])]*)[\])]|((?:[^\s,]+ ?/ ?|(?:[^\s,]+ )?\b(?:per|pro|por|par) )(?:\d+ )?[^\s,]+|%|\b[km]w\b)"
)
_POWERS = {"mw": "MW", "kw": "kW"}
_LONGEST_HEADER = 120  # Characters. The rest is prose.


class Ratio(NamedTuple):
    """Such as 36 MJ for each l."""

    value: float
    above: str
    below: str


def fuel_word(text: str, prefix: str) -> str:
    """The rest of the first key with this prefix that the text is a synonym of."""
    keys = synonyms("fuels").get(letters_and_digits(text), ())
    return next((key.removeprefix(prefix) for key in keys if key.startswith(prefix)), "")


def measure_named(text: str) -> str:
    """One of the measures, or h, or the fuel's own measure. Empty for anything else."""
    plain = _QUALIFIER.sub("", unicodedata.normalize("NFKC", text).casefold().replace("_", " "))
    if re.search("[$€£¥₹¢%]", plain):
        return ""
    return _SYMBOLS.get(letters_and_digits(plain)) or fuel_word(plain, "measure.")


def sides(text: str) -> tuple[str, str]:
    """What stands above the stroke and below it."""
    above, *below = _PER.split(text.casefold().strip(" []()"), maxsplit=1)
    return above.strip(" _"), "".join(below).strip(" _")


def ratio_named(text: str) -> str:
    """Such as l/kWh for 'litres per kWh'. Empty unless both sides are measures."""
    above, below = map(measure_named, sides(text))
    return f"{above}/{below}" if above and below else ""


class PriceUnit(NamedTuple):
    measure: str = ""  # As it was written, if it is not known.
    currency: str = ""
    factor: float = 1.0
    unknown: str = ""  # Words beside the currency, which may be a multiple.


def price_unit(text: str) -> PriceUnit:
    """Of '$/litre', 'ct/kWh', 'litre' or 'EUR'."""
    factor, rest = split_factor(re.sub(r"^[cp](?= ?/)", "cents", "/".join(sides(text)).removesuffix("/")))
    money, measure = sides(rest)
    if not measure and not currency_in(money):
        money, measure = "", money
    words = re.findall(r"\w+", re.sub(r"\w{0,2}\$|(19|20)\d\d", "", money))
    unknown = " ".join(word for word in words if not currency_in(word))
    measure = measure_named(measure) or measure
    currency = "R$" if "r$" in money else currency_in(money)
    return PriceUnit("" if measure == OWN_MEASURE else measure, currency, factor, unknown)


class Heading(NamedTuple):
    keys: tuple[str, ...]  # What its words may mean.
    has_words: bool
    unit: str  # As it was written.
    load: str  # Such as 50 % or 6 MW.


@lru_cache(maxsize=4096)
def heading(text: str) -> Heading:
    text, load = text[:_LONGEST_HEADER].casefold().replace("_", " ").replace("₂", "2"), ""
    if found := _LOAD.search(re.sub(r"/ ?\d{2,}", lambda amount: " " * len(amount[0]), text)):
        number = (found[1] or found[5] or f"{100 * int(found[3]) / int(found[4]):g}").replace(",", ".")
        load = f"{number} {_POWERS.get(found[2], '%')}"
        text = f"{text[: found.start()]} {text[found.end() :]}"
    text = re.sub(r"\w+(?= per )", _set_apart, text)
    units = [each for each in _UNIT.finditer(text) if not _is_filler(each[1]) and not fuel_word(each[0], "load.")]
    written = [(each[1] or each[2]).strip() for each in reversed(units)]
    unit = max(written, key=lambda each: bool(sides(each)[1]), default="")
    for each in units:
        text = text.replace(each[0], " ")
    words = header_words(text).split()
    for start, end in ((i, i + size) for size in (2, 1) for i in range(len(words))):
        if not load and (load := fuel_word("".join(words[start:end]), "load.")):
            del words[start:end]
    bare = "".join(word for word in words if not _is_filler(word) and fuel_word(word, "word.") != "fuel")
    with_fuel = "".join(word for word in words if word == "fuel" or not _is_filler(word))  # As in 'fuel rate at'.
    known = synonyms("fuels")
    return Heading(known.get("".join(words)) or known.get(with_fuel) or known.get(bare, ()), bool(bare), unit, load)


def _set_apart(word: re.Match[str]) -> str:
    """In 'cost per GJ' the first word is no part of the unit, as it is in 'litres per hour'."""
    is_part = currency_in(word[0]) or measure_named(word[0]) or letters_and_digits(word[0]) not in synonyms("fuels")
    return word[0] if is_part else f"{word[0]},"


def _is_filler(text: str | None) -> bool:
    return text is not None and all("word.filler" in synonyms("fuels").get(word, ()) for word in text.split())


def kind_of(measure: str) -> str:
    return _sized(measure)[0]


def _sized(measure: str) -> tuple[str, float]:
    """A measure that is not known, such as a drum, is a kind of its own."""
    return MEASURES.get(measure) or MEASURES.get(measure_named(measure), (measure.casefold(), 1.0))


def measures_in(measure: str, wanted: str, ratios: Sequence[Ratio] = ()) -> float | None:
    """How many of the wanted measure there are in one. None if that takes a ratio that is not given."""
    known = {kind_of(measure): _sized(measure)[1]}
    for ratio in [*ratios, *ratios]:  # Twice, to go by way of a third kind.
        (above, size_above), (below, size_below) = _sized(ratio.above), _sized(ratio.below)
        if below in known:
            known.setdefault(above, known[below] * ratio.value * size_above / size_below)
        elif above in known:
            known[below] = known[above] / ratio.value / size_above * size_below
    kind, size = _sized(wanted)
    return known[kind] / size if kind in known else None
