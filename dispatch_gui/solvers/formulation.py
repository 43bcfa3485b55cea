"""Turns a case and an objective into the arrays of a `Problem`, and outputs back into a schedule."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from dispatch_gui.model import TOLERANCE_MW, Case, Emission, Floats, Fuel, Objective, Schedule, Unit, column
from dispatch_gui.solvers.kernels import ARC, PIECE, UNIT, Problem, measure_arcs, tighten

_EIGENVALUE_ERROR = 1e-12  # Of a matrix scaled to entries of at most 1.


class _Piece(NamedTuple):
    """The fields of PIECE."""

    low: float
    high: float
    constant: float
    linear: float
    quadratic: float
    amplitude: float = 0.0
    frequency: float = 0.0
    origin: float = 0.0


def formulate(case: Case, objective: Objective) -> Problem | None:
    """The problem for a valid case; None if some unit cannot reach any allowed output."""
    case = case.effective
    units = list(case.units)
    if any(case.wind):
        units.append(Unit("Wind", 0.0, max(case.wind), (Fuel(0.0, max(case.wind)),), reserve_max=0.0))
    offers = [_most_reserve(unit) if any(case.reserve) else 0.0 for unit in units]
    b, b0, b00 = _loss_terms(case, len(units))
    floors, ceilings = _enclosing_diagonals(b, np.array([unit.p_max > unit.p_min for unit in units]))

    table, curves = np.zeros(len(units), UNIT), [unit.emission or Emission() for unit in units]
    table["ramp_up"], table["ramp_down"] = column(units, "ramp_up", math.inf), column(units, "ramp_down", math.inf)
    table["knee"] = np.where(offers, column(units, "p_max") - offers, math.inf)
    table["b0"], table["loss_floor"], table["loss_ceiling"] = b0, floors, ceilings
    for term in ("constant", "linear", "quadratic"):
        table[f"emission_{term}"] = column(curves, term)
    table["emission_tail"] = column(curves, "exp_amplitude")
    table["rate"] = np.where(table["emission_tail"], column(curves, "exp_rate"), 0.0)
    table["tail"] = objective.emission_weight * table["emission_tail"]

    knees = table["knee"].tolist()
    pieces = [sorted(_pieces(unit, objective)) for unit in units]
    arcs = [sorted(arc for piece in own for arc in _arcs(piece, knee)) for own, knee in zip(pieces, knees, strict=True)]
    for kind, parts in (("piece", pieces), ("arc", arcs)):
        table[f"end_{kind}"] = np.cumsum([len(own) for own in parts])
        table[f"first_{kind}"][1:] = table[f"end_{kind}"][:-1]
    table["shape"] = np.arange(len(units)) if len(b) else _shapes(table, pieces, objective)

    required = np.array(case.reserve, dtype=float)
    problem = Problem(
        table,
        _as_records(pieces, PIECE),
        _as_records(arcs, ARC),
        *_bounds(case, units),
        demand=np.array(case.demand, dtype=float) + b00,
        spare_reserve=np.where(required > 0, sum(offers) - required, np.inf),
        b=b,
        emission_cap=_or_unlimited(objective.emission_cap),
    )
    measure_arcs(problem)
    return problem if tighten(problem, problem.lower, problem.upper) else None


def to_schedule(case: Case, x: Floats) -> Schedule:
    units = len(case.units)
    return Schedule(x[:, :units].copy(), x[:, units:].sum(axis=1))


def without_objective(problem: Problem) -> Problem:
    """The same rules, with every schedule as good as any other."""
    units, pieces, arcs = problem.units.copy(), problem.pieces.copy(), problem.arcs.copy()
    units["tail"] = 0.0
    for name in ("constant", "linear", "quadratic", "amplitude"):
        pieces[name] = arcs[name] = 0.0
    arcs["ripple_low"] = arcs["ripple_high"] = arcs["bow"] = 0.0
    return problem._replace(units=units, pieces=pieces, arcs=arcs)


def with_priced_emission(problem: Problem, price: float) -> Problem:
    """The problem with this price on emission added to its objective, in place of any cap."""
    units, pieces, arcs = problem.units.copy(), problem.pieces.copy(), problem.arcs.copy()
    units["tail"] += price * units["emission_tail"]
    for table, kind in ((pieces, "piece"), (arcs, "arc")):
        for term in ("constant", "linear", "quadratic"):
            table[term] += price * np.repeat(units[f"emission_{term}"], units[f"end_{kind}"] - units[f"first_{kind}"])
    return problem._replace(units=units, pieces=pieces, arcs=arcs, emission_cap=math.inf)


def _or_unlimited(limit: float | None) -> float:
    return math.inf if limit is None else float(limit)


def _most_reserve(unit: Unit) -> float:
    return 0.0 if unit.zones else min(unit.p_max - unit.p_min, _or_unlimited(unit.reserve_max))


def _as_records(parts: list[list[_Piece]], kind: np.dtype[np.void]) -> np.ndarray:
    columns = np.array([part for own in parts for part in own], dtype=float).T
    records = np.zeros(columns.shape[1], kind)
    for name, values in zip(_Piece._fields, columns, strict=True):
        records[name] = values
    return records


def _shapes(table: np.ndarray, pieces: list[list[_Piece]], objective: Objective) -> list[int]:
    """Equal numbers for units whose curves differ by a constant only."""
    terms = ["knee"]
    if objective.emission_weight or objective.emission_cap is not None:
        terms += ["tail", "rate"]
    if objective.emission_cap is not None:
        terms += ["emission_constant", "emission_linear", "emission_quadratic", "emission_tail"]
    curves = (tuple(piece._replace(constant=piece.constant - own[0].constant) for piece in own) for own in pieces)
    numbers: dict[object, int] = {}
    return [numbers.setdefault(shape, len(numbers)) for shape in zip(curves, table[terms].tolist(), strict=True)]


def _pieces(unit: Unit, objective: Objective) -> Iterator[_Piece]:
    curve, cost, emitted = unit.emission or Emission(), objective.cost_weight, objective.emission_weight
    for fuel in unit.fuels:
        constant = cost * fuel.constant + emitted * curve.constant
        linear = cost * fuel.linear + emitted * curve.linear
        quadratic = cost * fuel.quadratic + emitted * curve.quadratic
        amplitude = cost * abs(fuel.valve_amplitude) if fuel.has_ripple else 0.0
        ripple = (amplitude, abs(fuel.valve_frequency), fuel.origin) if amplitude else ()
        for low, high in unit.stretches(fuel):
            yield _Piece(low, high, constant, linear, quadratic, *ripple)


def _arcs(piece: _Piece, knee: float) -> Iterator[_Piece]:
    low, high, origin, cuts = piece.low, piece.high, piece.origin, [knee]
    if piece.amplitude:
        spacing = math.pi / piece.frequency
        numbers = range(math.ceil((low - origin) / spacing), math.floor((high - origin) / spacing) + 1)
        cuts += [origin + number * spacing for number in numbers]
    for start, end in pairwise([low, *sorted({cut for cut in cuts if low < cut < high}), high]):
        valve = origin + math.floor(((start + end) / 2 - origin) / spacing) * spacing if piece.amplitude else 0.0
        yield piece._replace(low=start, high=end, origin=valve)


def _bounds(case: Case, units: list[Unit]) -> tuple[Floats, Floats]:
    lower = np.tile(np.array([unit.p_min for unit in units], dtype=float), (case.periods, 1))
    upper = np.tile(np.array([unit.p_max for unit in units], dtype=float), (case.periods, 1))
    upper[:, len(case.units) :] = np.array(case.wind)[:, None]
    for i, unit in enumerate(units):
        if unit.p_initial is not None:
            lower[0, i] = max(unit.p_min, unit.p_initial - _or_unlimited(unit.ramp_down))
            upper[0, i] = min(unit.p_max, unit.p_initial + _or_unlimited(unit.ramp_up))
            if 0 < lower[0, i] - upper[0, i] <= TOLERANCE_MW:
                lower[0, i] = upper[0, i] = min(lower[0, i], unit.p_max)
    return lower, upper


def _loss_terms(case: Case, columns: int) -> tuple[Floats, Floats, float]:
    b0 = np.zeros(columns)
    losses, units = case.losses, len(case.units)
    if losses is None or not (np.any(losses.b) or any(losses.b0)):
        return np.zeros((0, 0)), b0, losses.b00 if losses else 0.0
    b = np.zeros((columns, columns))
    b[:units, :units], b0[:units] = losses.b, losses.b0
    return (b + b.T) / 2, b0, losses.b00


def _enclosing_diagonals(b: Floats, movable: np.ndarray) -> tuple[Floats, Floats]:
    """Diagonals with floor <= B <= ceiling as quadratic forms, for changes of the movable units."""
    floors, ceilings = np.zeros(len(movable)), np.zeros(len(movable))
    if len(b) and (involved := np.flatnonzero(movable & b[:, movable].any(axis=1))).size:
        block = b[np.ix_(involved, involved)]
        scale = np.abs(block).max(axis=1)
        eigenvalues = np.linalg.eigvalsh(block / np.sqrt(np.outer(scale, scale)))
        floors[involved], ceilings[involved] = (
            (eigenvalues[0] - _EIGENVALUE_ERROR) * scale,
            (eigenvalues[-1] + _EIGENVALUE_ERROR) * scale,
        )
    return floors, ceilings
