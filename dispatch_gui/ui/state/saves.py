"""Saves the open case on a worker, one save at a time and in the order asked for."""

from collections import deque
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from dispatch_gui.files import save_case
from dispatch_gui.model import Case
from dispatch_gui.ui.state.document import Document
from dispatch_gui.ui.state.jobs import Job, Jobs


@dataclass
class _Save:
    case: Case
    path: Path
    written: bool = False

    def write(self, job: Job) -> Path:
        save_case(self.case, self.path)
        self.written = True
        return self.path


class Saves(QObject):
    started = Signal(object)  # The path.
    succeeded = Signal(object)  # The path. A failure is reported by `Jobs.failed`.

    def __init__(self, document: Document, jobs: Jobs) -> None:
        super().__init__(document)
        self._document, self._jobs = document, jobs
        self._queue: deque[_Save] = deque()  # The first is being written.
        self._next_step: Callable[[], object] | None = None

    @property
    def busy(self) -> bool:
        return bool(self._queue)

    @property
    def home(self) -> Path | None:
        """The case's file, once the saves under way have ended."""
        return self._queue[-1].path if self._queue else self._document.home

    def save(self, path: Path) -> None:
        """Saves the case as it is now. It must not be replaced by another while `busy`."""
        self._queue.append(_Save(self._document.case, path))
        if len(self._queue) == 1:
            self._start(self._queue[0])

    def then(self, step: Callable[[], object]) -> None:
        """What to do after the saves under way, unless one fails. It replaces a step asked for earlier."""
        self._next_step = step

    def _start(self, save: _Save) -> None:
        self.started.emit(save.path)
        self._jobs.start(save.write).ended.connect(partial(self._finish, save))

    def _finish(self, save: _Save) -> None:
        self._queue.popleft()
        if save.written:
            self._document.mark_saved(save.case, save.path)
            self.succeeded.emit(save.path)
        else:
            self._next_step = None
        if self._queue:
            self._start(self._queue[0])
        elif step := self._next_step:
            self._next_step = None
            step()
