"""Tables by period as people read them, in the window and the terminal. Exports keep every digit and column."""

from collections.abc import Sequence
from dataclasses import replace

from dispatch_gui.files.cells import Decimals, Table
from dispatch_gui.files.reports.tables.network import NETWORK_TABLES
from dispatch_gui.files.reports.tables.periods import schedule_table
from dispatch_gui.model import Value
from dispatch_gui.studies import Result


class Figures:
    """The text of a table's cells."""

    def __init__(self, table: Table) -> None:
        self._table = table
        self._decimals = Decimals(replace(table, is_aligned=True) if table.title in NETWORK_TABLES else table)

    def text(self, row: int, column: int) -> str:
        return self._decimals.text(self._table.rows[row][column], column)


def printed_schedule(result: Result) -> Table:
    """With the time in front, and no column that another repeats."""
    table, units = schedule_table(result), len(result.case.units)
    repeated = {header for report in result.reports for header in report.repeated_columns()}
    columns = [i for i, header in enumerate(table.headers) if i <= units or header not in repeated]
    if result.case.start:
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
