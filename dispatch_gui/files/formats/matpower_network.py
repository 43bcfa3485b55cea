"""The buses, branches and DC lines of a MATPOWER case."""

import math
from collections import Counter
from typing import NamedTuple

from dispatch_gui.files.formats.matlab_text import Rows
from dispatch_gui.files.formats.matpower_fields import Fields
from dispatch_gui.model import Bus, InputError, Line, Network, name_some

# Columns of the matrices, from 0.
BUS_NUMBER, _BUS_TYPE, BUS_LOAD, _BUS_SHUNT = 0, 1, 2, 4
_FROM, _TO = 0, 1
_REACTANCE, _RATING, _EMERGENCY_RATING, _TAP, _SHIFT, _STATUS, _ANGLE_LIMITS = 3, 5, 7, 8, 9, 10, slice(11, 13)
_LINK_STATUS, _LINK_MIN, _LINK_MAX, _LINK_LOSSES = 2, 9, 10, slice(15, 17)

_ISOLATED = 4  # A type of bus.
_FULL_TURN = 360  # Degrees. Like zero, it stands for no limit.


class NetworkReading(NamedTuple):
    network: Network | None
    bus_names: dict[float, str]  # By number.
    notices: list[str]


def finite(values: list[float], place: str) -> list[float]:
    if not all(map(math.isfinite, values)):
        raise InputError(f"{place} holds a value that is not a finite number.")
    return values


def is_isolated(bus: list[float]) -> bool:
    return bus[_BUS_TYPE] == _ISOLATED


def shunt_load(bus: list[float]) -> float:
    return bus[_BUS_SHUNT] if len(bus) > _BUS_SHUNT else 0.0


def number_text(number: float) -> str:
    return f"{number:.15g}"


def _bus_names(fields: Fields, buses: Rows) -> list[str]:
    numbers = [number_text(bus[BUS_NUMBER]) for bus in buses]
    if repeated := [number for number, uses in Counter(numbers).items() if uses > 1]:
        raise InputError(f"mpc.bus has more than one row for bus {name_some(repeated)}.")
    given = fields.texts("bus_name", len(buses)) or numbers
    names = [name or number for name, number in zip(given, numbers, strict=True)]
    uses = Counter(names)
    return [name if uses[name] == 1 else f"{name} ({number})" for name, number in zip(names, numbers, strict=True)]


def _bound(value: float) -> float | None:
    return None if math.isinf(value) else value


def _branch(name: str, start: str, end: str, row: list[float]) -> Line:
    reactance, limit = row[_REACTANCE] * (row[_TAP] or 1.0), _bound(row[_RATING]) or None
    emergency = _bound(row[_EMERGENCY_RATING]) or None
    return Line(name, start, end, reactance, limit, None if emergency == limit else emergency, shift=row[_SHIFT])


def _link(name: str, start: str, end: str, row: list[float]) -> Line:
    return Line(name, start, end, flow_min=_bound(row[_LINK_MIN]), flow_max=_bound(row[_LINK_MAX]))


def _network(fields: Fields, buses: Rows) -> NetworkReading:
    names = {bus[BUS_NUMBER]: name for bus, name in zip(buses, _bus_names(fields, buses), strict=True)}
    isolated = {bus[BUS_NUMBER] for bus in buses if is_isolated(bus)}
    lines, idle, lossy, has_angle_limits = [], [], [], False
    for matrix, letters, status, last in (("branch", "L", _STATUS, _STATUS), ("dcline", "DC", _LINK_STATUS, _LINK_MAX)):
        for number, row in enumerate(fields.matrix(matrix, last + 1) if fields.has(matrix) else [], 1):
            start, end = number_text(row[_FROM]), number_text(row[_TO])
            name, ends = f"{letters}{number} ({start}-{end})", (names.get(row[_FROM], start), names.get(row[_TO], end))
            if row[status] <= 0 or row[_FROM] in isolated or row[_TO] in isolated:
                idle.append(name)
            elif matrix == "branch":
                finite([row[_REACTANCE], row[_TAP], row[_SHIFT]], f"mpc.branch, row {number}")
                lines.append(_branch(name, *ends, row))
                has_angle_limits = has_angle_limits or any(0 < abs(angle) < _FULL_TURN for angle in row[_ANGLE_LIMITS])
            else:
                lines.append(_link(name, *ends, row))
                lossy += [name] if any(row[_LINK_LOSSES]) else []
            if math.isnan(sum(map(abs, row[: last + 1]))):
                raise InputError(f"mpc.{matrix}, row {number} holds a value that is not a number.")
    base = fields.base_mva
    if base is None and any(line.shift for line in lines):
        raise InputError("Its phase shifters need mpc.baseMVA, which is missing.")
    live = (Bus(names[bus[BUS_NUMBER]], bus[BUS_LOAD] + shunt_load(bus)) for bus in buses if not is_isolated(bus))
    notices = [
        "The network is a DC power flow: line losses, voltages and reactive power play no part"
        + (", nor do the branches' limits on angle differences." if has_angle_limits else "."),
        f"The losses of these DC lines are not modelled: {name_some(lossy)}." if lossy else "",
        f"Lines out of service, and left out: {name_some(idle)}." if idle else "",
    ]
    network = Network(tuple(live), tuple(lines), 100.0 if base is None else base)
    return NetworkReading(network, names, list(filter(None, notices)))


def read_network(fields: Fields, buses: Rows) -> NetworkReading:
    """The units can be dispatched without it, so a fault in it is a note."""
    if not fields.has("branch") and not fields.has("dcline"):
        return NetworkReading(None, {}, ["There is no mpc.branch, so the case has no network."])
    try:
        return _network(fields, buses)
    except InputError as fault:
        return NetworkReading(None, {}, [f"The network is left out, so line limits play no part. {fault}"])
