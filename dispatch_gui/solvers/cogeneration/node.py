"""One node of the search: its bound, its relaxation, and where to split it.

The Lagrangian is that of an hour of power alone, with a price on heat as well. A point holds each unit's power, and
then each unit's heat. Among peers, `Peers.owner` says whose power it is.
"""

import math
from typing import NamedTuple

import numpy as np

from dispatch_gui.model import TOLERANCE_MW
from dispatch_gui.solvers.cogeneration.peers import Peers, place_peers
from dispatch_gui.solvers.cogeneration.regions import HeatSide, heat_cost, heat_shortage, least_point, point_value
from dispatch_gui.solvers.dispatch.hour import (
    CONSTRAINTS,
    FIRST_VECTOR,
    MOST_COLUMNS,
    OUTSIDE,
    ROWS,
    SHORTAGE,
    SURPLUS,
    TIE_BREAK,
    HourMaster,
    Lagrangian,
    excesses,
    fixed_part,
    linearise,
    loss_regret,
    new_lagrangian,
    new_master,
    price_terms_of,
    regret,
    solve_master,
    weight,
)
from dispatch_gui.solvers.kernels import ROUNDING, ROUNDING_MW, Problem, Vector, copy, inline, kernel, unit_value

_HEAT_SHORTAGE, _HEAT_SURPLUS = 2, 3  # The master's rows after those of power.
_ROUNDING_MARGIN = 1e-12  # Relative. Without it, rounding would count as a violation at the full penalty.
_ACCURACY_AT_ZERO = 1e-11  # A bound of zero has no relative accuracy.
_LOSS_ACCURACY = 1e-4  # Relative: far from the cutoff, splitting gains more than a closer estimate of the losses.
_LOSS_ESTIMATES = 8
_AT_AN_END = 1e-4  # Of an interval: a split so near its end would hardly narrow it.


class Node(NamedTuple):
    """The workspace for the node that is being solved."""

    lower: Vector  # Each unit's power, and then the number of each unit's convex piece.
    upper: Vector
    lagrangian: Lagrangian  # Of power.
    prices: Vector  # One for each of the master's rows.
    best_prices: Vector
    minima: Vector
    relaxed: Vector  # The relaxation's point.
    candidate: Vector
    master: HourMaster
    peers: Peers


def new_node(problem: Problem, peers: Peers, penalty: float) -> Node:
    units = len(problem.units)
    lower, upper, relaxed, candidate = (np.zeros(2 * units) for _ in range(4))
    prices, best_prices = np.zeros(CONSTRAINTS), np.zeros(CONSTRAINTS)
    master = new_master(2 * units, np.full(CONSTRAINTS, penalty))
    return Node(
        lower, upper, new_lagrangian(problem), prices, best_prices, np.zeros(units), relaxed, candidate, master, peers
    )


@inline
def _heat_price(node: Node) -> float:
    return node.prices[_HEAT_SHORTAGE] - node.prices[_HEAT_SURPLUS]


@kernel
def _dual_value(problem: Problem, side: HeatSide, t: int, node: Node, point: Vector) -> float:
    """The bound at the node's prices. Fills in each unit's best point at them, and its value."""
    units, lagrangian, price = len(side.units), node.lagrangian, _heat_price(node)
    lagrangian.prices[SHORTAGE], lagrangian.prices[SURPLUS] = node.prices[SHORTAGE], node.prices[SURPLUS]
    total = fixed_part(problem, t, lagrangian) + price * side.demand[t] - 10 * ROUNDING * abs(price * side.demand[t])
    place_peers(problem, node.peers, lagrangian, node.lower, node.upper, point, node.minima)
    for i in range(units):
        minimum, point[units + i] = node.minima[i], 0.0
        if node.peers.group[i] < 0:
            tilt = price_terms_of(problem, i, lagrangian)
            minimum, point[i], point[units + i] = least_point(problem, side, i, tilt, price, node.lower, node.upper)
            node.minima[i] = minimum
        total += minimum - 10 * ROUNDING * abs(minimum) if minimum < math.inf else math.inf
    return total


@kernel
def _maximise_bound(problem: Problem, side: HeatSide, t: int, node: Node, cutoff: float, accuracy: float) -> float:
    """The best bound over all prices, by column generation. It returns early on reaching the cutoff."""
    master, units = node.master, len(side.units)
    best, offset, margin = -math.inf, 0.0, _ROUNDING_MARGIN * (100.0 + abs(side.demand[t]))
    for column in range(FIRST_VECTOR, MOST_COLUMNS):
        point, rows = master.outputs[column], master.columns[column]
        bound = _dual_value(problem, side, t, node, point)
        if bound > best:
            best = bound
            copy(node.prices, node.best_prices)
        if best >= cutoff:
            break
        value = 0.0
        for i in range(units):
            value += unit_value(problem, node.peers.owner[i], point[i]) + heat_cost(
                side.units[i], point[i], point[units + i]
            )
        offset = value if column == FIRST_VECTOR else offset
        master.costs[column] = value - offset
        excesses(problem, t, node.lagrangian, point[:units], rows)
        short = heat_shortage(side, t, point)
        rows[_HEAT_SHORTAGE], rows[_HEAT_SURPLUS] = short - margin, -1.0 if side.dump else -short - margin
        highest = offset + solve_master(master, column + 1, node.prices)
        if side.dump:
            node.prices[_HEAT_SURPLUS] = 0.0
        if highest - best <= accuracy * abs(best) + _ACCURACY_AT_ZERO:
            break
    copy(node.best_prices, node.prices)
    return best


@kernel
def _read_relaxation(side: HeatSide, node: Node) -> None:
    """Set `relaxed` to the master's mean point, but with at most one unit without heat between two choices."""
    master, relaxed, efficiency = node.master, node.relaxed, node.lagrangian.efficiency
    total = spare = 0.0
    for i in range(len(relaxed)):
        relaxed[i] = 0.0
    for row in range(ROWS):
        if master.basis[row] >= FIRST_VECTOR:
            total += weight(master, row)
            for i in range(len(relaxed)):
                relaxed[i] += weight(master, row) * master.outputs[master.basis[row], i]
    for i in range(len(relaxed)):
        relaxed[i] /= total if total > 0.0 else 1.0
    for rising in (False, True):  # All fall to their lower choice, and then rise in turn.
        for i in range(len(side.units) - 1, -1, -1):  # Backwards, to keep identical units in rising order.
            if side.units[i].has_region or efficiency[i] <= 0.0:
                continue
            goal = relaxed[i]
            for row in range(ROWS):
                if master.basis[row] >= FIRST_VECTOR and weight(master, row) > 0.0:
                    choice = master.outputs[master.basis[row], i]
                    goal = max(goal, choice) if rising else min(goal, choice)
            step = min(goal - relaxed[i], max(spare, 0.0) / efficiency[i])
            relaxed[i], spare = relaxed[i] + step, spare - step * efficiency[i]
    for i in range(len(side.units)):
        relaxed[i] = min(max(relaxed[i], node.lower[i]), node.upper[i])


@kernel
def bound_node(
    problem: Problem, side: HeatSide, t: int, node: Node, reference: Vector, cutoff: float, accuracy: float
) -> float:
    """The node's bound. With losses, their estimate is moved towards the relaxation while that pays."""
    units = len(side.units)
    moved, best, pace = node.candidate[:units], -math.inf, 1.0
    for i in range(units):
        moved[i] = min(max(reference[i], node.lower[i]), node.upper[i])
    for _ in range(_LOSS_ESTIMATES):
        linearise(problem, t, node.lagrangian, moved)
        bound = _maximise_bound(problem, side, t, node, cutoff, accuracy)
        pace, best = (pace, bound) if bound > best else (0.5 * pace, best)
        if best >= cutoff:
            break
        _read_relaxation(side, node)
        missed = 0.0
        for i in range(len(problem.b)):
            missed += loss_regret(problem, i, node.lagrangian, node.relaxed)
        if missed <= max(accuracy * abs(best), 0.05 * min(cutoff - best, _LOSS_ACCURACY * abs(best))):
            break
        for i in range(units):
            moved[i] += pace * (node.relaxed[i] - moved[i])
    return best


@kernel
def tolerance_allowance(node: Node) -> float:
    """How much of the bound could come from violations within the model's tolerance."""
    return TOLERANCE_MW * (node.prices[SHORTAGE] + node.prices[SURPLUS] + abs(_heat_price(node)))


@kernel
def choose_split(problem: Problem, side: HeatSide, t: int, node: Node) -> tuple[int, float, float]:
    """A variable of the unit that accounts for most of the gap, where its lower part ends and where its upper begins.

    The variable is -1 if all are points.
    """
    _dual_value(problem, side, t, node, node.candidate)
    units, chosen, largest, at = len(side.units), -1, -math.inf, 0.0
    for i in range(units):
        low, high, power, heat = node.lower[i], node.upper[i], node.relaxed[i], node.relaxed[units + i]
        has_pieces = node.lower[units + i] < node.upper[units + i]
        if high - low <= ROUNDING_MW and not has_pieces:
            continue
        own = OUTSIDE
        if point_value(problem, side, i, power, heat) < math.inf:
            own = regret(problem, node.peers.owner[i], node.lagrangian, power, node.minima[i])
            own += heat_cost(side.units[i], power, heat) - _heat_price(node) * heat
        score = max(own + abs(loss_regret(problem, i, node.lagrangian, node.relaxed)), TIE_BREAK * (high - low))
        if score > largest:
            inside = min(power - low, high - power) > _AT_AN_END * (high - low) and own > 0.5 * score
            chosen, largest, at = units + i if has_pieces else i, score, power if inside else 0.5 * (low + high)
    if chosen < units:
        return chosen, at, at
    last = np.floor(0.5 * (node.lower[chosen] + node.upper[chosen]))
    return chosen, last, last + 1.0
