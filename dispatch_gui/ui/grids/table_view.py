"""What every table on screen shares: its look, its fitted columns, and copying as Excel does."""

import csv
import io
from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QApplication, QHeaderView, QTableView

from dispatch_gui.files.cells import inert, readings

_SAMPLED_ROWS = 30
_MOST_FITTED_COLUMNS = 200
_NARROWEST, _WIDEST = 52, 420


class Block(NamedTuple):
    rows: list[int]
    columns: list[int]


class Cell(NamedTuple):
    row: int
    column: int


class TableView(QTableView):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setAlternatingRowColors(True)
        self.setWordWrap(False)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setTabKeyNavigation(False)  # Tab leaves a table that is only read.
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.horizontalHeader().setHighlightSections(False)
        self.verticalHeader().setHighlightSections(False)
        self.add_command("&Copy", QKeySequence.StandardKey.Copy, self.copy)

    def add_command(self, text: str, keys: QKeySequence.StandardKey | str, run: Callable[[], None]) -> QAction:
        action = QAction(text, self)
        action.setShortcuts(QKeySequence.keyBindings(keys) if not isinstance(keys, str) else [QKeySequence(keys)])
        action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        action.triggered.connect(lambda: run())
        self.addAction(action)
        return action

    def selected_block(self) -> Block:
        """The table's own rows and columns that have a selected cell, in its own order, however it is shown."""
        ranges = self.selectionModel().selection()
        parts = [ranges.at(i) for i in range(ranges.count())]
        rows = {row for part in parts for row in range(part.top(), part.bottom() + 1)}
        columns = {column for part in parts for column in range(part.left(), part.right() + 1)}
        return Block(sorted(rows), sorted(columns))

    def current_cell(self) -> Cell | None:
        """In the table's own rows, which those of a Qt index are not while it is sorted or filtered."""
        index = self.currentIndex()
        return Cell(index.row(), index.column()) if index.isValid() else None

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
        for column, width in enumerate(self.fitting_widths(range(self.model().rowCount()))):
            self.setColumnWidth(column, width)

    def fitting_widths(self, rows: range) -> list[int]:
        """From a sample of the rows, because Qt's own fitting asks every role of a thousand."""
        model, metrics = self.model(), self.fontMetrics()
        sample, widths = {*rows[:_SAMPLED_ROWS], *rows[-1:]}, []
        for column in range(min(model.columnCount(), _MOST_FITTED_COLUMNS)):
            texts = str(model.headerData(column, Qt.Orientation.Horizontal)).split("\n")
            texts += [self.shown_text(row, column) for row in sample]
            widest = max(map(metrics.horizontalAdvance, sorted(texts, key=len)[-3:]))
            widths.append(min(max(widest + self.padding(column), _NARROWEST), _WIDEST))
        return widths

    def shown_text(self, row: int, column: int) -> str:
        return self.model().index(row, column).data() or ""

    def padding(self, column: int) -> int:
        return 16
