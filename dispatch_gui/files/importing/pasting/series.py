"""A pasted block with a value for each unit and period, which is headed by the units' names."""

from dispatch_gui.files.cells import decimal_marks, is_blank, is_numeric, is_total
from dispatch_gui.files.importing.pasting.headed_blocks import Pasted
from dispatch_gui.files.importing.pasting.own_fields import (
    Cells,
    NumberReader,
    column_values,
    name_and_unit,
    turned,
    unit_factor,
)
from dispatch_gui.files.importing.unit_columns import Question
from dispatch_gui.files.importing.vocabulary import is_unit, recognise
from dispatch_gui.model import Case, Field, InputError, parse_time, period_start


class _Names:
    def __init__(self, case: Case) -> None:
        self._exact = {unit.name.strip(): index for index, unit in enumerate(case.units) if unit.name.strip()}
        self._loose = {name.casefold(): index for name, index in self._exact.items()}

    def find(self, header: str) -> tuple[int, str] | None:
        """The unit that a header names, and the measure after the name."""
        for name, measure in ((header.strip(), ""), name_and_unit(header)):
            if (index := self._exact.get(name, self._loose.get(name.casefold()))) is not None:
                return index, measure
        return None

    def head(self, line: list[str]) -> bool:
        """Units may be named by numbers, but numbers alone are data."""
        return any(map(self.find, line)) and any(not is_blank(cell) and not is_numeric(cell) for cell in line)


def series_headed(block: Cells, case: Case) -> Cells | None:
    """The block with its headers in the first row, even if they came down its side. None if it has none."""
    names, side = _Names(case), [row[0] for row in block]
    across, down = (sum(map(bool, map(names.find, line))) * names.head(line) for line in (block[0], side))
    if down > across and max(map(len, block)) > 1:
        return turned(block)
    has_words = not any(map(is_numeric, block[0])) and any(not is_blank(cell) for cell in block[0])
    return turned(turned(block)) if len(block) > 1 and (across or has_words) else None


def read_series(block: Cells, case: Case, field: Field, number: NumberReader, selected: int) -> Pasted:
    """Records are keyed by the units' positions. A lone column of another name goes to the `selected` unit."""
    names, pasted = _Names(case), Pasted()
    has_units = len(block) > 2 and any(map(is_unit, block[1])) and not any(map(is_numeric, block[1]))
    rows = block[1 + has_units :]
    pasted.unplaced += [f"the row '{row[0]}'" for row in rows if is_total(row[0])]
    columns = turned([row for row in rows if not is_total(row[0])])
    headers = block[0][: len(columns)]
    owners = {i: found for i, header in enumerate(headers) if (found := names.find(header))}
    labels = [i for i, header in enumerate(headers) if i not in owners and _labels_periods(header, i, len(headers))]
    others = [i for i in range(len(headers)) if i not in owners and i not in labels and any(columns[i])]
    if not owners and len(others) == 1:
        header = headers[others[0]]
        owners[others.pop()] = selected, name_and_unit(header)[1]
        pasted.remarks.questions.append(Question(f"'{header}' is taken for {case.units[selected].name}."))
    pasted.unplaced += [f"'{headers[i]}'" if headers[i] else f"column {i + 1}" for i in others]
    marks = decimal_marks({cell for i in owners for cell in columns[i]})
    decimal, values = marks.pop() if len(marks) == 1 else "", {}
    for i, (unit, measure) in owners.items():
        if str(unit) in values:
            raise InputError(f"The block has two columns for {case.units[unit].name}. Paste one of them.")
        factor = unit_factor(field, measure or (block[1][i].strip("[]() ") if has_units else ""), headers[i])
        values[str(unit)] = column_values(field, factor, columns[i], decimal, number)
    pasted.records = [dict(zip(values, row, strict=True)) for row in zip(*values.values(), strict=True)]
    _place_in_time(pasted, case, [columns[i] for i in labels])
    return pasted


def _labels_periods(header: str, position: int, width: int) -> bool:
    meaning = recognise(header).meaning
    is_corner = position == 0 and width > 1 and (is_blank(header) or meaning == "name")
    return is_corner or meaning in ("hour", "row_number") or header.strip().casefold() == "start"


def _place_in_time(pasted: Pasted, case: Case, labels: list[list[str]]) -> None:
    """By the first column of labels that holds the case's own dates, or numbers of periods."""
    for cells in labels:
        periods: list[int | None] = []
        if all(cell.strip().isdecimal() and len(cell) < len("yyyymmdd") for cell in cells):
            periods = [int(cell) - 1 for cell in cells]
        elif period_start(case, 0) and all(times := [parse_time(cell) for cell in cells]):
            known = {period_start(case, period): period for period in range(case.periods + len(cells))}
            periods = [known.get(time) for time in times]
        first = periods[0] if periods else None
        if first is not None and periods == list(range(first, first + len(periods))):
            pasted.first_hour = max(first, 0)
            return
        if periods and len(labels) == 1:
            text = f"The block's times, from '{cells[0]}', are not a run of the case's periods."
            pasted.remarks.questions.append(Question(f"{text} Its rows can be pasted in order from the selected one."))
