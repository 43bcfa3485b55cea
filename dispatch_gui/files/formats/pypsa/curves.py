"""Piecewise marginal costs: two columns for each generator, under a row of names and a row of attributes."""

from pathlib import Path

from dispatch_gui.files.cells import cell_text, decode, naming, read_bytes, text_sheet
from dispatch_gui.files.formats.piecewise import CostPoint
from dispatch_gui.model import InputError

CURVES_FILE = "generators-marginal_cost-pw.csv"
_HEADER_ROWS = 2


def read_curves(folder: Path) -> dict[str, list[CostPoint]]:
    """Outputs and hourly costs for each MW of p_nom. A breakpoint's price holds for the step that ends there."""
    if not (path := folder / CURVES_FILE).exists():
        return {}
    curves: dict[str, list[CostPoint]] = {}
    with naming(path):
        sheet = text_sheet(decode(read_bytes(path)).text)
        columns = {(cell_text(sheet.cell(0, i)), cell_text(sheet.cell(1, i))): i for i in range(1, sheet.width)}
        for name in dict.fromkeys(name for name, _ in columns):
            if (name, "p_pu") not in columns or (name, "marginal_cost") not in columns:
                raise InputError(f"'{name}' needs the two columns p_pu and marginal_cost, named in line 2.")
            points: list[CostPoint] = []
            for row in range(_HEADER_ROWS, len(sheet.rows)):
                share, price = (sheet.number(row, columns[name, key]) for key in ("p_pu", "marginal_cost"))
                if share is None or price is None:
                    continue
                if points and share <= points[-1].output:
                    raise InputError(f"{sheet.place(row, columns[name, 'p_pu'])}: p_pu must rise from row to row.")
                cost = points[-1].cost + price * (share - points[-1].output) if points else 0.0
                points.append(CostPoint(share, cost))
            if len(points) == 1:
                raise InputError(f"The curve of '{name}' needs at least two breakpoints.")
            curves[name] = points
    return curves
