"""Spatial branch and bound for one hour, best bound first. A node is an interval for each unit."""

import math

import numpy as np

from dispatch_gui.solvers.dispatch.hour.best_first import BestFirstSearch, Tree, cutoff_of, load_box, pop, push
from dispatch_gui.solvers.dispatch.hour.lagrangian import CONSTRAINTS, dual_value, new_lagrangian, price_terms_of
from dispatch_gui.solvers.dispatch.hour.master_problem import new_master
from dispatch_gui.solvers.dispatch.hour.node import (
    Node,
    bound_node,
    choose_split,
    make_candidate,
    maximise_bound,
    tolerance_allowance,
)
from dispatch_gui.solvers.kernels import Flags, Problem, Scales, copy, entry, kernel, least, repair_workspace

_REDUCTION_ACCURACY = 1e-9  # Relative: of the prices in range reduction, and of its safety margin.
_COARSEST_ACCURACY = 1e-7  # Relative, of a node's bound: a loose gap does not make for loose prices.
_PENALTY = 1e7  # For a violation, in high prices. It caps the prices, so it must be far above any true one.


@kernel
def _reduce_ranges(problem: Problem, t: int, tree: Tree, node: Node) -> None:
    """Range reduction: drops each unit's outer arcs on which the root's prices rule out a better schedule."""
    state = tree.state[0]
    state.reduced_at = state.best
    load_box(problem, tree, 0, node.lower, node.upper)
    bound_node(problem, t, node, tree.best, math.inf, _REDUCTION_ACCURACY)
    room = state.best - maximise_bound(problem, t, node, math.inf, _REDUCTION_ACCURACY)
    room += _REDUCTION_ACCURACY * abs(state.best)
    dual_value(problem, t, node.lagrangian, node.lower, node.upper, node.candidate, node.minima)
    for i in range(len(tree.lower)):
        tilt, lowest, highest = price_terms_of(problem, i, node.lagrangian), tree.best[i], tree.best[i]
        for k in range(problem.units[i].first_arc, problem.units[i].end_arc):
            low, high = max(problem.arcs[k].low, node.lower[i]), min(problem.arcs[k].high, node.upper[i])
            if low <= high and least(problem, i, tilt, low, high)[0] - node.minima[i] <= room:
                lowest, highest = min(lowest, low), max(highest, high)
        tree.lower[i], tree.upper[i] = max(tree.lower[i], lowest), min(tree.upper[i], highest)


@entry
def _explore(problem: Problem, t: int, tree: Tree, node: Node, visits: int, stop: Flags) -> None:
    state = tree.state[0]
    for _ in range(visits):
        if state.open == 0 or stop[0]:
            return
        if state.best < state.reduced_at and state.visited % 64 == 8:
            _reduce_ranges(problem, t, tree, node)
        found, cutoff = state.best < math.inf, cutoff_of(tree)
        index = pop(tree)
        bound = tree.branches[index].bound
        if bound >= cutoff:
            state.floor, state.open = min(state.floor, bound), 0
            return
        state.visited += 1
        if not load_box(problem, tree, index, node.lower, node.upper):
            continue
        own = bound_node(problem, t, node, tree.best, cutoff, 0.02 * min(state.gap, _COARSEST_ACCURACY))
        if not found and own - tolerance_allowance(node) > state.ceiling:
            continue
        bound, unit, at = max(bound, own), -1, 0.0
        if bound < cutoff:
            unit, at = choose_split(problem, t, node)
            value = make_candidate(problem, t, node, unit)
            if value < state.best:
                state.best = value
                copy(node.candidate, tree.best)
        if unit < 0:
            state.floor = min(state.floor, bound)
        else:
            push(tree, bound, index, unit, -math.inf, at)
            push(tree, bound, index, unit, at, math.inf)


class HourTree(BestFirstSearch):
    """The search for one hour, within the problem's bounds for it."""

    def __init__(self, problem: Problem, t: int, gap: float, scales: Scales) -> None:
        self._problem, self._t, self._scales = problem, t, scales
        lower, upper = problem.lower[t].copy(), problem.upper[t].copy()
        kinds = list(zip(problem.units["shape"].tolist(), lower.tolist(), upper.tolist(), strict=True))
        super().__init__(lower, upper, kinds, gap, scales.ceiling)

    def _new_node(self) -> Node:
        problem, units = self._problem, len(self._problem.units)
        bench = repair_workspace(problem, self._t)
        bench.low[:], bench.high[:] = problem.lower[self._t], problem.upper[self._t]
        penalties = _PENALTY * np.array([self._scales.price] * (CONSTRAINTS - 1) + [self._scales.emission_price])
        lower, upper, minima, relaxed, candidate = (np.zeros(units) for _ in range(5))
        lagrangian, master = new_lagrangian(problem), new_master(units, penalties)
        return Node(lower, upper, lagrangian, np.zeros(CONSTRAINTS), minima, relaxed, candidate, master, bench)

    def _visit(self, visits: int, stop: Flags) -> None:
        _explore(self._problem, self._t, self._tree, self._new_node(), visits, stop)
