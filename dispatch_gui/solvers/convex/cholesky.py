"""Sparse LDL' factorisation of a positive semidefinite matrix, row by row, in the order given."""

from typing import NamedTuple

import numpy as np

from dispatch_gui.solvers.kernels import Flags, Indices, Vector, allocating_entry, entry

_DEPENDENT = 1e-15  # A pivot this far below its diagonal is rounding error.
_HUGE_PIVOT = 1e128


class Factor(NamedTuple):
    row_start: Indices  # The matrix's lower triangle, by rows.
    row_columns: Indices
    parent: Indices  # The elimination tree.
    column_start: Indices  # L, by columns.
    rows: Indices
    values: Vector
    pivots: Vector


def analyse(row_start: Indices, row_columns: Indices) -> Factor:
    size = len(row_start) - 1
    parent, counts = np.full(size, -1, dtype=np.int64), np.zeros(size + 1, dtype=np.int64)
    _count_fill(row_start, row_columns, parent, counts[1:], np.empty(size, dtype=np.int64))
    start = np.cumsum(counts)
    return Factor(
        row_start, row_columns, parent, start, np.empty(start[-1], np.int64), np.empty(start[-1]), np.empty(size)
    )


@entry
def _count_fill(row_start: Indices, row_columns: Indices, parent: Indices, counts: Indices, seen: Indices) -> None:
    for row in range(len(parent)):
        seen[row] = row
        for place in range(row_start[row], row_start[row + 1]):
            column = row_columns[place]
            while seen[column] != row:
                if parent[column] < 0:
                    parent[column] = row
                counts[column] += 1
                seen[column], column = row, parent[column]


@allocating_entry
def factorise(factor: Factor, entries: Vector, stop: Flags) -> None:
    size = len(factor.parent)
    work, seen = np.zeros(size), np.empty(size, np.int64)
    reach, filled = np.empty(size, np.int64), np.empty(size, np.int64)
    rows, values = factor.rows, factor.values
    for row in range(size):
        seen[row], filled[row], top = row, factor.column_start[row], size
        for place in range(factor.row_start[row], factor.row_start[row + 1]):
            column, length = factor.row_columns[place], 0
            work[column] = entries[place]
            while seen[column] != row:
                reach[length], seen[column], column, length = column, row, factor.parent[column], length + 1
            for k in range(length - 1, -1, -1):
                top -= 1
                reach[top] = reach[k]
        diagonal = pivot = work[row]
        work[row] = 0.0
        for k in range(top, size):
            column = reach[k]
            value, work[column] = work[column], 0.0
            if not stop[0]:
                for place in range(np.uint64(factor.column_start[column]), np.uint64(filled[column])):
                    work[np.uint64(rows[place])] -= values[place] * value
            rows[filled[column]], values[filled[column]] = row, value / factor.pivots[column]
            pivot -= value * values[filled[column]]
            filled[column] += 1
        # A row that depends on earlier ones is left out of the solution, by a pivot too large to matter.
        factor.pivots[row] = pivot if pivot > _DEPENDENT * diagonal else _HUGE_PIVOT


@entry
def substitute(factor: Factor, x: Vector) -> None:
    """Overwrite a right-hand side with the solution."""
    start, rows, values = factor.column_start, factor.rows, factor.values
    for column in range(len(x)):
        for place in range(start[column], start[column + 1]):
            x[rows[place]] -= values[place] * x[column]
    for column in range(len(x) - 1, -1, -1):
        total = x[column] / factor.pivots[column]
        for place in range(start[column], start[column + 1]):
            total -= values[place] * x[rows[place]]
        x[column] = total
