"""Mehrotra's interior-point method for a separable convex quadratic programme.

HiGHS solves quadratic programmes by an active-set method, which takes a step for each of a large fleet's thousands
of active limits; this takes about twenty in all. Nothing is taken on trust from it: its schedules go to the
evaluator, and its duals only serve as prices for a Lagrangian bound.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from dispatch_gui.model import Floats, Ints
from dispatch_gui.solvers.convex.cholesky import analyse, factorise, substitute
from dispatch_gui.solvers.stop import Meter

_MOST_STEPS = 80
_REGULARISATION = 1e-12  # Of the typical slope: it keeps the weights of linear columns finite.
_WORK_PER_STEP, _WORK_PER_ENTRY, _WORK_PER_PRODUCT = 2.3e-4, 5.5e-8, 6e-10
_STEPS_FOR_SETTING_UP = 4  # Building and analysing a programme costs about as much as these.


@dataclass(frozen=True)
class Programme:
    """Minimise slope . x + curvature . x^2 / 2, with A x = target and 0 <= x <= width.

    Each column of A has a few entries: `entries[k, j]` stands in row `rows[k, j]`, and zeros are padding. Rows are
    eliminated in the order of their numbers.
    """

    slope: Floats
    curvature: Floats
    width: Floats
    rows: Ints
    entries: Floats
    target: Floats

    def times(self, x: Floats) -> Floats:
        return np.bincount(self.rows.ravel(), (self.entries * x).ravel(), len(self.target)).astype(float, copy=False)

    def transposed_times(self, y: Floats) -> Floats:
        return (self.entries * y[self.rows]).sum(axis=0)


class Solution(NamedTuple):
    x: Floats
    duals: Floats  # Of the rows.


class _NormalEquations:
    """Solves A diag(weights) A' y = b."""

    def __init__(self, programme: Programme) -> None:
        size, rows, entries = len(programme.target), programme.rows, programme.entries
        keys, columns, products = [], [], []
        for a in range(len(rows)):
            for b in range(a + 1):
                used = np.flatnonzero(entries[a] * entries[b])
                first, second = rows[a, used], rows[b, used]
                keys.append(np.maximum(first, second) * size + np.minimum(first, second))
                columns.append(used)
                products.append(entries[a, used] * entries[b, used])
        self._columns, self._products = np.concatenate(columns), np.concatenate(products)
        pattern, self._places = np.unique(np.concatenate(keys), return_inverse=True)
        self._factor = analyse(np.searchsorted(pattern, np.arange(size + 1, dtype=np.int64) * size), pattern % size)
        operations = float((np.diff(self._factor.column_start) ** 2).sum())
        self.work_per_step = _WORK_PER_STEP + _WORK_PER_ENTRY * entries.size + _WORK_PER_PRODUCT * operations

    def prepare(self, weights: Floats, meter: Meter) -> None:
        entries = np.bincount(self._places, self._products * weights[self._columns])
        factorise(self._factor, entries.astype(float, copy=False), meter.stop.flag)
        meter.spend(self.work_per_step)

    def solve(self, b: Floats) -> Floats:
        substitute(self._factor, b)
        return b


def _longest_step(values: Floats, changes: Floats) -> float:
    return 1.0 / max(1.0, float((-changes / values).max()))


def solve_programme(programme: Programme, price: float, accuracy: float, meter: Meter) -> Solution:
    """`price` is a typical slope, and `accuracy` the gap to reach."""
    equations = _NormalEquations(programme)
    meter.spend(_STEPS_FOR_SETTING_UP * equations.work_per_step)
    y = np.zeros(len(programme.target))
    room = np.stack([programme.width / 2] * 2)  # The distances to the lower and the upper bound.
    side = np.array([[1.0], [-1.0]])
    gradient = programme.slope + programme.curvature * room[0]
    duals = np.maximum(side * gradient, 0.0) + price * float(np.median(room[0])) / room
    best, least_error = Solution(room[0], y), np.inf
    with np.errstate(all="ignore"):
        for _ in range(_MOST_STEPS):
            missing = programme.target - programme.times(room[0])
            gap = float((room * duals).sum())
            error = gap + price * float(np.abs(missing).sum())
            if error < least_error:
                best, least_error = Solution(room[0], y), error
            if not gap > 1e-3 * accuracy or error <= accuracy or meter.stopped:
                break
            weights = 1.0 / (programme.curvature + (duals / room).sum(axis=0) + _REGULARISATION * price)
            equations.prepare(weights, meter)
            reduced = programme.slope + programme.curvature * room[0] - programme.transposed_times(y)
            aim = np.zeros_like(room)
            for correcting in (False, True):
                dx = weights * ((side * aim / room).sum(axis=0) - reduced)
                dy = np.zeros_like(y)
                for _ in range(1 + correcting):  # The second pass refines.
                    change = equations.solve(missing - programme.times(dx))
                    dx, dy = dx + weights * programme.transposed_times(change), dy + change
                d_room = side * dx
                d_duals = (aim - duals * d_room) / room - duals
                step = min(_longest_step(room, d_room), _longest_step(duals, d_duals))
                if not correcting:
                    predicted = float(((room + step * d_room) * (duals + step * d_duals)).sum())
                    aim = (predicted / gap) ** 3 * gap / room.size - step * d_room * d_duals
            step *= 0.9995 if step > 0.9 else 0.98
            room, duals, y = room + step * d_room, duals + step * d_duals, y + step * dy
    return best
