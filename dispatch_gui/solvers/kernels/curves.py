"""Units' curves at a point: objective, emission, allowed outputs and losses."""

import math

import numpy as np

from dispatch_gui.solvers.kernels.compiler import Matrix, Record, Vector, entry, inline, kernel
from dispatch_gui.solvers.kernels.problem import Problem, in_period

ROUNDING_MW = 1e-9  # How far arithmetic may put an output beyond an edge.
SLACK_MW = 1e-7  # What many steps of it may add up to; still a tenth of the model's tolerance.

_SINE_SERIES = tuple((-1) ** k * math.pi ** (2 * k + 1) / math.factorial(2 * k + 1) for k in range(9, -1, -1))


@inline
def rectified_sine(angle: float) -> float:
    """abs(sin(angle)) to rounding error, several times faster than the library's."""
    turns = angle * (1.0 / math.pi)
    u = abs(turns - np.floor(turns + 0.5))
    square = u * u
    fourth = square * square
    c = _SINE_SERIES
    even = (((c[1] * fourth + c[3]) * fourth + c[5]) * fourth + c[7]) * fourth + c[9]
    odd = (((c[0] * fourth + c[2]) * fourth + c[4]) * fourth + c[6]) * fourth + c[8]
    return u * (even + square * odd)


@inline
def piece_value(piece: Record, p: float) -> float:
    value = piece.constant + p * (piece.linear + p * piece.quadratic)
    if piece.amplitude != 0.0:
        value += piece.amplitude * rectified_sine(piece.frequency * (p - piece.origin))
    return value


@inline
def unit_value(problem: Problem, i: int, p: float) -> float:
    """The objective for unit i at output p; infinite where it may not run."""
    unit = problem.units[i]
    best = math.inf
    for k in range(unit.first_piece, unit.end_piece):
        piece = problem.pieces[k]
        if piece.low - ROUNDING_MW <= p <= piece.high + ROUNDING_MW:
            best = min(best, piece_value(piece, p))
    best += unit.price * p
    return best + unit.tail * math.exp(unit.rate * p) if unit.tail != 0.0 else best


@inline
def row_value(problem: Problem, row: Vector) -> float:
    total = 0.0
    for i in range(len(row)):
        total += unit_value(problem, i, row[i])
    return total


@entry
def day_value(problem: Problem, x: Matrix) -> float:
    total = 0.0
    for t in range(len(x)):
        total += row_value(in_period(problem, t), x[t])
    return total


@inline
def emission(unit: Record, p: float) -> float:
    tail = unit.emission_tail * math.exp(unit.rate * p)
    return unit.emission_constant + p * (unit.emission_linear + p * unit.emission_quadratic) + tail


@inline
def emission_slope(unit: Record, p: float) -> float:
    tail = unit.emission_tail * unit.rate * math.exp(unit.rate * p)
    return unit.emission_linear + 2.0 * p * unit.emission_quadratic + tail


@inline
def nearest_allowed(problem: Problem, i: int, p: float, low: float, high: float) -> float:
    """The output of unit i in [low, high] that is nearest to p; NaN if it has none there."""
    unit = problem.units[i]
    best, distance = math.nan, math.inf
    for k in range(unit.first_piece, unit.end_piece):
        piece = problem.pieces[k]
        start, end = max(low, piece.low), min(high, piece.high)
        if start <= end + SLACK_MW:
            candidate = min(max(min(max(p, start), end), piece.low), piece.high)
            if abs(candidate - p) < distance:
                best, distance = candidate, abs(candidate - p)
    return best


@inline
def marginal_loss(problem: Problem, row: Vector, i: int) -> float:
    total = 0.0
    for j in range(len(problem.b)):
        total += problem.b[i, j] * row[j]
    return 2.0 * total + problem.units[i].b0


@inline
def shortage(problem: Problem, t: int, row: Vector) -> float:
    """Demand plus losses, less generation."""
    total = problem.demand[t]
    for i in range(len(row)):
        total -= row[i]
    for i in range(len(problem.b)):
        total += 0.5 * (marginal_loss(problem, row, i) + problem.units[i].b0) * row[i]
    return total


@inline
def step_to_deliver(mw: float, efficiency: float, self_loss: float) -> float:
    """The change d of one output for which efficiency * d - self_loss * d^2 = mw, or the one that comes closest."""
    if self_loss == 0.0:
        return mw / efficiency if efficiency != 0.0 else 0.0
    discriminant = efficiency * efficiency - 4.0 * self_loss * mw
    if discriminant <= 0.0:
        return efficiency / (2.0 * self_loss)
    return 2.0 * mw / (efficiency + math.copysign(math.sqrt(discriminant), efficiency))


@inline
def reserve_used(problem: Problem, row: Vector) -> float:
    total = 0.0
    for i in range(len(row)):
        total += max(row[i] - problem.units[i].knee, 0.0)
    return total


@inline
def copy(source: Vector, target: Vector) -> None:
    for k in range(len(source)):
        target[k] = source[k]


@kernel
def _narrow(problem: Problem, i: int, t: int, lower: Matrix, upper: Matrix, low: float, high: float) -> bool:
    low, high, problem = max(low, lower[t, i]), min(high, upper[t, i]), in_period(problem, t)
    lower[t, i] = nearest_allowed(problem, i, low, low, high)
    upper[t, i] = max(lower[t, i], nearest_allowed(problem, i, high, low, high))
    return lower[t, i] <= upper[t, i]


@entry
def tighten(problem: Problem, lower: Matrix, upper: Matrix) -> bool:
    """Narrow the bounds to allowed outputs that the ramps can reach. False if a unit is left with none."""
    periods = len(lower)
    for i in range(len(problem.units)):
        if not _narrow(problem, i, 0, lower, upper, -math.inf, math.inf):
            return False
        for _ in range(2):
            for t in range(1, periods):
                unit = in_period(problem, t).units[i]
                low, high = lower[t - 1, i] - unit.ramp_down, upper[t - 1, i] + unit.ramp_up
                if not _narrow(problem, i, t, lower, upper, low, high):
                    return False
            for t in range(periods - 2, -1, -1):
                unit = in_period(problem, t + 1).units[i]
                low, high = lower[t + 1, i] - unit.ramp_up, upper[t + 1, i] + unit.ramp_down
                if not _narrow(problem, i, t, lower, upper, low, high):
                    return False
    return True
