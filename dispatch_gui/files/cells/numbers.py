"""Numbers as people type them and as spreadsheets save them."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

_LONGEST_NUMBER = 60  # Characters. Longer text is prose, and not worth matching.
_BLANKS = frozenset({"", "-", "--", "–", "—", "na", "n/a", "n.a.", "none", "null"})
_NOT_FINITE = re.compile(r"[+-]?(nan|inf|infinity|∞)", re.IGNORECASE)
_DECORATION = re.compile(r"^[$€£¥₹']\s*|\s*([$€£¥₹]|MW)$")
_PLAIN = re.compile(r"([0-9]{1,20})(?:([.,])([0-9]{1,20}))?")
_SAME_DIGIT = str.maketrans("23456789", "11111111")
_GROUP = 3  # Digits between thousands separators.


def _pattern(decimal: str, group: str) -> re.Pattern[str]:
    whole = rf"[0-9]*|[1-9][0-9]{{0,2}}(?:[{group} '’][0-9]{{3}})+"
    if group == ",":  # Indian grouping. With points, as in 5.30.004, it is two numbers run together.
        whole += "|[1-9][0-9]?(?:,[0-9]{2})+,[0-9]{3}"
    return re.compile(rf"(?=[+-]?[{decimal}]?[0-9])([+-]?)({whole})(?:[{decimal}]([0-9]*))?([eE][+-]?[0-9]+)?")


_PATTERNS = {".": _pattern(".", ","), ",": _pattern(",", ".")}


def is_blank(text: str) -> bool:
    return text.strip().casefold() in _BLANKS


def is_not_finite(text: str) -> bool:
    return _NOT_FINITE.fullmatch(text.strip()) is not None


@lru_cache(maxsize=2**16)
def readings(text: str) -> dict[str, float]:
    """The text's value under each decimal mark that it can be read with."""
    if plain := _PLAIN.fullmatch(text):  # Spares a long table the work below.
        whole, mark, decimals = plain.groups()
        if not mark:
            return dict.fromkeys(_PATTERNS, float(whole))
        found = {mark: float(f"{whole}.{decimals}")}
        if len(decimals) == _GROUP and len(whole) <= _GROUP and whole[0] != "0":
            return {each: found.get(each, float(whole + decimals)) for each in _PATTERNS}
        return found
    # Normalising would turn 10² into 102.
    if len(text) > _LONGEST_NUMBER or ":" in text or any(mark in text for mark in "⁰¹²³⁴⁵⁶⁷⁸⁹"):
        return {}
    text = _DECORATION.sub("", unicodedata.normalize("NFKC", text).strip().replace("−", "-").replace("–", "-"))
    found = {}
    for mark, pattern in _PATTERNS.items():
        if match := pattern.fullmatch(text):
            sign, whole, decimals, exponent = match.groups("")
            found[mark] = float(f"{sign}0{re.sub('[^0-9]', '', whole)}.{decimals}0{exponent}")
    return found


def decimal_marks(texts: Iterable[str]) -> set[str]:
    """The marks that some of these texts can only be read with."""
    shapes = set("\0".join(texts).translate(_SAME_DIGIT).split("\0"))  # A long table has only a few.
    marked = (shape for shape in shapes if "," in shape or "." in shape)
    return {next(iter(found)) for found in map(readings, marked) if len(found) == 1}


def to_number(text: str, decimal: str = "") -> float | None:
    """None if it is no number, or if it is one like 1,250 and the decimal mark is not known."""
    found = readings(text)
    values = set(found.values())
    return values.pop() if len(values) == 1 else found.get(decimal)


def exact_text(value: float, decimal: str = ".") -> str:
    """The shortest text that reads back as the same number."""
    return repr(float(value)).removesuffix(".0").replace(".", decimal)
