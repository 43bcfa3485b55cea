"""The open case. It is immutable, so every edit is a pair of cases and every run has its own snapshot."""

from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from dispatch_gui.model import Case, Finding, Place, findings


class _Edit(QUndoCommand):
    def __init__(self, name: str, document: "Document", case: Case) -> None:
        super().__init__(name)
        self._document, self._before, self._after = document, document.case, case

    def redo(self) -> None:
        self._document.show(self._after)

    def undo(self) -> None:
        self._document.show(self._before)


class Document(QObject):
    changed = Signal()
    replaced = Signal()  # By another case altogether; `changed` has come first.

    def __init__(self, case: Case, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.undo_stack = QUndoStack(self)
        self.home: Path | None = None
        self.findings: dict[Place, Finding] = {}
        self.case = case
        self.show(case)

    @property
    def modified(self) -> bool:
        return not self.undo_stack.isClean()

    @property
    def title(self) -> str:
        return self.home.name if self.home else self.case.name or "Untitled"

    @property
    def problems(self) -> list[Finding]:
        """The findings, errors before warnings."""
        return sorted(self.findings.values(), key=lambda finding: not finding.blocks)

    def show(self, case: Case) -> None:
        self.case = case
        self.findings = {finding.place: finding for finding in findings(case)}
        self.changed.emit()

    def edit(self, name: str, case: Case) -> None:
        if case != self.case:
            self.undo_stack.push(_Edit(name, self, case))

    def load(self, case: Case, home: Path | None = None, unsaved: bool = False) -> None:
        self.home = home
        self.undo_stack.clear()
        if unsaved:
            self.undo_stack.resetClean()
        self.show(case)
        self.replaced.emit()

    def mark_saved(self, saved: Case, home: Path) -> None:
        """Edits made since `saved` was taken stay unsaved."""
        self.home = home
        if saved is self.case:
            self.undo_stack.setClean()
        else:
            self.undo_stack.resetClean()
        self.changed.emit()
