"""Spatial branch and bound for one period of heat and power. It branches on outputs and on regions' convex pieces."""

import math

import numpy as np

from dispatch_gui.solvers.cogeneration.node import Node, bound_node, choose_split, new_node, tolerance_allowance
from dispatch_gui.solvers.cogeneration.peers import Peers, find_peers
from dispatch_gui.solvers.cogeneration.regions import HeatSide
from dispatch_gui.solvers.cogeneration.repair import repair
from dispatch_gui.solvers.dispatch.hour import BestFirstSearch, Tree, cutoff_of, load_box, pop, push
from dispatch_gui.solvers.kernels import Flags, Problem, Scales, copy, entry, kernel

_COARSEST_ACCURACY = 1e-7  # Relative, of a node's bound: a loose gap does not make for loose prices.
_FINEST_ACCURACY = 1e-14  # For the best schedule, whose outputs on smooth curves are only as good as the root of it.
_PENALTY = 1e7  # For a violation, in high prices. It caps the prices, so it must be far above any true one.


@kernel
def _keep_if_best(problem: Problem, side: HeatSide, t: int, tree: Tree, node: Node) -> bool:
    copy(node.relaxed, node.candidate)
    for i in node.peers.members:
        node.candidate[node.peers.owner[i]] = node.relaxed[i]
    value, state = repair(problem, side, t, node.candidate), tree.state[0]
    if not value < state.best:
        return False
    state.best = value
    copy(node.candidate, tree.best)
    return True


@entry
def _explore(problem: Problem, side: HeatSide, t: int, tree: Tree, node: Node, visits: int, stop: Flags) -> None:
    state = tree.state[0]
    for _ in range(visits):
        if state.open == 0 or stop[0]:
            return
        cutoff, index = cutoff_of(tree), pop(tree)
        bound = tree.branches[index].bound
        if bound >= cutoff:
            state.floor, state.open = min(state.floor, bound), 0
            return
        state.visited += 1
        if not load_box(problem, tree, index, node.lower, node.upper):
            continue
        own = bound_node(problem, side, t, node, tree.best, cutoff, 0.02 * min(state.gap, _COARSEST_ACCURACY))
        if cutoff == math.inf and own - tolerance_allowance(node) > state.ceiling:
            continue
        bound, variable, end, start = max(bound, own), -1, 0.0, 0.0
        if bound < cutoff:
            variable, end, start = choose_split(problem, side, t, node)
            if _keep_if_best(problem, side, t, tree, node):
                bound_node(problem, side, t, node, tree.best, math.inf, _FINEST_ACCURACY)
                _keep_if_best(problem, side, t, tree, node)
        if variable < 0:
            state.floor = min(state.floor, bound)
        else:
            push(tree, bound, index, variable, -math.inf, end)
            push(tree, bound, index, variable, start, math.inf)


class CogenerationTree(BestFirstSearch):
    """The search for one period. Its `outputs` are each unit's power, and then each unit's heat."""

    def __init__(self, problem: Problem, side: HeatSide, t: int, gap: float, scales: Scales) -> None:
        terms, lower, upper = side.units, problem.lower[t], problem.upper[t]
        slopes = np.abs(terms["linear"]) + 2 * terms["quadratic"] * terms["most_heat"] + np.abs(terms["cross"]) * upper
        self._problem, self._side, self._t, self._peers = problem, side, t, find_peers(problem, side, t)
        self._penalty = _PENALTY * max(scales.price, float(slopes.max()))
        super().__init__(
            np.append(lower, np.zeros(len(terms))),
            np.append(upper, terms["pieces"] - 1.0),
            _kinds(problem, side, self._peers, t),
            gap,
            scales.ceiling + float(slopes @ terms["most_heat"]) * (1 + 1e-9),
        )

    def _visit(self, visits: int, stop: Flags) -> None:
        node = new_node(self._problem, self._peers, self._penalty)
        _explore(self._problem, self._side, self._t, self._tree, node, visits, stop)


def _kinds(problem: Problem, side: HeatSide, peers: Peers, t: int) -> list[object]:
    """Identical units can be put in the order of one variable only: their piece, if they have several."""
    units = len(side.units)
    kinds: list[object] = list(range(2 * units))
    for i, terms in enumerate(side.units):
        region = side.trapezoids[terms["first_trapezoid"] : terms["end_trapezoid"]].tolist()
        power = problem.units["shape"][i], problem.lower[t, i], problem.upper[t, i]
        kinds[units + i if terms["pieces"] > 1 else i] = (
            *power,
            terms["linear"],
            terms["quadratic"],
            terms["cross"],
            *region,
        )
    for i in peers.members:
        kinds[i] = ("peers", peers.group[i])
    return kinds
