"""Gives a case the loss coefficients of its mapped table."""

from dataclasses import replace

from dispatch_gui.files.cells import is_empty, naming
from dispatch_gui.files.importing.converter import Converter
from dispatch_gui.files.importing.meanings import PER_UNIT
from dispatch_gui.files.importing.view import View
from dispatch_gui.model import Case, InputError, Losses


def _filled_numbers(view: View, row: int, columns: list[int]) -> list[float | None]:
    return [view.sheet.number(*view.at(row, column)) for column in columns if not is_empty(view.cell(row, column))]


def with_losses(converter: Converter, case: Case) -> Case:
    for view in converter.views("losses")[:1]:
        count, columns = len(case.units), [i for i, meaning in enumerate(view.table.meanings) if meaning]
        with naming(converter.files.source(view.table.file).path):
            rows = [_filled_numbers(view, row, columns) for row in view.rows]
        b, rest = [tuple(value or 0.0 for value in row) for row in rows[:count]], rows[count:]
        is_square = [len(row) for row in b] == [count] * count
        if not is_square or [len(row) for row in rest] not in ([], [1], [count], [count, 1]):
            raise InputError(
                f"{converter.where(view.table)} must hold the {count} x {count} matrix B, which may be followed by a "
                "row for B0 and a single value for B00."
            )
        b0 = tuple(value or 0.0 for value in rest.pop(0)) if rest and len(rest[0]) == count else (0.0,) * count
        per_unit = view.table.columns[columns[0]].unit == PER_UNIT
        base = converter.factor(view.table.columns[columns[0]]) if per_unit else None
        case = replace(case, losses=Losses(tuple(b), b0, (rest[0][0] or 0.0) if rest else 0.0, base))
        converter.notices.append(
            f"Loss coefficients, {'per unit' if per_unit else 'in MW terms'}: {converter.where(view.table)}."
        )
    return case
