"""A table's first rows, under each column's header and a choice of its meaning, unit and owner."""

import re
from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QComboBox, QTableWidget, QTableWidgetItem

from dispatch_gui.files.cells import cell_text, is_numeric
from dispatch_gui.files.importing import BY_KIND, MEANINGS, Column, View, chosen_unit, heading
from dispatch_gui.model import Case, UnitNames, names_in
from dispatch_gui.ui.importing.listed import Listed
from dispatch_gui.ui.widgets import Tone, named, plain_tooltip

_MEANING, _UNIT, _OF, _FIRST_CELL = range(4)
_MOST_ROWS, _MOST_COLUMNS, _MOST_OWNERS = 40, 120, 500
_LOAD = "load"
_USUAL_LOADS = ("25 %", "50 %", "75 %", "100 %")
NOT_USED = "Not used"
_ALSO_CALLED = {"constant": " (no-load cost)", "linear": " (cost per MWh)"}


def _shown(cell: float | str | None) -> str:
    return f"{cell:.10g}" if isinstance(cell, float) else cell_text(cell)[:60]


class ColumnTable(QTableWidget):
    edited = Signal(int, object, bool)  # A column's position, what it now is, and whether its meaning was chosen.

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Columns")
        self.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.setSelectionMode(QTableWidget.SelectionMode.NoSelection)
        self.setTabKeyNavigation(False)
        self.setWordWrap(False)
        self.setHorizontalScrollMode(QTableWidget.ScrollMode.ScrollPerPixel)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.meanings: list[QComboBox] = []
        self.units: list[QComboBox] = []
        self.owners: list[QComboBox] = []
        self._columns: tuple[Column, ...] = ()
        self._case: Case | None = None  # Its rows may own a series.
        self._cells: tuple[object, ...] = ()  # What tells the cells on show from any others.
        self._states: dict[int, tuple[object, ...]] = {}

    def show_table(self, view: View, listed: Listed, case: Case | None) -> None:
        """The boxes stay while the cells do, and with them the focus."""
        table = view.table
        cells = (view.sheet, replace(table, columns=(), only_zone="", row_per_day=False), len(table.columns))
        self._columns, self._case = table.columns[:_MOST_COLUMNS], case
        if cells != self._cells:
            self._cells, self._states = cells, {}
            self._fill(view if table.block_length else view.first_rows(_MOST_ROWS))
        asked = listed.asked
        for index, column in enumerate(self._columns):
            owners = self._owners(column.meaning)[:_MOST_OWNERS]
            tone = Tone.WARNING if index in asked else Tone.NEUTRAL if index in listed.remembered else None
            if self._states.get(index) != (column, tone, owners):
                self._states[index] = (column, tone, owners)
                self._show_column(index, tone, owners)
        kinds = {MEANINGS[column.meaning].of for column in self._columns if column.meaning} - {""}
        self.setVerticalHeaderItem(_OF, QTableWidgetItem("At load" if kinds == {_LOAD} else "Of"))
        for row, is_shown in ((_MEANING, BY_KIND[table.kind]), (_UNIT, BY_KIND[table.kind]), (_OF, kinds)):
            self.setRowHidden(row, not is_shown)

    def go_to(self, index: int) -> None:
        if index < len(self.meanings):
            self.scrollTo(self.model().index(_MEANING, index), QTableWidget.ScrollHint.PositionAtCenter)
            self.meanings[index].setFocus()

    def _fill(self, view: View) -> None:
        rows, records = range(min(view.height, _MOST_ROWS)), set(view.rows)
        self.setRowCount(0)
        self.setRowCount(_FIRST_CELL + len(rows))
        self.setColumnCount(len(self._columns))
        self.horizontalScrollBar().setValue(0)
        self.setVerticalHeaderLabels(["Meaning", "Unit", "Of", *(view.row_name(row) for row in rows)])
        self.meanings, self.units, self.owners = [], [], []
        for row in (_MEANING, _UNIT, _OF):
            self.setRowHeight(row, self.fontMetrics().height() + 13)
        for index, column in enumerate(self._columns):
            name = column.header or view.column_name(index)
            self.setHorizontalHeaderItem(index, header := QTableWidgetItem(name[:32]))
            header.setToolTip(plain_tooltip(name))
            self._add_boxes(index, name, view.table.kind)
            for row in rows:
                item = QTableWidgetItem(_shown(cell := view.cell(row, index)))
                is_read = row in records or not BY_KIND[view.table.kind]
                item.setFlags(Qt.ItemFlag.ItemIsEnabled if is_read else Qt.ItemFlag.NoItemFlags)
                if is_numeric(cell):
                    item.setTextAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
                self.setItem(_FIRST_CELL + row, index, item)

    def _add_boxes(self, index: int, name: str, kind: str) -> None:
        meaning = named(QComboBox(placeholderText="What is it?", maxVisibleItems=24), f"Meaning of {name}")
        meaning.addItem(NOT_USED, "")
        for choice in sorted(BY_KIND[kind], key=lambda each: each.label.casefold()):
            meaning.addItem(choice.label + _ALSO_CALLED.get(choice.key, ""), choice.key)
        unit = named(QComboBox(), f"Unit of {name}")
        owner = named(QComboBox(editable=True, insertPolicy=QComboBox.InsertPolicy.NoInsert), f"Owner of {name}")
        meaning.activated.connect(partial(self._take_meaning, index))
        unit.activated.connect(partial(self._take_unit, index))
        owner.activated.connect(partial(self._take_owner, index))
        if edit := owner.lineEdit():
            edit.editingFinished.connect(partial(self._take_owner, index))
        for row, (boxes, box) in enumerate(((self.meanings, meaning), (self.units, unit), (self.owners, owner))):
            boxes.append(box)
            self.setCellWidget(row, index, box)

    def _show_column(self, index: int, tone: Tone | None, owners: list[str]) -> None:
        column, meaning = self._columns[index], MEANINGS.get(self._columns[index].meaning)
        chosen, unit, owner = self.meanings[index], self.units[index], self.owners[index]
        chosen.setCurrentIndex(-1 if tone is Tone.WARNING and not meaning else chosen.findData(column.meaning))
        chosen.setStyleSheet(f"QComboBox {{ background: {tone.colour.name()}; }}" if tone else "")
        chosen.setToolTip("Your answer in an earlier file. Choose another to replace it." * (tone is Tone.NEUTRAL))
        unit.clear()
        for each in filter(None, dict.fromkeys((*meaning.units, column.unit)) if meaning else ()):
            unit.addItem(meaning.shown(each) if meaning else each, each)  # The column's own may have a factor.
        unit.setCurrentIndex(max(unit.findData(column.unit), 0))
        unit.setEnabled(unit.count() > 0)
        owner.clear()
        owner.addItems(owners)
        owner.setEditText(column.of)
        owner.setEnabled(bool(meaning and meaning.of))
        for box in (chosen, unit, owner):
            box.view().setMinimumWidth(240 if box is chosen else 180)
        ink = self.palette().brush(QPalette.ColorRole.Text if meaning or tone else QPalette.ColorRole.PlaceholderText)
        items = [item for row in range(_FIRST_CELL, self.rowCount()) if (item := self.item(row, index))]
        for item in (item for item in items if item.flags()):
            item.setForeground(ink)
            item.setData(Qt.ItemDataRole.BackgroundRole, tone.colour if tone is Tone.WARNING else None)
        width = self.fontMetrics().horizontalAdvance
        in_boxes = max(map(width, (chosen.currentText() or chosen.placeholderText(), unit.currentText(), column.of)))
        in_cells = max(map(width, (column.header[:32], *(item.text()[:30] for item in items))))
        self.setColumnWidth(index, max(in_boxes + 36, in_cells + 16))

    def _take_meaning(self, index: int, _choice: int) -> None:
        key, old = self.meanings[index].currentData(), self._columns[index]
        new = Column(old.header)
        if key == old.meaning:
            new = old
        elif key:
            unit = chosen_unit(key, old.header)
            if old.unit in MEANINGS[key].units and (old.unit or not unit):
                unit = old.unit
            keeps_owner = old.meaning and MEANINGS[old.meaning].of == MEANINGS[key].of
            new = Column(old.header, key, unit, old.of if keeps_owner else self._likely_owner(old.header, key))
        self.edited.emit(index, new, True)

    def _owners(self, key: str) -> list[str]:
        if (kind := MEANINGS[key].of if key else "") == _LOAD:
            return list(_USUAL_LOADS)
        return names_in(self._case, [kind]) if kind and self._case else []

    def _likely_owner(self, header: str, key: str) -> str:
        """The load or the name that the header holds. A unit that the case lacks is named after the header."""
        if MEANINGS[key].of == _LOAD:
            return heading(header).load
        names = self._owners(key)
        if (position := UnitNames(names).find(header)) is not None:
            return names[position]
        return re.sub(r"[(\[].*", "", header).strip() if MEANINGS[key].of == "units" else ""

    def _take_unit(self, index: int, _choice: int) -> None:
        self.edited.emit(index, replace(self._columns[index], unit=self.units[index].currentData()), False)

    def _take_owner(self, index: int, _choice: int = 0) -> None:
        if index < len(self.owners) and (name := self.owners[index].currentText().strip()) != self._columns[index].of:
            self.edited.emit(index, replace(self._columns[index], of=name), False)
