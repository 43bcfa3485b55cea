"""How many decimals each column of a table shows, in the window and in a workbook alike."""

from collections.abc import Sequence
from functools import cached_property

from dispatch_gui.files.cells.table import Table, display, is_small
from dispatch_gui.model import Value

FEW, MANY = 2, 5
SMALLEST_FIXED_POINT = 1e-3  # Below this, five decimals show fewer than three digits.
_NOISE_DECIMALS = 9
_LARGE = 10.0  # Beside such a figure, two decimals are enough for the others of its measure.
_SAMPLED_ROWS = 200


def _measure(header: str) -> str:
    """A unit's column has only its name above it, and is in MW."""
    return header.rpartition("[")[2] if header.endswith("]") and not header.endswith("[MWh]") else "MW]"


class Decimals:
    def __init__(self, table: Table) -> None:
        self._table = table
        self._counts: dict[int, int] = {}
        self._is_large: dict[str, bool] = {}

    def of(self, column: int) -> int | None:
        """None where each figure has its own, as in a list of different things."""
        table = self._table
        if not (table.has_total or table.is_aligned) or not table.rounded or column >= len(table.headers):
            return None
        if column not in self._counts:
            self._counts[column] = MANY if self._needs_many(column) else FEW
        return self._counts[column]

    def text(self, value: Value, column: int) -> str:
        if not isinstance(value, float) or (count := self.of(column)) is None:
            return display(value)
        value = round(value, _NOISE_DECIMALS)
        if count == MANY and 0 < abs(value) < SMALLEST_FIXED_POINT:
            return display(value)
        return f"{round(value, count) + 0.0:,.{count}f}"

    @cached_property
    def _sample(self) -> Sequence[Sequence[Value]]:
        return self._table.rows[: min(len(self._table.rows) - self._table.has_total, _SAMPLED_ROWS)]

    def _needs_many(self, column: int) -> bool:
        table, header = self._table, self._table.headers[column]
        has_large = self._has_large(_measure(header))
        if has_large and header not in table.never_as_zero:
            return False
        rows = table.rows if isinstance(table.rows, list) else self._sample  # Others are made on demand.
        cells = (row[column] for row in rows if column < len(row))
        small = (round(cell, _NOISE_DECIMALS) for cell in cells if isinstance(cell, float) and is_small(cell))
        return any(value and not round(value, FEW) if has_large else value != round(value, FEW) for value in small)

    def _has_large(self, measure: str) -> bool:
        if measure not in self._is_large:
            columns = [column for column, header in enumerate(self._table.headers) if _measure(header) == measure]
            values = (row[column] for row in self._sample for column in columns if column < len(row))
            self._is_large[measure] = any(isinstance(value, float) and abs(value) >= _LARGE for value in values)
        return self._is_large[measure]
