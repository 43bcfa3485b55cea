"""Adds the tables of other files to the open case, in one step of undo."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from dispatch_gui.files import stretch_after_adding
from dispatch_gui.files.days import with_links
from dispatch_gui.model import Case, name_some, size_problem
from dispatch_gui.ui.importing import Findings, ImportDialog, read, remembered_answers, without_options
from dispatch_gui.ui.shell.files.reading import Reader, links_after, read_whole
from dispatch_gui.ui.shell.manual import Topic, offer_help
from dispatch_gui.ui.shell.time_range_dialog import ask_for_time_range
from dispatch_gui.ui.state import Jobs, Workspace

_MOST_HOURS_UNASKED = 32 * 24  # A month, with the hour that its clocks may add.


def _is_too_long(case: Case) -> bool:
    return case.periods * case.period_hours > _MOST_HOURS_UNASKED or bool(size_problem(len(case.units), case.periods))


def reviewed(window: QWidget, found: Findings, jobs: Jobs) -> Findings | None:
    """The review is shown only if something is to be decided. None if the user cancels it."""
    if not found.needs_decision:
        return found
    dialog = ImportDialog(window, found, jobs)
    offer_help(dialog, Topic("importing", "Add demand, forecasts and prices"))
    accepted = dialog.found if dialog.exec() else None
    dialog.deleteLater()
    return accepted


class Additions(QObject):
    added = Signal(str, object)  # A heading, and what was assumed or ignored.
    changed_from = Signal(object)  # The case as it was before.

    def __init__(self, window: QWidget, workspace: Workspace, finish_editing: Callable[[], None]) -> None:
        super().__init__(workspace)
        self._window, self._workspace, self._finish_editing = window, workspace, finish_editing

    def add(self, paths: Sequence[Path], what: str = "") -> None:
        self._finish_editing()
        reader = Reader(self._workspace.document.case, remembered_answers())
        job = self._workspace.jobs.start(lambda job: reader.addition(list(map(read_whole, paths)), what))
        job.succeeded.connect(self.complete)

    def complete(self, found: Findings) -> None:
        self._finish_editing()
        before = self._workspace.document.case
        if found.review.start is not before:  # It was edited meanwhile.
            job = self._workspace.jobs.start(lambda job: read(replace(found.review, start=before)))
            job.succeeded.connect(self.complete)
        elif accepted := reviewed(self._window, found, self._workspace.jobs):
            self._take(before, accepted)

    def _take(self, before: Case, found: Findings) -> None:
        assert found.outcome
        case, notices, _ = found.outcome
        names = name_some([source.path.name for source in found.review.sources], 3)
        if case.demand != before.demand and _is_too_long(case):
            if not (choice := ask_for_time_range(self._window, f"Select time range of {names}", case)):
                return
            stretch = stretch_after_adding(before, case, choice.start, choice.hours)
            taken = f"Of these, {stretch.case.periods:,} are taken, from {choice.start}."
            case, notices = stretch.case, [*notices, taken, *stretch.notices]
        notices = [*notices, *(each for each in case.omissions if each not in (*before.omissions, *notices))]
        document = self._workspace.document
        document.edit("Add from files", case, links=with_links(document.links, links_after(found)))
        if case == before:
            notices.insert(0, "The case already holds all of it, so nothing has changed.")
        self.added.emit(f"Added {names}", [without_options(notice) for notice in notices])
        self.changed_from.emit(before)
