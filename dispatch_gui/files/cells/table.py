"""A table of output, as the window, a workbook, a CSV file and the terminal all show it."""

import csv
import io
from collections.abc import Sequence
from dataclasses import dataclass

from dispatch_gui.model import Value, format_amount


@dataclass(frozen=True)
class Table:
    title: str
    headers: Sequence[str]
    rows: Sequence[Sequence[Value]]
    notes: Sequence[str] = ()  # Help for each header.
    rounded: bool = True  # Whether numbers are shown rounded. They are always stored in full.
    has_total: bool = False  # Whether the last row sums the others.


def display(value: Value) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return f"{value:#.5g}" if is_small(value) else f"{value + 0.0:,.2f}"
    return "" if value is None else f"{value:,}" if isinstance(value, int) else value


def is_small(value: float) -> bool:
    """Too small for two decimals."""
    return 0 < abs(value) < 1


def amount(value: float | None, unit: str) -> str:
    return "" if value is None else f"{format_amount(value)} {unit}"


def inert(text: str) -> str:
    """Text that a spreadsheet will not take for a formula when it reads a CSV file or the clipboard."""
    return f"'{text}" if text.lstrip("'").lstrip().startswith(("=", "+", "-", "@")) else text


def from_inert(text: str) -> str:
    return text[1:] if text.startswith("'") and inert(text[1:]) == text else text


def as_csv(table: Table) -> bytes:
    """With a byte-order mark, without which Excel misreads names."""
    text = io.StringIO()
    rows = (table.headers, *table.rows)
    csv.writer(text).writerows([inert(value) if isinstance(value, str) else value for value in row] for row in rows)
    return text.getvalue().encode("utf-8-sig")


def as_text(table: Table) -> str:
    rows = [list(table.headers), *([display(value) for value in row] for row in table.rows)]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    numeric = [any(isinstance(row[i], int | float) for row in table.rows) for i in range(len(widths))]

    def line(row: list[str]) -> str:
        cells = zip(row, widths, numeric, strict=True)
        return "  ".join(text.rjust(width) if right else text.ljust(width) for text, width, right in cells).rstrip()

    return "\n".join(map(line, rows))
