"""Turns a case and an objective into the arrays of a `Problem`, and outputs back into a schedule."""

import math
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from dispatch_gui.model import TOLERANCE_MW, Case, Emission, Floats, Fuel, Objective, Schedule, Unit
from dispatch_gui.solvers.kernels import ARC, PIECE, UNIT, Problem, measure_arcs, tighten

_Piece = tuple[float, ...]


def formulate(case: Case, objective: Objective) -> Problem | None:
    """The problem for a valid case; None if some unit cannot reach any allowed output."""
    case = case.effective
    units = list(case.units)
    if any(case.wind):
        units.append(Unit("Wind", 0.0, max(case.wind), (Fuel(0.0, max(case.wind)),), reserve_max=0.0))
    offers = [_most_reserve(unit) if any(case.reserve) else 0.0 for unit in units]
    b, b0, b00 = _loss_terms(case, len(units))
    floors, ceilings = _enclosing_diagonals(b, np.array([unit.p_max > unit.p_min for unit in units]))

    rows = []
    pieces: list[_Piece] = []
    arcs: list[_Piece] = []
    shapes: dict[object, int] = {}
    for i, unit in enumerate(units):
        knee = unit.p_max - offers[i] if offers[i] else math.inf
        own = sorted(_pieces(unit, objective))
        own_arcs = sorted(arc for piece in own for arc in _arcs(piece, knee))
        curve = unit.emission or Emission()
        rate = curve.exp_rate if curve.exp_amplitude else 0.0
        tail = objective.emission_weight * curve.exp_amplitude
        likeness = (
            tuple((*piece[:2], piece[2] - own[0][2], *piece[3:]) for piece in own),
            (knee, tail, tail and rate, objective.emission_cap is not None and curve, i if len(b) else None),
        )
        rows.append((
            _or_unlimited(unit.ramp_up), _or_unlimited(unit.ramp_down), knee, tail, rate, b0[i], floors[i], ceilings[i],
            curve.constant, curve.linear, curve.quadratic, curve.exp_amplitude,
            len(pieces), len(pieces) + len(own), len(arcs), len(arcs) + len(own_arcs),
            shapes.setdefault(likeness, len(shapes)),
        ))  # fmt: skip
        pieces += own
        arcs += own_arcs

    required = np.array(case.reserve, dtype=float)
    problem = Problem(
        np.array(rows, dtype=UNIT),
        np.array(pieces, dtype=PIECE),
        np.array(arcs, dtype=ARC),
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


def _pieces(unit: Unit, objective: Objective) -> Iterator[_Piece]:
    curve, cost, emitted = unit.emission or Emission(), objective.cost_weight, objective.emission_weight
    for fuel in unit.fuels:
        amplitude = cost * abs(fuel.valve_amplitude) if fuel.has_ripple else 0.0
        for low, high in unit.stretches(fuel):
            yield (
                low,
                high,
                cost * fuel.constant + emitted * curve.constant,
                cost * fuel.linear + emitted * curve.linear,
                cost * fuel.quadratic + emitted * curve.quadratic,
                *((amplitude, abs(fuel.valve_frequency), fuel.origin) if amplitude else (0.0, 0.0, 0.0)),
            )


def _arcs(piece: _Piece, knee: float) -> Iterator[_Piece]:
    low, high, *coefficients, amplitude, frequency, origin = piece
    cuts = [knee]
    if amplitude:
        spacing = math.pi / frequency
        numbers = range(math.ceil((low - origin) / spacing), math.floor((high - origin) / spacing) + 1)
        cuts += [origin + number * spacing for number in numbers]
    for start, end in pairwise([low, *sorted({cut for cut in cuts if low < cut < high}), high]):
        valve = origin + math.floor(((start + end) / 2 - origin) / spacing) * spacing if amplitude else 0.0
        yield (start, end, 0.0, 0.0, 0.0, *coefficients, amplitude, frequency, valve)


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
        floors[involved], ceilings[involved] = (eigenvalues[0] - 1e-12) * scale, (eigenvalues[-1] + 1e-12) * scale
    return floors, ceilings
