"""Tables by period as people read them, in the window and the terminal. Exports keep every digit and column."""

from collections.abc import Sequence
from dataclasses import replace

from dispatch_gui.files.cells import Table, display
from dispatch_gui.files.reports.network_tables import NETWORK_TABLES
from dispatch_gui.files.reports.period_tables import (
    LOSSES,
    MISSING_RESERVE,
    STARTS_AT,
    STORAGE_NET,
    UNSERVED,
    WIND_SPILLED,
    WIND_USED,
    schedule_table,
)
from dispatch_gui.model import Value
from dispatch_gui.studies import Result

_NOISE_DECIMALS = 9
_LARGE = 10.0  # Beside such a figure, two decimals are enough for the others of its measure.
_SAMPLED_ROWS = 200


def _measure(header: str) -> str:
    """A unit's column has only its name above it, and is in MW."""
    return header.rpartition("[")[2] if header.endswith("]") and not header.endswith("[MWh]") else "MW]"


class Figures:
    """The text of a table's cells. With totals, or for the network, figures of one measure have the same decimals."""

    def __init__(self, table: Table) -> None:
        self._table = table
        self._is_aligned = table.has_total or table.title in NETWORK_TABLES
        self._is_large: dict[str, bool] = {}

    def text(self, row: int, column: int) -> str:
        value, header = self._table.rows[row][column], self._table.headers[column]
        if self._is_aligned and isinstance(value, float) and 0 < abs(value) < 1:
            value = round(value, _NOISE_DECIMALS)
            would_hide_shortfall = header in (UNSERVED, MISSING_RESERVE) and not round(value, 2)
            if self._has_large(_measure(header)) and not would_hide_shortfall:
                return f"{round(value, 2) + 0.0:.2f}"
        return display(value)

    def _has_large(self, measure: str) -> bool:
        if measure not in self._is_large:
            columns = [column for column, header in enumerate(self._table.headers) if _measure(header) == measure]
            sample = self._table.rows[: min(len(self._table.rows) - self._table.has_total, _SAMPLED_ROWS)]
            values = (row[column] for row in sample for column in columns)
            self._is_large[measure] = any(isinstance(value, float) and abs(value) >= _LARGE for value in values)
        return self._is_large[measure]


def printed_schedule(result: Result) -> Table:
    """For a fleet: the date in front, and no column for what the case lacks or another column repeats."""
    table, case = schedule_table(result), result.case.effective
    if not result.case.uses_fleet_data:
        return table
    is_needed = {
        WIND_USED: any(case.wind),
        WIND_SPILLED: any(case.wind),
        LOSSES: bool(case.losses),
        STORAGE_NET: len(case.storage) > 1,
    }
    columns = [i for i, header in enumerate(table.headers) if i <= len(case.units) or is_needed.get(header, True)]
    if table.headers[-1] == STARTS_AT:
        columns.insert(1, columns.pop())
    figures = Figures(table)
    texts = [[table.headers[i], *(figures.text(row, i) for row in range(len(table.rows)))] for i in columns]
    headers, *rows = zip(*map(_flush_right, texts), strict=True)
    return replace(table, headers=headers, rows=rows)


def with_aligned_figures(table: Table) -> Table:
    """Its columns of figures become text."""
    figures, rows = Figures(table), range(len(table.rows))
    columns: list[Sequence[Value]] = [
        _flush_right([header, *(figures.text(row, i) for row in rows)])
        if any(isinstance(row[i], float) for row in table.rows)
        else [header, *(row[i] for row in table.rows)]
        for i, header in enumerate(table.headers)
    ]
    return replace(table, headers=[str(column[0]) for column in columns], rows=list(zip(*columns, strict=True))[1:])


def _flush_right(texts: list[str]) -> list[str]:
    width = max(map(len, texts))
    return [text.rjust(width) for text in texts]
