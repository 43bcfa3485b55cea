"""How many decimals each column of a table shows, in the window and in a workbook alike."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import accumulate

from dispatch_gui.files.cells.table import Table, display, is_small
from dispatch_gui.model import Value

FEW, SOME, MANY = 2, 3, 5
SMALLEST_FIXED_POINT = 1e-3  # Below this, five decimals show fewer than three digits.
_NOISE_DECIMALS = 9
_LARGE = 10.0  # Beside such a figure, two decimals are enough for the others of its measure.
_MEDIUM = 1.0  # And beside such a one three, which are kW in a small plant.
_SAMPLED_ROWS = 200


def _measure(header: str) -> str:
    """A unit's column has only its name above it, and is in MW."""
    return header.rpartition("[")[2] if header.endswith("]") and not header.endswith("[MWh]") else "MW]"


class Decimals:
    def __init__(self, table: Table) -> None:
        self._table = table
        self._counts: dict[int, int] = {}
        self._of_measures: dict[str, int] = {}

    def of(self, column: int) -> int | None:
        """None where each figure has its own, as in a list of different things."""
        table = self._table
        if not (table.has_total or table.is_aligned) or not table.rounded or column >= len(table.headers):
            return None
        if column not in self._counts:
            self._counts[column] = self._of_column(column)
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

    def _of_column(self, column: int) -> int:
        header = self._table.headers[column]
        if (measure := _measure(header)) not in self._of_measures:
            self._of_measures[measure] = self._of_measure(measure)
        count = self._of_measures[measure]
        hides = header in self._table.never_as_zero and any(not round(each, count) for each in self._small(column))
        return MANY if hides else count

    def _of_measure(self, measure: str) -> int:
        columns = [column for column, header in enumerate(self._table.headers) if _measure(header) == measure]
        values = (row[column] for row in self._sample for column in columns if column < len(row))
        sizes = (abs(value) for value in values if isinstance(value, float))
        for largest in accumulate(sizes, max, initial=0.0):
            if largest >= _LARGE:  # A large fleet is not read to its end.
                return FEW
        if all(each == round(each, FEW) for column in columns for each in self._small(column)):
            return FEW
        return SOME if largest >= _MEDIUM else MANY

    def _small(self, column: int) -> Iterator[float]:
        """Without those that are only noise."""
        rows = self._table.rows if isinstance(self._table.rows, list) else self._sample  # Others are made on demand.
        cells = (row[column] for row in rows if column < len(row))
        small = (round(cell, _NOISE_DECIMALS) for cell in cells if isinstance(cell, float) and is_small(cell))
        return filter(None, small)
