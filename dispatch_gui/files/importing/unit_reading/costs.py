"""A row's cost terms, from its coefficients, equations, heat and fuel price."""

from collections.abc import Mapping
from typing import Any

from dispatch_gui.files.importing.meanings import EQUATIONS, GIGAJOULES, HEAT_SOURCES
from dispatch_gui.model import InputError

TERMS = ("constant", "linear", "quadratic")
_PRICED = (*TERMS, "valve_amplitude")
_KINDS_OF_HEAT = {"Btu": "MMBtu", "J": "GJ", "cal": "Gcal", "Wh": "MWh"}


def heat_factor(source: str, units: Mapping[str, str]) -> float:
    """From the heat that the source gives to the heat that the fuel is priced by."""
    burnt = "MWh" if source == "efficiency" else units.get(source, "").partition("/")[0]
    given = next((kind for ending, kind in _KINDS_OF_HEAT.items() if burnt.endswith(ending)), "")
    priced = next((word for word in units.get("fuel_price", "").split() if word in GIGAJOULES), "")
    return GIGAJOULES[given] / GIGAJOULES[priced] if given and priced else 1.0


def cost_terms(record: dict[str, Any], place: str) -> dict[str, float | None]:
    source = next((key for key in HEAT_SOURCES if key in record), "")
    price = record.get("fuel_price", 1.0)
    if price is None and (not source or record[source]):
        raise InputError(f"{place}: the fuel price is blank.")
    terms: dict[str, float | None] = {key: record[key] for key in _PRICED if key in record}

    def add(key: str, value: float) -> None:
        terms[key] = (terms.get(key) or 0.0) + value

    if not source:  # A fuel price then multiplies the curve itself.
        terms = {key: value and value * price for key, value in terms.items()}
    price = (price or 0.0) * heat_factor(source, record.get("units", {}))
    for key in sorted(EQUATIONS):
        if equation := record.get(key):
            factor = price if source in ("", key) else 1.0
            for power, coefficient in equation.terms.items():
                add(TERMS[power], coefficient * factor)
            if equation.valve_amplitude:
                add("valve_amplitude", equation.valve_amplitude * factor)
                terms |= {"valve_frequency": equation.valve_frequency, "valve_origin": equation.valve_origin}
    if (efficiency := record.get("efficiency")) is not None and price:
        if not 0 < efficiency <= 1:
            raise InputError(f"{place}: the efficiency must be above 0 and at most 1, or 100 %.")
        add("linear", price / efficiency)
    add("linear", (record.get("heat_rate") or 0.0) * price)
    add("linear", record.get("variable_cost") or 0.0)
    return terms
