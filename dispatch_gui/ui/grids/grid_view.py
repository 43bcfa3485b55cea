"""The view of an editable grid: the keys, the clipboard and the rows behave as in Excel."""

import csv
import io

from PySide6.QtCore import QItemSelection, QItemSelectionModel, QModelIndex, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QAbstractItemDelegate, QApplication, QTableView, QWidget

from dispatch_gui.files.cells import from_inert, readings
from dispatch_gui.files.importing import recognise
from dispatch_gui.ui.grids.base import CaseGrid
from dispatch_gui.ui.grids.table_view import TableView
from dispatch_gui.ui.widgets import dialogs


class GridView(TableView):
    def __init__(self, grid: CaseGrid, name: str) -> None:
        super().__init__(name)
        self.grid = grid
        self.setModel(grid)
        self._position = (0, 0)
        triggers = QTableView.EditTrigger
        self.setEditTriggers(triggers.DoubleClicked | triggers.EditKeyPressed | triggers.AnyKeyPressed)
        self.add_command("Cu&t", QKeySequence.StandardKey.Cut, self.cut)
        self.add_command("&Paste", QKeySequence.StandardKey.Paste, self.paste)
        self.add_command("C&lear", "Del", self.clear)
        self.add_command("&Fill down", "Ctrl+D", self.fill_down)
        if not grid.has_fixed_rows:
            self.add_command(f"&Add {grid.noun}", "Ins", self.add_row)
            self.add_command(f"D&uplicate {grid.noun}", "Ctrl+Shift+D", self.duplicate_rows)
            self.add_command(f"&Delete {grid.noun}", "Ctrl+-", self.delete_rows)
        grid.modelAboutToBeReset.connect(self._remember_position)
        grid.modelReset.connect(self._restore_position)
        grid.dataChanged.connect(self._widen)
        self._restore_position()

    def _remember_position(self) -> None:
        self._position = (self.currentIndex().row(), self.currentIndex().column())

    def _restore_position(self) -> None:
        self.fit_columns()
        self.go_to(*self._position)

    def _widen(self, first: QModelIndex, last: QModelIndex) -> None:
        for column, width in enumerate(self.fitting_widths(range(first.row(), last.row() + 1))):
            if width > self.columnWidth(column):
                self.setColumnWidth(column, width)

    def padding(self, column: int) -> int:
        return 44 if self.grid.fields[column].kind is str else 16

    def go_to(self, row: int, column: int) -> None:
        index = self.grid.index(
            min(max(row, 0), self.grid.rowCount() - 1), min(max(column, 0), self.grid.columnCount() - 1)
        )
        self.selectionModel().setCurrentIndex(index, QItemSelectionModel.SelectionFlag.ClearAndSelect)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        editing = self.state() == QTableView.State.EditingState
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and not editing:
            self.go_to(self.currentIndex().row() + 1, self.currentIndex().column())
        else:
            super().keyPressEvent(event)

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        """Enter moves down and Tab moves right, without opening the next cell."""
        super().closeEditor(editor, QAbstractItemDelegate.EndEditHint.NoHint)
        hints = QAbstractItemDelegate.EndEditHint
        steps = {hints.SubmitModelCache: (1, 0), hints.EditNextItem: (0, 1), hints.EditPreviousItem: (0, -1)}
        if hint in steps:
            self.go_to(self.currentIndex().row() + steps[hint][0], self.currentIndex().column() + steps[hint][1])

    def finish_editing(self) -> None:
        editor = self.indexWidget(self.currentIndex())
        if editor is not None:
            self.commitData(editor)
            self.closeEditor(editor, QAbstractItemDelegate.EndEditHint.NoHint)

    def copied_rows(self, rows: list[int], columns: list[int]) -> list[list[str]]:
        return [[self.grid.text(row, column) for column in columns] for row in rows]

    def _set(self, name: str, texts: dict[tuple[int, int], str]) -> None:
        with dialogs.reporting(self):
            if texts:
                self.grid.set_texts(name, texts)

    def _selected_cells(self) -> list[tuple[int, int]]:
        return [(index.row(), index.column()) for index in self.selectedIndexes()]

    def cut(self) -> None:
        self.copy()
        self.clear()

    def clear(self) -> None:
        self._set("Clear", dict.fromkeys(self._selected_cells(), ""))

    def fill_down(self) -> None:
        cells = self._selected_cells()
        top = min((row for row, _ in cells), default=0)
        self._set("Fill down", {(row, column): self.grid.text(top, column) for row, column in cells})

    def paste(self) -> None:
        text = QApplication.clipboard().text().replace("\r\n", "\n").replace("\r", "\n")
        try:
            block = [
                [from_inert(cell) for cell in row] or [""] for row in csv.reader(io.StringIO(text), delimiter="\t")
            ]
        except csv.Error as error:
            dialogs.show_error(self, f"The clipboard does not hold a table: {error}.")
            return
        rows, columns = self.selected_block()
        top, left = min(rows, default=self.grid.rowCount()), min(columns, default=0)
        if len(block) > 1 and any(recognise(cell).meaning for cell in block[0]) and self._is_header(block):
            block = block[1:]
        if block and self.grid.fields and self.grid.fields[left].kind is bool and len(block[0]) > 1:
            left += block[0][0].casefold() not in ("yes", "no", "true", "false")  # A block that starts with names.
        if len(block) == 1 and len(block[0]) == 1 and rows:
            self._set("Paste", dict.fromkeys(self._selected_cells(), block[0][0]))
        elif block:
            cells = {(top + r, left + c): cell for r, row in enumerate(block) for c, cell in enumerate(row)}
            self._set("Paste", cells)
            corners = QItemSelection(self.grid.index(top, left), self.grid.index(*max(cells)))
            self.selectionModel().select(corners, QItemSelectionModel.SelectionFlag.ClearAndSelect)

    @staticmethod
    def _is_header(block: list[list[str]]) -> bool:
        return not any(map(readings, block[0])) and any(map(readings, block[1]))

    def add_row(self) -> None:
        position = self.currentIndex().row() + 1 if self.hasFocus() else self.grid.rowCount()
        with dialogs.reporting(self):
            self.grid.add_row(position)
            self.go_to(position, int(self.grid.fields[0].kind is bool))
            self.setFocus()

    def duplicate_rows(self) -> None:
        with dialogs.reporting(self):
            if rows := self.selected_block()[0]:
                self.grid.duplicate_rows(rows)
                self.go_to(rows[-1] + 1, self.currentIndex().column())

    def delete_rows(self) -> None:
        with dialogs.reporting(self):
            if rows := self.selected_block()[0]:
                self.grid.delete_rows(rows)
