"""A table's first rows, under a choice of meaning and unit for each column."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QComboBox, QTableWidget, QTableWidgetItem

from dispatch_gui.files.cells import cell_text
from dispatch_gui.files.importing import BY_KIND, MEANINGS, View, unit_in_header
from dispatch_gui.ui.widgets import named

_CHOICE_ROWS = ("Meaning", "Unit")
_MOST_ROWS, _MOST_COLUMNS = 40, 120


class ColumnTable(QTableWidget):
    edited = Signal(object)  # The changed TableMapping.

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Columns")
        self.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.setSelectionMode(QTableWidget.SelectionMode.NoSelection)
        self.setTabKeyNavigation(False)
        self.setHorizontalScrollMode(QTableWidget.ScrollMode.ScrollPerPixel)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 10)
        self.meanings: list[QComboBox] = []
        self.units: list[QComboBox] = []

    def show_view(self, view: View) -> None:
        self._table = table = view.table
        rows, columns = range(min(view.height, _MOST_ROWS)), table.columns[:_MOST_COLUMNS]
        self.setRowCount(0)
        self.setRowCount(len(_CHOICE_ROWS) + len(rows))
        self.setColumnCount(len(columns))
        letters = [view.column_name(index) for index in range(len(columns))]
        self.setHorizontalHeaderLabels(
            [column.header[:30] or letter for column, letter in zip(columns, letters, strict=True)]
        )
        self.setVerticalHeaderLabels([*_CHOICE_ROWS, *(view.row_name(row) for row in rows)])
        self.meanings, self.units = [], []
        for index, column in enumerate(columns):
            meaning, unit = named(QComboBox(), f"Meaning of {letters[index]}"), named(QComboBox(), "Unit")
            meaning.addItem("(ignore)", "")
            for choice in BY_KIND[table.kind]:
                meaning.addItem(choice.label, choice.key)
            meaning.setCurrentIndex(meaning.findData(column.meaning))
            meaning.activated.connect(partial(self._set_meaning, index))
            unit.activated.connect(partial(self._set_unit, index))
            self.meanings.append(meaning)
            self.units.append(unit)
            self._offer_units(index)
            for row, box in enumerate((meaning, unit)):
                box.view().setMinimumWidth(180)
                self.setCellWidget(row, index, box)
            for row in rows:
                item = QTableWidgetItem(cell_text(view.cell(row, index))[:60])
                item.setFlags(Qt.ItemFlag.ItemIsEnabled if row in view.rows[:_MOST_ROWS] else Qt.ItemFlag.NoItemFlags)
                self.setItem(len(_CHOICE_ROWS) + row, index, item)
            self._fit(index)

    def _fit(self, index: int) -> None:
        texts = (
            self.meanings[index].currentText(),
            self.units[index].currentText(),
            self._table.columns[index].header[:30],
            first.text()[:36] if (first := self.item(len(_CHOICE_ROWS), index)) else "",
        )
        self.setColumnWidth(index, max(map(self.fontMetrics().horizontalAdvance, texts)) + 38)

    def _offer_units(self, index: int) -> None:
        column, box = self._table.columns[index], self.units[index]
        box.clear()
        if meaning := MEANINGS.get(column.meaning):
            for unit in filter(None, dict.fromkeys((*meaning.units, column.unit))):  # Its own may have a factor.
                box.addItem(meaning.shown(unit), unit)
        box.setCurrentIndex(max(box.findData(column.unit), 0))
        box.setEnabled(box.count() > 0)

    def _set_meaning(self, index: int, _choice: int) -> None:
        key, old = self.meanings[index].currentData(), self._table.columns[index]
        unit = key and (old.unit if old.unit in MEANINGS[key].units else unit_in_header(key, old.header))
        self._table = self._table.with_column(index, meaning=key, unit=unit)
        self._offer_units(index)
        self._fit(index)
        self.edited.emit(self._table)

    def _set_unit(self, index: int, _choice: int) -> None:
        text = self.units[index].currentData()
        table = self._table
        self._table = table.with_unit(text) if table.kind == "losses" else table.with_column(index, unit=text)
        for box, column in zip(self.units, self._table.columns, strict=False):
            box.setCurrentIndex(max(box.findData(column.unit), 0))
        self._fit(index)
        self.edited.emit(self._table)
