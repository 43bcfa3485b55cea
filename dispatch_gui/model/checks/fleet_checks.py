"""Checks of the units' series, the stores and the network."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

from dispatch_gui.model.checks.finding import Finding, Place, name_findings, number_fault
from dispatch_gui.model.data import (
    MOST_LINE_OUTAGE_PAIRS,
    MOST_UNITS,
    Case,
    Line,
    Network,
    Rule,
    Series,
    Store,
    cached_by_identity,
    counted,
    period_name,
)
from dispatch_gui.model.tables import BUS_FIELDS, LINE_FIELDS, SERIES_FIELDS, STORE_FIELDS, Field

_SIGNED = frozenset({"cost", "load", "x", "y", "reactance", "flow_min", "flow_max", "shift"})


@cached_by_identity(4 * MOST_UNITS)  # After an edit, only the changed series is looked at again.
def _series_faults(series: Series, signed: bool) -> tuple[tuple[int, str], ...]:
    return tuple((period, fault) for period, value in enumerate(series) if (fault := number_fault(value, signed)))


def series_findings(case: Case) -> Iterator[Finding]:
    for index, unit in enumerate(case.units):
        for field in SERIES_FIELDS if unit.available or unit.required or unit.price else ():
            series, where = getattr(unit, field.key), f"Unit {unit.name or index + 1}, {field.label}"
            if series and len(series) != case.periods:
                cause = f"it has {counted(len(series), 'value')}, but demand has {case.periods}."
                yield Finding(Place("series", 0, field.key, index), where, cause)
            elif unit.in_service:
                for period, fault in _series_faults(series, field.key == "price" or not unit.p_min >= 0):
                    place = Place("series", period, field.key, index)
                    yield Finding(place, f"{where}, {period_name(case, period).lower()}", fault)


def _cell_findings(
    table: str, kind: str, items: Sequence[Any], fields: Sequence[Field], check: Any
) -> Iterator[Finding]:
    """`check` gives the keys and causes of what is wrong with an item whose cells all hold numbers."""
    yield from name_findings(table, kind, items)
    labels = {field.key: field.label for field in fields}
    for row, item in enumerate(items):
        faults = [(key, fault) for key in labels if (fault := number_fault(getattr(item, key), key in _SIGNED))]
        for key, cause in faults or check(item):
            yield Finding(Place(table, row, key), f"{kind} {item.name or row + 1}, {labels[key]}", cause)


def _store_faults(store: Store) -> Iterator[tuple[str, str]]:
    for key in ("charge_efficiency", "discharge_efficiency"):
        if not 0 < (share := getattr(store, key)) <= 1:
            yield key, f"{share:g} is not above 0 and at most 1. For 90 %, enter 0.9."
    for key in ("energy_min", "energy_initial", "energy_final"):
        if (level := getattr(store, key)) is not None and level > store.energy_max:
            yield key, f"{level:g} MWh is above the capacity, {store.energy_max:g} MWh."


def store_findings(case: Case) -> Iterator[Finding]:
    if case.applies(Rule.STORAGE):
        yield from _cell_findings("storage", "Store", case.storage, STORE_FIELDS, _store_faults)


def _unknown_bus(name: str) -> str:
    return f"the network has no bus named '{name}'." if name else "the case has a network, so a bus is required."


def network_findings(case: Case) -> Iterator[Finding]:
    if (network := case.network) is None:
        return
    for row, bus in enumerate(network.buses):
        if isinstance(bus.load, tuple) and len(bus.load) != case.periods:
            cause = f"it has {counted(len(bus.load), 'value')}, but demand has {case.periods}."
            yield Finding(Place("buses", row, "load"), f"Bus {bus.name}, Load weight", cause)
    if not case.applies(Rule.NETWORK):
        return
    yield from _own_findings(network)
    outages = sum(line.contingency for line in network.lines) if case.applies(Rule.CONTINGENCIES) else 0
    if outages * len(network.lines) > MOST_LINE_OUTAGE_PAIRS:
        cause = (
            f"{outages:,} contingencies x {len(network.lines):,} lines; the limit is {MOST_LINE_OUTAGE_PAIRS:,} in all."
        )
        yield Finding(Place("lines", 0, "contingency"), "Network", cause)
    buses = {bus.name for bus in network.buses}
    for row, unit in enumerate(case.units):
        if unit.in_service and unit.bus not in buses:
            yield Finding(Place("units", row, "bus"), f"Unit {unit.name}, Bus", _unknown_bus(unit.bus))
    for row, store in enumerate(case.storage if case.applies(Rule.STORAGE) else ()):
        if store.bus not in buses:
            yield Finding(Place("storage", row, "bus"), f"Store {store.name}, Bus", _unknown_bus(store.bus))


@cached_by_identity(2)  # Most edits leave the network alone.
def _own_findings(network: Network) -> tuple[Finding, ...]:
    buses = {bus.name for bus in network.buses}

    def line_faults(line: Line) -> Iterator[tuple[str, str]]:
        for key in ("from_bus", "to_bus"):
            if getattr(line, key) not in buses:
                yield key, _unknown_bus(getattr(line, key))
        if line.from_bus == line.to_bus:
            yield "to_bus", "the line ends at the bus where it starts."
        if line.reactance == 0:
            yield "reactance", "it is zero. Join the two buses into one, or give a small one such as 0.0001."
        if line.limit is not None and max(line.flow_min or 0.0, -(line.flow_max or 0.0)) > line.limit:
            yield "limit", f"{line.limit:g} MW allows no flow between the least and the most."
        if line.flow_min is not None and line.flow_max is not None and line.flow_min > line.flow_max:
            yield "flow_min", f"{line.flow_min:g} MW is above the most flow, {line.flow_max:g} MW."

    found = [*_cell_findings("buses", "Bus", network.buses, BUS_FIELDS, lambda _: ())]
    for row, bus in enumerate(network.buses):
        for period, fault in _series_faults(bus.load, True) if isinstance(bus.load, tuple) else ():
            found.append(
                Finding(Place("loads", period, row), f"Bus {bus.name}, Load weight, period {period + 1}", fault)
            )
    if not found:
        found += _weightless_periods(network)
    if not network.base_mva > 0:
        cause = number_fault(network.base_mva) or "it must be above zero."
        found.append(Finding(Place("case", 0, "base_mva"), "Network, MVA base", cause))
    return (*found, *_cell_findings("lines", "Line", network.lines, LINE_FIELDS, line_faults))


def _weightless_periods(network: Network) -> Iterator[Finding]:
    series = [bus.load for bus in network.buses if isinstance(bus.load, tuple)]
    steady = math.fsum(bus.load for bus in network.buses if not isinstance(bus.load, tuple))
    for period, total in enumerate([steady + math.fsum(loads) for loads in zip(*series, strict=False)] or [steady]):
        if not total > 0:
            where = f"Buses, Load weight{f', period {period + 1}' if series else ''}"
            cause = f"the weights add up to {total:g}, so they do not say where the demand is. Give a bus a weight."
            yield Finding(Place("buses", 0, "load"), where, cause)
            return
