"""What the pages share."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from dispatch_gui.model import Case
from dispatch_gui.ui.state.document import Document
from dispatch_gui.ui.state.jobs import Jobs
from dispatch_gui.ui.state.runs import Runs
from dispatch_gui.ui.state.saves import Saves


class Workspace(QObject):
    announced = Signal(str)  # For the status bar.

    def __init__(self, case: Case, parent: QObject) -> None:
        super().__init__(parent)
        self.document = Document(case, self)
        self.jobs = Jobs(self)
        self.runs = Runs(self.jobs, self.document)
        self.saves = Saves(self.document, self.jobs)

    def export_to(self, path: Path, write: Callable[[Path], None]) -> None:
        def work(job: object) -> Path:
            write(path)
            return path

        self.announced.emit(f"Writing {path.name}…")
        self.jobs.start(work).succeeded.connect(lambda: self.announced.emit(f"Exported to {path}"))
