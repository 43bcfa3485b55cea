"""Checks of a case's data. Each names the place, the cause and, where there is one, the remedy."""

import math
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from dispatch_gui.model.case import TOLERANCE_MW, Case, Fuel, Rule, Unit, Unreadable, merge_intervals
from dispatch_gui.model.errors import InputError
from dispatch_gui.model.fields import COST_KEYS, FIELDS, FUEL_FIELDS, PERIOD_FIELDS, UNIT_FIELDS, Group, unit_value
from dispatch_gui.model.limits import LARGEST_NUMBER, MOST_UNITS, MOST_VALVE_POINTS, size_problem

_PLAUSIBLE_LOSS_SHARE = 0.2
_NEVER_NEGATIVE = frozenset({"p_min", "p_max", "ramp_up", "ramp_down", "reserve_max", "demand", "wind", "reserve"})
_SWITCHES = {Group.VALVE: Rule.VALVE_POINTS, Group.RAMPS: Rule.RAMPS}
_LARGEST_EXPONENT = 50  # exp(50) is 5e21, which only a rate in the wrong unit gives.


class _Fault(NamedTuple):
    """A finding within one unit, which does not yet know the unit's position in the case."""

    table: str
    key: str
    cause: str
    row: int = 0  # Among the unit's fuels or zones.
    blocks: bool = True


class Place(NamedTuple):
    table: str  # case, units, fuels, zones, periods or losses
    row: int = 0
    key: str | int = ""  # A field's key; in the loss table, the column.
    unit: int | None = None  # Whose fuels or zones.


@dataclass(frozen=True, slots=True)
class Finding:
    place: Place
    where: str
    cause: str
    blocks: bool = True  # False for a warning.

    def __str__(self) -> str:
        return f"{self.where}: {self.cause}" if self.where else self.cause


_NO_DEMAND = Finding(Place("periods"), "", "The case has no demand. Give the demand of at least one hour.")


def findings(case: Case) -> list[Finding]:
    """Everything wrong or doubtful in the data that a solve would use."""
    found = [*_size(case), *_names(case), *_periods(case)]
    for index, unit in enumerate(case.units):
        if unit.in_service and (faults := _unit_faults(case.rules_off, unit)):
            found += _placed(faults, index, unit)
    if case.losses and case.applies(Rule.LOSSES):
        found += _loss_coefficients(case)
        if not any(finding.blocks for finding in found if finding.place.table != "periods"):
            found += _implausible_losses(case)
    return found


def require_valid(case: Case, needs_demand: bool = True) -> None:
    excused = None if needs_demand else _NO_DEMAND
    errors = [str(finding) for finding in findings(case) if finding.blocks and finding is not excused]
    if errors:
        more = [f"... and {len(errors) - 10:,} more."] if len(errors) > 10 else []
        raise InputError("\n".join(errors[:10] + more))


def _number_fault(value: object, key: str = "") -> str | None:
    if isinstance(value, Unreadable):
        if re.fullmatch(r"-?\d{1,3},\d{3}", value.text):
            whole, fraction = value.text.replace(",", ""), value.text.replace(",", ".")
            return f"'{value.text}' can be read two ways. Type {whole} or {fraction}."
        return f"'{value.text}' is not a number." if value.text else "a number is required."
    if not isinstance(value, float | int):
        return None
    if not abs(value) <= LARGEST_NUMBER:
        return f"{value:g} is too large." if math.isfinite(value) else f"{value} is not a finite number."
    return f"{value:g} is negative; it must be zero or more." if value < 0 and key in _NEVER_NEGATIVE else None


def _size(case: Case) -> Iterator[Finding]:
    if not any(unit.in_service for unit in case.units):
        yield Finding(Place("case"), "", "The case has no unit in service. Add one, or tick In service.")
    if not case.demand:
        yield _NO_DEMAND
    if problem := size_problem(len(case.units), case.periods, case.losses is not None):
        yield Finding(Place("case"), "", problem)


def _names(case: Case) -> Iterator[Finding]:
    uses = Counter(unit.name.strip() for unit in case.units)
    for index, unit in enumerate(case.units):
        if not unit.name.strip():
            yield Finding(Place("units", index, "name"), f"Unit {index + 1}", "it needs a name.")
        elif uses[unit.name.strip()] > 1:
            yield Finding(Place("units", index, "name"), f"Unit {index + 1}", f"another unit is named '{unit.name}'.")


def _periods(case: Case) -> Iterator[Finding]:
    for field in PERIOD_FIELDS:
        series = getattr(case, field.key)
        if series and len(series) != case.periods:
            cause = f"it has {len(series)} values, but demand has {case.periods}."
            yield Finding(Place("periods", 0, field.key), field.label, cause)
        if field.key == "demand" or case.applies(Rule(field.key)):
            for period, value in enumerate(series):
                if fault := _number_fault(value, field.key):
                    yield Finding(Place("periods", period, field.key), f"Hour {period + 1}, {field.label}", fault)


def _placed(faults: tuple[_Fault, ...], index: int, unit: Unit) -> Iterator[Finding]:
    for fault in faults:
        in_unit_table = fault.table == "units"
        place = Place("units", index, fault.key) if in_unit_table else Place(fault.table, fault.row, fault.key, index)
        yield Finding(place, f"Unit {unit.name or index + 1}, {_cell_name(fault)}", fault.cause, fault.blocks)


@lru_cache(maxsize=2 * MOST_UNITS)  # After an edit, only the changed unit is looked at again.
def _unit_faults(rules_off: frozenset[Rule], unit: Unit) -> tuple[_Fault, ...]:
    """The faults of the earliest stage that has any: later checks rely on the earlier ones."""
    case = Case((), (), rules_off=rules_off)
    stages = (tuple(check(case, unit)) for check in (_numbers, _ranges, _coverage))
    return next(filter(None, stages), ())


def _cell_name(fault: _Fault) -> str:
    if fault.table == "zones":
        return f"zone {fault.row + 1}"
    label = FIELDS[fault.key].label
    return f"fuel {fault.row + 1}, {label}" if fault.table == "fuels" else label


def _numbers(case: Case, unit: Unit) -> Iterator[_Fault]:
    off = [group for group, rule in _SWITCHES.items() if not case.applies(rule)]
    for field in UNIT_FIELDS:
        if field.group not in off and (fault := _number_fault(unit_value(unit, field.key), field.key)):
            yield _Fault("units", field.key, fault)
    for row, fuel in enumerate(unit.fuels):
        shown_with_unit = {"p_from": unit.p_min, "p_to": unit.p_max}
        for field in FUEL_FIELDS:
            value = getattr(fuel, field.key)
            repeated = value == shown_with_unit.get(field.key) or (len(unit.fuels) == 1 and field.key in COST_KEYS)
            if not repeated and field.group not in off and (fault := _number_fault(value)):
                yield _Fault("fuels", field.key, fault, row=row)
    for row, zone in enumerate(unit.zones if case.applies(Rule.ZONES) else ()):
        for key, edge in zip(("low", "high"), zone, strict=True):
            if fault := _number_fault(edge):
                yield _Fault("zones", key, fault, row=row)


def _ranges(case: Case, unit: Unit) -> Iterator[_Fault]:
    if unit.p_min > unit.p_max:
        yield _Fault("units", "p_min", f"{unit.p_min:g} MW is above the maximum, {unit.p_max:g} MW.")
        return
    if not unit.fuels:
        yield _Fault("units", "linear", "the unit has no cost curve.")
    for row, fuel in enumerate(unit.fuels):
        if fuel.p_from > fuel.p_to:
            yield _Fault("fuels", "p_from", f"{fuel.p_from:g} MW is above the fuel's end, {fuel.p_to:g} MW.", row=row)
        if case.applies(Rule.VALVE_POINTS) and _valve_points(unit, fuel) > MOST_VALVE_POINTS:
            cause = f"it gives more than {MOST_VALVE_POINTS:,} valve points. The frequency is in rad/MW."
            yield _Fault("fuels" if len(unit.fuels) > 1 else "units", "valve_frequency", cause, row=row)
    for row, (low, high) in enumerate(unit.zones if case.applies(Rule.ZONES) else ()):
        if low > high:
            yield _Fault("zones", "low", f"it starts at {low:g} MW, above its end at {high:g} MW.", row=row)
    if unit.emission and unit.emission.exp_amplitude and unit.emission.exp_rate * unit.p_max > _LARGEST_EXPONENT:
        yield _Fault("units", "emission.exp_rate", "exp(rate × maximum) is absurdly large. The rate is in 1/MW.")


def _valve_points(unit: Unit, fuel: Fuel) -> float:
    width = min(fuel.p_to, unit.p_max) - max(fuel.p_from, unit.p_min)
    return width * abs(fuel.valve_frequency) / math.pi if fuel.has_ripple else 0.0


def _coverage(case: Case, unit: Unit) -> Iterator[_Fault]:
    solved = case.effective_unit(unit)
    if not solved.operating_ranges():
        yield _Fault("units", "p_max", "no output between the limits has a fuel and lies outside the zones.")
        return
    covered = merge_intervals([(fuel.p_from, fuel.p_to) for fuel in unit.fuels] + list(solved.zones))
    if not any(low <= unit.p_min + TOLERANCE_MW and high >= unit.p_max - TOLERANCE_MW for low, high in covered):
        cause = "the fuels do not cover the whole range between the limits. The unit will stay out of the gaps."
        yield _Fault("units", "p_max", cause, blocks=False)


def _loss_coefficients(case: Case) -> Iterator[Finding]:
    losses, units = case.losses, len(case.units)
    assert losses is not None
    if len(losses.b) != units or len(losses.b0) != units or any(len(row) != units for row in losses.b):
        yield Finding(Place("losses"), "Losses", f"B must be {units} x {units} and B0 must have {units} values.")
        return
    base = losses.base_mva
    if base is not None and not 0 < base <= LARGEST_NUMBER:
        yield Finding(Place("losses", -1), "Losses, MVA base", _number_fault(base) or "it must be above zero.")
    for row, values in enumerate((*losses.b, losses.b0, (losses.b00,))):
        name = f"B row {row + 1}" if row < units else ("B0", "B00")[row - units]
        for place in np.flatnonzero(~(np.abs(values) <= LARGEST_NUMBER)).tolist():
            where = f"Losses, {name}, column {place + 1}"
            yield Finding(Place("losses", row, place), where, _number_fault(values[place]) or "")


def _implausible_losses(case: Case) -> Iterator[Finding]:
    assert case.losses is not None
    losses = case.losses.in_mw()
    p = np.array([(unit.p_min + unit.p_max) / 2 if unit.in_service else 0.0 for unit in case.units])
    loss = p @ np.array(losses.b) @ p + p @ np.array(losses.b0) + losses.b00
    if abs(loss) > _PLAUSIBLE_LOSS_SHARE * p.sum() > 0:
        remedy = "If B is per unit, give its MVA base." if case.losses.base_mva is None else "Check the MVA base."
        cause = f"at mid-range output they are {100 * loss / p.sum():,.0f} % of generation, which is implausible."
        yield Finding(Place("losses", -1), "Losses", f"{cause} {remedy}", blocks=False)
