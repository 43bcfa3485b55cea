"""MATPOWER case files. They are parsed as text and never executed."""

import itertools
import math
import re

from dispatch_gui.files.formats.piecewise import CostPoint, piecewise_fuels
from dispatch_gui.files.native import Reading
from dispatch_gui.model import Case, Fuel, InputError, Unit, name_some, require_size

# Columns of the three matrices, from 0.
_BUS_NUMBER, _BUS_TYPE, _BUS_LOAD = 0, 1, 2
_GEN_BUS, _GEN_STATUS, _GEN_MAX, _GEN_MIN = 0, 7, 8, 9
_COST_MODEL, _COST_COUNT, _COST_TERMS = 0, 3, 4

_ISOLATED = 4  # A type of bus.
_PIECEWISE, _POLYNOMIAL = 1, 2  # Models of cost.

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
    model, count = _finite(row, place)[_COST_MODEL], int(row[_COST_COUNT])
    needed = count * (2 if model == _PIECEWISE else 1)
    terms = row[_COST_TERMS : _COST_TERMS + needed]
    if model not in (_PIECEWISE, _POLYNOMIAL) or len(terms) != needed:
        raise InputError(f"{place} must start with model 1 or 2 and have as many terms as it states.")
    if model == _POLYNOMIAL:
        if any(terms[:-3]):
            raise InputError(f"{place} is a polynomial of degree {count - 1}; costs may be quadratic at most.")
        constant, linear, quadratic = [*reversed(terms), 0.0, 0.0, 0.0][:3]
        return (Fuel(low, high, constant, linear, quadratic),)
    points = [CostPoint(output, cost) for output, cost in zip(terms[::2], terms[1::2], strict=True)]
    if count < 2 or any(a.output >= b.output for a, b in itertools.pairwise(points)):
        raise InputError(f"{place} needs at least two points, in rising order of output.")
    return piecewise_fuels(points, low, high)


def read_matpower(text: str, name: str) -> Reading:
    code = _without_comments(text)
    buses = _matrix(code, "bus", least_columns=_BUS_LOAD + 1)
    gens = _matrix(code, "gen", least_columns=_GEN_MIN + 1)
    costs = _matrix(code, "gencost", least_columns=_COST_COUNT + 1)
    require_size(len(gens), 1)
    if len(costs) not in (len(gens), 2 * len(gens)):
        raise InputError(f"mpc.gen has {len(gens)} rows, but mpc.gencost has {len(costs)}.")
    isolated = {bus[_BUS_NUMBER] for bus in buses if bus[_BUS_TYPE] == _ISOLATED}
    demand = math.fsum(_finite([bus[_BUS_LOAD] for bus in buses if bus[_BUS_NUMBER] not in isolated], "mpc.bus"))
    units, loads = [], []
    for number, (gen, cost) in enumerate(zip(gens, costs, strict=False), 1):
        low, high = _finite([gen[_GEN_MIN], gen[_GEN_MAX]], f"mpc.gen, row {number}")
        fuels = _fuels(cost, low, high, f"mpc.gencost, row {number}")
        in_service = gen[_GEN_STATUS] > 0 and gen[_GEN_BUS] not in isolated
        units.append(Unit(f"G{number} (bus {gen[_GEN_BUS]:g})", low, high, fuels, in_service=in_service))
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
    return Reading(Case(tuple(units), (demand,), name=name), notices)
