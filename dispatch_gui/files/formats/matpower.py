"""MATPOWER case files. They are parsed as text and never executed."""

import itertools
import math
import re
from dataclasses import replace

from dispatch_gui.model import Case, Fuel, InputError, Unit, name_some, require_size

_BUS_TYPE, _BUS_LOAD, _ISOLATED = 1, 2, 4
_GEN_STATUS, _GEN_MAX, _GEN_MIN = 7, 8, 9
_PIECEWISE, _POLYNOMIAL = 1, 2

_Rows = list[list[float]]


def _without_comments(text: str) -> str:
    """Lines keep their numbers."""
    text = re.sub(
        r"(?ms)^\s*%\{\s*$.*?^\s*%\}\s*$", lambda block: "\n" * block[0].count("\n"), text.replace("\r\n", "\n")
    )
    return re.sub(r"[%#].*", "", text)


def _matrix(code: str, name: str, least_columns: int) -> _Rows:
    uses = list(
        re.finditer(rf"(?m)(?:^|;)[ \t]*(?:\w+\.)?{name}\s*(\([^\n=]*\))?\s*=(?!=)\s*(\[[^\]]*\]\s*?(?=;|$))?", code)
    )
    if not uses:
        raise InputError(f"There is no matrix mpc.{name}. A dispatch needs mpc.bus, mpc.gen and mpc.gencost.")
    for use in uses:
        if use[1] or not use[2] or use is not uses[0]:
            line = code.count("\n", 0, use.start() + 1) + 1
            raise InputError(
                f"Line {line} computes mpc.{name} with code, which is never run here. "
                "Load the case in MATPOWER and write it out with savecase."
            )
    lines = re.split(r"[;\n]", re.sub(r"\.\.\..*\n", " ", uses[0][2].strip()[1:-1]))
    rows: _Rows = []
    for words in filter(None, (line.replace(",", " ").split() for line in lines)):
        place = f"mpc.{name}, row {len(rows) + 1}"
        try:
            rows.append([float(word) for word in words])
        except ValueError as error:
            raise InputError(f"{place}: {str(error).rpartition(': ')[2]} is not a number.") from None
        if len(words) < least_columns:
            raise InputError(f"{place} has {len(words)} columns; it needs at least {least_columns}.")
    return rows


def _finite(values: list[float], place: str) -> list[float]:
    if not all(map(math.isfinite, values)):
        raise InputError(f"{place} holds a value that is not a finite number.")
    return values


def _fuels(row: list[float], low: float, high: float, place: str) -> tuple[Fuel, ...]:
    model, count = _finite(row, place)[0], int(row[3])
    needed = count * (2 if model == _PIECEWISE else 1)
    terms = row[4 : 4 + needed]
    if model not in (_PIECEWISE, _POLYNOMIAL) or len(terms) != needed:
        raise InputError(f"{place} must start with model 1 or 2 and have as many terms as it states.")
    if model == _POLYNOMIAL:
        if any(terms[:-3]):
            raise InputError(f"{place} is a polynomial of degree {count - 1}; costs may be quadratic at most.")
        constant, linear, quadratic = [*reversed(terms), 0.0, 0.0, 0.0][:3]
        return (Fuel(low, high, constant, linear, quadratic),)
    points = list(zip(terms[::2], terms[1::2], strict=True))
    if count < 2 or any(a[0] >= b[0] for a, b in itertools.pairwise(points)):
        raise InputError(f"{place} needs at least two points, in rising order of output.")
    return piecewise_fuels(points, low, high)


def piecewise_fuels(points: list[tuple[float, float]], low: float, high: float) -> tuple[Fuel, ...]:
    """Straight segments through points of output and cost. The outer ones run on to the unit's limits."""
    segments = []
    for (x0, y0), (x1, y1) in itertools.pairwise(points):
        slope = (y1 - y0) / (x1 - x0)
        start, end = low if x0 == points[0][0] else max(x0, low), high if x1 == points[-1][0] else min(x1, high)
        if start < end or (start == end and low == high):
            segments.append(Fuel(start, end, y0 - slope * x0, slope))
    return tuple(replace(fuel, label=f"Segment {number}") for number, fuel in enumerate(segments, 1))


def read_matpower(text: str, name: str) -> tuple[Case, list[str]]:
    code = _without_comments(text)
    buses, gens, costs = _matrix(code, "bus", 3), _matrix(code, "gen", 10), _matrix(code, "gencost", 4)
    require_size(len(gens), 1)
    if len(costs) not in (len(gens), 2 * len(gens)):
        raise InputError(f"mpc.gen has {len(gens)} rows, but mpc.gencost has {len(costs)}.")
    isolated = {bus[0] for bus in buses if bus[_BUS_TYPE] == _ISOLATED}
    demand = math.fsum(_finite([bus[_BUS_LOAD] for bus in buses if bus[0] not in isolated], "mpc.bus"))
    units, loads = [], []
    for number, (gen, cost) in enumerate(zip(gens, costs, strict=False), 1):
        low, high = _finite([gen[_GEN_MIN], gen[_GEN_MAX]], f"mpc.gen, row {number}")
        fuels = _fuels(cost, low, high, f"mpc.gencost, row {number}")
        in_service = gen[_GEN_STATUS] > 0 and gen[0] not in isolated
        units.append(Unit(f"G{number} (bus {gen[0]:g})", low, high, fuels, in_service=in_service))
        loads += [str(number)] if low < 0 and in_service else []
    if loads:
        raise InputError(f"mpc.gen, row {name_some(loads)}: a negative minimum (a dispatchable load) is not supported.")
    notices = [
        "The network is left out: line limits, line losses and voltages play no part. Demand is the sum of the bus "
        f"loads, {demand:,.6g} MW, for one hour. Ramps and start-up costs are not read."
    ]
    if len(costs) > len(gens):
        notices.append("The costs of reactive power are ignored.")
    if out := [unit.name for unit in units if not unit.in_service]:
        notices.append(f"Out of service: {name_some(out)}.")
    return Case(tuple(units), (demand,), name=name), notices
