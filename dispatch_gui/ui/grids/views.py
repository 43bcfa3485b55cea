"""Table views that copy and paste as Excel does."""

import csv
import io
from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QItemSelection, QItemSelectionModel, Qt
from PySide6.QtGui import QAction, QFont, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QAbstractItemDelegate, QApplication, QHeaderView, QTableView, QWidget

from dispatch_gui.files.importing.headers import recognise
from dispatch_gui.files.numbers import exact_text, readings
from dispatch_gui.files.table import Table, display, from_inert, inert
from dispatch_gui.ui import dialogs
from dispatch_gui.ui.grids.base import ALIGNMENT, DISPLAY, FONT, RIGHT, ROOT, TOOLTIP, CaseGrid, Index
from dispatch_gui.ui.widgets import decimal_mark, plain_tooltip

_SAMPLED_ROWS = 30
_MOST_FITTED_COLUMNS = 200
_WIDEST = 420


class _View(QTableView):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setAlternatingRowColors(True)
        self.setWordWrap(False)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setTabKeyNavigation(False)  # Tab leaves the table; while editing, it moves to the next cell.
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.horizontalHeader().setHighlightSections(False)
        self.verticalHeader().setHighlightSections(False)
        self.add_command("&Copy", QKeySequence.StandardKey.Copy, self.copy)

    def add_command(self, text: str, keys: QKeySequence.StandardKey | str, run: Callable[[], None]) -> None:
        action = QAction(text, self)
        action.setShortcuts(QKeySequence.keyBindings(keys) if not isinstance(keys, str) else [QKeySequence(keys)])
        action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        action.triggered.connect(lambda: run())
        self.addAction(action)

    def selected_block(self) -> tuple[list[int], list[int]]:
        """The rows and the columns that have a selected cell."""
        ranges = self.selectionModel().selection()
        parts = [ranges.at(i) for i in range(ranges.count())]
        rows = {row for part in parts for row in range(part.top(), part.bottom() + 1)}
        return sorted(rows), sorted({column for part in parts for column in range(part.left(), part.right() + 1)})

    def copied_rows(self, rows: list[int], columns: list[int]) -> list[list[str]]:
        raise NotImplementedError

    def copy(self) -> None:
        text = io.StringIO()
        cells = (
            [cell if readings(cell) else inert(cell) for cell in row]
            for row in self.copied_rows(*self.selected_block())
        )
        csv.writer(text, delimiter="\t", lineterminator="\n").writerows(cells)
        QApplication.clipboard().setText(text.getvalue())

    def fit_columns(self) -> None:
        """From a sample, because Qt's own fitting asks every role of a thousand rows."""
        model, metrics = self.model(), self.fontMetrics()
        count = model.rowCount()
        rows = {*range(min(count, _SAMPLED_ROWS)), *range(count)[-1:]}
        for column in range(min(model.columnCount(), _MOST_FITTED_COLUMNS)):
            texts = str(model.headerData(column, Qt.Orientation.Horizontal)).split("\n")
            texts += [self.shown_text(row, column) for row in rows]
            widest = max(map(metrics.horizontalAdvance, sorted(texts, key=len)[-3:]))
            self.setColumnWidth(column, min(max(widest + self.padding(column), 52), _WIDEST))

    def shown_text(self, row: int, column: int) -> str:
        return self.model().index(row, column).data() or ""

    def padding(self, column: int) -> int:
        return 16


class GridView(_View):
    def __init__(self, grid: CaseGrid, name: str) -> None:
        super().__init__(name)
        self.grid = grid
        self.setModel(grid)
        self._position = (0, 0)
        self.setEditTriggers(QTableView.EditTrigger.DoubleClicked | QTableView.EditTrigger.EditKeyPressed
                             | QTableView.EditTrigger.AnyKeyPressed)  # fmt: skip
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

    def _widen(self) -> None:
        widths = [self.columnWidth(column) for column in range(min(self.grid.columnCount(), _MOST_FITTED_COLUMNS))]
        self.fit_columns()
        for column, width in enumerate(widths):
            self.setColumnWidth(column, max(width, self.columnWidth(column)))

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
        self._set("Fill down", {(row, column): self.grid.text(min(cells)[0], column) for row, column in cells})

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


class _ReportModel(QAbstractTableModel):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.table = Table("", (), ())
        self.explain: Callable[[int, int], str] | None = None

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.table.rows)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.table.headers)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = DISPLAY) -> Any:
        if role != DISPLAY or orientation != Qt.Orientation.Horizontal:
            return None
        return self.table.headers[section].replace(" [", "\n[").replace(" above ", " above\n").replace("\n[%", " [%")

    def text(self, row: int, column: int, exact: bool = False) -> str:
        value = self.table.rows[row][column]
        if type(value) is int and exact:
            return str(value)
        in_full = isinstance(value, float) and (exact or not self.table.rounded)
        return exact_text(float(value or 0.0), decimal_mark()) if in_full else display(value)

    def data(self, index: Index, role: int = DISPLAY) -> Any:
        if role == DISPLAY:
            return self.text(index.row(), index.column())
        if role == ALIGNMENT:
            return RIGHT if isinstance(self.table.rows[index.row()][index.column()], float | int) else None
        if role == TOOLTIP:
            note = self.explain(index.row(), index.column()) if self.explain else ""
            return plain_tooltip(f"{self.text(index.row(), index.column(), exact=True)}\n{note}".strip())
        if role == FONT and self.table.has_total and index.row() == len(self.table.rows) - 1:
            bold = QFont()
            bold.setBold(True)
            return bold
        return None


class ReportView(_View):
    def __init__(self, name: str) -> None:
        super().__init__(name)
        self._model = _ReportModel(self)
        self.setModel(self._model)
        self.verticalHeader().hide()

    @property
    def table(self) -> Table:
        return self._model.table

    def show_table(self, table: Table, explain: Callable[[int, int], str] | None = None) -> None:
        current = self.currentIndex().row(), self.currentIndex().column()
        self._model.beginResetModel()
        self._model.table, self._model.explain = table, explain
        self._model.endResetModel()
        self.fit_columns()
        if self.hasFocus():
            self.setCurrentIndex(self._model.index(*current))

    def shown_text(self, row: int, column: int) -> str:
        return self._model.text(row, column)

    def padding(self, column: int) -> int:
        return 24 if self.table.has_total else 16

    def copied_rows(self, rows: list[int], columns: list[int]) -> list[list[str]]:
        """With the headers when whole columns are selected."""
        headers = [[self.table.headers[column] for column in columns]] if len(rows) == len(self.table.rows) > 1 else []
        return headers + [[self._model.text(row, column, exact=True) for column in columns] for row in rows]
