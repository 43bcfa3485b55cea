"""Each hour's marginal price: the rate at which the objective rises with that hour's demand.

The units stay on the stretches of curve they are on. Where one unit is free to move both ways, the price is that of
the cheapest unit that can rise. Elsewhere ramps, reserve or the emission cap tie outputs together, and a linear
programme finds the cheapest combination of moves.
"""

import math
import time
from collections.abc import Iterator
from typing import NamedTuple

import highspy
import numpy as np

from dispatch_gui.model import Case, Floats, Objective, Schedule
from dispatch_gui.solvers import Problem, emission_terms, formulate, loss_terms, one_sided_slopes

_TOUCH_MW = 1e-6
_MOST_SECONDS = 3.0


class MarginalPrice(NamedTuple):
    value: float | None  # None: undefined.
    note: str


_NO_ROOM = MarginalPrice(None, "undefined: no unit can supply one more MW without a jump")
_UNSETTLED = MarginalPrice(None, "undefined: the hours are tied together and no single rate was found")


class _Moves:
    """How each output can move from the schedule, and at what rate."""

    def __init__(self, problem: Problem, x: Floats) -> None:
        self.falling, self.rising = np.empty_like(x), np.empty_like(x)
        one_sided_slopes(problem, x, self.falling, self.rising)
        self.efficiency = loss_terms(problem, x)[0]
        rise = np.diff(x, axis=0, prepend=np.nan, append=np.nan)
        self.full_rise = rise >= problem.units["ramp_up"] - _TOUCH_MW  # Into each period, and out of the last.
        self.full_fall = -rise >= problem.units["ramp_down"] - _TOUCH_MW
        above_knee = x - problem.units["knee"]
        tight = (np.maximum(above_knee, 0.0).sum(axis=1) >= problem.spare_reserve - _TOUCH_MW)[:, None]
        self.uses_reserve, self.frees_reserve = tight & (above_knee > -_TOUCH_MW), tight & (above_knee > _TOUCH_MW)
        emitted, slope, _ = emission_terms(problem, x)
        cap = problem.emission_cap
        self.emission_slope = slope if cap < math.inf and emitted.sum() >= cap - 1e-7 * abs(cap) else None

    def linked_stretches(self) -> Iterator[slice]:
        linked = (self.full_rise | self.full_fall).any(axis=1)[:-1] | (self.emission_slope is not None)
        starts = sorted({0, *np.flatnonzero(~linked).tolist()})
        return map(slice, starts, [*starts[1:], len(linked)])


def marginal_prices(case: Case, objective: Objective, schedule: Schedule) -> list[MarginalPrice]:
    problem = formulate(case, objective)
    assert problem is not None
    x = np.ascontiguousarray(np.column_stack([schedule.dispatch, schedule.wind_used])[:, : len(problem.units)])
    moves = _Moves(problem, x)
    can_rise = ~(np.isnan(moves.rising) | moves.full_rise[:-1] | moves.full_fall[1:] | moves.uses_reserve)
    can_rise &= moves.efficiency > 0
    rates = np.divide(moves.rising, moves.efficiency, out=np.full_like(x, np.inf), where=can_rise)
    names = [f"set by {unit.name}" for unit in case.units] + ["wind is being spilled"]
    prices = [
        MarginalPrice(float(rates[t, i]), names[i]) if rates[t, i] < np.inf else _NO_ROOM
        for t, i in enumerate(rates.argmin(axis=1))
    ]
    free = can_rise & (moves.falling == moves.rising) & ~moves.full_fall[:-1] & ~moves.full_rise[1:]
    held = (moves.full_rise | moves.full_fall)[:-1] | (moves.full_rise | moves.full_fall)[1:] | moves.uses_reserve
    tied = (held.any(axis=1) & ~free.any(axis=1)) | (moves.emission_slope is not None)
    deadline = time.perf_counter() + _MOST_SECONDS
    for stretch in moves.linked_stretches():
        if hours := np.flatnonzero(tied[stretch]).tolist():
            programme = _MoveProgramme(moves, stretch)
            for hour in hours:
                t = stretch.start + hour
                price = programme.price(hour, deadline - time.perf_counter())
                alone = prices[t].value if moves.emission_slope is None else None
                if alone is None or (price.value is not None and price.value < alone - 1e-9 * abs(alone)):
                    prices[t] = price
    return prices


class _MoveProgramme:
    """Columns: each output's rise, then each output's fall."""

    def __init__(self, moves: _Moves, hours: slice) -> None:
        self._costs = np.concatenate([moves.rising[hours].ravel(), -moves.falling[hours].ravel()])
        movable, self._costs = ~np.isnan(self._costs), np.nan_to_num(self._costs)
        self._model = model = highspy.Highs()
        for option, value in {"output_flag": False, "presolve": "off", "threads": 1}.items():
            model.setOptionValue(option, value)
        count = len(self._costs)
        model.addVars(count, np.zeros(count), np.where(movable, np.inf, 0.0))
        # A little friction, so that rounding in the schedule does not open an endless profitable move.
        friction = 1e-5 * np.abs(self._costs).max()
        model.changeColsCost(count, np.arange(count, dtype=np.int32), self._costs + friction)
        cells = np.arange(count // 2, dtype=np.int32).reshape(moves.rising[hours].shape)

        def add_row(places: np.ndarray, per_rise: Floats, per_fall: Floats, lowest: float = -np.inf) -> None:
            columns = np.concatenate([places, places + count // 2])
            model.addRow(lowest, 0.0, len(columns), columns, np.concatenate([per_rise, -per_fall]))

        for row, efficiency in zip(cells, moves.efficiency[hours], strict=True):
            add_row(row, efficiency, efficiency, lowest=0.0)
        for row, uses, frees in zip(cells, moves.uses_reserve[hours], moves.frees_reserve[hours], strict=True):
            add_row(row[uses], 1.0 * uses[uses], 1.0 * frees[uses])
        for full, step in ((moves.full_rise, np.array([-1.0, 1.0])), (moves.full_fall, np.array([1.0, -1.0]))):
            for t, i in np.argwhere(full[hours][1:]):
                add_row(cells[t : t + 2, i], step, step)
        if moves.emission_slope is not None:
            slopes = moves.emission_slope.ravel() / (np.abs(moves.emission_slope).max() or 1.0)
            add_row(cells.ravel(), slopes, slopes)

    def price(self, hour: int, seconds: float) -> MarginalPrice:
        model = self._model
        if seconds <= 0:
            return _UNSETTLED
        model.setOptionValue("time_limit", model.getRunTime() + seconds)
        model.changeRowBounds(hour, 1.0, 1.0)
        model.run()
        status, steps = model.getModelStatus(), np.array(model.getSolution().col_value)
        model.changeRowBounds(hour, 0.0, 0.0)
        if status == highspy.HighsModelStatus.kOptimal:
            return MarginalPrice(float(self._costs @ steps), "set by several outputs moving together")
        return _NO_ROOM if status == highspy.HighsModelStatus.kInfeasible else _UNSETTLED
