"""Keeps a copy of unsaved work, for the next start after a crash. Each window has its own, under a lock."""

import uuid
from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer

from dispatch_gui import about
from dispatch_gui.files.cells import write_atomically
from dispatch_gui.files.native import case_to_json
from dispatch_gui.model import InputError
from dispatch_gui.ui.state.document import Document

_DELAY_MS = 1000


def _lock(path: Path) -> QLockFile:
    lock = QLockFile(str(path.with_suffix(".lock")))
    lock.setStaleLockTime(0)  # Stale only when its process is gone.
    return lock


class Recovery(QObject):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self._path = about.data_folder() / "recovery" / f"{uuid.uuid4().hex}.json"
        self._lock = _lock(self._path)
        self._timer = QTimer(self, interval=_DELAY_MS, singleShot=True)
        self._timer.timeout.connect(self.write)
        document.changed.connect(self._schedule)

    def _schedule(self) -> None:
        if not self._timer.isActive():
            self._timer.start()

    def write(self) -> None:
        if not self._document.modified:
            self.discard()
            return
        with suppress(OSError, InputError):
            self._path.parent.mkdir(parents=True, exist_ok=True)
            if self._lock.isLocked() or self._lock.tryLock(0):
                write_atomically(self._path, case_to_json(self._document.case).encode())

    def discard(self) -> None:
        self._timer.stop()
        with suppress(OSError):
            self._path.unlink(missing_ok=True)
        self._lock.unlock()

    def abandoned(self) -> Path | None:
        """The latest copy whose window is no longer open."""
        for path in sorted(self._path.parent.glob("*.json"), key=lambda path: -path.stat().st_mtime):
            lock = _lock(path)
            if path != self._path and lock.tryLock(0):
                lock.unlock()
                return path
        return None
