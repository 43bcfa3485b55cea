"""The Run, Stop and Export controls of a page whose work is many solves."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QWidget

from dispatch_gui.ui.state import Job, Workspace
from dispatch_gui.ui.widgets import Banner, Tone, button, dialogs, progress_bar, row

_REDRAW_MS = 500


class BatchControls(QWidget):
    """`prepare` reads the page's form and returns the work. Its reports and result have a `case` and a `fraction`."""

    updated = Signal()

    def __init__(
        self, workspace: Workspace, verb: str, prepare: Callable[[], Callable[[Job], Any]], export: Callable[[], None]
    ) -> None:
        super().__init__()
        self._workspace, self._prepare = workspace, prepare
        self.latest: Any = None
        self.job: Job | None = None
        self.run_button, self.export_button = button(verb, self.run, primary=True), button("Export…", export)
        self.stop_button = button("Stop", lambda: self.job.stop.set() if self.job else None)
        self.bar, self.out_of_date = progress_bar(), Banner()
        layout = row(self.run_button, self.stop_button, self.bar, self.export_button)
        layout.setContentsMargins(0, 0, 0, 0)
        self.setLayout(layout)
        self._redraw = QTimer(self, interval=_REDRAW_MS, singleShot=True)
        self._redraw.timeout.connect(self.updated)
        workspace.document.changed.connect(self._show_state)
        self._show_state()

    def run(self) -> None:
        with dialogs.reporting(self):
            self.job = self._workspace.jobs.start_solving(self._prepare())
            self.job.progressed.connect(lambda reports: self._take(reports[-1]))
            self.job.succeeded.connect(self._take)
            self.job.ended.connect(self._end)
            self.latest = None
            self._show_state()
            self.updated.emit()

    def _take(self, latest: Any) -> None:
        self.latest = latest
        self.bar.setValue(round(100 * latest.fraction))
        if not self._redraw.isActive():
            self._redraw.start()

    def _end(self) -> None:
        self.job = None
        self._redraw.stop()
        self._show_state()
        self.updated.emit()

    def _show_state(self) -> None:
        self.run_button.setEnabled(self.job is None)
        self.stop_button.setEnabled(self.job is not None)
        self.export_button.setEnabled(self.job is None and self.latest is not None)
        if self.latest is None:
            self.bar.setValue(0)
        if self.latest is not None and self.latest.case != self._workspace.document.case:
            self.out_of_date.say(
                "", "Out of date: these results are for other inputs than the open case.", Tone.WARNING
            )
        else:
            self.out_of_date.hide()
