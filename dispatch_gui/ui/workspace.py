"""What the pages share."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from dispatch_gui.model.case import Case
from dispatch_gui.ui import dialogs
from dispatch_gui.ui.document import Document
from dispatch_gui.ui.jobs import Jobs
from dispatch_gui.ui.runs import Runs


class Workspace(QObject):
    announced = Signal(str)  # For the status bar.

    def __init__(self, case: Case, window: QWidget) -> None:
        super().__init__(window)
        self.window = window
        self.document = Document(case, self)
        self.jobs = Jobs(self)
        self.runs = Runs(self.jobs)

    def export(
        self, what: str, case: Case, write: Callable[[Path], None], filters: dialogs.Filters = dialogs.WORKBOOK
    ) -> None:
        if path := dialogs.ask_save_path(self.window, f"Export the {what}", filters, f"{case.name} {what}".strip()):
            self.export_to(path, write)

    def export_to(self, path: Path, write: Callable[[Path], None]) -> None:
        def work(job: object) -> Path:
            write(path)
            return path

        self.announced.emit(f"Writing {path.name}…")
        self.jobs.start(work).succeeded.connect(lambda: self.announced.emit(f"Exported to {path}"))
