"""Reads a curve that is typed as text, such as 450 + 12 P + 0.003 P². Nothing is evaluated."""

import math
import re
import unicodedata
from typing import NamedTuple

from dispatch_gui.files.cells import to_number
from dispatch_gui.files.importing.vocabulary.written_units import with_plain_exponents

_LONGEST_EQUATION = 300  # Characters. Anything longer is prose.
_NUMBER = r"(?:\d+(?:[.,]\d+)*\.?|[.,]\d+)(?:e[+-]?\d{1,3})?"
_OUTPUT = r"(?:p_?(?:gen|gi|g|i)?_?\d{0,3}|x|q|g|mw)"
_FACTOR = re.compile(
    rf"(?P<by>[*/]?)(?:10\^(?P<tens>[+-]?\d{{1,2}})|(?P<number>{_NUMBER})|(?P<output>{_OUTPUT})(?:\^(?P<power>-?\d))?)"
)
_RIPPLE = re.compile(
    rf"\+(?:\||abs\()({_NUMBER})\*?sin\(({_NUMBER})\*?\((?:p_?i?,?min|(?P<origin>{_NUMBER}))-{_OUTPUT}\)\)[|)]$"
)
_TIMES_A_SUM = re.compile(rf"(?P<number>{_NUMBER})\*?\((?P<sum>[^()]+)\)")
_TRAILING_UNIT = re.compile(r"[\[(]?(?:[$€£¥₹]|rs\.?|eur|usd|m?mbtu|gj)/(?:hr?|mwh)[\])]?$")


class Equation(NamedTuple):
    terms: dict[int, float]  # Coefficients by the power of the output.
    valve_amplitude: float | None = None
    valve_frequency: float | None = None
    valve_origin: float | None = None


def parse_equation(text: str, decimal: str = "") -> Equation | None:
    """None unless the text is a sum of powers of one variable, perhaps with a valve-point term at its end."""
    if len(text) > _LONGEST_EQUATION:
        return None
    text = unicodedata.normalize("NFKC", with_plain_exponents(text)).casefold().rpartition("=")[2]
    if re.search(r"\d\s+\d", text):
        return None
    text = re.sub(r"[×·⋅]|(?<=\d)x(?=10\^)", "*", re.sub(r"[−–]", "-", re.sub(r"\s", "", text)).replace("**", "^"))
    text = re.sub(r"\^[({]([+-]?\d+)[)}]", r"^\1", _TRAILING_UNIT.sub("", text))
    decimal = decimal or ("." if "." in text else "")
    if (outer := _TIMES_A_SUM.fullmatch(text)) and (multiplier := to_number(outer["number"], decimal)):
        inner = parse_equation(outer["sum"], decimal)
        return inner and Equation({power: multiplier * value for power, value in inner.terms.items()})
    valve: list[float | None] = []
    if ripple := _RIPPLE.search(text):
        text, valve = text[: ripple.start()], [to_number(part, decimal) if part else None for part in ripple.groups()]
        if None in valve[:2]:
            return None
    terms: dict[int, float] = {}
    names = set()
    for sign, term in re.findall(r"([+-]*)((?:[e^][+-]|[^+-])+|$)", text)[:-1]:
        coefficient, power, position = (-1.0) ** sign.count("-"), 0, 0
        term = re.sub(rf"\(({_NUMBER}|{_OUTPUT})\)", r"*\1", term).replace("**", "*").removeprefix("*")
        while position < len(term):
            if not (factor := _FACTOR.match(term, position)):
                return None
            exponent, position = -1 if factor["by"] == "/" else 1, factor.end()
            if factor["output"]:
                power += exponent * int(factor["power"] or 1)
                names.add(factor["output"])
                continue
            value = float(f"1e{factor['tens']}") if factor["tens"] else to_number(factor["number"], decimal)
            if value is None or (not value and exponent < 0):
                return None
            coefficient = coefficient * value if exponent > 0 else coefficient / value
        terms[power] = terms.get(power, 0.0) + coefficient
    # P2 beside P is a square that lost its superscript.
    if len(names) == 2 and (square := max(names, key=len)) == min(names, key=len) + "2" and not ripple:
        return parse_equation(text.replace(square, f"{square[:-1]}^2"), decimal)
    is_sound = terms and len(names) <= 1 and text[-1] not in "+-" and all(map(math.isfinite, terms.values()))
    return Equation(terms, *valve) if is_sound else None
