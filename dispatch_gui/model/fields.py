"""The table of fields. It drives the grids, their tooltips, the workbook, the importer and the docs."""

from __future__ import annotations

from dataclasses import dataclass, replace
from enum import StrEnum
from functools import lru_cache
from typing import Any

from dispatch_gui.model.case import BLANK, Case, Emission, Fuel, Unit, Unreadable
from dispatch_gui.model.limits import MOST_UNITS

Value = float | str | bool | None


class Group(StrEnum):
    BASIC = "Basic"
    VALVE = "Valve points"
    RAMPS = "Ramps"
    RESERVE = "Reserve"
    EMISSION = "Emission"


@dataclass(frozen=True)
class Field:
    key: str
    label: str
    unit: str  # {c} is the case's currency and {e} its emission unit.
    help: str
    group: Group = Group.BASIC
    default: Value = 0.0  # What a blank cell means; BLANK where a value is required.
    kind: type = float

    def unit_text(self, case: Case) -> str:
        return self.unit.format(c=case.currency, e=case.emission_unit)

    def header(self, case: Case) -> str:
        return f"{self.label} [{self.unit_text(case)}]" if self.unit else self.label


_COST_FIELDS = (
    Field("constant", "Constant", "{c}/h", "Cost term that does not depend on the output."),
    Field("linear", "Linear", "{c}/MWh", "Cost term that multiplies the output P."),
    Field("quadratic", "Quadratic", "{c}/MW²h", "Cost term that multiplies P². It may be zero or negative."),
    Field("valve_amplitude", "Valve amplitude", "{c}/h", "Height of the valve-point ripple.", Group.VALVE),
    Field("valve_frequency", "Valve frequency", "rad/MW", "Valve points lie π / frequency apart.", Group.VALVE),
    Field(
        "valve_origin",
        "Valve origin",
        "MW",
        "Output at which the ripple is zero. Blank: where the fuel starts.",
        Group.VALVE,
        None,
    ),
)

UNIT_FIELDS = (
    Field("name", "Name", "", "The unit's name. Each unit needs its own.", default="", kind=str),
    Field("in_service", "In service", "", "A unit out of service produces and costs nothing.", default=True, kind=bool),
    Field("p_min", "Minimum", "MW", "Lowest output.", default=BLANK),
    Field("p_max", "Maximum", "MW", "Highest output. It may equal the minimum.", default=BLANK),
    *_COST_FIELDS,
    Field("ramp_up", "Ramp up", "MW/h", "Largest rise from one hour to the next. Blank: no limit.", Group.RAMPS, None),
    Field(
        "ramp_down", "Ramp down", "MW/h", "Largest fall from one hour to the next. Blank: no limit.", Group.RAMPS, None
    ),
    Field(
        "p_initial",
        "Initial output",
        "MW",
        "Output in the hour before the first. Blank: hour 1 is free of ramps.",
        Group.RAMPS,
        None,
    ),
    Field(
        "reserve_max",
        "Reserve limit",
        "MW",
        "Most spinning reserve the unit may offer. Blank: all its headroom.",
        Group.RESERVE,
        None,
    ),
    Field(
        "emission.constant",
        "Emission constant",
        "{e}/h",
        "Emission term that does not depend on the output.",
        Group.EMISSION,
        None,
    ),
    Field("emission.linear", "Emission linear", "{e}/MWh", "Emission term that multiplies P.", Group.EMISSION, None),
    Field(
        "emission.quadratic",
        "Emission quadratic",
        "{e}/MW²h",
        "Emission term that multiplies P².",
        Group.EMISSION,
        None,
    ),
    Field(
        "emission.exp_amplitude",
        "Emission amplitude",
        "{e}/h",
        "The factor in amplitude × exp(rate × P).",
        Group.EMISSION,
        None,
    ),
    Field("emission.exp_rate", "Emission rate", "1/MW", "The rate in amplitude × exp(rate × P).", Group.EMISSION, None),
)

FUEL_FIELDS = (
    Field("label", "Fuel", "", "The fuel's name, shown in the results.", default="", kind=str),
    Field("p_from", "From", "MW", "Lowest output on this fuel.", default=BLANK),
    Field("p_to", "To", "MW", "Highest output on this fuel. Where fuels overlap, the cheapest burns.", default=BLANK),
    *_COST_FIELDS,
)

ZONE_FIELDS = (
    Field("low", "From", "MW", "Lower edge of the prohibited zone. The edge itself is allowed.", default=BLANK),
    Field("high", "To", "MW", "Upper edge of the prohibited zone. The edge itself is allowed.", default=BLANK),
)

PERIOD_FIELDS = (
    Field("demand", "Demand", "MW", "Load to be served in the hour, without losses.", default=BLANK),
    Field("wind", "Wind", "MW", "Wind power available in the hour. It is free and may be spilled."),
    Field("reserve", "Reserve", "MW", "Spinning reserve required in the hour. Units with zones offer none."),
)

COST_KEYS = frozenset(field.key for field in _COST_FIELDS)
FIELDS = {field.key: field for field in (*UNIT_FIELDS, *FUEL_FIELDS, *PERIOD_FIELDS)}


def period_field(case: Case, field: Field) -> Field:
    """The field with the unit that this case states it in."""
    return replace(field, unit="% of demand") if getattr(case, f"{field.key}_in_percent", False) else field


def blank_unit(name: str) -> Unit:
    return Unit(name, BLANK, BLANK, (Fuel(BLANK, BLANK),))


def unit_value(unit: Unit, key: str) -> Value:
    """A unit's entry in the table of units. Cost terms are there only when it has one fuel."""
    if key in COST_KEYS:
        return getattr(unit.fuels[0], key) if len(unit.fuels) == 1 else None
    if key.startswith("emission."):
        return getattr(unit.emission, key.removeprefix("emission.")) if unit.emission else None
    return getattr(unit, key)


def with_unit_values(unit: Unit, values: dict[str, Any]) -> Unit:
    """The unit with other entries. None is a blank cell."""
    values = {key: FIELDS[key].default if value is None else value for key, value in values.items()}
    costs = {key: values.pop(key) for key in COST_KEYS & values.keys()}
    terms = {key.removeprefix("emission."): values.pop(key) for key in list(values) if key.startswith("emission.")}
    fuels = (replace(unit.fuels[0], **costs),) if len(unit.fuels) == 1 else unit.fuels
    p_min, p_max = values.get("p_min", unit.p_min), values.get("p_max", unit.p_max)
    if "p_min" in values or "p_max" in values:
        fuels = _following_limits(unit, fuels, p_min, p_max)
    return replace(unit, **values, fuels=fuels, emission=_with_terms(unit.emission, terms))


def _following_limits(unit: Unit, fuels: tuple[Fuel, ...], p_min: float, p_max: float) -> tuple[Fuel, ...]:
    """A single fuel ends at the unit's limits. Several are never cut, so that a derated unit keeps its whole curve."""
    first, last = fuels[:1], fuels[-1:]
    if first and first[0].p_from == unit.p_min and (len(fuels) == 1 or isinstance(unit.p_min, Unreadable)):
        fuels = (replace(first[0], p_from=p_min), *fuels[1:])
    if last and last[0].p_to == unit.p_max and (len(fuels) == 1 or isinstance(unit.p_max, Unreadable)):
        fuels = (*fuels[:-1], replace(fuels[-1], p_to=p_max))
    return _extended(unit, fuels, p_min, p_max) if len(fuels) > 1 else fuels


def _extended(unit: Unit, fuels: tuple[Fuel, ...], p_min: float, p_max: float) -> tuple[Fuel, ...]:
    """The outermost fuels reach out to wider limits, unless they stopped short of the old ones."""
    parts = list(fuels)
    low = min(range(len(parts)), key=lambda index: parts[index].p_from)
    high = max(reversed(range(len(parts))), key=lambda index: parts[index].p_to)
    lowest, highest = parts[low], parts[high]
    if p_min < lowest.p_from and not unit.p_min < lowest.p_from:
        origin = lowest.origin if lowest.has_ripple else lowest.valve_origin  # The valve points stay where they are.
        parts[low] = replace(lowest, p_from=p_min, valve_origin=origin)
    if p_max > highest.p_to and not unit.p_max > highest.p_to:
        parts[high] = replace(parts[high], p_to=p_max)
    return tuple(parts)


def _with_terms(emission: Emission | None, terms: dict[str, float | None]) -> Emission | None:
    if not terms:
        return emission
    changed = replace(emission or Emission(), **{key: 0.0 if term is None else term for key, term in terms.items()})
    only_blanked = all(term is None for term in terms.values())
    return None if only_blanked and changed == Emission() else changed


def groups_in_use(case: Case) -> set[Group]:
    return {Group.BASIC}.union(*map(_groups_of, case.units))


@lru_cache(maxsize=2 * MOST_UNITS)  # After an edit, only the changed unit is looked at again.
def _groups_of(unit: Unit) -> frozenset[Group]:
    optional = (field for field in UNIT_FIELDS if field.group != Group.BASIC)
    shown = (field for field in optional if len(unit.fuels) == 1 or field.key not in COST_KEYS)
    return frozenset(field.group for field in shown if unit_value(unit, field.key) != field.default)


def parse_flag(text: str) -> bool | None:
    """None if the text means neither yes nor no."""
    word = text.strip().casefold()
    if word in ("yes", "y", "true", "on", "1", "x", "✓", "in", "in service", "online", "available"):
        return True
    return False if word in ("no", "n", "false", "off", "0", "out", "out of service", "offline", "outage") else None
