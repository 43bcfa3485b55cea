"""The prices, by column generation: a linear programme mixes the units' paths, with its duals held in a box.

At any prices the Lagrangian value is a valid bound. The best are the convex-hull prices.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from dispatch_gui.model import Bools, Floats, Ints
from dispatch_gui.solvers.commitment.coupling import Coupling, couple
from dispatch_gui.solvers.commitment.fleet import Fleet
from dispatch_gui.solvers.commitment.plan import Plan
from dispatch_gui.solvers.commitment.pricing import Pricer
from dispatch_gui.solvers.commitment.recursion import Paths
from dispatch_gui.solvers.convex import Reduced, solve_linear
from dispatch_gui.solvers.stop import Meter

_SUMMING_ERROR = 1e-11  # Relative to the terms of a bound, which is lowered by it.
_FIRST_BOX = 0.1  # Of the typical price.
_SAME_MW = 1e-7
_WHOLE = 1e-6
_IDLE_ROUNDS = 10  # A path that no mixture has used for so long is forgotten.
_STUCK = 0.1  # Of the accuracy: with so little to gain, it no longer matters that the box holds the prices.
_PLENTY_MW = 1e9


class Priced(NamedTuple):
    """What some prices lead to."""

    duals: Floats  # Of the coupling's rows.
    bound: float
    slopes: Floats  # Added to each unit's curve: units x periods.
    reserve_prices: Floats
    paths: Paths
    costs: Floats  # The paths' own.


class Mixture(NamedTuple):
    on: Floats  # periods x units
    plan: Plan  # With each unit in the state that it mostly has.

    @property
    def undecided(self) -> Bools:
        return np.abs(self.on - 0.5) < 0.5 - _WHOLE


class _Pool(NamedTuple):
    """Paths that were the cheapest at some prices."""

    owner: Ints
    cost: Floats
    on: Floats
    x: Floats
    reserve: Floats
    last_used: Ints

    def only(self, kept: Bools | Ints) -> "_Pool":
        return _Pool._make(part[kept] for part in self)


class Mixer:
    def __init__(self, fleet: Fleet, pricer: Pricer, meter: Meter) -> None:
        self._fleet, self._pricer, self._meter = fleet, pricer, meter
        self._couple()
        rules, first = self.coupling, _merit_order_prices(fleet, pricer.hulls)
        self.typical_price = float(np.abs(first).mean()) or fleet.scales.price
        self._box, self._round = _FIRST_BOX * self.typical_price, 0
        nobody, nothing = np.zeros(0, np.int64), np.zeros((0, fleet.periods))
        self._pool = _Pool(nobody, np.zeros(0), nothing, nothing, nothing, nobody)
        self._fingerprint = np.random.default_rng(0).random((3, fleet.periods))
        duals = np.zeros(len(rules.row_lower))
        duals[rules.balance_rows] = first
        self.best = self.price(duals)
        self._note_mixture(nobody, np.zeros(0), rules.side_lower.copy(), np.zeros(0))
        self.promised = math.inf  # What the bound might still gain within the box.
        self.missing_mw = math.inf  # What the mixture bought at the box's edges.

    def _couple(self) -> None:
        self.coupling: Coupling = couple(self._fleet, self._pricer.hulls)
        rules = self.coupling
        self._is_boxed = abs(rules.of_outputs).sum(axis=1) > 0
        self._is_boxed[rules.reserve_rows[rules.reserve_rows >= 0]] = self._is_boxed[rules.balance_rows] = True

    def watch_lines(self) -> bool:
        """Price the limits that the mixture breaks too. False if it breaks none."""
        if not self.mixture.plan.watch_lines(self._fleet):
            return False
        self._couple()
        duals = np.pad(self.best.duals, (0, len(self.coupling.row_lower) - len(self.best.duals)))
        self.best, self.promised = self.best._replace(duals=duals), math.inf
        self._box = max(self._box, _FIRST_BOX * self.typical_price)
        return True

    def price(self, duals: Floats) -> Priced:
        fleet, rules = self._fleet, self.coupling
        tariffs = (rules.of_outputs.T @ duals).reshape(fleet.shape[::-1])
        slopes = np.ascontiguousarray(fleet.price.T - tariffs)
        reserve_prices = np.where(rules.reserve_rows >= 0, duals[rules.reserve_rows], 0.0)
        paths = self._pricer.paths(rules.units, slopes, reserve_prices, self._meter)
        margins = rules.side_costs - rules.of_sides.T @ duals
        targets = np.where(duals > 0, rules.row_lower, np.where(duals < 0, rules.row_upper, 0.0))
        terms = np.concatenate(
            [paths.value, np.minimum(margins * rules.side_lower, margins * rules.side_upper), duals * targets]
        )
        bound = (
            rules.offset + terms.sum() - _SUMMING_ERROR * np.abs(terms).sum() if np.isfinite(terms).all() else math.inf
        )
        costs = paths.value + (tariffs * paths.x).sum(axis=1) + paths.reserve @ reserve_prices
        self._remember(paths, costs)
        return Priced(duals, float(bound), slopes, reserve_prices, paths, costs)

    def _remember(self, paths: Paths, costs: Floats) -> None:
        units = self.coupling.units
        fresh = _Pool(
            units, costs[units], paths.on[units], paths.x[units], paths.reserve[units], np.full(len(units), self._round)
        )
        kept = self._pool.only(self._pool.last_used >= self._round - _IDLE_ROUNDS)
        pool = _Pool(*(np.concatenate(parts) for parts in zip(fresh, kept, strict=True)))
        marks = sum(
            part @ weights for part, weights in zip((pool.on, pool.x, pool.reserve), self._fingerprint, strict=True)
        )
        self._pool = pool.only(np.unique(pool.owner + 1j * np.round(marks, 6), return_index=True)[1])

    def has_settled(self, accuracy: float) -> bool:
        is_inside = self.missing_mw <= _SAME_MW or self.promised <= _STUCK * accuracy * abs(self.best.bound)
        return self.best.bound == math.inf or (is_inside and self.promised <= accuracy * abs(self.best.bound))

    def step(self) -> None:
        """One round: mix, and price at the mixture's duals."""
        self._round += 1
        best, rules = self.best, self.coupling
        reach = np.where(self._is_boxed, self._box, np.inf)
        low = np.where(rules.row_upper < np.inf, best.duals - reach, np.maximum(best.duals - reach, 0.0))
        high = np.where(rules.row_lower > -np.inf, best.duals + reach, np.minimum(best.duals + reach, 0.0))
        programme, candidates, sides = self._master(low, high)
        solved = solve_linear(programme, self._fleet.cost_scale, self._meter, presolve="off")
        if solved.values is None or solved.duals is None:
            self.promised = 0.0
            return
        weights = solved.values[: len(candidates)]
        self._note_mixture(candidates[weights > 0], weights[weights > 0], sides, solved.values[len(candidates) :])
        edges = np.concatenate([high[self._is_boxed], low[self._is_boxed]])
        self.missing_mw = float(solved.values[-1 - len(edges) : -1] @ (edges != 0))
        self.promised = solved.objective - best.bound
        trial = self.price(np.clip(solved.duals[: len(low)], low, high))
        gain = trial.bound - best.bound
        is_held = self.missing_mw > _SAME_MW
        self._box *= 1.6 if gain > 0.5 * self.promised and is_held else 0.7 if gain < 0 else 1.0
        self.best = trial if gain > 0 else best

    def _master(self, low: Floats, high: Floats) -> tuple[Reduced, Ints, Floats]:
        """A path enters as its difference from the unit's best, which is sparse, and only if the box lets it matter."""
        from scipy import sparse

        fleet, rules, pool, key = self._fleet, self.coupling, self._pool, self.best.paths
        rows, periods, boxed = len(low), fleet.periods, np.flatnonzero(self._is_boxed)
        moves, shifts = pool.x - key.x[pool.owner], (pool.reserve - key.reserve[pool.owner]) * (rules.reserve_rows >= 0)
        path, t = np.nonzero(np.abs(moves) > _SAME_MW)
        entries = rules.of_outputs @ sparse.csc_array(
            (moves[path, t], (pool.owner[path] * periods + t, path)), (key.x.size, len(moves))
        )
        path, t = np.nonzero(np.abs(shifts) > _SAME_MW)
        entries = (entries + sparse.csc_array((shifts[path, t], (rules.reserve_rows[t], path)), entries.shape)).tocsc()
        costs = pool.cost - self.best.costs[pool.owner]
        least, _ = _margins(costs, entries, low, high)
        candidates = np.flatnonzero((least < 0) & (np.diff(entries.indptr) > 0))
        owners, places = np.unique(pool.owner[candidates], return_inverse=True)
        shares = sparse.csc_array((np.ones(len(places)), (places, np.arange(len(places)))), (len(owners), len(places)))
        least, most = _margins(rules.side_costs, rules.of_sides, low, high)
        is_open = (least <= 0) & (most >= 0) & (rules.side_lower < rules.side_upper)
        sides = np.where(is_open, np.nan, np.where(most < 0, rules.side_upper, rules.side_lower))
        given = rules.of_outputs @ key.x.ravel() + rules.of_sides @ np.nan_to_num(sides)
        given[rules.reserve_rows[rules.reserve_rows >= 0]] += key.reserve.sum(axis=0)[rules.reserve_rows >= 0]
        slack = sparse.csc_array((np.ones(len(boxed)), (boxed, np.arange(len(boxed)))), (rows, len(boxed)))
        blocks = [[entries[:, candidates], rules.of_sides[:, is_open], slack, -slack], [shares, None, None, None]]
        nothing = np.zeros(2 * len(boxed))
        programme = Reduced.linear(
            sparse.bmat(blocks, format="csr"),
            np.concatenate([costs[candidates], rules.side_costs[is_open], high[boxed], -low[boxed]]),
            rules.offset + float(self.best.costs.sum() + rules.side_costs @ np.nan_to_num(sides)),
            np.concatenate([np.zeros(len(candidates)), rules.side_lower[is_open], nothing]),
            np.concatenate([np.ones(len(candidates)), rules.side_upper[is_open], nothing + _PLENTY_MW]),
            np.concatenate([rules.row_lower - given, np.full(len(owners), -np.inf)]),
            np.concatenate([rules.row_upper - given, np.ones(len(owners))]),
        )
        return programme, candidates, sides

    def _note_mixture(self, used: Ints, weights: Floats, sides: Floats, rest: Floats) -> None:
        pool, key, cells = self._pool, self.best.paths, self.coupling.side_cells
        pool.last_used[used] = self._round
        on, x, owners = key.on.copy(), key.x.copy(), pool.owner[used]
        np.add.at(on, owners, weights[:, None] * (pool.on[used] - key.on[owners]))
        np.add.at(x, owners, weights[:, None] * (pool.x[used] - key.x[owners]))
        sides[np.isnan(sides)] = rest[: np.count_nonzero(np.isnan(sides))]
        on, x = np.where(cells >= 0, 1.0, on.T), np.where(cells >= 0, np.append(sides, 0.0)[cells], x.T)
        self.mixture = Mixture(on, self.coupling.system.plan(x, on > 0.5, np.concatenate([x.T.ravel(), sides, [0.0]])))


def _margins(costs: Floats, entries: Any, low: Floats, high: Floats) -> tuple[Floats, Floats]:
    """The least and the most that each column's reduced cost can be within the box."""
    low, high = np.maximum(low, -1e30), np.minimum(high, 1e30)
    gains, losses = entries.maximum(0).T, entries.minimum(0).T
    return costs - gains @ high - losses @ low, costs - gains @ low - losses @ high


def _merit_order_prices(fleet: Fleet, hulls: list[Floats]) -> Floats:
    """A first guess: the cost for each MW at full output of the last unit needed."""
    average = fleet.price + [hull[-1, 1] / hull[-1, 0] if hull[-1, 0] > 0 else 0.0 for hull in hulls]
    order, floors = np.argsort(average, axis=1, kind="stable"), fleet.lower * fleet.must_be_on
    supply = np.take_along_axis(fleet.upper * fleet.can_be_on - floors, order, axis=1).cumsum(axis=1)
    last = (supply < (fleet.demand + fleet.reserve - floors.sum(axis=1))[:, None]).sum(axis=1)
    return np.take_along_axis(average, order, axis=1)[np.arange(fleet.periods), np.minimum(last, fleet.shape[1] - 1)]
