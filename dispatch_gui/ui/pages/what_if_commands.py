"""The ways into a what-if: a button, and a command on the schedule's table and on the on/off chart."""

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from dispatch_gui.studies import why_no_what_if
from dispatch_gui.ui.charts import OnOffChart, Selection
from dispatch_gui.ui.grids import ReportView
from dispatch_gui.ui.pages.what_if import WhatIfDialog
from dispatch_gui.ui.state import Workspace
from dispatch_gui.ui.widgets import button, dialogs

_KEYS = "Ctrl+Shift+W"
_TIP = f"Force the selected unit on, off or to an output, and see what that costs ({_KEYS})."


class WhatIfCommands(QObject):
    def __init__(self, page: QWidget, workspace: Workspace, table: ReportView, chart: OnOffChart) -> None:
        super().__init__(page)
        self._page, self._workspace, self._table, self._chart = page, workspace, table, chart
        self.dialog: WhatIfDialog | None = None
        self.button = button("What if…", self._open, tip=_TIP)
        self._command = QAction("&What if…", page)
        self._command.setShortcut(_KEYS)
        self._command.setShortcutContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
        self._command.triggered.connect(self._open)
        for owner in (page, table, chart):
            owner.addAction(self._command)
        workspace.runs.changed.connect(self._offer)

    def _offer(self) -> None:
        entry = self._workspace.runs.current
        has_schedule = bool(entry and entry.result and entry.result.evaluation)
        self.button.setVisible(has_schedule)
        self._command.setEnabled(has_schedule)

    def _selection(self, units: int, periods: int) -> Selection:
        """Without one, the first unit throughout."""
        rows, columns = self._table.selected_block()
        if self._chart.selection and self._chart.isVisible():
            return self._chart.selection
        rows = [row for row in rows if row < periods] or [0, periods - 1]
        unit = next((column - 1 for column in columns if 0 < column <= units), 0)
        return Selection(unit, range(rows[0], rows[-1] + 1))

    def _open(self) -> None:
        entry = self._workspace.runs.current
        if entry is None or entry.result is None:
            return
        if refusal := why_no_what_if(entry.result):
            dialogs.show_error(self._page, refusal)
            return
        if self.dialog:
            self.dialog.deleteLater()
        selection = self._selection(len(entry.case.units), entry.case.periods)
        self.dialog = WhatIfDialog(self._workspace, entry, *selection, self._page)
        self.dialog.open()
