"""The grids in which the plan's state and past are corrected."""

import re
from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QApplication

from dispatch_gui.files.cells import decimal_marks, is_blank
from dispatch_gui.files.importing import Cells
from dispatch_gui.model import Case, Field, InputError, Unreadable, Value, parse_flag, period_name, period_phrase
from dispatch_gui.ui.grids import CaseGrid, CursorView, Shape, cell_number, clipboard_cells
from dispatch_gui.ui.replanning.corrections import Corrections
from dispatch_gui.ui.replanning.pasting import meter_names, read_metered
from dispatch_gui.ui.state import Document
from dispatch_gui.ui.widgets import decimal_mark, dialogs, shortened

Texts = dict[tuple[int, int], str]
_SHOWN_DECIMALS = 3
_PER_CENT = re.compile(r"\s*=?([-+]?[\d.,\s]*\d[.,\s]*)%\s*")
_NAME = Field("name", "Name", "", "", kind=str)
_OUTPUT = Field("output", "Output", "MW", "In the last period before the time. Storage that charges is negative.")
_HEAT = Field("heat", "Heat", "MW", "In the last period before the time. It follows the output unless it is typed.")
_VOLUME = Field(
    "volume", "Volume", "hm³", "At the time, or as 80%. What the releases do not explain is taken as inflow."
)
_STATUS = Field("status", "Status", "", "It follows from the outputs. Correct earlier ones under Past.", kind=str)
_LEVEL = Field("level", "State of charge", "MWh", "At the time. It may be typed as 80% of the capacity.")
_TRIPPED = Field("tripped", "Tripped", "", "The unit is out from the time on. Untick one that is back.", kind=bool)
_BACK = Field("back", "Back at", "", "When a tripped unit may run again. Blank: not in this case.", kind=str)


def _shown(value: float) -> float:
    return round(float(value), _SHOWN_DECIMALS) + 0.0


def _numbers(texts: Texts) -> dict[tuple[int, int], float | None]:
    marks = decimal_marks(set(texts.values()))
    decimal = marks.pop() if len(marks) == 1 else ""
    return {cell: None if is_blank(text) else cell_number(text, decimal) for cell, text in texts.items()}


class _CorrectedGrid(CaseGrid):
    """Its edits go to the corrections, and leave the case alone. A cleared cell is as planned again."""

    table = "actuals"
    has_fixed_rows = True
    can_arrange = False

    def __init__(self, corrections: Corrections) -> None:
        self.corrections = corrections
        super().__init__(Document(corrections.case, corrections))
        corrections.changed.connect(self.refresh)

    def changed_rows(self, shape: Shape) -> Sequence[int]:
        return range(self.records)

    def set_texts(self, name: str, texts: Texts) -> None:
        if any(row >= self.records or column >= len(self.fields) for row, column in texts):
            raise InputError("The block is too large to be pasted here. Start further up or left.")
        free = {cell: text for cell, text in texts.items() if self.locked_text(*cell) is None}
        if any(text.strip() for cell, text in texts.items() if cell not in free):
            raise InputError("The block reaches cells that cannot be changed. Paste it with its units' names.")
        with self.corrections.editing():
            self.correct(free)

    def correct(self, texts: Texts) -> None:
        raise NotImplementedError

    def takes_whole_rows(self, block: Cells) -> bool:
        """Whether bare numbers are periods by meters, wherever the cursor is."""
        return False


class StateGrid(_CorrectedGrid):
    """Each unit, store and reservoir at the time."""

    def shape(self, case: Case) -> Shape:
        has = {"heat": self.corrections.heat_meters, "level": case.effective.storage, "volume": case.reservoirs}
        fields = [_NAME, _OUTPUT, _HEAT, _STATUS, _LEVEL, _VOLUME, _TRIPPED, _BACK]
        names = [*self.corrections.names, *(reservoir.name for reservoir in case.reservoirs)]
        return Shape(names, [field for field in fields if has.get(field.key, True)])

    def row_label(self, row: int) -> str:
        return ""

    def data(self, index: QModelIndex | QPersistentModelIndex, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        is_reservoir = index.row() >= len(self.corrections.names)  # It cannot trip.
        return None if is_reservoir and role == Qt.ItemDataRole.CheckStateRole else super().data(index, role)

    def locked_text(self, row: int, column: int) -> str | None:
        field = self.fields[column]
        if (k := row - len(self.corrections.names)) >= 0:
            texts = {_NAME.key: self.corrections.case.reservoirs[k].name, _STATUS.key: "Reservoir"}
            return None if field is _VOLUME else texts.get(field.key, "")
        if field is _VOLUME or (field is _HEAT and row not in self.corrections.heat_meters):
            return ""
        if field is _NAME:
            return self.corrections.names[row]
        if field is _STATUS:
            return self.corrections.status(row)
        return "" if field is _LEVEL and not self.corrections.is_store(row) else None

    def value(self, row: int, column: int) -> Value:
        field, own = self.fields[column], self.corrections
        if (text := self.locked_text(row, column)) is not None:
            return text or None
        if field is _OUTPUT:
            return _shown(own.metered(own.period - 1, row))
        if field is _HEAT:
            return _shown(own.metered(own.period - 1, own.heat_meters[row]))
        if field is _VOLUME:
            return _shown(own.state.volumes[row - len(own.names)])
        if field is _LEVEL:
            return _shown(own.level(row))
        if field is _TRIPPED:
            return own.names[row] in own.state.out
        back = own.state.out.get(own.names[row])
        return None if back is None else period_phrase(self.case, back)

    def is_tinted(self, row: int, column: int) -> bool:
        field, own = self.fields[column], self.corrections
        if field is _VOLUME or row >= len(own.names):
            return field is _VOLUME and row - len(own.names) in own.volumes
        if field is _HEAT:
            return (own.period - 1, own.heat_meters.get(row)) in own.meters
        if field is _OUTPUT:
            return (own.period - 1, row) in own.meters
        return row in own.levels if field is _LEVEL else field in (_TRIPPED, _BACK) and row in {*own.trips, *own.back}

    def correct(self, texts: Texts) -> None:
        own = self.corrections
        numbers = self._amounts({cell: text for cell, text in texts.items() if self.fields[cell[1]].kind is float})
        for (row, column), text in texts.items():
            field = self.fields[column]
            if field is _OUTPUT:
                own.set_metered(own.period - 1, row, numbers[row, column])
            elif field is _HEAT:
                own.set_metered(own.period - 1, own.heat_meters[row], numbers[row, column])
            elif field is _VOLUME:
                own.set_volume(row - len(own.names), numbers[row, column])
            elif field is _LEVEL:
                own.set_level(row, numbers[row, column])
            elif field is _TRIPPED:
                own.set_tripped(row, bool(parse_flag(text)))
            else:
                own.set_return(row, text)

    def _amounts(self, texts: Texts) -> dict[tuple[int, int], float | None]:
        """A state of charge or a volume may be in per cent of the capacity."""
        stored = {cell: text for cell, text in texts.items() if self.fields[cell[1]] in (_LEVEL, _VOLUME)}
        shares = {cell: found[1].strip() for cell, text in stored.items() if (found := _PER_CENT.fullmatch(text))}
        numbers = _numbers(texts | shares)
        for cell in shares:
            if (percent := numbers[cell]) is not None and not isinstance(percent, Unreadable):
                numbers[cell] = percent * self._capacity(cell[0]) / 100
        return numbers

    def _capacity(self, row: int) -> float:
        case, reservoir = self.corrections.case, row - len(self.corrections.names)
        if reservoir >= 0:
            return case.reservoirs[reservoir].volume_max
        return case.storage[row - len(case.units)].energy_max

    def takes_whole_rows(self, block: Cells) -> bool:
        return len(block[0]) >= max(len(self.case.units), 2)


class PastGrid(_CorrectedGrid):
    """The periods before the time, by units, stores, demand and heat."""

    def shape(self, case: Case) -> Shape:
        words = "As planned, until a metered value is typed or pasted. Delete brings the plan's back."
        fields = [Field(str(meter), name, "MW", words) for meter, name in enumerate(meter_names(case))]
        return Shape(range(self.corrections.period), fields)

    def row_label(self, row: int) -> str:
        return period_name(self.case, row)

    def value(self, row: int, column: int) -> Value:
        return _shown(self.corrections.metered(row, column))

    def is_tinted(self, row: int, column: int) -> bool:
        return (row, column) in self.corrections.meters

    def correct(self, texts: Texts) -> None:
        for (period, meter), mw in _numbers(texts).items():
            self.corrections.set_metered(period, meter, mw)


class CorrectedView(CursorView):
    grid: _CorrectedGrid

    def __init__(self, grid: _CorrectedGrid, name: str) -> None:
        super().__init__(grid, name)
        grid.setParent(self)
        self.add_command("&Paste", QKeySequence.StandardKey.Paste, self.paste)
        self.add_command("&As planned", "Del", self.clear)
        grid.modelReset.connect(self.fit_when_shown)
        self.fit_when_shown()

    def padding(self, column: int) -> int:
        return 44 if self.grid.fields[column].kind is str else 24

    def copied_rows(self, rows: list[int], columns: list[int]) -> list[list[str]]:
        return [[self.grid.text(row, column, decimal=decimal_mark()) for column in columns] for row in rows]

    def _fill(self, text: str) -> None:
        selected = self.selected_columns_by_row().items()
        self.grid.set_texts("", {(row, column): text for row, columns in selected for column in columns})

    def clear(self) -> None:
        with dialogs.reporting(self):
            self._fill("")

    def paste(self) -> None:
        own = self.grid.corrections
        with dialogs.reporting(self):
            if not (block := clipboard_cells(QApplication.clipboard().text())):
                return
            if len(block) == len(block[0]) == 1:
                self._fill(block[0][0])
            elif metered := read_metered(block, own.case, own.period, self.grid.takes_whole_rows(block)):
                if not metered.doubts or self.grid.ask(shortened(metered.doubts), ["&Paste"]):
                    with own.editing():
                        for (period, meter), mw in metered.values.items():
                            own.set_metered(period, meter, mw)
            else:
                top, left = (min(each, default=0) for each in self.selected_positions())
                cells = {(top + r, left + c): text for r, row in enumerate(block) for c, text in enumerate(row)}
                self.grid.set_texts("", cells)
